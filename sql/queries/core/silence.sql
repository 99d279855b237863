-- name: working
-- This connection's process, and those of its role that have been at a statement for a while.
SELECT pg_backend_pid(), ARRAY(
    SELECT pid FROM pg_stat_activity
    WHERE usename = session_user AND datname = current_database() AND state NOT LIKE 'idle%'
      AND (query_start < now() - make_interval(secs => :seconds)) IS NOT FALSE)
