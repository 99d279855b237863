"""Reading the catalog: entitlement definitions, facet definitions and plans."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from app.db.connection import Row
from app.domain.catalog.definitions import Definition
from app.domain.catalog.facets import FacetDefinition, FacetValues, named
from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import Plan, PlanLimit, RenewalPolicy
from app.domain.core.calendar import Term
from app.domain.core.errors import not_found
from app.domain.core.ids import guid
from app.services.core.paging import Page, Window, grouped, matched, table_pages
from app.services.core.session import Session

_ID = attrgetter("id")
_DEFINITION_ID = attrgetter("definition_id")


async def _definitions(session: Session, **wanted: Any) -> list[Definition]:
    return [Definition(*row) for row in await session.fetch("definitions.find", **wanted)]


async def definitions(session: Session, ids: Sequence[str]) -> list[Definition | None]:
    return matched(ids, await _definitions(session, ids=ids), _ID)


async def definitions_named(session: Session, keys: Sequence[str]) -> list[Definition | None]:
    return matched(keys, await _definitions(session, name_keys=keys), attrgetter("name_key"))


async def definition_pages(session: Session, windows: Sequence[Window]) -> list[Page[Definition]]:
    return await table_pages(session, "definitions", Definition, windows)


async def facet_definitions(session: Session, ids: Sequence[str]) -> list[FacetDefinition | None]:
    rows = await session.fetch("facets.definitions", ids=ids)
    return matched(ids, (FacetDefinition(*row) for row in rows), _ID)


async def facet_definitions_of(session: Session, ids: Sequence[str]) -> list[list[FacetDefinition]]:
    rows = await session.fetch("facets.definitions", definition_ids=ids)
    return grouped(ids, (FacetDefinition(*row) for row in rows), _DEFINITION_ID)


def plan_limit(columns: Sequence[Any]) -> PlanLimit:
    key, family, quantity, unit, reset_count, reset_unit, allow_overage = columns
    return PlanLimit(
        key=key,
        family=family,
        quantity=quantity,
        unit=unit,
        reset_every=reset_count and Term(reset_count, reset_unit),
        allow_overage=allow_overage,
    )


def _plan(row: Row) -> Plan:
    columns = dict(row)
    term = Term(columns.pop("term_count"), columns.pop("term_unit"))
    policy = RenewalPolicy(
        id=columns.pop("policy_id"),
        key=columns.pop("policy_key"),
        mode=columns.pop("renewal_mode"),
        lead_days=columns.pop("lead_days"),
        external_policy_key=columns.pop("external_policy_key"),
    )
    columns["limits"] = [plan_limit(limit) for limit in columns["limits"]]
    return Plan(
        **columns, term=term if term.count else None, renewal_policy=policy if policy.id else None
    )


async def plans(session: Session, ids: Sequence[str]) -> list[Plan | None]:
    return matched(ids, map(_plan, await session.fetch("plans.find", ids=ids)), _ID)


async def plans_of(
    session: Session, ids: Sequence[str], include_superseded: bool = True
) -> list[list[Plan]]:
    found = map(_plan, await session.fetch("plans.find", definition_ids=ids))
    return grouped(ids, (p for p in found if p.is_latest or include_superseded), _DEFINITION_ID)


async def default_facets(session: Session, plan_ids: Sequence[str]) -> list[list[FacetValues]]:
    """Each plan's default values, for the facets that the caller may see."""
    found = await plans(session, plan_ids)
    ids = list({plan.definition_id for plan in found if plan})
    visible = dict(zip(ids, await facet_definitions_of(session, ids), strict=True))
    return [named(plan.facets, visible[plan.definition_id]) if plan else [] for plan in found]


async def offers(session: Session, **wanted: Any) -> list[Offer]:
    """Definitions by `ids`, `name_keys` or `starters`, or all, with their facets and plans."""
    found = sorted(await _definitions(session, **wanted), key=attrgetter("number"))
    if not found:
        return []
    ids = [definition.id for definition in found]
    parts = zip(
        found, await facet_definitions_of(session, ids), await plans_of(session, ids), strict=True
    )
    return [Offer(*each) for each in parts]


async def require_offer(session: Session, given: str, field: str) -> Offer:
    found = await offers(session, ids=[guid(given)])
    if not found:
        raise not_found(field, "entitlement definition", given)
    return found[0]
