"""Checks on what callers send: text, names, numbers and free-form JSON."""

import json
import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from app.domain.core.errors import invalid

MAX_NAME_LENGTH = 200
MAX_REASON_LENGTH = 1_000
MAX_NOTES_LENGTH = 10_000
MAX_TERMS_LENGTH = 100_000
MAX_JSON_BYTES = 16_384
MAX_JSON_DEPTH = 20
# Normalising can lengthen a name many times over, and an index entry has a fixed ceiling.
_MAX_KEY_BYTES = 2_000

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Given(Protocol[T_co]):
    """Wraps a value that was sent, so that an explicit null differs from an omission."""

    @property
    def value(self) -> T_co: ...


@dataclass(frozen=True, slots=True)
class Sent(Generic[T]):
    value: T


def sent_or(given: Given[T] | None, otherwise: T) -> T:
    return otherwise if given is None else given.value


def or_else(value: T | None, otherwise: T) -> T:
    return otherwise if value is None else value


def is_storable(text: str) -> bool:
    return _UNSTORABLE.search(text) is None


def check_text(text: str, field: str, max_length: int) -> str:
    if len(text) > max_length:
        raise invalid(field, f"is {len(text):,} characters long; the most is {max_length:,}.")
    if found := _UNSTORABLE.search(text):
        what = "a NUL character" if found[0] == "\x00" else "half of a surrogate pair"
        raise invalid(field, f"contains {what}, which cannot be stored.")
    return text


def optional_text(text: str | None, field: str, max_length: int) -> str | None:
    return None if text is None else check_text(text, field, max_length)


def check_name(name: str, field: str) -> str:
    """One short line, without the space around it."""
    name = check_text(name.strip(), field, MAX_NAME_LENGTH)
    if _CONTROL.search(name):
        raise invalid(field, "must be one line, without control characters.")
    if name.isascii():
        if name:
            return name
    elif any(unicodedata.category(character)[0] not in "CZ" for character in name):
        if len(name_key(name).encode()) > _MAX_KEY_BYTES:
            raise invalid(field, "is too long once its characters are normalised.")
        return name
    raise invalid(field, "must not be blank.")


def optional_name(name: str | None, field: str) -> str | None:
    return None if name is None else check_name(name, field)


def name_key(name: str) -> str:
    """What names are matched by: no regard to case, Unicode form or surrounding space."""
    folded = unicodedata.normalize("NFKC", name).casefold()
    return unicodedata.normalize("NFKC", folded).strip()


def lookup_key(name: str, field: str) -> str:
    return name_key(check_name(name, field))


def check_range(number: int, field: str, least: int, most: int) -> int:
    if not least <= number <= most:
        raise invalid(field, f"must be from {least:,} to {most:,}; it is {number:,}.")
    return number


def check_json(value: Any, field: str) -> Any:
    if value is not None:
        _check_json_part(value, field, 1)
        size = len(json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode())
        if size > MAX_JSON_BYTES:
            raise invalid(field, f"is {size:,} bytes of JSON; the most is {MAX_JSON_BYTES:,}.")
    return value


def _check_json_part(value: Any, field: str, depth: int) -> None:
    if isinstance(value, dict | list):
        if depth > MAX_JSON_DEPTH:
            raise invalid(field, f"is nested more than {MAX_JSON_DEPTH} deep.")
        for part in [*value, *value.values()] if isinstance(value, dict) else value:
            _check_json_part(part, field, depth + 1)
    elif isinstance(value, str):
        check_text(value, field, MAX_JSON_BYTES)
    elif isinstance(value, float) and not math.isfinite(value):
        raise invalid(field, "contains a number that is not finite.")
    elif isinstance(value, int) and not -(2**63) <= value < 2**64:
        raise invalid(field, "contains an integer of more than 64 bits; send it as a string.")
    elif not isinstance(value, int | float | None):
        raise invalid(field, "contains a value that is not JSON.")
