"""Stating how much of a capacity is in use, for vendors who measure it and count no changes."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from app.domain.catalog.plans import LimitFamily
from app.domain.catalog.spending import check_cap_quantity
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import check_instant
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, invalid
from app.domain.core.inputs import check_name
from app.domain.entitlements.scheduling import LOOK_AHEAD
from app.domain.metering.drawing import draw, give_back
from app.domain.metering.ledger import Operation
from app.services.core.session import Session
from app.services.core.transactions import Owner, by_organization
from app.services.metering.writes.locked_pools import Target
from app.services.metering.writes.settling import PoolChange, Request
from app.services.metering.writes.spending import not_entitled, post
from app.services.metering.writes.submitting import Metered, meter


@dataclass(kw_only=True)
class GaugeRequest(Request):
    organization_id: str
    limit_key: str
    quantity: Decimal
    as_of: datetime | None = None

    def owner(self) -> Owner:
        return by_organization(self.organization_id)

    def target(self) -> Target:
        check_cap_quantity(self.quantity)
        if self.as_of:
            check_instant(self.as_of, "asOf")
        return Target(check_name(self.limit_key, "limitKey"), is_gauge=True)


async def set_usage(session: Session, request: GaugeRequest) -> Metered:
    return await meter(session, "setUsage", Role.METER, request, _set_usage)


def _set_usage(change: PoolChange, request: GaugeRequest) -> None:
    limits, name = change.limits, (change.organization.id, change.pool.key)
    if (family := change.pool.feature.family) not in (None, LimitFamily.CAPACITY):
        raise invalid("limitKey", f"names a {family}; only a CAPACITY is set. Use recordUsage.")
    if (as_of := request.as_of or change.now) > change.now + LOOK_AHEAD:
        raise invalid("asOf", f"is {as_of.isoformat()}, more than 5 minutes from now.")
    if (last := change.locked.gauges.get(name)) and as_of < last:
        cause = f"A later report has been applied, as of {last.isoformat()}. Nothing changed."
        change.caveats.append(Caveat("STALE", cause))
        return
    more = request.quantity - sum((limit.counter.used for limit in limits), ZERO)
    if not limits and (more or family is None):
        raise not_entitled(change, "")
    change.locked.set_gauge(name, as_of)
    if more < 0:
        post(change, give_back(limits, -more, None), Operation.RETURN)
    elif more and any(limit.is_in_force for limit in limits):
        post(change, draw(limits, more, force=True).shares, Operation.CONSUME)
    elif more:
        # The count stays true while access is stopped.
        post(change, [(limits[-1], more)], Operation.CONSUME)
