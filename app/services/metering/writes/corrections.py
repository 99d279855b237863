"""Adjusting what is granted, and reversing what was charged."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import floor

from app.domain.core.amounts import SMALLEST, ZERO, check_amount, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.errors import Cause, ErrorCode, Refusal, invalid, not_found
from app.domain.core.inputs import check_name, or_else
from app.domain.entitlements import actions
from app.domain.entitlements.actions import Action
from app.domain.metering.counters import Operation
from app.domain.metering.drawing import returnable
from app.domain.metering.ledger import Charge, Move, Posting
from app.domain.metering.limits import Limit
from app.services.core.session import Session
from app.services.core.transactions import Owner, by_entitlement, by_ledger_entry
from app.services.metering.writes.locked_pools import Target
from app.services.metering.writes.settling import Request, Standing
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


def _adjust(standing: Standing, request: AdjustRequest) -> Posting:
    if not (request.reason or "").strip():
        raise invalid("reason", "must not be blank.")
    e = standing.entitlement()
    assert e
    actions.require(Action.ADJUST, e, standing.now)
    limit = next((each for each in standing.limits if each.is_of(e.id)), None)
    if limit is None or limit.is_withdrawn:
        raise not_found("limitKey", f"limit of entitlement #{e.number}", standing.pool.key)
    if not limit.is_in_force:
        limit = standing.pool.limit_of(limit.entitlement.id, standing.now) or limit
    _require_adjustable(limit, request.delta)
    return Posting([Move(limit, Operation.ADJUST, request.delta)])


def _require_adjustable(limit: Limit, delta: Decimal) -> None:
    granted, available = limit.granted, limit.available
    if granted is None or available is None:
        raise invalid("limitKey", "names an unlimited limit, which has nothing to adjust.")
    check_amount(granted + delta, "delta")
    most = max(granted if limit.terms.allow_overage else available, ZERO)
    if -delta > most:
        message = f"delta takes away {plain(-delta)}, but only {plain(most)} can be taken."
        raise Refusal(ErrorCode.LIMIT_EXCEEDED, message, "delta")


async def reverse(session: Session, request: ReverseRequest) -> Metered:
    return await meter(session, "reverseQuantity", Role.WRITE, request, _reverse)


def _reverse(standing: Standing, request: ReverseRequest) -> Posting:
    [charge] = [each for each in standing.parts if each.entry.id == standing.target.entry_id]
    entry = charge.entry
    if entry.operation not in (Operation.CONSUME, Operation.COMMIT):
        problem = f"names a {entry.operation} row; only a CONSUME or COMMIT can be reversed."
        raise invalid("ledgerEntryId", problem)
    most = entry.quantity - charge.reversed
    if standing.pool.feature.is_capacity:
        # What was returned since cannot be given back a second time.
        most = min(most, returnable(charge.counter, entry.beneficiary_key))
    quantity = or_else(request.quantity, most)
    if not 0 < quantity <= most:
        message = f"Only {plain(most)} of that row's {plain(entry.quantity)} is left to reverse."
        refusal = Refusal(ErrorCode.LIMIT_EXCEEDED, message, "quantity")
        raise refusal.because(Cause.MORE_THAN_CHARGED, left=plain(most))
    moves = [_giving_back(charge, quantity)]
    # An action's rows and those that paid for it are given back up to the same part of each.
    ours = [
        each for each in standing.parts if _priced(each) and each.entry.limit_key == entry.limit_key
    ]
    theirs = [each for each in standing.parts if _priced(each) and each not in ours]
    if ours and theirs:
        part = (_returned(charge, quantity) + _all_returned(ours)) / sum(map(_priced, ours))
        owed = part * sum(map(_priced, theirs)) - _all_returned(theirs)
        for each in reversed(theirs):
            whole = each.entry.quantity
            if (more := min(_part_of(whole, owed / _priced(each)), whole - each.reversed)) > 0:
                moves.append(_giving_back(each, more))
                owed -= _returned(each, more)
    return Posting(moves, entry.spender)


def _priced(charge: Charge) -> Fraction:
    """Gives how much of a row is a payment, or was paid for."""
    row = charge.entry
    return Fraction(row.quantity if row.price else row.paid or ZERO)


def _returned(charge: Charge, quantity: Decimal) -> Fraction:
    return _priced(charge) * Fraction(quantity) / Fraction(charge.entry.quantity)


def _all_returned(charges: list[Charge]) -> Fraction:
    return sum((_returned(each, each.reversed) for each in charges), Fraction())


def _giving_back(charge: Charge, quantity: Decimal) -> Move:
    row = charge.entry
    before, after = (
        _part_of(row.paid or ZERO, Fraction(amount) / Fraction(row.quantity))
        for amount in (charge.reversed, charge.reversed + quantity)
    )
    return Move(charge, Operation.REVERSE, quantity, after - before, row.paid_for)


def _part_of(amount: Decimal, part: Fraction) -> Decimal:
    return floor(Fraction(amount / SMALLEST) * part) * SMALLEST
