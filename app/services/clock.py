"""The job that records what time has caused: renewals, changes, notices and lapsed holds.

No answer waits for it. Any number of servers may run it: each entitlement is read again under
its organization's lock, so whoever comes second finds nothing left to do.
"""

import asyncio
from collections.abc import Collection
from datetime import timedelta

from app.db.connection import Row
from app.domain.core.callers import CLOCK, Role
from app.domain.core.errors import ErrorCode, Refusal
from app.domain.entitlements import notices
from app.services.core.quarantine import Quarantine, is_outage
from app.services.core.session import Runtime, Session
from app.services.core.transactions import READING_CATALOG, Undo, Write, transaction
from app.services.entitlements.writes.core import rows
from app.services.entitlements.writes.core.edits import Edits, record_what_is_due
from app.services.metering.writes import locked_pools

KEPT = timedelta(days=31)
_JOB = "clock"
_IF_IDLE = "locks.idle_organizations"
_BATCH_SIZE = 250
_LOCK_WAIT_SECONDS = 1


async def finish(runtime: Runtime) -> None:
    """Waits for busy organizations too, so that nothing which is due is left."""
    while await catch_up(runtime):
        pass
    if failed := runtime.shared(Quarantine).organizations(_JOB):
        message = (
            f"The clock has moved, but what fell due for organization {failed[0]} could not be "
            "recorded. The server's log has the cause."
        )
        raise Refusal(ErrorCode.INVALID_STATE, message, "to")


async def catch_up(runtime: Runtime) -> list[str]:
    """Returns the organizations that it passed over because they were busy."""
    quarantine, busy = runtime.shared(Quarantine), list[str]()
    while True:
        session = Session(runtime, CLOCK)
        due = await session.fetch(
            "clock.due",
            now=session.now,
            horizon=session.now + runtime.expiring_soon,
            skip=busy + quarantine.organizations(_JOB),
            size=_BATCH_SIZE,
        )
        if not due:
            return busy
        owners = list({row[0] for row in due})
        try:
            # Waiting for one organization while holding others would stall them too.
            if not (
                await _record(session, due, _IF_IDLE, owners)
                or await _record(session, due, "locks.organizations", owners[:1])
            ):
                # They wait for the next run, and the rest need not.
                busy += owners
        except Exception as error:
            if is_outage(error):
                raise
            for owner in owners:
                with quarantine.on_fault(_JOB, owner):
                    if not await _record(session, due, _IF_IDLE, [owner]):
                        busy.append(owner)


async def _record(session: Session, due: list[Row], lock: str, owners: list[str]) -> bool:
    """False if it got no organization's lock, as while an import holds them."""
    locked: set[str] = set()
    async with transaction(session, Role.ADMIN, READING_CATALOG) as write:
        try:
            async with asyncio.timeout(_LOCK_WAIT_SECONDS):
                locked = {row[0] for row in await write.fetch(lock, ids=owners)}
        except TimeoutError:
            raise Undo from None
        await write.read_clock()
        if ids := {row[1] for row in due if row[0] in locked and row[1]}:
            await _advance(write, ids)
        await locked_pools.expire_reservations(write, list(locked))
    return bool(locked)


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
