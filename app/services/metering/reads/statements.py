"""Reading statements. A browser's token sees them only with `isAdmin`."""

from collections.abc import Sequence
from datetime import datetime
from itertools import starmap
from operator import attrgetter
from typing import NamedTuple

from app.domain.core.callers import Forbidden
from app.domain.core.errors import not_found
from app.domain.core.ids import organization_ref
from app.domain.metering.statements import Statement
from app.services.catalog import reads as catalog
from app.services.core.paging import Page, PageRequest, matched, page
from app.services.core.session import Session
from app.services.core.shared_reads import unshared
from app.services.organizations import reads as organizations


class Wanted(NamedTuple):
    organization_id: str | None = None
    key: str | None = None
    # These bound when they were issued.
    since: datetime | None = None
    until: datetime | None = None


async def by_ids(session: Session, ids: Sequence[str]) -> list[Statement | None]:
    rows = await session.fetch("statements.by_ids", ids=ids) if session.caller.sees_people else []
    return matched(ids, starmap(Statement, rows), attrgetter("id"))


@unshared
async def pages(
    session: Session, page_requests: Sequence[PageRequest], wanted: Wanted
) -> list[Page[Statement]]:
    if not session.caller.sees_people:
        raise Forbidden("Only a token with isAdmin may read statements.")
    if (given := wanted.organization_id) is not None:
        # An empty list would read as nothing to bill.
        [owner] = await organizations.by_refs(session, [organization_ref(given)])
        if owner is None:
            raise not_found("organizationId", "organization", given)
        wanted = wanted._replace(organization_id=owner.id)
    if wanted.key is not None:
        await catalog.require_feature(session, wanted.key)
    found = []
    for each in page_requests:
        rows = await session.fetch("statements.page", **wanted._asdict(), **each.parameters())
        found.append(page(each, list(starmap(Statement, rows))))
    return found
