"""The checks of a definition and of a feature."""

from datetime import datetime
from decimal import Decimal
from typing import Any

import strawberry
from strawberry import ID

from app.api.catalog.features import FEATURE_KEY, FeatureValue
from app.api.catalog.plans import Plan
from app.api.core.context import Info
from app.api.core.fields import ORGANIZATION_ID, doc, field, optional, related
from app.api.core.links import feature_link
from app.api.core.types import AttributeInput, EntityReferenceInput, FacetValuesInput
from app.api.entitlements.runtime import RuntimeEntitlement
from app.api.metering.reads import Balance
from app.domain.access import features
from app.domain.access.checks import CheckRequest, prepare
from app.domain.access.reasons import Reason
from app.domain.core.errors import within
from app.services import access, offers
from app.services.catalog import reads as catalog

AT = "Asks about another instant, past or future. Usage then plays no part."
_VALID_UNTIL = "The next instant at which the answer could change with no write. Null means never."


@strawberry.input(description="A question of access. One instance must meet every condition given.")
class CheckAccessInput(CheckRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    entitlement_definition_name: str = doc("The definition's name, in any case.")
    at: datetime | None = doc("Asks about another instant. Cannot be combined with conditions.")
    facets: list[FacetValuesInput] | None = doc("Values that the instance must hold.")
    beneficiary: EntityReferenceInput | None = doc("Someone whom it must cover.")
    resource: EntityReferenceInput | None = doc("A resource that it must cover.")
    limit_key: str | None = doc(
        "A limit, pooled over the instances that meet the other conditions, and their add-ons."
    )
    quantity: Decimal | None = doc("How much of it must be consumable. By default, any amount.")


@strawberry.type(description="A yes or no, and why.")
class AccessDecision:
    allowed: bool = doc("The answer.")
    reason: Reason = doc("Why, for a program.")
    message: str = doc("Why, for a person.")
    entitlement: RuntimeEntitlement | None = doc("The instance that allowed it, or came closest.")
    valid_until: datetime | None = doc(_VALID_UNTIL)


@strawberry.input(description="A question of one feature.")
class CheckFeatureInput(features.FeatureRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    key: str = doc(FEATURE_KEY)
    beneficiary: EntityReferenceInput | None = doc("Counts only what covers this beneficiary.")
    resource: EntityReferenceInput | None = doc("Counts only what covers this resource.")
    quantity: Decimal | None = doc("How much of a NUMBER or METERED feature is needed.")
    at: datetime | None = doc(AT)
    attributes: list[AttributeInput] | None = doc("Heeds the caps on these, as a consume would.")


@strawberry.type(description="What one entitlement gives towards a feature.")
class FeatureSource:
    entitlement: RuntimeEntitlement = doc("The entitlement.")
    value: FeatureValue = doc("Its own value, with its quantity and any override applied.")
    is_override: bool = doc("Whether it has an override of the key.")
    plan = related(
        optional(Plan), "Its plan version at the instant asked about.", catalog.plans, "plan_id"
    )


@strawberry.type(description="Whether an organization has a feature, at what value, and why.")
class FeatureAccess:
    key: str = doc(FEATURE_KEY)
    feature = feature_link()
    allowed: bool = doc("The answer.")
    reason: Reason = doc("Why, for a program.")
    message: str = doc("Why, for a person.")
    value: FeatureValue | None = doc("What those in force give together. Null if none has the key.")
    balance: Balance | None = doc("The pool of a METERED feature. Null with `at`.")
    spendable: Decimal | None = doc(
        "The most that a consume of a METERED feature would get now, within the beneficiary's cap. "
        "Null if there is no bound, for other features, and with `at`."
    )
    sources: list[FeatureSource] = doc("The entitlements that give it.")
    allowed_until: datetime | None = doc(
        "For a yes, the instant from which it is a no unless somebody writes, whatever the "
        "quantity. Null while what gives it has no end, renews itself or waits for a biller, and "
        "with `at`."
    )
    valid_until: datetime | None = doc(_VALID_UNTIL)

    @field(
        list[Plan],
        "The public plans and add-ons that would each turn this no into a yes, by `position`. "
        "Empty if it is allowed already, and with `at`.",
        include_private="Whether to try every plan on sale. A bound caller gets only public ones.",
    )
    @staticmethod
    def offers(root: features.Access, info: Info, include_private: bool = False) -> Any:
        if root.allowed or root.question is None or root.question.at:
            return []
        question = root.question._replace(key=root.key)
        return info.context.load(offers.for_denials, question, include_private)


@strawberry.type
class Query:
    @field(FeatureAccess, "Do they have this feature? Several checks in a request are batched.")
    def check_feature(self, info: Info, input: CheckFeatureInput) -> Any:
        with within("input"):
            return info.context.load(access.check_features, features.prepare(input))

    @field(AccessDecision, "May they, right now, and why? Several checks in a request are batched.")
    def check_access(self, info: Info, input: CheckAccessInput) -> Any:
        with within("input"):
            return info.context.load(access.decide, prepare(input))
