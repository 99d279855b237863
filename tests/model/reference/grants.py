"""One entitlement: the facts on record, and what they say of any instant."""

from dataclasses import dataclass, field
from math import inf

from tests.model.reference.calendar import DAY, after, around
from tests.model.reference.catalog import Plan

IN_FORCE = ("ACTIVE", "IN_GRACE")


@dataclass
class Period:
    start: int
    end: float
    is_automatic: bool | None = False
    # Set once a gap follows it.
    grace_end: float = -inf
    # Its end before it was first extended.
    first_end: float = inf


@dataclass
class Override:
    key: str
    value: object
    mode: str
    start: int
    end: float


@dataclass
class Waiting:
    """A change for the first period that starts after the one in `after`."""

    after: int
    plan: Plan | None = None
    quantity: int | None = None
    usage: str | None = None


def as_of(history, t):
    return next((value for since, value in reversed(history) if since <= t), history[0][1])


@dataclass(eq=False)
class Grant:
    number: int
    plans: list
    quantities: list
    periods: list
    anchor: int
    issued_at: int
    zone: str = "UTC"
    parent: "Grant | None" = None
    add_ons: list = field(default_factory=list)
    suspensions: list = field(default_factory=lambda: [(-inf, False)])
    overrides: list = field(default_factory=list)
    members: list = field(default_factory=list)
    had_members: bool = False
    revoked_at: float = inf
    cancelled_at: float = inf
    # Terms count from here, so that a short month does not shorten all that follow.
    term_anchor: int | None = None
    # It had ended when it got its plan, and so waits for someone to renew it.
    dormant: bool = False
    # The grace that it was in, or past, by then.
    kept_grace: int | None = None
    # When a write last reached into its past.
    rewritten_at: float = -inf
    waiting: Waiting | None = None
    external_id: str | None = None
    billed: bool = False
    suspended_by_hand: bool = False
    # It ends the wait for the biller, even if someone resumes it by hand.
    biller_suspended_at: float = inf
    windows: dict = field(default_factory=dict)
    suites: list = field(default_factory=list)

    plan = property(lambda self: self.plans[-1][1])
    quantity = property(lambda self: self.quantities[-1][1])
    start = property(lambda self: self.periods[0].start)
    end = property(lambda self: self.periods[-1].end)
    revoked = property(lambda self: self.revoked_at < inf)
    suspended = property(lambda self: self.suspensions[-1][1])
    cancelled = property(lambda self: self.cancelled_at < inf)
    never_starts = property(lambda self: self.cancelled_at < self.start)
    rolls_over = property(lambda self: any(plan.rollover for _, plan in self.plans))
    base = property(lambda self: self.parent or self)

    def plan_at(self, t):
        return as_of(self.plans, t)

    @property
    def next_plan(self):
        return (self.waiting and self.waiting.plan) or self.plan

    @property
    def last_plan(self):
        """That of the last period issued."""
        is_issued = self.waiting and self.periods[-1].start > self.waiting.after
        return self.next_plan if is_issued else self.plan

    @property
    def calendar(self):
        """An add-on with no end goes by its parent's periods."""
        return self.base if self.end == inf else self

    @property
    def takes_effect_at(self):
        """When the change that waits does, if nobody acts."""
        owner = self.calendar
        starts = (period.start for period in owner.periods if period.start > self.waiting.after)
        return min(starts, default=owner.end if owner.automatic else inf)

    @property
    def mode(self):
        if self.billed:
            return "EXTERNAL"
        mode = (self.next_plan if self.plan.mode == "NONE" else self.last_plan).mode
        return "MANUAL" if self.dormant and mode == "AUTOMATIC" else mode

    @property
    def automatic(self):
        return self.mode == "AUTOMATIC" and not self.cancelled and not self.revoked

    @property
    def last_moment(self):
        if self.automatic:
            return inf
        grace = self.last_plan.grace if self.kept_grace is None else self.kept_grace
        wait = min(self.end + 3 * DAY, self.biller_suspended_at) if self.billed else -inf
        return max(self.end, min(max(after(self.end, grace, self.zone), wait), self.cancelled_at))

    def end_of_next_term(self):
        """Terms go on from an end that falls between two of them."""
        if (term := self.next_plan.term) == inf:
            return inf
        if around(self.term_anchor, term, self.zone, self.end)[0] != self.end:
            self.term_anchor = self.end
        return around(self.term_anchor, term, self.zone, self.end)[1]

    def lapsed(self, now):
        return self.never_starts or now >= self.last_moment

    def period_at(self, t):
        return next((p for p in reversed(self.periods) if p.start <= t), self.periods[0])

    def awaits_biller(self, period):
        grace_end = self.last_moment if period is self.periods[-1] else period.grace_end
        return self.billed and grace_end > period.end

    def own_state(self, t):
        if t >= self.revoked_at:
            return "REVOKED"
        if as_of(self.suspensions, t):
            return "SUSPENDED"
        if self.never_starts:
            return "EXPIRED" if t >= self.cancelled_at else "SCHEDULED"
        period = self.period_at(t)
        if t < period.end:
            return "SCHEDULED" if t < period.start else "ACTIVE"
        grace_end = self.last_moment if period is self.periods[-1] else period.grace_end
        return "IN_GRACE" if t < grace_end else "EXPIRED"

    def state(self, t):
        own = self.own_state(t)
        if self.parent and own in IN_FORCE and self.parent.state(t) != "ACTIVE":
            return self.parent.state(t)
        return own

    def in_force(self, t):
        return self.state(t) in IN_FORCE

    def asleep(self, t, member=None):
        needs_suite = self.base.plan_at(t).needs_suite
        has_suite = any(s.in_force(t) and s.covers(member) for s in self.suites)
        return self.in_force(t) and needs_suite is not None and needs_suite != has_suite

    def gives(self, t, member=None):
        return self.in_force(t) and self.covers(member) and not self.asleep(t, member)

    def slept_through(self, start, end):
        if all(plan.needs_suite is None for _, plan in self.base.plans):
            return False
        edges = {start}
        for g in (self, self.base, *self.suites):
            edges |= {t for p in g.periods for t in (p.start, p.end, p.grace_end)}
            edges |= {g.last_moment, g.revoked_at, *(t for t, _ in g.suspensions + g.plans)}
        in_force = [t for t in edges if start <= t < end and self.in_force(t)]
        return bool(in_force) and all(self.asleep(t) for t in in_force)

    def seats(self, plan=None, quantity=None):
        return ((plan or self.plan).seats or inf) * (quantity or self.quantity)

    def covers(self, member):
        if member is None or member in self.members:
            return True
        if self.had_members or self.plan.seats:
            return False
        return not self.parent or self.parent.covers(member)

    def override(self, key, t):
        return next(
            (o for o in self.overrides[::-1] if o.key == key and o.start <= t < o.end), None
        )

    def limit_terms(self, key, t):
        """The plan that says how the key refills. An override goes on under the last that did."""
        earlier = [plan for since, plan in self.plans if since <= t]
        plans = earlier if self.override(key, t) else earlier[-1:]
        return next((plan for plan in reversed(plans) if key in plan.values), None)

    def value(self, key, t):
        """What it gives by itself, or None."""
        plan, override = self.plan_at(t), self.override(key, t)
        value = plan.values.get(key)
        if key in plan.per_unit:
            value *= as_of(self.quantities, t)
        if not override:
            return value
        if override.mode == "SET" or value is None:
            return override.value
        if isinstance(value, list):
            return sorted({*value, *override.value})
        return max(value, override.value)
