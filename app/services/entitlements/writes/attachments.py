"""Adding and removing beneficiaries and covered resources."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.domain.core.entities import Entity, check_entity
from app.domain.core.errors import ErrorCode, Refusal
from app.domain.entitlements.actions import Action
from app.domain.entitlements.attachments import Kind, require_seats
from app.domain.events.records import EventType
from app.services.core.session import Session
from app.services.entitlements.reads import attachments
from app.services.entitlements.writes.core import rows
from app.services.entitlements.writes.core.change import Change
from app.services.entitlements.writes.core.change_requests import Changed, ChangeRequest, change
from app.services.entitlements.writes.core.edits import Edits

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
    async def apply(_: Edits, work: Change) -> str:
        write, e, entity = work.write, work.entitlement, check_entity(request.entity, "entity")
        new = rows.attachment_rows(e, kind, [entity], write.now)
        if not await write.fetch("attachments.insert", rows=new):
            message = f"entity {entity.label} is already attached to entitlement #{e.number}."
            raise Refusal(ErrorCode.ALREADY_EXISTS, message, "entity")
        if kind == Kind.RESOURCE:
            e.had_resources = True
        else:
            e.had_beneficiaries = True
            if e.max_beneficiaries is not None:
                require_seats(e, await work.beneficiaries(), "entity")
        work.details["entity"] = entity.snapshot()
        return event

    mutation, event = _ADDING[kind]
    return await change(session, mutation, request, Action.ATTACH, apply)


async def remove(session: Session, kind: Kind, request: AttachRequest) -> Changed:
    async def apply(_: Edits, work: Change) -> str:
        e, entity = work.entitlement, check_entity(request.entity, "entity")
        gone = await work.write.fetch("attachments.delete", id=e.id, kind=kind, **vars(entity))
        if not gone:
            message = f"entity {entity.label} is not attached to entitlement #{e.number}."
            raise Refusal(ErrorCode.NOT_FOUND, message, "entity")
        entity.display_name = gone[0][0]
        work.details["entity"] = entity.snapshot()
        return event

    mutation, event = _REMOVING[kind]
    return await change(session, mutation, request, Action.DETACH, apply)


async def attach_only(
    edits: Edits, work: Change, kind: Kind, entities: Sequence[Entity] | None
) -> None:
    """Replaces what is attached. With None it covers all, as a new grant does."""
    write, e = work.write, work.entitlement
    held = {each.key: each for each in (await attachments.of(write, [e.id])).get((e.id, kind), ())}
    new = [each for each in entities or () if held.pop(each.key, None) is None]
    await rows.insert(write, "attachments.insert", rows.attachment_rows(e, kind, new, write.now))
    for entity in held.values():
        await write.fetch("attachments.delete", id=e.id, kind=kind, **vars(entity))
    flag = "had_resources" if kind == Kind.RESOURCE else "had_beneficiaries"
    setattr(e, flag, entities is not None)
    for (_, event), changed in ((_ADDING[kind], new), (_REMOVING[kind], list(held.values()))):
        for entity in changed:
            work.details["entity"] = entity.snapshot()
            await edits.close(work, event)
