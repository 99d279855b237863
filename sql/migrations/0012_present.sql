-- What lets a read of the present leave history out. All of it can be worked out again.

-- One row. Each edit of the catalog replaces the revision, so that a process can tell whether the
-- features and plan versions that it has kept are still true.
CREATE TABLE catalog (
    is_the_one boolean PRIMARY KEY DEFAULT true CHECK (is_the_one),
    revision   uuid NOT NULL
);
-- The first follows from the features, so that one backup restores alike wherever it is migrated.
INSERT INTO catalog (revision)
SELECT left(encode(sha256(convert_to(coalesce(string_agg(f::text, '' ORDER BY number), ''), 'UTF8')),
                   'hex'), 32)::uuid
FROM features f;

-- The plan versions that give a feature, and their definitions. An add-on's base is among those,
-- since the add-on may raise a limit that the base then counts.
ALTER TABLE features
    ADD plan_ids       uuid[] NOT NULL DEFAULT '{}',
    ADD definition_ids uuid[] NOT NULL DEFAULT '{}';
UPDATE features f SET plan_ids = given.plan_ids, definition_ids = given.definition_ids
FROM (SELECT g.key, array_agg(DISTINCT p.id) AS plan_ids, array_agg(DISTINCT d.id) AS definition_ids
      FROM (SELECT key, plan_id FROM plan_features UNION ALL SELECT key, plan_id FROM plan_limits) g
      JOIN plans p ON p.id = g.plan_id
      JOIN definitions d ON d.id IN (p.definition_id, p.base_definition_id)
      GROUP BY g.key) given
WHERE f.key = given.key;
CREATE INDEX features_metered ON features (key) WHERE family IS NOT NULL;

-- The query `upkeep.retire` sets needed_until, and says what it means. window_summary stands in
-- for an entitlement's phases: see app/domain/metering/windows.py.
ALTER TABLE entitlements
    ADD needed_until   timestamptz NOT NULL DEFAULT 'infinity',
    ADD window_summary jsonb;
WITH dated AS (
    SELECT id, number, organization_id, definition_id, plan_id, revoked_at IS NULL AS is_unrevoked,
           greatest(coalesce(revoked_at, grace_ends_at, ends_at),
                    (SELECT max(ends_at) FROM phases WHERE entitlement_id = e.id),
                    (SELECT max(ends_at) FROM suspensions WHERE entitlement_id = e.id),
                    (SELECT max(coalesce(ends_at, 'infinity')) FROM overrides WHERE entitlement_id = e.id)
           ) AS over_at
    FROM entitlements e
    WHERE revoked_at IS NOT NULL
       OR ends_at IS NOT NULL AND num_nonnulls(suspended_at, changes_at, revokes_at) = 0
          AND (renewal_mode <> 'AUTOMATIC' OR cancelled_at IS NOT NULL)
), judged AS (
    SELECT id, over_at,
           number IN (min(number) OVER alike, max(number) OVER alike,
                      first_value(number) OVER (alike ORDER BY over_at, number)) AS is_example
    FROM dated WHERE over_at < 'infinity'
    WINDOW alike AS (PARTITION BY organization_id, definition_id, plan_id, is_unrevoked)
)
UPDATE entitlements e SET needed_until = j.over_at FROM judged j WHERE e.id = j.id AND NOT j.is_example;
DROP INDEX entitlements_holding;
CREATE INDEX entitlements_holding ON entitlements (organization_id, definition_id, needed_until);
CREATE INDEX entitlements_needed ON entitlements (organization_id, needed_until);
CREATE INDEX overrides_running ON overrides (organization_id, entitlement_id) WHERE NOT is_over;
CREATE INDEX entitlements_grace ON entitlements USING gist (tstzrange(ends_at, grace_ends_at))
    WHERE grace_ends_at IS NOT NULL;

-- Capacity in use outlives its entitlement. An index on `used` itself would slow every consume.
ALTER TABLE counters ADD is_occupied boolean NOT NULL DEFAULT false;
UPDATE counters SET is_occupied = true
WHERE used + reserved > 0 AND limit_key IN (SELECT key FROM features WHERE family = 'CAPACITY');
CREATE INDEX counters_occupied ON counters (organization_id, limit_key) WHERE is_occupied;

-- Until when a pool may be near its limit, as long as its terms stay. NULL once it cannot be.
CREATE TABLE low_pools (
    organization_id uuid NOT NULL,
    limit_key       text NOT NULL,
    low_until       timestamptz,
    PRIMARY KEY (organization_id, limit_key)
);
CREATE INDEX low_pools_until ON low_pools (low_until) WHERE low_until IS NOT NULL;

-- The clock job fills in low pools and window summaries. Reads do without them until it has.
UPDATE entitlements e SET wake_at = least(wake_at, issued_at)
WHERE needed_until = 'infinity' AND revoked_at IS NULL
      AND EXISTS (SELECT FROM phases WHERE entitlement_id = e.id AND sequence = 2)
   OR id IN (SELECT DISTINCT ON (organization_id, limit_key) entitlement_id FROM counters
             WHERE used > 0 ORDER BY organization_id, limit_key, counts_from DESC);
