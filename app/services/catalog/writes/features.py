"""Editing features."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from app.domain.catalog.features import Feature, NewFeature, build_feature
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, not_found, quoted
from app.domain.core.inputs import Given, check_name, or_else, sent_or
from app.domain.events.records import EventType
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.core.transactions import EDITING_CATALOG, Write, transaction


@dataclass(kw_only=True)
class FeatureEdit:
    key: str
    name: Given[str | None] | None = None
    description: Given[str | None] | None = None
    unit: Given[str | None] | None = None
    is_internal: bool | None = None
    low_at: Given[Decimal | None] | None = None


async def require(session: Session, key: str) -> Feature:
    [feature] = await catalog.features(session, [check_name(key, "key")])
    if feature is None:
        raise not_found("key", "feature", key)
    return feature


async def create(session: Session, request: NewFeature) -> Feature:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        feature = build_feature(request)
        if taken := (await catalog.features(write, [feature.key]))[0]:
            message = f"key is taken: {quoted(taken.key)} is already a {taken.type} feature."
            raise Refusal(ErrorCode.ALREADY_EXISTS, message, "key")
        await save(write, [(None, feature)])
    return feature


async def update(session: Session, request: FeatureEdit) -> Feature:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        old = await require(write, request.key)
        new = build_feature(
            NewFeature(
                key=old.key,
                type=old.type,
                name=sent_or(request.name, old.name),
                description=sent_or(request.description, old.description),
                unit=sent_or(request.unit, old.unit),
                is_internal=or_else(request.is_internal, old.is_internal),
                low_at=sent_or(request.low_at, old.low_at),
            )
        )
        new.id, new.number = old.id, old.number
        await save(write, [(old, new)])
        await require_sound_rates(write, new.key, "isInternal")
    return new


async def delete(session: Session, key: str) -> str:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        old = await require(write, key)
        plans = await write.fetch("features.first_plan", key=old.key)
        holders = [f"version {version} of plan {quoted(name)}" for name, version in plans]
        if holder := (holders[0] if holders else await first_use(write, old.key)):
            message = f"{quoted(old.key)} cannot be deleted, because {holder} has it."
            raise Refusal(ErrorCode.INVALID_STATE, message, "key")
        await write.fetch("features.delete", key=old.key)
        await require_sound_rates(write, old.key, "key")
        write.emit(EventType.FEATURE_DELETED, {"before": old.snapshot(), "after": None})
    return old.id


async def require_sound_rates(write: Write, key: str, field: str) -> None:
    """Call it after an edit to a key, which may have a rate or pay one."""
    for action, payer, plan, cause in await write.fetch("features.bad_rate", keys=[key]):
        rate = (
            f"The rate of {quoted(action)} in plan {quoted(plan)} cannot be paid in {quoted(payer)}"
        )
        raise Refusal(ErrorCode.INVALID_INPUT, f"{rate}, which {cause}.", field)


async def first_use(session: Session, key: str) -> str | None:
    """Something that was granted with the key, in words."""
    rows = await session.fetch("features.first_use", key=key)
    return f"entitlement #{rows[0][0]}" if rows else None


async def save(write: Write, edits: Sequence[tuple[Feature | None, Feature]]) -> None:
    """Each edit is what was, if anything, and what is to be."""
    if changed := [(old, new) for old, new in edits if old != new]:
        rows = await write.fetch("features.save", rows=[new for _, new in changed])
        numbers = {row[0]: row[1] for row in rows}
    for old, new in changed:
        new.number = numbers[new.id]
        if old and old.low_at != new.low_at:
            await write.fetch("features.reconsider_low", key=new.key)
        event = EventType.FEATURE_UPDATED if old else EventType.FEATURE_CREATED
        write.emit(event, {"before": old and old.snapshot(), "after": new.snapshot()})
