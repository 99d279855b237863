-- name: own_columns
-- The fields of Entitlement, in order, but for its parent. Nested rows must carry ids as text.
e.id::text, e.number, e.organization_id::text, e.definition_id::text, e.plan_id::text, e.time_zone,
e.starts_at, e.ends_at, e.grace_ends_at, e.start_date, e.end_date, e.anchor_at, e.term_anchor_at,
e.term_count, e.term_unit, e.grace_days, e.renewal_mode, e.lead_days, e.max_beneficiaries,
e.had_beneficiaries, e.had_resources, e.issued_at, e.suspended_at, e.cancelled_at, e.revoked_at,
e.notes, e.row_version, e.notices_left, e.quantity, e.parent_id::text, e.window_time_zone,
e.external_id, e.scheduled, e.changes_at, e.revokes_at, e.refills_from

-- name: columns
-- All the fields of Entitlement. An add-on's state depends on its parent, so that comes along.
{{entitlements.own_columns}},
CASE WHEN e.parent_id IS NOT NULL THEN (
    SELECT ROW({{entitlements.own_columns}})
    FROM (SELECT e.parent_id) wanted (id) JOIN entitlements e USING (id)
) END

-- name: outline
-- The fields of Outline. They will not do for an add-on, or where something has fallen due.
e.id, e.number, e.organization_id, e.definition_id, e.plan_id, e.time_zone, e.start_date, e.end_date,
e.notes, e.quantity, (SELECT {{entitlements.own_state}} FROM (SELECT e.*) p),
e.issued_at, -- if by_issued_at
NULL, -- unless by_issued_at
CASE WHEN e.parent_id IS NOT NULL OR e.wake_at <= :now THEN ROW({{entitlements.columns}}) END

-- name: find
-- Entitlements by id or by number.
SELECT {{entitlements.columns}} FROM entitlements e
WHERE e.id = ANY (:ids::uuid[]) -- if ids
WHERE e.number = ANY (:numbers::bigint[]) -- if numbers

-- name: add_ons
-- The unrevoked add-ons of some entitlements, oldest first.
SELECT {{entitlements.columns}} FROM entitlements e
WHERE e.parent_id = ANY (:ids::uuid[]) AND e.revoked_at IS NULL ORDER BY e.number

-- name: portfolios
-- The unrevoked entitlements of some organizations, but only where add-ons make them matter.
SELECT {{entitlements.columns}}
FROM (SELECT id FROM unnest(:organization_ids::uuid[]) k (id)
      WHERE EXISTS (SELECT FROM entitlements WHERE organization_id = k.id -- unless all
                      AND parent_id IS NOT NULL AND revoked_at IS NULL OFFSET 0) -- unless all
) k JOIN entitlements e ON e.organization_id = k.id
WHERE e.revoked_at IS NULL ORDER BY e.number

-- name: provenance
-- The fields of Provenance, in order.
SELECT id, organization_id, issued_by, source_type, source_data, terms_text, terms_captured_at
FROM entitlements WHERE id = ANY (:ids::uuid[])

-- name: by_name
-- For each organization and definition name, the unrevoked instances that are still needed.
SELECT {{entitlements.columns}}, k.position
FROM unnest(:ids::uuid[], :external_ids::text[], :name_keys::text[])
     WITH ORDINALITY k (id, external_id, name_key, position)
CROSS JOIN LATERAL (
    SELECT * FROM entitlements
    WHERE organization_id = {{organizations.named}}
      AND definition_id = (SELECT id FROM definitions WHERE name_key = k.name_key)
      AND revoked_at IS NULL AND needed_until > :now
    ORDER BY needed_until
) e

-- name: is_revoked
-- Whether `p` is revoked, or is due to be by its parent's change of plan.
(p.revoked_at IS NOT NULL OR coalesce(p.revokes_at <= :now, false))

-- name: plan
-- The plan version that `p` is on.
coalesce(CASE WHEN p.changes_at <= :now THEN p.next_plan_id END, p.plan_id)

-- name: own_state
-- The twin of Entitlement.own_state, for the row `p`, with any scheduled change that is due.
CASE WHEN {{entitlements.is_revoked}} THEN 'REVOKED'
     WHEN p.suspended_at IS NOT NULL THEN 'SUSPENDED'
     WHEN p.cancelled_at < p.starts_at THEN 'EXPIRED'
     WHEN :now < p.starts_at AND p.issued_at < p.starts_at THEN 'SCHEDULED'
     WHEN p.changes_at <= :now THEN CASE
         WHEN :now < coalesce(p.scheduled ->> 'ends_at', 'infinity')::timestamptz THEN 'ACTIVE'
         WHEN :now < (p.scheduled ->> 'grace_ends_at')::timestamptz THEN 'IN_GRACE'
         ELSE 'EXPIRED' END
     WHEN p.ends_at IS NULL OR :now < p.ends_at THEN 'ACTIVE'
     WHEN p.renewal_mode = 'AUTOMATIC' AND p.cancelled_at IS NULL THEN 'ACTIVE'
     WHEN :now < p.grace_ends_at THEN 'IN_GRACE'
     ELSE 'EXPIRED' END

-- name: state
-- The twin of Entitlement.state.
coalesce(CASE WHEN p.parent_id IS NOT NULL AND {{entitlements.own_state}} IN ('ACTIVE', 'IN_GRACE')
              THEN (SELECT nullif({{entitlements.own_state}}, 'ACTIVE')
                    FROM (SELECT p.parent_id) wanted (id) JOIN entitlements p USING (id)) END,
         {{entitlements.own_state}})

-- name: renews_itself
-- The twin of Entitlement.renews_itself, for a row on which nothing has fallen due.
p.cancelled_at IS NULL AND NOT {{entitlements.is_revoked}} AND 'AUTOMATIC' = coalesce(
    CASE WHEN p.renewal_mode = 'NONE' OR p.changes_at < coalesce(p.ends_at, 'infinity')
         THEN p.scheduled #>> '{terms,renewal_mode}' END, p.renewal_mode)

-- name: overdue
-- Entitlements whose renewal or scheduled change may be due but is not recorded. Usually there are none.
SELECT {{entitlements.columns}} FROM entitlements e
WHERE e.wake_at <= :now AND (e.renewal_mode = 'AUTOMATIC' OR e.changes_at IS NOT NULL)

-- name: exclusive
-- The instances of one-instance definitions that some organizations hold, as far as is recorded.
SELECT organization_id, definition_id, id, number, revokes_at FROM entitlements
WHERE organization_id = ANY (:organization_ids::uuid[]) AND is_exclusive AND revoked_at IS NULL

-- name: insert
-- Adds entitlements, numbering them in the order given.
INSERT INTO entitlements (
    id, organization_id, definition_id, plan_id, is_exclusive, time_zone, starts_at, ends_at,
    grace_ends_at, start_date, end_date, anchor_at, term_anchor_at, term_count, term_unit,
    grace_days, renewal_mode, lead_days, max_beneficiaries, had_beneficiaries, had_resources,
    issued_at, suspended_at, cancelled_at, revoked_at, notes, row_version, notices_left, wake_at,
    issued_by, source_type, source_data, terms_text, terms_captured_at, quantity, parent_id,
    external_id, revokes_at)
SELECT e.id, e.organization_id, e.definition_id, e.plan_id, r.is_exclusive, e.time_zone,
       e.starts_at, e.ends_at, e.grace_ends_at, e.start_date, e.end_date, e.anchor_at,
       e.term_anchor_at, e.term_count, e.term_unit, e.grace_days, e.renewal_mode, e.lead_days,
       e.max_beneficiaries, e.had_beneficiaries, e.had_resources, e.issued_at, e.suspended_at,
       e.cancelled_at, e.revoked_at, e.notes, e.row_version, e.notices_left, r.wake_at,
       v.issued_by, v.source_type, v.source_data, v.terms_text, v.terms_captured_at, e.quantity,
       e.parent_id, e.external_id, e.revokes_at
FROM jsonb_to_recordset(:rows)
     r (entitlement jsonb, provenance jsonb, is_exclusive boolean, wake_at timestamptz),
     jsonb_populate_record(NULL::entitlements, r.entitlement) e,
     jsonb_populate_record(NULL::entitlements, r.provenance) v
RETURNING id, number

-- name: update
-- Saves what the lifecycle can change, and drops what `upkeep` worked out from it.
UPDATE entitlements t
SET plan_id = e.plan_id, ends_at = e.ends_at, grace_ends_at = e.grace_ends_at,
    end_date = e.end_date, anchor_at = e.anchor_at, term_anchor_at = e.term_anchor_at,
    term_count = e.term_count, term_unit = e.term_unit, grace_days = e.grace_days,
    renewal_mode = e.renewal_mode, lead_days = e.lead_days,
    max_beneficiaries = e.max_beneficiaries, had_beneficiaries = e.had_beneficiaries,
    had_resources = e.had_resources, suspended_at = e.suspended_at, cancelled_at = e.cancelled_at,
    revoked_at = e.revoked_at, notes = e.notes, row_version = e.row_version,
    notices_left = e.notices_left, wake_at = r.wake_at, starts_at = e.starts_at,
    start_date = e.start_date, quantity = e.quantity, window_time_zone = e.window_time_zone,
    external_id = e.external_id, scheduled = e.scheduled, next_plan_id = r.next_plan_id,
    changes_at = e.changes_at, revokes_at = e.revokes_at, refills_from = e.refills_from,
    needed_until = 'infinity'
FROM jsonb_to_recordset(:rows) r (entitlement jsonb, wake_at timestamptz, next_plan_id uuid),
     jsonb_populate_record(NULL::entitlements, r.entitlement) e
WHERE t.id = e.id AND t.id = ANY (:ids::uuid[])

-- name: belongings
-- The facet values of some entitlements, with those that a scheduled change will leave, and their terms text.
SELECT id, ARRAY(SELECT ROW(facet_definition_id::text, facet_values, next_values)
                 FROM facet_instances WHERE entitlement_id = e.id), terms_text
FROM entitlements e WHERE id = ANY (:ids::uuid[])

-- name: capture_terms
-- Replaces the terms text of some entitlements, on a change of plan.
UPDATE entitlements e SET terms_text = r.text, terms_captured_at = CASE WHEN r.text IS NOT NULL THEN r.at END
FROM jsonb_to_recordset(:rows) r (id uuid, text text, at timestamptz)
WHERE e.id = r.id AND e.id = ANY (ARRAY(SELECT id FROM jsonb_to_recordset(:rows) r (id uuid)))

-- name: for_actions
-- Entitlements, with whether each has limits, may be dormant, and has an archived organization.
SELECT {{entitlements.columns}},
       EXISTS (SELECT FROM plan_limits pl, (SELECT e.*) p WHERE pl.plan_id = {{entitlements.plan}})
           AS has_limits,
       EXISTS (SELECT FROM entitlements b JOIN plans ON plans.id IN (b.plan_id, b.next_plan_id)
               WHERE b.id = coalesce(e.parent_id, e.id) AND num_nonnulls(only_with, only_without) > 0)
           AS has_condition,
       (SELECT archived_at IS NOT NULL FROM organizations WHERE id = e.organization_id) AS is_archived
FROM entitlements e WHERE e.id = ANY (:ids::uuid[])

-- name: subscriber
-- The fields of Subscriber.
p.number, p.id, p.organization_id, p.plan_id, p.next_plan_id, p.is_exclusive

-- name: subscribers
-- A page of those on some plan versions, or scheduled to be. Each part reads only its page of an index.
SELECT DISTINCT p.* FROM unnest(:plan_ids::uuid[]) k (id), LATERAL (
    (SELECT {{entitlements.subscriber}} FROM entitlements p WHERE p.plan_id = k.id AND p.revoked_at IS NULL
     {{paging.one_page}})
    UNION ALL
    (SELECT {{entitlements.subscriber}} FROM entitlements p WHERE p.next_plan_id = k.id AND p.revoked_at IS NULL
     {{paging.one_page}})
) p ORDER BY p.number LIMIT :size

-- name: subscribers_of
-- All of some organizations' subscribers of some plan versions.
SELECT p.* FROM unnest(:organization_ids::uuid[]) k (id), LATERAL (
    SELECT {{entitlements.subscriber}} FROM entitlements p
    WHERE p.organization_id = k.id AND p.revoked_at IS NULL
      AND ARRAY[p.plan_id, p.next_plan_id] && :plan_ids::uuid[] OFFSET 0
) p ORDER BY p.number
