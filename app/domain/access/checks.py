"""Checking one definition, with conditions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from app.domain.access.reasons import ALLOWING, CLOSENESS, Reason, explain, verdict
from app.domain.catalog.facets import FacetCondition, FacetValues, condition
from app.domain.core.amounts import check_positive
from app.domain.core.calendar import check_instant
from app.domain.core.entities import Entity, entity_key
from app.domain.core.errors import invalid, quoted, within
from app.domain.core.ids import OrganizationRef, organization_ref
from app.domain.core.inputs import check_name, name_key, optional_name
from app.domain.entitlements.records import Entitlement
from app.domain.metering.balances import counted
from app.domain.metering.holdings import Holding, View
from app.domain.metering.limits import Limit
from app.domain.metering.shortfalls import eases_at, shortfall


@dataclass(kw_only=True)
class CheckRequest:
    organization_id: str
    entitlement_definition_name: str
    at: datetime | None = None
    facets: Sequence[FacetValues] | None = None
    beneficiary: Entity | None = None
    resource: Entity | None = None
    limit_key: str | None = None
    quantity: Decimal | None = None


class Check(NamedTuple):
    organization: OrganizationRef
    name: str
    name_key: str
    at: datetime | None
    facets: tuple[FacetCondition, ...]
    beneficiary: tuple[str, str] | None
    resource: tuple[str, str] | None
    limit_key: str | None
    quantity: Decimal | None

    @property
    def has_conditions(self) -> bool:
        return bool(self.facets or self.beneficiary or self.resource or self.limit_key)

    def view(self, now: datetime) -> View:
        return View(now, self.at, self.beneficiary, self.resource)


@dataclass(slots=True)
class Decision:
    allowed: bool
    reason: Reason
    message: str
    entitlement: Entitlement | None = None
    valid_until: datetime | None = None


def prepare(request: CheckRequest) -> Check:
    name = check_name(request.entitlement_definition_name, "entitlementDefinitionName")
    conditions = []
    for index, item in enumerate(request.facets or ()):
        with within("facets", index):
            conditions.append(condition(item))
    if request.quantity is not None and request.limit_key is None:
        raise invalid("limitKey", "is needed to check a quantity.")
    check = Check(
        organization=organization_ref(request.organization_id),
        name=name,
        name_key=name_key(name),
        at=request.at and check_instant(request.at, "at"),
        facets=tuple(conditions),
        beneficiary=entity_key(request.beneficiary, "beneficiary"),
        resource=entity_key(request.resource, "resource"),
        limit_key=optional_name(request.limit_key, "limitKey"),
        quantity=None if request.quantity is None else check_positive(request.quantity, "quantity"),
    )
    if check.at and check.has_conditions:
        raise invalid("at", "cannot be combined with facets, beneficiary, resource or limitKey.")
    return check


def decision(check: Check, reason: Reason, entitlement: Entitlement | None = None) -> Decision:
    return Decision(
        reason in ALLOWING,
        reason,
        explain(reason, check.name, bool(entitlement and entitlement.never_starts)),
        entitlement,
    )


def decide(
    check: Check,
    view: View,
    instances: Sequence[Holding],
    facets: Mapping[str, Sequence[tuple[str, str, list[str]]]],
    limits: Sequence[Limit] = (),
    pool_changes: Sequence[datetime | None] = (),
) -> Decision:
    """`facets` are by entitlement id. `limits` are the organization's, with the check's key, and
    `pool_changes` the instants at which a hold, an add-on or an override changes them."""
    if not instances:
        return decision(check, Reason.NOT_GRANTED)
    verdicts = {}
    for each in instances:
        held = facets.get(each.entitlement.id, ())
        has_facets = all(any(wanted.is_met_by(*f) for f in held) for wanted in check.facets)
        verdicts[each] = verdict(each, view, has_facets)
    closest = min(instances, key=lambda each: (CLOSENESS[verdicts[each]], each.entitlement.number))
    result = decision(check, verdicts[closest], closest.entitlement)
    changes = [each.next_own_change(view) for each in instances]
    if check.limit_key and result.allowed:
        allowing = {each: reason for each, reason in verdicts.items() if reason in ALLOWING}
        pool = [(_instance_of(limit, allowing), limit) for limit in limits]
        theirs = [(instance, limit) for instance, limit in pool if instance]
        result = _decide_quantity(check, theirs, counted(limits), allowing, closest)
        changes += eases_at([limit for _, limit in theirs]) + list(pool_changes)
    result.valid_until = min(filter(None, changes), default=None)
    return result


def _instance_of(limit: Limit, instances: Mapping[Holding, Reason]) -> Holding | None:
    """The instance through which a limit counts: its own, its parent, or an add-on raising it."""
    related = (limit.holding, limit.holding.parent, *(holding for holding, _ in limit.sources))
    return next((each for each in related if each and each in instances), None)


def _decide_quantity(
    check: Check,
    limits: Sequence[tuple[Holding, Limit]],
    whole_pool: Sequence[Limit],
    reasons: Mapping[Holding, Reason],
    closest: Holding,
) -> Decision:
    pool = [(instance, limit) for instance, limit in limits if limit.is_in_force]
    if not pool:
        for instance, limit in limits:
            if limit.holding.is_dormant(limit.view) and not limit.is_withdrawn:
                return decision(check, Reason.DORMANT, instance.entitlement)
        message = f"{quoted(check.name)} has no limit {quoted(check.limit_key or '')}."
        return Decision(False, Reason.LIMIT_EXCEEDED, message, closest.entitlement)
    first = min((instance for instance, _ in pool), key=lambda each: CLOSENESS[reasons[each]])
    # Capacity that is in use elsewhere can leave a consume less than this definition has.
    for among in ([limit for _, limit in pool], whole_pool):
        if lack := shortfall(among, check.quantity):
            return Decision(False, Reason.LIMIT_EXCEEDED, lack.message, first.entitlement)
    return decision(check, reasons[first], first.entitlement)
