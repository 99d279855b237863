"""Reading entitlements with their histories."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from operator import itemgetter
from typing import Any

from app.db.connection import Row
from app.domain.catalog.features import from_parts
from app.domain.entitlements import scheduling
from app.domain.entitlements.overrides import Override
from app.domain.entitlements.records import State
from app.domain.entitlements.timeline import PastQuantity, Period, PeriodView, Phase, Span, Timeline
from app.services.core.paging import Page, PageRequest, page_in_memory
from app.services.core.session import Session
from app.services.entitlements.reads.records import WIDTH, stored


def _override(columns: Sequence[Any]) -> Override:
    sequence, starts_at, ends_at, key, *value, mode, reason, is_over = columns
    return Override(sequence, starts_at, ends_at, key, from_parts(*value), mode, reason, is_over)


def from_rows(rows: Iterable[Row]) -> dict[str, Timeline]:
    """By id, in the rows' order. Each starts like a row of `timelines.find`, parents included."""
    found: dict[str, Timeline] = {}
    for row in rows:
        timeline = found[row[0]] = Timeline(stored(row[:WIDTH]))
        periods, suspensions, phases, quantities, overrides = row[WIDTH : WIDTH + 5]
        if periods:
            timeline.periods = [Period(*each) for each in sorted(periods, key=itemgetter(0))]
        if suspensions:
            timeline.suspensions = [Span(*each) for each in suspensions]
        if phases:
            timeline.phases = [Phase(*each) for each in phases]
        if quantities:
            timeline.quantities = [PastQuantity(*each) for each in quantities]
        if overrides:
            timeline.overrides = list(map(_override, overrides))
    for timeline in found.values():
        if parent_id := timeline.entitlement.parent_id:
            timeline.parent = found[parent_id]
            timeline.entitlement.parent = timeline.parent.entitlement
    return found


async def as_stored(
    session: Session, ids: Sequence[str], *, add_ons: bool = False
) -> dict[str, Timeline]:
    """For a write to work on. Their parents come along, and with `add_ons` their add-ons."""
    return from_rows(await session.fetch("timelines.find", ids=ids, add_ons=add_ons))


async def _timelines(
    session: Session,
    ids: Sequence[str],
    advance: Callable[[Timeline, datetime], None] = scheduling.catch_up,
) -> list[Timeline]:
    found = await as_stored(session, ids)
    for each in found.values():
        advance(each, session.now)
    return [found[entitlement_id] for entitlement_id in ids]


async def running_overrides(session: Session, ids: Sequence[str]) -> list[list[Override]]:
    rows = await session.fetch("timelines.running_overrides", ids=ids, now=session.now)
    return [list(map(_override, row[0])) for row in rows]


async def states_at(session: Session, ids: Sequence[str], at: datetime) -> list[State]:
    return [each.state_at(at) for each in await _timelines(session, ids, scheduling.foresee)]


async def period_pages(
    session: Session, ids: Sequence[str], page_request: PageRequest
) -> list[Page[PeriodView]]:
    # Paged here, not in SQL, because the last periods may be renewals not yet recorded.
    return [
        page_in_memory(
            page_request, t.period_views(session.now), (period_counts, t.entitlement.id, ())
        )
        for t in await _timelines(session, ids)
    ]


async def period_counts(session: Session, ids: Sequence[str]) -> list[int]:
    return [len(each.periods) for each in await _timelines(session, ids)]


async def suspensions(session: Session, ids: Sequence[str]) -> list[list[Span]]:
    rows = await session.fetch("timelines.suspensions_of", ids=ids)
    return [[Span(*each) for each in row[0][-50:]] for row in rows]
