-- name: period
-- The fields of Period.
ROW(sequence, starts_at, ends_at, grace_ends_at, plan_id::text, is_voided, is_automatic, extended_from)

-- name: phase
-- The fields of Phase.
ROW(sequence, ends_at, plan_id::text, anchor_at, time_zone, period_starts_at, period_ends_at, usage,
    term_count, term_unit, period_grace_ends_at, period_extended_from)

-- name: override
-- The fields of the Override `v`.
ROW(v.sequence, v.starts_at, v.ends_at, v.key, v.enabled, v.number, v.text, v.list, v.mode,
    v.reason, -- unless scope
    NULL::text, -- if scope
    v.is_over)

-- name: histories
-- The five lists of the Timeline of `e`. Time alone adds periods, so of those it has only the one
-- that was running just before `e.since`, and all later ones.
ARRAY(SELECT {{timelines.period}} FROM periods
      WHERE entitlement_id = e.id AND sequence >= coalesce((
          SELECT sequence FROM periods WHERE entitlement_id = e.id AND NOT is_voided AND starts_at < e.since
          ORDER BY sequence DESC LIMIT 1), 0)
      ORDER BY sequence) AS periods,
ARRAY(SELECT ROW(sequence, starts_at, ends_at, is_by_hand) FROM suspensions
      WHERE entitlement_id = e.id ORDER BY sequence) AS suspensions,
ARRAY(SELECT {{timelines.phase}} FROM phases WHERE entitlement_id = e.id ORDER BY sequence) AS phases,
ARRAY(SELECT ROW(sequence, ends_at, quantity) FROM quantities
      WHERE entitlement_id = e.id ORDER BY sequence) AS quantities,
ARRAY(SELECT {{timelines.override}} FROM overrides v WHERE entitlement_id = e.id ORDER BY sequence) AS overrides

-- name: find
-- Entitlements and their parents, with their histories. Parents come first.
SELECT {{entitlements.own_columns}}, NULL, {{timelines.histories}}
FROM (SELECT *, :since::timestamptz AS since FROM entitlements) e
WHERE e.id = ANY (
    :ids::uuid[] || ARRAY(SELECT parent_id FROM entitlements WHERE id = ANY (:ids::uuid[]))
    || ARRAY(SELECT id FROM entitlements -- if add_ons
             WHERE parent_id = ANY (:ids::uuid[]) AND revoked_at IS NULL) -- if add_ons
)
ORDER BY e.number

-- name: periods_page
-- For each of some entitlements, a page of its periods that come before a given one.
SELECT ARRAY(SELECT {{timelines.period}}
             FROM (SELECT *, sequence AS number FROM periods) p
             WHERE entitlement_id = k.id AND sequence < k.before {{paging.one_page}})
FROM unnest(:ids::uuid[], :befores::integer[]) WITH ORDINALITY k (id, before, position)
ORDER BY k.position

-- name: running_overrides
-- For each of some entitlements, the overrides that have not ended and that the caller may see.
SELECT ARRAY(SELECT {{timelines.override}} FROM overrides v
             WHERE v.entitlement_id = e.id AND NOT v.is_over AND coalesce(v.ends_at > :now, true)
               AND {{features.is_public}} = v.key) -- if scope
             ORDER BY v.sequence)
FROM unnest(:ids::uuid[]) WITH ORDINALITY e (id, position) ORDER BY e.position

-- name: last_suspensions
-- For each of some entitlements, the latest first.
SELECT ARRAY(SELECT ROW(sequence, starts_at, ends_at) FROM suspensions WHERE entitlement_id = e.id
             ORDER BY sequence DESC LIMIT :size)
FROM unnest(:ids::uuid[]) WITH ORDINALITY e (id, position) ORDER BY e.position

-- name: save_periods
-- Adds periods, or saves those that were moved, cut short, voided or given another plan.
INSERT INTO periods SELECT * FROM jsonb_populate_recordset(NULL::periods, :rows)
ON CONFLICT (entitlement_id, sequence) DO UPDATE
SET starts_at = excluded.starts_at, ends_at = excluded.ends_at,
    grace_ends_at = excluded.grace_ends_at, is_voided = excluded.is_voided, plan_id = excluded.plan_id,
    extended_from = excluded.extended_from

-- name: save_suspensions
-- Opens or closes suspensions.
INSERT INTO suspensions SELECT * FROM jsonb_populate_recordset(NULL::suspensions, :rows)
ON CONFLICT (entitlement_id, sequence) DO UPDATE SET ends_at = excluded.ends_at

-- name: save_phases
-- A phase changes only when its entitlement's start is corrected.
INSERT INTO phases SELECT * FROM jsonb_populate_recordset(NULL::phases, :rows)
ON CONFLICT (entitlement_id, sequence, organization_id) DO UPDATE
SET anchor_at = excluded.anchor_at, period_starts_at = excluded.period_starts_at

-- name: save_quantities
-- A past quantity never changes.
INSERT INTO quantities SELECT * FROM jsonb_populate_recordset(NULL::quantities, :rows)

-- name: save_overrides
-- Starts or ends overrides.
INSERT INTO overrides SELECT * FROM jsonb_populate_recordset(NULL::overrides, :rows)
ON CONFLICT (entitlement_id, sequence, organization_id) DO UPDATE
SET ends_at = excluded.ends_at, is_over = excluded.is_over
