"""Setting a quantity aside, then committing or releasing it."""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from app.domain.core.amounts import ZERO, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, invalid
from app.domain.core.ids import new_id
from app.domain.core.inputs import (
    check_range,
    or_else,
)
from app.domain.metering.balances import counted, draw
from app.domain.metering.holdings import View
from app.domain.metering.ledger import (
    DEFAULT_HOLD_SECONDS,
    MAX_HOLD_SECONDS,
    Operation,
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
        if self.quantity is not None:
            check_positive(self.quantity, "quantity")
        return super().target()._replace(may_exceed=bool(self.allow_excess))

    def charge(self, held: Decimal) -> Decimal:
        return or_else(self.quantity, held)


async def reserve(session: Session, request: ReserveRequest) -> Metered:
    return await meter(session, "reserveQuantity", Role.METER, request, _reserve)


def _reserve(change: PoolChange, request: ReserveRequest) -> None:
    ttl_seconds = or_else(request.ttl_seconds, DEFAULT_HOLD_SECONDS)
    ttl = timedelta(seconds=check_range(ttl_seconds, "ttlSeconds", 1, MAX_HOLD_SECONDS))
    shares = take(change, request)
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


def _finish(change: PoolChange, request: ReleaseRequest) -> None:
    """Ends a hold, charging what the request asks and freeing the rest."""
    hold, posting = change.locked.reservations[change.target.reservation_id], change.posting
    if (status := hold.status_at(change.now)) != ReservationStatus.HELD:
        message = f"The reservation is already {status}, and it ends only once. Reserve again."
        raise Refusal(ErrorCode.INVALID_STATE, message, "reservationId")
    left = request.charge(hold.quantity)
    if left > hold.quantity and not change.target.may_exceed:
        problem = f"is more than the {plain(hold.quantity)} that is reserved."
        raise invalid("quantity", f"{problem} allowExcess would charge it all the same.")
    hold.status = ReservationStatus.COMMITTED if left else ReservationStatus.RELEASED
    parts, change.reservation = change.locked.charges[hold.id], hold
    posting.reservation_id, posting.member = hold.id, parts[0].entry.member
    for part in parts:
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
