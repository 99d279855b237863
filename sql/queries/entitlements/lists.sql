-- name: has_facet
-- Whether `p` holds the values that a filter asks for.
EXISTS (SELECT FROM facet_instances f JOIN facet_definitions d ON d.id = f.facet_definition_id
        WHERE f.entitlement_id = p.id AND (d.id = :facet_id OR d.name_key = :facet_key)
          AND NOT d.is_internal -- if scope
          AND {{facets.values}} @> :facet_values::text[] AND {{facets.values}} <> '{}')

-- name: attached
-- The start of a test for one thing attached to `p`.
SELECT FROM attachments WHERE entitlement_id = p.id AND (kind, entity_type, entity_id)

-- name: giving
-- The plan versions that give a feature a value which is not off.
SELECT plan_id FROM plan_features v WHERE key = :feature_key AND {{lists.is_on}}
UNION ALL SELECT plan_id FROM plan_limits
WHERE key = :feature_key AND (coalesce(quantity > 0, true) OR allow_overage OR rate_key IS NOT NULL)

-- name: is_on
-- Whether the value `v`, of a plan or an override, is not off. With no part at all, it is unlimited.
coalesce(v.enabled, v.number > 0, v.text <> '', v.list <> '{}', true)

-- name: has_feature
-- An override that is on gives it, and one that sets it off takes it away.
coalesce((SELECT CASE WHEN v.mode = 'SET' OR {{lists.is_on}} THEN {{lists.is_on}} END FROM overrides v
          WHERE v.organization_id = p.organization_id AND v.entitlement_id = p.id AND NOT v.is_over
            AND v.key = :feature_key AND coalesce(v.ends_at > :now, true)
          ORDER BY v.sequence DESC LIMIT 1),
         {{entitlements.plan}} = ANY (ARRAY({{lists.giving}})))
AND {{features.is_public}} = :feature_key) -- if scope

-- name: matching
-- The entitlements `p` that pass a filter. `overdue` are those whose stored end and renewal mode
-- are out of date until the clock job comes, and `overdue_matching` those of them that pass on both.
FROM entitlements p -- unless among
FROM (SELECT * FROM entitlements WHERE id = ANY (:among::uuid[]) OFFSET 0) p -- if among
WHERE true
  AND p.organization_id = k.id -- if organization_ids
  AND p.organization_id = :scope -- if scope
  AND NOT {{entitlements.is_revoked}} -- unless states
  AND {{entitlements.state}} = ANY (:states::text[]) -- if states
  AND p.definition_id = (SELECT id FROM definitions WHERE name_key = :name_key) -- if name_key
  AND :plan_id IN (p.plan_id, p.next_plan_id) AND {{entitlements.plan}} = :plan_id -- if by_plan_id
  AND {{entitlements.plan}} = ANY (ARRAY({{plans.named}})) -- if plan_name_key
  AND p.external_id = :external_id -- if external_id
  AND {{lists.has_feature}} -- if feature_key
  AND (true
       AND coalesce(p.end_date, 'infinity') BETWEEN :ends_from AND :ends_to AND p.end_date IS NOT NULL -- if ends_from
       AND ({{entitlements.renews_itself}}) = :renews_itself -- if by_renewal
       AND p.id <> ALL (:overdue::uuid[]) OR p.id = ANY (:overdue_matching::uuid[]) -- if overdue
  )
  AND {{lists.has_facet}} -- if facet_values
  AND EXISTS ({{lists.attached}} = ('BENEFICIARY', :holder_type, :holder_id)) -- if holder_id
  AND EXISTS ({{lists.attached}} = ('RESOURCE', :resource_type, :resource_id)) -- if resource_id

-- name: columns
-- What a page has of each entitlement `e`.
{{entitlements.outline}} -- if in_outline
{{entitlements.columns}} -- unless in_outline

-- name: page
-- A page of entitlements across organizations.
SELECT {{lists.columns}} FROM (SELECT p.* {{lists.matching}} {{paging.any_page}}) e

-- name: count
-- How many pass a filter, across organizations.
SELECT count(*) {{lists.matching}}

-- name: page_each
-- A page of entitlements for each of some organizations.
SELECT {{lists.columns}}
FROM unnest(:organization_ids::uuid[]) k (id)
CROSS JOIN LATERAL (SELECT p.* {{lists.matching}} {{paging.any_page}}) e

-- name: count_each
-- How many pass a filter, for each of some organizations.
SELECT (SELECT count(*) {{lists.matching}})
FROM unnest(:organization_ids::uuid[]) WITH ORDINALITY k (id, position) ORDER BY k.position
