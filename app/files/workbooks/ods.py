"""OpenDocument's .ods, where each cell has both its value and the text that it shows."""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from typing import Any

from defusedxml.ElementTree import iterparse

from app.files.cells import Cell, Formatted
from app.files.workbooks import sheets
from app.files.workbooks.sheets import Sheet

MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_KIND = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MOST_COLUMNS, _MOST_ROWS, _MOST_SPACES = 16_384, 1_048_576, 1_000
_UNSEEN = ("collapse", "filter")

# A row's cells, and how many times it is repeated.
_Run = tuple[list[Cell], int]


def read(archive: zipfile.ZipFile) -> list[Sheet]:
    found, hidden_styles, count = [], set(), 0
    runs: list[_Run] = []
    sheet = Sheet("", False, partial(_rows, runs))
    with archive.open("content.xml") as xml:
        for _, node in iterparse(xml):
            if node.tag == _STYLE + "style":
                if any(part.get(_TABLE + "display") == "false" for part in node):
                    hidden_styles.add(node.get(_STYLE + "name"))
            elif node.tag == _TABLE + "table-row":
                cells, times = _cells(node, sheet, count + 1), _times(node, "rows-repeated")
                runs.append((cells, times := min(times, _MOST_ROWS - count)))
                count += times
                sheet.has_hidden_rows |= bool(cells and node.get(_TABLE + "visibility") in _UNSEEN)
                node.clear()
            elif node.tag == _TABLE + "table":
                sheet.title = node.get(_TABLE + "name", "")
                sheet.is_hidden = node.get(_TABLE + "style-name") in hidden_styles
                while runs and not runs[-1][0]:
                    runs.pop()
                found.append(sheet)
                runs, count = [], 0
                sheet = Sheet("", False, partial(_rows, runs))
    return found


def _rows(runs: list[_Run]) -> Iterator[list[Cell]]:
    return (list(cells) for cells, times in runs for _ in range(times))


def _times(node: Any, what: str) -> int:
    return int(node.get(f"{_TABLE}number-{what}", 1))


def _cells(row: Any, sheet: Sheet, number: int) -> list[Cell]:
    cells: list[Cell] = []
    position = 0
    for node in row:
        if (rows := _times(node, "rows-spanned")) > 1:
            sheet.merged.setdefault(number, set()).add((position, number + rows - 1))
        times = min(_times(node, "columns-repeated"), _MOST_COLUMNS - position)
        if node.tag == _TABLE + "table-cell" and (cell := _cell(node)) is not None:
            cells += [None] * (position - len(cells)) + [cell] * times
        position += times
    return cells


def _text(node: Any) -> str:
    spaces = {"s": " " * min(int(node.get(_TEXT + "c", 1)), _MOST_SPACES), "tab": "\t"}
    own = (spaces | {"line-break": "\n"}).get(node.tag.removeprefix(_TEXT), node.text or "")
    return str(own + "".join(_text(part) + (part.tail or "") for part in node))


def _cell(node: Any) -> Cell:
    kind, is_formula = node.get(_OFFICE + "value-type"), node.get(_TABLE + "formula")
    shown = "\n".join(map(_text, node.findall(_TEXT + "p")))
    if node.get(_KIND) == "error" or (is_formula and shown.startswith(("#", "Err:"))):
        return sheets.error_cell(shown)
    if kind == "date":
        moment = datetime.fromisoformat(node.get(_OFFICE + "date-value"))
        numbers = [int(each) for each in re.findall(r"\d+", shown)]
        # A whole date has three numbers, or two and a month's name.
        is_whole = len(numbers) + bool(re.search(r"[^\W\d]{3}", shown)) not in (1, 2)
        is_whole |= any(number > 9_999 for number in numbers)
        has_year = bool({moment.year, moment.year % 100} & set(numbers))
        return sheets.date_cell(moment, is_whole or not has_year, is_whole or has_year)
    if kind in ("float", "percentage", "currency"):
        value = float(node.get(_OFFICE + "value"))
        if is_formula and not value:
            return ValueError(sheets.ZERO_RESULT)
        cell = sheets.number_cell(value, "0" * len(shown) if shown.isdigit() else "General")
        is_plain = re.fullmatch(r"-?[\d\s.,']*(E[+-]\d+)?", shown) or not isinstance(cell, str)
        return cell if is_plain else Formatted(cell)
    if kind is None and is_formula and not shown:
        return ValueError(sheets.NO_RESULT)
    return sheets.text_cell(shown, "General")
