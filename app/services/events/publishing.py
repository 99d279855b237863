"""Gives committed events their places in the feed, in an order that no reader can step over."""

from app.domain.core.errors import invalid
from app.services.core.session import Runtime, Session
from app.services.events import restores

PUBLISHING = "locks.begin_publishing"
_BATCH_SIZE = 2_000


async def publish(runtime: Runtime) -> int:
    """Puts every committed event into the feed, and returns the last position."""
    head, is_behind = (await runtime.db.fetch("publishing.head"))[0]
    while is_behind:
        # A cursor must outlast a failover. Under the feed's lock, only one commit is left waiting.
        async with runtime.db.transaction(PUBLISHING, may_cancel_commit=False) as tx:
            [(count, head)] = await tx.fetch(
                "publishing.publish", size=_BATCH_SIZE, now=runtime.real_clock()
            )
        is_behind = count == _BATCH_SIZE
    return int(head)


async def checked_head(session: Session, after: int | None) -> int:
    """Publishes first, so that a reader sees its own writes without waiting for a job."""
    head = await publish(session.runtime)
    if after is not None:
        if after > head:
            raise invalid("after", "is past the end of the feed: it is from another database.")
        await restores.require_kept(session, after)
    return head
