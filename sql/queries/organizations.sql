-- name: columns
-- The fields of Organization, in order.
o.id, o.number, o.name, o.name_key, o.external_id, o.time_zone, o.created_at, o.archived_at

-- name: named
-- The id of the organization that the key `k` names by GUID or by external id.
coalesce(k.id, (SELECT id FROM organizations WHERE external_id = k.external_id))

-- name: by_refs
-- Organizations by GUID or by external id.
SELECT {{organizations.columns}} FROM organizations o
WHERE false
   OR o.id = ANY (:ids::uuid[]) -- if ids
   OR o.external_id = ANY (:external_ids::text[]) -- if external_ids

-- name: matching
-- The organizations `p` that a list shows.
FROM organizations p
WHERE true
  AND p.archived_at IS NULL -- unless include_archived
  AND p.id = :scope -- if scope
  AND (strpos(p.name_key, :search_key) > 0 OR strpos(p.external_id, :search) > 0 -- if search
       OR p.id = :named_id OR p.external_id = :named_external_id) -- if search

-- name: page
-- A page of organizations.
SELECT {{organizations.columns}} FROM (SELECT p.* {{organizations.matching}} {{paging.any_page}}) o

-- name: count
-- How many a list has in all.
SELECT count(*) {{organizations.matching}}

-- name: insert
-- Adds organizations, in order, leaving out any whose id or external id is taken.
INSERT INTO organizations (id, name, name_key, external_id, time_zone, created_at, archived_at)
SELECT id, name, name_key, external_id, time_zone, created_at, archived_at
FROM jsonb_populate_recordset(NULL::organizations, :rows)
ON CONFLICT DO NOTHING
RETURNING id, number

-- name: update
-- Saves an organization's editable fields.
UPDATE organizations
SET name = :name, name_key = :name_key, external_id = :external_id, time_zone = :time_zone,
    archived_at = :archived_at
WHERE id = :id

-- name: is_being_erased
-- A row if so.
SELECT FROM erasures WHERE organization_id = :id AND entity_id = ''
