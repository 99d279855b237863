"""Statements: the closed account of one window of a quota or a balance."""

import uuid
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from app.domain.core.amounts import ZERO
from app.domain.core.calendar import FOREVER, TICK
from app.domain.core.ids import new_id
from app.domain.metering.counters import Counter
from app.domain.metering.holdings import View
from app.domain.metering.series import Series

# Usage that is on its way gets this long to arrive, and further changes get this long to gather.
AFTER_END = timedelta(minutes=1)
AFTER_CHANGE = timedelta(hours=1)


class Figures(NamedTuple):
    granted: Decimal | None = ZERO
    used: Decimal = ZERO
    carried_over: Decimal = ZERO
    expired: Decimal = ZERO
    overage: Decimal = ZERO
    billable: Decimal = ZERO


_NOTHING = Figures()


@dataclass(slots=True)
class Statement:
    id: str
    number: int
    organization_id: str
    entitlement_id: str
    plan_id: str | None
    limit_key: str
    window_number: int
    # It is the same for all of a window's statements, even in a restored copy.
    window_id: str
    starts_at: datetime
    ends_at: datetime
    granted: Decimal | None
    used: Decimal
    carried_over: Decimal
    expired: Decimal
    overage: Decimal
    billable: Decimal
    new_overage: Decimal
    corrects_id: str | None
    issued_at: datetime

    @property
    def figures(self) -> Figures:
        return Figures(*(getattr(self, name) for name in Figures._fields))


class LaterRows(NamedTuple):
    """What was written to a window after it counted as stated."""

    rows: int
    used: Decimal
    adjusted: Decimal
    charged_overage: Decimal


@dataclass(slots=True)
class Account:
    """A stored window, as it stands against its last statement."""

    series: Series
    counter: Counter
    last: Statement | None
    changed_at: datetime
    # A window that had ended by then counts as stated, since the vendor has dealt with it.
    stated_until: datetime
    # None while the window runs.
    ends_at: datetime | None
    is_last: bool = False
    later_rows: LaterRows | None = None

    @property
    def starts_at(self) -> datetime:
        return max(self.counter.opens_at, self.series.holding.entitlement.starts_at)

    @property
    def is_dealt_with(self) -> bool:
        return self.last is None and self.ends_at is not None and self.ends_at <= self.stated_until

    @property
    def needs_rows(self) -> bool:
        """Tells whether only the ledger can say if the window gets a statement."""
        c = self.counter
        is_blank = not (self.last or self.is_last or c.used or c.paid or c.reserved or c.adjusted)
        return self.ends_at is not None and (is_blank or self.is_dealt_with)


class Review(NamedTuple):
    """What a window is owed: a statement once it is due, or only another look then."""

    due_at: datetime | None
    statement: Statement | None = None
    # Another window may have taken its usage, and must not be stated before it is corrected.
    is_redrawn: bool = False


def _last_instant(series: Series, holds: Callable[[datetime], bool], *span: datetime) -> datetime:
    """Finds when something that does not hold at the span's end stopped holding."""
    points: set[datetime | None] = set()
    for each in (series.holding, series.holding.base, *series.add_ons):
        points |= each.timeline.instants() | {phase.ends_at for phase in each.timeline.phases}
        points |= {override.ends_at for override in each.timeline.overrides}
    within = sorted((t for t in points if t and span[0] < t <= span[1]), reverse=True)
    return next((t for t in within if holds(t - TICK)), span[0])


def window_end(series: Series, counter: Counter, now: datetime) -> datetime | None:
    """A window ends when it closes, or earlier if its entitlement stops giving the key."""
    timeline, closes_at = series.holding.timeline, counter.closes_at or FOREVER

    def gives(at: datetime) -> bool:
        return not timeline.is_over_at(at) and series.given(View(now, at)) is not None

    first = max(counter.opens_at, timeline.entitlement.starts_at)
    if closes_at <= first:
        return first
    if gives(last := max(first, min(closes_at - TICK, now))):
        return closes_at if closes_at <= now else None
    return _last_instant(series, gives, first, last)


def entitlement_end(series: Series, since: datetime, now: datetime) -> datetime | None:
    """Finds when the entitlement ran out, if it has, and not before `since`."""
    timeline = series.holding.timeline
    if timeline.entitlement.never_starts or not timeline.is_over_at(now):
        return None
    end = _last_instant(series, lambda at: not timeline.is_over_at(at), since, now)
    return end if end > max(since, timeline.entitlement.starts_at) else None


def _billable(over: Decimal, charged: Decimal) -> Decimal:
    """Lowering a limit never makes a bill, and raising one can clear it."""
    return max(min(over, charged), ZERO)


def _figures(account: Account, end: datetime, now: datetime) -> Figures:
    series, counter = account.series, account.counter
    given = series.given_before(end, now) if end > account.starts_at else None
    if not (given or counter.used):
        return _NOTHING
    if (granted := counter.granted(given.allowance if given else counter.allowance)) is None:
        return Figures(None, counter.used)
    left, carried = max(granted - counter.used, ZERO), ZERO
    if given and given.terms.rollover and end == counter.closes_at:
        following = series.given(View(now, end))
        if following and not series.holding.timeline.is_over_at(end):
            window = series.counter_at(following.terms, end)
            carried = min(sum(series.carried_into(window, now) or (), ZERO), left)
    over = max(counter.used - granted, ZERO)
    billable = _billable(over, counter.charged_overage)
    return Figures(granted, counter.used, carried, left - carried, over, billable)


def review(account: Account, now: datetime) -> Review:
    last, end, counter, later = account.last, account.ends_at, account.counter, account.later_rows
    corrected_at = account.changed_at + AFTER_CHANGE
    if end is None:
        # A window that was stated and runs again takes its usage along.
        if last and last.figures != _NOTHING:
            zero = _statement(account, _NOTHING, last.plan_id, last.ends_at, last.billable, now)
            return Review(corrected_at, zero, is_redrawn=True)
        return Review(next_look(counter))
    figures, billed = _figures(account, end, now), last.billable if last else ZERO
    if figures == (last and last.figures) or (later and not later.rows):
        return Review(None)
    if account.is_dealt_with and later and figures.granted is not None:
        over = counter.used - later.used - (figures.granted - later.adjusted)
        billed = _billable(over, counter.charged_overage - later.charged_overage)
    plan_id = account.series.holding.timeline.plan_at(max(end - TICK, account.starts_at))
    statement = _statement(account, figures, plan_id, end, billed, now)
    if last is None:
        return Review(corrected_at if account.is_dealt_with else end + AFTER_END, statement)
    is_redrawn = (last.starts_at, last.ends_at) != (statement.starts_at, end)
    return Review(end + AFTER_END if end > last.issued_at else corrected_at, statement, is_redrawn)


def next_look(counter: Counter) -> datetime:
    """Anything else that ends a running window is a change to its entitlement."""
    return FOREVER if (end := counter.closes_at or FOREVER) == FOREVER else end + AFTER_END


def _statement(
    account: Account,
    figures: Figures,
    plan_id: str | None,
    end: datetime,
    billed: Decimal,
    now: datetime,
) -> Statement:
    c, last, start = account.counter, account.last, account.starts_at
    name = f"{c.limit_key}\n{start.isoformat()}"
    window_id = last.window_id if last else str(uuid.uuid5(uuid.UUID(c.entitlement_id), name))
    window = c.organization_id, c.entitlement_id, plan_id, c.limit_key, c.window_number, window_id
    news = figures.billable - billed, last.id if last else None, now
    return Statement(*(new_id(), 0, *window, min(start, end), end, *figures, *news))
