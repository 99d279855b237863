"""Beneficiaries and covered resources: things in the vendor's system that a grant applies to."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any

from app.domain.core.errors import Caveat, ErrorCode, Refusal, invalid, quoted, within
from app.domain.core.inputs import check_name, optional_name
from app.domain.entitlements.records import Entitlement


class Kind(StrEnum):
    BENEFICIARY = "BENEFICIARY"
    RESOURCE = "RESOURCE"


@dataclass(kw_only=True)
class Entity:
    entity_type: str
    entity_id: str
    display_name: str | None = None

    @property
    def key(self) -> tuple[str, str]:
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


@dataclass(slots=True)
class Attachment:
    number: int
    entity: Entity
    attached_at: datetime


def check_entity(entity: Entity, *path: str | int) -> Entity:
    with within(*path):
        return Entity(
            entity_type=check_name(entity.entity_type, "entityType"),
            entity_id=check_name(entity.entity_id, "entityId"),
            display_name=optional_name(entity.display_name, "displayName"),
        )


def entity_key(entity: Entity | None, field: str) -> tuple[str, str] | None:
    return None if entity is None else check_entity(entity, field).key


def check_entities(entities: Sequence[Entity] | None, field: str) -> list[Entity]:
    checked: dict[tuple[str, str], Entity] = {}
    for index, given in enumerate(entities or ()):
        entity = check_entity(given, field, index)
        if checked.setdefault(entity.key, entity) is not entity:
            raise invalid(field, f"lists {entity.label} twice.")
    return list(checked.values())


def require_seats(entitlement: Entitlement, wanted: int, field: str) -> None:
    seats = entitlement.max_beneficiaries
    if seats is not None and wanted > seats:
        message = (
            f"That makes {wanted:,} beneficiaries, and the plan's maxBeneficiaries is {seats:,}. "
            "Remove one, or use a larger plan."
        )
        raise Refusal(ErrorCode.LIMIT_EXCEEDED, message, field)


def change_seats(entitlement: Entitlement, old_seats: int | None, taken: int) -> list[Caveat]:
    """Follows a change of plan that brings in seats, or does away with them."""
    seats = entitlement.max_beneficiaries
    if old_seats is None and seats is not None and not entitlement.had_beneficiaries:
        message = "The new plan has seats, so it covers nobody until beneficiaries are added."
        return [Caveat("BENEFICIARIES_ONLY", message)]
    if old_seats is not None and seats is None:
        if taken:
            message = (
                "The new plan has no seats, but it still covers only its beneficiaries. To cover "
                "everyone, make this change from a plan with seats after removing them all."
            )
            return [Caveat("BENEFICIARIES_ONLY", message)]
        entitlement.had_beneficiaries = False
    return []


def covers_everything(entitlement: Entitlement, kind: Kind) -> bool:
    """Goes by whether one was ever attached, so that removing the last widens nothing."""
    if kind == Kind.RESOURCE:
        return not entitlement.had_resources
    return not entitlement.had_beneficiaries and entitlement.max_beneficiaries is None
