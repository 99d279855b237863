"""The event feed: every change, in one order that no reader can step over."""

from collections.abc import Sequence

from app.domain.core.errors import invalid
from app.domain.core.ids import OrganizationRef
from app.domain.events.records import Event
from app.services.core.paging import Page, Window, page
from app.services.core.session import Runtime, Session
from app.services.events import reads as events
from app.services.organizations import reads as organizations

PUBLISHING = "locks.begin_publishing"
_BATCH_SIZE = 2_000


async def publish(runtime: Runtime) -> int:
    """Puts every committed event into the feed, and returns the last position."""
    head, is_behind = (await runtime.db.fetch("publishing.head"))[0]
    while is_behind:
        async with runtime.db.transaction(PUBLISHING) as tx:
            [(count, head)] = await tx.fetch(
                "publishing.publish", size=_BATCH_SIZE, now=runtime.clock()
            )
        is_behind = count == _BATCH_SIZE
    return int(head)


async def checked_head(session: Session, after: int | None) -> int:
    """Publishes first, so that a reader sees its own writes without waiting for a job."""
    head = await publish(session.runtime)
    if after is not None and after > head:
        problem = "is past the end of the feed: it is from another database, or a later backup."
        raise invalid("after", problem)
    return head


async def read(session: Session, window: Window, organization_id: str | None) -> list[Event]:
    rows = await session.fetch(
        "events.page", organization_id=organization_id, **window.parameters()
    )
    return [Event(*row) for row in rows]


async def pages(
    session: Session, keys: Sequence[tuple[Window, OrganizationRef | None]]
) -> list[Page[Event]]:
    found = []
    for window, ref in keys:
        await checked_head(session, window.after)
        [organization] = await organizations.by_refs(session, [ref]) if ref else [None]
        rows = []
        if organization or not ref:
            rows = await read(session, window, organization.id if organization else None)
        found.append(page(window, await events.visible(session, rows)))
    return found
