-- name: columns
-- The fields of the Counter `c` that follow its organization and entitlement. asyncpg cannot
-- read an array of numbers in a nested row.
c.limit_key, c.window_number, c.opens_at, c.restarts, c.closes_at, c.redrawn_at, c.allowance,
c.carried::text[], c.adjusted, c.used, c.reserved, c.paid, c.alerted_percent, c.pool_alerted_percent,
c.max_overage, c.charged_overage, c.used_since_overage

-- name: save
-- Opens or updates counters. `changed_at` keeps the first change that no statement has yet.
INSERT INTO counters AS c (organization_id, entitlement_id, limit_key, window_number, opens_at, restarts,
                           closes_at, redrawn_at, allowance, carried, adjusted, used, reserved, paid, alerted_percent,
                           pool_alerted_percent, max_overage, charged_overage, used_since_overage, is_occupied, changed_at)
SELECT organization_id, entitlement_id, limit_key, window_number, opens_at, restarts, closes_at, redrawn_at,
       allowance, carried, adjusted, used, reserved, paid, alerted_percent, pool_alerted_percent,
       max_overage, charged_overage, used_since_overage,
       used + reserved > 0 AND is_capacity, CASE WHEN NOT is_capacity THEN :now::timestamptz END
FROM jsonb_populate_recordset(NULL::counters, :counters), LATERAL (SELECT limit_key = ANY (:capacities::text[])) k (is_capacity)
ON CONFLICT (entitlement_id, limit_key, window_number) DO UPDATE
SET opens_at = excluded.opens_at, restarts = excluded.restarts, closes_at = excluded.closes_at,
    redrawn_at = excluded.redrawn_at, allowance = excluded.allowance, carried = excluded.carried,
    adjusted = excluded.adjusted, used = excluded.used, reserved = excluded.reserved, paid = excluded.paid,
    alerted_percent = excluded.alerted_percent, pool_alerted_percent = excluded.pool_alerted_percent,
    max_overage = excluded.max_overage, charged_overage = excluded.charged_overage,
    used_since_overage = excluded.used_since_overage,
    is_occupied = excluded.is_occupied, changed_at = coalesce(c.changed_at, excluded.changed_at)
RETURNING organization_id, entitlement_id, changed_at

-- name: save_shares
-- Adds new ledger rows to their beneficiaries' shares.
INSERT INTO member_counters AS m
SELECT organization_id, entitlement_id, limit_key, window_number, beneficiary_type, beneficiary_id,
       sum({{ledger.taken}})
FROM jsonb_populate_recordset(NULL::ledger, :entries) WHERE beneficiary_id IS NOT NULL
GROUP BY 1, 2, 3, 4, 5, 6
ON CONFLICT (entitlement_id, limit_key, window_number, beneficiary_type, beneficiary_id,
             organization_id)
DO UPDATE SET taken = m.taken + excluded.taken

-- name: from_since
-- The counter of the entitlement `e` and the key `wanted` that was the latest at `e.since`, and all
-- later ones. A window that was replaced has no length, and is left out.
SELECT * FROM counters
WHERE entitlement_id = e.id AND limit_key = wanted.key AND closes_at IS DISTINCT FROM opens_at
  AND opens_at >= coalesce((
      SELECT opens_at FROM counters
      WHERE entitlement_id = e.id AND limit_key = wanted.key AND closes_at IS DISTINCT FROM opens_at
        AND opens_at <= e.since
      ORDER BY opens_at DESC LIMIT 1), '-infinity')
ORDER BY opens_at, window_number

-- name: reached
-- The pools with a stored window on which some changes bear. Each has the changed entitlement's base, from when
-- the change counts, when the first quota window that it reaches opened, and whose windows it reaches.
-- A plan's condition lets an entitlement bear on any pool, and from its start.
SELECT k.position, changed.organization_id, wanted.key, base.id, base.since, found.*
FROM unnest(:ids::uuid[], :sinces::timestamptz[]) WITH ORDINALITY k (id, since, position),
LATERAL (SELECT *, definition_id = ANY ({{plans.conditions}}) AS is_named FROM entitlements
         WHERE id = k.id OFFSET 0) changed,
LATERAL (SELECT coalesce(changed.parent_id, changed.id), least(k.since, CASE
             WHEN changed.is_named AND changed.issued_at = :now THEN changed.starts_at END)) base (id, since),
LATERAL (SELECT * FROM features f
         WHERE family IS NOT NULL
           AND (changed.is_named OR changed.definition_id = ANY (definition_ids)
                OR family = 'QUOTA' AND EXISTS (
                    SELECT FROM entitlements WHERE parent_id = changed.id AND definition_id = ANY (definition_ids)))
           AND EXISTS (SELECT FROM entitlements e
                       WHERE organization_id = changed.organization_id AND definition_id = ANY (f.definition_ids)
                         AND EXISTS (SELECT FROM counters WHERE entitlement_id = e.id AND limit_key = f.key OFFSET 0)
                       OFFSET 0)
         OFFSET 0) wanted,
LATERAL (SELECT min(c.opens_at) FILTER (WHERE wanted.family = 'QUOTA'), array_agg(DISTINCT e.id::text)
         FROM (SELECT id, k.since - interval '1 microsecond' AS since FROM entitlements
               WHERE id IN (base.id, changed.id)
               UNION ALL
               SELECT id, k.since - interval '1 microsecond' FROM entitlements
               WHERE parent_id = changed.id AND wanted.family = 'QUOTA') e,
              LATERAL ({{counters.from_since}}) c
         WHERE coalesce(c.closes_at >= k.since, true)) found

-- name: save_low_pools
-- Notes until when some pools may be near their limits.
INSERT INTO low_pools SELECT * FROM jsonb_populate_recordset(NULL::low_pools, :low_pools)
ON CONFLICT (organization_id, limit_key) DO UPDATE SET low_until = excluded.low_until

-- name: maybe_low
-- The next organizations that have a pool noted as low, or terms that time may have changed since.
SELECT {{organizations.columns}} FROM (
    SELECT * FROM (SELECT * FROM organizations WHERE id = ANY (ARRAY(
                       SELECT organization_id FROM low_pools WHERE low_until > :now
                       UNION ALL SELECT organization_id FROM entitlements WHERE wake_at <= :now))
                   OFFSET 0) p
    WHERE p.archived_at IS NULL
      AND p.id = :scope -- if scope
    {{paging.any_page}}
) o
