-- name: page_each
-- A page of beneficiaries or resources for each of some entitlements.
SELECT a.entitlement_id, a.number, a.entity_type, a.entity_id, a.display_name, a.attached_at
FROM unnest(:ids::uuid[]) k (id)
CROSS JOIN LATERAL (
    SELECT * FROM attachments p WHERE p.entitlement_id = k.id AND p.kind = :kind
      AND (p.kind = 'RESOURCE' OR (p.entity_type, p.entity_id) = (:own_type, :own_id)) -- if own_id
    {{paging.one_page}}
) a

-- name: count_each
-- How many each of some entitlements has.
SELECT (SELECT count(*) FROM attachments WHERE entitlement_id = k.id AND kind = :kind)
FROM unnest(:ids::uuid[]) WITH ORDINALITY k (id, position) ORDER BY k.position

-- name: all
-- Everything that is attached to some entitlements.
SELECT entitlement_id, kind, entity_type, entity_id, display_name FROM attachments
WHERE entitlement_id = ANY (:ids::uuid[]) ORDER BY number

-- name: insert
-- Attaches things, in order, and returns a row for each that was not attached already.
INSERT INTO attachments (organization_id, entitlement_id, kind, entity_type, entity_id,
                         display_name, attached_at)
SELECT organization_id, entitlement_id, kind, entity_type, entity_id, display_name, attached_at
FROM jsonb_populate_recordset(NULL::attachments, :rows)
ON CONFLICT DO NOTHING
RETURNING number

-- name: delete
-- Detaches one thing. The event keeps its history.
DELETE FROM attachments
WHERE (entitlement_id, kind, entity_type, entity_id) = (:id, :kind, :entity_type, :entity_id)
RETURNING display_name

-- name: unseat
-- Detaches the beneficiaries who came after the last seat was taken.
DELETE FROM attachments
WHERE entitlement_id = :id AND kind = 'BENEFICIARY'
  AND number >= (SELECT number FROM attachments WHERE entitlement_id = :id AND kind = 'BENEFICIARY'
                 ORDER BY number OFFSET :seats LIMIT 1)
RETURNING entity_type, entity_id, display_name
