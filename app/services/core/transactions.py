"""The frame of every write: one transaction holds the change, its events and its retry record."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from datetime import datetime
from typing import Any, NamedTuple, Protocol

from app.db.connection import Connection
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, ErrorCode, Refusal, not_found, quoted
from app.domain.core.ids import entitlement_guid, guid, new_id, organization_ref
from app.domain.core.inputs import MAX_NAME_LENGTH, check_name, check_text
from app.domain.events.records import Event
from app.domain.organizations import Organization
from app.services.core.fingerprints import fingerprint
from app.services.core.session import Session

READING_CATALOG = "locks.begin_reading_catalog"
EDITING_CATALOG = "locks.begin_editing_catalog"
WITHOUT_CATALOG = "locks.begin"

# One write holds an organization's lock while the next stands ready. The rest wait without a
# connection, so that one busy organization cannot use up the pool.
_WRITERS_PER_ORGANIZATION = 2


class Retryable(Protocol):
    @property
    def idempotency_key(self) -> str | None: ...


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

    __slots__ = ("_record", "events", "organization")

    organization: Organization

    def __init__(self, session: Session, tx: Connection) -> None:
        super().__init__(session.runtime, session.caller, tx)
        self.events: list[Event] = []
        self._record: dict[str, Any] = {}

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

    async def recall(self, mutation: str, request: Retryable) -> dict[str, Any] | None:
        """What `remember` was given when this request ran before, if it did."""
        if (key := request.idempotency_key) is None:
            return None
        check_name(check_text(key, "idempotencyKey", MAX_NAME_LENGTH), "idempotencyKey")
        record = {"organization_id": self.organization.id, "mutation": mutation, "key": key}
        mark = fingerprint(request)
        for earlier_mark, outcome in await self.fetch("transactions.recall", **record):
            if earlier_mark != mark:
                message = (
                    f"idempotencyKey {quoted(key)} was already used for {mutation} with other "
                    "input. Send the same input, or use a new key."
                )
                raise Refusal(ErrorCode.IDEMPOTENCY_CONFLICT, message, "idempotencyKey")
            return {**outcome, "caveats": [Caveat(**caveat) for caveat in outcome["caveats"]]}
        self._record = {**record, "fingerprint": mark}
        return None

    def remember(self, caveats: list[Caveat], **outcome: Any) -> None:
        if self._record:
            self._record["outcome"] = {"caveats": caveats, **outcome}

    async def flush(self, **quantities: Any) -> None:
        """Stores what is pending in one statement, since the lock is held meanwhile."""
        record = self._record if "outcome" in self._record else {}
        if self.events or record or quantities:
            await self.fetch(
                "transactions.finish", events=self.events, now=self.now, **record, **quantities
            )
            self.events = []
            record.clear()


@asynccontextmanager
async def transaction(session: Session, role: Role, begin: str) -> AsyncIterator[Write]:
    session.caller.require(role)
    async with session.runtime.db.transaction(begin) as tx:
        write = Write(session, tx)
        yield write
        await write.flush()


@asynccontextmanager
async def writing(
    session: Session, role: Role, owner: Owner, begin: str = READING_CATALOG
) -> AsyncIterator[Write]:
    """A transaction that holds one organization's lock. See sql/queries/core/locks.sql."""
    session.caller.require(role)
    parameter, value = owner.parameter, owner.value
    if value is not None and parameter not in ("id", "external_id"):
        found = await session.fetch("locks.owner", **{parameter: value})
        parameter, value = "id", found[0][0] if found else None
    if value is None:
        raise owner.missing()
    queues = session.runtime.write_queues
    if (queue := queues.get(value)) is None:
        queue = queues[value] = asyncio.Semaphore(_WRITERS_PER_ORGANIZATION)
    async with queue, transaction(session, role, begin) as write:
        rows = await write.fetch("locks.organization", **{parameter: value})
        if not rows:
            raise owner.missing()
        write.organization = Organization(*rows[0])
        # Read under the lock, so that one organization's writes are in order of time.
        write.now = session.runtime.clock()
        yield write
