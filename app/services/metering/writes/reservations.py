"""Setting a quantity aside, then extending, committing or releasing that hold."""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from app.domain.catalog.spending import Rate
from app.domain.core.amounts import ZERO, check_amount, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, ErrorCode, Refusal, invalid, quoted
from app.domain.core.ids import new_id
from app.domain.core.inputs import (
    check_range,
    or_else,
)
from app.domain.metering.balances import counted, pooled
from app.domain.metering.drawing import draw, spendable
from app.domain.metering.holdings import View
from app.domain.metering.ledger import (
    DEFAULT_HOLD_SECONDS,
    MAX_HOLD_SECONDS,
    LedgerEntry,
    Operation,
    Posting,
    Price,
    RefusalFacts,
    Reservation,
    ReservationStatus,
)
from app.domain.metering.limits import Limit
from app.services.core.session import Session
from app.services.core.transactions import (
    Owner,
    by_reservation,
)
from app.services.metering.writes.locked_pools import Charge, Target
from app.services.metering.writes.settling import PoolChange, Request
from app.services.metering.writes.spending import PoolRequest, post_draw, require_affordable, take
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
    ttl, found = _ttl(request.ttl_seconds), take(change, request)
    change.reservation = Reservation(
        id=new_id(),
        organization_id=change.organization.id,
        limit_key=change.pool.key,
        quantity=request.quantity,
        status=ReservationStatus.HELD,
        expires_at=change.now + ttl,
    )
    change.posting.reservation_id = change.reservation.id
    post_draw(change, found, Operation.RESERVE)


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
    own = [part for part in parts if part.entry.limit_key == hold.limit_key]
    member, excess = own[0].entry.member, max(left - hold.quantity * is_held, ZERO)
    if excess and (usable := _for_excess(change, own[0].entry)):
        require_affordable(draw(usable, excess, force=True))
    hold.status = ReservationStatus.COMMITTED if left else ReservationStatus.RELEASED
    change.reservation, posting.reservation_id, posting.member = hold, hold.id, member
    if is_held:
        _settle_parts(posting, parts, len(own), left - excess)
    if excess and (usable := _for_excess(change, own[0].entry)):
        post_draw(change, draw(usable, excess, force=True), Operation.CONSUME)
    elif excess:
        posting.post(own[-1].counter, Operation.CONSUME, excess)


def _for_excess(change: PoolChange, held: LedgerEntry) -> list[Limit]:
    """An excess is new usage. If nothing is in force, what made the hold still pays for it."""
    present = counted(change.pool.limits(View(change.now, None, held.member)))
    return present or counted(change.pool.limits(View(change.now, held.occurred_at, held.member)))


def _settle_parts(posting: Posting, parts: list[Charge], own: int, charge: Decimal) -> None:
    """What limits included is charged first, and the rest at the rate that the hold was made at.

    The action's `own` rows come first, then any of the key that pays.
    """

    def settle(part: Charge, used: Decimal, paid: Decimal, price: Price | None = None) -> None:
        row = part.entry
        if used:
            posting.post(part.counter, Operation.COMMIT, used, paid=paid, price=price)
        if freed := row.quantity - used:
            unpaid = (row.paid or ZERO) - paid
            posting.post(part.counter, Operation.RELEASE, freed, paid=unpaid, price=row.paid_for)

    included = [part.entry.quantity - (part.entry.paid or ZERO) for part in parts[:own]]
    paid = max(charge - sum(included, ZERO), ZERO)
    for part, most in zip(parts, included, strict=False):
        used, its_paid = min(charge, most), paid if part.entry.paid else ZERO
        settle(part, used + its_paid, its_paid)
        charge -= used
    if price := parts[-1].entry.paid_for:
        cost = Rate(limit_key="", quantity=price.cost, per=price.per).cost(paid)
        for part in parts[own:]:
            settle(
                part, used := min(cost, part.entry.quantity), ZERO, price._replace(quantity=paid)
            )
            cost -= used


async def extend(session: Session, request: ExtendRequest) -> Metered:
    return await meter(session, "extendReservation", Role.METER, request, _extend)


def _extend(change: PoolChange, request: ExtendRequest) -> None:
    """It is a floating licence's heartbeat, so it must fail once the customer may not hold it."""
    ends_at, hold = change.now + _ttl(request.ttl_seconds), _live(change)
    parts = [part.entry for part in change.locked.charges[hold.id]]
    change.organization.require_active()
    usable = counted(change.pool.limits(View(change.now, None, parts[0].member)))
    view = View(change.now, None, parts[0].member)
    counting = {
        (limit.entitlement.id, pool.key)
        for pool in (change.pool, *change.pool.paying.values())
        for limit in pool.limits(view)
        if limit.is_in_force
    }
    facts = RefusalFacts(spendable(usable), None, hold)
    if not counting.issuperset((part.entitlement_id, part.limit_key) for part in parts):
        message = "An entitlement that the reservation draws on no longer counts."
        raise Refusal(ErrorCode.NOT_ENTITLED, message, "reservationId", facts=facts)
    whole_pool = counted(change.limits)
    available = (balance := pooled(whole_pool)) and balance.available
    overage = sum((limit.max_overage for limit in whole_pool if limit.is_in_force), ZERO)
    if (
        available
        and available + overage < 0
        and not all(part.paid == part.quantity or part.price for part in parts)
    ):
        message = f"{quoted(hold.limit_key)} is overdrawn by {plain(-available)}."
        raise Refusal(ErrorCode.LIMIT_EXCEEDED, message, "reservationId", facts=facts)
    latest = parts[0].occurred_at + timedelta(seconds=MAX_HOLD_SECONDS)
    if ends_at > latest and not change.pool.is_capacity:
        message = f"It ends at {latest.isoformat()}, 24 hours after it was made."
        change.caveats.append(Caveat("HOLD_CUT_SHORT", message))
        ends_at = latest
    hold.expires_at, change.reservation = ends_at, hold
