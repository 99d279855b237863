"""An entitlement with its periods and suspensions: its state at any instant."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum

from app.domain.core.calendar import FOREVER, add_days, last_day_covered
from app.domain.entitlements.records import Entitlement, State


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
class Period(Span):
    # The grace that followed this period, which matters where a gap comes next.
    grace_ends_at: datetime | None
    plan_id: str | None
    is_voided: bool


@dataclass(frozen=True, slots=True)
class PeriodView:
    number: int
    starts_at: datetime
    ends_at: datetime | None
    plan_id: str | None
    status: PeriodStatus


@dataclass(slots=True)
class Timeline:
    entitlement: Entitlement
    periods: list[Period] = field(default_factory=list)
    suspensions: list[Span] = field(default_factory=list)

    def state_at(self, at: datetime) -> State:
        e = self.entitlement
        if e.revoked_at and at >= e.revoked_at:
            return State.REVOKED
        if any(span.covers(at) for span in self.suspensions):
            return State.SUSPENDED
        if at < e.starts_at:
            return State.EXPIRED if e.cancelled_at and at >= e.cancelled_at else State.SCHEDULED
        begun = [p for p in self.periods if not p.is_voided and p.starts_at <= at]
        if not begun:
            return State.EXPIRED
        if begun[-1].covers(at) or (e.renews_itself and e.ends_at and at >= e.ends_at):
            return State.ACTIVE
        grace_ends_at = begun[-1].grace_ends_at
        return State.IN_GRACE if grace_ends_at and at < grace_ends_at else State.EXPIRED

    def next_change(self, at: datetime) -> datetime | None:
        e = self.entitlement
        instants = {e.starts_at, e.cancelled_at, e.revoked_at}
        for span in (*self.periods, *self.suspensions):
            instants |= {span.starts_at, span.ends_at}
        instants |= {period.grace_ends_at for period in self.periods}
        state = self.state_at(at)
        later = sorted(instant for instant in instants if instant and instant > at)
        return next((instant for instant in later if self.state_at(instant) != state), None)

    def period_views(self, now: datetime) -> list[PeriodView]:
        return [
            PeriodView(p.sequence, p.starts_at, p.ends_at, p.plan_id, self._status(p, now))
            for p in self.periods
        ]

    def _status(self, period: Period, now: datetime) -> PeriodStatus:
        revoked_at = self.entitlement.revoked_at
        if period.is_voided or (revoked_at and revoked_at < period.starts_at):
            return PeriodStatus.VOIDED
        if revoked_at or now >= (period.ends_at or FOREVER):
            return PeriodStatus.ENDED
        return PeriodStatus.UPCOMING if now < period.starts_at else PeriodStatus.CURRENT

    def add_period(self, starts_at: datetime, ends_at: datetime | None) -> None:
        sequence, plan_id = len(self.periods) + 1, self.entitlement.plan_id
        self.periods.append(Period(sequence, starts_at, ends_at, None, plan_id, False))
        self.set_end(ends_at)

    def void_from(self, instant: datetime) -> None:
        self.periods = [
            replace(period, is_voided=True) if period.starts_at >= instant else period
            for period in self.periods
        ]

    def set_end(self, ends_at: datetime | None) -> None:
        """Moves the end of the entitlement and of its last period, and the grace after them."""
        e = self.entitlement
        e.ends_at, e.end_date = ends_at, last_day_covered(ends_at, e.time_zone)
        e.grace_ends_at = None
        if ends_at and e.grace_days:
            # Cancelling cuts grace short, but the part already enjoyed stays in history.
            grace = min(add_days(ends_at, e.grace_days, e.time_zone), e.cancelled_at or FOREVER)
            e.grace_ends_at = grace if grace > ends_at else None
        if last := self.last_period():
            self.periods[last.sequence - 1] = replace(
                last, ends_at=ends_at, grace_ends_at=e.grace_ends_at
            )

    def last_period(self) -> Period | None:
        return next((period for period in reversed(self.periods) if not period.is_voided), None)
