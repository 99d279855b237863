-- Every release since 0.2.0 watches the storage version itself.
ALTER TABLE events DROP fence;
DROP FUNCTION pending_notices, parked_until, refuse_old_server;
