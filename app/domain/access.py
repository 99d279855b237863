"""May they, right now, and why?"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from app.domain.catalog.facets import FacetCondition, FacetValues, condition
from app.domain.core.amounts import check_positive
from app.domain.core.calendar import check_instant
from app.domain.core.entities import Entity, entity_key
from app.domain.core.errors import ORGANIZATION_ID_HINT, invalid, quoted, within
from app.domain.core.ids import OrganizationRef, organization_ref
from app.domain.core.inputs import check_name, name_key, optional_name
from app.domain.entitlements.attachments import Kind, covers_everything
from app.domain.entitlements.records import IN_FORCE, Entitlement, State
from app.domain.entitlements.timeline import Timeline
from app.domain.metering.limits import Limit, shortfall


class Reason(StrEnum):
    GRANTED = "GRANTED"
    IN_GRACE = "IN_GRACE"
    UNKNOWN_ORGANIZATION = "UNKNOWN_ORGANIZATION"
    ORGANIZATION_ARCHIVED = "ORGANIZATION_ARCHIVED"
    UNKNOWN_DEFINITION = "UNKNOWN_DEFINITION"
    NOT_GRANTED = "NOT_GRANTED"
    NOT_STARTED = "NOT_STARTED"
    EXPIRED = "EXPIRED"
    SUSPENDED = "SUSPENDED"
    REVOKED = "REVOKED"
    FACET_MISMATCH = "FACET_MISMATCH"
    NOT_A_BENEFICIARY = "NOT_A_BENEFICIARY"
    RESOURCE_NOT_COVERED = "RESOURCE_NOT_COVERED"
    LIMIT_EXCEEDED = "LIMIT_EXCEEDED"


# What one instance can come to, from the closest to the furthest.
_VERDICTS = {
    Reason.GRANTED: "{name} is in force.",
    Reason.IN_GRACE: "{name} has ended, and is in its grace period.",
    Reason.RESOURCE_NOT_COVERED: "{name} does not cover that resource.",
    Reason.NOT_A_BENEFICIARY: "{name} does not cover that beneficiary.",
    Reason.FACET_MISMATCH: "{name} does not hold those facet values.",
    Reason.SUSPENDED: "{name} is suspended.",
    Reason.NOT_STARTED: "{name} has not started yet.",
    Reason.EXPIRED: "{name} has expired.",
    Reason.REVOKED: "{name} was revoked.",
}
_CLOSENESS = {reason: rank for rank, reason in enumerate(_VERDICTS)}
_MESSAGES = _VERDICTS | {
    Reason.UNKNOWN_ORGANIZATION: f"No organization has that id. {ORGANIZATION_ID_HINT}",
    Reason.ORGANIZATION_ARCHIVED: "The organization is archived.",
    Reason.UNKNOWN_DEFINITION: "No entitlement definition is named {name}.",
    Reason.NOT_GRANTED: "{name} has not been granted to the organization.",
}
_BY_STATE = {
    State.ACTIVE: Reason.GRANTED,
    State.IN_GRACE: Reason.IN_GRACE,
    State.SUSPENDED: Reason.SUSPENDED,
    State.SCHEDULED: Reason.NOT_STARTED,
    State.EXPIRED: Reason.EXPIRED,
    State.REVOKED: Reason.REVOKED,
}
_ALLOWING = (Reason.GRANTED, Reason.IN_GRACE)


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


@dataclass(slots=True)
class Candidate:
    """One instance of the definition, with what the check needs to know of it."""

    entitlement: Entitlement
    timeline: Timeline | None = None
    # Facet definition id, its name key, and the values held.
    facets: Sequence[tuple[str, str, list[str]]] = ()
    has_beneficiary: bool = False
    has_resource: bool = False
    limit: Limit | None = None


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
    template = _MESSAGES[reason]
    if reason == Reason.EXPIRED and entitlement and entitlement.never_starts:
        template = "{name} was cancelled before it started."
    message = template.format(name=quoted(check.name))
    return Decision(reason in _ALLOWING, reason, message, entitlement)


def decide(check: Check, candidates: Sequence[Candidate], now: datetime) -> Decision:
    if not candidates:
        return decision(check, Reason.NOT_GRANTED)
    verdicts = sorted(
        ((_verdict(check, candidate, now), candidate) for candidate in candidates),
        key=lambda pair: (_CLOSENESS[pair[0]], pair[1].entitlement.number),
    )
    changes = [
        candidate.timeline.next_change(check.at)
        if check.at and candidate.timeline
        else candidate.entitlement.next_change(now)
        for candidate in candidates
    ]
    reason, closest = verdicts[0]
    result = decision(check, reason, closest.entitlement)
    if check.limit_key and result.allowed:
        pool = [(r, c.limit) for r, c in verdicts if r in _ALLOWING and c.limit]
        result = _decide_quantity(check, pool, closest.entitlement)
        changes += [at for _, lim in pool for at in (lim.resets_at, lim.next_hold_expires_at)]
    result.valid_until = min(filter(None, changes), default=None)
    return result


def _verdict(check: Check, candidate: Candidate, now: datetime) -> Reason:
    e, timeline = candidate.entitlement, candidate.timeline
    state = timeline.state_at(check.at) if check.at and timeline else e.state(now)
    if state in IN_FORCE:
        for wanted in check.facets:
            if not any(wanted.is_met_by(*facet) for facet in candidate.facets):
                return Reason.FACET_MISMATCH
        if check.beneficiary and not (
            candidate.has_beneficiary or covers_everything(e, Kind.BENEFICIARY)
        ):
            return Reason.NOT_A_BENEFICIARY
        if check.resource and not (candidate.has_resource or covers_everything(e, Kind.RESOURCE)):
            return Reason.RESOURCE_NOT_COVERED
    return _BY_STATE[state]


def _decide_quantity(
    check: Check, pool: Sequence[tuple[Reason, Limit]], closest: Entitlement
) -> Decision:
    if not pool:
        message = f"{quoted(check.name)} has no limit {quoted(check.limit_key or '')}."
        return Decision(False, Reason.LIMIT_EXCEEDED, message, closest)
    reason, first = pool[0]
    if cause := shortfall([limit for _, limit in pool], check.quantity):
        return Decision(False, Reason.LIMIT_EXCEEDED, cause, first.entitlement)
    return decision(check, reason, first.entitlement)
