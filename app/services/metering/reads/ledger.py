"""Reading the ledger and reservations."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from operator import attrgetter
from typing import Any

from app.db.connection import Row
from app.domain.core.attributes import Attribute, check_attributes
from app.domain.core.calendar import check_instant
from app.domain.core.entities import Entity, entity_key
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
    attributes: Sequence[Attribute] | None = None
    since: datetime | None = None
    until: datetime | None = None

    def prepared(self) -> Conditions:
        by = entity_key(self.beneficiary, "beneficiary") or (None, None)
        return conditions(
            key=None if self.limit_key is None else check_name(self.limit_key, "limitKey"),
            beneficiary_type=by[0],
            beneficiary_id=by[1],
            operations=self.operations,
            attributes=check_attributes(self.attributes),
            since=self.since and check_instant(self.since, "since"),
            until=self.until and check_instant(self.until, "until"),
        )


async def pages(
    session: Session, ids: Sequence[str], page_request: PageRequest, wanted: Conditions = ()
) -> list[Page[LedgerEntry]]:
    return await _pages(session, "page_each", "entitlement_id", ids, page_request, wanted)


async def pages_of_organizations(
    session: Session, ids: Sequence[str], page_request: PageRequest, wanted: Conditions = ()
) -> list[Page[LedgerEntry]]:
    query = "page_of_organizations"
    return await _pages(session, query, "organization_id", ids, page_request, wanted)


async def _pages(
    session: Session,
    query: str,
    owner: str,
    ids: Sequence[str],
    page_request: PageRequest,
    wanted: Conditions,
) -> list[Page[LedgerEntry]]:
    given: dict[str, Any] = dict(wanted) | page_request.parameters()
    by = given.get("beneficiary_id") and (given["beneficiary_type"], given["beneficiary_id"])
    scope.require_sight(session.caller, by)
    given["attributes"] = dict(given.get("attributes", ())) or None
    if given["attributes"]:
        scope.require_attributes(session.caller, by)
    rows = _entries(session, await session.fetch(f"ledger.{query}", ids=ids, **given))
    return [page(page_request, group) for group in grouped(ids, rows, attrgetter(owner))]


async def reservations(session: Session, ids: Sequence[str]) -> list[Reservation | None]:
    rows = await session.fetch("reservations.by_ids", ids=ids)
    return matched(ids, scope.admit(session.caller, [Reservation(*row) for row in rows]), _ID)
