"""Beneficiaries and covered resources: reading, adding and removing."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter

from app.db.connection import Row
from app.domain.core.errors import ErrorCode, Refusal
from app.domain.entitlements.actions import Action
from app.domain.entitlements.attachments import (
    Attachment,
    Entity,
    Kind,
    check_entity,
    require_seats,
)
from app.domain.events.records import EventType
from app.services.core.paging import Page, Window, grouped, page
from app.services.core.session import Session
from app.services.entitlements.writes import rows as storage
from app.services.entitlements.writes.frame import Change, Changed, ChangeRequest, change

_ADDING = {
    Kind.BENEFICIARY: ("addBeneficiary", EventType.BENEFICIARY_ADDED),
    Kind.RESOURCE: ("addCoveredResource", EventType.RESOURCE_ADDED),
}
_REMOVING = {
    Kind.BENEFICIARY: ("removeBeneficiary", EventType.BENEFICIARY_REMOVED),
    Kind.RESOURCE: ("removeCoveredResource", EventType.RESOURCE_REMOVED),
}


@dataclass(kw_only=True)
class AttachRequest(ChangeRequest):
    entity: Entity


def _attachment(row: Row) -> Attachment:
    _, number, entity_type, entity_id, display_name, attached_at = row
    entity = Entity(entity_type=entity_type, entity_id=entity_id, display_name=display_name)
    return Attachment(number, entity, attached_at)


async def pages(
    session: Session, ids: Sequence[str], window: Window, kind: Kind
) -> list[Page[Attachment]]:
    rows = await session.fetch("attachments.page_each", ids=ids, kind=kind, **window.parameters())
    return [
        page(window, [_attachment(row) for row in group], (counts, entitlement_id, (kind,)))
        for entitlement_id, group in zip(ids, grouped(ids, rows, itemgetter(0)), strict=True)
    ]


async def counts(session: Session, ids: Sequence[str], kind: Kind) -> list[int]:
    return [row[0] for row in await session.fetch("attachments.count_each", ids=ids, kind=kind)]


async def add(session: Session, kind: Kind, request: AttachRequest) -> Changed:
    async def apply(work: Change) -> None:
        write, e, entity = work.write, work.entitlement, check_entity(request.entity, "entity")
        rows = storage.attachment_rows(e, kind, [entity], write.now)
        if not await write.fetch("attachments.insert", rows=rows):
            message = f"entity {entity.label} is already attached to entitlement #{e.number}."
            raise Refusal(ErrorCode.ALREADY_EXISTS, message, "entity")
        if kind == Kind.RESOURCE:
            e.had_resources = True
        else:
            e.had_beneficiaries = True
            if e.max_beneficiaries is not None:
                require_seats(e, (await counts(write, [e.id], kind))[0], "entity")
        work.details["entity"] = entity.snapshot()

    mutation, event = _ADDING[kind]
    return await change(session, mutation, request, Action.ATTACH, event, apply)


async def remove(session: Session, kind: Kind, request: AttachRequest) -> Changed:
    async def apply(work: Change) -> None:
        e, entity = work.entitlement, check_entity(request.entity, "entity")
        rows = await work.write.fetch("attachments.delete", id=e.id, kind=kind, **vars(entity))
        if not rows:
            message = f"entity {entity.label} is not attached to entitlement #{e.number}."
            raise Refusal(ErrorCode.NOT_FOUND, message, "entity")
        entity.display_name = rows[0][0]
        work.details["entity"] = entity.snapshot()

    mutation, event = _REMOVING[kind]
    return await change(session, mutation, request, Action.DETACH, event, apply)
