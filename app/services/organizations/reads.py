"""Reading organizations."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from app.domain.core.errors import not_found
from app.domain.core.ids import OrganizationRef, organization_ref
from app.domain.core.inputs import name_key
from app.domain.organizations import Organization
from app.services.core import scope
from app.services.core.paging import Page, PageRequest, SortKey, page
from app.services.core.session import Session
from app.services.core.shared_reads import unshared


class OrderField(SortKey):
    CREATED_AT = "created_at", datetime.fromisoformat
    NAME = "name_key", str


async def by_refs(session: Session, refs: Sequence[OrganizationRef]) -> list[Organization | None]:
    rows = await session.fetch(
        "organizations.by_refs",
        ids=[ref.id for ref in refs if ref.id] or None,
        external_ids=[ref.external_id for ref in refs if ref.external_id] or None,
    )
    found: dict[tuple[str | None, str | None], Organization] = {}
    for organization in scope.admit(session.caller, [Organization(*row) for row in rows]):
        found[organization.id, None] = organization
        if organization.external_id:
            found[None, organization.external_id] = organization
    return [found.get(ref) for ref in refs]


async def by_ids(session: Session, ids: Sequence[str]) -> list[Organization | None]:
    return await by_refs(session, [OrganizationRef(each) for each in ids])


async def require(session: Session, given: str) -> Organization:
    [organization] = await by_refs(session, [organization_ref(given)])
    if organization is None:
        raise not_found("organizationId", "organization", given)
    return organization


def _matching(search: str | None, include_archived: bool) -> dict[str, Any]:
    named = organization_ref(search or "")
    return {
        "named_id": named.id,
        "named_external_id": named.external_id,
        "search": search,
        "search_key": search and name_key(search),
        "include_archived": include_archived,
    }


@unshared
async def pages(
    session: Session,
    page_requests: Sequence[PageRequest],
    search: str | None,
    include_archived: bool,
) -> list[Page[Organization]]:
    found = []
    for page_request in page_requests:
        parameters = _matching(search, include_archived) | page_request.parameters()
        rows = await session.fetch("organizations.page", **parameters)
        nodes = scope.admit(session.caller, [Organization(*row) for row in rows])
        found.append(page(page_request, nodes, (counts, search, (include_archived,))))
    return found


@unshared
async def counts(
    session: Session, searches: Sequence[str | None], include_archived: bool
) -> list[int]:
    return [
        (await session.fetch("organizations.count", **_matching(search, include_archived)))[0][0]
        for search in searches
    ]
