-- name: position
-- How far this node has got in the write-ahead log, in bytes.
SELECT (CASE WHEN pg_is_in_recovery() THEN pg_last_wal_replay_lsn() ELSE pg_current_wal_lsn() END
        - '0/0')::bigint

-- name: status
-- The fields of Status. The secret's hash tells a copy of this database from any other.
SELECT ({{replicas.position}}), pg_is_in_recovery(), EXISTS (SELECT FROM pg_stat_wal_receiver),
       CASE WHEN pg_is_in_recovery() THEN pg_is_wal_replay_paused() ELSE false END,
       (SELECT sha256(convert_to(value, 'UTF8')) FROM secrets WHERE name = 'token_signing'),
       ({{migrations.ping}})
