"""Puts the API's refusals in the terms of a file."""

from datetime import datetime

from app.domain.core.errors import Refusal, invalid
from app.domain.entitlements.records import Entitlement, State
from app.domain.transfer import Findings, Mark, Problem, Record

_COLUMNS = {
    "name": "organization",
    "organizationId": "organization",
    "externalId": "external_id",
    "timeZone": "time_zone",
    "entitlementDefinitionName": "entitlement",
    "planName": "plan",
    "startDate": "start_date",
    "endDate": "end_date",
    "newEndDate": "end_date",
    "startsAt": "start_date",
    "endsAt": "end_date",
    "newEndsAt": "end_date",
    "coveredResources": "covered_resources",
    "billingId": "billing_id",
    "entitlementId": "id",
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


def require_over(record: Record, e: Entitlement, now: datetime, *, is_stored: bool = False) -> None:
    """A former customer's row must not give access for want of an end."""
    marks = set(record.grantbook_status)
    if marks & {Mark.REVOKED, Mark.NEVER_STARTS}:
        return
    if Mark.EXPIRED in marks and e.term_state(now) != State.EXPIRED:
        until = f"until {e.end_date}" if e.end_date else "with no end"
        remedy = "If access has stopped, pass --value status:WORD=revoked, with the row's own word."
        problem = (
            f"must be past if the status means expired, or the row is in force {until}. {remedy}"
        )
        raise invalid("endDate", problem)
    # An export has ids, and leaves the end empty where there is none.
    is_exempt = record.has_own_id or e.parent_id or record.parent_id
    is_unsaid = not (record.end_date or is_exempt)
    is_endless = not (e.ends_at or is_exempt)
    # One term from the start is no end for a subscription that has been renewed since.
    is_outlived = record.says_active and e.term_state(now) == State.EXPIRED
    if Mark.CANCELLED in marks and (
        is_endless or (is_unsaid and not is_stored and (is_outlived or not record.start_date))
    ):
        raise invalid(
            "endDate",
            "is needed for a cancelled row, which gives access until its end. Map the column that "
            "has it, or map a start_date and pass --value end_date:=term. If the row is not "
            "cancelled, --ignore the column that says so.",
        )
    if record.billing_id and is_unsaid and not marks and e.term_state(now) == State.EXPIRED:
        raise invalid(
            "endDate", "is needed for a row with a billing_id, which does not renew itself."
        )


def warn_if_stopped(findings: Findings, record: Record, e: Entitlement) -> None:
    """An import undoes neither: billers say `active` of what is set to cancel, and a suspension
    may have a cause that they do not know."""
    is_cancelled = e.cancelled_at and Mark.CANCELLED not in record.grantbook_status
    if record.says_active and not e.revoked_at and (e.suspended_at or is_cancelled):
        state, remedy = (
            ("suspended", "resume it") if e.suspended_at else ("cancelled", "renew it to its end")
        )
        findings.warnings.append(
            f"Row {record.row} says that it is active, but #{e.number} stays {state}. "
            f"If the row is right, {remedy} in the console or the API."
        )
