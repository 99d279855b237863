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
from app.domain.metering.counters import Operation
from app.domain.metering.drawing import draw, give_back
from app.domain.metering.ledger import Move, Posting
from app.services.core.session import Session
from app.services.core.transactions import Owner, by_organization
from app.services.metering.writes.locked_pools import Target
from app.services.metering.writes.settling import Request, Standing
from app.services.metering.writes.spending import moves_of, not_entitled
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


def _set_usage(standing: Standing, request: GaugeRequest) -> Posting:
    limits = standing.limits
    if (family := standing.pool.feature.family) not in (None, LimitFamily.CAPACITY):
        raise invalid("limitKey", f"names a {family}; only a CAPACITY is set. Use recordUsage.")
    if (as_of := request.as_of or standing.now) > standing.now + LOOK_AHEAD:
        raise invalid("asOf", f"is {as_of.isoformat()}, more than 5 minutes from now.")
    if (last := standing.measured_at) and as_of < last:
        cause = f"A later report has been applied, as of {last.isoformat()}. Nothing changed."
        return Posting(caveats=[Caveat("STALE", cause)])
    more = request.quantity - sum((limit.counter.used for limit in limits), ZERO)
    if not limits and (more or family is None):
        raise not_entitled(standing, "")
    if more <= 0:
        moves = [Move(each, Operation.RETURN, n) for each, n in give_back(limits, -more, None)]
    elif any(limit.is_in_force for limit in limits):
        moves = moves_of(draw(limits, more, force=True), Operation.CONSUME)
    else:
        # The count stays true while access is stopped.
        moves = [Move(limits[-1], Operation.CONSUME, more)]
    return Posting(moves, measured_at=as_of)
