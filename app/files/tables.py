"""Turns the rows of a sheet, from any format, into records."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, zip_longest

from app.domain.core.errors import quoted
from app.domain.transfer import FileError, Problem, Record
from app.files.cells import Cell, Rows, Short
from app.files.columns import Columns
from app.files.fields import DATES, Filler
from app.files.headings import HEADER_WITHIN_ROWS, OWNERS, SUBJECTS

_TOTAL = re.compile(r"(?i)(grand )?totals?( ?[:(].*)?")
_MOST_FOOTER_ROWS = 20
# A total has none of these.
_TELLING = SUBJECTS | DATES


def records(rows: Rows, columns: Columns, filler: Filler, *, is_text: bool) -> Iterator[Record]:
    top = list(islice(rows, HEADER_WITHIN_ROWS))
    at = filler.layout.header_among([cells for _, cells in top])
    table = _Table(top[at][1] if top else (), columns, filler, is_text)
    return table.records(chain(top[at + 1 :], rows))


class _Table:
    def __init__(
        self, header: Sequence[Cell], columns: Columns, filler: Filler, is_text: bool
    ) -> None:
        self._layout, self._findings, self._filler = filler.layout, filler.findings, filler
        self._header, self._columns, self._is_text = header, columns, is_text
        # A column past the last heading can be named by its number.
        self._widen(max(len(header), self._layout.last_number))
        self._width = len(columns.read)
        self._owners = [at for at, column in enumerate(columns.read) if column in OWNERS]
        self._first = next((at for at, column in enumerate(columns.read) if column), 0)

    def _widen(self, width: int) -> None:
        for at in range(len(self._columns.read), width):
            self._columns.add(heading := self._header[at] if at < len(self._header) else None)
            self._filler.expect(heading, self._columns.read[at] or "", at)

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
        self._columns.finish("Row", says_who_has_what=self._layout.is_header(self._header))

    def _is_footer(self, cells: Sequence[Cell], is_apart: bool) -> bool:
        said = {
            column
            for cell, column in zip(cells, self._columns.read, strict=False)
            if cell and column in _TELLING
            # A plan may be called Total, and its row then has an organization.
            if (column in SUBJECTS and self._has_owner(cells)) or not _TOTAL.fullmatch(str(cell))
        }
        if not said and any(_TOTAL.fullmatch(str(cell)) for cell in cells):
            return True
        return is_apart and sum(map(bool, cells)) == 1 < sum(map(bool, self._header))

    def _has_owner(self, cells: Sequence[Cell]) -> bool:
        return any(at < len(cells) and cells[at] for at in self._owners)

    def _is_header_again(self, number: int, cells: Sequence[Cell]) -> bool:
        first = cells[self._first] if self._first < len(cells) else None
        is_heading = first == self._columns.headings[self._first] or self._layout.column(first)
        if not (first and is_heading and self._layout.is_header(cells)):
            return False
        pairs = zip_longest(self._layout.columns(cells), self._columns.read)
        if any(new not in (None, old) for new, old in pairs):
            raise FileError(f"Row {number} is a second header, with other columns.")
        return True

    def _record(self, number: int, cells: Sequence[Cell]) -> Record | None:
        """None for a row that is no entitlement."""
        if self._is_header_again(number, cells):
            return None
        columns, findings = self._columns, self._findings
        for position in range(self._width, len(cells)) if self._is_text else ():
            if (cell := cells[position]) is not None:
                cause = f"{quoted(str(cell))} is past the last heading. Is a separator unquoted?"
                findings.problems.append(Problem(number, str(position + 1), cause))
        if not self._is_text:
            self._widen(len(cells))
        for cell, survey in zip(cells, columns.surveys, strict=False):
            if survey and cell is not None:
                survey.see(number, str(cell))
        if self._is_stray(number, cells):
            return None
        if isinstance(cells, Short):
            warning = f"Row {number} is shorter than the header; its missing cells are empty."
            findings.warn_once("short rows", warning)
        record, width = Record(number), len(cells)
        for column, positions in columns.sources.items():
            for at in positions:
                cell = cells[at] if at < width else None
                is_filled = cell is not None and self._filler.fill(record, column, cell, at)
                if is_filled and column != "ended_at":
                    break
        if not self._filler.finish(record):
            columns.note_no_end(record)
        return record

    def _is_stray(self, number: int, cells: Sequence[Cell]) -> bool:
        """Such as a row of units or a fence. A remark beside the table is no row at all."""
        if len(cells) - cells.count(None) > 1 and self._has_owner(cells):
            return False
        read, headings = self._columns.read, self._columns.headings
        filled = [
            at for at, cell in enumerate(cells[: len(read)]) if cell and (read[at] or headings[at])
        ]
        is_whole = self._layout.says_who_has_what(
            {*(read[at] for at in filled), *self._layout.constants}
        )
        if is_whole or sum(bool(read[at]) for at in filled) > 1:
            return False
        if filled:
            cause = f"The row has only {quoted(str(cells[filled[0]]))}"
            cause += f"{' and the like' * (len(filled) > 1)}. Delete it, or say who has what."
            self._findings.problems.append(
                Problem(number, read[filled[0]] or str(filled[0] + 1), cause)
            )
        return True
