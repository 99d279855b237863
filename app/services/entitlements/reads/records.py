"""Reading entitlements and their parts. Each function takes many keys and runs one statement."""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from datetime import datetime
from itertools import starmap
from operator import attrgetter
from typing import Any

from app.db.connection import Row
from app.domain.catalog.facets import FacetInstance, Held
from app.domain.catalog.plans import RenewalMode
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements import scheduling
from app.domain.entitlements.add_ons import Portfolio
from app.domain.entitlements.records import Entitlement, Outline, Provenance, Scheduled, Terms
from app.domain.entitlements.timeline import Timeline
from app.services.catalog import reads as catalog
from app.services.core import scope
from app.services.core.paging import grouped, matched
from app.services.core.session import Session

# How many columns `entitlements.columns` has. Some queries add their own after those.
WIDTH = len(fields(Entitlement))
_ID = attrgetter("id")


def stored(columns: Sequence[Any]) -> Entitlement:
    e = Entitlement(*columns)
    if e.parent:
        e.parent = stored([*columns[-1], None])
    if e.scheduled:
        e.scheduled = _scheduled(e.scheduled)
    return e


def _scheduled(parts: Any) -> Scheduled:
    names = "after", "ends_at", "grace_ends_at"
    times = {name: parts[name] and datetime.fromisoformat(parts[name]) for name in names}
    return Scheduled(**parts | times | {"terms": parts["terms"] and Terms(**parts["terms"])})


def present(session: Session, found: list[Entitlement]) -> list[Entitlement]:
    """As the caller may see them now, with any renewal or change that has fallen due."""
    for e in found:
        if e.parent:
            scheduling.catch_up(Timeline(e.parent), session.now)
        if e.parent or e.changes_at or e.renewal_mode == RenewalMode.AUTOMATIC:
            scheduling.catch_up(Timeline(e), session.now)
    return scope.admit(session.caller, found)


def from_rows(session: Session, rows: Iterable[Row]) -> list[Entitlement]:
    return present(session, list(map(stored, rows)))  # type: ignore[arg-type]


def outlines(session: Session, rows: Iterable[Row]) -> list[Outline | Entitlement]:
    """From rows of `entitlements.outline`. Where that will not do, the whole entitlement."""
    found = scope.admit(session.caller, list(starmap(Outline, rows)))
    return [present(session, [stored(e.whole)])[0] if e.whole else e for e in found]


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
        now=session.now,
    )
    held: list[list[Entitlement]] = [[] for _ in keys]
    for row in rows:
        held[row[WIDTH] - 1].append(stored(row[:WIDTH]))

    def preference(entitlement: Entitlement) -> tuple[bool, int]:
        return not entitlement.is_in_force(session.now), entitlement.number

    unrevoked = ([e for e in present(session, each) if not e.revoked_at] for each in held)
    return [min(each, key=preference, default=None) for each in unrevoked]


async def add_ons_of(session: Session, ids: Sequence[str]) -> list[list[Entitlement]]:
    found = from_rows(session, await session.fetch("entitlements.add_ons", ids=ids))
    return grouped(ids, (e for e in found if not e.revoked_at), attrgetter("parent_id"))


async def portfolios(
    session: Session, organization_ids: Sequence[str], *, even_without_add_ons: bool = False
) -> dict[str, Portfolio]:
    """By organization id. Call `describe` once all that matters is in them."""
    found = {each: Portfolio(session.now) for each in organization_ids}
    rows = await session.fetch(
        "entitlements.portfolios", organization_ids=organization_ids, all=even_without_add_ons
    )
    for e in from_rows(session, rows):
        found[e.organization_id].entitlements[e.id] = e
    return found


async def describe(
    session: Session, portfolios: Sequence[Portfolio], new: Sequence[Entitlement] = ()
) -> None:
    """Gives portfolios the plans and the names that their entitlements, and new ones, refer to."""
    held = [e for each in portfolios for e in each.entitlements.values()] + list(new)
    if not held:
        return
    plan_ids = list({plan for e in held for plan in (e.plan_id, e.next_plan_id) if plan})
    plans = {plan.id: plan for plan in await catalog.plans(session, plan_ids) if plan}
    named = {e.definition_id for e in held}
    for terms in filter(None, (plan.add_on for plan in plans.values())):
        named |= {terms.base_definition_id, *terms.requires, *terms.excludes}
    names = {d.id: d.name for d in await catalog.definitions(session, list(named)) if d}
    for each in portfolios:
        each.plans, each.names = plans, names


async def provenance(session: Session, ids: Sequence[str]) -> list[Provenance | None]:
    rows = await session.fetch("entitlements.provenance", ids=ids)
    found = scope.admit(session.caller, [Provenance(*row) for row in rows])
    return matched(ids, found, attrgetter("entitlement_id"))


async def belongings(
    session: Session, ids: Sequence[str]
) -> dict[str, tuple[Held, Held | None, str | None]]:
    """Gives each one's facet values, any that a scheduled change will leave, and its terms text."""
    found = {}
    for entitlement_id, facets, text in await session.fetch("entitlements.belongings", ids=ids):
        held = {key: now for key, now, _ in facets if now}
        later = {key: now if then is None else then for key, now, then in facets}
        is_scheduled = any(then is not None for _, _, then in facets)
        upcoming = {key: values for key, values in later.items() if values}
        found[entitlement_id] = held, upcoming if is_scheduled else None, text
    return found


async def facets_of(session: Session, ids: Sequence[str]) -> list[list[FacetInstance]]:
    rows = await session.fetch("facets.of_each", ids=ids, now=session.now)
    return [list(starmap(FacetInstance, row[0])) for row in rows]


async def facets_by_ids(session: Session, ids: Sequence[str]) -> list[FacetInstance | None]:
    rows = await session.fetch("facets.by_ids", ids=ids, now=session.now)
    return matched(ids, (FacetInstance(*row[0]) for row in rows), _ID)
