-- name: columns
-- The fields of Event, but for the number that its cursor points at.
p.id, p.type, p.organization_id, p.entitlement_id, p.actor, p.occurred_at, p.data

-- name: by_ids
-- Events by id.
SELECT {{events.columns}} FROM events p WHERE p.id = ANY (:ids::uuid[])

-- name: history_each
-- A page of events for each of some entitlements.
SELECT h.* FROM unnest(:ids::uuid[]) k (id)
CROSS JOIN LATERAL (
    SELECT {{events.columns}}, p.number FROM events p WHERE p.entitlement_id = k.id
    {{paging.window}}
) h
