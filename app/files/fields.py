"""Sets the fields of a record from their cells."""

import re
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from app.domain.core.calendar import day_of
from app.domain.core.errors import quoted
from app.domain.core.ids import guid
from app.domain.core.inputs import name_key
from app.domain.entitlements.lifecycle import MAX_QUANTITY
from app.domain.entitlements.overrides import OverrideMode
from app.domain.transfer import (
    ENTITY_COLUMNS,
    OVERRIDE_COLUMNS,
    USAGE_COLUMNS,
    FileError,
    Findings,
    Mark,
    Problem,
    Record,
    RecordFacet,
    RecordOverride,
    RecordUsage,
    translate,
)
from app.files import dates
from app.files.cells import (
    Cell,
    Dated,
    Formatted,
    Merged,
    read_entities,
    read_number,
    read_value,
    split_values,
)
from app.files.headings import FACET_PREFIX, STATUS, Layout, letters

_OVERRIDE_PARTS = {prefix: part for part, prefix in OVERRIDE_COLUMNS.items()}
DATES = {"start_date", "end_date", "starts_at", "ends_at", "ended_at", "cancel_requested_at"}
_IDS = ("external_id", "billing_id")
_ENTITIES = set(ENTITY_COLUMNS.values())
_SAYS_UTC = re.compile(r"(?i)(?<![a-z])(utc|gmt)(?![a-z+-])")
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


class Filler:
    def __init__(self, layout: Layout, order: dates.Order | None, findings: Findings) -> None:
        self.layout, self.findings, self._order = layout, findings, order
        self._in_utc: set[int] = set()
        self._has_entitlement = "entitlement" in layout.constants
        self._may_pass_over_id = False

    def expect(self, heading: Cell, column: str, position: int) -> None:
        self._has_entitlement |= column in ("entitlement", "definition_id")
        if isinstance(heading, str) and _SAYS_UTC.search(heading):
            self._in_utc.add(position)
        if column == "id" and self.layout.is_own(heading, position):
            self._may_pass_over_id = self.layout.ignores(heading, position)

    def fill(self, record: Record, column: str, cell: str | ValueError, position: int = -1) -> bool:
        """Sets one field from its text, or notes why it cannot. False if that says nothing."""
        try:
            if isinstance(cell, ValueError):
                raise cell
            if instead := self.layout.values.get(column):
                cell = instead.get(name_key(cell), cell)
            if type(cell) is not str:
                _heed_layout(record, column, cell, self.findings)
            # Most systems have an `id`, so a pattern leaves it out wherever it is not a GUID.
            if (instead and not cell) or (
                self._may_pass_over_id and column == "id" and not guid(cell)
            ):
                return False
            self._set(record, column, cell, position)
        except ValueError as error:
            self.findings.problems.append(Problem(record.row, column, str(error)))
        return True

    def finish(self, record: Record) -> bool:
        """Adds what the flags and the catalog say of every row. False if nothing gives its end."""
        layout, problems = self.layout, self.findings.problems
        for column, value in layout.constants.items():
            known = len(problems)
            self.fill(record, column, value, 10_000)
            if problems[known:]:
                raise FileError(f"--set {column}: {problems[-1].cause}")
        has_end = bool(record.ends_at or record.runs_by_term)
        for column, instead in layout.values.items():
            is_empty = getattr(record, column, "") in (None, ())
            if instead.get("") and is_empty and not (column == "end_date" and has_end):
                self.fill(record, column, "")
        if record.plan and not self._has_entitlement:
            if len(names := layout.plans.get(name_key(record.plan), ())) == 1:
                [record.entitlement] = names
            elif not names and layout.plans:
                remedy = translate("plan", record.plan)
                cause = f"No definition has a plan {quoted(record.plan)}. {remedy}"
                problems.append(Problem(record.row, "plan", cause))
        # An end that could not be read has a problem of its own.
        is_reported = any(p.row == record.row and p.column in DATES for p in problems[-10:])
        return is_reported or any((record.end_date, has_end, record.runs_by_term, record.ended_at))

    def _set(self, record: Record, column: str, cell: str, position: int) -> None:
        if column == "ended_at":
            record.ended_at += (self._date(record, column, cell, position),)
        elif column == "end_date" and cell.strip().casefold() == "term":
            record.runs_by_term = True
        elif column in DATES:
            setattr(record, column, self._date(record, column, cell, position))
        elif ":" not in column and column not in _ENTITIES:
            setattr(record, column, _value(column, cell))
            record.says_active |= column == STATUS and letters(cell) in _ACTIVE
        elif column.startswith(FACET_PREFIX):
            if values := split_values(cell):
                _warn_of_commas(record, column, values, self.findings)
                record.facets.append(RecordFacet(column[len(FACET_PREFIX) :], values, position))
        elif column.startswith(USAGE_COLUMNS):
            part, _, key = column.partition(":")
            usage = record.usage = record.usage or {}
            usage[key] = usage.get(key, RecordUsage())._replace(**{part: _amount(part, cell)})
        elif column in _ENTITIES or column.startswith(tuple(ENTITY_COLUMNS)):
            prefix, colon, kind = column.partition(":")
            name = ENTITY_COLUMNS.get(prefix + colon, column)
            found = read_entities(cell, kind or None, is_exact=record.id is not None)
            setattr(record, name, [*(getattr(record, name) or ()), *found])
        else:
            prefix, colon, key = column.partition(":")
            override = record.overrides.get(key) or RecordOverride()
            if (part := _OVERRIDE_PARTS[prefix + colon]) == "value":
                override.value = read_value(cell)
            elif part == "mode":
                override.mode = _mode(cell)
            else:
                override.end_date = self._date(record, column, cell, position)
            record.overrides[key] = override

    def _date(self, record: Record, column: str, cell: str, position: int) -> date:
        try:
            value = dates.parse(cell.removeprefix("'"), self._order)
        except dates.NoDate as error:
            instead = "never" if column == "end_date" else ""
            raise ValueError(f"{error} {translate(column, cell, instead)}") from None
        day, is_start = day_of(value), column in ("start_date", "starts_at")
        if day < dates.FIRST_REAL_DAY and (not is_start or isinstance(cell, Dated)):
            raise ValueError(
                f"{day} is a small number that was formatted as a date; type the date."
            )
        if isinstance(cell, Dated) and not cell.shows_day and day.day == 1:
            raise ValueError(
                f"It shows only a month, which is stored as {day}; type the whole date."
            )
        if isinstance(cell, Dated) and not cell.shows_year:
            raise ValueError(
                f"It shows no year, and is stored as {day}; show or type the whole date."
            )
        if not isinstance(value, datetime) or value.tzinfo:
            return value
        if zone := "UTC" if position in self._in_utc else self.layout.time_zone:
            return value.replace(tzinfo=ZoneInfo(zone))
        # That is how databases and spreadsheets write a whole day.
        if value.time() == time():
            return day
        self.findings.warn_once(
            "times",
            f"Times with no zone, like {quoted(cell)} in row {record.row}, were read in each "
            "organization's zone. If they are in another, pass it, as in --times-in UTC.",
        )
        return value


def _warn_of_commas(record: Record, column: str, values: list[str], findings: Findings) -> None:
    # A row with an id is likely from an export, which means what it says.
    if len(values) == 1 and ("," in values[0] or ";" in values[0]) and not record.id:
        warning = f"Row {record.row}, column {column}: {quoted(values[0])} is taken as one value."
        findings.warn_once(f"commas {column}", f"{warning} Separate several with |.")


def _amount(part: str, cell: str) -> Decimal | None:
    """What remains may be overdrawn, or have no bound."""
    if part == "remaining" and read_value(cell).is_unlimited:
        return None
    if part == "remaining" and (bare := cell.strip().removeprefix("'")).startswith("-"):
        return -read_number(type(cell)(bare[1:]))
    return read_number(cell)


def _mode(cell: str) -> OverrideMode:
    if mode := _MODES.get(letters(cell)):
        return mode
    raise ValueError(f"{quoted(cell)} is not {' or '.join(OverrideMode).lower()}.")


def _mark(word: str) -> Mark | None:
    if letters(word) not in _MARKS:
        remedy = translate("status", word, "STATUS")
        raise ValueError(f"{quoted(word)} is not among active, {', '.join(Mark)}. {remedy}")
    return _MARKS[letters(word)]


def _quantity(cell: str) -> int:
    number = read_number(cell)
    if not 1 <= number <= MAX_QUANTITY or number % 1:
        remedy = translate("quantity", cell, "1")
        raise ValueError(
            f"{quoted(cell)} is not a whole number from 1 to {MAX_QUANTITY:,}. {remedy}"
        )
    return int(number)


def _heed_layout(record: Record, column: str, cell: str, findings: Findings) -> None:
    if isinstance(cell, Formatted):
        cause = f"holds the number {cell}, but its format shows other text; store it as text."
        if column in _IDS:
            raise ValueError(f"It {cause}")
        findings.warn_once(f"format {column}", f"Row {record.row}, column {column} {cause}")
    elif isinstance(cell, Dated) and not (column in DATES or "_date:" in column):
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
        f"{quoted(cell)} is not a GUID. If it is another system's id, --ignore it, or --map it "
        "to external_id or billing_id."
    )


def _value(column: str, cell: str) -> Any:
    if column in ("id", "organization_id", "definition_id", "parent_id"):
        return as_guid(cell)
    if column == "quantity":
        return _quantity(cell)
    if column == "without_starters":
        return split_values(cell)
    if column in ("cancel_at_period_end", "auto_renew"):
        if (enabled := read_value(cell).enabled) is None:
            raise ValueError(
                f"{quoted(cell)} is not true or false. {translate(column, cell, 'ANSWER')}"
            )
        return enabled
    if column == STATUS:
        return tuple(filter(None, map(_mark, split_values(cell))))
    if column in _IDS and _ROUNDED.fullmatch(cell):
        raise ValueError(f"{quoted(cell)} was rounded by a spreadsheet; format the column as text.")
    return cell if column == "notes" else cell.strip() or None
