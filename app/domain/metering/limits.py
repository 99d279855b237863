"""A limit as it stands at one instant: its terms, its window and that window's counter."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Protocol

from app.domain.catalog.features import UNLIMITED
from app.domain.catalog.merging import Share
from app.domain.catalog.plans import FeatureKind, PlanLimit
from app.domain.core import calendar
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import FOREVER
from app.domain.entitlements.records import Entitlement
from app.domain.metering import rollover
from app.domain.metering.caps import Cap
from app.domain.metering.counters import Counter
from app.domain.metering.holdings import Holding, View


class HasLimits(Protocol):
    holdings: Sequence[Holding]

    def limits(self, view: View) -> list["Limit"]: ...


@dataclass(slots=True, eq=False)
class Limit:
    feature: FeatureKind
    # The pools that its rates pay in. Holding its own pool would make a cycle for the collector.
    paying: Mapping[str, HasLimits]
    holding: Holding
    terms: PlanLimit
    counter: Counter
    view: View
    # A limit is not in force while its entitlement is dormant.
    is_in_force: bool
    # What its terms give in this view. None is unlimited.
    allowance: Decimal | None
    resets_at: datetime | None = None
    # Its own entitlement, and the add-ons that raise it.
    sources: Sequence[tuple[Holding, Share]] = ()
    caps: Sequence[Cap] = ()
    alerts: Sequence[Cap] = ()

    @property
    def entitlement(self) -> Entitlement:
        return self.holding.entitlement

    @property
    def parent_id(self) -> str | None:
        return self.entitlement.parent_id

    @property
    def granted(self) -> Decimal | None:
        return self.counter.granted(self.allowance)

    @property
    def available(self) -> Decimal | None:
        return self.counter.available(self.allowance)

    def planned_terms(self) -> Iterator[tuple[Holding, PlanLimit]]:
        for source, _ in self.sources:
            if terms := source.limit_terms(self.terms.key, self.view):
                yield source, terms

    @property
    def is_withdrawn(self) -> bool:
        """Capacity can still be in use, though the entitlement no longer grants any."""
        return not self.sources

    @property
    def left(self) -> Decimal:
        counter = self.counter
        if not self.is_in_force:
            return -counter.used - counter.reserved
        return UNLIMITED if (available := self.available) is None else available

    @property
    def max_overage(self) -> Decimal:
        most = self.terms.max_overage
        return ZERO if not self.terms.allow_overage else UNLIMITED if most is None else most

    def lots(self) -> Iterator[tuple[datetime, Decimal]]:
        """Yields each instant at which some of the limit would be lost, and how much by then."""
        last, left = self.entitlement.access_ends_at or FOREVER, self.left
        if not (self.terms.rollover and self.refills_at and 0 < left < UNLIMITED):
            yield min(self.resets_at or FOREVER, last), left
            return
        total, lots = ZERO, rollover.lots_left(self.counter, self.allowance, self.terms.rollover)
        for further, amount in lots:
            if amount:
                yield min(self._window_end(further), last), (total := total + amount)

    def is_of(self, entitlement_id: str | None) -> bool:
        holdings = (self.holding, *(holding for holding, _ in self.sources))
        return any(holding.entitlement.id == entitlement_id for holding in holdings)

    @property
    def refills_at(self) -> datetime | None:
        """The limit refills then if nobody acts, even if it will be dormant."""
        e, at = self.entitlement, self.resets_at
        base = e.parent or e
        # A quota that goes by periods needs another period, or a biller who is to send one.
        needs_only_access = self.terms.reset_every or base.renews_itself or base.external_id
        end = e.access_ends_at if needs_only_access else base.ends_at
        return at if at and at < min(end or FOREVER, e.access_ends_at or FOREVER) else None

    @property
    def certain_refill(self) -> datetime | None:
        return at if (at := self.refills_at) and self.gives_at(at) else None

    def gives_at(self, at: datetime) -> bool:
        is_dormant = self.holding.is_dormant(self.view._replace(now=at))
        return at < (self.entitlement.access_ends_at or FOREVER) and not is_dormant

    def without(self, *caps: Cap) -> "Limit":
        return replace(self, caps=[cap for cap in self.caps if cap not in caps])

    def refilled(self) -> "Limit":
        """Gives the limit as its next window would open, on the same terms."""
        old, terms = self.counter, self.terms.rollover
        new = Counter(old.organization_id, old.entitlement_id, old.limit_key, 0, old.opens_at, 0)
        if terms:
            new.carried = rollover.after_window(old.carried or (), self.allowance, old, terms)
        return replace(self, counter=new)

    @property
    def carried(self) -> Decimal:
        return sum(self.counter.carried or (), ZERO)

    @property
    def carried_lapses_at(self) -> datetime | None:
        """The oldest of what is left of the rollover is lost then, if the entitlement goes on."""
        further = rollover.windows_left(self.counter, self.terms.rollover)
        return None if further is None or self.resets_at is None else self._window_end(further)

    def _window_end(self, further: int) -> datetime:
        """Gives the end of the window that comes so many after the present one."""
        assert self.resets_at
        base = self.holding.base.entitlement
        step, at = self.terms.reset_every or base.term, self.resets_at
        if not (step and further):
            return at
        anchor = base.anchor_at if self.terms.reset_every else base.term_anchor_at
        zone = base.quota_time_zone
        anchor = anchor if calendar.window(anchor, step, at, zone)[0] == at else at
        for _ in range(further):
            at = calendar.window(anchor, step, at, zone)[1]
        return at
