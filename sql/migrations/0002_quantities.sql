-- A cache of the ledger: the totals of one window of one limit. `grantbook verify` checks it.
CREATE TABLE counters (
    organization_id uuid NOT NULL,
    entitlement_id  uuid NOT NULL REFERENCES entitlements,
    limit_key       text NOT NULL,
    window_number   integer NOT NULL,
    counts_from     timestamptz NOT NULL,
    allowance       numeric,
    adjusted        numeric NOT NULL,
    used            numeric NOT NULL CHECK (used >= 0),
    reserved        numeric NOT NULL CHECK (reserved >= 0),
    alerted_percent integer NOT NULL,
    parked_until    timestamptz,
    PRIMARY KEY (entitlement_id, limit_key, window_number)
) WITH (fillfactor = 70);

-- What a reservation holds on each entitlement is in its RESERVE rows in the ledger.
CREATE TABLE reservations (
    id              uuid PRIMARY KEY,
    organization_id uuid NOT NULL,
    limit_key       text NOT NULL,
    quantity        numeric NOT NULL CHECK (quantity > 0),
    status          text NOT NULL,
    expires_at      timestamptz NOT NULL
);
CREATE INDEX reservations_held ON reservations (organization_id, limit_key, expires_at)
    WHERE status = 'HELD';

CREATE TABLE ledger (
    id              uuid PRIMARY KEY,
    number          bigint GENERATED ALWAYS AS IDENTITY,
    organization_id uuid NOT NULL,
    entitlement_id  uuid NOT NULL,
    limit_key       text NOT NULL,
    window_number   integer NOT NULL,
    operation       text NOT NULL,
    quantity        numeric NOT NULL,
    available_after numeric,
    reservation_id  uuid,
    reverses_id     uuid,
    reason          text,
    source_type     text NOT NULL,
    source_data     jsonb,
    occurred_at     timestamptz NOT NULL,
    CHECK (quantity > 0 OR (operation = 'ADJUST' AND quantity < 0)),
    FOREIGN KEY (entitlement_id, limit_key, window_number) REFERENCES counters
);
CREATE INDEX ledger_entitlement ON ledger (entitlement_id, number);
CREATE INDEX ledger_usage ON ledger (organization_id, limit_key, occurred_at);
CREATE INDEX ledger_reservation ON ledger (reservation_id) WHERE reservation_id IS NOT NULL;
CREATE INDEX ledger_reversals ON ledger (reverses_id) WHERE reverses_id IS NOT NULL;

CREATE FUNCTION refuse_ledger_edit() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'The ledger is append-only: post a reversal or an adjustment instead.';
END
$$;
CREATE TRIGGER ledger_is_append_only BEFORE UPDATE OR DELETE ON ledger
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_ledger_edit();
