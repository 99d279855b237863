-- name: last
-- The last position given.
greatest((SELECT max(position) FROM events), (SELECT last_deleted FROM feed))

-- name: head
-- The last position given, and whether any committed event still has none.
SELECT {{publishing.last}},
       (SELECT min(number) FROM events WHERE position IS NULL) IS NOT NULL

-- name: publish
-- Gives the next positions to committed events, and queues their webhooks. Only one publisher
-- runs at a time, so positions become visible in order and a reader can never step over one.
WITH waiting AS (
    SELECT ctid, number FROM events WHERE position IS NULL ORDER BY number LIMIT :size
), placed AS (
    SELECT ctid, {{publishing.last}} + row_number() OVER (ORDER BY number) AS position
    FROM waiting
), published AS (
    UPDATE events e SET position = placed.position FROM placed WHERE e.ctid = placed.ctid
    RETURNING e.id, e.type, e.organization_id, e.position
), queued AS (
    INSERT INTO webhook_deliveries (endpoint_id, organization_id, event_id, created_at,
                                    next_attempt_at)
    SELECT w.id, e.organization_id, e.id, :now, :now
    FROM published e
    JOIN webhook_endpoints w
      ON w.event_types IS NULL OR w.event_types && ARRAY[e.type, split_part(e.type, '.', 1) || '.*']
    WHERE e.type <> 'webhook.tested'
    ORDER BY e.position
)
SELECT count(*), coalesce(max(position), {{publishing.last}}) FROM published
