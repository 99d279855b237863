"""What every write shares: one transaction holds the change, its events and its retry record."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable
from contextlib import asynccontextmanager, suppress
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from app.db.connection import Connection
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, Refusal, not_found
from app.domain.core.ids import OrganizationRef, entitlement_guid, guid, new_id, organization_ref
from app.domain.events.records import Event
from app.domain.organizations import Organization
from app.services.core import retries
from app.services.core.session import Session

T = TypeVar("T")
READING_CATALOG = "locks.begin_reading_catalog"
EDITING_CATALOG = "locks.begin_editing_catalog"
WITHOUT_CATALOG = "locks.begin"

# One write holds an organization's lock while the next stands ready. The rest wait without a
# connection, so that one busy organization cannot use up the pool.
_WRITERS_PER_ORGANIZATION = 2


class Owner(NamedTuple):
    """How a write's input leads to its organization."""

    field: str
    noun: str
    given: str
    parameter: str
    value: str | None

    def missing(self) -> Refusal:
        return not_found(self.field, self.noun, self.given)


def by_organization(given: str, field: str = "organizationId") -> Owner:
    ref = organization_ref(given)
    parameter = "id" if ref.external_id is None else "external_id"
    return Owner(field, "organization", given, parameter, ref.id or ref.external_id)


def by_entitlement(given: str) -> Owner:
    return Owner("entitlementId", "entitlement", given, "entitlement", entitlement_guid(given))


def by_reservation(given: str) -> Owner:
    return Owner("reservationId", "reservation", given, "reservation", guid(given))


def by_ledger_entry(given: str) -> Owner:
    return Owner("ledgerEntryId", "ledger entry", given, "ledger_entry", guid(given))


class Write(Session):
    """A session whose reads go through the transaction."""

    __slots__ = ("_attempt", "deferred", "events", "organization", "records")

    organization: Organization

    def __init__(self, session: Session, tx: Connection) -> None:
        super().__init__(session.runtime, session.caller, tx)
        self.events: list[Event] = []
        self.records: list[dict[str, Any]] = []
        self.deferred: dict[Callable[[Write, list[Any]], Awaitable[None]], list[Any]] = {}
        self._attempt: retries.Attempt | None = None

    async def read_clock(self) -> None:
        """Call it under the locks, so that one organization's writes are in order of time."""
        self.now = await self.runtime.read_clock(self.source)

    def emit(
        self,
        event_type: str,
        data: dict[str, Any],
        organization_id: str | None = None,
        entitlement_id: str | None = None,
        *,
        at: datetime | None = None,
        actor: str | None = None,
    ) -> None:
        actor, at = actor or self.caller.name, at or self.now
        self.events.append(
            Event(new_id(), event_type, organization_id, entitlement_id, actor, at, data)
        )

    async def recall(self, mutation: str, request: retries.Retryable) -> dict[str, Any] | None:
        """What `remember` was given when this request ran before, if it did."""
        if (attempt := retries.attempt(mutation, request)) is None:
            return None
        self._attempt, owner = attempt, self.organization.id
        return retries.outcome_of(await retries.recall(self, [(owner, attempt)]), owner, attempt)

    def remember(self, caveats: list[Caveat], **outcome: Any) -> None:
        if self._attempt:
            outcome["caveats"] = caveats
            self.records.append(self._attempt.record(self.organization.id, outcome))

    def defer(
        self, work: "Callable[[Write, list[T]], Awaitable[None]]", items: Iterable[T]
    ) -> None:
        """Runs `work` once before the commit, on all the items that it was deferred with."""
        self.deferred.setdefault(work, []).extend(items)

    async def run_deferred(self) -> None:
        while self.deferred:
            work, items = self.deferred.popitem()
            await work(self, items)

    async def flush(self, **quantities: Any) -> None:
        """Stores what is pending in one statement, since the lock is held meanwhile."""
        if self.events or self.records or quantities:
            pending = {"events": self.events, "records": self.records or None}
            self.events, self.records = [], []
            await self.fetch("transactions.finish", now=self.now, **pending, **quantities)


class Undo(Exception):
    """Rolls back the transaction that it is raised in, and goes on after it: a dry run."""


@asynccontextmanager
async def transaction(session: Session, role: Role, begin: str) -> AsyncIterator[Write]:
    session.caller.require(role)
    with suppress(Undo):
        async with session.runtime.db.transaction(begin) as tx:
            write = Write(session, tx)
            yield write
            await write.run_deferred()
            await write.flush()


async def organization_of(session: Session, owner: Owner) -> OrganizationRef:
    """The name under which to lock it. What an organization owns never moves to another."""
    if owner.value is not None:
        if owner.parameter in OrganizationRef._fields:
            return OrganizationRef(**{owner.parameter: owner.value})
        for (found,) in await session.fetch("locks.owner", **{owner.parameter: owner.value}):
            return OrganizationRef(found)
    raise owner.missing()


@asynccontextmanager
async def writing(
    session: Session, role: Role, owner: Owner, begin: str = READING_CATALOG
) -> AsyncIterator[Write]:
    """A transaction that holds one organization's lock. See sql/queries/core/locks.sql."""
    session.caller.require(role)
    ref, queues = await organization_of(session, owner), session.runtime.write_queues
    if (queue := queues.get(ref)) is None:
        queue = queues[ref] = asyncio.Semaphore(_WRITERS_PER_ORGANIZATION)
    async with queue, transaction(session, role, begin) as write:
        rows = await write.fetch("locks.organization", **ref._asdict())
        if not rows:
            raise owner.missing()
        write.organization = Organization(*rows[0])
        await write.read_clock()
        yield write
