"""An organization's limits with one key. Reading a pool changes nothing."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from app.domain.catalog.plans import FeatureKind, LimitFamily, PlanLimit
from app.domain.core.calendar import FOREVER
from app.domain.metering import capping
from app.domain.metering.caps import CapRecords
from app.domain.metering.counters import Counter
from app.domain.metering.holdings import Holding, View
from app.domain.metering.limits import Limit
from app.domain.metering.series import Series
from app.domain.metering.windows import resets_at

# An organization's id, and a limit's key.
PoolName = tuple[str, str]
_NO_END = (None, FOREVER)


class Pool:
    def __init__(
        self, feature: FeatureKind, holdings: Sequence[Holding], is_locked: bool = False
    ) -> None:
        self.feature, self.key, self.holdings = feature, feature.key, holdings
        self._is_locked = is_locked
        # These two are filled in only for a read that asks what could be spent.
        self.cap_records: CapRecords | None = None
        self.paying: dict[str, Pool] = {}
        self._seen: dict[View, list[Limit]] = {}
        add_ons: dict[Holding | None, list[Holding]] = {}
        for holding in holdings:
            if holding.parent and holding.is_metered(self.key):
                add_ons.setdefault(holding.parent, []).append(holding)
        # By entitlement id.
        self.series = {
            each.entitlement.id: Series(feature, each, add_ons.get(each, ()))
            for each in holdings
            if each.is_metered(self.key) or each in add_ons or self.key in each.counters
        }

    def limits(self, view: View) -> list[Limit]:
        """Lists the limits with their caps and rates, whether or not they are in force.

        A limit in force that does not cover whom the view names is left out.
        """
        if view.attributes and not (self.cap_records or self.paying):
            # Only caps go by attributes, so other views can share their limits.
            view = View(*view[:-1])
        if (found := self._seen.get(view)) is None:
            found = self.bare_limits(view)
            if self.cap_records or view.beneficiary:
                capping.attach(found, self.cap_records, view)
            if view.beneficiary or view.resource:
                found = [e for e in found if not e.is_in_force or e.holding.covers_all(view)]
            self._seen[view] = found
        return found

    def forget(self) -> None:
        """Drops the limits that were worked out, since a window has been stored or redrawn."""
        self._seen.clear()

    def bare_limits(self, view: View) -> list[Limit]:
        # A check with `at` asks only what was given then, so it needs no counters.
        has_counters, found = self._is_locked or not view.at, []
        for series in self.series.values():
            holding = series.holding
            is_counted = self.feature.is_capacity or (has_counters and holding.gives(view))
            limit = self._limit(series, view, is_counted=is_counted)
            if limit is None or (holding.entitlement.revoked_at and not view.at):
                limit = self._withdrawn(series, view)
            if limit:
                found.append(limit)
        return found

    def limit_of(self, entitlement_id: str, now: datetime) -> Limit | None:
        """Gives one entitlement's limit in its present window, whatever its state."""
        series = self.series.get(entitlement_id)
        return self._limit(series, View(now), is_counted=True) if series else None

    def _limit(self, series: Series, view: View, *, is_counted: bool) -> Limit | None:
        """A limit that is not counted comes with an empty counter, and with no end."""
        if (given := series.given(view)) is None:
            return None
        holding, e, end = series.holding, series.holding.entitlement, None
        terms, allowance, sources = given
        if is_counted:
            counter = series.counter_at(terms, at := holding.instant(view))
            # A stored end allows for a scheduled change, and a limit's goes by the present terms.
            is_stored = not (view.at or holding.changes_at) and counter.closes_at not in _NO_END
            end = counter.closes_at if is_stored else resets_at(holding, terms, at)
            if not counter.window_number:
                counter.carried = series.carried_into(counter, view.now)
            # A window that goes on has today's allowance, whichever of its instants is asked about.
            if view.at and (today := series.given(present := view._replace(at=None))):
                running = series.counter_at(today.terms, holding.instant(present))
                if (running.opens_at, running.restarts) == (counter.opens_at, counter.restarts):
                    allowance = today.allowance
        else:
            counter = Counter(e.organization_id, e.id, self.key, 0, e.starts_at, 0)
        state = view, holding.gives(view), allowance, end, sources
        return Limit(self.feature, self.paying, holding, terms, counter, *state)

    def _withdrawn(self, series: Series, view: View) -> Limit | None:
        for counter in series.counters:
            if self.feature.is_capacity and (counter.used or counter.reserved):
                terms = PlanLimit(key=self.key, family=LimitFamily.CAPACITY)
                state = view, False, counter.allowance
                return Limit(self.feature, self.paying, series.holding, terms, counter, *state)
        return None

    def changes(self, view: View) -> Iterator[datetime | None]:
        """Yields when each entitlement that has the key next changes, and each of its overrides."""
        for pool in self.paying.values():
            yield from pool.changes(view)
        for holding in self.holdings:
            if holding.is_metered(self.key):
                yield holding.next_change(view)
                yield from holding.changes(self.key, view)
