-- A limit's caps say how fast it may be spent, and its rate what each further one costs in another key.
ALTER TABLE plan_limits
    ADD caps             jsonb NOT NULL DEFAULT '[]',
    ADD max_overage      numeric,
    ADD rate_key         text,
    ADD rate_quantity    numeric,
    ADD rate_per         numeric,
    ADD follows_calendar boolean NOT NULL DEFAULT false;

-- has_caps and pays_in only ever grow. They spare all other keys the look-ups.
ALTER TABLE features
    ADD low_at   numeric,
    ADD has_caps boolean NOT NULL DEFAULT false,
    ADD pays_in  text[] NOT NULL DEFAULT '{}';

-- The rows of an action that was paid for share an action_id. On the action's own row, `paid` is
-- the part that no limit included. A row of the key that paid has the `price`.
ALTER TABLE ledger
    ADD action_id uuid,
    ADD paid      numeric,
    ADD price     jsonb;
CREATE INDEX ledger_action ON ledger (action_id) WHERE action_id IS NOT NULL;
CREATE INDEX ledger_member ON ledger (organization_id, beneficiary_type, beneficiary_id, limit_key, occurred_at)
    WHERE beneficiary_id IS NOT NULL;
ALTER TABLE counters ADD paid numeric NOT NULL DEFAULT 0;

-- A hold that is paid for has a second row, for the key that pays.
ALTER TABLE reservations
    ADD is_payment boolean NOT NULL DEFAULT false,
    DROP CONSTRAINT reservations_pkey,
    ADD PRIMARY KEY (id, limit_key);

-- A customer's own caps. An empty member is the whole organization, and an empty unit the limits' own windows.
CREATE TABLE caps (
    organization_id  uuid NOT NULL,
    limit_key        text NOT NULL,
    beneficiary_type text NOT NULL,
    beneficiary_id   text NOT NULL,
    every_count      integer NOT NULL,
    every_unit       text NOT NULL,
    is_rolling       boolean NOT NULL,
    quantity         numeric NOT NULL,
    PRIMARY KEY (organization_id, limit_key, beneficiary_type, beneficiary_id, every_count, every_unit,
                 is_rolling)
);

-- A cache of the ledger, of which any row may be deleted: what caps count. An empty `scope` is the
-- whole pool, and any other an entitlement with its add-ons. `buckets` has an amount for each Unix
-- time at which that amount stops counting. With an empty unit, the window is one of a limit's, from
-- `opens_at` to `closes_at` in Unix time.
CREATE TABLE tallies (
    organization_id  uuid NOT NULL,
    limit_key        text NOT NULL,
    beneficiary_type text NOT NULL,
    beneficiary_id   text NOT NULL,
    scope            text NOT NULL,
    every_count      integer NOT NULL,
    every_unit       text NOT NULL,
    is_rolling       boolean NOT NULL,
    opens_at         bigint NOT NULL,
    closes_at        bigint NOT NULL,
    time_zone        text NOT NULL,
    buckets          jsonb NOT NULL,
    counted_at       timestamptz NOT NULL,
    needed_until     timestamptz NOT NULL,
    PRIMARY KEY (organization_id, limit_key, beneficiary_type, beneficiary_id, scope, every_count,
                 every_unit, is_rolling, opens_at, closes_at, time_zone)
) WITH (fillfactor = 50);

-- When the last report of a capacity in use was true.
CREATE TABLE gauges (
    organization_id uuid NOT NULL,
    limit_key       text NOT NULL,
    as_of           timestamptz NOT NULL,
    PRIMARY KEY (organization_id, limit_key)
);
