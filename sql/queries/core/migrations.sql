-- name: begin
-- Servers that start together take turns here. 1735549294 is "gran" in ASCII.
BEGIN ISOLATION LEVEL READ COMMITTED;
SELECT pg_advisory_xact_lock(1735549294, 1);
CREATE TABLE IF NOT EXISTS grantbook_migrations (
    version    integer PRIMARY KEY,
    name       text NOT NULL,
    checksum   text NOT NULL,
    applied_at timestamptz NOT NULL DEFAULT now()
)

-- name: applied
-- What this database has run.
SELECT version, checksum FROM grantbook_migrations

-- name: record
-- Notes that a migration ran.
INSERT INTO grantbook_migrations (version, name, checksum) VALUES (:version, :name, :checksum)

-- name: encoding
-- Users' text needs UTF8.
SELECT current_setting('server_encoding')

-- name: ping
-- Answers only when the tables are there.
SELECT max(version) FROM grantbook_migrations

-- name: readiness
-- Whether the tables are there, and whether writes are refused.
SELECT ({{migrations.ping}}), current_setting('transaction_read_only')::boolean

-- name: role
-- Whether this server is a standby, and whether it refuses writes.
SELECT pg_is_in_recovery(), current_setting('transaction_read_only')::boolean

-- name: schema
-- Where tables go, which is null if the path names no schema that may be used.
SELECT current_schema(), current_setting('search_path')

-- name: look_again
-- A transaction otherwise keeps its first view of who is connected.
SELECT pg_sleep(0.2), pg_stat_clear_snapshot()

-- name: servers
-- How many connections servers have to this database. Behind a pooler they cannot be told.
-- With `waiting`, only those that are held up by this transaction's lock on the events.
SELECT count(*) FROM pg_stat_activity
WHERE datname = current_database() AND application_name = 'grantbook'
  AND pid IN (SELECT pid FROM pg_locks WHERE relation = 'events'::regclass AND NOT granted) -- if waiting

-- name: has_neighbours
-- Whether another schema of this database has a Grantbook too.
SELECT count(*) > 1 FROM pg_class WHERE relname = 'grantbook_migrations'

-- name: hold_up_servers
-- Every server reads its events ten times a second.
LOCK TABLE events IN ACCESS EXCLUSIVE MODE
