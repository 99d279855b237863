"""Excel's old .xls."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd

from app.files.cells import Cell
from app.files.workbooks import sheets
from app.files.workbooks.sheets import Sheet


def read(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    found = []
    for source in book.sheets():
        found.append(sheet := Sheet(source.name, bool(source.visibility), partial(_rows, source)))
        sheet.has_hidden_rows = any(row.hidden for row in source.rowinfo_map.values())
        for above, last, column, _ in source.merged_cells:
            sheet.merged.setdefault(above + 1, set()).add((column, last))
    return found


def _rows(source: Any) -> Iterator[list[Cell]]:
    return ([_cell(source.book, cell) for cell in row] for row in source.get_rows())


def _cell(book: Any, cell: Any) -> Cell:
    code = book.xf_list[cell.xf_index].format_key
    written = code in book.format_map and book.format_map[code].format_str
    shown_as = written or sheets.LOCAL_DATE_FORMATS.get(code, "General")
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return sheets.text_cell(cell.value, shown_as)
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return sheets.number_cell(cell.value, shown_as, counts_from_1904=bool(book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return sheets.error_cell(xlrd.error_text_from_code.get(cell.value))
    return str(bool(cell.value)).upper() if cell.ctype == xlrd.XL_CELL_BOOLEAN else None
