-- 0.1.0 looks at the storage version only when it starts, and would misread add-ons, overrides and
-- scheduled changes. So a server of it that migrating did not notice must fail whenever it reads
-- an entitlement or writes anything.
-- IMMUTABLE makes it fail while planning, even for no rows.
CREATE FUNCTION refuse_old_server() RETURNS boolean LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RAISE EXCEPTION 'This server is older than its database: upgrade Grantbook.'
        USING ERRCODE = 'operator_intervention';  -- So that it answers 503, with no data.
END
$$;

-- With no such column, PostgreSQL takes `e.pending_notices` for a call of this function.
ALTER TABLE entitlements RENAME pending_notices TO notices_left;
CREATE FUNCTION pending_notices(anyelement) RETURNS text[] LANGUAGE sql IMMUTABLE
    AS 'SELECT ARRAY[refuse_old_server()::text]';
-- The same for a column of counters that is gone, whose absence would give a null balance.
CREATE FUNCTION parked_until(anyelement) RETURNS timestamptz LANGUAGE sql IMMUTABLE
    AS 'SELECT CASE WHEN refuse_old_server() THEN to_timestamp(0) END';

-- Every write has an event. A server that knows this column sets it to NULL.
ALTER TABLE events ADD fence boolean;
ALTER TABLE events ALTER fence SET DEFAULT refuse_old_server();
