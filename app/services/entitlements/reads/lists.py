"""Filtered, paged lists of entitlements."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from operator import attrgetter
from typing import Any, NamedTuple

from app.domain.catalog import facets
from app.domain.catalog.facets import FacetCondition, FacetValues
from app.domain.core.calendar import FIRST_YEAR, NO_END, check_date
from app.domain.core.entities import Entity, entity_key
from app.domain.core.errors import within
from app.domain.core.ids import guid
from app.domain.core.inputs import check_name, lookup_key, optional_name
from app.domain.entitlements.records import Entitlement, State
from app.services.core import scope
from app.services.core.paging import Page, PageRequest, SortKey, grouped, page
from app.services.core.session import Session
from app.services.core.shared_reads import unshared
from app.services.entitlements.reads.records import from_rows, outlines

# Up to this many rows are fetched by id. More are dense enough to be met while reading in order.
_FEW = 1_000


class OrderField(SortKey):
    ISSUED_AT = "issued_at", datetime.fromisoformat
    START_DATE = "start_date", date.fromisoformat
    END_DATE = "end_date", date.fromisoformat


@dataclass(kw_only=True)
class FilterRequest:
    entitlement_definition_name: str | None = None
    states: Sequence[State] | None = None
    ends_on_or_after: date | None = None
    ends_on_or_before: date | None = None
    facet: FacetValues | None = None
    beneficiary: Entity | None = None
    resource: Entity | None = None
    plan_id: str | None = None
    plan_name: str | None = None
    renews_itself: bool | None = None
    external_id: str | None = None
    feature_key: str | None = None


class Filter(NamedTuple):
    name_key: str | None = None
    states: tuple[State, ...] | None = None
    ends: tuple[date, date] | None = None
    facet: FacetCondition | None = None
    beneficiary: tuple[str, str] | None = None
    resource: tuple[str, str] | None = None
    plan_id: str | None = None
    plan_name_key: str | None = None
    renews_itself: bool | None = None
    external_id: str | None = None
    feature_key: str | None = None


EVERYTHING = Filter()


def prepare(request: FilterRequest | None) -> Filter:
    if request is None:
        return EVERYTHING
    with within("filter"):
        name, ends = request.entitlement_definition_name, None
        first, last = request.ends_on_or_after, request.ends_on_or_before
        if first or last:
            for day, field in ((first, "endsOnOrAfter"), (last, "endsOnOrBefore")):
                if day and day != NO_END:
                    check_date(day, field)
            ends = first or date(FIRST_YEAR - 1, 1, 1), last or NO_END
        with within("facet"):
            facet = facets.condition(request.facet) if request.facet else None
        return Filter(
            None if name is None else lookup_key(name, "entitlementDefinitionName"),
            None if request.states is None else tuple(request.states),
            ends,
            facet,
            entity_key(request.beneficiary, "beneficiary"),
            entity_key(request.resource, "resource"),
            request.plan_id,
            None if request.plan_name is None else lookup_key(request.plan_name, "planName"),
            request.renews_itself,
            optional_name(request.external_id, "externalId"),
            None if request.feature_key is None else check_name(request.feature_key, "featureKey"),
        )


async def parameters(session: Session, wanted: Filter, *, by_end: bool = False) -> dict[str, Any]:
    """What the SQL entry `lists.matching` takes."""
    found: dict[str, Any] = {"name_key": wanted.name_key, "states": wanted.states}
    found |= {"now": session.now, "plan_name_key": wanted.plan_name_key}
    found |= {"external_id": wanted.external_id, "feature_key": wanted.feature_key}
    if wanted.plan_id is not None:
        found |= {"by_plan_id": True, "plan_id": guid(wanted.plan_id)}
    if wanted.renews_itself is not None:
        found |= {"by_renewal": True, "renews_itself": wanted.renews_itself}
    if facet := wanted.facet:
        found |= {"facet_id": facet.id, "facet_key": facet.name_key, "facet_values": facet.values}
    if wanted.beneficiary:
        scope.require_sight(session.caller, wanted.beneficiary)
        found["holder_type"], found["holder_id"] = wanted.beneficiary
    if wanted.resource:
        found["resource_type"], found["resource_id"] = wanted.resource
    if wanted.ends:
        found["ends_from"], found["ends_to"] = wanted.ends
    if by_end or wanted.ends or wanted.renews_itself is not None:
        rows = await session.fetch("entitlements.overdue", now=session.now)
        if overdue := from_rows(session, rows):
            found["overdue"] = [e.id for e in overdue]
            found["overdue_matching"] = [e.id for e in overdue if _ends_as_wanted(e, wanted)]
    return found


def _ends_as_wanted(e: Entitlement, wanted: Filter) -> bool:
    if wanted.ends and not (e.end_date and wanted.ends[0] <= e.end_date <= wanted.ends[1]):
        return False
    return wanted.renews_itself in (None, e.renews_itself)


async def _across_organizations(
    session: Session, wanted: Filter, *, by_end: bool = False
) -> dict[str, Any]:
    """With the ids to look among, where an index shows that few can pass."""
    found = await parameters(session, wanted, by_end=by_end)
    sources = {
        "of_feature": wanted.feature_key,
        "of_plan_name": wanted.plan_name_key,
        "of_plan_id": wanted.plan_id,
        "in_grace": wanted.states == (State.IN_GRACE,),
        "suspended": wanted.states == (State.SUSPENDED,),
    }
    for source in () if session.caller.is_bound else filter(sources.get, sources):
        rows = await session.fetch(f"candidates.{source}", most=_FEW + 1, **found)
        if len(rows) <= _FEW:
            return found | {"among": [row[0] for row in rows]}
    return found


async def _rows(
    session: Session, query: str, page_request: PageRequest, matching: dict[str, Any]
) -> list[Any]:
    read = outlines if matching["in_outline"] else from_rows
    paging, overdue = page_request.parameters(), matching.get("overdue_matching")
    if not (overdue and page_request.sort_key == OrderField.END_DATE):
        return read(session, await session.fetch(query, **matching, **paging))
    # The index has their old ends, so they are read apart and sorted in.
    rows = await session.fetch(query, **matching | {"overdue_matching": []}, **paging)
    rows += await session.fetch(query, **matching | {"among": overdue}, size=None)
    return page_request.chosen(read(session, rows))


@unshared
async def pages(
    session: Session, page_requests: Sequence[PageRequest], wanted: Filter, in_outline: bool = False
) -> list[Page[Entitlement]]:
    """With `in_outline`, most nodes are only an `Outline`."""
    by_end = any(each.sort_key == OrderField.END_DATE for each in page_requests)
    matching = await _across_organizations(session, wanted, by_end=by_end)
    matching["in_outline"] = in_outline
    return [
        page(each, await _rows(session, "lists.page", each, matching), (counts, wanted, ()))
        for each in page_requests
    ]


@unshared
async def counts(session: Session, filters: Sequence[Filter]) -> list[int]:
    matching = [await _across_organizations(session, wanted) for wanted in filters]
    return [(await session.fetch("lists.count", **each))[0][0] for each in matching]


async def pages_of(
    session: Session,
    organization_ids: Sequence[str],
    page_request: PageRequest,
    wanted: Filter,
    in_outline: bool = False,
) -> list[Page[Entitlement]]:
    matching = await parameters(
        session, wanted, by_end=page_request.sort_key == OrderField.END_DATE
    )
    matching |= {"organization_ids": organization_ids, "in_outline": in_outline}
    found = await _rows(session, "lists.page_each", page_request, matching)
    groups = grouped(organization_ids, found, attrgetter("organization_id"))
    return [
        page(page_request, group, (counts_of, organization_id, (wanted,)))
        for organization_id, group in zip(organization_ids, groups, strict=True)
    ]


async def counts_of(session: Session, organization_ids: Sequence[str], wanted: Filter) -> list[int]:
    rows = await session.fetch(
        "lists.count_each",
        organization_ids=organization_ids,
        **await parameters(session, wanted),
    )
    return [row[0] for row in rows]
