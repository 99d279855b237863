-- :organizations organizations, each with 10 instances of 3 facets. The first instance has a limit.
-- An id is a kind and a number, so that load generators can make one without a look-up.
CREATE FUNCTION pg_temp.id(kind integer, n bigint) RETURNS uuid LANGUAGE sql IMMUTABLE
RETURN ('0000000' || kind || '-0000-4000-8000-' || lpad(n::text, 12, '0'))::uuid;

-- The rows are consistent by construction, and checking each key would triple the time.
SET session_replication_role = replica;

INSERT INTO organizations (id, name, name_key, external_id, time_zone, created_at)
SELECT pg_temp.id(1, n), 'Customer ' || n, 'customer ' || n, 'crm-' || n, 'UTC', now()
FROM generate_series(1, :organizations) n;

INSERT INTO definitions (id, name, name_key, model_type, is_active, allow_multiple_instances,
                         grant_on_organization_create)
SELECT pg_temp.id(2, n), 'Feature ' || n, 'feature ' || n, 'FEATURE', true, false, false
FROM generate_series(0, 9) n;

INSERT INTO facet_definitions (id, definition_id, name, name_key, is_active, is_required,
                               is_internal, allow_multiple_values)
SELECT pg_temp.id(3, n), pg_temp.id(2, n / 3), 'Facet ' || n % 3, 'facet ' || n % 3,
       true, false, false, true
FROM generate_series(0, 29) n;

INSERT INTO plans (id, lineage_id, version, definition_id, name, name_key, is_active, is_latest,
                   grace_days)
VALUES (pg_temp.id(4, 1), pg_temp.id(4, 1), 1, pg_temp.id(2, 0), 'Metered', 'metered', true, true, 0);
INSERT INTO plan_limits (plan_id, key, position, family, quantity, allow_overage)
VALUES (pg_temp.id(4, 1), 'credits', 0, 'BALANCE', 1e12, false);

INSERT INTO entitlements (
    id, organization_id, definition_id, plan_id, is_exclusive, time_zone, starts_at, ends_at,
    start_date, end_date, anchor_at, term_anchor_at, grace_days, renewal_mode, lead_days,
    had_beneficiaries, had_resources, issued_at, notes, row_version, pending_notices, wake_at,
    issued_by, source_type)
SELECT pg_temp.id(5, n), pg_temp.id(1, n / 10), pg_temp.id(2, n % 10),
       CASE WHEN n % 10 = 0 THEN pg_temp.id(4, 1) END, true, 'UTC', starts_at, ends_at,
       starts_at::date, ends_at::date - 1, starts_at, starts_at, 0, 'MANUAL', 0, false, false,
       starts_at, 'Order ' || n, 1, '{expiring_soon,renewal_due,expired}', ends_at, 'bench', 'API'
FROM generate_series(10, :organizations * 10 + 9) n,
LATERAL (SELECT date_trunc('day', now()) - n % 300 * interval '1 day' AS starts_at,
                date_trunc('day', now()) + (30 + n % 300) * interval '1 day' AS ends_at) term;

INSERT INTO periods
SELECT organization_id, id, 1, starts_at, ends_at, NULL, plan_id, false FROM entitlements;

INSERT INTO facet_instances
SELECT pg_temp.id(6, n), pg_temp.id(1, n / 30), pg_temp.id(5, n / 3), pg_temp.id(3, n % 30),
       ARRAY['value-' || n % 7, 'option-' || n % 11]
FROM generate_series(30, :organizations * 30 + 29) n;

INSERT INTO counters
SELECT organization_id, id, 'credits', 1, starts_at, 1e12, 0, 0, 0, 0
FROM entitlements WHERE plan_id IS NOT NULL;
