-- name: columns
-- The fields of LedgerEntry, in order.
l.id, l.number, l.organization_id, l.entitlement_id, l.limit_key, l.window_number, l.operation,
l.quantity, l.available_after, l.reservation_id, l.reverses_id, l.reason, l.source_type,
l.source_data, l.occurred_at, {{ledger.counts_at}}, l.recorded_at,
l.beneficiary_type, l.beneficiary_id, l.action_id, l.paid,
l.price, -- unless scope
CASE WHEN {{features.is_public}} = l.price ->> 'limit_key') THEN l.price END, -- if scope
l.attributes, l.overage

-- name: held_at
-- When the reservation of the row `h` was made. Imported usage has no instant of its own.
(SELECT occurred_at FROM ledger
 WHERE reservation_id = h.reservation_id AND operation = 'RESERVE' AND source_type <> 'IMPORT' LIMIT 1)

-- name: counts_at
-- When the row `l` counts. Releases up to 0.3.0 did not store that, so for their rows it is worked out.
CASE WHEN l.recorded_at IS NOT NULL THEN l.counts_at
     WHEN l.operation IN ('COMMIT', 'RELEASE') THEN (SELECT {{ledger.held_at}} FROM (SELECT l.reservation_id) h)
     WHEN l.operation = 'REVERSE' THEN (
         SELECT CASE WHEN h.operation = 'COMMIT' THEN {{ledger.held_at}}
                     WHEN h.source_type <> 'IMPORT' THEN h.occurred_at END
         FROM ledger h WHERE h.id = l.reverses_id)
     WHEN l.source_type <> 'IMPORT' THEN l.occurred_at END

-- name: moves
-- What a row adds to each figure of its counter.
SELECT CASE WHEN operation IN ('CONSUME', 'COMMIT') THEN included
            WHEN operation IN ('REVERSE', 'RETURN') THEN -included ELSE 0 END AS used,
       CASE WHEN operation = 'RESERVE' THEN included
            WHEN operation IN ('COMMIT', 'RELEASE') THEN -included ELSE 0 END AS reserved,
       CASE WHEN operation = 'ADJUST' THEN quantity ELSE 0 END AS adjusted,
       (quantity - included) * sign({{ledger.taken}}) AS paid, coalesce(overage, 0) AS charged_overage
FROM (SELECT quantity - coalesce(paid, 0)) own (included)

-- name: taken
-- What a row adds to used and reserved together.
CASE WHEN operation IN ('CONSUME', 'RESERVE') THEN quantity
     WHEN operation IN ('REVERSE', 'RETURN', 'RELEASE') THEN -quantity ELSE 0 END

-- name: is_seen
-- Whether a row names no person, or the caller's own.
coalesce((beneficiary_type, beneficiary_id) = (:own_type, :own_id), true)

-- name: by_ids
-- Ledger rows by id.
SELECT {{ledger.columns}} FROM ledger l WHERE l.id = ANY (:ids::uuid[])
  AND {{features.is_public}} = l.limit_key) -- if scope
  AND {{ledger.is_seen}} -- if own_id

-- name: reversed
-- How much of each of some rows has been given back.
SELECT (SELECT coalesce(sum(quantity), 0) FROM ledger WHERE reverses_id = k.id)
FROM unnest(:ids::uuid[]) WITH ORDINALITY k (id, position) ORDER BY k.position

-- name: page
-- A page of the rows of the entitlement `k` that meet a filter.
SELECT * FROM ledger p WHERE p.entitlement_id = k.id
  AND p.limit_key = :key -- if key
  AND (p.beneficiary_type, p.beneficiary_id) = (:beneficiary_type, :beneficiary_id) -- if beneficiary_id
  AND p.operation = ANY (:operations::text[]) -- if operations
  AND p.attributes @> :attributes::jsonb -- if attributes
  AND p.occurred_at >= :since -- if since
  AND p.occurred_at < :until -- if until
  AND {{features.is_public}} = p.limit_key) -- if scope
  AND {{ledger.is_seen}} -- if own_id
{{paging.one_page}}

-- name: page_each
-- A page of the ledger for each of some entitlements.
SELECT {{ledger.columns}} FROM unnest(:ids::uuid[]) k (id), LATERAL ({{ledger.page}}
) l

-- name: page_of_organizations
-- A page of the ledger for each of some organizations.
SELECT {{ledger.columns}} FROM unnest(:ids::uuid[]) o (id), LATERAL (
    SELECT p.* FROM entitlements k, LATERAL ({{ledger.page}}
    ) p WHERE k.organization_id = o.id {{paging.one_page}}
) l

-- name: charges
-- Some rows with the rest of their actions, and what some reservations hold. Each has its
-- entitlement's parent, how much of it was reversed, whether a later window may hold what its own
-- left, and the counter of its own window.
SELECT {{ledger.columns}},
       (SELECT parent_id FROM entitlements WHERE id = l.entitlement_id),
       (SELECT coalesce(sum(quantity), 0) FROM ledger WHERE reverses_id = l.id),
       (SELECT rolls_over FROM features WHERE key = l.limit_key) AND EXISTS (
           SELECT FROM counters WHERE entitlement_id = c.entitlement_id AND limit_key = c.limit_key
             AND opens_at > c.opens_at),
       {{counters.columns}}
FROM ledger l JOIN counters c USING (entitlement_id, limit_key, window_number)
WHERE l.reservation_id = ANY (:reservation_ids::uuid[]) AND l.operation = 'RESERVE'
   OR l.id = ANY (:ids::uuid[]) -- if ids
   OR l.action_id = ANY (ARRAY(SELECT action_id FROM ledger WHERE id = ANY (:ids::uuid[]))) -- if ids
      AND l.operation IN ('CONSUME', 'COMMIT') -- if ids
ORDER BY l.number

-- name: insert
-- Appends rows, in order.
INSERT INTO ledger (id, organization_id, entitlement_id, limit_key, window_number, operation,
                    quantity, available_after, reservation_id, reverses_id, reason, source_type,
                    source_data, occurred_at, counts_at, recorded_at, beneficiary_type, beneficiary_id,
                    action_id, paid, price, attributes, overage)
SELECT id, organization_id, entitlement_id, limit_key, window_number, operation,
       quantity, available_after, reservation_id, reverses_id, reason, source_type,
       source_data, occurred_at, counts_at, recorded_at, beneficiary_type, beneficiary_id,
       action_id, paid, price, attributes, overage
FROM jsonb_populate_recordset(NULL::ledger, :entries)

-- name: refile
-- Files the rows of some counters under the windows that now hold their instants: `later` from
-- `opens_at` on, and `earlier` for older rows that `later` has. Each row's figures move with it.
WITH theirs AS (
    SELECT l.*, {{ledger.counts_at}} AS instant FROM ledger l
    WHERE (l.organization_id, l.limit_key, l.entitlement_id) = (:organization_id, :key, :entitlement_id)
      AND l.window_number = ANY (:sources::integer[]) AND l.occurred_at >= :since
), moving AS (
    SELECT * FROM (
        SELECT *, CASE WHEN coalesce(instant, least(:imported_by, (
                           SELECT min(occurred_at) FROM theirs WHERE instant IS NULL))) >= :opens_at THEN :later
                       WHEN window_number = :later THEN :earlier ELSE window_number END AS new_number
        FROM theirs) l
    WHERE new_number <> window_number
), sides AS (
    SELECT l.*, side.number AS side_number, side.sign
    FROM moving l, LATERAL (VALUES (l.window_number, -1), (l.new_number, 1)) side (number, sign)
), counted AS (
    UPDATE counters c SET used = c.used + s.used, reserved = c.reserved + s.reserved,
                          adjusted = c.adjusted + s.adjusted, paid = c.paid + s.paid,
                          charged_overage = c.charged_overage + s.charged_overage,
                          max_overage = greatest(c.max_overage, s.max_overage), changed_at = coalesce(c.changed_at, :now)
    FROM (SELECT side_number, sum(sign * m.used) AS used, sum(sign * m.reserved) AS reserved,
                 sum(sign * m.adjusted) AS adjusted, sum(sign * m.paid) AS paid,
                 sum(sign * m.charged_overage) AS charged_overage,
                 (SELECT max(max_overage) FROM counters WHERE (entitlement_id, limit_key) = (:entitlement_id, :key)
                    AND window_number = ANY (:sources::integer[])) AS max_overage
          FROM sides, LATERAL ({{ledger.moves}}) m GROUP BY 1) s
    WHERE (c.entitlement_id, c.limit_key, c.window_number) = (:entitlement_id, :key, s.side_number)
), shared AS (
    INSERT INTO member_counters AS m
    SELECT organization_id, entitlement_id, limit_key, side_number, beneficiary_type, beneficiary_id,
           sum(sign * {{ledger.taken}})
    FROM sides WHERE beneficiary_id IS NOT NULL GROUP BY 1, 2, 3, 4, 5, 6
    ON CONFLICT ON CONSTRAINT member_counters_pkey DO UPDATE SET taken = m.taken + excluded.taken
)
UPDATE ledger l SET window_number = m.new_number FROM moving m WHERE l.id = m.id
