"""Editing plans. A version never changes: a revision is the next one."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from app.domain.catalog.conditions import check_condition
from app.domain.catalog.facets import FacetValues
from app.domain.catalog.features import (
    FeatureType,
    NewFeature,
    NewPlanFeature,
    build_feature,
    parts,
)
from app.domain.catalog.offers import Offer, check_add_on, check_starter
from app.domain.catalog.plans import (
    NewAddOnTerms,
    NewPlan,
    NewRenewalPolicy,
    Plan,
    PlanLimit,
    build_plan,
    check_position,
)
from app.domain.core.calendar import Term
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, not_found, quoted, within
from app.domain.core.ids import guid
from app.domain.core.inputs import Given, check_json, or_else, sent_or
from app.domain.events.records import EventType
from app.services.catalog import reads as catalog
from app.services.catalog.writes import definitions
from app.services.catalog.writes.definitions import in_use, name_taken
from app.services.catalog.writes.features import require_sound_rates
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
    features: Sequence[NewPlanFeature] | None = None
    add_on: Given[NewAddOnTerms | None] | None = None
    is_trial: bool | None = None
    only_with: Given[str | None] | None = None
    only_without: Given[str | None] | None = None


@dataclass(kw_only=True)
class PlanEdit:
    plan_id: str
    is_public: bool | None = None
    position: Given[int | None] | None = None
    metadata: Given[Any] | None = None


async def _latest(write: Write, given: str) -> tuple[Offer, Plan]:
    """The latest version of the plan that any of its versions' ids names."""
    plan_id = guid(given)
    named = (await catalog.plans(write, [plan_id]))[0] if plan_id else None
    if named is None:
        raise not_found("planId", "plan", given)
    offer = await catalog.require_offer(write, named.definition_id, "planId")
    return offer, next(p for p in offer.plans if p.lineage_id == named.lineage_id and p.is_latest)


async def _build(write: Write, request: NewPlan, offer: Offer) -> Plan:
    keys = [f.key for f in request.features or ()] + [each.key for each in request.limits or ()]
    add_on = None
    if terms := request.add_on:
        named = [terms.base_definition_id, *(terms.requires or ()), *(terms.excludes or ())]
        offers = await catalog.offers(write, ids=list(map(guid, named)))
        add_on = check_add_on(terms, offer.definition, {o.definition.id: o for o in offers})
    known = await catalog.all_features(write, keys)
    return build_plan(request, offer.definition.id, offer.facets, known, add_on)


async def create(session: Session, request: NewPlan) -> Plan:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        given = request.entitlement_definition_id
        offer = await catalog.require_offer(write, given, "entitlementDefinitionId")
        plan = await _build(write, request, offer)
        await _check_and_save(write, offer, None, plan)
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
            features=request.features,
            add_on=sent_or(request.add_on, None),
            is_trial=or_else(request.is_trial, old.is_trial),
            only_with=sent_or(request.only_with, old.only_with),
            only_without=sent_or(request.only_without, old.only_without),
        )
        new = await _build(write, wanted, offer)
        new = replace(new, lineage_id=old.lineage_id, version=old.version + 1, **old.listing)
        if request.facets is None:
            new.facets = old.facets
        if request.renewal_policy is None:
            new.renewal_policy = old.renewal_policy
        if request.features is None:
            [new.features] = await catalog.features_of(write, [old.id])
        if request.add_on is None:
            new.add_on = old.add_on
        await _check_and_save(write, offer, old, new)
    return new


async def _check_and_save(write: Write, offer: Offer, old: Plan | None, plan: Plan) -> None:
    """A catalog file makes these checks itself, on the catalog as it will leave it."""
    if plan.condition:
        check_condition(plan, {each.definition.id: each for each in await catalog.offers(write)})
    definition = offer.definition
    if offer.starter_key in (plan.name_key, (old or plan).name_key):
        check_starter(offer, plan, "addOn")
        await definitions.save(write, definition, replace(definition, starter_plan_name=plan.name))
    await save(write, offer, old, plan)
    for index, limit in enumerate(plan.limits):
        with within("limits", index):
            await require_sound_rates(write, limit.key, "rate" if limit.rate else "key")


async def save(write: Write, offer: Offer, old: Plan | None, plan: Plan) -> None:
    """Only the offer's plans of the same name matter."""
    for other in offer.plans:
        is_another = other.is_latest and other.lineage_id != plan.lineage_id
        if is_another and other.name_key == plan.name_key:
            raise name_taken(f"a plan of {quoted(offer.definition.name)}", other.name)
    if plan.limits:
        await _require_same_families(write, plan.limits)
        await _add_metered_features(write, plan.limits)
    if old:
        await write.fetch("plans.supersede", id=old.id)
    await write.fetch("plans.insert", **_rows(plan))
    event = EventType.PLAN_REVISED if old else EventType.PLAN_CREATED
    write.emit(event, {"before": old and old.snapshot(), "after": plan.snapshot()})


def _rows(plan: Plan) -> dict[str, Any]:
    assert plan.features is not None
    row = {field.name: getattr(plan, field.name) for field in fields(plan)}
    row |= {"features": None, "add_on": None, **(plan.add_on._asdict() if plan.add_on else {})}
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
            "rollover_windows": limit.rollover and limit.rollover.windows,
            "rollover_max": limit.rollover and limit.rollover.max_quantity,
            "rate_key": limit.rate and limit.rate.limit_key,
            "rate_quantity": limit.rate and limit.rate.quantity,
            "rate_per": limit.rate and limit.rate.per,
        }
        for position, limit in enumerate(plan.limits)
    ]
    features = [
        {"plan_id": plan.id, "position": position, "key": key, **parts(value)}
        | {"combine": combine, "per_unit": per_unit}
        for position, (key, value, combine, per_unit) in enumerate(plan.features)
    ]
    facets = [
        {"plan_id": plan.id, "facet_definition_id": facet_id, "facet_values": values}
        for facet_id, values in plan.facets.items()
    ]
    return {"row": row, "limits": limits, "features": features, "facets": facets}


async def _add_metered_features(write: Write, limits: list[PlanLimit]) -> None:
    """Every limit key is a feature. The plan's own event announces those that it brings."""
    known = await catalog.all_features(write, [limit.key for limit in limits])
    if new := [limit for limit in limits if limit.key not in known]:
        requests = (NewFeature(key=n.key, type=FeatureType.METERED, unit=n.unit) for n in new)
        await write.fetch("features.save", rows=list(map(build_feature, requests)))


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
        offer, old = await _latest(write, plan_id)
        if old is offer.starter_plan:
            check_starter(offer, replace(old, is_active=active), "planId")
        return await save_listing(write, old, is_active=active)


async def update(session: Session, request: PlanEdit) -> Plan:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        _, old = await _latest(write, request.plan_id)
        return await save_listing(
            write,
            old,
            is_public=or_else(request.is_public, old.is_public),
            position=check_position(sent_or(request.position, old.position)),
            metadata=check_json(sent_or(request.metadata, old.metadata), "metadata"),
        )


async def save_listing(write: Write, old: Plan, **listing: Any) -> Plan:
    new = replace(old, **listing)
    # As text, because True equals 1.
    if len({json.dumps(each.listing, sort_keys=True) for each in (old, new)}) > 1:
        await write.fetch("plans.set_listing", lineage_id=old.lineage_id, **new.listing)
        write.emit(EventType.PLAN_UPDATED, {"before": old.snapshot(), "after": new.snapshot()})
    return new


async def delete(session: Session, plan_id: str) -> str:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        offer, old = await _latest(write, plan_id)
        if old is offer.starter_plan:
            check_starter(offer, None, "planId")
        for (number,) in await write.fetch("plans.first_use", lineage_id=old.lineage_id):
            raise in_use(old.name, f"entitlement #{number}", "planId")
        await write.fetch("plans.delete", lineage_id=old.lineage_id)
        write.emit(EventType.PLAN_DELETED, {"before": old.snapshot(), "after": None})
    return old.id
