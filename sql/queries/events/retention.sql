-- name: sweep
-- Looks at the next events of the feed, up to the first that is too young, and returns how many.
-- An event that a webhook has yet to deliver stays.
WITH next AS (
    SELECT id, position, type, bool_and(occurred_at < :before) OVER (ORDER BY position) AS is_old
    FROM (SELECT * FROM events WHERE position > (SELECT swept FROM feed)
          ORDER BY position LIMIT :size) e
), dropped AS (
    DELETE FROM events WHERE id = ANY (ARRAY(
        SELECT id FROM next WHERE is_old AND starts_with(type, 'quantity.') AND NOT EXISTS (
            SELECT FROM webhook_deliveries WHERE event_id = next.id AND status = 'PENDING' OFFSET 0)))
    RETURNING id, organization_id, position
), deliveries AS (
    DELETE FROM webhook_deliveries WHERE event_id = ANY (ARRAY(SELECT id FROM dropped))
), gaps AS (
    INSERT INTO feed_gaps SELECT organization_id, max(position) FROM dropped GROUP BY 1
    ON CONFLICT (organization_id) DO UPDATE SET last_dropped = excluded.last_dropped
), noted AS (
    UPDATE feed SET swept = greatest(swept, (SELECT max(position) FROM next WHERE is_old)),
                    last_dropped = greatest(last_dropped, (SELECT max(position) FROM dropped)),
                    last_deleted = greatest(last_deleted, (SELECT max(position) FROM dropped))
)
SELECT count(*) FROM next WHERE is_old

-- name: last_dropped
-- Of one organization's events, or of all.
SELECT last_dropped FROM feed -- unless organization_id
SELECT coalesce(max(last_dropped), 0) FROM feed_gaps WHERE organization_id = :organization_id -- if organization_id
