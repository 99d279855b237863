"""Adjusting what is granted, and reversing what was charged."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import floor

from app.domain.core.amounts import SMALLEST, ZERO, check_amount, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, invalid, not_found
from app.domain.core.inputs import (
    check_name,
    or_else,
)
from app.domain.entitlements import actions
from app.domain.entitlements.actions import Action
from app.domain.metering.holdings import View
from app.domain.metering.ledger import (
    Operation,
    Posting,
)
from app.domain.metering.limits import Limit
from app.services.core.session import Session
from app.services.core.transactions import (
    Owner,
    by_entitlement,
    by_ledger_entry,
)
from app.services.metering.writes.locked_pools import Charge, Target
from app.services.metering.writes.settling import PoolChange, Request
from app.services.metering.writes.submitting import Metered, meter


@dataclass(kw_only=True)
class AdjustRequest(Request):
    entitlement_id: str
    limit_key: str
    delta: Decimal

    def owner(self) -> Owner:
        return by_entitlement(self.entitlement_id)

    def target(self) -> Target:
        if not check_amount(self.delta, "delta"):
            raise invalid("delta", "must not be 0.")
        return Target(check_name(self.limit_key, "limitKey"), entitlement_id=self.owner().value)


@dataclass(kw_only=True)
class ReverseRequest(Request):
    ledger_entry_id: str
    quantity: Decimal | None = None

    def owner(self) -> Owner:
        return by_ledger_entry(self.ledger_entry_id)

    def target(self) -> Target:
        if self.quantity is not None:
            check_positive(self.quantity, "quantity")
        return Target(entry_id=self.owner().value)


async def adjust(session: Session, request: AdjustRequest) -> Metered:
    return await meter(session, "adjustQuantity", Role.WRITE, request, _adjust)


def _adjust(change: PoolChange, request: AdjustRequest) -> None:
    if not (request.reason or "").strip():
        raise invalid("reason", "must not be blank.")
    e = change.entitlement()
    assert e
    actions.require(Action.ADJUST, e, change.now)
    limit = next((each for each in change.limits if each.is_of(e.id)), None)
    if limit is None or limit.is_withdrawn:
        raise not_found("limitKey", f"limit of entitlement #{e.number}", change.pool.key)
    if not limit.is_in_force:
        limit = change.pool.limit_of(limit.holding, View(change.now)) or limit
    _require_adjustable(limit, request.delta)
    change.posting.post(change.pool.keep(limit), Operation.ADJUST, request.delta)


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


def _reverse(change: PoolChange, request: ReverseRequest) -> None:
    [charge] = change.locked.charges[change.target.entry_id]
    entry, counter = charge.entry, charge.counter
    if entry.operation not in (Operation.CONSUME, Operation.COMMIT):
        problem = f"names a {entry.operation} row; only a CONSUME or COMMIT can be reversed."
        raise invalid("ledgerEntryId", problem)
    most = entry.quantity - charge.reversed
    if change.pool.is_capacity:
        # What was returned since cannot be given back a second time.
        most = min(most, counter.used, counter.taken_by(entry.member) if entry.member else most)
    quantity = or_else(request.quantity, most)
    if not 0 < quantity <= most:
        message = f"Only {plain(most)} of that row's {plain(entry.quantity)} is left to reverse."
        raise Refusal(ErrorCode.LIMIT_EXCEEDED, message, "quantity")
    change.posting.member = entry.member
    _give_back(change.posting, charge, quantity)
    # An action's rows and those that paid for it are given back up to the same part of each.
    parts = [each for each in change.locked.parts_of(change.target) if _priced(each)]
    ours = [each for each in parts if each.entry.limit_key == entry.limit_key]
    if theirs := [each for each in parts if ours and each.entry.limit_key != entry.limit_key]:
        part = Fraction(sum(map(_returned, ours))) / sum(map(_priced, ours))
        for each in reversed(theirs):
            owed = part * sum(map(_priced, theirs)) - sum(map(_returned, theirs))
            whole = each.entry.quantity
            if (more := min(_part_of(whole, owed / _priced(each)), whole - each.reversed)) > 0:
                _give_back(change.posting, each, more)


def _priced(charge: Charge) -> Fraction:
    """How much of a row is a payment, or was paid for."""
    row = charge.entry
    return Fraction(row.quantity if row.price else row.paid or ZERO)


def _returned(charge: Charge) -> Fraction:
    return _priced(charge) * Fraction(charge.reversed) / Fraction(charge.entry.quantity)


def _give_back(posting: Posting, charge: Charge, quantity: Decimal) -> None:
    row = charge.entry
    before, after = (
        _part_of(row.paid or ZERO, Fraction(amount) / Fraction(row.quantity))
        for amount in (charge.reversed, charge.reversed + quantity)
    )
    charge.reversed += quantity
    posting.post(
        charge.counter, Operation.REVERSE, quantity, row.id, paid=after - before, price=row.paid_for
    )


def _part_of(amount: Decimal, part: Fraction) -> Decimal:
    return floor(Fraction(amount / SMALLEST) * part) * SMALLEST
