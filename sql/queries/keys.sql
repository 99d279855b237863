-- name: columns
-- The fields of ApiKey, in order.
p.id, p.number, p.name, p.role, p.organization_id, p.prefix, p.created_at, p.revoked_at

-- name: authenticate
-- The unrevoked key with this hash, and whether it is shut out.
SELECT k.id, k.name, k.role, k.organization_id, o.archived_at IS NOT NULL
FROM api_keys k LEFT JOIN organizations o ON o.id = k.organization_id
WHERE k.secret_hash = :secret_hash AND k.revoked_at IS NULL

-- name: page
-- A page of keys, revoked ones too.
SELECT {{keys.columns}} FROM api_keys p WHERE true {{paging.window}}

-- name: count
-- How many keys there are.
SELECT count(*) FROM api_keys

-- name: by_id
-- One key.
SELECT {{keys.columns}} FROM api_keys p WHERE p.id = :id

-- name: any_admin
-- Whether an admin key was ever made.
SELECT 1 FROM api_keys WHERE role = 'ADMIN' LIMIT 1

-- name: insert
-- Adds a key. Only the hash of its secret is kept.
INSERT INTO api_keys AS p (id, name, role, organization_id, prefix, secret_hash, created_at)
VALUES (:id, :name, :role, :organization_id, :prefix, :secret_hash, :now)
RETURNING {{keys.columns}}

-- name: revoke
-- Returns nothing for a key that was revoked already.
UPDATE api_keys p SET revoked_at = :now WHERE p.id = :id AND p.revoked_at IS NULL
RETURNING {{keys.columns}}

-- name: signing_secret
-- What organization tokens are signed with.
SELECT value FROM secrets WHERE name = 'token_signing'

-- name: unrevoked
-- A row if the key still works.
SELECT 1 FROM api_keys WHERE id = :id AND revoked_at IS NULL
