"""Following a billing system: which of its messages counts, and what that does to the dates."""

from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

from app.domain.catalog.plans import RenewalMode
from app.domain.core.calendar import FIRST_YEAR, FOREVER, TICK, local_date
from app.domain.core.errors import invalid
from app.domain.entitlements import lifecycle
from app.domain.entitlements.records import Entitlement, Usage
from app.domain.entitlements.scheduling import LOOK_AHEAD
from app.domain.entitlements.timeline import Timeline

# Some billers end a period a second before they start the next.
_NO_GAP = timedelta(minutes=1)
IMPORTED = datetime(FIRST_YEAR - 1, 1, 1, tzinfo=UTC)
# Months differ in length, and an imported date reaches to the end of its day.
_TERMS_DIFFER = timedelta(days=2)


class SyncStatus(StrEnum):
    ACTIVE = "ACTIVE"
    SUSPENDED = "SUSPENDED"
    CANCELLED = "CANCELLED"
    ENDED = "ENDED"


class Message(NamedTuple):
    as_of: datetime
    period_starts_at: datetime
    period_ends_at: datetime | None
    status: SyncStatus
    contents: str

    @property
    def rank(self) -> tuple[datetime, datetime, datetime, int, str]:
        """A total order, so that the same message wins however they arrive."""
        period = self.period_starts_at, self.period_ends_at or FOREVER
        return self.as_of, *period, list(SyncStatus).index(self.status), self.contents

    @property
    def has_ended(self) -> bool:
        return self.status == SyncStatus.ENDED

    @property
    def span(self) -> tuple[datetime, datetime | None]:
        """The period, cut short if the subscription has ended."""
        if not self.has_ended:
            return self.period_starts_at, self.period_ends_at
        end = min(self.as_of, self.period_ends_at or FOREVER)
        return min(self.period_starts_at, end - TICK), end

    def first_span(self, now: datetime) -> tuple[datetime, datetime | None]:
        """The status speaks of the present, so a period that is yet to begin is led up to."""
        start, end = self.span
        return (min(self.as_of, now), start) if start > now else (start, end)

    def is_paid(self, now: datetime) -> bool:
        """Whether it gives access, or could in its wait for the biller."""
        return self.status == SyncStatus.ACTIVE or self.gives_access(now)

    def dated_by(self, now: datetime) -> "Message":
        """A message outranks all that are dated before it, so none is kept with a future date."""
        if self.as_of <= now + LOOK_AHEAD:
            return self
        if self.status == SyncStatus.ACTIVE:
            raise invalid("asOf", "is in the future. Send the time at which the biller said this.")
        status = SyncStatus.CANCELLED if self.has_ended else self.status
        return self._replace(as_of=now, status=status, period_ends_at=self.span[1])

    def sparing(self, timeline: Timeline, settled_by: datetime) -> "Message":
        """With its dates moved out of the periods that had ended by then."""
        ended = (p for p in timeline.periods if (p.ends_at or FOREVER) <= settled_by)
        kept = max((p for p in ended if not p.is_voided), key=lambda p: p.starts_at, default=None)
        if not (kept and kept.ends_at):
            return self
        start, end = self.span
        if (end or FOREVER) <= kept.ends_at:
            return self._replace(period_starts_at=kept.starts_at, period_ends_at=kept.ends_at)
        if start < kept.ends_at and start != kept.starts_at:
            return self._replace(period_starts_at=kept.ends_at)
        return self

    def gives_access(self, now: datetime) -> bool:
        is_paid = self.status in (SyncStatus.ACTIVE, SyncStatus.CANCELLED)
        return is_paid and now < (self.period_ends_at or FOREVER)

    def displaces(self, theirs: "Message", they_lapsed: bool, now: datetime) -> bool:
        """Whether its subscription takes the one instance from another's."""
        is_later = self.as_of >= theirs.as_of
        if theirs.has_ended:
            return is_later or self.gives_access(now)
        they_stopped = they_lapsed or theirs.status == SyncStatus.SUSPENDED
        return they_stopped and is_later and self.gives_access(now)

    def ends_import(self, e: Entitlement, imported_end: datetime) -> bool:
        """Whether the dates of an import, on the same plan, show that it was this subscription."""
        end = self.span[1]
        assert end
        term = e.term.length if e.term else (self.period_ends_at or end) - self.period_starts_at
        return e.issued_at <= end and imported_end - end <= term + _TERMS_DIFFER


def as_imported(e: Entitlement) -> Message:
    """Stands for what the biller said before the import. Every real message outranks it."""
    status = SyncStatus.SUSPENDED if e.suspended_at else SyncStatus.ACTIVE
    return Message(IMPORTED, e.starts_at, e.ends_at, status, "")


def adopt(e: Entitlement, subscription: str) -> None:
    e.external_id, e.renewal_mode = subscription, RenewalMode.EXTERNAL


def follow(timeline: Timeline, message: Message, now: datetime) -> bool:
    """Makes the message's period the last, and its cancellation hold. True if the period is new."""
    e, (start, end) = timeline.entitlement, message.span
    if e.never_starts or message.status in (SyncStatus.ACTIVE, SyncStatus.SUSPENDED):
        e.cancelled_at = None
    if start > now and not any(p.starts_at == start and not p.is_voided for p in timeline.periods):
        lead_in = message.first_span(now)[0]
        earlier = [p for p in timeline.periods if not p.is_voided and p.starts_at <= now]
        is_running = earlier and (earlier[-1].ends_at or FOREVER) >= lead_in
        _make_last(timeline, earlier[-1].starts_at if is_running else lead_in, start)
    is_new = _make_last(timeline, start, end, is_paid_for=message.status == SyncStatus.ACTIVE)
    _follow_cancellation(timeline, message, now)
    return is_new


def stop(timeline: Timeline, message: Message, now: datetime) -> None:
    """Takes from a message only what cancels or shortens."""
    e = timeline.entitlement
    if e.never_starts:
        return
    if (end := max(message.span[1] or FOREVER, e.starts_at + TICK)) < (e.ends_at or FOREVER):
        timeline.void_from(end)
        last = timeline.last_period()
        timeline.set_end(min(end, (last and last.ends_at) or FOREVER))
    _follow_cancellation(timeline, message, now)


def _follow_cancellation(timeline: Timeline, message: Message, now: datetime) -> None:
    e = timeline.entitlement
    if message.has_ended and timeline.biller_suspended_at:
        # So that it reads as ended whatever came before, and no event says that it resumed.
        lifecycle.resume(timeline, now)
    if message.status in (SyncStatus.CANCELLED, SyncStatus.ENDED):
        e.cancelled_at = max(min(message.as_of, e.cancelled_at or now), e.starts_at)
        timeline.set_end(e.ends_at)


def would_undo(old: Entitlement, e: Entitlement) -> bool:
    """Whether the next message would take back a change by hand, its plan aside."""
    is_listed = e.parent is not None and e.parent.external_id == e.external_id
    if e.revoked_at:
        return is_listed
    if (old.quantity, old.ends_at, old.cancelled_at) != (e.quantity, e.ends_at, e.cancelled_at):
        return True
    return e.scheduled is not None and e.scheduled != old.scheduled


def _make_last(
    timeline: Timeline, start: datetime, end: datetime | None, *, is_paid_for: bool = True
) -> bool:
    e = timeline.entitlement
    timeline.void_from(start + TICK)
    last = timeline.last_period()
    if last and last.starts_at == start:
        if last.ends_at != end:
            # Time that is given while a payment is awaited is an extension, and refills nothing.
            first_end = None if is_paid_for else last.extended_from or last.ends_at
            timeline.replace_period(last, extended_from=first_end)
        timeline.set_end(end)
        return False
    if last is None:
        e.starts_at = e.anchor_at = e.term_anchor_at = start
        e.start_date = local_date(start, e.time_zone)
    elif last.ends_at is None or start <= last.ends_at + _NO_GAP:
        timeline.set_end(start)
    elif start >= (last.grace_ends_at or last.ends_at):
        e.anchor_at = timeline.end_phase(start, Usage.RESTART)
    timeline.add_period(start, end)
    return True
