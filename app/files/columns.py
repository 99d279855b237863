"""Turns the rows of a sheet, from CSV or xlsx alike, into records."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import zip_longest
from typing import Any

from app.domain.core.errors import quoted
from app.domain.core.ids import guid
from app.domain.entitlements.lifecycle import MAX_QUANTITY
from app.domain.entitlements.overrides import OverrideMode
from app.domain.transfer import (
    OVERRIDE_COLUMNS,
    FileError,
    Findings,
    Mark,
    Problem,
    Record,
    RecordFacet,
    RecordOverride,
)
from app.files import dates
from app.files.cells import Numeric, read_number, read_value, split_values

COLUMNS = (
    "organization",
    "external_id",
    "entitlement",
    "plan",
    "start_date",
    "end_date",
    "notes",
    "id",
    "organization_id",
    "time_zone",
    "grantbook_status",
    "quantity",
    "parent_id",
)
FACET_PREFIX = "facet:"
HEADER_WITHIN_ROWS = 50

Table = Iterable[list[str | int | date | None]]
# A cell is text, empty, or the reason why it cannot be read.
Cell = str | ValueError | None
Rows = Iterator[tuple[int, Sequence[Cell]]]


class Formatted(Numeric):
    """A number that its cell's format shows as other text, such as 43 shown as C-0043."""


class Merged(str):
    """The value of a merged cell, in a row below its first."""


_SPELLINGS = {name.replace("_", ""): name for name in COLUMNS} | {
    "organisation": "organization",
    "organisationname": "organization",
    "organizationname": "organization",
    "entitlementname": "entitlement",
    "entitlementdefinitionname": "entitlement",
    "planname": "plan",
    "note": "notes",
    "parententitlementid": "parent_id",
}
_OVERRIDE_PARTS = {prefix: part for part, prefix in OVERRIDE_COLUMNS.items()}
_PREFIXES = {re.sub("[_:]", "", prefix): prefix for prefix in (FACET_PREFIX, *_OVERRIDE_PARTS)}
_PREFIXED = re.compile(r"([^:\uff1a]*)[:\uff1a]\s*(\S.*)", re.DOTALL)
_MODES = {mode.replace("_", "").lower(): mode for mode in OverrideMode}
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d")


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def _column(heading: Cell) -> str | None:
    if not isinstance(heading, str):
        return None
    parts = _PREFIXED.fullmatch(heading.lstrip(":\uff1a"))
    if parts and (prefix := _PREFIXES.get(_letters(parts[1]))):
        return prefix + parts[2].strip()
    return _SPELLINGS.get(_letters(heading))


def is_header(cells: Iterable[Cell]) -> bool:
    found = set(map(_column, cells))
    return "entitlement" in found and bool(
        found & {"organization", "external_id", "organization_id"}
    )


def no_header(words: Iterable[Cell] = ()) -> FileError:
    """`words` are from the top of the file, where a misspelt heading may be."""
    hint = ""
    for word in words:
        if isinstance(word, str) and not _column(word):
            for near in difflib.get_close_matches(word.strip().lower(), COLUMNS[:3], 1, 0.8):
                hint = f" Should {quoted(word.strip())} be {near!r}?"
    return FileError(
        f"No header row was found in the first {HEADER_WITHIN_ROWS} rows. It needs the column "
        f"'entitlement', and 'organization' or 'external_id'. JSON must begin with '['.{hint}"
    )


def _columns(header: Sequence[Cell], findings: Findings) -> list[str | None]:
    columns = list(map(_column, header))
    for heading, column in zip(header, columns, strict=True):
        if column and columns.count(column) > 1:
            raise FileError(f"The column {quoted(column)} appears more than once.")
        if heading and not column:
            near = difflib.get_close_matches(str(heading).lower(), COLUMNS, 1, 0.5)
            hint = f" Did you mean {near[0]!r}?" if near else ""
            findings.warnings.append(
                f"Column {quoted(str(heading))} is unknown and was ignored.{hint}"
            )
    return columns


def records(rows: Rows, order: dates.Order | None, findings: Findings) -> Iterator[Record]:
    for number, header in rows:
        if is_header(header):
            break
        if number >= HEADER_WITHIN_ROWS:
            raise no_header()
    else:
        raise no_header()
    columns = _columns(header, findings)
    at = columns.index("entitlement")
    for number, cells in rows:
        if not any(cells):
            continue
        if at < len(cells) and _column(cells[at]) == "entitlement" and is_header(cells):
            if any(
                new not in (None, old) for new, old in zip_longest(map(_column, cells), columns)
            ):
                raise FileError(f"Row {number} is a second header, with other columns.")
            continue
        record = Record(number)
        for position, cell in enumerate(cells):
            if cell is None:
                continue
            if position >= len(header):
                cause = f"{quoted(str(cell))} is past the last heading. Is a separator unquoted?"
                findings.problems.append(Problem(number, str(position + 1), cause))
            elif column := columns[position]:
                fill(record, column, cell, order, findings, position)
            elif not header[position]:
                findings.warn_once(
                    f"{position}", f"Column {position + 1} has no heading and was ignored."
                )
        yield record


def fill(
    record: Record,
    column: str,
    cell: str | ValueError,
    order: dates.Order | None,
    findings: Findings,
    position: int = 0,
) -> None:
    """Sets one field of a record from its text, or notes why it cannot."""
    try:
        if isinstance(cell, ValueError):
            raise cell
        if type(cell) is not str:
            _heed_layout(record, column, cell, findings)
        if column.startswith(FACET_PREFIX):
            if values := split_values(cell):
                record.facets.append(RecordFacet(column[len(FACET_PREFIX) :], values, position))
        elif column in ("start_date", "end_date"):
            setattr(record, column, _day(record, cell, order, findings))
        elif ":" in column:
            prefix, colon, key = column.partition(":")
            override = record.overrides.get(key) or RecordOverride()
            if (part := _OVERRIDE_PARTS[prefix + colon]) == "value":
                override.value = read_value(cell)
            elif part == "mode":
                override.mode = _mode(cell)
            else:
                override.end_date = _day(record, cell, order, findings)
            record.overrides[key] = override
        else:
            setattr(record, column, _value(column, cell))
    except ValueError as error:
        findings.problems.append(Problem(record.row, column, str(error)))


def _day(record: Record, cell: str, order: dates.Order | None, findings: Findings) -> date:
    day, has_time = dates.parse(cell.removeprefix("'"), order)
    if has_time:
        warning = f"Times of day were dropped, as from {quoted(cell)} in row {record.row}."
        findings.warn_once("times", warning)
    return day


def _mode(cell: str) -> OverrideMode:
    if mode := _MODES.get(_letters(cell)):
        return mode
    raise ValueError(f"{quoted(cell)} is not {' or '.join(OverrideMode).lower()}.")


def _quantity(cell: str) -> int:
    number = read_number(cell)
    if not 1 <= number <= MAX_QUANTITY or number % 1:
        raise ValueError(f"{quoted(cell)} is not a whole number from 1 to {MAX_QUANTITY:,}.")
    return int(number)


def _heed_layout(record: Record, column: str, cell: str, findings: Findings) -> None:
    if isinstance(cell, Formatted):
        cause = f"holds the number {cell}, but its format shows other text; store it as text."
        if column == "external_id":
            raise ValueError(f"It {cause}")
        findings.warn_once(f"format {column}", f"Row {record.row}, column {column} {cause}")
    elif column == "entitlement" and isinstance(cell, Merged):
        findings.warnings.append(
            f"Row {record.row} is under a merged entitlement cell, and is one more grant."
        )


def as_guid(cell: str) -> str:
    if parsed := guid(cell.strip()):
        return parsed
    raise ValueError(f"{quoted(cell)} is not a GUID. Other ids belong in external_id or notes.")


def _value(column: str, cell: str) -> Any:
    if column in ("id", "organization_id", "definition_id", "parent_id"):
        return as_guid(cell)
    if column == "quantity":
        return _quantity(cell)
    if column == "grantbook_status":
        with suppress(ValueError):
            return tuple(Mark(value.lower()) for value in split_values(cell))
        raise ValueError(f"{quoted(cell)} is not among {', '.join(Mark)}.")
    if column == "external_id" and _ROUNDED.fullmatch(cell):
        raise ValueError(f"{quoted(cell)} was rounded by a spreadsheet; format the column as text.")
    return cell if column == "notes" else cell.strip() or None
