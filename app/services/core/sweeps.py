"""A job that works through what is due, a batch of organizations at a time.

Any number of servers may run one. The work is read again under each organization's lock, so
whoever comes second finds nothing left to do.
"""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from typing import NamedTuple

from app.db.connection import Row
from app.domain.core.callers import CLOCK, Role
from app.services.core.quarantine import Quarantine, is_outage
from app.services.core.session import Runtime, Session
from app.services.core.transactions import READING_CATALOG, Undo, Write, transaction

_IF_IDLE = "locks.idle_organizations"
_LOCK_WAIT_SECONDS = 1


class Sweep(NamedTuple):
    name: str
    # The query gives a batch of work, each row with its organization first.
    query: str
    size: int
    work: Callable[[Write, Sequence[Row]], Awaitable[None]]

    async def run(self, runtime: Runtime) -> list[str]:
        """Returns the organizations that it passed over because they were busy."""
        quarantine, busy = runtime.shared(Quarantine), list[str]()
        while True:
            session = Session(runtime, CLOCK)
            due = await session.fetch(
                self.query,
                now=session.now,
                horizon=session.now + runtime.expiring_soon,
                skip=busy + quarantine.organizations(self.name),
                size=self.size,
            )
            if not due:
                return busy
            owners = list({row[0] for row in due})
            try:
                # Waiting for one organization while holding others would stall them too.
                if not (
                    await self._batch(session, due, _IF_IDLE, owners)
                    or await self._batch(session, due, "locks.organizations", owners[:1])
                ):
                    # They wait for the next run, and the rest need not.
                    busy += owners
            except Exception as error:
                if is_outage(error):
                    raise
                for owner in owners:
                    with quarantine.on_fault(self.name, owner):
                        if not await self._batch(session, due, _IF_IDLE, [owner]):
                            busy.append(owner)

    async def _batch(self, session: Session, due: list[Row], lock: str, owners: list[str]) -> bool:
        """False if it got no organization's lock, as while an import holds them."""
        locked: set[str] = set()
        async with transaction(session, Role.ADMIN, READING_CATALOG) as write:
            try:
                async with asyncio.timeout(_LOCK_WAIT_SECONDS):
                    locked = {row[0] for row in await write.fetch(lock, ids=owners)}
            except TimeoutError:
                raise Undo from None
            await write.read_clock()
            if locked:
                await self.work(write, [row for row in due if row[0] in locked])
        return bool(locked)
