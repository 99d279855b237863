CREATE TABLE features (
    id          uuid PRIMARY KEY,
    number      bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    key         text NOT NULL UNIQUE,
    type        text NOT NULL,
    name        text,
    description text,
    unit        text,
    is_internal boolean NOT NULL,
    -- Copied from its limits, because they decide what a read of it must fetch.
    family      text,
    rolls_over  boolean NOT NULL DEFAULT false
);
-- The ids follow from the keys, so that one backup restores alike wherever it is migrated.
INSERT INTO features (id, key, type, unit, is_internal, family)
SELECT left(encode(sha256(convert_to(pl.key, 'UTF8')), 'hex'), 32)::uuid, pl.key, 'METERED',
       (array_agg(pl.unit ORDER BY p.number DESC) FILTER (WHERE pl.unit IS NOT NULL))[1], false,
       min(pl.family)
FROM plan_limits pl JOIN plans p ON p.id = pl.plan_id
GROUP BY pl.key ORDER BY min(p.number), min(pl.position);

-- A value is in the one column of its type. With all four NULL, it is an unlimited number.
CREATE TABLE plan_features (
    plan_id  uuid NOT NULL REFERENCES plans ON DELETE CASCADE,
    key      text NOT NULL REFERENCES features (key),
    position integer NOT NULL,
    enabled  boolean,
    number   numeric CHECK (number >= 0),
    text     text,
    list     text[],
    combine  text,
    per_unit boolean NOT NULL,
    PRIMARY KEY (plan_id, key),
    CHECK (num_nonnulls(enabled, number, text, list) <= 1)
);
CREATE INDEX plan_features_key ON plan_features (key);

ALTER TABLE plan_limits
    ADD FOREIGN KEY (key) REFERENCES features (key),
    ADD combine          text,
    ADD per_unit         boolean NOT NULL DEFAULT false,
    ADD per_beneficiary  numeric CHECK (per_beneficiary >= 0),
    ADD rollover_windows integer CHECK (rollover_windows > 0),
    ADD rollover_max     numeric CHECK (rollover_max >= 0);

-- A plan with a base definition is an add-on. available_for holds lineages, which outlast a
-- rename, and NULL there means every plan. requires and excludes hold definitions.
ALTER TABLE plans
    ADD is_trial           boolean NOT NULL DEFAULT false,
    ADD base_definition_id uuid REFERENCES definitions,
    ADD available_for      uuid[],
    ADD requires           uuid[],
    ADD excludes           uuid[];
