"""An entitlement together with what its plans give and what has been used of that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from app.domain.catalog.features import UNLIMITED, Combine, PlanFeature, Value
from app.domain.catalog.merging import Share
from app.domain.catalog.plans import Condition, PlanLimit, Refill
from app.domain.core.attributes import Attributes
from app.domain.core.calendar import FOREVER
from app.domain.core.entities import EntityKey
from app.domain.entitlements.attachments import Kind, covers_everything
from app.domain.entitlements.overrides import Override
from app.domain.entitlements.records import IN_FORCE, Entitlement, State
from app.domain.entitlements.timeline import Timeline
from app.domain.metering.counters import Counter


class View(NamedTuple):
    """When, and for whom, something is asked. With `at`, the answer comes from the history."""

    now: datetime
    at: datetime | None = None
    beneficiary: EntityKey | None = None
    resource: EntityKey | None = None
    attributes: Attributes = ()


@dataclass(slots=True, eq=False)
class Holding:
    entitlement: Entitlement
    timeline: Timeline
    # By plan id and key, for the keys that were asked about.
    features: dict[str | None, dict[str, PlanFeature]] = field(default_factory=dict)
    limits: dict[str | None, dict[str, PlanLimit]] = field(default_factory=dict)
    refills: dict[str | None, Refill] = field(default_factory=dict)
    # By key, oldest first: the last one before the instants asked about, and all since.
    counters: dict[str, list[Counter]] = field(default_factory=dict)
    last_window_number: int = 0
    # The holding can answer from this instant on. A read of the present answers for no other.
    history_from: datetime = FOREVER
    # Of the things asked about, those attached, each with its place if seats are about to go.
    attached: dict[tuple[str, str, str], int | None] = field(default_factory=dict)
    parent: "Holding | None" = None
    # By plan id, and the organization's instances of the definitions that those name.
    conditions: dict[str | None, Condition] = field(default_factory=dict)
    deciders: Sequence["Holding"] = ()

    @property
    def base(self) -> "Holding":
        """An add-on goes by its parent's periods, windows and conditions."""
        return self.parent or self

    @property
    def has_all_phases(self) -> bool:
        return self.timeline.has_all_phases and self.base.timeline.has_all_phases

    @property
    def changes_at(self) -> datetime | None:
        return self.entitlement.changes_at or self.base.entitlement.changes_at

    def state(self, view: View) -> State:
        return self.timeline.state_at(view.at) if view.at else self.entitlement.state(view.now)

    def applies(self, view: View) -> bool:
        """A holding applies if it is in force for whom the view names, even while it is dormant."""
        return self.state(view) in IN_FORCE and self.covers_all(view)

    def gives(self, view: View) -> bool:
        return self.state(view) in IN_FORCE and not self.is_dormant(view)

    def is_dormant(self, view: View) -> bool:
        """A holding in force gives nothing while the condition of its base's plan is not met."""
        base = self.base
        if not base.conditions or self.state(view) not in IN_FORCE:
            return False
        if (condition := base.conditions.get(base.plan_id(view))) is None:
            return False
        named = (d for d in base.deciders if d.entitlement.definition_id == condition.definition_id)
        return any(each.applies(view) for each in named) != condition.is_needed

    def was_dormant(self, start: datetime, end: datetime, now: datetime) -> bool:
        """Tells whether a condition kept the holding dormant from `start` until `end`."""
        if not self.base.conditions:
            return False
        at, found = max(start, self.entitlement.starts_at), False
        assert at >= self.history_from, "That history was not read."
        while at < end:
            view = View(now, at)
            if self.is_dormant(view):
                found = True
            elif self.state(view) in IN_FORCE:
                return False
            at = self.next_change(view) or FOREVER
        return found

    def covers_all(self, view: View) -> bool:
        return self.covers(Kind.BENEFICIARY, view) and self.covers(Kind.RESOURCE, view)

    def covers(self, kind: Kind, view: View) -> bool:
        """An add-on that never had such attachments covers what its parent does."""
        entity = view.beneficiary if kind == Kind.BENEFICIARY else view.resource
        if entity is None:
            return True
        e = self.entitlement
        if view.at and e.changes_at and view.at >= e.changes_at:
            e = self.timeline.entitlement
        if covers_everything(e, kind):
            return self.parent is None or self.parent.covers(kind, view)
        if (kind, *entity) not in self.attached:
            return False
        place = self.attached[kind, *entity]
        return place is None or e.max_beneficiaries is None or place <= e.max_beneficiaries

    def instant(self, view: View) -> datetime:
        """The present is never before its start, or before a change made by a faster clock."""
        if view.at:
            return view.at
        e = self.entitlement
        # A timeline that answers for other instants too has the scheduled change on it already.
        made = (p.ends_at for p in reversed(self.timeline.phases))
        last = next((at for at in made if not e.changes_at or at < e.changes_at), e.starts_at)
        latest = max(view.now, last)
        return max(latest, self.parent.instant(view)) if self.parent else latest

    def plan_id(self, view: View) -> str | None:
        return self.timeline.plan_at(view.at) if view.at else self.entitlement.plan_id

    def overrides(self, view: View) -> dict[str, Override]:
        return {
            each.key: each
            for each in self.timeline.overrides
            if (each.covers(view.at) if view.at else each.is_running(view.now))
        }

    def changes(self, key: str, view: View) -> Iterator[datetime]:
        """Yields the later instants at which an override of the key starts or ends."""
        for each in self.timeline.overrides:
            if each.key == key:
                instants = (each.starts_at, each.ends_at) if view.at else (each.ends_at,)
                yield from (t for t in instants if t and t > (view.at or view.now))

    def next_change(self, view: View) -> datetime | None:
        """Finds when what the holding gives may next change, if nobody acts."""
        own, deciders = self.next_own_change(view), self.base.deciders
        if not deciders or self.state(view) not in IN_FORCE:
            return own
        return min(filter(None, [own, *(d.next_own_change(view) for d in deciders)]), default=None)

    def next_own_change(self, view: View) -> datetime | None:
        if view.at:
            return self.timeline.next_change(view.at)
        return self.entitlement.next_change(view.now)

    def planned_limit(self, plan_id: str | None, key: str) -> PlanLimit | None:
        limits = self.limits.get(plan_id)
        return limits.get(key) if limits else None

    def is_metered(self, key: str) -> bool:
        return any(key in limits for limits in self.limits.values())

    def limit_terms(self, key: str, view: View) -> PlanLimit | None:
        """An override outlasts a plan that had the key, and goes on under that plan's terms."""
        terms = self.planned_limit(self.plan_id(view), key)
        if terms is None and self.timeline.overrides and key in self.overrides(view):
            at = self.instant(view)
            earlier = (p.plan_id for p in reversed(self.timeline.phases) if p.ends_at <= at)
            terms = next(filter(None, (self.planned_limit(p, key) for p in earlier)), None)
        return terms

    def limit_share(self, terms: PlanLimit, view: View) -> Share:
        planned: Value | None = None
        if self.planned_limit(self.plan_id(view), terms.key):
            planned = UNLIMITED if terms.quantity is None else terms.quantity
            planned = self.times_quantity(planned, view) if terms.per_unit else planned
        override = self.overrides(view).get(terms.key) if self.timeline.overrides else None
        value = override.applied_to(planned) if override else planned
        assert value is not None
        return self.share(value, terms.combine != Combine.RAISE_TO)

    def times_quantity(self, value: Value, view: View) -> Decimal:
        assert isinstance(value, Decimal)
        return value * (
            self.timeline.quantity_at(view.at) if view.at else self.entitlement.quantity
        )

    def share(self, value: Value, adds: bool) -> Share:
        number = self.entitlement.number
        if self.parent is None:
            return Share(value, number, number)
        return Share(value, self.parent.entitlement.number, number, adds)


def link_conditions(holdings: Sequence[Holding]) -> None:
    """Lets those holdings, and no others, decide each other's conditions."""
    for holding in holdings:
        if holding.conditions:
            named = {condition.definition_id for condition in holding.conditions.values()}
            holding.deciders = [h for h in holdings if h.entitlement.definition_id in named]
