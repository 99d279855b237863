"""What an organization would hold if it took a plan, so that the usual rules can be asked."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from datetime import datetime

from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import FeatureKind, LimitFamily, Plan, PlanLimit
from app.domain.core.calendar import FOREVER
from app.domain.entitlements.add_ons import Portfolio
from app.domain.entitlements.grants import Grant, issue
from app.domain.entitlements.lifecycle import MAX_QUANTITY
from app.domain.entitlements.records import Entitlement, State
from app.domain.entitlements.timeline import Timeline
from app.domain.metering.counters import Counter
from app.domain.metering.holdings import Holding, View, link_conditions
from app.domain.metering.series import Series
from app.domain.metering.windows import window_at
from app.domain.organizations import Organization


@dataclass(frozen=True, slots=True, eq=False)
class Upgrade:
    """One way to take a plan: by a new grant, or by moving an entitlement onto it."""

    plan: Plan
    timeline: Timeline
    # The add-ons that would no longer fit.
    ended: frozenset[str]
    leaves_trial: bool
    # The entitlement that is moved. If it has lapsed, the timeline is that of a new one.
    old_id: str | None
    now: datetime

    def applied_to(self, holdings: list[Holding]) -> list[Holding]:
        by_id = {h.entitlement.id: h for h in holdings if h.entitlement.id not in self.ended}
        timeline, plan = deepcopy(self.timeline), self.plan
        e = timeline.entitlement
        parent = None
        if e.parent:
            parent = by_id.setdefault(e.parent.id, Holding(e.parent, Timeline(e.parent)))
            timeline.parent = parent.timeline
        own = by_id.setdefault(e.id, Holding(e, timeline, parent=parent))
        old = by_id.get(self.old_id or "")
        carried = [self._carried(old, limit, old is own) for limit in plan.limits] if old else ()
        if old:
            own.timeline.overrides = old.timeline.overrides
        # The present version stands in for the new one.
        version = own.entitlement.plan_id
        own.features[version] = {each.key: each for each in plan.features or ()}
        own.limits[version] = {each.key: each for each in plan.limits}
        own.refills[version] = plan.refill
        own.conditions = {version: plan.condition} if plan.condition else {}
        if parent:
            own.entitlement.quantity = MAX_QUANTITY
        for limit, counters in zip(plan.limits, carried, strict=False):
            if counters is not None:
                opens_at, _, restarts = window_at(own, limit, own.instant(View(self.now)))
                own.counters[limit.key] = [
                    replace(each, opens_at=opens_at, closes_at=FOREVER, restarts=restarts)
                    for each in counters
                ]
        link_conditions(found := list(by_id.values()))
        return found

    def _carried(self, old: Holding, new: PlanLimit, is_running: bool) -> list[Counter] | None:
        """What has been used of a limit when its first window on the plan opens, as a counter or
        none. None if the stored counters tell that as they are."""
        if new.family == LimitFamily.CAPACITY:
            return None
        if self.leaves_trial or (new.family == LimitFamily.QUOTA and not is_running):
            return []
        series, view = Series(FeatureKind(new.key), old, ()), View(self.now)
        given = series.given(view)
        if given is None or (is_running and _refills(given.terms) == _refills(new)):
            return None
        counter = series.counter_at(given.terms, old.instant(view))
        return [counter] if counter.window_number else []


def _refills(terms: PlanLimit) -> object:
    return terms.reset_every, terms.follows_calendar


def ways_to_take(
    plan: Plan, offer: Offer, organization: Organization, portfolio: Portfolio
) -> Iterator[Upgrade]:
    held = [e for e in portfolio.entitlements.values() if not e.revoked_at]
    own = [e for e in held if e.definition_id == plan.definition_id]
    old = None if offer.definition.allow_multiple_instances else next(iter(own), None)
    base = plan.add_on and plan.add_on.base_definition_id
    parents = [e for e in held if e.definition_id == base and not e.parent_id] if base else [None]
    misfits = portfolio.misfits().keys()
    for parent in parents:
        if old and (old.suspended_at or old.parent_id != (parent and parent.id)):
            continue
        moved = old if old and old.term_state(portfolio.now) != State.EXPIRED else None
        timeline = (
            Timeline(moved) if moved else _granted(plan, offer, organization, portfolio, parent)
        )
        e = timeline.entitlement
        then = portfolio.entitlements | {e.id: replace(e, plan_id=plan.id)}
        ended = replace(portfolio, entitlements=then).misfits().keys()
        # A change of plan may end add-ons, but a grant may not.
        if e.id not in ended and (old or ended <= misfits):
            was = portfolio.plans.get(old.plan_id or "") if old else None
            leaves_trial = bool(was and was.is_trial and was.id != plan.id)
            yield Upgrade(
                plan,
                timeline,
                frozenset(ended - misfits),
                leaves_trial,
                old.id if old else None,
                portfolio.now,
            )


def _granted(
    plan: Plan,
    offer: Offer,
    organization: Organization,
    portfolio: Portfolio,
    parent: Entitlement | None,
) -> Timeline:
    """Whoever grants it would give it its facets, and seat the member who is asking."""
    now = portfolio.now
    grant = Grant(plan_id=plan.id, starts_at=now)
    timeline = issue(grant, organization, replace(offer, facets=[]), "", now).timeline
    e = timeline.entitlement
    e.number = max((each.number for each in portfolio.entitlements.values()), default=0) + 1
    e.parent, e.parent_id, e.max_beneficiaries = parent, parent.id if parent else None, None
    return timeline
