-- name: counter_columns
-- The fields of the Counter `c` that follow its organization, entitlement and key.
c.window_number, c.counts_from, c.allowance, c.adjusted, c.used, c.reserved, c.alerted_percent,
c.parked_until

-- name: held
-- What unfinished reservations hold on the counter `c`.
FROM reservations r JOIN ledger l ON l.reservation_id = r.id
WHERE r.organization_id = e.organization_id AND r.limit_key = pl.key AND r.status = 'HELD'
  AND l.entitlement_id = e.id AND l.window_number = c.window_number

-- name: columns
-- The limit `pl` of the entitlement `e`. Nothing here reads more of the ledger as it grows.
{{plans.limit_columns}}, {{limits.counter_columns}},
CASE WHEN pl.family = 'QUOTA' AND pl.reset_count IS NULL THEN (
    SELECT ROW(sequence, starts_at, ends_at) FROM periods
    WHERE entitlement_id = e.id AND NOT is_voided AND starts_at <= greatest(:now, e.anchor_at)
    ORDER BY sequence DESC LIMIT 1
) END,
CASE WHEN c.reserved > 0 THEN (
    SELECT sum(l.quantity) {{limits.held}} AND r.expires_at <= :now
) END,
CASE WHEN c.reserved > 0 THEN (
    SELECT r.expires_at {{limits.held}} AND r.expires_at > :now ORDER BY r.expires_at LIMIT 1
) END

-- name: joins
-- The latest counter `c` of the limit `pl`.
LEFT JOIN LATERAL (
    SELECT * FROM counters WHERE entitlement_id = e.id AND limit_key = pl.key
    ORDER BY window_number DESC LIMIT 1
) c ON true

-- name: of_entitlements
-- Every limit of some entitlements, in their plans' order. None is withdrawn.
SELECT {{entitlements.columns}}, {{limits.columns}}, false
FROM entitlements e JOIN plan_limits pl ON pl.plan_id = e.plan_id {{limits.joins}}
WHERE e.id = ANY (:ids::uuid[])
ORDER BY pl.position

-- name: of_organizations
-- The limits with one key on some organizations' unrevoked entitlements, or else, marked as
-- withdrawn, the capacity still in use where a revocation or a change of plan took the limit away.
SELECT {{entitlements.columns}}, {{limits.columns}}, pl.is_withdrawn
FROM entitlements e
CROSS JOIN LATERAL (
    SELECT {{plans.limit_columns}}, false AS is_withdrawn FROM plan_limits pl
    WHERE pl.plan_id = e.plan_id AND pl.key = :key AND e.revoked_at IS NULL
    UNION ALL
    SELECT limit_key, 'CAPACITY', allowance, NULL, NULL, NULL, false, true FROM counters
    WHERE entitlement_id = e.id AND limit_key = :key AND used + reserved > 0
      AND (SELECT family FROM plan_limits WHERE key = :key LIMIT 1) = 'CAPACITY'
    ORDER BY is_withdrawn LIMIT 1
) pl {{limits.joins}}
WHERE e.organization_id = ANY (:ids::uuid[])

-- name: parked
-- The counters that a change of plan left behind, and whose windows are still running.
SELECT c.organization_id, c.entitlement_id, c.limit_key, {{limits.counter_columns}}
FROM counters c WHERE c.entitlement_id = :id AND c.parked_until > :now

-- name: save_counters
-- Opens or updates counters.
INSERT INTO counters SELECT * FROM jsonb_populate_recordset(NULL::counters, :counters)
ON CONFLICT (entitlement_id, limit_key, window_number) DO UPDATE
SET counts_from = excluded.counts_from, allowance = excluded.allowance,
    adjusted = excluded.adjusted, used = excluded.used, reserved = excluded.reserved,
    alerted_percent = excluded.alerted_percent, parked_until = excluded.parked_until
