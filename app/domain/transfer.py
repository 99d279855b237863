"""One entitlement as a file holds it, and what can be wrong with a file."""

import shlex
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from app.domain.catalog.features import GivenValue
from app.domain.core.entities import Entity
from app.domain.entitlements.overrides import OverrideMode
from app.domain.entitlements.records import Entitlement

# In the column for the plan, unless the definition has a plan of this name.
NO_PLAN = "none"


class Mark(StrEnum):
    """What dates cannot say. Without these, a suspended customer would be imported as active."""

    SUSPENDED = "suspended"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    NEVER_STARTS = "never_starts"
    REVOKED = "revoked"
    ORGANIZATION_ARCHIVED = "organization_archived"


def marks_of(e: Entitlement) -> list[Mark]:
    since = {
        Mark.SUSPENDED: e.suspended_at,
        Mark.NEVER_STARTS if e.never_starts else Mark.CANCELLED: e.cancelled_at,
        Mark.REVOKED: e.revoked_at,
    }
    return [mark for mark, at in since.items() if at]


class RecordFacet(NamedTuple):
    name: str
    values: list[str]
    # Its place among the columns, which becomes the order of facets that an import creates.
    position: int
    id: str | None = None
    definition_id: str | None = None


# The start of the heading for each part of an override. The feature's key follows.
OVERRIDE_COLUMNS = {
    "value": "override:",
    "mode": "override_mode:",
    "end_date": "override_end_date:",
}
USAGE_COLUMNS = ("used:", "remaining:")
# The start of the heading for ids of one type, which follows, and the field that they join.
ENTITY_COLUMNS = {"beneficiary:": "beneficiaries", "resource:": "covered_resources"}


class RecordUsage(NamedTuple):
    """Of one limit's present window."""

    used: Decimal | None = None
    remaining: Decimal | None = None


@dataclass(slots=True)
class RecordOverride:
    # A cell does not know its feature's type, so this has every member that it can be read as.
    value: GivenValue | None = None
    mode: OverrideMode | None = None
    end_date: date | None = None


@dataclass(slots=True)
class Record:
    """As read, each date may be a datetime, with or without a zone. See `importing.dates`."""

    row: int
    organization: str | None = None
    external_id: str | None = None
    entitlement: str | None = None
    plan: str | None = None
    start_date: date | None = None
    # None when left out, so that a term applies. NO_END when there is none.
    end_date: date | None = None
    # Whether the file says outright that the plan's terms give its end.
    runs_by_term: bool = field(default=False, compare=False)
    notes: str | None = None
    id: str | None = None
    organization_id: str | None = None
    definition_id: str | None = None
    time_zone: str | None = None
    grantbook_status: tuple[Mark, ...] = ()
    # Whether its status says outright that it should have access.
    says_active: bool = field(default=False, compare=False)
    facets: list[RecordFacet] = field(default_factory=list)
    quantity: int | None = None
    parent_id: str | None = None
    # Whether the file says outright that it has no plan.
    has_no_plan: bool = field(default=False, compare=False)
    # Whether the file gave the id, which is otherwise worked out.
    has_own_id: bool = field(default=False, compare=False)
    # By feature key.
    overrides: dict[str, RecordOverride] = field(default_factory=dict)
    usage: dict[str, RecordUsage] | None = None
    starts_at: date | None = None
    ends_at: date | None = None
    # Several columns may give one, and the earliest counts.
    ended_at: tuple[date, ...] = ()
    cancel_requested_at: date | None = None
    cancel_at_period_end: bool | None = None
    auto_renew: bool | None = None
    billing_id: str | None = None
    # None covers all. An empty list covers nobody.
    beneficiaries: list[Entity] | None = None
    covered_resources: list[Entity] | None = None
    # Definitions that every new organization gets, and this one must not.
    without_starters: list[str] | None = None

    @property
    def exact_start(self) -> datetime | None:
        return self.starts_at if isinstance(self.starts_at, datetime) else None

    @property
    def exact_end(self) -> datetime | None:
        return self.ends_at if isinstance(self.ends_at, datetime) else None


class Problem(NamedTuple):
    row: int
    # A field of Record, or a heading like `facet:<name>`.
    column: str
    cause: str


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _warned_of: set[str] = field(default_factory=set)

    def warn_once(self, topic: str, warning: str) -> None:
        if topic not in self._warned_of:
            self._warned_of.add(topic)
            self.warnings.append(warning)


def translate(column: str, value: str, instead: str = "NAME") -> str:
    """The remedy for a value that another system words differently."""
    flag = shlex.quote(f"{column}:{value if value.isprintable() else '...'}={instead}")
    return f"To translate it, pass a flag like --value {flag}."


class FileError(Exception):
    """A file that cannot be read or written at all. The message is one line for its owner."""


class NeedsFlags(FileError):
    """Flags must say more of it. The message is a list, on several lines."""
