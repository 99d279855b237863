"""What follows from saved changes to entitlements, brought up to date before anything reads it."""

from collections.abc import Sequence

from app.domain.entitlements.reaches import Reach
from app.services.core.transactions import Write
from app.services.metering.writes import redrawing

_AT_ONCE = 1_000


async def follow(write: Write, reaches: Sequence[Reach]) -> None:
    for batch in (reaches[start : start + _AT_ONCE] for start in range(0, len(reaches), _AT_ONCE)):
        await write.fetch("upkeep.retire", ids=[e.entitlement_id for e in batch], now=write.now)
        await redrawing.redraw(write, batch)
