"""Access checks: any number of them in one statement."""

from collections.abc import Sequence
from typing import Any

from app.db.connection import Row
from app.domain import access
from app.domain.access import Candidate, Check, Decision, Reason
from app.domain.entitlements import lifecycle
from app.domain.entitlements.records import Entitlement
from app.services.core import scope
from app.services.core.session import Session
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.reads.records import WIDTH
from app.services.metering.reads import limits


async def decide(session: Session, checks: Sequence[Check]) -> list[Decision]:
    rows_of: list[list[Row]] = [[] for _ in checks]
    for row in await session.fetch("access.candidates", now=session.now, **_parameters(checks)):
        rows_of[row[WIDTH] - 1].append(row)
    return [_decide(session, check, rows) for check, rows in zip(checks, rows_of, strict=True)]


def _parameters(checks: Sequence[Check]) -> dict[str, Any]:
    """Switches on only the parts of the statement that some check needs."""
    found: dict[str, Any] = {
        "ids": [check.organization.id for check in checks],
        "external_ids": [check.organization.external_id for check in checks],
        "name_keys": [check.name_key for check in checks],
    }
    if not any(check.at or check.has_conditions for check in checks):
        return found
    found["history"] = any(check.at for check in checks)
    found["facets"] = any(check.facets for check in checks)
    found["attached"] = any(check.beneficiary or check.resource for check in checks)
    if found["attached"]:
        holders = [check.beneficiary or (None, None) for check in checks]
        resources = [check.resource or (None, None) for check in checks]
        found["holder_types"], found["holder_ids"] = zip(*holders, strict=True)
        found["resource_types"], found["resource_ids"] = zip(*resources, strict=True)
    if any(check.limit_key for check in checks):
        found["limit_keys"] = [check.limit_key for check in checks]
    return found


def _decide(session: Session, check: Check, rows: list[Row]) -> Decision:
    organization_id, is_archived, is_defined = rows[0][WIDTH + 1 : WIDTH + 4]
    if organization_id is None or not scope.reaches(session.caller, organization_id):
        return access.decision(check, Reason.UNKNOWN_ORGANIZATION)
    if is_archived:
        return access.decision(check, Reason.ORGANIZATION_ARCHIVED)
    # A bound caller must not be able to probe the catalog for names.
    if not is_defined and not session.caller.is_bound:
        return access.decision(check, Reason.UNKNOWN_DEFINITION)
    candidates = [_candidate(session, check, row) for row in rows if row[0]]
    return access.decide(check, candidates, session.now)


def _candidate(session: Session, check: Check, row: Row) -> Candidate:
    candidate = Candidate(Entitlement(*row[:WIDTH]))
    e = candidate.entitlement
    if check.at:
        candidate.timeline = entitlements.timeline(e, row["periods"], row["suspensions"])
        lifecycle.catch_up(candidate.timeline, session.now)
    if check.facets:
        candidate.facets = row["facets"]
    if check.beneficiary or check.resource:
        candidate.has_beneficiary = row["has_beneficiary"]
        candidate.has_resource = row["has_resource"]
    if check.limit_key and row[-limits.WIDTH]:
        candidate.limit = limits.from_columns(session, e, row[-limits.WIDTH :])
    entitlements.present(session, [e])
    return candidate
