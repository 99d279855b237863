-- The ids of all the entitlements that may pass one condition of `lists.matching`, found by index.
-- Each statement stops at `most`.

-- name: on_plan
-- Those that are on the version `g.plan_id`, or are scheduled to be. The ranges keep to the indexes.
(SELECT id FROM entitlements WHERE plan_id BETWEEN g.plan_id AND g.plan_id ORDER BY plan_id, number LIMIT :most)
UNION ALL
(SELECT id FROM entitlements WHERE next_plan_id BETWEEN g.plan_id AND g.plan_id
 ORDER BY next_plan_id, number LIMIT :most)

-- name: of_plan_id
-- On one version.
SELECT id FROM (SELECT :plan_id::uuid) g (plan_id), LATERAL ({{candidates.on_plan}}) found LIMIT :most

-- name: of_plan_name
-- On any version of a plan.
SELECT id FROM ({{plans.named}}) g (plan_id), LATERAL ({{candidates.on_plan}}) found LIMIT :most

-- name: of_feature
-- On a version that gives a feature, or with an override of it.
SELECT id FROM ({{lists.giving}}) g, LATERAL ({{candidates.on_plan}}) found
UNION ALL SELECT entitlement_id FROM overrides WHERE key = :feature_key AND NOT is_over
LIMIT :most

-- name: in_grace
-- With their add-ons, and with those whose row is out of date.
SELECT unnest(g.id || ARRAY(SELECT id FROM entitlements WHERE parent_id = g.id))
FROM (SELECT id FROM entitlements
      WHERE grace_ends_at IS NOT NULL AND tstzrange(ends_at, grace_ends_at) @> :now::timestamptz
      UNION ALL SELECT id FROM entitlements WHERE wake_at <= :now) g
LIMIT :most

-- name: suspended
-- With their add-ons.
SELECT unnest(g.id || ARRAY(SELECT id FROM entitlements WHERE parent_id = g.id))
FROM entitlements g WHERE suspended_at IS NOT NULL AND revoked_at IS NULL
LIMIT :most
