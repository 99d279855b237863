from collections.abc import Collection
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


class Cause(StrEnum):
    NO_NUMBER = "NO_NUMBER"
    NO_WINDOW = "NO_WINDOW"
    TOO_FEW_SEATS = "TOO_FEW_SEATS"
    PAID_TIME_LOST = "PAID_TIME_LOST"
    END_IS_KEPT = "END_IS_KEPT"
    MORE_THAN_CHARGED = "MORE_THAN_CHARGED"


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
        # A finer kind than the code, with the values that the message states.
        self.cause: Cause | None = None
        self.values: dict[str, object] = {}
        # The catalog's names that the message gives, which a bound caller may not all see.
        self.names: Collection[str] = ()

    def because(self, cause: Cause, **values: object) -> "Refusal":
        self.cause, self.values = cause, self.values | values
        return self

    def naming(self, *names: str) -> "Refusal":
        self.names = names
        return self


@dataclass(frozen=True, slots=True)
class Caveat:
    """Something worth knowing about a write that went through."""

    code: str
    message: str
    # As `Refusal.names`. The underscore keeps it out of what is stored for a retry.
    _names: tuple[str, ...] = ()

    @property
    def names(self) -> Collection[str]:
        return self._names


def invalid(field: str, problem: str, code: ErrorCode = ErrorCode.INVALID_INPUT) -> Refusal:
    refusal = Refusal(code, f"{field} {problem}", field)
    refusal.values["problem"] = problem
    return refusal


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
