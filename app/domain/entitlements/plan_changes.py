"""Changing plan at once. Usage follows from the phases that this leaves on the timeline."""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from app.domain.catalog.plans import Plan, RenewalMode
from app.domain.core.calendar import FOREVER
from app.domain.core.errors import Cause, Caveat, ErrorCode, Refusal
from app.domain.entitlements import lifecycle
from app.domain.entitlements.lifecycle import RequestedEnd
from app.domain.entitlements.records import Entitlement, State, Terms, Usage
from app.domain.entitlements.timeline import Period, Timeline


class Move(NamedTuple):
    """A change of plan, whenever it is made."""

    terms: Terms
    usage: Usage
    # Whether the new plan has a `resetEvery` that the old one lacked.
    has_new_windows: bool
    organization_time_zone: str


def usage_on(old: Plan | None, new: Plan, restart: bool | None) -> Usage:
    leaves_trial = old is not None and old.is_trial and old.id != new.id
    if restart is False or not (restart or leaves_trial):
        return Usage.CARRY
    return Usage.AFRESH if leaves_trial else Usage.RESTART


def has_new_windows(old: Plan | None, new: Plan) -> bool:
    def lengths(plan: Plan | None) -> set[tuple[int, str]]:
        resets = [limit.reset_every for limit in plan.limits] if plan else []
        return {(reset.count, reset.unit) for reset in resets if reset}

    return not lengths(new) <= lengths(old)


def _enter(timeline: Timeline, move: Move, at: datetime, running: Period) -> None:
    e = timeline.entitlement
    at = timeline.end_phase(at, move.usage, running)
    if move.usage != Usage.CARRY:
        e.anchor_at, e.window_time_zone = at, move.organization_time_zone
    lifecycle.adopt_terms(e, move.terms)


def with_new_period(
    timeline: Timeline, move: Move, end: RequestedEnd, now: datetime
) -> list[Caveat]:
    """Ends the present period and starts the new plan's at the same instant."""
    e = timeline.entitlement
    start, old_end = max(now, e.starts_at), e.ends_at
    if e.term_state(now) == State.EXPIRED and move.usage == Usage.CARRY:
        move = move._replace(usage=Usage.RESTART, organization_time_zone=e.quota_time_zone)
    running = timeline.period_at(start)
    timeline.void_from(start)
    if (last := timeline.last_period()) and last.covers(start):
        timeline.set_end(start)
    e.cancelled_at = None
    _enter(timeline, move, start, running)
    # From the old anchor, a yearly quota would refill in the middle of its first paid year.
    if move.has_new_windows:
        e.anchor_at = start
    lifecycle.open_period(timeline, start, end, "newEndDate")
    return lifecycle.if_shortened(e, old_end)


def require_no_loss(old: Entitlement, plan: Plan | None, e: Entitlement, now: datetime) -> None:
    """Time that is left on anything but a trial may have been paid for."""
    if old.ends_at is None or old.ends_at <= now or old.never_starts or (plan and plan.is_trial):
        return
    if (e.ends_at or FOREVER) < old.ends_at:
        message = (
            f"A new period would bring the end forward, from {old.end_date} to {e.end_date}. "
            "Pass keepPeriod to keep the end, when: PERIOD_END to wait for it, or a newEndDate."
        )
        refusal = Refusal(ErrorCode.INVALID_STATE, message, "keepPeriod")
        raise refusal.because(Cause.PAID_TIME_LOST, endDate=old.end_date, newEndDate=e.end_date)


def keeping_period(timeline: Timeline, move: Move, at: datetime, now: datetime) -> None:
    """The end, the anchors and any cancellation stay."""
    e = timeline.entitlement
    has_ended = e.never_starts or (e.ends_at or FOREVER) <= now
    _enter(timeline, move, at, timeline.period_at(at))
    timeline.periods = [
        replace(p, plan_id=e.plan_id) if p.starts_at > at and not p.is_voided else p
        for p in timeline.periods
    ]
    if not has_ended:
        timeline.set_end(e.ends_at)
    elif e.mode == RenewalMode.AUTOMATIC:
        # Or it would revive itself. The plan's mode returns when someone renews it.
        e.renewal_mode = RenewalMode.MANUAL
