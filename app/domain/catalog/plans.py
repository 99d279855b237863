"""Plans: versioned terms on which a definition is granted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, StrEnum, auto
from typing import Any, NamedTuple

from app.domain.catalog import facets
from app.domain.catalog.facets import FacetDefinition, FacetValues, Held
from app.domain.catalog.features import (
    Combine,
    Feature,
    FeatureType,
    NewPlanFeature,
    PlanFeature,
    check_plan_features,
)
from app.domain.catalog.spending import PlanCap, Rate, check_caps, check_rate
from app.domain.core.amounts import check_amount
from app.domain.core.calendar import ELAPSED, Term, check_term
from app.domain.core.errors import Caveat, invalid, not_found, quoted, within
from app.domain.core.ids import guid, new_id
from app.domain.core.inputs import (
    MAX_NOTES_LENGTH,
    MAX_TERMS_LENGTH,
    check_json,
    check_name,
    check_range,
    name_key,
    optional_name,
    optional_text,
)

MAX_GRACE_DAYS = 3_650
MAX_LEAD_DAYS = 365
MAX_SEATS = 1_000_000
MAX_LIMITS = 100
MAX_POSITION = 1_000_000
MAX_ROLLOVER_WINDOWS = 100


class RenewalMode(StrEnum):
    NONE = "NONE"
    MANUAL = "MANUAL"
    AUTOMATIC = "AUTOMATIC"
    EXTERNAL = "EXTERNAL"


class LimitFamily(StrEnum):
    BALANCE = "BALANCE"
    QUOTA = "QUOTA"
    CAPACITY = "CAPACITY"


@dataclass(kw_only=True)
class NewRenewalPolicy:
    key: str
    mode: RenewalMode
    lead_days: int = 0
    external_policy_key: str | None = None


@dataclass(kw_only=True)
class RenewalPolicy(NewRenewalPolicy):
    id: str


@dataclass(kw_only=True)
class Rollover:
    windows: int
    max_quantity: Decimal | None = None


@dataclass(kw_only=True)
class NewAddOnTerms:
    base_definition_id: str
    available_for: Sequence[str] | None = None
    requires: Sequence[str] | None = None
    excludes: Sequence[str] | None = None


class AddOnTerms(NamedTuple):
    base_definition_id: str
    # Plans' lineage ids, so that a renamed plan stays. None is every plan.
    available_for: tuple[str, ...] | None
    # Definitions' ids.
    requires: tuple[str, ...]
    excludes: tuple[str, ...]


class Condition(NamedTuple):
    """A plan gives nothing unless an instance of the definition is in force, or unless none is."""

    definition_id: str
    is_needed: bool


def condition_of(only_with: str | None, only_without: str | None) -> Condition | None:
    named = only_with or only_without
    return Condition(named, bool(only_with)) if named else None


@dataclass(kw_only=True)
class PlanLimit:
    key: str
    family: LimitFamily
    quantity: Decimal | None = None
    unit: str | None = None
    reset_every: Term | None = None
    allow_overage: bool = False
    combine: Combine | None = None
    per_unit: bool | None = False
    per_beneficiary: Decimal | None = None
    rollover: Rollover | None = None
    caps: Sequence[PlanCap] | None = ()
    max_overage: Decimal | None = None
    rate: Rate | None = None
    follows_calendar: bool | None = False


class Refill(Enum):
    """Whether a plan's quotas with no `resetEvery` refill after each term within a period."""

    NEVER = auto()
    IF_BILLED = auto()
    ALWAYS = auto()


def refill_of(is_trial: bool, mode: RenewalMode | None) -> Refill:
    """A plan that states no renewal may be a pack, which is bought once."""
    if is_trial:
        return Refill.NEVER
    return Refill.IF_BILLED if mode in (None, RenewalMode.NONE) else Refill.ALWAYS


class FeatureKind(NamedTuple):
    """All that a check needs to know of a feature."""

    key: str
    # None for a key that the catalog lacks, or hides from the caller.
    type: FeatureType | None = None
    family: LimitFamily | None = None
    # Whether any plan version has ever given it with rollover.
    rolls_over: bool = False
    is_internal: bool = False
    low_at: Decimal | None = None
    # Whether any plan version or customer has ever had a cap on it, and the keys that rates pay in.
    has_caps: bool = False
    pays_in: Sequence[str] = ()

    @property
    def is_quota(self) -> bool:
        return self.family == LimitFamily.QUOTA

    @property
    def is_capacity(self) -> bool:
        return self.family == LimitFamily.CAPACITY


@dataclass(kw_only=True)
class NewPlan:
    entitlement_definition_id: str
    name: str
    description: str | None = None
    term: Term | None = None
    grace_days: int = 0
    terms_text: str | None = None
    renewal_policy: NewRenewalPolicy | None = None
    limits: Sequence[PlanLimit] | None = None
    facets: Sequence[FacetValues] | None = None
    max_beneficiaries: int | None = None
    features: Sequence[NewPlanFeature] | None = None
    add_on: NewAddOnTerms | None = None
    is_trial: bool | None = None
    only_with: str | None = None
    only_without: str | None = None
    is_public: bool | None = None
    position: int | None = None
    metadata: Any = None


@dataclass(slots=True, kw_only=True)
class Plan:
    id: str
    number: int
    lineage_id: str
    version: int
    definition_id: str
    name: str
    name_key: str
    description: str | None
    is_active: bool
    is_latest: bool
    term: Term | None
    grace_days: int
    terms_text: str | None
    max_beneficiaries: int | None
    renewal_policy: RenewalPolicy | None
    limits: list[PlanLimit]
    facets: Held
    is_trial: bool
    add_on: AddOnTerms | None
    only_with: str | None
    only_without: str | None
    is_public: bool
    position: int | None
    metadata: Any
    # There can be hundreds, so they are None unless they were asked for.
    features: list[PlanFeature] | None = None

    @property
    def condition(self) -> Condition | None:
        return condition_of(self.only_with, self.only_without)

    @property
    def refill(self) -> Refill:
        return refill_of(self.is_trial, self.renewal_policy.mode if self.renewal_policy else None)

    @property
    def listing(self) -> dict[str, Any]:
        """What all of its versions share, so that changing it makes no version."""
        names = "is_active", "is_public", "position", "metadata"
        return {name: getattr(self, name) for name in names}

    @property
    def is_advertised(self) -> bool:
        return self.is_public and self.is_active and self.is_latest

    def snapshot(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "entitlementDefinitionId": self.definition_id,
            "name": self.name,
            "version": self.version,
            "isActive": self.is_active,
            "isPublic": self.is_public,
            "position": self.position,
            "metadata": self.metadata,
        }


def build_plan(
    request: NewPlan,
    definition_id: str,
    facet_definitions: Sequence[FacetDefinition],
    known: Mapping[str, Feature],
    add_on: AddOnTerms | None = None,
) -> Plan:
    """A first version. `known` has the features that it names, by key."""
    plan_id, name = new_id(), check_name(request.name, "name")
    with within("term"):
        term = request.term and check_term(request.term)
        if term and term.unit in ELAPSED:
            raise invalid("unit", f"must be DAY or longer; {term.unit} is for resetEvery only.")
    with within("renewalPolicy"):
        policy = _policy(request.renewal_policy, term) if request.renewal_policy else None
    if request.max_beneficiaries is not None:
        check_range(request.max_beneficiaries, "maxBeneficiaries", 1, MAX_SEATS)
    defaults = facets.resolve(request.facets or (), facet_definitions)
    return Plan(
        id=plan_id,
        number=0,
        lineage_id=plan_id,
        version=1,
        definition_id=definition_id,
        name=name,
        name_key=name_key(name),
        description=optional_text(request.description, "description", MAX_NOTES_LENGTH),
        is_active=True,
        is_latest=True,
        term=term,
        grace_days=check_range(request.grace_days, "graceDays", 0, MAX_GRACE_DAYS),
        terms_text=optional_text(request.terms_text, "termsText", MAX_TERMS_LENGTH),
        max_beneficiaries=request.max_beneficiaries,
        renewal_policy=policy,
        limits=_limits(request.limits or (), known),
        facets={facet_id: values for facet_id, values in defaults.items() if values},
        is_trial=bool(request.is_trial),
        add_on=add_on,
        only_with=_definition_id(request.only_with, "onlyWith"),
        only_without=_definition_id(request.only_without, "onlyWithout"),
        is_public=bool(request.is_public),
        position=check_position(request.position),
        metadata=check_json(request.metadata, "metadata"),
        features=check_plan_features(request.features or (), known),
    )


def check_position(position: int | None) -> int | None:
    return position and check_range(position, "position", 0, MAX_POSITION)


def _definition_id(given: str | None, field: str) -> str | None:
    if given is not None and guid(given) is None:
        raise not_found(field, "entitlement definition", given)
    return given and guid(given)


def _policy(request: NewRenewalPolicy, term: Term | None) -> RenewalPolicy:
    if request.mode == RenewalMode.AUTOMATIC and term is None:
        raise invalid("mode", "can be AUTOMATIC only on a plan that has a term to renew by.")
    return RenewalPolicy(
        id=new_id(),
        key=check_name(request.key, "key"),
        mode=request.mode,
        lead_days=check_range(request.lead_days, "leadDays", 0, MAX_LEAD_DAYS),
        external_policy_key=optional_name(request.external_policy_key, "externalPolicyKey"),
    )


def _limits(requests: Sequence[PlanLimit], known: Mapping[str, Feature]) -> list[PlanLimit]:
    if len(requests) > MAX_LIMITS:
        raise invalid("limits", f"has {len(requests):,} items; the most is {MAX_LIMITS}.")
    limits: dict[str, PlanLimit] = {}
    for index, request in enumerate(requests):
        with within("limits", index):
            limit = _limit(request)
            if limit.key in limits:
                raise invalid("key", f"{quoted(limit.key)} appears twice in this plan.")
            if (feature := known.get(limit.key)) and feature.type != FeatureType.METERED:
                problem = f"{quoted(limit.key)} is a {feature.type} feature; give it in features."
                raise invalid("key", problem)
            limits[limit.key] = limit
    return list(limits.values())


def _amount(amount: Decimal | None, field: str) -> Decimal | None:
    if amount is not None and (amount := check_amount(amount, field)) < 0:
        raise invalid(field, "must not be negative; send null for unlimited.")
    return amount


def _limit(request: PlanLimit) -> PlanLimit:
    quantity = _amount(request.quantity, "quantity")
    for field, given in (("resetEvery", request.reset_every), ("rollover", request.rollover)):
        if given and request.family != LimitFamily.QUOTA:
            raise invalid(field, f"applies to a QUOTA only; a {request.family} never refills.")
    with within("resetEvery"):
        reset_every = request.reset_every and check_term(request.reset_every)
    with within("rollover"):
        rollover = request.rollover and Rollover(
            windows=check_range(request.rollover.windows, "windows", 1, MAX_ROLLOVER_WINDOWS),
            max_quantity=_amount(request.rollover.max_quantity, "maxQuantity"),
        )
    _check_spending(request)
    return PlanLimit(
        key=(key := check_name(request.key, "key")),
        family=request.family,
        quantity=quantity,
        unit=optional_name(request.unit, "unit"),
        reset_every=reset_every,
        allow_overage=request.allow_overage,
        combine=request.combine,
        per_unit=bool(request.per_unit),
        per_beneficiary=_amount(request.per_beneficiary, "perBeneficiary"),
        rollover=rollover,
        caps=check_caps(request.caps or ()),
        max_overage=_amount(request.max_overage, "maxOverage"),
        rate=request.rate and check_rate(request.rate, key),
        follows_calendar=bool(request.follows_calendar),
    )


def _check_spending(request: PlanLimit) -> None:
    for field, given in (("caps", request.caps), ("rate", request.rate)):
        if given and request.family == LimitFamily.CAPACITY:
            raise invalid(field, "cannot be on a CAPACITY, which is held and not spent.")
    if request.rate and request.allow_overage:
        raise invalid("rate", "and allowOverage both say what follows the limit. Keep one.")
    if request.max_overage is not None and not request.allow_overage:
        raise invalid("maxOverage", "bounds allowOverage, which is not set.")
    if request.follows_calendar and not request.reset_every:
        raise invalid("followsCalendar", "needs resetEvery, which says how long a window is.")


def default_facets(plan: Plan | None, definitions: Sequence[FacetDefinition], given: Held) -> Held:
    """The plan's values for the active facets that the caller left out."""
    defaults: Held = {}
    for facet in definitions:
        if plan and facet.is_active and facet.id in plan.facets and facet.id not in given:
            # An old version's default may have been ruled out since.
            with within("facets"):
                facets.check_allowed(facet, plan.facets[facet.id])
            defaults[facet.id] = plan.facets[facet.id]
    return defaults


def facets_after_change(
    held: Held, old_plan: Plan | None, plan: Plan, definitions: Sequence[FacetDefinition]
) -> tuple[Held, list[Caveat]]:
    """The old plan's values go with it. Those set by hand stay, where there is room for them."""
    defaults, changes, caveats = default_facets(plan, definitions, {}), {}, []
    for facet in definitions:
        from_old_plan = old_plan.facets.get(facet.id, ()) if old_plan else ()
        by_hand = [value for value in held.get(facet.id, ()) if value not in from_old_plan]
        values = list(dict.fromkeys([*defaults.get(facet.id, ()), *by_hand]))
        if not values and facet.is_required and facet.id in held:
            message = (
                f"The new plan has no value for the required facet {quoted(facet.name)}, so it "
                "keeps the old plan's. Change that with setFacetValues."
            )
            caveats.append(Caveat("FACET_KEPT", message, (facet.name,)))
        else:
            changes[facet.id] = values if facet.allow_multiple_values else values[:1]
    return changes, caveats
