"""One organization's holdings, put together from the rows of sql/queries/metering/holdings.sql."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import chain
from operator import itemgetter
from typing import Any

from app.db.connection import Row
from app.domain.catalog.plans import FeatureKind
from app.domain.core.amounts import ZERO
from app.domain.entitlements import scheduling
from app.domain.entitlements.timeline import HistoryNeeded, Period, Phase, Timeline
from app.domain.metering.counters import Counter
from app.domain.metering.holdings import Holding, link_conditions
from app.domain.metering.ledger import Operation, Posting
from app.domain.metering.pools import Pool
from app.services.catalog.kept import CatalogPart
from app.services.core import scope
from app.services.core.session import Session
from app.services.entitlements.reads import timelines
from app.services.entitlements.reads.records import WIDTH, stored

_NUMBER = itemgetter(1)
_COUNTER_WIDTH = 12


@dataclass(slots=True)
class Holdings:
    # None if there is no such organization within the caller's reach.
    organization_id: str | None
    # A read of one key lacks it.
    external_id: str | None
    is_archived: bool
    # Those of the catalog that the caller may ask about.
    features: Mapping[str, FeatureKind]
    # Of the definition that was named, if there is one.
    definition_id: str | None
    # When the first hold on each key runs out.
    hold_ends: dict[str, datetime]
    # The ledger rows of holds that have run out. Only a read with history has them.
    lapsed: Sequence[Sequence[Any]]
    # As stored for the key's pool. Only a read for writing has it.
    low_until: datetime | None
    holdings: list[Holding] = field(default_factory=list)
    # By entitlement id: each facet's id, name key and values.
    facets: dict[str, Sequence[tuple[str, str, list[str]]]] = field(default_factory=dict)
    _by_key: dict[str, Pool] = field(default_factory=dict)
    _pools: dict[str, Pool] | None = None

    def feature(self, key: str) -> FeatureKind:
        return self.features.get(key) or FeatureKind(key)

    def pool(self, key: str) -> Pool:
        if (found := self._by_key.get(key)) is None:
            found = self._by_key[key] = Pool(self.feature(key), self.holdings)
        return found

    @property
    def pools(self) -> dict[str, Pool]:
        """Of every key that a plan of theirs limits."""
        if self._pools is None:
            plans = (limits for holding in self.holdings for limits in holding.limits.values())
            self._pools = {key: self.pool(key) for key in dict.fromkeys(chain(*plans))}
        return self._pools

    def hold_ends_at(self, pool: Pool) -> datetime | None:
        """When the first hold runs out on a key, or on one that pays for it."""
        if not self.hold_ends:
            return None
        return min(filter(None, map(self.hold_ends.get, (pool.key, *pool.paying))), default=None)

    def has_lapsed_holds(self, now: datetime) -> bool:
        return bool(self.lapsed) or any(at <= now for at in self.hold_ends.values())

    def release_lapsed_holds(self, now: datetime) -> None:
        """Does in memory what the clock job will record within a second or so."""
        if self.hold_ends and min(self.hold_ends.values()) <= now:
            raise HistoryNeeded(now)
        for entitlement_id, key, number, counts_from, quantity, kind, name, *more in self.lapsed:
            paid, taken_at, parent_id = more
            if taken_at and (records := self.pool(key).cap_records):
                records.count(
                    kind and (kind, name), (entitlement_id, parent_id), taken_at, -quantity
                )
            for holding in (h for h in self.holdings if h.entitlement.id == entitlement_id):
                if self.feature(key).rolls_over and counts_from < holding.history_from:
                    raise HistoryNeeded(counts_from)
                for counter in holding.counters.get(key, ()):
                    if counter.window_number == number:
                        posting = Posting(now, member=kind and (kind, name))
                        posting.post(counter, Operation.RELEASE, quantity, paid=paid)
                        list(self.pool(key).recarry(holding, counter, now))


def plan_ids(rows: Iterable[Row]) -> set[str]:
    """Every plan version that the rows name."""
    found = set()
    for row in rows:
        found.add(row["plan_id"])
        if (scheduled := row["scheduled"]) and scheduled["terms"]:
            found.add(scheduled["terms"]["plan_id"])
        if phases := row.get("phases"):
            found.update(phase[2] for phase in phases)
    return found - {None}


def holdings(
    session: Session, rows: list[Row], catalog: CatalogPart, key: str | None, name_key: str | None
) -> Holdings:
    first, now = rows[0], session.now
    held = Holdings(
        first["owner"],
        first.get("owner_external_id"),
        first["is_archived"],
        catalog.features,
        first.get("definition"),
        {each: at for each, at in first["hold_ends"] or () if at and each in catalog.features},
        first.get("lapsed") or (),
        first.get("low_until"),
    )
    if first[0] is None:
        return held
    by_id: dict[str | None, Holding] = {}
    # Parents come first.
    for row in sorted(rows, key=_NUMBER):
        since = row.get("since")
        timeline = timelines.from_row(row) if since else _present_timeline(row)
        e = timeline.entitlement
        holding = by_id[e.id] = Holding(e, timeline, parent=by_id.get(e.parent_id))
        if holding.parent:
            timeline.parent, e.parent = holding.parent.timeline, holding.parent.entitlement
        scheduling.catch_up(timeline, now)
        if since:
            holding.history_from = since
            scheduling.foresee(timeline, now)
        _add_terms(holding, catalog, key, is_narrow=bool(key or name_key))
        _add_usage(holding, row)
        if timeline.overrides and _needs_earlier_terms(holding, held):
            raise HistoryNeeded(now)
        if facets := row.get("facets"):
            held.facets[e.id] = facets
    held.holdings = list(by_id.values())
    link_conditions(held.holdings)
    scope.admit(session.caller, [holding.entitlement for holding in held.holdings])
    return held


def _present_timeline(row: Row) -> Timeline:
    timeline = Timeline(stored(row[:WIDTH]))
    if overrides := row["overrides"]:
        timeline.overrides = list(map(timelines.override, overrides))
    if periods := row["periods"]:
        timeline.periods = [Period(*each) for each in periods]
    if phases := row["phases"]:
        timeline.phases = [Phase(*each) for each in phases]
    return timeline


def _add_terms(holding: Holding, catalog: CatalogPart, key: str | None, is_narrow: bool) -> None:
    e, timeline = holding.entitlement, holding.timeline
    for plan_id in (e.plan_id, e.next_plan_id, *(phase.plan_id for phase in timeline.phases)):
        if plan_id and plan_id not in holding.limits:
            features, limits, condition = catalog.plans[plan_id]
            if condition:
                holding.conditions[plan_id] = condition
            if is_narrow:
                features = {key: features[key]} if key and key in features else {}
                limits = {key: limits[key]} if key and key in limits else {}
            holding.features[plan_id], holding.limits[plan_id] = features, limits
    if timeline.overrides:
        wanted = (each for each in timeline.overrides if not is_narrow or each.key == key)
        timeline.overrides = [each for each in wanted if each.key in catalog.features]


def _needs_earlier_terms(holding: Holding, held: Holdings) -> bool:
    """An override of a limit that its plan lacks goes on under the last plan that had it."""
    planned = holding.limits.get(holding.entitlement.plan_id, ())
    return not holding.timeline.has_all_phases and any(
        held.feature(each.key).family and each.key not in planned
        for each in holding.timeline.overrides
    )


def stored_counter(organization_id: str, entitlement_id: str, columns: Sequence[Any]) -> Counter:
    counter = Counter(organization_id, entitlement_id, *columns)
    counter.carried = counter.carried and list(map(Decimal, counter.carried))
    return counter


def _add_usage(holding: Holding, row: Row) -> None:
    e = holding.entitlement
    for columns in row["counters"] or ():
        counter = stored_counter(e.organization_id, e.id, columns[:_COUNTER_WIDTH])
        for kind, name, taken in columns[-1] if len(columns) > _COUNTER_WIDTH else ():
            counter.add_taken((kind, name), taken or ZERO)
        holding.counters.setdefault(counter.limit_key, []).append(counter)
    for kind, entity_type, entity_id, place in filter(None, row.get("attached") or ()):
        holding.attached[kind, entity_type, entity_id] = place
    holding.window_summary = row.get("window_summary")
    holding.last_window_number = row.get("last_window_number") or 0
