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
	('01a29300-3cae-76b8-aac4-2ef2ccdc29e9', 1, 'Fixture', 'ADMIN', NULL, 'gbk_2f40cf', 'a6891b2a99e09dde9a5092f1b654815e0e80dfbd127fc1586ee48b8871798799', '2027-04-20 12:00:00+00', NULL);
INSERT INTO public.attachments OVERRIDING SYSTEM VALUE VALUES
	(1, '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bea-7588-abb8-666e10066765', 'BENEFICIARY', 'user', 'u-101', NULL, '2027-03-10 12:00:00+00'),
	(2, '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bea-7588-abb8-666e10066765', 'BENEFICIARY', 'user', 'u-102', NULL, '2027-03-10 12:00:00+00'),
	(3, '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bea-7588-abb8-666e10066765', 'BENEFICIARY', 'user', 'u-103', NULL, '2027-03-10 12:00:00+00'),
	(4, '01a29300-3bdc-77ba-a6cc-0b7a21152f41', '01a29300-3cc9-7073-9996-56832c66e07f', 'RESOURCE', 'device', 'pc-1', NULL, '2027-04-20 12:00:00+00');
INSERT INTO public.counters VALUES
	('01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, '2027-03-12 12:00:00+00', 100000, 0, 640, 0, 0, NULL),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, '2027-02-27 23:00:00+00', 100000, 0, 42000, 0, 0, NULL),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'projects', 1, '2026-11-29 23:00:00+00', 20, 5, 7, 0, 0, NULL),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, '2027-03-29 22:00:00+00', 100000, 0, 90001.25, 7, 80, NULL);
INSERT INTO public.definitions OVERRIDING SYSTEM VALUE VALUES
	('01a29300-3b96-7561-8e6b-d079a52aa097', 1, 'Community', 'community', 'What every customer has.', 'FEATURE', true, false, NULL, true),
	('01a29300-3baa-70ea-8eb4-793bf11f278f', 2, 'Beta Access', 'beta access', 'Features before release.', 'FEATURE', true, false, 90, false),
	('01a29300-3bb2-7139-97bc-3e88a8423ee9', 3, 'Workspace', 'workspace', 'The product itself.', 'SUBSCRIPTION', true, false, NULL, false),
	('01a29300-3bc0-71d8-a1d4-295709818c16', 4, 'Editor Seats', 'editor seats', 'For named users.', 'LICENSE', true, false, NULL, false),
	('01a29300-3bc4-749d-9ea6-67df94aee83b', 5, 'Priority Support', 'priority support', 'A four-hour response.', 'SERVICE_CONTRACT', true, false, NULL, false),
	('01a29300-3bc7-71f8-9194-5aed5374e4e6', 6, 'Top-up', 'top-up', 'Extra calls.', 'CREDIT_PACK', true, true, NULL, false);
INSERT INTO public.entitlements OVERRIDING SYSTEM VALUE VALUES
	('01a29300-3bd7-7444-add2-c17796105508', 1, '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3b96-7561-8e6b-d079a52aa097', NULL, true, 'Europe/Oslo', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL),
	('01a29300-3bdd-708f-a5d1-1a5aa5889fdf', 2, '01a29300-3bdc-77ba-a6cc-0b7a21152f41', '01a29300-3b96-7561-8e6b-d079a52aa097', NULL, true, 'America/New_York', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL),
	('01a29300-3be0-708c-82d2-08416b7bb5e7', 3, '01a29300-3bdf-767d-ae5e-b7cdeb805caa', '01a29300-3b96-7561-8e6b-d079a52aa097', NULL, true, 'Asia/Tokyo', '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10', NULL, '2027-03-10 12:00:00+00', '2027-03-10 12:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'AUTOMATION', NULL, NULL, NULL),
	('01a29300-3bea-7588-abb8-666e10066765', 6, '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bc0-71d8-a1d4-295709818c16', '01a29300-3bc2-7313-87ce-24c27a7ca4ef', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '2026-11-30', '2027-11-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, 5, true, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2027-11-29 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL),
	('01a29300-3bed-712c-be63-df7689ad1574', 7, '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bc7-71f8-9194-5aed5374e4e6', '01a29300-3bca-72c2-8e4d-0415a5e65a11', false, 'Europe/Oslo', '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '2027-03-05', '2028-03-04', '2027-03-04 23:00:00+00', '2027-03-04 23:00:00+00', 1, 'YEAR', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{expiring_soon,renewal_due,expired}', '2028-03-04 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000002', 10, '01a29300-3bdf-767d-ae5e-b7cdeb805caa', '01a29300-3baa-70ea-8eb4-793bf11f278f', NULL, true, 'Asia/Tokyo', '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, '2027-02-28', '2027-05-28', '2027-02-27 15:00:00+00', '2027-02-27 15:00:00+00', 90, 'DAY', 0, 'MANUAL', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, '2027-03-10 12:00:00+00', NULL, 2, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000003', 4, '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bb2-7139-97bc-3e88a8423ee9', '01a29300-3bbe-7297-a605-3f4853dddac1', true, 'Europe/Oslo', '2026-11-29 23:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '2026-11-30', '2027-04-29', '2026-11-29 23:00:00+00', '2026-11-29 23:00:00+00', 1, 'MONTH', 7, 'AUTOMATIC', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 5, '{}', '2027-04-29 22:00:00+00', 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2027-03-10 12:00:00+00'),
	('01a29300-3bf2-7169-9a3d-61101e638854', 9, '01a29300-3bdf-767d-ae5e-b7cdeb805caa', '01a29300-3bc4-749d-9ea6-67df94aee83b', '01a29300-3bc6-718e-bf3c-eaf65423ecc4', true, 'Asia/Tokyo', '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '2026-03-05', '2027-03-04', '2026-03-04 15:00:00+00', '2026-03-04 15:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{}', NULL, 'demo', 'MANUAL', NULL, NULL, NULL),
	('de300000-0000-4000-8000-000000000004', 8, '01a29300-3bdc-77ba-a6cc-0b7a21152f41', '01a29300-3bb2-7139-97bc-3e88a8423ee9', '01a29300-3c36-76d1-a91b-76eb7ef57c7f', true, 'America/New_York', '2027-02-13 05:00:00+00', '2027-04-12 11:00:00+00', NULL, '2027-02-13', '2027-04-12', '2027-02-13 05:00:00+00', '2027-03-12 12:00:00+00', 1, 'MONTH', 3, 'AUTOMATIC', 0, NULL, false, false, '2027-03-10 12:00:00+00', NULL, '2027-03-12 12:00:00+00', NULL, NULL, 3, '{}', NULL, 'demo', 'MANUAL', NULL, 'Billed monthly. Cancel at any time.', '2027-03-12 12:00:00+00'),
	('de300000-0000-4000-8000-000000000001', 5, '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bc4-749d-9ea6-67df94aee83b', '01a29300-3bc6-718e-bf3c-eaf65423ecc4', true, 'Europe/Oslo', '2026-04-03 22:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '2026-04-04', '2029-12-31', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', 1, 'YEAR', 14, 'MANUAL', 30, NULL, false, false, '2027-03-10 12:00:00+00', NULL, NULL, NULL, 'PO 4471', 4, '{expiring_soon,renewal_due,entered_grace,expired}', '2029-12-01 23:00:00+00', 'demo', 'MANUAL', NULL, NULL, NULL),
	('01a29300-3cc9-7073-9996-56832c66e07f', 11, '01a29300-3bdc-77ba-a6cc-0b7a21152f41', '01a29300-3bc7-71f8-9194-5aed5374e4e6', NULL, false, 'America/New_York', '2027-06-01 04:00:00+00', NULL, NULL, '2027-06-01', NULL, '2027-06-01 04:00:00+00', '2027-06-01 04:00:00+00', NULL, NULL, 0, 'MANUAL', 0, NULL, false, true, '2027-04-20 12:00:00+00', NULL, NULL, NULL, NULL, 1, '{started}', '2027-06-01 04:00:00+00', 'admin', 'API', NULL, NULL, NULL);
INSERT INTO public.events OVERRIDING SYSTEM VALUE VALUES
	('01a29300-3ba8-731c-b819-42092b306a4d', 1, 1, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3b96-7561-8e6b-d079a52aa097", "name": "Community", "isActive": true, "modelType": "FEATURE", "description": "What every customer has.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": true}, "before": null}'),
	('01a29300-3bab-7783-9cc5-74859c85faa6', 2, 2, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3baa-70ea-8eb4-793bf11f278f", "name": "Beta Access", "isActive": true, "modelType": "FEATURE", "description": "Features before release.", "defaultTermDays": 90, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a29300-3bb1-720c-a6e7-25a5680fd6b1', 3, 3, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bb0-73a0-8abc-102ea83e53d1", "name": "Features", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a29300-3baa-70ea-8eb4-793bf11f278f"}, "before": null}'),
	('01a29300-3bb3-77ae-b6fe-5d685f4f0e49', 4, 4, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bb2-7139-97bc-3e88a8423ee9", "name": "Workspace", "isActive": true, "modelType": "SUBSCRIPTION", "description": "The product itself.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a29300-3bb5-73d7-8b1e-ef12244be467', 5, 5, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bb4-77d3-aac5-5796900c1424", "name": "Modules", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["reports", "sso", "audit-log"], "allowMultipleValues": true, "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9"}, "before": null}'),
	('01a29300-3bb6-73ff-bd78-3857f11d2da0', 6, 6, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bb6-73ff-bd78-3856aaa85d53", "name": "Region", "isActive": true, "isInternal": false, "isRequired": false, "allowedValues": ["eu", "us"], "allowMultipleValues": false, "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9"}, "before": null}'),
	('01a29300-3bb8-71b6-91a3-f902843996ea', 7, 7, 'facet.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bb8-71b6-91a3-f901cde49dac", "name": "Cost center", "isActive": true, "isInternal": true, "isRequired": false, "allowedValues": null, "allowMultipleValues": true, "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9"}, "before": null}'),
	('01a29300-3bbc-73c3-a16f-123d4343bf24', 8, 8, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bba-745a-a4e8-d804c7e25068", "name": "Trial", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9"}, "before": null}'),
	('01a29300-3bbf-710c-b5c5-99a4bdca004b', 9, 9, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bbe-7297-a605-3f4853dddac1", "name": "Team", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9"}, "before": null}'),
	('01a29300-3bc1-7104-a275-700deb6e150f', 10, 10, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bc0-71d8-a1d4-295709818c16", "name": "Editor Seats", "isActive": true, "modelType": "LICENSE", "description": "For named users.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a29300-3bc3-719e-a552-151e699d254a', 11, 11, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bc2-7313-87ce-24c27a7ca4ef", "name": "Five seats", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29300-3bc0-71d8-a1d4-295709818c16"}, "before": null}'),
	('01a29300-3bc5-7181-8800-2f9577130847', 12, 12, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bc4-749d-9ea6-67df94aee83b", "name": "Priority Support", "isActive": true, "modelType": "SERVICE_CONTRACT", "description": "A four-hour response.", "defaultTermDays": null, "allowMultipleInstances": false, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a29300-3bc7-71f8-9194-5aecaa566476', 13, 13, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "name": "Annual", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b"}, "before": null}'),
	('01a29300-3bc8-7286-a211-2510a0a217b3', 14, 14, 'definition.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bc7-71f8-9194-5aed5374e4e6", "name": "Top-up", "isActive": true, "modelType": "CREDIT_PACK", "description": "Extra calls.", "defaultTermDays": null, "allowMultipleInstances": true, "grantOnOrganizationCreate": false}, "before": null}'),
	('01a29300-3bca-72c2-8e4d-0416b192828f', 15, 15, 'plan.created', NULL, NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3bca-72c2-8e4d-0415a5e65a11", "name": "50k calls", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29300-3bc7-71f8-9194-5aed5374e4e6"}, "before": null}'),
	('01a29300-3bd6-74b7-b449-0f3fb9c8d1e3', 16, 16, 'organization.created', '01a29300-3bd4-7023-8284-1e9105ee6d2f', NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"name": "Alder Analytics", "timeZone": "Europe/Oslo", "externalId": "alder", "isArchived": false}, "before": null}'),
	('01a29300-3bd7-7444-add2-c1782d517a45', 17, 17, 'entitlement.granted', '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bd7-7444-add2-c17796105508', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29300-3b96-7561-8e6b-d079a52aa097", "entitlementDefinitionName": "Community"}'),
	('01a29300-3bdc-77ba-a6cc-0b7ba31de8d7', 18, 18, 'organization.created', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"name": "Harbor Logistics", "timeZone": "America/New_York", "externalId": "harbor", "isArchived": false}, "before": null}'),
	('01a29300-3bdd-708f-a5d1-1a5bef5ff60a', 19, 19, 'entitlement.granted', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', '01a29300-3bdd-708f-a5d1-1a5aa5889fdf', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29300-3b96-7561-8e6b-d079a52aa097", "entitlementDefinitionName": "Community"}'),
	('01a29300-3bdf-767d-ae5e-b7ce64b8cfdc', 20, 20, 'organization.created', '01a29300-3bdf-767d-ae5e-b7cdeb805caa', NULL, 'demo', '2027-03-10 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}, "before": null}'),
	('01a29300-3be0-708c-82d2-0842e8dd2d3b', 21, 21, 'entitlement.granted', '01a29300-3bdf-767d-ae5e-b7cdeb805caa', '01a29300-3be0-708c-82d2-08416b7bb5e7', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-03-10T12:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29300-3b96-7561-8e6b-d079a52aa097", "entitlementDefinitionName": "Community"}'),
	('01a29300-3be3-7514-8dc1-ce7d9d34f397', 22, 22, 'entitlement.granted', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a29300-3bb4-77d3-aac5-5796900c1424"}, {"name": "Region", "values": ["eu"], "facetDefinitionId": "01a29300-3bb6-73ff-bd78-3856aaa85d53"}], "planId": "01a29300-3bbe-7297-a605-3f4853dddac1", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9", "entitlementDefinitionName": "Workspace"}'),
	('01a29300-3be8-716e-b32e-4d9a721230e8', 23, 23, 'entitlement.granted', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "facets": [], "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b", "entitlementDefinitionName": "Priority Support"}'),
	('01a29300-3bea-7588-abb8-666fd17d9e75', 24, 24, 'entitlement.granted', '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bea-7588-abb8-666e10066765', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-11-29T23:00:00+00:00", "facets": [], "planId": "01a29300-3bc2-7313-87ce-24c27a7ca4ef", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [{"entityId": "u-101", "entityType": "user", "displayName": null}, {"entityId": "u-102", "entityType": "user", "displayName": null}, {"entityId": "u-103", "entityType": "user", "displayName": null}], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29300-3bc0-71d8-a1d4-295709818c16", "entitlementDefinitionName": "Editor Seats"}'),
	('01a29300-3bed-712c-be63-df77a026a7c1', 25, 25, 'entitlement.granted', '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bed-712c-be63-df7689ad1574', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2028-03-04T23:00:00+00:00", "facets": [], "planId": "01a29300-3bca-72c2-8e4d-0415a5e65a11", "status": "ACTIVE", "startsAt": "2027-03-04T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29300-3bc7-71f8-9194-5aed5374e4e6", "entitlementDefinitionName": "Top-up"}'),
	('01a29300-3bf0-74ff-91ff-53e4faf1da40', 26, 26, 'entitlement.granted', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a29300-3bb4-77d3-aac5-5796900c1424"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a29300-3bb6-73ff-bd78-3856aaa85d53"}], "planId": "01a29300-3bba-745a-a4e8-d804c7e25068", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9", "entitlementDefinitionName": "Workspace"}'),
	('01a29300-3bf2-7169-9a3d-61114ef14e44', 27, 27, 'entitlement.granted', '01a29300-3bdf-767d-ae5e-b7cdeb805caa', '01a29300-3bf2-7169-9a3d-61101e638854', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-03-04T15:00:00+00:00", "facets": [], "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "status": "ACTIVE", "startsAt": "2026-03-04T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-03-18T15:00:00+00:00", "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b", "entitlementDefinitionName": "Priority Support"}'),
	('01a29300-3bf4-7553-8bcd-91c67b3638b0', 28, 28, 'entitlement.granted', '01a29300-3bdf-767d-ae5e-b7cdeb805caa', 'de300000-0000-4000-8000-000000000002', 'demo', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "facets": [{"name": "Features", "values": ["ai-search", "export"], "facetDefinitionId": "01a29300-3bb0-73a0-8abc-102ea83e53d1"}], "planId": null, "status": "ACTIVE", "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": []}, "before": null, "sourceType": "MANUAL", "entitlementDefinitionId": "01a29300-3baa-70ea-8eb4-793bf11f278f", "entitlementDefinitionName": "Beta Access"}'),
	('01a29300-3bfc-772b-b929-2304b7a75748', 29, 29, 'quantity.consumed', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "42000", "sourceType": "API", "ledgerEntryId": "01a29300-3bfc-772b-b929-230338860d53", "reservationId": null, "availableAfter": "58000"}'),
	('01a29300-3bff-74d3-8921-19562211e68f', 30, 30, 'quantity.consumed', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'demo', '2027-03-10 12:00:00+00', '{"reason": null, "limitKey": "projects", "quantity": "7", "sourceType": "API", "ledgerEntryId": "01a29300-3bff-74d3-8921-19559b2327a5", "reservationId": null, "availableAfter": "13"}'),
	('01a29300-3c01-71bc-a6f5-277b66df24ec', 31, 31, 'quantity.consumed', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', 'demo', '2027-03-10 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "640", "sourceType": "API", "ledgerEntryId": "01a29300-3c01-71bc-a6f5-277a82021ca3", "reservationId": null, "availableAfter": "360"}'),
	('01a29300-3c21-769f-88dc-fbe204867faa', 32, 32, 'webhook.created', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3c20-758b-a33e-74337cc5f193", "isEnabled": true, "eventTypes": ["limit.*"]}, "before": null}'),
	('01a29300-3c37-72f6-b951-6da95e7a43b2', 33, 33, 'plan.revised', NULL, NULL, 'admin', '2027-03-10 12:00:00+00', '{"after": {"id": "01a29300-3c36-76d1-a91b-76eb7ef57c7f", "name": "Team", "version": 2, "isActive": true, "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9"}, "before": {"id": "01a29300-3bbe-7297-a605-3f4853dddac1", "name": "Team", "version": 1, "isActive": true, "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9"}}'),
	('01a29300-3c40-7230-bfd2-2a01fbfa5021', 34, 34, 'entitlement.suspended', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "status": "SUSPENDED", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b", "entitlementDefinitionName": "Priority Support"}'),
	('01a29300-3c4c-7706-9edb-b9ead38b22e5', 35, 35, 'entitlement.revoked', '01a29300-3bdf-767d-ae5e-b7cdeb805caa', 'de300000-0000-4000-8000-000000000002', 'admin', '2027-03-10 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "REVOKED", "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-05-28T15:00:00+00:00", "planId": null, "status": "ACTIVE", "startsAt": "2027-02-27T15:00:00+00:00", "cancelledAt": null, "graceEndsAt": null}, "reason": "Ended", "entitlementDefinitionId": "01a29300-3baa-70ea-8eb4-793bf11f278f", "entitlementDefinitionName": "Beta Access"}'),
	('01a29300-3c58-75f9-a6b8-5322f3168a5a', 36, 36, 'entitlement.resumed', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "status": "SUSPENDED", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b", "entitlementDefinitionName": "Priority Support"}'),
	('01a29300-3c68-750f-b65a-dd8644d50416', 37, 37, 'entitlement.plan_changed', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports", "sso"], "facetDefinitionId": "01a29300-3bb4-77d3-aac5-5796900c1424"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a29300-3bb6-73ff-bd78-3856aaa85d53"}], "planId": "01a29300-3c36-76d1-a91b-76eb7ef57c7f", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "termsText": "Billed monthly. Cancel at any time.", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-15T04:00:00+00:00", "facets": [{"name": "Modules", "values": ["reports"], "facetDefinitionId": "01a29300-3bb4-77d3-aac5-5796900c1424"}, {"name": "Region", "values": ["us"], "facetDefinitionId": "01a29300-3bb6-73ff-bd78-3856aaa85d53"}], "planId": "01a29300-3bba-745a-a4e8-d804c7e25068", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "termsText": null, "cancelledAt": null, "graceEndsAt": null}, "reason": null, "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9", "entitlementDefinitionName": "Workspace"}'),
	('01a29300-3c75-753c-bf63-75b754aeac70', 38, 38, 'entitlement.cancelled', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', 'admin', '2027-03-12 12:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29300-3c36-76d1-a91b-76eb7ef57c7f", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": "2027-03-12T12:00:00+00:00", "graceEndsAt": null}, "before": {"notes": null, "endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29300-3c36-76d1-a91b-76eb7ef57c7f", "status": "ACTIVE", "startsAt": "2027-02-13T05:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-15T11:00:00+00:00"}, "reason": null, "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9", "entitlementDefinitionName": "Workspace"}'),
	('01a29300-3c7f-70a3-9072-5907eac06c29', 39, 39, 'quantity.reserved', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-03-12 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a29300-3c7e-7225-b215-4a6973b5927e", "reservationId": "01a29300-3c7e-7225-b215-4a688831fa08", "availableAfter": "57995"}'),
	('01a29300-3c88-710c-9b35-f28191218cd9', 40, 40, 'organization.archived', '01a29300-3bdf-767d-ae5e-b7cdeb805caa', NULL, 'admin', '2027-03-12 12:00:00+00', '{"after": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": true}, "before": {"name": "Kestrel Labs", "timeZone": "Asia/Tokyo", "externalId": "kestrel", "isArchived": false}}'),
	('01a29300-3c8c-7688-a468-c1b816afb053', 41, 41, 'entitlement.renewed', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-03-29 22:00:00+00', '{"after": {"notes": null, "endsAt": "2027-04-29T22:00:00+00:00", "planId": "01a29300-3bbe-7297-a605-3f4853dddac1", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-05-06T22:00:00+00:00"}, "before": {"notes": null, "endsAt": "2027-03-29T22:00:00+00:00", "planId": "01a29300-3bbe-7297-a605-3f4853dddac1", "status": "ACTIVE", "startsAt": "2026-11-29T23:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-05T22:00:00+00:00"}, "sourceType": "AUTOMATION", "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9", "entitlementDefinitionName": "Workspace"}'),
	('01a29300-3c8c-7688-a468-c1b976b71154', 42, 42, 'entitlement.renewal_due', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-10 12:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b", "entitlementDefinitionName": "Priority Support"}'),
	('01a29300-3c8c-7688-a468-c1ba1cd41983', 43, 43, 'entitlement.expiring_soon', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-03-27 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b", "entitlementDefinitionName": "Priority Support"}'),
	('01a29300-3c8c-7688-a468-c1bbb6abe1e8', 44, 44, 'entitlement.entered_grace', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-03 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b", "entitlementDefinitionName": "Priority Support"}'),
	('01a29300-3c8c-7688-a468-c1bc53d884b0', 45, 45, 'entitlement.expired', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 'clock', '2027-04-17 22:00:00+00', '{"endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "endDate": "2027-04-03", "startsAt": "2026-04-03T22:00:00+00:00", "graceEndsAt": "2027-04-17T22:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b", "entitlementDefinitionName": "Priority Support"}'),
	('01a29300-3c8c-7688-a468-c1bdd67e1adb', 46, 46, 'entitlement.expired', '01a29300-3bdf-767d-ae5e-b7cdeb805caa', '01a29300-3bf2-7169-9a3d-61101e638854', 'clock', '2027-03-18 15:00:00+00', '{"endsAt": "2027-03-04T15:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "endDate": "2027-03-04", "startsAt": "2026-03-04T15:00:00+00:00", "graceEndsAt": "2027-03-18T15:00:00+00:00", "renewalMode": "MANUAL", "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b", "entitlementDefinitionName": "Priority Support"}'),
	('01a29300-3c8c-7688-a468-c1be3f51f927', 47, 47, 'entitlement.expiring_soon', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-05 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29300-3c36-76d1-a91b-76eb7ef57c7f", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9", "entitlementDefinitionName": "Workspace"}'),
	('01a29300-3c8c-7688-a468-c1bf30ff1859', 48, 48, 'entitlement.expired', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', 'clock', '2027-04-12 11:00:00+00', '{"endsAt": "2027-04-12T11:00:00+00:00", "planId": "01a29300-3c36-76d1-a91b-76eb7ef57c7f", "endDate": "2027-04-12", "startsAt": "2027-02-13T05:00:00+00:00", "graceEndsAt": null, "renewalMode": "AUTOMATIC", "entitlementDefinitionId": "01a29300-3bb2-7139-97bc-3e88a8423ee9", "entitlementDefinitionName": "Workspace"}'),
	('01a29300-3c8e-7683-8949-50058e2bcdd9', 49, 49, 'quantity.released', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'clock', '2027-04-20 12:00:00+00', '{"reason": "The reservation expired.", "limitKey": "api_calls", "quantity": "5", "sourceType": "AUTOMATION", "ledgerEntryId": "01a29300-3c8e-7683-8949-50046cddc83d", "reservationId": "01a29300-3c7e-7225-b215-4a688831fa08", "availableAfter": "58000"}'),
	('01a29300-3c93-7529-bfb8-9b7ef63dc256', 50, 50, 'quantity.consumed', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "90000", "sourceType": "API", "ledgerEntryId": "01a29300-3c93-7529-bfb8-9b7d0a1549be", "reservationId": null, "availableAfter": "10000"}'),
	('01a29300-3c93-7529-bfb8-9b7fa3d137c5', 51, 51, 'limit.approached', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"used": "90000", "granted": "100000", "percent": 80, "limitKey": "api_calls"}'),
	('01a29300-3c9c-77bb-b688-ce4081295abd', 52, 52, 'quantity.reversed', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "0.25", "sourceType": "API", "ledgerEntryId": "01a29300-3c9c-77bb-b688-ce3f36f0fa1b", "reservationId": null, "availableAfter": "10000.25"}'),
	('01a29300-3ca1-72e0-8ee2-56e86afe563a', 53, 53, 'quantity.reserved', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "7", "sourceType": "API", "ledgerEntryId": "01a29300-3ca0-70cd-8473-5d19839f0b58", "reservationId": "01a29300-3ca0-70cd-8473-5d188200c41b", "availableAfter": "9993.25"}'),
	('01a29300-3ca8-7440-85b0-28ae113d0a82', 54, 54, 'quantity.adjusted', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": "Gift", "limitKey": "projects", "quantity": "5", "sourceType": "API", "ledgerEntryId": "01a29300-3ca8-7440-85b0-28ad1a753220", "reservationId": null, "availableAfter": "18"}'),
	('01a29300-3caf-7391-a9f8-074747cf4210', 55, 55, 'key.created', NULL, NULL, 'admin', '2027-04-20 12:00:00+00', '{"id": "01a29300-3cae-76b8-aac4-2ef2ccdc29e9", "name": "Fixture", "role": "ADMIN", "organizationId": null}'),
	('01a29300-3cb6-767f-a805-4609bfd5604f', 56, 56, 'quantity.consumed', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'admin', '2027-04-20 12:00:00+00', '{"reason": null, "limitKey": "api_calls", "quantity": "1.5", "sourceType": "API", "ledgerEntryId": "01a29300-3cb6-767f-a805-4608dacd2cce", "reservationId": null, "availableAfter": "9991.75"}'),
	('01a29300-3cbe-752a-bf21-59d195091cdb', 57, 57, 'entitlement.renewed', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": "PO 4471", "endsAt": "2029-12-31T23:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2030-01-14T23:00:00+00:00"}, "before": {"notes": "PO 4471", "endsAt": "2027-04-03T22:00:00+00:00", "planId": "01a29300-3bc6-718e-bf3c-eaf65423ecc4", "status": "ACTIVE", "startsAt": "2026-04-03T22:00:00+00:00", "cancelledAt": null, "graceEndsAt": "2027-04-17T22:00:00+00:00"}, "entitlementDefinitionId": "01a29300-3bc4-749d-9ea6-67df94aee83b", "entitlementDefinitionName": "Priority Support"}'),
	('01a29300-3cc9-7073-9996-56840f772959', 58, 58, 'entitlement.granted', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', '01a29300-3cc9-7073-9996-56832c66e07f', 'admin', '2027-04-20 12:00:00+00', '{"after": {"notes": null, "endsAt": null, "facets": [], "planId": null, "status": "ACTIVE", "startsAt": "2027-06-01T04:00:00+00:00", "cancelledAt": null, "graceEndsAt": null, "beneficiaries": [], "coveredResources": [{"entityId": "pc-1", "entityType": "device", "displayName": null}]}, "before": null, "sourceType": "API", "entitlementDefinitionId": "01a29300-3bc7-71f8-9194-5aed5374e4e6", "entitlementDefinitionName": "Top-up"}');
INSERT INTO public.facet_definitions OVERRIDING SYSTEM VALUE VALUES
	('01a29300-3bb0-73a0-8abc-102ea83e53d1', 1, '01a29300-3baa-70ea-8eb4-793bf11f278f', 'Features', 'features', true, false, false, true, NULL),
	('01a29300-3bb4-77d3-aac5-5796900c1424', 2, '01a29300-3bb2-7139-97bc-3e88a8423ee9', 'Modules', 'modules', true, false, false, true, '{reports,sso,audit-log}'),
	('01a29300-3bb6-73ff-bd78-3856aaa85d53', 3, '01a29300-3bb2-7139-97bc-3e88a8423ee9', 'Region', 'region', true, false, false, false, '{eu,us}'),
	('01a29300-3bb8-71b6-91a3-f901cde49dac', 4, '01a29300-3bb2-7139-97bc-3e88a8423ee9', 'Cost center', 'cost center', true, false, true, true, NULL);
INSERT INTO public.facet_instances VALUES
	('01a29300-3be3-7514-8dc1-ce7bd9e119e9', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', '01a29300-3bb4-77d3-aac5-5796900c1424', '{reports,sso}'),
	('01a29300-3be3-7514-8dc1-ce7cf3b5f9be', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', '01a29300-3bb6-73ff-bd78-3856aaa85d53', '{eu}'),
	('01a29300-3bf0-74ff-91ff-53e3eee6a458', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', '01a29300-3bb6-73ff-bd78-3856aaa85d53', '{us}'),
	('01a29300-3bf4-7553-8bcd-91c5eaee8022', '01a29300-3bdf-767d-ae5e-b7cdeb805caa', 'de300000-0000-4000-8000-000000000002', '01a29300-3bb0-73a0-8abc-102ea83e53d1', '{ai-search,export}'),
	('01a29300-3bf0-74ff-91ff-53e255ea77b6', '01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', '01a29300-3bb4-77d3-aac5-5796900c1424', '{reports,sso}');
INSERT INTO public.grantbook_migrations VALUES
	(1, '0001_core', '5b7e800e68eb344d288d1a098bf67e410abd447a53031ed1aa8b39127438c128', '2026-12-20 10:29:55.597734+00'),
	(2, '0002_quantities', 'da75515cd75a25d530510b2f6d07445c75402ab636f3fcc5f294c64e0b8bfc4f', '2026-12-20 10:29:55.597734+00'),
	(3, '0003_webhooks', '791b8584e0be708f83e232cb5a16f6204154ccadd168fc720bbbcaccc3b37c1f', '2026-12-20 10:29:55.597734+00');
INSERT INTO public.idempotency_records VALUES
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'consumeQuantity', 'k', '1836bb0b9642269a808b3735cfce62c5f5fe3ac613245becb8b27e4c1ce10391', '{"ids": ["01a29300-3cb6-767f-a805-4608dacd2cce"], "caveats": []}', '2027-04-20 12:00:00+00'),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'renewEntitlement', 'k', 'ff0d4befffd510b25d08211a4cad57874258d000b8af8ee35af71d82252dd98a', '{"caveats": []}', '2027-04-20 12:00:00+00'),
	('01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'grantEntitlement', 'k', 'b663992a35f719ad131470f3bcb65c5836c85e05076b2f9c36afc519193e042d', '{"ids": ["01a29300-3cc9-7073-9996-56832c66e07f"], "caveats": []}', '2027-04-20 12:00:00+00');
INSERT INTO public.ledger OVERRIDING SYSTEM VALUE VALUES
	('01a29300-3bfc-772b-b929-230338860d53', 1, '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'CONSUME', 42000, 58000, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00'),
	('01a29300-3bff-74d3-8921-19559b2327a5', 2, '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'CONSUME', 7, 13, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00'),
	('01a29300-3c01-71bc-a6f5-277a82021ca3', 3, '01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', 'api_calls', 1, 'CONSUME', 640, 360, NULL, NULL, NULL, 'API', NULL, '2027-03-10 12:00:00+00'),
	('01a29300-3c7e-7225-b215-4a6973b5927e', 4, '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'RESERVE', 5, 57995, '01a29300-3c7e-7225-b215-4a688831fa08', NULL, NULL, 'API', NULL, '2027-03-12 12:00:00+00'),
	('01a29300-3c8e-7683-8949-50046cddc83d', 5, '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 1, 'RELEASE', 5, 58000, '01a29300-3c7e-7225-b215-4a688831fa08', NULL, 'The reservation expired.', 'AUTOMATION', NULL, '2027-04-20 12:00:00+00'),
	('01a29300-3c93-7529-bfb8-9b7d0a1549be', 6, '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 90000, 10000, NULL, NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a29300-3c9c-77bb-b688-ce3f36f0fa1b', 7, '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'REVERSE', 0.25, 10000.25, NULL, '01a29300-3c93-7529-bfb8-9b7d0a1549be', NULL, 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a29300-3ca0-70cd-8473-5d19839f0b58', 8, '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'RESERVE', 7, 9993.25, '01a29300-3ca0-70cd-8473-5d188200c41b', NULL, NULL, 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a29300-3ca8-7440-85b0-28ad1a753220', 9, '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'projects', 1, 'ADJUST', 5, 18, NULL, NULL, 'Gift', 'API', NULL, '2027-04-20 12:00:00+00'),
	('01a29300-3cb6-767f-a805-4608dacd2cce', 10, '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 'api_calls', 2, 'CONSUME', 1.5, 9991.75, NULL, NULL, NULL, 'API', '{"job": 1}', '2027-04-20 12:00:00+00');
INSERT INTO public.organizations OVERRIDING SYSTEM VALUE VALUES
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 1, 'Alder Analytics', 'alder analytics', 'alder', 'Europe/Oslo', '2027-03-10 12:00:00+00', NULL),
	('01a29300-3bdc-77ba-a6cc-0b7a21152f41', 2, 'Harbor Logistics', 'harbor logistics', 'harbor', 'America/New_York', '2027-03-10 12:00:00+00', NULL),
	('01a29300-3bdf-767d-ae5e-b7cdeb805caa', 3, 'Kestrel Labs', 'kestrel labs', 'kestrel', 'Asia/Tokyo', '2027-03-10 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.periods VALUES
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bd7-7444-add2-c17796105508', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false),
	('01a29300-3bdc-77ba-a6cc-0b7a21152f41', '01a29300-3bdd-708f-a5d1-1a5aa5889fdf', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false),
	('01a29300-3bdf-767d-ae5e-b7cdeb805caa', '01a29300-3be0-708c-82d2-08416b7bb5e7', 1, '2027-03-10 12:00:00+00', NULL, NULL, NULL, false),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 1, '2026-11-29 23:00:00+00', '2026-12-29 23:00:00+00', '2027-01-05 23:00:00+00', '01a29300-3bbe-7297-a605-3f4853dddac1', false),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 2, '2026-12-29 23:00:00+00', '2027-01-29 23:00:00+00', '2027-02-05 23:00:00+00', '01a29300-3bbe-7297-a605-3f4853dddac1', false),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 3, '2027-01-29 23:00:00+00', '2027-02-27 23:00:00+00', '2027-03-06 23:00:00+00', '01a29300-3bbe-7297-a605-3f4853dddac1', false),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 4, '2027-02-27 23:00:00+00', '2027-03-29 22:00:00+00', '2027-04-05 22:00:00+00', '01a29300-3bbe-7297-a605-3f4853dddac1', false),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 1, '2026-04-03 22:00:00+00', '2027-04-03 22:00:00+00', '2027-04-17 22:00:00+00', '01a29300-3bc6-718e-bf3c-eaf65423ecc4', false),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bea-7588-abb8-666e10066765', 1, '2026-11-29 23:00:00+00', '2027-11-29 23:00:00+00', NULL, '01a29300-3bc2-7313-87ce-24c27a7ca4ef', false),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3bed-712c-be63-df7689ad1574', 1, '2027-03-04 23:00:00+00', '2028-03-04 23:00:00+00', NULL, '01a29300-3bca-72c2-8e4d-0415a5e65a11', false),
	('01a29300-3bdf-767d-ae5e-b7cdeb805caa', '01a29300-3bf2-7169-9a3d-61101e638854', 1, '2026-03-04 15:00:00+00', '2027-03-04 15:00:00+00', '2027-03-18 15:00:00+00', '01a29300-3bc6-718e-bf3c-eaf65423ecc4', false),
	('01a29300-3bdf-767d-ae5e-b7cdeb805caa', 'de300000-0000-4000-8000-000000000002', 1, '2027-02-27 15:00:00+00', '2027-05-28 15:00:00+00', NULL, NULL, false),
	('01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', 1, '2027-02-13 05:00:00+00', '2027-03-12 12:00:00+00', NULL, '01a29300-3bba-745a-a4e8-d804c7e25068', false),
	('01a29300-3bdc-77ba-a6cc-0b7a21152f41', 'de300000-0000-4000-8000-000000000004', 2, '2027-03-12 12:00:00+00', '2027-04-12 11:00:00+00', NULL, '01a29300-3c36-76d1-a91b-76eb7ef57c7f', false),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000003', 5, '2027-03-29 22:00:00+00', '2027-04-29 22:00:00+00', '2027-05-06 22:00:00+00', '01a29300-3bbe-7297-a605-3f4853dddac1', false),
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 2, '2027-04-20 12:00:00+00', '2029-12-31 23:00:00+00', '2030-01-14 23:00:00+00', '01a29300-3bc6-718e-bf3c-eaf65423ecc4', false),
	('01a29300-3bdc-77ba-a6cc-0b7a21152f41', '01a29300-3cc9-7073-9996-56832c66e07f', 1, '2027-06-01 04:00:00+00', NULL, NULL, NULL, false);
INSERT INTO public.plan_facets VALUES
	('01a29300-3bba-745a-a4e8-d804c7e25068', '01a29300-3bb4-77d3-aac5-5796900c1424', '{reports}'),
	('01a29300-3bbe-7297-a605-3f4853dddac1', '01a29300-3bb4-77d3-aac5-5796900c1424', '{reports,sso}'),
	('01a29300-3c36-76d1-a91b-76eb7ef57c7f', '01a29300-3bb4-77d3-aac5-5796900c1424', '{reports,sso}');
INSERT INTO public.plan_limits VALUES
	('01a29300-3bba-745a-a4e8-d804c7e25068', 'api_calls', 0, 'QUOTA', 1000, 'calls', NULL, NULL, false),
	('01a29300-3bbe-7297-a605-3f4853dddac1', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false),
	('01a29300-3bbe-7297-a605-3f4853dddac1', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false),
	('01a29300-3bca-72c2-8e4d-0415a5e65a11', 'api_calls', 0, 'QUOTA', 50000, 'calls', NULL, NULL, false),
	('01a29300-3c36-76d1-a91b-76eb7ef57c7f', 'api_calls', 0, 'QUOTA', 100000, 'calls', NULL, NULL, false),
	('01a29300-3c36-76d1-a91b-76eb7ef57c7f', 'projects', 1, 'CAPACITY', 20, NULL, NULL, NULL, false);
INSERT INTO public.plans OVERRIDING SYSTEM VALUE VALUES
	('01a29300-3bba-745a-a4e8-d804c7e25068', 1, '01a29300-3bba-745a-a4e8-d804c7e25068', 1, '01a29300-3bb2-7139-97bc-3e88a8423ee9', 'Trial', 'trial', NULL, true, true, 30, 'DAY', 0, NULL, NULL, '01a29300-3bba-745a-a4e8-d80596baf6a4', 'no-renewal', 'NONE', 0, NULL),
	('01a29300-3bc2-7313-87ce-24c27a7ca4ef', 3, '01a29300-3bc2-7313-87ce-24c27a7ca4ef', 1, '01a29300-3bc0-71d8-a1d4-295709818c16', 'Five seats', 'five seats', NULL, true, true, 1, 'YEAR', 0, NULL, 5, NULL, NULL, NULL, NULL, NULL),
	('01a29300-3bc6-718e-bf3c-eaf65423ecc4', 4, '01a29300-3bc6-718e-bf3c-eaf65423ecc4', 1, '01a29300-3bc4-749d-9ea6-67df94aee83b', 'Annual', 'annual', NULL, true, true, 1, 'YEAR', 14, NULL, NULL, '01a29300-3bc6-718e-bf3c-eaf74e8a035c', 'invoiced', 'MANUAL', 30, NULL),
	('01a29300-3bca-72c2-8e4d-0415a5e65a11', 5, '01a29300-3bca-72c2-8e4d-0415a5e65a11', 1, '01a29300-3bc7-71f8-9194-5aed5374e4e6', '50k calls', '50k calls', NULL, true, true, 1, 'YEAR', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('01a29300-3bbe-7297-a605-3f4853dddac1', 2, '01a29300-3bbe-7297-a605-3f4853dddac1', 1, '01a29300-3bb2-7139-97bc-3e88a8423ee9', 'Team', 'team', NULL, true, false, 1, 'MONTH', 7, 'Billed monthly. Cancel at any time.', NULL, '01a29300-3bbe-7297-a605-3f49169fb01b', 'monthly', 'AUTOMATIC', 0, NULL),
	('01a29300-3c36-76d1-a91b-76eb7ef57c7f', 6, '01a29300-3bbe-7297-a605-3f4853dddac1', 2, '01a29300-3bb2-7139-97bc-3e88a8423ee9', 'Team', 'team', NULL, true, true, 1, 'MONTH', 3, 'Billed monthly. Cancel at any time.', NULL, '01a29300-3bbe-7297-a605-3f49169fb01b', 'monthly', 'AUTOMATIC', 0, NULL);
INSERT INTO public.reservations VALUES
	('01a29300-3c7e-7225-b215-4a688831fa08', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'api_calls', 5, 'EXPIRED', '2027-03-12 12:15:00+00'),
	('01a29300-3ca0-70cd-8473-5d188200c41b', '01a29300-3bd4-7023-8284-1e9105ee6d2f', 'api_calls', 7, 'HELD', '2027-04-20 12:15:00+00');
INSERT INTO public.secrets VALUES
	('token_signing', '49243f73-8eba-42ed-bfc5-a65b2d87e4ee33dc642f-b296-4d59-866a-4dbd7dfd9bae');
INSERT INTO public.suspensions VALUES
	('01a29300-3bd4-7023-8284-1e9105ee6d2f', 'de300000-0000-4000-8000-000000000001', 1, '2027-03-10 12:00:00+00', '2027-03-12 12:00:00+00');
INSERT INTO public.webhook_deliveries OVERRIDING SYSTEM VALUE VALUES
	('dfa76ee7-dd02-4065-8747-382db4c77b28', 1, '01a29300-3c20-758b-a33e-74337cc5f193', '01a29300-3bd4-7023-8284-1e9105ee6d2f', '01a29300-3c93-7529-bfb8-9b7fa3d137c5', 'PENDING', '2027-04-20 12:00:00+00', '2027-04-20 12:00:00+00', '[]');
INSERT INTO public.webhook_endpoints OVERRIDING SYSTEM VALUE VALUES
	('01a29300-3c20-758b-a33e-74337cc5f193', 1, 'https://hooks.invalid/', NULL, '{limit.*}', true, '2027-03-10 12:00:00+00', 'whsec_8ZwnmRqD4eEcH93Vy5EcJQbb3s7QuvZaa7EHRQR6cUs=', NULL, NULL);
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
CREATE INDEX plan_limits_key ON public.plan_limits USING btree (key);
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
