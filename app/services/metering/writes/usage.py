"""Reports of what has been used, or of what is in use. They are never refused for lack."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal

from app.domain.catalog.plans import LimitFamily
from app.domain.catalog.spending import check_cap_quantity
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import check_instant
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, Refusal, invalid
from app.domain.core.inputs import check_name
from app.domain.entitlements.scheduling import LOOK_AHEAD
from app.domain.metering.books import Origin
from app.domain.metering.counters import Operation
from app.domain.metering.drawing import draw, give_back
from app.domain.metering.ledger import MAX_USAGE_AGE, Move, Posting
from app.services.core.session import Session
from app.services.core.transactions import Owner, by_organization
from app.services.metering.writes.batches import MAX_WRITES
from app.services.metering.writes.locked_pools import Target
from app.services.metering.writes.settling import QueuedWrite, Receipt, Request, Standing
from app.services.metering.writes.spending import PoolRequest, in_force, moves_of, not_entitled
from app.services.metering.writes.submitting import Metered, meter, prepare, run

_RECORDS_PER_PAUSE = 200


@dataclass(kw_only=True)
class UsageRecord(PoolRequest):
    occurred_at: datetime | None = None

    def target(self) -> Target:
        at = self.occurred_at and check_instant(self.occurred_at, "occurredAt")
        return super().target()._replace(at=at)

    def origin(self) -> Origin:
        at = self.occurred_at and self.occurred_at.astimezone(UTC)
        return super().origin()._replace(occurred_at=at)


@dataclass(kw_only=True)
class RecordUsageRequest:
    records: Sequence[UsageRecord]


async def record(session: Session, request: RecordUsageRequest) -> list[Receipt | Refusal]:
    """Returns a result for each record, in order."""
    session.caller.require(Role.METER)
    if (count := len(request.records)) > MAX_WRITES:
        raise invalid("records", f"has {count:,} items; the most is {MAX_WRITES:,}.")
    prepared: list[QueuedWrite | Refusal] = []
    for index, each in enumerate(request.records, 1):
        try:
            prepared.append(queued := await prepare(session, "recordUsage", each, _record))
            if queued.target.at and queued.target.at < session.now - MAX_USAGE_AGE:
                # It is a duplicate or will be refused, so its history need not be read.
                queued.target = queued.target._replace(at=None)
        except Refusal as refusal:
            prepared.append(refusal)
        if index % _RECORDS_PER_PAUSE == 0:
            await asyncio.sleep(0)
    batch = [each for each in prepared if isinstance(each, QueuedWrite)]
    settled = iter(await run(session, batch))
    return [next(settled) if isinstance(each, QueuedWrite) else each for each in prepared]


def _record(standing: Standing, request: UsageRecord) -> Posting:
    # The age is checked only now, so a record sent again after a month is known as a duplicate.
    at, days = (request.occurred_at or standing.now).astimezone(UTC), MAX_USAGE_AGE.days
    if at < standing.now - MAX_USAGE_AGE:
        raise invalid("occurredAt", f"is {at.isoformat()}, more than {days} days ago.")
    if at > standing.now + LOOK_AHEAD:
        raise invalid("occurredAt", f"is {at.isoformat()}, more than 5 minutes from now.")
    found = draw(in_force(standing, request), request.quantity, force=True)
    return Posting(moves_of(found, Operation.CONSUME), standing.target.spender)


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
        return Target(check_name(self.limit_key, "limitKey"))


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
