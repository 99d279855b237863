"""Recording usage that has already happened, which is never refused for lack."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from app.domain.core.calendar import check_instant
from app.domain.core.callers import Role
from app.domain.core.errors import Refusal, invalid
from app.domain.entitlements.scheduling import LOOK_AHEAD
from app.domain.metering.balances import draw
from app.domain.metering.ledger import MAX_USAGE_AGE, Operation
from app.services.core.session import Session
from app.services.metering.writes import frame, spending
from app.services.metering.writes.batches import MAX_JOBS
from app.services.metering.writes.book import Wants
from app.services.metering.writes.jobs import Job, Receipt, Turn

_RECORDS_PER_TURN = 200


@dataclass(kw_only=True)
class UsageRecord(spending.PoolRequest):
    occurred_at: datetime | None = None

    def wants(self) -> Wants:
        at = self.occurred_at and check_instant(self.occurred_at, "occurredAt")
        return super().wants()._replace(at=at)


@dataclass(kw_only=True)
class RecordUsageRequest:
    records: Sequence[UsageRecord]


async def record(session: Session, request: RecordUsageRequest) -> list[Receipt | Refusal]:
    """A result for each record, in order."""
    session.caller.require(Role.METER)
    if (count := len(request.records)) > MAX_JOBS:
        raise invalid("records", f"has {count:,} items; the most is {MAX_JOBS:,}.")
    prepared: list[Job | Refusal] = []
    for index, each in enumerate(request.records, 1):
        try:
            prepared.append(await frame.prepare(session, "recordUsage", each, _record))
        except Refusal as refusal:
            prepared.append(refusal)
        if index % _RECORDS_PER_TURN == 0:
            await asyncio.sleep(0)
    settled = iter(await frame.run(session, [job for job in prepared if isinstance(job, Job)]))
    return [next(settled) if isinstance(job, Job) else job for job in prepared]


def _record(turn: Turn, request: UsageRecord) -> None:
    # Checked only now, so that a record sent again after a month is still known as a duplicate.
    if at := turn.wants.at:
        if at < turn.now - MAX_USAGE_AGE:
            raise invalid(
                "occurredAt", f"is {at.isoformat()}, more than {MAX_USAGE_AGE.days} days ago."
            )
        if at > turn.now + LOOK_AHEAD:
            raise invalid("occurredAt", f"is {at.isoformat()}, more than 5 minutes from now.")
        turn.posting.at = at
    shares = draw(spending.in_force(turn, request), request.quantity, turn.wants.member, force=True)
    spending.post(turn, shares, Operation.CONSUME)
