"""The frame of every change to an existing entitlement."""

from collections.abc import Awaitable, Callable
from copy import copy
from dataclasses import dataclass
from typing import Any

from app.domain.catalog.definitions import Definition
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, ErrorCode, Refusal, not_found
from app.domain.core.ids import organization_ref
from app.domain.entitlements import actions, notices
from app.domain.entitlements.actions import Action
from app.domain.entitlements.records import Entitlement
from app.domain.entitlements.timeline import Timeline
from app.domain.events.records import EventType
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.core.transactions import Write, by_entitlement, writing
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes import timelines
from app.services.entitlements.writes.timelines import Tracked

Changed = tuple[Entitlement, list[Caveat]]


@dataclass(kw_only=True)
class ChangeRequest:
    entitlement_id: str
    organization_id: str | None = None
    expected_row_version: str | None = None
    idempotency_key: str | None = None


class Change(Tracked):
    """What a use case works on. It may add warnings, and details for the event."""

    def __init__(self, write: Write, timeline: Timeline, definition: Definition) -> None:
        super().__init__(timeline, definition)
        self.write = write
        self.caveats: list[Caveat] = []
        self.before: dict[str, Any] = {}
        self.after: dict[str, Any] = {}
        self.details: dict[str, Any] = {}


async def change(
    session: Session,
    mutation: str,
    request: ChangeRequest,
    action: Action | None,
    event: EventType,
    apply: Callable[[Change], Awaitable[None]],
) -> Changed:
    owner = by_entitlement(request.entitlement_id)
    role = actions.role_for(action) if action else Role.WRITE
    async with writing(session, role, owner) as write:
        assert owner.value
        _require_owner(write, request)
        timeline = (await entitlements.stored_timelines(write, [owner.value]))[owner.value]
        e = timeline.entitlement
        if earlier := await write.recall(mutation, request):
            return entitlements.present(write, [e])[0], earlier["caveats"]
        [definition] = await catalog.definitions(write, [e.definition_id])
        assert definition
        work = Change(write, timeline, definition)
        timelines.record_automatic_renewals(write, work)
        _require_version(e, request.expected_row_version)
        if action:
            actions.require(action, e, write.now)

        old = copy(e)
        await apply(work)
        e.row_version += 1
        data = {"before": old.snapshot() | work.before, "after": e.snapshot() | work.after}
        timelines.emit(write, event, e, definition, data | work.details)
        timelines.record_automatic_renewals(write, work)
        e.pending_notices = notices.after_change(old, e, write.now)
        await timelines.save(write, [work])
        write.remember(work.caveats)
    return e, work.caveats


def _require_owner(write: Write, request: ChangeRequest) -> None:
    if request.organization_id is not None:
        owner = write.organization
        names = [(owner.id, None), *([(None, owner.external_id)] if owner.external_id else [])]
        if organization_ref(request.organization_id) not in names:
            noun = "entitlement of that organization"
            raise not_found("entitlementId", noun, request.entitlement_id)


def _require_version(e: Entitlement, expected: str | None) -> None:
    if expected is not None and expected != e.version_token:
        message = (
            f"expectedRowVersion is stale: entitlement #{e.number} has changed since it was read. "
            "Read it again, then retry."
        )
        raise Refusal(ErrorCode.VERSION_CONFLICT, message, "expectedRowVersion")
