-- name: last_message
-- The entitlement that a subscription last spoke for, whether it may still, and its last Message.
SELECT entitlement_id, is_unlinked, as_of, period_starts_at, period_ends_at, status, contents
FROM billing_messages WHERE (organization_id, external_id) = (:organization_id, :external_id)

-- name: known
-- Those of some organizations' subscriptions that an import has linked or that have had a message.
SELECT organization_id, external_id, as_of, entitlement_id,
       (SELECT definition_id FROM entitlements WHERE id = entitlement_id AND revoked_at IS NULL)
FROM unnest(:organization_ids::uuid[], :external_ids::text[]) k (organization_id, external_id)
JOIN billing_messages USING (organization_id, external_id)

-- name: save_messages
-- Keeps only the latest of each subscription.
INSERT INTO billing_messages
SELECT organization_id, external_id, entitlement_id, as_of, period_starts_at, period_ends_at,
       status, contents
FROM jsonb_populate_recordset(NULL::billing_messages, :rows)
ON CONFLICT (organization_id, external_id) DO UPDATE
SET entitlement_id = excluded.entitlement_id, as_of = excluded.as_of,
    period_starts_at = excluded.period_starts_at, period_ends_at = excluded.period_ends_at,
    status = excluded.status, contents = excluded.contents

-- name: unlink
-- Makes a subscription's later messages change nothing.
UPDATE billing_messages SET is_unlinked = true
WHERE (organization_id, external_id) = (:organization_id, :external_id)

-- name: imported_end
-- If an entitlement was imported: its end, leaving out automatic renewals. No end gives no row.
SELECT p.ends_at FROM entitlements e, LATERAL (
    SELECT ends_at FROM periods WHERE entitlement_id = e.id AND NOT is_voided AND NOT is_automatic
    ORDER BY sequence DESC LIMIT 1) p
WHERE e.id = :id AND e.source_type = 'IMPORT' AND p.ends_at IS NOT NULL

-- name: forerunner
-- The last add-on of the same kind that the same subscription had on the same parent.
SELECT old.id FROM entitlements new JOIN entitlements old USING (parent_id, definition_id, external_id)
WHERE new.id = :id AND old.revoked_at IS NOT NULL
ORDER BY old.number DESC LIMIT 1

-- name: renewing_import
-- An imported instance of a definition that follows no subscription, and would go on for ever.
SELECT number FROM entitlements
WHERE (organization_id, definition_id) = (:organization_id, :definition_id) AND needed_until > :now
  AND source_type = 'IMPORT' AND renewal_mode = 'AUTOMATIC' AND cancelled_at IS NULL AND revoked_at IS NULL
ORDER BY number LIMIT 1

-- name: live
-- For some subscriptions: the entitlements that follow each, and have not heard its end.
SELECT e.external_id, e.definition_id, e.organization_id, e.number
FROM entitlements e JOIN billing_messages m USING (organization_id, external_id)
WHERE e.external_id = ANY (:external_ids::text[]) AND e.revoked_at IS NULL
  AND m.entitlement_id = e.id AND m.status <> 'ENDED'
  AND e.definition_id = (SELECT id FROM definitions WHERE name_key = :name_key) -- if name_key
ORDER BY e.number

-- name: followed
-- For each of some entitlements, the subscriptions that it or its parent has ever followed.
SELECT ARRAY(
    SELECT m.external_id FROM entitlements e JOIN billing_messages m USING (organization_id)
    WHERE e.id = k.id AND m.entitlement_id IN (e.id, e.parent_id) ORDER BY m.as_of, m.external_id)
FROM unnest(:ids::uuid[]) WITH ORDINALITY k (id, position) ORDER BY k.position
