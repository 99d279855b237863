"""Sets the fields of a record from their cells."""

import re
from datetime import date
from typing import Any

from app.domain.core.errors import quoted
from app.domain.core.ids import guid
from app.domain.entitlements.lifecycle import MAX_QUANTITY
from app.domain.entitlements.overrides import OverrideMode
from app.domain.transfer import (
    OVERRIDE_COLUMNS,
    Findings,
    Mark,
    Problem,
    Record,
    RecordFacet,
    RecordOverride,
)
from app.files import dates
from app.files.cells import Dated, Formatted, Merged, read_number, read_value, split_values
from app.files.headings import FACET_PREFIX, STATUS, letters

_OVERRIDE_PARTS = {prefix: part for part, prefix in OVERRIDE_COLUMNS.items()}
_MODES = {letters(mode): mode for mode in OverrideMode}
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d")
_ACTIVE = ("active", "trial", "trialing", "intrial", "live")
# Other systems' words too. With None, the dates say all.
_MARKS: dict[str, Mark | None] = {
    **{letters(mark): mark for mark in Mark},
    **dict.fromkeys((*_ACTIVE, "pastdue", "scheduled")),
    **dict.fromkeys(("canceled", "nonrenewing"), Mark.CANCELLED),
    **dict.fromkeys(("ended", "inactive", "churned", "lapsed", "terminated"), Mark.EXPIRED),
    **dict.fromkeys(("paused", "unpaid", "onhold"), Mark.SUSPENDED),
}


def says_over(cell: str) -> bool:
    return _MARKS.get(letters(cell)) is not None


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
                _warn_of_commas(record, column, values, findings)
                record.facets.append(RecordFacet(column[len(FACET_PREFIX) :], values, position))
        elif column in ("start_date", "end_date"):
            setattr(record, column, _day(record, column, cell, order, findings))
        elif ":" in column:
            prefix, colon, key = column.partition(":")
            override = record.overrides.get(key) or RecordOverride()
            if (part := _OVERRIDE_PARTS[prefix + colon]) == "value":
                override.value = read_value(cell)
            elif part == "mode":
                override.mode = _mode(cell)
            else:
                override.end_date = _day(record, column, cell, order, findings)
            record.overrides[key] = override
        else:
            setattr(record, column, _value(column, cell))
            record.says_active |= column == STATUS and letters(cell) in _ACTIVE
    except ValueError as error:
        findings.problems.append(Problem(record.row, column, str(error)))


def _warn_of_commas(record: Record, column: str, values: list[str], findings: Findings) -> None:
    # A row with an id is likely from an export, which means what it says.
    if len(values) == 1 and ("," in values[0] or ";" in values[0]) and not record.id:
        warning = f"Row {record.row}, column {column}: {quoted(values[0])} is taken as one value."
        findings.warn_once(f"commas {column}", f"{warning} Separate several with |.")


def _day(
    record: Record, column: str, cell: str, order: dates.Order | None, findings: Findings
) -> date:
    day, has_time = dates.parse(cell.removeprefix("'"), order)
    if day < dates.FIRST_REAL_DAY and (column != "start_date" or isinstance(cell, Dated)):
        raise ValueError(f"{day} is a small number that was formatted as a date; type the date.")
    if isinstance(cell, Dated) and not cell.shows_day and day.day == 1:
        raise ValueError(f"It shows only a month, which is stored as {day}; type the whole date.")
    if isinstance(cell, Dated) and not cell.shows_year:
        raise ValueError(f"It shows no year, and is stored as {day}; show or type the whole date.")
    if has_time:
        warning = f"Times of day were dropped, as from {quoted(cell)} in row {record.row}."
        findings.warn_once("times", warning)
    return day


def _mode(cell: str) -> OverrideMode:
    if mode := _MODES.get(letters(cell)):
        return mode
    raise ValueError(f"{quoted(cell)} is not {' or '.join(OverrideMode).lower()}.")


def _mark(word: str) -> Mark | None:
    if letters(word) not in _MARKS:
        raise ValueError(f"{quoted(word)} is not among active, {', '.join(Mark)}.")
    return _MARKS[letters(word)]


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
    elif isinstance(cell, Dated) and "_date" not in column.partition(":")[0]:
        if (column != "notes" and ":" not in column) or not (cell.shows_day and cell.shows_year):
            cause = f"A spreadsheet has made a date of it, {cell}"
            raise ValueError(f"{cause}; format the column as text, and type it again.")
    elif column == "entitlement" and isinstance(cell, Merged):
        findings.warnings.append(
            f"Row {record.row} is under a merged entitlement cell, and is one more grant."
        )


def as_guid(cell: str) -> str:
    if parsed := guid(cell.strip()):
        return parsed
    raise ValueError(
        f"{quoted(cell)} is not a GUID. Other ids belong in external_id or notes: use --map."
    )


def _value(column: str, cell: str) -> Any:
    if column in ("id", "organization_id", "definition_id", "parent_id"):
        return as_guid(cell)
    if column == "quantity":
        return _quantity(cell)
    if column == STATUS:
        return tuple(filter(None, map(_mark, split_values(cell))))
    if column == "external_id" and _ROUNDED.fullmatch(cell):
        raise ValueError(f"{quoted(cell)} was rounded by a spreadsheet; format the column as text.")
    return cell if column == "notes" else cell.strip() or None
