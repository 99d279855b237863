"""A definition as it is on offer: with its facets and plans."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.domain.catalog.definitions import Definition
from app.domain.catalog.facets import FacetDefinition
from app.domain.catalog.plans import AddOnTerms, NewAddOnTerms, Plan
from app.domain.core.errors import Caveat, ErrorCode, Refusal, invalid, not_found, quoted, within
from app.domain.core.ids import guid
from app.domain.core.inputs import (
    lookup_key,
    name_key,
)


@dataclass(slots=True)
class Offer:
    """A definition with all that a grant of it can draw on."""

    definition: Definition
    facets: list[FacetDefinition]
    plans: list[Plan]

    @property
    def on_sale(self) -> list[Plan]:
        return [plan for plan in self.plans if plan.is_latest and plan.is_active]

    @property
    def is_add_on(self) -> bool:
        return bool(self.plans) and all(plan.add_on for plan in self.plans if plan.is_latest)

    @property
    def starter_key(self) -> str:
        return name_key(self.definition.starter_plan_name or "")

    @property
    def starter_plan(self) -> Plan | None:
        return self.latest(self.starter_key)

    def latest(self, key: str) -> Plan | None:
        return next((plan for plan in self.plans if plan.is_latest and plan.name_key == key), None)

    def plan(self, plan_id: str | None) -> Plan | None:
        return next((plan for plan in self.plans if plan.id == plan_id), None)

    def choose_plan(self, plan_id: str | None, plan_name: str | None) -> Plan | None:
        if plan_id is not None and plan_name is not None:
            raise invalid("planName", "cannot be given together with planId.")
        if plan_id is not None:
            field, given = "planId", plan_id
            plan = self.plan(guid(plan_id))
        elif plan_name is not None:
            field, given = "planName", plan_name
            plan = self.latest(lookup_key(plan_name, "planName"))
        else:
            return None
        if plan is None:
            raise not_found(field, f"plan of {quoted(self.definition.name)}", given)
        if not plan.is_active:
            message = f"Plan {quoted(plan.name)} is deactivated; activate it or choose another."
            raise Refusal(ErrorCode.INACTIVE, message, field)
        return plan


def _choices(offer: Offer) -> str:
    names = ", ".join(quoted(plan.name) for plan in offer.on_sale)
    return f"{quoted(offer.definition.name)} gives nothing without a plan. Choose from {names}."


def lacks_plan(offer: Offer) -> Refusal:
    return invalid("planName", f"is needed: {_choices(offer)}")


def lacks_starter(offer: Offer) -> Refusal:
    message = f"No organization can be created until starterPlanName is set: {_choices(offer)}"
    return Refusal(ErrorCode.INVALID_STATE, message)


def plan_caveats(plan: Plan | None) -> list[Caveat]:
    if plan is None or plan.is_latest:
        return []
    message = f"Plan {quoted(plan.name)} has a newer version than {plan.version}, which was used."
    return [Caveat("PLAN_SUPERSEDED", message)]


def check_starter(offer: Offer, plan: Plan | None, field: str) -> None:
    """Refuses `plan` as the offer's starter plan, unless a new organization can be granted it."""
    if plan is None or not plan.is_active or plan.add_on:
        name = quoted(offer.definition.starter_plan_name or "")
        message = (
            f"{name} is the starterPlanName of {quoted(offer.definition.name)}, so it must be an "
            "active plan of that definition, and no add-on. Name another plan there, or none."
        )
        raise Refusal(ErrorCode.INVALID_STATE, message, field)


def starter_caveats(offer: Offer) -> list[Caveat]:
    definition, name = offer.definition, quoted(offer.definition.name)
    if not definition.grant_on_organization_create:
        unused = f"starterPlanName does nothing until {name} has grantOnOrganizationCreate."
        return [Caveat("STARTER_UNUSED", unused)] if definition.starter_plan_name else []
    if offer.starter_plan or not (offer.on_sale or definition.starter_plan_name):
        return []
    if offer.on_sale:
        return [Caveat("NO_PLAN", lacks_starter(offer).message)]
    named = quoted(definition.starter_plan_name or "")
    return [Caveat("NO_PLAN", f"New organizations get nothing from {name} until {named} exists.")]


def check_add_on(
    request: NewAddOnTerms, own: Definition, offers: Mapping[str, Offer]
) -> AddOnTerms:
    """`offers` has the definitions that the terms name, by id."""

    def find(given: str, field: str) -> Offer:
        if (offer := offers.get(guid(given) or "")) is None:
            raise not_found(field, "entitlement definition", given)
        if offer.definition.id == own.id and field != "excludes":
            raise invalid(field, f"must not name the add-on's own definition, {quoted(own.name)}.")
        return offer

    def ids(given: Sequence[str] | None, field: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(find(each, field).definition.id for each in given or ()))

    with within("addOn"):
        base = find(request.base_definition_id, "baseDefinitionId")
        if base.is_add_on:
            problem = f"names {quoted(base.definition.name)}, an add-on. Add-ons go one level deep."
            raise invalid("baseDefinitionId", problem)
        requires, excludes = ids(request.requires, "requires"), ids(request.excludes, "excludes")
        for needed in {*requires, base.definition.id}.intersection(excludes):
            name = quoted(offers[needed].definition.name)
            raise invalid("excludes", f"names {name}, which the add-on also needs.")
        lineages = None if request.available_for is None else _lineages(base, request.available_for)
    return AddOnTerms(base.definition.id, lineages, requires, excludes)


def _lineages(base: Offer, names: Sequence[str]) -> tuple[str, ...]:
    if not names:
        raise invalid("availableFor", "must not be empty; send null for every plan.")
    latest = {plan.name_key: plan.lineage_id for plan in base.plans if plan.is_latest}
    for name in names:
        if lookup_key(name, "availableFor") not in latest:
            raise not_found("availableFor", f"plan of {quoted(base.definition.name)}", name)
    return tuple(dict.fromkeys(latest[name_key(name)] for name in names))
