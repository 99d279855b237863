-- A statement never changes. `billable` is the window's whole billable overage as of it.
CREATE TABLE statements (
    id              uuid PRIMARY KEY,
    number          bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    organization_id uuid NOT NULL,
    entitlement_id  uuid NOT NULL,
    plan_id         uuid,
    limit_key       text NOT NULL,
    window_number   integer NOT NULL,
    window_id       uuid NOT NULL,
    starts_at       timestamptz NOT NULL,
    ends_at         timestamptz NOT NULL,
    granted         numeric,
    used            numeric NOT NULL,
    carried_over    numeric NOT NULL,
    expired         numeric NOT NULL,
    overage         numeric NOT NULL,
    billable        numeric NOT NULL,
    new_overage     numeric NOT NULL,
    corrects_id     uuid,
    issued_at       timestamptz NOT NULL
);
CREATE INDEX statements_organization ON statements (organization_id, number);
CREATE INDEX statements_window ON statements (entitlement_id, limit_key, window_number, number);

-- When the statement job should next look at an entitlement.
CREATE TABLE statements_due (
    entitlement_id  uuid PRIMARY KEY,
    organization_id uuid NOT NULL,
    due_at          timestamptz NOT NULL
);
CREATE INDEX statements_due_time ON statements_due (due_at);

-- `charged_overage` is `inherited_overage` and the sum of its rows' `overage`. `changed_at` is set while
-- the window runs, and from its first change after a statement until the next.
ALTER TABLE counters
    ADD max_overage        numeric NOT NULL DEFAULT 0,
    ADD charged_overage    numeric NOT NULL DEFAULT 0,
    ADD inherited_overage  numeric NOT NULL DEFAULT 0,
    ADD used_since_overage numeric NOT NULL DEFAULT 0,
    ADD changed_at         timestamptz;
CREATE INDEX counters_changed ON counters (entitlement_id, limit_key) WHERE changed_at IS NOT NULL;

-- Older rows did not note their overage, but they noted what was left after them.
UPDATE counters c SET max_overage = l.most, charged_overage = l.charged, inherited_overage = l.charged,
                      used_since_overage = greatest(l.deepest - l.most, 0)
FROM (
    SELECT l.entitlement_id, l.limit_key, l.window_number, max(t.most) AS most, max(-l.available_after) AS deepest,
           least(max(t.most), sum(CASE WHEN l.operation = 'RESERVE' THEN 0 ELSE
               least(l.quantity - coalesce(l.paid, 0), -l.available_after) END)) AS charged
    FROM ledger l JOIN entitlements e ON e.id = l.entitlement_id,
    LATERAL (SELECT coalesce(max_overage, 'Infinity') FROM plan_limits
             WHERE key = l.limit_key AND allow_overage AND plan_id = coalesce(
                 (SELECT plan_id FROM phases WHERE entitlement_id = e.id AND ends_at > l.occurred_at
                  ORDER BY sequence LIMIT 1), e.plan_id)) t (most)
    WHERE l.available_after < 0 AND l.operation IN ('CONSUME', 'COMMIT', 'RESERVE')
    GROUP BY 1, 2, 3
) l WHERE (c.entitlement_id, c.limit_key, c.window_number) = (l.entitlement_id, l.limit_key, l.window_number);

-- A window that had ended by then counts as stated. A default fills the rows without rewriting them.
DO $$ BEGIN
    EXECUTE format('ALTER TABLE entitlements ADD stated_until timestamptz DEFAULT %L',
                   greatest(now(), (SELECT max(occurred_at) FROM events)));
END $$;
ALTER TABLE entitlements ALTER stated_until DROP DEFAULT;

-- The last window of each limit may still be running.
WITH running AS (
    UPDATE counters c SET changed_at = c.opens_at
    FROM (SELECT DISTINCT ON (entitlement_id, limit_key) entitlement_id, limit_key, window_number
          FROM counters JOIN features ON key = limit_key AND family <> 'CAPACITY'
          ORDER BY entitlement_id, limit_key, opens_at DESC, window_number DESC) l
    WHERE (c.entitlement_id, c.limit_key, c.window_number) = (l.entitlement_id, l.limit_key, l.window_number)
    RETURNING c.entitlement_id, c.organization_id
)
INSERT INTO statements_due SELECT DISTINCT entitlement_id, organization_id, '-infinity'::timestamptz FROM running;
