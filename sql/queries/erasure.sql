-- name: find
-- The fields of Erasure, for one or for all.
SELECT organization_id, entity_type, entity_id, names, pseudonym, actor, step, place FROM erasures
WHERE (organization_id, entity_type, entity_id) = (:organization_id, :entity_type, :entity_id) -- if organization_id

-- name: save
-- Starts an erasure, or notes how far it has got.
INSERT INTO erasures SELECT * FROM jsonb_populate_record(NULL::erasures, :erasure)
ON CONFLICT (organization_id, entity_type, entity_id) DO UPDATE
SET names = excluded.names, step = excluded.step, place = excluded.place

-- name: finish
-- Forgets an entity's erasure, and its members' totals, which have all moved to its pseudonym.
WITH totals AS (
    DELETE FROM member_counters WHERE entitlement_id = ANY ({{erasure.held}})
      AND (beneficiary_type, beneficiary_id) = (:entity_type, :entity_id) AND taken = 0
), own AS (
    DELETE FROM caps
    WHERE (organization_id, beneficiary_type, beneficiary_id) = (:organization_id, :entity_type, :entity_id)
), counted AS ({{erasure.forget_tallies}})
DELETE FROM erasures
WHERE (organization_id, entity_type, entity_id) = (:organization_id, :entity_type, :entity_id)

-- name: forget_tallies
-- What caps have counted for the entity, whose rows are moving to its pseudonym, or by any attribute.
DELETE FROM tallies WHERE organization_id = :organization_id
  AND ((beneficiary_type, beneficiary_id) = (:entity_type, :entity_id) OR attribute_key <> '')

-- name: held
-- The ids of the organization's entitlements.
ARRAY(SELECT id FROM entitlements WHERE organization_id = :organization_id)

-- An organization goes by the `drop_` entries. Each deletes a piece, and returns a row if it found one.

-- name: drop_retries
DELETE FROM idempotency_records WHERE organization_id = :organization_id AND (mutation, key) IN (
    SELECT mutation, key FROM idempotency_records WHERE organization_id = :organization_id LIMIT :size)
RETURNING 1

-- name: drop_tallies
DELETE FROM tallies
WHERE ctid = ANY (ARRAY(SELECT ctid FROM tallies WHERE organization_id = :organization_id LIMIT :size))
RETURNING 1

-- name: drop_caps
DELETE FROM caps
WHERE ctid = ANY (ARRAY(SELECT ctid FROM caps WHERE organization_id = :organization_id LIMIT :size))
RETURNING 1

-- name: drop_days
DELETE FROM usage_days
WHERE ctid = ANY (ARRAY(SELECT ctid FROM usage_days WHERE organization_id = :organization_id LIMIT :size))
RETURNING 1

-- name: drop_statements
WITH due AS (DELETE FROM statements_due WHERE entitlement_id = ANY ({{erasure.held}}))
DELETE FROM statements
WHERE ctid = ANY (ARRAY(SELECT ctid FROM statements WHERE organization_id = :organization_id LIMIT :size))
RETURNING 1

-- name: drop_ledger
-- A reservation goes with the first of its rows, so that the clock job never finds half of one.
WITH gone AS (
    DELETE FROM ledger WHERE id = ANY (ARRAY(
        SELECT id FROM ledger WHERE organization_id = :organization_id LIMIT :size))
    RETURNING reservation_id
), holds AS (
    DELETE FROM reservations WHERE id = ANY (ARRAY(SELECT reservation_id FROM gone))
)
SELECT FROM gone LIMIT 1

-- name: piece_of
-- Ends a test that picks some rows of a table whose key starts with the entitlement.
WHERE entitlement_id = ANY ({{erasure.held}}) LIMIT :size

-- name: drop_members
DELETE FROM member_counters WHERE organization_id = :organization_id
  AND ctid = ANY (ARRAY(SELECT ctid FROM member_counters {{erasure.piece_of}}))
RETURNING 1

-- name: drop_counters
DELETE FROM counters WHERE organization_id = :organization_id
  AND ctid = ANY (ARRAY(SELECT ctid FROM counters {{erasure.piece_of}}))
RETURNING 1

-- name: drop_attachments
DELETE FROM attachments WHERE organization_id = :organization_id
  AND ctid = ANY (ARRAY(SELECT ctid FROM attachments {{erasure.piece_of}}))
RETURNING 1

-- name: drop_entitlements
-- Each goes with its whole history, and add-ons before their parents.
WITH ids AS (
    SELECT id AS entitlement_id FROM entitlements WHERE organization_id = :organization_id
    ORDER BY parent_id IS NULL LIMIT :size / 10 + 1
),
a AS (DELETE FROM periods USING ids WHERE periods.entitlement_id = ids.entitlement_id),
b AS (DELETE FROM suspensions USING ids WHERE suspensions.entitlement_id = ids.entitlement_id),
c AS (DELETE FROM phases USING ids WHERE phases.entitlement_id = ids.entitlement_id),
d AS (DELETE FROM quantities USING ids WHERE quantities.entitlement_id = ids.entitlement_id),
e AS (DELETE FROM overrides USING ids WHERE overrides.entitlement_id = ids.entitlement_id),
f AS (DELETE FROM facet_instances USING ids WHERE facet_instances.entitlement_id = ids.entitlement_id),
g AS (DELETE FROM billing_messages USING ids WHERE billing_messages.entitlement_id = ids.entitlement_id)
DELETE FROM entitlements USING ids WHERE id = ids.entitlement_id RETURNING 1

-- name: drop_events
-- Those about its keys too, which belong to no organization.
WITH gone AS (
    DELETE FROM events WHERE id = ANY (ARRAY(
        SELECT id FROM events WHERE organization_id = :organization_id AND position IS NOT NULL
        UNION ALL
        SELECT id FROM events WHERE organization_id = :organization_id AND position IS NULL
        UNION ALL
        SELECT id FROM events WHERE type IN ('key.created', 'key.revoked')
          AND data ->> 'organizationId' = :organization_id::uuid::text
        LIMIT :size))
    RETURNING id, position
), deliveries AS (
    DELETE FROM webhook_deliveries WHERE event_id = ANY (ARRAY(SELECT id FROM gone))
), noted AS (
    UPDATE feed SET last_deleted = greatest(last_deleted, (SELECT max(position) FROM gone))
    WHERE EXISTS (SELECT FROM gone)
)
SELECT FROM gone LIMIT 1

-- name: drop_organization
-- The last piece.
WITH keys AS (DELETE FROM api_keys WHERE organization_id = :organization_id),
messages AS (DELETE FROM billing_messages WHERE organization_id = :organization_id),
gaps AS (DELETE FROM feed_gaps WHERE organization_id = :organization_id),
gauges AS (DELETE FROM gauges WHERE organization_id = :organization_id),
days AS (DELETE FROM unsummed_days WHERE organization_id = :organization_id),
marks AS (DELETE FROM low_pools WHERE organization_id = :organization_id),
erasures AS (DELETE FROM erasures WHERE organization_id = :organization_id),
noted AS (
    INSERT INTO erased_organizations
    SELECT sha256(convert_to(external_id, 'UTF8')), :now FROM organizations
    WHERE id = :organization_id AND external_id IS NOT NULL
    ON CONFLICT (external_id_hash) DO UPDATE SET erased_at = excluded.erased_at
)
DELETE FROM organizations WHERE id = :organization_id

-- name: erased_at
-- When an organization with each of some external ids was last erased.
SELECT (SELECT erased_at FROM erased_organizations WHERE external_id_hash = sha256(convert_to(k.id, 'UTF8')))
FROM unnest(:external_ids::text[]) WITH ORDINALITY k (id, position) ORDER BY k.position

-- An entity goes by the pairs below. A `scan_` returns the next documents after `place`, each with
-- its own place. Its `save_` stores those that were changed.

-- name: detach
-- Frees its seats, and returns the names that it had there.
WITH gone AS (
    DELETE FROM attachments
    WHERE entitlement_id = ANY ({{erasure.held}}) AND kind = ANY ('{BENEFICIARY,RESOURCE}')
      AND (entity_type, entity_id) = (:entity_type, :entity_id)
    RETURNING entitlement_id, display_name
), changed AS (
    UPDATE entitlements SET row_version = row_version + 1
    WHERE id = ANY (ARRAY(SELECT entitlement_id FROM gone))
)
SELECT display_name FROM gone WHERE display_name IS NOT NULL

-- name: scan_events
SELECT jsonb_build_array(position), jsonb_build_object('id', id, 'data', data) FROM events
WHERE organization_id = :organization_id AND position > coalesce((:place::jsonb ->> 0)::bigint, 0)
ORDER BY position LIMIT :size

-- name: save_events
UPDATE events e SET data = r.data FROM jsonb_to_recordset(:rows) r (id uuid, data jsonb)
WHERE e.id = r.id

-- name: entitlements_on
-- The entitlements `e` from the one that `place` names.
(SELECT * FROM entitlements WHERE organization_id = :organization_id
   AND number >= coalesce((:place::jsonb ->> 0)::bigint, 0) ORDER BY number OFFSET 0) e

-- name: past_place
-- Within the entitlement `e`, the number after which rows are still to be seen.
CASE WHEN e.number = (:place::jsonb ->> 0)::bigint THEN (:place::jsonb ->> 1)::bigint ELSE 0 END

-- name: scan_ledger
SELECT jsonb_build_array(e.number, l.number),
       jsonb_build_object('id', l.id, 'reason', l.reason, 'sourceData', l.source_data,
           'attributes', l.attributes, 'entity',
           jsonb_build_object('entityType', l.beneficiary_type, 'entityId', l.beneficiary_id))
FROM {{erasure.entitlements_on}},
LATERAL (SELECT * FROM ledger WHERE entitlement_id = e.id AND number > {{erasure.past_place}}
         ORDER BY number LIMIT :size) l
ORDER BY e.number, l.number LIMIT :size

-- name: save_ledger
-- What a row took moves with it, so that the books balance after every piece.
WITH changes AS (
    SELECT l.*, r.reason AS new_reason, r."sourceData" AS new_data, r.entity ->> 'entityId' AS new_id,
           r.attributes AS new_attributes, l.price ->> 'limit_key' AS action_key
    FROM jsonb_to_recordset(:rows) r (id uuid, reason text, "sourceData" jsonb, attributes jsonb, entity jsonb)
    JOIN ledger l USING (id)
), moved AS (
    INSERT INTO member_counters AS m
    SELECT organization_id, entitlement_id, limit_key, window_number, beneficiary_type, side.id,
           sum(side.sign * {{ledger.taken}})
    FROM changes, LATERAL (VALUES (beneficiary_id, -1), (new_id, 1)) side (id, sign)
    WHERE new_id <> beneficiary_id GROUP BY 1, 2, 3, 4, 5, 6
    ON CONFLICT (entitlement_id, limit_key, window_number, beneficiary_type, beneficiary_id,
                 organization_id)
    DO UPDATE SET taken = m.taken + excluded.taken
), relabelled AS (
    SELECT DISTINCT limit_key, (occurred_at AT TIME ZONE 'UTC')::date AS day, {{usage.combination}} AS combination
    FROM changes WHERE (new_id, new_attributes) IS DISTINCT FROM (beneficiary_id, attributes)
), dropped AS (
    DELETE FROM usage_days u USING relabelled r
    WHERE (u.organization_id, u.limit_key, u.combination) = (:organization_id, r.limit_key, r.combination)
      AND u.day = ANY (ARRAY[r.day - 1, r.day, r.day + 1])
), unsummed AS (
    INSERT INTO unsummed_days AS u SELECT :organization_id, limit_key, max(day) + 2 FROM relabelled GROUP BY 2
    ON CONFLICT ON CONSTRAINT unsummed_days_pkey DO UPDATE SET before = greatest(u.before, excluded.before)
), counted AS ({{erasure.forget_tallies}})
UPDATE ledger l
SET reason = c.new_reason, source_data = c.new_data, beneficiary_id = c.new_id, attributes = c.new_attributes
FROM changes c WHERE l.id = c.id

-- name: scan_entitlements
SELECT jsonb_build_array(e.number + 1),
       jsonb_build_object('id', e.id, 'notes', e.notes, 'sourceData', e.source_data,
                          'termsText', e.terms_text)
FROM {{erasure.entitlements_on}} LIMIT :size

-- name: save_entitlements
UPDATE entitlements e
SET notes = r.notes, source_data = r."sourceData", terms_text = r."termsText", row_version = row_version + 1
FROM jsonb_to_recordset(:rows) r (id uuid, notes text, "sourceData" jsonb, "termsText" text)
WHERE e.id = r.id

-- name: scan_overrides
SELECT jsonb_build_array(e.number, v.sequence),
       jsonb_build_object('id', e.id, 'sequence', v.sequence, 'reason', v.reason)
FROM {{erasure.entitlements_on}}
JOIN overrides v ON v.entitlement_id = e.id AND v.sequence > {{erasure.past_place}}
ORDER BY e.number, v.sequence LIMIT :size

-- name: save_overrides
UPDATE overrides v SET reason = r.reason
FROM jsonb_to_recordset(:rows) r (id uuid, sequence integer, reason text)
WHERE (v.entitlement_id, v.sequence) = (r.id, r.sequence)

-- name: scan_caps
SELECT jsonb_build_array(number),
       jsonb_build_object('number', number, 'attributes', jsonb_build_object(attribute_key, attribute_value))
FROM caps WHERE organization_id = :organization_id AND attribute_key <> ''
  AND number > coalesce((:place::jsonb ->> 0)::bigint, 0)
ORDER BY number LIMIT :size

-- name: save_caps
-- A cap on an attribute that names the entity goes, as the entity's own caps do.
DELETE FROM caps WHERE organization_id = :organization_id
  AND number = ANY (ARRAY(SELECT number FROM jsonb_to_recordset(:rows) r (number bigint)))
