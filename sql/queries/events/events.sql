-- name: columns
-- The fields of Event, but for the number that its cursor points at.
p.id, p.type, p.organization_id, p.entitlement_id, p.actor, p.occurred_at, p.data

-- name: is_public
-- Whether the event `p` is about no internal feature.
{{features.is_public}} = coalesce(p.data ->> 'limitKey', p.data ->> 'featureKey'))

-- name: is_seen
-- Whether the event `p` names no person, or the caller's own, and is not for admins alone.
NOT p.data ?| '{attribute,newOverage}' AND (starts_with(p.type, 'resource.') OR coalesce(
    (p.data #>> '{entity,entityType}', p.data #>> '{entity,entityId}') = (:own_type, :own_id), true))

-- name: by_ids
-- Events by id.
SELECT {{events.columns}} FROM events p WHERE p.id = ANY (:ids::uuid[])

-- name: matching
-- A filter's conditions on `p`. A bound caller sees no actors, so it finds none.
AND p.type = ANY (:types::text[]) -- if types
AND p.actor = :actor -- if actor
AND :actor::text IS NULL -- if hides_actor
AND {{events.is_seen}} -- if own_id
AND p.occurred_at >= :since AND p.occurred_at < :until -- if since

-- name: history_each
-- A page of events for each of some entitlements.
SELECT h.* FROM unnest(:ids::uuid[]) k (id)
CROSS JOIN LATERAL (
    SELECT {{events.columns}}, p.number FROM events p WHERE p.entitlement_id = k.id
      AND NOT {{events.is_usage}} -- if has_no_usage
      {{events.matching}}
      AND {{events.is_public}} -- if scope
    {{paging.one_page}}
) h

-- name: is_usage
-- As in the indexes events_changes, events_all_changes and events_own_changes.
p.type IN ('quantity.consumed', 'quantity.returned', 'quantity.reserved',
           'quantity.committed', 'quantity.released', 'quantity.extended')

-- name: span
-- The first and last positions of the events in a span of time, which is not quite their order.
SELECT min(position), max(position) FROM (
    SELECT position FROM events WHERE position IS NOT NULL AND occurred_at >= :since AND occurred_at < :until
    LIMIT :most) inside
HAVING count(*) < :most

-- name: published
-- The events `p` of the feed that the caller may see and asks for.
FROM (SELECT id, type, organization_id, entitlement_id, actor, occurred_at, data,
             position AS number FROM events) p
WHERE p.number IS NOT NULL
  AND NOT {{events.is_usage}} -- if without_usage
  AND p.organization_id = :organization_id -- if organization_id
  AND p.organization_id = :scope AND {{events.is_public}} -- if scope
  {{events.matching}}

-- name: page
-- A page of the feed, of one organization or of all.
SELECT {{events.columns}}, p.number {{events.published}} {{paging.one_page}}

-- name: page_by_keys
-- The same for some types, or one actor. Comparing whole rows keeps each to its part of an index.
SELECT {{events.columns}}, p.number FROM unnest(:keys::text[]) k (key), LATERAL (
    SELECT * {{events.published}}
      AND ({{paging.sort_key}}, p.number) > (k.key, :above::bigint)
      AND ({{paging.sort_key}}, p.number) < (k.key, :below::bigint)
    {{paging.sort_order}}
) p
WHERE true {{paging.one_page}}
