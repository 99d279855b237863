from dataclasses import dataclass
from enum import StrEnum

ORGANIZATION_ID_HINT = "An id is a GUID, or 'external:' followed by an external id."


class ErrorCode(StrEnum):
    INVALID_INPUT = "INVALID_INPUT"
    NOT_FOUND = "NOT_FOUND"
    ALREADY_EXISTS = "ALREADY_EXISTS"
    ALREADY_GRANTED = "ALREADY_GRANTED"
    INACTIVE = "INACTIVE"
    INVALID_STATE = "INVALID_STATE"
    VERSION_CONFLICT = "VERSION_CONFLICT"
    IDEMPOTENCY_CONFLICT = "IDEMPOTENCY_CONFLICT"
    NOT_ENTITLED = "NOT_ENTITLED"
    LIMIT_EXCEEDED = "LIMIT_EXCEEDED"


class Refusal(Exception):
    """A request that the caller can correct. Raising one undoes the whole write."""

    def __init__(self, code: ErrorCode, message: str, *field: str, facts: object = None) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.field = field
        # Data for a program, which should not have to read the message.
        self.facts = facts
        self.caveats: list[Caveat] = []


@dataclass(frozen=True, slots=True)
class Caveat:
    """Something worth knowing about a write that went through."""

    code: str
    message: str


def invalid(field: str, problem: str) -> Refusal:
    return Refusal(ErrorCode.INVALID_INPUT, f"{field} {problem}", field)


def not_found(field: str, noun: str, given: str) -> Refusal:
    hint = f" {ORGANIZATION_ID_HINT}" if noun == "organization" else ""
    return Refusal(ErrorCode.NOT_FOUND, f"{field}: no {noun} matches {quoted(given)}.{hint}", field)


def quoted(text: str) -> str:
    """Users' text as it appears in a message: short, on one line, and plainly delimited."""
    return repr(text if len(text) <= 80 else text[:77] + "...")


class within:
    """Places refusals raised in the block under a part of the input."""

    def __init__(self, *path: str | int) -> None:
        self._path = path

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if isinstance(error, Refusal):
            error.field = (*map(str, self._path), *error.field)
