"""Reading the ledger, reservations and usage over time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise
from operator import attrgetter
from typing import Any

from app.db.connection import Row
from app.domain.core import calendar
from app.domain.core.amounts import ZERO
from app.domain.core.entities import Entity, EntityKey, entity_key
from app.domain.core.errors import invalid
from app.domain.core.inputs import check_name
from app.domain.metering.counters import Operation
from app.domain.metering.ledger import LedgerEntry, Reservation
from app.services.core import scope
from app.services.core.paging import (
    Conditions,
    Page,
    PageRequest,
    conditions,
    grouped,
    matched,
    page,
)
from app.services.core.session import Session

MAX_USAGE_BUCKETS = 1_000
_ID = attrgetter("id")


def _entries(session: Session, rows: list[Row]) -> list[LedgerEntry]:
    return scope.admit(session.caller, [LedgerEntry(*row) for row in rows])


async def by_ids(session: Session, ids: Sequence[str]) -> list[LedgerEntry | None]:
    return matched(ids, _entries(session, await session.fetch("ledger.by_ids", ids=ids)), _ID)


async def reversed_quantities(session: Session, ids: Sequence[str]) -> list[Decimal]:
    return [row[0] for row in await session.fetch("ledger.reversed", ids=ids)]


@dataclass(kw_only=True)
class FilterRequest:
    limit_key: str | None = None
    beneficiary: Entity | None = None
    operations: Sequence[Operation] | None = None

    def prepared(self) -> Conditions:
        by = entity_key(self.beneficiary, "beneficiary") or (None, None)
        return conditions(
            key=None if self.limit_key is None else check_name(self.limit_key, "limitKey"),
            beneficiary_type=by[0],
            beneficiary_id=by[1],
            operations=self.operations,
        )


async def pages(
    session: Session, ids: Sequence[str], page_request: PageRequest, wanted: Conditions = ()
) -> list[Page[LedgerEntry]]:
    parameters: dict[str, Any] = dict(wanted) | page_request.parameters()
    if beneficiary_id := parameters.get("beneficiary_id"):
        scope.require_sight(session.caller, (parameters["beneficiary_type"], beneficiary_id))
    rows = await session.fetch("ledger.page_each", ids=ids, **parameters)
    groups = grouped(ids, _entries(session, rows), attrgetter("entitlement_id"))
    return [page(page_request, group) for group in groups]


async def reservations(session: Session, ids: Sequence[str]) -> list[Reservation | None]:
    rows = await session.fetch("reservations.by_ids", ids=ids)
    return matched(ids, scope.admit(session.caller, [Reservation(*row) for row in rows]), _ID)


class Interval(StrEnum):
    DAY = "DAY"
    MONTH = "MONTH"


@dataclass(slots=True)
class Usage:
    start_date: date
    end_date: date
    used: Decimal = ZERO
    returned: Decimal = ZERO


def check_days(first: date, last: date) -> None:
    calendar.check_date(first, "startDate")
    if calendar.check_date(last, "endDate") < first:
        raise invalid("endDate", f"must not be before startDate, which is {first}.")


def usage_edges(first: date, last: date, interval: Interval) -> tuple[date, ...]:
    """Lists the first day of each bucket, then the day after the last."""
    check_days(first, last)
    edges = [first]
    while edges[-1] <= last:
        if len(edges) > MAX_USAGE_BUCKETS:
            raise invalid("endDate", f"gives more than {MAX_USAGE_BUCKETS:,} buckets.")
        if interval == Interval.DAY:
            edges.append(edges[-1] + timedelta(days=1))
        else:
            edges.append(calendar.add_months(edges[-1].replace(day=1), 1))
    return (*edges[:-1], last + timedelta(days=1))


async def usage(
    session: Session,
    organizations: Sequence[tuple[str, str]],
    key: str,
    edges: tuple[date, ...],
    by: EntityKey | None = None,
) -> list[list[Usage]]:
    """Each organization comes as its id and time zone, and gets every bucket, empty ones too."""
    scope.require_sight(session.caller, by)
    requests = [
        {"id": organization_id, "edges": [calendar.start_of_day(day, zone) for day in edges]}
        for organization_id, zone in organizations
    ]
    found = [
        [Usage(start, end - timedelta(days=1)) for start, end in pairwise(edges)] for _ in requests
    ]
    beneficiary_type, beneficiary_id = by or (None, None)
    for position, bucket, used, returned in await session.fetch(
        "ledger.usage",
        requests=requests,
        key=key,
        beneficiary_type=beneficiary_type,
        beneficiary_id=beneficiary_id,
    ):
        totals = found[position - 1][bucket - 1]
        totals.used, totals.returned = used or ZERO, returned or ZERO
    return found


@dataclass(slots=True)
class BeneficiaryUsage:
    # Its place in the ranking.
    number: int
    beneficiary: Entity
    used: Decimal


async def usage_by_beneficiary(
    session: Session,
    organizations: Sequence[tuple[str, str]],
    key: str,
    first: date,
    last: date,
    page_request: PageRequest,
) -> list[Page[BeneficiaryUsage]]:
    """Each organization comes as its id and time zone."""
    ranked: list[list[BeneficiaryUsage]] = [[] for _ in organizations]
    for position, number, kind, name, used in await session.fetch(
        "ledger.by_beneficiary",
        ids=[organization_id for organization_id, _ in organizations],
        starts=[calendar.start_of_day(first, zone) for _, zone in organizations],
        ends=[calendar.end_of_day(last, zone) for _, zone in organizations],
        key=key,
        **page_request.parameters(),
    ):
        by = Entity(entity_type=kind, entity_id=name)
        ranked[position - 1].append(BeneficiaryUsage(number, by, used))
    return [page(page_request, each) for each in ranked]
