"""An entitlement's stored facts, and the state that follows from them and the time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from operator import attrgetter
from typing import Any, Protocol

from app.domain.catalog.plans import RenewalMode
from app.domain.core.calendar import FOREVER, Term, TermUnit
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


class Usage(StrEnum):
    """What becomes of usage when a phase ends."""

    CARRY = "CARRY"
    # Quotas start afresh; with AFRESH, balances too.
    RESTART = "RESTART"
    AFRESH = "AFRESH"


class HasTerm(Protocol):
    @property
    def term_count(self) -> int | None: ...
    @property
    def term_unit(self) -> TermUnit | None: ...


def term_of(of: HasTerm) -> Term | None:
    return Term(of.term_count, of.term_unit) if of.term_count and of.term_unit else None


@dataclass(frozen=True, slots=True)
class Terms:
    """What an entitlement takes from its plan and its definition."""

    plan_id: str | None
    term_count: int | None
    term_unit: TermUnit | None
    grace_days: int
    renewal_mode: RenewalMode
    lead_days: int
    seats_per_unit: int | None


@dataclass(frozen=True, slots=True)
class Scheduled:
    """A change that waits for the next period. It holds all that a read needs to apply it."""

    # The start of the period that it waits out.
    after: datetime
    quantity: int | None = None
    terms: Terms | None = None
    usage: Usage = Usage.CARRY
    # Set if quota windows will count from the change: their zone then.
    window_time_zone: str | None = None
    covers_everyone: bool = False
    # Where access would end on the new terms, for the query `entitlements.own_state`.
    ends_at: datetime | None = None
    grace_ends_at: datetime | None = None


@dataclass(slots=True)
class Outline:
    """As much of an entitlement as its calendar view shows, at the instant when it was read."""

    id: str
    number: int
    organization_id: str
    definition_id: str
    plan_id: str | None
    time_zone: str
    start_date: date
    end_date: date | None
    notes: str | None
    quantity: int
    state_then: str
    # Only if the list is sorted by it.
    issued_at: datetime | None
    # The columns of the whole entitlement, if these may be out of date.
    whole: Sequence[Any] | None

    def state(self, _: datetime) -> State:
        return State(self.state_then)

    def is_in_force(self, _: datetime) -> bool:
        return self.state_then in IN_FORCE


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
    notices_left: list[str]
    quantity: int = 1
    parent_id: str | None = None
    window_time_zone: str | None = None
    external_id: str | None = None
    scheduled: Scheduled | None = None
    # When the scheduled change takes effect, and when its parent's ends it, if nobody acts.
    changes_at: datetime | None = None
    revokes_at: datetime | None = None
    # No term within a period refills a quota until then: the upgrade to 0.4.0, or a first link.
    refills_from: datetime | None = None
    parent: "Entitlement | None" = None

    def __copy__(self) -> "Entitlement":
        """The default way takes four times as long, and each change makes several copies."""
        return Entitlement(*_ALL_FIELDS(self))

    @property
    def runtime_id(self) -> str:
        return RUNTIME_PREFIX + self.id

    @property
    def version_token(self) -> str:
        return f"{self.number}.{self.row_version}"

    @property
    def quota_time_zone(self) -> str:
        return self.window_time_zone or self.time_zone

    @property
    def next_terms(self) -> Terms | None:
        return self.scheduled.terms if self.scheduled else None

    @property
    def next_plan_id(self) -> str | None:
        return terms.plan_id if (terms := self.next_terms) else None

    @property
    def change_is_issued(self) -> bool:
        """Whether the period that a scheduled change waits for has been issued."""
        return self.changes_at is not None and self.changes_at < (self.ends_at or FOREVER)

    @property
    def change_expected_at(self) -> datetime:
        """Until the next period is issued, the end of the present one."""
        parents = self.parent.ends_at if self.parent else None
        return self.changes_at or self.ends_at or parents or self.starts_at

    @property
    def stranded_at(self) -> datetime | None:
        """For an add-on that will not fit: when its parent's plan changes, or else its own."""
        return (self.parent if self.parent and self.parent.next_plan_id else self).changes_at

    @property
    def last_terms(self) -> "Terms | Entitlement":
        """Those of the last period issued, which rule its grace and its renewal."""
        return (self.change_is_issued and self.next_terms) or self

    @property
    def mode(self) -> RenewalMode:
        """How its next period comes. What cannot be renewed goes by the plan that is to follow."""
        if self.scheduled is None:
            return self.renewal_mode
        follows = self.renewal_mode == RenewalMode.NONE and self.next_terms
        return (follows or self.last_terms).renewal_mode

    @property
    def term(self) -> Term | None:
        """The length of its next period."""
        return term_of(self.next_terms or self)

    @property
    def seats_per_unit(self) -> int | None:
        return self.max_beneficiaries and self.max_beneficiaries // self.quantity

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
        automatic = self.mode == RenewalMode.AUTOMATIC
        return automatic and self.cancelled_at is None and self.revoked_at is None

    @property
    def access_ends_at(self) -> datetime | None:
        """When access stops if nobody acts."""
        own = None if self.renews_itself else self.grace_ends_at or self.ends_at
        if self.parent is None:
            return own
        return min(filter(None, (own, self.revokes_at, self.parent.access_ends_at)), default=None)

    def state(self, now: datetime) -> State:
        """The state at the present. The query `entitlements.state` is its twin, for filters."""
        own = self.own_state(now)
        return under_parent(own, self.parent.own_state(now)) if self.parent else own

    def own_state(self, now: datetime) -> State:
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
        """When its state, or what it gives, next changes if nobody acts."""
        state, found = self.state(now), None
        for e in (self, self.parent) if self.parent else (self,):
            for instant in (e.starts_at, e.ends_at, e.grace_ends_at):
                if instant and now < instant < (found or FOREVER) and self.state(instant) != state:
                    found = instant
            if e.changes_at and e.changes_at < (found or FOREVER):
                found = e.changes_at
        return found

    def snapshot(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "planId": self.plan_id,
            "startsAt": self.starts_at,
            "endsAt": self.ends_at,
            "graceEndsAt": self.grace_ends_at,
            "cancelledAt": self.cancelled_at,
            "notes": self.notes,
            "quantity": self.quantity,
        }

    def scheduled_snapshot(self) -> dict[str, Any] | None:
        if self.scheduled is None:
            return None
        return {
            "effectiveAt": self.change_expected_at,
            "planId": self.next_plan_id,
            "quantity": self.scheduled.quantity or self.quantity,
        }


_ALL_FIELDS = attrgetter(*Entitlement.__dataclass_fields__)


def under_parent(own: State, parent: State) -> State:
    """An add-on shows its parent's state when that is the cause."""
    return parent if own in IN_FORCE and parent != State.ACTIVE else own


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
