-- name: recall
-- What an earlier write with this idempotency key asked for, and what it returned.
SELECT fingerprint, outcome FROM idempotency_records
WHERE (organization_id, mutation, key) = (:organization_id, :mutation, :key)

-- name: remember
-- The record that makes a retry harmless.
INSERT INTO idempotency_records
VALUES (:organization_id, :mutation, :key, :fingerprint, :outcome, :now)

-- name: finish
-- Stores a write's events, in order, its idempotency record, and any quantities that it moved.
WITH emitted AS (
    INSERT INTO events (id, type, organization_id, entitlement_id, actor, occurred_at, data)
    SELECT id, type, organization_id, entitlement_id, actor, occurred_at, data
    FROM jsonb_populate_recordset(NULL::events, :events)
)
, remembered AS ({{transactions.remember}}) -- if outcome
, counted AS ({{limits.save_counters}}), posted AS ({{ledger.insert}}) -- if counters
SELECT

-- name: forget
-- Drops a batch of idempotency records that have been kept long enough.
DELETE FROM idempotency_records
WHERE ctid = ANY (ARRAY(SELECT ctid FROM idempotency_records WHERE created_at < :before
                        LIMIT :size FOR UPDATE SKIP LOCKED))
RETURNING 1
