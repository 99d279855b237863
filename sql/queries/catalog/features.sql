-- name: columns
-- The fields of Feature, in order.
p.id, p.number, p.key, p.type, p.name, p.description, p.unit, p.is_internal

-- name: is_public
-- The start of a test that a key may be shown to a bound caller.
NOT EXISTS (SELECT FROM features hidden WHERE hidden.is_internal AND hidden.key

-- name: giving
-- The plan versions that give the feature `p`.
SELECT plan_id FROM plan_features WHERE key = p.key
UNION ALL SELECT plan_id FROM plan_limits WHERE key = p.key

-- name: visible
-- The features `p` that the caller may see: for a bound one, the public ones that it was given.
FROM features p
WHERE true
  AND NOT p.is_internal -- if scope
  AND (ARRAY({{features.giving}}) && ARRAY({{plans.issued}}) -- if scope
       OR EXISTS (SELECT FROM overrides WHERE key = p.key AND organization_id = :scope)) -- if scope

-- name: find
-- Features by id or by key, or all, oldest first.
SELECT {{features.columns}} {{features.visible}}
  AND p.id = ANY (:ids::uuid[]) -- if ids
  AND p.key = ANY (:keys::text[]) -- if keys
ORDER BY p.number

-- name: page
-- A page of features.
SELECT {{features.columns}} {{features.visible}} {{paging.one_page}}

-- name: count
-- How many the caller may see.
SELECT count(*) {{features.visible}}

-- name: internal
-- Those of some keys that are hidden from bound callers.
SELECT key FROM features WHERE key = ANY (:keys::text[]) AND is_internal

-- name: save
-- Adds features, in order, or saves edits.
INSERT INTO features (id, key, type, name, description, unit, is_internal)
SELECT id, key, type, name, description, unit, is_internal
FROM jsonb_populate_recordset(NULL::features, :rows)
ON CONFLICT (id) DO UPDATE
SET type = excluded.type, name = excluded.name, description = excluded.description,
    unit = excluded.unit, is_internal = excluded.is_internal
RETURNING id, number

-- name: first_plan
-- A plan version that gives a feature.
SELECT g.name, g.version FROM features p, plans g
WHERE p.key = :key AND g.id IN ({{features.giving}}) ORDER BY g.is_latest DESC LIMIT 1

-- name: first_use
-- An entitlement that was ever given a feature, by a plan or by an override.
SELECT e.number FROM features p, entitlements e
WHERE p.key = :key AND e.id = (
    SELECT entitlement_id FROM overrides WHERE key = p.key
    UNION ALL
    SELECT u.entitlement_id FROM ({{features.giving}}) g, LATERAL ({{plans.users}}) u
    LIMIT 1)

-- name: withdraw
-- Takes a key out of every plan version. Only for one that nothing was granted with.
WITH gone AS (DELETE FROM plan_features WHERE key = :key),
     reset AS (UPDATE features SET family = NULL, rolls_over = false, plan_ids = '{}', definition_ids = '{}'
               WHERE key = :key)
DELETE FROM plan_limits WHERE key = :key

-- name: delete
-- Only for a feature that nothing gives.
DELETE FROM features WHERE key = :key
