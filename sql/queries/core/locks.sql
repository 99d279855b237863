-- The lock order, for every write:
--   0. the import lock, for an import;
--   1. the catalog: shared to change organizations or entitlements, exclusive to edit the
--      catalog, and not at all for quantities, which read only plan versions;
--   2. the organization's row, which covers everything that it owns. An import takes
--      several in order of id. The clock job and a batch of quantities skip those that are busy.
--   3. the feed, which also covers webhook endpoints. Only an erasure holds it with another.
--      Or else one subscription, for a biller's message that would link it, or the statements.

-- name: space
-- Advisory locks span the database, where another Grantbook may have a schema of its own.
'organizations'::regclass::oid::integer

-- name: begin
-- Each statement after a lock must see what the lock's last holder committed.
BEGIN ISOLATION LEVEL READ COMMITTED

-- name: begin_reading_catalog
-- The catalog stands still until this transaction ends.
{{locks.begin}}; SELECT pg_advisory_xact_lock_shared({{locks.space}}, 2)

-- name: begin_editing_catalog
-- No grant runs beside this transaction. Once it commits, every process reads the catalog afresh.
{{locks.begin}}; SELECT pg_advisory_xact_lock({{locks.space}}, 2);
UPDATE catalog SET revision = gen_random_uuid()

-- name: feed
-- Events get, and lose, their positions under it.
SELECT pg_advisory_xact_lock({{locks.space}}, 3)

-- name: statements
-- Statements get their numbers under it.
SELECT pg_advisory_xact_lock({{locks.space}}, 5)

-- name: subscription
-- Organizations that would link one subscription take turns.
SELECT pg_advisory_xact_lock({{locks.space}}, hashtext(:external_id) | (1 << 31))

-- name: begin_publishing
-- One publisher at a time gives events their positions.
{{locks.begin}}; {{locks.feed}}

-- name: begin_importing
-- One import at a time, or two could each create the organization that a name stands for.
{{locks.begin}}; SELECT pg_advisory_xact_lock({{locks.space}}, 4);
SELECT pg_advisory_xact_lock_shared({{locks.space}}, 2)

-- name: begin_snapshot
-- One unchanging view for a long read.
BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY

-- name: commit
-- Ends a transaction, keeping its work.
COMMIT

-- name: rollback
-- Ends a transaction, dropping its work.
ROLLBACK

-- name: savepoint
-- Begins a transaction inside another.
SAVEPOINT inner_work

-- name: release_savepoint
-- Ends the inner transaction, and leaves its work to the outer one.
RELEASE inner_work

-- name: rollback_to_savepoint
-- Ends the inner transaction, dropping its work.
ROLLBACK TO inner_work; {{locks.release_savepoint}}

-- name: owner
-- The organization that something belongs to, which never changes.
SELECT organization_id
FROM entitlements WHERE id = :entitlement -- if entitlement
FROM reservations WHERE id = :reservation -- if reservation
FROM ledger WHERE id = :ledger_entry -- if ledger_entry
  AND organization_id = :scope -- if scope

-- name: organization
-- Locks an organization.
SELECT {{organizations.columns}} FROM organizations o
WHERE o.id = :id -- if id
WHERE o.external_id = :external_id -- if external_id
  AND o.id = :scope -- if scope
FOR NO KEY UPDATE

-- name: idle_organizations
-- Locks those of some organizations that nobody is writing to.
SELECT id FROM organizations WHERE id = ANY (:ids::uuid[]) FOR NO KEY UPDATE SKIP LOCKED

-- name: organizations
-- Locks several organizations, waiting for each.
SELECT id FROM organizations WHERE id = ANY (:ids::uuid[]) ORDER BY id FOR NO KEY UPDATE

-- name: named_organizations
-- For each name, whether there is such an organization, and the organization unless it is busy.
-- Only a caller with a single name may wait for it.
SELECT found.id IS NOT NULL, o.*
FROM unnest(:ids::uuid[], :external_ids::text[]) WITH ORDINALITY k (id, external_id, position)
LEFT JOIN LATERAL (SELECT id FROM organizations WHERE id = {{organizations.named}} LIMIT 1) found ON true
LEFT JOIN LATERAL (
    SELECT {{organizations.columns}} FROM organizations o WHERE o.id = found.id FOR NO KEY UPDATE
    SKIP LOCKED -- unless wait
) o ON true
ORDER BY k.position
