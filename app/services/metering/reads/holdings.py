"""Reading what organizations hold of a feature, for any number of requests in one statement."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from app.db.connection import Row
from app.domain.catalog.features import FeatureType
from app.domain.catalog.plans import LimitFamily
from app.domain.core.amounts import ZERO
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements import scheduling
from app.domain.entitlements.attachments import Kind
from app.domain.metering.counters import Counter
from app.domain.metering.holdings import Holding, View
from app.domain.metering.ledger import Operation, Posting
from app.domain.metering.limits import Pool
from app.services.catalog import reads as catalog
from app.services.core import scope
from app.services.core.session import Session
from app.services.entitlements.reads import timelines

Named = tuple[Kind, str, str]


class HoldingsRequest(NamedTuple):
    organization: OrganizationRef
    key: str | None = None
    # The earliest instant whose counters are wanted, if that is not now.
    since: datetime | None = None
    entities: tuple[Named, ...] = ()
    # A definition whose instances are wanted too, whatever they give.
    name_key: str | None = None


def named_in(view: View) -> tuple[Named, ...]:
    pairs = (Kind.BENEFICIARY, view.beneficiary), (Kind.RESOURCE, view.resource)
    return tuple((kind, *entity) for kind, entity in pairs if entity)


@dataclass(slots=True)
class Holdings:
    # None if there is no such organization within the caller's reach.
    organization_id: str | None
    is_archived: bool
    # Of the key's feature, if there is one. The definition's id is there if it was named.
    type: FeatureType | None
    family: LimitFamily | None
    is_internal: bool
    definition_id: str | None
    # When the first hold on each key runs out.
    hold_ends: dict[str, datetime]
    holdings: list[Holding] = field(default_factory=list)
    # By entitlement id: each facet's id, name key and values.
    facets: dict[str, Sequence[tuple[str, str, list[str]]]] = field(default_factory=dict)

    def pool(self, key: str) -> Pool:
        is_capacity = self.family == LimitFamily.CAPACITY or any(
            (terms := limits.get(key)) and terms.family == LimitFamily.CAPACITY
            for holding in self.holdings
            for limits in holding.limits.values()
        )
        return Pool(key, self.holdings, is_capacity)

    def metered_keys(self) -> list[str]:
        plans = (limits for holding in self.holdings for limits in holding.limits.values())
        return list(dict.fromkeys(key for limits in plans for key in limits))

    def has_lapsed_holds(self, now: datetime) -> bool:
        return any(at <= now for at in self.hold_ends.values())


async def read(
    session: Session,
    needs: Sequence[HoldingsRequest],
    query: str = "holdings.find",
    **switches: Any,
) -> list[Holdings]:
    """The switches say how much is fetched, so that each caller pays only for its own needs.

    `every_key`: all features, not each need's key. `features`: unmetered ones too.
    `history`: enough to answer for any instant. `unrevoked`: no revoked entitlement that is of
    no consequence. `bases`: only these with their add-ons. `named`: these too, whatever they give.
    `facets`: their facets. `for_writing`: what it takes to open a counter.
    """
    found = await _read(session, needs, query, switches)
    if not switches.get("for_writing") and any(f.has_lapsed_holds(session.now) for f in found):
        # Rare, since the clock job writes them off within a second or so.
        found = await _read(session, needs, query, switches | {"lapsed": True})
    return found


async def _read(
    session: Session, needs: Sequence[HoldingsRequest], query: str, switches: dict[str, Any]
) -> list[Holdings]:
    refs, keys, sinces, entities, name_keys = zip(*needs, strict=True)
    ids, external_ids = zip(*refs, strict=True)
    rows = await session.fetch(
        query,
        ids=ids,
        external_ids=external_ids,
        keys=keys,
        sinces=sinces if any(sinces) else None,
        entities=entities if any(entities) else None,
        name_keys=name_keys if any(name_keys) else None,
        now=session.now,
        **switches,
    )
    rows_of: list[list[Row]] = [[] for _ in needs]
    for row in rows:
        rows_of[row["position"] - 1].append(row)
    return [_found(session, each, bool(switches.get("history"))) for each in rows_of]


def _found(session: Session, rows: list[Row], history: bool) -> Holdings:
    first = rows[0]
    found = Holdings(
        first["owner"],
        first["is_archived"],
        first["type"],
        first["family"],
        first["is_internal"],
        first.get("definition"),
        {key: at for key, at in first["hold_ends"] or () if at},
    )
    if first[0] is None:
        return found
    rows.sort(key=lambda row: row[1])
    by_id: dict[str | None, Holding] = {}
    for row, timeline in zip(rows, timelines.from_rows(rows).values(), strict=True):
        e = timeline.entitlement
        scheduling.catch_up(timeline, session.now)
        if history:
            scheduling.foresee(timeline, session.now)
        holding = by_id[e.id] = Holding(e, timeline, parent=by_id.get(e.parent_id))
        _fill(holding, row)
        if facets := row.get("facets"):
            found.facets[e.id] = facets
    found.holdings = list(by_id.values())
    scope.admit(session.caller, [holding.entitlement for holding in found.holdings])
    for holding, row in zip(found.holdings, rows, strict=True):
        for part in row.get("lapsed") or ():
            _release(found, holding, session.now, *part)
    return found


def stored_counter(organization_id: str, entitlement_id: str, columns: Sequence[Any]) -> Counter:
    counter = Counter(organization_id, entitlement_id, *columns)
    counter.carried = counter.carried and list(map(Decimal, counter.carried))
    return counter


def _fill(holding: Holding, row: Row) -> None:
    e = holding.entitlement
    for plan_id, rows in groupby(row.get("features") or (), itemgetter(-1)):
        given = {columns[0]: catalog.plan_feature(columns) for columns in rows}
        holding.features.setdefault(plan_id, {}).update(given)
    for columns in row["limits"] or ():
        holding.limits.setdefault(columns[0], {})[columns[1]] = catalog.plan_limit(columns[1:])
    for columns in row["counters"] or ():
        counter = stored_counter(e.organization_id, e.id, columns[:11])
        for kind, name, taken in columns[11] if columns[11:] else ():
            counter.add_taken((kind, name), taken or ZERO)
        holding.counters.setdefault(counter.limit_key, []).append(counter)
    for kind, entity_type, entity_id, place in filter(None, row.get("attached") or ()):
        holding.attached[kind, entity_type, entity_id] = place
    holding.last_window_number = row.get("last_window_number") or 0
    holding.rolls_over = bool(row["rolls_over"])


def _release(found: Holdings, holding: Holding, now: datetime, *part: Any) -> None:
    """Does in memory what the clock job will record."""
    key, window_number, quantity, kind, name = part
    for counter in holding.counters.get(key, ()):
        if counter.window_number == window_number:
            Posting(now, member=kind and (kind, name)).post(counter, Operation.RELEASE, quantity)
            list(found.pool(key).recarry(holding, counter, now))
