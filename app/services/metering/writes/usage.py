"""Recording usage that has already happened, which is never refused for lack."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from app.domain.core.calendar import check_instant
from app.domain.core.callers import Role
from app.domain.core.errors import Refusal, invalid
from app.domain.entitlements.scheduling import LOOK_AHEAD
from app.domain.metering.books import Origin
from app.domain.metering.counters import Operation
from app.domain.metering.drawing import draw
from app.domain.metering.ledger import MAX_USAGE_AGE, Posting
from app.services.core.session import Session
from app.services.metering.writes import spending, submitting
from app.services.metering.writes.batches import MAX_WRITES
from app.services.metering.writes.locked_pools import Target
from app.services.metering.writes.settling import QueuedWrite, Receipt, Standing

_RECORDS_PER_PAUSE = 200


@dataclass(kw_only=True)
class UsageRecord(spending.PoolRequest):
    occurred_at: datetime | None = None

    def target(self) -> Target:
        at = self.occurred_at and check_instant(self.occurred_at, "occurredAt")
        return super().target()._replace(at=at)

    def origin(self) -> Origin:
        return (
            super()
            .origin()
            ._replace(occurred_at=self.occurred_at and self.occurred_at.astimezone(UTC))
        )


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
            prepared.append(
                queued := await submitting.prepare(session, "recordUsage", each, _record)
            )
            if queued.target.at and queued.target.at < session.now - MAX_USAGE_AGE:
                # It is a duplicate or will be refused, so its history need not be read.
                queued.target = queued.target._replace(at=None)
        except Refusal as refusal:
            prepared.append(refusal)
        if index % _RECORDS_PER_PAUSE == 0:
            await asyncio.sleep(0)
    batch = [each for each in prepared if isinstance(each, QueuedWrite)]
    settled = iter(await submitting.run(session, batch))
    return [next(settled) if isinstance(each, QueuedWrite) else each for each in prepared]


def _record(standing: Standing, request: UsageRecord) -> Posting:
    # The age is checked only now, so a record sent again after a month is known as a duplicate.
    at, days = (request.occurred_at or standing.now).astimezone(UTC), MAX_USAGE_AGE.days
    if at < standing.now - MAX_USAGE_AGE:
        raise invalid("occurredAt", f"is {at.isoformat()}, more than {days} days ago.")
    if at > standing.now + LOOK_AHEAD:
        raise invalid("occurredAt", f"is {at.isoformat()}, more than 5 minutes from now.")
    found = draw(spending.in_force(standing, request), request.quantity, force=True)
    return Posting(spending.moves_of(found, Operation.CONSUME), standing.target.beneficiary)
