"""Consuming from an organization's pool, and returning capacity to it."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from app.domain.catalog.plans import LimitFamily
from app.domain.core.amounts import MAX_WHOLE_DIGITS, ZERO, check_positive, plain
from app.domain.core.callers import Role
from app.domain.core.entities import Entity, entity_key
from app.domain.core.errors import ErrorCode, Refusal, invalid, not_found, quoted
from app.domain.core.ids import entitlement_guid
from app.domain.core.inputs import (
    check_json,
    check_name,
)
from app.domain.entitlements.records import SourceType
from app.domain.metering.balances import counted
from app.domain.metering.drawing import Draw, Shares, draw, give_back, returnable
from app.domain.metering.holdings import View
from app.domain.metering.ledger import (
    Operation,
    Posting,
    Price,
    RefusalFacts,
)
from app.domain.metering.limits import Limit
from app.domain.metering.shortfalls import shortfall
from app.services.core.session import Session
from app.services.core.transactions import (
    Owner,
    by_organization,
)
from app.services.metering.writes.locked_pools import Target
from app.services.metering.writes.settling import PoolChange, Request
from app.services.metering.writes.submitting import Metered, meter


@dataclass(kw_only=True)
class PoolRequest(Request):
    organization_id: str
    limit_key: str
    quantity: Decimal
    entitlement_id: str | None = None
    source_type: SourceType | None = None
    source_data: Any = None
    beneficiary: Entity | None = None
    is_key_shared: bool | None = None

    def owner(self) -> Owner:
        return by_organization(self.organization_id)

    def target(self) -> Target:
        check_positive(self.quantity, "quantity")
        check_json(self.source_data, "sourceData")
        return Target(
            key=check_name(self.limit_key, "limitKey"),
            entitlement_id=self.entitlement_id and entitlement_guid(self.entitlement_id),
            member=entity_key(self.beneficiary, "beneficiary"),
        )

    def posting(self, now: datetime) -> Posting:
        posting = super().posting(now)
        posting.source_type = self.source_type or SourceType.API
        posting.source_data = self.source_data
        return posting


async def consume(session: Session, request: PoolRequest) -> Metered:
    return await meter(session, "consumeQuantity", Role.METER, request, _consume)


def _consume(change: PoolChange, request: PoolRequest) -> None:
    post_draw(change, take(change, request), Operation.CONSUME)


def post(change: PoolChange, shares: Shares, operation: Operation) -> None:
    change.posting.member = change.posting.member or change.target.member
    for limit, share in shares:
        change.posting.post(change.pool.keep(limit), operation, share)


def require_affordable(found: Draw) -> None:
    if found.payment and sum(cost for _, cost in found.payment.shares) >= 10**MAX_WHOLE_DIGITS:
        raise invalid("quantity", f"would cost more than an amount holds, at {found.payment.rate}.")


def post_draw(change: PoolChange, found: Draw, operation: Operation) -> None:
    """What is paid for goes on the action's own row too, so that all of the action is counted."""
    if found.payment is None:
        return post(change, found.shares, operation)
    (payer, rate, paid, costs), posting = found.payment, change.posting
    require_affordable(found)
    posting.member = posting.member or change.target.member
    for limit, share in (found.taken | {payer: found.taken.get(payer, ZERO)}).items():
        its_paid = paid if limit is payer else ZERO
        posting.post(change.pool.keep(limit), operation, share + its_paid, paid=its_paid)
    price = Price(change.pool.key, paid, rate.quantity, rate.per or Decimal(1))
    for limit, cost in costs:
        posting.post(change.pool.paying[rate.limit_key].keep(limit), operation, cost, price=price)
    return None


def take(change: PoolChange, request: PoolRequest) -> Draw:
    """Each limit's share of the quantity. Refuses what they cannot supply."""
    usable = in_force(change, request)
    if not (found := draw(usable, request.quantity)).rest:
        return found
    lack = shortfall(usable, request.quantity)
    assert lack
    facts = RefusalFacts(
        request.quantity - found.rest, lack.has_room_at, None, lack.limit_key, lack.cap
    )
    raise Refusal(ErrorCode.LIMIT_EXCEEDED, lack.message, "quantity", facts=facts)


def in_force(change: PoolChange, request: PoolRequest) -> list[Limit]:
    """What the request may draw on, for its beneficiary and at its instant. Refuses if nothing."""
    change.organization.require_active()
    view, wanted = (
        View(change.now, change.target.at, change.target.member),
        change.target.entitlement_id,
    )
    limits = change.pool.limits(view)
    if request.entitlement_id is not None:
        limits = [each for each in limits if each.is_of(wanted)]
    if usable := counted(limits):
        return usable
    key = quoted(change.pool.key)
    named = _named(change, request, change.pool.limits(View(change.now, view.at)))
    if view.beneficiary and counted(named):
        message = f"No entitlement in force with the limit {key} covers that beneficiary."
        raise Refusal(ErrorCode.NOT_ENTITLED, message, "beneficiary")
    if view.at:
        message = f"No entitlement with the limit {key} was in force at {view.at.isoformat()}."
        raise Refusal(
            ErrorCode.NOT_ENTITLED, message, "occurredAt" if named or change.limits else "limitKey"
        )
    granting = [limit.holding for limit in named if not limit.is_withdrawn]
    if (last := max(granting, key=lambda each: each.entitlement.number, default=None)) is None:
        raise not_entitled(change, "")
    state = "dormant" if last.is_dormant(view) else last.state(view)
    raise not_entitled(change, f": entitlement #{last.entitlement.number} is {state}")


async def return_capacity(session: Session, request: PoolRequest) -> Metered:
    return await meter(session, "returnQuantity", Role.METER, request, _return_capacity)


def _return_capacity(change: PoolChange, request: PoolRequest) -> None:
    member = change.target.member
    if not (named := _named(change, request, change.limits)):
        raise not_entitled(change, "")
    if (family := named[0].terms.family) != LimitFamily.CAPACITY:
        problem = f"names a {family}; only a CAPACITY is returned. Use reverseQuantity."
        raise invalid("limitKey", problem)
    if (used := sum((returnable(limit, member) for limit in named), ZERO)) < request.quantity:
        whose = " by that beneficiary" if member else ""
        problem = f"is more than the {plain(used)} of {quoted(change.pool.key)} in use{whose}."
        raise invalid("quantity", problem)
    post(change, give_back(named, request.quantity, member), Operation.RETURN)


def _named(change: PoolChange, request: PoolRequest, limits: list[Limit]) -> list[Limit]:
    """The limits, narrowed to one entitlement, if the request names one."""
    if request.entitlement_id is None:
        return limits
    if named := [limit for limit in limits if limit.is_of(change.target.entitlement_id)]:
        return named
    if (e := change.entitlement()) is None:
        raise not_found("entitlementId", "entitlement of that organization", request.entitlement_id)
    cause = "is revoked" if e.revoked_at else f"has no limit {quoted(request.limit_key)}"
    raise Refusal(ErrorCode.NOT_ENTITLED, f"Entitlement #{e.number} {cause}.", "entitlementId")


def not_entitled(change: PoolChange, cause: str) -> Refusal:
    message = f"No entitlement in force has the limit {quoted(change.pool.key)}{cause}."
    return Refusal(ErrorCode.NOT_ENTITLED, message, "limitKey")
