"""Consuming from an organization's pool, and returning capacity to it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from app.domain.catalog.plans import LimitFamily
from app.domain.core.amounts import MAX_WHOLE_DIGITS, ZERO, check_positive, plain
from app.domain.core.attributes import Attribute, check_attributes
from app.domain.core.callers import Role
from app.domain.core.entities import Entity, entity_key
from app.domain.core.errors import ErrorCode, Refusal, invalid, not_found, quoted
from app.domain.core.ids import entitlement_guid
from app.domain.core.inputs import check_json, check_name
from app.domain.entitlements.records import SourceType
from app.domain.metering.balances import counted
from app.domain.metering.books import Origin
from app.domain.metering.caps import Spender
from app.domain.metering.counters import Operation
from app.domain.metering.drawing import Draw, draw, give_back, returnable
from app.domain.metering.holdings import View
from app.domain.metering.ledger import Move, Posting, Price, RefusalFacts
from app.domain.metering.limits import Limit
from app.domain.metering.shortfalls import shortfall
from app.services.core.session import Session
from app.services.core.transactions import Owner, by_organization
from app.services.metering.writes.locked_pools import Target
from app.services.metering.writes.settling import Request, Standing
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
    attributes: Sequence[Attribute] | None = None
    is_key_shared: bool | None = None

    def owner(self) -> Owner:
        return by_organization(self.organization_id)

    def target(self) -> Target:
        check_positive(self.quantity, "quantity")
        check_json(self.source_data, "sourceData")
        by, pairs = entity_key(self.beneficiary, "beneficiary"), check_attributes(self.attributes)
        # A retry may list the same attributes in another order.
        self.attributes = [Attribute(*each) for each in pairs] or None
        return Target(
            key=check_name(self.limit_key, "limitKey"),
            entitlement_id=self.entitlement_id and entitlement_guid(self.entitlement_id),
            spender=Spender(by, pairs),
        )

    def origin(self) -> Origin:
        source = self.source_type or SourceType.API
        return super().origin()._replace(source_type=source, source_data=self.source_data)


async def consume(session: Session, request: PoolRequest) -> Metered:
    return await meter(session, "consumeQuantity", Role.METER, request, _consume)


def _consume(standing: Standing, request: PoolRequest) -> Posting:
    moves = moves_of(take(standing, request), Operation.CONSUME)
    return Posting(moves, standing.target.spender)


def moves_of(found: Draw, operation: Operation) -> list[Move]:
    """What is paid for goes on the action's own row too, so that all of the action is counted."""
    if found.payment is None:
        return [Move(limit, operation, share) for limit, share in found.shares]
    payer, rate, paid, costs = found.payment
    if sum(cost for _, cost in costs) >= 10**MAX_WHOLE_DIGITS:
        raise invalid("quantity", f"would cost more than an amount holds, at {rate}.")
    price, moves = Price(payer.terms.key, paid, rate.quantity, rate.per or Decimal(1)), []
    for limit, share in (found.taken | {payer: found.taken.get(payer, ZERO)}).items():
        its_paid = paid if limit is payer else ZERO
        moves.append(Move(limit, operation, share + its_paid, its_paid))
    return moves + [Move(limit, operation, cost, price=price) for limit, cost in costs]


def take(standing: Standing, request: PoolRequest) -> Draw:
    """Gives each limit its share of the quantity, and refuses what they cannot supply."""
    usable = in_force(standing, request)
    if not (found := draw(usable, request.quantity)).rest:
        return found
    lack = shortfall(usable, request.quantity)
    assert lack
    most = request.quantity - found.rest
    facts = RefusalFacts(most, lack.has_room_at, None, lack.limit_key, lack.cap)
    raise Refusal(ErrorCode.LIMIT_EXCEEDED, lack.message, "quantity", facts=facts)


def in_force(standing: Standing, request: PoolRequest) -> list[Limit]:
    """Finds what the request may draw on, for its beneficiary and at its instant, or refuses."""
    standing.organization.require_active()
    view = standing.target.spender.view(standing.now, standing.target.at)
    limits = standing.pool.limits(view)
    if request.entitlement_id is not None:
        limits = [each for each in limits if each.is_of(standing.target.entitlement_id)]
    if usable := counted(limits):
        return usable
    key = quoted(standing.pool.key)
    named = _named(standing, request, standing.pool.limits(View(standing.now, view.at)))
    if view.beneficiary and counted(named):
        message = f"No entitlement in force with the limit {key} covers that beneficiary."
        raise Refusal(ErrorCode.NOT_ENTITLED, message, "beneficiary")
    if view.at:
        message = f"No entitlement with the limit {key} was in force at {view.at.isoformat()}."
        field = "occurredAt" if named or standing.limits else "limitKey"
        raise Refusal(ErrorCode.NOT_ENTITLED, message, field)
    granting = [limit.holding for limit in named if not limit.is_withdrawn]
    if (last := max(granting, key=lambda each: each.entitlement.number, default=None)) is None:
        raise not_entitled(standing, "")
    state = "dormant" if last.is_dormant(view) else last.state(view)
    raise not_entitled(standing, f": entitlement #{last.entitlement.number} is {state}")


async def return_capacity(session: Session, request: PoolRequest) -> Metered:
    return await meter(session, "returnQuantity", Role.METER, request, _return_capacity)


def _return_capacity(standing: Standing, request: PoolRequest) -> Posting:
    by = standing.target.spender.beneficiary
    if not (named := _named(standing, request, standing.limits)):
        raise not_entitled(standing, "")
    if (family := named[0].terms.family) != LimitFamily.CAPACITY:
        problem = f"names a {family}; only a CAPACITY is returned. Use reverseQuantity."
        raise invalid("limitKey", problem)
    if (used := sum((returnable(limit.counter, by) for limit in named), ZERO)) < request.quantity:
        whose = " by that beneficiary" if by else ""
        problem = f"is more than the {plain(used)} of {quoted(standing.pool.key)} in use{whose}."
        raise invalid("quantity", problem)
    shares = give_back(named, request.quantity, by)
    moves = [Move(limit, Operation.RETURN, share) for limit, share in shares]
    return Posting(moves, standing.target.spender)


def _named(standing: Standing, request: PoolRequest, limits: list[Limit]) -> list[Limit]:
    """Narrows the limits to one entitlement, if the request names one."""
    if request.entitlement_id is None:
        return limits
    if named := [limit for limit in limits if limit.is_of(standing.target.entitlement_id)]:
        return named
    if (e := standing.entitlement()) is None:
        raise not_found("entitlementId", "entitlement of that organization", request.entitlement_id)
    cause = "is revoked" if e.revoked_at else f"has no limit {quoted(request.limit_key)}"
    raise Refusal(ErrorCode.NOT_ENTITLED, f"Entitlement #{e.number} {cause}.", "entitlementId")


def not_entitled(standing: Standing, cause: str) -> Refusal:
    message = f"No entitlement in force has the limit {quoted(standing.pool.key)}{cause}."
    return Refusal(ErrorCode.NOT_ENTITLED, message, "limitKey")
