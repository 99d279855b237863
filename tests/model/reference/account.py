"""One organization, and what the passing of time does to it."""

from copy import deepcopy
from dataclasses import dataclass, field
from math import inf

from tests.model.reference import lifecycle, windows
from tests.model.reference.catalog import SINGLE


@dataclass(eq=False)
class Account:
    now: int
    zone: str
    grants: list = field(default_factory=list)
    holds: list = field(default_factory=list)
    # Usage that was recorded for a window that has yet to open.
    early: list = field(default_factory=list)
    # The customer's own, by key, member, length and whether it is rolling.
    caps: dict = field(default_factory=dict)
    reported_at: float = -inf
    # The newest message of each subscription.
    messages: dict = field(default_factory=dict)
    # By key: the thresholds that the last write found the pool at, and the limits in it then.
    alerts: dict = field(default_factory=dict)

    def advance(self, to):
        while self.now < to:
            starts = [g.takes_effect_at for g in self.grants if g.waiting]
            self.now = min([to, *(t for t in starts if t > self.now)])
            self.settle()

    def settle(self):
        suites = [g for g in self.grants if g.plan.definition == SINGLE]
        for g in self.grants:
            g.suites = suites
            lifecycle.settle(g, self.now)
        for hold in self.holds:
            if hold.expires <= self.now:
                hold.close()
        for move in [move for move in self.early if move.at <= self.now]:
            self.early.remove(move)
            windows.window_at(move.grant, move.key, move.at).moves.append(move)

    def seen_from(self, t):
        """Itself, or for the future a copy that has lived until then."""
        if t <= self.now:
            return self
        later = deepcopy(self)
        # Any of them may yet be committed.
        later.holds = []
        later.advance(t)
        return later
