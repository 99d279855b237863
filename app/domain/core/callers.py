from collections.abc import Hashable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum


class Role(StrEnum):
    """Each role may do all that the ones before it may."""

    READ = "READ"
    METER = "METER"
    WRITE = "WRITE"
    ADMIN = "ADMIN"


_RANK = {role: rank for rank, role in enumerate(Role)}


class Unauthenticated(Exception):
    pass


class Forbidden(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Caller:
    id: str
    name: str
    role: Role
    organization_id: str | None = None
    expires_at: datetime | None = None
    # The API key that it is, or that made it. Revoking a leaked key ends its tokens too.
    key_id: str | None = None
    # How an identity provider named the organization.
    external_id: str | None = None
    # A browser's token sees no people, but for the one beneficiary that it may name.
    sees_people: bool = True
    beneficiary: tuple[str, str] | None = None

    @property
    def sight(self) -> Hashable:
        """Callers with the same sight get the same from any read."""
        return self.organization_id, self.role, self.sees_people, self.beneficiary

    def sees(self, member: tuple[str, str] | None) -> bool:
        return self.sees_people or member is None or member == self.beneficiary

    def sees_attributes(self, member: tuple[str, str] | None) -> bool:
        """An attribute may name a person, so a browser's token sees only its own beneficiary's."""
        return self.sees_people or (member is not None and member == self.beneficiary)

    @property
    def is_bound(self) -> bool:
        return self.organization_id is not None

    def has(self, role: Role) -> bool:
        return _RANK[self.role] >= _RANK[role]

    def require(self, role: Role) -> None:
        if not self.has(role):
            raise Forbidden(f"This needs the {role} role; the caller has {self.role}.")


COMMAND_LINE = Caller("command-line", "command line", Role.ADMIN)
CLOCK = Caller("clock", "clock", Role.ADMIN)
