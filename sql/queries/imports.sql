-- name: organizations
-- The organizations that a file may mean, locked in the agreed order.
SELECT {{organizations.columns}} FROM organizations o
WHERE o.id IN (SELECT unnest(:ids::uuid[])
               UNION SELECT id FROM organizations JOIN unnest(:external_ids::text[]) external_id USING (external_id)
               UNION SELECT id FROM organizations JOIN unnest(:name_keys::text[]) name_key USING (name_key))
ORDER BY o.id
FOR NO KEY UPDATE -- if lock

-- name: entitlements
-- Those of a file's ids that are stored already.
SELECT id, organization_id, definition_id, end_date FROM entitlements WHERE id = ANY (:ids::uuid[])

-- name: facets
-- Those of a file's facet ids that are taken.
SELECT id FROM facet_instances WHERE id = ANY (:ids::uuid[])
