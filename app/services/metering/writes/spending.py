"""Consuming from an organization's pool, and returning capacity to it."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from app.domain.catalog.plans import LimitFamily
from app.domain.core.amounts import ZERO, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, invalid, not_found, quoted
from app.domain.core.ids import entitlement_guid
from app.domain.core.inputs import (
    check_json,
    check_name,
)
from app.domain.entitlements import actions
from app.domain.entitlements.actions import Action
from app.domain.entitlements.records import SourceType
from app.domain.metering.ledger import (
    Operation,
    Posting,
)
from app.domain.metering.limits import Limit, counted, draw, give_back, shortfall
from app.services.core.session import Session
from app.services.core.transactions import (
    Owner,
    Write,
    by_organization,
)
from app.services.entitlements.reads import records as entitlements
from app.services.metering.writes import postings
from app.services.metering.writes.frame import Metered, Moved, Request, meter


@dataclass(kw_only=True)
class PoolRequest(Request):
    organization_id: str
    limit_key: str
    quantity: Decimal
    entitlement_id: str | None = None
    source_type: SourceType | None = None
    source_data: Any = None

    def owner(self) -> Owner:
        return by_organization(self.organization_id)

    def posting(self, now: datetime) -> Posting:
        check_positive(self.quantity, "quantity")
        posting = super().posting(now)
        posting.source_type = self.source_type or SourceType.API
        posting.source_data = check_json(self.source_data, "sourceData")
        return posting


async def consume(session: Session, request: PoolRequest) -> Metered:
    return await meter(session, "consumeQuantity", Role.METER, request, _consume)


async def _consume(write: Write, posting: Posting, request: PoolRequest) -> Moved:
    pool, shares = await take(write, request, Action.CONSUME)
    for limit, share in shares:
        posting.post(limit.counter, Operation.CONSUME, share)
    return Moved(pool)


async def take(
    write: Write, request: PoolRequest, action: Action
) -> tuple[list[Limit], list[tuple[Limit, Decimal]]]:
    """The key's limits, and each one's share of the quantity. Refuses what they cannot supply."""
    write.organization.require_active()
    key = check_name(request.limit_key, "limitKey")
    pool = await postings.pool(write, key)
    named = await _named(write, request, pool)
    granting = [limit.entitlement for limit in named if not limit.is_withdrawn]
    if all(actions.obstacle(action, e, write.now) for e in granting):
        e = max(granting, key=lambda e: e.number, default=None)
        raise _not_entitled(key, f": entitlement #{e.number} is {e.state(write.now)}" if e else "")
    usable = counted(named, write.now)
    if cause := shortfall(usable, request.quantity):
        raise Refusal(ErrorCode.LIMIT_EXCEEDED, cause, "quantity")
    return pool, draw(usable, request.quantity)


async def return_capacity(session: Session, request: PoolRequest) -> Metered:
    return await meter(session, "returnQuantity", Role.METER, request, _return_capacity)


async def _return_capacity(write: Write, posting: Posting, request: PoolRequest) -> Moved:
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
    return Moved(pool)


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
