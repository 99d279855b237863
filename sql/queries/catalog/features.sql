-- name: columns
-- The fields of Feature, in order.
p.id, p.number, p.key, p.type, p.name, p.description, p.unit, p.is_internal, p.low_at

-- name: is_public
-- The start of a test that a key may be shown to a bound caller.
NOT EXISTS (SELECT FROM features hidden WHERE hidden.is_internal AND hidden.key

-- name: giving
-- The plan versions that give the feature `p`.
SELECT plan_id FROM plan_features WHERE key = p.key
UNION ALL SELECT plan_id FROM plan_limits WHERE key = p.key

-- name: visible
-- The features `p` that the caller may see: for a bound one, those of its overrides and of the
-- plans that it may see, unless they are internal.
FROM features p
WHERE true
  AND NOT p.is_internal -- if scope
  AND (ARRAY({{features.giving}}) && ARRAY({{plans.visible}}) -- if scope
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
INSERT INTO features (id, key, type, name, description, unit, is_internal, low_at)
SELECT id, key, type, name, description, unit, is_internal, low_at
FROM jsonb_populate_recordset(NULL::features, :rows)
ON CONFLICT (id) DO UPDATE
SET type = excluded.type, name = excluded.name, description = excluded.description,
    unit = excluded.unit, is_internal = excluded.is_internal, low_at = excluded.low_at
RETURNING id, number

-- name: note_caps
-- From now on, writes of this key look for caps.
UPDATE features SET has_caps = true WHERE key = :key

-- name: reconsider_low
-- Lets any pool of a key that is in use be near its limit, until its next write finds out.
INSERT INTO low_pools
SELECT DISTINCT organization_id, limit_key, 'infinity'::timestamptz FROM counters WHERE limit_key = :key AND used > 0
ON CONFLICT (organization_id, limit_key) DO UPDATE SET low_until = excluded.low_until

-- name: bad_rate
-- A rate, in any plan version, that the key which pays it does not suit; and why not.
SELECT * FROM (
    SELECT pl.key, pl.rate_key, p.name, CASE
        WHEN payer.key IS NULL THEN 'is no feature'
        WHEN payer.type <> 'METERED' THEN 'is not METERED'
        WHEN payer.family = 'CAPACITY' THEN 'is a CAPACITY'
        WHEN payer.is_internal AND NOT action.is_internal THEN 'is internal, and would hide the answer'
        WHEN EXISTS (SELECT FROM plan_limits WHERE key = payer.key AND rate_key IS NOT NULL)
            THEN 'has a rate of its own in some plan version'
        END AS cause
    FROM plan_limits pl JOIN plans p ON p.id = pl.plan_id JOIN features action ON action.key = pl.key
    LEFT JOIN features payer ON payer.key = pl.rate_key
    WHERE pl.rate_key IS NOT NULL AND ARRAY[pl.key, pl.rate_key] && :keys::text[]
) found WHERE cause IS NOT NULL LIMIT 1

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
WITH own AS (DELETE FROM caps WHERE limit_key = :key)
DELETE FROM features WHERE key = :key
