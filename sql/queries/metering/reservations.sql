-- name: columns
-- The fields of Reservation, in order.
id, organization_id, limit_key, quantity, status, expires_at

-- name: by_ids
-- Reservations by id.
SELECT {{reservations.columns}} FROM reservations WHERE id = ANY (:ids::uuid[]) AND NOT is_payment
  AND {{features.is_public}} = limit_key) -- if scope

-- name: save
-- Starts, extends or ends reservations.
INSERT INTO reservations SELECT * FROM jsonb_populate_recordset(NULL::reservations, :reservations)
ON CONFLICT (id, limit_key) DO UPDATE SET status = excluded.status, expires_at = excluded.expires_at

-- name: expire
-- Ends the reservations of some organizations whose time has run out.
WITH ended AS (
    UPDATE reservations SET status = 'EXPIRED'
    WHERE organization_id = ANY (:ids::uuid[]) AND status = 'HELD' AND expires_at <= :now RETURNING *
)
SELECT id, organization_id FROM ended WHERE NOT is_payment
