"""Excel's .xlsx. openpyxl parses the sheets; their strings and formats are read here."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from functools import partial
from itertools import repeat
from typing import Any, BinaryIO

import xlsxwriter
from defusedxml.ElementTree import fromstring, iterparse
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS

from app.domain.transfer import FileError
from app.files.cells import Cell, Table
from app.files.dates import FIRST_REAL_DAY
from app.files.workbooks import sheets
from app.files.workbooks.sheets import Sheet

_FORMULA = re.compile(rb"<(\w+:)?f[ >]")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)["']""")
_HIDDEN_ROW = re.compile(rb"""<(\w+:)?row\s[^>]*hidden=["'](1|true)""")
_STRICT = b"http://purl.oclc.org/ooxml/"
_FROM_STRICT = {b"spreadsheetml/main": SHEET_MAIN_NS, b"officeDocument/relationships": REL_NS}


class _Reader(ExcelReader):
    """Leaves out the styles, on which openpyxl fails if any is missing."""

    def load(self) -> Any:
        self.read_manifest()
        # openpyxl half unescapes these, after which `_x0041_` cannot be told from an A.
        package: Any = self.package
        if part := package.find(SHARED_STRINGS):
            with self.archive.open(part.PartName[1:]) as xml:
                self.shared_strings = list(_strings(xml))
        self.read_workbook()
        self.read_worksheets()
        return self.wb


def _strings(xml: Any) -> Iterator[str]:
    for _, node in iterparse(xml):
        if node.tag.endswith("}si"):
            yield "".join(t.text or "" for t in (*node.findall("{*}t"), *node.findall("{*}r/{*}t")))
            node.clear()


def _formats(archive: zipfile.ZipFile) -> dict[int, str]:
    """Each style's number format."""
    with suppress(KeyError):
        styles = fromstring(archive.read("xl/styles.xml"))
        codes = {**BUILTIN_FORMATS, **sheets.LOCAL_DATE_FORMATS}
        for each in styles.findall("{*}numFmts/{*}numFmt"):
            codes[int(each.get("numFmtId"))] = each.get("formatCode", "")
        ids = (int(each.get("numFmtId", 0)) for each in styles.findall("{*}cellXfs/{*}xf"))
        return {style: codes.get(code, "General") for style, code in enumerate(ids)}
    return {}


def _as_transitional(archive: zipfile.ZipFile) -> BinaryIO:
    """Strict Open XML differs in its namespaces."""
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in archive.namelist():
            part = archive.read(name)
            for strict, usual in _FROM_STRICT.items():
                part = part.replace(_STRICT + strict, usual.encode())
            copy.writestr(name, part)
    return file


def read(file: BinaryIO, archive: zipfile.ZipFile) -> list[Sheet]:
    if "_rels/.rels" in archive.namelist() and _STRICT in archive.read("_rels/.rels"):
        file = _as_transitional(archive)
    warnings.filterwarnings("ignore", module="openpyxl")
    book, found = _Reader(file, read_only=True, data_only=True, keep_links=False).load(), []
    cell = partial(_cell, _formats(archive), book.epoch.year == 1904)

    def rows(sheet: Sheet, source: Any) -> Iterator[list[Cell]]:
        formulas: Iterable[Any] = repeat(repeat(None))
        if _survey(sheet, source):
            formulas = _rows(_Reader(file, read_only=True, keep_links=False).load()[source.title])
        for row, typed in zip(_rows(source), formulas, strict=False):
            yield list(map(cell, row, typed))

    for source in book.worksheets:
        found.append(
            sheet := Sheet(source.title, source.sheet_state != "visible", lambda: iter(()))
        )
        sheet.rows = partial(rows, sheet, source)
    return found


def _survey(sheet: Sheet, source: Any) -> bool:
    """Notes what openpyxl's streaming reader does not tell. True if the sheet has formulas."""
    has_formulas, tail = False, b""
    with source._get_source() as xml:
        while chunk := xml.read(1 << 20):
            has_formulas |= bool(_FORMULA.search(text := tail + chunk))
            sheet.has_hidden_rows |= b"hidden" in text and bool(_HIDDEN_ROW.search(text))
            for cells in _MERGED.findall(text):
                column, first, _, last = range_boundaries(cells.decode())
                if column and first and last:
                    sheet.merged.setdefault(first, set()).add((column - 1, last))
            tail = chunk[-500:]
    return has_formulas


def _rows(source: Any) -> Any:
    # Some programs declare a smaller range than they fill.
    source.reset_dimensions()
    return source.iter_rows()


def _cell(formats: dict[int, str], counts_from_1904: bool, cell: Any, typed: Any) -> Cell:
    value, is_formula = cell.value, typed is not None and typed.data_type == "f"
    if value is None:
        # Read as empty, an end date that was never calculated would mean "no end".
        return ValueError(sheets.NO_RESULT) if is_formula and cell.data_type != "str" else None
    if cell.data_type == "e":
        return sheets.error_cell(value)
    shown_as = formats.get(cell._style_id, "General")
    if isinstance(value, str):
        return sheets.text_cell(unescape(value), shown_as)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        return sheets.date_cell(moment, *sheets.date_parts(shown_as) or ())
    if not isinstance(value, int | float):
        return str(value)
    if not value and is_formula:
        # What some libraries save in place of a result, and what an empty cell gives.
        return ValueError(sheets.ZERO_RESULT)
    return sheets.number_cell(value, shown_as, counts_from_1904=counts_from_1904)


def write(table: Table, target: BinaryIO, sheet_name: str = "Entitlements") -> None:
    with xlsxwriter.Workbook(target, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet(sheet_name)
        as_text = workbook.add_format({"num_format": "@"})
        as_date = workbook.add_format({"num_format": "yyyy-mm-dd"})
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, 40, 20)
        for number, row in enumerate(table):
            for position, cell in enumerate(row):
                if cell is None:
                    continue
                if isinstance(cell, date) and cell >= FIRST_REAL_DAY:
                    failed = sheet.write_datetime(number, position, cell, as_date)
                elif isinstance(cell, int | Decimal) and cell == Decimal(f"{float(cell):.15g}"):
                    failed = sheet.write_number(number, position, float(cell))
                else:
                    # Never write(), which would take "=..." for a formula.
                    failed = sheet.write_string(number, position, str(cell), as_text)
                if failed:
                    raise FileError(
                        f"Row {number + 1} is more than a workbook holds; use csv or json."
                    )
