"""The rows that hang on an entitlement, and its events."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from app.domain.catalog.definitions import Definition
from app.domain.catalog.facets import Held
from app.domain.catalog.features import parts
from app.domain.core.callers import CLOCK
from app.domain.core.entities import Entity
from app.domain.core.ids import new_id
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.overrides import Override
from app.domain.entitlements.records import Entitlement
from app.domain.entitlements.timeline import Timeline
from app.services.core.transactions import Write

HISTORIES = ("periods", "suspensions", "phases", "quantities", "overrides")


def _owned_by(e: Entitlement) -> dict[str, Any]:
    return {"organization_id": e.organization_id, "entitlement_id": e.id}


def history_of(timeline: Timeline) -> set[object]:
    return {part for name in HISTORIES for part in getattr(timeline, name)}


async def save_histories(write: Write, changed: Sequence[tuple[Timeline, set[object]]]) -> None:
    """Each timeline comes with the parts of its history that are stored already."""
    for name in HISTORIES:
        rows = [
            _owned_by(timeline.entitlement)
            | {field: getattr(part, field) for field in part.__dataclass_fields__}
            | ({"value": None, **parts(part.value)} if isinstance(part, Override) else {})
            for timeline, stored in changed
            for part in getattr(timeline, name)
            if part not in stored
        ]
        await insert(write, f"timelines.save_{name}", rows)


def facet_rows(
    e: Entitlement, held: Held, upcoming: Held | None = None, ids: dict[str, str] | None = None
) -> list[dict[str, Any]]:
    return [
        _owned_by(e)
        | {
            "id": (ids or {}).get(key) or new_id(),
            "facet_definition_id": key,
            "facet_values": held.get(key, []),
            "next_values": None if upcoming is None else upcoming.get(key, []),
        }
        for key in held | (upcoming or {})
    ]


def attachment_rows(
    e: Entitlement, kind: Kind, entities: Iterable[Entity], now: datetime
) -> list[dict[str, Any]]:
    return [_owned_by(e) | vars(entity) | {"kind": kind, "attached_at": now} for entity in entities]


async def insert(write: Write, query: str, rows: list[dict[str, Any]]) -> None:
    if rows:
        await write.fetch(query, rows=rows)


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
    actor, at = (CLOCK.name, max(by_clock_at, e.issued_at)) if by_clock_at else (None, None)
    write.emit(event_type, named | data, e.organization_id, e.id, at=at, actor=actor)
