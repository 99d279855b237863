SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE FUNCTION public.parked_until(anyelement) RETURNS timestamp with time zone
    LANGUAGE sql IMMUTABLE
    AS $$SELECT CASE WHEN refuse_old_server() THEN to_timestamp(0) END$$;
CREATE FUNCTION public.pending_notices(anyelement) RETURNS text[]
    LANGUAGE sql IMMUTABLE
    AS $$SELECT ARRAY[refuse_old_server()::text]$$;
CREATE FUNCTION public.refuse_ledger_edit() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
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
CREATE FUNCTION public.refuse_old_server() RETURNS boolean
    LANGUAGE plpgsql IMMUTABLE
    AS $$
BEGIN
    RAISE EXCEPTION 'This server is older than its database: upgrade Grantbook.'
        USING ERRCODE = 'operator_intervention';  -- So that it answers 503, with no data.
END
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.api_keys (
    id uuid NOT NULL,
    number bigint NOT NULL,
    name text NOT NULL,
    role text NOT NULL,
    organization_id uuid,
    prefix text NOT NULL,
    secret_hash text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone,
    CONSTRAINT api_keys_check CHECK (((organization_id IS NULL) OR (role = ANY (ARRAY['READ'::text, 'METER'::text]))))
);
ALTER TABLE public.api_keys ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.api_keys_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.attachments (
    number bigint NOT NULL,
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    kind text NOT NULL,
    entity_type text NOT NULL,
    entity_id text NOT NULL,
    display_name text,
    attached_at timestamp with time zone NOT NULL,
    CONSTRAINT attachments_kind_check CHECK ((kind = ANY (ARRAY['BENEFICIARY'::text, 'RESOURCE'::text])))
);
ALTER TABLE public.attachments ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.attachments_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_messages (
    organization_id uuid NOT NULL,
    external_id text NOT NULL,
    entitlement_id uuid,
    as_of timestamp with time zone NOT NULL,
    period_starts_at timestamp with time zone NOT NULL,
    period_ends_at timestamp with time zone,
    status text NOT NULL,
    contents text NOT NULL
);
CREATE TABLE public.counters (
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    limit_key text NOT NULL,
    window_number integer NOT NULL,
    counts_from timestamp with time zone NOT NULL,
    allowance numeric,
    adjusted numeric NOT NULL,
    used numeric NOT NULL,
    reserved numeric NOT NULL,
    alerted_percent integer NOT NULL,
    restarts integer DEFAULT 0 NOT NULL,
    carried numeric[],
    pool_alerted_percent integer DEFAULT 0 NOT NULL,
    CONSTRAINT counters_reserved_check CHECK ((reserved >= (0)::numeric)),
    CONSTRAINT counters_used_check CHECK ((used >= (0)::numeric))
)
WITH (fillfactor='70');
CREATE TABLE public.definitions (
    id uuid NOT NULL,
    number bigint NOT NULL,
    name text NOT NULL,
    name_key text NOT NULL,
    description text,
    model_type text NOT NULL,
    is_active boolean NOT NULL,
    allow_multiple_instances boolean NOT NULL,
    default_term_days integer,
    grant_on_organization_create boolean NOT NULL,
    CONSTRAINT definitions_default_term_days_check CHECK ((default_term_days > 0))
);
ALTER TABLE public.definitions ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.definitions_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.entitlements (
    id uuid NOT NULL,
    number bigint NOT NULL,
    organization_id uuid NOT NULL,
    definition_id uuid NOT NULL,
    plan_id uuid,
    is_exclusive boolean NOT NULL,
    time_zone text NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    ends_at timestamp with time zone,
    grace_ends_at timestamp with time zone,
    start_date date NOT NULL,
    end_date date,
    anchor_at timestamp with time zone NOT NULL,
    term_anchor_at timestamp with time zone NOT NULL,
    term_count integer,
    term_unit text,
    grace_days integer NOT NULL,
    renewal_mode text NOT NULL,
    lead_days integer NOT NULL,
    max_beneficiaries integer,
    had_beneficiaries boolean NOT NULL,
    had_resources boolean NOT NULL,
    issued_at timestamp with time zone NOT NULL,
    suspended_at timestamp with time zone,
    cancelled_at timestamp with time zone,
    revoked_at timestamp with time zone,
    notes text,
    row_version integer NOT NULL,
    notices_left text[] NOT NULL,
    wake_at timestamp with time zone,
    issued_by text NOT NULL,
    source_type text NOT NULL,
    source_data jsonb,
    terms_text text,
    terms_captured_at timestamp with time zone,
    quantity integer DEFAULT 1 NOT NULL,
    parent_id uuid,
    window_time_zone text,
    external_id text,
    scheduled jsonb,
    next_plan_id uuid,
    changes_at timestamp with time zone,
    revokes_at timestamp with time zone,
    CONSTRAINT entitlements_check CHECK ((ends_at > starts_at)),
    CONSTRAINT entitlements_check1 CHECK ((grace_ends_at > ends_at)),
    CONSTRAINT entitlements_quantity_check CHECK ((quantity > 0))
);
ALTER TABLE public.entitlements ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.entitlements_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.erasures (
    organization_id uuid NOT NULL,
    entity_type text NOT NULL,
    entity_id text NOT NULL,
    names text[] NOT NULL,
    pseudonym text NOT NULL,
    actor text NOT NULL,
    step integer NOT NULL,
    place jsonb
);
CREATE TABLE public.events (
    id uuid NOT NULL,
    number bigint NOT NULL,
    "position" bigint,
    type text NOT NULL,
    organization_id uuid,
    entitlement_id uuid,
    actor text NOT NULL,
    occurred_at timestamp with time zone NOT NULL,
    data jsonb NOT NULL,
    fence boolean DEFAULT public.refuse_old_server()
);
ALTER TABLE public.events ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.events_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.facet_definitions (
    id uuid NOT NULL,
    number bigint NOT NULL,
    definition_id uuid NOT NULL,
    name text NOT NULL,
    name_key text NOT NULL,
    is_active boolean NOT NULL,
    is_required boolean NOT NULL,
    is_internal boolean NOT NULL,
    allow_multiple_values boolean NOT NULL,
    allowed_values text[]
);
ALTER TABLE public.facet_definitions ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.facet_definitions_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.facet_instances (
    id uuid NOT NULL,
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    facet_definition_id uuid NOT NULL,
    facet_values text[] NOT NULL,
    next_values text[],
    CONSTRAINT facet_instances_check CHECK ((cardinality((facet_values || next_values)) > 0))
);
CREATE TABLE public.features (
    id uuid NOT NULL,
    number bigint NOT NULL,
    key text NOT NULL,
    type text NOT NULL,
    name text,
    description text,
    unit text,
    is_internal boolean NOT NULL,
    family text,
    rolls_over boolean DEFAULT false NOT NULL
);
ALTER TABLE public.features ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.features_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.feed (
    last_deleted bigint NOT NULL,
    swept bigint NOT NULL,
    last_dropped bigint NOT NULL
);
CREATE TABLE public.feed_gaps (
    organization_id uuid NOT NULL,
    last_dropped bigint NOT NULL
);
CREATE TABLE public.grantbook_migrations (
    version integer NOT NULL,
    name text NOT NULL,
    checksum text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.idempotency_records (
    organization_id uuid NOT NULL,
    mutation text NOT NULL,
    key text NOT NULL,
    fingerprint text NOT NULL,
    outcome jsonb NOT NULL,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.ledger (
    id uuid NOT NULL,
    number bigint NOT NULL,
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    limit_key text NOT NULL,
    window_number integer NOT NULL,
    operation text NOT NULL,
    quantity numeric NOT NULL,
    available_after numeric,
    reservation_id uuid,
    reverses_id uuid,
    reason text,
    source_type text NOT NULL,
    source_data jsonb,
    occurred_at timestamp with time zone NOT NULL,
    beneficiary_type text,
    beneficiary_id text,
    CONSTRAINT ledger_check CHECK (((quantity > (0)::numeric) OR ((operation = 'ADJUST'::text) AND (quantity < (0)::numeric))))
);
ALTER TABLE public.ledger ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.ledger_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.license_keys (
    number bigint NOT NULL,
    private_key bytea,
    public_key bytea,
    CONSTRAINT license_keys_check CHECK ((num_nonnulls(private_key, public_key) = 1))
);
ALTER TABLE public.license_keys ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.license_keys_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.member_counters (
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    limit_key text NOT NULL,
    window_number integer NOT NULL,
    beneficiary_type text NOT NULL,
    beneficiary_id text NOT NULL,
    taken numeric NOT NULL
)
WITH (fillfactor='70');
CREATE TABLE public.organizations (
    id uuid NOT NULL,
    number bigint NOT NULL,
    name text NOT NULL,
    name_key text NOT NULL,
    external_id text,
    time_zone text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    archived_at timestamp with time zone
);
ALTER TABLE public.organizations ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.organizations_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.overrides (
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    sequence integer NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    ends_at timestamp with time zone,
    key text NOT NULL,
    enabled boolean,
    number numeric,
    text text,
    list text[],
    mode text NOT NULL,
    reason text,
    is_over boolean NOT NULL,
    CONSTRAINT overrides_check CHECK ((ends_at >= starts_at)),
    CONSTRAINT overrides_check1 CHECK ((num_nonnulls(enabled, number, text, list) <= 1)),
    CONSTRAINT overrides_number_check CHECK ((number >= (0)::numeric))
);
CREATE TABLE public.periods (
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    sequence integer NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    ends_at timestamp with time zone,
    grace_ends_at timestamp with time zone,
    plan_id uuid,
    is_voided boolean NOT NULL,
    is_automatic boolean DEFAULT false NOT NULL,
    CONSTRAINT periods_check CHECK ((ends_at > starts_at))
);
CREATE TABLE public.phases (
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    sequence integer NOT NULL,
    ends_at timestamp with time zone NOT NULL,
    plan_id uuid,
    anchor_at timestamp with time zone NOT NULL,
    time_zone text NOT NULL,
    period_starts_at timestamp with time zone NOT NULL,
    period_ends_at timestamp with time zone,
    usage text NOT NULL,
    term_count integer,
    term_unit text
);
CREATE TABLE public.plan_facets (
    plan_id uuid NOT NULL,
    facet_definition_id uuid NOT NULL,
    facet_values text[] NOT NULL
);
CREATE TABLE public.plan_features (
    plan_id uuid NOT NULL,
    key text NOT NULL,
    "position" integer NOT NULL,
    enabled boolean,
    number numeric,
    text text,
    list text[],
    combine text,
    per_unit boolean NOT NULL,
    CONSTRAINT plan_features_check CHECK ((num_nonnulls(enabled, number, text, list) <= 1)),
    CONSTRAINT plan_features_number_check CHECK ((number >= (0)::numeric))
);
CREATE TABLE public.plan_limits (
    plan_id uuid NOT NULL,
    key text NOT NULL,
    "position" integer NOT NULL,
    family text NOT NULL,
    quantity numeric,
    unit text,
    reset_count integer,
    reset_unit text,
    allow_overage boolean NOT NULL,
    combine text,
    per_unit boolean DEFAULT false NOT NULL,
    per_beneficiary numeric,
    rollover_windows integer,
    rollover_max numeric,
    CONSTRAINT plan_limits_per_beneficiary_check CHECK ((per_beneficiary >= (0)::numeric)),
    CONSTRAINT plan_limits_quantity_check CHECK ((quantity >= (0)::numeric)),
    CONSTRAINT plan_limits_reset_count_check CHECK ((reset_count > 0)),
    CONSTRAINT plan_limits_rollover_max_check CHECK ((rollover_max >= (0)::numeric)),
    CONSTRAINT plan_limits_rollover_windows_check CHECK ((rollover_windows > 0))
);
CREATE TABLE public.plans (
    id uuid NOT NULL,
    number bigint NOT NULL,
    lineage_id uuid NOT NULL,
    version integer NOT NULL,
    definition_id uuid NOT NULL,
    name text NOT NULL,
    name_key text NOT NULL,
    description text,
    is_active boolean NOT NULL,
    is_latest boolean NOT NULL,
    term_count integer,
    term_unit text,
    grace_days integer NOT NULL,
    terms_text text,
    max_beneficiaries integer,
    policy_id uuid,
    policy_key text,
    renewal_mode text,
    lead_days integer,
    external_policy_key text,
    is_trial boolean DEFAULT false NOT NULL,
    base_definition_id uuid,
    available_for uuid[],
    requires uuid[],
    excludes uuid[],
    CONSTRAINT plans_grace_days_check CHECK ((grace_days >= 0)),
    CONSTRAINT plans_max_beneficiaries_check CHECK ((max_beneficiaries > 0)),
    CONSTRAINT plans_term_count_check CHECK ((term_count > 0))
);
ALTER TABLE public.plans ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.plans_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.quantities (
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    sequence integer NOT NULL,
    ends_at timestamp with time zone NOT NULL,
    quantity integer NOT NULL
);
CREATE TABLE public.reservations (
    id uuid NOT NULL,
    organization_id uuid NOT NULL,
    limit_key text NOT NULL,
    quantity numeric NOT NULL,
    status text NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    CONSTRAINT reservations_quantity_check CHECK ((quantity > (0)::numeric))
);
CREATE TABLE public.secrets (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.suspensions (
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    sequence integer NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    ends_at timestamp with time zone,
    CONSTRAINT suspensions_check CHECK ((ends_at >= starts_at))
);
CREATE TABLE public.webhook_deliveries (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    number bigint NOT NULL,
    endpoint_id uuid NOT NULL,
    organization_id uuid,
    event_id uuid NOT NULL,
    status text DEFAULT 'PENDING'::text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    next_attempt_at timestamp with time zone,
    attempts jsonb DEFAULT '[]'::jsonb NOT NULL,
    CONSTRAINT webhook_deliveries_check CHECK (((status = 'PENDING'::text) = (next_attempt_at IS NOT NULL)))
);
ALTER TABLE public.webhook_deliveries ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.webhook_deliveries_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.webhook_endpoints (
    id uuid NOT NULL,
    number bigint NOT NULL,
    url text NOT NULL,
    description text,
    event_types text[],
    is_enabled boolean NOT NULL,
    created_at timestamp with time zone NOT NULL,
    secret text NOT NULL,
    previous_secret text,
    previous_secret_expires_at timestamp with time zone
);
ALTER TABLE public.webhook_endpoints ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.webhook_endpoints_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
INSERT INTO public.api_keys OVERRIDING SYSTEM VALUE VALUES
	('01a29819-13c4-758e-9a9d-4894be15d900', 1, 'Fixture', 'ADMIN', NULL, 'gbk_9762b5', '79931971602109ed437f96c3e78c202b97347487744b70ea90b52958fdc77501', '2027-04-20 12:00:00+00', NULL);
INSERT INTO public.attachments OVERRIDING SYSTEM VALUE VALUES
	(1, '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-096c-77f1-9851-ea9f56c5b626', 'BENEFICIARY', 'user', 'u-101', NULL, '2027-03-10 12:00:00+00'),
	(2, '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-096c-77f1-9851-ea9f56c5b626', 'BENEFICIARY', 'user', 'u-102', NULL, '2027-03-10 12:00:00+00'),
	(3, '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-096c-77f1-9851-ea9f56c5b626', 'BENEFICIARY', 'user', 'u-103', NULL, '2027-03-10 12:00:00+00'),
	(4, '01a29819-090d-751e-bda1-6054e29fb70a', '01a29819-1402-775d-97c2-54f47212ce28', 'RESOURCE', 'device', 'pc-1', NULL, '2027-04-20 12:00:00+00');
INSERT INTO public.billing_messages VALUES
	('01a29819-09ff-7326-a20b-522988889aec', 'sub_0', '01a29819-0aa9-74ce-b6b7-b6f3b10d8ac0', '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', 'ENDED', '[["workspace", "business", 1], []]'),
	('01a29819-09ff-7326-a20b-522988889aec', 'sub_1', '01a29819-0ad1-72ea-a7c0-7f59d3d86f5e', '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', 'ACTIVE', '[["workspace", "business", 1], []]');
INSERT INTO public.counters VALUES
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, '2026-11-29 23:00:00+00', 100000, 0, 24700, 0, 0, 0, NULL, 0),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, '2026-12-29 23:00:00+00', 100000, 0, 54500, 0, 0, 0, NULL, 0),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, '2027-01-29 23:00:00+00', 100000, 0, 69400, 0, 0, 0, NULL, 0),
	('01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, '2027-02-13 05:00:00+00', 1000, 0, 640, 0, 0, 0, NULL, 0),
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'credits', 1, '2027-03-10 12:00:00+00', 1000, 0, 150, 0, 0, 0, NULL, 0),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, '2027-02-27 23:00:00+00', 100000, 0, 42000, 0, 0, 0, NULL, 0),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'projects', 1, '2026-11-29 23:00:00+00', 20, 5, 7, 0, 0, 0, NULL, 0),
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'credits', 2, '2027-04-10 12:00:00+00', 1000, 0, 20, 0, 0, 0, '{850}', 0),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, '2027-03-29 22:00:00+00', 100000, 0, 90001.25, 7, 80, 0, NULL, 0);
INSERT INTO public.definitions OVERRIDING SYSTEM VALUE VALUES
	('01a29819-08ba-75fb-ad19-8d2c6aff077f', 1, 'Community', 'community', 'What every customer has.', 'FEATURE', true, false, NULL, true),
	('01a29819-08bd-7351-82b9-28a6c31e13a6', 2, 'Beta Access', 'beta access', 'Features before release.', 'FEATURE', true, false, 90, false),
	('01a29819-08bf-70ae-9361-479ffb1efb04', 3, 'Workspace', 'workspace', 'The product itself.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a29819-08c0-737e-a05d-db46b54408c3', 4, 'Large Meetings', 'large meetings', 'Fifty more participants for each unit.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a29819-08c1-70a9-9f09-353de68f30c0', 5, 'Extra Projects', 'extra projects', 'Five more projects for each unit.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a29819-08c1-70a9-9f09-353f8d9d41fb', 6, 'Compliance', 'compliance', 'The audit log, and recordings kept for seven years.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a29819-08c1-70a9-9f09-3541475dbc23', 7, 'Editor Seats', 'editor seats', 'For named users.', 'LICENSE', true, false, NULL, false),
	('01a29819-08c1-70a9-9f09-3543781f2d07', 8, 'Priority Support', 'priority support', 'A four-hour response.', 'SERVICE_CONTRACT', true, false, NULL, false),
	('01a29819-08c2-733b-8b15-f37e8782daba', 9, 'Top-up', 'top-up', 'Extra calls.', 'CREDIT_PACK', true, true, NULL, false),
	('01a29819-0a1f-7119-9216-2d9c5ecf9eda', 10, 'Assistant', 'assistant', NULL, 'FEATURE', true, false, NULL, false);
INSERT INTO public.entitlements OVERRIDING SYSTEM VALUE VALUES
	('01a29819-0907-7557-bb0a-0731041a0c4c', 1, '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-08ba-75fb-ad19-8d2c6aff077f', NULL, true, 'Europe/Oslo', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29819-090e-72ee-ae34-56b31bef46d0', 2, '01a29819-090d-751e-bda1-6054e29fb70a', '01a29819-08ba-75fb-ad19-8d2c6aff077f', NULL, true, 'America/New_York', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29819-0911-7396-b941-4a5d4830df15', 3, '01a29819-0910-720a-8a96-1baed657247c', '01a29819-08ba-75fb-ad19-8d2c6aff077f', NULL, true, 'Asia/Tokyo', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29819-096c-77f1-9851-ea9f56c5b626', 6, '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-08c1-70a9-9f09-3541475dbc23', '01a29819-08c3-76d1-8761-94a8cd821a50', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '2026-11-30', '2027-11-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, 5, true, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2027-11-29 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29819-0972-735c-84a0-758329602a72', 7, '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-08c2-733b-8b15-f37e8782daba', '01a29819-08c3-76d1-8761-94ab54b7cf2e', false, 'Europe/Oslo', '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '2027-03-05', '2028-03-04', '2027-03-04 23:00:00+00', '2027-03-04 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2028-03-04 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29819-0984-758d-8dde-de952f1e52c0', 11, '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-08c0-737e-a05d-db46b54408c3', '01a29819-08c3-76d1-8761-94a5dc988812', true, 'Europe/Oslo', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'API', NULL, NULL, NULL, 2, 'de300000-0000-4000-8000-000000000003', NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29819-0a02-77bc-9c5e-64b7a42e21bb', 12, '01a29819-09ff-7326-a20b-522988889aec', '01a29819-08ba-75fb-ad19-8d2c6aff077f', NULL, true, 'UTC', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'admin', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 13, '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a1f-7119-9216-2d9c5ecf9eda', '01a29819-0a31-727d-b1a4-5e2ba3ecbe6b', true, 'UTC', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 2, '{}', NULL, 'admin', 'API', NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29819-0aa9-74ce-b6b7-b6f3b10d8ac0', 14, '01a29819-09ff-7326-a20b-522988889aec', '01a29819-08bf-70ae-9361-479ffb1efb04', '01a29819-08c3-76d1-8761-94a30729b61d', true, 'UTC', '2027-03-10 11:59:59.999999+00', '2027-03-10 12:00:00+00', NULL, '2027-03-10', '2027-03-10', '2027-03-10 11:59:59.999999+00', '2027-03-10 11:59:59.999999+00', 1, 'YEAR', 30, 'EXTERNAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, 3, '{}', NULL, 'admin', 'BILLING', NULL, 'Billed yearly. Calls above the quota are invoiced each month.', '2027-03-10 12:00:00+00', 1, NULL, NULL, 'sub_0', NULL, NULL, NULL, NULL),
	('01a29819-0ad1-72ea-a7c0-7f59d3d86f5e', 15, '01a29819-09ff-7326-a20b-522988889aec', '01a29819-08bf-70ae-9361-479ffb1efb04', '01a29819-08c3-76d1-8761-94a30729b61d', true, 'UTC', '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', '2028-04-09 12:00:00+00', '2027-03-10', '2028-03-10', '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', 1, 'YEAR', 30, 'EXTERNAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,entered_grace,expired}', '2028-03-10 12:00:00+00', 'admin', 'BILLING', NULL, 'Billed yearly. Calls above the quota are invoiced each month.', '2027-03-10 12:00:00+00', 1, NULL, NULL, 'sub_1', NULL, NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000002', 10, '01a29819-0910-720a-8a96-1baed657247c', '01a29819-08bd-7351-82b9-28a6c31e13a6', NULL, true, 'Asia/Tokyo', '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, '2027-02-28', '2027-05-28', '2027-02-27 15:00:00+00', '2027-02-27 15:00:00+00', 90, 'DAY', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10 12:00:00+00', NULL, 2, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000004', 8, '01a29819-090d-751e-bda1-6054e29fb70a', '01a29819-08bf-70ae-9361-479ffb1efb04', '01a29819-0afb-70ac-a78d-7337150532b1', true, 'America/New_York', '2027-02-13 05:00:00+00', '2027-04-12 11:00:00+00', NULL, '2027-02-13', '2027-04-12', '2027-03-12 12:00:00+00', '2027-03-12 12:00:00+00', 1, 'MONTH', 3, 'AUTOMATIC', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, '2027-03-12 12:00:00+00', NULL, NULL, 3, '{}', NULL, 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2027-03-12 12:00:00+00', 1, NULL, 'America/New_York', NULL, NULL, NULL, NULL, NULL),
	('01a29819-097b-7540-a21c-af52ba908551', 9, '01a29819-0910-720a-8a96-1baed657247c', '01a29819-08c1-70a9-9f09-3543781f2d07', '01a29819-08c3-76d1-8761-94a9dba631be', true, 'Asia/Tokyo', '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '2026-03-05', '2027-03-04', '2026-03-04 15:00:00+00', '2026-03-04 15:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000003', 4, '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-08bf-70ae-9361-479ffb1efb04', '01a29819-08c3-76d1-8761-94a13a806584', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '2026-11-30', '2027-04-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'MONTH', 7, 'AUTOMATIC', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 7, '{}', '2027-04-29 22:00:00+00', 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2026-11-30 12:00:00+00', 1, NULL, NULL, NULL, '{"after": "2027-03-29T22:00:00+00:00", "terms": {"plan_id": "01a29819-08c3-76d1-8761-94a30729b61d", "lead_days": 0, "term_unit": "YEAR", "grace_days": 30, "term_count": 1, "renewal_mode": "AUTOMATIC", "seats_per_unit": null}, "usage": "CARRY", "ends_at": null, "quantity": null, "grace_ends_at": "2028-05-29T22:00:00+00:00", "covers_everyone": false, "window_time_zone": "Europe/Oslo"}', '01a29819-08c3-76d1-8761-94a30729b61d', '2027-04-29 22:00:00+00', NULL),
	('de300000-0000-4000-8000-000000000001', 5, '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-08c1-70a9-9f09-3543781f2d07', '01a29819-08c3-76d1-8761-94a9dba631be', true, 'Europe/Oslo', '2026-04-03 22:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '2026-04-04', '2029-12-31', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, 'PO 4471', 4, '{expiring_soon,renewal_due,entered_grace,expired}', '2029-12-01 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29819-1402-775d-97c2-54f47212ce28', 16, '01a29819-090d-751e-bda1-6054e29fb70a', '01a29819-08c2-733b-8b15-f37e8782daba', NULL, false, 'America/New_York', '2027-06-01 04:00:00+00', NULL, NULL, '2027-06-01', NULL, '2027-06-01 04:00:00+00', '2027-06-01 04:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, true, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{started}', '2027-06-01 04:00:00+00', 'admin', 'API', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.erasures VALUES
	('01a29819-09ff-7326-a20b-522988889aec', 'user', 'u-203', '{}', 'erased-01a29819-13b8-70c0-b368-d7c39adf4219', 'admin', 0, NULL);
INSERT INTO public.events OVERRIDING SYSTEM VALUE VALUES
	('01a29819-08c0-737e-a05d-db43043db698', 14, 14, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c0-737e-a05d-db42dadd98db", "name": "Region", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["eu", "us"], "allowMultipleValues": false, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04"}, "before": null}', NULL),
	('01a29819-08b9-70d0-a18c-93950a87c82d', 1, 1, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08b7-77ff-a865-d2a5da377910", "key": "sso", "name": "Single sign-on", "type": "BOOLEAN", "unit": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a29819-08b9-70d0-a18c-93967261993f', 2, 2, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08b7-77ff-a865-d2a641c91fe5", "key": "audit_log", "name": "Audit log", "type": "BOOLEAN", "unit": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a29819-08b9-70d0-a18c-9397e743f5cb', 3, 3, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08b7-77ff-a865-d2a71d8f7635", "key": "participants", "name": "Participants in a meeting", "type": "NUMBER", "unit": "people", "isInternal": false, "description": null}, "before": null}', NULL),
	('01a29819-08b9-70d0-a18c-93982970decb', 4, 4, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08b7-77ff-a865-d2a85cc1d8a0", "key": "history_days", "name": "How long recordings are kept", "type": "NUMBER", "unit": "days", "isInternal": false, "description": null}, "before": null}', NULL),
	('01a29819-08b9-70d0-a18c-939917d8f4c0', 5, 5, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08b7-77ff-a865-d2a919a8b771", "key": "support_channel", "name": "Where to get help", "type": "TEXT", "unit": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a29819-08b9-70d0-a18c-939a3e368965', 6, 6, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08b7-77ff-a865-d2aa71f75c10", "key": "export_formats", "name": "Export formats", "type": "LIST", "unit": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a29819-08b9-70d0-a18c-939b47b90b3a', 7, 7, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08b7-77ff-a865-d2abe9287f8d", "key": "api_calls", "name": "API calls", "type": "METERED", "unit": "calls", "isInternal": false, "description": null}, "before": null}', NULL),
	('01a29819-08b9-70d0-a18c-939cdfe318f7', 8, 8, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08b7-77ff-a865-d2ac2111258d", "key": "projects", "name": "Active projects", "type": "METERED", "unit": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a29819-08bd-7351-82b9-28a56c5967f2', 9, 9, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08ba-75fb-ad19-8d2c6aff077f", "name": "Community", "isActive": true, "modelType": "FEATURE", "description": "What every customer has.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": true}, "before": null}', NULL),
	('01a29819-08be-728d-a1ee-c531c5df6f73', 10, 10, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08bd-7351-82b9-28a6c31e13a6", "name": "Beta Access", "isActive": true, "modelType": "FEATURE", "description": "Features before release.", "defaultTermDays": 90, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a29819-08bf-70ae-9361-479ef39416f3', 11, 11, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08be-728d-a1ee-c5328e861361", "name": "Features", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a29819-08bd-7351-82b9-28a6c31e13a6"}, "before": null}', NULL),
	('01a29819-08bf-70ae-9361-47a053e5cc68', 12, 12, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08bf-70ae-9361-479ffb1efb04", "name": "Workspace", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The product itself.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a29819-08c0-737e-a05d-db417737e501', 13, 13, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c0-737e-a05d-db403a7b0ea2", "name": "Modules", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["reports", "sso", "audit-log"], "allowMultipleValues": true, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04"}, "before": null}', NULL),
	('01a29819-08c0-737e-a05d-db45e6780e21', 15, 15, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c0-737e-a05d-db44afdc8530", "name": "Cost center", "isActive": true, "isInternal": true, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04"}, "before": null}', NULL),
	('01a29819-08c0-737e-a05d-db47e7ce7ea2', 16, 16, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c0-737e-a05d-db46b54408c3", "name": "Large Meetings", "isActive": true, "modelType": "SUBSCRIPTION", "description": "Fifty more participants for each unit.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a29819-08c1-70a9-9f09-353e07218b28', 17, 17, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c1-70a9-9f09-353de68f30c0", "name": "Extra Projects", "isActive": true, "modelType": "SUBSCRIPTION", "description": "Five more projects for each unit.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a29819-08c1-70a9-9f09-3540756f1171', 18, 18, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c1-70a9-9f09-353f8d9d41fb", "name": "Compliance", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The audit log, and recordings kept for seven years.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a29819-08c1-70a9-9f09-35429a5b7848', 19, 19, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c1-70a9-9f09-3541475dbc23", "name": "Editor Seats", "isActive": true, "modelType": "LICENSE", "description": "For named users.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a29819-08c2-733b-8b15-f37dcff74032', 20, 20, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c1-70a9-9f09-3543781f2d07", "name": "Priority Support", "isActive": true, "modelType": "SERVICE_CONTRACT", "description": "A four-hour response.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a29819-08c2-733b-8b15-f37f98fb3dcd', 21, 21, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c2-733b-8b15-f37e8782daba", "name": "Top-up", "isActive": true, "modelType": "CREDIT_PACK", "description": "Extra calls.", "defaultTermDays": null, "allowMultipleInstances": true, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a29819-08c9-757d-a470-f9113d415877', 22, 22, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c2-733b-8b15-f38075813b24", "name": "Trial", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04"}, "before": null}', NULL),
	('01a29819-08cc-77c4-b4aa-dd6596d2da91', 23, 23, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c2-733b-8b15-f382db651851", "name": "Starter", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04"}, "before": null}', NULL),
	('01a29819-08cf-702d-8580-6ca914065821', 24, 24, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c3-76d1-8761-94a13a806584", "name": "Team", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04"}, "before": null}', NULL),
	('01a29819-08d1-77ae-9fe7-f758d5bfeaf7', 25, 25, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c3-76d1-8761-94a30729b61d", "name": "Business", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04"}, "before": null}', NULL),
	('01a29819-08d3-7067-b34a-014eff43c7d3', 26, 26, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c3-76d1-8761-94a5dc988812", "name": "Large Meetings", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08c0-737e-a05d-db46b54408c3"}, "before": null}', NULL),
	('01a29819-08d5-7468-bf25-5ae3bfc5d16a', 27, 27, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c3-76d1-8761-94a60f20eddb", "name": "Extra Projects", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-353de68f30c0"}, "before": null}', NULL),
	('01a29819-08d7-732c-8ecf-ff13a7b45ed5', 28, 28, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c3-76d1-8761-94a7ea766a5e", "name": "Compliance", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-353f8d9d41fb"}, "before": null}', NULL),
	('01a29819-08db-7755-a1ab-e61ab4bf3b6c', 29, 29, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c3-76d1-8761-94a8cd821a50", "name": "Five seats", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3541475dbc23"}, "before": null}', NULL),
	('01a29819-08de-71db-ad32-7e2a662d5f82', 30, 30, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c3-76d1-8761-94a9dba631be", "name": "Annual", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07"}, "before": null}', NULL),
	('01a29819-08e0-703d-9774-ca5044495809', 31, 31, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-08c3-76d1-8761-94ab54b7cf2e", "name": "50k calls", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08c2-733b-8b15-f37e8782daba"}, "before": null}', NULL),
	('01a29819-0905-71fb-a230-8761a9c46fe7', 32, 32, 'organization.created', '01a29819-0903-72f4-a5b0-84c31fabbe68', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Alder Analytics", "timeZone": "Europe/Oslo", "externalId": "alder", "isArchived": false}, "before": null}', NULL),
	('01a29819-0908-75a4-be04-7a1d58051a6c', 33, 33, 'entitlement.granted', '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-0907-7557-bb0a-0731041a0c4c', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29819-08ba-75fb-ad19-8d2c6aff077f", "entitlementDefinitionName": "Community"}', NULL),
	('01a29819-090d-751e-bda1-605501138ab1', 34, 34, 'organization.created', '01a29819-090d-751e-bda1-6054e29fb70a', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Harbor Logistics", "timeZone": "America/New_York", "externalId": "harbor", "isArchived": false}, "before": null}', NULL),
	('01a29819-090e-72ee-ae34-56b404a1cd05', 35, 35, 'entitlement.granted', '01a29819-090d-751e-bda1-6054e29fb70a', '01a29819-090e-72ee-ae34-56b31bef46d0', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29819-08ba-75fb-ad19-8d2c6aff077f", "entitlementDefinitionName": "Community"}', NULL),
	('01a29819-0911-7396-b941-4a5c242320d6', 36, 36, 'organization.created', '01a29819-0910-720a-8a96-1baed657247c', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}, "before": null}', NULL),
	('01a29819-0912-70f6-a5de-e6b910ce4035', 37, 37, 'entitlement.granted', '01a29819-0910-720a-8a96-1baed657247c', '01a29819-0911-7396-b941-4a5d4830df15', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29819-08ba-75fb-ad19-8d2c6aff077f", "entitlementDefinitionName": "Community"}', NULL),
	('01a29819-0917-7024-b546-c7aa10c8f5d1', 38, 38, 'entitlement.granted', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": "2026-12-29T23:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a29819-08c0-737e-a05d-db403a7b0ea2"}, {"name": "Region", "values": ["eu"], "facetDefinitionId": "01a29819-08c0-737e-a05d-db42dadd98db"}], "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-01-05T23:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0968-73e4-a485-e688c6911942', 51, 51, 'entitlement.granted', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "facets": [], "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a29819-096c-77f1-9851-eaa0e743b2e5', 52, 52, 'entitlement.granted', '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-096c-77f1-9851-ea9f56c5b626', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-11-29T23:00:00+00:00", "facets": [], "planId": "01a29819-08c3-76d1-8761-94a8cd821a50", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [{"entityId": "u-101", "entityType": "user", "displayName": null}, {"entityId": "u-102", "entityType": "user", "displayName": null}, {"entityId": "u-103", "entityType": "user", "displayName": null}], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3541475dbc23", "entitlementDefinitionName": "Editor Seats"}', NULL),
	('01a29819-0972-735c-84a0-7584fc34a8c0', 53, 53, 'entitlement.granted', '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-0972-735c-84a0-758329602a72', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-04T23:00:00+00:00", "facets": [], "planId": "01a29819-08c3-76d1-8761-94ab54b7cf2e", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-04T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29819-08c2-733b-8b15-f37e8782daba", "entitlementDefinitionName": "Top-up"}', NULL),
	('01a29819-0976-77e8-8d7a-09b4fac76a2d', 54, 54, 'entitlement.granted', '01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a29819-08c0-737e-a05d-db403a7b0ea2"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a29819-08c0-737e-a05d-db42dadd98db"}], "planId": "01a29819-08c2-733b-8b15-f38075813b24", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-097b-7540-a21c-af53fdb8d0ce', 55, 55, 'entitlement.granted', '01a29819-0910-720a-8a96-1baed657247c', '01a29819-097b-7540-a21c-af52ba908551', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-04T15:00:00+00:00", "facets": [], "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-03-04T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-18T15:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a29819-097f-71e0-a896-20e5b866c019', 56, 56, 'entitlement.granted', '01a29819-0910-720a-8a96-1baed657247c', 'de300000-0000-4000-8000-000000000002', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "facets": [{"name": "Features", "values": ["ai-search", "export"], "facetDefinitionId": "01a29819-08be-728d-a1ee-c5328e861361"}], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29819-08bd-7351-82b9-28a6c31e13a6", "entitlementDefinitionName": "Beta Access"}', NULL),
	('01a29819-098a-7627-b73a-807bfa9ba9d0', 57, 57, 'entitlement.granted', '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-0984-758d-8dde-de952f1e52c0', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a29819-08c3-76d1-8761-94a5dc988812", "status": "ACTIVE", "parentId": "de300000-0000-4000-8000-000000000003", "quantity": 2, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a29819-08c0-737e-a05d-db46b54408c3", "entitlementDefinitionName": "Large Meetings"}', NULL),
	('01a29819-099a-7354-92a2-beba562e7691', 58, 58, 'entitlement.renewed', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'clock', '2026-12-29 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-01-29T23:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-02-05T23:00:00+00:00"}, "before": {"notes": null, "endsAt": "2026-12-29T23:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-01-05T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-099a-7354-92a2-bebb7fb3ace0', 59, 59, 'entitlement.renewed', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-01-29 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-02-27T23:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-06T23:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-01-29T23:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-02-05T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-099a-7354-92a2-bebc39cf40fa', 60, 60, 'entitlement.renewed', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-02-27 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-02-27T23:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-06T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-09a0-7065-a4e0-c53fe8446a1b', 61, 61, 'override.set', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "override": {"mode": "SET", "value": {"list": null, "text": null, "number": "365", "enabled": true, "isUnlimited": false}, "endsAt": null, "reason": "Agreed when they moved over"}, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "override": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "featureKey": "history_days", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-09f0-704b-a452-dcadc9c19edf', 65, 65, 'webhook.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-09ed-706d-aa3a-c98064aa91dd", "isEnabled": true, "eventTypes": ["limit.*"]}, "before": null}', NULL),
	('01a29819-0a14-764c-a5c9-fbdd049ea39d', 68, 68, 'feature.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-0a13-71f3-9a23-d9aa8f204bf2", "key": "margin", "name": null, "type": "NUMBER", "unit": null, "isInternal": true, "description": null}, "before": null}', NULL),
	('01a29819-0a00-7550-ade5-7fc23a81983d', 66, 66, 'organization.created', '01a29819-09ff-7326-a20b-522988889aec', NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"name": "Quarry Software", "timeZone": "UTC", "externalId": "quarry", "isArchived": false}, "before": null}', NULL),
	('01a29819-0a02-77bc-9c5e-64b8fcae74e9', 67, 67, 'entitlement.granted', '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a02-77bc-9c5e-64b7a42e21bb', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29819-08ba-75fb-ad19-8d2c6aff077f", "entitlementDefinitionName": "Community"}', NULL),
	('01a29819-0a21-7414-9cd8-623aa4201d39', 69, 69, 'definition.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-0a1f-7119-9216-2d9c5ecf9eda", "name": "Assistant", "isActive": true, "modelType": "FEATURE", "description": null, "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a29819-0a34-7624-a194-2dfb9876fa4c', 70, 70, 'plan.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-0a31-727d-b1a4-5e2ba3ecbe6b", "name": "Standard", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-0a1f-7119-9216-2d9c5ecf9eda"}, "before": null}', NULL),
	('01a29819-0a48-7334-8db1-adcfcd1d3ef0', 71, 71, 'entitlement.granted', '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a29819-0a31-727d-b1a4-5e2ba3ecbe6b", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a29819-0a1f-7119-9216-2d9c5ecf9eda", "entitlementDefinitionName": "Assistant"}', NULL),
	('01a29819-0a5a-7011-b815-cdd9d03796d9', 72, 72, 'entitlement.quantity_changed', '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "planId": "01a29819-0a31-727d-b1a4-5e2ba3ecbe6b", "status": "ACTIVE", "quantity": 3, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": null, "planId": "01a29819-0a31-727d-b1a4-5e2ba3ecbe6b", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "entitlementDefinitionId": "01a29819-0a1f-7119-9216-2d9c5ecf9eda", "entitlementDefinitionName": "Assistant"}', NULL),
	('01a29819-0bae-760f-92e3-77fdeec1bb72', 98, 98, 'limit.approached', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"used": "90000", "granted": "100000", "percent": 80, "limitKey": "api_calls"}', NULL),
	('01a29819-0aaa-740f-a08c-36c6b60325da', 76, 76, 'entitlement.granted', '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0aa9-74ce-b6b7-b6f3b10d8ac0', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso", "audit-log"], "facetDefinitionId": "01a29819-08c0-737e-a05d-db403a7b0ea2"}], "planId": "01a29819-08c3-76d1-8761-94a30729b61d", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-09T12:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "BILLING", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0aae-7088-9df6-2c96c5b5bba4', 77, 77, 'entitlement.cancelled', '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0aa9-74ce-b6b7-b6f3b10d8ac0', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a30729b61d", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": "2027-03-10T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a30729b61d", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-09T12:00:00+00:00"}, "reason": null, "sourceType": "BILLING", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0acd-77a7-8f5e-effd0063e92e', 78, 78, 'entitlement.revoked', '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0aa9-74ce-b6b7-b6f3b10d8ac0', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a30729b61d", "status": "REVOKED", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": "2027-03-10T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a30729b61d", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": "2027-03-10T12:00:00+00:00", "graceEndsAt": null}, "reason": "Subscription ''sub_1'' takes its place.", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0ad1-72ea-a7c0-7f5bc8d19414', 79, 79, 'entitlement.granted', '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0ad1-72ea-a7c0-7f59d3d86f5e', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-10T12:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso", "audit-log"], "facetDefinitionId": "01a29819-08c0-737e-a05d-db403a7b0ea2"}], "planId": "01a29819-08c3-76d1-8761-94a30729b61d", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2028-04-09T12:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "BILLING", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0aff-7653-8d82-9df88cf9e896', 80, 80, 'plan.revised', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29819-0afb-70ac-a78d-7337150532b1", "name": "Team", "version": 2, "isActive": true, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04"}, "before": {"id": "01a29819-08c3-76d1-8761-94a13a806584", "name": "Team", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04"}}', NULL),
	('01a29819-0b0e-74e4-9c70-431dd651d5f7', 81, 81, 'entitlement.suspended', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "status": "SUSPENDED", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a29819-0b24-736e-b729-17db7bdbabee', 82, 82, 'entitlement.revoked', '01a29819-0910-720a-8a96-1baed657247c', 'de300000-0000-4000-8000-000000000002', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "REVOKED", "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "reason": "Ended", "entitlementDefinitionId": "01a29819-08bd-7351-82b9-28a6c31e13a6", "entitlementDefinitionName": "Beta Access"}', NULL),
	('01a29819-0b37-73b1-a22f-95e46c064009', 83, 83, 'entitlement.resumed', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "status": "SUSPENDED", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a29819-0bc4-7271-916b-09a9fd4dec5c', 99, 99, 'quantity.reversed', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "0.25", "sourceType": "API", "ledgerEntryId": "01a29819-0bc4-7271-916b-09a8d749cf80", "reservationId": null, "availableAfter": "10000.25"}', NULL),
	('01a29819-0bcb-7560-ace5-ccff72157571', 100, 100, 'quantity.reserved', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "7", "sourceType": "API", "ledgerEntryId": "01a29819-0bcb-7560-ace5-ccfebb229796", "reservationId": "01a29819-0bcb-7560-ace5-ccfdaa0199bd", "availableAfter": "9993.25"}', NULL),
	('01a29819-0bd9-75c6-bbb4-0c2ec31b797f', 101, 101, 'quantity.adjusted', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": "Gift", "limitKey": "projects", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a29819-0bd9-75c6-bbb4-0c2df20176fd", "reservationId": null, "availableAfter": "18"}', NULL),
	('01a29819-0b56-770b-bc77-14d3a074443f', 84, 84, 'entitlement.plan_changed', '01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a29819-08c0-737e-a05d-db403a7b0ea2"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a29819-08c0-737e-a05d-db42dadd98db"}], "planId": "01a29819-0afb-70ac-a78d-7337150532b1", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "termsText": "Billed monthly. Cancel at any time.", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a29819-08c0-737e-a05d-db403a7b0ea2"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a29819-08c0-737e-a05d-db42dadd98db"}], "planId": "01a29819-08c2-733b-8b15-f38075813b24", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "termsText": null, "cancelledAt": null, "graceEndsAt": null}, "reason": null, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0b70-7596-8af5-46b2e669ca37', 85, 85, 'entitlement.cancelled', '01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29819-0afb-70ac-a78d-7337150532b1", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": "2027-03-12T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29819-0afb-70ac-a78d-7337150532b1", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0b91-70e9-ad8c-10f0948db05f', 87, 87, 'organization.archived', '01a29819-0910-720a-8a96-1baed657247c', NULL, 'admin', '2027-03-12 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": true}, "before": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}}', NULL),
	('01a29819-0b9a-73d1-a0c7-970cd68c5e01', 88, 88, 'entitlement.renewed', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-03-29 22:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0b9a-73d1-a0c7-970d56c79e3d', 89, 89, 'entitlement.renewal_due', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-10 12:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a29819-0b9a-73d1-a0c7-970eed062bda', 90, 90, 'entitlement.expiring_soon', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-27 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a29819-0b9a-73d1-a0c7-970f7e60212d', 91, 91, 'entitlement.entered_grace', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-03 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a29819-0b9a-73d1-a0c7-97102dbf63ec', 92, 92, 'entitlement.expired', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-17 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a29819-0b9a-73d1-a0c7-97115c357dd3', 93, 93, 'entitlement.expiring_soon', '01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-05 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29819-0afb-70ac-a78d-7337150532b1", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0b9a-73d1-a0c7-971264f16057', 94, 94, 'entitlement.expired', '01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-12 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29819-0afb-70ac-a78d-7337150532b1", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0b9a-73d1-a0c7-971354e41d9c', 95, 95, 'entitlement.expired', '01a29819-0910-720a-8a96-1baed657247c', '01a29819-097b-7540-a21c-af52ba908551', 'clock', '2027-03-18 15:00:00+00', '{"endsAt": "2027-03-04T15:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "endDate": "2027-03-04", "startsAt": "2026-03-04T15:00:00+00:00", "graceEndsAt": "2027-03-18T15:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a29819-0ba7-7363-8de7-cb577e0f72ef', 96, 96, 'quantity.released', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-04-20 12:00:00+00', '{"reason": "The reservation expired.", "limitKey": "api_calls", "quantity": "5", "sourceType": "AUTOMATION", "ledgerEntryId": "01a29819-0ba7-7363-8de7-cb56459f241b", "reservationId": "01a29819-0b85-74c7-b5ab-1602be89e4f9", "availableAfter": "58000"}', NULL),
	('01a29819-0bae-760f-92e3-77fcb02b67e7', 97, 97, 'quantity.consumed', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "90000", "sourceType": "API", "ledgerEntryId": "01a29819-0bae-760f-92e3-77fb5a5f9ef7", "reservationId": null, "availableAfter": "10000"}', NULL),
	('01a29819-0be1-738c-8512-78ebdebc6068', 102, 102, 'quantity.consumed', '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'admin', '2027-04-20 12:00:00+00', '{"entity": {"entityId": "u-201", "entityType": "user", "displayName": null}, "reason": null, "limitKey": "credits", "quantity": "20", "sourceType": "API", "ledgerEntryId": "01a29819-0be1-738c-8512-78eafd867a68", "reservationId": null, "availableAfter": "1830"}', NULL),
	('01a29819-0bea-72a5-bf2b-0477a56558ba', 103, 103, 'entitlement.change_scheduled', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00", "scheduledChange": {"planId": "01a29819-08c3-76d1-8761-94a30729b61d", "quantity": 1, "effectiveAt": "2027-04-29T22:00:00+00:00"}}, "before": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a13a806584", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00", "scheduledChange": null}, "reason": null, "entitlementDefinitionId": "01a29819-08bf-70ae-9361-479ffb1efb04", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a29819-0c07-76bf-90f4-7674ef434026', 104, 104, 'license.issued', '01a29819-09ff-7326-a20b-522988889aec', NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a29819-0c04-7708-a9fb-d4395fe961bd", "expiresAt": "2027-05-20T12:00:00+00:00"}', NULL),
	('01a29819-1348-7248-9ba1-62250020fcbb', 105, 105, 'license.key_rotated', NULL, NULL, 'command line', '2026-12-21 10:15:09.888278+00', '{"id": "a8dkA2rQRckPO0ZRgLxfP9GYBdjyCkzx4rAPBy_4qHs"}', NULL),
	('01a29819-13ab-712f-9384-fa3d170d7c29', 106, 106, 'entity.erased', '01a29819-09ff-7326-a20b-522988889aec', NULL, 'admin', '2027-04-20 12:00:00+00', '{"entity": {"entityId": "erased-01a29819-138c-742c-b4b0-74e367ab82b7", "entityType": "user", "displayName": null}}', NULL),
	('01a29819-13c7-7389-b008-fc917e79c503', 107, 107, 'key.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a29819-13c4-758e-9a9d-4894be15d900", "name": "Fixture", "role": "ADMIN", "organizationId": null}', NULL),
	('01a29819-13d6-753a-ba27-15dd23474778', 108, 108, 'quantity.consumed', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "1.5", "sourceType": "API", "ledgerEntryId": "01a29819-13d6-753a-ba27-15dc61ae104a", "reservationId": null, "availableAfter": "9991.75"}', NULL),
	('01a29819-13e8-7399-a825-3b402ca1a925', 109, 109, 'entitlement.renewed', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2029-12-31T23:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2030-01-14T23:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29819-08c3-76d1-8761-94a9dba631be", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "entitlementDefinitionId": "01a29819-08c1-70a9-9f09-3543781f2d07", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a29819-1403-7103-84e0-c1b3f1cceb44', 110, 110, 'entitlement.granted', '01a29819-090d-751e-bda1-6054e29fb70a', '01a29819-1402-775d-97c2-54f47212ce28', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-06-01T04:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": [{"entityId": "pc-1", "entityType": "device", "displayName": null}]}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a29819-08c2-733b-8b15-f37e8782daba", "entitlementDefinitionName": "Top-up"}', NULL);
INSERT INTO public.facet_definitions OVERRIDING SYSTEM VALUE VALUES
	('01a29819-08be-728d-a1ee-c5328e861361', 1, '01a29819-08bd-7351-82b9-28a6c31e13a6', 'Features', 'features', true, false, false, true, NULL),
	('01a29819-08c0-737e-a05d-db403a7b0ea2', 2, '01a29819-08bf-70ae-9361-479ffb1efb04', 'Modules', 'modules', true, false, false, true, '{reports,sso,audit-log}'),
	('01a29819-08c0-737e-a05d-db42dadd98db', 3, '01a29819-08bf-70ae-9361-479ffb1efb04', 'Region', 'region', true, false, false, false, '{eu,us}'),
	('01a29819-08c0-737e-a05d-db44afdc8530', 4, '01a29819-08bf-70ae-9361-479ffb1efb04', 'Cost center', 'cost center', true, false, true, true, NULL);
INSERT INTO public.facet_instances VALUES
	('01a29819-097f-71e0-a896-20e473ee9033', '01a29819-0910-720a-8a96-1baed657247c', 'de300000-0000-4000-8000-000000000002', '01a29819-08be-728d-a1ee-c5328e861361', '{ai-search,export}', NULL),
	('01a29819-0aaa-740f-a08c-36c56e7c8435', '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0aa9-74ce-b6b7-b6f3b10d8ac0', '01a29819-08c0-737e-a05d-db403a7b0ea2', '{reports,sso,audit-log}', NULL),
	('01a29819-0ad1-72ea-a7c0-7f5ae92cdd16', '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0ad1-72ea-a7c0-7f59d3d86f5e', '01a29819-08c0-737e-a05d-db403a7b0ea2', '{reports,sso,audit-log}', NULL),
	('01a29819-0976-77e8-8d7a-09b29422553a', '01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', '01a29819-08c0-737e-a05d-db403a7b0ea2', '{reports,sso}', NULL),
	('01a29819-0976-77e8-8d7a-09b3fe28b2be', '01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', '01a29819-08c0-737e-a05d-db42dadd98db', '{us}', NULL),
	('01a29819-0917-7024-b546-c7a84cf62ec0', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', '01a29819-08c0-737e-a05d-db403a7b0ea2', '{reports,sso}', '{reports,sso,audit-log}'),
	('01a29819-0917-7024-b546-c7a9e14edc86', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', '01a29819-08c0-737e-a05d-db42dadd98db', '{eu}', '{eu}');
INSERT INTO public.features OVERRIDING SYSTEM VALUE VALUES
	('01a29819-08b7-77ff-a865-d2a5da377910', 1, 'sso', 'BOOLEAN', 'Single sign-on', NULL, NULL, false, NULL, false),
	('01a29819-08b7-77ff-a865-d2a641c91fe5', 2, 'audit_log', 'BOOLEAN', 'Audit log', NULL, NULL, false, NULL, false),
	('01a29819-08b7-77ff-a865-d2a71d8f7635', 3, 'participants', 'NUMBER', 'Participants in a meeting', NULL, 'people', false, NULL, false),
	('01a29819-08b7-77ff-a865-d2a85cc1d8a0', 4, 'history_days', 'NUMBER', 'How long recordings are kept', NULL, 'days', false, NULL, false),
	('01a29819-08b7-77ff-a865-d2a919a8b771', 5, 'support_channel', 'TEXT', 'Where to get help', NULL, NULL, false, NULL, false),
	('01a29819-08b7-77ff-a865-d2aa71f75c10', 6, 'export_formats', 'LIST', 'Export formats', NULL, NULL, false, NULL, false),
	('01a29819-0a13-71f3-9a23-d9aa8f204bf2', 9, 'margin', 'NUMBER', NULL, NULL, NULL, true, NULL, false),
	('01a29819-0a32-759b-b8ba-3635651dcae5', 10, 'credits', 'METERED', NULL, NULL, NULL, false, 'QUOTA', true),
	('01a29819-08b7-77ff-a865-d2abe9287f8d', 7, 'api_calls', 'METERED', 'API calls', NULL, 'calls', false, 'QUOTA', true),
	('01a29819-08b7-77ff-a865-d2ac2111258d', 8, 'projects', 'METERED', 'Active projects', NULL, NULL, false, 'CAPACITY', false);
INSERT INTO public.feed VALUES
	(86, 87, 86);
INSERT INTO public.feed_gaps VALUES
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 86),
	('01a29819-090d-751e-bda1-6054e29fb70a', 64),
	('01a29819-09ff-7326-a20b-522988889aec', 75);
INSERT INTO public.grantbook_migrations VALUES
	(1, '0001_core', '5b7e800e68eb344d288d1a098bf67e410abd447a53031ed1aa8b39127438c128', '2026-12-21 10:15:06.322174+00'),
	(2, '0002_quantities', 'da75515cd75a25d530510b2f6d07445c75402ab636f3fcc5f294c64e0b8bfc4f', '2026-12-21 10:15:06.322174+00'),
	(3, '0003_webhooks', '791b8584e0be708f83e232cb5a16f6204154ccadd168fc720bbbcaccc3b37c1f', '2026-12-21 10:15:06.322174+00'),
	(4, '0004_features', '422a558c0c0ed927a98f70b579728c62cf315af2a8d88071b2cf99be5673f0c9', '2026-12-21 10:15:06.322174+00'),
	(5, '0005_timelines', '0ca2a83c1d666adce567de52e89fd6bd0c2f6b6a255ba78b866700de88c7e06a', '2026-12-21 10:15:06.322174+00'),
	(6, '0006_metering', 'df6836cccb99ab7028784aa8bde952c1012f702aa50bcd0c1b325c9d1f2204d1', '2026-12-21 10:15:06.322174+00'),
	(7, '0007_billing', '1ad9ab02e9e47372496f4cf689858db41e42cc29fd55bb002849b02867ea5ff6', '2026-12-21 10:15:06.322174+00'),
	(8, '0008_fence', '837e24da46de6a34e11327fe48b54f1e28720d1a9336d6b541e6b0d4810c8a17', '2026-12-21 10:15:06.322174+00'),
	(9, '0009_forgetting', '06c5cc94341ce1d7c6d6bc3dd42d12fb30e3560a5b85947e15143b31bb95af9b', '2026-12-21 10:15:06.322174+00'),
	(10, '0010_licenses', '4b77a1699121a8b9dc6c5092c7cc8fc47ddf5e49a23a724aab7fbaabd433ab82', '2026-12-21 10:15:06.322174+00'),
	(11, '0011_history', '4e56f0d9a73b5a9686815a5cc747722163ac1252f8066d4da8f939ada41e809f', '2026-12-21 10:15:06.322174+00');
INSERT INTO public.idempotency_records VALUES
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'consumeQuantity', 'k', '1836bb0b9642269a808b3735cfce62c5f5fe3ac613245becb8b27e4c1ce10391', '{"ids": ["01a29819-13d6-753a-ba27-15dc61ae104a"], "caveats": []}', '2027-04-20 12:00:00+00'),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'renewEntitlement', 'k', 'ff0d4befffd510b25d08211a4cad57874258d000b8af8ee35af71d82252dd98a', '{"caveats": [{"code": "ACCESS_RESTORED", "message": "It had lapsed, and is in force again."}]}', '2027-04-20 12:00:00+00'),
	('01a29819-090d-751e-bda1-6054e29fb70a', 'grantEntitlement', 'k', 'b663992a35f719ad131470f3bcb65c5836c85e05076b2f9c36afc519193e042d', '{"ids": ["01a29819-1402-775d-97c2-54f47212ce28"], "caveats": []}', '2027-04-20 12:00:00+00');
INSERT INTO public.ledger OVERRIDING SYSTEM VALUE VALUES
	('01a29819-0928-7449-bc1e-03b178af3a5d', 1, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 2100, 97900, NULL, NULL, NULL, 'API', NULL, '2026-12-07 12:00:00+00', NULL, NULL),
	('01a29819-092f-7440-af45-bb57d184cde0', 2, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 5400, 92500, NULL, NULL, NULL, 'API', NULL, '2026-12-14 12:00:00+00', NULL, NULL),
	('01a29819-0932-7071-a46b-0d36b011c516', 3, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 7900, 84600, NULL, NULL, NULL, 'API', NULL, '2026-12-21 12:00:00+00', NULL, NULL),
	('01a29819-0937-7196-ad34-1232c64fc85f', 4, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 9300, 75300, NULL, NULL, NULL, 'API', NULL, '2026-12-28 12:00:00+00', NULL, NULL),
	('01a29819-093f-74bc-9127-c04a2ea33ce7', 5, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 12600, 87400, NULL, NULL, NULL, 'API', NULL, '2027-01-04 12:00:00+00', NULL, NULL),
	('01a29819-0943-7147-b9b3-be182d351159', 6, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 11800, 75600, NULL, NULL, NULL, 'API', NULL, '2027-01-11 12:00:00+00', NULL, NULL),
	('01a29819-0947-719d-a2be-4a7176a22c83', 7, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 14200, 61400, NULL, NULL, NULL, 'API', NULL, '2027-01-18 12:00:00+00', NULL, NULL),
	('01a29819-094c-7433-b921-568b0d949c6b', 8, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 15900, 45500, NULL, NULL, NULL, 'API', NULL, '2027-01-25 12:00:00+00', NULL, NULL),
	('01a29819-0950-728d-8953-b74bafd5a1a4', 9, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 13700, 86300, NULL, NULL, NULL, 'API', NULL, '2027-02-01 12:00:00+00', NULL, NULL),
	('01a29819-0958-76a6-b2fd-f35ec43e89a1', 10, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 17500, 68800, NULL, NULL, NULL, 'API', NULL, '2027-02-08 12:00:00+00', NULL, NULL),
	('01a29819-095d-7666-865a-19608e3989d6', 11, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 18800, 50000, NULL, NULL, NULL, 'API', NULL, '2027-02-15 12:00:00+00', NULL, NULL),
	('01a29819-0964-707a-9fca-5332c254674a', 12, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 19400, 30600, NULL, NULL, NULL, 'API', NULL, '2027-02-22 12:00:00+00', NULL, NULL),
	('01a29819-09b3-718c-938a-eaa62e751799', 13, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'CONSUME', 42000, 58000, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL),
	('01a29819-09b9-779e-8770-a0f1451728ad', 14, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'CONSUME', 7, 13, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL),
	('01a29819-09bf-7163-b03f-98cf802f9023', 15, '01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, 'CONSUME', 640, 360, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL),
	('01a29819-0a7c-72bf-b37e-edefd75176e5', 16, '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'credits', 1, 'CONSUME', 50, 950, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'u-201'),
	('01a29819-0a96-7052-98a6-1427915b9b54', 18, '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'credits', 1, 'CONSUME', 50, 850, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'u-203'),
	('01a29819-0b85-74c7-b5ab-1603400eef5f', 19, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'RESERVE', 5, 57995, '01a29819-0b85-74c7-b5ab-1602be89e4f9', NULL, NULL, 'API', NULL, '2027-03-12 12:00:00+00', NULL, NULL),
	('01a29819-0ba7-7363-8de7-cb56459f241b', 20, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'RELEASE', 5, 58000, '01a29819-0b85-74c7-b5ab-1602be89e4f9', NULL, 'The reservation expired.', 'AUTOMATION', NULL, '2027-04-20 12:00:00+00', NULL, NULL),
	('01a29819-0bae-760f-92e3-77fb5a5f9ef7', 21, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'CONSUME', 90000, 10000, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL),
	('01a29819-0bc4-7271-916b-09a8d749cf80', 22, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'REVERSE', 0.25, 10000.25, NULL, '01a29819-0bae-760f-92e3-77fb5a5f9ef7', NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL),
	('01a29819-0bcb-7560-ace5-ccfebb229796', 23, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'RESERVE', 7, 9993.25, '01a29819-0bcb-7560-ace5-ccfdaa0199bd', NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL),
	('01a29819-0bd9-75c6-bbb4-0c2df20176fd', 24, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'ADJUST', 5, 18, NULL, NULL, 'Gift', 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL),
	('01a29819-0be1-738c-8512-78eafd867a68', 25, '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'credits', 2, 'CONSUME', 20, 1830, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', 'user', 'u-201'),
	('01a29819-0a8b-72d4-b619-57b41a6cd80a', 17, '01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'credits', 1, 'CONSUME', 50, 900, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'erased-01a29819-138c-742c-b4b0-74e367ab82b7'),
	('01a29819-13d6-753a-ba27-15dc61ae104a', 26, '01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'CONSUME', 1.5, 9991.75, NULL, NULL, NULL, 'API', '{"job": 1}', '2027-04-20 12:00:00+00', NULL, NULL);
INSERT INTO public.license_keys OVERRIDING SYSTEM VALUE VALUES
	(2, '\x50a22d7df135755a7c8bad063afab8de61f770a8533037556c1713c00cbee5d0', NULL),
	(1, NULL, '\x89690f85b77b78855911d244ced26f60fcd36280a88d43c3a0a8ad0b7f92cbea');
INSERT INTO public.member_counters VALUES
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'credits', 1, 'user', 'u-201', 50),
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'credits', 1, 'user', 'u-203', 50),
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'credits', 2, 'user', 'u-201', 20),
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 'credits', 1, 'user', 'erased-01a29819-138c-742c-b4b0-74e367ab82b7', 50);
INSERT INTO public.organizations OVERRIDING SYSTEM VALUE VALUES
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 1, 'Alder Analytics', 'alder analytics', 'alder', 'Europe/Oslo', '2026-11-30 12:00:00+00', NULL),
	('01a29819-090d-751e-bda1-6054e29fb70a', 2, 'Harbor Logistics', 'harbor logistics', 'harbor', 'America/New_York', '2026-11-30 12:00:00+00', NULL),
	('01a29819-09ff-7326-a20b-522988889aec', 4, 'Quarry Software', 'quarry software', 'quarry', 'UTC', '2027-03-10 12:00:00+00', NULL),
	('01a29819-0910-720a-8a96-1baed657247c', 3, 'Kestrel Labs', 'kestrel labs', 'kestrel', 'Asia/Tokyo', '2026-11-30 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.overrides VALUES
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 1, '2027-03-10 12:00:00+00', NULL, 'history_days', NULL, 365, NULL, NULL, 'SET', 'Agreed when they moved over', false);
INSERT INTO public.periods VALUES
	('01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-0907-7557-bb0a-0731041a0c4c', 1, '2026-11-30 12:00:00+00', NULL, NULL, NULL, false, false),
	('01a29819-090d-751e-bda1-6054e29fb70a', '01a29819-090e-72ee-ae34-56b31bef46d0', 1, '2026-11-30 12:00:00+00', NULL, NULL, NULL, false, false),
	('01a29819-0910-720a-8a96-1baed657247c', '01a29819-0911-7396-b941-4a5d4830df15', 1, '2026-11-30 12:00:00+00', NULL, NULL, NULL, false, false),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 1, '2026-11-29 23:00:00+00', '2026-12-29 23:00:00+00', '2027-01-05 23:00:00+00', '01a29819-08c3-76d1-8761-94a13a806584', false, false),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 1, '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', '2027-04-17 22:00:00+00', '01a29819-08c3-76d1-8761-94a9dba631be', false, false),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-096c-77f1-9851-ea9f56c5b626', 1, '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '01a29819-08c3-76d1-8761-94a8cd821a50', false, false),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-0972-735c-84a0-758329602a72', 1, '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '01a29819-08c3-76d1-8761-94ab54b7cf2e', false, false),
	('01a29819-0910-720a-8a96-1baed657247c', '01a29819-097b-7540-a21c-af52ba908551', 1, '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '01a29819-08c3-76d1-8761-94a9dba631be', false, false),
	('01a29819-0910-720a-8a96-1baed657247c', 'de300000-0000-4000-8000-000000000002', 1, '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, NULL, false, false),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-0984-758d-8dde-de952f1e52c0', 1, '2027-03-10 12:00:00+00', NULL, NULL, '01a29819-08c3-76d1-8761-94a5dc988812', false, false),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 2, '2026-12-29 23:00:00+00', '2027-01-29 23:00:00+00', '2027-02-05 23:00:00+00', '01a29819-08c3-76d1-8761-94a13a806584', false, true),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 3, '2027-01-29 23:00:00+00', '2027-02-27 23:00:00+00', '2027-03-06 23:00:00+00', '01a29819-08c3-76d1-8761-94a13a806584', false, true),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 4, '2027-02-27 23:00:00+00', '2027-03-29 22:00:00+00', '2027-04-05 22:00:00+00', '01a29819-08c3-76d1-8761-94a13a806584', false, true),
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a02-77bc-9c5e-64b7a42e21bb', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false, false),
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 1, '2027-03-10 12:00:00+00', NULL, NULL, '01a29819-0a31-727d-b1a4-5e2ba3ecbe6b', false, false),
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0aa9-74ce-b6b7-b6f3b10d8ac0', 1, '2027-03-10 11:59:59.999999+00', '2027-03-10 12:00:00+00', NULL, '01a29819-08c3-76d1-8761-94a30729b61d', false, false),
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0ad1-72ea-a7c0-7f59d3d86f5e', 1, '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', '2028-04-09 12:00:00+00', '01a29819-08c3-76d1-8761-94a30729b61d', false, false),
	('01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', 1, '2027-02-13 05:00:00+00', '2027-03-12 12:00:00+00', NULL, '01a29819-08c2-733b-8b15-f38075813b24', false, false),
	('01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', 2, '2027-03-12 12:00:00+00', '2027-04-12 11:00:00+00', NULL, '01a29819-0afb-70ac-a78d-7337150532b1', false, false),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000003', 5, '2027-03-29 22:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '01a29819-08c3-76d1-8761-94a13a806584', false, true),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 2, '2027-04-20 12:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '01a29819-08c3-76d1-8761-94a9dba631be', false, false),
	('01a29819-090d-751e-bda1-6054e29fb70a', '01a29819-1402-775d-97c2-54f47212ce28', 1, '2027-06-01 04:00:00+00', NULL, NULL, NULL, false, false);
INSERT INTO public.phases VALUES
	('01a29819-090d-751e-bda1-6054e29fb70a', 'de300000-0000-4000-8000-000000000004', 1, '2027-03-12 12:00:00+00', '01a29819-08c2-733b-8b15-f38075813b24', '2027-02-13 05:00:00+00', 'America/New_York', '2027-02-13 05:00:00+00', '2027-03-15 04:00:00+00', 'AFRESH', 30, 'DAY'),
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 1, '2027-04-20 12:00:00+00', '01a29819-08c3-76d1-8761-94a9dba631be', '2026-04-03 22:00:00+00', 'Europe/Oslo', '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', 'RESTART', 1, 'YEAR');
INSERT INTO public.plan_facets VALUES
	('01a29819-08c2-733b-8b15-f38075813b24', '01a29819-08c0-737e-a05d-db403a7b0ea2', '{reports}'),
	('01a29819-08c2-733b-8b15-f382db651851', '01a29819-08c0-737e-a05d-db403a7b0ea2', '{reports}'),
	('01a29819-08c3-76d1-8761-94a13a806584', '01a29819-08c0-737e-a05d-db403a7b0ea2', '{reports,sso}'),
	('01a29819-08c3-76d1-8761-94a30729b61d', '01a29819-08c0-737e-a05d-db403a7b0ea2', '{reports,sso,audit-log}'),
	('01a29819-0afb-70ac-a78d-7337150532b1', '01a29819-08c0-737e-a05d-db403a7b0ea2', '{reports,sso}');
INSERT INTO public.plan_features VALUES
	('01a29819-08c2-733b-8b15-f38075813b24', 'participants', 0, NULL, 10, NULL, NULL, NULL, false),
	('01a29819-08c2-733b-8b15-f38075813b24', 'history_days', 1, NULL, 7, NULL, NULL, NULL, false),
	('01a29819-08c2-733b-8b15-f38075813b24', 'support_channel', 2, NULL, NULL, 'forum', NULL, NULL, false),
	('01a29819-08c2-733b-8b15-f38075813b24', 'export_formats', 3, NULL, NULL, NULL, '{csv}', NULL, false),
	('01a29819-08c2-733b-8b15-f382db651851', 'participants', 0, NULL, 25, NULL, NULL, NULL, false),
	('01a29819-08c2-733b-8b15-f382db651851', 'history_days', 1, NULL, 30, NULL, NULL, NULL, false),
	('01a29819-08c2-733b-8b15-f382db651851', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a29819-08c2-733b-8b15-f382db651851', 'export_formats', 3, NULL, NULL, NULL, '{csv}', NULL, false),
	('01a29819-08c3-76d1-8761-94a13a806584', 'participants', 0, NULL, 100, NULL, NULL, NULL, false),
	('01a29819-08c3-76d1-8761-94a13a806584', 'history_days', 1, NULL, 90, NULL, NULL, NULL, false),
	('01a29819-08c3-76d1-8761-94a13a806584', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a29819-08c3-76d1-8761-94a13a806584', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf}', NULL, false),
	('01a29819-08c3-76d1-8761-94a13a806584', 'sso', 4, true, NULL, NULL, NULL, NULL, false),
	('01a29819-08c3-76d1-8761-94a30729b61d', 'participants', 0, NULL, 300, NULL, NULL, NULL, false),
	('01a29819-08c3-76d1-8761-94a30729b61d', 'history_days', 1, NULL, NULL, NULL, NULL, NULL, false),
	('01a29819-08c3-76d1-8761-94a30729b61d', 'support_channel', 2, NULL, NULL, 'phone', NULL, NULL, false),
	('01a29819-08c3-76d1-8761-94a30729b61d', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf,parquet}', NULL, false),
	('01a29819-08c3-76d1-8761-94a30729b61d', 'sso', 4, true, NULL, NULL, NULL, NULL, false),
	('01a29819-08c3-76d1-8761-94a30729b61d', 'audit_log', 5, true, NULL, NULL, NULL, NULL, false),
	('01a29819-08c3-76d1-8761-94a5dc988812', 'participants', 0, NULL, 50, NULL, NULL, 'ADD', true),
	('01a29819-08c3-76d1-8761-94a7ea766a5e', 'audit_log', 0, true, NULL, NULL, NULL, NULL, false),
	('01a29819-08c3-76d1-8761-94a7ea766a5e', 'history_days', 1, NULL, 2557, NULL, NULL, NULL, false),
	('01a29819-0a31-727d-b1a4-5e2ba3ecbe6b', 'margin', 0, NULL, 7, NULL, NULL, NULL, false),
	('01a29819-0afb-70ac-a78d-7337150532b1', 'participants', 0, NULL, 100, NULL, NULL, NULL, false),
	('01a29819-0afb-70ac-a78d-7337150532b1', 'history_days', 1, NULL, 90, NULL, NULL, NULL, false),
	('01a29819-0afb-70ac-a78d-7337150532b1', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a29819-0afb-70ac-a78d-7337150532b1', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf}', NULL, false),
	('01a29819-0afb-70ac-a78d-7337150532b1', 'sso', 4, true, NULL, NULL, NULL, NULL, false);
INSERT INTO public.plan_limits VALUES
	('01a29819-08c2-733b-8b15-f38075813b24', 'api_calls', 0, 'QUOTA', 1000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a29819-08c2-733b-8b15-f382db651851', 'api_calls', 0, 'QUOTA', 10000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a29819-08c2-733b-8b15-f382db651851', 'projects', 1, 'CAPACITY', 3, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a29819-08c3-76d1-8761-94a13a806584', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a29819-08c3-76d1-8761-94a13a806584', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a29819-08c3-76d1-8761-94a30729b61d', 'api_calls', 0, 'QUOTA', 1000000, 'calls', 1, 'MONTH', true, NULL, false, NULL, 2, 500000),
	('01a29819-08c3-76d1-8761-94a30729b61d', 'projects', 1, 'CAPACITY', NULL, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a29819-08c3-76d1-8761-94a60f20eddb', 'projects', 0, 'CAPACITY', 5, NULL, NULL, NULL, false, NULL, true, NULL, NULL, NULL),
	('01a29819-08c3-76d1-8761-94ab54b7cf2e', 'api_calls', 0, 'QUOTA', 50000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a29819-0a31-727d-b1a4-5e2ba3ecbe6b', 'credits', 0, 'QUOTA', 1000, NULL, 1, 'MONTH', false, NULL, false, 300, 1, NULL),
	('01a29819-0afb-70ac-a78d-7337150532b1', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a29819-0afb-70ac-a78d-7337150532b1', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL);
INSERT INTO public.plans OVERRIDING SYSTEM VALUE VALUES
	('01a29819-08c2-733b-8b15-f38075813b24', 1, '01a29819-08c2-733b-8b15-f38075813b24', 1, '01a29819-08bf-70ae-9361-479ffb1efb04', 'Trial', 'trial', 'Thirty days to try it, with no card.', true, true, 30, 'DAY', 0, NULL, NULL, '01a29819-08c2-733b-8b15-f38116d3e81b', 'no-renewal', 'NONE', 0, NULL, true, NULL, NULL, NULL, NULL),
	('01a29819-08c2-733b-8b15-f382db651851', 2, '01a29819-08c2-733b-8b15-f382db651851', 1, '01a29819-08bf-70ae-9361-479ffb1efb04', 'Starter', 'starter', 'For a few people and a few projects.', true, true, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a29819-08c2-733b-8b15-f383963eabe1', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL),
	('01a29819-08c3-76d1-8761-94a30729b61d', 4, '01a29819-08c3-76d1-8761-94a30729b61d', 1, '01a29819-08bf-70ae-9361-479ffb1efb04', 'Business', 'business', 'For a whole company, by the year.', true, true, 1, 'YEAR', 30, 'Billed yearly. Calls above the quota are invoiced each month.', NULL, '01a29819-08c3-76d1-8761-94a409e51647', 'yearly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL),
	('01a29819-08c3-76d1-8761-94a5dc988812', 5, '01a29819-08c3-76d1-8761-94a5dc988812', 1, '01a29819-08c0-737e-a05d-db46b54408c3', 'Large Meetings', 'large meetings', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a29819-08bf-70ae-9361-479ffb1efb04', '{01a29819-08c3-76d1-8761-94a13a806584,01a29819-08c3-76d1-8761-94a30729b61d}', '{}', '{}'),
	('01a29819-08c3-76d1-8761-94a60f20eddb', 6, '01a29819-08c3-76d1-8761-94a60f20eddb', 1, '01a29819-08c1-70a9-9f09-353de68f30c0', 'Extra Projects', 'extra projects', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a29819-08bf-70ae-9361-479ffb1efb04', '{01a29819-08c2-733b-8b15-f382db651851,01a29819-08c3-76d1-8761-94a13a806584}', '{}', '{}'),
	('01a29819-08c3-76d1-8761-94a7ea766a5e', 7, '01a29819-08c3-76d1-8761-94a7ea766a5e', 1, '01a29819-08c1-70a9-9f09-353f8d9d41fb', 'Compliance', 'compliance', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a29819-08bf-70ae-9361-479ffb1efb04', '{01a29819-08c3-76d1-8761-94a13a806584}', '{}', '{}'),
	('01a29819-08c3-76d1-8761-94a8cd821a50', 8, '01a29819-08c3-76d1-8761-94a8cd821a50', 1, '01a29819-08c1-70a9-9f09-3541475dbc23', 'Five seats', 'five seats', NULL, true, true, 1, 'YEAR', 0, NULL, 5, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL),
	('01a29819-08c3-76d1-8761-94a9dba631be', 9, '01a29819-08c3-76d1-8761-94a9dba631be', 1, '01a29819-08c1-70a9-9f09-3543781f2d07', 'Annual', 'annual', NULL, true, true, 1, 'YEAR', 14, NULL, NULL, '01a29819-08c3-76d1-8761-94aa0a9e108f', 'invoiced', 'MANUAL', 30, NULL, false, NULL, NULL, NULL, NULL),
	('01a29819-08c3-76d1-8761-94ab54b7cf2e', 10, '01a29819-08c3-76d1-8761-94ab54b7cf2e', 1, '01a29819-08c2-733b-8b15-f37e8782daba', '50k calls', '50k calls', NULL, true, true, 1, 'YEAR', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL),
	('01a29819-0a31-727d-b1a4-5e2ba3ecbe6b', 11, '01a29819-0a31-727d-b1a4-5e2ba3ecbe6b', 1, '01a29819-0a1f-7119-9216-2d9c5ecf9eda', 'Standard', 'standard', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL),
	('01a29819-08c3-76d1-8761-94a13a806584', 3, '01a29819-08c3-76d1-8761-94a13a806584', 1, '01a29819-08bf-70ae-9361-479ffb1efb04', 'Team', 'team', 'For a department that signs in through its own directory.', true, false, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a29819-08c3-76d1-8761-94a21c49b2c4', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL),
	('01a29819-0afb-70ac-a78d-7337150532b1', 12, '01a29819-08c3-76d1-8761-94a13a806584', 2, '01a29819-08bf-70ae-9361-479ffb1efb04', 'Team', 'team', 'For a department that signs in through its own directory.', true, true, 1, 'MONTH', 3, 'Billed monthly. Cancel at any time.', NULL, '01a29819-08c3-76d1-8761-94a21c49b2c4', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL);
INSERT INTO public.quantities VALUES
	('01a29819-09ff-7326-a20b-522988889aec', '01a29819-0a45-73b2-8e9d-d0d4f1ef444f', 1, '2027-03-10 12:00:00+00', 1);
INSERT INTO public.reservations VALUES
	('01a29819-0b85-74c7-b5ab-1602be89e4f9', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'api_calls', 5, 'EXPIRED', '2027-03-12 12:15:00+00'),
	('01a29819-0bcb-7560-ace5-ccfdaa0199bd', '01a29819-0903-72f4-a5b0-84c31fabbe68', 'api_calls', 7, 'HELD', '2027-04-20 12:15:00+00');
INSERT INTO public.secrets VALUES
	('token_signing', '163d04b1-ce5a-4b68-b620-8ec723b0c30545f8d14c-6521-4eff-ad17-80941b7a4570');
INSERT INTO public.suspensions VALUES
	('01a29819-0903-72f4-a5b0-84c31fabbe68', 'de300000-0000-4000-8000-000000000001', 1, '2027-03-10 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.webhook_deliveries OVERRIDING SYSTEM VALUE VALUES
	('51d66023-38a5-46b9-ba73-e55ff3b8eae8', 1, '01a29819-09ed-706d-aa3a-c98064aa91dd', '01a29819-0903-72f4-a5b0-84c31fabbe68', '01a29819-0bae-760f-92e3-77fdeec1bb72', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]');
INSERT INTO public.webhook_endpoints OVERRIDING SYSTEM VALUE VALUES
	('01a29819-09ed-706d-aa3a-c98064aa91dd', 1, 'https://hooks.invalid/', NULL, '{limit.*}', true, '2027-03-10 12:00:00+00', 'whsec_0BUf6/Lwl8Syqfs+OIx39+h+GGdOfAI3MwsaoBywdJY=', NULL, NULL);
SELECT pg_catalog.setval('public.api_keys_number_seq', 1, true);
SELECT pg_catalog.setval('public.attachments_number_seq', 4, true);
SELECT pg_catalog.setval('public.definitions_number_seq', 10, true);
SELECT pg_catalog.setval('public.entitlements_number_seq', 16, true);
SELECT pg_catalog.setval('public.events_number_seq', 110, true);
SELECT pg_catalog.setval('public.facet_definitions_number_seq', 4, true);
SELECT pg_catalog.setval('public.features_number_seq', 10, true);
SELECT pg_catalog.setval('public.ledger_number_seq', 26, true);
SELECT pg_catalog.setval('public.license_keys_number_seq', 2, true);
SELECT pg_catalog.setval('public.organizations_number_seq', 4, true);
SELECT pg_catalog.setval('public.plans_number_seq', 12, true);
SELECT pg_catalog.setval('public.webhook_deliveries_number_seq', 1, true);
SELECT pg_catalog.setval('public.webhook_endpoints_number_seq', 1, true);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_number_key UNIQUE (number);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_secret_hash_key UNIQUE (secret_hash);
ALTER TABLE ONLY public.attachments
    ADD CONSTRAINT attachments_pkey PRIMARY KEY (entitlement_id, kind, entity_type, entity_id);
ALTER TABLE ONLY public.billing_messages
    ADD CONSTRAINT billing_messages_pkey PRIMARY KEY (organization_id, external_id);
ALTER TABLE ONLY public.counters
    ADD CONSTRAINT counters_pkey PRIMARY KEY (entitlement_id, limit_key, window_number);
ALTER TABLE ONLY public.definitions
    ADD CONSTRAINT definitions_name_key_key UNIQUE (name_key);
ALTER TABLE ONLY public.definitions
    ADD CONSTRAINT definitions_number_key UNIQUE (number);
ALTER TABLE ONLY public.definitions
    ADD CONSTRAINT definitions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_number_key UNIQUE (number);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.erasures
    ADD CONSTRAINT erasures_pkey PRIMARY KEY (organization_id, entity_type, entity_id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.facet_definitions
    ADD CONSTRAINT facet_definitions_definition_id_name_key_key UNIQUE (definition_id, name_key);
ALTER TABLE ONLY public.facet_definitions
    ADD CONSTRAINT facet_definitions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.facet_instances
    ADD CONSTRAINT facet_instances_entitlement_id_facet_definition_id_key UNIQUE (entitlement_id, facet_definition_id);
ALTER TABLE ONLY public.facet_instances
    ADD CONSTRAINT facet_instances_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.features
    ADD CONSTRAINT features_key_key UNIQUE (key);
ALTER TABLE ONLY public.features
    ADD CONSTRAINT features_number_key UNIQUE (number);
ALTER TABLE ONLY public.features
    ADD CONSTRAINT features_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.feed_gaps
    ADD CONSTRAINT feed_gaps_pkey PRIMARY KEY (organization_id);
ALTER TABLE ONLY public.grantbook_migrations
    ADD CONSTRAINT grantbook_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.idempotency_records
    ADD CONSTRAINT idempotency_records_pkey PRIMARY KEY (organization_id, mutation, key);
ALTER TABLE ONLY public.ledger
    ADD CONSTRAINT ledger_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.license_keys
    ADD CONSTRAINT license_keys_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.member_counters
    ADD CONSTRAINT member_counters_pkey PRIMARY KEY (entitlement_id, limit_key, window_number, beneficiary_type, beneficiary_id, organization_id);
ALTER TABLE ONLY public.organizations
    ADD CONSTRAINT organizations_external_id_key UNIQUE (external_id);
ALTER TABLE ONLY public.organizations
    ADD CONSTRAINT organizations_number_key UNIQUE (number);
ALTER TABLE ONLY public.organizations
    ADD CONSTRAINT organizations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.overrides
    ADD CONSTRAINT overrides_pkey PRIMARY KEY (entitlement_id, sequence, organization_id);
ALTER TABLE ONLY public.periods
    ADD CONSTRAINT periods_pkey PRIMARY KEY (entitlement_id, sequence);
ALTER TABLE ONLY public.phases
    ADD CONSTRAINT phases_pkey PRIMARY KEY (entitlement_id, sequence, organization_id);
ALTER TABLE ONLY public.plan_facets
    ADD CONSTRAINT plan_facets_pkey PRIMARY KEY (plan_id, facet_definition_id);
ALTER TABLE ONLY public.plan_features
    ADD CONSTRAINT plan_features_pkey PRIMARY KEY (plan_id, key);
ALTER TABLE ONLY public.plan_limits
    ADD CONSTRAINT plan_limits_pkey PRIMARY KEY (plan_id, key);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_lineage_id_version_key UNIQUE (lineage_id, version);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.quantities
    ADD CONSTRAINT quantities_pkey PRIMARY KEY (entitlement_id, sequence, organization_id);
ALTER TABLE ONLY public.reservations
    ADD CONSTRAINT reservations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.secrets
    ADD CONSTRAINT secrets_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.suspensions
    ADD CONSTRAINT suspensions_pkey PRIMARY KEY (entitlement_id, sequence);
ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.webhook_endpoints
    ADD CONSTRAINT webhook_endpoints_number_key UNIQUE (number);
ALTER TABLE ONLY public.webhook_endpoints
    ADD CONSTRAINT webhook_endpoints_pkey PRIMARY KEY (id);
CREATE INDEX api_keys_organization ON public.api_keys USING btree (organization_id) WHERE (organization_id IS NOT NULL);
CREATE INDEX attachments_order ON public.attachments USING btree (entitlement_id, kind, number);
CREATE INDEX billing_messages_entitlement ON public.billing_messages USING btree (entitlement_id);
CREATE INDEX counters_window ON public.counters USING btree (entitlement_id, limit_key, counts_from, window_number);
CREATE INDEX entitlements_definition ON public.entitlements USING btree (definition_id, number);
CREATE INDEX entitlements_end_date ON public.entitlements USING btree (end_date) WHERE (end_date IS NOT NULL);
CREATE INDEX entitlements_expiring ON public.entitlements USING btree (ends_at) WHERE ('expiring_soon'::text = ANY (notices_left));
CREATE INDEX entitlements_holding ON public.entitlements USING btree (organization_id, definition_id);
CREATE INDEX entitlements_next_plan ON public.entitlements USING btree (next_plan_id, number) WHERE (next_plan_id IS NOT NULL);
CREATE UNIQUE INDEX entitlements_one_instance ON public.entitlements USING btree (organization_id, definition_id) WHERE (is_exclusive AND (revoked_at IS NULL));
CREATE INDEX entitlements_organization ON public.entitlements USING btree (organization_id, number);
CREATE INDEX entitlements_parent ON public.entitlements USING btree (parent_id, number) WHERE (parent_id IS NOT NULL);
CREATE INDEX entitlements_plan ON public.entitlements USING btree (plan_id, number) WHERE (plan_id IS NOT NULL);
CREATE INDEX entitlements_wake ON public.entitlements USING btree (wake_at) WHERE (wake_at IS NOT NULL);
CREATE INDEX events_changes ON public.events USING btree (organization_id, "position") WHERE (("position" IS NOT NULL) AND (type <> ALL (ARRAY['quantity.consumed'::text, 'quantity.returned'::text, 'quantity.reserved'::text, 'quantity.committed'::text, 'quantity.released'::text])));
CREATE UNIQUE INDEX events_feed ON public.events USING btree ("position") WHERE ("position" IS NOT NULL);
CREATE INDEX events_history ON public.events USING btree (entitlement_id, number) WHERE (entitlement_id IS NOT NULL);
CREATE INDEX events_keys ON public.events USING btree (((data ->> 'organizationId'::text))) WHERE (type = ANY (ARRAY['key.created'::text, 'key.revoked'::text]));
CREATE INDEX events_organization ON public.events USING btree (organization_id, "position") WHERE ("position" IS NOT NULL);
CREATE INDEX events_unpublished ON public.events USING btree (number) WHERE ("position" IS NULL);
CREATE INDEX facet_instances_definition ON public.facet_instances USING btree (facet_definition_id);
CREATE INDEX idempotency_records_age ON public.idempotency_records USING btree (created_at);
CREATE INDEX ledger_entitlement ON public.ledger USING btree (entitlement_id, number);
CREATE INDEX ledger_reservation ON public.ledger USING btree (reservation_id) WHERE (reservation_id IS NOT NULL);
CREATE INDEX ledger_reversals ON public.ledger USING btree (reverses_id) WHERE (reverses_id IS NOT NULL);
CREATE INDEX ledger_usage ON public.ledger USING btree (organization_id, limit_key, occurred_at);
CREATE INDEX organizations_name ON public.organizations USING btree (name_key);
CREATE INDEX overrides_key ON public.overrides USING btree (key, organization_id);
CREATE INDEX periods_plan ON public.periods USING btree (plan_id) WHERE (plan_id IS NOT NULL);
CREATE INDEX phases_plan ON public.phases USING btree (plan_id) WHERE (plan_id IS NOT NULL);
CREATE INDEX plan_features_key ON public.plan_features USING btree (key);
CREATE INDEX plan_limits_key ON public.plan_limits USING btree (key);
CREATE INDEX plans_definition ON public.plans USING btree (definition_id, number);
CREATE UNIQUE INDEX plans_name ON public.plans USING btree (definition_id, name_key) WHERE is_latest;
CREATE INDEX reservations_held ON public.reservations USING btree (organization_id, limit_key, expires_at) WHERE (status = 'HELD'::text);
CREATE INDEX webhook_deliveries_age ON public.webhook_deliveries USING btree (created_at) WHERE (next_attempt_at IS NULL);
CREATE INDEX webhook_deliveries_due ON public.webhook_deliveries USING btree (endpoint_id, next_attempt_at, number) WHERE (next_attempt_at IS NOT NULL);
CREATE INDEX webhook_deliveries_event ON public.webhook_deliveries USING btree (event_id);
CREATE INDEX webhook_deliveries_log ON public.webhook_deliveries USING btree (endpoint_id, number);
CREATE TRIGGER ledger_is_append_only BEFORE DELETE OR UPDATE ON public.ledger FOR EACH ROW EXECUTE FUNCTION public.refuse_ledger_edit();
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES public.organizations(id);
ALTER TABLE ONLY public.attachments
    ADD CONSTRAINT attachments_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.billing_messages
    ADD CONSTRAINT billing_messages_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.billing_messages
    ADD CONSTRAINT billing_messages_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES public.organizations(id);
ALTER TABLE ONLY public.counters
    ADD CONSTRAINT counters_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_definition_id_fkey FOREIGN KEY (definition_id) REFERENCES public.definitions(id);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_next_plan_id_fkey FOREIGN KEY (next_plan_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES public.organizations(id);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_parent_id_fkey FOREIGN KEY (parent_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.facet_definitions
    ADD CONSTRAINT facet_definitions_definition_id_fkey FOREIGN KEY (definition_id) REFERENCES public.definitions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.facet_instances
    ADD CONSTRAINT facet_instances_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.facet_instances
    ADD CONSTRAINT facet_instances_facet_definition_id_fkey FOREIGN KEY (facet_definition_id) REFERENCES public.facet_definitions(id);
ALTER TABLE ONLY public.ledger
    ADD CONSTRAINT ledger_entitlement_id_limit_key_window_number_fkey FOREIGN KEY (entitlement_id, limit_key, window_number) REFERENCES public.counters(entitlement_id, limit_key, window_number);
ALTER TABLE ONLY public.overrides
    ADD CONSTRAINT overrides_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.overrides
    ADD CONSTRAINT overrides_key_fkey FOREIGN KEY (key) REFERENCES public.features(key);
ALTER TABLE ONLY public.periods
    ADD CONSTRAINT periods_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.periods
    ADD CONSTRAINT periods_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.phases
    ADD CONSTRAINT phases_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.phases
    ADD CONSTRAINT phases_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.plan_facets
    ADD CONSTRAINT plan_facets_facet_definition_id_fkey FOREIGN KEY (facet_definition_id) REFERENCES public.facet_definitions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.plan_facets
    ADD CONSTRAINT plan_facets_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES public.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.plan_features
    ADD CONSTRAINT plan_features_key_fkey FOREIGN KEY (key) REFERENCES public.features(key);
ALTER TABLE ONLY public.plan_features
    ADD CONSTRAINT plan_features_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES public.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.plan_limits
    ADD CONSTRAINT plan_limits_key_fkey FOREIGN KEY (key) REFERENCES public.features(key);
ALTER TABLE ONLY public.plan_limits
    ADD CONSTRAINT plan_limits_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES public.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_base_definition_id_fkey FOREIGN KEY (base_definition_id) REFERENCES public.definitions(id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_definition_id_fkey FOREIGN KEY (definition_id) REFERENCES public.definitions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.quantities
    ADD CONSTRAINT quantities_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.suspensions
    ADD CONSTRAINT suspensions_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_endpoint_id_fkey FOREIGN KEY (endpoint_id) REFERENCES public.webhook_endpoints(id) ON DELETE CASCADE;
