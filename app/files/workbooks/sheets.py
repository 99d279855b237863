"""What all workbook formats share: choosing a sheet, merged cells, and what a number means."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import islice

from app.domain.transfer import FileError, Findings
from app.files.cells import Cell, Dated, Formatted, Merged, Numeric, Rows, is_guarded
from app.files.headings import HEADER_WITHIN_ROWS, Layout

TEXT_FORMAT = "@"
NO_RESULT = "The formula has no saved result; open the workbook and save it."
ZERO_RESULT = "The formula's saved result is 0; recalculate it, or type the value."
# Built-in formats of East Asian and Thai editions, which a file names only by number.
LOCAL_DATE_FORMATS = dict.fromkeys((*range(27, 32), 36, *range(50, 59), *range(71, 82)), "y-m-d")
# Number formats that add nothing to the digits but grouping or leading zeros.
_PLAIN_FORMAT = re.compile(r"general|@|[#,]*0*", re.IGNORECASE)
_LITERALS = re.compile(r'"[^"]*"|\[[^]]*]|[\\_*].|general|am/pm|e[+-]', re.IGNORECASE)
_EXACT_DIGITS = 15


@dataclass
class Sheet:
    title: str
    is_hidden: bool
    # Each call starts from the top.
    rows: Callable[[], Iterator[list[Cell]]]
    # Once its rows are asked for: by the row where merged cells begin, their columns and last rows.
    merged: dict[int, set[tuple[int, int]]] = field(default_factory=dict)
    has_hidden_rows: bool = False

    def top(self) -> list[list[Cell]]:
        return list(islice(self.rows(), HEADER_WITHIN_ROWS))


def read(sheets: Sequence[Sheet], name: str | None, layout: Layout, findings: Findings) -> Rows:
    sheet = _named(sheets, name) if name is not None else _choose(sheets, layout, findings)
    # For each column under a merged cell: its last row, and the value shown in all of them.
    spanning: dict[int, tuple[int, Cell]] = {}
    for number, cells in enumerate(sheet.rows(), 1):
        spanning = {c: span for c, span in spanning.items() if span[0] >= number}
        # A row with nothing of its own is the lower half of a tall row, not another one.
        for column, (_, value) in spanning.items() if any(cells) else ():
            cells += [None] * (column + 1 - len(cells))
            cells[column] = Merged(value) if type(value) is str else value
        for column, last in sheet.merged.get(number, ()):
            spanning[column] = last, cells[column] if column < len(cells) else None
        yield number, cells
    if sheet.has_hidden_rows:
        findings.warnings.append("Hidden and filtered rows were read like the others.")


def _ask_for_one(sheets: Sequence[Sheet]) -> FileError:
    titles = ", ".join(f"{each.title!r}{' (hidden)' * each.is_hidden}" for each in sheets)
    return FileError(f"Choose one sheet with --sheet: {titles}.")


def _named(sheets: Sequence[Sheet], name: str) -> Sheet:
    for sheet in sheets:
        if sheet.title.casefold() == name.casefold():
            return sheet
    raise _ask_for_one(sheets)


def _choose(sheets: Sequence[Sheet], layout: Layout, findings: Findings) -> Sheet:
    """A hidden sheet is read only by name, since its owner may not know that it is there."""
    tops = [(sheet, top) for sheet in sheets if any(map(any, top := sheet.top()))]
    shown = [(sheet, top) for sheet, top in tops if not sheet.is_hidden]
    fitting = [sheet for sheet, top in shown if any(map(layout.is_header, top))]
    if len(fitting) > 1 or (tops and not shown):
        raise _ask_for_one(fitting or sheets)
    for sheet, _ in tops:
        if sheet.is_hidden:
            findings.warnings.append(f"Sheet {sheet.title!r} is hidden and was ignored.")
        elif fitting and sheet is not fitting[0]:
            findings.warnings.append(f"Sheet {sheet.title!r} has no header and was ignored.")
    if not shown:
        raise FileError("The workbook is empty.")
    if not fitting and len(shown) > 1:
        raise _ask_for_one([sheet for sheet, _ in shown])
    return fitting[0] if fitting else shown[0][0]


def text_cell(text: str, shown_as: str) -> Cell:
    """A CSV export that a spreadsheet has saved keeps its apostrophes, in cells of no format."""
    if shown_as != TEXT_FORMAT and is_guarded(text):
        return text[1:] or None
    return text if text.strip() else None


def error_cell(shown: object) -> Cell:
    return ValueError(f"The cell shows the error {shown}.")


@lru_cache(maxsize=1_000)
def date_parts(shown_as: str) -> tuple[bool, bool] | None:
    """Whether a format shows the day, and the year. None if it is not one of dates."""
    if re.search(r"(?i)\[\$-(f800|x-sysdate)", shown_as):
        return True, True
    codes = set(_LITERALS.sub("", shown_as).lower())
    day, year = "d" in codes, bool(codes & set("yeb"))
    return (day, year) if day or year or "m" in codes or "h" in codes else None


def date_cell(moment: datetime, shows_day: bool = True, shows_year: bool = True) -> Dated:
    cell = Dated(str(moment.replace(microsecond=0, tzinfo=None)).removesuffix(" 00:00:00"))
    cell.shows_day, cell.shows_year = shows_day, shows_year
    return cell


def number_cell(value: float, shown_as: str, *, counts_from_1904: bool = False) -> Cell:
    shown_as = shown_as.partition(";")[0]
    if parts := date_parts(shown_as):
        epoch = datetime.fromisoformat("1904-01-01" if counts_from_1904 else "1899-12-30")
        try:
            return date_cell(epoch + timedelta(seconds=round(value * 86_400)), *parts)
        except OverflowError:
            return ValueError(f"The number {value:g} is formatted as a date, and is none.")
    if abs(value) >= 10**_EXACT_DIGITS:
        return ValueError("The number is too long to be exact; format the column as text.")
    text = str(int(value) if value == int(value) else value)
    if not _PLAIN_FORMAT.fullmatch(shown_as):
        return Formatted(text)
    # 7 shown as 007 is the text 007.
    text = text if shown_as.strip("0") else text.zfill(len(shown_as))
    return text if value == int(value) else Numeric(text)
