"""What caps count: a cache of the ledger, as a few amounts that each stop counting at some time."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from app.domain.core import calendar
from app.domain.core.amounts import ZERO
from app.domain.core.attributes import Pair
from app.domain.core.calendar import FOREVER, Term, TermUnit
from app.domain.core.entities import EntityKey
from app.domain.entitlements.scheduling import LOOK_AHEAD

# A rolling window is counted in this many parts, and so errs by no more than one of them.
_PARTS = 60
# The fewest and the most days in those units whose length varies.
_DAYS = {TermUnit.MONTH: (28, 31), TermUnit.YEAR: (365, 366)}
_DAY_SECONDS = 86_400
# Amounts are kept for this part of a window after they stop counting.
_SPARE = 12
# The end of a window that has none, in Unix time: later than any date that Grantbook takes.
NEVER = int(datetime(calendar.LAST_YEAR + 2, 1, 1, tzinfo=UTC).timestamp())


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
        """Gives the shortest and the longest length that the window can have."""
        if days := _DAYS.get(self.every_unit):
            seconds = _DAY_SECONDS * self.every_count
            return days[0] * seconds, days[1] * seconds
        return (length := int(self.every.length.total_seconds())), length

    def __str__(self) -> str:
        count, unit = self.every_count, self.every_unit.lower()
        if count == 1 and self.is_rolling:
            return f"in any {unit}"
        if count == 1:
            return f"{'an' if unit == 'hour' else 'a'} {unit}"
        return f"{'in any' if self.is_rolling else 'every'} {count:,} {unit}s"


class LimitWindow(NamedTuple):
    """One window of a limit, in Unix time."""

    opens_at: int
    closes_at: int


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
    # A month from the 30th and one from the 31st can end on the same day, so both edges are tried.
    later = (calendar.boundary(_instant(t), window.every, 1, zone) for t in (start, end))
    return Bucket(start, end, int(max(later).timestamp()))


class TallyName(NamedTuple):
    beneficiary: EntityKey | None
    # It counts what is drawn from this entitlement and its add-ons. None is the whole pool.
    entitlement_id: str | None
    window: CapWindow | LimitWindow
    time_zone: str
    attribute: Pair | None = None

    def bucket(self, at: datetime) -> Bucket:
        return _bucket(self.window, self.time_zone, int(at.timestamp()))

    def buckets(self, at: datetime, until: datetime) -> list[Bucket]:
        """Lists the buckets that count at an instant, and the later ones up to another."""
        window, reach = self.window, 0
        if isinstance(window, CapWindow) and window.is_rolling:
            reach = window.seconds()[1] + _DAY_SECONDS * (window.every_unit in _DAYS)
        found = [self.bucket(at - timedelta(seconds=reach))]
        while found[-1].end <= until.timestamp():
            found.append(self.bucket(_instant(found[-1].end)))
        return [each for each in found if each.expiry > at.timestamp()]


@dataclass(slots=True, eq=False)
class Tally:
    # An organization's id, and a limit's key.
    pool: tuple[str, str]
    name: TallyName
    # The tally has every amount that counts at this instant or later. A new one has none.
    counted_at: datetime = FOREVER
    # By expiry.
    amounts: dict[int, Decimal] = field(default_factory=dict)
    is_stored: bool = False

    def add(self, at: datetime, amount: Decimal) -> None:
        expiry = self.name.bucket(at).expiry
        self.amounts[expiry], self.is_stored = self.amounts.get(expiry, ZERO) + amount, False

    def live(self, at: datetime) -> dict[int, Decimal]:
        second = at.timestamp()
        return {expiry: n for expiry, n in self.amounts.items() if n and expiry > second}

    def lacking(self, instants: Iterable[datetime], now: datetime) -> list[Bucket]:
        """Lists the buckets that bear on the present or on some instants, and are not counted."""
        earlier = {self.name.bucket(at): at for at in sorted(instants, reverse=True)}.values()
        spans = [*((at, at) for at in earlier), (now, now + LOOK_AHEAD)]
        found = {b for span in spans if span[0] < self.counted_at for b in self.name.buckets(*span)}
        return sorted(each for each in found if each.expiry <= self.counted_at.timestamp())

    def kept_from(self, now: datetime) -> datetime:
        """Amounts outlast their window a little, since usage that is late is seldom very late."""
        start, _, expiry = self.name.bucket(now)
        return max(self.counted_at, now - timedelta(seconds=(expiry - start) / _SPARE))

    def needed_until(self, now: datetime) -> datetime:
        return _instant(max([self.name.bucket(now).expiry, *self.amounts]))
