"""The parts of a plan: its renewal policy, limits, feature values and add-on terms."""

from decimal import Decimal
from typing import Any

import strawberry
from strawberry import ID

from app.api.catalog.features import FEATURE_KEY, FeatureValue, FeatureValueInput
from app.api.core.context import Info
from app.api.core.fields import doc, field, later, list_of, related
from app.api.core.links import feature_link
from app.api.core.types import (
    Term,
    TermInput,
)
from app.domain.catalog import plans as rules
from app.domain.catalog import spending
from app.domain.catalog.features import Combine, NewPlanFeature
from app.domain.catalog.plans import LimitFamily, RenewalMode
from app.services.catalog import reads as catalog

_POLICY_KEY = "The vendor's name for the policy."
_MODE = "How the next period is issued."
_LEAD = "How many days before the end a renewal falls due."
_EXTERNAL_KEY = "The policy's id in another system."
_LIMIT_KEY = "What is counted, such as `api_calls`. Case matters. A key has one family everywhere."
_FAMILY = "How it is used up."
_QUANTITY = "How much is granted. Null means unlimited."
_UNIT = "What one is called, for people."
_RESET = "How often a QUOTA refills. With none, it refills with each period and each term."
_OVERAGE = "Whether it may go below zero, with a warning, once all other limits are empty."
_PER_UNIT = "Whether it is multiplied by the entitlement's `quantity`."
_COMBINE = "How an add-on's amount meets its base's. By default, {}."
_CAP = "The most that one named beneficiary may take from it in a window."
_ROLLOVER = "Keeps what a QUOTA's window leaves unused."
_WINDOWS = "For how many more windows; up to 100."
_MOST_CARRIED = "The most that is carried in all. Null means no cap."
_CAPS = "How fast it and its add-ons may be spent. Every cap must have room. Not for a CAPACITY."
_MAX_OVERAGE = "How far below zero `allowOverage` lets it go in each window. Null means no bound."
_RATE = "What each further one costs in another limit, once the quantity is spent."
_CALENDAR = "Whether a QUOTA refills at the calendar's own boundaries, such as the 1st of a month."
CAP_QUANTITY = "The most that may be spent in one window."
CAP_EVERY = "The window's length."
CAP_IS_ROLLING = (
    "Whether the window looks back from now. Otherwise it follows the organization's calendar: "
    "hours, local days, weeks from Monday, months from the 1st."
)
_PER_MEMBER = "Whether each named beneficiary has this cap separately."
_PAYER = "The key of the METERED feature that pays."
_COST = "How much of that it costs. A cost is rounded up to nine places."
_PER = "How many that price is for. By default, 1."
_VALUE = "The value that it gives."
_AVAILABLE_FOR = "The names of the base's plans that it is sold for. Null means all."
_REQUIRES = "Definitions that the organization must hold too."
_EXCLUDES = "Definitions that cannot be held with it, whichever came first."
_Definition = later("catalog.definitions", "EntitlementDefinition")


@strawberry.type(description="How the entitlements on a plan are renewed.")
class RenewalPolicy:
    id: ID = doc("Stays the same across a plan's versions until the policy is revised.")
    key: str = doc(_POLICY_KEY)
    mode: RenewalMode = doc(_MODE)
    lead_days: int = doc(_LEAD)
    external_policy_key: str | None = doc(_EXTERNAL_KEY)


@strawberry.input(description="How the entitlements on a plan are renewed.")
class RenewalPolicyInput(rules.NewRenewalPolicy):
    key: str = doc(_POLICY_KEY)
    mode: RenewalMode = doc(_MODE)
    lead_days: int = doc(_LEAD, default=0)
    external_policy_key: str | None = doc(_EXTERNAL_KEY)


@strawberry.type(description="How long unused quota is kept.")
class Rollover:
    windows: int = doc(_WINDOWS)
    max_quantity: Decimal | None = doc(_MOST_CARRIED)


@strawberry.input(description="How long unused quota is kept.")
class RolloverInput(rules.Rollover):
    windows: int = doc(_WINDOWS)
    max_quantity: Decimal | None = doc(_MOST_CARRIED)


@strawberry.type(description="A plan's bound on how fast a limit is spent.")
class PlanCap:
    quantity: Decimal = doc(CAP_QUANTITY)
    every: Term = doc(CAP_EVERY)
    is_rolling: bool = doc(CAP_IS_ROLLING)
    is_per_beneficiary: bool = doc(_PER_MEMBER)


@strawberry.input(description="A plan's bound on how fast a limit is spent.")
class CapInput(spending.PlanCap):
    quantity: Decimal = doc(CAP_QUANTITY)
    every: TermInput = doc(CAP_EVERY)
    is_rolling: bool | None = doc(CAP_IS_ROLLING)
    is_per_beneficiary: bool | None = doc(_PER_MEMBER)


@strawberry.type(description="What an action costs in another limit, such as credits.")
class Rate:
    limit_key: str = doc(_PAYER)
    feature = feature_link("limit_key")
    quantity: Decimal = doc(_COST)
    per: Decimal = doc(_PER)


@strawberry.input(description="What an action costs in another limit, such as credits.")
class RateInput(spending.Rate):
    limit_key: str = doc(_PAYER)
    quantity: Decimal = doc(_COST)
    per: Decimal | None = doc(_PER)


@strawberry.type(description="A quantity that a plan grants.")
class PlanLimit:
    key: str = doc(_LIMIT_KEY)
    feature = feature_link()
    family: LimitFamily = doc(_FAMILY)
    quantity: Decimal | None = doc(_QUANTITY)
    unit: str | None = doc(_UNIT)
    reset_every: Term | None = doc(_RESET)
    allow_overage: bool = doc(_OVERAGE)
    combine: Combine | None = doc(_COMBINE.format("ADD"))
    per_unit: bool = doc(_PER_UNIT)
    per_beneficiary: Decimal | None = doc(_CAP)
    rollover: Rollover | None = doc(_ROLLOVER)
    caps: list[PlanCap] = doc(_CAPS)
    max_overage: Decimal | None = doc(_MAX_OVERAGE)
    rate: Rate | None = doc(_RATE)
    follows_calendar: bool = doc(_CALENDAR)


@strawberry.input(description="A quantity that a plan grants.")
class PlanLimitInput(rules.PlanLimit):
    key: str = doc(_LIMIT_KEY)
    family: LimitFamily = doc(_FAMILY)
    quantity: Decimal | None = doc(_QUANTITY)
    unit: str | None = doc(_UNIT)
    reset_every: TermInput | None = doc(_RESET)
    allow_overage: bool = doc(_OVERAGE, default=False)
    combine: Combine | None = doc(_COMBINE.format("ADD"))
    per_unit: bool | None = doc(_PER_UNIT)
    per_beneficiary: Decimal | None = doc(_CAP)
    rollover: RolloverInput | None = doc(_ROLLOVER)
    caps: list[CapInput] | None = doc(_CAPS)
    max_overage: Decimal | None = doc(_MAX_OVERAGE)
    rate: RateInput | None = doc(_RATE)
    follows_calendar: bool | None = doc(_CALENDAR)


@strawberry.type(description="The value that a plan gives a feature that is not METERED.")
class PlanFeature:
    key: str = doc(FEATURE_KEY)
    feature = feature_link()
    value: FeatureValue = doc(_VALUE)
    combine: Combine | None = doc(_COMBINE.format("RAISE_TO"))
    per_unit: bool = doc(_PER_UNIT)


@strawberry.input(description="The value that a plan gives a feature that is not METERED.")
class PlanFeatureInput(NewPlanFeature):
    key: str = doc(FEATURE_KEY)
    value: FeatureValueInput = doc(_VALUE)
    combine: Combine | None = doc(_COMBINE.format("RAISE_TO"))
    per_unit: bool | None = doc(_PER_UNIT)


@strawberry.type(description="What an add-on can be granted onto.")
class AddOnTerms:
    base_definition = related(
        _Definition, "The definition of its parent.", catalog.definitions, "base_definition_id"
    )

    @field(list[str] | None, _AVAILABLE_FOR)
    @staticmethod
    def available_for(root: rules.AddOnTerms, info: Info) -> Any:
        return info.context.load(catalog.available_for, root)

    requires = related(list_of(_Definition), _REQUIRES, catalog.definition_lists, "requires")
    excludes = related(list_of(_Definition), _EXCLUDES, catalog.definition_lists, "excludes")


@strawberry.input(description="What an add-on can be granted onto.")
class AddOnTermsInput(rules.NewAddOnTerms):
    base_definition_id: ID = doc("The definition of its parent.")
    available_for: list[str] | None = doc(_AVAILABLE_FOR)
    requires: list[ID] | None = doc(_REQUIRES)
    excludes: list[ID] | None = doc(_EXCLUDES)
