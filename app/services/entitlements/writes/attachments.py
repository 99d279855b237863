"""Adding and removing beneficiaries and covered resources."""

from dataclasses import dataclass

from app.domain.core.entities import Entity, check_entity
from app.domain.core.errors import ErrorCode, Refusal
from app.domain.entitlements.actions import Action
from app.domain.entitlements.attachments import Kind, require_seats
from app.domain.events.records import EventType
from app.services.core.session import Session
from app.services.entitlements.reads.attachments import counts
from app.services.entitlements.writes import timelines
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


async def add(session: Session, kind: Kind, request: AttachRequest) -> Changed:
    async def apply(work: Change) -> None:
        write, e, entity = work.write, work.entitlement, check_entity(request.entity, "entity")
        rows = timelines.attachment_rows(e, kind, [entity], write.now)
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
