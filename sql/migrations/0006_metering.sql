-- carried is what each earlier window left to this one, oldest first.
ALTER TABLE counters
    ADD carried              numeric[],
    ADD pool_alerted_percent integer NOT NULL DEFAULT 0;

ALTER TABLE ledger
    ADD beneficiary_type text,
    ADD beneficiary_id   text;

-- A cache of the ledger, like counters: what one member has used and reserved in one window.
CREATE TABLE member_counters (
    organization_id  uuid NOT NULL,
    entitlement_id   uuid NOT NULL,
    limit_key        text NOT NULL,
    window_number    integer NOT NULL,
    beneficiary_type text NOT NULL,
    beneficiary_id   text NOT NULL,
    taken            numeric NOT NULL,
    PRIMARY KEY (entitlement_id, limit_key, window_number, beneficiary_type, beneficiary_id,
                 organization_id)
) WITH (fillfactor = 70);
