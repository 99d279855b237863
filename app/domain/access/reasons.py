"""Why access is allowed or denied."""

from enum import StrEnum
from functools import lru_cache

from app.domain.core.errors import ORGANIZATION_ID_HINT, quoted
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.records import IN_FORCE, State
from app.domain.metering.holdings import Holding, View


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
    UNKNOWN_FEATURE = "UNKNOWN_FEATURE"
    DORMANT = "DORMANT"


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
    Reason.DORMANT: "{name} is dormant, because its plan's condition is not met.",
}
CLOSENESS = {reason: rank for rank, reason in enumerate([*_VERDICTS, Reason.NOT_GRANTED])}
_MESSAGES = _VERDICTS | {
    Reason.UNKNOWN_ORGANIZATION: f"No organization has that id. {ORGANIZATION_ID_HINT}",
    Reason.ORGANIZATION_ARCHIVED: "The organization is archived.",
    Reason.UNKNOWN_DEFINITION: "No entitlement definition is named {name}.",
    Reason.UNKNOWN_FEATURE: "No feature has the key {name}.",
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
ALLOWING = (Reason.GRANTED, Reason.IN_GRACE)


def verdict(holding: Holding, view: View, has_facets: bool = True) -> Reason:
    state = holding.state(view)
    if state in IN_FORCE:
        if not has_facets:
            return Reason.FACET_MISMATCH
        if view.beneficiary and not holding.covers(Kind.BENEFICIARY, view):
            return Reason.NOT_A_BENEFICIARY
        if view.resource and not holding.covers(Kind.RESOURCE, view):
            return Reason.RESOURCE_NOT_COVERED
    return _BY_STATE[state]


@lru_cache(maxsize=4_096)
def explain(reason: Reason, name: str, never_starts: bool = False) -> str:
    template = _MESSAGES[reason]
    if reason == Reason.EXPIRED and never_starts:
        template = "{name} was cancelled before it started."
    return template.format(name=quoted(name))
