"""Reading entitlements with their histories."""

from collections.abc import Callable, Sequence
from datetime import datetime
from itertools import starmap
from typing import Any

from app.db.connection import Row
from app.domain.catalog.features import from_parts
from app.domain.entitlements import scheduling
from app.domain.entitlements.overrides import Override, counting
from app.domain.entitlements.records import State
from app.domain.entitlements.timeline import (
    PastQuantity,
    Period,
    PeriodView,
    Phase,
    Span,
    Suspension,
    Timeline,
)
from app.services.core.paging import Page, PageRequest, page
from app.services.core.session import Session
from app.services.entitlements.reads.records import WIDTH, stored

MOST_SUSPENSIONS = 50


def override(columns: Sequence[Any]) -> Override:
    sequence, starts_at, ends_at, key, *value, mode, reason, is_over = columns
    return Override(sequence, starts_at, ends_at, key, from_parts(*value), mode, reason, is_over)


_PARTS: dict[str, Callable[..., object]] = {
    "periods": Period,
    "suspensions": Suspension,
    "phases": Phase,
    "quantities": PastQuantity,
    "overrides": lambda *columns: override(columns),
}


def from_row(row: Row) -> Timeline:
    """A read of the present leaves out the parts that it does not need."""
    timeline = Timeline(stored(row[:WIDTH]))
    for name, part in _PARTS.items():
        if found := row.get(name):
            setattr(timeline, name, list(starmap(part, found)))
    return timeline


async def as_stored(
    session: Session, ids: Sequence[str], since: datetime, *, add_ons: bool = False
) -> dict[str, Timeline]:
    """By id, with their periods from `since`. Their parents come along, before them, and with
    `add_ons` their add-ons."""
    rows = await session.fetch("timelines.find", ids=ids, since=since, add_ons=add_ons)
    found = {row[0]: from_row(row) for row in rows}
    for timeline in found.values():
        if parent_id := timeline.entitlement.parent_id:
            timeline.parent = found[parent_id]
            timeline.entitlement.parent = timeline.parent.entitlement
    return found


async def _timelines(
    session: Session,
    ids: Sequence[str],
    since: datetime,
    advance: Callable[[Timeline, datetime], None] = scheduling.catch_up,
) -> list[Timeline]:
    found = await as_stored(session, ids, since)
    for each in found.values():
        advance(each, session.now)
    return [found[entitlement_id] for entitlement_id in ids]


async def running_overrides(session: Session, ids: Sequence[str]) -> list[list[Override]]:
    rows = await session.fetch("timelines.running_overrides", ids=ids, now=session.now)
    return [counting(map(override, row[0])) for row in rows]


async def states_at(session: Session, ids: Sequence[str], at: datetime) -> list[State]:
    return [each.state_at(at) for each in await _timelines(session, ids, at, scheduling.foresee)]


async def period_pages(
    session: Session, ids: Sequence[str], wanted: PageRequest
) -> list[Page[PeriodView]]:
    """The latest periods may be renewals that are not recorded yet, so SQL pages only the rest."""
    latest, pages = await _timelines(session, ids, session.now), []
    befores = [timeline.periods[0].sequence for timeline in latest]
    rows = await session.fetch(
        "timelines.periods_page", ids=ids, befores=befores, **wanted.parameters()
    )
    for timeline, (earlier,) in zip(latest, rows, strict=True):
        periods = [*(Period(*each) for each in sorted(earlier)), *timeline.periods]
        views = [timeline.view_of(period, session.now) for period in periods]
        pages.append(
            page(wanted, wanted.chosen(views), (period_counts, timeline.entitlement.id, ()))
        )
    return pages


async def period_counts(session: Session, ids: Sequence[str]) -> list[int]:
    return [each.periods[-1].sequence for each in await _timelines(session, ids, session.now)]


async def subscriptions(session: Session, ids: Sequence[str]) -> list[list[str]]:
    return [row[0] for row in await session.fetch("billing.followed", ids=ids)]


async def suspensions(session: Session, ids: Sequence[str]) -> list[list[Span]]:
    rows = await session.fetch("timelines.last_suspensions", ids=ids, size=MOST_SUSPENSIONS)
    return [[Span(*each) for each in reversed(row[0])] for row in rows]
