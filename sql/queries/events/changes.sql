-- name: mark
-- Tells this feed, up to `k.position`, from any other: a restore gives `feed` a new file, and a
-- primary that lost its last writes gives their positions to other events.
concat(pg_relation_filenode('feed'), (SELECT id FROM events WHERE position = k.position))

-- name: head
-- The last position given with its mark, and whether any committed event still has none.
SELECT k.position, {{changes.mark}}, k.is_behind FROM ({{publishing.head}}) k (position, is_behind)

-- name: between
-- What the events after one position and up to another say, for one organization or for all:
-- the first position's mark; whether retention has dropped any of them; whether the catalog
-- or the clock changed; and the organizations with changes and with usage, each list null if too long to make.
WITH changes AS (
    SELECT organization_id, type FROM events p
    WHERE position > :after AND position <= :head AND NOT {{events.is_usage}}
      AND organization_id = :organization_id -- if organization_id
      AND {{events.is_public}} -- if scope
    ORDER BY position LIMIT :most_events + 1
), usage AS (
    SELECT organization_id FROM events p
    WHERE position > :after AND position <= :head AND {{events.is_usage}}
      AND organization_id = :organization_id -- if organization_id
      AND {{events.is_public}} -- if scope
    ORDER BY position
    LIMIT 1 -- if organization_id
    LIMIT :most_events + 1 -- unless organization_id
)
SELECT (SELECT {{changes.mark}} FROM (SELECT :after::bigint) k (position)),
       ({{retention.last_dropped}}
       ) > :after,
       EXISTS (SELECT FROM events p
               WHERE organization_id IS NULL AND position > :after AND position <= :head
                 AND NOT {{events.is_usage}}
                 AND split_part(type, '.', 1) IN ('feature', 'definition', 'facet', 'clock')
                 AND 'false' IN (data #>> '{before,isInternal}', data #>> '{after,isInternal}', -- if scope
                                 (split_part(type, '.', 1) NOT IN ('definition', 'clock'))::text) -- if scope
       ),
       CASE WHEN (SELECT count(*) FROM changes) <= :most_events THEN ARRAY(
           SELECT ROW(organization_id::text, (SELECT external_id FROM organizations WHERE id = organization_id),
                      bool_and(starts_with(type, 'quantity.')))
           FROM changes WHERE organization_id IS NOT NULL AND type <> ALL (:idle_types::text[])
           GROUP BY organization_id LIMIT :most + 1) END,
       CASE WHEN (SELECT count(*) FROM usage) <= :most_events THEN ARRAY(
           SELECT ROW(organization_id::text, (SELECT external_id FROM organizations WHERE id = organization_id), true)
           FROM usage GROUP BY organization_id LIMIT :most + 1) END
