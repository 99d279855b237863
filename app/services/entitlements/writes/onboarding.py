"""Creating an organization together with what every new one is granted."""

from app.domain.core.callers import Role
from app.domain.core.errors import Caveat
from app.domain.entitlements import grants as rules
from app.domain.organizations import NewOrganization, Organization, build_organization
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.core.transactions import (
    READING_CATALOG,
    transaction,
)
from app.services.entitlements.writes.core import grants
from app.services.organizations import writes as organization_writes


async def create_organization(
    session: Session, request: NewOrganization
) -> tuple[Organization, list[Caveat]]:
    async with transaction(session, Role.WRITE, READING_CATALOG) as write:
        organization = build_organization(request, write.now)
        await organization_writes.insert(write, [organization])
        offers = await catalog.offers(write, starters=True)
        issues = rules.starters(organization, offers, write.caller.name, write.now)
        await grants.store(write, issues)
    return organization, [caveat for each in issues for caveat in each.caveats]
