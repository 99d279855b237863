-- What the feed remembers of events that are gone. It has one row.
CREATE TABLE feed (
    -- The highest position deleted, which must never be given again.
    last_deleted bigint NOT NULL,
    -- How far retention has looked, and the last position that it dropped.
    swept        bigint NOT NULL,
    last_dropped bigint NOT NULL
);
INSERT INTO feed VALUES (0, 0, 0);

-- The same last position for each organization, so that a quiet one's reader is not alarmed.
CREATE TABLE feed_gaps (
    organization_id uuid PRIMARY KEY,
    last_dropped    bigint NOT NULL
);

-- Erasures under way. A row is deleted with its last piece. An organization's has '' for the entity.
CREATE TABLE erasures (
    organization_id uuid NOT NULL,
    entity_type     text NOT NULL,
    entity_id       text NOT NULL,
    names           text[] NOT NULL,
    pseudonym       text NOT NULL,
    actor           text NOT NULL,
    step            integer NOT NULL,
    place           jsonb,
    PRIMARY KEY (organization_id, entity_type, entity_id)
);

CREATE INDEX webhook_deliveries_event ON webhook_deliveries (event_id);
CREATE INDEX billing_messages_entitlement ON billing_messages (entitlement_id);
CREATE INDEX api_keys_organization ON api_keys (organization_id) WHERE organization_id IS NOT NULL;
CREATE INDEX events_keys ON events ((data ->> 'organizationId'))
    WHERE type IN ('key.created', 'key.revoked');

-- Only an erasure may touch the ledger, and an entity's may change no amount.
CREATE OR REPLACE FUNCTION refuse_ledger_edit() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    personal constant text[] := '{beneficiary_id,reason,source_data}';
BEGIN
    IF EXISTS (SELECT FROM erasures
               WHERE organization_id = OLD.organization_id AND (entity_id = '') = (TG_OP = 'DELETE'))
    THEN
        IF TG_OP = 'DELETE' THEN
            RETURN OLD;
        ELSIF to_jsonb(NEW) - personal = to_jsonb(OLD) - personal THEN
            RETURN NEW;
        END IF;
    END IF;
    RAISE EXCEPTION 'The ledger is append-only: post a reversal or an adjustment instead.';
END
$$;
CREATE OR REPLACE TRIGGER ledger_is_append_only BEFORE UPDATE OR DELETE ON ledger
    FOR EACH ROW EXECUTE FUNCTION refuse_ledger_edit();
