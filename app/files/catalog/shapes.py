"""The kinds of value in a catalog file: how each is read, and its JSON Schema."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from app.domain.catalog.features import UNLIMITED
from app.domain.catalog.files.drafts import attribute
from app.domain.catalog.files.notes import Node, Notes
from app.domain.core.calendar import Term, TermUnit
from app.domain.core.errors import quoted
from app.domain.core.inputs import check_name

_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_DIGITS = "[0-9]+(?:_[0-9]+)*"
_NUMBER = rf"\+?(?:{_DIGITS}(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{{1,3}})?"
# 10.000 is ten in London, and ten thousand in Berlin.
TWO_MEANINGS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_TERM = rf"(?:([0-9]{{1,9}})\s*)?({'|'.join(unit.lower() for unit in TermUnit)})s?"


class Shape(NamedTuple):
    """`read` gives None for a null, and for a value whose problem it has noted."""

    read: Callable[[Node, Notes], Any]
    schema: dict[str, Any]
    is_record: bool = False


def _label(node: Node) -> str:
    return node.name if re.fullmatch(r"The file|\w{1,80}", node.name) else quoted(node.name)


def _mismatch(node: Node, notes: Notes, wanted: str, hint: str = "") -> None:
    if isinstance(node.value, str):
        found = quoted(node.value)
    else:
        found = "a list" if isinstance(node.value, list) else "a mapping"
    notes.problem(node, f"{_label(node)} must be {wanted}, not {found}. {hint}".strip())


def _scalar(convert: Callable[[str], Any], wanted: str, hint: str, **schema: Any) -> Shape:
    def read(node: Node, notes: Notes) -> Any:
        value = convert(node.value) if isinstance(node.value, str) else None
        if value is None and node.value is not None:
            _mismatch(node, notes, wanted, hint)
        elif isinstance(value, Decimal | int) and (
            found := TWO_MEANINGS.fullmatch(str(node.value))
        ):
            whole = found[0].replace(".", "_")
            cause = f"{found[0]} has two meanings. For thousands, write {whole}."
            notes.problem(node, f"{cause} For a decimal, write {found[0]}0.")
        return value

    return Shape(read, schema)


def _amount(text: str) -> Decimal | None:
    if (text := text.strip().lower()) in ("unlimited", ".inf", "+.inf"):
        return UNLIMITED
    return Decimal(text) if re.fullmatch(_NUMBER, text) else None


def _whole(text: str) -> int | None:
    number = _amount(text)
    return int(number) if number is not None and number < 10**18 and not number % 1 else None


def _term(text: str) -> Term | None:
    match = re.fullmatch(_TERM, text.strip().lower())
    return Term(int(match[1] or 1), TermUnit(match[2].upper())) if match else None


TEXT = _scalar(str, "text", "Put quotes around it.", type=["string", "number", "boolean"])
FLAG = _scalar(
    lambda text: _FLAGS.get(text.strip().lower()),
    "true or false",
    "Write one of those.",
    type="boolean",
)
WHOLE = _scalar(
    _whole,
    "a whole number, 0 or more",
    "Write digits only, as in 30.",
    type=["integer", "string"],
    minimum=0,
    pattern=f"^{_DIGITS}$",
)
AMOUNT = _scalar(
    _amount,
    "a number, 0 or more",
    "Write it like 10000, 10_000 or 2.5, or write unlimited.",
    type=["number", "string"],
    minimum=0,
    pattern=f"^(?:unlimited|{_NUMBER})$",
)
TERM = _scalar(
    _term,
    "a length of time",
    "Write it like 30 days, 1 month or 2 years.",
    type="string",
    pattern=f"^{_TERM}$",
)


def _as_json(node: Node, notes: Notes) -> Any:
    if isinstance(node.value, dict):
        return {key: _as_json(part, notes) for key, part in node.value.items()}
    if isinstance(node.value, list):
        return [_as_json(part, notes) for part in node.value]
    return json.loads(node.value) if node.value and node.is_literal else node.value


ANYTHING = Shape(_as_json, {"type": ["object", "array", "string", "number", "boolean"]})


def choice(kind: type[StrEnum]) -> Shape:
    names = [str(member) for member in kind]

    def read(node: Node, notes: Notes) -> StrEnum | None:
        if (text := TEXT.read(node, notes)) is None:
            return None
        if text.strip().upper() in names:
            return kind(text.strip().upper())
        notes.problem(
            node, f"{_label(node)} cannot be {quoted(text)}. {notes.suggestion(text, names)}"
        )
        return None

    return Shape(read, {"enum": names})


def _texts(node: Node, notes: Notes) -> list[str] | None:
    """One item needs no brackets."""
    if isinstance(node.value, dict):
        _mismatch(node, notes, "a list", "Write it like [a, b].")
    if not isinstance(node.value, str | list):
        return None
    if isinstance(node.value, str) and "," in node.value:
        cause = f"{quoted(node.value)} may be one item or several. Put [ and ] around several,"
        notes.problem(node, f"{cause} or around one that is in quotes.")
    items = node.value if isinstance(node.value, list) else [node]
    for item in items:
        if item.value is None:
            notes.problem(item, f"{_label(node)} has an empty item. Take it out, or quote it.")
    return [text for item in items if (text := TEXT.read(item, notes)) is not None]


TEXTS = Shape(_texts, {"anyOf": [{"type": "array", "items": TEXT.schema}, TEXT.schema]})


def several(shape: Shape) -> Shape:
    """A list of records. One needs no brackets."""

    def read(node: Node, notes: Notes) -> list[Any] | None:
        if node.value is None:
            return None
        items = node.value if isinstance(node.value, list) else [node]
        return [value for item in items if (value := shape.read(item, notes)) is not None]

    return Shape(read, {"anyOf": [{"type": "array", "items": shape.schema}, shape.schema]})


def mapping(node: Node, notes: Notes) -> dict[str, Node]:
    if not isinstance(node.value, dict | None):
        _mismatch(node, notes, "a mapping", "Write each entry as `name: value`, with no dash.")
    return node.entries


def in_full(node: Node, short: str) -> dict[str, Node]:
    """A record's entries, where it may be written as the value of its main field alone."""
    return node.value if isinstance(node.value, dict) else {short: node}


def record(
    fields: Mapping[str, tuple[Shape, str]], *, short: str = "", required: Sequence[str] = ()
) -> Shape:
    """Gives the fields that have a value, by their Python names. `short` is required too."""
    needed = [short, *required] if short else list(required)
    attributes = {key: attribute(key) for key in fields}

    def read(node: Node, notes: Notes) -> dict[str, Any] | None:
        entries, values = in_full(node, short) if short else mapping(node, notes), {}
        for key, part in entries.items():
            if key not in fields:
                notes.problem(
                    part, f"{quoted(key)} is not a field here. {notes.suggestion(key, fields)}"
                )
            elif part.value is None and not part.is_blank and fields[key][0].is_record:
                continue
            elif (value := fields[key][0].read(part, notes)) is not None:
                values[attributes[key]] = value
        for key in needed:
            if key not in entries or entries[key].value is None:
                notes.problem(node, f"{_label(node)} needs its {key}. {fields[key][1]}")
        return values if all(attributes[key] in values for key in needed) else None

    properties = {
        key: {"description": about, **(shape.schema if key in needed else _or_null(shape.schema))}
        for key, (shape, about) in fields.items()
    }
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    schema |= {"required": needed} if needed else {}
    return Shape(read, {"anyOf": [fields[short][0].schema, schema]} if short else schema, True)


def _or_null(schema: dict[str, Any]) -> dict[str, Any]:
    if "type" in schema:
        kinds = [schema["type"]] if isinstance(schema["type"], str) else schema["type"]
        return schema | {"type": [*kinds, "null"]}
    if "enum" in schema:
        return {"enum": [*schema["enum"], None]}
    return {"anyOf": [*schema["anyOf"], {"type": "null"}]}


class Item(NamedTuple):
    node: Node
    # None if it could not be read.
    value: Any


def named(shape: Shape, identity: Callable[[str], str] = str) -> Shape:
    """Entries under names of the user's choosing. Two with one `identity` are the same."""

    def read(node: Node, notes: Notes) -> dict[str, Item]:
        found: dict[str, Item] = {}
        seen: dict[str, Node] = {}
        for name, part in mapping(node, notes).items():
            value = shape.read(part, notes)
            with notes.refusals(part):
                check_name(name, "A name")
                if (first := seen.setdefault(identity(name), part)) is part:
                    found[name] = Item(part, value)
                else:
                    message = f"{quoted(name)} is the same name as that on line {first.line}."
                    notes.problem(part, f"{message} Case plays no part, so rename one.")
        return found

    return Shape(read, {"type": "object", "additionalProperties": _or_null(shape.schema)})
