"""Dropping old quantity events, and telling a reader who has not seen them."""

from datetime import timedelta

from app.domain.events.cursors import CursorExpired, FeedPlace
from app.services.core.session import Runtime, Session
from app.services.events.publishing import PUBLISHING

_BATCH_SIZE = 2_000


async def sweep(runtime: Runtime, days: int) -> None:
    before, seen = runtime.clock() - timedelta(days=days), _BATCH_SIZE
    while seen == _BATCH_SIZE:
        async with runtime.db.transaction(PUBLISHING) as tx:
            [(seen,)] = await tx.fetch("retention.sweep", before=before, size=_BATCH_SIZE)


async def last_dropped(session: Session, organization_id: str | None) -> int:
    owner = session.caller.organization_id or organization_id
    return int((await session.fetch("retention.last_dropped", organization_id=owner))[0][0])


async def require_whole(session: Session, organization_id: str | None, place: FeedPlace) -> None:
    """Call it after reading from that place, since a sweep may run meanwhile."""
    if (gap := await last_dropped(session, organization_id)) > max(place):
        raise CursorExpired(FeedPlace(place.position, gap))
