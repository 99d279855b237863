"""What caps count: a cache of the ledger, as a few amounts that each stop counting at some time."""

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from app.domain.core import calendar
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import Term, TermUnit
from app.domain.entitlements.scheduling import LOOK_AHEAD
from app.domain.metering.counters import Member

# A rolling window is counted in this many parts, and so errs by no more than one of them.
_PARTS = 60
# The fewest and the most days in those units whose length varies.
_DAYS = {TermUnit.MONTH: (28, 31), TermUnit.YEAR: (365, 366)}
_DAY_SECONDS = 86_400


def _instant(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


class CapWindow(NamedTuple):
    every_count: int
    every_unit: TermUnit
    is_rolling: bool

    @property
    def every(self) -> Term:
        return Term(self.every_count, self.every_unit)

    def seconds(self) -> tuple[int, int]:
        """Its shortest and its longest length."""
        if days := _DAYS.get(self.every_unit):
            return days[0] * _DAY_SECONDS * self.every_count, days[
                1
            ] * _DAY_SECONDS * self.every_count
        return (length := int(self.every.length.total_seconds())), length

    def __str__(self) -> str:
        count, unit = self.every_count, self.every_unit.lower()
        if count == 1:
            return (
                f"in any {unit}" if self.is_rolling else f"{'an' if unit == 'hour' else 'a'} {unit}"
            )
        return f"{'in any' if self.is_rolling else 'every'} {count:,} {unit}s"


class LimitWindow(NamedTuple):
    """One window of a limit, in Unix time."""

    opens_at: int
    closes_at: int

    @property
    def is_rolling(self) -> bool:
        return False

    def __str__(self) -> str:
        return f"until {_instant(self.closes_at).isoformat()}"


class Bucket(NamedTuple):
    """In Unix time: what is taken from its start until its end counts until it expires."""

    start: int
    end: int
    expiry: int


@lru_cache(maxsize=4_096)
def _bucket(window: CapWindow | LimitWindow, zone: str, second: int) -> Bucket:
    if isinstance(window, LimitWindow):
        length = window.closes_at - window.opens_at
        start = second - (second - window.opens_at) % length
        return Bucket(start, start + length, start + length)
    if not window.is_rolling:
        edges = calendar.fixed_window(window.every, _instant(second), zone)
        start, end = (int(each.timestamp()) for each in edges)
        return Bucket(start, end, end)
    shortest, longest = window.seconds()
    end = (start := second - second % (shortest // _PARTS)) + shortest // _PARTS
    if shortest == longest:
        return Bucket(start, end, end + longest)
    # Both edges, since a month from the 30th and one from the 31st can end on the same day.
    later = (calendar.boundary(_instant(t), window.every, 1, zone) for t in (start, end))
    return Bucket(start, end, int(max(later).timestamp()))


class TallyName(NamedTuple):
    member: Member | None
    # An entitlement's id, for what is drawn from it and its add-ons. None is the whole pool.
    scope: str | None
    window: CapWindow | LimitWindow
    time_zone: str

    def bucket(self, at: datetime) -> Bucket:
        return _bucket(self.window, self.time_zone, int(at.timestamp()))

    def buckets(self, now: datetime) -> list[Bucket]:
        """All that can count from now on, in order."""
        window, reach = self.window, 0
        if isinstance(window, CapWindow) and window.is_rolling:
            reach = window.seconds()[1] + _DAY_SECONDS * (window.every_unit in _DAYS)
        found = [self.bucket(now - timedelta(seconds=reach))]
        while found[-1].end <= (now + LOOK_AHEAD).timestamp():
            found.append(self.bucket(_instant(found[-1].end)))
        return found


@dataclass(slots=True, eq=False)
class Tally:
    name: TallyName
    counted_at: datetime
    # By expiry.
    amounts: dict[int, Decimal] = field(default_factory=dict)
    is_stored: bool = False

    def add(self, at: datetime, amount: Decimal) -> None:
        expiry = self.name.bucket(at).expiry
        self.amounts[expiry], self.is_stored = self.amounts.get(expiry, ZERO) + amount, False

    def live(self, now: datetime) -> dict[int, Decimal]:
        second = now.timestamp()
        return {expiry: n for expiry, n in self.amounts.items() if n and expiry > second}

    def used(self, at: datetime) -> Decimal:
        if self.name.window.is_rolling:
            return sum(self.live(at).values(), ZERO)
        return self.amounts.get(self.name.bucket(at).expiry, ZERO)

    def falls_at(self, now: datetime) -> list[datetime]:
        """Each later instant at which less counts, in order. A fixed window always has its end."""
        fixed = () if self.name.window.is_rolling else (self.name.bucket(now).expiry,)
        return list(map(_instant, sorted({*fixed, *self.live(now)})))

    def needed_until(self, now: datetime) -> datetime:
        return _instant(max([self.name.bucket(now).expiry, *self.amounts]))
