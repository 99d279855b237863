"""What renewing, extending, suspending and cancelling do to a timeline."""

from dataclasses import replace
from datetime import datetime

from app.domain.catalog.definitions import Definition
from app.domain.catalog.plans import Plan, RenewalMode
from app.domain.core import calendar
from app.domain.core.calendar import FOREVER, Term
from app.domain.core.errors import Caveat, invalid
from app.domain.core.inputs import check_range
from app.domain.entitlements.records import Entitlement, State, Terms, Usage
from app.domain.entitlements.timeline import Suspension, Timeline

# An end that the caller gave (None for no end) and the field that it came in; None if omitted.
RequestedEnd = tuple[datetime | None, str] | None


MAX_QUANTITY = 1_000_000
_MAX_SEATS_IN_ALL = 1_000_000_000


def terms_of(e: Entitlement, definition: Definition, plan: Plan | None) -> Terms:
    term = (plan and plan.term) or definition.default_term
    policy = plan and plan.renewal_policy
    mode = policy.mode if policy else RenewalMode.MANUAL
    return Terms(
        plan_id=plan.id if plan else None,
        term_count=term.count if term else None,
        term_unit=term.unit if term else None,
        grace_days=plan.grace_days if plan else 0,
        renewal_mode=RenewalMode.EXTERNAL if e.external_id else mode,
        lead_days=policy.lead_days if policy else 0,
        seats_per_unit=plan.max_beneficiaries if plan else None,
    )


def adopt_terms(e: Entitlement, terms: Terms) -> None:
    e.plan_id, e.term_count, e.term_unit = terms.plan_id, terms.term_count, terms.term_unit
    e.grace_days, e.lead_days = terms.grace_days, terms.lead_days
    e.renewal_mode = terms.renewal_mode
    e.max_beneficiaries = terms.seats_per_unit and terms.seats_per_unit * e.quantity


def check_quantity(quantity: int, seats_per_unit: int | None, field: str = "quantity") -> int:
    most = min(MAX_QUANTITY, _MAX_SEATS_IN_ALL // (seats_per_unit or 1))
    return check_range(quantity, field, 1, most)


def open_period(timeline: Timeline, start: datetime, end: RequestedEnd, field: str) -> None:
    """Starts the terms afresh: until the end given, else for one term, else for good."""
    e = timeline.entitlement
    e.term_anchor_at = start
    if end is not None:
        ends_at, field = end
        _require_after(ends_at, start, e.time_zone, field)
    else:
        ends_at = _one_more_term(e, start, e.term, field) if e.term else None
    timeline.add_period(start, ends_at)


def _require_after(ends_at: datetime | None, start: datetime, zone: str, field: str) -> None:
    if ends_at is not None and ends_at <= start:
        raise invalid(
            field, f"must not be before the start, which is {calendar.local_text(start, zone)}."
        )


def _next_boundary(e: Entitlement, end: datetime, term: Term) -> datetime:
    previous, following = calendar.window(e.term_anchor_at, term, end, e.time_zone)
    if previous == end:
        return following
    # A hand-picked end falls between boundaries, so terms count from it.
    e.term_anchor_at = end
    return calendar.window(end, term, end, e.time_zone)[1]


def _one_more_term(e: Entitlement, end: datetime, term: Term, field: str) -> datetime:
    following = _next_boundary(e, end, term)
    calendar.check_date(calendar.local_date(following - calendar.TICK, e.time_zone), field)
    return following


def renew(
    timeline: Timeline, end: RequestedEnd, now: datetime, *, backfill: bool = False
) -> list[Caveat]:
    e = timeline.entitlement
    old_end, term = e.ends_at, e.term
    if end is None and (old_end is None or (term is None and not e.next_terms)):
        lack = "has no end to extend" if old_end is None else "has no term to add"
        raise invalid("newEndDate", f"is needed, because entitlement #{e.number} {lack}.")
    never_started, lapsed = e.never_starts, e.term_state(now) == State.EXPIRED
    # Bringing the end forward must not set an automatic renewal going again.
    is_shortening = end is not None and (end[0] or FOREVER) < (old_end or FOREVER)
    if never_started or not is_shortening:
        e.cancelled_at = None
    if never_started and (now < e.starts_at or backfill):
        scheduled, e.scheduled = e.scheduled, None
        timeline.add_period(e.starts_at, old_end)
        e.scheduled = scheduled
    elif lapsed and not backfill and (never_started or end is None or (end[0] or FOREVER) > now):
        timeline.end_phase(now, Usage.RESTART)
        e.anchor_at = now
        open_period(timeline, now, end, "newEndDate")
        return []

    if end is not None:
        new_end = end[0]
        _require_after(new_end, e.anchor_at, e.time_zone, end[1])
    else:
        assert old_end
        new_end = _one_more_term(e, old_end, term, "newEndDate") if term else None
    if old_end and (new_end or FOREVER) > old_end:
        timeline.add_period(old_end, new_end)
        return []
    timeline.void_from(new_end or FOREVER)
    timeline.set_end(new_end)
    return if_shortened(e, old_end)


def extend(timeline: Timeline, end: RequestedEnd, now: datetime) -> None:
    """Periods issued ahead move by as much, so that no time that was paid for is lost."""
    e = timeline.entitlement
    if end is None or end[0] is None:
        raise invalid(end[1] if end else "newEndDate", "must name an end. To remove it, renew.")
    (new_end, field), old_end = end, (running := timeline.period_at(now)).ends_at
    assert new_end and old_end
    if new_end <= old_end:
        present = calendar.local_text(old_end, e.time_zone)
        raise invalid(field, f"must be later than the present period's end, which is {present}.")
    ahead = [p for p in timeline.periods if not p.is_voided and p.starts_at >= old_end]
    timeline.replace_period(running, extended_from=running.extended_from or old_end)
    timeline.void_from(old_end)
    e.changes_at = None
    timeline.set_end(new_end)
    shift = new_end - old_end
    for period in ahead:
        timeline.add_period(period.starts_at + shift, period.ends_at and period.ends_at + shift)


def move_start(timeline: Timeline, start: datetime) -> None:
    """Corrects when it began. What counted from the old start counts from the new."""
    e = timeline.entitlement
    if e.never_starts:
        raise invalid("startDate", "cannot be changed, since it was cancelled before it started.")
    if start >= (e.ends_at or FOREVER):
        raise invalid("startDate", f"must not be after the end, which is {e.end_date}.")
    timeline.periods = [
        replace(p, is_voided=True) if (p.ends_at or FOREVER) <= start else p
        for p in timeline.periods
    ]
    first = next(p for p in timeline.periods if not p.is_voided)
    timeline.replace_period(first, starts_at=start)

    def moved(old: datetime) -> datetime:
        return start if old == e.starts_at else max(old, start)

    e.anchor_at, e.term_anchor_at = moved(e.anchor_at), moved(e.term_anchor_at)
    timeline.phases = [
        replace(p, anchor_at=moved(p.anchor_at), period_starts_at=moved(p.period_starts_at))
        for p in timeline.phases
    ]
    e.starts_at, e.start_date = start, calendar.local_date(start, e.time_zone)
    e.cancelled_at = e.cancelled_at and max(e.cancelled_at, start)


def if_shortened(e: Entitlement, old_end: datetime | None) -> list[Caveat]:
    if e.ends_at is None or e.ends_at >= (old_end or FOREVER):
        return []
    was = calendar.last_day_covered(old_end, e.time_zone) or "no end"
    message = f"The end moved earlier: from {was} to {e.end_date}."
    if e.renews_itself:
        message += " It renews automatically from there: to end it then, cancel it first."
    return [Caveat("TERM_SHORTENED", message)]


def renewal_due_at(e: Entitlement) -> datetime | None:
    return e.ends_at and calendar.add_days(e.ends_at, -e.last_terms.lead_days, e.time_zone)


def automatic_renewal_at(e: Entitlement) -> datetime | None:
    return renewal_due_at(e) if e.renews_itself and (e.term or e.next_terms) else None


def add_term(timeline: Timeline) -> None:
    """Issues the next period. Onto a plan with no term, that one has no end."""
    e = timeline.entitlement
    assert e.ends_at
    end = _next_boundary(e, e.ends_at, e.term) if e.term else None
    timeline.add_period(e.ends_at, end, is_automatic=True)


def suspend(timeline: Timeline, now: datetime, *, is_by_hand: bool = False) -> list[Caveat]:
    timeline.entitlement.suspended_at = now
    timeline.suspensions.append(Suspension(len(timeline.suspensions) + 1, now, None, is_by_hand))
    return []


def resume(timeline: Timeline, now: datetime) -> list[Caveat]:
    timeline.entitlement.suspended_at = None
    span = timeline.suspensions[-1]
    timeline.suspensions[-1] = replace(span, ends_at=max(now, span.starts_at))
    return []


def revoke(timeline: Timeline, now: datetime) -> list[Caveat]:
    timeline.entitlement.revoked_at = now
    return []


def cancel(timeline: Timeline, now: datetime) -> list[Caveat]:
    e = timeline.entitlement
    if (state := e.term_state(now)) == State.SCHEDULED:
        e.cancelled_at = now
        timeline.void_from(e.starts_at)
    else:
        e.cancelled_at = max(now, e.starts_at)
        if e.ends_at is None and e.parent and e.parent.ends_at:
            # It lasted as long as its parent, so what was issued is the parent's.
            e.ends_at = max(e.parent.ends_at, e.cancelled_at + calendar.TICK)
    timeline.set_end(e.ends_at)
    if state == State.IN_GRACE:
        return [Caveat("GRACE_ENDED", "It was in grace, so access has ended now.")]
    return []
