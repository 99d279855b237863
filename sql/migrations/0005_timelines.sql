ALTER TABLE entitlements
    ADD quantity         integer NOT NULL DEFAULT 1 CHECK (quantity > 0),
    ADD parent_id        uuid REFERENCES entitlements,
    -- The zone of its quota windows, where a restart has made that differ from time_zone.
    ADD window_time_zone text,
    -- The billing system's id for it. With one, the biller's periods rule its quota windows.
    ADD external_id      text,
    -- A change that waits for the next period, and the plan that it names.
    ADD scheduled        jsonb,
    ADD next_plan_id     uuid REFERENCES plans,
    -- When that takes effect, and when it ends this add-on, if nobody acts. NULL while unsure.
    ADD changes_at       timestamptz,
    ADD revokes_at       timestamptz;
CREATE INDEX entitlements_parent ON entitlements (parent_id, number) WHERE parent_id IS NOT NULL;
CREATE INDEX entitlements_plan ON entitlements (plan_id, number) WHERE plan_id IS NOT NULL;
CREATE INDEX entitlements_next_plan ON entitlements (next_plan_id, number)
    WHERE next_plan_id IS NOT NULL;

-- Whether it issued itself. Any other may be paid for, and so keeps its dates.
ALTER TABLE periods ADD is_automatic boolean NOT NULL DEFAULT false;

-- What an entitlement was on until ends_at; its own row has what it is on now. A phase ends when
-- the plan changes or the quota windows start afresh, and `usage` says what became of usage then.
CREATE TABLE phases (
    organization_id  uuid NOT NULL,
    entitlement_id   uuid NOT NULL REFERENCES entitlements,
    sequence         integer NOT NULL,
    ends_at          timestamptz NOT NULL,
    plan_id          uuid REFERENCES plans,
    anchor_at        timestamptz NOT NULL,
    time_zone        text NOT NULL,
    -- The period that was running, as it stood then.
    period_starts_at timestamptz NOT NULL,
    period_ends_at   timestamptz,
    usage            text NOT NULL,
    term_count       integer,
    term_unit        text,
    PRIMARY KEY (entitlement_id, sequence, organization_id)
);
CREATE INDEX phases_plan ON phases (plan_id) WHERE plan_id IS NOT NULL;

-- The same for the quantity, which can change far more often.
CREATE TABLE quantities (
    organization_id uuid NOT NULL,
    entitlement_id  uuid NOT NULL REFERENCES entitlements,
    sequence        integer NOT NULL,
    ends_at         timestamptz NOT NULL,
    quantity        integer NOT NULL,
    PRIMARY KEY (entitlement_id, sequence, organization_id)
);

-- The value is stored as in plan_features. is_over is set once the end has been announced.
CREATE TABLE overrides (
    organization_id uuid NOT NULL,
    entitlement_id  uuid NOT NULL REFERENCES entitlements,
    sequence        integer NOT NULL,
    starts_at       timestamptz NOT NULL,
    ends_at         timestamptz CHECK (ends_at >= starts_at),
    key             text NOT NULL REFERENCES features (key),
    enabled         boolean,
    number          numeric CHECK (number >= 0),
    text            text,
    list            text[],
    mode            text NOT NULL,
    reason          text,
    is_over         boolean NOT NULL,
    PRIMARY KEY (entitlement_id, sequence, organization_id),
    CHECK (num_nonnulls(enabled, number, text, list) <= 1)
);
CREATE INDEX overrides_key ON overrides (key, organization_id);

-- next_values are what a scheduled change of plan will leave. Either list may then be empty.
ALTER TABLE facet_instances
    ADD next_values text[],
    DROP CONSTRAINT facet_instances_facet_values_check,
    ADD CHECK (cardinality(facet_values || next_values) > 0);

-- Earlier changes of plan, and the last time that quota windows started afresh, become phases.
-- Anchors before that were not kept, so the start stands in for them.
INSERT INTO phases
SELECT e.organization_id, e.id, row_number() OVER (PARTITION BY e.id ORDER BY p.sequence),
       p.next_start, p.plan_id,
       CASE WHEN e.anchor_at < p.next_start THEN e.anchor_at ELSE e.starts_at END, e.time_zone,
       p.starts_at,
       greatest(p.ends_at, (SELECT max(c.parked_until) FROM counters c
                            JOIN plan_limits pl ON pl.plan_id = p.plan_id AND pl.key = c.limit_key
                            WHERE c.entitlement_id = e.id AND pl.reset_count IS NULL)),
       CASE WHEN p.next_start = e.anchor_at THEN 'RESTART' ELSE 'CARRY' END,
       (SELECT term_count FROM plans WHERE id = p.plan_id),
       (SELECT term_unit FROM plans WHERE id = p.plan_id)
FROM entitlements e,
LATERAL (SELECT *, lead(starts_at) OVER in_order AS next_start,
                lead(plan_id) OVER in_order AS next_plan
         FROM periods WHERE entitlement_id = e.id AND NOT is_voided
         WINDOW in_order AS (ORDER BY sequence)) p
WHERE p.next_start = e.anchor_at
   OR (p.next_start IS NOT NULL AND p.next_plan IS DISTINCT FROM p.plan_id);

-- A counter belongs to the window that holds counts_from, after as many restarts.
ALTER TABLE counters
    ADD restarts integer NOT NULL DEFAULT 0,
    DROP parked_until;
CREATE INDEX counters_window ON counters (entitlement_id, limit_key, counts_from, window_number);
UPDATE counters c
SET restarts = (SELECT count(*) FROM phases
                WHERE entitlement_id = c.entitlement_id AND usage = 'RESTART'
                  AND ends_at <= c.counts_from)
WHERE c.entitlement_id IN (SELECT entitlement_id FROM phases WHERE usage = 'RESTART')
  AND c.limit_key IN (SELECT key FROM plan_limits WHERE family = 'QUOTA');
