-- name: organizations
-- All of them, to be checked in batches.
SELECT id FROM organizations ORDER BY id

-- name: entitlement
-- How a fault names the entitlement `e`.
format('entitlement #%s (%s)', e.number, e.id)

-- name: counters
-- Each counter equals the sums of its window's ledger rows.
SELECT format('%s, limit %L, window %s: %s is %s, but the ledger gives %s',
              {{verify.entitlement}}, c.limit_key, c.window_number, v.name,
              trim_scale(v.cached), trim_scale(coalesce(v.actual, 0)))
FROM entitlements e
JOIN counters c ON c.entitlement_id = e.id
LEFT JOIN (
    SELECT entitlement_id, limit_key, window_number,
           sum(CASE WHEN operation IN ('CONSUME', 'COMMIT') THEN quantity
                    WHEN operation IN ('REVERSE', 'RETURN') THEN -quantity END) AS used,
           sum(CASE WHEN operation = 'RESERVE' THEN quantity
                    WHEN operation IN ('COMMIT', 'RELEASE') THEN -quantity END) AS reserved,
           sum(CASE WHEN operation = 'ADJUST' THEN quantity END) AS adjusted
    FROM ledger WHERE organization_id = ANY (:ids::uuid[]) GROUP BY 1, 2, 3
) l USING (entitlement_id, limit_key, window_number)
CROSS JOIN LATERAL (VALUES ('used', c.used, l.used), ('reserved', c.reserved, l.reserved),
                           ('adjusted', c.adjusted, l.adjusted)) v (name, cached, actual)
WHERE e.organization_id = ANY (:ids::uuid[]) AND v.cached <> coalesce(v.actual, 0)

-- name: reservations
-- A reservation's rows add up to it, and it is settled in full exactly when it has ended.
SELECT format('reservation %s is %s for %s, but its rows reserve %s and settle %s',
              r.id, r.status, trim_scale(r.quantity), trim_scale(l.held), trim_scale(l.settled))
FROM reservations r,
LATERAL (SELECT coalesce(sum(quantity) FILTER (WHERE operation = 'RESERVE'), 0) AS held,
                coalesce(sum(quantity) FILTER (WHERE operation <> 'RESERVE'), 0) AS settled
         FROM ledger WHERE reservation_id = r.id) l
WHERE r.organization_id = ANY (:ids::uuid[])
  AND (l.held <> r.quantity OR l.settled <> CASE WHEN r.status = 'HELD' THEN 0 ELSE r.quantity END)

-- name: reversals
-- Reversals give back no more than their row charged.
SELECT format('ledger row %s charged %s, but %s of it was reversed', back.reverses_id,
              trim_scale(coalesce(l.quantity, 0)), trim_scale(back.quantity))
FROM (SELECT reverses_id, sum(quantity) AS quantity FROM ledger
      WHERE reverses_id IS NOT NULL AND organization_id = ANY (:ids::uuid[]) GROUP BY 1) back
LEFT JOIN ledger l ON l.id = back.reverses_id AND l.operation IN ('CONSUME', 'COMMIT')
WHERE back.quantity > coalesce(l.quantity, 0)

-- name: periods
-- Periods do not overlap, and the entitlement ends with the last of them.
SELECT format('%s: period %s overlaps the next', {{verify.entitlement}}, p.sequence)
FROM entitlements e,
LATERAL (SELECT sequence, ends_at, lead(starts_at) OVER (ORDER BY sequence) AS next_start
         FROM periods WHERE entitlement_id = e.id AND NOT is_voided) p
WHERE e.organization_id = ANY (:ids::uuid[]) AND p.next_start < coalesce(p.ends_at, 'infinity')
UNION ALL
SELECT format('%s: its end is not that of its last period', {{verify.entitlement}})
FROM entitlements e
LEFT JOIN LATERAL (SELECT * FROM periods WHERE entitlement_id = e.id AND NOT is_voided
                   ORDER BY sequence DESC LIMIT 1) p ON true
WHERE e.organization_id = ANY (:ids::uuid[]) AND (e.cancelled_at < e.starts_at) IS NOT TRUE
  AND (p.sequence IS NULL
       OR (p.ends_at, p.grace_ends_at) IS DISTINCT FROM (e.ends_at, e.grace_ends_at))

-- name: suspensions
-- An entitlement is suspended exactly when it has one open suspension.
SELECT format('%s: its status does not match its suspensions', {{verify.entitlement}})
FROM entitlements e
WHERE e.organization_id = ANY (:ids::uuid[])
  AND (e.suspended_at IS NOT NULL)::integer
      <> (SELECT count(*) FROM suspensions WHERE entitlement_id = e.id AND ends_at IS NULL)

-- name: seats
-- No more seats are taken than there are.
SELECT format('%s: %s beneficiaries on %s seats', {{verify.entitlement}}, a.count, e.max_beneficiaries)
FROM entitlements e,
LATERAL (SELECT count(*) FROM attachments WHERE entitlement_id = e.id AND kind = 'BENEFICIARY') a
WHERE e.organization_id = ANY (:ids::uuid[]) AND e.max_beneficiaries IS NOT NULL
  AND a.count > e.max_beneficiaries

-- name: instances
-- The one-instance index covers exactly the instances that it should.
SELECT format('%s: its one-instance flag differs from its definition', {{verify.entitlement}})
FROM entitlements e JOIN definitions d ON d.id = e.definition_id
WHERE e.organization_id = ANY (:ids::uuid[]) AND e.is_exclusive = d.allow_multiple_instances
