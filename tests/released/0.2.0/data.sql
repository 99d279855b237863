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
	('01a2967d-485d-70bc-9659-7fe25d1a13e5', 1, 'Fixture', 'ADMIN', NULL, 'gbk_b55e5c', '358a01e9e03ab0a89116402b3dbb27398b7ddbbaf45cd0129b1e8b79f5b0c614', '2027-04-20 12:00:00+00', NULL);
INSERT INTO public.attachments OVERRIDING SYSTEM VALUE VALUES
	(1, '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-43bc-70f3-91c2-22db35944494', 'BENEFICIARY', 'user', 'u-101', NULL, '2027-03-10 12:00:00+00'),
	(2, '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-43bc-70f3-91c2-22db35944494', 'BENEFICIARY', 'user', 'u-102', NULL, '2027-03-10 12:00:00+00'),
	(3, '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-43bc-70f3-91c2-22db35944494', 'BENEFICIARY', 'user', 'u-103', NULL, '2027-03-10 12:00:00+00'),
	(4, '01a2967d-4392-75e1-bee4-7371422ac908', '01a2967d-487d-70a7-931a-077eb9cf3df9', 'RESOURCE', 'device', 'pc-1', NULL, '2027-04-20 12:00:00+00');
INSERT INTO public.billing_messages VALUES
	('01a2967d-440e-7133-8d51-ddac01efe3e1', 'sub_0', '01a2967d-4463-700c-8991-a15027c8aea0', '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', 'ENDED', '[["workspace", "business", 1], []]'),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', 'sub_1', '01a2967d-4476-701e-a23d-8550820e5b45', '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', 'ACTIVE', '[["workspace", "business", 1], []]');
INSERT INTO public.counters VALUES
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, '2026-11-29 23:00:00+00', 100000, 0, 24700, 0, 0, 0, NULL, 0),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, '2026-12-29 23:00:00+00', 100000, 0, 54500, 0, 0, 0, NULL, 0),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, '2027-01-29 23:00:00+00', 100000, 0, 69400, 0, 0, 0, NULL, 0),
	('01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, '2027-02-13 05:00:00+00', 1000, 0, 640, 0, 0, 0, NULL, 0),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'credits', 1, '2027-03-10 12:00:00+00', 1000, 0, 150, 0, 0, 0, NULL, 0),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, '2027-02-27 23:00:00+00', 100000, 0, 42000, 0, 0, 0, NULL, 0),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'projects', 1, '2026-11-29 23:00:00+00', 20, 5, 7, 0, 0, 0, NULL, 0),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'credits', 2, '2027-04-10 12:00:00+00', 1000, 0, 20, 0, 0, 0, '{850}', 0),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, '2027-03-29 22:00:00+00', 100000, 0, 90001.25, 7, 80, 0, NULL, 0);
INSERT INTO public.definitions OVERRIDING SYSTEM VALUE VALUES
	('01a2967d-4371-762d-b569-05976d72ee2b', 1, 'Community', 'community', 'What every customer has.', 'FEATURE', true, false, NULL, true),
	('01a2967d-4372-7585-baf2-d3bd02cad20f', 2, 'Beta Access', 'beta access', 'Features before release.', 'FEATURE', true, false, 90, false),
	('01a2967d-4373-7079-b845-b3fdc94d95f9', 3, 'Workspace', 'workspace', 'The product itself.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a2967d-4374-7520-9974-d0279e9b7ca3', 4, 'Large Meetings', 'large meetings', 'Fifty more participants for each unit.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a2967d-4375-7431-8fcb-5ea067939ac3', 5, 'Extra Projects', 'extra projects', 'Five more projects for each unit.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a2967d-4375-7431-8fcb-5ea2b4b4d15a', 6, 'Compliance', 'compliance', 'The audit log, and recordings kept for seven years.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a2967d-4375-7431-8fcb-5ea406f48022', 7, 'Editor Seats', 'editor seats', 'For named users.', 'LICENSE', true, false, NULL, false),
	('01a2967d-4376-76ab-b712-3c47231a9954', 8, 'Priority Support', 'priority support', 'A four-hour response.', 'SERVICE_CONTRACT', true, false, NULL, false),
	('01a2967d-4376-76ab-b712-3c491365eb0a', 9, 'Top-up', 'top-up', 'Extra calls.', 'CREDIT_PACK', true, true, NULL, false),
	('01a2967d-441b-71bb-a9ba-78bc5e6f16e0', 10, 'Assistant', 'assistant', NULL, 'FEATURE', true, false, NULL, false);
INSERT INTO public.entitlements OVERRIDING SYSTEM VALUE VALUES
	('01a2967d-438e-76b3-acf0-e461009be58b', 1, '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-4371-762d-b569-05976d72ee2b', NULL, true, 'Europe/Oslo', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a2967d-4392-75e1-bee4-7373b4570c53', 2, '01a2967d-4392-75e1-bee4-7371422ac908', '01a2967d-4371-762d-b569-05976d72ee2b', NULL, true, 'America/New_York', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a2967d-4394-7495-8957-2d825a11fad5', 3, '01a2967d-4394-7495-8957-2d80fab36d34', '01a2967d-4371-762d-b569-05976d72ee2b', NULL, true, 'Asia/Tokyo', '2026-11-30 12:00:00+00', NULL, NULL, '2026-11-30', NULL, '2026-11-30 12:00:00+00', '2026-11-30 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a2967d-43bc-70f3-91c2-22db35944494', 6, '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-4375-7431-8fcb-5ea406f48022', '01a2967d-4377-7337-9988-c5a0df7feb5c', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '2026-11-30', '2027-11-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, 5, true, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2027-11-29 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a2967d-43c0-7622-9dd9-e4377c13c994', 7, '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-4376-76ab-b712-3c491365eb0a', '01a2967d-4377-7337-9988-c5a3cbd79a5f', false, 'Europe/Oslo', '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '2027-03-05', '2028-03-04', '2027-03-04 23:00:00+00', '2027-03-04 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2028-03-04 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a2967d-43ca-7606-a209-ead6e0c15810', 11, '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-4374-7520-9974-d0279e9b7ca3', '01a2967d-4377-7337-9988-c59d9fb643e5', true, 'Europe/Oslo', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'API', NULL, NULL, NULL, 2, 'de300000-0000-4000-8000-000000000003', NULL, NULL, NULL, NULL, NULL, NULL),
	('01a2967d-440f-776a-aa28-8599444cf372', 12, '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4371-762d-b569-05976d72ee2b', NULL, true, 'UTC', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'admin', 'AUTOMATION', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a2967d-442a-7524-a577-24d6cecc72fd', 13, '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-441b-71bb-a9ba-78bc5e6f16e0', '01a2967d-4422-77bc-9846-8acfd0d46647', true, 'UTC', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 2, '{}', NULL, 'admin', 'API', NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a2967d-4463-700c-8991-a15027c8aea0', 14, '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4373-7079-b845-b3fdc94d95f9', '01a2967d-4377-7337-9988-c59b242e4885', true, 'UTC', '2027-03-10 11:59:59.999999+00', '2027-03-10 12:00:00+00', NULL, '2027-03-10', '2027-03-10', '2027-03-10 11:59:59.999999+00', '2027-03-10 11:59:59.999999+00', 1, 'YEAR', 30, 'EXTERNAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, 3, '{}', NULL, 'admin', 'BILLING', NULL, 'Billed yearly. Calls above the quota are invoiced each month.', '2027-03-10 12:00:00+00', 1, NULL, NULL, 'sub_0', NULL, NULL, NULL, NULL),
	('01a2967d-4476-701e-a23d-8550820e5b45', 15, '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4373-7079-b845-b3fdc94d95f9', '01a2967d-4377-7337-9988-c59b242e4885', true, 'UTC', '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', '2028-04-09 12:00:00+00', '2027-03-10', '2028-03-10', '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', 1, 'YEAR', 30, 'EXTERNAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,entered_grace,expired}', '2028-03-10 12:00:00+00', 'admin', 'BILLING', NULL, 'Billed yearly. Calls above the quota are invoiced each month.', '2027-03-10 12:00:00+00', 1, NULL, NULL, 'sub_1', NULL, NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000002', 10, '01a2967d-4394-7495-8957-2d80fab36d34', '01a2967d-4372-7585-baf2-d3bd02cad20f', NULL, true, 'Asia/Tokyo', '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, '2027-02-28', '2027-05-28', '2027-02-27 15:00:00+00', '2027-02-27 15:00:00+00', 90, 'DAY', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10 12:00:00+00', NULL, 2, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000004', 8, '01a2967d-4392-75e1-bee4-7371422ac908', '01a2967d-4373-7079-b845-b3fdc94d95f9', '01a2967d-448a-755b-b0cf-d045c9b91ce8', true, 'America/New_York', '2027-02-13 05:00:00+00', '2027-04-12 11:00:00+00', NULL, '2027-02-13', '2027-04-12', '2027-03-12 12:00:00+00', '2027-03-12 12:00:00+00', 1, 'MONTH', 3, 'AUTOMATIC', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, '2027-03-12 12:00:00+00', NULL, NULL, 3, '{}', NULL, 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2027-03-12 12:00:00+00', 1, NULL, 'America/New_York', NULL, NULL, NULL, NULL, NULL),
	('01a2967d-43c5-751a-9a62-1a5883a3f38d', 9, '01a2967d-4394-7495-8957-2d80fab36d34', '01a2967d-4376-76ab-b712-3c47231a9954', '01a2967d-4377-7337-9988-c5a17944d97b', true, 'Asia/Tokyo', '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '2026-03-05', '2027-03-04', '2026-03-04 15:00:00+00', '2026-03-04 15:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000003', 4, '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-4373-7079-b845-b3fdc94d95f9', '01a2967d-4377-7337-9988-c5990a28fe29', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '2026-11-30', '2027-04-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'MONTH', 7, 'AUTOMATIC', 0, NULL, false, false, '2026-11-30 12:00:00+00', NULL, NULL, NULL, NULL, 7, '{}', '2027-04-29 22:00:00+00', 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2026-11-30 12:00:00+00', 1, NULL, NULL, NULL, '{"after": "2027-03-29T22:00:00+00:00", "terms": {"plan_id": "01a2967d-4377-7337-9988-c59b242e4885", "lead_days": 0, "term_unit": "YEAR", "grace_days": 30, "term_count": 1, "renewal_mode": "AUTOMATIC", "seats_per_unit": null}, "usage": "CARRY", "ends_at": null, "quantity": null, "grace_ends_at": "2028-05-29T22:00:00+00:00", "covers_everyone": false, "window_time_zone": "Europe/Oslo"}', '01a2967d-4377-7337-9988-c59b242e4885', '2027-04-29 22:00:00+00', NULL),
	('de300000-0000-4000-8000-000000000001', 5, '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-4376-76ab-b712-3c47231a9954', '01a2967d-4377-7337-9988-c5a17944d97b', true, 'Europe/Oslo', '2026-04-03 22:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '2026-04-04', '2029-12-31', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, 'PO 4471', 4, '{expiring_soon,renewal_due,entered_grace,expired}', '2029-12-01 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a2967d-487d-70a7-931a-077eb9cf3df9', 16, '01a2967d-4392-75e1-bee4-7371422ac908', '01a2967d-4376-76ab-b712-3c491365eb0a', NULL, false, 'America/New_York', '2027-06-01 04:00:00+00', NULL, NULL, '2027-06-01', NULL, '2027-06-01 04:00:00+00', '2027-06-01 04:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, true, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{started}', '2027-06-01 04:00:00+00', 'admin', 'API', NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.erasures VALUES
	('01a2967d-440e-7133-8d51-ddac01efe3e1', 'user', 'u-203', '{}', 'erased-01a2967d-4856-70d7-9e92-945cd8d6221c', 'admin', 0, NULL);
INSERT INTO public.events OVERRIDING SYSTEM VALUE VALUES
	('01a2967d-4374-7520-9974-d0248e681fe0', 14, 14, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4374-7520-9974-d023b024cc9d", "name": "Region", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["eu", "us"], "allowMultipleValues": false, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9"}, "before": null}', NULL),
	('01a2967d-4371-762d-b569-058f9f934178', 1, 1, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-436f-72c6-af89-61227e6543b0", "key": "sso", "name": "Single sign-on", "type": "BOOLEAN", "unit": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2967d-4371-762d-b569-05900ec227a6', 2, 2, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-436f-72c6-af89-61232cbd2401", "key": "audit_log", "name": "Audit log", "type": "BOOLEAN", "unit": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2967d-4371-762d-b569-0591221d4262', 3, 3, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-436f-72c6-af89-612432145cf4", "key": "participants", "name": "Participants in a meeting", "type": "NUMBER", "unit": "people", "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2967d-4371-762d-b569-0592c8a3cf87', 4, 4, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-436f-72c6-af89-612557675b42", "key": "history_days", "name": "How long recordings are kept", "type": "NUMBER", "unit": "days", "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2967d-4371-762d-b569-0593ebd40992', 5, 5, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-436f-72c6-af89-6126d3038d82", "key": "support_channel", "name": "Where to get help", "type": "TEXT", "unit": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2967d-4371-762d-b569-05944e338efe', 6, 6, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-436f-72c6-af89-6127879d160d", "key": "export_formats", "name": "Export formats", "type": "LIST", "unit": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2967d-4371-762d-b569-05958a1d18ad', 7, 7, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-436f-72c6-af89-612820eba1ac", "key": "api_calls", "name": "API calls", "type": "METERED", "unit": "calls", "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2967d-4371-762d-b569-05969d8c480f', 8, 8, 'feature.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-436f-72c6-af89-6129cb5b568c", "key": "projects", "name": "Active projects", "type": "METERED", "unit": null, "isInternal": false, "description": null}, "before": null}', NULL),
	('01a2967d-4372-7585-baf2-d3bc296debd2', 9, 9, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4371-762d-b569-05976d72ee2b", "name": "Community", "isActive": true, "modelType": "FEATURE", "description": "What every customer has.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": true}, "before": null}', NULL),
	('01a2967d-4372-7585-baf2-d3be075252c6', 10, 10, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4372-7585-baf2-d3bd02cad20f", "name": "Beta Access", "isActive": true, "modelType": "FEATURE", "description": "Features before release.", "defaultTermDays": 90, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2967d-4373-7079-b845-b3fcde5d90a4', 11, 11, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4372-7585-baf2-d3bfb76e1be9", "name": "Features", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a2967d-4372-7585-baf2-d3bd02cad20f"}, "before": null}', NULL),
	('01a2967d-4374-7520-9974-d020401f650a', 12, 12, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4373-7079-b845-b3fdc94d95f9", "name": "Workspace", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The product itself.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2967d-4374-7520-9974-d02259cab750', 13, 13, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4374-7520-9974-d021d13861ae", "name": "Modules", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["reports", "sso", "audit-log"], "allowMultipleValues": true, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9"}, "before": null}', NULL),
	('01a2967d-4374-7520-9974-d0268530fd58', 15, 15, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4374-7520-9974-d0259afb9d9f", "name": "Cost center", "isActive": true, "isInternal": true, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9"}, "before": null}', NULL),
	('01a2967d-4375-7431-8fcb-5e9f509815a3', 16, 16, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4374-7520-9974-d0279e9b7ca3", "name": "Large Meetings", "isActive": true, "modelType": "SUBSCRIPTION", "description": "Fifty more participants for each unit.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2967d-4375-7431-8fcb-5ea1bfd0479b', 17, 17, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4375-7431-8fcb-5ea067939ac3", "name": "Extra Projects", "isActive": true, "modelType": "SUBSCRIPTION", "description": "Five more projects for each unit.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2967d-4375-7431-8fcb-5ea3a3f9be3a', 18, 18, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4375-7431-8fcb-5ea2b4b4d15a", "name": "Compliance", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The audit log, and recordings kept for seven years.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2967d-4376-76ab-b712-3c46dd9b2217', 19, 19, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4375-7431-8fcb-5ea406f48022", "name": "Editor Seats", "isActive": true, "modelType": "LICENSE", "description": "For named users.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2967d-4376-76ab-b712-3c48361b80b0', 20, 20, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4376-76ab-b712-3c47231a9954", "name": "Priority Support", "isActive": true, "modelType": "SERVICE_CONTRACT", "description": "A four-hour response.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2967d-4376-76ab-b712-3c4a0ba847bf', 21, 21, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4376-76ab-b712-3c491365eb0a", "name": "Top-up", "isActive": true, "modelType": "CREDIT_PACK", "description": "Extra calls.", "defaultTermDays": null, "allowMultipleInstances": true, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2967d-437a-74d1-baaf-620088472603', 22, 22, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4376-76ab-b712-3c4b38cfc39a", "name": "Trial", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9"}, "before": null}', NULL),
	('01a2967d-437b-7274-999b-671c9ad92720', 23, 23, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4377-7337-9988-c597c98a525a", "name": "Starter", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9"}, "before": null}', NULL),
	('01a2967d-437c-7020-8105-ea0abee52fe1', 24, 24, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4377-7337-9988-c5990a28fe29", "name": "Team", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9"}, "before": null}', NULL),
	('01a2967d-437c-7020-8105-ea0b10fb8453', 25, 25, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4377-7337-9988-c59b242e4885", "name": "Business", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9"}, "before": null}', NULL),
	('01a2967d-437d-711b-9775-d35a5f4f85f6', 26, 26, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4377-7337-9988-c59d9fb643e5", "name": "Large Meetings", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4374-7520-9974-d0279e9b7ca3"}, "before": null}', NULL),
	('01a2967d-437e-700e-ba51-93612f740e03', 27, 27, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4377-7337-9988-c59e2ea33edb", "name": "Extra Projects", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4375-7431-8fcb-5ea067939ac3"}, "before": null}', NULL),
	('01a2967d-437e-700e-ba51-93627e2705d6', 28, 28, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4377-7337-9988-c59f51e588e8", "name": "Compliance", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4375-7431-8fcb-5ea2b4b4d15a"}, "before": null}', NULL),
	('01a2967d-437f-7297-875a-389c2a779eb1', 29, 29, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4377-7337-9988-c5a0df7feb5c", "name": "Five seats", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4375-7431-8fcb-5ea406f48022"}, "before": null}', NULL),
	('01a2967d-437f-7297-875a-389dd32b7f0e', 30, 30, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4377-7337-9988-c5a17944d97b", "name": "Annual", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954"}, "before": null}', NULL),
	('01a2967d-4380-7623-adb7-934eed963d8d', 31, 31, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4377-7337-9988-c5a3cbd79a5f", "name": "50k calls", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c491365eb0a"}, "before": null}', NULL),
	('01a2967d-438d-7566-85cb-fe21f7ffa746', 32, 32, 'organization.created', '01a2967d-438c-751f-9c8f-0d283fface07', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Alder Analytics", "timeZone": "Europe/Oslo", "externalId": "alder", "isArchived": false}, "before": null}', NULL),
	('01a2967d-438e-76b3-acf0-e462dd384a79', 33, 33, 'entitlement.granted', '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-438e-76b3-acf0-e461009be58b', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2967d-4371-762d-b569-05976d72ee2b", "entitlementDefinitionName": "Community"}', NULL),
	('01a2967d-4392-75e1-bee4-73721cf8f2e2', 34, 34, 'organization.created', '01a2967d-4392-75e1-bee4-7371422ac908', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Harbor Logistics", "timeZone": "America/New_York", "externalId": "harbor", "isArchived": false}, "before": null}', NULL),
	('01a2967d-4392-75e1-bee4-7374e17f5166', 35, 35, 'entitlement.granted', '01a2967d-4392-75e1-bee4-7371422ac908', '01a2967d-4392-75e1-bee4-7373b4570c53', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2967d-4371-762d-b569-05976d72ee2b", "entitlementDefinitionName": "Community"}', NULL),
	('01a2967d-4394-7495-8957-2d81bc413e07', 36, 36, 'organization.created', '01a2967d-4394-7495-8957-2d80fab36d34', NULL, 'demo', '2026-11-30 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}, "before": null}', NULL),
	('01a2967d-4395-7667-8b6e-faa1c93bff6f', 37, 37, 'entitlement.granted', '01a2967d-4394-7495-8957-2d80fab36d34', '01a2967d-4394-7495-8957-2d825a11fad5', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-30T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2967d-4371-762d-b569-05976d72ee2b", "entitlementDefinitionName": "Community"}', NULL),
	('01a2967d-4398-7074-b6b6-60b53b182da4', 38, 38, 'entitlement.granted', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'demo', '2026-11-30 12:00:00+00', '{"after": {"notes": null, "endsAt": "2026-12-29T23:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a2967d-4374-7520-9974-d021d13861ae"}, {"name": "Region", "values": ["eu"], "facetDefinitionId": "01a2967d-4374-7520-9974-d023b024cc9d"}], "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-01-05T23:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-43ba-7460-8a12-0a180c544c86', 51, 51, 'entitlement.granted', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "facets": [], "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2967d-43bc-70f3-91c2-22dc7e898f7c', 52, 52, 'entitlement.granted', '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-43bc-70f3-91c2-22db35944494', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-11-29T23:00:00+00:00", "facets": [], "planId": "01a2967d-4377-7337-9988-c5a0df7feb5c", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [{"entityId": "u-101", "entityType": "user", "displayName": null}, {"entityId": "u-102", "entityType": "user", "displayName": null}, {"entityId": "u-103", "entityType": "user", "displayName": null}], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2967d-4375-7431-8fcb-5ea406f48022", "entitlementDefinitionName": "Editor Seats"}', NULL),
	('01a2967d-43c0-7622-9dd9-e438c345f2bc', 53, 53, 'entitlement.granted', '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-43c0-7622-9dd9-e4377c13c994', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-04T23:00:00+00:00", "facets": [], "planId": "01a2967d-4377-7337-9988-c5a3cbd79a5f", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-04T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c491365eb0a", "entitlementDefinitionName": "Top-up"}', NULL),
	('01a2967d-43c2-76b9-9f4f-086dab86bcf9', 54, 54, 'entitlement.granted', '01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a2967d-4374-7520-9974-d021d13861ae"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2967d-4374-7520-9974-d023b024cc9d"}], "planId": "01a2967d-4376-76ab-b712-3c4b38cfc39a", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-43c5-751a-9a62-1a59cf20193a', 55, 55, 'entitlement.granted', '01a2967d-4394-7495-8957-2d80fab36d34', '01a2967d-43c5-751a-9a62-1a5883a3f38d', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-04T15:00:00+00:00", "facets": [], "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2026-03-04T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-18T15:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2967d-43c7-775d-85f4-f52f19613546', 56, 56, 'entitlement.granted', '01a2967d-4394-7495-8957-2d80fab36d34', 'de300000-0000-4000-8000-000000000002', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "facets": [{"name": "Features", "values": ["ai-search", "export"], "facetDefinitionId": "01a2967d-4372-7585-baf2-d3bfb76e1be9"}], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2967d-4372-7585-baf2-d3bd02cad20f", "entitlementDefinitionName": "Beta Access"}', NULL),
	('01a2967d-43cd-77f6-b48b-0fb878e25c20', 57, 57, 'entitlement.granted', '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-43ca-7606-a209-ead6e0c15810', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2967d-4377-7337-9988-c59d9fb643e5", "status": "ACTIVE", "parentId": "de300000-0000-4000-8000-000000000003", "quantity": 2, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2967d-4374-7520-9974-d0279e9b7ca3", "entitlementDefinitionName": "Large Meetings"}', NULL),
	('01a2967d-43d2-73a9-a13f-28028bf27961', 58, 58, 'entitlement.renewed', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'clock', '2026-12-29 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-01-29T23:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-02-05T23:00:00+00:00"}, "before": {"notes": null, "endsAt": "2026-12-29T23:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-01-05T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-43d3-750b-8a6a-757397f817be', 59, 59, 'entitlement.renewed', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-01-29 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-02-27T23:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-06T23:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-01-29T23:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-02-05T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-43d3-750b-8a6a-7574899dbf88', 60, 60, 'entitlement.renewed', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-02-27 23:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-02-27T23:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-06T23:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-43d4-740a-af42-6c991724f044', 61, 61, 'override.set', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "override": {"mode": "SET", "value": {"list": null, "text": null, "number": "365", "enabled": true, "isUnlimited": false}, "endsAt": null, "reason": "Agreed when they moved over"}, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "override": null, "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "featureKey": "history_days", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-4405-750b-98d4-89357a1a531e', 65, 65, 'webhook.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4404-7458-81ff-949bc7393757", "isEnabled": true, "eventTypes": ["limit.*"]}, "before": null}', NULL),
	('01a2967d-4416-71dd-b45a-f275a374c512', 68, 68, 'feature.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4415-7606-a0e4-85201c774ebf", "key": "margin", "name": null, "type": "NUMBER", "unit": null, "isInternal": true, "description": null}, "before": null}', NULL),
	('01a2967d-440e-7133-8d51-ddadfde78572', 66, 66, 'organization.created', '01a2967d-440e-7133-8d51-ddac01efe3e1', NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"name": "Quarry Software", "timeZone": "UTC", "externalId": "quarry", "isArchived": false}, "before": null}', NULL),
	('01a2967d-440f-776a-aa28-859acda85d94', 67, 67, 'entitlement.granted', '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-440f-776a-aa28-8599444cf372', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2967d-4371-762d-b569-05976d72ee2b", "entitlementDefinitionName": "Community"}', NULL),
	('01a2967d-441b-71bb-a9ba-78bdf1dde0d5', 69, 69, 'definition.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-441b-71bb-a9ba-78bc5e6f16e0", "name": "Assistant", "isActive": true, "modelType": "FEATURE", "description": null, "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}', NULL),
	('01a2967d-4423-71b0-a63b-6916f470e1e4', 70, 70, 'plan.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-4422-77bc-9846-8acfd0d46647", "name": "Standard", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-441b-71bb-a9ba-78bc5e6f16e0"}, "before": null}', NULL),
	('01a2967d-442b-70bd-ba32-92491895b4e0', 71, 71, 'entitlement.granted', '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": "01a2967d-4422-77bc-9846-8acfd0d46647", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2967d-441b-71bb-a9ba-78bc5e6f16e0", "entitlementDefinitionName": "Assistant"}', NULL),
	('01a2967d-4434-76b6-a3ab-7fd293956e43', 72, 72, 'entitlement.quantity_changed', '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "planId": "01a2967d-4422-77bc-9846-8acfd0d46647", "status": "ACTIVE", "quantity": 3, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": null, "planId": "01a2967d-4422-77bc-9846-8acfd0d46647", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "entitlementDefinitionId": "01a2967d-441b-71bb-a9ba-78bc5e6f16e0", "entitlementDefinitionName": "Assistant"}', NULL),
	('01a2967d-4556-7349-871a-1dd78d01c682', 98, 98, 'limit.approached', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"used": "90000", "granted": "100000", "percent": 80, "limitKey": "api_calls"}', NULL),
	('01a2967d-4463-700c-8991-a152aa7c1eaf', 76, 76, 'entitlement.granted', '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4463-700c-8991-a15027c8aea0', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso", "audit-log"], "facetDefinitionId": "01a2967d-4374-7520-9974-d021d13861ae"}], "planId": "01a2967d-4377-7337-9988-c59b242e4885", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-09T12:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "BILLING", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-4465-758a-a330-d9e86d749e8a', 77, 77, 'entitlement.cancelled', '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4463-700c-8991-a15027c8aea0', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c59b242e4885", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": "2027-03-10T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c59b242e4885", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-09T12:00:00+00:00"}, "reason": null, "sourceType": "BILLING", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-4475-73a9-b12f-1c06ef0da34b', 78, 78, 'entitlement.revoked', '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4463-700c-8991-a15027c8aea0', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c59b242e4885", "status": "REVOKED", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": "2027-03-10T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-03-10T12:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c59b242e4885", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-03-10T11:59:59.999999+00:00", "cancelledAt": "2027-03-10T12:00:00+00:00", "graceEndsAt": null}, "reason": "Subscription ''sub_1'' takes its place.", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-4477-734a-8efc-c13798e79489', 79, 79, 'entitlement.granted', '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4476-701e-a23d-8550820e5b45', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-10T12:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso", "audit-log"], "facetDefinitionId": "01a2967d-4374-7520-9974-d021d13861ae"}], "planId": "01a2967d-4377-7337-9988-c59b242e4885", "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2028-04-09T12:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "BILLING", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-448c-7776-9ecf-54ab7c638438', 80, 80, 'plan.revised', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2967d-448a-755b-b0cf-d045c9b91ce8", "name": "Team", "version": 2, "isActive": true, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9"}, "before": {"id": "01a2967d-4377-7337-9988-c5990a28fe29", "name": "Team", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9"}}', NULL),
	('01a2967d-4494-75bc-95bb-2b90b1e6b8bf', 81, 81, 'entitlement.suspended', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "status": "SUSPENDED", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2967d-44a0-71ea-a78b-632669755450', 82, 82, 'entitlement.revoked', '01a2967d-4394-7495-8957-2d80fab36d34', 'de300000-0000-4000-8000-000000000002', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "REVOKED", "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "reason": "Ended", "entitlementDefinitionId": "01a2967d-4372-7585-baf2-d3bd02cad20f", "entitlementDefinitionName": "Beta Access"}', NULL),
	('01a2967d-44ab-70a4-b3cd-051a49bd1a88', 83, 83, 'entitlement.resumed', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "status": "SUSPENDED", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2967d-4560-73dc-9dc4-88746f88f143', 99, 99, 'quantity.reversed', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "0.25", "sourceType": "API", "ledgerEntryId": "01a2967d-4560-73dc-9dc4-8873051d7359", "reservationId": null, "availableAfter": "10000.25"}', NULL),
	('01a2967d-4566-7708-b943-c7f63b842e29', 100, 100, 'quantity.reserved', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "7", "sourceType": "API", "ledgerEntryId": "01a2967d-4566-7708-b943-c7f555234586", "reservationId": "01a2967d-4566-7708-b943-c7f4ecac47e3", "availableAfter": "9993.25"}', NULL),
	('01a2967d-4572-7223-bc0f-a925603cd2df', 101, 101, 'quantity.adjusted', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": "Gift", "limitKey": "projects", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a2967d-4572-7223-bc0f-a92499f986fe", "reservationId": null, "availableAfter": "18"}', NULL),
	('01a2967d-451e-72ee-8c70-c5930cc2294d', 84, 84, 'entitlement.plan_changed', '01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a2967d-4374-7520-9974-d021d13861ae"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2967d-4374-7520-9974-d023b024cc9d"}], "planId": "01a2967d-448a-755b-b0cf-d045c9b91ce8", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "termsText": "Billed monthly. Cancel at any time.", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a2967d-4374-7520-9974-d021d13861ae"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2967d-4374-7520-9974-d023b024cc9d"}], "planId": "01a2967d-4376-76ab-b712-3c4b38cfc39a", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "termsText": null, "cancelledAt": null, "graceEndsAt": null}, "reason": null, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-452e-7593-9ae3-da4144c28b13', 85, 85, 'entitlement.cancelled', '01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2967d-448a-755b-b0cf-d045c9b91ce8", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": "2027-03-12T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2967d-448a-755b-b0cf-d045c9b91ce8", "status": "ACTIVE", "quantity": 1, "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-4543-7360-ae48-d3c400602889', 87, 87, 'organization.archived', '01a2967d-4394-7495-8957-2d80fab36d34', NULL, 'admin', '2027-03-12 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": true}, "before": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}}', NULL),
	('01a2967d-4548-714f-ad91-cec80f2775b7', 88, 88, 'entitlement.renewed', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-03-29 22:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-4548-714f-ad91-cec9d9f3403b', 89, 89, 'entitlement.renewal_due', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-10 12:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2967d-4548-714f-ad91-ceca38fe79a7', 90, 90, 'entitlement.expiring_soon', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-27 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2967d-4548-714f-ad91-cecb96f7ac40', 91, 91, 'entitlement.entered_grace', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-03 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2967d-4548-714f-ad91-cecce81e0e9f', 92, 92, 'entitlement.expired', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-17 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2967d-4548-714f-ad91-cecd48202599', 93, 93, 'entitlement.expiring_soon', '01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-05 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2967d-448a-755b-b0cf-d045c9b91ce8", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-4548-714f-ad91-cece1eefe940', 94, 94, 'entitlement.expired', '01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-12 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2967d-448a-755b-b0cf-d045c9b91ce8", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-4548-714f-ad91-cecfe1ba3558', 95, 95, 'entitlement.expired', '01a2967d-4394-7495-8957-2d80fab36d34', '01a2967d-43c5-751a-9a62-1a5883a3f38d', 'clock', '2027-03-18 15:00:00+00', '{"endsAt": "2027-03-04T15:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "endDate": "2027-03-04", "startsAt": "2026-03-04T15:00:00+00:00", "graceEndsAt": "2027-03-18T15:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2967d-4550-7091-83d0-54b6d5cae8aa', 96, 96, 'quantity.released', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-04-20 12:00:00+00', '{"reason": "The reservation expired.", "limitKey": "api_calls", "quantity": "5", "sourceType": "AUTOMATION", "ledgerEntryId": "01a2967d-4550-7091-83d0-54b538135e31", "reservationId": "01a2967d-453a-703b-ba5e-46e0c816395d", "availableAfter": "58000"}', NULL),
	('01a2967d-4556-7349-871a-1dd641f2f55b', 97, 97, 'quantity.consumed', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "90000", "sourceType": "API", "ledgerEntryId": "01a2967d-4556-7349-871a-1dd5836e7f5b", "reservationId": null, "availableAfter": "10000"}', NULL),
	('01a2967d-457a-7084-8327-563dc1909c2c', 102, 102, 'quantity.consumed', '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'admin', '2027-04-20 12:00:00+00', '{"entity": {"entityId": "u-201", "entityType": "user", "displayName": null}, "reason": null, "limitKey": "credits", "quantity": "20", "sourceType": "API", "ledgerEntryId": "01a2967d-457a-7084-8327-563c2070df93", "reservationId": null, "availableAfter": "1830"}', NULL),
	('01a2967d-4582-7340-ba0f-f596daef290a', 103, 103, 'entitlement.change_scheduled', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00", "scheduledChange": {"planId": "01a2967d-4377-7337-9988-c59b242e4885", "quantity": 1, "effectiveAt": "2027-04-29T22:00:00+00:00"}}, "before": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5990a28fe29", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00", "scheduledChange": null}, "reason": null, "entitlementDefinitionId": "01a2967d-4373-7079-b845-b3fdc94d95f9", "entitlementDefinitionName": "Workspace"}', NULL),
	('01a2967d-459a-760f-a552-3406e71e51a0', 104, 104, 'license.issued', '01a2967d-440e-7133-8d51-ddac01efe3e1', NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a2967d-4597-7557-8f43-21de8cdf8b33", "expiresAt": "2027-05-20T12:00:00+00:00"}', NULL),
	('01a2967d-47b6-75dd-9f07-a710ce87a00b', 105, 105, 'license.key_rotated', NULL, NULL, 'command line', '2026-12-21 02:45:22.482925+00', '{"id": "xnhu2oyWPB_h13o7xm-qW_t5_zow0ud1qnTSn1LOjPo"}', NULL),
	('01a2967d-484c-726e-9f45-fa67f1ac866a', 106, 106, 'entity.erased', '01a2967d-440e-7133-8d51-ddac01efe3e1', NULL, 'admin', '2027-04-20 12:00:00+00', '{"entity": {"entityId": "erased-01a2967d-483b-70db-8c8f-72408ff328ad", "entityType": "user", "displayName": null}}', NULL),
	('01a2967d-485e-73e6-a58b-726a3ca9bd35', 107, 107, 'key.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a2967d-485d-70bc-9659-7fe25d1a13e5", "name": "Fixture", "role": "ADMIN", "organizationId": null}', NULL),
	('01a2967d-4867-71db-82c0-6089a0d76d11', 108, 108, 'quantity.consumed', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "1.5", "sourceType": "API", "ledgerEntryId": "01a2967d-4867-71db-82c0-60883d495e16", "reservationId": null, "availableAfter": "9991.75"}', NULL),
	('01a2967d-4871-7115-920a-d0b31a708c17', 109, 109, 'entitlement.renewed', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2029-12-31T23:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2030-01-14T23:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2967d-4377-7337-9988-c5a17944d97b", "status": "ACTIVE", "quantity": 1, "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c47231a9954", "entitlementDefinitionName": "Priority Support"}', NULL),
	('01a2967d-487e-73fd-935c-3721b2e8d23b', 110, 110, 'entitlement.granted', '01a2967d-4392-75e1-bee4-7371422ac908', '01a2967d-487d-70a7-931a-077eb9cf3df9', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "parentId": null, "quantity": 1, "startsAt": "2027-06-01T04:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": [{"entityId": "pc-1", "entityType": "device", "displayName": null}]}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2967d-4376-76ab-b712-3c491365eb0a", "entitlementDefinitionName": "Top-up"}', NULL);
INSERT INTO public.facet_definitions OVERRIDING SYSTEM VALUE VALUES
	('01a2967d-4372-7585-baf2-d3bfb76e1be9', 1, '01a2967d-4372-7585-baf2-d3bd02cad20f', 'Features', 'features', true, false, false, true, NULL),
	('01a2967d-4374-7520-9974-d021d13861ae', 2, '01a2967d-4373-7079-b845-b3fdc94d95f9', 'Modules', 'modules', true, false, false, true, '{reports,sso,audit-log}'),
	('01a2967d-4374-7520-9974-d023b024cc9d', 3, '01a2967d-4373-7079-b845-b3fdc94d95f9', 'Region', 'region', true, false, false, false, '{eu,us}'),
	('01a2967d-4374-7520-9974-d0259afb9d9f', 4, '01a2967d-4373-7079-b845-b3fdc94d95f9', 'Cost center', 'cost center', true, false, true, true, NULL);
INSERT INTO public.facet_instances VALUES
	('01a2967d-43c7-775d-85f4-f52e12aa7089', '01a2967d-4394-7495-8957-2d80fab36d34', 'de300000-0000-4000-8000-000000000002', '01a2967d-4372-7585-baf2-d3bfb76e1be9', '{ai-search,export}', NULL),
	('01a2967d-4463-700c-8991-a1511a10fdff', '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4463-700c-8991-a15027c8aea0', '01a2967d-4374-7520-9974-d021d13861ae', '{reports,sso,audit-log}', NULL),
	('01a2967d-4477-734a-8efc-c136799579b4', '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4476-701e-a23d-8550820e5b45', '01a2967d-4374-7520-9974-d021d13861ae', '{reports,sso,audit-log}', NULL),
	('01a2967d-43c2-76b9-9f4f-086b64096287', '01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', '01a2967d-4374-7520-9974-d021d13861ae', '{reports,sso}', NULL),
	('01a2967d-43c2-76b9-9f4f-086c6322fdd0', '01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', '01a2967d-4374-7520-9974-d023b024cc9d', '{us}', NULL),
	('01a2967d-4398-7074-b6b6-60b3af0a94d9', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', '01a2967d-4374-7520-9974-d021d13861ae', '{reports,sso}', '{reports,sso,audit-log}'),
	('01a2967d-4398-7074-b6b6-60b4d5297e1b', '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', '01a2967d-4374-7520-9974-d023b024cc9d', '{eu}', '{eu}');
INSERT INTO public.features OVERRIDING SYSTEM VALUE VALUES
	('01a2967d-436f-72c6-af89-61227e6543b0', 1, 'sso', 'BOOLEAN', 'Single sign-on', NULL, NULL, false, NULL, false),
	('01a2967d-436f-72c6-af89-61232cbd2401', 2, 'audit_log', 'BOOLEAN', 'Audit log', NULL, NULL, false, NULL, false),
	('01a2967d-436f-72c6-af89-612432145cf4', 3, 'participants', 'NUMBER', 'Participants in a meeting', NULL, 'people', false, NULL, false),
	('01a2967d-436f-72c6-af89-612557675b42', 4, 'history_days', 'NUMBER', 'How long recordings are kept', NULL, 'days', false, NULL, false),
	('01a2967d-436f-72c6-af89-6126d3038d82', 5, 'support_channel', 'TEXT', 'Where to get help', NULL, NULL, false, NULL, false),
	('01a2967d-436f-72c6-af89-6127879d160d', 6, 'export_formats', 'LIST', 'Export formats', NULL, NULL, false, NULL, false),
	('01a2967d-4415-7606-a0e4-85201c774ebf', 9, 'margin', 'NUMBER', NULL, NULL, NULL, true, NULL, false),
	('01a2967d-4423-71b0-a63b-69153f321dea', 10, 'credits', 'METERED', NULL, NULL, NULL, false, 'QUOTA', true),
	('01a2967d-436f-72c6-af89-612820eba1ac', 7, 'api_calls', 'METERED', 'API calls', NULL, 'calls', false, 'QUOTA', true),
	('01a2967d-436f-72c6-af89-6129cb5b568c', 8, 'projects', 'METERED', 'Active projects', NULL, NULL, false, 'CAPACITY', false);
INSERT INTO public.feed VALUES
	(86, 87, 86);
INSERT INTO public.feed_gaps VALUES
	('01a2967d-438c-751f-9c8f-0d283fface07', 86),
	('01a2967d-4392-75e1-bee4-7371422ac908', 64),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', 75);
INSERT INTO public.grantbook_migrations VALUES
	(1, '0001_core', '5b7e800e68eb344d288d1a098bf67e410abd447a53031ed1aa8b39127438c128', '2026-12-21 02:45:21.183995+00'),
	(2, '0002_quantities', 'da75515cd75a25d530510b2f6d07445c75402ab636f3fcc5f294c64e0b8bfc4f', '2026-12-21 02:45:21.183995+00'),
	(3, '0003_webhooks', '791b8584e0be708f83e232cb5a16f6204154ccadd168fc720bbbcaccc3b37c1f', '2026-12-21 02:45:21.183995+00'),
	(4, '0004_features', '422a558c0c0ed927a98f70b579728c62cf315af2a8d88071b2cf99be5673f0c9', '2026-12-21 02:45:21.183995+00'),
	(5, '0005_timelines', '0ca2a83c1d666adce567de52e89fd6bd0c2f6b6a255ba78b866700de88c7e06a', '2026-12-21 02:45:21.183995+00'),
	(6, '0006_metering', 'df6836cccb99ab7028784aa8bde952c1012f702aa50bcd0c1b325c9d1f2204d1', '2026-12-21 02:45:21.183995+00'),
	(7, '0007_billing', '1ad9ab02e9e47372496f4cf689858db41e42cc29fd55bb002849b02867ea5ff6', '2026-12-21 02:45:21.183995+00'),
	(8, '0008_fence', '837e24da46de6a34e11327fe48b54f1e28720d1a9336d6b541e6b0d4810c8a17', '2026-12-21 02:45:21.183995+00'),
	(9, '0009_forgetting', '06c5cc94341ce1d7c6d6bc3dd42d12fb30e3560a5b85947e15143b31bb95af9b', '2026-12-21 02:45:21.183995+00'),
	(10, '0010_licenses', '4b77a1699121a8b9dc6c5092c7cc8fc47ddf5e49a23a724aab7fbaabd433ab82', '2026-12-21 02:45:21.183995+00'),
	(11, '0011_history', '4e56f0d9a73b5a9686815a5cc747722163ac1252f8066d4da8f939ada41e809f', '2026-12-21 02:45:21.183995+00');
INSERT INTO public.idempotency_records VALUES
	('01a2967d-438c-751f-9c8f-0d283fface07', 'consumeQuantity', 'k', '1836bb0b9642269a808b3735cfce62c5f5fe3ac613245becb8b27e4c1ce10391', '{"ids": ["01a2967d-4867-71db-82c0-60883d495e16"], "caveats": []}', '2027-04-20 12:00:00+00'),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'renewEntitlement', 'k', 'ff0d4befffd510b25d08211a4cad57874258d000b8af8ee35af71d82252dd98a', '{"caveats": [{"code": "ACCESS_RESTORED", "message": "It had lapsed, and is in force again."}]}', '2027-04-20 12:00:00+00'),
	('01a2967d-4392-75e1-bee4-7371422ac908', 'grantEntitlement', 'k', 'b663992a35f719ad131470f3bcb65c5836c85e05076b2f9c36afc519193e042d', '{"ids": ["01a2967d-487d-70a7-931a-077eb9cf3df9"], "caveats": []}', '2027-04-20 12:00:00+00');
INSERT INTO public.ledger OVERRIDING SYSTEM VALUE VALUES
	('01a2967d-43a1-7757-ba48-2139ddc07646', 1, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 2100, 97900, NULL, NULL, NULL, 'API', NULL, '2026-12-07 12:00:00+00', NULL, NULL),
	('01a2967d-43a4-7713-9d08-b6a455d9f0e8', 2, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 5400, 92500, NULL, NULL, NULL, 'API', NULL, '2026-12-14 12:00:00+00', NULL, NULL),
	('01a2967d-43a6-72f5-98d2-c1ecf2c306a3', 3, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 7900, 84600, NULL, NULL, NULL, 'API', NULL, '2026-12-21 12:00:00+00', NULL, NULL),
	('01a2967d-43a8-71a1-a72a-ae687f7d51bd', 4, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 9300, 75300, NULL, NULL, NULL, 'API', NULL, '2026-12-28 12:00:00+00', NULL, NULL),
	('01a2967d-43aa-7105-9ef0-b7766f817362', 5, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 12600, 87400, NULL, NULL, NULL, 'API', NULL, '2027-01-04 12:00:00+00', NULL, NULL),
	('01a2967d-43ac-7635-870e-c7c1d814177d', 6, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 11800, 75600, NULL, NULL, NULL, 'API', NULL, '2027-01-11 12:00:00+00', NULL, NULL),
	('01a2967d-43ae-769c-b902-00820c445e31', 7, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 14200, 61400, NULL, NULL, NULL, 'API', NULL, '2027-01-18 12:00:00+00', NULL, NULL),
	('01a2967d-43b0-7527-bf59-06cf85a1101c', 8, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 15900, 45500, NULL, NULL, NULL, 'API', NULL, '2027-01-25 12:00:00+00', NULL, NULL),
	('01a2967d-43b2-75fc-b711-fb89fe36a7b9', 9, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 13700, 86300, NULL, NULL, NULL, 'API', NULL, '2027-02-01 12:00:00+00', NULL, NULL),
	('01a2967d-43b4-75b3-bd53-3c84afbabf8c', 10, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 17500, 68800, NULL, NULL, NULL, 'API', NULL, '2027-02-08 12:00:00+00', NULL, NULL),
	('01a2967d-43b6-7206-9b7e-d3aeaf958ff4', 11, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 18800, 50000, NULL, NULL, NULL, 'API', NULL, '2027-02-15 12:00:00+00', NULL, NULL),
	('01a2967d-43b8-7087-86c7-518a8fa0538f', 12, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 3, 'CONSUME', 19400, 30600, NULL, NULL, NULL, 'API', NULL, '2027-02-22 12:00:00+00', NULL, NULL),
	('01a2967d-43dd-72af-abef-6752b1661c0d', 13, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'CONSUME', 42000, 58000, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL),
	('01a2967d-43df-7384-a062-e42d73fe5a17', 14, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'CONSUME', 7, 13, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL),
	('01a2967d-43e1-7435-bc3a-8aa33ade1d35', 15, '01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, 'CONSUME', 640, 360, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', NULL, NULL),
	('01a2967d-4449-76a2-b45f-6a1d59cd55fa', 16, '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'credits', 1, 'CONSUME', 50, 950, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'u-201'),
	('01a2967d-4456-76ee-b93a-766bb3c1e822', 18, '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'credits', 1, 'CONSUME', 50, 850, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'u-203'),
	('01a2967d-453a-703b-ba5e-46e13ca71b13', 19, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'RESERVE', 5, 57995, '01a2967d-453a-703b-ba5e-46e0c816395d', NULL, NULL, 'API', NULL, '2027-03-12 12:00:00+00', NULL, NULL),
	('01a2967d-4550-7091-83d0-54b538135e31', 20, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 4, 'RELEASE', 5, 58000, '01a2967d-453a-703b-ba5e-46e0c816395d', NULL, 'The reservation expired.', 'AUTOMATION', NULL, '2027-04-20 12:00:00+00', NULL, NULL),
	('01a2967d-4556-7349-871a-1dd5836e7f5b', 21, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'CONSUME', 90000, 10000, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL),
	('01a2967d-4560-73dc-9dc4-8873051d7359', 22, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'REVERSE', 0.25, 10000.25, NULL, '01a2967d-4556-7349-871a-1dd5836e7f5b', NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL),
	('01a2967d-4566-7708-b943-c7f555234586', 23, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'RESERVE', 7, 9993.25, '01a2967d-4566-7708-b943-c7f4ecac47e3', NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL),
	('01a2967d-4572-7223-bc0f-a92499f986fe', 24, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'ADJUST', 5, 18, NULL, NULL, 'Gift', 'API', NULL, '2027-04-20 12:00:00+00', NULL, NULL),
	('01a2967d-457a-7084-8327-563c2070df93', 25, '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'credits', 2, 'CONSUME', 20, 1830, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00', 'user', 'u-201'),
	('01a2967d-4451-705a-bb5c-58dff058289d', 17, '01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'credits', 1, 'CONSUME', 50, 900, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00', 'user', 'erased-01a2967d-483b-70db-8c8f-72408ff328ad'),
	('01a2967d-4867-71db-82c0-60883d495e16', 26, '01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 'api_calls', 5, 'CONSUME', 1.5, 9991.75, NULL, NULL, NULL, 'API', '{"job": 1}', '2027-04-20 12:00:00+00', NULL, NULL);
INSERT INTO public.license_keys OVERRIDING SYSTEM VALUE VALUES
	(2, '\xb6d28fba1648b38eef4dd45e4cecd6537009506abf430df54883b60a7cb7d702', NULL),
	(1, NULL, '\x0f2af97b945da49f10e1dd19ad6e5e2898a1f0cf8848d83ee270a7e0a9607035');
INSERT INTO public.member_counters VALUES
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'credits', 1, 'user', 'u-201', 50),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'credits', 1, 'user', 'u-203', 50),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'credits', 2, 'user', 'u-201', 20),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 'credits', 1, 'user', 'erased-01a2967d-483b-70db-8c8f-72408ff328ad', 50);
INSERT INTO public.organizations OVERRIDING SYSTEM VALUE VALUES
	('01a2967d-438c-751f-9c8f-0d283fface07', 1, 'Alder Analytics', 'alder analytics', 'alder', 'Europe/Oslo', '2026-11-30 12:00:00+00', NULL),
	('01a2967d-4392-75e1-bee4-7371422ac908', 2, 'Harbor Logistics', 'harbor logistics', 'harbor', 'America/New_York', '2026-11-30 12:00:00+00', NULL),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', 4, 'Quarry Software', 'quarry software', 'quarry', 'UTC', '2027-03-10 12:00:00+00', NULL),
	('01a2967d-4394-7495-8957-2d80fab36d34', 3, 'Kestrel Labs', 'kestrel labs', 'kestrel', 'Asia/Tokyo', '2026-11-30 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.overrides VALUES
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 1, '2027-03-10 12:00:00+00', NULL, 'history_days', NULL, 365, NULL, NULL, 'SET', 'Agreed when they moved over', false);
INSERT INTO public.periods VALUES
	('01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-438e-76b3-acf0-e461009be58b', 1, '2026-11-30 12:00:00+00', NULL, NULL, NULL, false, false),
	('01a2967d-4392-75e1-bee4-7371422ac908', '01a2967d-4392-75e1-bee4-7373b4570c53', 1, '2026-11-30 12:00:00+00', NULL, NULL, NULL, false, false),
	('01a2967d-4394-7495-8957-2d80fab36d34', '01a2967d-4394-7495-8957-2d825a11fad5', 1, '2026-11-30 12:00:00+00', NULL, NULL, NULL, false, false),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 1, '2026-11-29 23:00:00+00', '2026-12-29 23:00:00+00', '2027-01-05 23:00:00+00', '01a2967d-4377-7337-9988-c5990a28fe29', false, false),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 1, '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', '2027-04-17 22:00:00+00', '01a2967d-4377-7337-9988-c5a17944d97b', false, false),
	('01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-43bc-70f3-91c2-22db35944494', 1, '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '01a2967d-4377-7337-9988-c5a0df7feb5c', false, false),
	('01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-43c0-7622-9dd9-e4377c13c994', 1, '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '01a2967d-4377-7337-9988-c5a3cbd79a5f', false, false),
	('01a2967d-4394-7495-8957-2d80fab36d34', '01a2967d-43c5-751a-9a62-1a5883a3f38d', 1, '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '01a2967d-4377-7337-9988-c5a17944d97b', false, false),
	('01a2967d-4394-7495-8957-2d80fab36d34', 'de300000-0000-4000-8000-000000000002', 1, '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, NULL, false, false),
	('01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-43ca-7606-a209-ead6e0c15810', 1, '2027-03-10 12:00:00+00', NULL, NULL, '01a2967d-4377-7337-9988-c59d9fb643e5', false, false),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 2, '2026-12-29 23:00:00+00', '2027-01-29 23:00:00+00', '2027-02-05 23:00:00+00', '01a2967d-4377-7337-9988-c5990a28fe29', false, true),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 3, '2027-01-29 23:00:00+00', '2027-02-27 23:00:00+00', '2027-03-06 23:00:00+00', '01a2967d-4377-7337-9988-c5990a28fe29', false, true),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 4, '2027-02-27 23:00:00+00', '2027-03-29 22:00:00+00', '2027-04-05 22:00:00+00', '01a2967d-4377-7337-9988-c5990a28fe29', false, true),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-440f-776a-aa28-8599444cf372', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false, false),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 1, '2027-03-10 12:00:00+00', NULL, NULL, '01a2967d-4422-77bc-9846-8acfd0d46647', false, false),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4463-700c-8991-a15027c8aea0', 1, '2027-03-10 11:59:59.999999+00', '2027-03-10 12:00:00+00', NULL, '01a2967d-4377-7337-9988-c59b242e4885', false, false),
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-4476-701e-a23d-8550820e5b45', 1, '2027-03-10 12:00:00+00', '2028-03-10 12:00:00+00', '2028-04-09 12:00:00+00', '01a2967d-4377-7337-9988-c59b242e4885', false, false),
	('01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', 1, '2027-02-13 05:00:00+00', '2027-03-12 12:00:00+00', NULL, '01a2967d-4376-76ab-b712-3c4b38cfc39a', false, false),
	('01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', 2, '2027-03-12 12:00:00+00', '2027-04-12 11:00:00+00', NULL, '01a2967d-448a-755b-b0cf-d045c9b91ce8', false, false),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000003', 5, '2027-03-29 22:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '01a2967d-4377-7337-9988-c5990a28fe29', false, true),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 2, '2027-04-20 12:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '01a2967d-4377-7337-9988-c5a17944d97b', false, false),
	('01a2967d-4392-75e1-bee4-7371422ac908', '01a2967d-487d-70a7-931a-077eb9cf3df9', 1, '2027-06-01 04:00:00+00', NULL, NULL, NULL, false, false);
INSERT INTO public.phases VALUES
	('01a2967d-4392-75e1-bee4-7371422ac908', 'de300000-0000-4000-8000-000000000004', 1, '2027-03-12 12:00:00+00', '01a2967d-4376-76ab-b712-3c4b38cfc39a', '2027-02-13 05:00:00+00', 'America/New_York', '2027-02-13 05:00:00+00', '2027-03-15 04:00:00+00', 'AFRESH', 30, 'DAY'),
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 1, '2027-04-20 12:00:00+00', '01a2967d-4377-7337-9988-c5a17944d97b', '2026-04-03 22:00:00+00', 'Europe/Oslo', '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', 'RESTART', 1, 'YEAR');
INSERT INTO public.plan_facets VALUES
	('01a2967d-4376-76ab-b712-3c4b38cfc39a', '01a2967d-4374-7520-9974-d021d13861ae', '{reports}'),
	('01a2967d-4377-7337-9988-c597c98a525a', '01a2967d-4374-7520-9974-d021d13861ae', '{reports}'),
	('01a2967d-4377-7337-9988-c5990a28fe29', '01a2967d-4374-7520-9974-d021d13861ae', '{reports,sso}'),
	('01a2967d-4377-7337-9988-c59b242e4885', '01a2967d-4374-7520-9974-d021d13861ae', '{reports,sso,audit-log}'),
	('01a2967d-448a-755b-b0cf-d045c9b91ce8', '01a2967d-4374-7520-9974-d021d13861ae', '{reports,sso}');
INSERT INTO public.plan_features VALUES
	('01a2967d-4376-76ab-b712-3c4b38cfc39a', 'participants', 0, NULL, 10, NULL, NULL, NULL, false),
	('01a2967d-4376-76ab-b712-3c4b38cfc39a', 'history_days', 1, NULL, 7, NULL, NULL, NULL, false),
	('01a2967d-4376-76ab-b712-3c4b38cfc39a', 'support_channel', 2, NULL, NULL, 'forum', NULL, NULL, false),
	('01a2967d-4376-76ab-b712-3c4b38cfc39a', 'export_formats', 3, NULL, NULL, NULL, '{csv}', NULL, false),
	('01a2967d-4377-7337-9988-c597c98a525a', 'participants', 0, NULL, 25, NULL, NULL, NULL, false),
	('01a2967d-4377-7337-9988-c597c98a525a', 'history_days', 1, NULL, 30, NULL, NULL, NULL, false),
	('01a2967d-4377-7337-9988-c597c98a525a', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a2967d-4377-7337-9988-c597c98a525a', 'export_formats', 3, NULL, NULL, NULL, '{csv}', NULL, false),
	('01a2967d-4377-7337-9988-c5990a28fe29', 'participants', 0, NULL, 100, NULL, NULL, NULL, false),
	('01a2967d-4377-7337-9988-c5990a28fe29', 'history_days', 1, NULL, 90, NULL, NULL, NULL, false),
	('01a2967d-4377-7337-9988-c5990a28fe29', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a2967d-4377-7337-9988-c5990a28fe29', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf}', NULL, false),
	('01a2967d-4377-7337-9988-c5990a28fe29', 'sso', 4, true, NULL, NULL, NULL, NULL, false),
	('01a2967d-4377-7337-9988-c59b242e4885', 'participants', 0, NULL, 300, NULL, NULL, NULL, false),
	('01a2967d-4377-7337-9988-c59b242e4885', 'history_days', 1, NULL, NULL, NULL, NULL, NULL, false),
	('01a2967d-4377-7337-9988-c59b242e4885', 'support_channel', 2, NULL, NULL, 'phone', NULL, NULL, false),
	('01a2967d-4377-7337-9988-c59b242e4885', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf,parquet}', NULL, false),
	('01a2967d-4377-7337-9988-c59b242e4885', 'sso', 4, true, NULL, NULL, NULL, NULL, false),
	('01a2967d-4377-7337-9988-c59b242e4885', 'audit_log', 5, true, NULL, NULL, NULL, NULL, false),
	('01a2967d-4377-7337-9988-c59d9fb643e5', 'participants', 0, NULL, 50, NULL, NULL, 'ADD', true),
	('01a2967d-4377-7337-9988-c59f51e588e8', 'audit_log', 0, true, NULL, NULL, NULL, NULL, false),
	('01a2967d-4377-7337-9988-c59f51e588e8', 'history_days', 1, NULL, 2557, NULL, NULL, NULL, false),
	('01a2967d-4422-77bc-9846-8acfd0d46647', 'margin', 0, NULL, 7, NULL, NULL, NULL, false),
	('01a2967d-448a-755b-b0cf-d045c9b91ce8', 'participants', 0, NULL, 100, NULL, NULL, NULL, false),
	('01a2967d-448a-755b-b0cf-d045c9b91ce8', 'history_days', 1, NULL, 90, NULL, NULL, NULL, false),
	('01a2967d-448a-755b-b0cf-d045c9b91ce8', 'support_channel', 2, NULL, NULL, 'email', NULL, NULL, false),
	('01a2967d-448a-755b-b0cf-d045c9b91ce8', 'export_formats', 3, NULL, NULL, NULL, '{csv,pdf}', NULL, false),
	('01a2967d-448a-755b-b0cf-d045c9b91ce8', 'sso', 4, true, NULL, NULL, NULL, NULL, false);
INSERT INTO public.plan_limits VALUES
	('01a2967d-4376-76ab-b712-3c4b38cfc39a', 'api_calls', 0, 'QUOTA', 1000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c597c98a525a', 'api_calls', 0, 'QUOTA', 10000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c597c98a525a', 'projects', 1, 'CAPACITY', 3, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c5990a28fe29', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c5990a28fe29', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c59b242e4885', 'api_calls', 0, 'QUOTA', 1000000, 'calls', 1, 'MONTH', true, NULL, false, NULL, 2, 500000),
	('01a2967d-4377-7337-9988-c59b242e4885', 'projects', 1, 'CAPACITY', NULL, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c59e2ea33edb', 'projects', 0, 'CAPACITY', 5, NULL, NULL, NULL, false, NULL, true, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c5a3cbd79a5f', 'api_calls', 0, 'QUOTA', 50000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a2967d-4422-77bc-9846-8acfd0d46647', 'credits', 0, 'QUOTA', 1000, NULL, 1, 'MONTH', false, NULL, false, 300, 1, NULL),
	('01a2967d-448a-755b-b0cf-d045c9b91ce8', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false, NULL, false, NULL, NULL, NULL),
	('01a2967d-448a-755b-b0cf-d045c9b91ce8', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false, NULL, false, NULL, NULL, NULL);
INSERT INTO public.plans OVERRIDING SYSTEM VALUE VALUES
	('01a2967d-4376-76ab-b712-3c4b38cfc39a', 1, '01a2967d-4376-76ab-b712-3c4b38cfc39a', 1, '01a2967d-4373-7079-b845-b3fdc94d95f9', 'Trial', 'trial', 'Thirty days to try it, with no card.', true, true, 30, 'DAY', 0, NULL, NULL, '01a2967d-4376-76ab-b712-3c4c7ee4b894', 'no-renewal', 'NONE', 0, NULL, true, NULL, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c597c98a525a', 2, '01a2967d-4377-7337-9988-c597c98a525a', 1, '01a2967d-4373-7079-b845-b3fdc94d95f9', 'Starter', 'starter', 'For a few people and a few projects.', true, true, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a2967d-4377-7337-9988-c5988cb832ea', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c59b242e4885', 4, '01a2967d-4377-7337-9988-c59b242e4885', 1, '01a2967d-4373-7079-b845-b3fdc94d95f9', 'Business', 'business', 'For a whole company, by the year.', true, true, 1, 'YEAR', 30, 'Billed yearly. Calls above the quota are invoiced each month.', NULL, '01a2967d-4377-7337-9988-c59c267c3c09', 'yearly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c59d9fb643e5', 5, '01a2967d-4377-7337-9988-c59d9fb643e5', 1, '01a2967d-4374-7520-9974-d0279e9b7ca3', 'Large Meetings', 'large meetings', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a2967d-4373-7079-b845-b3fdc94d95f9', '{01a2967d-4377-7337-9988-c5990a28fe29,01a2967d-4377-7337-9988-c59b242e4885}', '{}', '{}'),
	('01a2967d-4377-7337-9988-c59e2ea33edb', 6, '01a2967d-4377-7337-9988-c59e2ea33edb', 1, '01a2967d-4375-7431-8fcb-5ea067939ac3', 'Extra Projects', 'extra projects', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a2967d-4373-7079-b845-b3fdc94d95f9', '{01a2967d-4377-7337-9988-c597c98a525a,01a2967d-4377-7337-9988-c5990a28fe29}', '{}', '{}'),
	('01a2967d-4377-7337-9988-c59f51e588e8', 7, '01a2967d-4377-7337-9988-c59f51e588e8', 1, '01a2967d-4375-7431-8fcb-5ea2b4b4d15a', 'Compliance', 'compliance', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, '01a2967d-4373-7079-b845-b3fdc94d95f9', '{01a2967d-4377-7337-9988-c5990a28fe29}', '{}', '{}'),
	('01a2967d-4377-7337-9988-c5a0df7feb5c', 8, '01a2967d-4377-7337-9988-c5a0df7feb5c', 1, '01a2967d-4375-7431-8fcb-5ea406f48022', 'Five seats', 'five seats', NULL, true, true, 1, 'YEAR', 0, NULL, 5, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c5a17944d97b', 9, '01a2967d-4377-7337-9988-c5a17944d97b', 1, '01a2967d-4376-76ab-b712-3c47231a9954', 'Annual', 'annual', NULL, true, true, 1, 'YEAR', 14, NULL, NULL, '01a2967d-4377-7337-9988-c5a2a06b705d', 'invoiced', 'MANUAL', 30, NULL, false, NULL, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c5a3cbd79a5f', 10, '01a2967d-4377-7337-9988-c5a3cbd79a5f', 1, '01a2967d-4376-76ab-b712-3c491365eb0a', '50k calls', '50k calls', NULL, true, true, 1, 'YEAR', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL),
	('01a2967d-4422-77bc-9846-8acfd0d46647', 11, '01a2967d-4422-77bc-9846-8acfd0d46647', 1, '01a2967d-441b-71bb-a9ba-78bc5e6f16e0', 'Standard', 'standard', NULL, true, true, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL),
	('01a2967d-4377-7337-9988-c5990a28fe29', 3, '01a2967d-4377-7337-9988-c5990a28fe29', 1, '01a2967d-4373-7079-b845-b3fdc94d95f9', 'Team', 'team', 'For a department that signs in through its own directory.', true, false, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a2967d-4377-7337-9988-c59a9bd0b908', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL),
	('01a2967d-448a-755b-b0cf-d045c9b91ce8', 12, '01a2967d-4377-7337-9988-c5990a28fe29', 2, '01a2967d-4373-7079-b845-b3fdc94d95f9', 'Team', 'team', 'For a department that signs in through its own directory.', true, true, 1, 'MONTH', 3, 'Billed monthly. Cancel at any time.', NULL, '01a2967d-4377-7337-9988-c59a9bd0b908', 'monthly', 'AUTOMATIC', 0, NULL, false, NULL, NULL, NULL, NULL);
INSERT INTO public.quantities VALUES
	('01a2967d-440e-7133-8d51-ddac01efe3e1', '01a2967d-442a-7524-a577-24d6cecc72fd', 1, '2027-03-10 12:00:00+00', 1);
INSERT INTO public.reservations VALUES
	('01a2967d-453a-703b-ba5e-46e0c816395d', '01a2967d-438c-751f-9c8f-0d283fface07', 'api_calls', 5, 'EXPIRED', '2027-03-12 12:15:00+00'),
	('01a2967d-4566-7708-b943-c7f4ecac47e3', '01a2967d-438c-751f-9c8f-0d283fface07', 'api_calls', 7, 'HELD', '2027-04-20 12:15:00+00');
INSERT INTO public.secrets VALUES
	('token_signing', '8efa1a5b-53b6-4216-996c-14e69875764be5b21035-5691-4427-9197-2f57515b2ddf');
INSERT INTO public.suspensions VALUES
	('01a2967d-438c-751f-9c8f-0d283fface07', 'de300000-0000-4000-8000-000000000001', 1, '2027-03-10 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.webhook_deliveries OVERRIDING SYSTEM VALUE VALUES
	('8f9cc183-0a82-4c7a-859c-e7e485f356ea', 1, '01a2967d-4404-7458-81ff-949bc7393757', '01a2967d-438c-751f-9c8f-0d283fface07', '01a2967d-4556-7349-871a-1dd78d01c682', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]');
INSERT INTO public.webhook_endpoints OVERRIDING SYSTEM VALUE VALUES
	('01a2967d-4404-7458-81ff-949bc7393757', 1, 'https://hooks.invalid/', NULL, '{limit.*}', true, '2027-03-10 12:00:00+00', 'whsec_1ZTR90bgR/6+xNeWmo/bUI2ioRRYkXmhsr4fUYLf1lM=', NULL, NULL);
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
