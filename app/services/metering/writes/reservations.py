"""Setting a quantity aside, then extending, committing or releasing that hold."""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from app.domain.core.amounts import ZERO, check_amount, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, ErrorCode, Refusal, invalid, quoted
from app.domain.core.ids import new_id
from app.domain.core.inputs import (
    check_range,
    or_else,
)
from app.domain.metering.balances import counted, draw, may_overdraw, pooled, spendable
from app.domain.metering.holdings import View
from app.domain.metering.ledger import (
    DEFAULT_HOLD_SECONDS,
    MAX_HOLD_SECONDS,
    Operation,
    RefusalFacts,
    Reservation,
    ReservationStatus,
)
from app.services.core.session import Session
from app.services.core.transactions import (
    Owner,
    by_reservation,
)
from app.services.metering.writes.locked_pools import Target
from app.services.metering.writes.settling import PoolChange, Request
from app.services.metering.writes.spending import PoolRequest, post, take
from app.services.metering.writes.submitting import Metered, meter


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
    seconds = or_else(seconds, DEFAULT_HOLD_SECONDS)
    return timedelta(seconds=check_range(seconds, "ttlSeconds", 1, MAX_HOLD_SECONDS))


async def reserve(session: Session, request: ReserveRequest) -> Metered:
    return await meter(session, "reserveQuantity", Role.METER, request, _reserve)


def _reserve(change: PoolChange, request: ReserveRequest) -> None:
    ttl, shares = _ttl(request.ttl_seconds), take(change, request)
    change.reservation = Reservation(
        id=new_id(),
        organization_id=change.organization.id,
        limit_key=change.pool.key,
        quantity=request.quantity,
        status=ReservationStatus.HELD,
        expires_at=change.now + ttl,
    )
    change.posting.reservation_id = change.reservation.id
    post(change, shares, Operation.RESERVE)


async def commit(session: Session, request: CommitRequest) -> Metered:
    return await meter(session, "commitReservation", Role.METER, request, _finish)


async def release(session: Session, request: ReleaseRequest) -> Metered:
    return await meter(session, "releaseReservation", Role.METER, request, _finish)


def _live(change: PoolChange, *also: ReservationStatus) -> Reservation:
    hold = change.locked.reservations[change.target.reservation_id]
    if (status := hold.status_at(change.now)) not in (ReservationStatus.HELD, *also):
        message = f"The reservation is already {status}, and it ends only once. Reserve again."
        facts = RefusalFacts(reservation=hold)
        raise Refusal(ErrorCode.INVALID_STATE, message, "reservationId", facts=facts)
    return hold


def _finish(change: PoolChange, request: ReleaseRequest) -> None:
    """Ends a hold, charging what the request asks and freeing the rest.

    Work can outlast its hold. With `allowExcess`, all of it is then charged as an excess.
    """
    hold = _live(change, *[ReservationStatus.EXPIRED] * change.target.may_exceed)
    left, posting = request.charge(hold.quantity), change.posting
    if left > hold.quantity and not change.target.may_exceed:
        problem = f"is more than the {plain(hold.quantity)} that is reserved."
        raise invalid("quantity", f"{problem} allowExcess would charge it all the same.")
    parts, is_held = change.locked.charges[hold.id], hold.status == ReservationStatus.HELD
    hold.status = ReservationStatus.COMMITTED if left else ReservationStatus.RELEASED
    change.reservation, posting.reservation_id = hold, hold.id
    posting.member = parts[0].entry.member
    for part in parts if is_held else ():
        if charged := min(left, part.entry.quantity):
            posting.post(part.counter, Operation.COMMIT, charged)
        if freed := part.entry.quantity - charged:
            posting.post(part.counter, Operation.RELEASE, freed)
        left -= charged
    if left:
        then = View(change.now, parts[0].entry.occurred_at, posting.member)
        if usable := counted(change.pool.limits(then)):
            post(change, draw(usable, left, posting.member, force=True), Operation.CONSUME)
        else:
            posting.post(parts[-1].counter, Operation.CONSUME, left)


async def extend(session: Session, request: ExtendRequest) -> Metered:
    return await meter(session, "extendReservation", Role.METER, request, _extend)


def _extend(change: PoolChange, request: ExtendRequest) -> None:
    """It is a floating licence's heartbeat, so it must fail once the customer may not hold it."""
    ends_at, hold = change.now + _ttl(request.ttl_seconds), _live(change)
    parts = [part.entry for part in change.locked.charges[hold.id]]
    change.organization.require_active()
    usable = counted(change.pool.limits(View(change.now, None, parts[0].member)))
    counting = {limit.entitlement.id for limit in usable if limit.is_in_force}
    facts = RefusalFacts(spendable(usable, parts[0].member), None, hold)
    if not counting.issuperset(part.entitlement_id for part in parts):
        message = "An entitlement that the reservation draws on no longer counts."
        raise Refusal(ErrorCode.NOT_ENTITLED, message, "reservationId", facts=facts)
    whole_pool = counted(change.limits)
    available = (balance := pooled(whole_pool)) and balance.available
    if available and available < 0 and not may_overdraw(whole_pool):
        message = f"{quoted(hold.limit_key)} is overdrawn by {plain(-available)}."
        raise Refusal(ErrorCode.LIMIT_EXCEEDED, message, "reservationId", facts=facts)
    latest = parts[0].occurred_at + timedelta(seconds=MAX_HOLD_SECONDS)
    if ends_at > latest and not change.pool.is_capacity:
        message = f"It ends at {latest.isoformat()}, 24 hours after it was made."
        change.caveats.append(Caveat("HOLD_CUT_SHORT", message))
        ends_at = latest
    hold.expires_at, change.reservation = ends_at, hold
