"""Counters: each window of a limit that has been used, with its bounds and its figures."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from app.domain.core.amounts import ZERO
from app.domain.core.entities import EntityKey

ALERT_PERCENTS = (80, 100)


class Operation(StrEnum):
    CONSUME = "CONSUME"
    REVERSE = "REVERSE"
    RETURN = "RETURN"
    ADJUST = "ADJUST"
    RESERVE = "RESERVE"
    COMMIT = "COMMIT"
    RELEASE = "RELEASE"


# How each operation moves `used`, `reserved` and `adjusted`. The query `ledger.moves` is its twin.
_MOVES = {
    Operation.CONSUME: (1, 0, 0),
    Operation.REVERSE: (-1, 0, 0),
    Operation.RETURN: (-1, 0, 0),
    Operation.ADJUST: (0, 0, 1),
    Operation.RESERVE: (0, 1, 0),
    Operation.COMMIT: (1, -1, 0),
    Operation.RELEASE: (0, -1, 0),
}


def percent_reached(used: Decimal, granted: Decimal | None) -> int:
    low, full = ALERT_PERCENTS
    if granted is None or not used or used * 100 < granted * low:
        return 0
    return low if used < granted else full


@dataclass(slots=True, eq=False)
class Counter:
    organization_id: str
    entitlement_id: str
    limit_key: str
    # The number is 0 until the window is stored.
    window_number: int
    opens_at: datetime
    # Tells apart two windows that open at one instant, with a restart between them.
    restarts: int
    # When the window ends if nobody acts. It is None until `redrawing` has worked that out.
    closes_at: datetime | None = None
    # A window that outlived its calendar ends at the new calendar's first boundary after this.
    redrawn_at: datetime | None = None
    # What the terms give at the window's end, or now if it is still running. None is unlimited.
    allowance: Decimal | None = None
    # What each earlier window left to this one, oldest first.
    carried: list[Decimal] | None = None
    adjusted: Decimal = ZERO
    used: Decimal = ZERO
    reserved: Decimal = ZERO
    # What was paid for at a rate is in neither `used` nor `reserved`.
    paid: Decimal = ZERO
    # The last threshold announced for this limit, and for the organization's pool.
    alerted_percent: int = 0
    pool_alerted_percent: int = 0
    # The overage that its terms allowed at its last charge, and what was charged within such terms.
    max_overage: Decimal = ZERO
    charged_overage: Decimal = ZERO
    # What was used after the last unit of that. A refund takes this back first.
    used_since_overage: Decimal = ZERO
    # What each beneficiary has used and reserved. Only those who were asked about are read.
    _taken: dict[EntityKey, Decimal] = field(default_factory=dict)

    def granted(self, allowance: Decimal | None) -> Decimal | None:
        return None if allowance is None else sum(self.carried or (), allowance + self.adjusted)

    def available(self, allowance: Decimal | None) -> Decimal | None:
        granted = self.granted(allowance)
        return None if granted is None else granted - self.used - self.reserved

    def taken_by(self, beneficiary: EntityKey | None) -> Decimal:
        """Capacity can be freed in nobody's name, so no share counts as more than the whole."""
        whole = self.used + self.reserved + self.paid
        return min(self._taken.get(beneficiary, ZERO), whole) if beneficiary else whole

    def note_taken(self, beneficiary: EntityKey, amount: Decimal | None) -> None:
        self._taken[beneficiary] = amount or ZERO

    def move(
        self, operation: Operation, quantity: Decimal, paid: Decimal, by: EntityKey | None
    ) -> Decimal:
        """Returns what the move adds to a cap's count."""
        used, reserved, adjusted = _MOVES[operation]
        self.used += used * (quantity - paid)
        self.reserved += reserved * (quantity - paid)
        self.paid += (used + reserved) * paid
        self.adjusted += adjusted * quantity
        if by:
            self._taken[by] = self._taken.get(by, ZERO) + (used + reserved) * quantity
        if adjusted:
            self.rearm()
        return (used + reserved) * quantity

    def charge_overage(self, was_used: Decimal, allowance: Decimal | None) -> Decimal | None:
        """Notes how much of a change in `used` is allowed overage. A refund undoes the latest
        usage, whatever the limit has become since."""
        change, granted, charged = self.used - was_used, self.granted(allowance), ZERO
        self.used_since_overage += change
        if self.used_since_overage < 0:
            charged = max(self.used_since_overage, -self.charged_overage)
            self.used_since_overage = ZERO
        elif change > 0 and granted is not None:
            top = min(self.used, granted + self.max_overage)
            if charged := max(top - max(was_used, granted), ZERO):
                self.used_since_overage = self.used - top
        self.charged_overage += charged
        return charged or None

    def rearm(self) -> None:
        """A threshold that the window has fallen back under is news again."""
        reached = percent_reached(self.used, self.granted(self.allowance))
        self.alerted_percent = min(self.alerted_percent, reached)
