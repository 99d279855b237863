"""Reading the catalog: features, entitlement definitions, facet definitions and plans."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from operator import attrgetter, itemgetter
from typing import Any

from app.db.connection import Row
from app.domain.catalog.definitions import Definition
from app.domain.catalog.facets import FacetDefinition, FacetValues, named
from app.domain.catalog.features import Feature, PlanFeature, from_parts
from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import AddOnTerms, Plan, PlanLimit, RenewalPolicy, Rollover
from app.domain.catalog.spending import PlanCap, Rate
from app.domain.core.calendar import Term
from app.domain.core.errors import not_found
from app.domain.core.ids import guid
from app.domain.core.inputs import is_storable
from app.services.core.paging import Page, PageRequest, grouped, matched, table_pages
from app.services.core.session import Session
from app.services.core.shared_reads import unshared

_ID = attrgetter("id")
_DEFINITION_ID = attrgetter("definition_id")


async def all_features(session: Session, keys: Iterable[str] | None = None) -> dict[str, Feature]:
    """By key: those with some keys, or every one."""
    wanted = None if keys is None else [key.strip() for key in keys if is_storable(key)]
    return {row["key"]: Feature(*row) for row in await session.fetch("features.find", keys=wanted)}


async def features(session: Session, keys: Sequence[str]) -> list[Feature | None]:
    return list(map((await all_features(session, keys)).get, keys))


async def features_by_ids(session: Session, ids: Sequence[str]) -> list[Feature | None]:
    rows = await session.fetch("features.find", ids=ids)
    return matched(ids, (Feature(*row) for row in rows), _ID)


@unshared
async def feature_pages(
    session: Session, page_requests: Sequence[PageRequest]
) -> list[Page[Feature]]:
    return await table_pages(session, "features", Feature, page_requests)


async def _definitions(session: Session, **wanted: Any) -> list[Definition]:
    return [Definition(*row) for row in await session.fetch("definitions.find", **wanted)]


async def definitions(session: Session, ids: Sequence[str]) -> list[Definition | None]:
    return matched(ids, await _definitions(session, ids=ids), _ID)


async def definitions_named(session: Session, keys: Sequence[str]) -> list[Definition | None]:
    return matched(keys, await _definitions(session, name_keys=keys), attrgetter("name_key"))


@unshared
async def definition_pages(
    session: Session, page_requests: Sequence[PageRequest]
) -> list[Page[Definition]]:
    return await table_pages(session, "definitions", Definition, page_requests)


async def facet_definitions(session: Session, ids: Sequence[str]) -> list[FacetDefinition | None]:
    rows = await session.fetch("facets.definitions", ids=ids)
    return matched(ids, (FacetDefinition(*row) for row in rows), _ID)


async def facet_definitions_of(session: Session, ids: Sequence[str]) -> list[list[FacetDefinition]]:
    rows = await session.fetch("facets.definitions", definition_ids=ids)
    return grouped(ids, (FacetDefinition(*row) for row in rows), _DEFINITION_ID)


def plan_limit(columns: Sequence[Any]) -> PlanLimit:
    key, family, quantity, unit, reset_count, reset_unit, allow_overage = columns[:7]
    combine, per_unit, per_beneficiary, windows, most = columns[7:12]
    caps, max_overage, paid_in, cost, per, follows_calendar = columns[12:]
    return PlanLimit(
        key=key,
        family=family,
        quantity=quantity,
        unit=unit,
        reset_every=reset_count and Term(reset_count, reset_unit),
        allow_overage=allow_overage,
        combine=combine,
        per_unit=per_unit,
        per_beneficiary=per_beneficiary,
        rollover=windows and Rollover(windows=windows, max_quantity=most),
        caps=[
            PlanCap(**cap | {"quantity": Decimal(cap["quantity"]), "every": Term(**cap["every"])})
            for cap in caps
        ],
        max_overage=max_overage,
        rate=paid_in and Rate(limit_key=paid_in, quantity=cost, per=per),
        follows_calendar=follows_calendar,
    )


def plan_feature(columns: Sequence[Any]) -> PlanFeature:
    key, enabled, number, text, items, combine, per_unit = columns[:7]
    return PlanFeature(key, from_parts(enabled, number, text, items), combine, per_unit)


def add_on_terms(columns: Sequence[Any]) -> AddOnTerms | None:
    base, plans, requires, excludes = columns
    available_for = None if plans is None else tuple(plans)
    return AddOnTerms(base, available_for, tuple(requires), tuple(excludes)) if base else None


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
    columns["add_on"] = add_on_terms([columns.pop(name) for name in AddOnTerms._fields])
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


@unshared
async def latest_plans(
    session: Session, name_keys: Sequence[str | None], is_public: bool | None
) -> list[list[Plan]]:
    """In order of position: of each definition, or for None of all."""
    wanted = {"latest": True, "advertised": is_public, "private": is_public is False}
    return [
        list(map(_plan, await session.fetch("plans.find", name_key=key, **wanted)))
        for key in name_keys
    ]


async def features_of(session: Session, plan_ids: Sequence[str]) -> list[list[PlanFeature]]:
    groups = grouped(plan_ids, await session.fetch("plans.features", ids=plan_ids), itemgetter(0))
    return [[plan_feature(row[1:]) for row in group] for group in groups]


async def subscriber_counts(session: Session, plan_ids: Sequence[str]) -> list[int]:
    rows = await session.fetch("plans.subscribers", ids=plan_ids, now=session.now)
    return [row[0] for row in rows]


async def available_for(session: Session, terms: Sequence[AddOnTerms]) -> list[list[str] | None]:
    """The present names of the plans that each add-on is sold for, of those the caller may see."""
    groups = await plans_of(session, list({each.base_definition_id for each in terms}))
    names = {plan.lineage_id: plan.name for group in groups for plan in group}
    return [
        None if t.available_for is None else [names[i] for i in t.available_for if i in names]
        for t in terms
    ]


async def definition_lists(
    session: Session, lists: Sequence[tuple[str, ...]]
) -> list[list[Definition]]:
    found = {d.id: d for d in await _definitions(session, ids=[i for ids in lists for i in ids])}
    return [[found[i] for i in ids if i in found] for ids in lists]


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


async def require_feature(session: Session, key: str) -> None:
    """For a list in which a misspelt key would look like no usage."""
    if await features(session, [key]) == [None]:
        raise not_found("limitKey", "feature", key)
