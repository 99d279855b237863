"""Whom and what an entitlement covers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from app.domain.core.entities import Entity, check_entity
from app.domain.core.errors import ErrorCode, Refusal, invalid
from app.domain.entitlements.actions import Action
from app.domain.entitlements.attachments import Kind, covers_everything, require_seats
from app.domain.entitlements.records import Entitlement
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


@dataclass(kw_only=True)
class CoverageRequest(ChangeRequest):
    covers_everyone: bool | None = None
    covers_every_resource: bool | None = None


async def set_coverage(session: Session, request: CoverageRequest) -> Changed:
    async def apply(_: Edits, work: Change) -> str | None:
        e = work.entitlement
        everyone, everything = request.covers_everyone, request.covers_every_resource
        if everyone is None and everything is None:
            raise invalid("coversEveryone", "or coversEveryResource must be given.")
        if everyone and e.max_beneficiaries is not None:
            message = f"Entitlement #{e.number} has seats, so it covers only those who hold one."
            raise Refusal(ErrorCode.INVALID_STATE, message, "coversEveryone")
        if everyone is not None:
            e.had_beneficiaries = not everyone
        if everything is not None:
            e.had_resources = not everything
        work.before, work.after = _coverage(work.old), _coverage(e)
        return None if work.before == work.after else EventType.COVERAGE_CHANGED

    return await change(session, "setCoverage", request, Action.DETACH, apply)


def _coverage(e: Entitlement) -> dict[str, Any]:
    return {
        "coversEveryone": covers_everything(e, Kind.BENEFICIARY),
        "coversEveryResource": covers_everything(e, Kind.RESOURCE),
    }


async def add(session: Session, kind: Kind, request: AttachRequest) -> Changed:
    async def apply(_: Edits, work: Change) -> str | None:
        write, e, entity = work.write, work.entitlement, check_entity(request.entity, "entity")
        new = rows.attachment_rows(e, kind, [entity], write.now)
        if not await write.fetch("attachments.insert", rows=new):
            return None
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
