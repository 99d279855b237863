"""Saves timelines and the rows that hang on them, and emits their events."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from app.domain.catalog.definitions import Definition
from app.domain.catalog.facets import Held
from app.domain.core.callers import CLOCK
from app.domain.core.entities import Entity
from app.domain.core.ids import new_id
from app.domain.entitlements import lifecycle, notices
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.records import Entitlement, SourceType
from app.domain.entitlements.timeline import Span, Timeline
from app.domain.events.records import EventType
from app.services.core.transactions import Write


class Tracked:
    """A timeline that is being changed, and what it was when loaded."""

    def __init__(self, timeline: Timeline, definition: Definition) -> None:
        self.timeline = timeline
        self.entitlement = timeline.entitlement
        self.definition = definition
        self._stored: set[Span] = {*timeline.periods, *timeline.suspensions}

    def unsaved(self, spans: Sequence[Span]) -> list[dict[str, Any]]:
        return span_rows(self.entitlement, [span for span in spans if span not in self._stored])


def _owned_by(e: Entitlement) -> dict[str, Any]:
    return {"organization_id": e.organization_id, "entitlement_id": e.id}


def span_rows(e: Entitlement, spans: Iterable[Span]) -> list[dict[str, Any]]:
    return [
        _owned_by(e) | {name: getattr(span, name) for name in span.__dataclass_fields__}
        for span in spans
    ]


def facet_rows(
    e: Entitlement, held: Held, ids: dict[str, str] | None = None
) -> list[dict[str, Any]]:
    return [
        _owned_by(e)
        | {
            "id": (ids or {}).get(key) or new_id(),
            "facet_definition_id": key,
            "facet_values": values,
        }
        for key, values in held.items()
    ]


def attachment_rows(
    e: Entitlement, kind: Kind, entities: Iterable[Entity], now: datetime
) -> list[dict[str, Any]]:
    return [_owned_by(e) | vars(entity) | {"kind": kind, "attached_at": now} for entity in entities]


async def insert_rows(write: Write, query: str, rows: list[dict[str, Any]]) -> None:
    if rows:
        await write.fetch(query, rows=rows)


async def save(write: Write, changed: Sequence[Tracked]) -> None:
    rows = [
        {"entitlement": t.entitlement, "wake_at": notices.wake_at(t.entitlement)} for t in changed
    ]
    await write.fetch("entitlements.update", rows=rows, ids=[t.entitlement.id for t in changed])
    periods = [row for t in changed for row in t.unsaved(t.timeline.periods)]
    await insert_rows(write, "entitlements.save_periods", periods)
    suspensions = [row for t in changed for row in t.unsaved(t.timeline.suspensions)]
    await insert_rows(write, "entitlements.save_suspensions", suspensions)


def emit(
    write: Write,
    event_type: str,
    e: Entitlement,
    definition: Definition,
    data: dict[str, Any],
    *,
    by_clock_at: datetime | None = None,
) -> None:
    named = {"entitlementDefinitionId": definition.id, "entitlementDefinitionName": definition.name}
    actor = CLOCK.name if by_clock_at else None
    write.emit(event_type, named | data, e.organization_id, e.id, at=by_clock_at, actor=actor)


def record_automatic_renewals(write: Write, tracked: Tracked) -> None:
    e = tracked.entitlement
    before = e.snapshot()
    for due_at in lifecycle.automatic_renewals(tracked.timeline, write.now):
        data = {"before": before, "after": e.snapshot(), "sourceType": SourceType.AUTOMATION}
        at = max(due_at, e.issued_at)
        emit(write, EventType.RENEWED, e, tracked.definition, data, by_clock_at=at)
        before = e.snapshot()
