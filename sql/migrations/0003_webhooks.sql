CREATE TABLE webhook_endpoints (
    id                         uuid PRIMARY KEY,
    number                     bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    url                        text NOT NULL,
    description                text,
    -- Exact types or `noun.*`. NULL means all.
    event_types                text[],
    is_enabled                 boolean NOT NULL,
    created_at                 timestamptz NOT NULL,
    -- Needed in the clear, to sign with.
    secret                     text NOT NULL,
    previous_secret            text,
    previous_secret_expires_at timestamptz
);

-- The queue and the log in one: a row is due while it has a next_attempt_at.
CREATE TABLE webhook_deliveries (
    id              uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    number          bigint GENERATED ALWAYS AS IDENTITY,
    endpoint_id     uuid NOT NULL REFERENCES webhook_endpoints ON DELETE CASCADE,
    organization_id uuid,
    event_id        uuid NOT NULL,
    status          text NOT NULL DEFAULT 'PENDING',
    created_at      timestamptz NOT NULL,
    next_attempt_at timestamptz,
    attempts        jsonb NOT NULL DEFAULT '[]',
    CHECK ((status = 'PENDING') = (next_attempt_at IS NOT NULL))
);
CREATE INDEX webhook_deliveries_log ON webhook_deliveries (endpoint_id, number);
CREATE INDEX webhook_deliveries_due ON webhook_deliveries (endpoint_id, next_attempt_at, number)
    WHERE next_attempt_at IS NOT NULL;
CREATE INDEX webhook_deliveries_age ON webhook_deliveries (created_at) WHERE next_attempt_at IS NULL;
