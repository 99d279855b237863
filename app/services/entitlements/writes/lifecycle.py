"""Renewing, suspending, resuming, cancelling, revoking and editing an entitlement."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

from app.domain.catalog import facets
from app.domain.catalog.facets import FacetValues, Held
from app.domain.catalog.offers import Offer
from app.domain.core import calendar
from app.domain.core.errors import invalid
from app.domain.core.inputs import MAX_NOTES_LENGTH, MAX_REASON_LENGTH, Given, optional_text
from app.domain.entitlements import lifecycle
from app.domain.entitlements.actions import Action
from app.domain.events.records import EventType
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes import timelines
from app.services.entitlements.writes.frame import Change, Changed, ChangeRequest, change


@dataclass(kw_only=True)
class ActionRequest(ChangeRequest):
    reason: str | None = None


@dataclass(kw_only=True)
class RenewRequest(ChangeRequest):
    new_end_date: Given[date | None] | None = None
    new_ends_at: Given[datetime | None] | None = None

    def end(self, zone: str) -> lifecycle.RequestedEnd:
        fields = ("newEndDate", "newEndsAt")
        return calendar.requested_end(self.new_end_date, self.new_ends_at, zone, fields)


@dataclass(kw_only=True)
class FacetsRequest(ChangeRequest):
    facets: Sequence[FacetValues]


@dataclass(kw_only=True)
class NotesRequest(ChangeRequest):
    notes: Given[str | None] | None = None


async def renew(session: Session, request: RenewRequest) -> Changed:
    async def apply(work: Change) -> None:
        end = request.end(work.entitlement.time_zone)
        work.caveats = lifecycle.renew(work.timeline, end, work.write.now)

    return await change(
        session, "renewEntitlement", request, Action.RENEW, EventType.RENEWED, apply
    )


_SIMPLE_ACTIONS = {
    Action.SUSPEND: ("suspendEntitlement", EventType.SUSPENDED, lifecycle.suspend),
    Action.RESUME: ("resumeEntitlement", EventType.RESUMED, lifecycle.resume),
    Action.CANCEL: ("cancelEntitlement", EventType.CANCELLED, lifecycle.cancel),
    Action.REVOKE: ("revokeEntitlement", EventType.REVOKED, lifecycle.revoke),
}


async def act(session: Session, action: Action, request: ActionRequest) -> Changed:
    """Suspends, resumes, cancels or revokes."""
    mutation, event, rule = _SIMPLE_ACTIONS[action]

    async def apply(work: Change) -> None:
        work.details["reason"] = optional_text(request.reason, "reason", MAX_REASON_LENGTH)
        work.caveats = rule(work.timeline, work.write.now)

    return await change(session, mutation, request, action, event, apply)


async def set_notes(session: Session, request: NotesRequest) -> Changed:
    async def apply(work: Change) -> None:
        if request.notes is None:
            raise invalid("notes", "must be given; send null to clear them.")
        work.entitlement.notes = optional_text(request.notes.value, "notes", MAX_NOTES_LENGTH)

    return await change(
        session, "setEntitlementNotes", request, None, EventType.NOTES_CHANGED, apply
    )


async def set_facets(session: Session, request: FacetsRequest) -> Changed:
    async def apply(work: Change) -> None:
        offer, held = await offer_and_facets(work)
        await save_facets(work, offer, held, facets.resolve(request.facets, offer.facets))

    event = EventType.FACETS_CHANGED
    return await change(session, "setFacetValues", request, Action.SET_FACETS, event, apply)


async def offer_and_facets(work: Change) -> tuple[Offer, Held]:
    [offer] = await catalog.offers(work.write, ids=[work.definition.id])
    [instances] = await entitlements.facets_of(work.write, [work.entitlement.id])
    return offer, {instance.facet_definition_id: instance.values for instance in instances}


async def save_facets(work: Change, offer: Offer, held: Held, changes: Held) -> None:
    write, e = work.write, work.entitlement
    merged = facets.merge(held, changes, offer.facets)
    if removed := [facet_id for facet_id in held if facet_id not in merged]:
        await write.fetch("facets.clear_values", entitlement_id=e.id, ids=removed)
    altered = {key: values for key, values in merged.items() if held.get(key) != values}
    await timelines.insert_rows(write, "facets.set_values", timelines.facet_rows(e, altered))
    work.before["facets"] = facets.snapshot(held, offer.facets)
    work.after["facets"] = facets.snapshot(merged, offer.facets)
