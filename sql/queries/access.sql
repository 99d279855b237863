-- name: candidates
-- All that a batch of checks needs, in one round trip. Most checks have no conditions.
{{access.instances}} -- unless conditions
{{holdings.find}} -- if conditions

-- name: instances
-- A row for each instance of each check's definition, or one row of nulls where there is none.
SELECT {{entitlements.columns}}, k.position, o.id, o.archived_at IS NOT NULL, d.id IS NOT NULL
FROM unnest(:ids::uuid[], :external_ids::text[], :name_keys::text[])
     WITH ORDINALITY k (id, external_id, name_key, position)
LEFT JOIN LATERAL (
    SELECT id, archived_at FROM organizations WHERE id = {{organizations.named}} LIMIT 1
) o ON true
LEFT JOIN LATERAL (SELECT id FROM definitions WHERE name_key = k.name_key LIMIT 1) d ON true
LEFT JOIN entitlements e ON e.organization_id = o.id AND e.definition_id = d.id
