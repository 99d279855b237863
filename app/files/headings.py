"""Which column a heading stands for."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from app.domain.core.errors import quoted
from app.domain.core.inputs import name_key
from app.domain.transfer import ENTITY_COLUMNS, OVERRIDE_COLUMNS, USAGE_COLUMNS, FileError
from app.files.cells import Cell

COLUMNS = (
    *("organization", "external_id", "entitlement", "plan", "start_date", "end_date", "notes"),
    *("id", "organization_id", "time_zone", "grantbook_status", "quantity", "parent_id"),
    *("starts_at", "ends_at", "billing_id", "beneficiaries", "covered_resources"),
    *("without_starters", "ended_at", "cancel_requested_at", "cancel_at_period_end", "auto_renew"),
)
FACET_PREFIX = "facet:"
STATUS = "grantbook_status"
HEADER_WITHIN_ROWS = 50
OWNERS = {"organization", "external_id", "organization_id"}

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
_PREFIXES = {
    re.sub("[_:]", "", each): each
    for each in (FACET_PREFIX, *OVERRIDE_COLUMNS.values(), *USAGE_COLUMNS, *ENTITY_COLUMNS)
}
_PREFIXED = re.compile(r"([^:\uff1a]*)[:\uff1a]\s*(\S.*)", re.DOTALL)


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
    known = ", ".join((*COLUMNS, *(f"{prefix}NAME" for prefix in _PREFIXES.values())))
    problem = f"{flag} names {quoted(name)}, which is not one of the columns"
    raise FileError(f"{problem}: {flag_column(known)}.")


def flag_column(column: str) -> str:
    return column.replace(STATUS, "status")


def translation(given: str) -> tuple[str, str, str]:
    """The column and the two values of `--value COLUMN:OLD=NEW`."""
    left, equals, new = given.rpartition("=")
    parts = left.split(":")
    size = 2 if letters(parts[0]) in _PREFIXES else 1
    if not equals or len(parts) <= size:
        raise FileError("--value is written as COLUMN:OLD=NEW, as in status:Enabled=active.")
    return target(":".join(parts[:size]), "--value"), name_key(":".join(parts[size:])), new.strip()


def handle(heading: str) -> str:
    """What a heading is matched by."""
    return heading if re.fullmatch(r"#\d+", heading) else letters(heading) or heading.strip()


@dataclass
class Layout:
    """What the flags and the catalog say of a file. `#3` stands for the third column's heading."""

    # By heading: its column, or None to ignore it.
    named: dict[str, str | None] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    # By column and by the name key of a value: what to read instead.
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    # The zone of times that name none.
    time_zone: str | None = None
    # Name keys. Each plan's has the names of the definitions that have such a plan.
    definitions: Collection[str] = ()
    plans: Mapping[str, Collection[str]] = field(default_factory=dict)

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

    def is_header(self, cells: Sequence[Cell]) -> bool:
        columns = self.columns(cells)
        found = {*columns, *self.constants}
        says_what = "entitlement" in found or ("plan" in found and bool(self.plans))
        return (
            says_what and bool(found & OWNERS) and any(map(all, zip(cells, columns, strict=True)))
        )

    def require_headings(self, header: Sequence[Cell], width: int) -> None:
        """A flag that matches nothing would leave its column unread."""
        seen = {handle(each) for each in header if isinstance(each, str)}
        seen |= {f"#{number}" for number in range(1, width + 1)}
        for heading in self.named:
            if handle(heading) not in seen:
                raise FileError(f"The file has no column {quoted(heading)}. {listed(header)}")


def _handles(heading: Cell, position: int | None) -> Iterable[str]:
    if position is not None:
        yield f"#{position + 1}"
    if isinstance(heading, str):
        yield handle(heading)


def listed(header: Collection[Cell]) -> str:
    shown = [quoted(str(each)) for each in header if each][:60]
    return f"The headings seen are {', '.join(shown)}." if shown else ""
