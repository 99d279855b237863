"""Setting a quantity aside, then committing or releasing it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from app.domain.core.amounts import ZERO, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, invalid
from app.domain.core.ids import new_id
from app.domain.core.inputs import (
    check_name,
    check_range,
    or_else,
)
from app.domain.entitlements.actions import Action
from app.domain.metering.ledger import (
    DEFAULT_HOLD_SECONDS,
    MAX_HOLD_SECONDS,
    Operation,
    Posting,
    Reservation,
    ReservationStatus,
)
from app.services.core.session import Session
from app.services.core.transactions import (
    Owner,
    Write,
    by_reservation,
)
from app.services.metering.reads import ledger
from app.services.metering.writes import postings
from app.services.metering.writes.frame import Metered, Moved, Request, meter
from app.services.metering.writes.spending import PoolRequest, take


@dataclass(kw_only=True)
class ReserveRequest(PoolRequest):
    ttl_seconds: int | None = None


@dataclass(kw_only=True)
class ReleaseRequest(Request):
    reservation_id: str

    def owner(self) -> Owner:
        return by_reservation(self.reservation_id)

    def charge(self, held: Decimal) -> Decimal:
        return ZERO


@dataclass(kw_only=True)
class CommitRequest(ReleaseRequest):
    quantity: Decimal | None = None

    def posting(self, now: datetime) -> Posting:
        if self.quantity is not None:
            check_positive(self.quantity, "quantity")
        return super().posting(now)

    def charge(self, held: Decimal) -> Decimal:
        return or_else(self.quantity, held)


async def reserve(session: Session, request: ReserveRequest) -> Metered:
    return await meter(session, "reserveQuantity", Role.METER, request, _reserve)


async def _reserve(write: Write, posting: Posting, request: ReserveRequest) -> Moved:
    ttl_seconds = or_else(request.ttl_seconds, DEFAULT_HOLD_SECONDS)
    ttl = timedelta(seconds=check_range(ttl_seconds, "ttlSeconds", 1, MAX_HOLD_SECONDS))
    hold = Reservation(
        id=new_id(),
        organization_id=write.organization.id,
        limit_key=check_name(request.limit_key, "limitKey"),
        quantity=request.quantity,
        status=ReservationStatus.HELD,
        expires_at=write.now + ttl,
    )
    pool, shares = await take(write, request, Action.RESERVE)
    for limit, share in shares:
        posting.post(limit.counter, Operation.RESERVE, share, reservation_id=hold.id)
    await write.fetch("reservations.insert", row=hold)
    return Moved(pool, hold)


async def commit(session: Session, request: CommitRequest) -> Metered:
    return await meter(session, "commitReservation", Role.METER, request, _finish)


async def release(session: Session, request: ReleaseRequest) -> Metered:
    return await meter(session, "releaseReservation", Role.METER, request, _finish)


async def _finish(write: Write, posting: Posting, request: ReleaseRequest) -> Moved:
    """Ends a hold, charging what the request asks and freeing the rest."""
    [hold] = await ledger.reservations(write, [request.owner().value or ""])
    assert hold
    if (status := hold.status_at(write.now)) != ReservationStatus.HELD:
        message = f"The reservation is already {status}, and it ends only once. Reserve again."
        raise Refusal(ErrorCode.INVALID_STATE, message, "reservationId")
    left = request.charge(hold.quantity)
    if left > hold.quantity:
        raise invalid("quantity", f"is more than the {plain(hold.quantity)} that is reserved.")
    hold.status = ReservationStatus.COMMITTED if left else ReservationStatus.RELEASED
    pool = await postings.pool(write, hold.limit_key)
    for part, counter in await postings.with_counters(write, pool, reservation_ids=[hold.id]):
        if charged := min(left, part.quantity):
            posting.post(counter, Operation.COMMIT, charged, reservation_id=hold.id)
        if freed := part.quantity - charged:
            posting.post(counter, Operation.RELEASE, freed, reservation_id=hold.id)
        left -= charged
    await write.fetch("reservations.finish", id=hold.id, status=hold.status)
    return Moved(pool, hold)
