-- name: columns
-- The fields of Reservation, in order.
id, organization_id, limit_key, quantity, status, expires_at

-- name: by_ids
-- Reservations by id.
SELECT {{reservations.columns}} FROM reservations WHERE id = ANY (:ids::uuid[])

-- name: insert
-- Starts a hold.
INSERT INTO reservations SELECT * FROM jsonb_populate_record(NULL::reservations, :row)

-- name: finish
-- Ends a hold.
UPDATE reservations SET status = :status WHERE id = :id

-- name: expire
-- Ends the holds of some organizations whose time has run out.
UPDATE reservations SET status = 'EXPIRED'
WHERE organization_id = ANY (:organization_ids::uuid[]) AND status = 'HELD' AND expires_at <= :now
RETURNING id
