"""What an organization would hold if it took a plan, so that the usual rules can be asked."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, replace

from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import LimitFamily, Plan
from app.domain.entitlements.add_ons import Portfolio
from app.domain.entitlements.grants import Grant, issue
from app.domain.entitlements.lifecycle import MAX_QUANTITY
from app.domain.entitlements.records import Entitlement, State
from app.domain.entitlements.timeline import Timeline
from app.domain.metering.holdings import Holding, link_conditions
from app.domain.organizations import Organization


@dataclass(frozen=True, slots=True, eq=False)
class Upgrade:
    """One way to take a plan: by a new grant, or by moving an entitlement onto it."""

    plan: Plan
    timeline: Timeline
    # The add-ons that would no longer fit.
    ended: frozenset[str]
    leaves_trial: bool

    def applied_to(self, holdings: list[Holding]) -> list[Holding]:
        by_id = {h.entitlement.id: h for h in holdings if h.entitlement.id not in self.ended}
        timeline, plan = deepcopy(self.timeline), self.plan
        e = timeline.entitlement
        parent = None
        if e.parent:
            parent = by_id.setdefault(e.parent.id, Holding(e.parent, Timeline(e.parent)))
            timeline.parent = parent.timeline
        own = by_id.setdefault(e.id, Holding(e, timeline, parent=parent))
        # Usage carries over a change of plan, so the present version stands in for the new one.
        version = own.entitlement.plan_id
        own.features[version] = {each.key: each for each in plan.features or ()}
        own.limits[version] = {each.key: each for each in plan.limits}
        own.conditions = {version: plan.condition} if plan.condition else {}
        if parent:
            own.entitlement.quantity = MAX_QUANTITY
        for limit in plan.limits if self.leaves_trial else ():
            if limit.family != LimitFamily.CAPACITY:
                own.counters.pop(limit.key, None)
        link_conditions(found := list(by_id.values()))
        return found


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
            was = portfolio.plans.get(moved.plan_id or "") if moved else None
            leaves_trial = bool(was and was.is_trial and was.id != plan.id)
            yield Upgrade(plan, timeline, frozenset(ended - misfits), leaves_trial)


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
