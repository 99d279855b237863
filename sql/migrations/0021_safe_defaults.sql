-- A key may name a person, so only its hash is kept, and an erasure has no step for it.
ALTER TABLE idempotency_records
    ALTER key TYPE uuid USING left(encode(sha256(convert_to(key, 'UTF8')), 'hex'), 32)::uuid;
UPDATE erasures SET step = 4, place = CASE WHEN step = 5 THEN place END WHERE step >= 4;

-- A grant's key lasts as long as its entitlement.
DROP INDEX idempotency_records_age;
CREATE INDEX idempotency_records_age ON idempotency_records (created_at)
    WHERE mutation NOT IN ('grantEntitlement', 'grantEntitlements');

-- No biller's message lifts a suspension that suspendEntitlement made. An import's event names its
-- source. A biller's has no reason, and its subscription's last message did not lift it.
ALTER TABLE suspensions ADD is_by_hand boolean NOT NULL DEFAULT false;
UPDATE suspensions s SET is_by_hand = true
FROM entitlements e
WHERE e.id = s.entitlement_id AND s.ends_at IS NULL AND (
    SELECT NOT v.data ? 'sourceType' AND (v.data ->> 'reason' IS NOT NULL OR NOT EXISTS (
        SELECT FROM billing_messages m
        WHERE m.organization_id = e.organization_id AND m.entitlement_id = e.id
          AND m.external_id = coalesce(e.external_id, m.external_id)
          AND m.as_of >= '1900-01-01' AND (m.status = 'SUSPENDED' OR m.contents = '')))
    FROM events v WHERE v.entitlement_id = e.id AND v.type = 'entitlement.suspended'
    ORDER BY v.number DESC LIMIT 1);

-- What waits for its biller has 3 days of grace. What lapsed before that stays as it was told.
WITH waiting AS (
    UPDATE entitlements e
    SET grace_ends_at = ends_at + interval '72 hours', needed_until = 'infinity',
        wake_at = least(wake_at, ends_at + interval '72 hours'),
        notices_left = array_remove(notices_left, 'expired') || CASE
            WHEN grace_ends_at IS NULL AND 'expired' = ANY (notices_left)
            THEN '{entered_grace,expired}'::text[] ELSE '{expired}' END,
        scheduled = CASE WHEN changes_at IS NULL THEN scheduled ELSE
            scheduled || jsonb_build_object('grace_ends_at', ends_at + interval '72 hours') END
    WHERE external_id IS NOT NULL AND cancelled_at IS NULL AND revoked_at IS NULL
      AND coalesce(grace_ends_at, ends_at) < ends_at + interval '72 hours'
      AND ('expired' = ANY (notices_left) OR ends_at + interval '72 hours' > now())
      AND NOT EXISTS (SELECT FROM suspensions
                      WHERE entitlement_id = e.id AND ends_at IS NULL AND NOT is_by_hand)
    RETURNING id, ends_at, grace_ends_at
)
UPDATE periods p SET grace_ends_at = w.grace_ends_at
FROM waiting w WHERE p.entitlement_id = w.id AND p.ends_at = w.ends_at AND NOT p.is_voided;

-- Lets a job that creates organizations from a biller's records leave an erased one alone.
CREATE TABLE erased_organizations (
    external_id_hash bytea PRIMARY KEY,
    erased_at        timestamptz NOT NULL
);
