-- The latest message about each of a billing system's subscriptions. `contents` is what else it
-- said, which orders two that tie. A subscription may have ended with nothing ever granted.
CREATE TABLE billing_messages (
    organization_id  uuid NOT NULL REFERENCES organizations,
    external_id      text NOT NULL,
    entitlement_id   uuid REFERENCES entitlements,
    as_of            timestamptz NOT NULL,
    period_starts_at timestamptz NOT NULL,
    period_ends_at   timestamptz,
    status           text NOT NULL,
    contents         text NOT NULL,
    PRIMARY KEY (organization_id, external_id)
);
