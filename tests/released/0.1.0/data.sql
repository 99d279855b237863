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
CREATE FUNCTION public.refuse_ledger_edit() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE EXCEPTION 'The ledger is append-only: post a reversal or an adjustment instead.';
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
    pending_notices text[] NOT NULL,
    wake_at timestamp with time zone,
    issued_by text NOT NULL,
    source_type text NOT NULL,
    source_data jsonb,
    terms_text text,
    terms_captured_at timestamp with time zone,
    CONSTRAINT entitlements_check CHECK ((ends_at > starts_at)),
    CONSTRAINT entitlements_check1 CHECK ((grace_ends_at > ends_at))
);
ALTER TABLE public.entitlements ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.entitlements_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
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
    data jsonb NOT NULL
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
    CONSTRAINT facet_instances_facet_values_check CHECK ((cardinality(facet_values) > 0))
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
CREATE TABLE public.periods (
    organization_id uuid NOT NULL,
    entitlement_id uuid NOT NULL,
    sequence integer NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    ends_at timestamp with time zone,
    grace_ends_at timestamp with time zone,
    plan_id uuid,
    is_voided boolean NOT NULL,
    CONSTRAINT periods_check CHECK ((ends_at > starts_at))
);
CREATE TABLE public.plan_facets (
    plan_id uuid NOT NULL,
    facet_definition_id uuid NOT NULL,
    facet_values text[] NOT NULL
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
    CONSTRAINT plan_limits_quantity_check CHECK ((quantity >= (0)::numeric)),
    CONSTRAINT plan_limits_reset_count_check CHECK ((reset_count > 0))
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
	('01a2925f-b5ce-7426-b391-f33735f0ec95', 1, 'Fixture', 'ADMIN', NULL, 'gbk_d9d2d4', '73fde19fbd035f734ac12660802d9bff4db8d7899ddd91e21fa4b55583d95851', '2027-04-20 12:00:00+00', NULL);
INSERT INTO public.attachments OVERRIDING SYSTEM VALUE VALUES
	(1, '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4ea-75f1-90ca-3f0fc465c575', 'BENEFICIARY', 'user', 'u-101', NULL, '2027-03-10 12:00:00+00'),
	(2, '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4ea-75f1-90ca-3f0fc465c575', 'BENEFICIARY', 'user', 'u-102', NULL, '2027-03-10 12:00:00+00'),
	(3, '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4ea-75f1-90ca-3f0fc465c575', 'BENEFICIARY', 'user', 'u-103', NULL, '2027-03-10 12:00:00+00'),
	(4, '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', '01a2925f-b5e9-76a8-9189-59fd03433002', 'RESOURCE', 'device', 'pc-1', NULL, '2027-04-20 12:00:00+00');
INSERT INTO public.counters VALUES
	('01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, '2027-03-12 12:00:00+00', 100000, 0, 640, 0, 0),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, '2027-02-27 23:00:00+00', 100000, 0, 42000, 0, 0),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'projects', 1, '2026-11-29 23:00:00+00', 20, 5, 7, 0, 0),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, '2027-03-29 22:00:00+00', 100000, 0, 90001.25, 7, 80);
INSERT INTO public.definitions OVERRIDING SYSTEM VALUE VALUES
	('01a2925f-b496-72e7-b546-46c150fdebc5', 1, 'Community', 'community', 'What every customer has.', 'FEATURE', true, false, NULL, true),
	('01a2925f-b4a5-7514-93a2-81a426016977', 2, 'Beta Access', 'beta access', 'Features before release.', 'FEATURE', true, false, 90, false),
	('01a2925f-b4ad-71c1-9c38-d25de9dcb0a7', 3, 'Workspace', 'workspace', 'The product itself.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a2925f-b4bb-711f-9e66-1a8114b2a857', 4, 'Editor Seats', 'editor seats', 'For named users.', 'LICENSE', true, false, NULL, false),
	('01a2925f-b4be-7520-a988-f87fff6c1881', 5, 'Priority Support', 'priority support', 'A four-hour response.', 'SERVICE_CONTRACT', true, false, NULL, false),
	('01a2925f-b4c1-70e8-811e-24c31ac4815f', 6, 'Top-up', 'top-up', 'Extra calls.', 'CREDIT_PACK', true, true, NULL, false);
INSERT INTO public.entitlements OVERRIDING SYSTEM VALUE VALUES
	('01a2925f-b4d2-775b-86fd-6362b17f7b49', 1, '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b496-72e7-b546-46c150fdebc5', NULL, true, 'Europe/Oslo', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL),
	('01a2925f-b4da-7485-b322-6c12934be515', 2, '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', '01a2925f-b496-72e7-b546-46c150fdebc5', NULL, true, 'America/New_York', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL),
	('01a2925f-b4dd-744d-a868-48de38a87ceb', 3, '01a2925f-b4dc-715f-a2b0-026dbecda9dc', '01a2925f-b496-72e7-b546-46c150fdebc5', NULL, true, 'Asia/Tokyo', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL),
	('01a2925f-b4ea-75f1-90ca-3f0fc465c575', 6, '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4bb-711f-9e66-1a8114b2a857', '01a2925f-b4bc-70b7-9965-2d2be1fd882c', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '2026-11-30', '2027-11-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, 5, true, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2027-11-29 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL),
	('01a2925f-b4ee-723c-92e3-21b6b4f71183', 7, '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4c1-70e8-811e-24c31ac4815f', '01a2925f-b4c3-747a-a577-ef4b1fd750de', false, 'Europe/Oslo', '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '2027-03-05', '2028-03-04', '2027-03-04 23:00:00+00', '2027-03-04 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2028-03-04 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000002', 10, '01a2925f-b4dc-715f-a2b0-026dbecda9dc', '01a2925f-b4a5-7514-93a2-81a426016977', NULL, true, 'Asia/Tokyo', '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, '2027-02-28', '2027-05-28', '2027-02-27 15:00:00+00', '2027-02-27 15:00:00+00', 90, 'DAY', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10 12:00:00+00', NULL, 2, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000003', 4, '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4ad-71c1-9c38-d25de9dcb0a7', '01a2925f-b4b9-7719-af38-fb58be9c8816', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '2026-11-30', '2027-04-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'MONTH', 7, 'AUTOMATIC', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 5, '{}', '2027-04-29 22:00:00+00', 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2027-03-10 12:00:00+00'),
	('01a2925f-b4f4-7150-af25-b1bec207d1a1', 9, '01a2925f-b4dc-715f-a2b0-026dbecda9dc', '01a2925f-b4be-7520-a988-f87fff6c1881', '01a2925f-b4c0-7291-a066-8cc13cd8097c', true, 'Asia/Tokyo', '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '2026-03-05', '2027-03-04', '2026-03-04 15:00:00+00', '2026-03-04 15:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000004', 8, '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', '01a2925f-b4ad-71c1-9c38-d25de9dcb0a7', '01a2925f-b547-735e-88e6-8d9ff27aae45', true, 'America/New_York', '2027-02-13 05:00:00+00', '2027-04-12 11:00:00+00', NULL, '2027-02-13', '2027-04-12', '2027-02-13 05:00:00+00', '2027-03-12 12:00:00+00', 1, 'MONTH', 3, 'AUTOMATIC', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, '2027-03-12 12:00:00+00', NULL, NULL, 3, '{}', NULL, 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2027-03-12 12:00:00+00'),
	('de300000-0000-4000-8000-000000000001', 5, '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4be-7520-a988-f87fff6c1881', '01a2925f-b4c0-7291-a066-8cc13cd8097c', true, 'Europe/Oslo', '2026-04-03 22:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '2026-04-04', '2029-12-31', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, 'PO 4471', 4, '{expiring_soon,renewal_due,entered_grace,expired}', '2029-12-01 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL),
	('01a2925f-b5e9-76a8-9189-59fd03433002', 11, '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', '01a2925f-b4c1-70e8-811e-24c31ac4815f', NULL, false, 'America/New_York', '2027-06-01 04:00:00+00', NULL, NULL, '2027-06-01', NULL, '2027-06-01 04:00:00+00', '2027-06-01 04:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, true, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{started}', '2027-06-01 04:00:00+00', 'admin', 'API', NULL, NULL, NULL);
INSERT INTO public.events OVERRIDING SYSTEM VALUE VALUES
	('01a2925f-b4a3-72a1-9307-8d7cb60afc16', 1, 1, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b496-72e7-b546-46c150fdebc5", "name": "Community", "isActive": true, "modelType": "FEATURE", "description": "What every customer has.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": true}, "before": null}'),
	('01a2925f-b4a6-708c-a264-15fca9e38eca', 2, 2, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4a5-7514-93a2-81a426016977", "name": "Beta Access", "isActive": true, "modelType": "FEATURE", "description": "Features before release.", "defaultTermDays": 90, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a2925f-b4ac-7563-9c90-5b6513882cae', 3, 3, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4ab-706c-9c8a-c7ed76793b13", "name": "Features", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a2925f-b4a5-7514-93a2-81a426016977"}, "before": null}'),
	('01a2925f-b4ae-7320-857c-4bba79bbd208', 4, 4, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7", "name": "Workspace", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The product itself.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a2925f-b4b0-7138-83e6-3583128d8844', 5, 5, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4af-76c4-8605-0a49a6074594", "name": "Modules", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["reports", "sso", "audit-log"], "allowMultipleValues": true, "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7"}, "before": null}'),
	('01a2925f-b4b1-757d-8623-101cc7554b2a', 6, 6, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4b1-757d-8623-101b320874f0", "name": "Region", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["eu", "us"], "allowMultipleValues": false, "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7"}, "before": null}'),
	('01a2925f-b4b3-768c-8bad-44478f101081', 7, 7, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4b3-768c-8bad-4446e27257a1", "name": "Cost center", "isActive": true, "isInternal": true, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7"}, "before": null}'),
	('01a2925f-b4b7-772e-94c3-88660b582cff', 8, 8, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4b4-7394-890e-d39f9237c03f", "name": "Trial", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7"}, "before": null}'),
	('01a2925f-b4ba-71c1-ace9-5a4717cd421d', 9, 9, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4b9-7719-af38-fb58be9c8816", "name": "Team", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7"}, "before": null}'),
	('01a2925f-b4bb-711f-9e66-1a82a566043c', 10, 10, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4bb-711f-9e66-1a8114b2a857", "name": "Editor Seats", "isActive": true, "modelType": "LICENSE", "description": "For named users.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a2925f-b4bd-75cc-bfea-8513e6e40bf6', 11, 11, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4bc-70b7-9965-2d2be1fd882c", "name": "Five seats", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2925f-b4bb-711f-9e66-1a8114b2a857"}, "before": null}'),
	('01a2925f-b4bf-7643-924e-b4eeba7579b4', 12, 12, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4be-7520-a988-f87fff6c1881", "name": "Priority Support", "isActive": true, "modelType": "SERVICE_CONTRACT", "description": "A four-hour response.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a2925f-b4c1-70e8-811e-24c2b4dcfcb1', 13, 13, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "name": "Annual", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881"}, "before": null}'),
	('01a2925f-b4c2-729e-81f1-ce838d37bc7b', 14, 14, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4c1-70e8-811e-24c31ac4815f", "name": "Top-up", "isActive": true, "modelType": "CREDIT_PACK", "description": "Extra calls.", "defaultTermDays": null, "allowMultipleInstances": true, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a2925f-b4c4-7254-a29b-73617caafaff', 15, 15, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b4c3-747a-a577-ef4b1fd750de", "name": "50k calls", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2925f-b4c1-70e8-811e-24c31ac4815f"}, "before": null}'),
	('01a2925f-b4d1-76ae-bf2e-136a190c5b44', 16, 16, 'organization.created', '01a2925f-b4cf-735f-b553-1659067caf72', NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"name": "Alder Analytics", "timeZone": "Europe/Oslo", "externalId": "alder", "isArchived": false}, "before": null}'),
	('01a2925f-b4d3-778b-ae9d-71f2e5e4c280', 17, 17, 'entitlement.granted', '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4d2-775b-86fd-6362b17f7b49', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2925f-b496-72e7-b546-46c150fdebc5", "entitlementDefinitionName": "Community"}'),
	('01a2925f-b4d9-77f5-9642-3cb4b61e47d3', 18, 18, 'organization.created', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"name": "Harbor Logistics", "timeZone": "America/New_York", "externalId": "harbor", "isArchived": false}, "before": null}'),
	('01a2925f-b4da-7485-b322-6c13996e0ce8', 19, 19, 'entitlement.granted', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', '01a2925f-b4da-7485-b322-6c12934be515', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2925f-b496-72e7-b546-46c150fdebc5", "entitlementDefinitionName": "Community"}'),
	('01a2925f-b4dd-744d-a868-48dd3b5e28ce', 20, 20, 'organization.created', '01a2925f-b4dc-715f-a2b0-026dbecda9dc', NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}, "before": null}'),
	('01a2925f-b4de-776c-80e5-a6f0b195bb17', 21, 21, 'entitlement.granted', '01a2925f-b4dc-715f-a2b0-026dbecda9dc', '01a2925f-b4dd-744d-a868-48de38a87ceb', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2925f-b496-72e7-b546-46c150fdebc5", "entitlementDefinitionName": "Community"}'),
	('01a2925f-b4e2-750b-ab95-ef9485c239ac', 22, 22, 'entitlement.granted', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a2925f-b4af-76c4-8605-0a49a6074594"}, {"name": "Region", "values": ["eu"], "facetDefinitionId": "01a2925f-b4b1-757d-8623-101b320874f0"}], "planId": "01a2925f-b4b9-7719-af38-fb58be9c8816", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7", "entitlementDefinitionName": "Workspace"}'),
	('01a2925f-b4e7-70cf-a3ab-0e4be4b48a8a', 23, 23, 'entitlement.granted', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "facets": [], "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881", "entitlementDefinitionName": "Priority Support"}'),
	('01a2925f-b4ea-75f1-90ca-3f1031033a08', 24, 24, 'entitlement.granted', '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4ea-75f1-90ca-3f0fc465c575', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-11-29T23:00:00+00:00", "facets": [], "planId": "01a2925f-b4bc-70b7-9965-2d2be1fd882c", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [{"entityId": "u-101", "entityType": "user", "displayName": null}, {"entityId": "u-102", "entityType": "user", "displayName": null}, {"entityId": "u-103", "entityType": "user", "displayName": null}], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2925f-b4bb-711f-9e66-1a8114b2a857", "entitlementDefinitionName": "Editor Seats"}'),
	('01a2925f-b4ee-723c-92e3-21b7cd4cd0e6', 25, 25, 'entitlement.granted', '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4ee-723c-92e3-21b6b4f71183', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-04T23:00:00+00:00", "facets": [], "planId": "01a2925f-b4c3-747a-a577-ef4b1fd750de", "status": "ACTIVE", "startsAt": "2027-03-04T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2925f-b4c1-70e8-811e-24c31ac4815f", "entitlementDefinitionName": "Top-up"}'),
	('01a2925f-b4f1-72eb-9d77-2131282b9be6', 26, 26, 'entitlement.granted', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a2925f-b4af-76c4-8605-0a49a6074594"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2925f-b4b1-757d-8623-101b320874f0"}], "planId": "01a2925f-b4b4-7394-890e-d39f9237c03f", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7", "entitlementDefinitionName": "Workspace"}'),
	('01a2925f-b4f4-7150-af25-b1bff38c1a5a', 27, 27, 'entitlement.granted', '01a2925f-b4dc-715f-a2b0-026dbecda9dc', '01a2925f-b4f4-7150-af25-b1bec207d1a1', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-04T15:00:00+00:00", "facets": [], "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "status": "ACTIVE", "startsAt": "2026-03-04T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-18T15:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881", "entitlementDefinitionName": "Priority Support"}'),
	('01a2925f-b4f7-73df-a359-d27ea92e62a3', 28, 28, 'entitlement.granted', '01a2925f-b4dc-715f-a2b0-026dbecda9dc', 'de300000-0000-4000-8000-000000000002', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "facets": [{"name": "Features", "values": ["ai-search", "export"], "facetDefinitionId": "01a2925f-b4ab-706c-9c8a-c7ed76793b13"}], "planId": null, "status": "ACTIVE", "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a2925f-b4a5-7514-93a2-81a426016977", "entitlementDefinitionName": "Beta Access"}'),
	('01a2925f-b4fd-7243-ab52-5ff740f7ae03', 29, 29, 'quantity.consumed', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "42000", "sourceType": "API", "ledgerEntryId": "01a2925f-b4fd-7243-ab52-5ff6b87a17e2", "reservationId": null, "availableAfter": "58000"}'),
	('01a2925f-b500-721f-af52-35d6766385ae', 30, 30, 'quantity.consumed', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"reason": null, "limitKey": "projects", "quantity": "7", "sourceType": "API", "ledgerEntryId": "01a2925f-b500-721f-af52-35d5d484ce1e", "reservationId": null, "availableAfter": "13"}'),
	('01a2925f-b502-7432-88da-14e6c317b433', 31, 31, 'quantity.consumed', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', 'demo', '2027-03-10 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "640", "sourceType": "API", "ledgerEntryId": "01a2925f-b502-7432-88da-14e59a32faca", "reservationId": null, "availableAfter": "360"}'),
	('01a2925f-b52e-759d-a593-4cbb3ecee01d', 32, 32, 'webhook.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b52d-7268-abf7-498392de6b5c", "isEnabled": true, "eventTypes": ["limit.*"]}, "before": null}'),
	('01a2925f-b549-741a-a6ea-9b3a3b16666f', 33, 33, 'plan.revised', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a2925f-b547-735e-88e6-8d9ff27aae45", "name": "Team", "version": 2, "isActive": true, "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7"}, "before": {"id": "01a2925f-b4b9-7719-af38-fb58be9c8816", "name": "Team", "version": 1, "isActive": true, "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7"}}'),
	('01a2925f-b553-70a5-940c-8daa03727e0b', 34, 34, 'entitlement.suspended', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "status": "SUSPENDED", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881", "entitlementDefinitionName": "Priority Support"}'),
	('01a2925f-b562-717c-ba75-253f2daf6f9b', 35, 35, 'entitlement.revoked', '01a2925f-b4dc-715f-a2b0-026dbecda9dc', 'de300000-0000-4000-8000-000000000002', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "REVOKED", "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "ACTIVE", "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "reason": "Ended", "entitlementDefinitionId": "01a2925f-b4a5-7514-93a2-81a426016977", "entitlementDefinitionName": "Beta Access"}'),
	('01a2925f-b56f-7712-95db-1139812a26ca', 36, 36, 'entitlement.resumed', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "status": "SUSPENDED", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881", "entitlementDefinitionName": "Priority Support"}'),
	('01a2925f-b580-70f7-bf24-258869924268', 37, 37, 'entitlement.plan_changed', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a2925f-b4af-76c4-8605-0a49a6074594"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2925f-b4b1-757d-8623-101b320874f0"}], "planId": "01a2925f-b547-735e-88e6-8d9ff27aae45", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "termsText": "Billed monthly. Cancel at any time.", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a2925f-b4af-76c4-8605-0a49a6074594"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a2925f-b4b1-757d-8623-101b320874f0"}], "planId": "01a2925f-b4b4-7394-890e-d39f9237c03f", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "termsText": null, "cancelledAt": null, "graceEndsAt": null}, "reason": null, "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7", "entitlementDefinitionName": "Workspace"}'),
	('01a2925f-b58e-76c5-996b-e5e080eeb3cb', 38, 38, 'entitlement.cancelled', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2925f-b547-735e-88e6-8d9ff27aae45", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": "2027-03-12T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2925f-b547-735e-88e6-8d9ff27aae45", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7", "entitlementDefinitionName": "Workspace"}'),
	('01a2925f-b59b-755c-9472-bc2423fa9cef', 39, 39, 'quantity.reserved', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-03-12 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a2925f-b599-77a7-a12d-a93e6ef87563", "reservationId": "01a2925f-b599-77a7-a12d-a93dbbe8e79c", "availableAfter": "57995"}'),
	('01a2925f-b5a3-7099-a033-a892b77b5ffd', 40, 40, 'organization.archived', '01a2925f-b4dc-715f-a2b0-026dbecda9dc', NULL, 'admin', '2027-03-12 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": true}, "before": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}}'),
	('01a2925f-b5a8-710a-bf8d-e12f0f34f0cc', 41, 41, 'entitlement.renewed', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-03-29 22:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a2925f-b4b9-7719-af38-fb58be9c8816", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a2925f-b4b9-7719-af38-fb58be9c8816", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7", "entitlementDefinitionName": "Workspace"}'),
	('01a2925f-b5a8-710a-bf8d-e1306733b88d', 42, 42, 'entitlement.renewal_due', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-10 12:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881", "entitlementDefinitionName": "Priority Support"}'),
	('01a2925f-b5a8-710a-bf8d-e13173bd48d4', 43, 43, 'entitlement.expiring_soon', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-27 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881", "entitlementDefinitionName": "Priority Support"}'),
	('01a2925f-b5a8-710a-bf8d-e13285d855a5', 44, 44, 'entitlement.entered_grace', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-03 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881", "entitlementDefinitionName": "Priority Support"}'),
	('01a2925f-b5a8-710a-bf8d-e133b88c990e', 45, 45, 'entitlement.expired', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-17 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881", "entitlementDefinitionName": "Priority Support"}'),
	('01a2925f-b5a8-710a-bf8d-e134dab7b733', 46, 46, 'entitlement.expired', '01a2925f-b4dc-715f-a2b0-026dbecda9dc', '01a2925f-b4f4-7150-af25-b1bec207d1a1', 'clock', '2027-03-18 15:00:00+00', '{"endsAt": "2027-03-04T15:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "endDate": "2027-03-04", "startsAt": "2026-03-04T15:00:00+00:00", "graceEndsAt": "2027-03-18T15:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881", "entitlementDefinitionName": "Priority Support"}'),
	('01a2925f-b5a8-710a-bf8d-e135648b5628', 47, 47, 'entitlement.expiring_soon', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-05 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2925f-b547-735e-88e6-8d9ff27aae45", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7", "entitlementDefinitionName": "Workspace"}'),
	('01a2925f-b5a8-710a-bf8d-e136b22678da', 48, 48, 'entitlement.expired', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-12 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a2925f-b547-735e-88e6-8d9ff27aae45", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a2925f-b4ad-71c1-9c38-d25de9dcb0a7", "entitlementDefinitionName": "Workspace"}'),
	('01a2925f-b5aa-7045-9f39-7f015d1fae16', 49, 49, 'quantity.released', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-04-20 12:00:00+00', '{"reason": "The reservation expired.", "limitKey": "api_calls", "quantity": "5", "sourceType": "AUTOMATION", "ledgerEntryId": "01a2925f-b5aa-7045-9f39-7f001ba84a38", "reservationId": "01a2925f-b599-77a7-a12d-a93dbbe8e79c", "availableAfter": "58000"}'),
	('01a2925f-b5b1-711b-a240-fbd6c4ca5f17', 50, 50, 'quantity.consumed', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "90000", "sourceType": "API", "ledgerEntryId": "01a2925f-b5b1-711b-a240-fbd569e51440", "reservationId": null, "availableAfter": "10000"}'),
	('01a2925f-b5b1-711b-a240-fbd74e8f8eb2', 51, 51, 'limit.approached', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"used": "90000", "granted": "100000", "percent": 80, "limitKey": "api_calls"}'),
	('01a2925f-b5bb-709c-928a-78b4a879a214', 52, 52, 'quantity.reversed', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "0.25", "sourceType": "API", "ledgerEntryId": "01a2925f-b5bb-709c-928a-78b3c97e6229", "reservationId": null, "availableAfter": "10000.25"}'),
	('01a2925f-b5c0-7267-8dea-3c8a12e276cc', 53, 53, 'quantity.reserved', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "7", "sourceType": "API", "ledgerEntryId": "01a2925f-b5c0-7267-8dea-3c8944398b22", "reservationId": "01a2925f-b5bf-77d9-a293-54c6c1941dde", "availableAfter": "9993.25"}'),
	('01a2925f-b5c8-76f1-85f8-7de35ecac382', 54, 54, 'quantity.adjusted', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": "Gift", "limitKey": "projects", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a2925f-b5c8-76f1-85f8-7de25bba21d1", "reservationId": null, "availableAfter": "18"}'),
	('01a2925f-b5cf-750e-b007-b912cbbcf1f1', 55, 55, 'key.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a2925f-b5ce-7426-b391-f33735f0ec95", "name": "Fixture", "role": "ADMIN", "organizationId": null}'),
	('01a2925f-b5d6-7425-a775-acef5c1db022', 56, 56, 'quantity.consumed', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "1.5", "sourceType": "API", "ledgerEntryId": "01a2925f-b5d6-7425-a775-acee6665521b", "reservationId": null, "availableAfter": "9991.75"}'),
	('01a2925f-b5df-7270-80df-e2f8841e6947', 57, 57, 'entitlement.renewed', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2029-12-31T23:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2030-01-14T23:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a2925f-b4c0-7291-a066-8cc13cd8097c", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "entitlementDefinitionId": "01a2925f-b4be-7520-a988-f87fff6c1881", "entitlementDefinitionName": "Priority Support"}'),
	('01a2925f-b5e9-76a8-9189-59fe5f90e82c', 58, 58, 'entitlement.granted', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', '01a2925f-b5e9-76a8-9189-59fd03433002', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-06-01T04:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": [{"entityId": "pc-1", "entityType": "device", "displayName": null}]}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a2925f-b4c1-70e8-811e-24c31ac4815f", "entitlementDefinitionName": "Top-up"}');
INSERT INTO public.facet_definitions OVERRIDING SYSTEM VALUE VALUES
	('01a2925f-b4ab-706c-9c8a-c7ed76793b13', 1, '01a2925f-b4a5-7514-93a2-81a426016977', 'Features', 'features', true, false, false, true, NULL),
	('01a2925f-b4af-76c4-8605-0a49a6074594', 2, '01a2925f-b4ad-71c1-9c38-d25de9dcb0a7', 'Modules', 'modules', true, false, false, true, '{reports,sso,audit-log}'),
	('01a2925f-b4b1-757d-8623-101b320874f0', 3, '01a2925f-b4ad-71c1-9c38-d25de9dcb0a7', 'Region', 'region', true, false, false, false, '{eu,us}'),
	('01a2925f-b4b3-768c-8bad-4446e27257a1', 4, '01a2925f-b4ad-71c1-9c38-d25de9dcb0a7', 'Cost center', 'cost center', true, false, true, true, NULL);
INSERT INTO public.facet_instances VALUES
	('01a2925f-b4e2-750b-ab95-ef925db24b0c', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', '01a2925f-b4af-76c4-8605-0a49a6074594', '{reports,sso}'),
	('01a2925f-b4e2-750b-ab95-ef933dab015d', '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', '01a2925f-b4b1-757d-8623-101b320874f0', '{eu}'),
	('01a2925f-b4f1-72eb-9d77-21302b938ca6', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', '01a2925f-b4b1-757d-8623-101b320874f0', '{us}'),
	('01a2925f-b4f7-73df-a359-d27d82f98eae', '01a2925f-b4dc-715f-a2b0-026dbecda9dc', 'de300000-0000-4000-8000-000000000002', '01a2925f-b4ab-706c-9c8a-c7ed76793b13', '{ai-search,export}'),
	('01a2925f-b4f1-72eb-9d77-212f95d62326', '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', '01a2925f-b4af-76c4-8605-0a49a6074594', '{reports,sso}');
INSERT INTO public.grantbook_migrations VALUES
	(1, '0001_core', '9d3a3086284e70c61327eddc715a771414cc1eab95fab796ace5cc506aa62ce4', '2026-12-20 07:34:35.175971+00'),
	(2, '0002_quantities', '193086acd5e5e4adebf575f8c05b45f13ed2f1bb988795f2f104c06f6f55f719', '2026-12-20 07:34:35.175971+00'),
	(3, '0003_webhooks', '791b8584e0be708f83e232cb5a16f6204154ccadd168fc720bbbcaccc3b37c1f', '2026-12-20 07:34:35.175971+00');
INSERT INTO public.idempotency_records VALUES
	('01a2925f-b4cf-735f-b553-1659067caf72', 'consumeQuantity', 'k', '1836bb0b9642269a808b3735cfce62c5f5fe3ac613245becb8b27e4c1ce10391', '{"ids": ["01a2925f-b5d6-7425-a775-acee6665521b"], "caveats": []}', '2027-04-20 12:00:00+00'),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'renewEntitlement', 'k', 'ff0d4befffd510b25d08211a4cad57874258d000b8af8ee35af71d82252dd98a', '{"caveats": []}', '2027-04-20 12:00:00+00'),
	('01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'grantEntitlement', 'k', 'b663992a35f719ad131470f3bcb65c5836c85e05076b2f9c36afc519193e042d', '{"ids": ["01a2925f-b5e9-76a8-9189-59fd03433002"], "caveats": []}', '2027-04-20 12:00:00+00');
INSERT INTO public.ledger OVERRIDING SYSTEM VALUE VALUES
	('01a2925f-b4fd-7243-ab52-5ff6b87a17e2', 1, '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 42000, 58000, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00'),
	('01a2925f-b500-721f-af52-35d5d484ce1e', 2, '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'CONSUME', 7, 13, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00'),
	('01a2925f-b502-7432-88da-14e59a32faca', 3, '01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, 'CONSUME', 640, 360, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00'),
	('01a2925f-b599-77a7-a12d-a93e6ef87563', 4, '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'RESERVE', 5, 57995, '01a2925f-b599-77a7-a12d-a93dbbe8e79c', NULL, NULL, 'API', NULL, '2027-03-12 12:00:00+00'),
	('01a2925f-b5aa-7045-9f39-7f001ba84a38', 5, '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'RELEASE', 5, 58000, '01a2925f-b599-77a7-a12d-a93dbbe8e79c', NULL, 'The reservation expired.', 'AUTOMATION', NULL, '2027-04-20 12:00:00+00'),
	('01a2925f-b5b1-711b-a240-fbd569e51440', 6, '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 90000, 10000, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a2925f-b5bb-709c-928a-78b3c97e6229', 7, '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'REVERSE', 0.25, 10000.25, NULL, '01a2925f-b5b1-711b-a240-fbd569e51440', NULL, 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a2925f-b5c0-7267-8dea-3c8944398b22', 8, '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'RESERVE', 7, 9993.25, '01a2925f-b5bf-77d9-a293-54c6c1941dde', NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a2925f-b5c8-76f1-85f8-7de25bba21d1', 9, '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'ADJUST', 5, 18, NULL, NULL, 'Gift', 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a2925f-b5d6-7425-a775-acee6665521b', 10, '01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 1.5, 9991.75, NULL, NULL, NULL, 'API', '{"job": 1}', '2027-04-20 12:00:00+00');
INSERT INTO public.organizations OVERRIDING SYSTEM VALUE VALUES
	('01a2925f-b4cf-735f-b553-1659067caf72', 1, 'Alder Analytics', 'alder analytics', 'alder', 'Europe/Oslo', '2027-03-10 12:00:00+00', NULL),
	('01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 2, 'Harbor Logistics', 'harbor logistics', 'harbor', 'America/New_York', '2027-03-10 12:00:00+00', NULL),
	('01a2925f-b4dc-715f-a2b0-026dbecda9dc', 3, 'Kestrel Labs', 'kestrel labs', 'kestrel', 'Asia/Tokyo', '2027-03-10 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.periods VALUES
	('01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4d2-775b-86fd-6362b17f7b49', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false),
	('01a2925f-b4d9-77f5-9642-3cb30cfe2f23', '01a2925f-b4da-7485-b322-6c12934be515', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false),
	('01a2925f-b4dc-715f-a2b0-026dbecda9dc', '01a2925f-b4dd-744d-a868-48de38a87ceb', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 1, '2026-11-29 23:00:00+00', '2026-12-29 23:00:00+00', '2027-01-05 23:00:00+00', '01a2925f-b4b9-7719-af38-fb58be9c8816', false),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 2, '2026-12-29 23:00:00+00', '2027-01-29 23:00:00+00', '2027-02-05 23:00:00+00', '01a2925f-b4b9-7719-af38-fb58be9c8816', false),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 3, '2027-01-29 23:00:00+00', '2027-02-27 23:00:00+00', '2027-03-06 23:00:00+00', '01a2925f-b4b9-7719-af38-fb58be9c8816', false),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 4, '2027-02-27 23:00:00+00', '2027-03-29 22:00:00+00', '2027-04-05 22:00:00+00', '01a2925f-b4b9-7719-af38-fb58be9c8816', false),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 1, '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', '2027-04-17 22:00:00+00', '01a2925f-b4c0-7291-a066-8cc13cd8097c', false),
	('01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4ea-75f1-90ca-3f0fc465c575', 1, '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '01a2925f-b4bc-70b7-9965-2d2be1fd882c', false),
	('01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b4ee-723c-92e3-21b6b4f71183', 1, '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '01a2925f-b4c3-747a-a577-ef4b1fd750de', false),
	('01a2925f-b4dc-715f-a2b0-026dbecda9dc', '01a2925f-b4f4-7150-af25-b1bec207d1a1', 1, '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '01a2925f-b4c0-7291-a066-8cc13cd8097c', false),
	('01a2925f-b4dc-715f-a2b0-026dbecda9dc', 'de300000-0000-4000-8000-000000000002', 1, '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, NULL, false),
	('01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', 1, '2027-02-13 05:00:00+00', '2027-03-12 12:00:00+00', NULL, '01a2925f-b4b4-7394-890e-d39f9237c03f', false),
	('01a2925f-b4d9-77f5-9642-3cb30cfe2f23', 'de300000-0000-4000-8000-000000000004', 2, '2027-03-12 12:00:00+00', '2027-04-12 11:00:00+00', NULL, '01a2925f-b547-735e-88e6-8d9ff27aae45', false),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000003', 5, '2027-03-29 22:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '01a2925f-b4b9-7719-af38-fb58be9c8816', false),
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 2, '2027-04-20 12:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '01a2925f-b4c0-7291-a066-8cc13cd8097c', false),
	('01a2925f-b4d9-77f5-9642-3cb30cfe2f23', '01a2925f-b5e9-76a8-9189-59fd03433002', 1, '2027-06-01 04:00:00+00', NULL, NULL, NULL, false);
INSERT INTO public.plan_facets VALUES
	('01a2925f-b4b4-7394-890e-d39f9237c03f', '01a2925f-b4af-76c4-8605-0a49a6074594', '{reports}'),
	('01a2925f-b4b9-7719-af38-fb58be9c8816', '01a2925f-b4af-76c4-8605-0a49a6074594', '{reports,sso}'),
	('01a2925f-b547-735e-88e6-8d9ff27aae45', '01a2925f-b4af-76c4-8605-0a49a6074594', '{reports,sso}');
INSERT INTO public.plan_limits VALUES
	('01a2925f-b4b4-7394-890e-d39f9237c03f', 'api_calls', 0, 'QUOTA', 1000, 'calls', NULL, NULL, false),
	('01a2925f-b4b9-7719-af38-fb58be9c8816', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false),
	('01a2925f-b4b9-7719-af38-fb58be9c8816', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false),
	('01a2925f-b4c3-747a-a577-ef4b1fd750de', 'api_calls', 0, 'QUOTA', 50000, 'calls', NULL, NULL, false),
	('01a2925f-b547-735e-88e6-8d9ff27aae45', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false),
	('01a2925f-b547-735e-88e6-8d9ff27aae45', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false);
INSERT INTO public.plans OVERRIDING SYSTEM VALUE VALUES
	('01a2925f-b4b4-7394-890e-d39f9237c03f', 1, '01a2925f-b4b4-7394-890e-d39f9237c03f', 1, '01a2925f-b4ad-71c1-9c38-d25de9dcb0a7', 'Trial', 'trial', NULL, true, true, 30, 'DAY', 0, NULL, NULL, '01a2925f-b4b4-7394-890e-d3a08bbdae10', 'no-renewal', 'NONE', 0, NULL),
	('01a2925f-b4bc-70b7-9965-2d2be1fd882c', 3, '01a2925f-b4bc-70b7-9965-2d2be1fd882c', 1, '01a2925f-b4bb-711f-9e66-1a8114b2a857', 'Five seats', 'five seats', NULL, true, true, 1, 'YEAR', 0, NULL, 5, NULL, NULL, NULL, NULL, NULL),
	('01a2925f-b4c0-7291-a066-8cc13cd8097c', 4, '01a2925f-b4c0-7291-a066-8cc13cd8097c', 1, '01a2925f-b4be-7520-a988-f87fff6c1881', 'Annual', 'annual', NULL, true, true, 1, 'YEAR', 14, NULL, NULL, '01a2925f-b4c0-7291-a066-8cc28225fac9', 'invoiced', 'MANUAL', 30, NULL),
	('01a2925f-b4c3-747a-a577-ef4b1fd750de', 5, '01a2925f-b4c3-747a-a577-ef4b1fd750de', 1, '01a2925f-b4c1-70e8-811e-24c31ac4815f', '50k calls', '50k calls', NULL, true, true, 1, 'YEAR', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a2925f-b4b9-7719-af38-fb58be9c8816', 2, '01a2925f-b4b9-7719-af38-fb58be9c8816', 1, '01a2925f-b4ad-71c1-9c38-d25de9dcb0a7', 'Team', 'team', NULL, true, false, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a2925f-b4b9-7719-af38-fb5906a60db4', 'monthly', 'AUTOMATIC', 0, NULL),
	('01a2925f-b547-735e-88e6-8d9ff27aae45', 6, '01a2925f-b4b9-7719-af38-fb58be9c8816', 2, '01a2925f-b4ad-71c1-9c38-d25de9dcb0a7', 'Team', 'team', NULL, true, true, 1, 'MONTH', 3, 'Billed monthly. Cancel at any time.', NULL, '01a2925f-b4b9-7719-af38-fb5906a60db4', 'monthly', 'AUTOMATIC', 0, NULL);
INSERT INTO public.reservations VALUES
	('01a2925f-b599-77a7-a12d-a93dbbe8e79c', '01a2925f-b4cf-735f-b553-1659067caf72', 'api_calls', 5, 'EXPIRED', '2027-03-12 12:15:00+00'),
	('01a2925f-b5bf-77d9-a293-54c6c1941dde', '01a2925f-b4cf-735f-b553-1659067caf72', 'api_calls', 7, 'HELD', '2027-04-20 12:15:00+00');
INSERT INTO public.secrets VALUES
	('token_signing', '4811a746-135c-4e37-bfba-3dbea25f0b3c415f1640-7cd1-41a9-9a9a-c6274c7c9cab');
INSERT INTO public.suspensions VALUES
	('01a2925f-b4cf-735f-b553-1659067caf72', 'de300000-0000-4000-8000-000000000001', 1, '2027-03-10 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.webhook_deliveries OVERRIDING SYSTEM VALUE VALUES
	('71738666-c8db-459d-9c75-df29e635caa2', 1, '01a2925f-b52d-7268-abf7-498392de6b5c', '01a2925f-b4cf-735f-b553-1659067caf72', '01a2925f-b5b1-711b-a240-fbd74e8f8eb2', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]');
INSERT INTO public.webhook_endpoints OVERRIDING SYSTEM VALUE VALUES
	('01a2925f-b52d-7268-abf7-498392de6b5c', 1, 'https://hooks.invalid/', NULL, '{limit.*}', true, '2027-03-10 12:00:00+00', 'whsec_DqK9qZxTf2W6LX0dTchhNKMoq8kJTRSb6FdnZ5g72yE=', NULL, NULL);
SELECT pg_catalog.setval('public.api_keys_number_seq', 1, true);
SELECT pg_catalog.setval('public.attachments_number_seq', 4, true);
SELECT pg_catalog.setval('public.definitions_number_seq', 6, true);
SELECT pg_catalog.setval('public.entitlements_number_seq', 11, true);
SELECT pg_catalog.setval('public.events_number_seq', 58, true);
SELECT pg_catalog.setval('public.facet_definitions_number_seq', 4, true);
SELECT pg_catalog.setval('public.ledger_number_seq', 10, true);
SELECT pg_catalog.setval('public.organizations_number_seq', 3, true);
SELECT pg_catalog.setval('public.plans_number_seq', 6, true);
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
ALTER TABLE ONLY public.grantbook_migrations
    ADD CONSTRAINT grantbook_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.idempotency_records
    ADD CONSTRAINT idempotency_records_pkey PRIMARY KEY (organization_id, mutation, key);
ALTER TABLE ONLY public.ledger
    ADD CONSTRAINT ledger_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.organizations
    ADD CONSTRAINT organizations_external_id_key UNIQUE (external_id);
ALTER TABLE ONLY public.organizations
    ADD CONSTRAINT organizations_number_key UNIQUE (number);
ALTER TABLE ONLY public.organizations
    ADD CONSTRAINT organizations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.periods
    ADD CONSTRAINT periods_pkey PRIMARY KEY (entitlement_id, sequence);
ALTER TABLE ONLY public.plan_facets
    ADD CONSTRAINT plan_facets_pkey PRIMARY KEY (plan_id, facet_definition_id);
ALTER TABLE ONLY public.plan_limits
    ADD CONSTRAINT plan_limits_pkey PRIMARY KEY (plan_id, key);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_lineage_id_version_key UNIQUE (lineage_id, version);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_pkey PRIMARY KEY (id);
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
CREATE INDEX attachments_order ON public.attachments USING btree (entitlement_id, kind, number);
CREATE INDEX entitlements_definition ON public.entitlements USING btree (definition_id, number);
CREATE INDEX entitlements_end_date ON public.entitlements USING btree (end_date) WHERE (end_date IS NOT NULL);
CREATE INDEX entitlements_expiring ON public.entitlements USING btree (ends_at) WHERE ('expiring_soon'::text = ANY (pending_notices));
CREATE INDEX entitlements_holding ON public.entitlements USING btree (organization_id, definition_id);
CREATE UNIQUE INDEX entitlements_one_instance ON public.entitlements USING btree (organization_id, definition_id) WHERE (is_exclusive AND (revoked_at IS NULL));
CREATE INDEX entitlements_organization ON public.entitlements USING btree (organization_id, number);
CREATE INDEX entitlements_wake ON public.entitlements USING btree (wake_at) WHERE (wake_at IS NOT NULL);
CREATE UNIQUE INDEX events_feed ON public.events USING btree ("position") WHERE ("position" IS NOT NULL);
CREATE INDEX events_history ON public.events USING btree (entitlement_id, number) WHERE (entitlement_id IS NOT NULL);
CREATE INDEX events_organization ON public.events USING btree (organization_id, "position") WHERE ("position" IS NOT NULL);
CREATE INDEX events_unpublished ON public.events USING btree (number) WHERE ("position" IS NULL);
CREATE INDEX facet_instances_definition ON public.facet_instances USING btree (facet_definition_id);
CREATE INDEX idempotency_records_age ON public.idempotency_records USING btree (created_at);
CREATE INDEX ledger_entitlement ON public.ledger USING btree (entitlement_id, number);
CREATE INDEX ledger_reservation ON public.ledger USING btree (reservation_id) WHERE (reservation_id IS NOT NULL);
CREATE INDEX ledger_reversals ON public.ledger USING btree (reverses_id) WHERE (reverses_id IS NOT NULL);
CREATE INDEX ledger_usage ON public.ledger USING btree (organization_id, limit_key, occurred_at);
CREATE INDEX organizations_name ON public.organizations USING btree (name_key);
CREATE INDEX periods_plan ON public.periods USING btree (plan_id) WHERE (plan_id IS NOT NULL);
CREATE INDEX plans_definition ON public.plans USING btree (definition_id, number);
CREATE UNIQUE INDEX plans_name ON public.plans USING btree (definition_id, name_key) WHERE is_latest;
CREATE INDEX reservations_held ON public.reservations USING btree (organization_id, limit_key, expires_at) WHERE (status = 'HELD'::text);
CREATE INDEX webhook_deliveries_age ON public.webhook_deliveries USING btree (created_at) WHERE (next_attempt_at IS NULL);
CREATE INDEX webhook_deliveries_due ON public.webhook_deliveries USING btree (endpoint_id, next_attempt_at, number) WHERE (next_attempt_at IS NOT NULL);
CREATE INDEX webhook_deliveries_log ON public.webhook_deliveries USING btree (endpoint_id, number);
CREATE TRIGGER ledger_is_append_only BEFORE DELETE OR UPDATE ON public.ledger FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_ledger_edit();
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES public.organizations(id);
ALTER TABLE ONLY public.attachments
    ADD CONSTRAINT attachments_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.counters
    ADD CONSTRAINT counters_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_definition_id_fkey FOREIGN KEY (definition_id) REFERENCES public.definitions(id);
ALTER TABLE ONLY public.entitlements
    ADD CONSTRAINT entitlements_organization_id_fkey FOREIGN KEY (organization_id) REFERENCES public.organizations(id);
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
ALTER TABLE ONLY public.periods
    ADD CONSTRAINT periods_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.periods
    ADD CONSTRAINT periods_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES public.plans(id);
ALTER TABLE ONLY public.plan_facets
    ADD CONSTRAINT plan_facets_facet_definition_id_fkey FOREIGN KEY (facet_definition_id) REFERENCES public.facet_definitions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.plan_facets
    ADD CONSTRAINT plan_facets_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES public.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.plan_limits
    ADD CONSTRAINT plan_limits_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES public.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_definition_id_fkey FOREIGN KEY (definition_id) REFERENCES public.definitions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.suspensions
    ADD CONSTRAINT suspensions_entitlement_id_fkey FOREIGN KEY (entitlement_id) REFERENCES public.entitlements(id);
ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_endpoint_id_fkey FOREIGN KEY (endpoint_id) REFERENCES public.webhook_endpoints(id) ON DELETE CASCADE;
