"""How a value is put into a cell so that it comes back the same."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from urllib.parse import unquote

from app.domain.catalog.features import GivenValue
from app.domain.core.amounts import plain
from app.domain.core.entities import Entity
from app.domain.core.errors import quoted

# A spreadsheet would run these as formulas. The last four are their full-width forms.
_FORMULA_STARTS = "=+-@\uff1d\uff0b\uff0d\uff20"
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
# Backslashes are special only just before a bar, so that Windows paths need no escaping.
_BAR = re.compile(r"(\\*+)\|")
_NUMBER = re.compile(
    r"(?P<whole>\d+|[1-9]\d{0,2}(?P<group>[,.\s'\u2019_])\d{3}(?:(?P=group)\d{3})*)"
    r"(?:(?P<point>[.,])(?P<fraction>\d+))?"
)
# 1,000 is a thousand in London and one in Berlin.
_TWO_MEANINGS = re.compile(r"(?!0)\d{1,3}[.,]\d{3}")
_SWITCHES = dict.fromkeys(("true", "t", "yes", "y", "on", "1"), True) | dict.fromkeys(
    ("false", "f", "no", "n", "off", "0"), False
)
_UNLIMITED = "unlimited"
NOBODY = "none"


class Numeric(str):
    """What the file itself stores as a number, so that its point is a decimal point."""


class Formatted(Numeric):
    """A number that its cell's format shows as other text, such as 43 shown as C-0043."""


class Merged(str):
    """The value of a merged cell, in a row below its first."""


class Dated(str):
    """A date cell, as ISO text."""

    # Whether its format shows these. What a spreadsheet made of `3-27` or `Mar-27` lacks one.
    shows_day = shows_year = True


class Short(list["Cell"]):
    """A row of a text file that has fewer cells than its header."""


# A cell is text, empty, or the reason why it cannot be read.
Cell = str | ValueError | None
Rows = Iterator[tuple[int, Sequence[Cell]]]
Table = Iterable[list[str | int | Decimal | date | None]]


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    return not bare or bare[0] in _FORMULA_STARTS or bare != bare.strip() or "\r" in bare


def guard(text: str) -> str:
    """For CSV: an apostrophe marks text that must be taken exactly as it follows."""
    return "'" + text if _needs_guard(text) else text


def is_guarded(cell: str) -> bool:
    return cell[:1] == "'" and _needs_guard(cell[1:])


def unguard(cell: str) -> str | None:
    """None for an empty cell."""
    if is_guarded(cell):
        return cell[1:]
    text = cell.strip()
    if text[:1] == "=" and (kept_as_text := _TEXT_FORMULA.fullmatch(text)):
        text = kept_as_text[1]
    return text.replace("\r\n", "\n").replace("\r", "\n") or None


def join_values(values: list[str]) -> str:
    def escaped(value: str) -> str:
        return _BAR.sub(lambda bar: bar[1] * 2 + "\\|", value)

    # The space keeps a final backslash from escaping the separator.
    return "|".join(escaped(v) + (" " if v.endswith("\\") else "") for v in values).rstrip(" ")


def split_values(cell: str) -> list[str]:
    if "\\|" in cell:
        # NUL cannot be stored, so it is free to stand for a separator.
        marked = _BAR.sub(lambda bar: bar[1][: len(bar[1]) // 2] + "\0|"[len(bar[1]) % 2], cell)
        parts = marked.split("\0") if "\0" not in cell else [cell]
    else:
        parts = cell.split("|")
    return [value for part in parts if (value := part.strip())]


def read_entities(cell: str, kind: str | None, *, is_exact: bool) -> list[Entity]:
    """Each as `type:id`, or as its id alone if `kind` is given. Raises ValueError."""
    if not kind and cell.strip().casefold() == NOBODY:
        return []
    found = []
    for value in split_values(cell):
        own_kind, _, name = value.partition(":")
        if not (kind or name):
            remedy = (
                "Write it like user:ann, or name the type in the heading, as in beneficiary:user."
            )
            raise ValueError(f"{quoted(value)} is not a type and an id. {remedy}")
        if not is_exact and re.search("[,;\n]", value):
            raise ValueError(f"{quoted(value)} looks like several. Separate them with |.")
        found.append(
            Entity(entity_type=kind or unquote(own_kind), entity_id=value if kind else name)
        )
    return found


def write_entities(entities: list[Entity] | None) -> str | None:
    def written(each: Entity) -> str:
        return f"{each.entity_type.replace('%', '%25').replace(':', '%3A')}:{each.entity_id}"

    return None if entities is None else join_values(list(map(written, entities))) or NOBODY


def read_number(cell: str) -> Decimal:
    """From 0 up, in any spelling that has one meaning. Raises ValueError."""
    if isinstance(cell, Numeric) and (number := Decimal(cell)).is_finite() and number >= 0:
        return number
    text = cell.strip().removeprefix("'").removeprefix("+")
    if _TWO_MEANINGS.fullmatch(text):
        whole = re.sub(r"\D", "", text)
        raise ValueError(f"{quoted(cell)} could be {whole} or a decimal; write it in digits alone.")
    found = _NUMBER.fullmatch(text)
    if not found or (found["point"] and found["point"] == found["group"]):
        raise ValueError(f"{quoted(cell)} is not a count; write it in digits alone, like 12.")
    return Decimal(re.sub(r"\D", "", found["whole"]) + "." + (found["fraction"] or ""))


def read_value(cell: str) -> GivenValue:
    """Every way to read it. The feature's type chooses among them."""
    word = cell.strip().casefold()
    value = GivenValue(
        enabled=_SWITCHES.get(word),
        is_unlimited=word == _UNLIMITED or None,
        text=str(cell),
        list=split_values(cell),
    )
    with suppress(ValueError):
        value.number = read_number(cell)
    return value


def write_number(number: Decimal) -> str:
    digits = plain(number)
    return digits + "0" if _TWO_MEANINGS.fullmatch(digits.removeprefix("-")) else digits


def write_value(value: GivenValue) -> str:
    if value.text is not None:
        return value.text
    if value.list is not None:
        return join_values(list(value.list))
    if value.number is not None:
        return write_number(value.number)
    return _UNLIMITED if value.is_unlimited else str(value.enabled).lower()
