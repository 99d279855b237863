"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from typing import BinaryIO

from app.domain.core.amounts import plain
from app.domain.transfer import FileError, Findings, Problem
from app.files.cells import Cell, Rows, Short, Table, guard, unguard
from app.files.headings import HEADER_WITHIN_ROWS, Layout

_DELIMITERS = ",;\t|"
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_MOST_CELL_CHARACTERS = 2_000_000


def _reader(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    lines = (line[0] for line in _LINE.finditer(text))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _header(text: str, layout: Layout) -> tuple[str, int]:
    """The delimiter that makes a header appear, and that header's row."""
    found = []
    for delimiter in _DELIMITERS:
        top: list[Sequence[Cell]] = [()]
        with suppress(csv.Error):
            for row in islice(_reader(text, delimiter, False), HEADER_WITHIN_ROWS):
                top.append(list(map(unguard, row)))
        at = layout.header_among(top)
        found.append(((*layout.fit(top[at]), len(top[at]) > 1), delimiter, at))
    return max(found, key=lambda each: each[0])[1:]


def _swallowed_rows(raw: list[str], at: int, delimiter: str, width: int) -> bool:
    """Whether its lines would be whole rows, if its quotation marks were only text."""
    counts = [line.count(delimiter) for line in re.split(r"\r\n?|\n", raw[at])]
    counts[0] += at
    counts[-1] += len(raw) - 1 - at
    return len(counts) > 1 and width > 1 and all(count == width - 1 for count in counts)


def _checked(
    number: int, raw: list[str], delimiter: str, width: int, findings: Findings
) -> list[Cell]:
    cells: list[Cell] = list(map(unguard, raw))
    for at, cell in enumerate(raw):
        if "\n" not in cell and "\r" not in cell:
            continue
        if _swallowed_rows(raw, at, delimiter, width):
            cause = "A stray quotation mark here runs into the next line, and would swallow a row."
            findings.problems.append(Problem(number, str(at + 1), cause))
        elif any(line.count(delimiter) >= max(width - 1, 1) for line in cell.splitlines()[1:]):
            findings.warnings.append(
                f"Row {number} has a cell with lines that look like rows, which were not "
                "read as such. Is a quotation mark astray?"
            )
    return Short(cells) if len(cells) < width else cells


def read(text: str, layout: Layout, findings: Findings) -> Rows:
    csv.field_size_limit(_MOST_CELL_CHARACTERS)
    number, width, (delimiter, header) = 0, 0, _header(text, layout)
    try:
        for number, raw in enumerate(_reader(text, delimiter, True), 1):
            if number > header:
                yield number, _checked(number, raw, delimiter, width, findings)
            elif number == header:
                cells = list(map(unguard, raw))
                # A heading that is only a trailing separator must not hide a shifted row.
                width = max((place for place, cell in enumerate(cells, 1) if cell), default=0)
                yield number, cells[:width]
    except csv.Error as error:
        raise FileError(f"Row {number + 1} has a quotation mark out of place: {error}.") from None


def write(table: Table, target: BinaryIO) -> None:
    stream = io.TextIOWrapper(target, encoding="utf-8", newline="")
    # Unquoted, a semicolon or tab would let some spreadsheets start a formula inside a cell.
    writer = csv.writer(stream)
    quoting_all = csv.writer(stream, quoting=csv.QUOTE_ALL)
    for row in table:
        cells = [guard(cell) if isinstance(cell, str) else cell for cell in row]
        cells = [plain(cell) if isinstance(cell, Decimal) else cell for cell in cells]
        splittable = any(isinstance(cell, str) and (";" in cell or "\t" in cell) for cell in cells)
        (quoting_all if splittable else writer).writerow(cells)
    stream.detach()
