"""Counts a reply as it is made, so that one too large is refused before the work is done."""

from collections.abc import Sequence
from typing import Any

import orjson
from graphql import FieldNode

from app.execution.ceilings import Ceilings

# Other requests get a turn after this many values.
VALUES_PER_TURN = 10_000

# Making an error takes as long as showing this many values, and longer deep in a document.
_VALUES_PER_ERROR = 200
_CHARACTERS_PER_VALUE = 100
# What an ordinary row weighs. max_objects bounds that, so only the excess is counted.
_ROW_BYTES = 1_500
# Requests that load less than this are nearly all of them, and are spared the weighing.
_LIGHT_ROWS, _LIGHT_BATCHES = 5_000, 16
_SLICE = 64


def _nothing(_: object) -> None:
    return None


def _json_bytes(values: Sequence[Any], most: int) -> int:
    """Stops once past `most`, since a value may be large and repeated many times."""
    if len(values) <= _SLICE:
        try:
            return len(orjson.dumps(values, _nothing)) - 1
        except orjson.JSONEncodeError:
            return len(ascii(values))
    total = 0
    for start in range(0, len(values), _SLICE):
        if (total := total + _json_bytes(values[start : start + _SLICE], most)) > most:
            break
    return total


class Tally:
    __slots__ = ("_batches", "_bytes", "_excess", "_objects", "_rows", "ceilings", "values")

    def __init__(self, ceilings: Ceilings) -> None:
        self.ceilings = ceilings
        self.values = self._objects = self._bytes = 0
        self._batches = self._rows = self._excess = 0

    def objects(self, count: int, fields: int, key_bytes: int) -> None:
        """Before any of their fields is resolved."""
        self._objects += count
        self.values += count * fields
        self._bytes += count * key_bytes
        self.require_room()

    def items(self, count: int) -> None:
        self.values += count
        self.require_room()

    def leaves(self, values: Sequence[Any]) -> None:
        most = self.ceilings.max_reply_bytes
        self._bytes += _json_bytes(values, most - self._bytes)
        if self._bytes > most:
            self.require_room()

    def filled(self, shown: Sequence[Any], items: int, counted_bytes: int) -> None:
        """Objects whose leaves are in place. Their keys and gaps are `counted_bytes`."""
        room = self.ceilings.max_reply_bytes - self._bytes + counted_bytes
        self._bytes += _json_bytes(shown, room) - counted_bytes
        self.items(items)

    def error(self, nodes: Sequence[FieldNode], path: Sequence[str | int]) -> None:
        for node in nodes:
            place = node.loc.start if node.loc else 0
            self.values += _VALUES_PER_ERROR + place // _CHARACTERS_PER_VALUE
        self.leaves(path)
        self.require_room()

    def loaded(self, results: Sequence[Any]) -> None:
        """Rows take memory whether or not their long texts are selected."""
        self._batches += 1
        for result in results:
            rows = getattr(result, "nodes", result)
            self._rows += len(rows) if type(rows) is list else 0
        if self._rows > _LIGHT_ROWS or self._batches > _LIGHT_BATCHES:
            flat = []
            for result in results:
                rows = getattr(result, "nodes", result)
                flat += rows if type(rows) is list else [rows]
            ordinary = len(flat) * _ROW_BYTES
            weight = _json_bytes(flat, ordinary + self.ceilings.max_reply_bytes)
            self._excess += max(0, weight - ordinary)

    def require_room(self) -> None:
        most = self.ceilings
        if self._objects > most.max_objects or self._rows > most.max_objects:
            raise most.exceeded("max_objects", "The reply would have too many objects")
        if self.values > most.max_values:
            raise most.exceeded("max_values", "The reply would have too many values")
        if self._bytes > most.max_reply_bytes or self._excess > most.max_reply_bytes:
            raise most.exceeded("max_reply_bytes", "The reply would be too large")


def key_bytes(keys: Any) -> int:
    """What an object's braces and keys take in JSON."""
    return sum(len(key) + 3 for key in keys) + 2
