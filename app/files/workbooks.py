"""Excel workbooks."""

import re
import warnings
import zipfile
from collections.abc import Iterable
from datetime import date, datetime
from itertools import islice, repeat
from typing import Any, BinaryIO

import openpyxl
import xlsxwriter
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.escape import unescape

from app.domain.transfer import FileError, Findings
from app.files.cells import Numeric
from app.files.columns import (
    HEADER_WITHIN_ROWS,
    Cell,
    Formatted,
    Merged,
    Rows,
    Table,
    is_header,
    no_header,
)

_FORMULA = re.compile(rb"<(\w+:)?f[ >]")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)["']""")
_HIDDEN_ROW = re.compile(rb"""<(\w+:)?row\s[^>]*hidden=["'](1|true)""")
# Number formats that add nothing to the digits but grouping or leading zeros.
_PLAIN_FORMAT = re.compile(r"general|@|[#,]*0*", re.IGNORECASE)
_EXACT_DIGITS = 15
# Excel counts a 29 February in 1900, so it shows the days before that wrongly.
_FIRST_SOUND_DAY = date(1900, 3, 1)


def read(
    file: BinaryIO, sheet_name: str | None, max_unpacked_bytes: int, findings: Findings
) -> Rows:
    try:
        with zipfile.ZipFile(file) as archive:
            # zipfile never unpacks more than a member declares.
            if (size := sum(part.file_size for part in archive.infolist())) > max_unpacked_bytes:
                limit = f"GRANTBOOK_MAX_IMPORT_UNPACKED_BYTES is {max_unpacked_bytes:,}"
                raise FileError(f"The workbook unpacks to {size:,} bytes, and {limit}.")
        warnings.filterwarnings("ignore", module="openpyxl")
        workbook = openpyxl.load_workbook(file, read_only=True, data_only=True)
        sheet = _choose(workbook, sheet_name)
        for other in workbook.worksheets if sheet_name is None else ():
            if other is not sheet and any(_top(other)):
                findings.warnings.append(f"Sheet {other.title!r} has no header and was ignored.")
        has_formulas, merged = _survey(sheet, findings)
        formulas: Iterable[Any] = repeat(repeat(None))
        if has_formulas:
            formulas = _rows(openpyxl.load_workbook(file, read_only=True)[sheet.title])
        # For each column under a merged cell: its last row, and the value shown in all of them.
        spanning: dict[int, tuple[int, Cell]] = {}
        for number, (row, typed) in enumerate(zip(_rows(sheet), formulas, strict=False), 1):
            cells = list(map(_cell, row, typed))
            spanning = {c: span for c, span in spanning.items() if span[0] >= number}
            # A row with nothing of its own is the lower half of a tall row, not another one.
            for column, (_, value) in spanning.items() if any(cells) else ():
                cells += [None] * (column + 1 - len(cells))
                cells[column] = Merged(value) if type(value) is str else value
            for column, last in merged.get(number, ()):
                spanning[column] = last, cells[column] if column < len(cells) else None
            yield number, cells
    except FileError:
        raise
    except Exception as error:
        # zipfile, zlib, the XML parser and openpyxl each fail in their own way.
        raise FileError(f"The file is not a readable .xlsx workbook: {error}") from None


def _survey(sheet: Any, findings: Findings) -> tuple[bool, dict[int, set[tuple[int, int]]]]:
    """What openpyxl's streaming reader does not tell: whether the sheet has formulas, and for
    each row where merged cells begin, their columns and last rows."""
    has_formulas, tail = False, b""
    merged: dict[int, set[tuple[int, int]]] = {}
    with sheet._get_source() as xml:
        while chunk := xml.read(1 << 20):
            has_formulas |= bool(_FORMULA.search(text := tail + chunk))
            if b"hidden" in text and _HIDDEN_ROW.search(text):
                findings.warn_once("hidden", "Hidden and filtered rows were read like the others.")
            for cells in _MERGED.findall(text):
                column, first, _, last = range_boundaries(cells.decode())
                if column and first and last:
                    merged.setdefault(first, set()).add((column - 1, last))
            tail = chunk[-500:]
    return has_formulas, merged


def _rows(sheet: Any) -> Any:
    # Some programs declare a smaller range than they fill.
    sheet.reset_dimensions()
    return sheet.iter_rows()


def _top(sheet: Any) -> list[list[Any]]:
    """The values in the rows where a header may be."""
    rows = islice(_rows(sheet), HEADER_WITHIN_ROWS)
    return [[cell.value for cell in row if cell.value is not None] for row in rows]


def _choose(workbook: Any, name: str | None) -> Any:
    sheets = workbook.worksheets
    if name is not None:
        found = [sheet for sheet in sheets if sheet.title.casefold() == name.casefold()]
    else:
        found = [sheet for sheet in sheets if any(map(is_header, _top(sheet)))]
    if len(found) == 1:
        return found[0]
    if name is None and not found:
        raise no_header(value for row in _top(sheets[0])[:5] for value in row)
    titles = ", ".join(repr(sheet.title) for sheet in found or sheets)
    raise FileError(f"Choose one sheet with --sheet: {titles}.")


def _cell(cell: Any, typed: Any) -> Cell:
    value, is_formula = cell.value, typed is not None and typed.data_type == "f"
    if value is None:
        # Read as empty, an end date that was never calculated would mean "no end".
        if is_formula and cell.data_type != "str":
            return ValueError("The formula has no saved result; open the workbook and save it.")
        return None
    if cell.data_type == "e":
        return ValueError(f"The cell shows the error {value}.")
    if isinstance(value, str):
        return unescape(value) if value.strip() else None
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if not value and is_formula:
            # What some libraries save in place of a result, and what an empty cell gives.
            return ValueError("The formula's saved result is 0; recalculate it, or type the value.")
        return _number(value, cell.number_format.partition(";")[0])
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime) else str(value)


def _number(value: float, shown_as: str) -> Cell:
    if abs(value) >= 10**_EXACT_DIGITS:
        return ValueError("The number is too long to be exact; format the column as text.")
    text = str(int(value) if value == int(value) else value)
    if not _PLAIN_FORMAT.fullmatch(shown_as):
        return Formatted(text)
    # 7 shown as 007 is the text 007.
    text = text if shown_as.strip("0") else text.zfill(len(shown_as))
    return text if value == int(value) else Numeric(text)


def write(table: Table, target: BinaryIO) -> None:
    with xlsxwriter.Workbook(target, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Entitlements")
        as_text = workbook.add_format({"num_format": "@"})
        as_date = workbook.add_format({"num_format": "yyyy-mm-dd"})
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, 40, 20)
        for number, row in enumerate(table):
            for position, cell in enumerate(row):
                if cell is None:
                    continue
                if isinstance(cell, date) and cell >= _FIRST_SOUND_DAY:
                    failed = sheet.write_datetime(number, position, cell, as_date)
                elif isinstance(cell, int):
                    failed = sheet.write_number(number, position, cell)
                else:
                    # Never write(), which would take "=..." for a formula.
                    failed = sheet.write_string(number, position, str(cell), as_text)
                if failed:
                    raise FileError(
                        f"Row {number + 1} is more than a workbook holds; use csv or json."
                    )
