"""Events."""

import re
from collections.abc import AsyncGenerator
from contextlib import aclosing
from datetime import datetime
from typing import Annotated, Any

import strawberry
from strawberry import ID, UNSET
from strawberry.scalars import JSON

from app.api.core.codes import EVENT_TYPES, glossary
from app.api.core.context import Info
from app.api.core.fields import ORGANIZATION_ID, PRIVATE, doc, field, later, optional, related
from app.api.core.links import (
    organization_link,
)
from app.api.core.paging import (
    Edge,
    connection,
    decode_cursor,
    edge_type,
    encode_cursor,
    kind_of,
    page_request,
    prepared,
)
from app.api.core.types import Node
from app.domain.core.ids import organization_ref
from app.domain.events.cursors import FEED, FeedPlace
from app.services.core.paging import PageRequest
from app.services.entitlements.reads import records as entitlements
from app.services.events import reads


@strawberry.type(description="A record of one change.")
class Event(Node):
    type: str = doc(glossary("What happened. New types may be added.", EVENT_TYPES))
    organization_id: ID | None = doc("The organization concerned, if any.")
    entitlement_id: ID | None = doc("The GUID of the entitlement concerned, if any.")
    actor: str | None = doc(f"The name of the key that caused it, or `clock`. {PRIVATE}")
    occurred_at: datetime = doc("When it happened; for a clock event, when it fell due.")
    data: JSON = doc("The details, which depend on the type.")
    organization = organization_link()
    entitlement = related(
        optional(later("entitlements.runtime", "RuntimeEntitlement")),
        "The entitlement, as it is now.",
        entitlements.by_ids,
        "entitlement_id",
    )


EventEdge = edge_type("Event", Event)
EventConnection = connection("Event", Event, counted=False, edge=EventEdge)


@strawberry.input(description="Conditions on events, which must all hold.")
class EventFilter(reads.FilterRequest):
    types: list[str] | None = doc("Of one of these types, each exact or like `entitlement.*`.")
    actor: str | None = doc("With exactly this `actor`. A bound caller sees none, so finds none.")
    since: datetime | None = doc("That occurred at this instant or later.")
    until: datetime | None = doc("That occurred before this instant.")


_ONE_ORGANIZATION = f"Only this organization's events. {ORGANIZATION_ID}"


@strawberry.type
class Query:
    @field(
        EventConnection,
        "Every change, oldest first. A reader who follows the cursors misses and repeats nothing.",
        organization_id=_ONE_ORGANIZATION,
        include_usage="False leaves out consumes, returns and the steps of reservations.",
    )
    def events(
        self,
        info: Info,
        organization_id: ID | None = None,
        include_usage: bool = True,
        filter: EventFilter | None = None,
        first: int | None = None,
        after: str | None = None,
        last: int | None = None,
        before: str | None = None,
    ) -> Any:
        ref = None if organization_id is None else organization_ref(organization_id)
        start, end = _place(after, "after"), _place(before, "before")
        plain = [place and encode_cursor(FEED, place.position) for place in (start, end)]
        wanted = page_request(FEED, first, plain[0], last, plain[1])
        key = wanted, start.known_gap if start else 0, ref
        return info.context.load(reads.feed_pages, key, include_usage, prepared(filter))


@strawberry.type(description="Live results, over WebSocket with `graphql-transport-ws`.")
class Subscription:
    @strawberry.subscription(graphql_type=EventEdge, description="The feed, as it grows.")  # type: ignore[untyped-decorator]
    async def events(
        self,
        info: Info,
        organization_id: Annotated[ID | None, strawberry.argument(_ONE_ORGANIZATION)] = UNSET,
        after: Annotated[
            str | None,
            strawberry.argument("A cursor of the feed to resume after. By default, now."),
        ] = UNSET,
    ) -> AsyncGenerator[Any, None]:
        context = info.context
        assert context.broadcast
        place = _place(None if after is UNSET else after, "after")
        owner = None if organization_id is UNSET else organization_id
        position, known_gap = place or (None, 0)
        stream = await context.broadcast.follow(context.session, owner, position, known_gap)
        return _edges(stream, known_gap)


def _place(cursor: str | None, argument: str) -> FeedPlace | None:
    gap = re.fullmatch(rf"{FEED}~([0-9]{{1,18}})", kind_of(cursor or ""))
    position = decode_cursor(gap[0] if gap else FEED, cursor, argument)
    return None if position is None else FeedPlace(position, int(gap[1]) if gap else 0)


async def _edges(stream: AsyncGenerator[Any, None], known_gap: int) -> AsyncGenerator[Edge, None]:
    async with aclosing(stream):
        async for event in stream:
            yield Edge(PageRequest(FeedPlace(event.number, known_gap).kind), event)
