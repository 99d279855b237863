"""An entitlement's stored facts, and the state that follows from them and the time."""

from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from typing import Any

from app.domain.catalog.plans import RenewalMode
from app.domain.core.calendar import Term, TermUnit, local_date
from app.domain.core.ids import RUNTIME_PREFIX


class Status(StrEnum):
    ACTIVE = "ACTIVE"
    SUSPENDED = "SUSPENDED"
    REVOKED = "REVOKED"


class State(StrEnum):
    SCHEDULED = "SCHEDULED"
    ACTIVE = "ACTIVE"
    IN_GRACE = "IN_GRACE"
    EXPIRED = "EXPIRED"
    SUSPENDED = "SUSPENDED"
    REVOKED = "REVOKED"


IN_FORCE = (State.ACTIVE, State.IN_GRACE)


class SourceType(StrEnum):
    API = "API"
    MANUAL = "MANUAL"
    AUTOMATION = "AUTOMATION"
    IMPORT = "IMPORT"
    BILLING = "BILLING"


@dataclass(slots=True)
class Entitlement:
    id: str
    number: int
    organization_id: str
    definition_id: str
    plan_id: str | None
    time_zone: str
    starts_at: datetime
    ends_at: datetime | None
    grace_ends_at: datetime | None
    start_date: date
    end_date: date | None
    # Quota windows count from here: the start, the end of a lapse, or a change of their length.
    anchor_at: datetime
    # Differs from anchor_at after a change of plan, or an end that fell between two terms.
    term_anchor_at: datetime
    term_count: int | None
    term_unit: TermUnit | None
    grace_days: int
    renewal_mode: RenewalMode
    lead_days: int
    max_beneficiaries: int | None
    had_beneficiaries: bool
    had_resources: bool
    issued_at: datetime
    suspended_at: datetime | None
    cancelled_at: datetime | None
    revoked_at: datetime | None
    notes: str | None
    row_version: int
    pending_notices: list[str]

    @property
    def runtime_id(self) -> str:
        return RUNTIME_PREFIX + self.id

    @property
    def version_token(self) -> str:
        return f"{self.number}.{self.row_version}"

    @property
    def term(self) -> Term | None:
        return Term(self.term_count, self.term_unit) if self.term_count and self.term_unit else None

    @property
    def status(self) -> Status:
        if self.revoked_at:
            return Status.REVOKED
        return Status.SUSPENDED if self.suspended_at else Status.ACTIVE

    @property
    def never_starts(self) -> bool:
        return self.cancelled_at is not None and self.cancelled_at < self.starts_at

    @property
    def renews_itself(self) -> bool:
        automatic = self.renewal_mode == RenewalMode.AUTOMATIC
        return automatic and self.cancelled_at is None and self.revoked_at is None

    @property
    def access_ends_at(self) -> datetime | None:
        """When access stops if nobody acts."""
        return None if self.renews_itself else self.grace_ends_at or self.ends_at

    def state(self, now: datetime) -> State:
        """The state at the present. The query `entitlements.state` is its twin, for filters."""
        if self.revoked_at:
            return State.REVOKED
        return State.SUSPENDED if self.suspended_at else self.term_state(now)

    def term_state(self, now: datetime) -> State:
        if self.never_starts:
            return State.EXPIRED
        # What started on issue has started, even to a server whose clock is a little behind.
        if now < self.starts_at and self.issued_at < self.starts_at:
            return State.SCHEDULED
        if self.ends_at is None or now < self.ends_at or self.renews_itself:
            return State.ACTIVE
        if self.grace_ends_at and now < self.grace_ends_at:
            return State.IN_GRACE
        return State.EXPIRED

    def is_in_force(self, now: datetime) -> bool:
        return self.state(now) in IN_FORCE

    def next_change(self, now: datetime) -> datetime | None:
        state = self.state(now)
        instants = (self.starts_at, self.ends_at, self.grace_ends_at)
        return next((t for t in instants if t and t > now and self.state(t) != state), None)

    def days_remaining(self, now: datetime) -> int | None:
        return (self.end_date - local_date(now, self.time_zone)).days if self.end_date else None

    def snapshot(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "planId": self.plan_id,
            "startsAt": self.starts_at,
            "endsAt": self.ends_at,
            "graceEndsAt": self.grace_ends_at,
            "cancelledAt": self.cancelled_at,
            "notes": self.notes,
        }


@dataclass(slots=True)
class Provenance:
    """Who issued an entitlement, and on which terms. Kept apart because it can be large."""

    entitlement_id: str
    organization_id: str
    issued_by: str | None
    source_type: SourceType
    source_data: Any
    terms_text: str | None
    terms_captured_at: datetime | None
