-- name: organizations
-- The organizations that a file may mean, locked in the agreed order.
SELECT {{organizations.columns}} FROM organizations o
WHERE o.id IN (SELECT unnest(:ids::uuid[])
               UNION SELECT id FROM organizations JOIN unnest(:external_ids::text[]) external_id USING (external_id)
               UNION SELECT id FROM organizations JOIN unnest(:name_keys::text[]) name_key USING (name_key))
ORDER BY o.id
FOR NO KEY UPDATE -- if lock

-- name: held
-- The unrevoked instances of some pairs of organization and definition.
SELECT {{entitlements.columns}}
FROM unnest(:organization_ids::uuid[], :definition_ids::uuid[]) k (organization_id, definition_id)
JOIN entitlements e USING (organization_id, definition_id)
WHERE e.revoked_at IS NULL ORDER BY e.number

-- name: facets
-- Those of a file's facet ids that are taken.
SELECT id FROM facet_instances WHERE id = ANY (:ids::uuid[])

-- name: override_keys
-- The features that a running override gives, which an export needs columns for.
SELECT DISTINCT v.key FROM overrides v JOIN entitlements e ON e.id = v.entitlement_id
WHERE NOT v.is_over AND coalesce(v.ends_at > :now, true)
  AND e.definition_id = ANY (:definition_ids::uuid[])
  AND e.organization_id = :organization_id -- if organization_id
ORDER BY v.key
