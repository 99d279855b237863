-- On top of seed.sql: each has a monthly quota, and a tenth used nearly all of one that has since
-- refilled. Twenty are near their limit now, and twenty are in grace.
\set began '(date_trunc(''day'', now()) - interval ''100 days'')'
UPDATE plan_limits SET family = 'QUOTA', quantity = 100, reset_count = 1, reset_unit = 'MONTH';
UPDATE entitlements SET starts_at = :began, anchor_at = :began
WHERE plan_id IS NOT NULL;
UPDATE periods SET starts_at = :began WHERE plan_id IS NOT NULL;
UPDATE counters c SET allowance = 100, used = CASE WHEN o.number % 10 = 0 THEN 95 ELSE 10 END,
    opens_at = CASE WHEN o.number % 10 = 0 AND o.number > 200 THEN :began
                       ELSE now() END
FROM organizations o WHERE o.id = c.organization_id;
INSERT INTO ledger (id, organization_id, entitlement_id, limit_key, window_number, operation, quantity,
                    source_type, occurred_at)
SELECT gen_random_uuid(), organization_id, entitlement_id, limit_key, 1, 'CONSUME', used, 'API', opens_at
FROM counters;
UPDATE entitlements SET ends_at = now(), grace_ends_at = now() + interval '9 days'
WHERE number <= 200 AND number % 10 = 5;
