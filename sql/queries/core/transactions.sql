-- name: recall
-- What earlier writes with some idempotency keys asked for, and what they returned.
SELECT k.position, r.fingerprint, r.outcome
FROM unnest(:organization_ids::uuid[], :mutations::text[], :keys::text[]::uuid[])
     WITH ORDINALITY k (organization_id, mutation, key, position),
LATERAL (SELECT fingerprint, outcome FROM idempotency_records
         WHERE (organization_id, mutation, key) = (k.organization_id, k.mutation, k.key) LIMIT 1) r

-- name: remember
-- The records that make a retry harmless.
INSERT INTO idempotency_records
SELECT organization_id, mutation, key, fingerprint, outcome, :now
FROM jsonb_populate_recordset(NULL::idempotency_records, :records)

-- name: finish
-- Stores a write's events, in order, its idempotency records, and any quantities that it moved.
WITH emitted AS (
    INSERT INTO events (id, type, organization_id, entitlement_id, actor, occurred_at, data)
    SELECT id, type, organization_id, entitlement_id, actor, occurred_at, data
    FROM jsonb_populate_recordset(NULL::events, :events)
)
, remembered AS ({{transactions.remember}}) -- if records
, counted AS ({{counters.save}}), posted AS ({{ledger.insert}}) -- if counters
, awaited AS ({{statements.await_changed}}) -- if counters
, summed AS ({{usage.add}}) -- if usage_days
, shared AS ({{counters.save_shares}}) -- if beneficiaries
, marked AS ({{counters.save_low_pools}}) -- if low_pools
, tallied AS ({{caps.save_tallies}}) -- if tallies
, gauged AS ({{caps.save_gauges}}) -- if gauges
, held AS ({{reservations.save}}) -- if reservations
SELECT

-- name: forget
-- Drops a batch of idempotency records that have been kept long enough. A grant's stays.
DELETE FROM idempotency_records
WHERE ctid = ANY (ARRAY(SELECT ctid FROM idempotency_records WHERE created_at < :before
                          AND mutation NOT IN ('grantEntitlement', 'grantEntitlements')
                        LIMIT :size FOR UPDATE SKIP LOCKED))
RETURNING 1
