"""Usage over time, in groups. `usage` and `usageByBeneficiary` are views of the same query."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise
from typing import Any, NamedTuple

from app.domain.core import calendar
from app.domain.core.amounts import ZERO
from app.domain.core.attributes import Attribute, Attributes, check_attributes
from app.domain.core.entities import Entity, EntityKey, entity_key
from app.domain.core.errors import invalid
from app.domain.core.inputs import check_name
from app.services.catalog import reads as catalog
from app.services.core import scope
from app.services.core.paging import Page, PageRequest, SortKey, page
from app.services.core.session import Session

MAX_BUCKETS = 1_000
MAX_GROUPINGS = 3
_DAY = timedelta(days=1)

# An organization's id, and its time zone.
Owner = tuple[str, str]


class Interval(StrEnum):
    DAY = "DAY"
    MONTH = "MONTH"


class Group(StrEnum):
    BENEFICIARY = "BENEFICIARY"
    ACTION = "ACTION"


class RowOrder(SortKey):
    PLACE = "place", str


class Report(NamedTuple):
    key: str
    # The first day of each bucket, then the day after the last.
    edges: tuple[date, ...]
    groups: frozenset[Group]
    attribute_keys: tuple[str, ...]
    beneficiary: EntityKey | None
    attributes: Attributes


@dataclass(slots=True)
class UsageRow:
    start_date: date
    end_date: date
    used: Decimal = ZERO
    returned: Decimal = ZERO
    beneficiary: Entity | None = None
    action_key: str | None = None
    attributes: Sequence[Attribute] = ()
    # These two are its place in a ranking, and in a report.
    number: int = 0
    place: str = ""


def prepare(
    key: str,
    first: date,
    last: date,
    interval: Interval | None = None,
    groups: Sequence[Group] | None = None,
    attribute_keys: Sequence[str] | None = None,
    beneficiary: Entity | None = None,
    attributes: Sequence[Attribute] | None = None,
) -> Report:
    keys = tuple({check_name(each, "groupByAttributes"): None for each in attribute_keys or ()})
    if (count := len(keys) + len(grouped := frozenset(groups or ()))) > MAX_GROUPINGS:
        problem = f"makes {count:,} groupings, with groupBy; the most is {MAX_GROUPINGS}."
        raise invalid("groupByAttributes", problem)
    by, edges = entity_key(beneficiary, "beneficiary"), _edges(first, last, interval)
    return Report(
        check_name(key, "limitKey"), edges, grouped, keys, by, check_attributes(attributes)
    )


def _edges(first: date, last: date, interval: Interval | None) -> tuple[date, ...]:
    calendar.check_date(first, "startDate")
    if calendar.check_date(last, "endDate") < first:
        raise invalid("endDate", f"must not be before startDate, which is {first}.")
    if interval is None:
        return first, last + _DAY
    edges = [first]
    while edges[-1] <= last:
        if len(edges) > MAX_BUCKETS:
            raise invalid("endDate", f"gives more than {MAX_BUCKETS:,} buckets.")
        by_day = interval == Interval.DAY
        edges.append(
            edges[-1] + _DAY if by_day else calendar.add_months(edges[-1].replace(day=1), 1)
        )
    return (*edges[:-1], last + _DAY)


async def pages(
    session: Session, owners: Sequence[Owner], report: Report, wanted: PageRequest
) -> list[Page[UsageRow]]:
    """A request with no sort key is for a ranking."""
    found = await _rows(session, owners, report, wanted)
    if wanted.sort_key and not any(found):
        await catalog.require_feature(session, report.key)
    return [page(wanted, each) for each in found]


async def buckets(
    session: Session, owners: Sequence[Owner], report: Report
) -> list[list[UsageRow]]:
    """Gives every bucket, empty ones too."""
    wanted = PageRequest("", MAX_BUCKETS, sort_key=RowOrder.PLACE)
    found = []
    for rows in await _rows(session, owners, report, wanted, with_returns=True):
        known, spans = {row.start_date: row for row in rows}, pairwise(report.edges)
        found.append([known.get(start) or UsageRow(start, end - _DAY) for start, end in spans])
    return found


async def _rows(
    session: Session,
    owners: Sequence[Owner],
    report: Report,
    wanted: PageRequest,
    *,
    with_returns: bool = False,
) -> list[list[UsageRow]]:
    key, edges, groups, attribute_keys, by, attributes = report
    scope.require_sight(caller := session.caller, by)
    if attribute_keys or attributes:
        scope.require_attributes(caller, by)
    unsummed = await session.fetch("usage.unsummed", ids=[each for each, _ in owners], key=key)
    requests = [
        _request(*each, report) for each in zip(owners, (r[0] for r in unsummed), strict=True)
    ]
    rows = await session.fetch(
        "usage.report",
        requests=requests,
        days=edges,
        reads_ledger=any("edges" in each for each in requests),
        by_beneficiary=Group.BENEFICIARY in groups,
        by_action=Group.ACTION in groups,
        by_attributes=attribute_keys or None,
        hides_people=Group.BENEFICIARY in groups and not caller.sees_people,
        hides_internal=Group.ACTION in groups and caller.is_bound,
        beneficiary_type=by and by[0],
        beneficiary_id=by and by[1],
        attributes=dict(attributes) or None,
        is_ranking=wanted.sort_key is None,
        with_returns=with_returns,
        **wanted.parameters(),
    )
    found: list[list[UsageRow]] = [[] for _ in owners]
    for position, place, number, bucket, kind, name, action, labels, used, returned in rows:
        row = UsageRow(edges[bucket - 1], edges[bucket] - _DAY, used, returned)
        row.beneficiary, row.action_key = Entity.of(name and (kind, name)), action
        row.attributes = list(map(Attribute, attribute_keys, labels or ()))
        row.number, row.place = number, place
        found[position - 1].append(row)
    return found


def _request(owner: Owner, unsummed_before: date | None, report: Report) -> dict[str, Any]:
    (organization_id, zone), first, end = owner, report.edges[0], report.edges[-1]
    summed_from = min(max(unsummed_before or first, first), end)
    found: dict[str, Any] = {"organization_id": organization_id, "limit_key": report.key}
    if summed_from > first:
        edges = [calendar.start_of_day(day, zone) for day in report.edges]
        until = calendar.start_of_day(summed_from, zone)
        found |= {"edges": edges, "starts_at": edges[0], "ends_at": until}
    return found | {"summed_from": summed_from}
