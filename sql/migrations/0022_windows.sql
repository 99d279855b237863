-- A window that has been used is stored with its bounds. One from an earlier release has no end
-- until it is next written to, and is found through the timeline meanwhile.
ALTER TABLE counters RENAME counts_from TO opens_at;
ALTER TABLE counters ADD closes_at timestamptz, ADD redrawn_at timestamptz;
ALTER TABLE entitlements DROP window_summary;

-- Both are null on older rows. Imported usage counts at no instant.
ALTER TABLE ledger ADD counts_at timestamptz, ADD recorded_at timestamptz;

ALTER TABLE caps ADD number bigint GENERATED ALWAYS AS IDENTITY;
CREATE INDEX caps_order ON caps (organization_id, limit_key, number);

-- A quota with no resetEvery refills after each term within a longer period, but not in an extension.
ALTER TABLE periods ADD extended_from timestamptz;
ALTER TABLE phases ADD period_grace_ends_at timestamptz, ADD period_extended_from timestamptz;
UPDATE periods p SET extended_from = starts_at
FROM events v
WHERE v.type = 'entitlement.extended' AND v.entitlement_id = p.entitlement_id AND NOT p.is_voided
  AND p.sequence = coalesce(
      (SELECT max(sequence) FROM periods
       WHERE entitlement_id = v.entitlement_id AND NOT is_voided AND starts_at <= v.occurred_at),
      (SELECT min(sequence) FROM periods WHERE entitlement_id = v.entitlement_id AND NOT is_voided));

-- No such refill counts until the upgrade, so the running window keeps its start and its usage.
-- A default fills the existing rows without rewriting them.
DO $$ BEGIN
    EXECUTE format('ALTER TABLE entitlements ADD refills_from timestamptz DEFAULT %L',
                   greatest(now(), (SELECT max(occurred_at) FROM events)));
END $$;
ALTER TABLE entitlements ALTER refills_from DROP DEFAULT;
