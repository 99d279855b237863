"""A limit as it stands at one instant: its terms, its window and that window's counter."""

from bisect import bisect_right, insort
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from app.domain.catalog.features import UNLIMITED, Combine
from app.domain.catalog.merging import Share, merge
from app.domain.catalog.plans import FeatureKind, LimitFamily, PlanLimit, Rollover
from app.domain.core import calendar
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import FOREVER, TICK
from app.domain.entitlements.records import IN_FORCE, Entitlement
from app.domain.entitlements.timeline import HistoryNeeded
from app.domain.metering import rollover
from app.domain.metering.counters import Counter, Member
from app.domain.metering.holdings import Holding, View
from app.domain.metering.windows import Window, window_at

_COUNTS_FROM = attrgetter("counts_from")


@dataclass(slots=True)
class Limit:
    holding: Holding
    terms: PlanLimit
    counter: Counter
    resets_at: datetime | None
    view: View
    # False while its entitlement is dormant, too.
    is_in_force: bool
    # Its own entitlement, and the add-ons that raise it.
    sources: Sequence[tuple[Holding, Share]] = ()

    @property
    def entitlement(self) -> Entitlement:
        return self.holding.entitlement

    @property
    def opens_at(self) -> datetime:
        return window_at(self.holding, self.terms, self.holding.instant(self.view)).opens_at

    @property
    def is_withdrawn(self) -> bool:
        """Capacity that is still in use, though the entitlement no longer grants any."""
        return not self.sources

    @property
    def spending_order(self) -> tuple[datetime, int]:
        lost_at = min(self.resets_at or FOREVER, self.entitlement.access_ends_at or FOREVER)
        return lost_at, self.entitlement.number

    def is_of(self, entitlement_id: str | None) -> bool:
        holdings = (self.holding, *(holding for holding, _ in self.sources))
        return any(holding.entitlement.id == entitlement_id for holding in holdings)

    def cap_left(self, member: Member | None) -> Decimal:
        if member is None or (cap := self.terms.per_beneficiary) is None:
            return UNLIMITED
        return max(cap - self.counter.taken_by(member), ZERO)

    def refilled(self) -> "Limit":
        """As its next window would open, on the same terms."""
        old, terms = self.counter, self.terms.rollover
        place = (
            old.organization_id,
            old.entitlement_id,
            old.limit_key,
            0,
            old.counts_from,
            old.restarts,
        )
        carried = (
            rollover.after_window(old.carried or (), old.allowance, old, terms) if terms else None
        )
        return replace(self, counter=Counter(*place, old.allowance, carried))

    @property
    def carried(self) -> Decimal:
        return sum(self.counter.carried or (), ZERO)

    @property
    def carried_lapses_at(self) -> datetime | None:
        """When the oldest of what is left of it does, if the entitlement goes on."""
        further = rollover.windows_left(self.counter, self.terms.rollover)
        if further is None or self.resets_at is None:
            return None
        base = (self.holding.parent or self.holding).entitlement
        step, at = self.terms.reset_every or base.term, self.resets_at
        if not (step and further):
            return at
        anchor = base.anchor_at if self.terms.reset_every else base.term_anchor_at
        zone = base.quota_time_zone
        anchor = anchor if calendar.window(anchor, step, at, zone)[0] == at else at
        for _ in range(further):
            at = calendar.window(anchor, step, at, zone)[1]
        return at


class _Given(NamedTuple):
    terms: PlanLimit
    allowance: Decimal | None
    sources: list[tuple[Holding, Share]]


def _gives(holding: Holding, view: View) -> bool:
    return holding.state(view) in IN_FORCE and not holding.is_dormant(view)


class Pool:
    """One organization's limits with one key."""

    def __init__(self, feature: FeatureKind, holdings: Sequence[Holding]) -> None:
        self.key, self.holdings, self._rolls_over = feature.key, holdings, feature.rolls_over
        self.is_capacity = feature.family == LimitFamily.CAPACITY
        self._add_ons: dict[Holding, list[Holding]] = {}
        for holding in holdings:
            if holding.parent:
                self._add_ons.setdefault(holding.parent, []).append(holding)

    def limits(self, view: View) -> list[Limit]:
        """In force or not, but without those in force that do not cover whom the view names.

        Only capacity counts while it is not in force. Others come with an empty counter then.
        """
        found = []
        for holding in self.holdings:
            counts = self.is_capacity or _gives(holding, view)
            limit = self.limit_of(holding, view) if counts else self._idle(holding, view)
            if limit is None or (holding.entitlement.revoked_at and not view.at):
                limit = self._withdrawn(holding, view)
            if limit and (not limit.is_in_force or holding.covers_all(view)):
                found.append(limit)
        return found

    def limit_of(self, holding: Holding, view: View) -> Limit | None:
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
        return Limit(holding, given.terms, counter, window.closes_at, view, gives, given.sources)

    def _idle(self, holding: Holding, view: View) -> Limit | None:
        if (given := self._given(holding, view)) is None:
            return None
        counter = self._new_counter(holding, Window(holding.entitlement.starts_at, None))
        return Limit(holding, given.terms, counter, None, view, False, given.sources)

    def _new_counter(self, holding: Holding, window: Window) -> Counter:
        e, (opens_at, _, restarts) = holding.entitlement, window
        return Counter(e.organization_id, e.id, self.key, 0, opens_at, restarts, None)

    def changes(self, view: View) -> Iterator[datetime | None]:
        """When an entitlement that was, is or will be in the pool next changes, or its override."""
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
                return Limit(holding, terms, counter, None, view, False)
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
