-- Like is_active, these three are the same on all of a plan's versions.
ALTER TABLE plans
    ADD is_public boolean NOT NULL DEFAULT false,
    ADD position  integer,
    ADD metadata  jsonb;

-- One index for each order of a list, and for each filter that few rows may pass.
DROP INDEX organizations_name, entitlements_end_date;
CREATE INDEX organizations_name ON organizations (name_key, number);
CREATE INDEX organizations_created ON organizations (created_at, number);
CREATE INDEX entitlements_issued ON entitlements (issued_at, number);
CREATE INDEX entitlements_start_date ON entitlements (start_date, number);
CREATE INDEX entitlements_end_date ON entitlements (coalesce(end_date, 'infinity'), number);
CREATE INDEX entitlements_suspended ON entitlements (number) WHERE suspended_at IS NOT NULL AND revoked_at IS NULL;
CREATE INDEX events_type ON events (type, position) WHERE position IS NOT NULL;
CREATE INDEX events_actor ON events (actor, position) WHERE position IS NOT NULL;
CREATE INDEX events_time ON events (occurred_at, position) WHERE position IS NOT NULL;
CREATE INDEX events_own_changes ON events (entitlement_id, number)
    WHERE entitlement_id IS NOT NULL
      AND type NOT IN ('quantity.consumed', 'quantity.returned', 'quantity.reserved',
                       'quantity.committed', 'quantity.released', 'quantity.extended');
