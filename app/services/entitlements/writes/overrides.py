"""Setting and removing overrides."""

from dataclasses import dataclass
from datetime import datetime

from app.domain.catalog.features import Feature, GivenValue, check_value
from app.domain.core.calendar import FOREVER, NO_END, check_instant
from app.domain.core.errors import ErrorCode, Refusal, invalid, quoted
from app.domain.core.inputs import MAX_REASON_LENGTH, check_name, optional_text
from app.domain.entitlements.actions import Action
from app.domain.entitlements.overrides import Override, OverrideMode, lacks_limit
from app.domain.events.records import EventType
from app.services.catalog.writes import features
from app.services.core.session import Session
from app.services.entitlements.writes.core.change import Change
from app.services.entitlements.writes.core.change_requests import Changed, ChangeRequest, change
from app.services.entitlements.writes.core.edits import Edits


@dataclass(kw_only=True)
class RemoveRequest(ChangeRequest):
    key: str


@dataclass(kw_only=True)
class SetRequest(RemoveRequest):
    value: GivenValue
    mode: OverrideMode | None = None
    ends_at: datetime | None = None
    reason: str | None = None


async def set_override(session: Session, request: SetRequest) -> Changed:
    async def apply(_: Edits, work: Change) -> str:
        feature, now = await features.require(work.write, request.key), work.write.now
        new = Override(
            sequence=len(work.timeline.overrides) + 1,
            starts_at=max([now, *(each.starts_at for each in work.timeline.overrides)]),
            ends_at=_end(request.ends_at, now),
            key=feature.key,
            value=check_value(feature, request.value),
            mode=request.mode or OverrideMode.SET,
            reason=optional_text(request.reason, "reason", MAX_REASON_LENGTH),
        )
        if (old := work.timeline.override_of(new.key)) is None:
            await _require_limit(work, feature)
        _end_up_to(work, new.key, new.ends_at or FOREVER)
        work.timeline.overrides.append(new)
        work.note_override(new.key, old, new)
        return EventType.OVERRIDE_SET

    return await change(session, "setOverride", request, Action.OVERRIDE, apply)


def _end_up_to(work: Change, key: str, end: datetime) -> None:
    """Ends the key's overrides that would not outlast that end."""
    while (old := work.timeline.override_of(key)) and (old.ends_at or FOREVER) <= end:
        work.timeline.end_override(old, work.write.now)


def _end(given: datetime | None, now: datetime) -> datetime | None:
    if given is None or given.date() == NO_END:
        return None
    if check_instant(given, "endsAt") <= now:
        raise invalid("endsAt", "must be in the future.")
    return check_instant(given, "endsAt")


async def _require_limit(work: Change, feature: Feature) -> None:
    plan = (await work.offer()).plan(work.entitlement.plan_id)
    if lacks_limit(feature, plan):
        problem = (
            f"{quoted(feature.key)} is METERED, and the plan of entitlement "
            f"#{work.entitlement.number} has no such limit to say how it refills. "
            "Grant a pack or an add-on that has it instead."
        )
        raise invalid("key", problem)


async def remove_override(session: Session, request: RemoveRequest) -> Changed:
    async def apply(_: Edits, work: Change) -> str:
        key = check_name(request.key, "key")
        if (old := work.timeline.override_of(key)) is None:
            message = f"Entitlement #{work.entitlement.number} has no override of {quoted(key)}."
            raise Refusal(ErrorCode.NOT_FOUND, message, "key")
        _end_up_to(work, key, FOREVER)
        work.note_override(key, old, None)
        return EventType.OVERRIDE_REMOVED

    return await change(session, "removeOverride", request, Action.OVERRIDE, apply)
