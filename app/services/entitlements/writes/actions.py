"""Renewing, extending, suspending, resuming, cancelling, revoking and editing."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial

from app.domain.catalog import facets
from app.domain.catalog.facets import FacetValues
from app.domain.core import calendar
from app.domain.core.calendar import FOREVER
from app.domain.core.errors import Caveat, Refusal, invalid
from app.domain.core.inputs import MAX_NOTES_LENGTH, MAX_REASON_LENGTH, Given, optional_text
from app.domain.entitlements import lifecycle
from app.domain.entitlements.actions import Action
from app.domain.entitlements.timeline import Timeline
from app.domain.events.records import EventType
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.entitlements.writes.core.change import Change
from app.services.entitlements.writes.core.change_requests import Changed, ChangeRequest, change
from app.services.entitlements.writes.core.edits import Edits


@dataclass(kw_only=True)
class ActionRequest(ChangeRequest):
    reason: str | None = None
    end_add_ons: bool | None = None


@dataclass(kw_only=True)
class EndRequest(ChangeRequest):
    new_end_date: Given[date | None] | None = None
    new_ends_at: Given[datetime | None] | None = None

    def end(self, zone: str, *, has_term: bool = False) -> lifecycle.RequestedEnd:
        given, fields = (self.new_end_date, self.new_ends_at), ("newEndDate", "newEndsAt")
        return calendar.requested_end(*given, zone, fields, has_term=has_term)

    @property
    def names_an_end(self) -> bool:
        return any(each and each.value for each in (self.new_end_date, self.new_ends_at))

    def earliest_instant(self) -> datetime:
        # A day ends first in the zone that is furthest east. A bad end is refused later.
        with suppress(Refusal):
            return (self.end("Etc/GMT-14") or (None,))[0] or FOREVER
        return FOREVER


@dataclass(kw_only=True)
class RenewRequest(EndRequest):
    backfill: bool | None = None


@dataclass(kw_only=True)
class ExtendRequest(EndRequest):
    reason: str | None = None


@dataclass(kw_only=True)
class FacetsRequest(ChangeRequest):
    facets: Sequence[FacetValues]


@dataclass(kw_only=True)
class NotesRequest(ChangeRequest):
    notes: Given[str | None] | None = None


def note_reason(work: Change, reason: str | None) -> None:
    work.details["reason"] = optional_text(reason, "reason", MAX_REASON_LENGTH)


async def renew(session: Session, request: RenewRequest) -> Changed:
    apply = partial(apply_renewal, request)
    return await change(session, "renewEntitlement", request, Action.RENEW, apply)


async def apply_renewal(request: RenewRequest, _: Edits, work: Change) -> str:
    e, now = work.entitlement, work.write.now
    end = request.end(e.time_zone, has_term=bool((e.next_plan_id or e.plan_id) and e.term))
    work.caveats += lifecycle.renew(work.timeline, end, now, backfill=bool(request.backfill))
    await _restore_mode(work)
    return EventType.RENEWED


async def extend(session: Session, request: ExtendRequest) -> Changed:
    apply = partial(apply_extension, request)
    return await change(session, "extendEntitlement", request, Action.EXTEND, apply)


async def apply_extension(request: ExtendRequest, _: Edits, work: Change) -> str:
    note_reason(work, request.reason)
    lifecycle.extend(work.timeline, request.end(work.entitlement.time_zone), work.write.now)
    await _restore_mode(work)
    return EventType.EXTENDED


async def _restore_mode(work: Change) -> None:
    """One that had ended when it was moved to its plan was kept from renewing by itself."""
    e, old, now = work.entitlement, work.old, work.write.now
    old_end = old.ends_at or FOREVER
    if e.plan_id and (old.never_starts or old_end <= min(now, e.ends_at or FOREVER)):
        [plan] = await catalog.plans(work.write, [e.plan_id])
        e.renewal_mode = lifecycle.terms_of(e, work.definition, plan).renewal_mode


_SIMPLE_ACTIONS: dict[Action, tuple[str, str, Callable[[Timeline, datetime], list[Caveat]]]] = {
    Action.SUSPEND: (
        "suspendEntitlement",
        EventType.SUSPENDED,
        partial(lifecycle.suspend, is_by_hand=True),
    ),
    Action.RESUME: ("resumeEntitlement", EventType.RESUMED, lifecycle.resume),
    Action.CANCEL: ("cancelEntitlement", EventType.CANCELLED, lifecycle.cancel),
    Action.REVOKE: ("revokeEntitlement", EventType.REVOKED, lifecycle.revoke),
}


async def act(session: Session, action: Action, request: ActionRequest) -> Changed:
    """Suspends, resumes, cancels or revokes."""
    mutation, apply = _SIMPLE_ACTIONS[action][0], partial(apply_action, action, request)
    return await change(session, mutation, request, action, apply, end_add_ons=request.end_add_ons)


async def apply_action(action: Action, request: ActionRequest, _: Edits, work: Change) -> str:
    _mutation, event, rule = _SIMPLE_ACTIONS[action]
    note_reason(work, request.reason)
    work.caveats += rule(work.timeline, work.write.now)
    return event


async def set_notes(session: Session, request: NotesRequest) -> Changed:
    return await change(
        session, "setEntitlementNotes", request, None, partial(apply_notes, request)
    )


async def apply_notes(request: NotesRequest, _: Edits, work: Change) -> str:
    if request.notes is None:
        raise invalid("notes", "must be given; send null to clear them.")
    work.entitlement.notes = optional_text(request.notes.value, "notes", MAX_NOTES_LENGTH)
    return EventType.NOTES_CHANGED


async def set_facets(session: Session, request: FacetsRequest) -> Changed:
    apply = partial(apply_facets, request)
    return await change(session, "setFacetValues", request, Action.SET_FACETS, apply)


async def apply_facets(request: FacetsRequest, _: Edits, work: Change) -> str:
    definitions, (held, _later) = (await work.offer()).facets, await work.facets()
    changes = facets.resolve(request.facets, definitions)
    await work.replace_facets(held, facets.merge(held, changes, definitions))
    return EventType.FACETS_CHANGED
