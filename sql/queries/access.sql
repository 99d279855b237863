-- name: candidates
-- All that a batch of checks needs, in one round trip: a row for each instance of each check's
-- definition, or one row of nulls where there is none.
SELECT {{entitlements.columns}}, k.position, o.id, o.archived_at IS NOT NULL, d.id IS NOT NULL
     , {{entitlements.periods}} AS periods, {{entitlements.suspensions}} AS suspensions -- if history
     , {{access.facets}} AS facets -- if facets
     , {{access.attached}} = ('BENEFICIARY', k.holder_type, k.holder_id)) AS has_beneficiary -- if attached
     , {{access.attached}} = ('RESOURCE', k.resource_type, k.resource_id)) AS has_resource -- if attached
     , {{limits.columns}} -- if limit_keys
FROM unnest(:ids::uuid[], :external_ids::text[], :name_keys::text[]
          , :holder_types::text[], :holder_ids::text[] -- if attached
          , :resource_types::text[], :resource_ids::text[] -- if attached
          , :limit_keys::text[] -- if limit_keys
     ) WITH ORDINALITY k (id, external_id, name_key
          , holder_type, holder_id, resource_type, resource_id -- if attached
          , limit_key -- if limit_keys
          , position)
LEFT JOIN LATERAL (
    SELECT id, archived_at FROM organizations WHERE id = {{organizations.named}} LIMIT 1
) o ON true
LEFT JOIN LATERAL (SELECT id FROM definitions WHERE name_key = k.name_key LIMIT 1) d ON true
LEFT JOIN entitlements e ON e.organization_id = o.id AND e.definition_id = d.id
LEFT JOIN plan_limits pl ON pl.plan_id = e.plan_id AND pl.key = k.limit_key -- if limit_keys
{{limits.joins}} -- if limit_keys

-- name: facets
-- The facets of `e` that the caller may ask about, as one column.
ARRAY(SELECT ROW(fd.id::text, fd.name_key, f.facet_values)
      FROM facet_instances f JOIN facet_definitions fd ON fd.id = f.facet_definition_id
      WHERE f.entitlement_id = e.id
        AND NOT fd.is_internal -- if scope
)

-- name: attached
-- The start of a test for one thing attached to `e`.
EXISTS (SELECT FROM attachments WHERE entitlement_id = e.id AND (kind, entity_type, entity_id)
