"""Puts the API's refusals in the terms of a file."""

from app.domain.core.errors import Refusal
from app.domain.transfer import Findings, Problem, Record

_COLUMNS = {
    "name": "organization",
    "organizationId": "organization",
    "externalId": "external_id",
    "timeZone": "time_zone",
    "entitlementDefinitionName": "entitlement",
    "planName": "plan",
    "startDate": "start_date",
    "endDate": "end_date",
    "parentEntitlementId": "parent_id",
}


def note(findings: Findings, record: Record, refusal: Refusal, column: str | None = None) -> None:
    field, cause = refusal.field[-1], refusal.message
    # The message begins with the API's name for the field, which a file's owner does not know.
    if field and cause.startswith(f"{field} "):
        cause = "It" + cause.removeprefix(field)
    elif cause.startswith(f"{field}: no "):
        cause = "No " + cause.removeprefix(f"{field}: no ")
    findings.problems.append(Problem(record.row, column or _COLUMNS.get(field, field), cause))
