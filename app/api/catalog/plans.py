"""Plans."""

from typing import Any

import strawberry
from strawberry import ID, Maybe
from strawberry.scalars import JSON

from app.api.catalog.terms import (
    AddOnTerms,
    AddOnTermsInput,
    PlanFeature,
    PlanFeatureInput,
    PlanLimit,
    PlanLimitInput,
    RenewalPolicy,
    RenewalPolicyInput,
)
from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import doc, field, mutation, optional, related
from app.api.core.links import DEFINITION, definition_link
from app.api.core.types import (
    DeletePayload,
    FacetValues,
    FacetValuesInput,
    Node,
    Payload,
    Term,
    TermInput,
)
from app.domain.catalog import plans as rules
from app.domain.core.callers import Role
from app.domain.core.inputs import lookup_key
from app.services.catalog import reads as catalog
from app.services.catalog.writes import plans

_NAME = "Unique within its entitlement definition, without regard to case."
_DESCRIPTION = "What it is, for people."
_TERM = "The length of a period. With none, the definition's `defaultTermDays` applies."
_GRACE = "How many days access goes on after the end."
_TERMS_TEXT = "The terms that each entitlement captures when it is issued."
_POLICY = "How it is renewed. With none, by hand."
_LIMITS = "The quantities that it grants."
_FACETS = "The facet values that a grant gets unless it gives its own."
_SEATS = "How many seats it gives, times the quantity. Only seated beneficiaries are covered."
_FEATURES = "The values that it gives features. What no plan gives is off."
_ADD_ON = "Makes it an add-on, which is granted onto a parent."
_TRIAL = "Whether usage starts afresh when a subscriber leaves it."
_ONLY_WITH = "It is dormant, and gives nothing, unless an instance of this definition is in force."
_ONLY_WITHOUT = (
    "It is dormant, and gives nothing, while an instance of this definition is in force."
)
_PUBLIC = "Whether every organization token may read its latest version while it is active."
_POSITION = "Its place in `plans` and `offers`, lowest first. Plans with none come last."
_METADATA = "The vendor's own JSON, such as a price label. Whoever can see the plan can read it."
_IF_GRANTED = "Null for a bound caller that cannot see that definition."
_Definition = optional(DEFINITION)


@strawberry.type(description="One version of the terms on which a definition is granted.")
class Plan(Node):
    definition_id: ID = doc("The definition that it grants.", name="entitlementDefinitionId")
    entitlement_definition = definition_link("The definition that it grants.")
    name: str = doc(_NAME)
    version: int = doc("1 for a new plan, and one more with each revision. Each has its own id.")
    is_latest: bool = doc("Whether no later version exists.")
    is_active: bool = doc("Whether it can be granted. The same for all of a plan's versions.")
    is_public: bool = doc(_PUBLIC)
    position: int | None = doc(_POSITION)
    metadata: JSON | None = doc(_METADATA)
    description: str | None = doc(_DESCRIPTION)
    term: Term | None = doc(_TERM)
    grace_days: int = doc(_GRACE)
    terms_text: str | None = doc(_TERMS_TEXT)
    renewal_policy: RenewalPolicy | None = doc(_POLICY)
    limits: list[PlanLimit] = doc(_LIMITS)
    max_beneficiaries: int | None = doc(_SEATS)
    facets = related(list[FacetValues], _FACETS, catalog.default_facets)
    features = related(list[PlanFeature], _FEATURES, catalog.features_of)
    add_on: AddOnTerms | None = doc(_ADD_ON)
    is_trial: bool = doc(_TRIAL)
    only_with = related(
        _Definition, f"{_ONLY_WITH} {_IF_GRANTED}", catalog.definitions, "only_with"
    )
    only_without = related(
        _Definition, f"{_ONLY_WITHOUT} {_IF_GRANTED}", catalog.definitions, "only_without"
    )
    subscriber_count = related(
        int,
        "How many unrevoked entitlements are on this version. A bound caller counts only its own.",
        catalog.subscriber_counts,
    )


@strawberry.input(description="A new plan.")
class CreatePlanInput(rules.NewPlan):
    entitlement_definition_id: ID = doc("The definition that it grants.")
    name: str = doc(_NAME)
    description: str | None = doc(_DESCRIPTION)
    term: TermInput | None = doc(_TERM)
    grace_days: int = doc(_GRACE, default=0)
    terms_text: str | None = doc(_TERMS_TEXT)
    renewal_policy: RenewalPolicyInput | None = doc(_POLICY)
    limits: list[PlanLimitInput] | None = doc(_LIMITS)
    facets: list[FacetValuesInput] | None = doc(_FACETS)
    max_beneficiaries: int | None = doc(_SEATS)
    features: list[PlanFeatureInput] | None = doc(_FEATURES)
    add_on: AddOnTermsInput | None = doc(_ADD_ON)
    is_trial: bool | None = doc(_TRIAL)
    only_with: ID | None = doc(_ONLY_WITH)
    only_without: ID | None = doc(_ONLY_WITHOUT)
    is_public: bool | None = doc(_PUBLIC)
    position: int | None = doc(_POSITION)
    metadata: JSON | None = doc(_METADATA)


@strawberry.input(description="A plan's next version. Fields left out are as in the latest one.")
class RevisePlanInput(plans.PlanRevision):
    plan_id: ID = doc("The id of any version of the plan.")
    name: str | None = doc(_NAME)
    description: Maybe[str | None] = doc(_DESCRIPTION)
    term: Maybe[TermInput | None] = doc(_TERM)
    grace_days: int | None = doc(_GRACE)
    terms_text: Maybe[str | None] = doc(_TERMS_TEXT)
    renewal_policy: Maybe[RenewalPolicyInput | None] = doc(_POLICY)
    limits: list[PlanLimitInput] | None = doc(f"{_LIMITS} Replaces the whole list.")
    facets: list[FacetValuesInput] | None = doc(f"{_FACETS} Replaces the whole list.")
    max_beneficiaries: Maybe[int | None] = doc(_SEATS)
    features: list[PlanFeatureInput] | None = doc(f"{_FEATURES} Replaces the whole list.")
    add_on: Maybe[AddOnTermsInput | None] = doc(_ADD_ON)
    is_trial: bool | None = doc(_TRIAL)
    only_with: Maybe[ID | None] = doc(_ONLY_WITH)
    only_without: Maybe[ID | None] = doc(_ONLY_WITHOUT)


@strawberry.input(description="How a plan is listed. Fields left out stay, and null clears one.")
class UpdatePlanInput(plans.PlanEdit):
    plan_id: ID = doc("The id of any version of the plan.")
    is_public: bool | None = doc(_PUBLIC)
    position: Maybe[int | None] = doc(_POSITION)
    metadata: Maybe[JSON | None] = doc(_METADATA)


@strawberry.input(description="Names a plan.")
class PlanIdInput:
    plan_id: ID = doc("The id of any version of the plan.")


@strawberry.type(description="The outcome of a write to a plan.")
class PlanPayload(Payload):
    value: Plan | None = doc("The latest version. Null if refused.", name="plan")


@strawberry.type
class Query:
    @field(
        list[Plan],
        "The latest version of each plan, by `position`. A bound caller sees the public ones and "
        "its own.",
        entitlement_definition_name="Only the plans of this definition, named in any case.",
        is_public="True gives a pricing table: the public plans that can be granted now. False "
        "gives the plans that are not public.",
    )
    def plans(
        self,
        info: Info,
        entitlement_definition_name: str | None = None,
        is_public: bool | None = None,
    ) -> Any:
        name = entitlement_definition_name
        key = None if name is None else lookup_key(name, "entitlementDefinitionName")
        return info.context.load(catalog.latest_plans, key, is_public)


@strawberry.type
class Mutation:
    @mutation(PlanPayload, Role.ADMIN, "Adds a plan to a definition.", "plan.created")
    async def create_plan(self, info: Info, input: CreatePlanInput) -> Outcome:
        return await attempt(info, plans.create(info.context.session, input))

    @mutation(
        PlanPayload,
        Role.ADMIN,
        "Makes a plan's next version. Issued entitlements keep theirs.",
        "plan.revised",
    )
    async def revise_plan(self, info: Info, input: RevisePlanInput) -> Outcome:
        return await attempt(info, plans.revise(info.context.session, input))

    @mutation(
        PlanPayload, Role.ADMIN, "Edits how a plan is listed, and makes no version.", "plan.updated"
    )
    async def update_plan(self, info: Info, input: UpdatePlanInput) -> Outcome:
        return await attempt(info, plans.update(info.context.session, input))

    @mutation(PlanPayload, Role.ADMIN, "Allows new grants on a plan.", "plan.updated")
    async def activate_plan(self, info: Info, input: PlanIdInput) -> Outcome:
        return await attempt(info, plans.set_active(info.context.session, input.plan_id, True))

    @mutation(PlanPayload, Role.ADMIN, "Stops new grants on a plan.", "plan.updated")
    async def deactivate_plan(self, info: Info, input: PlanIdInput) -> Outcome:
        return await attempt(info, plans.set_active(info.context.session, input.plan_id, False))

    @mutation(DeletePayload, Role.ADMIN, "Deletes a plan that was never issued.", "plan.deleted")
    async def delete_plan(self, info: Info, input: PlanIdInput) -> Outcome:
        return await attempt(info, plans.delete(info.context.session, input.plan_id))
