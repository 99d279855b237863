"""The calls that grant entitlements, and their preview."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, invalid
from app.domain.entitlements.grants import Grant, Issue
from app.domain.entitlements.records import Entitlement
from app.domain.organizations import Organization
from app.services.core.session import Session
from app.services.core.transactions import by_organization, writing
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.core import grants
from app.services.organizations import reads as organizations

MAX_GRANTS = 1_000


@dataclass(kw_only=True)
class GrantRequest(Grant):
    organization_id: str
    idempotency_key: str | None = None


@dataclass(kw_only=True)
class BulkGrantRequest:
    organization_id: str
    grants: Sequence[Grant]
    idempotency_key: str | None = None


async def grant(session: Session, request: GrantRequest) -> tuple[Entitlement, list[Caveat]]:
    [entitlement], caveats = await _grant(session, "grantEntitlement", request)
    return entitlement, caveats


async def grant_many(
    session: Session, request: BulkGrantRequest
) -> tuple[list[Entitlement], list[Caveat]]:
    return await _grant(session, "grantEntitlements", request)


async def preview(session: Session, request: GrantRequest) -> tuple[Issue, list[Caveat]]:
    session.caller.require(Role.WRITE)
    organization = await organizations.require(session, request.organization_id)
    [planned] = await _decide(session, organization, request)
    return planned, planned.caveats


async def _grant(
    session: Session, mutation: str, request: GrantRequest | BulkGrantRequest
) -> tuple[list[Entitlement], list[Caveat]]:
    async with writing(session, Role.WRITE, by_organization(request.organization_id)) as write:
        if earlier := await write.recall(mutation, request):
            found = await entitlements.by_ids(write, earlier["ids"])
            return [each for each in found if each], earlier["caveats"]
        issues = await _decide(write, write.organization, request)
        await grants.store(write, issues)
        caveats = list(dict.fromkeys(c for each in issues for c in each.caveats))
        write.remember(caveats, ids=[each.entitlement.id for each in issues])
    return [each.entitlement for each in issues], caveats


async def _decide(
    session: Session, organization: Organization, request: GrantRequest | BulkGrantRequest
) -> list[Issue]:
    if isinstance(request, GrantRequest):
        return await grants.decide(session, organization, [(request, ())])
    if not 1 <= (count := len(request.grants)) <= MAX_GRANTS:
        raise invalid("grants", f"must have from 1 to {MAX_GRANTS:,} items; it has {count:,}.")
    items = [(wanted, ("grants", index)) for index, wanted in enumerate(request.grants)]
    return await grants.decide(session, organization, items)
