-- name: organizations
-- All of them, to be checked in batches, but for those that are half erased.
SELECT id FROM organizations
WHERE id NOT IN (SELECT organization_id FROM erasures WHERE entity_id = '') ORDER BY id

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
           sum(m.used) AS used, sum(m.reserved) AS reserved, sum(m.paid) AS paid, sum(m.adjusted) AS adjusted,
           sum(m.charged_overage) AS charged_overage
    FROM ledger, LATERAL ({{ledger.moves}}) m
    WHERE organization_id = ANY (:ids::uuid[]) GROUP BY 1, 2, 3
) l USING (entitlement_id, limit_key, window_number)
CROSS JOIN LATERAL (VALUES ('used', c.used, l.used), ('reserved', c.reserved, l.reserved),
                           ('adjusted', c.adjusted, l.adjusted), ('paid', c.paid, l.paid),
                           ('charged overage', c.charged_overage - c.inherited_overage, l.charged_overage)) v (name, cached, actual)
WHERE e.organization_id = ANY (:ids::uuid[]) AND v.cached <> coalesce(v.actual, 0)

-- name: windows
-- The stored windows of a limit do not overlap.
SELECT format('%s, limit %L: window %s overlaps the next', {{verify.entitlement}}, c.limit_key, c.window_number)
FROM entitlements e,
LATERAL (SELECT *, lead(opens_at) OVER (PARTITION BY limit_key ORDER BY opens_at, window_number) AS next_start
         FROM counters WHERE entitlement_id = e.id AND closes_at IS DISTINCT FROM opens_at) c
WHERE e.organization_id = ANY (:ids::uuid[]) AND (c.next_start < c.closes_at OR c.closes_at < c.opens_at)

-- name: reservations
-- A reservation's rows add up to it, and it is settled in full exactly when it has ended.
SELECT format('reservation %s is %s for %s, but its rows reserve %s and settle %s',
              r.id, r.status, trim_scale(r.quantity), trim_scale(l.held), trim_scale(l.settled))
FROM reservations r,
LATERAL (SELECT coalesce(sum(quantity) FILTER (WHERE operation = 'RESERVE'), 0) AS held,
                coalesce(sum(quantity) FILTER (WHERE operation IN ('COMMIT', 'RELEASE')), 0) AS settled
         FROM ledger WHERE reservation_id = r.id AND limit_key = r.limit_key) l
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
UNION ALL
SELECT format('%s: it has %s seats, but its plan and quantity give %s', {{verify.entitlement}},
              e.max_beneficiaries, p.max_beneficiaries::bigint * e.quantity)
FROM entitlements e JOIN plans p ON p.id = e.plan_id
WHERE e.organization_id = ANY (:ids::uuid[])
  AND e.max_beneficiaries IS DISTINCT FROM p.max_beneficiaries::bigint * e.quantity

-- name: instances
-- The one-instance index covers exactly the instances that it should.
SELECT format('%s: its one-instance flag differs from its definition', {{verify.entitlement}})
FROM entitlements e JOIN definitions d ON d.id = e.definition_id
WHERE e.organization_id = ANY (:ids::uuid[]) AND e.is_exclusive = d.allow_multiple_instances

-- name: add_ons
-- Exactly the add-ons have parents, which are their bases, and none outlives its parent.
SELECT format('%s: %s', {{verify.entitlement}}, fault)
FROM entitlements e
LEFT JOIN plans p ON p.id = e.plan_id
LEFT JOIN entitlements b ON b.id = e.parent_id,
LATERAL (SELECT CASE
    WHEN p.base_definition_id IS DISTINCT FROM b.definition_id THEN 'its parent is not its plan''s base'
    WHEN b.organization_id <> e.organization_id THEN 'its parent is another organization''s'
    WHEN b.parent_id IS NOT NULL THEN 'its parent is an add-on'
    WHEN b.revoked_at IS NOT NULL AND e.revoked_at IS NULL THEN 'its parent is revoked, and it is not'
END) found (fault)
WHERE e.organization_id = ANY (:ids::uuid[]) AND fault IS NOT NULL

-- name: overrides
-- An override has a value of its feature's type, and is overlapped only by one that it outlasts.
SELECT format('%s: override %s of %L %s', {{verify.entitlement}}, v.sequence, v.key,
              CASE WHEN v.is_overlapping THEN 'overlaps the next' ELSE 'is not a ' || f.type END)
FROM entitlements e,
LATERAL (SELECT *, lead(starts_at) OVER same < coalesce(ends_at, 'infinity')
                   AND coalesce(lead(ends_at) OVER same > ends_at, lead(ends_at) OVER same IS NULL)
                   AS is_overlapping
         FROM overrides WHERE entitlement_id = e.id WINDOW same AS (PARTITION BY key ORDER BY sequence)) v
JOIN features f ON f.key = v.key
WHERE e.organization_id = ANY (:ids::uuid[]) AND (v.is_overlapping OR CASE
    WHEN v.enabled IS NOT NULL THEN f.type <> 'BOOLEAN'
    WHEN v.text IS NOT NULL THEN f.type <> 'TEXT'
    WHEN v.list IS NOT NULL THEN f.type <> 'LIST'
    ELSE f.type NOT IN ('NUMBER', 'METERED') END)

-- name: histories
-- Phases and quantities are in order, and what is scheduled is noted alike wherever it is.
SELECT format('%s: its %s are out of order', {{verify.entitlement}}, h.name)
FROM entitlements e, LATERAL (
    SELECT 'phases', lead(ends_at) OVER (ORDER BY sequence) < ends_at
    FROM phases WHERE entitlement_id = e.id
    UNION ALL
    SELECT 'quantities', lead(ends_at) OVER (ORDER BY sequence) < ends_at
    FROM quantities WHERE entitlement_id = e.id
) h (name, is_wrong)
WHERE e.organization_id = ANY (:ids::uuid[]) AND h.is_wrong
UNION ALL
SELECT format('%s: its scheduled change is at odds with its row', {{verify.entitlement}})
FROM entitlements e
WHERE e.organization_id = ANY (:ids::uuid[])
  AND (e.next_plan_id::text IS DISTINCT FROM e.scheduled #>> '{terms,plan_id}'
       OR e.scheduled IS NULL AND e.changes_at IS NOT NULL)

-- name: beneficiaries
-- Each beneficiary's total equals the sum of their ledger rows in that window.
SELECT format('%s, limit %L, window %s: beneficiary %L has taken %s, but the ledger gives %s',
              {{verify.entitlement}}, limit_key, window_number,
              beneficiary_type || ':' || beneficiary_id, trim_scale(coalesce(m.taken, 0)),
              trim_scale(coalesce(l.taken, 0)))
FROM (SELECT m.* FROM entitlements e JOIN member_counters m ON m.entitlement_id = e.id
      WHERE e.organization_id = ANY (:ids::uuid[])) m
FULL JOIN (
    SELECT entitlement_id, limit_key, window_number, beneficiary_type, beneficiary_id,
           sum({{ledger.taken}}) AS taken
    FROM ledger WHERE organization_id = ANY (:ids::uuid[]) AND beneficiary_id IS NOT NULL
    GROUP BY 1, 2, 3, 4, 5
) l USING (entitlement_id, limit_key, window_number, beneficiary_type, beneficiary_id)
JOIN entitlements e ON e.id = entitlement_id
WHERE coalesce(m.taken, 0) <> coalesce(l.taken, 0)

-- name: tallies
-- What caps have counted, to be counted again.
SELECT t.organization_id, t.limit_key, {{caps.tally_columns}}
FROM tallies t WHERE t.organization_id = ANY (:ids::uuid[])

-- name: rolling
-- The pools whose counters may carry something over, each with its first counter's instant.
SELECT e.organization_id, c.limit_key, min(c.opens_at)
FROM entitlements e JOIN counters c ON c.entitlement_id = e.id JOIN features f ON f.key = c.limit_key
WHERE e.organization_id = ANY (:ids::uuid[]) AND f.rolls_over GROUP BY 1, 2

-- name: left_out
-- Reads leave out no entitlement that they need: neither one that is not over, nor capacity in use.
SELECT format('%s: reads leave it out from %s, which is too early', {{verify.entitlement}}, e.needed_until)
FROM entitlements e
WHERE e.organization_id = ANY (:ids::uuid[]) AND e.needed_until < 'infinity'
  AND e.needed_until < {{upkeep.over_at}}
UNION ALL
SELECT format('%s, limit %L: it is not marked as capacity in use', {{verify.entitlement}}, c.limit_key)
FROM entitlements e JOIN counters c ON c.entitlement_id = e.id JOIN features f ON f.key = c.limit_key
WHERE e.organization_id = ANY (:ids::uuid[]) AND f.family = 'CAPACITY'
  AND c.used + c.reserved > 0 AND NOT c.is_occupied

-- name: statements
-- A window's statements follow each other, and the last agrees with the window's counter, and so with the
-- ledger, unless a correction is on its way. A window that has ended is stated, or will be.
SELECT format('%s, limit %L, window %s: %s', {{verify.entitlement}}, c.limit_key, c.window_number, v.fault)
FROM entitlements e JOIN counters c ON c.entitlement_id = e.id
JOIN features f ON f.key = c.limit_key AND f.family <> 'CAPACITY'
LEFT JOIN LATERAL (
    SELECT *, bool_and(follows) OVER () AS is_chain FROM (
        SELECT *, corrects_id IS NOT DISTINCT FROM lag(id) OVER w
                  AND coalesce(new_overage = billable - lag(billable) OVER w,
                               new_overage = billable OR ends_at <= greatest(e.stated_until, e.issued_at)) AS follows
        FROM statements WHERE (entitlement_id, limit_key, window_number) = (e.id, c.limit_key, c.window_number)
        WINDOW w AS (ORDER BY number)) s
    ORDER BY number DESC LIMIT 1) s ON true,
LATERAL (SELECT CASE
    WHEN NOT s.is_chain THEN 'the newOverage of its statements does not add up'
    WHEN c.changed_at IS NOT NULL THEN CASE WHEN c.closes_at < '9999-12-31' AND NOT EXISTS (
        SELECT FROM statements_due WHERE entitlement_id = e.id) THEN 'it awaits a statement that is not due' END
    WHEN s.id IS NULL THEN CASE WHEN c.used > 0 AND c.opens_at > greatest(e.stated_until, e.issued_at)
        THEN 'it has no statement' END
    WHEN s.used <> c.used THEN format('its statement has used %s, but the ledger gives %s', trim_scale(s.used), trim_scale(c.used))
    WHEN s.overage <> greatest(c.used - s.granted, 0) OR s.billable <> greatest(least(s.overage, c.charged_overage), 0)
        THEN 'its statement has another overage than the ledger gives'
END) v (fault)
WHERE e.organization_id = ANY (:ids::uuid[]) AND v.fault IS NOT NULL

-- name: pools
-- Each pool that has ledger rows or sums, with its zone, the day from which it is summed, and its rows' span.
SELECT k.*, o.time_zone, (SELECT before FROM unsummed_days u WHERE (u.organization_id, u.limit_key) = (k.organization_id, k.limit_key)),
       (SELECT min(occurred_at) FROM ledger l WHERE (l.organization_id, l.limit_key) = (k.organization_id, k.limit_key)),
       (SELECT max(occurred_at) FROM ledger l WHERE (l.organization_id, l.limit_key) = (k.organization_id, k.limit_key))
FROM (SELECT DISTINCT e.organization_id, c.limit_key FROM entitlements e JOIN counters c ON c.entitlement_id = e.id
      WHERE e.organization_id = ANY (:ids::uuid[])) k JOIN organizations o ON o.id = k.organization_id

-- name: days
-- The first day on which a pool's sums differ from its ledger rows.
SELECT min(day) FROM (
    SELECT day FROM (SELECT day, {{usage.values}}, used, returned FROM ({{usage.from_ledger}}) l
                     UNION ALL
                     SELECT day, {{usage.values}}, -used, -returned FROM usage_days
                     WHERE (organization_id, limit_key) = (:organization_id, :key)) s
    WHERE day >= :since GROUP BY day, {{usage.values}} HAVING sum(used) <> 0 OR sum(returned) <> 0) d
