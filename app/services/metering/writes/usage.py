"""Recording usage that has already happened, which is never refused for lack."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from app.domain.core.calendar import check_instant
from app.domain.core.callers import Role
from app.domain.core.errors import Refusal, invalid
from app.domain.entitlements.scheduling import LOOK_AHEAD
from app.domain.metering.drawing import draw
from app.domain.metering.ledger import MAX_USAGE_AGE, Operation
from app.services.core.session import Session
from app.services.metering.writes import spending, submitting
from app.services.metering.writes.batches import MAX_WRITES
from app.services.metering.writes.locked_pools import Target
from app.services.metering.writes.settling import PoolChange, QueuedWrite, Receipt

_RECORDS_PER_PAUSE = 200


@dataclass(kw_only=True)
class UsageRecord(spending.PoolRequest):
    occurred_at: datetime | None = None

    def target(self) -> Target:
        at = self.occurred_at and check_instant(self.occurred_at, "occurredAt")
        return super().target()._replace(at=at)


@dataclass(kw_only=True)
class RecordUsageRequest:
    records: Sequence[UsageRecord]


async def record(session: Session, request: RecordUsageRequest) -> list[Receipt | Refusal]:
    """A result for each record, in order."""
    session.caller.require(Role.METER)
    if (count := len(request.records)) > MAX_WRITES:
        raise invalid("records", f"has {count:,} items; the most is {MAX_WRITES:,}.")
    prepared: list[QueuedWrite | Refusal] = []
    for index, each in enumerate(request.records, 1):
        try:
            prepared.append(await submitting.prepare(session, "recordUsage", each, _record))
        except Refusal as refusal:
            prepared.append(refusal)
        if index % _RECORDS_PER_PAUSE == 0:
            await asyncio.sleep(0)
    settled = iter(
        await submitting.run(
            session, [queued for queued in prepared if isinstance(queued, QueuedWrite)]
        )
    )
    return [next(settled) if isinstance(queued, QueuedWrite) else queued for queued in prepared]


def _record(change: PoolChange, request: UsageRecord) -> None:
    # Checked only now, so that a record sent again after a month is still known as a duplicate.
    if at := change.target.at:
        if at < change.now - MAX_USAGE_AGE:
            raise invalid(
                "occurredAt", f"is {at.isoformat()}, more than {MAX_USAGE_AGE.days} days ago."
            )
        if at > change.now + LOOK_AHEAD:
            raise invalid("occurredAt", f"is {at.isoformat()}, more than 5 minutes from now.")
        change.posting.at = at
    found = draw(spending.in_force(change, request), request.quantity, force=True)
    spending.post_draw(change, found, Operation.CONSUME)
