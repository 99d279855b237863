"""Keeps a restored database from being taken for its original, by receivers or by readers."""

from app.domain.events.cursors import CursorUndone, FeedPlace
from app.services.core.session import Session


async def set_apart(session: Session) -> None:
    """Call it in the restore's own transaction."""
    await session.fetch("restores.skip_ahead")
    await session.fetch("restores.pause_endpoints")


async def require_kept(session: Session, position: int) -> None:
    for (last_kept,) in await session.runtime.db.fetch("restores.last_kept", position=position):
        raise CursorUndone(FeedPlace(last_kept))
