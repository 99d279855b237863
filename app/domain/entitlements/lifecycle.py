"""What renewing, suspending, cancelling and changing plan do to a timeline."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from app.domain.catalog.definitions import Definition
from app.domain.catalog.plans import Plan, RenewalMode
from app.domain.core import calendar
from app.domain.core.calendar import FOREVER, Term
from app.domain.core.errors import Caveat, invalid
from app.domain.entitlements.records import Entitlement, State
from app.domain.entitlements.timeline import Span, Timeline

# An end that the caller gave (None for no end) and the field that it came in; None if omitted.
RequestedEnd = tuple[datetime | None, str] | None


def adopt_terms(e: Entitlement, definition: Definition, plan: Plan | None) -> None:
    term = (plan and plan.term) or definition.default_term
    policy = plan and plan.renewal_policy
    e.plan_id = plan.id if plan else None
    e.term_count, e.term_unit = (term.count, term.unit) if term else (None, None)
    e.grace_days = plan.grace_days if plan else 0
    e.max_beneficiaries = plan.max_beneficiaries if plan else None
    e.renewal_mode = policy.mode if policy else RenewalMode.MANUAL
    e.lead_days = policy.lead_days if policy else 0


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


def renew(timeline: Timeline, end: RequestedEnd, now: datetime) -> list[Caveat]:
    e = timeline.entitlement
    old_end, term = e.ends_at, e.term
    if end is None and (term is None or old_end is None):
        lack = "has no end to extend" if old_end is None else "has no term to add"
        raise invalid("newEndDate", f"is needed, because entitlement #{e.number} {lack}.")
    never_started, lapsed = e.never_starts, e.term_state(now) == State.EXPIRED
    # Bringing the end forward must not set an automatic renewal going again.
    is_shortening = end is not None and (end[0] or FOREVER) < (old_end or FOREVER)
    if never_started or not is_shortening:
        e.cancelled_at = None
    if never_started and now < e.starts_at:
        timeline.add_period(e.starts_at, old_end)
    elif lapsed and (never_started or end is None or (end[0] or FOREVER) > now):
        e.anchor_at = now
        open_period(timeline, now, end, "newEndDate")
        return []

    if end is not None:
        new_end = end[0]
        _require_after(new_end, e.anchor_at, e.time_zone, end[1])
    else:
        assert old_end and term
        new_end = _one_more_term(e, old_end, term, "newEndDate")
    if old_end and (new_end or FOREVER) > old_end:
        timeline.add_period(old_end, new_end)
        return []
    timeline.void_from(new_end or FOREVER)
    timeline.set_end(new_end)
    return _if_shortened(e, old_end)


def _if_shortened(e: Entitlement, old_end: datetime | None) -> list[Caveat]:
    if e.ends_at is None or e.ends_at >= (old_end or FOREVER):
        return []
    was = calendar.last_day_covered(old_end, e.time_zone) or "no end"
    message = f"The end moved earlier: from {was} to {e.end_date}."
    if e.renews_itself:
        message += " It renews automatically from there: to end it then, cancel it first."
    return [Caveat("TERM_SHORTENED", message)]


def renewal_due_at(e: Entitlement) -> datetime | None:
    return e.ends_at and calendar.add_days(e.ends_at, -e.lead_days, e.time_zone)


def automatic_renewals(timeline: Timeline, now: datetime) -> Iterator[datetime]:
    """Adds each period that has fallen due, yielding after each the instant when it did."""
    e = timeline.entitlement
    while e.renews_itself and e.term and e.ends_at:
        due_at = renewal_due_at(e)
        if due_at is None or due_at > now:
            return
        timeline.add_period(e.ends_at, _next_boundary(e, e.ends_at, e.term))
        e.row_version += 1
        yield due_at


def catch_up(timeline: Timeline, now: datetime) -> None:
    """Makes a read show what the clock job will record, however late that job is."""
    for _ in automatic_renewals(timeline, now):
        pass


def suspend(timeline: Timeline, now: datetime) -> list[Caveat]:
    timeline.entitlement.suspended_at = now
    timeline.suspensions.append(Span(len(timeline.suspensions) + 1, now, None))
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
    if e.term_state(now) == State.SCHEDULED:
        e.cancelled_at = now
        timeline.void_from(e.starts_at)
    else:
        e.cancelled_at = max(now, e.starts_at)
    timeline.set_end(e.ends_at)
    if e.ends_at is None and not e.never_starts:
        message = "It has no end, so access goes on. Revoke it, or renew it to a date."
        return [Caveat("NO_END", message)]
    return []


def change_plan(
    timeline: Timeline,
    definition: Definition,
    old_plan: Plan | None,
    plan: Plan,
    end: RequestedEnd,
    now: datetime,
) -> list[Caveat]:
    """Ends the present period and starts the new plan's at the same instant."""
    e = timeline.entitlement
    start, old_end = max(now, e.starts_at), e.ends_at
    # From the old anchor, a yearly quota would refill in the middle of its first paid year.
    if e.term_state(now) == State.EXPIRED or not _intervals(plan) <= _intervals(old_plan):
        e.anchor_at = start
    timeline.void_from(start)
    if (last := timeline.last_period()) and last.covers(start):
        timeline.set_end(start)
    e.cancelled_at = None
    adopt_terms(e, definition, plan)
    open_period(timeline, start, end, "newEndDate")
    return _if_shortened(e, old_end)


def _intervals(plan: Plan | None) -> set[tuple[int, str]]:
    resets = [limit.reset_every for limit in plan.limits] if plan else []
    return {(reset.count, reset.unit) for reset in resets if reset}
