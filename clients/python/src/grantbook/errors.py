"""Every error that the client raises has the server's code, or one of its own."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from grantbook.values import Data, amount_of, instant_of


class GrantbookError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code, self.message = code, message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


class Unavailable(GrantbookError):
    """The server did not answer. A write may have been made: repeat it with `idempotency_key`."""

    idempotency_key: str | None = None


class KeyRefused(GrantbookError):
    """The key is wrong or revoked, or lacks the role."""

    # Of the database that refused it, if that said.
    database_id: str | None = None


class UnknownFeature(GrantbookError):
    """The catalog has no such key."""


class Refusal(GrantbookError):
    """The server declined a write, and changed nothing."""

    field: tuple[str, ...] = ()
    # For a write to quantities: the most that would be given now, when a refill will make room,
    # and the status of a hold that has ended.
    available: Decimal | None = None
    has_room_at: datetime | None = None
    hold_status: str | None = None


class LimitExceeded(Refusal):
    pass


class NotEntitled(Refusal):
    pass


@dataclass(frozen=True, slots=True)
class LostUsage:
    """Usage that will not be charged. `input` is the record or commit as it was to be sent."""

    input: Data
    error: GrantbookError


_REFUSALS = {"LIMIT_EXCEEDED": LimitExceeded, "NOT_ENTITLED": NotEntitled}


def error_in(payload: Data) -> GrantbookError | None:
    """What a mutation's payload says went wrong, if anything."""
    if not payload["userErrors"]:
        return None
    for warning in payload.get("warnings", ()):
        if warning["code"] == "UNKNOWN_FEATURE":
            return UnknownFeature(**warning)
    first = payload["userErrors"][0]
    refusal = _REFUSALS.get(first["code"], Refusal)(first["code"], first["message"])
    refusal.field = tuple(first["field"] or ())
    if facts := payload.get("refusal"):
        refusal.available = amount_of(facts["available"])
        refusal.has_room_at = instant_of(facts["hasRoomAt"])
        refusal.hold_status = facts["reservation"] and facts["reservation"]["status"]
    return refusal
