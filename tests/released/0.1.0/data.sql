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
    parked_until timestamp with time zone,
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
	('01a29268-c8d2-7152-b11a-359daf1fc944', 1, 'Fixture', 'ADMIN', NULL, 'gbk_6c5c19', '9e3968b764ea97eeb8e836832d11dce2bbfe494e81053c2978bbc7287e752b3c', '2027-04-20 12:00:00+00', NULL);
INSERT INTO public.attachments OVERRIDING SYSTEM VALUE VALUES
	(1, '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c7aa-74ad-97e8-8bd58d82efb6', 'BENEFICIARY', 'user', 'u-101', NULL, '2027-03-10 12:00:00+00'),
	(2, '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c7aa-74ad-97e8-8bd58d82efb6', 'BENEFICIARY', 'user', 'u-102', NULL, '2027-03-10 12:00:00+00'),
	(3, '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c7aa-74ad-97e8-8bd58d82efb6', 'BENEFICIARY', 'user', 'u-103', NULL, '2027-03-10 12:00:00+00'),
	(4, '01a29268-c798-7431-97ae-8bafcd426d15', '01a29268-c8f7-7294-9e37-3a2b9c862c37', 'RESOURCE', 'device', 'pc-1', NULL, '2027-04-20 12:00:00+00');
INSERT INTO public.counters VALUES
	('01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, '2027-03-12 12:00:00+00', 100000, 0, 640, 0, 0, NULL),
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, '2027-02-27 23:00:00+00', 100000, 0, 42000, 0, 0, NULL),
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'projects', 1, '2026-11-29 23:00:00+00', 20, 5, 7, 0, 0, NULL),
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, '2027-03-29 22:00:00+00', 100000, 0, 90001.25, 7, 80, NULL);
INSERT INTO public.definitions OVERRIDING SYSTEM VALUE VALUES
	('01a29268-c723-75df-a713-16d79d0b6453', 1, 'Community', 'community', 'What every customer has.', 'FEATURE', true, false, NULL, true),
	('01a29268-c741-7618-a366-fe9737ca557a', 2, 'Beta Access', 'beta access', 'Features before release.', 'FEATURE', true, false, 90, false),
	('01a29268-c74c-75ee-ba71-63e4c370b8fc', 3, 'Workspace', 'workspace', 'The product itself.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a29268-c761-7552-b468-4a509284050d', 4, 'Editor Seats', 'editor seats', 'For named users.', 'LICENSE', true, false, NULL, false),
	('01a29268-c771-7473-8c15-9c332cb83e1c', 5, 'Priority Support', 'priority support', 'A four-hour response.', 'SERVICE_CONTRACT', true, false, NULL, false),
	('01a29268-c778-76dd-a342-e29fe02b4c8c', 6, 'Top-up', 'top-up', 'Extra calls.', 'CREDIT_PACK', true, true, NULL, false);
INSERT INTO public.entitlements OVERRIDING SYSTEM VALUE VALUES
	('01a29268-c794-7479-82ec-641159206f91', 1, '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c723-75df-a713-16d79d0b6453', NULL, true, 'Europe/Oslo', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL),
	('01a29268-c799-76f9-b5b3-71578bb7797a', 2, '01a29268-c798-7431-97ae-8bafcd426d15', '01a29268-c723-75df-a713-16d79d0b6453', NULL, true, 'America/New_York', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL),
	('01a29268-c79e-7040-b3bb-63faa24dd3e2', 3, '01a29268-c79c-7769-95b6-29a7a1ed3b65', '01a29268-c723-75df-a713-16d79d0b6453', NULL, true, 'Asia/Tokyo', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL),
	('01a29268-c7aa-74ad-97e8-8bd58d82efb6', 6, '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c761-7552-b468-4a509284050d', '01a29268-c767-744f-b302-ed49d3594fc5', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '2026-11-30', '2027-11-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, 5, true, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2027-11-29 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL),
	('01a29268-c7af-706a-a97b-256ba3a4ccd9', 7, '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c778-76dd-a342-e29fe02b4c8c', '01a29268-c780-7411-b723-a38727b30b26', false, 'Europe/Oslo', '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '2027-03-05', '2028-03-04', '2027-03-04 23:00:00+00', '2027-03-04 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2028-03-04 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000002', 10, '01a29268-c79c-7769-95b6-29a7a1ed3b65', '01a29268-c741-7618-a366-fe9737ca557a', NULL, true, 'Asia/Tokyo', '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, '2027-02-28', '2027-05-28', '2027-02-27 15:00:00+00', '2027-02-27 15:00:00+00', 90, 'DAY', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10 12:00:00+00', NULL, 2, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000003', 4, '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c74c-75ee-ba71-63e4c370b8fc', '01a29268-c75f-7471-a5b1-912a0258e697', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '2026-11-30', '2027-04-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'MONTH', 7, 'AUTOMATIC', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 5, '{}', '2027-04-29 22:00:00+00', 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2027-03-10 12:00:00+00'),
	('01a29268-c7b4-72a5-851d-43ba7dd3c6eb', 9, '01a29268-c79c-7769-95b6-29a7a1ed3b65', '01a29268-c771-7473-8c15-9c332cb83e1c', '01a29268-c774-7466-8570-02641ccc003a', true, 'Asia/Tokyo', '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '2026-03-05', '2027-03-04', '2026-03-04 15:00:00+00', '2026-03-04 15:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000004', 8, '01a29268-c798-7431-97ae-8bafcd426d15', '01a29268-c74c-75ee-ba71-63e4c370b8fc', '01a29268-c81f-74f1-baaf-69e6f16cd10c', true, 'America/New_York', '2027-02-13 05:00:00+00', '2027-04-12 11:00:00+00', NULL, '2027-02-13', '2027-04-12', '2027-02-13 05:00:00+00', '2027-03-12 12:00:00+00', 1, 'MONTH', 3, 'AUTOMATIC', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, '2027-03-12 12:00:00+00', NULL, NULL, 3, '{}', NULL, 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2027-03-12 12:00:00+00'),
	('de300000-0000-4000-8000-000000000001', 5, '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c771-7473-8c15-9c332cb83e1c', '01a29268-c774-7466-8570-02641ccc003a', true, 'Europe/Oslo', '2026-04-03 22:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '2026-04-04', '2029-12-31', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, 'PO 4471', 4, '{expiring_soon,renewal_due,entered_grace,expired}', '2029-12-01 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL),
	('01a29268-c8f7-7294-9e37-3a2b9c862c37', 11, '01a29268-c798-7431-97ae-8bafcd426d15', '01a29268-c778-76dd-a342-e29fe02b4c8c', NULL, false, 'America/New_York', '2027-06-01 04:00:00+00', NULL, NULL, '2027-06-01', NULL, '2027-06-01 04:00:00+00', '2027-06-01 04:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, true, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{started}', '2027-06-01 04:00:00+00', 'admin', 'API', NULL, NULL, NULL);
INSERT INTO public.events OVERRIDING SYSTEM VALUE VALUES
	('01a29268-c73e-74f2-b570-b6d92f083f88', 1, 1, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c723-75df-a713-16d79d0b6453", "name": "Community", "isActive": true, "modelType": "FEATURE", "description": "What every customer has.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": true}, "before": null}'),
	('01a29268-c742-7446-a603-6107e3adf085', 2, 2, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c741-7618-a366-fe9737ca557a", "name": "Beta Access", "isActive": true, "modelType": "FEATURE", "description": "Features before release.", "defaultTermDays": 90, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a29268-c749-70ce-8f1c-e200e90cce93', 3, 3, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c748-732e-b368-be6f5f039518", "name": "Features", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a29268-c741-7618-a366-fe9737ca557a"}, "before": null}'),
	('01a29268-c74c-75ee-ba71-63e589361058', 4, 4, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c74c-75ee-ba71-63e4c370b8fc", "name": "Workspace", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The product itself.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a29268-c74e-7723-b95e-70671cb06599', 5, 5, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c74d-76ab-9d2a-fac6e18cc026", "name": "Modules", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["reports", "sso", "audit-log"], "allowMultipleValues": true, "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc"}, "before": null}'),
	('01a29268-c755-72a6-9cc1-2ebec7dc7d0c', 6, 6, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c754-702e-b195-9ca0e8e4dbe9", "name": "Region", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["eu", "us"], "allowMultipleValues": false, "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc"}, "before": null}'),
	('01a29268-c758-773c-9402-9688a054c126', 7, 7, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c757-7789-99df-c20de5e22101", "name": "Cost center", "isActive": true, "isInternal": true, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc"}, "before": null}'),
	('01a29268-c75d-7003-a627-5bd09af349bf', 8, 8, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c75a-738c-b04a-c2a6b2cfda03", "name": "Trial", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc"}, "before": null}'),
	('01a29268-c760-7753-a058-3efd381beff0', 9, 9, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c75f-7471-a5b1-912a0258e697", "name": "Team", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc"}, "before": null}'),
	('01a29268-c762-7446-8e08-a51cc61adfbe', 10, 10, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c761-7552-b468-4a509284050d", "name": "Editor Seats", "isActive": true, "modelType": "LICENSE", "description": "For named users.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a29268-c767-744f-b302-ed4a67b2ae97', 11, 11, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c767-744f-b302-ed49d3594fc5", "name": "Five seats", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29268-c761-7552-b468-4a509284050d"}, "before": null}'),
	('01a29268-c772-769c-9b6b-78ef5c0977e3', 12, 12, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c771-7473-8c15-9c332cb83e1c", "name": "Priority Support", "isActive": true, "modelType": "SERVICE_CONTRACT", "description": "A four-hour response.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a29268-c775-760c-b0e9-0de0fae1c838', 13, 13, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c774-7466-8570-02641ccc003a", "name": "Annual", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c"}, "before": null}'),
	('01a29268-c779-77a9-9ad2-ff1585006a50', 14, 14, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c778-76dd-a342-e29fe02b4c8c", "name": "Top-up", "isActive": true, "modelType": "CREDIT_PACK", "description": "Extra calls.", "defaultTermDays": null, "allowMultipleInstances": true, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a29268-c780-7411-b723-a388f2b512e2', 15, 15, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c780-7411-b723-a38727b30b26", "name": "50k calls", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29268-c778-76dd-a342-e29fe02b4c8c"}, "before": null}'),
	('01a29268-c793-776b-a302-c5f232c5ec63', 16, 16, 'organization.created', '01a29268-c792-7556-9651-7021e6324f45', NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"name": "Alder Analytics", "timeZone": "Europe/Oslo", "externalId": "alder", "isArchived": false}, "before": null}'),
	('01a29268-c794-7479-82ec-64127b4eb0b4', 17, 17, 'entitlement.granted', '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c794-7479-82ec-641159206f91', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29268-c723-75df-a713-16d79d0b6453", "entitlementDefinitionName": "Community"}'),
	('01a29268-c798-7431-97ae-8bb0a1610691', 18, 18, 'organization.created', '01a29268-c798-7431-97ae-8bafcd426d15', NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"name": "Harbor Logistics", "timeZone": "America/New_York", "externalId": "harbor", "isArchived": false}, "before": null}'),
	('01a29268-c799-76f9-b5b3-71582490c618', 19, 19, 'entitlement.granted', '01a29268-c798-7431-97ae-8bafcd426d15', '01a29268-c799-76f9-b5b3-71578bb7797a', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29268-c723-75df-a713-16d79d0b6453", "entitlementDefinitionName": "Community"}'),
	('01a29268-c79d-74ea-bbd6-8dd0f9bd0492', 20, 20, 'organization.created', '01a29268-c79c-7769-95b6-29a7a1ed3b65', NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}, "before": null}'),
	('01a29268-c79e-7040-b3bb-63fb5f4f563c', 21, 21, 'entitlement.granted', '01a29268-c79c-7769-95b6-29a7a1ed3b65', '01a29268-c79e-7040-b3bb-63faa24dd3e2', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29268-c723-75df-a713-16d79d0b6453", "entitlementDefinitionName": "Community"}'),
	('01a29268-c7a1-75a7-931e-99b1d3134eda', 22, 22, 'entitlement.granted', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a29268-c74d-76ab-9d2a-fac6e18cc026"}, {"name": "Region", "values": ["eu"], "facetDefinitionId": "01a29268-c754-702e-b195-9ca0e8e4dbe9"}], "planId": "01a29268-c75f-7471-a5b1-912a0258e697", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc", "entitlementDefinitionName": "Workspace"}'),
	('01a29268-c7a8-774d-a89b-9c7e92bf94c6', 23, 23, 'entitlement.granted', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "facets": [], "planId": "01a29268-c774-7466-8570-02641ccc003a", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c", "entitlementDefinitionName": "Priority Support"}'),
	('01a29268-c7ab-7430-9c56-45d888106bec', 24, 24, 'entitlement.granted', '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c7aa-74ad-97e8-8bd58d82efb6', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-11-29T23:00:00+00:00", "facets": [], "planId": "01a29268-c767-744f-b302-ed49d3594fc5", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [{"entityId": "u-101", "entityType": "user", "displayName": null}, {"entityId": "u-102", "entityType": "user", "displayName": null}, {"entityId": "u-103", "entityType": "user", "displayName": null}], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29268-c761-7552-b468-4a509284050d", "entitlementDefinitionName": "Editor Seats"}'),
	('01a29268-c7af-706a-a97b-256c0ecd943c', 25, 25, 'entitlement.granted', '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c7af-706a-a97b-256ba3a4ccd9', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-04T23:00:00+00:00", "facets": [], "planId": "01a29268-c780-7411-b723-a38727b30b26", "status": "ACTIVE", "startsAt": "2027-03-04T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29268-c778-76dd-a342-e29fe02b4c8c", "entitlementDefinitionName": "Top-up"}'),
	('01a29268-c7b1-7163-b43a-0c3418637966', 26, 26, 'entitlement.granted', '01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a29268-c74d-76ab-9d2a-fac6e18cc026"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a29268-c754-702e-b195-9ca0e8e4dbe9"}], "planId": "01a29268-c75a-738c-b04a-c2a6b2cfda03", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc", "entitlementDefinitionName": "Workspace"}'),
	('01a29268-c7b4-72a5-851d-43bba681b938', 27, 27, 'entitlement.granted', '01a29268-c79c-7769-95b6-29a7a1ed3b65', '01a29268-c7b4-72a5-851d-43ba7dd3c6eb', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-04T15:00:00+00:00", "facets": [], "planId": "01a29268-c774-7466-8570-02641ccc003a", "status": "ACTIVE", "startsAt": "2026-03-04T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-18T15:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c", "entitlementDefinitionName": "Priority Support"}'),
	('01a29268-c7b7-76d6-893b-f111b1074691', 28, 28, 'entitlement.granted', '01a29268-c79c-7769-95b6-29a7a1ed3b65', 'de300000-0000-4000-8000-000000000002', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "facets": [{"name": "Features", "values": ["ai-search", "export"], "facetDefinitionId": "01a29268-c748-732e-b368-be6f5f039518"}], "planId": null, "status": "ACTIVE", "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29268-c741-7618-a366-fe9737ca557a", "entitlementDefinitionName": "Beta Access"}'),
	('01a29268-c7bc-70df-ab79-4f7d20df3fe7', 29, 29, 'quantity.consumed', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "42000", "sourceType": "API", "ledgerEntryId": "01a29268-c7bc-70df-ab79-4f7c434da118", "reservationId": null, "availableAfter": "58000"}'),
	('01a29268-c7c0-75b6-959b-f5e8999f99aa', 30, 30, 'quantity.consumed', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"reason": null, "limitKey": "projects", "quantity": "7", "sourceType": "API", "ledgerEntryId": "01a29268-c7c0-75b6-959b-f5e738e18942", "reservationId": null, "availableAfter": "13"}'),
	('01a29268-c7c1-77a9-ab11-f9c2a5d3f0d8', 31, 31, 'quantity.consumed', '01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', 'demo', '2027-03-10 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "640", "sourceType": "API", "ledgerEntryId": "01a29268-c7c1-77a9-ab11-f9c154e44846", "reservationId": null, "availableAfter": "360"}'),
	('01a29268-c7f8-70fc-b183-91160ec6df5d', 32, 32, 'webhook.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c7f7-7350-b2c0-e21443467ba0", "isEnabled": true, "eventTypes": ["limit.*"]}, "before": null}'),
	('01a29268-c820-7710-b720-8b2f04809f92', 33, 33, 'plan.revised', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29268-c81f-74f1-baaf-69e6f16cd10c", "name": "Team", "version": 2, "isActive": true, "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc"}, "before": {"id": "01a29268-c75f-7471-a5b1-912a0258e697", "name": "Team", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc"}}'),
	('01a29268-c82e-72a0-8523-6ef688faf8dc', 34, 34, 'entitlement.suspended', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "status": "SUSPENDED", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c", "entitlementDefinitionName": "Priority Support"}'),
	('01a29268-c841-7112-b196-c1293af61e85', 35, 35, 'entitlement.revoked', '01a29268-c79c-7769-95b6-29a7a1ed3b65', 'de300000-0000-4000-8000-000000000002', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "REVOKED", "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "ACTIVE", "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "reason": "Ended", "entitlementDefinitionId": "01a29268-c741-7618-a366-fe9737ca557a", "entitlementDefinitionName": "Beta Access"}'),
	('01a29268-c854-745e-9983-03eaeb5fc30f', 36, 36, 'entitlement.resumed', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "status": "SUSPENDED", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c", "entitlementDefinitionName": "Priority Support"}'),
	('01a29268-c86a-7521-b76a-ce6db470affd', 37, 37, 'entitlement.plan_changed', '01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a29268-c74d-76ab-9d2a-fac6e18cc026"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a29268-c754-702e-b195-9ca0e8e4dbe9"}], "planId": "01a29268-c81f-74f1-baaf-69e6f16cd10c", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "termsText": "Billed monthly. Cancel at any time.", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a29268-c74d-76ab-9d2a-fac6e18cc026"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a29268-c754-702e-b195-9ca0e8e4dbe9"}], "planId": "01a29268-c75a-738c-b04a-c2a6b2cfda03", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "termsText": null, "cancelledAt": null, "graceEndsAt": null}, "reason": null, "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc", "entitlementDefinitionName": "Workspace"}'),
	('01a29268-c87c-72bc-8e7c-a787c712aa89', 38, 38, 'entitlement.cancelled', '01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29268-c81f-74f1-baaf-69e6f16cd10c", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": "2027-03-12T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29268-c81f-74f1-baaf-69e6f16cd10c", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc", "entitlementDefinitionName": "Workspace"}'),
	('01a29268-c88d-7380-8eab-1b6442182b28', 39, 39, 'quantity.reserved', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-03-12 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a29268-c88c-70ca-836c-a5e0ae64de35", "reservationId": "01a29268-c88c-70ca-836c-a5dfe59c4ec9", "availableAfter": "57995"}'),
	('01a29268-c89a-775f-92f7-570d58258231', 40, 40, 'organization.archived', '01a29268-c79c-7769-95b6-29a7a1ed3b65', NULL, 'admin', '2027-03-12 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": true}, "before": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}}'),
	('01a29268-c89f-71b0-a522-f1b142e90bb1', 41, 41, 'entitlement.renewed', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-03-29 22:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a29268-c75f-7471-a5b1-912a0258e697", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a29268-c75f-7471-a5b1-912a0258e697", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc", "entitlementDefinitionName": "Workspace"}'),
	('01a29268-c89f-71b0-a522-f1b23bece03a', 42, 42, 'entitlement.renewal_due', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-10 12:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c", "entitlementDefinitionName": "Priority Support"}'),
	('01a29268-c89f-71b0-a522-f1b35e7ef200', 43, 43, 'entitlement.expiring_soon', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-27 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c", "entitlementDefinitionName": "Priority Support"}'),
	('01a29268-c89f-71b0-a522-f1b44cc7d3d2', 44, 44, 'entitlement.entered_grace', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-03 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c", "entitlementDefinitionName": "Priority Support"}'),
	('01a29268-c89f-71b0-a522-f1b53a668b57', 45, 45, 'entitlement.expired', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-17 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c", "entitlementDefinitionName": "Priority Support"}'),
	('01a29268-c89f-71b0-a522-f1b6a5b3621a', 46, 46, 'entitlement.expired', '01a29268-c79c-7769-95b6-29a7a1ed3b65', '01a29268-c7b4-72a5-851d-43ba7dd3c6eb', 'clock', '2027-03-18 15:00:00+00', '{"endsAt": "2027-03-04T15:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "endDate": "2027-03-04", "startsAt": "2026-03-04T15:00:00+00:00", "graceEndsAt": "2027-03-18T15:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c", "entitlementDefinitionName": "Priority Support"}'),
	('01a29268-c89f-71b0-a522-f1b7eb01c490', 47, 47, 'entitlement.expiring_soon', '01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-05 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29268-c81f-74f1-baaf-69e6f16cd10c", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc", "entitlementDefinitionName": "Workspace"}'),
	('01a29268-c89f-71b0-a522-f1b818df63d7', 48, 48, 'entitlement.expired', '01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-12 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29268-c81f-74f1-baaf-69e6f16cd10c", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a29268-c74c-75ee-ba71-63e4c370b8fc", "entitlementDefinitionName": "Workspace"}'),
	('01a29268-c8a1-708a-872e-69f21095ef2d', 49, 49, 'quantity.released', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-04-20 12:00:00+00', '{"reason": "The reservation expired.", "limitKey": "api_calls", "quantity": "5", "sourceType": "AUTOMATION", "ledgerEntryId": "01a29268-c8a1-708a-872e-69f1538359ad", "reservationId": "01a29268-c88c-70ca-836c-a5dfe59c4ec9", "availableAfter": "58000"}'),
	('01a29268-c8ab-7719-b6e0-15f73559d1bb', 50, 50, 'quantity.consumed', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "90000", "sourceType": "API", "ledgerEntryId": "01a29268-c8ab-7719-b6e0-15f63e1137aa", "reservationId": null, "availableAfter": "10000"}'),
	('01a29268-c8ab-7719-b6e0-15f8b20cee74', 51, 51, 'limit.approached', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"used": "90000", "granted": "100000", "percent": 80, "limitKey": "api_calls"}'),
	('01a29268-c8b9-70fb-a860-555372dbf975', 52, 52, 'quantity.reversed', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "0.25", "sourceType": "API", "ledgerEntryId": "01a29268-c8b9-70fb-a860-5552681b9172", "reservationId": null, "availableAfter": "10000.25"}'),
	('01a29268-c8c0-776d-9032-a6958b15bc64', 53, 53, 'quantity.reserved', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "7", "sourceType": "API", "ledgerEntryId": "01a29268-c8c0-776d-9032-a694e0d539ae", "reservationId": "01a29268-c8bf-748f-a9bb-00f065734419", "availableAfter": "9993.25"}'),
	('01a29268-c8cb-71c1-8f47-b125c83689e2', 54, 54, 'quantity.adjusted', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": "Gift", "limitKey": "projects", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a29268-c8cb-71c1-8f47-b12496adf8f1", "reservationId": null, "availableAfter": "18"}'),
	('01a29268-c8d3-70d0-99af-7b764cb6eb89', 55, 55, 'key.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a29268-c8d2-7152-b11a-359daf1fc944", "name": "Fixture", "role": "ADMIN", "organizationId": null}'),
	('01a29268-c8de-7395-b7da-d0985d9a1ca7', 56, 56, 'quantity.consumed', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "1.5", "sourceType": "API", "ledgerEntryId": "01a29268-c8de-7395-b7da-d097051c5dd6", "reservationId": null, "availableAfter": "9991.75"}'),
	('01a29268-c8eb-72bd-a33c-463e9ff0ab9e', 57, 57, 'entitlement.renewed', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2029-12-31T23:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2030-01-14T23:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29268-c774-7466-8570-02641ccc003a", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "entitlementDefinitionId": "01a29268-c771-7473-8c15-9c332cb83e1c", "entitlementDefinitionName": "Priority Support"}'),
	('01a29268-c8f7-7294-9e37-3a2cb147916a', 58, 58, 'entitlement.granted', '01a29268-c798-7431-97ae-8bafcd426d15', '01a29268-c8f7-7294-9e37-3a2b9c862c37', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-06-01T04:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": [{"entityId": "pc-1", "entityType": "device", "displayName": null}]}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a29268-c778-76dd-a342-e29fe02b4c8c", "entitlementDefinitionName": "Top-up"}');
INSERT INTO public.facet_definitions OVERRIDING SYSTEM VALUE VALUES
	('01a29268-c748-732e-b368-be6f5f039518', 1, '01a29268-c741-7618-a366-fe9737ca557a', 'Features', 'features', true, false, false, true, NULL),
	('01a29268-c74d-76ab-9d2a-fac6e18cc026', 2, '01a29268-c74c-75ee-ba71-63e4c370b8fc', 'Modules', 'modules', true, false, false, true, '{reports,sso,audit-log}'),
	('01a29268-c754-702e-b195-9ca0e8e4dbe9', 3, '01a29268-c74c-75ee-ba71-63e4c370b8fc', 'Region', 'region', true, false, false, false, '{eu,us}'),
	('01a29268-c757-7789-99df-c20de5e22101', 4, '01a29268-c74c-75ee-ba71-63e4c370b8fc', 'Cost center', 'cost center', true, false, true, true, NULL);
INSERT INTO public.facet_instances VALUES
	('01a29268-c7a1-75a7-931e-99af03d38009', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', '01a29268-c74d-76ab-9d2a-fac6e18cc026', '{reports,sso}'),
	('01a29268-c7a1-75a7-931e-99b09ed3f67d', '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', '01a29268-c754-702e-b195-9ca0e8e4dbe9', '{eu}'),
	('01a29268-c7b1-7163-b43a-0c336173b8ee', '01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', '01a29268-c754-702e-b195-9ca0e8e4dbe9', '{us}'),
	('01a29268-c7b7-76d6-893b-f11038ef44fe', '01a29268-c79c-7769-95b6-29a7a1ed3b65', 'de300000-0000-4000-8000-000000000002', '01a29268-c748-732e-b368-be6f5f039518', '{ai-search,export}'),
	('01a29268-c7b1-7163-b43a-0c322cd240ff', '01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', '01a29268-c74d-76ab-9d2a-fac6e18cc026', '{reports,sso}');
INSERT INTO public.grantbook_migrations VALUES
	(1, '0001_core', '9d3a3086284e70c61327eddc715a771414cc1eab95fab796ace5cc506aa62ce4', '2026-12-20 07:44:28.96251+00'),
	(2, '0002_quantities', 'da75515cd75a25d530510b2f6d07445c75402ab636f3fcc5f294c64e0b8bfc4f', '2026-12-20 07:44:28.96251+00'),
	(3, '0003_webhooks', '791b8584e0be708f83e232cb5a16f6204154ccadd168fc720bbbcaccc3b37c1f', '2026-12-20 07:44:28.96251+00');
INSERT INTO public.idempotency_records VALUES
	('01a29268-c792-7556-9651-7021e6324f45', 'consumeQuantity', 'k', '1836bb0b9642269a808b3735cfce62c5f5fe3ac613245becb8b27e4c1ce10391', '{"ids": ["01a29268-c8de-7395-b7da-d097051c5dd6"], "caveats": []}', '2027-04-20 12:00:00+00'),
	('01a29268-c792-7556-9651-7021e6324f45', 'renewEntitlement', 'k', 'ff0d4befffd510b25d08211a4cad57874258d000b8af8ee35af71d82252dd98a', '{"caveats": []}', '2027-04-20 12:00:00+00'),
	('01a29268-c798-7431-97ae-8bafcd426d15', 'grantEntitlement', 'k', 'b663992a35f719ad131470f3bcb65c5836c85e05076b2f9c36afc519193e042d', '{"ids": ["01a29268-c8f7-7294-9e37-3a2b9c862c37"], "caveats": []}', '2027-04-20 12:00:00+00');
INSERT INTO public.ledger OVERRIDING SYSTEM VALUE VALUES
	('01a29268-c7bc-70df-ab79-4f7c434da118', 1, '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 42000, 58000, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00'),
	('01a29268-c7c0-75b6-959b-f5e738e18942', 2, '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'CONSUME', 7, 13, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00'),
	('01a29268-c7c1-77a9-ab11-f9c154e44846', 3, '01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, 'CONSUME', 640, 360, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00'),
	('01a29268-c88c-70ca-836c-a5e0ae64de35', 4, '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'RESERVE', 5, 57995, '01a29268-c88c-70ca-836c-a5dfe59c4ec9', NULL, NULL, 'API', NULL, '2027-03-12 12:00:00+00'),
	('01a29268-c8a1-708a-872e-69f1538359ad', 5, '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'RELEASE', 5, 58000, '01a29268-c88c-70ca-836c-a5dfe59c4ec9', NULL, 'The reservation expired.', 'AUTOMATION', NULL, '2027-04-20 12:00:00+00'),
	('01a29268-c8ab-7719-b6e0-15f63e1137aa', 6, '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 90000, 10000, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a29268-c8b9-70fb-a860-5552681b9172', 7, '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'REVERSE', 0.25, 10000.25, NULL, '01a29268-c8ab-7719-b6e0-15f63e1137aa', NULL, 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a29268-c8c0-776d-9032-a694e0d539ae', 8, '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'RESERVE', 7, 9993.25, '01a29268-c8bf-748f-a9bb-00f065734419', NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a29268-c8cb-71c1-8f47-b12496adf8f1', 9, '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'ADJUST', 5, 18, NULL, NULL, 'Gift', 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a29268-c8de-7395-b7da-d097051c5dd6', 10, '01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 1.5, 9991.75, NULL, NULL, NULL, 'API', '{"job": 1}', '2027-04-20 12:00:00+00');
INSERT INTO public.organizations OVERRIDING SYSTEM VALUE VALUES
	('01a29268-c792-7556-9651-7021e6324f45', 1, 'Alder Analytics', 'alder analytics', 'alder', 'Europe/Oslo', '2027-03-10 12:00:00+00', NULL),
	('01a29268-c798-7431-97ae-8bafcd426d15', 2, 'Harbor Logistics', 'harbor logistics', 'harbor', 'America/New_York', '2027-03-10 12:00:00+00', NULL),
	('01a29268-c79c-7769-95b6-29a7a1ed3b65', 3, 'Kestrel Labs', 'kestrel labs', 'kestrel', 'Asia/Tokyo', '2027-03-10 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.periods VALUES
	('01a29268-c792-7556-9651-7021e6324f45', '01a29268-c794-7479-82ec-641159206f91', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false),
	('01a29268-c798-7431-97ae-8bafcd426d15', '01a29268-c799-76f9-b5b3-71578bb7797a', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false),
	('01a29268-c79c-7769-95b6-29a7a1ed3b65', '01a29268-c79e-7040-b3bb-63faa24dd3e2', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false),
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 1, '2026-11-29 23:00:00+00', '2026-12-29 23:00:00+00', '2027-01-05 23:00:00+00', '01a29268-c75f-7471-a5b1-912a0258e697', false),
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 2, '2026-12-29 23:00:00+00', '2027-01-29 23:00:00+00', '2027-02-05 23:00:00+00', '01a29268-c75f-7471-a5b1-912a0258e697', false),
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 3, '2027-01-29 23:00:00+00', '2027-02-27 23:00:00+00', '2027-03-06 23:00:00+00', '01a29268-c75f-7471-a5b1-912a0258e697', false),
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 4, '2027-02-27 23:00:00+00', '2027-03-29 22:00:00+00', '2027-04-05 22:00:00+00', '01a29268-c75f-7471-a5b1-912a0258e697', false),
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 1, '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', '2027-04-17 22:00:00+00', '01a29268-c774-7466-8570-02641ccc003a', false),
	('01a29268-c792-7556-9651-7021e6324f45', '01a29268-c7aa-74ad-97e8-8bd58d82efb6', 1, '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '01a29268-c767-744f-b302-ed49d3594fc5', false),
	('01a29268-c792-7556-9651-7021e6324f45', '01a29268-c7af-706a-a97b-256ba3a4ccd9', 1, '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '01a29268-c780-7411-b723-a38727b30b26', false),
	('01a29268-c79c-7769-95b6-29a7a1ed3b65', '01a29268-c7b4-72a5-851d-43ba7dd3c6eb', 1, '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '01a29268-c774-7466-8570-02641ccc003a', false),
	('01a29268-c79c-7769-95b6-29a7a1ed3b65', 'de300000-0000-4000-8000-000000000002', 1, '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, NULL, false),
	('01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', 1, '2027-02-13 05:00:00+00', '2027-03-12 12:00:00+00', NULL, '01a29268-c75a-738c-b04a-c2a6b2cfda03', false),
	('01a29268-c798-7431-97ae-8bafcd426d15', 'de300000-0000-4000-8000-000000000004', 2, '2027-03-12 12:00:00+00', '2027-04-12 11:00:00+00', NULL, '01a29268-c81f-74f1-baaf-69e6f16cd10c', false),
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000003', 5, '2027-03-29 22:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '01a29268-c75f-7471-a5b1-912a0258e697', false),
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 2, '2027-04-20 12:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '01a29268-c774-7466-8570-02641ccc003a', false),
	('01a29268-c798-7431-97ae-8bafcd426d15', '01a29268-c8f7-7294-9e37-3a2b9c862c37', 1, '2027-06-01 04:00:00+00', NULL, NULL, NULL, false);
INSERT INTO public.plan_facets VALUES
	('01a29268-c75a-738c-b04a-c2a6b2cfda03', '01a29268-c74d-76ab-9d2a-fac6e18cc026', '{reports}'),
	('01a29268-c75f-7471-a5b1-912a0258e697', '01a29268-c74d-76ab-9d2a-fac6e18cc026', '{reports,sso}'),
	('01a29268-c81f-74f1-baaf-69e6f16cd10c', '01a29268-c74d-76ab-9d2a-fac6e18cc026', '{reports,sso}');
INSERT INTO public.plan_limits VALUES
	('01a29268-c75a-738c-b04a-c2a6b2cfda03', 'api_calls', 0, 'QUOTA', 1000, 'calls', NULL, NULL, false),
	('01a29268-c75f-7471-a5b1-912a0258e697', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false),
	('01a29268-c75f-7471-a5b1-912a0258e697', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false),
	('01a29268-c780-7411-b723-a38727b30b26', 'api_calls', 0, 'QUOTA', 50000, 'calls', NULL, NULL, false),
	('01a29268-c81f-74f1-baaf-69e6f16cd10c', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false),
	('01a29268-c81f-74f1-baaf-69e6f16cd10c', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false);
INSERT INTO public.plans OVERRIDING SYSTEM VALUE VALUES
	('01a29268-c75a-738c-b04a-c2a6b2cfda03', 1, '01a29268-c75a-738c-b04a-c2a6b2cfda03', 1, '01a29268-c74c-75ee-ba71-63e4c370b8fc', 'Trial', 'trial', NULL, true, true, 30, 'DAY', 0, NULL, NULL, '01a29268-c75a-738c-b04a-c2a765d5114c', 'no-renewal', 'NONE', 0, NULL),
	('01a29268-c767-744f-b302-ed49d3594fc5', 3, '01a29268-c767-744f-b302-ed49d3594fc5', 1, '01a29268-c761-7552-b468-4a509284050d', 'Five seats', 'five seats', NULL, true, true, 1, 'YEAR', 0, NULL, 5, NULL, NULL, NULL, NULL, NULL),
	('01a29268-c774-7466-8570-02641ccc003a', 4, '01a29268-c774-7466-8570-02641ccc003a', 1, '01a29268-c771-7473-8c15-9c332cb83e1c', 'Annual', 'annual', NULL, true, true, 1, 'YEAR', 14, NULL, NULL, '01a29268-c774-7466-8570-02650020f23a', 'invoiced', 'MANUAL', 30, NULL),
	('01a29268-c780-7411-b723-a38727b30b26', 5, '01a29268-c780-7411-b723-a38727b30b26', 1, '01a29268-c778-76dd-a342-e29fe02b4c8c', '50k calls', '50k calls', NULL, true, true, 1, 'YEAR', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29268-c75f-7471-a5b1-912a0258e697', 2, '01a29268-c75f-7471-a5b1-912a0258e697', 1, '01a29268-c74c-75ee-ba71-63e4c370b8fc', 'Team', 'team', NULL, true, false, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a29268-c75f-7471-a5b1-912b5ac735e7', 'monthly', 'AUTOMATIC', 0, NULL),
	('01a29268-c81f-74f1-baaf-69e6f16cd10c', 6, '01a29268-c75f-7471-a5b1-912a0258e697', 2, '01a29268-c74c-75ee-ba71-63e4c370b8fc', 'Team', 'team', NULL, true, true, 1, 'MONTH', 3, 'Billed monthly. Cancel at any time.', NULL, '01a29268-c75f-7471-a5b1-912b5ac735e7', 'monthly', 'AUTOMATIC', 0, NULL);
INSERT INTO public.reservations VALUES
	('01a29268-c88c-70ca-836c-a5dfe59c4ec9', '01a29268-c792-7556-9651-7021e6324f45', 'api_calls', 5, 'EXPIRED', '2027-03-12 12:15:00+00'),
	('01a29268-c8bf-748f-a9bb-00f065734419', '01a29268-c792-7556-9651-7021e6324f45', 'api_calls', 7, 'HELD', '2027-04-20 12:15:00+00');
INSERT INTO public.secrets VALUES
	('token_signing', 'a2e53711-0955-4b6f-9828-8c561f0657787f20a1b8-3fbd-4567-9c29-3737d8a0d7b3');
INSERT INTO public.suspensions VALUES
	('01a29268-c792-7556-9651-7021e6324f45', 'de300000-0000-4000-8000-000000000001', 1, '2027-03-10 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.webhook_deliveries OVERRIDING SYSTEM VALUE VALUES
	('0bdd98c2-1f96-4e66-872b-a51b34b005bf', 1, '01a29268-c7f7-7350-b2c0-e21443467ba0', '01a29268-c792-7556-9651-7021e6324f45', '01a29268-c8ab-7719-b6e0-15f8b20cee74', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]');
INSERT INTO public.webhook_endpoints OVERRIDING SYSTEM VALUE VALUES
	('01a29268-c7f7-7350-b2c0-e21443467ba0', 1, 'https://hooks.invalid/', NULL, '{limit.*}', true, '2027-03-10 12:00:00+00', 'whsec_0z9YwRViuvULJk8RpxcAiurpFezUvFMY1Cxg3zxo6fA=', NULL, NULL);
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
