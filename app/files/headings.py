"""Which column a heading stands for, and which it probably should."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from app.domain.core.errors import quoted
from app.domain.transfer import OVERRIDE_COLUMNS, FileError, NeedsFlags
from app.files.cells import Cell

COLUMNS = (
    *("organization", "external_id", "entitlement", "plan", "start_date", "end_date", "notes"),
    *("id", "organization_id", "time_zone", "grantbook_status", "quantity", "parent_id"),
)
FACET_PREFIX = "facet:"
STATUS = "grantbook_status"
HEADER_WITHIN_ROWS = 50

_OWNERS = {"organization", "external_id", "organization_id"}
_SPELLINGS = {name.replace("_", ""): name for name in COLUMNS} | {
    "organisation": "organization",
    "organisationname": "organization",
    "organizationname": "organization",
    "entitlementname": "entitlement",
    "entitlementdefinitionname": "entitlement",
    "planname": "plan",
    "note": "notes",
    "parententitlementid": "parent_id",
}
_PREFIXES = {re.sub("[_:]", "", each): each for each in (FACET_PREFIX, *OVERRIDE_COLUMNS.values())}
_PREFIXED = re.compile(r"([^:\uff1a]*)[:\uff1a]\s*(\S.*)", re.DOTALL)
# What other systems call each column, the best fit first. These are suggested, and never assumed.
_PARTY = "(customer|account|company|client|tenant|licensee|org)"
_WHEN = "(s|ed|y|ation|ing)?(at|on|date|time)?"
_ELSEWHERE = {
    "organization": (f"{_PARTY}name", _PARTY, "name|customerdescription"),
    "external_id": (f"{_PARTY}(id|number|no|ref|code)",),
    "entitlement": ("product(name)?", "(licen[cs]e|service|subscription|item)(name)?|sku"),
    "plan": ("(tier|edition|package)(name)?",),
    "start_date": (
        f"(subscription|contract|licen[cs]e)?(start|begin){_WHEN}",
        "(valid)?from|since",
    ),
    "end_date": (
        f"(current)?(period|term)end{_WHEN}",
        f"(subscription|contract|licen[cs]e)?(expire?|end){_WHEN}",
        "(valid|paid)(until|till|to|through|thru)|until|(next)?renew(al|s)(at|on|date)?",
    ),
    "quantity": ("qty|seats|licen[cs]es|users|units",),
    "notes": ("comments?|remarks?",),
    STATUS: ("(subscription|licen[cs]e)?status", "state"),
}


def letters(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def own_column(heading: str) -> str | None:
    parts = _PREFIXED.fullmatch(heading.lstrip(":\uff1a"))
    if parts and (prefix := _PREFIXES.get(letters(parts[1]))):
        return prefix + parts[2].strip()
    return _SPELLINGS.get(letters(heading))


def target(name: str, flag: str) -> str:
    """The column that a flag names."""
    if column := STATUS if letters(name) == "status" else own_column(name):
        return column
    known = ", ".join((*COLUMNS, "facet:NAME", "override:KEY")).replace(STATUS, "status")
    raise FileError(f"{flag} names {quoted(name)}, which is not one of the columns: {known}.")


def handle(heading: str) -> str:
    """What a heading is matched by."""
    return heading if re.fullmatch(r"#\d+", heading) else letters(heading) or heading.strip()


@dataclass
class Layout:
    """What the flags say of a file. A heading may be given as `#3`, for the third column."""

    # By heading: its column, or None to ignore it.
    named: dict[str, str | None] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._by_handle = {handle(heading): column for heading, column in self.named.items()}

    def names(self, heading: Cell, position: int | None = None) -> bool:
        return any(each in self._by_handle for each in _handles(heading, position))

    def column(self, heading: Cell, position: int | None = None) -> str | None:
        for each in _handles(heading, position):
            if each in self._by_handle:
                return self._by_handle[each]
        return own_column(heading) if isinstance(heading, str) else None

    def columns(self, header: Sequence[Cell]) -> list[str | None]:
        return [self.column(heading, position) for position, heading in enumerate(header)]

    def lacking(self, header: Sequence[Cell]) -> list[str]:
        found = {*self.columns(header), *self.constants}
        needs = {"entitlement": {"entitlement"}, "organization": _OWNERS}
        return [name for name, options in needs.items() if not found & options]

    def is_header(self, cells: Sequence[Cell]) -> bool:
        filled = (column for cell, column in zip(cells, self.columns(cells), strict=True) if cell)
        return any(filled) and not self.lacking(cells)

    def require_headings(self, header: Sequence[Cell], width: int) -> None:
        """A flag that matches nothing would leave its column unread."""
        seen = {handle(each) for each in header if isinstance(each, str)}
        seen |= {f"#{number}" for number in range(1, width + 1)}
        for heading in self.named:
            if handle(heading) not in seen:
                raise FileError(f"The file has no column {quoted(heading)}. {_listed(header)}")

    def likely(self, header: Sequence[Cell]) -> dict[int, str]:
        """By position: what each heading that is not understood probably stands for."""
        columns = self.columns(header)
        open_ones = {
            position: letters(re.sub(r"\(.*\)", "", heading))
            for position, heading in enumerate(header)
            if isinstance(heading, str) and not columns[position]
            if not self.names(heading, position)
        }
        found: dict[int, str] = {}
        for column in (name for name in COLUMNS if name not in (*columns, *self.constants)):
            if (position := _best_fit(column, open_ones)) is not None:
                found[position] = column
                del open_ones[position]
        return dict(sorted(found.items()))

    def no_header(self, top: Iterable[Sequence[Cell]]) -> FileError:
        """`top` are the first rows, of which the one that is most like a header is explained."""

        def fit(row: Sequence[Cell]) -> tuple[int, int]:
            return len(self.likely(row)) + sum(map(bool, self.columns(row))), sum(map(bool, row))

        header = max(top := list(top), key=fit, default=())
        is_json = any(row and str(row[0]).startswith(("[", "{")) for row in top)
        if self.named:
            self.require_headings(header, len(header))
        likely = self.likely(header)
        flags = [part for at, column in likely.items() for part in map_flag(header[at], at, column)]
        found = {*likely.values(), *self.columns(header), *self.constants}
        flags += [] if "entitlement" in found else ["--set", "entitlement=NAME"]
        flags += [] if found & _OWNERS else ["--map", "HEADING=organization"]
        return NeedsFlags(
            f"No row among the first {HEADER_WITHIN_ROWS} is a header with 'entitlement', and "
            f"'organization' or 'external_id'. "
            + ("JSON must begin with '['." if is_json else _listed(header)),
            flags,
        )


def _handles(heading: Cell, position: int | None) -> Iterable[str]:
    if position is not None:
        yield f"#{position + 1}"
    if isinstance(heading, str):
        yield handle(heading)


def _best_fit(column: str, headings: dict[int, str]) -> int | None:
    for pattern in (letters(column), *_ELSEWHERE.get(column, ())):
        for position, heading in headings.items():
            if re.fullmatch(pattern, heading):
                return position
    misspelt = difflib.get_close_matches(letters(column), headings.values(), 1, 0.85)
    return next((at for at, heading in headings.items() if heading in misspelt), None)


def _listed(header: Collection[Cell]) -> str:
    shown = [quoted(str(each)) for each in header if each][:60]
    return f"The headings seen are {', '.join(shown)}." if shown else ""


def flag_name(heading: Cell, position: int) -> str:
    is_fit = isinstance(heading, str) and heading.isprintable() and len(heading) < 100
    return str(heading) if is_fit else f"#{position + 1}"


def map_flag(heading: Cell, position: int, column: str) -> list[str]:
    return ["--map", f"{flag_name(heading, position)}={column.replace(STATUS, 'status')}"]
