-- name: columns
-- The fields of WebhookEndpoint, in order.
p.id, p.number, p.url, p.description, p.event_types, p.is_enabled, p.created_at, p.is_paused

-- name: by_ids
-- Endpoints by id.
SELECT {{webhooks.columns}} FROM webhook_endpoints p WHERE p.id = ANY (:ids::uuid[])

-- name: page
-- A page of endpoints.
SELECT {{webhooks.columns}} FROM webhook_endpoints p WHERE true {{paging.one_page}}

-- name: paused
-- The endpoints that a restore disabled.
SELECT {{webhooks.columns}} FROM webhook_endpoints p WHERE p.is_paused

-- name: count
-- How many endpoints there are.
SELECT count(*) FROM webhook_endpoints

-- name: insert
-- Adds an endpoint.
INSERT INTO webhook_endpoints (id, url, description, event_types, is_enabled, created_at, secret)
VALUES (:id, :url, :description, :event_types, :is_enabled, :created_at, :secret)

-- name: update
-- Saves an endpoint's editable fields.
UPDATE webhook_endpoints
SET url = :url, description = :description, event_types = :event_types, is_enabled = :is_enabled,
    is_paused = :is_paused
WHERE id = :id

-- name: rotate
-- The old secret goes on signing, beside the new one, for a while.
UPDATE webhook_endpoints
SET secret = :secret, previous_secret = secret, previous_secret_expires_at = :until
WHERE id = :id

-- name: ids
-- Every endpoint's id.
SELECT id FROM webhook_endpoints

-- name: replace_secret
-- The old secrets sign nothing more.
UPDATE webhook_endpoints SET secret = :secret, previous_secret = NULL, previous_secret_expires_at = NULL
WHERE id = :id

-- name: delete
-- Its deliveries go with it.
DELETE FROM webhook_endpoints WHERE id = :id
