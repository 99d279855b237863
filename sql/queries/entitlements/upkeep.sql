-- What a write to some entitlements brings up to date before it commits.

-- name: retire
-- Sets needed_until on them, and on their organizations' other instances of the same definitions.
-- From that instant on, reads leave an entitlement out: it gives nothing, and nothing of it changes.
-- A denial still has to say "expired" or "revoked", so examples of each plan are needed for ever:
-- the oldest, the newest and the first to be over. Saving an entitlement resets it to for ever.
-- It also tells the statement job of them.
WITH awaited AS ({{statements.await_entitlements}}
), dated AS (
    SELECT e.id, e.number, e.organization_id, e.definition_id, e.plan_id, e.needed_until,
           e.revoked_at IS NULL AS is_unrevoked,
           CASE WHEN e.needed_until < 'infinity' THEN e.needed_until ELSE {{upkeep.over_at}} END AS over_at
    FROM (SELECT DISTINCT organization_id, definition_id FROM entitlements WHERE id = ANY (:ids::uuid[])) k,
    LATERAL (SELECT * FROM entitlements
             WHERE organization_id = k.organization_id AND definition_id = k.definition_id OFFSET 0) e
), judged AS (
    SELECT id, needed_until AS was,
           CASE WHEN number IN (min(number) OVER alike, max(number) OVER alike,
                                first_value(number) OVER (alike ORDER BY over_at, number))
                THEN 'infinity' ELSE over_at END AS needed_until
    FROM dated WHERE over_at < 'infinity'
    WINDOW alike AS (PARTITION BY organization_id, definition_id, plan_id, is_unrevoked)
), changed AS (
    SELECT * FROM judged WHERE needed_until <> was
)
UPDATE entitlements e SET needed_until = c.needed_until
FROM changed c WHERE e.id = c.id AND e.id = ANY (ARRAY(SELECT id FROM changed))

-- name: over_at
-- When the entitlement `e` and the last change to it are in the past, if nobody acts.
CASE WHEN e.revoked_at IS NOT NULL
       OR e.ends_at IS NOT NULL AND num_nonnulls(e.suspended_at, e.changes_at, e.revokes_at) = 0
          AND (e.renewal_mode <> 'AUTOMATIC' OR e.cancelled_at IS NOT NULL)
     THEN greatest(coalesce(e.revoked_at, e.grace_ends_at, e.ends_at),
                   (SELECT max(ends_at) FROM phases WHERE entitlement_id = e.id),
                   (SELECT max(ends_at) FROM suspensions WHERE entitlement_id = e.id),
                   (SELECT max(coalesce(ends_at, 'infinity')) FROM overrides WHERE entitlement_id = e.id))
     ELSE 'infinity' END
