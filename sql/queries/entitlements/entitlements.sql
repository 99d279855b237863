-- name: columns
-- The fields of Entitlement, in order.
e.id, e.number, e.organization_id, e.definition_id, e.plan_id, e.time_zone, e.starts_at, e.ends_at,
e.grace_ends_at, e.start_date, e.end_date, e.anchor_at, e.term_anchor_at, e.term_count, e.term_unit,
e.grace_days, e.renewal_mode, e.lead_days, e.max_beneficiaries, e.had_beneficiaries,
e.had_resources, e.issued_at, e.suspended_at, e.cancelled_at, e.revoked_at, e.notes, e.row_version,
e.pending_notices

-- name: periods
-- The periods of `e`, as one column. Nested rows carry ids as text.
ARRAY(SELECT ROW(sequence, starts_at, ends_at, grace_ends_at, plan_id::text, is_voided)
      FROM periods WHERE entitlement_id = e.id ORDER BY sequence)

-- name: suspensions
-- The suspensions of `e`, as one column.
ARRAY(SELECT ROW(sequence, starts_at, ends_at)
      FROM suspensions WHERE entitlement_id = e.id ORDER BY sequence)

-- name: find
-- Entitlements by id or by number.
SELECT {{entitlements.columns}} FROM entitlements e
WHERE e.id = ANY (:ids::uuid[]) -- if ids
WHERE e.number = ANY (:numbers::bigint[]) -- if numbers

-- name: timelines
-- Entitlements with all that decides their state at any instant.
SELECT {{entitlements.columns}}, {{entitlements.periods}}, {{entitlements.suspensions}}
FROM entitlements e WHERE e.id = ANY (:ids::uuid[])

-- name: provenance
-- The fields of Provenance, in order.
SELECT id, organization_id, issued_by, source_type, source_data, terms_text, terms_captured_at
FROM entitlements WHERE id = ANY (:ids::uuid[])

-- name: by_name
-- For each organization and definition name, the unrevoked instances, oldest first.
SELECT {{entitlements.columns}}, k.position
FROM unnest(:ids::uuid[], :external_ids::text[], :name_keys::text[])
     WITH ORDINALITY k (id, external_id, name_key, position)
CROSS JOIN LATERAL (
    SELECT * FROM entitlements
    WHERE organization_id = {{organizations.named}}
      AND definition_id = (SELECT id FROM definitions WHERE name_key = k.name_key)
      AND revoked_at IS NULL
    ORDER BY number
) e

-- name: state
-- The twin of Entitlement.state, for the row `p`.
CASE WHEN p.revoked_at IS NOT NULL THEN 'REVOKED'
     WHEN p.suspended_at IS NOT NULL THEN 'SUSPENDED'
     WHEN p.cancelled_at < p.starts_at THEN 'EXPIRED'
     WHEN :now < p.starts_at AND p.issued_at < p.starts_at THEN 'SCHEDULED'
     WHEN p.ends_at IS NULL OR :now < p.ends_at THEN 'ACTIVE'
     WHEN p.renewal_mode = 'AUTOMATIC' AND p.cancelled_at IS NULL THEN 'ACTIVE'
     WHEN :now < p.grace_ends_at THEN 'IN_GRACE'
     ELSE 'EXPIRED' END

-- name: has_facet
-- Whether `p` holds the values that a filter asks for.
EXISTS (SELECT FROM facet_instances f JOIN facet_definitions d ON d.id = f.facet_definition_id
        WHERE f.entitlement_id = p.id AND (d.id = :facet_id OR d.name_key = :facet_key)
          AND NOT d.is_internal -- if scope
          AND f.facet_values @> :facet_values::text[])

-- name: attached
-- The start of a test for one thing attached to `p`.
SELECT FROM attachments WHERE entitlement_id = p.id AND (kind, entity_type, entity_id)

-- name: matching
-- The entitlements `p` that pass a filter. `renewed` are those whose stored end is out of date
-- because a renewal is not recorded yet, and `renewed_in_range` those of them that match.
FROM entitlements p
WHERE true
  AND p.organization_id = k.id -- if organization_ids
  AND p.organization_id = :scope -- if scope
  AND p.revoked_at IS NULL -- unless states
  AND {{entitlements.state}} = ANY (:states::text[]) -- if states
  AND p.definition_id = (SELECT id FROM definitions WHERE name_key = :name_key) -- if name_key
  AND (p.end_date BETWEEN :ends_from AND :ends_to -- if ends_from
       AND p.id <> ALL (:renewed::uuid[]) OR p.id = ANY (:renewed_in_range::uuid[]) -- if renewed
      ) -- if ends_from
  AND {{entitlements.has_facet}} -- if facet_values
  AND EXISTS ({{entitlements.attached}} = ('BENEFICIARY', :holder_type, :holder_id)) -- if holder_id
  AND EXISTS ({{entitlements.attached}} = ('RESOURCE', :resource_type, :resource_id)) -- if resource_id

-- name: page
-- A page of entitlements across organizations.
SELECT {{entitlements.columns}} FROM (SELECT p.* {{entitlements.matching}} {{paging.window}}) e

-- name: count
-- How many pass a filter, across organizations.
SELECT count(*) {{entitlements.matching}}

-- name: page_each
-- A page of entitlements for each of some organizations.
SELECT {{entitlements.columns}}
FROM unnest(:organization_ids::uuid[]) k (id)
CROSS JOIN LATERAL (SELECT p.* {{entitlements.matching}} {{paging.window}}) e

-- name: count_each
-- How many pass a filter, for each of some organizations.
SELECT (SELECT count(*) {{entitlements.matching}})
FROM unnest(:organization_ids::uuid[]) WITH ORDINALITY k (id, position) ORDER BY k.position

-- name: awaiting_renewal
-- Entitlements whose automatic renewal may be due but is not recorded. Usually there are none.
SELECT {{entitlements.columns}} FROM entitlements e
WHERE e.wake_at <= :now AND e.renewal_mode = 'AUTOMATIC'

-- name: exclusive
-- The unrevoked instances of one-instance definitions that some organizations hold.
SELECT organization_id, definition_id, id, number FROM entitlements
WHERE organization_id = ANY (:organization_ids::uuid[]) AND is_exclusive AND revoked_at IS NULL

-- name: insert
-- Adds entitlements, numbering them in the order given.
INSERT INTO entitlements (
    id, organization_id, definition_id, plan_id, is_exclusive, time_zone, starts_at, ends_at,
    grace_ends_at, start_date, end_date, anchor_at, term_anchor_at, term_count, term_unit,
    grace_days, renewal_mode, lead_days, max_beneficiaries, had_beneficiaries, had_resources,
    issued_at, suspended_at, cancelled_at, revoked_at, notes, row_version, pending_notices, wake_at,
    issued_by, source_type, source_data, terms_text, terms_captured_at)
SELECT e.id, e.organization_id, e.definition_id, e.plan_id, r.is_exclusive, e.time_zone,
       e.starts_at, e.ends_at, e.grace_ends_at, e.start_date, e.end_date, e.anchor_at,
       e.term_anchor_at, e.term_count, e.term_unit, e.grace_days, e.renewal_mode, e.lead_days,
       e.max_beneficiaries, e.had_beneficiaries, e.had_resources, e.issued_at, e.suspended_at,
       e.cancelled_at, e.revoked_at, e.notes, e.row_version, e.pending_notices, r.wake_at,
       v.issued_by, v.source_type, v.source_data, v.terms_text, v.terms_captured_at
FROM jsonb_to_recordset(:rows)
     r (entitlement jsonb, provenance jsonb, is_exclusive boolean, wake_at timestamptz),
     jsonb_populate_record(NULL::entitlements, r.entitlement) e,
     jsonb_populate_record(NULL::entitlements, r.provenance) v
RETURNING id, number

-- name: update
-- Saves what the lifecycle can change.
UPDATE entitlements t
SET plan_id = e.plan_id, ends_at = e.ends_at, grace_ends_at = e.grace_ends_at,
    end_date = e.end_date, anchor_at = e.anchor_at, term_anchor_at = e.term_anchor_at,
    term_count = e.term_count, term_unit = e.term_unit, grace_days = e.grace_days,
    renewal_mode = e.renewal_mode, lead_days = e.lead_days,
    max_beneficiaries = e.max_beneficiaries, had_beneficiaries = e.had_beneficiaries,
    had_resources = e.had_resources, suspended_at = e.suspended_at, cancelled_at = e.cancelled_at,
    revoked_at = e.revoked_at, notes = e.notes, row_version = e.row_version,
    pending_notices = e.pending_notices, wake_at = r.wake_at
FROM jsonb_to_recordset(:rows) r (entitlement jsonb, wake_at timestamptz),
     jsonb_populate_record(NULL::entitlements, r.entitlement) e
WHERE t.id = e.id AND t.id = ANY (:ids::uuid[])

-- name: capture_terms
-- Replaces the terms text, on a change of plan.
UPDATE entitlements SET terms_text = :terms_text, terms_captured_at = :captured_at WHERE id = :id

-- name: save_periods
-- Adds periods, or saves those that were cut short or voided.
INSERT INTO periods SELECT * FROM jsonb_populate_recordset(NULL::periods, :rows)
ON CONFLICT (entitlement_id, sequence) DO UPDATE
SET ends_at = excluded.ends_at, grace_ends_at = excluded.grace_ends_at,
    is_voided = excluded.is_voided

-- name: save_suspensions
-- Opens or closes suspensions.
INSERT INTO suspensions SELECT * FROM jsonb_populate_recordset(NULL::suspensions, :rows)
ON CONFLICT (entitlement_id, sequence) DO UPDATE SET ends_at = excluded.ends_at

-- name: for_actions
-- Entitlements, with whether each has limits and whether its organization is archived.
SELECT {{entitlements.columns}},
       EXISTS (SELECT FROM plan_limits WHERE plan_id = e.plan_id),
       (SELECT archived_at IS NOT NULL FROM organizations WHERE id = e.organization_id)
FROM entitlements e WHERE e.id = ANY (:ids::uuid[])
