"""Watches the columns that are not read, for what would change who has access if it were lost."""

import shlex
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

from app.domain.core.calendar import day_of
from app.domain.core.errors import quoted
from app.domain.core.inputs import name_key
from app.domain.transfer import LONG_PAST, Findings, NeedsFlags, Record
from app.files.cells import Cell, read_value
from app.files.fields import says_over
from app.files.headings import OWNERS, STATUS, Layout, flag_column, listed
from app.files.hints import Hints, is_date, names_an_end

SAMPLED_ROWS = 200
_SAMPLE_SIZE = 50
_SUBJECTS = ("entitlement", "plan", "definition_id")


class Unread:
    def __init__(self, layout: Layout, findings: Findings, noun: str) -> None:
        """`noun` is what the format calls a column."""
        self._layout, self._findings, self._noun = layout, findings, noun
        # By position: some values, which include a date if any is one.
        self._samples: dict[int, dict[str, None]] = {}
        self._dated: set[int] = set()
        # By position: the first row that says it is over, and the first that loses its plan.
        self._over: dict[int, tuple[int, str]] = {}
        self._plans: dict[int, tuple[int, str]] = {}
        # The first that says it is over, though its own end does not.
        self._running: dict[int, tuple[int, str]] = {}
        # Of the columns of dates, those that may be an end; and the first row that has only that.
        self._ends: set[int] = set()
        self._only_ends: dict[int, tuple[int, str]] = {}
        self._ends_in_row: dict[int, str] = {}
        self._plans_in_row: dict[int, str] = {}
        self._over_in_row: dict[int, str] = {}

    def sample(self, position: int, cell: Cell) -> None:
        """For a column that is read, too, so that a hint can say what else it needs."""
        if len(values := self._samples.setdefault(position, {})) < _SAMPLE_SIZE:
            values[cell if isinstance(cell, str) else str(cell)] = None

    def see(self, row: int, position: int, heading: Cell, cell: Cell) -> None:
        self.sample(position, cell)
        if isinstance(cell, str) and len(cell) < 200:
            if position not in self._dated and len(cell) < 60 and is_date(cell, heading):
                self._dated.add(position)
                self._samples[position][cell] = None
                if names_an_end(heading) and not self._layout.names(heading, position):
                    self._ends.add(position)
            if position in self._ends:
                self._ends_in_row[position] = cell
            if position not in self._running and says_over(cell):
                self._over.setdefault(position, (row, cell))
                self._over_in_row[position] = cell
            if self._layout.plans and name_key(cell) in self._layout.plans:
                self._plans_in_row[position] = cell

    def end_row(self, record: Record) -> None:
        while self._ends_in_row:
            position, cell = self._ends_in_row.popitem()
            if not (record.end_date or record.ends_at or record.ended_at):
                self._only_ends.setdefault(position, (record.row, cell))
        while self._over_in_row:
            position, cell = self._over_in_row.popitem()
            end = record.end_date or record.ends_at
            if not end or day_of(end) >= (datetime.now(UTC) - LONG_PAST).date():
                self._running[position] = record.row, cell
        while self._plans_in_row:
            position, cell = self._plans_in_row.popitem()
            owners = map(name_key, self._layout.plans[name_key(cell)])
            if not record.plan and name_key(record.entitlement or "") in owners:
                self._plans.setdefault(position, (record.row, cell))

    def finish(self, header: Sequence[Cell]) -> None:
        header = [*header, *[None] * (max(self._samples, default=0) + 1 - len(header))]
        layout, self._header = self._layout, header
        hints = Hints(layout, header, self._samples)
        if self._only_ends and hints.has("end_date"):
            hints.second_end(min(self._only_ends))
        if doubts := list(self._doubts(hints)):
            raise NeedsFlags(f"{' '.join(doubts)} Nothing was imported.", hints.flags())
        for at, heading in enumerate(header):
            is_unknown = not (layout.names(heading, at) or layout.column(heading, at))
            if at in self._over:
                self._warn_of_status(hints, at)
            elif is_unknown and (heading or at in self._samples):
                warning = f"{self._label(at)} {'is unknown' if heading else 'has no heading'}"
                flags = hints.flags_of(at, hints.likely[at]) if at in hints.likely else ()
                remedy = f" To read it, pass {shlex.join(flags)}." if flags else ""
                self._findings.warnings.append(f"{warning} and was ignored.{remedy}")

    def _warn_of_status(self, hints: Hints, at: int) -> None:
        row, word = self._over[at]
        warning = f"{self._label(at)} says {quoted(word)} in row {row}, but is not read"
        # Only one column can be the status.
        if hints.likely.get(at) == STATUS or not (hints.has(STATUS) or at > min(self._over)):
            warning += (
                f", so that row may give access. Pass {shlex.join(hints.flags_of(at, STATUS))}"
            )
        self._findings.warnings.append(f"{warning}.")

    def _label(self, at: int) -> str:
        return f"{self._noun} {quoted(str(self._header[at])) if self._header[at] else at + 1}"

    def _doubts(self, hints: Hints) -> Iterator[str]:
        if not (any(map(hints.reads, OWNERS)) and any(map(hints.reads, _SUBJECTS))):
            if hints.likely:
                yield f"It does not say who has what, in our words. {listed(self._header)}"
            return
        filled = {at: next(iter(self._samples[at])) for at in hints.likely if at in self._samples}
        lost = {at: values[0] for at, values in hints.dated().items()}
        lost |= {at: cell for at, cell in filled.items() if hints.likely[at] == "end_date"}
        if lost and not hints.reads("end_date"):
            named = "; ".join(f"{self._label(at)} has {quoted(cell)}" for at, cell in lost.items())
            yield (
                f"There is no end_date, but dates would be ignored: {named}. A former customer "
                'could get access with no end. Name the end with --map "HEADING=end_date", or '
                "pass --ignore for each of those."
            )
        for at, (row, cell) in self._only_ends.items() if hints.reads("end_date") else ():
            yield (
                f"Row {row} has no end, though {self._label(at)} has {quoted(cell)}. Fill in the "
                "row's end, map it to ends_at, or --ignore it."
            )
        for at in filled:
            switches = {read_value(each).enabled for each in self._samples[at]}
            stops = {
                "ended_at": True,
                "cancel_requested_at": True,
                "cancel_at_period_end": True in switches,
                "auto_renew": False in switches,
                STATUS: not all(read_value(each).enabled for each in hints.unknown(at, STATUS)),
            }
            if stops.get(column := hints.likely[at]):
                yield (
                    f"{self._label(at)} seems to say who has left or is leaving, and is not read, "
                    f"so they would keep access. Map it to {flag_column(column)}, or --ignore it."
                )
        for at, (row, word) in self._running.items():
            if hints.likely.get(at) == STATUS:
                yield (
                    f"{self._label(at)} says {quoted(word)} in row {row}, but is not read, so that "
                    "row would give access. Map it to status, or --ignore it."
                )
        for at, (row, name) in self._plans.items():
            if not self._layout.names(self._header[at], at):
                remedy = "Fill in the row's plan" if hints.reads("plan") else "Map it to plan"
                yield (
                    f"Row {row} would get no plan, though {self._label(at)} has the plan "
                    f"{quoted(name)}. {remedy}, or --ignore it."
                )
