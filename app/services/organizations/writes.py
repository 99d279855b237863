"""Storing, editing and archiving organizations."""

import time
from dataclasses import asdict, dataclass, replace

from app.db.errors import Duplicate
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, invalid, quoted
from app.domain.core.ids import OrganizationRef
from app.domain.core.inputs import Given, or_else, sent_or
from app.domain.events.records import EventType
from app.domain.organizations import NewOrganization, Organization, build_organization
from app.services.core.session import Session
from app.services.core.transactions import (
    Write,
    by_organization,
    writing,
)
from app.services.organizations import reads as organizations


@dataclass(kw_only=True)
class OrganizationEdit:
    organization_id: str
    name: str | None = None
    external_id: Given[str | None] | None = None
    time_zone: str | None = None


def _taken(field: str, value: str, holder: Organization | None = None) -> Refusal:
    owner = (
        f"organization {quoted(holder.name)} ({holder.id})" if holder else "another organization"
    )
    return invalid(field, f"{quoted(value)} already belongs to {owner}.", ErrorCode.ALREADY_EXISTS)


async def insert(write: Write, new: list[Organization]) -> None:
    numbers = {row[0]: row[1] for row in await write.fetch("organizations.insert", rows=new)}
    for organization in new:
        if organization.id not in numbers:
            refs = [
                OrganizationRef(organization.id),
                OrganizationRef(None, organization.external_id),
            ]
            same_id, same_external_id = await organizations.by_refs(write, refs)
            if same_id:
                raise _taken("id", organization.id, same_id)
            raise _taken("externalId", organization.external_id or "", same_external_id)
        organization.number = numbers[organization.id]
        data = {"before": None, "after": organization.snapshot()}
        write.emit(EventType.ORGANIZATION_CREATED, data, organization.id)


async def update(session: Session, request: OrganizationEdit) -> Organization:
    async with writing(session, Role.WRITE, by_organization(request.organization_id)) as write:
        old = write.organization
        wanted = NewOrganization(
            id=old.id,
            name=or_else(request.name, old.name),
            external_id=sent_or(request.external_id, old.external_id),
            time_zone=or_else(request.time_zone, old.time_zone),
        )
        new = build_organization(wanted, old.created_at)
        new.number, new.archived_at = old.number, old.archived_at
        await _save(write, new, EventType.ORGANIZATION_UPDATED)
        if new.time_zone != old.time_zone:
            await write.fetch("usage.unsum", organization_id=old.id)
    return new


async def set_archived(session: Session, organization_id: str, archived: bool) -> Organization:
    async with writing(session, Role.WRITE, by_organization(organization_id)) as write:
        old = write.organization
        if not archived and await write.fetch("organizations.is_being_erased", id=old.id):
            message = "The organization is being erased, which cannot be undone."
            raise Refusal(ErrorCode.INVALID_STATE, message, "organizationId")
        new = replace(old, archived_at=(old.archived_at or write.now) if archived else None)
        event = EventType.ORGANIZATION_ARCHIVED if archived else EventType.ORGANIZATION_UNARCHIVED
        await _save(write, new, event)
    session.runtime.callers_changed_at = time.monotonic()
    return new


async def _save(write: Write, new: Organization, event: EventType) -> None:
    if new == write.organization:
        return
    try:
        await write.fetch("organizations.update", **asdict(new))
    except Duplicate:
        raise _taken("externalId", new.external_id or "") from None
    write.emit(event, {"before": write.organization.snapshot(), "after": new.snapshot()}, new.id)
