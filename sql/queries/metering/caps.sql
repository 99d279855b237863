-- name: subject
-- Whom or what a cap or a tally is for. All four are empty for the whole organization.
beneficiary_type, beneficiary_id, attribute_key, attribute_value

-- name: columns
-- What makes a custom cap's terms.
{{caps.subject}}, every_count, every_unit, is_rolling, quantity, is_alert

-- name: tally_columns
-- What names the tally `t`, and its buckets.
{{caps.subject}}, t.scope, t.every_count, t.every_unit, t.is_rolling, t.time_zone,
t.buckets, t.counted_at, t.opens_at, t.closes_at

-- name: of_pools
-- For each organization, key and subject: the organization's zone, and the caps and tallies.
SELECT (SELECT time_zone FROM organizations WHERE id = k.id),
       ARRAY(SELECT ROW({{caps.columns}}) FROM caps
             WHERE (organization_id, limit_key, {{caps.subject}}) = (k.id, k.key, k.kind, k.name, k.label, k.value)),
       ARRAY(SELECT ROW({{caps.tally_columns}}) FROM tallies t
             WHERE (organization_id, limit_key, {{caps.subject}}) = (k.id, k.key, k.kind, k.name, k.label, k.value))
FROM unnest(:ids::uuid[], :keys::text[], :kinds::text[], :names::text[], :attribute_keys::text[],
            :attribute_values::text[]) WITH ORDINALITY k (id, key, kind, name, label, value, position)
ORDER BY k.position

-- name: page_each
-- A page of the custom caps of each organization and key.
SELECT ARRAY(SELECT ROW(number, {{caps.columns}}) FROM caps p
             WHERE (organization_id, limit_key) = (k.id, k.key)
               AND (beneficiary_type, beneficiary_id) IN (('', ''), (:own_type, :own_id)) -- if own_id
               AND attribute_key = '' -- if own_id
             {{paging.one_page}})
FROM unnest(:ids::uuid[], :keys::text[]) WITH ORDINALITY k (id, key, position) ORDER BY k.position

-- name: recount
-- What the ledger gives for each bucket of some tallies, which are all of beneficiaries or all not.
SELECT k.position, totals.*
FROM ROWS FROM (jsonb_to_recordset(:requests)
                AS (pool text[], who text[], entitlement_id uuid, attribute text[], edges timestamptz[]))
     WITH ORDINALITY k (pool, who, entitlement_id, attribute, edges, position)
CROSS JOIN LATERAL (
    SELECT width_bucket({{ledger.counts_at}}, k.edges), sum({{ledger.taken}})
    FROM ledger l
    -- A charge may be dated a little ahead of the row that gives it back.
    WHERE l.organization_id = k.pool[1]::uuid AND l.limit_key = k.pool[2]
      AND l.occurred_at >= k.edges[1] - interval '5 minutes'
      AND (l.beneficiary_type, l.beneficiary_id) = (k.who[1], k.who[2]) -- if is_personal
      AND (k.attribute IS NULL OR l.attributes ->> k.attribute[1] = k.attribute[2])
      AND (k.entitlement_id IS NULL
           OR l.entitlement_id = ANY (k.entitlement_id || ARRAY(SELECT id FROM entitlements WHERE parent_id = k.entitlement_id)))
    GROUP BY 1
) totals

-- name: save_tallies
-- Adds or replaces tallies.
INSERT INTO tallies SELECT * FROM jsonb_populate_recordset(NULL::tallies, :tallies)
ON CONFLICT ON CONSTRAINT tallies_pkey DO UPDATE
SET buckets = excluded.buckets, counted_at = excluded.counted_at, needed_until = excluded.needed_until

-- name: forget
-- Drops a batch of tallies in which nothing counts any more.
DELETE FROM tallies
WHERE ctid = ANY (ARRAY(SELECT ctid FROM tallies WHERE needed_until < :before LIMIT :size FOR UPDATE SKIP LOCKED))
RETURNING 1

-- name: set
-- Replaces a custom cap, or with no quantity removes it. Returns what it was, and
-- how many others that subject has.
WITH theirs AS (
    SELECT quantity, ctid,
           (every_count, every_unit, is_rolling, is_alert) = (:every_count, :every_unit, :is_rolling, :is_alert) AS is_it
    FROM caps
    WHERE (organization_id, limit_key, {{caps.subject}})
        = (:organization_id, :key, :beneficiary_type, :beneficiary_id, :attribute_key, :attribute_value)
), removed AS (
    DELETE FROM caps WHERE ctid = (SELECT ctid FROM theirs WHERE is_it) AND :quantity::numeric IS NULL
), saved AS (
    INSERT INTO caps (organization_id, limit_key, {{caps.columns}})
    SELECT :organization_id, :key, :beneficiary_type, :beneficiary_id, :attribute_key, :attribute_value,
           :every_count, :every_unit, :is_rolling, :quantity, :is_alert
    WHERE :quantity::numeric IS NOT NULL
    ON CONFLICT ON CONSTRAINT caps_pkey DO UPDATE SET quantity = excluded.quantity
)
SELECT max(quantity) FILTER (WHERE is_it), count(*) FILTER (WHERE NOT is_it) FROM theirs

-- name: save_gauges
-- Notes when some capacities were last reported.
INSERT INTO gauges SELECT * FROM jsonb_populate_recordset(NULL::gauges, :gauges)
ON CONFLICT (organization_id, limit_key) DO UPDATE SET as_of = excluded.as_of
