"""Counters: a cache of the ledger, one for each window of a limit that has rows."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from app.domain.core.amounts import ZERO

ALERT_PERCENTS = (80, 100)

# A beneficiary's type and id.
Member = tuple[str, str]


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
    window_number: int
    # It belongs to the window that holds this instant, after this many restarts.
    counts_from: datetime
    restarts: int
    allowance: Decimal | None
    # What each earlier window left to this one, oldest first.
    carried: list[Decimal] | None = None
    adjusted: Decimal = ZERO
    used: Decimal = ZERO
    reserved: Decimal = ZERO
    # What was used or reserved beyond it, at a rate. That is in neither of those.
    paid: Decimal = ZERO
    # The last threshold announced for this limit, and for the organization's pool.
    alerted_percent: int = 0
    pool_alerted_percent: int = 0
    # What some members have used and reserved of it: those who were asked about.
    _taken: dict[Member, Decimal] = field(default_factory=dict)

    @property
    def granted(self) -> Decimal | None:
        if self.allowance is None:
            return None
        return sum(self.carried or (), self.allowance + self.adjusted)

    @property
    def available(self) -> Decimal | None:
        granted = self.granted
        return None if granted is None else granted - self.used - self.reserved

    def taken_by(self, member: Member) -> Decimal:
        return self._taken.get(member, ZERO)

    def add_taken(self, member: Member, amount: Decimal) -> None:
        self._taken[member] = self.taken_by(member) + amount

    def rearm(self) -> None:
        """A larger grant makes the thresholds news again."""
        self.alerted_percent = min(self.alerted_percent, percent_reached(self.used, self.granted))
