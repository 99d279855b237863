"""Adjusting what is granted, and reversing what was charged."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from app.domain.core.amounts import ZERO, check_amount, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, invalid, not_found
from app.domain.core.inputs import (
    check_name,
    or_else,
)
from app.domain.entitlements import actions
from app.domain.entitlements.actions import Action
from app.domain.metering.ledger import (
    Operation,
    Posting,
)
from app.domain.metering.limits import Limit
from app.services.core.session import Session
from app.services.core.transactions import (
    Owner,
    Write,
    by_entitlement,
    by_ledger_entry,
)
from app.services.entitlements.reads import records as entitlements
from app.services.metering.reads import ledger
from app.services.metering.writes import postings
from app.services.metering.writes.frame import Metered, Moved, Request, meter


@dataclass(kw_only=True)
class AdjustRequest(Request):
    entitlement_id: str
    limit_key: str
    delta: Decimal

    def owner(self) -> Owner:
        return by_entitlement(self.entitlement_id)

    def posting(self, now: datetime) -> Posting:
        if not check_amount(self.delta, "delta"):
            raise invalid("delta", "must not be 0.")
        return super().posting(now)


@dataclass(kw_only=True)
class ReverseRequest(Request):
    ledger_entry_id: str
    quantity: Decimal | None = None

    def owner(self) -> Owner:
        return by_ledger_entry(self.ledger_entry_id)

    def posting(self, now: datetime) -> Posting:
        if self.quantity is not None:
            check_positive(self.quantity, "quantity")
        return super().posting(now)


async def adjust(session: Session, request: AdjustRequest) -> Metered:
    return await meter(session, "adjustQuantity", Role.WRITE, request, _adjust)


async def _adjust(write: Write, posting: Posting, request: AdjustRequest) -> Moved:
    if not (request.reason or "").strip():
        raise invalid("reason", "must not be blank.")
    [e] = await entitlements.by_ids(write, [request.owner().value or ""])
    assert e
    actions.require(Action.ADJUST, e, write.now)
    key = check_name(request.limit_key, "limitKey")
    pool = await postings.pool(write, key)
    limit = next((lim for lim in pool if lim.entitlement.id == e.id), None)
    if limit is None or limit.is_withdrawn:
        raise not_found("limitKey", f"limit of entitlement #{e.number}", key)
    _require_adjustable(limit, request.delta)
    posting.post(limit.counter, Operation.ADJUST, request.delta)
    return Moved(pool)


def _require_adjustable(limit: Limit, delta: Decimal) -> None:
    granted, available = limit.counter.granted, limit.counter.available
    if granted is None or available is None:
        raise invalid("limitKey", "names an unlimited limit, which has nothing to adjust.")
    check_amount(granted + delta, "delta")
    most = max(granted if limit.terms.allow_overage else available, ZERO)
    if -delta > most:
        message = f"delta takes away {plain(-delta)}, but only {plain(most)} can be taken."
        raise Refusal(ErrorCode.LIMIT_EXCEEDED, message, "delta")


async def reverse(session: Session, request: ReverseRequest) -> Metered:
    return await meter(session, "reverseQuantity", Role.WRITE, request, _reverse)


async def _reverse(write: Write, posting: Posting, request: ReverseRequest) -> Moved:
    [entry] = await ledger.by_ids(write, [request.owner().value or ""])
    assert entry
    if entry.operation not in (Operation.CONSUME, Operation.COMMIT):
        problem = f"names a {entry.operation} row; only a CONSUME or COMMIT can be reversed."
        raise invalid("ledgerEntryId", problem)
    pool = await postings.pool(write, entry.limit_key)
    [(_, counter)] = await postings.with_counters(write, pool, id=entry.id)
    reversed_so_far = (await write.fetch("ledger.reversed", id=entry.id))[0][0]
    # Capacity that was returned since cannot be given back a second time.
    most = min(entry.quantity - reversed_so_far, counter.used)
    quantity = or_else(request.quantity, most)
    if not 0 < quantity <= most:
        message = f"Only {plain(most)} of that row's {plain(entry.quantity)} is left to reverse."
        raise Refusal(ErrorCode.LIMIT_EXCEEDED, message, "quantity")
    posting.post(counter, Operation.REVERSE, quantity, reverses_id=entry.id)
    return Moved(pool)
