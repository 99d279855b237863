"""Creating an organization together with what every new one is granted."""

from app.domain.core.callers import Role
from app.domain.entitlements import grants as rules
from app.domain.entitlements.records import SourceType
from app.domain.organizations import NewOrganization, Organization, build_organization
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.core.transactions import (
    READING_CATALOG,
    transaction,
)
from app.services.entitlements.writes.core import grants
from app.services.organizations import writes as organization_writes


async def create_organization(session: Session, request: NewOrganization) -> Organization:
    async with transaction(session, Role.WRITE, READING_CATALOG) as write:
        organization = build_organization(request, write.now)
        await organization_writes.insert(write, [organization])
        starter = rules.Grant(source_type=SourceType.AUTOMATION)
        issues = [
            rules.issue(starter, organization, offer, write.caller.name, write.now)
            for offer in await catalog.offers(write, starters=True)
        ]
        await grants.store(write, issues)
    return organization
