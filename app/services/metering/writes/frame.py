"""Consuming, returning, adjusting, reversing and reserving."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from datetime import timedelta
from decimal import Decimal
from typing import Any

from app.domain.catalog.plans import LimitFamily
from app.domain.core.amounts import ZERO, check_amount, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, ErrorCode, Refusal, invalid, not_found, quoted
from app.domain.core.ids import entitlement_guid, new_id
from app.domain.core.inputs import (
    MAX_REASON_LENGTH,
    check_json,
    check_name,
    check_range,
    optional_text,
    or_else,
)
from app.domain.entitlements import actions
from app.domain.entitlements.actions import Action
from app.domain.entitlements.records import SourceType
from app.domain.metering.ledger import (
    DEFAULT_HOLD_SECONDS,
    MAX_HOLD_SECONDS,
    LedgerEntry,
    Operation,
    Posting,
    Reservation,
    ReservationStatus,
)
from app.domain.metering.limits import Balance, Limit, counted, draw, give_back, pooled, shortfall
from app.services.core import scope
from app.services.core.session import Session
from app.services.core.transactions import (
    WITHOUT_CATALOG,
    Owner,
    Write,
    by_entitlement,
    by_ledger_entry,
    by_organization,
    by_reservation,
    writing,
)
from app.services.entitlements.reads import records as entitlements
from app.services.metering.reads import ledger, limits
from app.services.metering.writes import postings


@dataclass(kw_only=True)
class Request:
    reason: str | None = None
    idempotency_key: str | None = None


@dataclass(kw_only=True)
class PoolRequest(Request):
    organization_id: str
    limit_key: str
    quantity: Decimal
    entitlement_id: str | None = None
    source_type: SourceType | None = None
    source_data: Any = None


@dataclass(kw_only=True)
class ReserveRequest(PoolRequest):
    ttl_seconds: int | None = None


@dataclass(kw_only=True)
class ReleaseRequest(Request):
    reservation_id: str


@dataclass(kw_only=True)
class CommitRequest(ReleaseRequest):
    quantity: Decimal | None = None


@dataclass(kw_only=True)
class AdjustRequest(Request):
    entitlement_id: str
    limit_key: str
    delta: Decimal


@dataclass(kw_only=True)
class ReverseRequest(Request):
    ledger_entry_id: str
    quantity: Decimal | None = None


@dataclass(slots=True)
class Receipt:
    ledger_entries: list[LedgerEntry] = field(default_factory=list)
    reservation: Reservation | None = None
    balance: Balance | None = None


Metered = tuple[Receipt, list[Caveat]]
# Posts a use case's rows, and returns the key's limits and the reservation concerned.
Apply = Callable[[Write, Posting], Awaitable[tuple[list[Limit], Reservation | None]]]


async def _meter(
    session: Session, mutation: str, role: Role, owner: Owner, request: Request, apply: Apply
) -> Metered:
    session.caller.require(role)
    posting = _checked_posting(session, request)
    async with writing(session, role, owner, WITHOUT_CATALOG) as write:
        if earlier := await write.recall(mutation, request):
            return await _replay(write, earlier), earlier["caveats"]
        posting.now = write.now
        pool, reservation = await apply(write, posting)
        caveats = [
            Caveat("OVERAGE", f"{quoted(e.limit_key)} is over its limit by {plain(-after)}.")
            for e in posting.entries
            if e.operation in (Operation.CONSUME, Operation.RESERVE)
            and (after := e.available_after or ZERO) < 0
        ]
        write.remember(caveats, ids=[entry.id for entry in posting.entries])
        await postings.store(write, posting)
    entries = scope.admit(session.caller, posting.entries)
    return Receipt(entries, reservation, pooled(counted(pool, write.now))), caveats


def _checked_posting(session: Session, request: Request) -> Posting:
    """Refuses bad input before any lock is taken."""
    if isinstance(request, AdjustRequest):
        if not check_amount(request.delta, "delta"):
            raise invalid("delta", "must not be 0.")
    elif (quantity := getattr(request, "quantity", None)) is not None:
        check_positive(quantity, "quantity")
    posting = Posting(session.now, optional_text(request.reason, "reason", MAX_REASON_LENGTH))
    if isinstance(request, PoolRequest):
        posting.source_type = request.source_type or SourceType.API
        posting.source_data = check_json(request.source_data, "sourceData")
    return posting


async def _replay(write: Write, earlier: dict[str, Any]) -> Receipt:
    entries = [entry for entry in await ledger.by_ids(write, earlier["ids"]) if entry]
    held = entries[0].reservation_id
    [reservation] = await ledger.reservations(write, [held]) if held else [None]
    [balance] = await limits.balances(write, [write.organization.id], entries[0].limit_key)
    return Receipt(entries, reservation, balance)


async def _named(write: Write, request: PoolRequest, pool: list[Limit]) -> list[Limit]:
    """The pool, narrowed to one entitlement if the request names one."""
    if request.entitlement_id is None:
        return pool
    entitlement_id = entitlement_guid(request.entitlement_id)
    if named := [limit for limit in pool if limit.entitlement.id == entitlement_id]:
        return named
    e = (await entitlements.by_ids(write, [entitlement_id]))[0] if entitlement_id else None
    if e is None or e.organization_id != write.organization.id:
        raise not_found("entitlementId", "entitlement of that organization", request.entitlement_id)
    cause = "is revoked" if e.revoked_at else f"has no limit {quoted(request.limit_key)}"
    raise Refusal(ErrorCode.NOT_ENTITLED, f"Entitlement #{e.number} {cause}.", "entitlementId")


def _not_entitled(key: str, cause: str) -> Refusal:
    message = f"No entitlement in force has the limit {quoted(key)}{cause}."
    return Refusal(ErrorCode.NOT_ENTITLED, message, "limitKey")


async def _spend(
    write: Write, posting: Posting, request: PoolRequest, reservation: Reservation | None = None
) -> list[Limit]:
    write.organization.require_active()
    key = check_name(request.limit_key, "limitKey")
    pool = await postings.pool(write, key)
    named = await _named(write, request, pool)
    action = Action.RESERVE if reservation else Action.CONSUME
    granting = [limit.entitlement for limit in named if not limit.is_withdrawn]
    if all(actions.obstacle(action, e, write.now) for e in granting):
        e = max(granting, key=lambda e: e.number, default=None)
        raise _not_entitled(key, f": entitlement #{e.number} is {e.state(write.now)}" if e else "")
    usable = counted(named, write.now)
    if cause := shortfall(usable, request.quantity):
        raise Refusal(ErrorCode.LIMIT_EXCEEDED, cause, "quantity")
    for limit, share in draw(usable, request.quantity):
        if reservation:
            posting.post(limit.counter, Operation.RESERVE, share, reservation_id=reservation.id)
        else:
            posting.post(limit.counter, Operation.CONSUME, share)
    return pool


async def consume(session: Session, request: PoolRequest) -> Metered:
    async def apply(write: Write, posting: Posting) -> tuple[list[Limit], None]:
        return await _spend(write, posting, request), None

    owner = by_organization(request.organization_id)
    return await _meter(session, "consumeQuantity", Role.METER, owner, request, apply)


async def reserve(session: Session, request: ReserveRequest) -> Metered:
    async def apply(write: Write, posting: Posting) -> tuple[list[Limit], Reservation]:
        ttl_seconds = or_else(request.ttl_seconds, DEFAULT_HOLD_SECONDS)
        ttl = timedelta(seconds=check_range(ttl_seconds, "ttlSeconds", 1, MAX_HOLD_SECONDS))
        reservation = Reservation(
            id=new_id(),
            organization_id=write.organization.id,
            limit_key=check_name(request.limit_key, "limitKey"),
            quantity=request.quantity,
            status=ReservationStatus.HELD,
            expires_at=write.now + ttl,
        )
        pool = await _spend(write, posting, request, reservation)
        await write.fetch("reservations.insert", row=reservation)
        return pool, reservation

    owner = by_organization(request.organization_id)
    return await _meter(session, "reserveQuantity", Role.METER, owner, request, apply)


async def give_back_capacity(session: Session, request: PoolRequest) -> Metered:
    async def apply(write: Write, posting: Posting) -> tuple[list[Limit], None]:
        key = check_name(request.limit_key, "limitKey")
        pool = await postings.pool(write, key)
        if not (named := await _named(write, request, pool)):
            raise _not_entitled(key, "")
        if (family := named[0].terms.family) != LimitFamily.CAPACITY:
            problem = f"names a {family}; only a CAPACITY is returned. Use reverseQuantity."
            raise invalid("limitKey", problem)
        if (used := sum((limit.counter.used for limit in named), ZERO)) < request.quantity:
            raise invalid("quantity", f"is more than the {plain(used)} of {quoted(key)} in use.")
        for limit, share in give_back(named, request.quantity, write.now):
            posting.post(limit.counter, Operation.RETURN, share)
        return pool, None

    owner = by_organization(request.organization_id)
    return await _meter(session, "returnQuantity", Role.METER, owner, request, apply)


async def commit(session: Session, request: CommitRequest) -> Metered:
    return await _finish(session, "commitReservation", request, request.quantity)


async def release(session: Session, request: ReleaseRequest) -> Metered:
    return await _finish(session, "releaseReservation", request, ZERO)


async def _finish(
    session: Session, mutation: str, request: ReleaseRequest, quantity: Decimal | None
) -> Metered:
    """Ends a hold, charging `quantity` of it (None for all) and freeing the rest."""
    owner = by_reservation(request.reservation_id)

    async def apply(write: Write, posting: Posting) -> tuple[list[Limit], Reservation]:
        [hold] = await ledger.reservations(write, [owner.value or ""])
        assert hold
        if (status := hold.status_at(write.now)) != ReservationStatus.HELD:
            message = f"The reservation is already {status}, and it ends only once. Reserve again."
            raise Refusal(ErrorCode.INVALID_STATE, message, "reservationId")
        left = or_else(quantity, hold.quantity)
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
        return pool, hold

    return await _meter(session, mutation, Role.METER, owner, request, apply)


async def adjust(session: Session, request: AdjustRequest) -> Metered:
    owner = by_entitlement(request.entitlement_id)

    async def apply(write: Write, posting: Posting) -> tuple[list[Limit], None]:
        if not (request.reason or "").strip():
            raise invalid("reason", "must not be blank.")
        [e] = await entitlements.by_ids(write, [owner.value or ""])
        assert e
        actions.require(Action.ADJUST, e, write.now)
        key = check_name(request.limit_key, "limitKey")
        pool = await postings.pool(write, key)
        limit = next((lim for lim in pool if lim.entitlement.id == e.id), None)
        if limit is None or limit.is_withdrawn:
            raise not_found("limitKey", f"limit of entitlement #{e.number}", key)
        _require_adjustable(limit, request.delta)
        posting.post(limit.counter, Operation.ADJUST, request.delta)
        return pool, None

    return await _meter(session, "adjustQuantity", Role.WRITE, owner, request, apply)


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
    owner = by_ledger_entry(request.ledger_entry_id)

    async def apply(write: Write, posting: Posting) -> tuple[list[Limit], None]:
        [entry] = await ledger.by_ids(write, [owner.value or ""])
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
            message = (
                f"Only {plain(most)} of that row's {plain(entry.quantity)} is left to reverse."
            )
            raise Refusal(ErrorCode.LIMIT_EXCEEDED, message, "quantity")
        posting.post(counter, Operation.REVERSE, quantity, reverses_id=entry.id)
        return pool, None

    return await _meter(session, "reverseQuantity", Role.WRITE, owner, request, apply)
