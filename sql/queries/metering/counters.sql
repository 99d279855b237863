-- name: columns
-- The fields of the Counter `c` that follow its organization and entitlement. asyncpg cannot
-- read an array of numbers in a nested row.
c.limit_key, c.window_number, c.counts_from, c.restarts, c.allowance, c.carried::text[], c.adjusted,
c.used, c.reserved, c.paid, c.alerted_percent, c.pool_alerted_percent

-- name: save
-- Opens or updates counters.
INSERT INTO counters (organization_id, entitlement_id, limit_key, window_number, counts_from, restarts,
                      allowance, carried, adjusted, used, reserved, paid, alerted_percent,
                      pool_alerted_percent, is_occupied)
SELECT organization_id, entitlement_id, limit_key, window_number, counts_from, restarts,
       allowance, carried, adjusted, used, reserved, paid, alerted_percent, pool_alerted_percent,
       used + reserved > 0 AND limit_key = ANY (:capacities::text[])
FROM jsonb_populate_recordset(NULL::counters, :counters)
ON CONFLICT (entitlement_id, limit_key, window_number) DO UPDATE
SET allowance = excluded.allowance, carried = excluded.carried, adjusted = excluded.adjusted,
    used = excluded.used, reserved = excluded.reserved, paid = excluded.paid,
    alerted_percent = excluded.alerted_percent,
    pool_alerted_percent = excluded.pool_alerted_percent, is_occupied = excluded.is_occupied

-- name: save_members
-- Adds new ledger rows to their members' totals.
INSERT INTO member_counters AS m
SELECT organization_id, entitlement_id, limit_key, window_number, beneficiary_type, beneficiary_id,
       sum({{ledger.taken}})
FROM jsonb_populate_recordset(NULL::ledger, :entries) WHERE beneficiary_id IS NOT NULL
GROUP BY 1, 2, 3, 4, 5, 6
ON CONFLICT (entitlement_id, limit_key, window_number, beneficiary_type, beneficiary_id,
             organization_id)
DO UPDATE SET taken = m.taken + excluded.taken

-- name: move_on
-- Makes a counter belong to a window that opens later, unless it has rows from before `since`.
-- With `is_next_period`, imported rows are such rows.
UPDATE counters c SET counts_from = :opens_at
WHERE (entitlement_id, limit_key, window_number) = (:entitlement_id, :key, :window_number)
  AND NOT EXISTS (
      SELECT FROM ledger l
      WHERE (l.organization_id, l.limit_key, l.entitlement_id, l.window_number)
          = (c.organization_id, c.limit_key, c.entitlement_id, c.window_number)
        AND l.occurred_at >= c.counts_from
        AND (l.occurred_at < :since OR :is_next_period AND l.source_type = 'IMPORT'))

-- name: rolling_after
-- The organizations and keys with rollover that have a counter for a window after an instant.
SELECT DISTINCT e.organization_id, f.key
FROM features f, entitlements e
WHERE f.family = 'QUOTA' AND f.rolls_over AND e.organization_id = ANY (:ids::uuid[])
  AND e.definition_id = ANY (f.definition_ids) AND e.needed_until > :since AND EXISTS (
    SELECT FROM counters
    WHERE entitlement_id = e.id AND limit_key = f.key AND counts_from > :since OFFSET 0)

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
