-- name: skip_ahead
-- Numbers go on from the present microsecond. Nothing writes a row each microsecond, so that is
-- past every number that the original, or an earlier copy, has given.
WITH next AS (
    SELECT greatest({{publishing.last}} + 1, extract(epoch FROM clock_timestamp()) * 1e6)::bigint AS start
)
UPDATE feed
SET skipped = skipped + int8multirange(int8range({{publishing.last}}, start, '()')),
    last_deleted = start
FROM next
RETURNING setval(pg_get_serial_sequence('events', 'number'), start),
          setval(pg_get_serial_sequence('ledger', 'number'), start),
          setval(pg_get_serial_sequence('statements', 'number'), start)

-- name: pause_endpoints
-- They belong to the original until somebody says otherwise.
UPDATE webhook_endpoints SET is_enabled = false, is_paused = true WHERE is_enabled

-- name: last_kept
-- If a restore skipped this position, the last one that its backup held.
SELECT lower(span) - 1 FROM feed, unnest(skipped) span WHERE span @> :position::bigint
