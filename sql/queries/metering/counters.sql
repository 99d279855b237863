-- name: columns
-- The fields of the Counter `c` that follow its organization and entitlement. asyncpg cannot
-- read an array of numbers in a nested row.
c.limit_key, c.window_number, c.counts_from, c.restarts, c.allowance, c.carried::text[], c.adjusted,
c.used, c.reserved, c.alerted_percent, c.pool_alerted_percent

-- name: taken
-- The start of a look-up of what one member has taken of `c`.
SELECT taken FROM member_counters
WHERE (entitlement_id, limit_key, window_number) = (c.entitlement_id, c.limit_key, c.window_number)
  AND (beneficiary_type, beneficiary_id)

-- name: save
-- Opens or updates counters.
INSERT INTO counters SELECT * FROM jsonb_populate_recordset(NULL::counters, :counters)
ON CONFLICT (entitlement_id, limit_key, window_number) DO UPDATE
SET allowance = excluded.allowance, carried = excluded.carried, adjusted = excluded.adjusted,
    used = excluded.used, reserved = excluded.reserved, alerted_percent = excluded.alerted_percent,
    pool_alerted_percent = excluded.pool_alerted_percent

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

-- name: rolling_after
-- The organizations and keys with rollover that have a counter for a window after an instant.
SELECT DISTINCT e.organization_id, f.key
FROM features f, entitlements e
WHERE f.rolls_over AND e.organization_id = ANY (:ids::uuid[]) AND EXISTS (
    SELECT FROM counters
    WHERE entitlement_id = e.id AND limit_key = f.key AND counts_from > :since OFFSET 0)

-- name: maybe_low
-- The next organizations `o` in which some limit's last window was 80% used when last written.
SELECT {{organizations.columns}} FROM organizations o
WHERE o.archived_at IS NULL AND o.number > :after
  AND o.id = :scope -- if scope
  AND EXISTS (
    SELECT FROM entitlements e, plan_limits pl,
    LATERAL (SELECT * FROM counters WHERE entitlement_id = e.id AND limit_key = pl.key
             ORDER BY counts_from DESC, window_number DESC LIMIT 1) c
    WHERE e.organization_id = o.id AND pl.plan_id = e.plan_id AND e.revoked_at IS NULL
      AND c.used > 0 AND c.used >= 0.8 * (c.allowance + c.adjusted)
    OFFSET 0)
ORDER BY o.number LIMIT :size
