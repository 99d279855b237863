"""Reading beneficiaries and covered resources."""

from collections.abc import Sequence
from operator import itemgetter

from app.db.connection import Row
from app.domain.core.entities import Entity
from app.domain.entitlements.attachments import Attachment, Kind
from app.services.core.paging import Page, PageRequest, grouped, page
from app.services.core.session import Session


def _attachment(row: Row) -> Attachment:
    _, number, entity_type, entity_id, display_name, attached_at = row
    entity = Entity(entity_type=entity_type, entity_id=entity_id, display_name=display_name)
    return Attachment(number, entity, attached_at)


async def pages(
    session: Session, ids: Sequence[str], page_request: PageRequest, kind: Kind
) -> list[Page[Attachment]]:
    rows = await session.fetch(
        "attachments.page_each", ids=ids, kind=kind, **page_request.parameters()
    )
    return [
        page(page_request, [_attachment(row) for row in group], (counts, entitlement_id, (kind,)))
        for entitlement_id, group in zip(ids, grouped(ids, rows, itemgetter(0)), strict=True)
    ]


async def counts(session: Session, ids: Sequence[str], kind: Kind) -> list[int]:
    return [row[0] for row in await session.fetch("attachments.count_each", ids=ids, kind=kind)]


async def of(session: Session, ids: Sequence[str]) -> dict[tuple[str, str], list[Entity]]:
    """All of them, by entitlement id and kind."""
    found: dict[tuple[str, str], list[Entity]] = {}
    for owner, kind, entity_type, entity_id, shown in await session.fetch(
        "attachments.all", ids=ids
    ):
        entity = Entity(entity_type=entity_type, entity_id=entity_id, display_name=shown)
        found.setdefault((owner, kind), []).append(entity)
    return found
