"""Which column a heading stands for."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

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
SUBJECTS = {"entitlement", "plan", "definition_id"}
MEANINGS = {
    "organization": "The organization's name",
    "external_id": "Your id for the organization",
    "entitlement": "The definition's name; not needed if the plan's name tells it",
    "plan": "The plan's name",
    "quantity": "How many of the plan, such as seats",
    "status": "active, cancelled (runs to its end), expired, suspended or revoked",
    "start_date": "When the subscription began, and not its present period",
    "end_date": "The end of the present period: what is paid for, or the next billing date",
    "ended_at": "When access really stopped or will stop; it cancels, and outranks end_date",
    "cancel_requested_at": "When a cancellation was asked for; access runs to the end",
    "cancel_at_period_end": "true if it stops at its end",
    "auto_renew": "false if it stops at its end",
    "billing_id": "The biller's id for the subscription; only if you will connect the biller",
    "used:KEY, remaining:KEY": "Usage of a limit",
    "beneficiary:TYPE, resource:TYPE": "Ids of those whom or which it covers",
    "facet:NAME, override:KEY": "A facet's values, and a feature's own value",
    "time_zone, notes": "The organization's zone, and free text",
    "id, organization_id, parent_id": "Grantbook's own GUIDs",
}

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


def named_column(name: str) -> str | None:
    """In a flag `status` is ours. As a heading it is every system's, with its own meanings."""
    return STATUS if letters(name) == "status" else own_column(name)


def target(name: str, flag: str) -> str:
    """The column that a flag names."""
    if column := named_column(name):
        return column
    known = ", ".join((*COLUMNS, *(f"{prefix}NAME" for prefix in _PREFIXES.values())))
    problem = f"{flag} names {quoted(name)}, which is not one of the columns"
    raise FileError(f"{problem}: {known.replace(STATUS, 'status')}.")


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


def _is_pattern(heading: str) -> bool:
    return "*" in heading or "?" in heading


@dataclass
class Layout:
    """What the flags and the catalog say of a file. `#3` stands for the third column's heading."""

    # By heading: its column, or None to ignore it. One that is ignored may be a pattern.
    named: dict[str, str | None] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    # By column and by the name key of a value: what to read instead.
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    # The zone of times that name none.
    time_zone: str | None = None
    # By each plan's name key: the names of the definitions that have such a plan.
    plans: Mapping[str, Collection[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        patterns = [each for each, to in self.named.items() if to is None and _is_pattern(each)]
        self._patterns = [each.casefold().replace("[", "[[]") for each in patterns]
        self._exact = [heading for heading in self.named if heading not in patterns]
        self._by_handle = {handle(heading): self.named[heading] for heading in self._exact}

    @property
    def last_number(self) -> int:
        numbers = (each[1:] for each in self._exact if re.fullmatch(r"#\d{1,4}", each))
        return max(map(int, numbers), default=0)

    def own(self, heading: Cell) -> str | None:
        return own_column(heading) if isinstance(heading, str) else None

    def _flag_for(self, heading: Cell, position: int | None) -> str | None:
        return next((each for each in _handles(heading, position) if each in self._by_handle), None)

    def column(self, heading: Cell, position: int | None = None) -> str | None:
        """A pattern leaves our own headings alone, or `*` would take the end with it."""
        flag = self._flag_for(heading, position)
        return self._by_handle[flag] if flag else self.own(heading)

    def columns(self, header: Sequence[Cell]) -> list[str | None]:
        return [self.column(heading, position) for position, heading in enumerate(header)]

    def is_own(self, heading: Cell, position: int) -> bool:
        return (own := self.own(heading)) is not None and self.column(heading, position) == own

    def ignores(self, heading: Cell, position: int) -> bool:
        """Whoever sees one of our names on a column takes it for read, so no pattern drops it."""
        name = str(getattr(heading, "written", heading) or f"#{position + 1}")
        is_matched = any(fnmatchcase(name.casefold(), each) for each in self._patterns)
        is_spared = named_column(name) and not self.own(heading)
        return bool(self._flag_for(heading, position)) or (is_matched and not is_spared)

    def rank(self, heading: Cell, position: int) -> int:
        """Columns that give the same one count in the order of their flags, and our own last."""
        flags = [*self._by_handle, None]
        return flags.index(self._flag_for(heading, position))

    def says_what(self, columns: Collection[str | None]) -> bool:
        return any(each in columns for each in SUBJECTS - (set() if self.plans else {"plan"}))

    def says_who_has_what(self, columns: Collection[str | None]) -> bool:
        return self.says_what(columns) and not OWNERS.isdisjoint(columns)

    def is_header(self, cells: Sequence[Cell]) -> bool:
        columns = self.columns(cells)
        has_one = any(map(all, zip(cells, columns, strict=True)))
        return has_one and self.says_who_has_what({*columns, *self.constants})

    def fit(self, cells: Sequence[Cell]) -> tuple[int, ...]:
        """How much a row is like a header, so that one is explained even if it lacks a column."""
        if self.is_header(cells):
            return (1,)
        words = [cell for cell in cells if isinstance(cell, str)]
        known = sum(bool(self._flag_for(cell, None) or self.own(cell)) for cell in words)
        return 0, known, sum(not any(map(str.isdigit, cell)) for cell in words)

    def header_among(self, rows: Sequence[Sequence[Cell]]) -> int:
        return max(range(len(rows)), key=lambda at: self.fit(rows[at]), default=0)

    def require_headings(self, header: Sequence[Cell]) -> None:
        """A flag that matches nothing would leave its column unread."""
        seen = {each for at, heading in enumerate(header) for each in _handles(heading, at)}
        for heading in self._exact:
            if handle(heading) not in seen:
                shown = ", ".join([quoted(str(each)) for each in header if each][:60])
                raise FileError(f"The file has no column {quoted(heading)}. It has {shown}.")


def _handles(heading: Cell, position: int | None) -> Iterable[str]:
    if position is not None:
        yield f"#{position + 1}"
    if isinstance(heading, str):
        yield handle(heading)
