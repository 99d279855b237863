"""What the rules say, written apart from the product: whole minutes, UTC, and no counters."""

from dataclasses import dataclass, field
from fractions import Fraction
from math import inf

DAY = 24 * 60
FAMILIES = {"pool": "BALANCE", "calls": "QUOTA", "slots": "CAPACITY"}


@dataclass
class Plan:
    term: float
    grace: int
    mode: str
    lead: int
    amounts: dict
    reset: int | None = None
    overage: str | None = None


PLANS = {
    "manual": Plan(10 * DAY, 3 * DAY, "MANUAL", 0, {"pool": 10, "calls": 10, "slots": 3}, 4 * DAY),
    "auto": Plan(
        7 * DAY, DAY, "AUTOMATIC", DAY, {"pool": 5, "calls": 20, "slots": 5}, None, "pool"
    ),
    "endless": Plan(inf, 0, "MANUAL", 0, {"pool": 7, "calls": 4, "slots": inf}, 3 * DAY),
    "trial": Plan(5 * DAY, 2 * DAY, "NONE", 0, {"pool": 2, "calls": 6, "slots": 1}),
}


class Refused(Exception):
    pass


def require(condition, code):
    if not condition:
        raise Refused(code)


@dataclass(eq=False)
class Grant:
    plan: Plan
    start: int
    end: float
    anchor: int
    period_starts: list
    suspended: bool = False
    cancelled: bool = False
    never_starts: bool = False
    revoked: bool = False

    @property
    def automatic(self):
        return self.plan.mode == "AUTOMATIC" and not self.cancelled and not self.revoked

    @property
    def last_moment(self):
        return inf if self.automatic else self.end + (0 if self.cancelled else self.plan.grace)

    def lapsed(self, now):
        return self.never_starts or now >= self.last_moment

    def state(self, now):
        if self.revoked or self.suspended:
            return "REVOKED" if self.revoked else "SUSPENDED"
        if self.lapsed(now):
            return "EXPIRED"
        return "SCHEDULED" if now < self.start else "ACTIVE" if now < self.end else "IN_GRACE"

    def window(self, key, now):
        """Its start and end."""
        now = max(now, self.anchor)
        if key != "calls":
            return 0, inf
        if reset := self.plan.reset:
            start = now - (now - self.anchor) % reset
            return start, start + reset
        start = max(s for s in self.period_starts if s <= now)
        return start, min(s for s in (*self.period_starts, self.end, inf) if s > now)


@dataclass(eq=False)
class Move:
    grant: Grant
    key: str
    # When it counts from. It belongs to the present window if this is not before its start.
    since: int
    used: Fraction = Fraction(0)
    held: Fraction = Fraction(0)
    extra: Fraction = Fraction(0)


@dataclass(eq=False)
class Hold:
    moves: list
    expires: int
    is_open: bool = True


@dataclass
class Model:
    now: int = 0
    grants: list = field(default_factory=list)
    moves: list = field(default_factory=list)
    holds: list = field(default_factory=list)

    def settle(self):
        for g in self.grants:
            while g.automatic and g.end - g.plan.lead <= self.now:
                g.period_starts.append(g.end)
                g.end += g.plan.term
        for hold in self.holds:
            if hold.is_open and hold.expires <= self.now:
                self.finish(hold, 0)

    def grant(self, plan, start):
        self.grants.append(Grant(plan, start, start + plan.term, start, [start]))

    def renew(self, g, end):
        require(not g.revoked and g.plan.mode != "NONE", "INVALID_STATE")
        require(end is not None or g.end + g.plan.term < inf, "INVALID_INPUT")
        stays_cancelled = g.cancelled and not g.never_starts and end is not None and end < g.end
        waiting = g.never_starts and self.now < g.start
        if g.lapsed(self.now) and not waiting and (g.never_starts or end is None or end > self.now):
            require(end is None or end > self.now, "INVALID_INPUT")
            g.anchor, g.period_starts = self.now, [self.now]
            g.end = self.now + g.plan.term if end is None else end
        else:
            end = g.end + g.plan.term if end is None else end
            require(end > g.anchor, "INVALID_INPUT")
            g.period_starts, g.end = [s for s in (*g.period_starts, g.end) if s < end], end
        g.cancelled, g.never_starts = stays_cancelled, False

    def act(self, g, verb):
        state = g.state(self.now)
        allowed = {
            "suspend": state in ("SCHEDULED", "ACTIVE", "IN_GRACE"),
            "resume": state == "SUSPENDED",
            "cancel": state not in ("EXPIRED", "REVOKED") and not g.cancelled,
            "revoke": state != "REVOKED",
        }
        require(allowed[verb], "INVALID_STATE")
        if verb == "cancel":
            g.cancelled, g.never_starts = True, self.now < g.start
        elif verb == "revoke":
            g.revoked = True
        else:
            g.suspended = verb == "suspend"

    def change_plan(self, g, plan):
        require(not g.revoked, "INVALID_STATE")
        require(plan is not g.plan, "INVALID_INPUT")
        start = max(self.now, g.start)
        if g.lapsed(self.now):
            g.anchor = start
        else:
            period_is_over = not g.plan.reset and self.now >= g.end
            carried = [] if period_is_over else self.current(g, "calls")
            for move in self.moves:
                if move.grant is g and move.key == "calls":
                    move.since = start if move in carried else -inf
        if plan.reset not in (None, g.plan.reset):
            g.anchor = start
        g.period_starts = [*(s for s in g.period_starts if s < start), start]
        g.plan, g.end, g.cancelled, g.never_starts = plan, start + plan.term, False, False

    def current(self, g, key):
        start = g.window(key, self.now)[0]
        return [m for m in self.moves if m.grant is g and m.key == key and m.since >= start]

    def totals(self, g, key):
        """Granted, used and reserved."""
        moves = self.current(g, key)
        granted = g.plan.amounts[key] + sum(m.extra for m in moves)
        return granted, sum(m.used for m in moves), sum(m.held for m in moves)

    def available(self, g, key):
        granted, used, held = self.totals(g, key)
        return granted - used - held

    def in_force(self):
        return [g for g in self.grants if g.state(self.now) in ("ACTIVE", "IN_GRACE")]

    def left_over(self):
        """The capacity that grants not in force still tie up."""
        pool = self.in_force()
        return sum(m.used + m.held for m in self.moves if m.key == "slots" and m.grant not in pool)

    def can_spend(self, pool, key, amount):
        enough = sum(self.available(g, key) for g in pool) >= amount
        return enough or any(g.plan.overage == key for g in pool)

    def order(self, g, key):
        return min(g.window(key, self.now)[1], g.last_moment), self.grants.index(g)

    def move(self, g, key, **amounts):
        self.moves.append(Move(g, key, g.window(key, self.now)[0], **amounts))
        return self.moves[-1]

    def spend(self, key, amount, only, kind):
        pool = [g for g in self.in_force() if only in (None, g)]
        require(pool, "NOT_ENTITLED")
        left_over = self.left_over() if key == "slots" and only is None else 0
        require(self.can_spend(pool, key, amount + left_over), "LIMIT_EXCEEDED")
        shares = {}
        for g in sorted(pool, key=lambda g: self.order(g, key)):
            shares[g] = min(amount, max(self.available(g, key), 0))
            amount -= shares[g]
        if amount:
            shares[next(g for g in shares if g.plan.overage == key)] += amount
        return [self.move(g, key, **{kind: share}) for g, share in shares.items() if share]

    def finish(self, hold, charge):
        require(hold.is_open, "INVALID_STATE")
        require(charge <= sum(m.held for m in hold.moves), "INVALID_INPUT")
        hold.is_open = False
        for move in hold.moves:
            move.used, move.held = min(charge, move.held), 0
            charge -= move.used
        return [move for move in hold.moves if move.used]

    def give_back(self, g, amount):
        require(not g.revoked or any(self.totals(g, "slots")[1:]), "NOT_ENTITLED")
        require(amount <= self.totals(g, "slots")[1], "INVALID_INPUT")
        self.move(g, "slots", used=-amount)

    def adjust(self, g, key, delta):
        require(g.state(self.now) not in ("EXPIRED", "REVOKED"), "INVALID_STATE")
        granted = self.totals(g, key)[0]
        require(granted < inf, "INVALID_INPUT")
        room = max(granted if g.plan.overage == key else self.available(g, key), 0)
        require(-delta <= room, "LIMIT_EXCEEDED")
        self.move(g, key, extra=delta)

    def reverse(self, move, amount):
        require(amount <= move.used, "LIMIT_EXCEEDED")
        if move.key == "slots":
            require(amount <= self.totals(move.grant, "slots")[1], "LIMIT_EXCEEDED")
        move.used -= amount
