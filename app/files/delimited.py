"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import BinaryIO

from app.domain.transfer import FileError, Findings
from app.files.cells import guard, unguard
from app.files.columns import HEADER_WITHIN_ROWS, Rows, Table, is_header, no_header

_DELIMITERS = ",;\t|"
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_MOST_CELL_CHARACTERS = 2_000_000


def _reader(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    lines = (line[0] for line in _LINE.finditer(text))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _delimiter(text: str) -> str:
    """The one that makes a header appear."""
    for delimiter in _DELIMITERS:
        with suppress(csv.Error):
            if any(map(is_header, islice(_reader(text, delimiter, False), HEADER_WITHIN_ROWS))):
                return delimiter
    raise no_header(re.split(f'[{_DELIMITERS}"\\r\\n]', text[:2_000]))


def _holds_a_row(cell: str, delimiter: str, width: int) -> bool:
    lines = cell.splitlines()[1:] if delimiter in cell else ()
    return any(line.count(delimiter) >= width - 1 for line in lines)


def read(text: str, findings: Findings) -> Rows:
    csv.field_size_limit(_MOST_CELL_CHARACTERS)
    number, width, delimiter = 0, None, _delimiter(text)
    try:
        for number, raw in enumerate(_reader(text, delimiter, True), 1):
            cells = list(map(unguard, raw))
            if width is None and is_header(cells):
                width = max(position for position, cell in enumerate(cells, 1) if cell)
                # A heading that is only a trailing separator must not hide a shifted row.
                cells = cells[:width]
            elif width and len(cells) < width and any(cells):
                warning = f"Row {number} is shorter than the header; its missing cells are empty."
                findings.warn_once("short rows", warning)
            if width and any(_holds_a_row(cell, delimiter, width) for cell in raw):
                findings.warnings.append(
                    f"Row {number} has a cell with lines that look like rows, which were not "
                    "read as such. Is a quotation mark astray?"
                )
            yield number, cells
    except csv.Error as error:
        raise FileError(f"Row {number + 1} has a quotation mark out of place: {error}.") from None


def write(table: Table, target: BinaryIO) -> None:
    stream = io.TextIOWrapper(target, encoding="utf-8", newline="")
    # Unquoted, a semicolon or tab would let some spreadsheets start a formula inside a cell.
    writer = csv.writer(stream)
    quoting_all = csv.writer(stream, quoting=csv.QUOTE_ALL)
    for row in table:
        cells = [guard(cell) if isinstance(cell, str) else cell for cell in row]
        splittable = any(isinstance(cell, str) and (";" in cell or "\t" in cell) for cell in cells)
        (quoting_all if splittable else writer).writerow(cells)
    stream.detach()
