"""Erasing an organization, or one of its members, a piece at a time.

Each piece is a transaction that notes how far it got. So other writes get their turns, and a
second call, or any server's job, goes on from where a first one stopped.
"""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from app.domain.core.callers import CLOCK, Role
from app.domain.core.entities import Entity, check_entity
from app.domain.core.errors import ErrorCode, Refusal
from app.domain.core.ids import new_id
from app.domain.erasure import Erasure, Scrubber
from app.domain.events.records import EventType
from app.services.core import scope
from app.services.core.quarantine import Quarantine
from app.services.core.session import Runtime, Session
from app.services.core.transactions import Write, by_organization, writing
from app.services.events.publishing import publish

PIECE_SIZE = 1_000
_DROPS = (
    *("retries", "tallies", "caps", "days", "statements", "ledger", "members", "counters"),
    *("attachments", "entitlements", "events"),
)
# Names are gathered first. Events follow the rest, which the clock job copies into new ones.
_NAMES = "names"
_SCANS = (_NAMES, "ledger", "entitlements", "overrides", "events", "caps")


@dataclass(kw_only=True)
class EntityRequest:
    organization_id: str
    entity: Entity


async def erase_organization(session: Session, organization_id: str) -> str:
    async with writing(session, Role.ADMIN, by_organization(organization_id)) as write:
        if not write.organization.is_archived:
            message = "Archive the organization first. Erasing it cannot be undone."
            raise Refusal(ErrorCode.INVALID_STATE, message, "organizationId")
        erasure = await _start(write, "", "")
    await _run(session, erasure)
    return erasure.organization_id


async def erase_entity(session: Session, request: EntityRequest) -> str:
    """Returns the pseudonym that its totals are kept under."""
    async with writing(session, Role.ADMIN, by_organization(request.organization_id)) as write:
        entity = check_entity(request.entity, "entity")
        erasure = await _start(write, *entity.key)
        gone = await write.fetch("erasure.detach", **_names(erasure))
        known = filter(None, (entity.display_name, *(row[0] for row in gone)))
        if names := set(known) - set(erasure.names):
            erasure.names += names
            erasure.step, erasure.place = 0, None
            await write.fetch("erasure.save", erasure=erasure)
    await _run(session, erasure)
    return erasure.pseudonym


async def erased_at(session: Session, external_ids: Sequence[str]) -> list[datetime | None]:
    scope.require_unbound(session.caller)
    return [row[0] for row in await session.fetch("erasure.erased_at", external_ids=external_ids)]


async def resume(runtime: Runtime) -> None:
    quarantine = runtime.shared(Quarantine)
    for erasure in [Erasure(*row) for row in await runtime.db.fetch("erasure.find")]:
        if erasure.organization_id not in quarantine.organizations("erasures"):
            with quarantine.on_fault("erasures", erasure.organization_id):
                await _run(Session(runtime, CLOCK), erasure)


def _names(erasure: Erasure) -> dict[str, str]:
    names = "organization_id", "entity_type", "entity_id"
    return {name: getattr(erasure, name) for name in names}


async def _stored(write: Write, erasure: Erasure) -> Erasure | None:
    rows = await write.fetch("erasure.find", **_names(erasure))
    return Erasure(*rows[0]) if rows else None


async def _start(write: Write, entity_type: str, entity_id: str) -> Erasure:
    pseudonym, actor = f"erased-{new_id()}", write.caller.name
    new = Erasure(write.organization.id, entity_type, entity_id, [], pseudonym, actor)
    if earlier := await _stored(write, new):
        return earlier
    await write.fetch("erasure.save", erasure=new)
    return new


async def _run(session: Session, wanted: Erasure) -> None:
    owner = by_organization(wanted.organization_id)
    # The organization is not found once someone else has finished erasing it.
    with suppress(Refusal):
        while True:
            # An event can be scanned only once it has its position.
            await publish(session.runtime)
            async with writing(session, Role.ADMIN, owner) as write:
                if (erasure := await _stored(write, wanted)) is None:
                    break
                await write.fetch("locks.feed")
                await (_scrub_piece if erasure.entity_id else _drop_piece)(write, erasure)
    session.runtime.callers_changed_at = time.monotonic()


async def _drop_piece(write: Write, erasure: Erasure) -> None:
    """Starts from the top each time, since an archived organization still takes some writes."""
    owner = erasure.organization_id
    for name in _DROPS:
        if await write.fetch(f"erasure.drop_{name}", organization_id=owner, size=PIECE_SIZE):
            return
    await write.fetch("erasure.drop_organization", organization_id=owner, now=write.now)
    write.emit(EventType.ORGANIZATION_ERASED, {}, owner, actor=erasure.actor)


async def _scrub_piece(write: Write, erasure: Erasure) -> None:
    step, names = _SCANS[erasure.step], _names(erasure)
    table = "events" if step == _NAMES else step
    rows = await write.fetch(f"erasure.scan_{table}", place=erasure.place, size=PIECE_SIZE, **names)
    documents, scrubber = [row[1] for row in rows], Scrubber(erasure)
    if step == _NAMES:
        erasure.names = list({*erasure.names, *erasure.names_in(documents)})
    elif changed := [new for old in documents if (new := scrubber.scrub(old)) != old]:
        await write.fetch(f"erasure.save_{table}", rows=changed, **names)
    if len(rows) == PIECE_SIZE:
        erasure.place = rows[-1][0]
    else:
        erasure.step, erasure.place = erasure.step + 1, None
    if erasure.step < len(_SCANS):
        await write.fetch("erasure.save", erasure=erasure)
        return
    await write.fetch("erasure.finish", **names)
    entity = Entity(entity_type=erasure.entity_type, entity_id=erasure.pseudonym)
    data = {"entity": entity.snapshot()}
    write.emit(EventType.ENTITY_ERASED, data, erasure.organization_id, actor=erasure.actor)
