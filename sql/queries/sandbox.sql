-- name: ahead
-- How far the clock is ahead of real time. Only a sandbox has a row.
SELECT ahead FROM sandbox

-- name: facts
-- Whether the database holds anything, and whether it could be a sandbox. Every release's tables will do.
SELECT EXISTS (SELECT FROM organizations) OR EXISTS (SELECT FROM definitions),
       to_regclass('sandbox') IS NOT NULL

-- name: mark
-- Makes the database a sandbox, for good.
INSERT INTO sandbox DEFAULT VALUES ON CONFLICT DO NOTHING

-- name: replace_token_secret
-- Tokens, cookies, cursors and the database's id all derive from it.
UPDATE secrets SET value = gen_random_uuid()::text || gen_random_uuid()::text WHERE name = 'token_signing'

-- name: lock
-- Advances take turns.
SELECT ahead, advanced_to FROM sandbox FOR UPDATE

-- name: advance
-- Moves the clock.
UPDATE sandbox SET ahead = :ahead, advanced_to = :to
