"""A cap: a bound on what is spent in a window, by everyone, one beneficiary or one attribute."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from decimal import Decimal
from math import inf
from typing import Any, NamedTuple

from app.domain.core.amounts import ZERO, plain
from app.domain.core.attributes import Attribute, Attributes, Pair
from app.domain.core.entities import Entity, EntityKey
from app.domain.core.errors import quoted
from app.domain.metering.counters import Counter
from app.domain.metering.holdings import View
from app.domain.metering.tallies import NEVER, CapWindow, Tally, TallyName


class Spender(NamedTuple):
    """In whose name, and for what, a quantity is charged."""

    beneficiary: EntityKey | None = None
    attributes: Attributes = ()

    def view(self, now: datetime, at: datetime | None = None) -> View:
        return View(now, at, self.beneficiary, None, self.attributes)


ANONYMOUS = Spender()


class CapTerms(NamedTuple):
    quantity: Decimal
    # None stands for the limits' own windows.
    window: CapWindow | None
    beneficiary: EntityKey | None
    # The entitlement whose plan has the cap. None for a custom cap, which spans the pool.
    entitlement_id: str | None
    attribute: Pair | None = None
    # An alert refuses nothing, and only tells that it was reached.
    is_alert: bool = False

    def snapshot(self) -> dict[str, Any]:
        window, entity = self.window, Entity.of(self.beneficiary)
        shown: dict[str, Any] = {
            "every": window and {"count": window.every_count, "unit": window.every_unit},
            "isRolling": window is not None and window.is_rolling,
        }
        shown |= {"attribute": asdict(Attribute(*self.attribute))} if self.attribute else {}
        shown |= {"isAlert": True} if self.is_alert else {}
        return shown | ({"entity": entity.snapshot()} if entity else {})

    def bears_on(self, view: View) -> bool:
        is_theirs = self.beneficiary in (None, view.beneficiary)
        return is_theirs and self.attribute in (None, *view.attributes)


@dataclass(slots=True)
class CapRecords:
    """What is stored for one pool's caps: the organization's, and those of some beneficiaries."""

    pool: tuple[str, str]
    time_zone: str
    custom: list[CapTerms] = field(default_factory=list)
    tallies: dict[TallyName, Tally] = field(default_factory=dict)

    def count(
        self, spender: Spender, owners: Sequence[str | None], at: datetime, amount: Decimal
    ) -> None:
        """Every tally follows every row, whether or not a cap is using it at the moment."""
        for name, tally in self.tallies.items():
            if (
                name.beneficiary in (None, spender.beneficiary)
                and name.attribute in (None, *spender.attributes)
                and name.entitlement_id in (None, *owners)
            ):
                tally.add(at, amount)


@dataclass(slots=True, eq=False)
class Cap:
    terms: CapTerms
    view: View
    # A cap counts from its tally or, if it goes by its limits' windows, from their counters.
    tally: Tally | None
    windows: Sequence[tuple[Counter, datetime | None]] = ()
    # Orders the custom caps in a page.
    number: int = 0

    def _amounts(self) -> Iterable[tuple[float, Decimal]]:
        """Gives what was counted, each amount with the Unix time at which it stops counting."""
        if self.tally:
            return self.tally.amounts.items()
        by = self.terms.beneficiary
        return [(end.timestamp() if end else inf, each.taken_by(by)) for each, end in self.windows]

    def _used_at(self, at: datetime) -> Decimal:
        # What was spent in a later window does not count yet. A rolling window ends at the present.
        first, last = at.timestamp(), inf
        if self.tally and not (self.is_rolling and at >= self.view.now):
            last = self.tally.name.bucket(at).expiry
        return sum((amount for expiry, amount in self._amounts() if first < expiry <= last), ZERO)

    @property
    def used(self) -> Decimal:
        """Late usage must fit the window of its instant, and the present one if it counts there."""
        now, at = self.view.now, self.view.at
        if at and self.tally and at < now and self.tally.name.bucket(at).expiry > now.timestamp():
            return max(self._used_at(at), self._used_at(now))
        return self._used_at(at or now)

    def room_at(self, later: datetime | None) -> Decimal:
        return max(self.terms.quantity - (self._used_at(later) if later else self.used), ZERO)

    @property
    def available(self) -> Decimal:
        return self.room_at(None)

    def eases_at(self) -> list[datetime]:
        """Lists each later instant at which the cap may have more room, in order."""
        now = self.view.now
        ends = {expiry for expiry, amount in self._amounts() if amount or not self.tally}
        if self.tally and not self.is_rolling:
            ends.add(self.tally.name.bucket(now).expiry)
        return [datetime.fromtimestamp(t, UTC) for t in sorted(ends) if now.timestamp() < t < NEVER]

    @property
    def resets_at(self) -> datetime | None:
        return next(iter(self.eases_at()), None)

    @property
    def is_rolling(self) -> bool:
        return self.terms.window is not None and self.terms.window.is_rolling

    @property
    def is_custom(self) -> bool:
        return self.terms.entitlement_id is None

    def __str__(self) -> str:
        said, pair = f"cap of {plain(self.terms.quantity)}", self.terms.attribute
        said += f" {self.terms.window}" if self.terms.window else ""
        return said + (f" on {quoted(': '.join(pair))}" if pair else "")
