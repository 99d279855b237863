"""Taking one member's id and names out of stored documents."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

# Where a vendor writes what it likes. Elsewhere, only a reference to the entity is changed.
_FREE_TEXT = frozenset({"notes", "reason", "sourceData", "termsText", "attributes", "attribute"})
# Shorter ids and names would match too much that is not about the member.
_TELLING = re.compile(r"(?!\d{1,5}$).{3,}", re.DOTALL)
# A space or a line break: as it is, in a URL, or escaped in JSON that is itself a string.
_GAP = r"(?:\s|\+|%(?:25)?(?:20|09|0a|0d)|\\+[nrt]|\\+u00a0)+"
# A mention starts a word. An escape such as %22 or \n ends in a letter or digit, but is no word.
# Scripts with no spaces between words have no word boundaries to go by.
_START = r"(?:(?<![a-z0-9])|(?<=%[0-9a-f]{2})|(?<=%25[0-9a-f]{2})|(?<=\\[nrt])|(?<=\\u[0-9a-f]{4}))"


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


def _however_written(name: str) -> str:
    """A pattern for the name, each of whose characters may be decomposed or escaped."""
    words = normalize("NFC", name).split() or [name]
    return _GAP.join("".join(map(_any_form, word)) for word in words)


def _any_form(character: str) -> str:
    cases = {character, character.lower(), character.upper()}
    forms = {normalize(form, each) for each in cases for form in ("NFC", "NFD")}
    # The pattern ignores case itself, and two ways to match one letter would make it slow.
    spellings = {"".join(map(_escaped, each.lower() if each.isascii() else each)) for each in forms}
    return f"(?>{'|'.join(sorted(spellings, key=len, reverse=True))})"


def _escaped(character: str) -> str:
    if character.isascii() and character.isalnum():
        return character
    in_url = "".join(f"%(?:25)?{byte:02x}" for byte in character.encode())
    units = character.encode("utf-16-be").hex(" ", 2).split()
    in_json = "".join(rf"\\+u{unit}" for unit in units)
    plain = r"\\+" if character == "\\" else r"\\*" * (character in '"/') + re.escape(character)
    return f"(?:{in_url}|{in_json}|{plain})"


class Scrubber:
    def __init__(self, erasure: Erasure) -> None:
        self._erasure = erasure
        words = filter(_TELLING.fullmatch, {erasure.entity_id, *erasure.names})
        longest_first = "|".join(map(_however_written, sorted(words, key=len, reverse=True)))
        self._mention = re.compile(
            rf"{_START}(?:{longest_first or '(?!)'})(?![a-z0-9])", re.IGNORECASE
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
