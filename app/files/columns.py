"""The columns of one file, in any format: which are read, and what stops the import."""

from collections.abc import Iterable, Sequence

from app.domain.core.errors import quoted
from app.domain.transfer import FileError, NeedsFlags, Record
from app.files.cells import Cell
from app.files.headings import MEANINGS, OWNERS, Layout
from app.files.survey import Survey

_MOST_LISTED, _ROWS_NAMED = 200, 5
_NO_END = (
    "Say what that means. --value end_date:=never gives no end, and --value end_date:=term gives "
    "the plan's term from the start, and any renewals. If another column has those rows' end, "
    "map it to end_date too."
)


class Columns:
    def __init__(self, layout: Layout, noun: str) -> None:
        """`noun` is what the format calls a column."""
        self._layout, self._noun = layout, noun
        self.headings: list[Cell] = []
        # By position: the column that it is read as, and what it holds.
        self.read: list[str | None] = []
        self.surveys: list[Survey | None] = []
        # For each column that is read: its positions, of which the first with a value counts.
        self.sources: dict[str, list[int]] = {}
        self._unread: list[int] = []
        self._is_foreign = False
        self._with_no_end: list[int] = []

    def add(self, heading: Cell) -> None:
        layout, at = self._layout, len(self.headings)
        column = layout.column(heading, at)
        label = _label(heading, at)
        self.headings.append(heading)
        self.read.append(column)
        self.surveys.append(Survey(label, column) if Survey.suits(column) else None)
        self._is_foreign |= bool(heading or column) and not layout.is_own(heading, at)
        if column is None:
            self._unread += [at] * (not layout.ignores(heading, at))
            return
        if column in layout.constants:
            raise FileError(f"--set is for a missing column; --ignore the file's {quoted(label)}.")
        places = self.sources.setdefault(column, [])
        ranks = {each: layout.rank(self.headings[each], each) for each in (*places, at)}
        if len(set(ranks.values())) < len(ranks) and column != "ended_at":
            remedy = f"Name one by its place, as in --ignore '#{at + 1}'."
            raise FileError(f"The column {quoted(column)} appears more than once. {remedy}")
        places[:] = sorted(ranks, key=ranks.__getitem__)

    def mapped_from(self, column: str) -> str:
        places = [(self.headings[at], at) for at in self.sources.get(column, ())]
        is_mapped = not all(self._layout.is_own(*place) for place in places)
        return " or ".join(_label(*place) for place in places if is_mapped)

    def note_no_end(self, record: Record) -> None:
        self._with_no_end.append(record.row)

    def finish(self, noun_of_row: str, *, says_who_has_what: bool) -> None:
        """Raises NeedsFlags with all that the flags have yet to say."""
        self._layout.require_headings(self.headings)
        # A column with no heading and no value is only a separator too many.
        unread = [
            survey
            for at in self._unread
            if (survey := self.surveys[at]) and (self.headings[at] or survey.is_filled)
        ]
        is_foreign = self._is_foreign or any(
            each and each.is_filled and not heading
            for heading, each in zip(self.headings, self.surveys, strict=True)
        )
        parts = [self._about(unread)] if unread else []
        if unread or not says_who_has_what:
            parts += self._lacking()
        if parts:
            width = max(map(len, MEANINGS))
            meanings = (f"{name:{width}}  {text}" for name, text in MEANINGS.items())
            parts.append(_indented("These are Grantbook's columns:", meanings))
        elif is_foreign and (rows := self._with_no_end):
            named = ", ".join(map(str, rows[:_ROWS_NAMED])) + ", ..." * (len(rows) > _ROWS_NAMED)
            parts.append(f"{noun_of_row}s with no end_date ({len(rows):,}): {named}. {_NO_END}")
        if parts:
            raise NeedsFlags("\n".join(["Nothing was imported.", *parts]))

    def _about(self, unread: Sequence[Survey]) -> str:
        lines = [f"{each.label}: {each.commonest()}" for each in unread[:_MOST_LISTED]]
        lines += [f"and {len(unread) - _MOST_LISTED:,} more"] * (len(unread) > _MOST_LISTED)
        return _indented(f"These {self._noun}s are not read, and have these values:", lines) + (
            "\nRead each with --map 'HEADING=COLUMN', or leave it out with --ignore 'HEADING'. "
            "Once you have mapped all that matter, --ignore '*' leaves out the rest, except one "
            "that is named like a column below: that needs its own --map or --ignore."
        )

    def _lacking(self) -> list[str]:
        found, lacking = {*self.sources, *self._layout.constants}, []
        if found.isdisjoint(OWNERS):
            lacking.append("Nothing gives the organization: map one to it, or to external_id.")
        if not self._layout.says_what(found):
            remedy = "map one to entitlement or plan, or pass --set entitlement=NAME"
            lacking.append(f"Nothing says what is granted: {remedy}.")
        return lacking


def _label(heading: Cell, position: int) -> str:
    label = str(getattr(heading, "written", heading) or "")
    return label[:80] if label and label.isprintable() else f"#{position + 1}"


def _indented(title: str, lines: Iterable[str]) -> str:
    return "\n  ".join([title, *lines])
