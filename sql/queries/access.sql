-- name: instances
-- For checks with no conditions: a row for each instance of each one's definition that is still
-- needed, or one row of nulls where there is none.
SELECT {{entitlements.columns}}, k.position, o.id, o.archived_at IS NOT NULL, d.id IS NOT NULL
FROM unnest(:ids::uuid[], :external_ids::text[], :name_keys::text[])
     WITH ORDINALITY k (id, external_id, name_key, position)
LEFT JOIN LATERAL (
    SELECT id, archived_at FROM organizations WHERE id = {{organizations.named}} LIMIT 1
) o ON true
LEFT JOIN LATERAL (SELECT id FROM definitions WHERE name_key = k.name_key LIMIT 1) d ON true
LEFT JOIN LATERAL (
    SELECT * FROM entitlements
    WHERE organization_id = o.id AND definition_id = d.id AND needed_until > :now ORDER BY needed_until
) e ON true
