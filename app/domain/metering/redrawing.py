"""Keeps stored windows true to the timeline: their bounds, their allowances and their rollover."""

from bisect import insort
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from app.domain.core.calendar import BEGINNING, FOREVER, TICK
from app.domain.entitlements import lifecycle
from app.domain.entitlements.reaches import Link, Reach
from app.domain.metering.counters import Counter
from app.domain.metering.holdings import View
from app.domain.metering.series import OPENS_AT, Given, Series
from app.domain.metering.windows import REMAINDER, Window, lasting_window, window_at


class Refiling(NamedTuple):
    """The rows of the `sources` that count from the opening of `later` on belong to `later`.
    Any older rows that `later` has belong to `earlier`."""

    sources: list[Counter]
    later: Counter
    earlier: Counter


def drawn_at(series: Series, at: datetime, now: datetime) -> Window | None:
    """Gives the window by the timeline alone, or None while the entitlement lacks the limit."""
    if not series.feature.is_quota:
        return lasting_window(series.holding, series.feature.family, at)
    given = series.given(View(now, at))
    return given and window_at(series.holding, given.terms, at)


def _first_instant(series: Series, counter: Counter) -> datetime:
    owner = series.holding.base if series.feature.is_quota else series.holding
    return max(filter(None, (counter.opens_at, counter.redrawn_at, owner.entitlement.starts_at)))


def _holds(series: Series, counter: Counter, window: Window | None) -> bool:
    """Tells whether a window that is drawn at or after the counter's start is the counter's."""
    first = _first_instant(series, counter)
    return window is not None and window.opens_at <= first and window.restarts == counter.restarts


def _turning_points(series: Series) -> Iterator[datetime]:
    """Yields the instants, apart from a calendar's boundaries, at which a window may end."""
    holding = series.holding
    for each in (holding, holding.base, *series.add_ons):
        yield each.entitlement.starts_at
        yield from (phase.ends_at for phase in each.timeline.phases)
        yield from (override.starts_at for override in each.timeline.overrides)
    if series.feature.is_quota:
        yield from (period.starts_at for period in holding.base.timeline.periods)


def _closing(series: Series, counter: Counter, now: datetime, *hints: datetime) -> datetime:
    """Finds when a window ends if nobody acts. The search starts at a hint that lies within it."""
    within = (t for t in hints if _holds(series, counter, drawn_at(series, t, now)))
    at = max(first := _first_instant(series, counter), next(within, first))
    end, points = counter.closes_at or FOREVER, sorted(set(_turning_points(series)), reverse=True)
    is_seen = False
    while at < FOREVER:
        if window := drawn_at(series, at, now):
            if not _holds(series, counter, window):
                return min(end if is_seen else FOREVER, max(window.opens_at, counter.opens_at))
            end, is_seen = window.closes_at or FOREVER, True
        while points and points[-1] <= at:
            points.pop()
        at = min([end if end > at else FOREVER, *points[-1:]])
    base = series.holding.base.timeline.entitlement
    if end == FOREVER and series.feature.is_quota:
        return (lifecycle.automatic_renewal_at(base) and base.ends_at) or FOREVER
    return end


def _draw_end(series: Series, counter: Counter, now: datetime, *hints: datetime) -> None:
    """A used window keeps its start, so the one before it ends there at the latest."""
    later = series.counters[series.counters.index(counter) + 1 :]
    counter.closes_at = min([_closing(series, counter, now, *hints), *map(OPENS_AT, later[:1])])


def keep(series: Series, counter: Counter, at: datetime, now: datetime) -> None:
    """Makes the window that holds an instant a stored one, with its bounds."""
    holding = series.holding
    if not counter.window_number:
        counter.window_number = holding.last_window_number = holding.last_window_number + 1
        insort(holding.counters.setdefault(counter.limit_key, []), counter, key=OPENS_AT)
    _draw_end(series, counter, now, at)
    set_allowance(series, counter, now)


def set_allowance(series: Series, counter: Counter, now: datetime) -> None:
    present, end = series.holding.instant(View(now)), counter.closes_at or FOREVER
    if end <= present:
        given = series.given_before(end, now)
    else:
        given = series.given(View(now, counter.opens_at if counter.opens_at > present else None))
    if given and given.allowance != counter.allowance:
        counter.allowance = given.allowance
        counter.rearm()


def set_carried(series: Series, counter: Counter, now: datetime) -> bool:
    """Works out afresh what a window was left. Returns whether that changed it."""
    if (carried := series.carried_into(counter, now)) == counter.carried:
        return False
    counter.carried = carried
    counter.rearm()
    return True


def redraw(series: Series, since: datetime, reach: Reach | None, now: datetime) -> Refiling | None:
    """Follows a change at `since`. Any entitlement's can alter allowances and rollover, but only
    one with a `reach`, which is to the series' own base or add-ons, moves bounds."""
    later = [counter for counter in series.counters if counter.opens_at >= since]
    refiling = _draw_bounds(series, reach, now) if reach and series.counters else None
    for counter in series.counters:
        if counter.closes_at and counter.closes_at >= since:
            set_allowance(series, counter, now)
        if counter in later or counter.opens_at >= since:
            set_carried(series, counter, now)
    return refiling


def _draw_bounds(series: Series, reach: Reach, now: datetime) -> Refiling | None:
    """Each stored window keeps its rows, unless a biller's period has taken over."""
    since, present = reach.since, series.holding.instant(View(now))
    running, window = series.stored_at(present), drawn_at(series, present, now)
    # An older window that has no end yet is left until its history is read.
    read_from = series.holding.history_from if series.feature.is_quota else BEGINNING
    reached = [c for c in series.counters if (c.closes_at or FOREVER) >= since]
    reached = [c for c in reached if c.opens_at >= read_from]
    # A window that had closed can run again, as when a plan with the key comes back.
    last, hints = series.counters[-1], [present, *filter(None, [series.holding.changes_at])]
    if last not in reached and any(_holds(series, last, drawn_at(series, t, now)) for t in hints):
        reached.append(last)
    overlapping = []
    if window and running and _goes_on(series.given(View(now)), running, window, reach.link):
        running.redrawn_at = window.opens_at
    elif window and series.feature.is_quota and reach.link == Link.TAKEN_OVER:
        overlapping = [c for c in reached if c.opens_at <= present]
        overlapping = [c for c in overlapping if (c.closes_at or FOREVER) > window.opens_at]
    for counter in reached:
        _draw_start(series, counter, reach, now)
        # What was used in the wait for a biller belongs to the period that ends the wait.
        if series.feature.is_quota and counter.opens_at >= max(read_from, reach.old_end):
            start = series.holding.base.timeline.after_wait(counter.opens_at)
            if start and start < (counter.closes_at or FOREVER):
                counter.redrawn_at = start
    for counter in reached:
        _draw_end(series, counter, now, *hints, min(present, (counter.closes_at or FOREVER) - TICK))
    sources = [each for each in overlapping if window and each.restarts == window.restarts]
    refiling = _take_over(series, sources, window, now) if window and sources else None
    # A window that was replaced has no length, and nothing reads it again.
    kept = [each for each in series.counters if each.closes_at != each.opens_at]
    series.holding.counters[series.feature.key] = sorted(kept, key=OPENS_AT)
    return refiling


def _goes_on(given: Given | None, running: Counter, window: Window, link: Link) -> bool:
    if link != Link.TAKEN_OVER or not (window.closes_at and running.closes_at):
        return link == Link.CHANGED
    # Cut in two, a window that is the biller's but for a remainder would roll over twice.
    gaps = window.opens_at - running.opens_at, abs(window.closes_at - running.closes_at)
    is_same = min(gaps) <= (window.closes_at - window.opens_at) * REMAINDER
    return bool(given and given.terms.rollover) and running.opens_at < window.opens_at and is_same


def _draw_start(series: Series, counter: Counter, reach: Reach, now: datetime) -> None:
    """A window that opened after the change opens where the timeline now has it open."""
    if counter.opens_at < reach.since or counter.redrawn_at:
        return
    if (window := drawn_at(series, _first_instant(series, counter), now)) is None:
        return
    # What was used while a renewal was on its way belongs to the period that the renewal brings.
    if reach.old_end <= counter.opens_at and reach.since < now:
        counter.restarts = window.restarts
    earlier = series.counters[: series.counters.index(counter)][-1:]
    if any(_first_instant(series, each) >= window.opens_at for each in earlier):
        counter.opens_at = max(counter.opens_at, earlier[0].opens_at)
    elif window.restarts == counter.restarts:
        counter.opens_at = window.opens_at


def _take_over(series: Series, sources: list[Counter], window: Window, now: datetime) -> Refiling:
    """Splits the last of the counters at the window's start, so that the fewest rows must move."""
    last, holding, start = sources[-1], series.holding, window.opens_at
    holding.last_window_number += 1
    names = last.organization_id, last.entitlement_id, last.limit_key, holding.last_window_number
    new = Counter(*names, last.opens_at, last.restarts, None, None, last.allowance, last.carried)
    earlier, later = (new, last) if now - start > start - last.opens_at else (last, new)
    holding.counters[last.limit_key].append(new)
    for counter in (*sources[:-1], earlier):
        counter.closes_at = max(counter.opens_at, min(counter.closes_at or start, start))
    later.opens_at, later.redrawn_at, later.closes_at = start, None, None
    later.closes_at = _closing(series, later, now, now)
    return Refiling(sources, later, earlier)
