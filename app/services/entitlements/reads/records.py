"""Reading entitlements and their parts. Each function takes many keys and runs one statement."""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from datetime import datetime
from operator import attrgetter
from typing import Any

from app.db.connection import Row
from app.domain.catalog.facets import FacetInstance
from app.domain.catalog.plans import RenewalMode
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements import actions, lifecycle
from app.domain.entitlements.actions import Action
from app.domain.entitlements.records import Entitlement, Provenance, State
from app.domain.entitlements.timeline import Period, PeriodView, Span, Timeline
from app.services.core import scope
from app.services.core.paging import Page, Window, grouped, matched, page_in_memory
from app.services.core.session import Session

# How many columns `entitlements.columns` has. Some queries add their own after those.
WIDTH = len(fields(Entitlement))
_ID = attrgetter("id")


def present(session: Session, stored: list[Entitlement]) -> list[Entitlement]:
    """As the caller may see them now, with any automatic renewal that has fallen due."""
    for entitlement in stored:
        if entitlement.renewal_mode == RenewalMode.AUTOMATIC:
            lifecycle.catch_up(Timeline(entitlement), session.now)
    return scope.admit(session.caller, stored)


def from_rows(session: Session, rows: Iterable[Row]) -> list[Entitlement]:
    return present(session, [Entitlement(*row) for row in rows])


async def by_ids(session: Session, ids: Sequence[str]) -> list[Entitlement | None]:
    return matched(ids, from_rows(session, await session.fetch("entitlements.find", ids=ids)), _ID)


async def by_numbers(session: Session, numbers: Sequence[int]) -> list[Entitlement | None]:
    rows = await session.fetch("entitlements.find", numbers=numbers)
    return matched(numbers, from_rows(session, rows), attrgetter("number"))


async def by_names(
    session: Session, keys: Sequence[tuple[OrganizationRef, str]]
) -> list[Entitlement | None]:
    """For each organization and name key: the oldest instance in force, else the oldest."""
    rows = await session.fetch(
        "entitlements.by_name",
        ids=[ref.id for ref, _ in keys],
        external_ids=[ref.external_id for ref, _ in keys],
        name_keys=[name_key for _, name_key in keys],
    )
    held: list[list[Entitlement]] = [[] for _ in keys]
    for row in rows:
        held[row[WIDTH] - 1].append(Entitlement(*row[:WIDTH]))

    def preference(entitlement: Entitlement) -> tuple[bool, int]:
        return not entitlement.is_in_force(session.now), entitlement.number

    return [min(present(session, each), key=preference, default=None) for each in held]


async def provenance(session: Session, ids: Sequence[str]) -> list[Provenance | None]:
    rows = await session.fetch("entitlements.provenance", ids=ids)
    found = scope.admit(session.caller, [Provenance(*row) for row in rows])
    return matched(ids, found, attrgetter("entitlement_id"))


async def facets_of(session: Session, ids: Sequence[str]) -> list[list[FacetInstance]]:
    rows = await session.fetch("facets.instances", entitlement_ids=ids)
    return grouped(ids, [FacetInstance(*row) for row in rows], attrgetter("entitlement_id"))


async def facets_by_ids(session: Session, ids: Sequence[str]) -> list[FacetInstance | None]:
    rows = await session.fetch("facets.instances", ids=ids)
    return matched(ids, [FacetInstance(*row) for row in rows], _ID)


def timeline(
    entitlement: Entitlement, periods: Iterable[Any], suspensions: Iterable[Any]
) -> Timeline:
    return Timeline(entitlement, [Period(*p) for p in periods], [Span(*s) for s in suspensions])


async def stored_timelines(session: Session, ids: Sequence[str]) -> dict[str, Timeline]:
    """Exactly as stored, for a write to work on."""
    rows = await session.fetch("entitlements.timelines", ids=ids)
    return {row[0]: timeline(Entitlement(*row[:WIDTH]), *row[WIDTH:]) for row in rows}


async def _timelines(session: Session, ids: Sequence[str]) -> list[Timeline]:
    found = await stored_timelines(session, ids)
    for each in found.values():
        lifecycle.catch_up(each, session.now)
    return [found[entitlement_id] for entitlement_id in ids]


async def states_at(session: Session, ids: Sequence[str], at: datetime) -> list[State]:
    return [each.state_at(at) for each in await _timelines(session, ids)]


async def period_pages(
    session: Session, ids: Sequence[str], window: Window
) -> list[Page[PeriodView]]:
    # Paged here, not in SQL, because the last periods may be renewals not yet recorded.
    return [
        page_in_memory(window, t.period_views(session.now), (period_counts, t.entitlement.id, ()))
        for t in await _timelines(session, ids)
    ]


async def period_counts(session: Session, ids: Sequence[str]) -> list[int]:
    return [len(each.periods) for each in await _timelines(session, ids)]


async def available_actions(session: Session, ids: Sequence[str]) -> list[list[Action]]:
    found = {}
    for row in await session.fetch("entitlements.for_actions", ids=ids):
        has_limits, is_archived = row[WIDTH:]
        found[row[0]] = actions.available(
            Entitlement(*row[:WIDTH]),
            session.caller,
            session.now,
            has_limits=has_limits,
            is_archived=is_archived,
        )
    return [found[entitlement_id] for entitlement_id in ids]
