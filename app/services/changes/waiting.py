"""Waiting for a change. One task watches the primary for all, so waiters hold no connection."""

import asyncio
import time
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from app.domain.core.callers import CLOCK
from app.domain.core.errors import invalid
from app.services.changes import cursors, reads
from app.services.changes.cursors import Place
from app.services.changes.reads import NOTHING, Changed, ChangedOrganization
from app.services.core.detached import spawn
from app.services.core.session import Runtime, Session
from app.services.core.single_flight import SingleFlight
from app.services.identity import origins

_LOOK_SECONDS = 0.05
USAGE_SECONDS = 1


class Changes(NamedTuple):
    cursor: str
    as_of: datetime
    database_id: str | None
    is_everything: bool
    is_all_usage: bool
    organizations: tuple[ChangedOrganization, ...]


@dataclass(slots=True, eq=False)
class _Waiter:
    organization_id: str | None
    # By the monotonic clock: when to wake it whatever happens, and from when to wake it for usage.
    due_at: float
    usage_at: float
    woken: "asyncio.Future[Place]" = field(default_factory=asyncio.Future)


class Watcher:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._waiters: set[_Waiter] = set()
        # The last place that was looked at, for as long as anyone waits.
        self._head: Place | None = None
        self._is_stopping = False
        self._single_flight = SingleFlight()

    def stop(self) -> None:
        """So that a server that is shutting down need not sit out the waits."""
        self._is_stopping = True

    async def wait(
        self, session: Session, after: Place | None, organization_id: str | None, seconds: float
    ) -> tuple[Place, Changed]:
        """What has changed, as soon as anything has. Usage alone has to wait for a second."""
        began = time.monotonic()
        # An idle caller is where the last look left off, and the next will do for it.
        is_idle = seconds and after and after == self._head
        head = after if is_idle and after else await reads.head(self._runtime)
        while True:
            changed = await self._between(session, after, head, organization_id)
            due_at = began + (seconds if changed == NOTHING else min(seconds, USAGE_SECONDS))
            is_due = time.monotonic() >= due_at or self._is_stopping
            if (changed.is_more_than_usage or is_due) and not is_idle:
                return head, changed
            after = head if changed == NOTHING else after
            waiter = _Waiter(organization_id, due_at, began + USAGE_SECONDS)
            head, is_idle = await self._sleep(waiter, head), False

    async def _between(
        self, session: Session, after: Place | None, head: Place, organization_id: str | None
    ) -> Changed:
        if after == head:
            return NOTHING
        alike = after, head, organization_id, session.caller.organization_id
        on_primary = Session(self._runtime, session.caller)
        return await self._single_flight.once(
            alike, lambda: reads.between(on_primary, after, head, organization_id)
        )

    async def _sleep(self, waiter: _Waiter, seen: Place) -> Place:
        if self._head is None:
            self._head = seen
            spawn(self._watch(seen))
        elif self._head.position > seen.position:
            # A look has gone by since this caller's own, so it cannot count on being woken.
            waiter.due_at = 0
        self._waiters.add(waiter)
        try:
            return await waiter.woken
        finally:
            self._waiters.discard(waiter)

    async def _watch(self, last: Place) -> None:
        try:
            while True:
                await asyncio.sleep(_LOOK_SECONDS)
                if not self._waiters:
                    return
                head = await reads.head(self._runtime)
                changed = await self._between(Session(self._runtime, CLOCK), last, head, None)
                self._head = last = head
                self._wake(head, changed)
        except Exception as error:
            for waiter in self._waiters:
                if not waiter.woken.done():
                    waiter.woken.set_exception(error)
        finally:
            self._head = None

    def _wake(self, head: Place, changed: Changed) -> None:
        now, is_for_all = time.monotonic(), changed.is_everything or self._is_stopping
        # Whether it is usage alone: by organization, and for those who follow all.
        named: dict[str | None, bool] = {o.id: o.is_usage_only for o in changed.organizations}
        if named:
            named[None] = all(named.values())
        for waiter in self._waiters:
            is_usage_only = named.get(waiter.organization_id, changed.is_all_usage or None)
            if is_usage_only:
                waiter.due_at = min(waiter.due_at, waiter.usage_at)
            is_due = is_for_all or is_usage_only is False or now >= waiter.due_at
            if is_due and not waiter.woken.done():
                waiter.woken.set_result(head)


async def changes(session: Session, after: str | None, wait_seconds: int | None) -> Changes:
    runtime, changed = session.runtime, NOTHING
    if wait_seconds is not None and wait_seconds < 0:
        raise invalid("waitSeconds", "must not be negative.")
    if after is None:
        head = await reads.head(runtime)
    else:
        seconds = min(wait_seconds or 0, runtime.longest_wait_seconds)
        session.has_waited |= seconds > 0
        place, owner = await cursors.read(session, after), session.caller.organization_id
        head, changed = await runtime.shared(Watcher).wait(session, place, owner, seconds)
    database = None if session.caller.is_bound else await origins.database_id(runtime)
    now = await runtime.read_clock()
    return Changes(await cursors.write(session, head), now, database, *changed)


async def require_reached(session: Session, after: str) -> None:
    """Leaves a replica for the primary, unless the replica has all that the cursor has seen."""
    place = await cursors.read(session, after)
    if session.source is not session.runtime.db:
        [(position, _)] = await session.source.fetch("publishing.head")
        if place is None or position < place.position:
            session.source = session.runtime.db
