-- Spans are half-open, and NULL means no end. A `number` is the order of creation, and what
-- cursors point at. A `name_key` is the name as Python normalises and casefolds it.

CREATE TABLE organizations (
    id          uuid PRIMARY KEY,
    number      bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    name        text NOT NULL,
    name_key    text NOT NULL,
    external_id text UNIQUE,
    time_zone   text NOT NULL,
    created_at  timestamptz NOT NULL,
    archived_at timestamptz
);
CREATE INDEX organizations_name ON organizations (name_key);

CREATE TABLE definitions (
    id                           uuid PRIMARY KEY,
    number                       bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    name                         text NOT NULL,
    name_key                     text NOT NULL UNIQUE,
    description                  text,
    model_type                   text NOT NULL,
    is_active                    boolean NOT NULL,
    allow_multiple_instances     boolean NOT NULL,
    default_term_days            integer CHECK (default_term_days > 0),
    grant_on_organization_create boolean NOT NULL
);

CREATE TABLE facet_definitions (
    id                    uuid PRIMARY KEY,
    number                bigint GENERATED ALWAYS AS IDENTITY,
    definition_id         uuid NOT NULL REFERENCES definitions ON DELETE CASCADE,
    name                  text NOT NULL,
    name_key              text NOT NULL,
    is_active             boolean NOT NULL,
    is_required           boolean NOT NULL,
    is_internal           boolean NOT NULL,
    allow_multiple_values boolean NOT NULL,
    allowed_values        text[],
    UNIQUE (definition_id, name_key)
);

-- One row for each version. Only is_active and is_latest ever change.
CREATE TABLE plans (
    id                  uuid PRIMARY KEY,
    number              bigint GENERATED ALWAYS AS IDENTITY,
    lineage_id          uuid NOT NULL,
    version             integer NOT NULL,
    definition_id       uuid NOT NULL REFERENCES definitions ON DELETE CASCADE,
    name                text NOT NULL,
    name_key            text NOT NULL,
    description         text,
    is_active           boolean NOT NULL,
    is_latest           boolean NOT NULL,
    term_count          integer CHECK (term_count > 0),
    term_unit           text,
    grace_days          integer NOT NULL CHECK (grace_days >= 0),
    terms_text          text,
    max_beneficiaries   integer CHECK (max_beneficiaries > 0),
    policy_id           uuid,
    policy_key          text,
    renewal_mode        text,
    lead_days           integer,
    external_policy_key text,
    UNIQUE (lineage_id, version)
);
CREATE INDEX plans_definition ON plans (definition_id, number);
CREATE UNIQUE INDEX plans_name ON plans (definition_id, name_key) WHERE is_latest;

CREATE TABLE plan_facets (
    plan_id             uuid NOT NULL REFERENCES plans ON DELETE CASCADE,
    facet_definition_id uuid NOT NULL REFERENCES facet_definitions ON DELETE CASCADE,
    facet_values        text[] NOT NULL,
    PRIMARY KEY (plan_id, facet_definition_id)
);

CREATE TABLE plan_limits (
    plan_id       uuid NOT NULL REFERENCES plans ON DELETE CASCADE,
    key           text NOT NULL,
    position      integer NOT NULL,
    family        text NOT NULL,
    quantity      numeric CHECK (quantity >= 0),
    unit          text,
    reset_count   integer CHECK (reset_count > 0),
    reset_unit    text,
    allow_overage boolean NOT NULL,
    PRIMARY KEY (plan_id, key)
);
CREATE INDEX plan_limits_key ON plan_limits (key);

-- The row alone decides the state at the present; periods and suspensions answer for the past.
CREATE TABLE entitlements (
    id                uuid PRIMARY KEY,
    number            bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    organization_id   uuid NOT NULL REFERENCES organizations,
    definition_id     uuid NOT NULL REFERENCES definitions,
    plan_id           uuid REFERENCES plans,
    -- NOT allow_multiple_instances, copied here because an index cannot look at another table.
    is_exclusive      boolean NOT NULL,
    time_zone         text NOT NULL,
    starts_at         timestamptz NOT NULL,
    ends_at           timestamptz CHECK (ends_at > starts_at),
    grace_ends_at     timestamptz CHECK (grace_ends_at > ends_at),
    start_date        date NOT NULL,
    end_date          date,
    -- Quota windows count from anchor_at, terms from term_anchor_at.
    anchor_at         timestamptz NOT NULL,
    term_anchor_at    timestamptz NOT NULL,
    term_count        integer,
    term_unit         text,
    grace_days        integer NOT NULL,
    renewal_mode      text NOT NULL,
    lead_days         integer NOT NULL,
    max_beneficiaries integer,
    had_beneficiaries boolean NOT NULL,
    had_resources     boolean NOT NULL,
    issued_at         timestamptz NOT NULL,
    suspended_at      timestamptz,
    cancelled_at      timestamptz,
    revoked_at        timestamptz,
    notes             text,
    row_version       integer NOT NULL,
    -- The clock events still to be emitted, and when the clock job next has work on this row.
    pending_notices   text[] NOT NULL,
    wake_at           timestamptz,
    issued_by         text NOT NULL,
    source_type       text NOT NULL,
    source_data       jsonb,
    terms_text        text,
    terms_captured_at timestamptz
);
CREATE UNIQUE INDEX entitlements_one_instance ON entitlements (organization_id, definition_id)
    WHERE is_exclusive AND revoked_at IS NULL;
CREATE INDEX entitlements_organization ON entitlements (organization_id, number);
CREATE INDEX entitlements_holding ON entitlements (organization_id, definition_id);
CREATE INDEX entitlements_definition ON entitlements (definition_id, number);
CREATE INDEX entitlements_end_date ON entitlements (end_date) WHERE end_date IS NOT NULL;
CREATE INDEX entitlements_wake ON entitlements (wake_at) WHERE wake_at IS NOT NULL;
CREATE INDEX entitlements_expiring ON entitlements (ends_at)
    WHERE 'expiring_soon' = ANY (pending_notices);

CREATE TABLE periods (
    organization_id uuid NOT NULL,
    entitlement_id  uuid NOT NULL REFERENCES entitlements,
    sequence        integer NOT NULL,
    starts_at       timestamptz NOT NULL,
    ends_at         timestamptz CHECK (ends_at > starts_at),
    grace_ends_at   timestamptz,
    plan_id         uuid REFERENCES plans,
    is_voided       boolean NOT NULL,
    PRIMARY KEY (entitlement_id, sequence)
);
CREATE INDEX periods_plan ON periods (plan_id) WHERE plan_id IS NOT NULL;

CREATE TABLE suspensions (
    organization_id uuid NOT NULL,
    entitlement_id  uuid NOT NULL REFERENCES entitlements,
    sequence        integer NOT NULL,
    starts_at       timestamptz NOT NULL,
    ends_at         timestamptz CHECK (ends_at >= starts_at),
    PRIMARY KEY (entitlement_id, sequence)
);

CREATE TABLE facet_instances (
    id                  uuid PRIMARY KEY,
    organization_id     uuid NOT NULL,
    entitlement_id      uuid NOT NULL REFERENCES entitlements,
    facet_definition_id uuid NOT NULL REFERENCES facet_definitions,
    facet_values        text[] NOT NULL CHECK (cardinality(facet_values) > 0),
    UNIQUE (entitlement_id, facet_definition_id)
);
CREATE INDEX facet_instances_definition ON facet_instances (facet_definition_id);

CREATE TABLE attachments (
    number          bigint GENERATED ALWAYS AS IDENTITY,
    organization_id uuid NOT NULL,
    entitlement_id  uuid NOT NULL REFERENCES entitlements,
    kind            text NOT NULL CHECK (kind IN ('BENEFICIARY', 'RESOURCE')),
    entity_type     text NOT NULL,
    entity_id       text NOT NULL,
    display_name    text,
    attached_at     timestamptz NOT NULL,
    PRIMARY KEY (entitlement_id, kind, entity_type, entity_id)
);
CREATE INDEX attachments_order ON attachments (entitlement_id, kind, number);

-- Numbers commit out of order, so the feed goes by `position`, which is given after commit.
CREATE TABLE events (
    id              uuid PRIMARY KEY,
    number          bigint GENERATED ALWAYS AS IDENTITY,
    position        bigint,
    type            text NOT NULL,
    organization_id uuid,
    entitlement_id  uuid,
    actor           text NOT NULL,
    occurred_at     timestamptz NOT NULL,
    data            jsonb NOT NULL
);
CREATE INDEX events_history ON events (entitlement_id, number) WHERE entitlement_id IS NOT NULL;
CREATE INDEX events_unpublished ON events (number) WHERE position IS NULL;
CREATE UNIQUE INDEX events_feed ON events (position) WHERE position IS NOT NULL;
CREATE INDEX events_organization ON events (organization_id, position) WHERE position IS NOT NULL;

CREATE TABLE idempotency_records (
    organization_id uuid NOT NULL,
    mutation        text NOT NULL,
    key             text NOT NULL,
    fingerprint     text NOT NULL,
    outcome         jsonb NOT NULL,
    created_at      timestamptz NOT NULL,
    PRIMARY KEY (organization_id, mutation, key)
);
CREATE INDEX idempotency_records_age ON idempotency_records (created_at);

CREATE TABLE api_keys (
    id              uuid PRIMARY KEY,
    number          bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    name            text NOT NULL,
    role            text NOT NULL,
    organization_id uuid REFERENCES organizations,
    prefix          text NOT NULL,
    secret_hash     text NOT NULL UNIQUE,
    created_at      timestamptz NOT NULL,
    revoked_at      timestamptz,
    CHECK (organization_id IS NULL OR role IN ('READ', 'METER'))
);

-- Kept here so that every server signs and accepts the same organization tokens.
CREATE TABLE secrets (
    name  text PRIMARY KEY,
    value text NOT NULL
);
INSERT INTO secrets VALUES ('token_signing', gen_random_uuid()::text || gen_random_uuid()::text);
