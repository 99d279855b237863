"""The caps that bear on a pool, for one member or for nobody in particular."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from app.domain.catalog.plans import PlanLimit
from app.domain.core.amounts import ZERO, plain
from app.domain.core.calendar import FOREVER, Term
from app.domain.core.entities import Entity
from app.domain.metering.counters import Counter, Member
from app.domain.metering.tallies import CapWindow, LimitWindow, Tally, TallyName


class CapTerms(NamedTuple):
    quantity: Decimal
    # None stands for the limits' own windows.
    window: CapWindow | None
    member: Member | None
    # The entitlement whose plan has it. None for a customer's own, which spans the pool.
    entitlement_id: str | None

    @property
    def identity(self) -> tuple[object, ...]:
        return self[1:]


@dataclass(slots=True)
class CapRecords:
    """What is stored for one pool's caps: the organization's, and those of some members."""

    time_zone: str
    own: list[CapTerms] = field(default_factory=list)
    tallies: dict[TallyName, Tally] = field(default_factory=dict)

    @property
    def goes_by_limits(self) -> bool:
        return any(cap.window is None for cap in self.own)

    def name_of(self, cap: CapTerms, of_pool: LimitWindow | None) -> TallyName | None:
        """None if the limits' counters tell what it has counted."""
        window = cap.window or (None if cap.entitlement_id else of_pool)
        return window and TallyName(cap.member, cap.entitlement_id, window, self.time_zone)

    def count(
        self, member: Member | None, scopes: Sequence[str | None], at: datetime, amount: Decimal
    ) -> None:
        """Every tally follows every row, whether or not a cap is using it at the moment."""
        for name, tally in self.tallies.items():
            if name.member in (None, member) and (name.scope is None or name.scope in scopes):
                tally.add(at, amount)


def planned(terms: PlanLimit, entitlement_id: str, member: Member | None) -> Iterator[CapTerms]:
    for cap in terms.caps or ():
        if member or not cap.is_per_beneficiary:
            window = CapWindow(cap.every.count, cap.every.unit, bool(cap.is_rolling))
            yield CapTerms(
                cap.quantity, window, member if cap.is_per_beneficiary else None, entitlement_id
            )


@dataclass(slots=True, eq=False)
class Cap:
    terms: CapTerms
    now: datetime
    tally: Tally | None = None
    # With no tally: the counters that it spans, each with the end of its window.
    windows: Sequence[tuple[Counter, datetime | None]] = ()

    @property
    def every(self) -> Term | None:
        return self.terms.window and self.terms.window.every

    @property
    def is_rolling(self) -> bool:
        return self.terms.window is not None and self.terms.window.is_rolling

    @property
    def beneficiary(self) -> Entity | None:
        member = self.terms.member
        return member and Entity(entity_type=member[0], entity_id=member[1])

    @property
    def is_custom(self) -> bool:
        return self.terms.entitlement_id is None

    def _taken(self, counter: Counter) -> Decimal:
        member = self.terms.member
        whole = counter.used + counter.reserved + counter.paid
        # Capacity can be freed in nobody's name, which leaves members' shares too high.
        return min(counter.taken_by(member), whole) if member else whole

    def used_at(self, at: datetime) -> Decimal:
        if self.tally:
            return self.tally.used(at)
        running = (c for c, end in self.windows if at == self.now or at < (end or FOREVER))
        return sum(map(self._taken, running), ZERO)

    def room_at(self, at: datetime | None) -> Decimal:
        return max(self.terms.quantity - self.used_at(at or self.now), ZERO)

    @property
    def used(self) -> Decimal:
        return self.used_at(self.now)

    @property
    def available(self) -> Decimal:
        return self.room_at(None)

    def eases_at(self) -> list[datetime]:
        """Each later instant at which it may have more room, in order."""
        if self.tally:
            return self.tally.falls_at(self.now)
        return sorted(end for _, end in self.windows if end)

    @property
    def resets_at(self) -> datetime | None:
        return next(iter(self.eases_at()), None)

    def __str__(self) -> str:
        return f"cap of {plain(self.terms.quantity)} {self.terms.window or ''}".strip()


def snapshot(cap: CapTerms) -> dict[str, Any]:
    window, member = cap.window, cap.member
    shown: dict[str, Any] = {
        "every": window and {"count": window.every_count, "unit": window.every_unit},
        "isRolling": window is not None and window.is_rolling,
    }
    entity = member and Entity(entity_type=member[0], entity_id=member[1]).snapshot()
    return shown | ({"entity": entity} if entity else {})
