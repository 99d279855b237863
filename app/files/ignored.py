"""Watches the columns that are not read, for what would give access away if it were lost."""

import re
import shlex
from collections.abc import Sequence

from app.domain.core.errors import quoted
from app.domain.transfer import Findings, NeedsFlags
from app.files import dates
from app.files.cells import Cell, Dated
from app.files.fields import says_over
from app.files.headings import STATUS, Layout, flag_name, map_flag

_UNIX_TIME = re.compile(r"\d{10}(\d{3})?")
_ABOUT_TIME = re.compile(r"(?i)end|expir|until|date|time|(_at|At)$")


class Ignored:
    def __init__(self, layout: Layout, findings: Findings, noun: str) -> None:
        """`noun` is what the format calls a column."""
        self._layout, self._findings, self._noun = layout, findings, noun
        # By position: a cell that is a date; the first row that says it is over; any cell.
        self._dated: dict[int, str] = {}
        self._over: dict[int, tuple[int, str]] = {}
        self._filled: dict[int, str] = {}

    def see(self, row: int, position: int, heading: Cell, cell: Cell) -> None:
        self._filled.setdefault(position, text := str(cell))
        if isinstance(cell, str) and len(text) < 60:
            if position not in self._dated and _is_date(cell, heading):
                self._dated[position] = text
            if position not in self._over and says_over(text):
                self._over[position] = row, text

    def finish(self, header: Sequence[Cell], *, has_end: bool) -> None:
        header = [*header, *[None] * (max(self._filled, default=0) + 1 - len(header))]
        layout, likely = self._layout, self._layout.likely(header)
        unnamed = [
            at
            for at, heading in enumerate(header)
            if (heading or at in self._filled) and not layout.names(heading, at)
            if not layout.column(heading, at)
        ]
        if not (has_end or "end_date" in layout.constants):
            ends = {at: self._filled[at] for at in self._filled if likely.get(at) == "end_date"}
            if lost := {at: cell for at, cell in (self._dated | ends).items() if at in unnamed}:
                raise self._lost_end(header, lost, likely)
        for at in (each for each in unnamed if each not in self._over):
            state = "is unknown" if header[at] else "has no heading"
            warning = f"{self._label(header, at)} {state} and was ignored."
            if at in likely:
                warning += f" To read it, pass {shlex.join(map_flag(header[at], at, likely[at]))}."
            self._findings.warnings.append(warning)
        for at, (row, word) in self._over.items():
            self._findings.warnings.append(
                f"{self._label(header, at)} says {quoted(word)} in row {row}, but is not read, so "
                f"that row may give access. Pass {shlex.join(map_flag(header[at], at, STATUS))}."
            )

    def _label(self, header: Sequence[Cell], at: int) -> str:
        return f"{self._noun} {quoted(str(header[at])) if header[at] else at + 1}"

    def _lost_end(
        self, header: Sequence[Cell], lost: dict[int, str], likely: dict[int, str]
    ) -> NeedsFlags:
        unclaimed = [at for at in lost if at not in likely]
        is_plain = len(unclaimed) == 1 and not re.search(
            "(?i)creat|updat", str(header[unclaimed[0]])
        )
        if "end_date" not in likely.values() and is_plain:
            likely = likely | {unclaimed[0]: "end_date"}
        flags = [part for at, column in likely.items() for part in map_flag(header[at], at, column)]
        if "end_date" not in likely.values():
            flags += [part for at in unclaimed for part in ("--ignore", flag_name(header[at], at))]
        named = "; ".join(
            f"{self._label(header, at)} has {quoted(cell)}" for at, cell in lost.items()
        )
        return NeedsFlags(
            f"There is no end_date, but dates would be ignored: {named}. A former customer "
            "could get access with no end, so nothing was imported. Name the end with --map "
            '"HEADING=end_date", or pass --ignore for each of those.',
            flags,
        )


def _is_date(cell: str, heading: Cell) -> bool:
    if _UNIX_TIME.fullmatch(cell):
        return bool(_ABOUT_TIME.search(str(heading)))
    return isinstance(cell, Dated) or dates.looks_like_one(cell)
