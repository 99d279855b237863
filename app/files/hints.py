"""What the columns that are not ours probably are. These are suggested, and never assumed."""

import difflib
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from app.domain.core.ids import guid
from app.domain.core.inputs import name_key
from app.domain.transfer import FileError, NeedsFlags
from app.files import dates
from app.files.cells import Cell, Dated, read_value, split_values
from app.files.fields import is_status
from app.files.headings import (
    HEADER_WITHIN_ROWS,
    OWNERS,
    STATUS,
    Layout,
    flag_column,
    letters,
    listed,
)

# By position: some of a column's values.
Samples = Mapping[int, Collection[str]]

_PARTY = "(customer|account|company|client|tenant|licensee|org)"
_DEAL = "(subscription|contract|licen[cs]e)?"
_WHEN = "(s|ed|y|ation|ing)?(at|on|date|time)?(utc|gmt)?"
_IS_ACTIVE = "(is)?(active|enabled)"
# What other systems call each column, the best fit first. Earlier columns choose first.
_ELSEWHERE = {
    "organization": (f"{_PARTY}name", _PARTY, "name|customerdescription"),
    "external_id": (f"{_PARTY}(id|number|no|ref|code)",),
    "entitlement": ("product(name)?", "(licen[cs]e|service|subscription|item)(name)?|sku"),
    "plan": ("(tier|edition|package)(name)?", "(plan|price)(id|code)"),
    "cancel_at_period_end": (
        ".*cancel.*end|(will|pending|scheduled)cancel.*",
        "(is|has)?(cancel+ed|churn(ed)?|nonrenewing)(flag)?",
    ),
    "auto_renew": ("(is|will)?(auto(matic)?)?renew(s|al|ing)?(enabled|flag|status)?",),
    "ended_at": (
        f"{_DEAL}(ended|actualend|terminat|churn|deactivat){_WHEN}",
        "cancels?(at|on)(utc|gmt)?",
        f"(scheduledchange|{_DEAL}cancel+(ation)?)effective{_WHEN}",
    ),
    # Some billers mean the request by this, and others the end, so it is taken for the milder.
    "cancel_requested_at": (f"{_DEAL}cancel+(ation)?{_WHEN}",),
    "start_date": (
        f"{_DEAL}(start|begin){_WHEN}",
        f"(valid)?from|since|(purchase?|activat|subscribe?){_WHEN}",
    ),
    "end_date": (
        f"(current)?(billing)?(period|term)end{_WHEN}",
        f"{_DEAL}(expire?|end){_WHEN}",
        "(valid|paid)(until|till|to|through|thru)|until|(next)?renew(al|s)(at|on|date)?",
        f"next(bill|payment|charge|invoice){_WHEN}",
    ),
    "quantity": (
        "qty|seats|licen[cs]es|users|units",
        ".*(quantity|qty|seats|(seat|licen[cs]e|user)count)",
    ),
    "notes": ("comments?|remarks?",),
    STATUS: (f"{_DEAL}status", f"{_DEAL}state", _IS_ACTIVE),
}
_NO_END = re.compile(
    "card|discount|coupon|(creat|updat|modif|start|begin|purchas|order|signup|birth|login|^last(?!day))"
    "(?!.*(end|expir|until|renew))"
)
_MAYBE_END = re.compile("end|expir|until|renew|through|thru")
_UNIX_TIME = re.compile(r"\d{10}(\d{3})?")
_ABOUT_TIME = re.compile(r"(?i)end|expir|until|date|time|(_at|At)$")
_MOST_TRANSLATED = 12


def is_date(cell: str, heading: Cell) -> bool:
    if _UNIX_TIME.fullmatch(cell):
        return bool(_ABOUT_TIME.search(str(heading)))
    return isinstance(cell, Dated) or dates.looks_like_one(cell)


def names_an_end(heading: Cell) -> bool:
    name, *_ = names = _names(heading)
    fits = (re.fullmatch(pattern, each) for pattern in _ELSEWHERE["end_date"] for each in names)
    return any(fits) and not (_NO_END.search(name) or "trial" in name)


def flag_name(heading: Cell, position: int) -> str:
    is_fit = isinstance(heading, str) and heading.isprintable() and len(heading) < 100
    return str(heading) if is_fit else f"#{position + 1}"


def _names(heading: Cell) -> list[str]:
    """A nested key is also known by its last parts."""
    parts = re.sub(r"\(.*\)", "", heading).split(".") if isinstance(heading, str) else [""]
    return [letters("".join(parts[start:])) for start in (0, -2, -1)]


class Hints:
    def __init__(self, layout: Layout, header: Sequence[Cell], samples: Samples) -> None:
        self._layout, self._header, self._samples = layout, header, samples
        self._own = {at: column for at, column in enumerate(layout.columns(header)) if column}
        self._open = {
            at: _names(heading)
            for at, heading in enumerate(header)
            if at not in self._own and not layout.names(heading, at)
        }
        # By position.
        self.likely: dict[int, str] = {}
        # The catalog's names are surer than any heading.
        for by_heading in (True, False):
            for column in ("plan", "entitlement"):
                named = [at for at in self._open if self._holds_names(column, at)]
                self._claim(column, self._by_heading(column, named) if by_heading else named)
        for column in _ELSEWHERE:
            if not (column == "entitlement" and self._plans_tell_definitions()):
                suited = [at for at in self._open if self._suits(column, at)]
                self._claim(column, self._by_heading(column, suited))
        self._claim("end_date", self._possible_ends())

    def has(self, column: str) -> bool:
        """Whether the file has the column, with the flags given and those suggested."""
        return self.reads(column) or column in self.likely.values()

    def reads(self, column: str) -> bool:
        twin = {"start_date": "starts_at", "end_date": "ends_at"}.get(column)
        return not {column, twin}.isdisjoint((*self._own.values(), *self._layout.constants))

    def second_end(self, at: int) -> None:
        """`ends_at` counts where a row's `end_date` is empty."""
        if at in self._open and "ends_at" not in self._own.values():
            self.likely[at] = "ends_at"

    def _claim(self, column: str, positions: Iterable[int]) -> None:
        for at in dict.fromkeys(positions):
            if column == "ended_at" or not self.has(column):
                self.likely[at] = column
                del self._open[at]

    def _by_heading(self, column: str, among: Sequence[int]) -> Iterable[int]:
        for part in range(3):
            for pattern in (letters(column), *_ELSEWHERE[column]):
                for at in among:
                    names = self._open[at]
                    is_aside = part and re.match("trial|discount|coupon|payment", names[0])
                    if re.fullmatch(pattern, names[part]) and not is_aside:
                        yield at
        for at in among:
            if difflib.get_close_matches(letters(column), self._open[at][:1], 1, 0.85):
                yield at

    def _is_known(self, column: str, value: str) -> bool:
        layout = self._layout
        value = layout.values.get(column, {}).get(name_key(value), value)
        if column == STATUS:
            return all(map(is_status, split_values(value)))
        if column == "quantity":
            return read_value(value).number != 0
        return name_key(value) in (layout.plans if column == "plan" else layout.definitions)

    def _holds_names(self, column: str, at: int) -> bool:
        values = self._samples.get(at, ())
        return 2 * sum(self._is_known(column, each) for each in values) >= max(len(values), 1)

    def _plans_tell_definitions(self) -> bool:
        columns = self._own | self.likely
        values = [v for at in columns if columns[at] == "plan" for v in self._samples.get(at, ())]
        owners = list(filter(None, (self._layout.plans.get(name_key(v)) for v in values)))
        return bool(owners) and all(len(each) == 1 for each in owners)

    def _suits(self, column: str, at: int) -> bool:
        """Whether its values could be read as that column."""
        values, heading = self._samples.get(at, ()), self._header[at]
        checks: dict[str, Callable[[str], bool]] = {
            "cancel_at_period_end": lambda value: read_value(value).enabled is not None,
            "auto_renew": lambda value: read_value(value).enabled is not None,
            "quantity": lambda value: read_value(value).number is not None,
            "start_date": lambda value: is_date(value, heading),
            # An end that cannot be read must stop the import all the same.
            "end_date": lambda value: read_value(value).enabled is None,
        }
        if column in ("ended_at", "cancel_requested_at"):
            return not values or any(is_date(each, heading) for each in values)
        if column == STATUS and not re.search(f"status|^{_IS_ACTIVE}$", self._open[at][0]):
            return not values or any(self._is_known(STATUS, each) for each in values)
        return all(map(checks.get(column, bool), values))

    def dated(self) -> dict[int, list[str]]:
        """The dates in each column that no flag names and that is not ours."""
        found = {
            at: [each for each in self._samples.get(at, ()) if is_date(each, self._header[at])]
            for at in sorted((*self._open, *self.likely))
        }
        return {at: values for at, values in found.items() if values}

    def _possible_ends(self) -> list[int]:
        """Any column of dates, unless its heading says that it is something else."""
        dated = self.dated()

        def fit(at: int) -> tuple[object, ...]:
            name = self._open[at][0]
            latest = max(map(dates.rough_day, dated[at]))
            return "trial" not in name, bool(_MAYBE_END.search(name)), latest

        names = {at: self._open[at][0] for at in dated if at in self._open}
        possible = [at for at, name in names.items() if not _NO_END.search(name)]
        return sorted(possible, key=fit, reverse=True)

    def flags_of(self, at: int, column: str) -> list[str]:
        flags = ["--map", f"{flag_name(self._header[at], at)}={flag_column(column)}"]
        return flags + self._translations(at, column)

    def unknown(self, at: int, column: str) -> list[str]:
        return [each for each in self._samples.get(at, ()) if not self._is_known(column, each)]

    def _translations(self, at: int, column: str) -> list[str]:
        blank = {STATUS: "STATUS", "quantity": "1", "plan": "NAME" if self._layout.plans else None}
        if not (new := blank.get(column)):
            return []
        shown = [each for each in self.unknown(at, column) if each.isprintable()][:_MOST_TRANSLATED]
        return [part for old in shown for part in ("--value", f"{flag_column(column)}:{old}={new}")]

    def flags(self) -> list[str]:
        """All that it takes to read the file, as far as can be told."""
        flags = [part for pair in sorted(self.likely.items()) for part in self.flags_of(*pair)]
        ignored = [] if self.has("end_date") else list(self.dated())
        for at, column in self._own.items():
            flags += self._translations(at, column)
            is_foreign = column == "id" and not all(map(guid, self._samples.get(at, ())))
            ignored += [at] if is_foreign and not self._layout.names(self._header[at], at) else []
        for at in (each for each in ignored if each not in self.likely):
            flags += ["--ignore", flag_name(self._header[at], at)]
        if not (self.has("entitlement") or self._plans_tell_definitions()):
            flags += ["--set", "entitlement=NAME"]
        return flags + ([] if any(map(self.has, OWNERS)) else ["--map", "HEADING=organization"])


def no_header(layout: Layout, tops: Iterable[Sequence[Sequence[Cell]]]) -> FileError:
    """`tops` are the first rows of each way to read it. The row most like a header is explained."""

    def fit(rows: Sequence[Sequence[Cell]]) -> tuple[int, int]:
        header = rows[0] if rows else ()
        known = len(Hints(layout, header, {}).likely) + sum(map(bool, layout.columns(header)))
        return known, sum(map(bool, header))

    tops = list(tops)
    header, *rows = max((top[at:] for top in tops for at in range(len(top))), key=fit, default=[()])
    if layout.named:
        layout.require_headings(header, len(header))
    samples: dict[int, dict[str, None]] = {}
    # A total, or a footer, has few cells.
    for row in (each for each in rows if 2 * sum(map(bool, each)) >= sum(map(bool, header))):
        for at, cell in enumerate(row[: len(header)]):
            if isinstance(cell, str):
                samples.setdefault(at, {})[cell] = None
    is_json = any(row and str(row[0]).startswith(("[", "{")) for top in tops for row in top)
    return NeedsFlags(
        f"No row among the first {HEADER_WITHIN_ROWS} is a header with 'entitlement' or 'plan', "
        f"and 'organization' or 'external_id'. "
        + ("JSON must begin with '[' or '{'." if is_json else listed(header)),
        Hints(layout, header, samples).flags(),
    )
