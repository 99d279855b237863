-- name: columns
-- The fields of ApiKey, in order.
p.id, p.number, p.name, p.role, p.organization_id, p.prefix, p.created_at, p.revoked_at

-- name: by_secret
-- The key with this hash.
SELECT id, name, role, organization_id FROM api_keys WHERE secret_hash = :secret_hash

-- name: standing
-- For each caller: whether its key is gone, whether its organization is, and the external id.
SELECT k.key_id IS NOT NULL
       AND NOT coalesce((SELECT revoked_at IS NULL FROM api_keys WHERE id = k.key_id), false),
       k.organization_id IS NOT NULL AND NOT coalesce(o.is_active, false),
       o.external_id
FROM unnest(:key_ids::uuid[], :organization_ids::uuid[])
     WITH ORDINALITY k (key_id, organization_id, position)
LEFT JOIN LATERAL (SELECT archived_at IS NULL AS is_active, external_id FROM organizations
                   WHERE id = k.organization_id LIMIT 1) o ON true
ORDER BY k.position

-- name: page
-- A page of keys, revoked ones too.
SELECT {{identity.columns}} FROM api_keys p WHERE true {{paging.one_page}}

-- name: count
-- How many keys there are.
SELECT count(*) FROM api_keys

-- name: by_ids
-- Keys by id.
SELECT {{identity.columns}} FROM api_keys p WHERE p.id = ANY (:ids::uuid[])

-- name: any_admin
-- Whether an admin key was ever made.
SELECT 1 FROM api_keys WHERE role = 'ADMIN' LIMIT 1

-- name: insert
-- Adds a key. Only the hash of its secret is kept.
INSERT INTO api_keys AS p (id, name, role, organization_id, prefix, secret_hash, created_at)
VALUES (:id, :name, :role, :organization_id, :prefix, :secret_hash, :now)
ON CONFLICT (id) DO NOTHING
RETURNING {{identity.columns}}

-- name: revoke
-- Returns nothing for a key that was revoked already.
UPDATE api_keys p SET revoked_at = :now WHERE p.id = :id AND p.revoked_at IS NULL
RETURNING {{identity.columns}}

-- name: signing_secret
-- What organization tokens are signed with.
SELECT value FROM secrets WHERE name = 'token_signing'

-- name: license_keys
-- The newest first.
SELECT private_key, public_key FROM license_keys ORDER BY number DESC

-- name: rotate_license_key
-- Retires the key that signs, and adds another.
WITH old AS (
    UPDATE license_keys SET private_key = NULL, public_key = :public_key WHERE private_key IS NOT NULL -- unless void
    DELETE FROM license_keys -- if void
)
INSERT INTO license_keys (private_key) VALUES (:private_key)
