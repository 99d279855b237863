"""The frame of every write to quantities: check, lock, recall, post and store."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from app.domain.core.amounts import ZERO, plain
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, quoted
from app.domain.core.inputs import (
    MAX_REASON_LENGTH,
    optional_text,
)
from app.domain.metering.ledger import (
    LedgerEntry,
    Operation,
    Posting,
    Reservation,
)
from app.domain.metering.limits import Balance, Limit, counted, pooled
from app.services.core import scope
from app.services.core.session import Session
from app.services.core.transactions import (
    WITHOUT_CATALOG,
    Owner,
    Write,
    writing,
)
from app.services.metering.reads import ledger, limits
from app.services.metering.writes import postings


@dataclass(kw_only=True)
class Request:
    reason: str | None = None
    idempotency_key: str | None = None

    def owner(self) -> Owner:
        raise NotImplementedError

    def posting(self, now: datetime) -> Posting:
        """An empty posting for this request. Refuses bad input, before any lock is taken."""
        return Posting(now, optional_text(self.reason, "reason", MAX_REASON_LENGTH))


class Moved(NamedTuple):
    """The limits of the key that a use case posted to, and the reservation concerned."""

    pool: list[Limit]
    reservation: Reservation | None = None


@dataclass(slots=True)
class Receipt:
    ledger_entries: list[LedgerEntry] = field(default_factory=list)
    reservation: Reservation | None = None
    balance: Balance | None = None


R = TypeVar("R", bound=Request)
Metered = tuple[Receipt, list[Caveat]]


async def meter(
    session: Session,
    mutation: str,
    role: Role,
    request: R,
    post: Callable[[Write, Posting, R], Awaitable[Moved]],
) -> Metered:
    session.caller.require(role)
    posting = request.posting(session.now)
    async with writing(session, role, request.owner(), WITHOUT_CATALOG) as write:
        if earlier := await write.recall(mutation, request):
            return await _replay(write, earlier), earlier["caveats"]
        posting.now = write.now
        pool, reservation = await post(write, posting, request)
        caveats = _overages(posting)
        write.remember(caveats, ids=[entry.id for entry in posting.entries])
        await postings.store(write, posting)
    entries = scope.admit(session.caller, posting.entries)
    return Receipt(entries, reservation, pooled(counted(pool, write.now))), caveats


def _overages(posting: Posting) -> list[Caveat]:
    return [
        Caveat("OVERAGE", f"{quoted(entry.limit_key)} is over its limit by {plain(-after)}.")
        for entry in posting.entries
        if entry.operation in (Operation.CONSUME, Operation.RESERVE)
        and (after := entry.available_after or ZERO) < 0
    ]


async def _replay(write: Write, earlier: dict[str, Any]) -> Receipt:
    entries = [entry for entry in await ledger.by_ids(write, earlier["ids"]) if entry]
    held = entries[0].reservation_id
    [reservation] = await ledger.reservations(write, [held]) if held else [None]
    [balance] = await limits.balances(write, [write.organization.id], entries[0].limit_key)
    return Receipt(entries, reservation, balance)
