-- name: columns
-- The fields of Statement, in order.
p.id, p.number, p.organization_id, p.entitlement_id, p.plan_id, p.limit_key, p.window_number, p.window_id,
p.starts_at, p.ends_at, p.granted, p.used, p.carried_over, p.expired, p.overage, p.billable, p.new_overage,
p.corrects_id, p.issued_at

-- name: visible
-- The statements that the caller may see.
SELECT {{statements.columns}} FROM statements p WHERE true
  AND p.organization_id = :scope AND {{features.is_public}} = p.limit_key) -- if scope

-- name: by_ids
-- Statements by id.
{{statements.visible}} AND p.id = ANY (:ids::uuid[])

-- name: page
-- A page of statements, in the order of issue.
{{statements.visible}}
  AND p.organization_id = :organization_id -- if organization_id
  AND p.limit_key = :key -- if key
  AND p.issued_at >= :since -- if since
  AND p.issued_at < :until -- if until
{{paging.one_page}}

-- name: insert
-- Issues statements, in order. Only one writer at a time does, so no reader can step over one.
INSERT INTO statements (id, organization_id, entitlement_id, plan_id, limit_key, window_number, window_id, starts_at,
                        ends_at, granted, used, carried_over, expired, overage, billable, new_overage, corrects_id, issued_at)
SELECT id, organization_id, entitlement_id, plan_id, limit_key, window_number, window_id, starts_at,
       ends_at, granted, used, carried_over, expired, overage, billable, new_overage, corrects_id, issued_at
FROM jsonb_populate_recordset(NULL::statements, :statements)

-- name: or_sooner
-- Ends an INSERT INTO statements_due d.
ON CONFLICT (entitlement_id) DO UPDATE SET due_at = excluded.due_at WHERE excluded.due_at < d.due_at

-- name: await_changed
-- Has the job look at the counters that were just `counted`, if they are new or were stated.
INSERT INTO statements_due AS d
SELECT DISTINCT entitlement_id, organization_id, changed_at FROM counted WHERE changed_at = :now
{{statements.or_sooner}}

-- name: over_from
-- The earliest instant at which the entitlement `e` may have come to an end.
least(e.revoked_at, e.ends_at, (SELECT least(revoked_at, ends_at) FROM entitlements WHERE id = e.parent_id))

-- name: await_entitlements
-- Has the job look at some changed entitlements, their parents and their add-ons, if that could matter.
INSERT INTO statements_due AS d
SELECT id, organization_id, :now FROM entitlements e
WHERE id = ANY (:ids::uuid[] || ARRAY(SELECT parent_id FROM entitlements WHERE id = ANY (:ids::uuid[]))
                || ARRAY(SELECT id FROM entitlements WHERE parent_id = ANY (:ids::uuid[]) AND revoked_at IS NULL))
  AND EXISTS (SELECT FROM features WHERE family <> 'CAPACITY' AND e.definition_id = ANY (definition_ids))
  AND ({{statements.over_from}} <= :now OR EXISTS (SELECT FROM counters WHERE entitlement_id = e.id OFFSET 0))
{{statements.or_sooner}}

-- name: due
-- A batch of the entitlements that the job has work on.
SELECT organization_id, entitlement_id FROM statements_due
WHERE due_at <= :now AND organization_id <> ALL (:skip::uuid[]) ORDER BY due_at LIMIT :size

-- name: windows
-- For some entitlements that are still due, and each of their quotas and balances: the fields of _Due,
-- then each window that has changed, and the latest, with its last statement. If there is none, a row
-- with nulls stands for the last window of an entitlement that may be over.
SELECT e.organization_id, e.id, f.key, d.due_at, greatest(e.stated_until, e.issued_at), over.at,
       c.changed_at, {{counters.columns}}, s.*
FROM unnest(:ids::uuid[]) k (id),
LATERAL (SELECT due_at FROM statements_due WHERE entitlement_id = k.id AND due_at <= :now OFFSET 0) d,
LATERAL (SELECT id, organization_id, definition_id, parent_id, revoked_at, ends_at, stated_until, issued_at
         FROM entitlements WHERE id = k.id OFFSET 0) e,
LATERAL (SELECT CASE WHEN at <= :now THEN at END FROM (SELECT {{statements.over_from}}) o (at) OFFSET 0) over (at),
LATERAL (SELECT key FROM features WHERE family <> 'CAPACITY' AND e.definition_id = ANY (definition_ids) OFFSET 0) f
LEFT JOIN LATERAL (
    SELECT * FROM counters WHERE entitlement_id = e.id AND limit_key = f.key AND changed_at IS NOT NULL
    UNION ALL
    SELECT * FROM (SELECT * FROM counters WHERE entitlement_id = e.id AND limit_key = f.key
                   ORDER BY opens_at DESC, window_number DESC LIMIT 1) latest WHERE changed_at IS NULL
) c ON true
LEFT JOIN LATERAL (
    SELECT {{statements.columns}} FROM statements p
    WHERE (p.entitlement_id, p.limit_key, p.window_number) = (e.id, f.key, c.window_number)
    ORDER BY p.number DESC LIMIT 1
) s ON true
WHERE c.window_number IS NOT NULL OR over.at IS NOT NULL

-- name: later_rows
-- For each of some windows, the rows that were written after it counted as stated: how many they are,
-- and what they add to its used, its adjusted and its charged overage.
SELECT t.* FROM ROWS FROM (jsonb_to_recordset(:windows) AS (
    organization_id uuid, entitlement_id uuid, limit_key text, window_number integer, opens_at timestamptz, since timestamptz
)) WITH ORDINALITY k (organization_id, entitlement_id, limit_key, window_number, opens_at, since, position),
LATERAL (
    SELECT count(*), coalesce(sum(m.used), 0), coalesce(sum(m.adjusted), 0), coalesce(sum(m.charged_overage), 0)
    FROM ledger l, LATERAL ({{ledger.moves}}) m
    WHERE (l.organization_id, l.limit_key) = (k.organization_id, k.limit_key) AND l.occurred_at >= k.opens_at
      AND (l.entitlement_id::text, l.window_number) = (k.entitlement_id::text, k.window_number)
      AND (l.recorded_at > k.since OR l.counts_at IS NOT NULL)
) t ORDER BY k.position

-- name: settle
-- Notes which windows statements have caught up with, and when to look at each entitlement again.
WITH marked AS (
    UPDATE counters c SET changed_at = w.changed_at FROM jsonb_populate_recordset(NULL::counters, :windows) w
    WHERE (c.entitlement_id, c.limit_key, c.window_number) = (w.entitlement_id, w.limit_key, w.window_number)
      AND c.entitlement_id = ANY (:ids::uuid[])
), later AS (
    UPDATE statements_due d SET due_at = k.due_at FROM unnest(:ids::uuid[], :dues::timestamptz[]) k (id, due_at)
    WHERE d.entitlement_id = k.id AND d.entitlement_id = ANY (:ids::uuid[]) AND k.due_at IS NOT NULL AND d.due_at <= :now
)
DELETE FROM statements_due WHERE due_at <= :now AND entitlement_id = ANY (ARRAY(
    SELECT id FROM unnest(:ids::uuid[], :dues::timestamptz[]) k (id, due_at) WHERE due_at IS NULL))
