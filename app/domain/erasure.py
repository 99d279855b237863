"""Taking one member's id and names out of stored documents."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

# Where a vendor writes what it likes. Elsewhere, only a reference to the entity is changed.
_FREE_TEXT = frozenset({"notes", "reason", "sourceData", "retry"})
# Shorter ids and names would match too much that is not about the member.
_TELLING = re.compile(r"(?!\d{1,5}$).{3,}", re.DOTALL)


@dataclass(slots=True)
class Erasure:
    organization_id: str
    # Both are empty when the whole organization is erased.
    entity_type: str
    entity_id: str
    names: list[str]
    pseudonym: str
    actor: str
    # The step that is under way, and how far that has got.
    step: int = 0
    place: list[Any] | None = None

    def is_entity(self, value: dict[str, Any]) -> bool:
        return (value.get("entityType"), value.get("entityId")) == (
            self.entity_type,
            self.entity_id,
        )

    def names_in(self, value: Any) -> Iterator[str]:
        """The display names that a document has for the entity."""
        if isinstance(value, dict):
            if self.is_entity(value) and isinstance(name := value.get("displayName"), str):
                yield name
            value = list(value.values())
        for part in value if isinstance(value, list) else ():
            yield from self.names_in(part)


class Scrubber:
    def __init__(self, erasure: Erasure) -> None:
        self._erasure = erasure
        words = filter(_TELLING.fullmatch, {erasure.entity_id, *erasure.names})
        longest_first = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
        # Scripts with no spaces between words have no word boundaries to go by.
        self._mention = re.compile(
            rf"(?<![a-z0-9])(?:{longest_first or '(?!)'})(?![a-z0-9])", re.IGNORECASE
        )

    def scrub(self, value: Any, is_free: bool = False) -> Any:
        erasure = self._erasure
        if isinstance(value, list):
            return [self.scrub(part, is_free) for part in value]
        if isinstance(value, dict):
            if erasure.is_entity(value):
                value = value | {"entityId": erasure.pseudonym, "displayName": None}
            return {
                self.scrub(key, is_free): self.scrub(part, is_free or key in _FREE_TEXT)
                for key, part in value.items()
            }
        if is_free and isinstance(value, str):
            return self._mention.sub(erasure.pseudonym, value)
        if is_free and type(value) is int and self._mention.fullmatch(str(value)):
            return erasure.pseudonym
        return value
