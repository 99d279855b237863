"""An entitlement with its history: its state, plan and quantity at any instant."""

from copy import copy
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from enum import StrEnum
from typing import Any

from app.domain.core.calendar import FOREVER, TICK, TermUnit, add_days, last_day_covered
from app.domain.entitlements.overrides import Override
from app.domain.entitlements.records import Entitlement, State, Usage, under_parent

# A biller reports a renewal only after the period has ended, and retries for this long.
WAIT_FOR_BILLER = timedelta(days=3)


class PeriodStatus(StrEnum):
    UPCOMING = "UPCOMING"
    CURRENT = "CURRENT"
    ENDED = "ENDED"
    VOIDED = "VOIDED"


@dataclass(frozen=True, slots=True)
class Span:
    sequence: int
    starts_at: datetime
    ends_at: datetime | None

    def covers(self, at: datetime) -> bool:
        return self.starts_at <= at < (self.ends_at or FOREVER)


@dataclass(frozen=True, slots=True)
class Suspension(Span):
    # No biller's message lifts one that is.
    is_by_hand: bool


@dataclass(frozen=True, slots=True)
class Period(Span):
    # The grace that followed this period, which matters where a gap comes next.
    grace_ends_at: datetime | None
    plan_id: str | None
    is_voided: bool
    is_automatic: bool = False
    # The end that it had before it was first extended.
    extended_from: datetime | None = None


@dataclass(frozen=True, slots=True)
class Phase:
    """What held until `ends_at`. What holds now is in the entitlement itself."""

    sequence: int
    ends_at: datetime
    plan_id: str | None
    anchor_at: datetime
    time_zone: str
    # The period that was running, as it stood then.
    period_starts_at: datetime
    period_ends_at: datetime | None
    usage: Usage
    term_count: int | None
    term_unit: TermUnit | None
    period_grace_ends_at: datetime | None
    period_extended_from: datetime | None

    @property
    def period(self) -> Period:
        span = self.period_starts_at, self.period_ends_at, self.period_grace_ends_at
        return Period(0, *span, self.plan_id, False, False, self.period_extended_from)


@dataclass(frozen=True, slots=True)
class PastQuantity:
    sequence: int
    ends_at: datetime
    quantity: int


@dataclass(frozen=True, slots=True)
class PeriodView:
    number: int
    starts_at: datetime
    ends_at: datetime | None
    plan_id: str | None
    status: PeriodStatus


@dataclass(slots=True, eq=False)
class Timeline:
    """A list whose first sequence is not 1 lacks its older entries, which are never guessed at."""

    entitlement: Entitlement
    periods: list[Period] = field(default_factory=list)
    suspensions: list[Suspension] = field(default_factory=list)
    phases: list[Phase] = field(default_factory=list)
    quantities: list[PastQuantity] = field(default_factory=list)
    overrides: list[Override] = field(default_factory=list)
    parent: "Timeline | None" = None

    @property
    def has_all_phases(self) -> bool:
        return not self.phases or self.phases[0].sequence == 1

    def plan_at(self, at: datetime) -> str | None:
        """Before its start, the plan that it starts on."""
        at = max(at, self.entitlement.starts_at)
        assert self.has_all_phases or at >= self.phases[0].ends_at, "That phase was not read."
        return next((p for p in self.phases if at < p.ends_at), self.entitlement).plan_id

    def quantity_at(self, at: datetime) -> int:
        return next((q for q in self.quantities if at < q.ends_at), self.entitlement).quantity

    def period_at(self, at: datetime) -> Period:
        """Gives the last that has begun, or the first while none has. It is void if all are."""
        found = Period(0, self.entitlement.starts_at, self.entitlement.ends_at, None, None, True)
        for period in reversed(self.periods):
            if not period.is_voided and (found := period).starts_at <= at:
                return found
        self._require_periods(at)
        return found

    def after_wait(self, at: datetime) -> datetime | None:
        """Gives the start of the biller's next period, if an instant is in the wait before it."""
        end = self.period_at(at).ends_at
        if not (self.entitlement.external_id and end and end <= at):
            return None
        later = (p.starts_at for p in self.periods if not p.is_voided and p.starts_at > at)
        start = next(later, FOREVER)
        return start if start - end <= WAIT_FOR_BILLER else None

    def _require_periods(self, at: datetime) -> None:
        """Before its start there is no period to find, whatever was voided or not read."""
        first = self.periods[0] if self.periods else None
        if first and first.sequence > 1:
            assert max(at, self.entitlement.starts_at) >= first.starts_at, (
                "That period was not read."
            )

    def state_at(self, at: datetime) -> State:
        own = self._own_state_at(at)
        return under_parent(own, self.parent.state_at(at)) if self.parent else own

    def is_over_at(self, at: datetime) -> bool:
        """Tells whether it or its parent had lapsed or been revoked, even if it was suspended."""
        is_over = self._own_state_at(at, suspends=False) in (State.EXPIRED, State.REVOKED)
        return is_over or (self.parent is not None and self.parent.is_over_at(at))

    def _own_state_at(self, at: datetime, *, suspends: bool = True) -> State:
        e = self.entitlement
        if at >= (e.revoked_at or e.revokes_at or FOREVER):
            return State.REVOKED
        if suspends and any(span.covers(at) for span in self.suspensions):
            return State.SUSPENDED
        if at < e.starts_at:
            return State.EXPIRED if e.cancelled_at and at >= e.cancelled_at else State.SCHEDULED
        period = self.period_at(at)
        if period.is_voided or at < period.starts_at:
            return State.EXPIRED
        if period.covers(at) or (e.renews_itself and e.ends_at and at >= e.ends_at):
            return State.ACTIVE
        in_grace = period.grace_ends_at and at < period.grace_ends_at
        return State.IN_GRACE if in_grace else State.EXPIRED

    def next_change(self, at: datetime) -> datetime | None:
        """When its state, or what it gives, next changes."""
        instants = self.instants() | (self.parent.instants() if self.parent else set())
        certain = {past.ends_at for past in self.phases} | {q.ends_at for q in self.quantities}
        state = self.state_at(at)
        later = sorted(instant for instant in instants | certain if instant and instant > at)
        return next((t for t in later if t in certain or self.state_at(t) != state), None)

    def instants(self) -> set[datetime | None]:
        e = self.entitlement
        instants = {e.starts_at, e.cancelled_at, e.revoked_at, e.revokes_at}
        for span in self.suspensions:
            instants |= {span.starts_at, span.ends_at}
        periods = [period for period in self.periods if not period.is_voided]
        starts, ends = {p.starts_at for p in periods}, {p.ends_at for p in periods}
        # Nothing changes where one period leads straight into the next.
        return (
            instants
            | (ends ^ starts)
            | {p.grace_ends_at for p in periods if p.ends_at not in starts}
        )

    def view_of(self, p: Period, now: datetime) -> PeriodView:
        return PeriodView(p.sequence, p.starts_at, p.ends_at, p.plan_id, self._status(p, now))

    def _status(self, period: Period, now: datetime) -> PeriodStatus:
        revoked_at = self.entitlement.revoked_at
        if period.is_voided or (revoked_at and revoked_at < period.starts_at):
            return PeriodStatus.VOIDED
        if revoked_at or now >= (period.ends_at or FOREVER):
            return PeriodStatus.ENDED
        return PeriodStatus.UPCOMING if now < period.starts_at else PeriodStatus.CURRENT

    def add_period(
        self, starts_at: datetime, ends_at: datetime | None, *, is_automatic: bool = False
    ) -> None:
        e = self.entitlement
        if e.scheduled and not e.change_is_issued:
            e.changes_at = starts_at
        sequence = self.periods[-1].sequence + 1 if self.periods else 1
        plan_id = e.next_plan_id or e.plan_id
        self.periods.append(
            Period(sequence, starts_at, ends_at, None, plan_id, False, is_automatic)
        )
        self.set_end(ends_at)

    def end_phase(self, at: datetime, usage: Usage, period: Period | None = None) -> datetime:
        """Call it before the plan or the anchor changes. Returns when the next phase starts."""
        e = self.entitlement
        at = max(at, self.phases[-1].ends_at if self.phases else e.starts_at)
        period, zone = period or self.period_at(at), e.quota_time_zone
        during = e.plan_id, e.anchor_at, zone, period.starts_at, period.ends_at
        more = e.term_count, e.term_unit, period.grace_ends_at, period.extended_from
        sequence = self.phases[-1].sequence + 1 if self.phases else 1
        self.phases.append(Phase(sequence, at, *during, usage, *more))
        return at

    def set_quantity(self, quantity: int, at: datetime) -> None:
        e = self.entitlement
        if quantity != e.quantity:
            at = max(at, self.quantities[-1].ends_at if self.quantities else e.starts_at)
            self.quantities.append(PastQuantity(len(self.quantities) + 1, at, e.quantity))
            seats = e.seats_per_unit
            e.quantity, e.max_beneficiaries = quantity, seats and seats * quantity

    def override_of(self, key: str) -> Override | None:
        """The one that counts. It covers any earlier ones whose ends have not been announced."""
        return next((o for o in reversed(self.overrides) if o.key == key and not o.is_over), None)

    def end_override(self, old: Override, at: datetime) -> None:
        ends_at = min(max(at, old.starts_at), old.ends_at or FOREVER)
        self.overrides[self.overrides.index(old)] = replace(old, ends_at=ends_at, is_over=True)

    @property
    def biller_suspended_at(self) -> datetime | None:
        """Since when it has a suspension that a biller's message would lift."""
        is_by_hand = any(each.is_by_hand for each in self.suspensions[-1:])
        return None if is_by_hand else self.entitlement.suspended_at

    def replace_period(self, period: Period, **parts: Any) -> None:
        self.periods[self.periods.index(period)] = replace(period, **parts)

    def void_from(self, instant: datetime) -> None:
        self._require_periods(instant - TICK)
        self.periods = [
            replace(period, is_voided=True) if period.starts_at >= instant else period
            for period in self.periods
        ]

    def set_end(self, ends_at: datetime | None) -> None:
        """Moves the end of the entitlement and of its last period, and the grace after them."""
        e = self.entitlement
        e.ends_at, e.end_date = ends_at, last_day_covered(ends_at, e.time_zone)
        e.grace_ends_at = None
        if ends_at and ((grace_days := e.last_terms.grace_days) or e.external_id):
            grace = add_days(ends_at, grace_days, e.time_zone) if grace_days else ends_at
            if e.external_id:
                wait = min(ends_at + WAIT_FOR_BILLER, self.biller_suspended_at or FOREVER)
                grace = max(grace, wait)
            # Cancelling cuts grace short, but the part already enjoyed stays in history.
            grace = min(grace, e.cancelled_at or FOREVER)
            e.grace_ends_at = grace if grace > ends_at else None
        for index in reversed(range(len(self.periods))):
            if not (last := self.periods[index]).is_voided:
                self.periods[index] = replace(last, ends_at=ends_at, grace_ends_at=e.grace_ends_at)
                break

    def last_period(self) -> Period | None:
        return next((period for period in reversed(self.periods) if not period.is_voided), None)

    def copy(self) -> "Timeline":
        spans, ended = (self.periods[:], self.suspensions[:]), (self.phases[:], self.quantities[:])
        return Timeline(copy(self.entitlement), *spans, *ended, self.overrides[:])

    def take_from(self, other: "Timeline") -> None:
        """Becomes a copy of another state of itself, and keeps the periods that the other lacks."""
        first, new = other.periods[0].sequence, other.copy()
        self.periods = [each for each in self.periods if each.sequence < first] + new.periods
        self.entitlement, self.overrides = new.entitlement, new.overrides
        self.suspensions, self.phases, self.quantities = new.suspensions, new.phases, new.quantities

    def marks(self) -> set[tuple[datetime, str, object]]:
        """Lists what starts and ends at each instant of its history, to compare two states."""
        spans: list[Span | Override] = [p for p in self.periods if not p.is_voided]
        spans += *self.suspensions, *self.overrides
        ending: list[Span | Override | Phase | PastQuantity] = [
            *spans,
            *self.phases,
            *self.quantities,
        ]
        starts = {(each.starts_at, "start", (type(each), each.sequence)) for each in spans}
        return {*starts, *((e.ends_at, "end", (type(e), e.sequence)) for e in ending if e.ends_at)}
