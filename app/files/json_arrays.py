"""The items of a JSON array, one at a time, so that a large one is never all in memory."""

import json
import re
from collections.abc import Callable, Container, Iterator
from typing import Any

from app.domain.core.errors import quoted
from app.domain.transfer import FileError, Findings
from app.files.headings import letters

_TOKEN = re.compile(r"\s*([][{}:,]?)\s*")
_OBJECTS = re.compile(r"\[\s*\{")
# How other systems' replies say that there is another page.
_MORE = re.compile(
    r'"(has_?more": true|done": false|next(_?(offset|page|records_?url))?": "?[\w/[])', re.I
)


def items(
    text: str,
    as_object: Callable[[list[tuple[str, Any]]], Any],
    own_keys: Container[str],
    findings: Findings,
) -> Iterator[Any]:
    """The array may be the one array of objects in a wrapper, as in {"data": [...]}."""
    reader = _Reader(text, as_object)
    try:
        yield from reader.wrapped(own_keys, findings) if text.lstrip()[0] == "{" else reader.array()
        if reader.position < len(text):
            raise json.JSONDecodeError("Extra data", text, reader.position)
    except (ValueError, RecursionError) as error:
        raise FileError(f"The file is not a JSON array of instances: {error}.") from None


class _Reader:
    def __init__(self, text: str, as_object: Callable[[list[tuple[str, Any]]], Any]) -> None:
        self._text, self.position = text, 0
        self._decode = json.JSONDecoder(object_pairs_hook=as_object).raw_decode

    def _token(self, expected: str) -> str:
        found = _TOKEN.match(self._text, self.position)
        if not found or not found[1] or found[1] not in expected:
            wanted = " or ".join(map(repr, expected))
            raise json.JSONDecodeError(f"Expecting {wanted}", self._text, self.position)
        self.position = found.end()
        return found[1]

    def _value(self) -> Any:
        value, self.position = self._decode(self._text, self.position)
        return value

    def array(self) -> Iterator[Any]:
        last = self._token("[")
        if self._text.startswith("]", self.position):
            last = self._token("]")
        while last != "]":
            yield self._value()
            last = self._token(",]")

    def wrapped(self, own_keys: Container[str], findings: Findings) -> Iterator[Any]:
        last, read, rest = self._token("{"), None, {}
        while last != "}":
            key, _ = str(self._value()), self._token(":")
            is_array = _OBJECTS.match(self._text, self.position)
            if is_array and read:
                raise ValueError(f"both {quoted(read)} and {quoted(key)} hold objects; keep one")
            if is_array and letters(key) not in own_keys:
                read = key
                yield from self.array()
            else:
                rest[key] = self._value()
            last = self._token(",}")
        if not read and ([] not in rest.values() or any(letters(k) in own_keys for k in rest)):
            raise ValueError("it is one object; put [ and ] around it")
        if _MORE.search(json.dumps(rest)):
            findings.warnings.append(
                "The file is one page, and says that more follow. Import each."
            )
