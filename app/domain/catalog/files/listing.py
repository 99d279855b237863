"""The stored catalog in a file's words. Whatever has its default is left out."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from app.domain.catalog.definitions import Definition, ModelType
from app.domain.catalog.facets import FacetDefinition
from app.domain.catalog.features import UNLIMITED, Feature, PlanFeature
from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import AddOnTerms, LimitFamily, Plan, PlanLimit, RenewalPolicy
from app.domain.catalog.spending import PlanCap
from app.domain.core.calendar import Term

Fields = dict[str, Any]


@dataclass
class Catalog:
    """All of it. The latest version of each plan has its features loaded."""

    features: dict[str, Feature]
    families: dict[str, LimitFamily]
    # By definition id.
    offers: dict[str, Offer]


def latest_plans(offer: Offer) -> list[Plan]:
    """In the order of their first versions, so that a revision does not move a plan."""
    latest = {plan.lineage_id: plan for plan in offer.plans if plan.is_latest}
    return [latest[key] for key in dict.fromkeys(plan.lineage_id for plan in offer.plans)]


def whole(catalog: Catalog) -> Fields:
    features = {
        key: _short(of_feature(feature, catalog.families.get(key)), "type")
        for key, feature in catalog.features.items()
    }
    definitions = {
        offer.definition.name: of_definition(offer.definition)
        | _given(
            facets={facet.name: of_facet(facet) for facet in offer.facets} or None,
            plans={plan.name: of_plan(plan, catalog) for plan in latest_plans(offer)} or None,
        )
        for offer in catalog.offers.values()
    }
    return {"features": features, "definitions": definitions}


def _given(**fields: Any) -> Fields:
    return {key: value for key, value in fields.items() if value is not None}


def _unless(value: Any, default: Any) -> Any:
    return None if value == default else value


def _short(fields: Fields, main: str) -> Any:
    return fields[main] if len(fields) == 1 else fields


def of_feature(feature: Feature, family: LimitFamily | None) -> Fields:
    return _given(
        type=str(feature.type),
        family=family and str(family),
        name=feature.name,
        description=feature.description,
        unit=feature.unit,
        isInternal=feature.is_internal or None,
        lowAt=feature.low_at,
    )


def of_definition(definition: Definition) -> Fields:
    return _given(
        description=definition.description,
        modelType=_unless(str(definition.model_type), ModelType.FEATURE),
        isActive=_unless(definition.is_active, True),
        allowMultipleInstances=definition.allow_multiple_instances or None,
        defaultTermDays=definition.default_term_days,
        grantOnOrganizationCreate=definition.grant_on_organization_create or None,
        starterPlanName=definition.starter_plan_name,
    )


def of_facet(facet: FacetDefinition) -> Fields:
    return _given(
        allowedValues=facet.allowed_values,
        allowMultipleValues=_unless(facet.allow_multiple_values, True),
        isRequired=facet.is_required or None,
        isInternal=facet.is_internal or None,
        isActive=_unless(facet.is_active, True),
    )


def of_plan(plan: Plan, catalog: Catalog) -> Fields:
    assert plan.features is not None
    facets = catalog.offers[plan.definition_id].facets
    return _given(
        description=plan.description,
        isActive=_unless(plan.is_active, True),
        isPublic=plan.is_public or None,
        position=plan.position,
        metadata=plan.metadata,
        isTrial=plan.is_trial or None,
        addOn=plan.add_on and _add_on(plan.add_on, catalog),
        onlyWith=plan.only_with and catalog.offers[plan.only_with].definition.name,
        onlyWithout=plan.only_without and catalog.offers[plan.only_without].definition.name,
        term=_term(plan.term),
        graceDays=plan.grace_days or None,
        renewalPolicy=plan.renewal_policy and _policy(plan.renewal_policy),
        termsText=plan.terms_text,
        maxBeneficiaries=plan.max_beneficiaries,
        facets={f.name: plan.facets[f.id] for f in facets if f.id in plan.facets} or None,
        features={given.key: _value(given) for given in plan.features} or None,
        limits={each.key: _limit(each, catalog.features[each.key]) for each in plan.limits} or None,
    )


def _term(term: Term | None) -> str | None:
    if term is None:
        return None
    return f"{term.count} {term.unit.lower()}{'' if term.count == 1 else 's'}"


def _amount(amount: Decimal | None) -> Decimal | str:
    return "unlimited" if amount is None or amount == UNLIMITED else amount


def _policy(policy: RenewalPolicy) -> Any:
    fields = _given(
        mode=str(policy.mode),
        key=_unless(policy.key, policy.mode.lower()),
        leadDays=policy.lead_days or None,
        externalPolicyKey=policy.external_policy_key,
    )
    return _short(fields, "mode")


def _add_on(terms: AddOnTerms, catalog: Catalog) -> Any:
    def names(ids: tuple[str, ...]) -> list[str] | None:
        return [o.definition.name for key, o in catalog.offers.items() if key in ids] or None

    base, sold_for = catalog.offers[terms.base_definition_id], None
    if terms.available_for is not None:
        sold_for = [p.name for p in latest_plans(base) if p.lineage_id in terms.available_for]
    fields = _given(
        base=base.definition.name,
        availableFor=sold_for,
        requires=names(terms.requires),
        excludes=names(terms.excludes),
    )
    return _short(fields, "base")


def _value(given: PlanFeature) -> Any:
    value: Any = list(given.value) if isinstance(given.value, tuple) else given.value
    fields = _given(
        value=_amount(value) if isinstance(value, Decimal) else value,
        combine=given.combine and str(given.combine),
        perUnit=given.per_unit or None,
    )
    return _short(fields, "value")


def _cap(cap: PlanCap) -> Fields:
    return _given(
        quantity=cap.quantity,
        every=_term(cap.every),
        isRolling=cap.is_rolling or None,
        isPerBeneficiary=cap.is_per_beneficiary or None,
    )


def _limit(limit: PlanLimit, feature: Feature) -> Any:
    rollover = limit.rollover and _given(
        windows=limit.rollover.windows, maxQuantity=limit.rollover.max_quantity
    )
    fields = _given(
        quantity=_amount(limit.quantity),
        resetEvery=_term(limit.reset_every),
        allowOverage=limit.allow_overage or None,
        combine=limit.combine and str(limit.combine),
        perUnit=limit.per_unit or None,
        perBeneficiary=limit.per_beneficiary,
        rollover=rollover and _short(rollover, "windows"),
        followsCalendar=limit.follows_calendar or None,
        maxOverage=limit.max_overage,
        caps=list(map(_cap, limit.caps or ())) or None,
        rate=limit.rate
        and _given(
            limitKey=limit.rate.limit_key,
            quantity=limit.rate.quantity,
            per=_unless(limit.rate.per, 1),
        ),
    )
    if limit.unit != feature.unit:
        fields["unit"] = limit.unit
    return _short(fields, "quantity")
