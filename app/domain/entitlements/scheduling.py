"""What time alone does to a timeline: automatic renewals, and changes that were scheduled.

A read applies these in memory, with the same code that later records them.
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import Any

from app.domain.catalog.plans import RenewalMode
from app.domain.core import calendar
from app.domain.core.calendar import FOREVER
from app.domain.entitlements import lifecycle
from app.domain.entitlements.records import Entitlement, Scheduled
from app.domain.entitlements.timeline import Period, Span, Timeline

# How far ahead of the clock usage may be dated, and so how far ahead periods must be known.
LOOK_AHEAD = timedelta(minutes=5)
_NEVER_BY_HAND = (RenewalMode.AUTOMATIC, RenewalMode.NONE)


class Step(Enum):
    RENEWAL = auto()
    CHANGE = auto()
    REVOCATION = auto()


def due_steps(timeline: Timeline, now: datetime) -> Iterator[tuple[Step, datetime]]:
    """Takes each step that has fallen due, yielding after each the instant when it did."""
    e = timeline.entitlement
    while not e.revoked_at:
        renewal_at = lifecycle.automatic_renewal_at(e) or FOREVER
        at = min(renewal_at, e.changes_at or FOREVER, e.revokes_at or FOREVER)
        if at > now:
            return
        e.row_version += 1
        if at == e.revokes_at:
            e.revoked_at, e.revokes_at, e.scheduled, e.changes_at = at, None, None, None
            yield Step.REVOCATION, at
        elif at == renewal_at:
            lifecycle.add_term(timeline)
            yield Step.RENEWAL, at
        else:
            _take_change(timeline, at)
            yield Step.CHANGE, at


def catch_up(timeline: Timeline, now: datetime) -> None:
    """Makes a read show what the clock job will record, however late that job is."""
    e = timeline.entitlement
    if e.changes_at or e.revokes_at or e.renews_itself:
        for _ in due_steps(timeline, now):
            pass


def foresee(timeline: Timeline, now: datetime) -> None:
    """Lets it answer for any instant, by taking a copy of its entitlement past what is due."""
    e = timeline.entitlement = copy(timeline.entitlement)
    catch_up(timeline, max(now + LOOK_AHEAD, e.changes_at or now))


def _take_change(timeline: Timeline, at: datetime) -> None:
    e, change = timeline.entitlement, timeline.entitlement.scheduled
    assert change
    timeline.set_quantity(change.quantity or e.quantity, at)
    if change.terms:
        at = timeline.end_phase(at, change.usage, Period(0, change.after, at, None, None, False))
        lifecycle.adopt_terms(e, change.terms)
        if change.window_time_zone:
            e.anchor_at, e.window_time_zone = at, change.window_time_zone
        e.had_beneficiaries &= not change.covers_everyone
    e.scheduled = e.changes_at = None


def calendar_of(timeline: Timeline) -> Timeline:
    """Whose periods it goes by: an add-on with no end of its own goes by its parent's."""
    return (timeline.entitlement.ends_at is None and timeline.parent) or timeline


def schedule(timeline: Timeline, now: datetime, **parts: Any) -> None:
    """Sets some parts of the scheduled change, and drops it if that leaves nothing.

    Periods issued ahead keep their dates, since they may be paid for. The exception is one whose
    length nobody chose, and which was made for another term than now applies.
    """
    e, after = timeline.entitlement, calendar_of(timeline).period_at(now).starts_at
    new = replace(e.scheduled or Scheduled(after), after=after, **parts)
    ahead = [p for p in timeline.periods if not p.is_voided and p.starts_at > after]
    old_term, was_endless = e.term, e.next_terms is not None and e.ends_at is None
    issues_itself = e.renewal_mode in _NEVER_BY_HAND and not e.cancelled_at
    is_unchosen = len(ahead) == 1 and _is_one_term(e, ahead[0])
    is_unchosen = is_unchosen and (was_endless or (issues_itself and ahead[0].is_automatic))
    e.scheduled, e.changes_at = new if new.terms or new.quantity else None, None
    if is_unchosen and (e.term != old_term or e.mode == RenewalMode.NONE):
        timeline.void_from(ahead[0].starts_at)
        timeline.set_end(ahead[0].starts_at)
        if not issues_itself:
            lifecycle.add_term(timeline)
    elif ahead:
        for period in ahead:
            timeline.replace_period(period, plan_id=e.next_plan_id or e.plan_id)
        e.changes_at = ahead[0].starts_at if e.scheduled else None
        timeline.set_end(e.ends_at)


def _is_one_term(e: Entitlement, period: Span) -> bool:
    if e.term is None:
        return period.ends_at is None
    bounds = calendar.window(e.term_anchor_at, e.term, period.starts_at, e.time_zone)
    return bounds == (period.starts_at, period.ends_at)


def project(timeline: Timeline) -> None:
    """Works out when the scheduled change takes effect. Call it after any other change."""
    e, owner = timeline.entitlement, calendar_of(timeline)
    e.changes_at = None
    if e.revoked_at:
        e.scheduled = e.revokes_at = None
    if e.scheduled is None:
        return
    # A shortening may have voided the period that it was waiting out.
    after = min(e.scheduled.after, owner.period_at(FOREVER).starts_at)
    starts = (p.starts_at for p in owner.periods if not p.is_voided and p.starts_at > after)
    renewal = owner.entitlement.ends_at if owner.entitlement.renews_itself else None
    e.scheduled, e.changes_at = replace(e.scheduled, after=after), next(starts, renewal)
    if e.changes_at:
        catch_up(Timeline(then := replace(e, revokes_at=None)), e.changes_at)
        ends_at = None if then.renews_itself else then.ends_at
        e.scheduled = replace(e.scheduled, ends_at=ends_at, grace_ends_at=then.grace_ends_at)
