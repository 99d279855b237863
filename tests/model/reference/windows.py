"""A limit's windows, each with its moves. A base and its add-ons share a quota's."""

from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

from tests.model.reference import DAY, add_ons, assume
from tests.model.reference.calendar import around, on_calendar
from tests.model.reference.catalog import FAMILIES


@dataclass(eq=False)
class Move:
    grant: object
    key: str
    at: int
    member: str | None = None
    used: float = 0
    held: float = 0
    extra: float = 0
    # What is used and held beyond its limit, at a rate.
    paid: float = 0
    paid_held: float = 0
    # When caps count it, the other moves of its action, and how much it was before any reversal.
    counts_at: int | None = None
    action: list | None = None
    whole: tuple | None = None
    # What its limit granted when it was charged, and how much overage that allowed.
    terms: tuple | None = None

    @property
    def taken(self):
        return self.used + self.held + self.paid + self.paid_held


@dataclass(eq=False)
class Window:
    start: float
    end: float = inf
    # Nothing is carried into it.
    is_fresh: bool = False
    # It opened on a plan without the key.
    is_idle: bool = False
    # When a change of plan last took it over. It ends at the first boundary after that.
    carried_at: float = -inf
    moves: list = field(default_factory=list)
    # Each change that moved its end: when, and from where.
    former_ends: list = field(default_factory=list)

    def move_end(self, t, end):
        self.former_ends.append((t, self.end))
        self.end = end


def windows_of(g, key):
    return (g.base if key == "calls" else g).windows[key]


def window_at(g, key, t):
    windows = windows_of(g, key)
    return next((w for w in reversed(windows) if w.start <= max(t, g.base.start)), windows[0])


def window_holding(move):
    return next(w for w in windows_of(move.grant, move.key) if move in w.moves)


def reset_of(g):
    return next((plan.reset for _, plan in reversed(g.plans) if "calls" in plan.values), None)


def follows_calendar(g):
    return next((plan.calendar for _, plan in reversed(g.plans) if "calls" in plan.values), False)


def last_boundary(g, t):
    """Of a quota with its own calendar."""
    if follows_calendar(g):
        return on_calendar(reset_of(g), g.zone, t)[0]
    if g.billed:
        period = g.period_at(t)
        return around(period.start if t < period.end else period.end, reset_of(g), g.zone, t)[0]
    return around(g.anchor, reset_of(g), g.zone, t)[0]


def next_boundary(g, t):
    if follows_calendar(g):
        return on_calendar(reset_of(g), g.zone, t)[1]
    if (reset := reset_of(g)) and g.billed:
        period = g.period_at(t)
        start, end = (period.start, period.end) if t < period.end else (period.end, inf)
        boundary = around(start, reset, g.zone, t)[1]
        # The biller's calendar may differ a little, so a stub belongs to the window before it.
        return end if boundary >= end - reset / 8 else boundary
    if reset:
        return around(g.anchor, reset, g.zone, t)[1]
    following = min((p.start for p in g.periods[1:] if p.start > t), default=inf)
    period, end = g.period_at(t), term_end(g, t)
    return following if end == period.end and not g.awaits_biller(period) else min(end, following)


def term_end(g, t):
    """When a quota that goes by periods runs out: with each term, and with the period."""
    period, plan = g.period_at(t), g.plan_at(t)
    if t >= period.end:
        is_refilled = g.awaits_biller(period) and plan.term < inf
        return around(period.end, plan.term, g.zone, t)[1] if is_refilled else inf
    if plan.is_trial or plan.term == inf or (plan.mode == "NONE" and not g.billed):
        return period.end
    boundary = around(period.start, plan.term, g.zone, t)[1]
    return boundary if boundary < min(period.end, period.first_end) - plan.term / 8 else period.end


def open_windows(g):
    g.windows = {key: [Window(-inf)] for key in FAMILIES}
    g.windows["calls"] = [Window(g.start, next_boundary(g, g.start))]


def roll(g, now):
    """Opens each quota window that has begun."""
    windows = g.windows["calls"]
    while (start := windows[-1].end) <= now:
        is_idle = not g.limit_terms("calls", start)
        windows.append(Window(start, next_boundary(g, start), is_idle=is_idle))


def restart(g, key, t):
    windows = g.windows[key]
    windows[-1].move_end(t, t)
    windows.append(Window(t, next_boundary(g, t) if key == "calls" else inf, is_fresh=True))


def carry_over(g, t, ran_out_at):
    """The present window goes on, to the next boundary of the plan that it is now on.

    One that went by periods is over in grace, though a plan that goes by them has no new one.
    """
    windows, reset = g.windows["calls"], reset_of(g)
    if windows[-1].is_fresh and windows[-1].start >= ran_out_at:
        assume(windows[-1].start == t)
        ran_out_at = inf
    while len(windows) > 1 and (windows[-1].is_idle or windows[-1].start == ran_out_at):
        assume(not windows.pop().moves)
        ran_out_at = windows[-1].end
    window, is_first = windows[-1], not any("calls" in plan.values for _, plan in g.plans[:-1])
    assume(ran_out_at > t or window.carried_at < ran_out_at)
    if not g.limit_terms("calls", t):
        window.end = min(window.end, ran_out_at)
    elif ran_out_at <= t and (reset or ran_out_at != g.end):
        assume(window.start < ran_out_at)
        window.end = max(ran_out_at, last_boundary(g, t)) if reset else t
        windows.append(Window(window.end, next_boundary(g, t), carried_at=t))
        g.rewritten_at = t
    elif ran_out_at <= t or (is_first and not reset and g.end <= t):
        window.end = inf
    else:
        window.carried_at = t
        window.move_end(t, next_boundary(g, t))


def rewind(g, t):
    """Takes back the windows that opened after an instant."""
    windows = g.windows["calls"]
    later = [window for window in windows[1:] if window.start > t]
    assume(not any(window.is_fresh for window in later))
    del windows[len(windows) - len(later) :]
    return later


def refile(g, taken_back, now):
    """Their moves go to the windows that now stand in their places."""
    roll(g, now)
    for old in [window for window in taken_back if window.moves]:
        new = window_at(g, "calls", old.start)
        assume(new.start == old.start or not (new.moves or g.rolls_over or g.billed))
        new.moves += old.moves


def count_from(g, start, is_fresh, now):
    """A biller's new period starts a window, however late it is heard of, unless the quota
    follows the calendar."""
    if follows_calendar(g) and not is_fresh:
        return
    windows, taken_back = g.windows["calls"], rewind(g, start)
    if (opened := windows[-1].start) < start:
        # The model has no rule for a short gap between periods. test_windows.py covers it.
        is_gap = any(p.end == opened for p in g.periods) and g.period_at(opened).end <= opened
        assume(not (is_gap and start - opened <= 3 * DAY and (g.rolls_over or windows[-1].moves)))
        windows[-1].end = start
        windows.append(Window(start))
    windows[-1].is_fresh |= is_fresh
    windows[-1].end = next_boundary(g, start)
    refile(g, taken_back, now)


def follow_end(g, old_end, now):
    """A biller's windows end with its period, and go on from there."""
    if g.billed and reset_of(g) and g.end != old_end:
        moved_from = min(old_end, g.end)
        assume(moved_from > g.plans[-1][0])
        taken_back = rewind(g, moved_from - reset_of(g) / 8 - 0.5)
        window = g.windows["calls"][-1]
        window.end = next_boundary(g, _taken_up(window))
        refile(g, taken_back, now)


def follow_periods(g, now):
    """A quota that refills with each period, after those have changed."""
    if not reset_of(g) and g.limit_terms("calls", now):
        windows = g.windows["calls"]
        # A refill that is no longer due is taken back, unless some of it has been spent.
        while len(windows) > 1 and not (windows[-1].moves or windows[-1].is_fresh):
            before, start = windows[-2], windows[-1].start
            if start <= g.plans[-1][0] or next_boundary(g, _taken_up(before)) == start:
                break
            windows.pop()
        windows[-1].end = next_boundary(g, _taken_up(windows[-1]))
        roll(g, now)


def _taken_up(window):
    return max(window.start, window.carried_at)


def allowance(g, key, t, member=None, issued_by=inf):
    """What its terms give for a window, or None if it has no such limit of its own."""
    own = g.value(key, t)
    if own is None or key in g.plan.raises:
        return None
    raising = [a for a in g.add_ons if key in a.plan.raises and a.issued_at <= issued_by]
    raising = [a for a in raising if a.in_force(t) and a.covers(member)]
    return max([own, *(a.value(key, t) for a in raising)])


def total(g, window, kind, member=None):
    return sum(
        getattr(m, kind) for m in window.moves if m.grant is g and member in (None, m.member)
    )


def taken(g, window, member=None):
    return total(g, window, "used", member) + total(g, window, "held", member)


def drain(lots, amount):
    """What is left of the lots, when the oldest go first."""
    left = []
    for lot in lots:
        left.append(max(lot - amount, 0))
        amount = max(amount - lot, 0)
    return left


def carried_into(g, key, window):
    """What each earlier window has left to this one, oldest first."""
    lots = []
    if key != "calls" or not g.rolls_over:
        return lots
    windows = windows_of(g, key)
    for closed, following in pairwise(windows[: windows.index(window) + 1]):
        last_moment = following.start - 0.5
        terms = g.limit_terms(key, last_moment)
        own = allowance(g, key, last_moment, issued_by=last_moment)
        rollover = terms and terms.rollover
        if following.is_fresh or not rollover or own == inf:
            lots = []
            continue
        own *= not g.slept_through(closed.start, following.start)
        own += total(g, closed, "extra")
        lots = drain([*lots, max(own, 0)], taken(g, closed) + max(-own, 0))[-rollover[0] :]
        lots = drain(lots, max(sum(lots) - rollover[1], 0))
    return lots


@dataclass
class Limit:
    """One entitlement's limit, as it stands in the window of an instant."""

    grant: object
    key: str
    t: int
    member: str | None
    now: int

    def __post_init__(self):
        g, key = self.grant, self.key
        self.plan, self.window = g.limit_terms(key, self.t), window_at(g, key, self.t)
        goes_on = self.window is window_at(g, key, self.now) and g.limit_terms(key, self.now)
        own = allowance(g, key, self.now if goes_on else self.t, self.member)
        self.carried = sum(carried_into(g, key, self.window))
        self.granted = own + self.carried + total(g, self.window, "extra")
        self.used, self.held = total(g, self.window, "used"), total(g, self.window, "held")
        self.available = self.granted - self.used - self.held
        self.allows_overage = self.plan.overage == key

    def taken_by(self, member):
        mine = (m for m in self.window.moves if m.grant is self.grant)
        return sum(m.taken for m in mine if member in (None, m.member))

    @property
    def overage(self):
        return self.plan.max_overage if self.allows_overage else 0

    @property
    def last_moment(self):
        g, end = self.grant, inf
        if g.number in add_ons.misfits(g.base, self.now, True) - add_ons.misfits(g.base, self.now):
            end = g.base.takes_effect_at if g.base.waiting else inf
        return min(end, g.last_moment, g.base.last_moment)

    @property
    def refills(self):
        base = self.grant.base
        has_more = self.plan.reset or base.automatic or base.billed or self.end < base.end
        return self.key == "calls" and self.end < self.last_moment and bool(has_more)

    def lots(self):
        """When each part would be lost, with how much is lost by then."""
        base, rollover = self.grant.base, self.key == "calls" and self.plan.rollover
        if not (rollover and self.refills and 0 < self.available < inf):
            return [(min(self.end, self.last_moment), self.available)]
        carried, own = carried_into(self.grant, "calls", self.window), self.granted - self.carried
        left = drain([*carried, max(own, 0)], self.used + self.held + max(-own, 0))
        lives = [max(rollover[0] - age, 0) for age in reversed(range(len(left)))]
        kept = [lot if life else 0 for lot, life in zip(left, lives, strict=True)]
        kept = drain(kept, max(sum(kept) - rollover[1], 0))
        step, anchor = self.plan.reset or base.next_plan.term, base.anchor
        anchor = anchor if self.plan.reset else base.term_anchor
        if step == inf or around(anchor, step, base.zone, self.end)[0] != self.end:
            anchor = self.end
        found, lost = [], 0
        for life, lot in [(0, sum(left) - sum(kept)), *zip(lives, kept, strict=True)]:
            end = self.end
            for _ in range(life if step < inf else 0):
                end = around(anchor, step, base.zone, end)[1]
            found += [(min(end, self.last_moment), lost := lost + lot)] if lot else []
        return found

    @property
    def end(self):
        """Of its window, as that looked at its instant."""
        g, t, terms = self.grant, self.t, self.grant.base.limit_terms(self.key, self.t)
        end = next((end for until, end in self.window.former_ends if t < until), self.window.end)
        if self.key == "calls" and not (terms and terms.reset):
            end = term_end(g.base, t)
        elif (
            self.key == "calls"
            and g.base.billed
            and not terms.calendar
            and t < g.base.period_at(t).end
        ):
            end = min(end, g.base.period_at(t).end)
        return end


def limit_of(g, key, t, member=None, now=None):
    return None if allowance(g, key, t) is None else Limit(g, key, t, member, now or t)
