"""An organization's limits with one key, and the counters, caps and rates that go with them."""

from bisect import bisect_right, insort
from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from math import ceil, floor
from operator import attrgetter
from typing import NamedTuple

from app.domain.catalog.features import UNLIMITED, Combine
from app.domain.catalog.merging import Share, merge
from app.domain.catalog.plans import FeatureKind, LimitFamily, PlanLimit, Rollover
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import FOREVER, TICK
from app.domain.entitlements.records import IN_FORCE
from app.domain.entitlements.timeline import HistoryNeeded
from app.domain.metering import caps, rollover
from app.domain.metering.caps import Cap, CapRecords, CapTerms
from app.domain.metering.counters import Counter
from app.domain.metering.holdings import Holding, View
from app.domain.metering.limits import Limit
from app.domain.metering.tallies import LimitWindow, TallyName
from app.domain.metering.windows import Window, window_at

_COUNTS_FROM = attrgetter("counts_from")


class _Given(NamedTuple):
    terms: PlanLimit
    allowance: Decimal | None
    sources: list[tuple[Holding, Share]]


def _gives(holding: Holding, view: View) -> bool:
    return holding.state(view) in IN_FORCE and not holding.is_dormant(view)


def _caps_members(limit: Limit) -> bool:
    return limit.terms.per_beneficiary is not None


def _shortest_window(limits: Sequence[Limit]) -> LimitWindow | None:
    """What a cap of the whole pool goes by, if an older limit's counter reaches back before it."""
    windows = [(each.opens_at, each.resets_at) for each in limits if each.is_in_force]
    closing = ((end - start, start, end) for start, end in windows if end)
    if (shortest := min(closing, default=None)) and min(w[0] for w in windows) < shortest[1]:
        return LimitWindow(floor(shortest[1].timestamp()), ceil(shortest[2].timestamp()))
    return None


class Pool:
    """One organization's limits with one key."""

    def __init__(self, feature: FeatureKind, holdings: Sequence[Holding]) -> None:
        self.key, self.holdings, self._rolls_over = feature.key, holdings, feature.rolls_over
        self.is_capacity = feature.family == LimitFamily.CAPACITY
        self.feature = feature
        # These two are filled in only for a read that asks what could be spent.
        self.cap_records: CapRecords | None = None
        self.paying: dict[str, Pool] = {}
        self._last_seen: tuple[View, list[Limit]] | None = None
        self._add_ons: dict[Holding, list[Holding]] = {}
        for holding in holdings:
            if holding.parent:
                self._add_ons.setdefault(holding.parent, []).append(holding)

    def limits(self, view: View) -> list[Limit]:
        """In force or not, but without those in force that do not cover whom the view names.

        Only capacity counts while it is not in force. Others come with an empty counter then.
        """
        if self._last_seen and self._last_seen[0] == view:
            return self._last_seen[1]
        found = self._own_limits(view)
        if self.cap_records or (view.beneficiary and any(map(_caps_members, found))):
            self._add_caps(found, view)
        if self.paying:
            self._add_rates(found, view)
        if view.beneficiary or view.resource:
            found = [
                each for each in found if not each.is_in_force or each.holding.covers_all(view)
            ]
        self._last_seen = view, found
        return found

    def _own_limits(self, view: View) -> list[Limit]:
        found = []
        for holding in self.holdings:
            counts = self.is_capacity or _gives(holding, view)
            limit = self.limit_of(holding, view) if counts else self._idle(holding, view)
            if limit is None or (holding.entitlement.revoked_at and not view.at):
                limit = self._withdrawn(holding, view)
            if limit:
                found.append(limit)
        return found

    def _planned_terms(self, holding: Holding, view: View) -> Iterator[tuple[Holding, PlanLimit]]:
        given = self._given(holding, view)
        for source, _ in given.sources if given else ():
            if terms := source.limit_terms(self.key, view):
                yield source, terms

    def _add_rates(self, limits: list[Limit], view: View) -> None:
        for limit in limits:
            for source, terms in self._planned_terms(limit.holding, view):
                if terms.rate and source.entitlement.number > limit.rate_number:
                    limit.rate, limit.rate_number = terms.rate, source.entitlement.number

    def _cap_terms(self, view: View) -> Iterator[CapTerms]:
        """A member's own cap replaces the plans' caps on members that have the same window."""
        records, member = self.cap_records, view.beneficiary
        own = [cap for cap in (records.own if records else ()) if cap.member in (None, member)]
        replaced = {cap.window for cap in own if cap.member}
        yield from (cap for cap in own if not (cap.window and self.is_capacity))
        for holding in (each for each in self.holdings if each.state(view) in IN_FORCE):
            highest: dict[object, CapTerms] = {}
            owner, given = holding.entitlement.id, list(self._planned_terms(holding, view))
            if member and given and (most := given[0][1].per_beneficiary) is not None:
                highest[None] = CapTerms(most, None, member, owner)
            for index, (_, terms) in enumerate(given if records else ()):
                for cap in caps.planned(terms, owner, member):
                    # An add-on that raises a limit raises its caps, and imposes none.
                    if not index or cap.quantity > highest.get(cap.identity, cap).quantity:
                        highest[cap.identity] = cap
            yield from (c for c in highest.values() if not (c.member and c.window in replaced))

    def tally_names(self, view: View) -> Iterator[TallyName]:
        records = self.cap_records
        assert records
        window = _shortest_window(self._own_limits(view)) if records.goes_by_limits else None
        return filter(None, (records.name_of(cap, window) for cap in self._cap_terms(view)))

    def _add_caps(self, limits: list[Limit], view: View) -> None:
        records, counting = (
            self.cap_records,
            [e for e in limits if e.is_in_force or self.is_capacity],
        )
        window = _shortest_window(limits) if records and records.goes_by_limits else None
        for terms in self._cap_terms(view):
            owner, cap = terms.entitlement_id, Cap(terms, view.now)
            # A plan's cap spans its add-ons, unless it goes by the limit's own window.
            spanned = [
                each
                for each in counting
                if owner in (None, each.entitlement.id, terms.window and each.entitlement.parent_id)
            ]
            name = records and records.name_of(terms, window)
            # Usage that is recorded late may belong to a window that has closed.
            has_closed = name and view.at and name.bucket(view.at).expiry <= view.now.timestamp()
            cap.tally = records.tallies.get(name) if records and name and not has_closed else None
            if cap.tally is None:
                if terms.window:
                    continue
                cap.windows = [(each.counter, each.resets_at) for each in spanned]
            if owner is None or any(e.entitlement.id == owner and e.is_in_force for e in spanned):
                for each in spanned:
                    each.caps = *each.caps, cap

    def moved(self, counter: Counter) -> None:
        """Call it after a posting, which can change what other counters' limits look like."""
        seen = self._last_seen[1] if self._last_seen else ()
        if self.is_capacity or all(limit.counter is not counter for limit in seen):
            self._last_seen = None

    def limit_of(self, holding: Holding, view: View) -> Limit | None:
        # Counters are shared among views, and this may give one another allowance.
        self._last_seen = None
        if (given := self._given(holding, view)) is None:
            return None
        at = holding.instant(view)
        window = window_at(holding, given.terms, at)
        allowance = ((view.at and self._given_now(holding, view, window)) or given).allowance
        if counter := self._counter(holding, window, at):
            if counter.allowance != allowance:
                counter.allowance = allowance
                counter.rearm()
        else:
            counter = self._new_counter(holding, window)
            counter.allowance = allowance
            counter.carried = self.carried_into(holding, window, view.now)
        gives = _gives(holding, view)
        return Limit(
            self.feature,
            self.paying,
            holding,
            given.terms,
            counter,
            window.closes_at,
            view,
            gives,
            given.sources,
        )

    def _idle(self, holding: Holding, view: View) -> Limit | None:
        if (given := self._given(holding, view)) is None:
            return None
        counter = self._new_counter(holding, Window(holding.entitlement.starts_at, None))
        return Limit(
            self.feature,
            self.paying,
            holding,
            given.terms,
            counter,
            None,
            view,
            False,
            given.sources,
        )

    def _new_counter(self, holding: Holding, window: Window) -> Counter:
        e, (opens_at, _, restarts) = holding.entitlement, window
        return Counter(e.organization_id, e.id, self.key, 0, opens_at, restarts, None)

    def changes(self, view: View) -> Iterator[datetime | None]:
        """When an entitlement that was, is or will be in the pool next changes, or its override."""
        for pool in self.paying.values():
            yield from pool.changes(view)
        for holding in self.holdings:
            if holding.is_metered(self.key):
                yield holding.next_change(view)
                yield from holding.changes(self.key, view)

    def keep(self, limit: Limit) -> Counter:
        """The limit's counter, which gets its number and its place if it is new."""
        holding, counter = limit.holding, limit.counter
        if not counter.window_number:
            counter.window_number = holding.last_window_number = holding.last_window_number + 1
            insort(holding.counters.setdefault(self.key, []), counter, key=_COUNTS_FROM)
        return counter

    def _given(self, holding: Holding, view: View, issued_by: datetime = FOREVER) -> _Given | None:
        """An add-on that raises the key has no counter: it lifts its parent's limit."""
        terms = holding.limit_terms(self.key, view)
        if terms and holding.parent and terms.combine == Combine.RAISE_TO:
            return None
        sources = [(holding, holding.limit_share(terms, view))] if terms else []
        for add_on in self._add_ons.get(holding, ()):
            if add_on.entitlement.issued_at > issued_by:
                continue
            theirs = add_on.limit_terms(self.key, view)
            if theirs and theirs.combine == Combine.RAISE_TO and add_on.applies(view):
                terms = terms or theirs
                sources.append((add_on, add_on.limit_share(theirs, view)))
        if terms is None:
            return None
        amount = merge([share for _, share in sources])
        assert isinstance(amount, Decimal)
        return _Given(terms, None if amount == UNLIMITED else amount, sources)

    def _given_now(self, holding: Holding, view: View, window: Window) -> _Given | None:
        """A window that goes on has today's allowance, whichever of its instants is asked about."""
        present = view._replace(at=None)
        given = self._given(holding, present)
        running = given and window_at(holding, given.terms, holding.instant(present))
        return given if running and running[::2] == window[::2] else None

    def _counter(self, holding: Holding, window: Window, at: datetime) -> Counter | None:
        counters = holding.counters.get(self.key, ())
        for index in reversed(range(bisect_right(counters, at, key=_COUNTS_FROM))):
            if counters[index].counts_from < window.opens_at:
                break
            if counters[index].restarts == window.restarts:
                return counters[index]
        return None

    def _withdrawn(self, holding: Holding, view: View) -> Limit | None:
        for counter in holding.counters.get(self.key, ()) if self.is_capacity else ():
            if counter.used or counter.reserved:
                terms = PlanLimit(key=self.key, family=LimitFamily.CAPACITY)
                return Limit(self.feature, self.paying, holding, terms, counter, None, view, False)
        return None

    def carried_into(self, holding: Holding, window: Window, now: datetime) -> list[Decimal] | None:
        """Goes back to the last window with a counter, or as far as anything can be carried."""
        if not self._rolls_over:
            return None
        past: list[tuple[Rollover, Decimal | None, Counter | None]] = []
        while (at := window.opens_at - TICK) >= holding.entitlement.starts_at:
            planned = holding.planned_limit(holding.timeline.plan_at(at), self.key)
            if planned and planned.rollover is None:
                break
            if at < holding.history_from:
                raise HistoryNeeded(self._oldest_carried(holding, window, planned))
            # An add-on that was backdated into a closed window adds nothing to what that left.
            given = self._given(holding, View(now, at), at)
            if given is None or given.terms.rollover is None:
                break
            restarts, window = window.restarts, window_at(holding, given.terms, at)
            if window.restarts != restarts or window.opens_at > at:
                break
            slept = holding.was_dormant(window.opens_at, at + TICK, now)
            allowance = ZERO if slept else given.allowance
            past.append((given.terms.rollover, allowance, self._counter(holding, window, at)))
            if past[-1][2] or len(past) >= past[0][0].windows:
                break
        carried = (past and past[-1][2] and past[-1][2].carried) or []
        for terms, allowance, counter in reversed(past):
            carried = rollover.after_window(carried, allowance, counter, terms)
        return carried if any(carried) else None

    def _oldest_carried(
        self, holding: Holding, window: Window, terms: PlanLimit | None
    ) -> datetime:
        """About where `carried_into` will stop. If it goes further, it asks for history again."""
        at = window.opens_at - TICK
        count = terms.rollover.windows if terms and terms.rollover else 1
        length = (window.closes_at or window.opens_at) - window.opens_at
        counted = [c.counts_from for c in holding.counters.get(self.key, ()) if c.counts_from <= at]
        return max([at - min(length * count, at - holding.entitlement.starts_at), *counted])

    def recarry(self, holding: Holding, changed: Counter, now: datetime) -> Iterator[Counter]:
        """Corrects what later windows were left, and yields each counter that this changes."""
        counters = holding.counters.get(self.key, ()) if self._rolls_over else ()
        for counter in counters[bisect_right(counters, changed.counts_from, key=_COUNTS_FROM) :]:
            if not self.correct(holding, counter, now):
                return
            yield counter

    def correct(self, holding: Holding, counter: Counter, now: datetime) -> bool:
        """Works out afresh what a counter's window was left. True if that changed it."""
        window = self.window_of(holding, counter, now)
        if not window or (carried := self.carried_into(holding, window, now)) == counter.carried:
            return False
        counter.carried = carried
        counter.rearm()
        return True

    def window_of(self, holding: Holding, counter: Counter, now: datetime) -> Window | None:
        """None if the timeline has since been rewritten under it, as a biller may."""
        at = max(counter.counts_from, holding.entitlement.starts_at)
        if at < holding.history_from:
            raise HistoryNeeded(min(at, now))
        given = self._given(holding, View(now, at))
        window = given and window_at(holding, given.terms, at)
        return window if window and window[::2] == (counter.counts_from, counter.restarts) else None
