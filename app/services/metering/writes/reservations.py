"""Setting a quantity aside, then extending, committing or releasing that reservation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from decimal import Decimal

from app.domain.catalog.spending import Rate
from app.domain.core.amounts import ZERO, check_amount, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, ErrorCode, Refusal, invalid, quoted
from app.domain.core.ids import new_id
from app.domain.core.inputs import check_range, or_else
from app.domain.metering.balances import counted, pooled
from app.domain.metering.counters import Operation
from app.domain.metering.drawing import draw, spendable
from app.domain.metering.ledger import (
    Charge,
    Move,
    Posting,
    Price,
    RefusalFacts,
    Reservation,
    ReservationStatus,
)
from app.services.core.session import Session
from app.services.core.transactions import Owner, by_reservation
from app.services.metering.writes.locked_pools import Target
from app.services.metering.writes.settling import Request, Standing
from app.services.metering.writes.spending import PoolRequest, moves_of, take
from app.services.metering.writes.submitting import Metered, meter

DEFAULT_TTL_SECONDS = 15 * 60
MAX_TTL_SECONDS = 24 * 60 * 60


@dataclass(kw_only=True)
class ReserveRequest(PoolRequest):
    ttl_seconds: int | None = None


@dataclass(kw_only=True)
class ReleaseRequest(Request):
    reservation_id: str

    def owner(self) -> Owner:
        return by_reservation(self.reservation_id)

    def target(self) -> Target:
        return Target(reservation_id=self.owner().value)

    def charge(self, held: Decimal) -> Decimal:
        return ZERO


@dataclass(kw_only=True)
class CommitRequest(ReleaseRequest):
    quantity: Decimal | None = None
    allow_excess: bool | None = None

    def target(self) -> Target:
        if self.quantity is not None and check_amount(self.quantity, "quantity"):
            check_positive(self.quantity, "quantity")
        return super().target()._replace(may_exceed=bool(self.allow_excess))

    def charge(self, held: Decimal) -> Decimal:
        return or_else(self.quantity, held)


@dataclass(kw_only=True)
class ExtendRequest(ReleaseRequest):
    ttl_seconds: int | None = None


def _ttl(seconds: int | None) -> timedelta:
    seconds = or_else(seconds, DEFAULT_TTL_SECONDS)
    return timedelta(seconds=check_range(seconds, "ttlSeconds", 1, MAX_TTL_SECONDS))


async def reserve(session: Session, request: ReserveRequest) -> Metered:
    return await meter(session, "reserveQuantity", Role.METER, request, _reserve)


def _reserve(standing: Standing, request: ReserveRequest) -> Posting:
    ends_at, found = standing.now + _ttl(request.ttl_seconds), take(standing, request)
    names = new_id(), standing.organization.id, standing.pool.key
    held = Reservation(*names, request.quantity, ReservationStatus.HELD, ends_at)
    return Posting(moves_of(found, Operation.RESERVE), standing.target.spender, held)


async def commit(session: Session, request: CommitRequest) -> Metered:
    return await meter(session, "commitReservation", Role.METER, request, _finish)


async def release(session: Session, request: ReleaseRequest) -> Metered:
    return await meter(session, "releaseReservation", Role.METER, request, _finish)


def _live(standing: Standing, *also: ReservationStatus) -> Reservation:
    held = standing.reservation
    assert held
    if (status := held.status_at(standing.now)) not in (ReservationStatus.HELD, *also):
        message = f"The reservation is already {status}, and it ends only once. Reserve again."
        facts = RefusalFacts(reservation=held)
        raise Refusal(ErrorCode.INVALID_STATE, message, "reservationId", facts=facts)
    return held


def _finish(standing: Standing, request: ReleaseRequest) -> Posting:
    """Ends a reservation, charging what the request asks and freeing the rest.

    Work can outlast its reservation. With `allowExcess`, all of it is then charged as an excess.
    """
    held = _live(standing, *[ReservationStatus.EXPIRED] * standing.target.may_exceed)
    if (cost := request.charge(held.quantity)) > held.quantity and not standing.target.may_exceed:
        problem = f"is more than the {plain(held.quantity)} that is reserved."
        raise invalid("quantity", f"{problem} allowExcess would charge it all the same.")
    own = [part for part in standing.parts if part.entry.limit_key == held.limit_key]
    moves, excess, by = list[Move](), cost, own[0].entry.spender
    if held.status == ReservationStatus.HELD:
        excess = max(cost - held.quantity, ZERO)
        moves += _settling(own, standing.parts[len(own) :], cost - excess)
    if excess:
        # An excess is new usage. If nothing is in force, what made the reservation still pays.
        views = (by.view(standing.now, at) for at in (None, own[0].entry.occurred_at))
        if usable := next(filter(None, (counted(standing.pool.limits(v)) for v in views)), None):
            moves += moves_of(draw(usable, excess, force=True), Operation.CONSUME)
        else:
            moves.append(Move(own[-1], Operation.CONSUME, excess))
    status = ReservationStatus.COMMITTED if cost else ReservationStatus.RELEASED
    return Posting(moves, by, replace(held, status=status))


def _settling(own: Sequence[Charge], paying: Sequence[Charge], cost: Decimal) -> Iterator[Move]:
    """What limits included is charged first, and the rest at the reservation's own rate."""

    def settle(part: Charge, used: Decimal, paid: Decimal, price: Price | None) -> Iterator[Move]:
        if used:
            yield Move(part, Operation.COMMIT, used, paid, price)
        if freed := part.entry.quantity - used:
            yield part.released(freed, paid)

    included = [part.entry.quantity - (part.entry.paid or ZERO) for part in own]
    paid = max(cost - sum(included, ZERO), ZERO)
    for part, most in zip(own, included, strict=True):
        used, its_paid = min(cost, most), paid if part.entry.paid else ZERO
        yield from settle(part, used + its_paid, its_paid, None)
        cost -= used
    if price := paying[-1].entry.paid_for if paying else None:
        cost = Rate(limit_key="", quantity=price.cost, per=price.per).cost(paid)
        for part in paying:
            used = min(cost, part.entry.quantity)
            yield from settle(part, used, ZERO, price._replace(quantity=paid))
            cost -= used


async def extend(session: Session, request: ExtendRequest) -> Metered:
    return await meter(session, "extendReservation", Role.METER, request, _extend)


def _extend(standing: Standing, request: ExtendRequest) -> Posting:
    """An extension is a floating licence's heartbeat, so it fails once access has stopped."""
    ends_at, held = standing.now + _ttl(request.ttl_seconds), _live(standing)
    standing.organization.require_active()
    pool, rows = standing.pool, [part.entry for part in standing.parts]
    view = rows[0].spender.view(standing.now)
    every = (limit for each in (pool, *pool.paying.values()) for limit in each.limits(view))
    counting = {(limit.entitlement.id, limit.terms.key) for limit in every if limit.is_in_force}
    facts = RefusalFacts(spendable(counted(pool.limits(view))), None, held)
    if not counting.issuperset((row.entitlement_id, row.limit_key) for row in rows):
        message = "An entitlement that the reservation draws on no longer counts."
        raise Refusal(ErrorCode.NOT_ENTITLED, message, "reservationId", facts=facts)
    available = (balance := pooled(whole_pool := counted(standing.limits))) and balance.available
    overage = sum((limit.max_overage for limit in whole_pool if limit.is_in_force), ZERO)
    is_all_paid = all(row.paid == row.quantity or row.price for row in rows)
    if available and available + overage < 0 and not is_all_paid:
        message = f"{quoted(held.limit_key)} is overdrawn by {plain(-available)}."
        raise Refusal(ErrorCode.LIMIT_EXCEEDED, message, "reservationId", facts=facts)
    latest, caveats = rows[0].occurred_at + timedelta(seconds=MAX_TTL_SECONDS), []
    if ends_at > latest and not pool.feature.is_capacity:
        message = f"It ends at {latest.isoformat()}, 24 hours after it was made."
        ends_at, caveats = latest, [Caveat("HOLD_CUT_SHORT", message)]
    return Posting((), rows[0].spender, replace(held, expires_at=ends_at), caveats=caveats)
