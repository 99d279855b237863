from dataclasses import dataclass
from datetime import datetime
from typing import Any

from app.domain.core.calendar import check_zone
from app.domain.core.entities import Entity
from app.domain.core.errors import ErrorCode, Refusal, quoted
from app.domain.core.ids import chosen_id
from app.domain.core.inputs import check_name, name_key, optional_name


@dataclass(kw_only=True)
class NewOrganization:
    id: str | None = None
    name: str
    external_id: str | None = None
    time_zone: str | None = None


@dataclass(slots=True)
class Organization:
    id: str
    number: int
    name: str
    name_key: str
    external_id: str | None
    time_zone: str
    created_at: datetime
    archived_at: datetime | None

    @property
    def is_archived(self) -> bool:
        return self.archived_at is not None

    @property
    def reference(self) -> Entity:
        return Entity(entity_type="Organization", entity_id=self.id, display_name=self.name)

    def require_active(self) -> None:
        if self.is_archived:
            message = f"Organization {quoted(self.name)} is archived; unarchive it first."
            raise Refusal(ErrorCode.INACTIVE, message, "organizationId")

    def snapshot(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "externalId": self.external_id,
            "timeZone": self.time_zone,
            "isArchived": self.is_archived,
        }


def build_organization(request: NewOrganization, now: datetime) -> Organization:
    name = check_name(request.name, "name")
    zone = "UTC" if request.time_zone is None else check_zone(request.time_zone, "timeZone")
    external_id = optional_name(request.external_id, "externalId")
    return Organization(
        chosen_id(request.id), 0, name, name_key(name), external_id, zone, now, None
    )
