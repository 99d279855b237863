-- name: definitions
-- Facet definitions by their own ids or by their entitlement definitions', oldest first.
SELECT d.id, d.definition_id, d.name, d.name_key, d.is_active, d.is_required, d.is_internal,
       d.allow_multiple_values, d.allowed_values
FROM facet_definitions d
WHERE d.id = ANY (:ids::uuid[]) -- if ids
WHERE d.definition_id = ANY (:definition_ids::uuid[]) -- if definition_ids
  AND NOT d.is_internal -- if scope
  AND EXISTS (SELECT {{definitions.visible}} AND p.id = d.definition_id) -- if scope
ORDER BY d.number

-- name: values
-- What the instance `f` holds now, which is its next values once a scheduled change is due.
CASE WHEN f.next_values IS NULL THEN f.facet_values
     WHEN (SELECT changes_at <= :now FROM entitlements WHERE id = f.entitlement_id)
     THEN f.next_values ELSE f.facet_values END

-- name: instances
-- The facet instances that have values and that the caller may see, as rows of FacetInstance.
SELECT ROW(f.id::text, d.id::text, d.name, {{facets.values}})
FROM facet_instances f JOIN facet_definitions d ON d.id = f.facet_definition_id
WHERE {{facets.values}} <> '{}'
  AND f.organization_id = :scope AND NOT d.is_internal -- if scope

-- name: by_ids
-- Facet instances by their own ids.
{{facets.instances}} AND f.id = ANY (:ids::uuid[])

-- name: of_each
-- The facet instances of each of some entitlements, in their definitions' order.
SELECT ARRAY({{facets.instances}} AND f.entitlement_id = k.id ORDER BY d.number)
FROM unnest(:ids::uuid[]) WITH ORDINALITY k (id, position) ORDER BY k.position

-- name: set_values
-- Adds or replaces values. A facet that stays keeps its id.
INSERT INTO facet_instances
SELECT * FROM jsonb_populate_recordset(NULL::facet_instances, :rows)
ON CONFLICT (entitlement_id, facet_definition_id) DO UPDATE
SET facet_values = excluded.facet_values, next_values = excluded.next_values

-- name: clear_values
-- Removes those facets of some entitlements that are not among some rows.
DELETE FROM facet_instances
WHERE entitlement_id = ANY (:ids::uuid[])
  AND (entitlement_id, facet_definition_id) NOT IN (
      SELECT entitlement_id, facet_definition_id FROM jsonb_populate_recordset(NULL::facet_instances, :rows))

-- name: save_definition
-- Adds a facet definition, or saves an edit.
INSERT INTO facet_definitions (id, definition_id, name, name_key, is_active, is_required,
                               is_internal, allow_multiple_values, allowed_values)
SELECT id, definition_id, name, name_key, is_active, is_required,
       is_internal, allow_multiple_values, allowed_values
FROM jsonb_populate_record(NULL::facet_definitions, :row)
ON CONFLICT (id) DO UPDATE
SET name = excluded.name, name_key = excluded.name_key, is_active = excluded.is_active,
    is_required = excluded.is_required, is_internal = excluded.is_internal,
    allow_multiple_values = excluded.allow_multiple_values, allowed_values = excluded.allowed_values

-- name: first_without
-- An unrevoked entitlement that has no value for a facet.
SELECT e.number FROM entitlements e
WHERE e.definition_id = :definition_id AND e.revoked_at IS NULL
  AND NOT EXISTS (SELECT FROM facet_instances f
                  WHERE f.entitlement_id = e.id AND f.facet_definition_id = :id
                    AND '{}' NOT IN (f.facet_values, coalesce(f.next_values, f.facet_values)))
LIMIT 1

-- name: first_holder
-- An entitlement or plan whose values stand in the way of an edit, or of any kind for a delete.
SELECT holder, facet_values FROM (
    SELECT 'entitlement #' || e.number AS holder, v.facet_values, e.revoked_at IS NULL AS is_live
    FROM facet_instances f JOIN entitlements e ON e.id = f.entitlement_id,
         LATERAL (VALUES (f.facet_values), (f.next_values)) v (facet_values)
    WHERE f.facet_definition_id = :id AND v.facet_values <> '{}'
    UNION ALL
    SELECT 'version ' || p.version || ' of plan ' || p.name, f.facet_values, p.is_latest
    FROM plan_facets f JOIN plans p ON p.id = f.plan_id
    WHERE f.facet_definition_id = :id
) held
WHERE true
  AND is_live AND cardinality(facet_values) > 1 -- if several
  AND is_live AND NOT facet_values <@ :allowed::text[] -- if allowed
LIMIT 1

-- name: delete_definition
-- Only for a facet that nothing holds.
DELETE FROM facet_definitions WHERE id = :id
