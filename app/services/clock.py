"""The jobs that record what time has caused: renewals, changes, notices, lapsed holds and
statements. No answer waits for them."""

from collections.abc import Collection, Sequence
from datetime import timedelta

from app.db.connection import Row
from app.domain.core.errors import ErrorCode, Refusal
from app.domain.entitlements import notices
from app.services.core.quarantine import Quarantine
from app.services.core.session import Runtime
from app.services.core.sweeps import Sweep
from app.services.core.transactions import Write
from app.services.entitlements.writes.core import rows
from app.services.entitlements.writes.core.edits import Edits, record_what_is_due
from app.services.metering.writes import locked_pools, statements, summing

KEPT = timedelta(days=31)


async def _record(write: Write, due: Sequence[Row]) -> None:
    if ids := {row[1] for row in due if row[1]}:
        await _advance(write, ids)
    await locked_pools.expire_reservations(write, list({row[0] for row in due}))


async def _state(write: Write, due: Sequence[Row]) -> None:
    await statements.issue(write, [row[1] for row in due])


async def _sum(write: Write, due: Sequence[Row]) -> None:
    for organization_id, key in due:
        await summing.sum_piece(write, organization_id, key)


RECORDS = Sweep("clock", "clock.due", 250, _record)
STATEMENTS = Sweep("statements", "statements.due", 40, _state)
SUMS = Sweep("sums", "usage.due", 5, _sum)
catch_up = RECORDS.run


async def finish(runtime: Runtime) -> None:
    """Waits for busy organizations too, so that nothing which is due is left."""
    for sweep in (RECORDS, STATEMENTS):
        while await sweep.run(runtime):
            pass
        if failed := runtime.shared(Quarantine).organizations(sweep.name):
            message = (
                f"The clock has moved, but what fell due for organization {failed[0]} could not be "
                "recorded. The server's log has the cause."
            )
            raise Refusal(ErrorCode.INVALID_STATE, message, "to")


async def _advance(write: Write, ids: Collection[str]) -> None:
    edits = Edits(write)
    await edits.load(list(ids), record_due=False)
    for change in edits.changes.values():
        e = change.entitlement
        for notice, at in notices.take_due(e, write.now, write.runtime.expiring_soon):
            data = {
                "planId": e.plan_id,
                "startsAt": e.starts_at,
                "endsAt": e.ends_at,
                "endDate": e.end_date,
                "graceEndsAt": e.grace_ends_at,
                "renewalMode": e.mode,
            }
            rows.emit(write, f"entitlement.{notice}", e, change.definition, data, by_clock_at=at)
        await record_what_is_due(change)
    await edits.save(also=ids)


async def forget_old_records(runtime: Runtime) -> None:
    """Idempotency records, finished webhook deliveries, and what caps no longer count."""
    for query, now in (
        ("transactions.forget", runtime.clock()),
        ("deliveries.forget", runtime.real_clock()),
        ("caps.forget", runtime.clock()),
    ):
        while await runtime.db.fetch(query, before=now - KEPT, size=5_000):
            pass
