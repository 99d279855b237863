-- name: columns
-- The fields of WebhookDelivery, in order.
p.id, p.number, p.endpoint_id, p.event_id, p.status, p.created_at, p.next_attempt_at, p.attempts

-- name: by_ids
-- Deliveries by id.
SELECT {{deliveries.columns}} FROM webhook_deliveries p WHERE p.id = ANY (:ids::uuid[])

-- name: page_each
-- A page of the log for each of some endpoints.
SELECT d.* FROM unnest(:ids::uuid[]) k (id)
CROSS JOIN LATERAL (
    SELECT {{deliveries.columns}} FROM webhook_deliveries p
    WHERE p.endpoint_id = k.id
      AND p.status = :status -- if status
    {{paging.one_page}}
) d

-- name: insert
-- Queues one event for one endpoint, whatever its filter.
INSERT INTO webhook_deliveries AS p (endpoint_id, organization_id, event_id, created_at,
                                     next_attempt_at)
SELECT :endpoint_id, organization_id, id, :now, :now FROM events WHERE id = :event_id
RETURNING {{deliveries.columns}}

-- name: busy_endpoints
-- The enabled endpoints that have something due.
SELECT w.id FROM webhook_endpoints w,
LATERAL (SELECT FROM webhook_deliveries WHERE endpoint_id = w.id AND next_attempt_at <= :now LIMIT 1) d
WHERE w.is_enabled

-- name: claim
-- Takes an endpoint's next delivery. If this server dies, it falls due again at `until`.
WITH claimed AS (
    UPDATE webhook_deliveries SET next_attempt_at = :until
    WHERE id = (SELECT id FROM webhook_deliveries
                WHERE endpoint_id = :endpoint_id AND next_attempt_at <= :now
                  AND (SELECT is_enabled FROM webhook_endpoints WHERE id = :endpoint_id)
                ORDER BY next_attempt_at, number LIMIT 1 FOR UPDATE SKIP LOCKED)
    RETURNING id, event_id, jsonb_array_length(attempts) AS attempts_made
)
SELECT c.id, c.attempts_made, w.url,
       array_remove(ARRAY[w.secret, CASE WHEN w.previous_secret_expires_at > :now
                                         THEN w.previous_secret END], NULL),
       (SELECT external_id FROM organizations WHERE id = p.organization_id),
       {{events.columns}}, p.number
FROM claimed c JOIN events p ON p.id = c.event_id JOIN webhook_endpoints w ON w.id = :endpoint_id

-- name: record
-- Logs an attempt, and settles or reschedules the delivery.
UPDATE webhook_deliveries
SET attempts = attempts || :attempt::jsonb, status = :status, next_attempt_at = :next_attempt_at
WHERE id = :id AND status = 'PENDING'

-- name: forget
-- Drops a batch of finished deliveries that have been kept long enough.
DELETE FROM webhook_deliveries
WHERE ctid = ANY (ARRAY(SELECT ctid FROM webhook_deliveries
                        WHERE next_attempt_at IS NULL AND created_at < :before
                        LIMIT :size FOR UPDATE SKIP LOCKED))
RETURNING 1
