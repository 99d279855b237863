"""Reading events as the caller may see them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from fnmatch import fnmatch
from operator import attrgetter
from typing import Any

from app.domain.core.calendar import FOREVER, check_instant
from app.domain.core.ids import OrganizationRef
from app.domain.core.inputs import check_name, or_else
from app.domain.events.cursors import FeedPlace
from app.domain.events.records import Event, EventType
from app.domain.events.webhooks import check_event_types
from app.services.catalog import reads as catalog
from app.services.core import scope
from app.services.core.paging import (
    MAX_NUMBER,
    Conditions,
    Page,
    PageRequest,
    conditions,
    grouped,
    matched,
    page,
)
from app.services.core.session import Session
from app.services.core.shared_reads import unshared
from app.services.events import retention
from app.services.events.publishing import checked_head
from app.services.organizations import reads as organizations

# A span of time with more events than this is read in order, without first finding its ends.
_MOST_IN_SPAN = 100_000
# As in the query `events.is_usage`.
_USAGE = {
    f"quantity.{verb}"
    for verb in ("consumed", "returned", "reserved", "committed", "released", "extended")
}
_LONG_AGO = datetime(1, 1, 2, tzinfo=UTC)


@dataclass(kw_only=True)
class FilterRequest:
    types: Sequence[str] | None = None
    actor: str | None = None
    since: datetime | None = None
    until: datetime | None = None

    def prepared(self) -> Conditions:
        patterns = check_event_types(self.types, "types")
        types = patterns and [str(t) for t in EventType if any(fnmatch(t, p) for p in patterns)]
        since = self.since and check_instant(self.since, "since")
        until = self.until and check_instant(self.until, "until")
        return conditions(
            types=types,
            has_no_usage=bool(types) and _USAGE.isdisjoint(types or ()),
            actor=None if self.actor is None else check_name(self.actor, "actor"),
            since=since or (until and _LONG_AGO),
            until=until or FOREVER,
        )


def _matching(session: Session, wanted: Conditions) -> dict[str, Any]:
    return (found := dict(wanted)) | {"hides_actor": session.caller.is_bound and found.get("actor")}


def _feature_key(event: Event) -> str | None:
    return event.data.get("limitKey") or event.data.get("featureKey")


async def visible(session: Session, events: Sequence[Event]) -> list[Event]:
    public: set[str] = set()
    if session.caller.is_bound:
        if keys := list(set(filter(None, map(_feature_key, events)))):
            hidden = {row[0] for row in await session.fetch("features.internal", keys=keys)}
            events = [event for event in events if _feature_key(event) not in hidden]
        with_facets = [e.data for e in events if "facets" in (e.data.get("after") or ())]
        if ids := list({data["entitlementDefinitionId"] for data in with_facets}):
            groups = await catalog.facet_definitions_of(session, ids)
            public = {facet.id for group in groups for facet in group}
    return scope.admit_events(session.caller, events, public)


async def by_ids(session: Session, ids: Sequence[str]) -> list[Event | None]:
    rows = await session.fetch("events.by_ids", ids=ids)
    return matched(ids, await visible(session, [Event(*row) for row in rows]), attrgetter("id"))


async def histories(
    session: Session, ids: Sequence[str], page_request: PageRequest, wanted: Conditions = ()
) -> list[Page[Event]]:
    parameters = _matching(session, wanted) | page_request.parameters()
    rows = await session.fetch("events.history_each", ids=ids, **parameters)
    events = await visible(session, [Event(*row) for row in rows])
    return [
        page(page_request, group) for group in grouped(ids, events, attrgetter("entitlement_id"))
    ]


async def feed(
    session: Session,
    page_request: PageRequest,
    organization_id: str | None,
    *,
    with_usage: bool = True,
    wanted: Conditions = (),
) -> list[Event]:
    given = _matching(session, wanted) | page_request.parameters()
    given |= {"organization_id": organization_id, "without_usage": not with_usage}
    query = "events.page"
    if wanted and not (organization_id or session.caller.is_bound):
        query = await _narrow(session, given)
    return [Event(*row) for row in await session.fetch(query, **given)]


async def _narrow(session: Session, given: dict[str, Any]) -> str:
    """Changes a filter's parameters so that an index serves it, and returns the query to run."""
    given["above"], given["below"] = given["above"] or 0, or_else(given["below"], MAX_NUMBER)
    if given["since"]:
        for lowest, highest in await session.fetch("events.span", most=_MOST_IN_SPAN, **given):
            given["above"] = max(given["above"], (lowest or 1) - 1)
            given["below"] = min(given["below"], (highest or 0) + 1)
    if given["types"]:
        given |= {"by_type": True, "keys": given.pop("types")}
    elif given["actor"]:
        given |= {"by_actor": True, "keys": [given.pop("actor")]}
    return "events.page_by_keys" if "keys" in given else "events.page"


@unshared
async def feed_pages(
    session: Session,
    keys: Sequence[tuple[PageRequest, int, OrganizationRef | None]],
    with_usage: bool,
    wanted: Conditions = (),
) -> list[Page[Event]]:
    """Each window comes with the gap that its reader knows of."""
    # A replica may lack these events, or what they are about, so the request leaves it for good.
    session.source, found = session.runtime.db, []
    for page_request, known_gap, ref in keys:
        await checked_head(session, page_request.after)
        [organization] = await organizations.by_refs(session, [ref]) if ref else [None]
        rows, owner = [], organization.id if organization else None
        if organization or not ref:
            rows = await feed(session, page_request, owner, with_usage=with_usage, wanted=wanted)
            if page_request.after is None:
                known_gap = await retention.last_dropped(session, owner)
            else:
                await retention.require_whole(
                    session, owner, FeedPlace(page_request.after, known_gap)
                )
        first = min((row.number for row in rows), default=0)
        page_request = page_request._replace(kind=FeedPlace(first, known_gap).kind)
        found.append(page(page_request, await visible(session, rows)))
    return found
