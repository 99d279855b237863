"""One organization's holdings, put together from the rows of sql/queries/metering/holdings.sql."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import chain
from operator import itemgetter
from typing import Any

from app.db.connection import Row
from app.domain.catalog.plans import FeatureKind
from app.domain.core.calendar import FOREVER
from app.domain.entitlements import scheduling
from app.domain.entitlements.timeline import Timeline
from app.domain.metering.books import Books
from app.domain.metering.caps import Spender
from app.domain.metering.counters import Counter, Operation
from app.domain.metering.holdings import Holding, View, link_conditions
from app.domain.metering.ledger import Move, StoredWindow
from app.domain.metering.pools import Pool
from app.services.catalog.kept import CatalogPart
from app.services.core import scope
from app.services.core.session import Session
from app.services.entitlements.reads import timelines

_NUMBER = itemgetter(1)
COUNTER_WIDTH = 17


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
    # When the first reservation of each key runs out.
    reservation_ends: dict[str, datetime]
    # The rows of reservations that have run out. Only a read with history has them.
    lapsed: Sequence[Sequence[Any]]
    # Only a read for writing has these three.
    low_until: datetime | None
    measured_at: datetime | None
    time_zone: str
    history_from: datetime
    is_locked: bool = False
    holdings: list[Holding] = field(default_factory=list)
    # By entitlement id: each facet's id, name key and values.
    facets: dict[str, Sequence[tuple[str, str, list[str]]]] = field(default_factory=dict)
    _by_key: dict[str, Pool] = field(default_factory=dict)
    _pools: dict[str, Pool] | None = None

    def feature(self, key: str) -> FeatureKind:
        return self.features.get(key) or FeatureKind(key)

    def pool(self, key: str) -> Pool:
        if (found := self._by_key.get(key)) is None:
            found = self._by_key[key] = Pool(self.feature(key), self.holdings, self.is_locked)
        return found

    @property
    def pools(self) -> dict[str, Pool]:
        """There is a pool for every key that one of the holdings' plans limits."""
        if self._pools is None:
            plans = (limits for holding in self.holdings for limits in holding.limits.values())
            self._pools = {key: self.pool(key) for key in dict.fromkeys(chain(*plans))}
        return self._pools

    def reservation_ends_at(self, pool: Pool) -> datetime | None:
        """Finds when the first reservation runs out on a key, or on one that pays for it."""
        if not (ends := self.reservation_ends):
            return None
        return min(filter(None, map(ends.get, (pool.key, *pool.paying))), default=None)

    def has_lapsed(self, now: datetime) -> bool:
        return bool(self.lapsed) or any(at <= now for at in self.reservation_ends.values())

    @property
    def may_lack_history(self) -> bool:
        """Most reads do not, and are spared the search."""
        for each in self.holdings:
            if each.entitlement.changes_at or not each.timeline.has_all_phases:
                return True
            if any(self.features[k].rolls_over for keys in each.limits.values() for k in keys):
                return True
        return bool(self.reservation_ends or self.lapsed)

    def history_needed(self, views: Sequence[View], named: Collection[str]) -> datetime:
        """Finds from when the timelines must be read for some views, of which the first is of the
        present. FOREVER means that a read of the present will do."""
        now = views[0].now
        rolling = (View(now, row[3]) for row in self.lapsed if self.feature(row[1]).rolls_over)
        views = [*views, *rolling]
        earliest = min(view.at or now for view in views)
        if self.lapsed and earliest < self.history_from:
            return earliest
        needed = [now if self.has_lapsed(now) and not self.is_locked else FOREVER]
        needed += [now for each in self.holdings if self._needs_earlier_terms(each)]
        for pool in self.pools.values():
            is_exact = self.is_locked or pool.feature.has_caps
            needed += [
                series.history_needed(views, earliest, is_named=each in named, is_exact=is_exact)
                for each, series in pool.series.items()
            ]
        return min(needed)

    def _needs_earlier_terms(self, holding: Holding) -> bool:
        """An override of a limit that its plan lacks goes on under the last plan that had it."""
        planned = holding.limits.get(holding.entitlement.plan_id, ())
        return not holding.timeline.has_all_phases and any(
            self.feature(each.key).family and each.key not in planned
            for each in holding.timeline.overrides
        )

    def release_lapsed(self, now: datetime) -> None:
        """Does in memory what the clock job will record within a second or so."""
        for entitlement_id, key, number, _, parent_id, quantity, paid, at, *spent in self.lapsed:
            series = (pool := self.pool(key)).series.get(entitlement_id)
            known = {each.window_number: each for each in series.counters} if series else {}
            # A window that was not read bears on nothing but the caps.
            counter = known.get(number) or Counter("", entitlement_id, key, number, FOREVER, 0)
            move = Move(StoredWindow(counter, parent_id), Operation.RELEASE, quantity, paid)
            kind, name, attributes = spent
            spender = Spender(name and (kind, name), tuple((attributes or {}).items()))
            Books(now).move(pool, move, spender, at)


def plan_ids(rows: Iterable[Row]) -> set[str]:
    found = set()
    for row in rows:
        found |= {row["plan_id"], *(phase[2] for phase in row["phases"] or ())}
        if (scheduled := row["scheduled"]) and scheduled["terms"]:
            found.add(scheduled["terms"]["plan_id"])
    return found - {None}


def holdings(
    session: Session,
    rows: list[Row],
    catalog: CatalogPart,
    key: str | None = None,
    name_key: str | None = None,
    suppose: Callable[[Timeline], None] | None = None,
) -> Holdings:
    """`suppose` may change each stored timeline, before time is applied to it."""
    first, now = rows[0], session.now
    ends = {k: at for k, at in first["reservation_ends"] or () if at and k in catalog.features}
    held = Holdings(
        *(first["owner"], first.get("owner_external_id"), first["is_archived"], catalog.features),
        *(first.get("definition"), ends, first.get("lapsed") or ()),
        *(first.get("low_until"), first.get("measured_at"), first.get("time_zone", "")),
        first.get("since") or FOREVER,
    )
    if first[0] is None:
        return held
    by_id: dict[str | None, Holding] = {}
    # Parents come first.
    for row in sorted(rows, key=_NUMBER):
        timeline = timelines.from_row(row)
        if parent := by_id.get(timeline.entitlement.parent_id):
            timeline.parent = parent.timeline
        if suppose:
            suppose(timeline)
        e = timeline.entitlement
        e.parent = parent.entitlement if parent else None
        holding = by_id[e.id] = Holding(e, timeline, parent=parent)
        scheduling.catch_up(timeline, now)
        if held.history_from < FOREVER:
            holding.history_from = held.history_from
            scheduling.foresee(timeline, now)
        _add_terms(holding, catalog, key, is_narrow=bool(key or name_key))
        _add_usage(holding, row)
        if facets := row.get("facets"):
            held.facets[e.id] = facets
    held.holdings = list(by_id.values())
    link_conditions(held.holdings)
    scope.admit(session.caller, [holding.entitlement for holding in held.holdings])
    return held


def _add_terms(holding: Holding, catalog: CatalogPart, key: str | None, is_narrow: bool) -> None:
    e, timeline = holding.entitlement, holding.timeline
    for plan_id in (e.plan_id, e.next_plan_id, *(phase.plan_id for phase in timeline.phases)):
        if plan_id and plan_id not in holding.limits:
            features, limits, condition, holding.refills[plan_id] = catalog.plans[plan_id]
            if condition:
                holding.conditions[plan_id] = condition
            if is_narrow:
                features = {key: features[key]} if key and key in features else {}
                limits = {key: limits[key]} if key and key in limits else {}
            holding.features[plan_id], holding.limits[plan_id] = features, limits
    if timeline.overrides:
        wanted = (each for each in timeline.overrides if not is_narrow or each.key == key)
        timeline.overrides = [each for each in wanted if each.key in catalog.features]


def stored_counter(organization_id: str, entitlement_id: str, columns: Sequence[Any]) -> Counter:
    counter = Counter(organization_id, entitlement_id, *columns)
    counter.carried = counter.carried and list(map(Decimal, counter.carried))
    return counter


def _add_usage(holding: Holding, row: Row) -> None:
    e = holding.entitlement
    for columns in row["counters"] or ():
        counter = stored_counter(e.organization_id, e.id, columns[:COUNTER_WIDTH])
        for kind, name, taken in columns[-1] if len(columns) > COUNTER_WIDTH else ():
            counter.note_taken((kind, name), taken)
        holding.counters.setdefault(counter.limit_key, []).append(counter)
    for kind, entity_type, entity_id, place in filter(None, row.get("attached") or ()):
        holding.attached[kind, entity_type, entity_id] = place
    holding.last_window_number = row.get("last_window_number") or 0
