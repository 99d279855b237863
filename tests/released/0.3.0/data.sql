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
	('01a2a9d8-2f9a-74aa-9575-b0f6a5cbfaf1', 1, 'Fixture', 'ADMIN', NULL, 'gbk_4e5ceb', 'b556a74e3f9fc5ae0c0a09f35bb16c586b1fc70e3f5d07e2a8eeba8cbf2bdd34', '2027-04-20 12:00:00+00', NULL);
INSERT INTO public.attachments OVERRIDING SYSTEM VALUE VALUES
	(1, '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1e81-73b6-bd1c-616d276f83d2', 'BENEFICIARY', 'user', 'u-101', NULL, '2027-03-10 12:00:00+00'),
	(2, '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1e81-73b6-bd1c-616d276f83d2', 'BENEFICIARY', 'user', 'u-102', NULL, '2027-03-10 12:00:00+00'),
	(3, '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1e81-73b6-bd1c-616d276f83d2', 'BENEFICIARY', 'user', 'u-103', NULL, '2027-03-10 12:00:00+00'),
	(4, '01a2a9d8-1db2-7042-9661-17ee4c664187', '01a2a9d8-2fe3-7432-843a-5f8841209e52', 'RESOURCE', 'device', 'pc-1', NULL, '2027-04-20 12:00:00+00');
INSERT INTO public.billing_messages VALUES
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', 'sub_0', '01a2a9d8-206c-7757-91d0-a5364958601b', '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', 'ENDED', '[["workspace", "business", 1], []]', false),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', 'sub_1', '01a2a9d8-206c-7757-91d0-a5364958601b', '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', 'ACTIVE', '[["workspace", "business", 1], []]', false);
INSERT INTO public.caps VALUES
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', 'credits', '', '', 0, '', false, 900);
INSERT INTO public.catalog VALUES
	(true, 'e35bbf7f-05c3-4850-9186-5f7ffa7be078');
INSERT INTO public.counters VALUES
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, '2026-11-29 23:00:00+00', 100000, 0, 24700, 0, 0, 0, NULL, 0, false, 0),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, '2026-12-29 23:00:00+00', 100000, 0, 54500, 0, 0, 0, NULL, 0, false, 0),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, '2027-01-29 23:00:00+00', 100000, 0, 69400, 0, 0, 0, NULL, 0, false, 0),
	('01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, '2027-02-13 05:00:00+00', 1000, 0, 640, 0, 0, 0, NULL, 0, false, 0),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 1, '2027-03-10 12:00:00+00', 1000, 0, 150, 0, 0, 0, NULL, 0, false, 0),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, '2027-02-27 23:00:00+00', 100000, 0, 42000, 0, 0, 0, NULL, 0, false, 0),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'projects', 1, '2026-11-29 23:00:00+00', 20, 5, 7, 0, 0, 0, NULL, 0, true, 0),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-22c8-756f-b73a-e8154b4cfa9b', 'images', 1, '2027-04-20 12:00:00+00', 2, 0, 2, 0, 100, 0, NULL, 100, false, 3),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 2, '2027-04-10 12:00:00+00', 1000, 0, 50, 0, 0, 0, '{850}', 0, false, 0),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-206c-7757-91d0-a5364958601b', 'projects', 1, '2027-03-10 11:59:59.999999+00', NULL, 0, 4, 0, 0, 0, NULL, 0, true, 0),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, '2027-03-29 22:00:00+00', 100000, 0, 90001.25, 7, 80, 0, NULL, 0, false, 0);
INSERT INTO public.definitions OVERRIDING SYSTEM VALUE VALUES
	('01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa', 1, 'Community', 'community', 'What every organization has.', 'FEATURE', true, false, NULL, true, 'Free'),
	('01a2a9d8-1d67-7794-a739-dc0514f5474f', 2, 'Beta Access', 'beta access', 'Features before release.', 'FEATURE', true, false, 90, false, NULL),
	('01a2a9d8-1d6a-725b-8d5a-22c845fcd204', 3, 'Workspace', 'workspace', 'The app itself.', 'SUBSCRIPTION', true, false, NULL, false, NULL),
	('01a2a9d8-1d6b-776f-bf8d-badf4141f71f', 4, 'Large Meetings', 'large meetings', 'Fifty more participants for each one bought.', 'SUBSCRIPTION', true, false, NULL, false, NULL),
	('01a2a9d8-1d6c-73c4-b89c-095e87ed99b9', 5, 'Extra Projects', 'extra projects', 'Five more projects for each one bought.', 'SUBSCRIPTION', true, false, NULL, false, NULL),
	('01a2a9d8-1d6d-7758-8bc2-ebfe62be0c2a', 6, 'Compliance', 'compliance', 'The audit log, and recordings kept for seven years.', 'SUBSCRIPTION', true, false, NULL, false, NULL),
	('01a2a9d8-1d6d-7758-8bc2-ec001b12bb9a', 7, 'Editor Seats', 'editor seats', 'For named users.', 'LICENSE', true, false, NULL, false, NULL),
	('01a2a9d8-1d6e-7268-9a88-35bdc058b9b1', 8, 'Priority Support', 'priority support', 'A four-hour response.', 'SERVICE_CONTRACT', true, false, NULL, false, NULL),
	('01a2a9d8-1d6e-7268-9a88-35bfacf2a7cf', 9, 'Top-up', 'top-up', 'Extra calls.', 'CREDIT_PACK', true, true, NULL, false, NULL),
	('01a2a9d8-1fa5-7397-a3ef-3643da994461', 10, 'Assistant', 'assistant', NULL, 'FEATURE', true, false, NULL, false, NULL),
	('01a2a9d8-22a4-7246-b6b7-28d3e81e8d94', 11, 'Images', 'images', NULL, 'FEATURE', true, false, NULL, false, NULL);
INSERT INTO public.entitlements OVERRIDING SYSTEM VALUE VALUES
	('01a2a9d8-1da3-71d7-bda8-8bea09d43ffb', 1, '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa', '01a2a9d8-1d6f-733b-9134-8f485d0ceed4', true, 'Europe/Oslo', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-1dc3-73f9-9ada-0e5e72ac81a5', 2, '01a2a9d8-1db2-7042-9661-17ee4c664187', '01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa', '01a2a9d8-1d6f-733b-9134-8f485d0ceed4', true, 'America/New_York', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-1dce-74bf-a145-ded817fca925', 3, '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', '01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa', '01a2a9d8-1d6f-733b-9134-8f485d0ceed4', true, 'Asia/Tokyo', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-1e81-73b6-bd1c-616d276f83d2', 6, '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1d6d-7758-8bc2-ec001b12bb9a', '01a2a9d8-1d70-7418-be8d-ddc45a23d678', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '2026-11-30', '2027-11-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, 5, true, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2027-11-29 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-1e92-77b3-9777-863ca9b64f7d', 7, '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1d6e-7268-9a88-35bfacf2a7cf', '01a2a9d8-1d70-7418-be8d-ddc7c3545c48', false, 'Europe/Oslo', '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '2027-03-05', '2028-03-04', '2027-03-04 23:00:00+00', '2027-03-04 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2028-03-04 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-1ec5-70dc-96fd-d1d86e472c9e', 11, '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1d6b-776f-bf8d-badf4141f71f', '01a2a9d8-1d70-7418-be8d-ddc1bb56af20', true, 'Europe/Oslo', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'API', NULL, NULL, NULL, 2, 'de300000-0000-4000-8000-000000000003', NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-1f7d-76c9-bc15-097ce41e7a07', 12, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa', '01a2a9d8-1d6f-733b-9134-8f485d0ceed4', true, 'UTC', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'admin', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-1fd2-7226-bf8b-4203bba00583', 13, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fa5-7397-a3ef-3643da994461', '01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0', true, 'UTC', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 2, '{}', NULL, 'admin', 'API', NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-206c-7757-91d0-a5364958601b', 14, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', '01a2a9d8-1d6f-733b-9134-8f4febc82591', true, 'UTC', '2027-03-10 11:59:59.999999+00', '2028-03-10 12:00:00+00', '2028-04-09 12:00:00+00', '2027-03-10', '2028-03-10', '2027-03-10 11:59:59.999999+00', '2027-03-10 11:59:59.999999+00', 1, 'YEAR', 30, 'EXTERNAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 3, '{expiring_soon,renewal_due,entered_grace,expired}', '2028-03-10 12:00:00+00', 'admin', 'BILLING', NULL, 'Billed yearly. Calls above the quota are invoiced each month.', '2027-03-10 12:00:00+00', 1, NULL, NULL, 'sub_1', NULL, NULL, NULL, NULL, 'infinity', NULL),
	('de300000-0000-4000-8000-000000000002', 10, '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', '01a2a9d8-1d67-7794-a739-dc0514f5474f', NULL, true, 'Asia/Tokyo', '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, '2027-02-28', '2027-05-28', '2027-02-27 15:00:00+00', '2027-02-27 15:00:00+00', 90, 'DAY', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10 12:00:00+00', NULL, 2, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('de300000-0000-4000-8000-000000000004', 8, '01a2a9d8-1db2-7042-9661-17ee4c664187', '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', '01a2a9d8-211b-7543-aafe-7c033e3d5c6a', true, 'America/New_York', '2027-02-13 05:00:00+00', '2027-04-12 11:00:00+00', NULL, '2027-02-13', '2027-04-12', '2027-03-12 12:00:00+00', '2027-03-12 12:00:00+00', 1, 'MONTH', 3, 'AUTOMATIC', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, '2027-03-12 12:00:00+00', NULL, NULL, 3, '{}', NULL, 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2027-03-12 12:00:00+00', 1, NULL, 'America/New_York', NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-1eb3-7002-8664-c3db653a1f65', 9, '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', '01a2a9d8-1d6e-7268-9a88-35bdc058b9b1', '01a2a9d8-1d70-7418-be8d-ddc5ae123489', true, 'Asia/Tokyo', '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '2026-03-05', '2027-03-04', '2026-03-04 15:00:00+00', '2026-03-04 15:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-22c8-756f-b73a-e8154b4cfa9b', 15, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-22a4-7246-b6b7-28d3e81e8d94', '01a2a9d8-22b4-70b4-9aeb-6e888f824308', true, 'UTC', '2027-04-20 12:00:00+00', NULL, NULL, '2027-04-20', NULL, '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'admin', 'API', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('de300000-0000-4000-8000-000000000003', 4, '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', '01a2a9d8-1d6f-733b-9134-8f4d81b35842', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '2026-11-30', '2027-04-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'MONTH', 7, 'AUTOMATIC', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 7, '{}', '2027-04-29 22:00:00+00', 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2026-11-30 12:00:00+00', 1, NULL, NULL, NULL, '{"after": "2027-03-29T22:00:00+00:00", "terms": {"plan_id": "01a2a9d8-1d6f-733b-9134-8f4febc82591", "lead_days": 0, "term_unit": "YEAR", "grace_days": 30, "term_count": 1, "renewal_mode": "AUTOMATIC", "seats_per_unit": null}, "usage": "CARRY", "ends_at": null, "quantity": null, "grace_ends_at": "2028-05-29T22:00:00+00:00", "covers_everyone": false, "window_time_zone": "Europe/Oslo"}', '01a2a9d8-1d6f-733b-9134-8f4febc82591', '2027-04-29 22:00:00+00', NULL, 'infinity', NULL),
	('de300000-0000-4000-8000-000000000001', 5, '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1d6e-7268-9a88-35bdc058b9b1', '01a2a9d8-1d70-7418-be8d-ddc5ae123489', true, 'Europe/Oslo', '2026-04-03 22:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '2026-04-04', '2029-12-31', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, 'PO 4471', 4, '{expiring_soon,renewal_due,entered_grace,expired}', '2029-12-01 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL),
	('01a2a9d8-2fe3-7432-843a-5f8841209e52', 16, '01a2a9d8-1db2-7042-9661-17ee4c664187', '01a2a9d8-1d6e-7268-9a88-35bfacf2a7cf', NULL, false, 'America/New_York', '2027-06-01 04:00:00+00', NULL, NULL, '2027-06-01', NULL, '2027-06-01 04:00:00+00', '2027-06-01 04:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, true, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{started}', '2027-06-01 04:00:00+00', 'admin', 'API', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'infinity', NULL);
INSERT INTO public.erasures VALUES
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', 'user', 'u-203', '{}', 'erased-01a2a9d8-2f8d-7737-a22c-33153d11e8d5', 'admin', 0, NULL);
INSERT INTO public.events OVERRIDING SYSTEM VALUE VALUES
	('01a2a9d8-2319-7664-bf87-96bcea665d80', 111, 111, 'balance.low', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', NULL, 'admin', '2027-04-20 12:00:00+00', '{"used": "2", "granted": "2", "percent": 80, "limitKey": "images", "available": "0"}', NULL),
	('01a2a9d8-1d68-74ab-9bb3-f6974d4ab0a2', 10, 10, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d67-7794-a739-dc0514f5474f", "name": "Beta Access", "isActive": true, "modelType": "FEATURE", "description": "Features before release.", "defaultTermDays": 90, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2a9d8-1d64-768e-b4a2-8a8b12e4c6ff', 1, 1, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d62-7125-a31c-ff59c3b9fe77", "key": "sso", "name": "Single sign-on", "type": "BOOLEAN", "unit": null, "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2a9d8-1d64-768e-b4a2-8a8cff6c7859', 2, 2, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d62-7125-a31c-ff5a0b80e25d", "key": "audit_log", "name": "Audit log", "type": "BOOLEAN", "unit": null, "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2a9d8-1d64-768e-b4a2-8a8d71a70ad4', 3, 3, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d62-7125-a31c-ff5b3b8a1fea", "key": "participants", "name": "Participants in a meeting", "type": "NUMBER", "unit": "people", "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2a9d8-1d64-768e-b4a2-8a8e1871c0b5', 4, 4, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d62-7125-a31c-ff5c52f609c3", "key": "history_days", "name": "How long recordings are kept", "type": "NUMBER", "unit": "days", "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2a9d8-1d64-768e-b4a2-8a8ffd48516d', 5, 5, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d62-7125-a31c-ff5d1e31071f", "key": "support_channel", "name": "Where to get help", "type": "TEXT", "unit": null, "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2a9d8-1d64-768e-b4a2-8a908f91df97', 6, 6, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d62-7125-a31c-ff5eeafe6597", "key": "export_formats", "name": "Export formats", "type": "LIST", "unit": null, "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2a9d8-1d64-768e-b4a2-8a9161fd4d71', 7, 7, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d62-7125-a31c-ff5f2807164c", "key": "api_calls", "name": "API calls", "type": "METERED", "unit": "calls", "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2a9d8-1d64-768e-b4a2-8a92c6168b35', 8, 8, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d62-7125-a31c-ff605202b260", "key": "projects", "name": "Active projects", "type": "METERED", "unit": null, "lowAt": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2a9d8-1d67-7794-a739-dc04176cb4bd', 9, 9, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa", "name": "Community", "isActive": true, "modelType": "FEATURE", "description": "What every organization has.", "defaultTermDays": null, "starterPlanName": "Free", "allowMultipleInstances": false, "grantOnOrganizationCreate": true}, "before": null}', NULL),
	('01a2a9d8-1d6a-725b-8d5a-22c71497e7aa', 11, 11, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d68-74ab-9bb3-f6980f9a4611", "name": "Features", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a2a9d8-1d67-7794-a739-dc0514f5474f"}, "before": null}', NULL),
	('01a2a9d8-1d6b-776f-bf8d-bad8ad0525e9', 12, 12, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "name": "Workspace", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The app itself.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2a9d8-1d6b-776f-bf8d-bada265d9eb8', 13, 13, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e", "name": "Modules", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["reports", "sso", "audit-log"], "allowMultipleValues": true, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204"}, "before": null}', NULL),
	('01a2a9d8-1d6b-776f-bf8d-badc713709a0', 14, 14, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6b-776f-bf8d-badb23de67d8", "name": "Region", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["eu", "us"], "allowMultipleValues": false, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204"}, "before": null}', NULL),
	('01a2a9d8-1d6b-776f-bf8d-bade35f9b5c4', 15, 15, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6b-776f-bf8d-badd32c3f48c", "name": "Cost center", "isActive": true, "isInternal": true, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204"}, "before": null}', NULL),
	('01a2a9d8-1d6c-73c4-b89c-095d28418038', 16, 16, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6b-776f-bf8d-badf4141f71f", "name": "Large Meetings", "isActive": true, "modelType": "SUBSCRIPTION", "description": "Fifty more participants for each one bought.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2a9d8-1d6d-7758-8bc2-ebfd7eeb8090', 17, 17, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6c-73c4-b89c-095e87ed99b9", "name": "Extra Projects", "isActive": true, "modelType": "SUBSCRIPTION", "description": "Five more projects for each one bought.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2a9d8-1d6d-7758-8bc2-ebff61ac36cd', 18, 18, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6d-7758-8bc2-ebfe62be0c2a", "name": "Compliance", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The audit log, and recordings kept for seven years.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2a9d8-1d6e-7268-9a88-35bcf7a467b5', 19, 19, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6d-7758-8bc2-ec001b12bb9a", "name": "Editor Seats", "isActive": true, "modelType": "LICENSE", "description": "For named users.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2a9d8-1d6e-7268-9a88-35be69c8b821', 20, 20, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "name": "Priority Support", "isActive": true, "modelType": "SERVICE_CONTRACT", "description": "A four-hour response.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2a9d8-1d6e-7268-9a88-35c0bf8cd601', 21, 21, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6e-7268-9a88-35bfacf2a7cf", "name": "Top-up", "isActive": true, "modelType": "CREDIT_PACK", "description": "Extra calls.", "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": true, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2a9d8-1d77-72f8-a748-b7a9b5e82be1', 22, 22, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6f-733b-9134-8f485d0ceed4", "name": "Free", "version": 1, "isActive": true, "isPublic": false, "metadata": null, "position": null, "entitlementDefinitionId": "01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa"}, "before": null}', NULL),
	('01a2a9d8-1d7b-760a-9b28-1ffd61e17ebd', 23, 23, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6f-733b-9134-8f494dcef1a2", "name": "Trial", "version": 1, "isActive": true, "isPublic": false, "metadata": null, "position": null, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204"}, "before": null}', NULL),
	('01a2a9d8-1d7c-7059-8c59-d49ce814a587', 24, 24, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6f-733b-9134-8f4b133fd38c", "name": "Starter", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$20 a month"}, "position": 1, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204"}, "before": null}', NULL),
	('01a2a9d8-1d7e-7674-b528-277ed851d5f3', 25, 25, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "name": "Team", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$90 a month"}, "position": 2, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204"}, "before": null}', NULL),
	('01a2a9d8-1d80-74f9-9562-a9658d26baea', 26, 26, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d6f-733b-9134-8f4febc82591", "name": "Business", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$4000 a year"}, "position": 3, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204"}, "before": null}', NULL),
	('01a2a9d8-1d81-7349-bce2-a34add955fb9', 27, 27, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d70-7418-be8d-ddc1bb56af20", "name": "Large Meetings", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$15 a month"}, "position": 4, "entitlementDefinitionId": "01a2a9d8-1d6b-776f-bf8d-badf4141f71f"}, "before": null}', NULL),
	('01a2a9d8-1d82-732a-a638-6bd9c3816ca6', 28, 28, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d70-7418-be8d-ddc2d4823525", "name": "Extra Projects", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$5 a month"}, "position": 5, "entitlementDefinitionId": "01a2a9d8-1d6c-73c4-b89c-095e87ed99b9"}, "before": null}', NULL),
	('01a2a9d8-1d83-758f-97c8-5317e581d349', 29, 29, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d70-7418-be8d-ddc3424f3c63", "name": "Compliance", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$40 a month"}, "position": 6, "entitlementDefinitionId": "01a2a9d8-1d6d-7758-8bc2-ebfe62be0c2a"}, "before": null}', NULL),
	('01a2a9d8-1d83-758f-97c8-5318a0ea5f34', 30, 30, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d70-7418-be8d-ddc45a23d678", "name": "Five seats", "version": 1, "isActive": true, "isPublic": false, "metadata": null, "position": null, "entitlementDefinitionId": "01a2a9d8-1d6d-7758-8bc2-ec001b12bb9a"}, "before": null}', NULL),
	('01a2a9d8-1d84-740a-a9a8-641a067c828b', 31, 31, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "name": "Annual", "version": 1, "isActive": true, "isPublic": false, "metadata": null, "position": null, "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1"}, "before": null}', NULL),
	('01a2a9d8-1d85-7135-bca1-b8c59a16973f', 32, 32, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1d70-7418-be8d-ddc7c3545c48", "name": "50k calls", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$25"}, "position": 7, "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bfacf2a7cf"}, "before": null}', NULL),
	('01a2a9d8-1da2-7368-a86c-119f77778008', 33, 33, 'organization.created', '01a2a9d8-1da0-7522-926c-5fe6acef645f', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Alder Analytics", "timeZone": "Europe/Oslo", "externalId": "alder", "isArchived": false}, "before": null}', NULL),
	('01a2a9d8-1da4-779e-84e9-eaf9e80086b2', 34, 34, 'entitlement.granted', '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1da3-71d7-bda8-8bea09d43ffb', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2a9d8-1d6f-733b-9134-8f485d0ceed4", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa", "entitlementDefinitionName": "Community"}', NULL),
	('01a2a9d8-1db2-7042-9661-17efdec740d0', 35, 35, 'organization.created', '01a2a9d8-1db2-7042-9661-17ee4c664187', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Harbor Logistics", "timeZone": "America/New_York", "externalId": "harbor", "isArchived": false}, "before": null}', NULL),
	('01a2a9d8-1dc4-727c-a1e9-d083bda9e7cc', 36, 36, 'entitlement.granted', '01a2a9d8-1db2-7042-9661-17ee4c664187', '01a2a9d8-1dc3-73f9-9ada-0e5e72ac81a5', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2a9d8-1d6f-733b-9134-8f485d0ceed4", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa", "entitlementDefinitionName": "Community"}', NULL),
	('01a2a9d8-1dce-74bf-a145-ded74311f8ef', 37, 37, 'organization.created', '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}, "before": null}', NULL),
	('01a2a9d8-1dcf-75a1-8c81-c8b47fc070d2', 38, 38, 'entitlement.granted', '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', '01a2a9d8-1dce-74bf-a145-ded817fca925', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2a9d8-1d6f-733b-9134-8f485d0ceed4", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa", "entitlementDefinitionName": "Community"}', NULL),
	('01a2a9d8-1dd6-76ee-9d5c-9038a5db268a', 39, 39, 'entitlement.granted', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": "2026-12-29T23:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e"}, {"name": "Region", "values": ["eu"], "facetDefinitionId": "01a2a9d8-1d6b-776f-bf8d-badb23de67d8"}], "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-01-05T23:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-1e71-70ed-94de-453ebc1c9e59', 52, 52, 'entitlement.granted', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "facets": [], "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2a9d8-1e81-73b6-bd1c-616e4302e686', 53, 53, 'entitlement.granted', '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1e81-73b6-bd1c-616d276f83d2', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-11-29T23:00:00+00:00", "facets": [], "planId": "01a2a9d8-1d70-7418-be8d-ddc45a23d678", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [{"entityId": "u-101", "entityType": "user", "displayName": null}, {"entityId": "u-102", "entityType": "user", "displayName": null}, {"entityId": "u-103", "entityType": "user", "displayName": null}], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6d-7758-8bc2-ec001b12bb9a", "entitlementDefinitionName": "Editor Seats"}', NULL),
	('01a2a9d8-1e92-77b3-9777-863d8a5b4884', 54, 54, 'entitlement.granted', '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1e92-77b3-9777-863ca9b64f7d', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-04T23:00:00+00:00", "facets": [], "planId": "01a2a9d8-1d70-7418-be8d-ddc7c3545c48", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-04T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bfacf2a7cf", "entitlementDefinitionName": "Top-up"}', NULL),
	('01a2a9d8-1ea9-71ad-ac28-fc32eb4aa4d1', 55, 55, 'entitlement.granted', '01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2a9d8-1d6b-776f-bf8d-badb23de67d8"}], "planId": "01a2a9d8-1d6f-733b-9134-8f494dcef1a2", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-1eb3-7002-8664-c3dc9f1a075e', 56, 56, 'entitlement.granted', '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', '01a2a9d8-1eb3-7002-8664-c3db653a1f65', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-04T15:00:00+00:00", "facets": [], "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-03-04T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-18T15:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2a9d8-1ebc-71f5-9112-4a678973f16e', 57, 57, 'entitlement.granted', '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', 'de300000-0000-4000-8000-000000000002', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "facets": [{"name": "Features", "values": ["ai-search", "export"], "facetDefinitionId": "01a2a9d8-1d68-74ab-9bb3-f6980f9a4611"}], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d67-7794-a739-dc0514f5474f", "entitlementDefinitionName": "Beta Access"}', NULL),
	('01a2a9d8-1ecf-7725-be8a-09fc72903f0d', 58, 58, 'entitlement.granted', '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1ec5-70dc-96fd-d1d86e472c9e', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2a9d8-1d70-7418-be8d-ddc1bb56af20", "status": "ACTIVE", "parentId": "de300000-0000-4000-8000-000000000003", "quantity": 2, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2a9d8-1d6b-776f-bf8d-badf4141f71f", "entitlementDefinitionName": "Large Meetings"}', NULL),
	('01a2a9d8-1ee1-74aa-aef1-fd4f53dc0b7a', 59, 59, 'entitlement.renewed', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'clock', '2026-12-29 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-01-29T23:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-02-05T23:00:00+00:00"}, "before": {"notes": null, "endsAt": "2026-12-29T23:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-01-05T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-1ee1-74aa-aef1-fd50dc3a11e4', 60, 60, 'entitlement.renewed', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-01-29 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-02-27T23:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-06T23:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-01-29T23:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-02-05T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-1ee1-74aa-aef1-fd518e879461', 61, 61, 'entitlement.renewed', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-02-27 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-02-27T23:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-06T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-2319-7664-bf87-96baa0a206bb', 109, 109, 'limit.approached', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-22c8-756f-b73a-e8154b4cfa9b', 'admin', '2027-04-20 12:00:00+00', '{"used": "2", "granted": "2", "percent": 80, "limitKey": "images"}', NULL),
	('01a2a9d8-1ee4-77b3-b255-99db5fe49b28', 62, 62, 'override.set', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "override": {"mode": "SET", "value": {"list": null, "text": null, "number": "365", "enabled": true, "isUnlimited": false}, "endsAt": null, "reason": "Agreed when they moved over"}, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "override": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "featureKey": "history_days", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-1f63-7230-90a7-26e470f2107c', 66, 66, 'webhook.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1f61-7618-9755-edcb52efd813", "isEnabled": true, "eventTypes": ["limit.*"]}, "before": null}', NULL),
	('01a2a9d8-1f7c-766b-9de7-4361c1ecd978', 67, 67, 'organization.created', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"name": "Quarry Software", "timeZone": "UTC", "externalId": "quarry", "isArchived": false}, "before": null}', NULL),
	('01a2a9d8-1f7e-745c-b49e-07e5178d7249', 68, 68, 'entitlement.granted', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1f7d-76c9-bc15-097ce41e7a07', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2a9d8-1d6f-733b-9134-8f485d0ceed4", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa", "entitlementDefinitionName": "Community"}', NULL),
	('01a2a9d8-1f93-71fd-9107-1091a75973b4', 69, 69, 'feature.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1f92-74a7-9d98-f90c9ee15fef", "key": "margin", "name": null, "type": "NUMBER", "unit": null, "lowAt": null, "isInternal": true, "description": null}, "before": null}', NULL),
	('01a2a9d8-1fa6-7296-810c-705c4a0155dc', 70, 70, 'definition.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1fa5-7397-a3ef-3643da994461", "name": "Assistant", "isActive": true, "modelType": "FEATURE", "description": null, "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2a9d8-1fbf-77ca-8ff8-48e29196f112', 71, 71, 'plan.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0", "name": "Standard", "version": 1, "isActive": true, "isPublic": false, "metadata": null, "position": null, "entitlementDefinitionId": "01a2a9d8-1fa5-7397-a3ef-3643da994461"}, "before": null}', NULL),
	('01a2a9d8-1fd5-75bf-b30c-a9cc8661908c', 72, 72, 'entitlement.granted', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2a9d8-1fa5-7397-a3ef-3643da994461", "entitlementDefinitionName": "Assistant"}', NULL),
	('01a2a9d8-1fef-7418-9f0c-fa959a122e6a', 73, 73, 'entitlement.quantity_changed', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "planId": "01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0", "status": "ACTIVE", "quantity": 3, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": null, "planId": "01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "entitlementDefinitionId": "01a2a9d8-1fa5-7397-a3ef-3643da994461", "entitlementDefinitionName": "Assistant"}', NULL),
	('01a2a9d8-206c-7757-91d0-a538d6a9654c', 77, 77, 'entitlement.granted', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-206c-7757-91d0-a5364958601b', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso", "audit-log"], "facetDefinitionId": "01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e"}], "planId": "01a2a9d8-1d6f-733b-9134-8f4febc82591", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-09T12:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "BILLING", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-2070-71e0-b303-f201fa009664', 78, 78, 'entitlement.cancelled', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-206c-7757-91d0-a5364958601b', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4febc82591", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": "2027-03-10T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4febc82591", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-09T12:00:00+00:00"}, "reason": null, "sourceType": "BILLING", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-20c2-7182-bc72-59295d0dc918', 79, 79, 'entitlement.renewed', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-206c-7757-91d0-a5364958601b', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-10T12:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4febc82591", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": null, "graceEndsAt": "2028-04-09T12:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4febc82591", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": "2027-03-10T12:00:00+00:00", "graceEndsAt": null}, "reason": "Subscription ''sub_1'' takes over.", "sourceType": "BILLING", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-211f-7038-926c-8a989ee55760', 80, 80, 'plan.revised', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2a9d8-211b-7543-aafe-7c033e3d5c6a", "name": "Team", "version": 2, "isActive": true, "isPublic": true, "metadata": {"price": "$90 a month"}, "position": 2, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204"}, "before": {"id": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "name": "Team", "version": 1, "isActive": true, "isPublic": true, "metadata": {"price": "$90 a month"}, "position": 2, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204"}}', NULL),
	('01a2a9d8-2135-7782-8299-7416a1a2cf35', 81, 81, 'entitlement.suspended', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "status": "SUSPENDED", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2a9d8-2160-762f-bac8-b18f2eeca784', 82, 82, 'entitlement.revoked', '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', 'de300000-0000-4000-8000-000000000002', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "REVOKED", "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "reason": "Ended", "entitlementDefinitionId": "01a2a9d8-1d67-7794-a739-dc0514f5474f", "entitlementDefinitionName": "Beta Access"}', NULL),
	('01a2a9d8-2180-74f2-b885-95dc8167cb44', 83, 83, 'entitlement.resumed', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "status": "SUSPENDED", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2a9d8-219f-7075-a508-7f747baa7d40', 84, 84, 'entitlement.plan_changed', '01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2a9d8-1d6b-776f-bf8d-badb23de67d8"}], "planId": "01a2a9d8-211b-7543-aafe-7c033e3d5c6a", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "termsText": "Billed monthly. Cancel at any time.", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2a9d8-1d6b-776f-bf8d-badb23de67d8"}], "planId": "01a2a9d8-1d6f-733b-9134-8f494dcef1a2", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "termsText": null, "cancelledAt": null, "graceEndsAt": null}, "reason": null, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-21d1-7465-a14c-d68612d29d3e', 85, 85, 'entitlement.cancelled', '01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2a9d8-211b-7543-aafe-7c033e3d5c6a", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": "2027-03-12T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2a9d8-211b-7543-aafe-7c033e3d5c6a", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-2217-75ab-becd-270d6dae89ca', 87, 87, 'organization.archived', '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', NULL, 'admin', '2027-03-12 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": true}, "before": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}}', NULL),
	('01a2a9d8-2222-7301-8e2e-297cb5414dff', 88, 88, 'entitlement.renewed', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-03-29 22:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-2319-7664-bf87-96bb822bf45d', 110, 110, 'limit.reached', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-22c8-756f-b73a-e8154b4cfa9b', 'admin', '2027-04-20 12:00:00+00', '{"used": "2", "granted": "2", "percent": 100, "limitKey": "images"}', NULL),
	('01a2a9d8-2319-7664-bf87-96bd81095c19', 112, 112, 'balance.exhausted', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', NULL, 'admin', '2027-04-20 12:00:00+00', '{"used": "2", "granted": "2", "percent": 100, "limitKey": "images", "available": "0"}', NULL),
	('01a2a9d8-2222-7301-8e2e-297d08fbf375', 89, 89, 'entitlement.renewal_due', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-10 12:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2a9d8-2222-7301-8e2e-297e57b5dc16', 90, 90, 'entitlement.expiring_soon', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-27 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2a9d8-2222-7301-8e2e-297f33eb056b', 91, 91, 'entitlement.entered_grace', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-03 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2a9d8-2222-7301-8e2e-2980e4c56a95', 92, 92, 'entitlement.expired', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-17 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2a9d8-2222-7301-8e2e-29819ccb4b4e', 93, 93, 'entitlement.expiring_soon', '01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-05 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2a9d8-211b-7543-aafe-7c033e3d5c6a", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-2222-7301-8e2e-29822f39f9cc', 94, 94, 'entitlement.expired', '01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-12 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2a9d8-211b-7543-aafe-7c033e3d5c6a", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-2222-7301-8e2e-29832d6770a7', 95, 95, 'entitlement.expired', '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', '01a2a9d8-1eb3-7002-8664-c3db653a1f65', 'clock', '2027-03-18 15:00:00+00', '{"endsAt": "2027-03-04T15:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "endDate": "2027-03-04", "startsAt": "2026-03-04T15:00:00+00:00", "graceEndsAt": "2027-03-18T15:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2a9d8-222a-70e0-b7ee-68134d2921e4', 96, 96, 'quantity.released', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-04-20 12:00:00+00', '{"reason": "The reservation expired.", "limitKey": "api_calls", "quantity": "5", "sourceType": "AUTOMATION", "ledgerEntryId": "01a2a9d8-222a-70e0-b7ee-6812265dd5f6", "reservationId": "01a2a9d8-21fd-7286-b10f-1780fb19cce6", "availableAfter": "58000"}', NULL),
	('01a2a9d8-2238-7552-b5ac-19c8558acc29', 97, 97, 'quantity.consumed', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "90000", "sourceType": "API", "ledgerEntryId": "01a2a9d8-2238-7552-b5ac-19c74a7b6c21", "reservationId": null, "availableAfter": "10000"}', NULL),
	('01a2a9d8-2238-7552-b5ac-19c9d6ea1139', 98, 98, 'limit.approached', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"used": "90000", "granted": "100000", "percent": 80, "limitKey": "api_calls"}', NULL),
	('01a2a9d8-2257-7160-939b-20caf67f0733', 99, 99, 'quantity.reversed', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "0.25", "sourceType": "API", "ledgerEntryId": "01a2a9d8-2256-703b-b35d-78f15d47b726", "reservationId": null, "availableAfter": "10000.25"}', NULL),
	('01a2a9d8-2264-700a-99b5-1bd8dbf6da82', 100, 100, 'quantity.reserved', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "7", "sourceType": "API", "ledgerEntryId": "01a2a9d8-2264-700a-99b5-1bd79a0d36f6", "reservationId": "01a2a9d8-2264-700a-99b5-1bd6d18d7a16", "availableAfter": "9993.25"}', NULL),
	('01a2a9d8-2286-7760-b594-87fc7d54f1d5', 101, 101, 'quantity.adjusted', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": "Gift", "limitKey": "projects", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a2a9d8-2285-7714-bfb7-a941b4a99c4b", "reservationId": null, "availableAfter": "18"}', NULL),
	('01a2a9d8-229b-7493-a5b7-5a0c7d573228', 102, 102, 'quantity.consumed', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'admin', '2027-04-20 12:00:00+00', '{"entity": {"entityId": "u-201", "entityType": "user", "displayName": null}, "reason": null, "limitKey": "credits", "quantity": "20", "sourceType": "API", "ledgerEntryId": "01a2a9d8-229b-7493-a5b7-5a0beeee7fe4", "reservationId": null, "availableAfter": "1830"}', NULL),
	('01a2a9d8-22a5-70f4-967c-edd017fdebb0', 103, 103, 'definition.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"after": {"id": "01a2a9d8-22a4-7246-b6b7-28d3e81e8d94", "name": "Images", "isActive": true, "modelType": "FEATURE", "description": null, "defaultTermDays": null, "starterPlanName": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2a9d8-22b8-7769-bde5-02ce9074ae7b', 104, 104, 'plan.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"after": {"id": "01a2a9d8-22b4-70b4-9aeb-6e888f824308", "name": "Standard", "version": 1, "isActive": true, "isPublic": true, "metadata": {"eur": 9}, "position": null, "entitlementDefinitionId": "01a2a9d8-22a4-7246-b6b7-28d3e81e8d94"}, "before": null}', NULL),
	('01a2a9d8-22c9-7727-8418-4b74251551f3', 105, 105, 'entitlement.granted', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-22c8-756f-b73a-e8154b4cfa9b', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2a9d8-22b4-70b4-9aeb-6e888f824308", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-04-20T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2a9d8-22a4-7246-b6b7-28d3e81e8d94", "entitlementDefinitionName": "Images"}', NULL),
	('01a2a9d8-22f6-75fe-a512-c880baa98df0', 106, 106, 'cap.changed', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', NULL, 'admin', '2027-04-20 12:00:00+00', '{"after": {"quantity": "900"}, "every": null, "before": {"quantity": null}, "reason": null, "limitKey": "credits", "isRolling": false}', NULL),
	('01a2a9d8-2319-7664-bf87-96b81bf2dcb6', 107, 107, 'quantity.consumed', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-22c8-756f-b73a-e8154b4cfa9b', 'admin', '2027-04-20 12:00:00+00', '{"paid": "3", "reason": null, "actionId": "01a2a9d8-2319-7664-bf87-96b7504e8238", "limitKey": "images", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a2a9d8-2318-725b-9fee-0479a4cb14c9", "reservationId": null, "availableAfter": "0"}', NULL),
	('01a2a9d8-2319-7664-bf87-96b9ec15c429', 108, 108, 'quantity.consumed', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'admin', '2027-04-20 12:00:00+00', '{"paid": null, "reason": null, "actionId": "01a2a9d8-2319-7664-bf87-96b7504e8238", "limitKey": "credits", "quantity": "30", "sourceType": "API", "ledgerEntryId": "01a2a9d8-2318-725b-9fee-047a2cf3fba4", "reservationId": null, "availableAfter": "1800"}', NULL),
	('01a2a9d8-233a-75b8-ac8c-bcd138a72135', 113, 113, 'quantity.consumed', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-206c-7757-91d0-a5364958601b', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "projects", "quantity": "4", "sourceType": "API", "ledgerEntryId": "01a2a9d8-233a-75b8-ac8c-bcd0ff12ed47", "reservationId": null, "availableAfter": null}', NULL),
	('01a2a9d8-2356-709d-8be3-d9e3cfc79ede', 114, 114, 'entitlement.change_scheduled', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00", "scheduledChange": {"planId": "01a2a9d8-1d6f-733b-9134-8f4febc82591", "quantity": 1, "effectiveAt": "2027-04-29T22:00:00+00:00"}}, "before": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a2a9d8-1d6f-733b-9134-8f4d81b35842", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00", "scheduledChange": null}, "reason": null, "entitlementDefinitionId": "01a2a9d8-1d6a-725b-8d5a-22c845fcd204", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2a9d8-2399-71c1-8921-2a43e303a7bc', 115, 115, 'license.issued', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a2a9d8-2390-72eb-badd-8a78969eb60a", "expiresAt": "2027-05-20T12:00:00+00:00"}', NULL),
	('01a2a9d8-2ecb-740b-9f9a-b222cc28ee97', 116, 116, 'license.key_rotated', NULL, NULL, 'command line', '2026-12-24 20:57:26.974365+00', '{"id": "hVNT6ipgN9oqBF18x1TovNjOUbxemdtILh0tAJCwzbo"}', NULL),
	('01a2a9d8-2f73-70d8-bd96-1f64ad5807fb', 117, 117, 'entity.erased', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', NULL, 'admin', '2027-04-20 12:00:00+00', '{"entity": {"entityId": "erased-01a2a9d8-2f42-751c-937f-fe5ab954a9d1", "entityType": "user", "displayName": null}}', NULL),
	('01a2a9d8-2f9c-74b6-8a79-1cb9b8530246', 118, 118, 'key.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a2a9d8-2f9a-74aa-9575-b0f6a5cbfaf1", "name": "Fixture", "role": "ADMIN", "organizationId": null}', NULL),
	('01a2a9d8-2fb0-76d1-a5ef-5d176f80c4cb', 119, 119, 'quantity.consumed', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "1.5", "sourceType": "API", "ledgerEntryId": "01a2a9d8-2fb0-76d1-a5ef-5d166e817908", "reservationId": null, "availableAfter": "9991.75"}', NULL),
	('01a2a9d8-2fc6-71e3-aa73-eef44d2f6beb', 120, 120, 'entitlement.renewed', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2029-12-31T23:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2030-01-14T23:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2a9d8-1d70-7418-be8d-ddc5ae123489", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bdc058b9b1", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2a9d8-2fe4-7292-a49e-ead22d7f467b', 121, 121, 'entitlement.granted', '01a2a9d8-1db2-7042-9661-17ee4c664187', '01a2a9d8-2fe3-7432-843a-5f8841209e52', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-06-01T04:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": [{"entityId": "pc-1", "entityType": "device", "displayName": null}]}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2a9d8-1d6e-7268-9a88-35bfacf2a7cf", "entitlementDefinitionName": "Top-up"}', NULL);
INSERT INTO public.facet_definitions OVERRIDING SYSTEM VALUE VALUES
	('01a2a9d8-1d68-74ab-9bb3-f6980f9a4611', 1, '01a2a9d8-1d67-7794-a739-dc0514f5474f', 'Features', 'features', true, false, false, true, NULL),
	('01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e', 2, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', 'Modules', 'modules', true, false, false, true, '{reports,sso,audit-log}'),
	('01a2a9d8-1d6b-776f-bf8d-badb23de67d8', 3, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', 'Region', 'region', true, false, false, false, '{eu,us}'),
	('01a2a9d8-1d6b-776f-bf8d-badd32c3f48c', 4, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', 'Cost center', 'cost center', true, false, true, true, NULL);
INSERT INTO public.facet_instances VALUES
	('01a2a9d8-1ebc-71f5-9112-4a66f8a4e0c4', '01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', 'de300000-0000-4000-8000-000000000002', '01a2a9d8-1d68-74ab-9bb3-f6980f9a4611', '{ai-search,export}', NULL),
	('01a2a9d8-206c-7757-91d0-a53723210fe7', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-206c-7757-91d0-a5364958601b', '01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e', '{reports,sso,audit-log}', NULL),
	('01a2a9d8-1ea9-71ad-ac28-fc300c11376a', '01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', '01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e', '{reports,sso}', NULL),
	('01a2a9d8-1ea9-71ad-ac28-fc31c9debe9f', '01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', '01a2a9d8-1d6b-776f-bf8d-badb23de67d8', '{us}', NULL),
	('01a2a9d8-1dd6-76ee-9d5c-9036dc06748f', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', '01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e', '{reports,sso}', '{reports,sso,audit-log}'),
	('01a2a9d8-1dd6-76ee-9d5c-9037899e6fe7', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', '01a2a9d8-1d6b-776f-bf8d-badb23de67d8', '{eu}', '{eu}');
INSERT INTO public.features OVERRIDING SYSTEM VALUE VALUES
	('01a2a9d8-1d62-7125-a31c-ff5eeafe6597', 6, 'export_formats', 'LIST', 'Export formats', NULL, NULL, false, NULL, false, '{01a2a9d8-1d6f-733b-9134-8f494dcef1a2,01a2a9d8-1d6f-733b-9134-8f4b133fd38c,01a2a9d8-1d6f-733b-9134-8f4d81b35842,01a2a9d8-1d6f-733b-9134-8f4febc82591,01a2a9d8-211b-7543-aafe-7c033e3d5c6a}', '{01a2a9d8-1d6a-725b-8d5a-22c845fcd204}', NULL, false, '{}'),
	('01a2a9d8-1d62-7125-a31c-ff5a0b80e25d', 2, 'audit_log', 'BOOLEAN', 'Audit log', NULL, NULL, false, NULL, false, '{01a2a9d8-1d6f-733b-9134-8f4febc82591,01a2a9d8-1d70-7418-be8d-ddc3424f3c63}', '{01a2a9d8-1d6d-7758-8bc2-ebfe62be0c2a,01a2a9d8-1d6a-725b-8d5a-22c845fcd204}', NULL, false, '{}'),
	('01a2a9d8-1f92-74a7-9d98-f90c9ee15fef', 9, 'margin', 'NUMBER', NULL, NULL, NULL, true, NULL, false, '{01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0}', '{01a2a9d8-1fa5-7397-a3ef-3643da994461}', NULL, false, '{}'),
	('01a2a9d8-1d62-7125-a31c-ff5f2807164c', 7, 'api_calls', 'METERED', 'API calls', NULL, 'calls', false, 'QUOTA', true, '{01a2a9d8-1d6f-733b-9134-8f485d0ceed4,01a2a9d8-1d6f-733b-9134-8f494dcef1a2,01a2a9d8-1d6f-733b-9134-8f4b133fd38c,01a2a9d8-1d6f-733b-9134-8f4d81b35842,01a2a9d8-1d6f-733b-9134-8f4febc82591,01a2a9d8-1d70-7418-be8d-ddc7c3545c48,01a2a9d8-211b-7543-aafe-7c033e3d5c6a}', '{01a2a9d8-1d6e-7268-9a88-35bfacf2a7cf,01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa,01a2a9d8-1d6a-725b-8d5a-22c845fcd204}', NULL, false, '{}'),
	('01a2a9d8-1d62-7125-a31c-ff5c52f609c3', 4, 'history_days', 'NUMBER', 'How long recordings are kept', NULL, 'days', false, NULL, false, '{01a2a9d8-1d6f-733b-9134-8f485d0ceed4,01a2a9d8-1d6f-733b-9134-8f494dcef1a2,01a2a9d8-1d6f-733b-9134-8f4b133fd38c,01a2a9d8-1d6f-733b-9134-8f4d81b35842,01a2a9d8-1d6f-733b-9134-8f4febc82591,01a2a9d8-1d70-7418-be8d-ddc3424f3c63,01a2a9d8-211b-7543-aafe-7c033e3d5c6a}', '{01a2a9d8-1d6d-7758-8bc2-ebfe62be0c2a,01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa,01a2a9d8-1d6a-725b-8d5a-22c845fcd204}', NULL, false, '{}'),
	('01a2a9d8-1d62-7125-a31c-ff5b3b8a1fea', 3, 'participants', 'NUMBER', 'Participants in a meeting', NULL, 'people', false, NULL, false, '{01a2a9d8-1d6f-733b-9134-8f485d0ceed4,01a2a9d8-1d6f-733b-9134-8f494dcef1a2,01a2a9d8-1d6f-733b-9134-8f4b133fd38c,01a2a9d8-1d6f-733b-9134-8f4d81b35842,01a2a9d8-1d6f-733b-9134-8f4febc82591,01a2a9d8-1d70-7418-be8d-ddc1bb56af20,01a2a9d8-211b-7543-aafe-7c033e3d5c6a}', '{01a2a9d8-1d6b-776f-bf8d-badf4141f71f,01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa,01a2a9d8-1d6a-725b-8d5a-22c845fcd204}', NULL, false, '{}'),
	('01a2a9d8-1d62-7125-a31c-ff605202b260', 8, 'projects', 'METERED', 'Active projects', NULL, NULL, false, 'CAPACITY', false, '{01a2a9d8-1d6f-733b-9134-8f485d0ceed4,01a2a9d8-1d6f-733b-9134-8f4b133fd38c,01a2a9d8-1d6f-733b-9134-8f4d81b35842,01a2a9d8-1d6f-733b-9134-8f4febc82591,01a2a9d8-1d70-7418-be8d-ddc2d4823525,01a2a9d8-211b-7543-aafe-7c033e3d5c6a}', '{01a2a9d8-1d6c-73c4-b89c-095e87ed99b9,01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa,01a2a9d8-1d6a-725b-8d5a-22c845fcd204}', NULL, false, '{}'),
	('01a2a9d8-1d62-7125-a31c-ff59c3b9fe77', 1, 'sso', 'BOOLEAN', 'Single sign-on', NULL, NULL, false, NULL, false, '{01a2a9d8-1d6f-733b-9134-8f4d81b35842,01a2a9d8-1d6f-733b-9134-8f4febc82591,01a2a9d8-211b-7543-aafe-7c033e3d5c6a}', '{01a2a9d8-1d6a-725b-8d5a-22c845fcd204}', NULL, false, '{}'),
	('01a2a9d8-1d62-7125-a31c-ff5d1e31071f', 5, 'support_channel', 'TEXT', 'Where to get help', NULL, NULL, false, NULL, false, '{01a2a9d8-1d6f-733b-9134-8f485d0ceed4,01a2a9d8-1d6f-733b-9134-8f494dcef1a2,01a2a9d8-1d6f-733b-9134-8f4b133fd38c,01a2a9d8-1d6f-733b-9134-8f4d81b35842,01a2a9d8-1d6f-733b-9134-8f4febc82591,01a2a9d8-211b-7543-aafe-7c033e3d5c6a}', '{01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa,01a2a9d8-1d6a-725b-8d5a-22c845fcd204}', NULL, false, '{}'),
	('01a2a9d8-22b5-737a-9758-ce94d655da3b', 11, 'images', 'METERED', NULL, NULL, NULL, false, 'QUOTA', false, '{01a2a9d8-22b4-70b4-9aeb-6e888f824308}', '{01a2a9d8-22a4-7246-b6b7-28d3e81e8d94}', NULL, true, '{credits}'),
	('01a2a9d8-1fbc-731e-a958-92dc076c227a', 10, 'credits', 'METERED', NULL, NULL, NULL, false, 'QUOTA', true, '{01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0}', '{01a2a9d8-1fa5-7397-a3ef-3643da994461}', NULL, true, '{}');
INSERT INTO public.feed VALUES
	(86, 87, 86, true);
INSERT INTO public.feed_gaps VALUES
	('01a2a9d8-1db2-7042-9661-17ee4c664187', 65),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', 76),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 86);
INSERT INTO public.gauges VALUES
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', 'projects', '2027-04-20 12:00:00+00');
INSERT INTO public.grantbook_migrations VALUES
	(1, '0001_core', '5b7e800e68eb344d288d1a098bf67e410abd447a53031ed1aa8b39127438c128', '2026-12-24 20:57:21.476851+00'),
	(2, '0002_quantities', 'da75515cd75a25d530510b2f6d07445c75402ab636f3fcc5f294c64e0b8bfc4f', '2026-12-24 20:57:21.476851+00'),
	(3, '0003_webhooks', '791b8584e0be708f83e232cb5a16f6204154ccadd168fc720bbbcaccc3b37c1f', '2026-12-24 20:57:21.476851+00'),
	(4, '0004_features', '422a558c0c0ed927a98f70b579728c62cf315af2a8d88071b2cf99be5673f0c9', '2026-12-24 20:57:21.476851+00'),
	(5, '0005_timelines', '0ca2a83c1d666adce567de52e89fd6bd0c2f6b6a255ba78b866700de88c7e06a', '2026-12-24 20:57:21.476851+00'),
	(6, '0006_metering', 'df6836cccb99ab7028784aa8bde952c1012f702aa50bcd0c1b325c9d1f2204d1', '2026-12-24 20:57:21.476851+00'),
	(7, '0007_billing', '1ad9ab02e9e47372496f4cf689858db41e42cc29fd55bb002849b02867ea5ff6', '2026-12-24 20:57:21.476851+00'),
	(8, '0008_fence', '837e24da46de6a34e11327fe48b54f1e28720d1a9336d6b541e6b0d4810c8a17', '2026-12-24 20:57:21.476851+00'),
	(9, '0009_forgetting', '06c5cc94341ce1d7c6d6bc3dd42d12fb30e3560a5b85947e15143b31bb95af9b', '2026-12-24 20:57:21.476851+00'),
	(10, '0010_licenses', '4b77a1699121a8b9dc6c5092c7cc8fc47ddf5e49a23a724aab7fbaabd433ab82', '2026-12-24 20:57:21.476851+00'),
	(11, '0011_history', '4e56f0d9a73b5a9686815a5cc747722163ac1252f8066d4da8f939ada41e809f', '2026-12-24 20:57:21.476851+00'),
	(12, '0012_present', '5773847226c654b23a6acf0da4aec30dcdd9a81d7997a187d858a1df99dbab91', '2026-12-24 20:57:21.476851+00'),
	(13, '0013_replication', '2f0d6adbf4bbec4f087d98de47eef811e163caf7d149696abb00912f40cddff1', '2026-12-24 20:57:21.476851+00'),
	(14, '0014_changes', 'bdff70a0cc49cd047a6d8aeea3d7abb9034e840886cb7886731d13a4a6a55fc1', '2026-12-24 20:57:21.476851+00'),
	(15, '0015_conditions', '2f2c4b3ebd31537d3b9a11e8188cd23c60d9677a6a1441c0f6e7c095818ceeeb', '2026-12-24 20:57:21.476851+00'),
	(16, '0016_subscriptions', '705c58f9c82dced4ea528d131d22b09f3afb1ae6654d6c4b902edc958088feca', '2026-12-24 20:57:21.476851+00'),
	(17, '0017_spending', '89ad48cb59596a8d3f068e25e2e62d6f5604d92103c450a43a0cefb8ba4dc86a', '2026-12-24 20:57:21.476851+00'),
	(18, '0018_frontends', '335b8bf3245ee410e846e0078d866c1ae5ea77ac99675e9ceccfbdfd6af4e2ff', '2026-12-24 20:57:21.476851+00');
INSERT INTO public.heartbeat VALUES
	(true, '', 0, 0);
INSERT INTO public.idempotency_records VALUES
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'consumeQuantity', 'k', '1836bb0b9642269a808b3735cfce62c5f5fe3ac613245becb8b27e4c1ce10391', '{"ids": ["01a2a9d8-2fb0-76d1-a5ef-5d166e817908"], "caveats": []}', '2027-04-20 12:00:00+00'),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'renewEntitlement', 'k', 'ff0d4befffd510b25d08211a4cad57874258d000b8af8ee35af71d82252dd98a', '{"caveats": [{"code": "ACCESS_RESTORED", "message": "It had lapsed, and is in force again."}]}', '2027-04-20 12:00:00+00'),
	('01a2a9d8-1db2-7042-9661-17ee4c664187', 'grantEntitlement', 'k', 'b663992a35f719ad131470f3bcb65c5836c85e05076b2f9c36afc519193e042d', '{"ids": ["01a2a9d8-2fe3-7432-843a-5f8841209e52"], "caveats": [{"code": "NO_PLAN", "message": "''Top-up'' was granted with no plan, so it gives no features."}]}', '2027-04-20 12:00:00+00');
INSERT INTO public.ledger OVERRIDING SYSTEM VALUE VALUES
	('01a2a9d8-1df8-772c-88a4-5b4c8332610f', 1, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 2100, 97900, NULL, NULL, NULL, 'API', NULL, '2026-12-07 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e08-7379-b34a-76c529f3feee', 2, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 5400, 92500, NULL, NULL, NULL, 'API', NULL, '2026-12-14 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e15-7476-92e7-8fb184c9929f', 3, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 7900, 84600, NULL, NULL, NULL, 'API', NULL, '2026-12-21 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e1f-70de-99e6-8a6b8336e368', 4, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 9300, 75300, NULL, NULL, NULL, 'API', NULL, '2026-12-28 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e28-71c3-8e36-4d88c40f146a', 5, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 12600, 87400, NULL, NULL, NULL, 'API', NULL, '2027-01-04 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e32-7526-af59-e6c466b4a8f4', 6, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 11800, 75600, NULL, NULL, NULL, 'API', NULL, '2027-01-11 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e3b-7390-9fba-e73a99cc982f', 7, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 14200, 61400, NULL, NULL, NULL, 'API', NULL, '2027-01-18 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e46-71b2-9c18-aa3f25b2848a', 8, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 15900, 45500, NULL, NULL, NULL, 'API', NULL, '2027-01-25 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e4d-70ec-b514-df4fc4c06202', 9, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 13700, 86300, NULL, NULL, NULL, 'API', NULL, '2027-02-01 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e54-7508-87e2-9246a1b104cf', 10, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 17500, 68800, NULL, NULL, NULL, 'API', NULL, '2027-02-08 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e5c-74b1-aa4e-0cb38ada4cc5', 11, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 18800, 50000, NULL, NULL, NULL, 'API', NULL, '2027-02-15 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1e69-72d8-b366-4b462df85c43', 12, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 19400, 30600, NULL, NULL, NULL, 'API', NULL, '2027-02-22 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1f03-7184-9f47-81ee34256736', 13, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'CONSUME', 42000, 58000, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1f0b-769c-b8bb-d84bc39c6647', 14, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'CONSUME', 7, 13, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-1f12-77db-85fe-9905350abce7', 15, '01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, 'CONSUME', 640, 360, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-2029-75fd-a262-8f4f9e3156bf', 16, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 1, 'CONSUME', 50, 950, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'u-201', NULL, NULL, NULL),
	('01a2a9d8-204a-77e2-aeb8-75d292fb81ae', 18, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 1, 'CONSUME', 50, 850, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'u-203', NULL, NULL, NULL),
	('01a2a9d8-21fd-7286-b10f-178196ba55fc', 19, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'RESERVE', 5, 57995, '01a2a9d8-21fd-7286-b10f-1780fb19cce6', NULL, NULL, 'API', NULL, '2027-03-12 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-222a-70e0-b7ee-6812265dd5f6', 20, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'RELEASE', 5, 58000, '01a2a9d8-21fd-7286-b10f-1780fb19cce6', NULL, 'The reservation expired.', 'AUTOMATION', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-2238-7552-b5ac-19c74a7b6c21', 21, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'CONSUME', 90000, 10000, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-2256-703b-b35d-78f15d47b726', 22, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'REVERSE', 0.25, 10000.25, NULL, '01a2a9d8-2238-7552-b5ac-19c74a7b6c21', NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-2264-700a-99b5-1bd79a0d36f6', 23, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'RESERVE', 7, 9993.25, '01a2a9d8-2264-700a-99b5-1bd6d18d7a16', NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-2285-7714-bfb7-a941b4a99c4b', 24, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'ADJUST', 5, 18, NULL, NULL, 'Gift', 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-229b-7493-a5b7-5a0beeee7fe4', 25, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 2, 'CONSUME', 20, 1830, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', 'user', 'u-201', NULL, NULL, NULL),
	('01a2a9d8-2318-725b-9fee-0479a4cb14c9', 26, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-22c8-756f-b73a-e8154b4cfa9b', 'images', 1, 'CONSUME', 5, 0, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, '01a2a9d8-2319-7664-bf87-96b7504e8238', 3, NULL),
	('01a2a9d8-2318-725b-9fee-047a2cf3fba4', 27, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 2, 'CONSUME', 30, 1800, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, '01a2a9d8-2319-7664-bf87-96b7504e8238', NULL, '{"per": "1", "cost": "10", "quantity": "3", "limit_key": "images"}'),
	('01a2a9d8-233a-75b8-ac8c-bcd0ff12ed47', 28, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-206c-7757-91d0-a5364958601b', 'projects', 1, 'CONSUME', 4, NULL, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL),
	('01a2a9d8-203b-72f7-b350-f92cf5dda8c6', 17, '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 1, 'CONSUME', 50, 900, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'erased-01a2a9d8-2f42-751c-937f-fe5ab954a9d1', NULL, NULL, NULL),
	('01a2a9d8-2fb0-76d1-a5ef-5d166e817908', 29, '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'CONSUME', 1.5, 9991.75, NULL, NULL, NULL, 'API', '{"job": 1}', '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.license_keys OVERRIDING SYSTEM VALUE VALUES
	(2, '\xd52c869a380a8884a4c1a6602c6e3354115904396c324da4a475083f8b032ce0', NULL),
	(1, NULL, '\x9eb7b27e636895021d747bb71a45ac62f3eaf30b58fbba4bcf9dcf4d0efb5be0');
INSERT INTO public.low_pools VALUES
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', 'images', '9999-12-31 23:59:59.999999+00');
INSERT INTO public.member_counters VALUES
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 1, 'user', 'u-201', 50),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 1, 'user', 'u-203', 50),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 2, 'user', 'u-201', 20),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 'credits', 1, 'user', 'erased-01a2a9d8-2f42-751c-937f-fe5ab954a9d1', 50);
INSERT INTO public.organizations OVERRIDING SYSTEM VALUE VALUES
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 1, 'Alder Analytics', 'alder analytics', 'alder', 'Europe/Oslo', '2026-11-30 12:00:00+00', NULL),
	('01a2a9d8-1db2-7042-9661-17ee4c664187', 2, 'Harbor Logistics', 'harbor logistics', 'harbor', 'America/New_York', '2026-11-30 12:00:00+00', NULL),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', 4, 'Quarry Software', 'quarry software', 'quarry', 'UTC', '2027-03-10 12:00:00+00', NULL),
	('01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', 3, 'Kestrel Labs', 'kestrel labs', 'kestrel', 'Asia/Tokyo', '2026-11-30 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.overrides VALUES
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 1, '2027-03-10 12:00:00+00', NULL, 'history_days', NULL, 365, NULL, NULL, 'SET', 'Agreed when they moved over', false);
INSERT INTO public.periods VALUES
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1da3-71d7-bda8-8bea09d43ffb', 1, '2026-11-30 12:00:00+00', NULL, NULL, '01a2a9d8-1d6f-733b-9134-8f485d0ceed4', false, false),
	('01a2a9d8-1db2-7042-9661-17ee4c664187', '01a2a9d8-1dc3-73f9-9ada-0e5e72ac81a5', 1, '2026-11-30 12:00:00+00', NULL, NULL, '01a2a9d8-1d6f-733b-9134-8f485d0ceed4', false, false),
	('01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', '01a2a9d8-1dce-74bf-a145-ded817fca925', 1, '2026-11-30 12:00:00+00', NULL, NULL, '01a2a9d8-1d6f-733b-9134-8f485d0ceed4', false, false),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 1, '2026-11-29 23:00:00+00', '2026-12-29 23:00:00+00', '2027-01-05 23:00:00+00', '01a2a9d8-1d6f-733b-9134-8f4d81b35842', false, false),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 1, '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', '2027-04-17 22:00:00+00', '01a2a9d8-1d70-7418-be8d-ddc5ae123489', false, false),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1e81-73b6-bd1c-616d276f83d2', 1, '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '01a2a9d8-1d70-7418-be8d-ddc45a23d678', false, false),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1e92-77b3-9777-863ca9b64f7d', 1, '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '01a2a9d8-1d70-7418-be8d-ddc7c3545c48', false, false),
	('01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', '01a2a9d8-1eb3-7002-8664-c3db653a1f65', 1, '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '01a2a9d8-1d70-7418-be8d-ddc5ae123489', false, false),
	('01a2a9d8-1dcd-727b-bd47-bf2a99ee29d7', 'de300000-0000-4000-8000-000000000002', 1, '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, NULL, false, false),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-1ec5-70dc-96fd-d1d86e472c9e', 1, '2027-03-10 12:00:00+00', NULL, NULL, '01a2a9d8-1d70-7418-be8d-ddc1bb56af20', false, false),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 2, '2026-12-29 23:00:00+00', '2027-01-29 23:00:00+00', '2027-02-05 23:00:00+00', '01a2a9d8-1d6f-733b-9134-8f4d81b35842', false, true),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 3, '2027-01-29 23:00:00+00', '2027-02-27 23:00:00+00', '2027-03-06 23:00:00+00', '01a2a9d8-1d6f-733b-9134-8f4d81b35842', false, true),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 4, '2027-02-27 23:00:00+00', '2027-03-29 22:00:00+00', '2027-04-05 22:00:00+00', '01a2a9d8-1d6f-733b-9134-8f4d81b35842', false, true),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1f7d-76c9-bc15-097ce41e7a07', 1, '2027-03-10 12:00:00+00', NULL, NULL, '01a2a9d8-1d6f-733b-9134-8f485d0ceed4', false, false),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 1, '2027-03-10 12:00:00+00', NULL, NULL, '01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0', false, false),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-206c-7757-91d0-a5364958601b', 1, '2027-03-10 11:59:59.999999+00', '2027-03-10 12:00:00+00', '2027-04-09 12:00:00+00', '01a2a9d8-1d6f-733b-9134-8f4febc82591', false, false),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-206c-7757-91d0-a5364958601b', 2, '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', '2028-04-09 12:00:00+00', '01a2a9d8-1d6f-733b-9134-8f4febc82591', false, false),
	('01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', 1, '2027-02-13 05:00:00+00', '2027-03-12 12:00:00+00', NULL, '01a2a9d8-1d6f-733b-9134-8f494dcef1a2', false, false),
	('01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', 2, '2027-03-12 12:00:00+00', '2027-04-12 11:00:00+00', NULL, '01a2a9d8-211b-7543-aafe-7c033e3d5c6a', false, false),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000003', 5, '2027-03-29 22:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '01a2a9d8-1d6f-733b-9134-8f4d81b35842', false, true),
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-22c8-756f-b73a-e8154b4cfa9b', 1, '2027-04-20 12:00:00+00', NULL, NULL, '01a2a9d8-22b4-70b4-9aeb-6e888f824308', false, false),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 2, '2027-04-20 12:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '01a2a9d8-1d70-7418-be8d-ddc5ae123489', false, false),
	('01a2a9d8-1db2-7042-9661-17ee4c664187', '01a2a9d8-2fe3-7432-843a-5f8841209e52', 1, '2027-06-01 04:00:00+00', NULL, NULL, NULL, false, false);
INSERT INTO public.phases VALUES
	('01a2a9d8-1db2-7042-9661-17ee4c664187', 'de300000-0000-4000-8000-000000000004', 1, '2027-03-12 12:00:00+00', '01a2a9d8-1d6f-733b-9134-8f494dcef1a2', '2027-02-13 05:00:00+00', 'America/New_York', '2027-02-13 05:00:00+00', '2027-03-15 04:00:00+00', 'AFRESH', 30, 'DAY'),
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 1, '2027-04-20 12:00:00+00', '01a2a9d8-1d70-7418-be8d-ddc5ae123489', '2026-04-03 22:00:00+00', 'Europe/Oslo', '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', 'RESTART', 1, 'YEAR');
INSERT INTO public.plan_facets VALUES
	('01a2a9d8-1d6f-733b-9134-8f494dcef1a2', '01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e', '{reports}'),
	('01a2a9d8-1d6f-733b-9134-8f4b133fd38c', '01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e', '{reports}'),
	('01a2a9d8-1d6f-733b-9134-8f4d81b35842', '01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e', '{reports,sso}'),
	('01a2a9d8-1d6f-733b-9134-8f4febc82591', '01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e', '{reports,sso,audit-log}'),
	('01a2a9d8-211b-7543-aafe-7c033e3d5c6a', '01a2a9d8-1d6b-776f-bf8d-bad9ae3f263e', '{reports,sso}');
INSERT INTO public.plan_features VALUES
	('01a2a9d8-1d6f-733b-9134-8f485d0ceed4', 'participants', 0, NULL, 4, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f485d0ceed4', 'history_days', 1, NULL, 1, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f485d0ceed4', 'support_channel', 2, NULL, NULL, 'forum', NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f494dcef1a2', 'participants', 0, NULL, 10, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f494dcef1a2', 'history_days', 1, NULL, 7, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f494dcef1a2', 'support_channel', 2, NULL, NULL, 'forum', NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f494dcef1a2', 'export_formats', 3, NULL, NULL, NULL, '{csv}', NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4b133fd38c', 'participants', 0, NULL, 25, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4b133fd38c', 'history_days', 1, NULL, 30, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4b133fd38c', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4b133fd38c', 'export_formats', 3, NULL, NULL, NULL, '{csv}', NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4d81b35842', 'participants', 0, NULL, 100, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4d81b35842', 'history_days', 1, NULL, 90, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4d81b35842', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4d81b35842', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf}', NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4d81b35842', 'sso', 4, true, NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4febc82591', 'participants', 0, NULL, 300, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4febc82591', 'history_days', 1, NULL, NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4febc82591', 'support_channel', 2, NULL, NULL, 'phone', NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4febc82591', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf,parquet}', NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4febc82591', 'sso', 4, true, NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4febc82591', 'audit_log', 5, true, NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d70-7418-be8d-ddc1bb56af20', 'participants', 0, NULL, 50, NULL, NULL, 'ADD', true),
	('01a2a9d8-1d70-7418-be8d-ddc3424f3c63', 'audit_log', 0, true, NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d70-7418-be8d-ddc3424f3c63', 'history_days', 1, NULL, 2557, NULL, NULL, NULL, false),
	('01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0', 'margin', 0, NULL, 7, NULL, NULL, NULL, false),
	('01a2a9d8-211b-7543-aafe-7c033e3d5c6a', 'participants', 0, NULL, 100, NULL, NULL, NULL, false),
	('01a2a9d8-211b-7543-aafe-7c033e3d5c6a', 'history_days', 1, NULL, 90, NULL, NULL, NULL, false),
	('01a2a9d8-211b-7543-aafe-7c033e3d5c6a', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a2a9d8-211b-7543-aafe-7c033e3d5c6a', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf}', NULL, false),
	('01a2a9d8-211b-7543-aafe-7c033e3d5c6a', 'sso', 4, true, NULL, NULL, NULL, NULL, false);
INSERT INTO public.plan_limits VALUES
	('01a2a9d8-1d6f-733b-9134-8f485d0ceed4', 'api_calls', 0, 'QUOTA', 100, 'calls', 1, 'MONTH', false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f485d0ceed4', 'projects', 1, 'CAPACITY', 1, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f494dcef1a2', 'api_calls', 0, 'QUOTA', 1000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4b133fd38c', 'api_calls', 0, 'QUOTA', 10000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4b133fd38c', 'projects', 1, 'CAPACITY', 3, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4d81b35842', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4d81b35842', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4febc82591', 'api_calls', 0, 'QUOTA', 1000000, 'calls', 1, 'MONTH', true, NULL, false, NULL, 2, 500000, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d6f-733b-9134-8f4febc82591', 'projects', 1, 'CAPACITY', NULL, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d70-7418-be8d-ddc2d4823525', 'projects', 0, 'CAPACITY', 5, NULL, NULL, NULL, false, NULL, true, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1d70-7418-be8d-ddc7c3545c48', 'api_calls', 0, 'QUOTA', 50000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0', 'credits', 0, 'QUOTA', 1000, NULL, 1, 'MONTH', false, NULL, false, 300, 1, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-211b-7543-aafe-7c033e3d5c6a', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-211b-7543-aafe-7c033e3d5c6a', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, false),
	('01a2a9d8-22b4-70b4-9aeb-6e888f824308', 'images', 0, 'QUOTA', 2, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL, '[{"every": {"unit": "HOUR", "count": 5}, "quantity": "50", "is_rolling": true, "is_per_beneficiary": false}]', NULL, 'credits', 10, 1, false);
INSERT INTO public.plans OVERRIDING SYSTEM VALUE VALUES
	('01a2a9d8-1d6f-733b-9134-8f485d0ceed4', 1, '01a2a9d8-1d6f-733b-9134-8f485d0ceed4', 1, '01a2a9d8-1d64-768e-b4a2-8a9303f5c2aa', 'Free', 'free', 'For organizations with no workspace, or whose workspace has ended.', true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', false, NULL, NULL),
	('01a2a9d8-1d6f-733b-9134-8f494dcef1a2', 2, '01a2a9d8-1d6f-733b-9134-8f494dcef1a2', 1, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', 'Trial', 'trial', 'Thirty days to try it, with no card.', true, true, 30, 'DAY', 0, NULL, NULL, '01a2a9d8-1d6f-733b-9134-8f4ac8dbb69d', 'no-renewal', 'NONE', 0, NULL, true, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL),
	('01a2a9d8-1d6f-733b-9134-8f4b133fd38c', 3, '01a2a9d8-1d6f-733b-9134-8f4b133fd38c', 1, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', 'Starter', 'starter', 'For a few people and a few projects.', true, true, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a2a9d8-1d6f-733b-9134-8f4c031154d4', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, 1, '{"price": "$20 a month"}'),
	('01a2a9d8-1d6f-733b-9134-8f4febc82591', 5, '01a2a9d8-1d6f-733b-9134-8f4febc82591', 1, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', 'Business', 'business', 'For a whole company, by the year.', true, true, 1, 'YEAR', 30, 'Billed yearly. Calls above the quota are invoiced each month.', NULL, '01a2a9d8-1d6f-733b-9134-8f50f5c66621', 'yearly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, 3, '{"price": "$4000 a year"}'),
	('01a2a9d8-1d70-7418-be8d-ddc1bb56af20', 6, '01a2a9d8-1d70-7418-be8d-ddc1bb56af20', 1, '01a2a9d8-1d6b-776f-bf8d-badf4141f71f', 'Large Meetings', 'large meetings', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', '{01a2a9d8-1d6f-733b-9134-8f4d81b35842,01a2a9d8-1d6f-733b-9134-8f4febc82591}', '{}', '{}', NULL, NULL, true, 4, '{"price": "$15 a month"}'),
	('01a2a9d8-1d70-7418-be8d-ddc2d4823525', 7, '01a2a9d8-1d70-7418-be8d-ddc2d4823525', 1, '01a2a9d8-1d6c-73c4-b89c-095e87ed99b9', 'Extra Projects', 'extra projects', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', '{01a2a9d8-1d6f-733b-9134-8f4b133fd38c,01a2a9d8-1d6f-733b-9134-8f4d81b35842}', '{}', '{}', NULL, NULL, true, 5, '{"price": "$5 a month"}'),
	('01a2a9d8-1d70-7418-be8d-ddc3424f3c63', 8, '01a2a9d8-1d70-7418-be8d-ddc3424f3c63', 1, '01a2a9d8-1d6d-7758-8bc2-ebfe62be0c2a', 'Compliance', 'compliance', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', '{01a2a9d8-1d6f-733b-9134-8f4d81b35842}', '{}', '{}', NULL, NULL, true, 6, '{"price": "$40 a month"}'),
	('01a2a9d8-1d70-7418-be8d-ddc45a23d678', 9, '01a2a9d8-1d70-7418-be8d-ddc45a23d678', 1, '01a2a9d8-1d6d-7758-8bc2-ec001b12bb9a', 'Five seats', 'five seats', NULL, true, true, 1, 'YEAR', 0, NULL, 5, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL),
	('01a2a9d8-1d70-7418-be8d-ddc5ae123489', 10, '01a2a9d8-1d70-7418-be8d-ddc5ae123489', 1, '01a2a9d8-1d6e-7268-9a88-35bdc058b9b1', 'Annual', 'annual', NULL, true, true, 1, 'YEAR', 14, NULL, NULL, '01a2a9d8-1d70-7418-be8d-ddc6e8b408a8', 'invoiced', 'MANUAL', 30, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL),
	('01a2a9d8-1d70-7418-be8d-ddc7c3545c48', 11, '01a2a9d8-1d70-7418-be8d-ddc7c3545c48', 1, '01a2a9d8-1d6e-7268-9a88-35bfacf2a7cf', '50k calls', '50k calls', NULL, true, true, 1, 'YEAR', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, 7, '{"price": "$25"}'),
	('01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0', 12, '01a2a9d8-1fba-70b6-bee3-6bca0f0f11e0', 1, '01a2a9d8-1fa5-7397-a3ef-3643da994461', 'Standard', 'standard', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL),
	('01a2a9d8-1d6f-733b-9134-8f4d81b35842', 4, '01a2a9d8-1d6f-733b-9134-8f4d81b35842', 1, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', 'Team', 'team', 'For a department that signs in through its own directory.', true, false, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a2a9d8-1d6f-733b-9134-8f4e0f85bf1c', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, 2, '{"price": "$90 a month"}'),
	('01a2a9d8-211b-7543-aafe-7c033e3d5c6a', 13, '01a2a9d8-1d6f-733b-9134-8f4d81b35842', 2, '01a2a9d8-1d6a-725b-8d5a-22c845fcd204', 'Team', 'team', 'For a department that signs in through its own directory.', true, true, 1, 'MONTH', 3, 'Billed monthly. Cancel at any time.', NULL, '01a2a9d8-1d6f-733b-9134-8f4e0f85bf1c', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, 2, '{"price": "$90 a month"}'),
	('01a2a9d8-22b4-70b4-9aeb-6e888f824308', 14, '01a2a9d8-22b4-70b4-9aeb-6e888f824308', 1, '01a2a9d8-22a4-7246-b6b7-28d3e81e8d94', 'Standard', 'standard', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, true, NULL, '{"eur": 9}');
INSERT INTO public.quantities VALUES
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-1fd2-7226-bf8b-4203bba00583', 1, '2027-03-10 12:00:00+00', 1);
INSERT INTO public.reservations VALUES
	('01a2a9d8-21fd-7286-b10f-1780fb19cce6', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'api_calls', 5, 'EXPIRED', '2027-03-12 12:15:00+00', false),
	('01a2a9d8-2264-700a-99b5-1bd6d18d7a16', '01a2a9d8-1da0-7522-926c-5fe6acef645f', 'api_calls', 7, 'HELD', '2027-04-20 12:15:00+00', false);
INSERT INTO public.secrets VALUES
	('token_signing', '5fa8cc27-9291-42a5-9d53-09eb341c38f978cb4d4b-ca98-46d1-8ce0-83f392921a6e');
INSERT INTO public.suspensions VALUES
	('01a2a9d8-1da0-7522-926c-5fe6acef645f', 'de300000-0000-4000-8000-000000000001', 1, '2027-03-10 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.tallies VALUES
	('01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', 'images', '', '', '01a2a9d8-22c8-756f-b73a-e8154b4cfa9b', 5, 'HOUR', true, 'UTC', '{"1808240700": "5"}', '2027-04-20 12:00:00+00', '2027-04-20 17:05:00+00');
INSERT INTO public.webhook_deliveries OVERRIDING SYSTEM VALUE VALUES
	('0be17e4b-e17b-4513-80cd-78a54e221dc2', 1, '01a2a9d8-1f61-7618-9755-edcb52efd813', '01a2a9d8-1da0-7522-926c-5fe6acef645f', '01a2a9d8-2238-7552-b5ac-19c9d6ea1139', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]'),
	('98336e9b-50b6-46bd-9c1f-080d8db43aa1', 2, '01a2a9d8-1f61-7618-9755-edcb52efd813', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-2319-7664-bf87-96baa0a206bb', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]'),
	('980c02d4-2641-464f-a573-e66b17fc4212', 3, '01a2a9d8-1f61-7618-9755-edcb52efd813', '01a2a9d8-1f7b-730c-b973-bc50aa9d6e9d', '01a2a9d8-2319-7664-bf87-96bb822bf45d', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]');
INSERT INTO public.webhook_endpoints OVERRIDING SYSTEM VALUE VALUES
	('01a2a9d8-1f61-7618-9755-edcb52efd813', 1, 'https://hooks.invalid/', NULL, '{limit.*}', true, '2027-03-10 12:00:00+00', 'whsec_tWi8E6XqwERfeXUAsEagkixstnKvYY6654YiRZDLVVM=', NULL, NULL);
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
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (organization_id, limit_key, beneficiary_type, beneficiary_id, scope, every_count, every_unit, is_rolling, time_zone);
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
