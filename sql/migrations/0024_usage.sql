-- `overage` is what a row adds to its window's usage that was charged as allowed overage.
ALTER TABLE ledger ADD attributes jsonb, ADD overage numeric;

-- When a biller redraws a window, a row may be filed under another. Only an erasure changes more.
CREATE OR REPLACE FUNCTION refuse_ledger_edit() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    allowed record := OLD;
BEGIN
    IF TG_OP = 'UPDATE' THEN
        allowed.window_number := NEW.window_number;
        IF NEW.window_number <> OLD.window_number AND NEW *= allowed THEN
            RETURN NEW;
        END IF;
        allowed := OLD;
        allowed.beneficiary_id := NEW.beneficiary_id;
        allowed.reason := NEW.reason;
        allowed.source_data := NEW.source_data;
        allowed.attributes := NEW.attributes;
    END IF;
    IF EXISTS (SELECT FROM erasures
               WHERE organization_id = OLD.organization_id AND (entity_id = '') = (TG_OP = 'DELETE'))
    THEN
        IF TG_OP = 'DELETE' THEN
            RETURN OLD;
        ELSIF NEW *= allowed THEN
            RETURN NEW;
        END IF;
    END IF;
    RAISE EXCEPTION 'The ledger is append-only: post a reversal or an adjustment instead.';
END
$$;

-- A cap may name one attribute value in place of a beneficiary. An alert refuses nothing.
ALTER TABLE caps
    ADD attribute_key   text NOT NULL DEFAULT '',
    ADD attribute_value text NOT NULL DEFAULT '',
    ADD is_alert        boolean NOT NULL DEFAULT false,
    DROP CONSTRAINT caps_pkey,
    ADD PRIMARY KEY (organization_id, limit_key, beneficiary_type, beneficiary_id, attribute_key,
                     attribute_value, every_count, every_unit, is_rolling, is_alert);
ALTER TABLE tallies
    ADD attribute_key   text NOT NULL DEFAULT '',
    ADD attribute_value text NOT NULL DEFAULT '',
    DROP CONSTRAINT tallies_pkey,
    ADD PRIMARY KEY (organization_id, limit_key, beneficiary_type, beneficiary_id, attribute_key,
                     attribute_value, scope, every_count, every_unit, is_rolling, opens_at, closes_at,
                     time_zone);

-- A cache of the ledger: what was used on each day of the organization's zone, for each combination
-- of the values that a report can group by. `combination` is a hash of those values.
CREATE TABLE usage_days (
    organization_id  uuid NOT NULL,
    limit_key        text NOT NULL,
    day              date NOT NULL,
    combination      uuid NOT NULL,
    beneficiary_type text,
    beneficiary_id   text,
    action_key       text,
    attributes       jsonb,
    used             numeric NOT NULL,
    returned         numeric NOT NULL,
    PRIMARY KEY (organization_id, limit_key, day, combination)
) WITH (fillfactor = 70);

-- The days before `before` are read from the ledger, until a job has summed them.
CREATE TABLE unsummed_days (
    organization_id uuid NOT NULL,
    limit_key       text NOT NULL,
    before          date NOT NULL,
    PRIMARY KEY (organization_id, limit_key)
);
INSERT INTO unsummed_days SELECT DISTINCT organization_id, limit_key, 'infinity'::date FROM counters;
