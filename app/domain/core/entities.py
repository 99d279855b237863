"""Things in the vendor's own system, such as users and devices."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from app.domain.core.errors import invalid, quoted, within
from app.domain.core.inputs import check_name, optional_name

# An entity's type and id.
EntityKey = tuple[str, str]


@dataclass(kw_only=True)
class Entity:
    entity_type: str
    entity_id: str
    display_name: str | None = None

    @staticmethod
    def of(key: EntityKey | None) -> "Entity | None":
        return key and Entity(entity_type=key[0], entity_id=key[1])

    @property
    def key(self) -> EntityKey:
        return self.entity_type, self.entity_id

    @property
    def label(self) -> str:
        return quoted(f"{self.entity_type}:{self.entity_id}")

    def snapshot(self) -> dict[str, Any]:
        return {
            "entityType": self.entity_type,
            "entityId": self.entity_id,
            "displayName": self.display_name,
        }


def check_entity(entity: Entity, *path: str | int) -> Entity:
    with within(*path):
        return Entity(
            entity_type=check_name(entity.entity_type, "entityType"),
            entity_id=check_name(entity.entity_id, "entityId"),
            display_name=optional_name(entity.display_name, "displayName"),
        )


def entity_key(entity: Entity | None, field: str) -> EntityKey | None:
    return None if entity is None else check_entity(entity, field).key


def check_entities(entities: Sequence[Entity] | None, field: str) -> list[Entity]:
    checked: dict[EntityKey, Entity] = {}
    for index, given in enumerate(entities or ()):
        entity = check_entity(given, field, index)
        if checked.setdefault(entity.key, entity) is not entity:
            raise invalid(field, f"lists {entity.label} twice.")
    return list(checked.values())
