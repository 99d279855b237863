"""Editing plans. A version never changes: a revision is the next one."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

from app.domain.catalog.facets import FacetValues
from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import NewPlan, NewRenewalPolicy, Plan, PlanLimit, build_plan
from app.domain.core.calendar import Term
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, not_found, quoted
from app.domain.core.ids import guid
from app.domain.core.inputs import Given, or_else, sent_or
from app.domain.events.records import EventType
from app.services.catalog import reads as catalog
from app.services.catalog.writes.definitions import in_use, name_taken
from app.services.core.session import Session
from app.services.core.transactions import EDITING_CATALOG, Write, transaction


@dataclass(kw_only=True)
class PlanRevision:
    plan_id: str
    name: str | None = None
    description: Given[str | None] | None = None
    term: Given[Term | None] | None = None
    grace_days: int | None = None
    terms_text: Given[str | None] | None = None
    renewal_policy: Given[NewRenewalPolicy | None] | None = None
    limits: Sequence[PlanLimit] | None = None
    facets: Sequence[FacetValues] | None = None
    max_beneficiaries: Given[int | None] | None = None


async def _latest(write: Write, given: str) -> tuple[Offer, Plan]:
    """The latest version of the plan that any of its versions' ids names."""
    plan_id = guid(given)
    named = (await catalog.plans(write, [plan_id]))[0] if plan_id else None
    if named is None:
        raise not_found("planId", "plan", given)
    offer = await catalog.require_offer(write, named.definition_id, "planId")
    return offer, next(p for p in offer.plans if p.lineage_id == named.lineage_id and p.is_latest)


async def create(session: Session, request: NewPlan) -> Plan:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        given = request.entitlement_definition_id
        offer = await catalog.require_offer(write, given, "entitlementDefinitionId")
        plan = build_plan(request, offer.definition.id, offer.facets)
        await save(write, offer, None, plan)
    return plan


async def revise(session: Session, request: PlanRevision) -> Plan:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        offer, old = await _latest(write, request.plan_id)
        wanted = NewPlan(
            entitlement_definition_id=old.definition_id,
            name=or_else(request.name, old.name),
            description=sent_or(request.description, old.description),
            term=sent_or(request.term, old.term),
            grace_days=or_else(request.grace_days, old.grace_days),
            terms_text=sent_or(request.terms_text, old.terms_text),
            renewal_policy=sent_or(request.renewal_policy, old.renewal_policy),
            limits=or_else(request.limits, old.limits),
            facets=request.facets,
            max_beneficiaries=sent_or(request.max_beneficiaries, old.max_beneficiaries),
        )
        new = build_plan(wanted, old.definition_id, offer.facets)
        new.lineage_id, new.version, new.is_active = old.lineage_id, old.version + 1, old.is_active
        if request.facets is None:
            new.facets = old.facets
        if request.renewal_policy is None:
            new.renewal_policy = old.renewal_policy
        await save(write, offer, old, new)
    return new


async def save(write: Write, offer: Offer, old: Plan | None, plan: Plan) -> None:
    for other in offer.plans:
        is_another = other.is_latest and other.lineage_id != plan.lineage_id
        if is_another and other.name_key == plan.name_key:
            raise name_taken(f"a plan of {quoted(offer.definition.name)}", other.name)
    await _require_same_families(write, plan.limits)
    row = {field.name: getattr(plan, field.name) for field in fields(plan)}
    if term := plan.term:
        row |= {"term_count": term.count, "term_unit": term.unit}
    if policy := plan.renewal_policy:
        row |= {"policy_id": policy.id, "policy_key": policy.key, "renewal_mode": policy.mode}
        row |= {"lead_days": policy.lead_days, "external_policy_key": policy.external_policy_key}
    limits = [
        {
            **vars(limit),
            "plan_id": plan.id,
            "position": position,
            "reset_count": limit.reset_every and limit.reset_every.count,
            "reset_unit": limit.reset_every and limit.reset_every.unit,
        }
        for position, limit in enumerate(plan.limits)
    ]
    facets = [
        {"plan_id": plan.id, "facet_definition_id": facet_id, "facet_values": values}
        for facet_id, values in plan.facets.items()
    ]
    if old:
        await write.fetch("plans.supersede", id=old.id)
    await write.fetch("plans.insert", row=row, limits=limits, facets=facets)
    event = EventType.PLAN_REVISED if old else EventType.PLAN_CREATED
    write.emit(event, {"before": old and old.snapshot(), "after": plan.snapshot()})


async def _require_same_families(write: Write, limits: list[PlanLimit]) -> None:
    keys = [limit.key for limit in limits]
    for key, family, plan_name in await write.fetch("plans.families", keys=keys):
        if limits[keys.index(key)].family != family:
            message = (
                f"family must be {family}: limit {quoted(key)} is one in plan {quoted(plan_name)}, "
                "and a key has one family across the catalog. Use another key."
            )
            path = ("limits", str(keys.index(key)), "family")
            raise Refusal(ErrorCode.INVALID_INPUT, message, *path)


async def set_active(session: Session, plan_id: str, active: bool) -> Plan:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        _, old = await _latest(write, plan_id)
        new = replace(old, is_active=active)
        if new != old:
            await write.fetch("plans.set_active", lineage_id=old.lineage_id, is_active=active)
            write.emit(EventType.PLAN_UPDATED, {"before": old.snapshot(), "after": new.snapshot()})
    return new


async def delete(session: Session, plan_id: str) -> str:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        _, old = await _latest(write, plan_id)
        for (number,) in await write.fetch("plans.first_use", lineage_id=old.lineage_id):
            raise in_use(old.name, f"entitlement #{number}", "planId")
        await write.fetch("plans.delete", lineage_id=old.lineage_id)
        write.emit(EventType.PLAN_DELETED, {"before": old.snapshot(), "after": None})
    return old.id
