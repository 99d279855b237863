-- name: origin
-- Differs after a restore, a promotion or a restart, and so wherever the log may have forked.
concat_ws('/', extract(epoch FROM pg_postmaster_start_time()), current_database(), tableoid)

-- name: present_beat
-- Tenths of a second: each note is soon followed by a beat, and many servers write no more than that.
(extract(epoch FROM now()) * 10)::bigint

-- name: status
-- The fields of Place and of Status, then whether this node has yet to write the present beat.
SELECT CASE WHEN pg_is_in_recovery() OR origin = {{replicas.origin}} THEN reign ELSE 0 END, beat,
       (CASE WHEN pg_is_in_recovery() THEN pg_last_wal_replay_lsn() ELSE pg_current_wal_lsn() END
        - '0/0')::bigint,
       pg_is_in_recovery(),
       CASE WHEN pg_is_in_recovery() THEN pg_is_wal_replay_paused() ELSE false END,
       ({{migrations.ping}}),
       origin <> {{replicas.origin}} OR beat < {{replicas.present_beat}}
FROM heartbeat

-- name: beat
-- It waits for no standby, since it has to go on while they are away.
UPDATE heartbeat
SET reign = CASE WHEN origin = {{replicas.origin}} THEN reign
                 ELSE greatest(reign + 1, extract(epoch FROM now()) * 1e6) END,
    origin = {{replicas.origin}}, beat = greatest(beat, {{replicas.present_beat}})
WHERE set_config('synchronous_commit', 'local', true) IS NOT NULL
