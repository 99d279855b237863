"""Attributes: labels that a vendor puts on usage, such as its project or its model."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.domain.core.errors import invalid, quoted, within
from app.domain.core.inputs import check_name

MAX_ATTRIBUTES = 10

# A key and its value. Several are kept in order of key.
Pair = tuple[str, str]
Attributes = tuple[Pair, ...]


@dataclass
class Attribute:
    key: str
    value: str


def check_attribute(given: Attribute, *path: str | int) -> Pair:
    with within(*path):
        return check_name(given.key, "key"), check_name(given.value, "value")


def check_attributes(given: Sequence[Attribute] | None) -> Attributes:
    if not given:
        return ()
    if len(given) > MAX_ATTRIBUTES:
        raise invalid("attributes", f"has {len(given):,} items; the most is {MAX_ATTRIBUTES}.")
    found: dict[str, str] = {}
    for index, each in enumerate(given):
        key, value = check_attribute(each, "attributes", index)
        if key in found:
            raise invalid("attributes", f"lists {quoted(key)} twice.")
        found[key] = value
    return tuple(sorted(found.items()))
