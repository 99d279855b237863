"""One entitlement's limit with one key, through all of its windows."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from app.domain.catalog.features import UNLIMITED, Combine
from app.domain.catalog.merging import Share, merge
from app.domain.catalog.plans import FeatureKind, PlanLimit, Rollover
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import FOREVER, TICK
from app.domain.metering import rollover
from app.domain.metering.counters import Counter
from app.domain.metering.holdings import Holding, View
from app.domain.metering.windows import window_at

OPENS_AT = attrgetter("opens_at")


class Given(NamedTuple):
    terms: PlanLimit
    allowance: Decimal | None
    # The entitlement itself, and the add-ons that raise its limit.
    sources: list[tuple[Holding, Share]]


@dataclass(slots=True, eq=False)
class Series:
    feature: FeatureKind
    holding: Holding
    add_ons: Sequence[Holding]

    @property
    def counters(self) -> Sequence[Counter]:
        return self.holding.counters.get(self.feature.key, ())

    def given(self, view: View, issued_by: datetime = FOREVER) -> Given | None:
        """An add-on that raises the key gives nothing of its own: it lifts its parent's limit."""
        holding, key = self.holding, self.feature.key
        terms = holding.limit_terms(key, view)
        if terms and holding.parent and terms.combine == Combine.RAISE_TO:
            return None
        sources = [(holding, holding.limit_share(terms, view))] if terms else []
        for add_on in self.add_ons:
            theirs = add_on.entitlement.issued_at <= issued_by and add_on.limit_terms(key, view)
            if theirs and theirs.combine == Combine.RAISE_TO and add_on.applies(view):
                terms = terms or theirs
                sources.append((add_on, add_on.limit_share(theirs, view)))
        if terms is None:
            return None
        amount = merge([share for _, share in sources])
        assert isinstance(amount, Decimal)
        return Given(terms, None if amount == UNLIMITED else amount, sources)

    def given_before(self, end: datetime, now: datetime) -> Given | None:
        """An add-on that was backdated into a closed window adds nothing to that window."""
        return self.given(View(now, end - TICK), end - TICK)

    def last_opened(self, at: datetime) -> Counter | None:
        index = bisect_right(self.counters, at, key=OPENS_AT)
        return self.counters[index - 1] if index else None

    def stored_at(self, at: datetime) -> Counter | None:
        last = self.last_opened(at)
        return last if last and last.closes_at and at < last.closes_at else None

    def counter_at(self, terms: PlanLimit, at: datetime) -> Counter:
        """A stored window is a fact. Any other follows from the timeline, and starts unused."""
        if stored := self.stored_at(at):
            return stored
        opens_at, _, restarts = window_at(self.holding, terms, at)
        if last := self.last_opened(at):
            # Releases up to 0.3.0 stored no ends.
            if last.closes_at is None and opens_at <= last.opens_at and restarts == last.restarts:
                return last
            opens_at = max(opens_at, last.closes_at or last.opens_at)
        e = self.holding.entitlement
        return Counter(e.organization_id, e.id, self.feature.key, 0, opens_at, restarts)

    def carried_into(self, window: Counter, now: datetime) -> list[Decimal] | None:
        """The walk goes back to the last stored window, or as far as anything can be carried."""
        holding, restarts = self.holding, window.restarts
        past: list[tuple[Rollover, Decimal | None, Counter]] = []
        while self.feature.rolls_over and (end := window.opens_at) > holding.entitlement.starts_at:
            given = self.given_before(end, now)
            if given is None or given.terms.rollover is None:
                break
            window = self.counter_at(given.terms, end - TICK)
            if window.restarts != restarts or window.opens_at >= end:
                break
            # A wait between two of a biller's periods is no window with an allowance of its own.
            if (
                not window.window_number
                and holding.base.timeline.after_wait(window.opens_at) == end
            ):
                continue
            slept = holding.was_dormant(window.opens_at, end, now)
            past.append((given.terms.rollover, ZERO if slept else given.allowance, window))
            if window.window_number or len(past) >= past[0][0].windows:
                break
        carried = (past and past[-1][2].carried) or []
        for terms, allowance, counter in reversed(past):
            carried = rollover.after_window(carried, allowance, counter, terms)
        return carried if any(carried) else None

    def history_needed(
        self, views: Sequence[View], earliest: datetime, *, is_named: bool, is_exact: bool
    ) -> datetime:
        """Finds from when the timeline must be read to tell the windows of some views.

        FOREVER means that a read of the present will do. With `is_exact`, an unused window needs
        its true start and end, as it does to be stored or capped.
        """
        holding, is_capacity = self.holding, self.feature.is_capacity
        if not self.feature.rolls_over and not (is_exact and holding.changes_at):
            if holding.has_all_phases:
                return FOREVER
            if not is_exact and all(each.closes_at for each in self.counters):
                return FOREVER
        last = self.last_opened(earliest)
        is_unstored = any(
            (is_named or is_capacity or holding.gives(view)) and self.given(view)
            for view in views
            if not self.stored_at(holding.instant(view))
        )
        has_later = any(each.opens_at > earliest for each in self.counters[-1:])
        if self.feature.rolls_over and (is_unstored or has_later):
            return last.opens_at if last else min(holding.entitlement.starts_at, earliest)
        return earliest if is_unstored else FOREVER
