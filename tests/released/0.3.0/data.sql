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
    contents text NOT NULL,
    is_unlinked boolean DEFAULT false NOT NULL
);
CREATE TABLE public.caps (
    organization_id uuid NOT NULL,
    limit_key text NOT NULL,
    beneficiary_type text NOT NULL,
    beneficiary_id text NOT NULL,
    every_count integer NOT NULL,
    every_unit text NOT NULL,
    is_rolling boolean NOT NULL,
    quantity numeric NOT NULL
);
CREATE TABLE public.catalog (
    is_the_one boolean DEFAULT true NOT NULL,
    revision uuid NOT NULL,
    CONSTRAINT catalog_is_the_one_check CHECK (is_the_one)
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
    is_occupied boolean DEFAULT false NOT NULL,
    paid numeric DEFAULT 0 NOT NULL,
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
    starter_plan_name text,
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
    needed_until timestamp with time zone DEFAULT 'infinity'::timestamp with time zone NOT NULL,
    window_summary jsonb,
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
    rolls_over boolean DEFAULT false NOT NULL,
    plan_ids uuid[] DEFAULT '{}'::uuid[] NOT NULL,
    definition_ids uuid[] DEFAULT '{}'::uuid[] NOT NULL,
    low_at numeric,
    has_caps boolean DEFAULT false NOT NULL,
    pays_in text[] DEFAULT '{}'::text[] NOT NULL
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
    last_dropped bigint NOT NULL,
    is_the_one boolean DEFAULT true NOT NULL,
    CONSTRAINT feed_is_the_one_check CHECK (is_the_one)
);
CREATE TABLE public.feed_gaps (
    organization_id uuid NOT NULL,
    last_dropped bigint NOT NULL
);
CREATE TABLE public.gauges (
    organization_id uuid NOT NULL,
    limit_key text NOT NULL,
    as_of timestamp with time zone NOT NULL
);
CREATE TABLE public.grantbook_migrations (
    version integer NOT NULL,
    name text NOT NULL,
    checksum text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.heartbeat (
    is_the_one boolean DEFAULT true NOT NULL,
    origin text NOT NULL,
    reign bigint NOT NULL,
    beat bigint NOT NULL,
    CONSTRAINT heartbeat_is_the_one_check CHECK (is_the_one)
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
    action_id uuid,
    paid numeric,
    price jsonb,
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
CREATE TABLE public.low_pools (
    organization_id uuid NOT NULL,
    limit_key text NOT NULL,
    low_until timestamp with time zone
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
    caps jsonb DEFAULT '[]'::jsonb NOT NULL,
    max_overage numeric,
    rate_key text,
    rate_quantity numeric,
    rate_per numeric,
    follows_calendar boolean DEFAULT false NOT NULL,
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
    only_with uuid,
    only_without uuid,
    is_public boolean DEFAULT false NOT NULL,
    "position" integer,
    metadata jsonb,
    CONSTRAINT plans_check CHECK ((num_nonnulls(only_with, only_without, base_definition_id) <= 1)),
    CONSTRAINT plans_check1 CHECK ((definition_id <> COALESCE(only_with, only_without))),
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
    is_payment boolean DEFAULT false NOT NULL,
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
CREATE TABLE public.tallies (
    organization_id uuid NOT NULL,
    limit_key text NOT NULL,
    beneficiary_type text NOT NULL,
    beneficiary_id text NOT NULL,
    scope text NOT NULL,
    every_count integer NOT NULL,
    every_unit text NOT NULL,
    is_rolling boolean NOT NULL,
    opens_at bigint NOT NULL,
    closes_at bigint NOT NULL,
    time_zone text NOT NULL,
    buckets jsonb NOT NULL,
    counted_at timestamp with time zone NOT NULL,
    needed_until timestamp with time zone NOT NULL
)
WITH (fillfactor='50');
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
	('01a2ab90-2cf2-753a-9c08-727fd8e2544b', 1, 'Fixture', 'ADMIN', NULL, 'gbk_bb1260', '450fd77c9d9d2a3d5792c712d6740ccd8cb6c3abc8c25eadf436eef2e1fd9d09', '2027-04-20 12:00:00+00', NULL);
INSERT INTO public.attachments OVERRIDING SYSTEM VALUE VALUES
	(1, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-217c-72aa-87ad-a06d84791da0', 'BENEFICIARY', 'user', 'u-101', NULL, '2027-03-10 12:00:00+00'),
	(2, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-217c-72aa-87ad-a06d84791da0', 'BENEFICIARY', 'user', 'u-102', NULL, '2027-03-10 12:00:00+00'),
	(3, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-217c-72aa-87ad-a06d84791da0', 'BENEFICIARY', 'user', 'u-103', NULL, '2027-03-10 12:00:00+00'),
	(4, '01a2ab90-211f-77b3-acf1-a98b04f8a828', '01a2ab90-2d21-7024-abde-5d4adde44fc0', 'RESOURCE', 'device', 'pc-1', NULL, '2027-04-20 12:00:00+00');
INSERT INTO public.billing_messages VALUES
	('01a2ab90-2202-74ed-b906-875ac57c03fd', 'sub_0', '01a2ab90-229e-73fc-9c73-7783fceb7140', '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', 'ENDED', '[["workspace", "business", 1], []]', false),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', 'sub_1', '01a2ab90-229e-73fc-9c73-7783fceb7140', '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', 'ACTIVE', '[["workspace", "business", 1], []]', false);
INSERT INTO public.caps VALUES
	('01a2ab90-2202-74ed-b906-875ac57c03fd', 'credits', '', '', 0, '', false, 900);
INSERT INTO public.catalog VALUES
	(true, '3ec938bb-e76d-40ac-a099-246d7f72f816');
INSERT INTO public.counters VALUES
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, '2026-11-29 23:00:00+00', 100000, 0, 24700, 0, 0, 0, NULL, 0, false, 0),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, '2026-12-29 23:00:00+00', 100000, 0, 54500, 0, 0, 0, NULL, 0, false, 0),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, '2027-01-29 23:00:00+00', 100000, 0, 69400, 0, 0, 0, NULL, 0, false, 0),
	('01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, '2027-02-13 05:00:00+00', 1000, 0, 640, 0, 0, 0, NULL, 0, false, 0),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 1, '2027-03-10 12:00:00+00', 1000, 0, 150, 0, 0, 0, NULL, 0, false, 0),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, '2027-02-27 23:00:00+00', 100000, 0, 42000, 0, 0, 0, NULL, 0, false, 0),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'projects', 1, '2026-11-29 23:00:00+00', 20, 5, 7, 0, 0, 0, NULL, 0, true, 0),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-23be-7229-b721-c27500e8b170', 'images', 1, '2027-04-20 12:00:00+00', 2, 0, 2, 0, 100, 0, NULL, 100, false, 3),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 2, '2027-04-10 12:00:00+00', 1000, 0, 50, 0, 0, 0, '{850}', 0, false, 0),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-229e-73fc-9c73-7783fceb7140', 'projects', 1, '2027-03-10 11:59:59.999999+00', NULL, 0, 4, 0, 0, 0, NULL, 0, true, 0),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, '2027-03-29 22:00:00+00', 100000, 0, 90001.25, 7, 80, 0, NULL, 0, false, 0);
INSERT INTO public.definitions OVERRIDING SYSTEM VALUE VALUES
	('01a2ab90-20bf-7516-bcb5-cf6e57363783', 1, 'Community', 'community', 'What every organization has.', 'FEATURE', true, false, NULL, true, 'Free'),
	('01a2ab90-20c2-71c5-8cec-73d8fd8fb228', 2, 'Beta Access', 'beta access', 'Features before release.', 'FEATURE', true, false, 90, false, NULL),
	('01a2ab90-20c4-745e-894c-f469fe38b589', 3, 'Workspace', 'workspace', 'The app itself.', 'SUBSCRIPTION', true, false, NULL, false, NULL),
	('01a2ab90-20c6-71bc-a7a2-ada3b3d7fc3c', 4, 'Large Meetings', 'large meetings', 'Fifty more participants for each one bought.', 'SUBSCRIPTION', true, false, NULL, false, NULL),
	('01a2ab90-20c7-7617-bf81-1f0132c62bc0', 5, 'Extra Projects', 'extra projects', 'Five more projects for each one bought.', 'SUBSCRIPTION', true, false, NULL, false, NULL),
	('01a2ab90-20c7-7617-bf81-1f03ce5778fc', 6, 'Compliance', 'compliance', 'The audit log, and recordings kept for seven years.', 'SUBSCRIPTION', true, false, NULL, false, NULL),
	('01a2ab90-20c8-7091-8f6e-4d5fc26715df', 7, 'Editor Seats', 'editor seats', 'For named users.', 'LICENSE', true, false, NULL, false, NULL),
	('01a2ab90-20c8-7091-8f6e-4d613cb800fa', 8, 'Priority Support', 'priority support', 'A four-hour response.', 'SERVICE_CONTRACT', true, false, NULL, false, NULL),
	('01a2ab90-20c9-708b-9701-f3e5b9cfbf91', 9, 'Top-up', 'top-up', 'Extra calls.', 'CREDIT_PACK', true, true, NULL, false, NULL),
	('01a2ab90-221c-779b-b4ea-46724865c030', 10, 'Assistant', 'assistant', NULL, 'FEATURE', true, false, NULL, false, NULL),
	('01a2ab90-23b1-74d1-a256-51197cb26ae4', 11, 'Images', 'images', NULL, 'FEATURE', true, false, NULL, false, NULL);
INSERT INTO public.entitlements OVERRIDING SYSTEM VALUE VALUES
	('01a2ab90-210d-71ad-aa9e-bc0fd91545c1', 1, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-20bf-7516-bcb5-cf6e57363783', '01a2ab90-20ca-7719-b756-2f33c5d84628', true, 'Europe/Oslo', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-2121-71e7-b4b9-8920d2941274', 2, '01a2ab90-211f-77b3-acf1-a98b04f8a828', '01a2ab90-20bf-7516-bcb5-cf6e57363783', '01a2ab90-20ca-7719-b756-2f33c5d84628', true, 'America/New_York', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-2126-71d0-89af-430561355412', 3, '01a2ab90-2125-7704-8284-fd699741f251', '01a2ab90-20bf-7516-bcb5-cf6e57363783', '01a2ab90-20ca-7719-b756-2f33c5d84628', true, 'Asia/Tokyo', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-217c-72aa-87ad-a06d84791da0', 6, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-20c8-7091-8f6e-4d5fc26715df', '01a2ab90-20cc-703c-a8b1-abcb31c602be', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '2026-11-30', '2027-11-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, 5, true, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2027-11-29 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-2181-76d9-810f-072bad44eb48', 7, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-20c9-708b-9701-f3e5b9cfbf91', '01a2ab90-20cc-703c-a8b1-abcee0cc64db', false, 'Europe/Oslo', '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '2027-03-05', '2028-03-04', '2027-03-04 23:00:00+00', '2027-03-04 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2028-03-04 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-2199-70f3-8798-00d95e6f19f6', 11, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-20c6-71bc-a7a2-ada3b3d7fc3c', '01a2ab90-20cb-71ed-9f86-a4baef325ba9', true, 'Europe/Oslo', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'API', NULL, NULL, NULL, 2, 'de300000-0000-4000-8000-000000000003', NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-2203-76c2-93d0-61891580ca61', 12, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-20bf-7516-bcb5-cf6e57363783', '01a2ab90-20ca-7719-b756-2f33c5d84628', true, 'UTC', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'admin', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 13, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-221c-779b-b4ea-46724865c030', '01a2ab90-222b-76c4-96aa-f450c015660e', true, 'UTC', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 2, '{}', NULL, 'admin', 'API', NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-229e-73fc-9c73-7783fceb7140', 14, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-20c4-745e-894c-f469fe38b589', '01a2ab90-20cb-71ed-9f86-a4b871df67f1', true, 'UTC', '2027-03-10 11:59:59.999999+00', '2028-03-10 12:00:00+00', '2028-04-09 12:00:00+00', '2027-03-10', '2028-03-10', '2027-03-10 11:59:59.999999+00', '2027-03-10 11:59:59.999999+00', 1, 'YEAR', 30, 'EXTERNAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 3, '{expiring_soon,renewal_due,entered_grace,expired}', '2028-03-10 12:00:00+00', 'admin', 'BILLING', NULL, 'Billed yearly. Calls above the quota are invoiced each month.', '2027-03-10 12:00:00+00', 1, NULL, NULL, 'sub_1', NULL, NULL, NULL, NULL, 'infinity', NULL),
	('de300000-0000-4000-8000-000000000002', 10, '01a2ab90-2125-7704-8284-fd699741f251', '01a2ab90-20c2-71c5-8cec-73d8fd8fb228', NULL, true, 'Asia/Tokyo', '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, '2027-02-28', '2027-05-28', '2027-02-27 15:00:00+00', '2027-02-27 15:00:00+00', 90, 'DAY', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10 12:00:00+00', NULL, 2, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('de300000-0000-4000-8000-000000000004', 8, '01a2ab90-211f-77b3-acf1-a98b04f8a828', '01a2ab90-20c4-745e-894c-f469fe38b589', '01a2ab90-22f0-73e2-9df3-e68ac57df2e8', true, 'America/New_York', '2027-02-13 05:00:00+00', '2027-04-12 11:00:00+00', NULL, '2027-02-13', '2027-04-12', '2027-03-12 12:00:00+00', '2027-03-12 12:00:00+00', 1, 'MONTH', 3, 'AUTOMATIC', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, '2027-03-12 12:00:00+00', NULL, NULL, 3, '{}', NULL, 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2027-03-12 12:00:00+00', 1, NULL, 'America/New_York', NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-218f-755c-b11f-5266acd57029', 9, '01a2ab90-2125-7704-8284-fd699741f251', '01a2ab90-20c8-7091-8f6e-4d613cb800fa', '01a2ab90-20cc-703c-a8b1-abccff487ae7', true, 'Asia/Tokyo', '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '2026-03-05', '2027-03-04', '2026-03-04 15:00:00+00', '2026-03-04 15:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-23be-7229-b721-c27500e8b170', 15, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-23b1-74d1-a256-51197cb26ae4', '01a2ab90-23b7-75e5-9744-3228fe17ffd2', true, 'UTC', '2027-04-20 12:00:00+00', NULL, NULL, '2027-04-20', NULL, '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'admin', 'API', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('de300000-0000-4000-8000-000000000003', 4, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-20c4-745e-894c-f469fe38b589', '01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '2026-11-30', '2027-04-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'MONTH', 7, 'AUTOMATIC', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 7, '{}', '2027-04-29 22:00:00+00', 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2026-11-30 12:00:00+00', 1, NULL, NULL, NULL, '{"after": "2027-03-29T22:00:00+00:00", "terms": {"plan_id": "01a2ab90-20cb-71ed-9f86-a4b871df67f1", "lead_days": 0, "term_unit": "YEAR", "grace_days": 30, "term_count": 1, "renewal_mode": "AUTOMATIC", "seats_per_unit": null}, "usage": "CARRY", "ends_at": null, "quantity": null, "grace_ends_at": "2028-05-29T22:00:00+00:00", "covers_everyone": false, "window_time_zone": "Europe/Oslo"}', '01a2ab90-20cb-71ed-9f86-a4b871df67f1', '2027-04-29 22:00:00+00', NULL, 'infinity', NULL),
	('de300000-0000-4000-8000-000000000001', 5, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-20c8-7091-8f6e-4d613cb800fa', '01a2ab90-20cc-703c-a8b1-abccff487ae7', true, 'Europe/Oslo', '2026-04-03 22:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '2026-04-04', '2029-12-31', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, 'PO 4471', 4, '{expiring_soon,renewal_due,entered_grace,expired}', '2029-12-01 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2ab90-2d21-7024-abde-5d4adde44fc0', 16, '01a2ab90-211f-77b3-acf1-a98b04f8a828', '01a2ab90-20c9-708b-9701-f3e5b9cfbf91', NULL, false, 'America/New_York', '2027-06-01 04:00:00+00', NULL, NULL, '2027-06-01', NULL, '2027-06-01 04:00:00+00', '2027-06-01 04:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, true, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{started}', '2027-06-01 04:00:00+00', 'admin', 'API', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL);
INSERT INTO public.erasures VALUES
	('01a2ab90-2202-74ed-b906-875ac57c03fd', 'user', 'u-203', '{}', 'erased-01a2ab90-2ce6-73c7-aa3b-06ad098a8518', 'admin', 0, NULL);
INSERT INTO public.events OVERRIDING SYSTEM VALUE VALUES
	('01a2ab90-23db-72b4-a364-f2018794f4bf', 111, 111, 'balance.low', '01a2ab90-2202-74ed-b906-875ac57c03fd', NULL, 'admin', '2027-04-20 12:00:00+00', '{"used": "2", "granted": "2", "percent": 80, "limitKey": "images", "available": "0"}', NULL),
	('01a2ab90-20c3-709e-8764-3aed9b6e6222', 10, 10, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c2-71c5-8cec-73d8fd8fb228", "name": "Beta Access", "isActive": true, "modelType": "FEATURE", "description": "Features before release.", "defaultTermDays": 90, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2ab90-20bf-7516-bcb5-cf6653a17cad', 1, 1, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20bd-71a5-8d48-229353d9e42e", "key": "sso", "name": "Single sign-on", "type": "BOOLEAN", "unit": null, "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2ab90-20bf-7516-bcb5-cf67abd2ef93', 2, 2, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20bd-71a5-8d48-2294e9dfb74e", "key": "audit_log", "name": "Audit log", "type": "BOOLEAN", "unit": null, "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2ab90-20bf-7516-bcb5-cf6843087599', 3, 3, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20bd-71a5-8d48-229590772747", "key": "participants", "name": "Participants in a meeting", "type": "NUMBER", "unit": "people", "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2ab90-20bf-7516-bcb5-cf69d3042756', 4, 4, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20bd-71a5-8d48-2296b40c6def", "key": "history_days", "name": "How long recordings are kept", "type": "NUMBER", "unit": "days", "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2ab90-20bf-7516-bcb5-cf6a260947c5', 5, 5, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20bd-71a5-8d48-22972360e5d8", "key": "support_channel", "name": "Where to get help", "type": "TEXT", "unit": null, "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2ab90-20bf-7516-bcb5-cf6bd6d6c05a', 6, 6, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20bd-71a5-8d48-2298f9a1cdf2", "key": "export_formats", "name": "Export formats", "type": "LIST", "unit": null, "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2ab90-20bf-7516-bcb5-cf6c40677f3f', 7, 7, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20bd-71a5-8d48-2299358d9a03", "key": "api_calls", "name": "API calls", "type": "METERED", "unit": "calls", "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2ab90-20bf-7516-bcb5-cf6d4e4ed186', 8, 8, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20bd-71a5-8d48-229a81c6be26", "key": "projects", "name": "Active projects", "type": "METERED", "unit": null, "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2ab90-20c2-71c5-8cec-73d7b8116d5e', 9, 9, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20bf-7516-bcb5-cf6e57363783", "name": "Community", "isActive": true, "modelType": "FEATURE", "description": "What every organization has.", "defaultTermDays": null, "starterPlanName": "Free", "allowMultipleInstances": false, "grantOnOrganizationCreate": true}, "before": null}', NULL),
	('01a2ab90-20c4-745e-894c-f4680e8c89de', 11, 11, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c3-709e-8764-3aee8c449b3a", "name": "Features", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a2ab90-20c2-71c5-8cec-73d8fd8fb228"}, "before": null}', NULL),
	('01a2ab90-20c5-7541-b5fb-35d70caa9412', 12, 12, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c4-745e-894c-f469fe38b589", "name": "Workspace", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The app itself.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2ab90-20c5-7541-b5fb-35d9061e02e2', 13, 13, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c5-7541-b5fb-35d8c987cf57", "name": "Modules", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["reports", "sso", "audit-log"], "allowMultipleValues": true, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589"}, "before": null}', NULL),
	('01a2ab90-20c6-71bc-a7a2-ada02222444c', 14, 14, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c5-7541-b5fb-35dad2926091", "name": "Region", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["eu", "us"], "allowMultipleValues": false, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589"}, "before": null}', NULL),
	('01a2ab90-20c6-71bc-a7a2-ada255adc03b', 15, 15, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c6-71bc-a7a2-ada19216e18e", "name": "Cost center", "isActive": true, "isInternal": true, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589"}, "before": null}', NULL),
	('01a2ab90-20c7-7617-bf81-1f00f1ab714a', 16, 16, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c6-71bc-a7a2-ada3b3d7fc3c", "name": "Large Meetings", "isActive": true, "modelType": "SUBSCRIPTION", "description": "Fifty more participants for each one bought.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2ab90-20c7-7617-bf81-1f023479915a', 17, 17, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c7-7617-bf81-1f0132c62bc0", "name": "Extra Projects", "isActive": true, "modelType": "SUBSCRIPTION", "description": "Five more projects for each one bought.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2ab90-20c8-7091-8f6e-4d5e4947e6ac', 18, 18, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c7-7617-bf81-1f03ce5778fc", "name": "Compliance", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The audit log, and recordings kept for seven years.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2ab90-20c8-7091-8f6e-4d6035c0aad8', 19, 19, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c8-7091-8f6e-4d5fc26715df", "name": "Editor Seats", "isActive": true, "modelType": "LICENSE", "description": "For named users.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2ab90-20c9-708b-9701-f3e46ad57e04', 20, 20, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "name": "Priority Support", "isActive": true, "modelType": "SERVICE_CONTRACT", "description": "A four-hour response.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2ab90-20c9-708b-9701-f3e6a5352fec', 21, 21, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20c9-708b-9701-f3e5b9cfbf91", "name": "Top-up", "isActive": true, "modelType": "CREDIT_PACK", "description": "Extra calls.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": true, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2ab90-20d4-726d-b343-2c705f547a44', 22, 22, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20ca-7719-b756-2f33c5d84628", "name": "Free", "version": 1, "isActive": true, "isPublic": false, "metadata": null, "position": null, "entitlementDefinitionId": "01a2ab90-20bf-7516-bcb5-cf6e57363783"}, "before": null}', NULL),
	('01a2ab90-20d8-767d-bd17-563341a10cbe', 23, 23, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20ca-7719-b756-2f343bcb8223", "name": "Trial", "version": 1, "isActive": true, "isPublic": false, "metadata": null, "position": null, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589"}, "before": null}', NULL),
	('01a2ab90-20da-70d3-b6e5-6f9d3f2009db', 24, 24, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20ca-7719-b756-2f3664f27a64", "name": "Starter", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$20 a month"}, "position": 1, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589"}, "before": null}', NULL),
	('01a2ab90-20dc-740a-825b-b76fce573f93', 25, 25, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "name": "Team", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$90 a month"}, "position": 2, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589"}, "before": null}', NULL),
	('01a2ab90-20df-7210-93ec-00e6f75c43e7', 26, 26, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20cb-71ed-9f86-a4b871df67f1", "name": "Business", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$4000 a year"}, "position": 3, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589"}, "before": null}', NULL),
	('01a2ab90-20e0-7500-9012-b425f67553d5', 27, 27, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20cb-71ed-9f86-a4baef325ba9", "name": "Large Meetings", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$15 a month"}, "position": 4, "entitlementDefinitionId": "01a2ab90-20c6-71bc-a7a2-ada3b3d7fc3c"}, "before": null}', NULL),
	('01a2ab90-20e1-73ae-bf2f-c8665a30f7f5', 28, 28, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20cb-71ed-9f86-a4bb7b840995", "name": "Extra Projects", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$5 a month"}, "position": 5, "entitlementDefinitionId": "01a2ab90-20c7-7617-bf81-1f0132c62bc0"}, "before": null}', NULL),
	('01a2ab90-20e2-7218-ab85-0cdfec8d3640', 29, 29, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20cb-71ed-9f86-a4bce8653f6e", "name": "Compliance", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$40 a month"}, "position": 6, "entitlementDefinitionId": "01a2ab90-20c7-7617-bf81-1f03ce5778fc"}, "before": null}', NULL),
	('01a2ab90-20e3-753c-a7a0-6a88159ac20c', 30, 30, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20cc-703c-a8b1-abcb31c602be", "name": "Five seats", "version": 1, "isActive": true, "isPublic": false, "metadata": null, "position": null, "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d5fc26715df"}, "before": null}', NULL),
	('01a2ab90-20e4-701b-9dde-5deb508d0bc0', 31, 31, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "name": "Annual", "version": 1, "isActive": true, "isPublic": false, "metadata": null, "position": null, "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa"}, "before": null}', NULL),
	('01a2ab90-20e5-70f7-b7b3-cfe712482c3d', 32, 32, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-20cc-703c-a8b1-abcee0cc64db", "name": "50k calls", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$25"}, "position": 7, "entitlementDefinitionId": "01a2ab90-20c9-708b-9701-f3e5b9cfbf91"}, "before": null}', NULL),
	('01a2ab90-210b-7565-b80e-25f2e3f9ab45', 33, 33, 'organization.created', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Alder Analytics", "timeZone": "Europe/Oslo", "externalId": "alder", "isArchived": false}, "before": null}', NULL),
	('01a2ab90-210e-7225-a3db-bb8928ef7e0a', 34, 34, 'entitlement.granted', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-210d-71ad-aa9e-bc0fd91545c1', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2ab90-20ca-7719-b756-2f33c5d84628", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2ab90-20bf-7516-bcb5-cf6e57363783", "entitlementDefinitionName": "Community"}', NULL),
	('01a2ab90-2120-7164-9782-b8b4c7eca3d8', 35, 35, 'organization.created', '01a2ab90-211f-77b3-acf1-a98b04f8a828', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Harbor Logistics", "timeZone": "America/New_York", "externalId": "harbor", "isArchived": false}, "before": null}', NULL),
	('01a2ab90-2121-71e7-b4b9-8921577c460f', 36, 36, 'entitlement.granted', '01a2ab90-211f-77b3-acf1-a98b04f8a828', '01a2ab90-2121-71e7-b4b9-8920d2941274', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2ab90-20ca-7719-b756-2f33c5d84628", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2ab90-20bf-7516-bcb5-cf6e57363783", "entitlementDefinitionName": "Community"}', NULL),
	('01a2ab90-2125-7704-8284-fd6a2697e802', 37, 37, 'organization.created', '01a2ab90-2125-7704-8284-fd699741f251', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}, "before": null}', NULL),
	('01a2ab90-2127-70e7-98dd-974a2c8848b1', 38, 38, 'entitlement.granted', '01a2ab90-2125-7704-8284-fd699741f251', '01a2ab90-2126-71d0-89af-430561355412', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2ab90-20ca-7719-b756-2f33c5d84628", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2ab90-20bf-7516-bcb5-cf6e57363783", "entitlementDefinitionName": "Community"}', NULL),
	('01a2ab90-212c-75e7-a30e-e532c8099764', 39, 39, 'entitlement.granted', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": "2026-12-29T23:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a2ab90-20c5-7541-b5fb-35d8c987cf57"}, {"name": "Region", "values": ["eu"], "facetDefinitionId": "01a2ab90-20c5-7541-b5fb-35dad2926091"}], "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-01-05T23:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-2177-7485-9e76-4ffeecd25be4', 52, 52, 'entitlement.granted', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "facets": [], "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2ab90-217c-72aa-87ad-a06e2db79367', 53, 53, 'entitlement.granted', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-217c-72aa-87ad-a06d84791da0', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-11-29T23:00:00+00:00", "facets": [], "planId": "01a2ab90-20cc-703c-a8b1-abcb31c602be", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [{"entityId": "u-101", "entityType": "user", "displayName": null}, {"entityId": "u-102", "entityType": "user", "displayName": null}, {"entityId": "u-103", "entityType": "user", "displayName": null}], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d5fc26715df", "entitlementDefinitionName": "Editor Seats"}', NULL),
	('01a2ab90-2182-73f7-a5f4-d82c920129ef', 54, 54, 'entitlement.granted', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-2181-76d9-810f-072bad44eb48', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-04T23:00:00+00:00", "facets": [], "planId": "01a2ab90-20cc-703c-a8b1-abcee0cc64db", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-04T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c9-708b-9701-f3e5b9cfbf91", "entitlementDefinitionName": "Top-up"}', NULL),
	('01a2ab90-2189-72e8-af01-dc675f761261', 55, 55, 'entitlement.granted', '01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a2ab90-20c5-7541-b5fb-35d8c987cf57"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2ab90-20c5-7541-b5fb-35dad2926091"}], "planId": "01a2ab90-20ca-7719-b756-2f343bcb8223", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-218f-755c-b11f-5267f827e3ba', 56, 56, 'entitlement.granted', '01a2ab90-2125-7704-8284-fd699741f251', '01a2ab90-218f-755c-b11f-5266acd57029', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-04T15:00:00+00:00", "facets": [], "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-03-04T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-18T15:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2ab90-2194-7061-9a3a-172bd96d67fe', 57, 57, 'entitlement.granted', '01a2ab90-2125-7704-8284-fd699741f251', 'de300000-0000-4000-8000-000000000002', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "facets": [{"name": "Features", "values": ["ai-search", "export"], "facetDefinitionId": "01a2ab90-20c3-709e-8764-3aee8c449b3a"}], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c2-71c5-8cec-73d8fd8fb228", "entitlementDefinitionName": "Beta Access"}', NULL),
	('01a2ab90-219e-7618-95d0-51c81769527a', 58, 58, 'entitlement.granted', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-2199-70f3-8798-00d95e6f19f6', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2ab90-20cb-71ed-9f86-a4baef325ba9", "status": "ACTIVE", "parentId": "de300000-0000-4000-8000-000000000003", "quantity": 2, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2ab90-20c6-71bc-a7a2-ada3b3d7fc3c", "entitlementDefinitionName": "Large Meetings"}', NULL),
	('01a2ab90-21a7-736b-9743-0dd767ecdc60', 59, 59, 'entitlement.renewed', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'clock', '2026-12-29 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-01-29T23:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-02-05T23:00:00+00:00"}, "before": {"notes": null, "endsAt": "2026-12-29T23:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-01-05T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-21a7-736b-9743-0dd8288f28bb', 60, 60, 'entitlement.renewed', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-01-29 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-02-27T23:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-06T23:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-01-29T23:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-02-05T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-21a7-736b-9743-0dd917d0f62a', 61, 61, 'entitlement.renewed', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-02-27 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-02-27T23:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-06T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-23db-72b4-a364-f1ffec03fa52', 109, 109, 'limit.approached', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-23be-7229-b721-c27500e8b170', 'admin', '2027-04-20 12:00:00+00', '{"used": "2", "granted": "2", "percent": 80, "limitKey": "images"}', NULL),
	('01a2ab90-21a9-7783-9fc6-4e12662ef53a', 62, 62, 'override.set', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "override": {"mode": "SET", "value": {"list": null, "text": null, "number": "365", "enabled": true, "isUnlimited": false}, "endsAt": null, "reason": "Agreed when they moved over"}, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "override": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "featureKey": "history_days", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-21f5-7024-a514-2603e7f1092c', 66, 66, 'webhook.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-21f4-74f4-85b2-0c4faa6a0f2e", "isEnabled": true, "eventTypes": ["limit.*"]}, "before": null}', NULL),
	('01a2ab90-2202-74ed-b906-875bda72b831', 67, 67, 'organization.created', '01a2ab90-2202-74ed-b906-875ac57c03fd', NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"name": "Quarry Software", "timeZone": "UTC", "externalId": "quarry", "isArchived": false}, "before": null}', NULL),
	('01a2ab90-2204-77d5-a41d-1b0acc79dfc0', 68, 68, 'entitlement.granted', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-2203-76c2-93d0-61891580ca61', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2ab90-20ca-7719-b756-2f33c5d84628", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2ab90-20bf-7516-bcb5-cf6e57363783", "entitlementDefinitionName": "Community"}', NULL),
	('01a2ab90-2211-750a-9ba3-53e599ea26da', 69, 69, 'feature.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-2210-75c1-8d36-8dc791affd43", "key": "margin", "name": null, "type": "NUMBER", "unit": null, "lowAt": null, "isInternal": true, "description": null}, "before": null}', NULL),
	('01a2ab90-221e-7250-9c16-a56ed68afd54', 70, 70, 'definition.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-221c-779b-b4ea-46724865c030", "name": "Assistant", "isActive": true, "modelType": "FEATURE", "description": null, "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2ab90-222d-77a5-b275-6ed61c2dc299', 71, 71, 'plan.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-222b-76c4-96aa-f450c015660e", "name": "Standard", "version": 1, "isActive": true, "isPublic": false, "metadata": null, "position": null, "entitlementDefinitionId": "01a2ab90-221c-779b-b4ea-46724865c030"}, "before": null}', NULL),
	('01a2ab90-223f-7510-a3ba-45ac0f22ae02', 72, 72, 'entitlement.granted', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2ab90-222b-76c4-96aa-f450c015660e", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2ab90-221c-779b-b4ea-46724865c030", "entitlementDefinitionName": "Assistant"}', NULL),
	('01a2ab90-2250-764a-a6a6-3580ec7a400b', 73, 73, 'entitlement.quantity_changed', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "planId": "01a2ab90-222b-76c4-96aa-f450c015660e", "status": "ACTIVE", "quantity": 3, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": null, "planId": "01a2ab90-222b-76c4-96aa-f450c015660e", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "entitlementDefinitionId": "01a2ab90-221c-779b-b4ea-46724865c030", "entitlementDefinitionName": "Assistant"}', NULL),
	('01a2ab90-229f-748d-bd1a-03ce8fa10724', 77, 77, 'entitlement.granted', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-229e-73fc-9c73-7783fceb7140', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso", "audit-log"], "facetDefinitionId": "01a2ab90-20c5-7541-b5fb-35d8c987cf57"}], "planId": "01a2ab90-20cb-71ed-9f86-a4b871df67f1", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-09T12:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "BILLING", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-22a1-74c6-a7d0-06e19384088f', 78, 78, 'entitlement.cancelled', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-229e-73fc-9c73-7783fceb7140', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b871df67f1", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": "2027-03-10T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b871df67f1", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-09T12:00:00+00:00"}, "reason": null, "sourceType": "BILLING", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-22c9-7717-a2fb-3dfd7a935312', 79, 79, 'entitlement.renewed', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-229e-73fc-9c73-7783fceb7140', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-10T12:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b871df67f1", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": null, "graceEndsAt": "2028-04-09T12:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b871df67f1", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": "2027-03-10T12:00:00+00:00", "graceEndsAt": null}, "reason": "Subscription ''sub_1'' takes over.", "sourceType": "BILLING", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-22f3-7397-96e0-8ea1f4ef384f', 80, 80, 'plan.revised', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2ab90-22f0-73e2-9df3-e68ac57df2e8", "name": "Team", "version": 2, "isActive": true, "isPublic": true, "metadata": {"price": "$90 a month"}, "position": 2, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589"}, "before": {"id": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "name": "Team", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$90 a month"}, "position": 2, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589"}}', NULL),
	('01a2ab90-2301-73d3-a3f3-abfe61664550', 81, 81, 'entitlement.suspended', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "status": "SUSPENDED", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2ab90-2313-70ca-8d2d-7d97a71efb38', 82, 82, 'entitlement.revoked', '01a2ab90-2125-7704-8284-fd699741f251', 'de300000-0000-4000-8000-000000000002', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "REVOKED", "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "reason": "Ended", "entitlementDefinitionId": "01a2ab90-20c2-71c5-8cec-73d8fd8fb228", "entitlementDefinitionName": "Beta Access"}', NULL),
	('01a2ab90-2324-74a4-9f75-33651a214f1a', 83, 83, 'entitlement.resumed', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "status": "SUSPENDED", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2ab90-2339-77db-81d2-acc9fc824bdc', 84, 84, 'entitlement.plan_changed', '01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a2ab90-20c5-7541-b5fb-35d8c987cf57"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2ab90-20c5-7541-b5fb-35dad2926091"}], "planId": "01a2ab90-22f0-73e2-9df3-e68ac57df2e8", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "termsText": "Billed monthly. Cancel at any time.", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a2ab90-20c5-7541-b5fb-35d8c987cf57"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2ab90-20c5-7541-b5fb-35dad2926091"}], "planId": "01a2ab90-20ca-7719-b756-2f343bcb8223", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "termsText": null, "cancelledAt": null, "graceEndsAt": null}, "reason": null, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-234e-744c-8a8b-a6d274d47edd', 85, 85, 'entitlement.cancelled', '01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2ab90-22f0-73e2-9df3-e68ac57df2e8", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": "2027-03-12T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2ab90-22f0-73e2-9df3-e68ac57df2e8", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-236c-7351-b0db-8acd5deb88d6', 87, 87, 'organization.archived', '01a2ab90-2125-7704-8284-fd699741f251', NULL, 'admin', '2027-03-12 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": true}, "before": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}}', NULL),
	('01a2ab90-2372-778b-a407-e05db02f9368', 88, 88, 'entitlement.renewed', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-03-29 22:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-23db-72b4-a364-f200f28fb3dc', 110, 110, 'limit.reached', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-23be-7229-b721-c27500e8b170', 'admin', '2027-04-20 12:00:00+00', '{"used": "2", "granted": "2", "percent": 100, "limitKey": "images"}', NULL),
	('01a2ab90-23db-72b4-a364-f2029ffed0b7', 112, 112, 'balance.exhausted', '01a2ab90-2202-74ed-b906-875ac57c03fd', NULL, 'admin', '2027-04-20 12:00:00+00', '{"used": "2", "granted": "2", "percent": 100, "limitKey": "images", "available": "0"}', NULL),
	('01a2ab90-2372-778b-a407-e05e5c1f4dc2', 89, 89, 'entitlement.renewal_due', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-10 12:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2ab90-2372-778b-a407-e05f90806c62', 90, 90, 'entitlement.expiring_soon', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-27 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2ab90-2372-778b-a407-e060ac629bd7', 91, 91, 'entitlement.entered_grace', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-03 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2ab90-2372-778b-a407-e061f099fcbe', 92, 92, 'entitlement.expired', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-17 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2ab90-2372-778b-a407-e062af671730', 93, 93, 'entitlement.expiring_soon', '01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-05 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2ab90-22f0-73e2-9df3-e68ac57df2e8", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-2372-778b-a407-e063e58eaf21', 94, 94, 'entitlement.expired', '01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-12 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2ab90-22f0-73e2-9df3-e68ac57df2e8", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-2372-778b-a407-e06416d5b668', 95, 95, 'entitlement.expired', '01a2ab90-2125-7704-8284-fd699741f251', '01a2ab90-218f-755c-b11f-5266acd57029', 'clock', '2027-03-18 15:00:00+00', '{"endsAt": "2027-03-04T15:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "endDate": "2027-03-04", "startsAt": "2026-03-04T15:00:00+00:00", "graceEndsAt": "2027-03-18T15:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2ab90-2377-729b-8b50-b08b142ae79c', 96, 96, 'quantity.released', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-04-20 12:00:00+00', '{"reason": "The reservation expired.", "limitKey": "api_calls", "quantity": "5", "sourceType": "AUTOMATION", "ledgerEntryId": "01a2ab90-2377-729b-8b50-b08a7b8f84c0", "reservationId": "01a2ab90-2361-735c-bd77-0506275570be", "availableAfter": "58000"}', NULL),
	('01a2ab90-237f-7335-be12-1ee604185884', 97, 97, 'quantity.consumed', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "90000", "sourceType": "API", "ledgerEntryId": "01a2ab90-237f-7335-be12-1ee527a8d7c0", "reservationId": null, "availableAfter": "10000"}', NULL),
	('01a2ab90-237f-7335-be12-1ee786d8cd42', 98, 98, 'limit.approached', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"used": "90000", "granted": "100000", "percent": 80, "limitKey": "api_calls"}', NULL),
	('01a2ab90-238b-75e4-b9b3-741054d98b11', 99, 99, 'quantity.reversed', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "0.25", "sourceType": "API", "ledgerEntryId": "01a2ab90-238b-75e4-b9b3-740faf9cad86", "reservationId": null, "availableAfter": "10000.25"}', NULL),
	('01a2ab90-2392-707d-a75b-2d624ef253c2', 100, 100, 'quantity.reserved', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "7", "sourceType": "API", "ledgerEntryId": "01a2ab90-2392-707d-a75b-2d6156f41fc9", "reservationId": "01a2ab90-2392-707d-a75b-2d60bc1532f4", "availableAfter": "9993.25"}', NULL),
	('01a2ab90-239f-76c1-a47a-68c8fcae7edd', 101, 101, 'quantity.adjusted', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": "Gift", "limitKey": "projects", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a2ab90-239f-76c1-a47a-68c744aa9b08", "reservationId": null, "availableAfter": "18"}', NULL),
	('01a2ab90-23ac-74f2-adbe-9d9fb94170d9', 102, 102, 'quantity.consumed', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'admin', '2027-04-20 12:00:00+00', '{"entity": {"entityId": "u-201", "entityType": "user", "displayName": null}, "reason": null, "limitKey": "credits", "quantity": "20", "sourceType": "API", "ledgerEntryId": "01a2ab90-23ac-74f2-adbe-9d9ed768b40b", "reservationId": null, "availableAfter": "1830"}', NULL),
	('01a2ab90-23b2-76b6-96f3-a4ac99994af9', 103, 103, 'definition.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"after": {"id": "01a2ab90-23b1-74d1-a256-51197cb26ae4", "name": "Images", "isActive": true, "modelType": "FEATURE", "description": null, "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2ab90-23b8-76b7-97b2-cd56dd773b49', 104, 104, 'plan.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"after": {"id": "01a2ab90-23b7-75e5-9744-3228fe17ffd2", "name": "Standard", "version": 1, "isActive": true, "isPublic": true, "metadata": {"eur": 9}, "position": null, "entitlementDefinitionId": "01a2ab90-23b1-74d1-a256-51197cb26ae4"}, "before": null}', NULL),
	('01a2ab90-23bf-7454-9e6f-a39e0acfd9d0', 105, 105, 'entitlement.granted', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-23be-7229-b721-c27500e8b170', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2ab90-23b7-75e5-9744-3228fe17ffd2", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-04-20T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2ab90-23b1-74d1-a256-51197cb26ae4", "entitlementDefinitionName": "Images"}', NULL),
	('01a2ab90-23cc-74b2-bd9b-662798a4b25a', 106, 106, 'cap.changed', '01a2ab90-2202-74ed-b906-875ac57c03fd', NULL, 'admin', '2027-04-20 12:00:00+00', '{"after": {"quantity": "900"}, "every": null, "before": {"quantity": null}, "reason": null, "limitKey": "credits", "isRolling": false}', NULL),
	('01a2ab90-23db-72b4-a364-f1fd1d579e66', 107, 107, 'quantity.consumed', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-23be-7229-b721-c27500e8b170', 'admin', '2027-04-20 12:00:00+00', '{"paid": "3", "reason": null, "actionId": "01a2ab90-23db-72b4-a364-f1fcd6c8fa1c", "limitKey": "images", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a2ab90-23db-72b4-a364-f1faf39f71e9", "reservationId": null, "availableAfter": "0"}', NULL),
	('01a2ab90-23db-72b4-a364-f1fe9cfe1979', 108, 108, 'quantity.consumed', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'admin', '2027-04-20 12:00:00+00', '{"paid": null, "reason": null, "actionId": "01a2ab90-23db-72b4-a364-f1fcd6c8fa1c", "limitKey": "credits", "quantity": "30", "sourceType": "API", "ledgerEntryId": "01a2ab90-23db-72b4-a364-f1fb95e288fd", "reservationId": null, "availableAfter": "1800"}', NULL),
	('01a2ab90-23e8-7795-b43c-139aa0e240f4', 113, 113, 'quantity.consumed', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-229e-73fc-9c73-7783fceb7140', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "projects", "quantity": "4", "sourceType": "API", "ledgerEntryId": "01a2ab90-23e8-7795-b43c-1399ef8bebae", "reservationId": null, "availableAfter": null}', NULL),
	('01a2ab90-23f1-7435-b64d-0326e4cdccda', 114, 114, 'entitlement.change_scheduled', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00", "scheduledChange": {"planId": "01a2ab90-20cb-71ed-9f86-a4b871df67f1", "quantity": 1, "effectiveAt": "2027-04-29T22:00:00+00:00"}}, "before": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a2ab90-20cb-71ed-9f86-a4b6ae0671dc", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00", "scheduledChange": null}, "reason": null, "entitlementDefinitionId": "01a2ab90-20c4-745e-894c-f469fe38b589", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2ab90-2413-7203-8c4a-2045e56d40bc', 115, 115, 'license.issued', '01a2ab90-2202-74ed-b906-875ac57c03fd', NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a2ab90-240f-777c-9805-386d311d3fdb", "expiresAt": "2027-05-20T12:00:00+00:00"}', NULL),
	('01a2ab90-2c67-72c4-9c4a-98b0214b5d51', 116, 116, 'license.key_rotated', NULL, NULL, 'command line', '2026-12-25 04:58:02.209539+00', '{"id": "gN9fZsCs1xpUVL1-vl2DMZMCTkGN3DqFjTldci-Dna8"}', NULL),
	('01a2ab90-2cd4-76c0-9cb5-7e15d9f0dab4', 117, 117, 'entity.erased', '01a2ab90-2202-74ed-b906-875ac57c03fd', NULL, 'admin', '2027-04-20 12:00:00+00', '{"entity": {"entityId": "erased-01a2ab90-2cb2-70fc-b9ad-9e8c96afc5ee", "entityType": "user", "displayName": null}}', NULL),
	('01a2ab90-2cf4-7035-8408-7954341818d5', 118, 118, 'key.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a2ab90-2cf2-753a-9c08-727fd8e2544b", "name": "Fixture", "role": "ADMIN", "organizationId": null}', NULL),
	('01a2ab90-2d03-77d3-ab5d-9765dc63de3c', 119, 119, 'quantity.consumed', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "1.5", "sourceType": "API", "ledgerEntryId": "01a2ab90-2d03-77d3-ab5d-9764156657e9", "reservationId": null, "availableAfter": "9991.75"}', NULL),
	('01a2ab90-2d12-7710-9021-3e13f973d959', 120, 120, 'entitlement.renewed', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2029-12-31T23:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2030-01-14T23:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2ab90-20cc-703c-a8b1-abccff487ae7", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "entitlementDefinitionId": "01a2ab90-20c8-7091-8f6e-4d613cb800fa", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2ab90-2d21-7024-abde-5d4bd727e73c', 121, 121, 'entitlement.granted', '01a2ab90-211f-77b3-acf1-a98b04f8a828', '01a2ab90-2d21-7024-abde-5d4adde44fc0', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-06-01T04:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": [{"entityId": "pc-1", "entityType": "device", "displayName": null}]}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2ab90-20c9-708b-9701-f3e5b9cfbf91", "entitlementDefinitionName": "Top-up"}', NULL);
INSERT INTO public.facet_definitions OVERRIDING SYSTEM VALUE VALUES
	('01a2ab90-20c3-709e-8764-3aee8c449b3a', 1, '01a2ab90-20c2-71c5-8cec-73d8fd8fb228', 'Features', 'features', true, false, false, true, NULL),
	('01a2ab90-20c5-7541-b5fb-35d8c987cf57', 2, '01a2ab90-20c4-745e-894c-f469fe38b589', 'Modules', 'modules', true, false, false, true, '{reports,sso,audit-log}'),
	('01a2ab90-20c5-7541-b5fb-35dad2926091', 3, '01a2ab90-20c4-745e-894c-f469fe38b589', 'Region', 'region', true, false, false, false, '{eu,us}'),
	('01a2ab90-20c6-71bc-a7a2-ada19216e18e', 4, '01a2ab90-20c4-745e-894c-f469fe38b589', 'Cost center', 'cost center', true, false, true, true, NULL);
INSERT INTO public.facet_instances VALUES
	('01a2ab90-2194-7061-9a3a-172a049324f5', '01a2ab90-2125-7704-8284-fd699741f251', 'de300000-0000-4000-8000-000000000002', '01a2ab90-20c3-709e-8764-3aee8c449b3a', '{ai-search,export}', NULL),
	('01a2ab90-229e-73fc-9c73-778412ccc9c2', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-229e-73fc-9c73-7783fceb7140', '01a2ab90-20c5-7541-b5fb-35d8c987cf57', '{reports,sso,audit-log}', NULL),
	('01a2ab90-2189-72e8-af01-dc653f5aaf04', '01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', '01a2ab90-20c5-7541-b5fb-35d8c987cf57', '{reports,sso}', NULL),
	('01a2ab90-2189-72e8-af01-dc6618c12998', '01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', '01a2ab90-20c5-7541-b5fb-35dad2926091', '{us}', NULL),
	('01a2ab90-212c-75e7-a30e-e5307f28e456', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', '01a2ab90-20c5-7541-b5fb-35d8c987cf57', '{reports,sso}', '{reports,sso,audit-log}'),
	('01a2ab90-212c-75e7-a30e-e5316e0864a0', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', '01a2ab90-20c5-7541-b5fb-35dad2926091', '{eu}', '{eu}');
INSERT INTO public.features OVERRIDING SYSTEM VALUE VALUES
	('01a2ab90-20bd-71a5-8d48-2298f9a1cdf2', 6, 'export_formats', 'LIST', 'Export formats', NULL, NULL, false, NULL, false, '{01a2ab90-20ca-7719-b756-2f343bcb8223,01a2ab90-20ca-7719-b756-2f3664f27a64,01a2ab90-20cb-71ed-9f86-a4b6ae0671dc,01a2ab90-20cb-71ed-9f86-a4b871df67f1,01a2ab90-22f0-73e2-9df3-e68ac57df2e8}', '{01a2ab90-20c4-745e-894c-f469fe38b589}', NULL, false, '{}'),
	('01a2ab90-20bd-71a5-8d48-2294e9dfb74e', 2, 'audit_log', 'BOOLEAN', 'Audit log', NULL, NULL, false, NULL, false, '{01a2ab90-20cb-71ed-9f86-a4b871df67f1,01a2ab90-20cb-71ed-9f86-a4bce8653f6e}', '{01a2ab90-20c4-745e-894c-f469fe38b589,01a2ab90-20c7-7617-bf81-1f03ce5778fc}', NULL, false, '{}'),
	('01a2ab90-2210-75c1-8d36-8dc791affd43', 9, 'margin', 'NUMBER', NULL, NULL, NULL, true, NULL, false, '{01a2ab90-222b-76c4-96aa-f450c015660e}', '{01a2ab90-221c-779b-b4ea-46724865c030}', NULL, false, '{}'),
	('01a2ab90-20bd-71a5-8d48-2299358d9a03', 7, 'api_calls', 'METERED', 'API calls', NULL, 'calls', false, 'QUOTA', true, '{01a2ab90-20ca-7719-b756-2f33c5d84628,01a2ab90-20ca-7719-b756-2f343bcb8223,01a2ab90-20ca-7719-b756-2f3664f27a64,01a2ab90-20cb-71ed-9f86-a4b6ae0671dc,01a2ab90-20cb-71ed-9f86-a4b871df67f1,01a2ab90-20cc-703c-a8b1-abcee0cc64db,01a2ab90-22f0-73e2-9df3-e68ac57df2e8}', '{01a2ab90-20c4-745e-894c-f469fe38b589,01a2ab90-20c9-708b-9701-f3e5b9cfbf91,01a2ab90-20bf-7516-bcb5-cf6e57363783}', NULL, false, '{}'),
	('01a2ab90-20bd-71a5-8d48-2296b40c6def', 4, 'history_days', 'NUMBER', 'How long recordings are kept', NULL, 'days', false, NULL, false, '{01a2ab90-20ca-7719-b756-2f33c5d84628,01a2ab90-20ca-7719-b756-2f343bcb8223,01a2ab90-20ca-7719-b756-2f3664f27a64,01a2ab90-20cb-71ed-9f86-a4b6ae0671dc,01a2ab90-20cb-71ed-9f86-a4b871df67f1,01a2ab90-20cb-71ed-9f86-a4bce8653f6e,01a2ab90-22f0-73e2-9df3-e68ac57df2e8}', '{01a2ab90-20c4-745e-894c-f469fe38b589,01a2ab90-20c7-7617-bf81-1f03ce5778fc,01a2ab90-20bf-7516-bcb5-cf6e57363783}', NULL, false, '{}'),
	('01a2ab90-20bd-71a5-8d48-229590772747', 3, 'participants', 'NUMBER', 'Participants in a meeting', NULL, 'people', false, NULL, false, '{01a2ab90-20ca-7719-b756-2f33c5d84628,01a2ab90-20ca-7719-b756-2f343bcb8223,01a2ab90-20ca-7719-b756-2f3664f27a64,01a2ab90-20cb-71ed-9f86-a4b6ae0671dc,01a2ab90-20cb-71ed-9f86-a4b871df67f1,01a2ab90-20cb-71ed-9f86-a4baef325ba9,01a2ab90-22f0-73e2-9df3-e68ac57df2e8}', '{01a2ab90-20c4-745e-894c-f469fe38b589,01a2ab90-20c6-71bc-a7a2-ada3b3d7fc3c,01a2ab90-20bf-7516-bcb5-cf6e57363783}', NULL, false, '{}'),
	('01a2ab90-20bd-71a5-8d48-229a81c6be26', 8, 'projects', 'METERED', 'Active projects', NULL, NULL, false, 'CAPACITY', false, '{01a2ab90-20ca-7719-b756-2f33c5d84628,01a2ab90-20ca-7719-b756-2f3664f27a64,01a2ab90-20cb-71ed-9f86-a4b6ae0671dc,01a2ab90-20cb-71ed-9f86-a4b871df67f1,01a2ab90-20cb-71ed-9f86-a4bb7b840995,01a2ab90-22f0-73e2-9df3-e68ac57df2e8}', '{01a2ab90-20c4-745e-894c-f469fe38b589,01a2ab90-20c7-7617-bf81-1f0132c62bc0,01a2ab90-20bf-7516-bcb5-cf6e57363783}', NULL, false, '{}'),
	('01a2ab90-20bd-71a5-8d48-229353d9e42e', 1, 'sso', 'BOOLEAN', 'Single sign-on', NULL, NULL, false, NULL, false, '{01a2ab90-20cb-71ed-9f86-a4b6ae0671dc,01a2ab90-20cb-71ed-9f86-a4b871df67f1,01a2ab90-22f0-73e2-9df3-e68ac57df2e8}', '{01a2ab90-20c4-745e-894c-f469fe38b589}', NULL, false, '{}'),
	('01a2ab90-20bd-71a5-8d48-22972360e5d8', 5, 'support_channel', 'TEXT', 'Where to get help', NULL, NULL, false, NULL, false, '{01a2ab90-20ca-7719-b756-2f33c5d84628,01a2ab90-20ca-7719-b756-2f343bcb8223,01a2ab90-20ca-7719-b756-2f3664f27a64,01a2ab90-20cb-71ed-9f86-a4b6ae0671dc,01a2ab90-20cb-71ed-9f86-a4b871df67f1,01a2ab90-22f0-73e2-9df3-e68ac57df2e8}', '{01a2ab90-20c4-745e-894c-f469fe38b589,01a2ab90-20bf-7516-bcb5-cf6e57363783}', NULL, false, '{}'),
	('01a2ab90-23b7-75e5-9744-3229e60a9852', 11, 'images', 'METERED', NULL, NULL, NULL, false, 'QUOTA', false, '{01a2ab90-23b7-75e5-9744-3228fe17ffd2}', '{01a2ab90-23b1-74d1-a256-51197cb26ae4}', NULL, true, '{credits}'),
	('01a2ab90-222b-76c4-96aa-f4515f72b99b', 10, 'credits', 'METERED', NULL, NULL, NULL, false, 'QUOTA', true, '{01a2ab90-222b-76c4-96aa-f450c015660e}', '{01a2ab90-221c-779b-b4ea-46724865c030}', NULL, true, '{}');
INSERT INTO public.feed VALUES
	(86, 87, 86, true);
INSERT INTO public.feed_gaps VALUES
	('01a2ab90-2202-74ed-b906-875ac57c03fd', 76),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 86),
	('01a2ab90-211f-77b3-acf1-a98b04f8a828', 65);
INSERT INTO public.gauges VALUES
	('01a2ab90-2202-74ed-b906-875ac57c03fd', 'projects', '2027-04-20 12:00:00+00');
INSERT INTO public.grantbook_migrations VALUES
	(1, '0001_core', '5b7e800e68eb344d288d1a098bf67e410abd447a53031ed1aa8b39127438c128', '2026-12-25 04:57:58.308908+00'),
	(2, '0002_quantities', 'da75515cd75a25d530510b2f6d07445c75402ab636f3fcc5f294c64e0b8bfc4f', '2026-12-25 04:57:58.308908+00'),
	(3, '0003_webhooks', '791b8584e0be708f83e232cb5a16f6204154ccadd168fc720bbbcaccc3b37c1f', '2026-12-25 04:57:58.308908+00'),
	(4, '0004_features', '422a558c0c0ed927a98f70b579728c62cf315af2a8d88071b2cf99be5673f0c9', '2026-12-25 04:57:58.308908+00'),
	(5, '0005_timelines', '0ca2a83c1d666adce567de52e89fd6bd0c2f6b6a255ba78b866700de88c7e06a', '2026-12-25 04:57:58.308908+00'),
	(6, '0006_metering', 'df6836cccb99ab7028784aa8bde952c1012f702aa50bcd0c1b325c9d1f2204d1', '2026-12-25 04:57:58.308908+00'),
	(7, '0007_billing', '1ad9ab02e9e47372496f4cf689858db41e42cc29fd55bb002849b02867ea5ff6', '2026-12-25 04:57:58.308908+00'),
	(8, '0008_fence', '837e24da46de6a34e11327fe48b54f1e28720d1a9336d6b541e6b0d4810c8a17', '2026-12-25 04:57:58.308908+00'),
	(9, '0009_forgetting', '06c5cc94341ce1d7c6d6bc3dd42d12fb30e3560a5b85947e15143b31bb95af9b', '2026-12-25 04:57:58.308908+00'),
	(10, '0010_licenses', '4b77a1699121a8b9dc6c5092c7cc8fc47ddf5e49a23a724aab7fbaabd433ab82', '2026-12-25 04:57:58.308908+00'),
	(11, '0011_history', '4e56f0d9a73b5a9686815a5cc747722163ac1252f8066d4da8f939ada41e809f', '2026-12-25 04:57:58.308908+00'),
	(12, '0012_present', '5773847226c654b23a6acf0da4aec30dcdd9a81d7997a187d858a1df99dbab91', '2026-12-25 04:57:58.308908+00'),
	(13, '0013_replication', '2f0d6adbf4bbec4f087d98de47eef811e163caf7d149696abb00912f40cddff1', '2026-12-25 04:57:58.308908+00'),
	(14, '0014_changes', 'bdff70a0cc49cd047a6d8aeea3d7abb9034e840886cb7886731d13a4a6a55fc1', '2026-12-25 04:57:58.308908+00'),
	(15, '0015_conditions', '2f2c4b3ebd31537d3b9a11e8188cd23c60d9677a6a1441c0f6e7c095818ceeeb', '2026-12-25 04:57:58.308908+00'),
	(16, '0016_subscriptions', '705c58f9c82dced4ea528d131d22b09f3afb1ae6654d6c4b902edc958088feca', '2026-12-25 04:57:58.308908+00'),
	(17, '0017_spending', 'db7eeb45f3b046dd532e4ba48a6ccbb222051e4292020cc9ccf9ae0379bea7fa', '2026-12-25 04:57:58.308908+00'),
	(18, '0018_frontends', '335b8bf3245ee410e846e0078d866c1ae5ea77ac99675e9ceccfbdfd6af4e2ff', '2026-12-25 04:57:58.308908+00');
INSERT INTO public.heartbeat VALUES
	(true, '', 0, 0);
INSERT INTO public.idempotency_records VALUES
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'consumeQuantity', 'k', '1836bb0b9642269a808b3735cfce62c5f5fe3ac613245becb8b27e4c1ce10391', '{"ids": ["01a2ab90-2d03-77d3-ab5d-9764156657e9"], "caveats": []}', '2027-04-20 12:00:00+00'),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'renewEntitlement', 'k', 'ff0d4befffd510b25d08211a4cad57874258d000b8af8ee35af71d82252dd98a', '{"caveats": [{"code": "ACCESS_RESTORED", "message": "It had lapsed, and is in force again."}]}', '2027-04-20 12:00:00+00'),
	('01a2ab90-211f-77b3-acf1-a98b04f8a828', 'grantEntitlement', 'k', 'b663992a35f719ad131470f3bcb65c5836c85e05076b2f9c36afc519193e042d', '{"ids": ["01a2ab90-2d21-7024-abde-5d4adde44fc0"], "caveats": [{"code": "NO_PLAN", "message": "''Top-up'' was granted with no plan, so it gives no features."}]}', '2027-04-20 12:00:00+00');
INSERT INTO public.ledger OVERRIDING SYSTEM VALUE VALUES
	('01a2ab90-213f-703b-82e7-ea0ffc340a2e', 1, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 2100, 97900, NULL, NULL, NULL, 'API', NULL, '2026-12-07 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2148-737f-a68e-ebd6a30a5abb', 2, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 5400, 92500, NULL, NULL, NULL, 'API', NULL, '2026-12-14 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-214c-736a-ba35-fd747d631bd5', 3, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 7900, 84600, NULL, NULL, NULL, 'API', NULL, '2026-12-21 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2150-7006-bb1c-893674b23913', 4, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 9300, 75300, NULL, NULL, NULL, 'API', NULL, '2026-12-28 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2154-70a8-94f5-d4bd1c394e15', 5, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 12600, 87400, NULL, NULL, NULL, 'API', NULL, '2027-01-04 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2157-77af-ba07-8d5e230d4c01', 6, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 11800, 75600, NULL, NULL, NULL, 'API', NULL, '2027-01-11 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-215b-77cf-8a7d-eb25c9147c40', 7, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 14200, 61400, NULL, NULL, NULL, 'API', NULL, '2027-01-18 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2161-7591-9ad5-75551455bc6b', 8, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 15900, 45500, NULL, NULL, NULL, 'API', NULL, '2027-01-25 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2165-775b-9a57-91f4da3b83de', 9, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 13700, 86300, NULL, NULL, NULL, 'API', NULL, '2027-02-01 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-216b-77a8-ba9b-d12012901571', 10, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 17500, 68800, NULL, NULL, NULL, 'API', NULL, '2027-02-08 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-216f-7116-b80d-5531bc02798b', 11, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 18800, 50000, NULL, NULL, NULL, 'API', NULL, '2027-02-15 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2173-76f3-a394-0aa42ea7eb1a', 12, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 19400, 30600, NULL, NULL, NULL, 'API', NULL, '2027-02-22 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-21ba-76e6-b312-c26c35708cda', 13, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'CONSUME', 42000, 58000, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-21bd-737f-af7c-38e2b01bdd40', 14, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'CONSUME', 7, 13, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-21c2-772b-91b4-ea0d797fc2da', 15, '01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, 'CONSUME', 640, 360, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2276-745c-a643-1af2fa2ebff8', 16, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 1, 'CONSUME', 50, 950, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'u-201', NULL, NULL, NULL),
	('01a2ab90-228d-7356-b891-950b528651b5', 18, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 1, 'CONSUME', 50, 850, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'u-203', NULL, NULL, NULL),
	('01a2ab90-2361-735c-bd77-0507270ecbcb', 19, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'RESERVE', 5, 57995, '01a2ab90-2361-735c-bd77-0506275570be', NULL, NULL, 'API', NULL, '2027-03-12 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2377-729b-8b50-b08a7b8f84c0', 20, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'RELEASE', 5, 58000, '01a2ab90-2361-735c-bd77-0506275570be', NULL, 'The reservation expired.', 'AUTOMATION', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-237f-7335-be12-1ee527a8d7c0', 21, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'CONSUME', 90000, 10000, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-238b-75e4-b9b3-740faf9cad86', 22, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'REVERSE', 0.25, 10000.25, NULL, '01a2ab90-237f-7335-be12-1ee527a8d7c0', NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2392-707d-a75b-2d6156f41fc9', 23, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'RESERVE', 7, 9993.25, '01a2ab90-2392-707d-a75b-2d60bc1532f4', NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-239f-76c1-a47a-68c744aa9b08', 24, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'ADJUST', 5, 18, NULL, NULL, 'Gift', 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-23ac-74f2-adbe-9d9ed768b40b', 25, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 2, 'CONSUME', 20, 1830, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', 'user', 'u-201', NULL, NULL, NULL),
	('01a2ab90-23db-72b4-a364-f1faf39f71e9', 26, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-23be-7229-b721-c27500e8b170', 'images', 1, 'CONSUME', 5, 0, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, '01a2ab90-23db-72b4-a364-f1fcd6c8fa1c', 3, NULL),
	('01a2ab90-23db-72b4-a364-f1fb95e288fd', 27, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 2, 'CONSUME', 30, 1800, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, '01a2ab90-23db-72b4-a364-f1fcd6c8fa1c', NULL, '{"per": "1", "cost": "10", "quantity": "3", "limit_key": "images"}'),
	('01a2ab90-23e8-7795-b43c-1399ef8bebae', 28, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-229e-73fc-9c73-7783fceb7140', 'projects', 1, 'CONSUME', 4, NULL, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2ab90-2282-72ba-ac03-2fa785ac9d97', 17, '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 1, 'CONSUME', 50, 900, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'erased-01a2ab90-2cb2-70fc-b9ad-9e8c96afc5ee', NULL, NULL, NULL),
	('01a2ab90-2d03-77d3-ab5d-9764156657e9', 29, '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'CONSUME', 1.5, 9991.75, NULL, NULL, NULL, 'API', '{"job": 1}', '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.license_keys OVERRIDING SYSTEM VALUE VALUES
	(2, '\xef9afe6e68d4f018d9c392f5ac066017757354acc50cdc0a82394ed745815f1c', NULL),
	(1, NULL, '\xd52e206524cc517d7c57b705022dd096e68d4b769c7947e6f40fd920777bf3b2');
INSERT INTO public.low_pools VALUES
	('01a2ab90-2202-74ed-b906-875ac57c03fd', 'images', '9999-12-31 23:59:59.999999+00');
INSERT INTO public.member_counters VALUES
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 1, 'user', 'u-201', 50),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 1, 'user', 'u-203', 50),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 2, 'user', 'u-201', 20),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 'credits', 1, 'user', 'erased-01a2ab90-2cb2-70fc-b9ad-9e8c96afc5ee', 50);
INSERT INTO public.organizations OVERRIDING SYSTEM VALUE VALUES
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 1, 'Alder Analytics', 'alder analytics', 'alder', 'Europe/Oslo', '2026-11-30 12:00:00+00', NULL),
	('01a2ab90-211f-77b3-acf1-a98b04f8a828', 2, 'Harbor Logistics', 'harbor logistics', 'harbor', 'America/New_York', '2026-11-30 12:00:00+00', NULL),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', 4, 'Quarry Software', 'quarry software', 'quarry', 'UTC', '2027-03-10 12:00:00+00', NULL),
	('01a2ab90-2125-7704-8284-fd699741f251', 3, 'Kestrel Labs', 'kestrel labs', 'kestrel', 'Asia/Tokyo', '2026-11-30 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.overrides VALUES
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 1, '2027-03-10 12:00:00+00', NULL, 'history_days', NULL, 365, NULL, NULL, 'SET', 'Agreed when they moved over', false);
INSERT INTO public.periods VALUES
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-210d-71ad-aa9e-bc0fd91545c1', 1, '2026-11-30 12:00:00+00', NULL, NULL, '01a2ab90-20ca-7719-b756-2f33c5d84628', false, false),
	('01a2ab90-211f-77b3-acf1-a98b04f8a828', '01a2ab90-2121-71e7-b4b9-8920d2941274', 1, '2026-11-30 12:00:00+00', NULL, NULL, '01a2ab90-20ca-7719-b756-2f33c5d84628', false, false),
	('01a2ab90-2125-7704-8284-fd699741f251', '01a2ab90-2126-71d0-89af-430561355412', 1, '2026-11-30 12:00:00+00', NULL, NULL, '01a2ab90-20ca-7719-b756-2f33c5d84628', false, false),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 1, '2026-11-29 23:00:00+00', '2026-12-29 23:00:00+00', '2027-01-05 23:00:00+00', '01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', false, false),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 1, '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', '2027-04-17 22:00:00+00', '01a2ab90-20cc-703c-a8b1-abccff487ae7', false, false),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-217c-72aa-87ad-a06d84791da0', 1, '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '01a2ab90-20cc-703c-a8b1-abcb31c602be', false, false),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-2181-76d9-810f-072bad44eb48', 1, '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '01a2ab90-20cc-703c-a8b1-abcee0cc64db', false, false),
	('01a2ab90-2125-7704-8284-fd699741f251', '01a2ab90-218f-755c-b11f-5266acd57029', 1, '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '01a2ab90-20cc-703c-a8b1-abccff487ae7', false, false),
	('01a2ab90-2125-7704-8284-fd699741f251', 'de300000-0000-4000-8000-000000000002', 1, '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, NULL, false, false),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-2199-70f3-8798-00d95e6f19f6', 1, '2027-03-10 12:00:00+00', NULL, NULL, '01a2ab90-20cb-71ed-9f86-a4baef325ba9', false, false),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 2, '2026-12-29 23:00:00+00', '2027-01-29 23:00:00+00', '2027-02-05 23:00:00+00', '01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', false, true),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 3, '2027-01-29 23:00:00+00', '2027-02-27 23:00:00+00', '2027-03-06 23:00:00+00', '01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', false, true),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 4, '2027-02-27 23:00:00+00', '2027-03-29 22:00:00+00', '2027-04-05 22:00:00+00', '01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', false, true),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-2203-76c2-93d0-61891580ca61', 1, '2027-03-10 12:00:00+00', NULL, NULL, '01a2ab90-20ca-7719-b756-2f33c5d84628', false, false),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 1, '2027-03-10 12:00:00+00', NULL, NULL, '01a2ab90-222b-76c4-96aa-f450c015660e', false, false),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-229e-73fc-9c73-7783fceb7140', 1, '2027-03-10 11:59:59.999999+00', '2027-03-10 12:00:00+00', '2027-04-09 12:00:00+00', '01a2ab90-20cb-71ed-9f86-a4b871df67f1', false, false),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-229e-73fc-9c73-7783fceb7140', 2, '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', '2028-04-09 12:00:00+00', '01a2ab90-20cb-71ed-9f86-a4b871df67f1', false, false),
	('01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', 1, '2027-02-13 05:00:00+00', '2027-03-12 12:00:00+00', NULL, '01a2ab90-20ca-7719-b756-2f343bcb8223', false, false),
	('01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', 2, '2027-03-12 12:00:00+00', '2027-04-12 11:00:00+00', NULL, '01a2ab90-22f0-73e2-9df3-e68ac57df2e8', false, false),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000003', 5, '2027-03-29 22:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', false, true),
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-23be-7229-b721-c27500e8b170', 1, '2027-04-20 12:00:00+00', NULL, NULL, '01a2ab90-23b7-75e5-9744-3228fe17ffd2', false, false),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 2, '2027-04-20 12:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '01a2ab90-20cc-703c-a8b1-abccff487ae7', false, false),
	('01a2ab90-211f-77b3-acf1-a98b04f8a828', '01a2ab90-2d21-7024-abde-5d4adde44fc0', 1, '2027-06-01 04:00:00+00', NULL, NULL, NULL, false, false);
INSERT INTO public.phases VALUES
	('01a2ab90-211f-77b3-acf1-a98b04f8a828', 'de300000-0000-4000-8000-000000000004', 1, '2027-03-12 12:00:00+00', '01a2ab90-20ca-7719-b756-2f343bcb8223', '2027-02-13 05:00:00+00', 'America/New_York', '2027-02-13 05:00:00+00', '2027-03-15 04:00:00+00', 'AFRESH', 30, 'DAY'),
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 1, '2027-04-20 12:00:00+00', '01a2ab90-20cc-703c-a8b1-abccff487ae7', '2026-04-03 22:00:00+00', 'Europe/Oslo', '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', 'RESTART', 1, 'YEAR');
INSERT INTO public.plan_facets VALUES
	('01a2ab90-20ca-7719-b756-2f343bcb8223', '01a2ab90-20c5-7541-b5fb-35d8c987cf57', '{reports}'),
	('01a2ab90-20ca-7719-b756-2f3664f27a64', '01a2ab90-20c5-7541-b5fb-35d8c987cf57', '{reports}'),
	('01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', '01a2ab90-20c5-7541-b5fb-35d8c987cf57', '{reports,sso}'),
	('01a2ab90-20cb-71ed-9f86-a4b871df67f1', '01a2ab90-20c5-7541-b5fb-35d8c987cf57', '{reports,sso,audit-log}'),
	('01a2ab90-22f0-73e2-9df3-e68ac57df2e8', '01a2ab90-20c5-7541-b5fb-35d8c987cf57', '{reports,sso}');
INSERT INTO public.plan_features VALUES
	('01a2ab90-20ca-7719-b756-2f33c5d84628', 'participants', 0, NULL, 4, NULL, NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f33c5d84628', 'history_days', 1, NULL, 1, NULL, NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f33c5d84628', 'support_channel', 2, NULL, NULL, 'forum', NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f343bcb8223', 'participants', 0, NULL, 10, NULL, NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f343bcb8223', 'history_days', 1, NULL, 7, NULL, NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f343bcb8223', 'support_channel', 2, NULL, NULL, 'forum', NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f343bcb8223', 'export_formats', 3, NULL, NULL, NULL, '{csv}', NULL, false),
	('01a2ab90-20ca-7719-b756-2f3664f27a64', 'participants', 0, NULL, 25, NULL, NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f3664f27a64', 'history_days', 1, NULL, 30, NULL, NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f3664f27a64', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f3664f27a64', 'export_formats', 3, NULL, NULL, NULL, '{csv}', NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', 'participants', 0, NULL, 100, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', 'history_days', 1, NULL, 90, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf}', NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', 'sso', 4, true, NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b871df67f1', 'participants', 0, NULL, 300, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b871df67f1', 'history_days', 1, NULL, NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b871df67f1', 'support_channel', 2, NULL, NULL, 'phone', NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b871df67f1', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf,parquet}', NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b871df67f1', 'sso', 4, true, NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b871df67f1', 'audit_log', 5, true, NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4baef325ba9', 'participants', 0, NULL, 50, NULL, NULL, 'ADD', true),
	('01a2ab90-20cb-71ed-9f86-a4bce8653f6e', 'audit_log', 0, true, NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4bce8653f6e', 'history_days', 1, NULL, 2557, NULL, NULL, NULL, false),
	('01a2ab90-222b-76c4-96aa-f450c015660e', 'margin', 0, NULL, 7, NULL, NULL, NULL, false),
	('01a2ab90-22f0-73e2-9df3-e68ac57df2e8', 'participants', 0, NULL, 100, NULL, NULL, NULL, false),
	('01a2ab90-22f0-73e2-9df3-e68ac57df2e8', 'history_days', 1, NULL, 90, NULL, NULL, NULL, false),
	('01a2ab90-22f0-73e2-9df3-e68ac57df2e8', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a2ab90-22f0-73e2-9df3-e68ac57df2e8', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf}', NULL, false),
	('01a2ab90-22f0-73e2-9df3-e68ac57df2e8', 'sso', 4, true, NULL, NULL, NULL, NULL, false);
INSERT INTO public.plan_limits VALUES
	('01a2ab90-20ca-7719-b756-2f33c5d84628', 'api_calls', 0, 'QUOTA', 100, 'calls', 1, 'MONTH', false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f33c5d84628', 'projects', 1, 'CAPACITY', 1, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f343bcb8223', 'api_calls', 0, 'QUOTA', 1000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f3664f27a64', 'api_calls', 0, 'QUOTA', 10000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-20ca-7719-b756-2f3664f27a64', 'projects', 1, 'CAPACITY', 3, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b871df67f1', 'api_calls', 0, 'QUOTA', 1000000, 'calls', 1, 'MONTH', true, NULL, false, NULL, 2, 500000, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4b871df67f1', 'projects', 1, 'CAPACITY', NULL, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cb-71ed-9f86-a4bb7b840995', 'projects', 0, 'CAPACITY', 5, NULL, NULL, NULL, false, NULL, true, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-20cc-703c-a8b1-abcee0cc64db', 'api_calls', 0, 'QUOTA', 50000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-222b-76c4-96aa-f450c015660e', 'credits', 0, 'QUOTA', 1000, NULL, 1, 'MONTH', false, NULL, false, 300, 1, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-22f0-73e2-9df3-e68ac57df2e8', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-22f0-73e2-9df3-e68ac57df2e8', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2ab90-23b7-75e5-9744-3228fe17ffd2', 'images', 0, 'QUOTA', 2, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[{"every": {"unit": "HOUR", "count": 5}, "quantity": "50", "is_rolling": true, "is_per_beneficiary": false}]', NULL, 'credits', 10, 1, false);
INSERT INTO public.plans OVERRIDING SYSTEM VALUE VALUES
	('01a2ab90-20ca-7719-b756-2f33c5d84628', 1, '01a2ab90-20ca-7719-b756-2f33c5d84628', 1, '01a2ab90-20bf-7516-bcb5-cf6e57363783', 'Free', 'free', 'For organizations with no workspace, or whose workspace has ended.', true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, '01a2ab90-20c4-745e-894c-f469fe38b589', false, NULL, NULL),
	('01a2ab90-20ca-7719-b756-2f343bcb8223', 2, '01a2ab90-20ca-7719-b756-2f343bcb8223', 1, '01a2ab90-20c4-745e-894c-f469fe38b589', 'Trial', 'trial', 'Thirty days to try it, with no card.', true, true, 30, 'DAY', 0, NULL, NULL, '01a2ab90-20ca-7719-b756-2f35cb34f751', 'no-renewal', 'NONE', 0, NULL, true, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL),
	('01a2ab90-20ca-7719-b756-2f3664f27a64', 3, '01a2ab90-20ca-7719-b756-2f3664f27a64', 1, '01a2ab90-20c4-745e-894c-f469fe38b589', 'Starter', 'starter', 'For a few people and a few projects.', true, true, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a2ab90-20ca-7719-b756-2f37e7309e48', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, 1, '{"price": "$20 a month"}'),
	('01a2ab90-20cb-71ed-9f86-a4b871df67f1', 5, '01a2ab90-20cb-71ed-9f86-a4b871df67f1', 1, '01a2ab90-20c4-745e-894c-f469fe38b589', 'Business', 'business', 'For a whole company, by the year.', true, true, 1, 'YEAR', 30, 'Billed yearly. Calls above the quota are invoiced each month.', NULL, '01a2ab90-20cb-71ed-9f86-a4b943e49e08', 'yearly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, 3, '{"price": "$4000 a year"}'),
	('01a2ab90-20cb-71ed-9f86-a4baef325ba9', 6, '01a2ab90-20cb-71ed-9f86-a4baef325ba9', 1, '01a2ab90-20c6-71bc-a7a2-ada3b3d7fc3c', 'Large Meetings', 'large meetings', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a2ab90-20c4-745e-894c-f469fe38b589', '{01a2ab90-20cb-71ed-9f86-a4b6ae0671dc,01a2ab90-20cb-71ed-9f86-a4b871df67f1}', '{}', '{}', NULL, NULL, true, 4, '{"price": "$15 a month"}'),
	('01a2ab90-20cb-71ed-9f86-a4bb7b840995', 7, '01a2ab90-20cb-71ed-9f86-a4bb7b840995', 1, '01a2ab90-20c7-7617-bf81-1f0132c62bc0', 'Extra Projects', 'extra projects', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a2ab90-20c4-745e-894c-f469fe38b589', '{01a2ab90-20ca-7719-b756-2f3664f27a64,01a2ab90-20cb-71ed-9f86-a4b6ae0671dc}', '{}', '{}', NULL, NULL, true, 5, '{"price": "$5 a month"}'),
	('01a2ab90-20cb-71ed-9f86-a4bce8653f6e', 8, '01a2ab90-20cb-71ed-9f86-a4bce8653f6e', 1, '01a2ab90-20c7-7617-bf81-1f03ce5778fc', 'Compliance', 'compliance', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a2ab90-20c4-745e-894c-f469fe38b589', '{01a2ab90-20cb-71ed-9f86-a4b6ae0671dc}', '{}', '{}', NULL, NULL, true, 6, '{"price": "$40 a month"}'),
	('01a2ab90-20cc-703c-a8b1-abcb31c602be', 9, '01a2ab90-20cc-703c-a8b1-abcb31c602be', 1, '01a2ab90-20c8-7091-8f6e-4d5fc26715df', 'Five seats', 'five seats', NULL, true, true, 1, 'YEAR', 0, NULL, 5, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL),
	('01a2ab90-20cc-703c-a8b1-abccff487ae7', 10, '01a2ab90-20cc-703c-a8b1-abccff487ae7', 1, '01a2ab90-20c8-7091-8f6e-4d613cb800fa', 'Annual', 'annual', NULL, true, true, 1, 'YEAR', 14, NULL, NULL, '01a2ab90-20cc-703c-a8b1-abcdcdcecfae', 'invoiced', 'MANUAL', 30, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL),
	('01a2ab90-20cc-703c-a8b1-abcee0cc64db', 11, '01a2ab90-20cc-703c-a8b1-abcee0cc64db', 1, '01a2ab90-20c9-708b-9701-f3e5b9cfbf91', '50k calls', '50k calls', NULL, true, true, 1, 'YEAR', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, 7, '{"price": "$25"}'),
	('01a2ab90-222b-76c4-96aa-f450c015660e', 12, '01a2ab90-222b-76c4-96aa-f450c015660e', 1, '01a2ab90-221c-779b-b4ea-46724865c030', 'Standard', 'standard', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL),
	('01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', 4, '01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', 1, '01a2ab90-20c4-745e-894c-f469fe38b589', 'Team', 'team', 'For a department that signs in through its own directory.', true, false, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a2ab90-20cb-71ed-9f86-a4b71dcc59af', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, 2, '{"price": "$90 a month"}'),
	('01a2ab90-22f0-73e2-9df3-e68ac57df2e8', 13, '01a2ab90-20cb-71ed-9f86-a4b6ae0671dc', 2, '01a2ab90-20c4-745e-894c-f469fe38b589', 'Team', 'team', 'For a department that signs in through its own directory.', true, true, 1, 'MONTH', 3, 'Billed monthly. Cancel at any time.', NULL, '01a2ab90-20cb-71ed-9f86-a4b71dcc59af', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, 2, '{"price": "$90 a month"}'),
	('01a2ab90-23b7-75e5-9744-3228fe17ffd2', 14, '01a2ab90-23b7-75e5-9744-3228fe17ffd2', 1, '01a2ab90-23b1-74d1-a256-51197cb26ae4', 'Standard', 'standard', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, NULL, '{"eur": 9}');
INSERT INTO public.quantities VALUES
	('01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-223d-7039-8b19-a9e9e45d1b9c', 1, '2027-03-10 12:00:00+00', 1);
INSERT INTO public.reservations VALUES
	('01a2ab90-2361-735c-bd77-0506275570be', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'api_calls', 5, 'EXPIRED', '2027-03-12 12:15:00+00', false),
	('01a2ab90-2392-707d-a75b-2d60bc1532f4', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'api_calls', 7, 'HELD', '2027-04-20 12:15:00+00', false);
INSERT INTO public.secrets VALUES
	('token_signing', '035c5742-8372-4622-b551-7d09df392361e2991afe-b7e6-4a67-9b50-c0471b94a105');
INSERT INTO public.suspensions VALUES
	('01a2ab90-2109-75a1-957a-d5bbb9fd9821', 'de300000-0000-4000-8000-000000000001', 1, '2027-03-10 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.tallies VALUES
	('01a2ab90-2202-74ed-b906-875ac57c03fd', 'images', '', '', '01a2ab90-23be-7229-b721-c27500e8b170', 5, 'HOUR', true, 0, 0, 'UTC', '{"1808240700": "5"}', '2027-04-20 12:00:00+00', '2027-04-20 17:05:00+00');
INSERT INTO public.webhook_deliveries OVERRIDING SYSTEM VALUE VALUES
	('498404e3-98c9-4a84-9bcd-fe420aa62477', 1, '01a2ab90-21f4-74f4-85b2-0c4faa6a0f2e', '01a2ab90-2109-75a1-957a-d5bbb9fd9821', '01a2ab90-237f-7335-be12-1ee786d8cd42', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]'),
	('3e4d6c30-4ebc-4ff7-a3c8-96ddbc52fd93', 2, '01a2ab90-21f4-74f4-85b2-0c4faa6a0f2e', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-23db-72b4-a364-f1ffec03fa52', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]'),
	('a727063a-2fc5-4504-a1ac-1aa1195540df', 3, '01a2ab90-21f4-74f4-85b2-0c4faa6a0f2e', '01a2ab90-2202-74ed-b906-875ac57c03fd', '01a2ab90-23db-72b4-a364-f200f28fb3dc', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]');
INSERT INTO public.webhook_endpoints OVERRIDING SYSTEM VALUE VALUES
	('01a2ab90-21f4-74f4-85b2-0c4faa6a0f2e', 1, 'https://hooks.invalid/', NULL, '{limit.*}', true, '2027-03-10 12:00:00+00', 'whsec_3fOkv+oWPVsu1GOWmdyE3eeyHewa4vUfm3Sgh6XJKMg=', NULL, NULL);
SELECT pg_catalog.setval('public.api_keys_number_seq', 1, true);
SELECT pg_catalog.setval('public.attachments_number_seq', 4, true);
SELECT pg_catalog.setval('public.definitions_number_seq', 11, true);
SELECT pg_catalog.setval('public.entitlements_number_seq', 16, true);
SELECT pg_catalog.setval('public.events_number_seq', 121, true);
SELECT pg_catalog.setval('public.facet_definitions_number_seq', 4, true);
SELECT pg_catalog.setval('public.features_number_seq', 11, true);
SELECT pg_catalog.setval('public.ledger_number_seq', 29, true);
SELECT pg_catalog.setval('public.license_keys_number_seq', 2, true);
SELECT pg_catalog.setval('public.organizations_number_seq', 4, true);
SELECT pg_catalog.setval('public.plans_number_seq', 14, true);
SELECT pg_catalog.setval('public.webhook_deliveries_number_seq', 3, true);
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
ALTER TABLE ONLY public.caps
    ADD CONSTRAINT caps_pkey PRIMARY KEY (organization_id, limit_key, beneficiary_type, beneficiary_id, every_count, every_unit, is_rolling);
ALTER TABLE ONLY public.catalog
    ADD CONSTRAINT catalog_pkey PRIMARY KEY (is_the_one);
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
ALTER TABLE ONLY public.feed
    ADD CONSTRAINT feed_pkey PRIMARY KEY (is_the_one);
ALTER TABLE ONLY public.gauges
    ADD CONSTRAINT gauges_pkey PRIMARY KEY (organization_id, limit_key);
ALTER TABLE ONLY public.grantbook_migrations
    ADD CONSTRAINT grantbook_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.heartbeat
    ADD CONSTRAINT heartbeat_pkey PRIMARY KEY (is_the_one);
ALTER TABLE ONLY public.idempotency_records
    ADD CONSTRAINT idempotency_records_pkey PRIMARY KEY (organization_id, mutation, key);
ALTER TABLE ONLY public.ledger
    ADD CONSTRAINT ledger_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.license_keys
    ADD CONSTRAINT license_keys_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.low_pools
    ADD CONSTRAINT low_pools_pkey PRIMARY KEY (organization_id, limit_key);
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
    ADD CONSTRAINT reservations_pkey PRIMARY KEY (id, limit_key);
ALTER TABLE ONLY public.secrets
    ADD CONSTRAINT secrets_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.suspensions
    ADD CONSTRAINT suspensions_pkey PRIMARY KEY (entitlement_id, sequence);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (organization_id, limit_key, beneficiary_type, beneficiary_id, scope, every_count, every_unit, is_rolling, opens_at, closes_at, time_zone);
ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.webhook_endpoints
    ADD CONSTRAINT webhook_endpoints_number_key UNIQUE (number);
ALTER TABLE ONLY public.webhook_endpoints
    ADD CONSTRAINT webhook_endpoints_pkey PRIMARY KEY (id);
CREATE INDEX api_keys_organization ON public.api_keys USING btree (organization_id) WHERE (organization_id IS NOT NULL);
CREATE INDEX attachments_order ON public.attachments USING btree (entitlement_id, kind, number);
CREATE INDEX billing_messages_entitlement ON public.billing_messages USING btree (entitlement_id);
CREATE INDEX counters_occupied ON public.counters USING btree (organization_id, limit_key) WHERE is_occupied;
CREATE INDEX counters_window ON public.counters USING btree (entitlement_id, limit_key, counts_from, window_number);
CREATE INDEX entitlements_definition ON public.entitlements USING btree (definition_id, number);
CREATE INDEX entitlements_end_date ON public.entitlements USING btree (COALESCE(end_date, 'infinity'::date), number);
CREATE INDEX entitlements_expiring ON public.entitlements USING btree (ends_at) WHERE ('expiring_soon'::text = ANY (notices_left));
CREATE INDEX entitlements_grace ON public.entitlements USING gist (tstzrange(ends_at, grace_ends_at)) WHERE (grace_ends_at IS NOT NULL);
CREATE INDEX entitlements_holding ON public.entitlements USING btree (organization_id, definition_id, needed_until);
CREATE INDEX entitlements_issued ON public.entitlements USING btree (issued_at, number);
CREATE INDEX entitlements_needed ON public.entitlements USING btree (organization_id, needed_until);
CREATE INDEX entitlements_next_plan ON public.entitlements USING btree (next_plan_id, number) WHERE (next_plan_id IS NOT NULL);
CREATE UNIQUE INDEX entitlements_one_instance ON public.entitlements USING btree (organization_id, definition_id) WHERE (is_exclusive AND (revoked_at IS NULL));
CREATE INDEX entitlements_organization ON public.entitlements USING btree (organization_id, number);
CREATE INDEX entitlements_parent ON public.entitlements USING btree (parent_id, number) WHERE (parent_id IS NOT NULL);
CREATE INDEX entitlements_plan ON public.entitlements USING btree (plan_id, number) WHERE (plan_id IS NOT NULL);
CREATE INDEX entitlements_start_date ON public.entitlements USING btree (start_date, number);
CREATE INDEX entitlements_subscription ON public.entitlements USING btree (external_id, number) WHERE (external_id IS NOT NULL);
CREATE INDEX entitlements_suspended ON public.entitlements USING btree (number) WHERE ((suspended_at IS NOT NULL) AND (revoked_at IS NULL));
CREATE INDEX entitlements_wake ON public.entitlements USING btree (wake_at) WHERE (wake_at IS NOT NULL);
CREATE INDEX events_actor ON public.events USING btree (actor, "position") WHERE ("position" IS NOT NULL);
CREATE INDEX events_all_changes ON public.events USING btree ("position") WHERE (("position" IS NOT NULL) AND (type <> ALL (ARRAY['quantity.consumed'::text, 'quantity.returned'::text, 'quantity.reserved'::text, 'quantity.committed'::text, 'quantity.released'::text, 'quantity.extended'::text])));
CREATE INDEX events_changes ON public.events USING btree (organization_id, "position") WHERE (("position" IS NOT NULL) AND (type <> ALL (ARRAY['quantity.consumed'::text, 'quantity.returned'::text, 'quantity.reserved'::text, 'quantity.committed'::text, 'quantity.released'::text, 'quantity.extended'::text])));
CREATE UNIQUE INDEX events_feed ON public.events USING btree ("position") WHERE ("position" IS NOT NULL);
CREATE INDEX events_history ON public.events USING btree (entitlement_id, number) WHERE (entitlement_id IS NOT NULL);
CREATE INDEX events_keys ON public.events USING btree (((data ->> 'organizationId'::text))) WHERE (type = ANY (ARRAY['key.created'::text, 'key.revoked'::text]));
CREATE INDEX events_organization ON public.events USING btree (organization_id, "position") WHERE ("position" IS NOT NULL);
CREATE INDEX events_own_changes ON public.events USING btree (entitlement_id, number) WHERE ((entitlement_id IS NOT NULL) AND (type <> ALL (ARRAY['quantity.consumed'::text, 'quantity.returned'::text, 'quantity.reserved'::text, 'quantity.committed'::text, 'quantity.released'::text, 'quantity.extended'::text])));
CREATE INDEX events_time ON public.events USING btree (occurred_at, "position") WHERE ("position" IS NOT NULL);
CREATE INDEX events_type ON public.events USING btree (type, "position") WHERE ("position" IS NOT NULL);
CREATE INDEX events_unpublished ON public.events USING btree (number) WHERE ("position" IS NULL);
CREATE INDEX facet_instances_definition ON public.facet_instances USING btree (facet_definition_id);
CREATE INDEX features_metered ON public.features USING btree (key) WHERE (family IS NOT NULL);
CREATE INDEX idempotency_records_age ON public.idempotency_records USING btree (created_at);
CREATE INDEX ledger_action ON public.ledger USING btree (action_id) WHERE (action_id IS NOT NULL);
CREATE INDEX ledger_entitlement ON public.ledger USING btree (entitlement_id, number);
CREATE INDEX ledger_member ON public.ledger USING btree (organization_id, beneficiary_type, beneficiary_id, limit_key, occurred_at) WHERE (beneficiary_id IS NOT NULL);
CREATE INDEX ledger_reservation ON public.ledger USING btree (reservation_id) WHERE (reservation_id IS NOT NULL);
CREATE INDEX ledger_reversals ON public.ledger USING btree (reverses_id) WHERE (reverses_id IS NOT NULL);
CREATE INDEX ledger_usage ON public.ledger USING btree (organization_id, limit_key, occurred_at);
CREATE INDEX low_pools_until ON public.low_pools USING btree (low_until) WHERE (low_until IS NOT NULL);
CREATE INDEX organizations_created ON public.organizations USING btree (created_at, number);
CREATE INDEX organizations_name ON public.organizations USING btree (name_key, number);
CREATE INDEX overrides_key ON public.overrides USING btree (key, organization_id);
CREATE INDEX overrides_running ON public.overrides USING btree (organization_id, entitlement_id) WHERE (NOT is_over);
CREATE INDEX periods_plan ON public.periods USING btree (plan_id) WHERE (plan_id IS NOT NULL);
CREATE INDEX phases_plan ON public.phases USING btree (plan_id) WHERE (plan_id IS NOT NULL);
CREATE INDEX plan_features_key ON public.plan_features USING btree (key);
CREATE INDEX plan_limits_key ON public.plan_limits USING btree (key);
CREATE INDEX plans_conditions ON public.plans USING btree (COALESCE(only_with, only_without)) WHERE (COALESCE(only_with, only_without) IS NOT NULL);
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
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_only_with_fkey FOREIGN KEY (only_with) REFERENCES public.definitions(id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_only_without_fkey FOREIGN KEY (only_without) REFERENCES public.definitions(id);
ALTER TABLE ONLY public.quantities
    ADD CONSTRAINT quantities_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.suspensions
    ADD CONSTRAINT suspensions_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_endpoint_id_fkey FOREIGN KEY (endpoint_id) REFERENCES public.webhook_endpoints(id) ON DELETE CASCADE;
