"""Turns the rows of a sheet, from any format, into records."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

from app.domain.core.errors import quoted
from app.domain.transfer import FileError, Problem, Record
from app.files import dates
from app.files.cells import Cell, Rows, Short
from app.files.fields import Filler
from app.files.headings import HEADER_WITHIN_ROWS, Layout
from app.files.hints import no_header
from app.files.unread import SAMPLED_ROWS, Unread

_TOTAL = re.compile(r"(?i)(grand )?totals?( ?[:(].*)?")
_MOST_FOOTER_ROWS = 20


def records(rows: Rows, filler: Filler, *, is_text: bool) -> Iterator[Record]:
    top = []
    for _, header in islice(rows, HEADER_WITHIN_ROWS):
        if filler.layout.is_header(header):
            return _Table(header, filler, is_text).records(rows)
        top.append(header)
    raise no_header(filler.layout, [top])


def require_once(columns: Sequence[str | None], layout: Layout) -> None:
    for column in filter(None, columns):
        if columns.count(column) > 1 and column != "ended_at":
            raise FileError(f"The column {quoted(column)} appears more than once; --ignore one.")
        if column in layout.constants:
            raise FileError(f"--set is for a missing column; --ignore the file's {quoted(column)}.")


class _Table:
    def __init__(self, header: Sequence[Cell], filler: Filler, is_text: bool) -> None:
        layout, findings, self._filler = filler.layout, filler.findings, filler
        self._layout, self._findings, self._is_text = layout, findings, is_text
        # A column past the last heading can be named by its number.
        numbers = [int(each[1:]) for each in layout.named if re.fullmatch(r"#\d{1,4}", each)]
        self._header = [*header, *[None] * (max(numbers, default=0) - len(header))]
        self._columns, self._width = layout.columns(self._header), len(header)
        self._unread = Unread(layout, findings, "Column")
        for heading, column in zip(self._header, self._columns, strict=True):
            filler.expect(heading, column or "")
        self._first = next(at for at, column in enumerate(self._columns) if column)
        require_once(self._columns, layout)
        layout.require_headings(header, len(self._header))

    def records(self, rows: Rows) -> Iterator[Record]:
        # Held back, until it is known whether the table goes on below them.
        footer: list[tuple[int, Sequence[Cell]]] = []
        is_apart = False
        for number, cells in rows:
            if not any(cells):
                is_apart = True
            elif self._is_footer(cells, is_apart) and len(footer) < _MOST_FOOTER_ROWS:
                footer.append((number, cells))
            else:
                for each in (*footer, (number, cells)):
                    if record := self._record(*each):
                        yield record
                footer, is_apart = [], False
        if footer:
            (first, cells), last = footer[0], footer[-1][0]
            span = f"Row {first} was" if first == last else f"Rows {first} to {last} were"
            text = quoted(str(next(filter(None, cells))))
            self._findings.warnings.append(f"{span} skipped as a footer, which begins {text}.")
        self._layout.require_headings(self._header, self._width)
        self._unread.finish(self._header)

    def _is_footer(self, cells: Sequence[Cell], is_apart: bool) -> bool:
        filled = [cell for cell in cells if cell]
        if _TOTAL.fullmatch(str(filled[0])):
            names = (
                cell for cell, c in zip(cells, self._columns, strict=False) if c == "entitlement"
            )
            return all(name in (None, filled[0]) for name in names) and not any(
                dates.looks_like_one(str(cell)) for cell in filled
            )
        return is_apart and len(filled) == 1 and sum(map(bool, self._header)) > 1

    def _is_header_again(self, number: int, cells: Sequence[Cell]) -> bool:
        first = cells[self._first] if self._first < len(cells) else None
        is_heading = first == self._header[self._first] or self._layout.column(first)
        if not (first and is_heading and self._layout.is_header(cells)):
            return False
        pairs = zip_longest(self._layout.columns(cells), self._columns)
        if any(new not in (None, old) for new, old in pairs):
            raise FileError(f"Row {number} is a second header, with other columns.")
        return True

    def _record(self, number: int, cells: Sequence[Cell]) -> Record | None:
        """None for a row with no more than a remark beside the table."""
        if self._is_header_again(number, cells):
            return None
        record, findings, is_in_table = Record(number), self._findings, False
        if isinstance(cells, Short):
            warning = f"Row {number} is shorter than the header; its missing cells are empty."
            findings.warn_once("short rows", warning)
        self._width, width = max(self._width, len(cells)), len(self._header)
        for position, cell in enumerate(cells):
            if cell is None:
                continue
            heading = self._header[position] if position < width else None
            if position >= width and self._is_text:
                cause = f"{quoted(str(cell))} is past the last heading. Is a separator unquoted?"
                findings.problems.append(Problem(number, str(position + 1), cause))
            elif position < width and (column := self._columns[position]):
                self._filler.fill(record, column, cell, position)
                if number < SAMPLED_ROWS:
                    self._unread.sample(position, cell)
                is_in_table = True
            else:
                self._unread.see(number, position, heading, cell)
                is_in_table |= heading is not None
        self._filler.finish(record)
        self._unread.end_row(record)
        return record if is_in_table else None
