"""Which window of a limit holds an instant. It follows from the timeline alone."""

from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from app.domain.catalog.plans import LimitFamily, PlanLimit, Refill
from app.domain.core import calendar
from app.domain.core.calendar import BEGINNING, FOREVER, TICK, Term, TermUnit
from app.domain.entitlements.records import Usage, term_of
from app.domain.entitlements.timeline import Period, Timeline
from app.domain.metering.holdings import Holding

# What is left of a period belongs to the window before it, if it is no more than this of one.
REMAINDER = 1 / 8
_MONTH = Term(1, TermUnit.MONTH)


class Window(NamedTuple):
    opens_at: datetime
    closes_at: datetime | None
    restarts: int


class _Stretch(NamedTuple):
    """A phase by its start. An add-on's is cut wherever its parent's is, too."""

    starts_at: datetime
    usage: Usage
    plan_id: str | None
    # The rest is the base's, since an add-on's quotas refill with its parent's.
    base_plan_id: str | None
    anchor_at: datetime
    time_zone: str
    period: Period
    term: Term | None


def window_at(holding: Holding, terms: PlanLimit, at: datetime) -> Window:
    """If some phases were not read, the window may really have opened at another instant."""
    if terms.family == LimitFamily.QUOTA:
        return _quota_window(holding, terms, at)
    return lasting_window(holding, terms.family, at)


def resets_at(holding: Holding, terms: PlanLimit, at: datetime) -> datetime | None:
    """Gives the end of the window by the terms that hold at the instant."""
    if terms.family != LimitFamily.QUOTA:
        return None
    end = _bounds(holding, terms, _stretches_of(holding, at)[0], at)[1]
    return end if end and at < end else None


def lasting_window(holding: Holding, family: LimitFamily | None, at: datetime) -> Window:
    """A capacity has one window. A balance has another after each trial."""
    opens_at, restarts = holding.entitlement.starts_at, 0
    for phase in holding.timeline.phases if family == LimitFamily.BALANCE else ():
        if phase.usage == Usage.AFRESH and phase.ends_at <= at:
            opens_at, restarts = phase.ends_at, restarts + 1
    return Window(opens_at, None, restarts)


def _quota_window(holding: Holding, terms: PlanLimit, at: datetime) -> Window:
    """A window that is running at a change of plan goes on until the new plan's next boundary,
    and so does one that is still running when a plan with the key comes back."""
    stretches = _stretches_of(holding, at)
    opens_at, closes_at = _bounds(holding, terms, stretches[0], at)
    entered_at, period = stretches[0].starts_at, _period_of(stretches[0], closes_at)
    # Terms that come from an override or an add-on stand in wherever a plan lacks the key.
    stand_in = None if holding.planned_limit(stretches[0].plan_id, terms.key) else terms
    for newer, older in pairwise(stretches):
        if opens_at > entered_at:
            break
        if newer.usage != Usage.CARRY:
            opens_at = max(opens_at, newer.starts_at)
            break
        if old_terms := holding.planned_limit(older.plan_id, terms.key) or stand_in:
            old_start, old_end = _bounds(holding, old_terms, older, newer.starts_at)
            old_period = _period_of(older, old_end)
            # A period's last window goes on, even if the plan changes after its end.
            if old_end and old_end <= entered_at and not (period and period == old_period):
                opens_at = max(opens_at, old_end)
                break
            if old_start <= newer.starts_at:
                opens_at, entered_at, period = old_start, older.starts_at, old_period
        elif older.period.starts_at > older.starts_at and _is_billed(holding, terms, stretches[0]):
            # The biller opened a period while the key was away, so no window is left to resume.
            opens_at = max(opens_at, older.period.starts_at)
            break
    restarts = sum(stretch.usage != Usage.CARRY for stretch in stretches)
    # Grace stretches the last period, and refills nothing.
    return Window(opens_at, closes_at if closes_at and at < closes_at else None, restarts)


def _period_of(stretch: _Stretch, ends_at: datetime | None) -> datetime | None:
    """Gives the start of the stretch's period, if a window with that end is the period's last."""
    return stretch.period.starts_at if ends_at == stretch.period.ends_at else None


def _stretches_of(holding: Holding, at: datetime) -> list[_Stretch]:
    own = _stretches(holding.timeline, at)
    return _under(own, _stretches(holding.parent.timeline, at)) if holding.parent else own


def _stretches(timeline: Timeline, at: datetime) -> list[_Stretch]:
    """The list runs from the stretch that holds `at` back to the first."""
    found, starts_at, usage = [], BEGINNING, Usage.CARRY
    e = timeline.entitlement
    running = e.plan_id, e.plan_id, e.anchor_at, e.quota_time_zone
    term = term_of(e)
    for phase in timeline.phases:
        during = phase.plan_id, phase.plan_id, phase.anchor_at, phase.time_zone
        if at < phase.ends_at:
            running, term = during, term_of(phase)
            break
        found.append(_Stretch(starts_at, usage, *during, phase.period, term_of(phase)))
        starts_at, usage = phase.ends_at, phase.usage
    return [_Stretch(starts_at, usage, *running, timeline.period_at(at), term), *reversed(found)]


def _under(own: list[_Stretch], parents: list[_Stretch]) -> list[_Stretch]:
    found = []
    while own and parents:
        later = own if own[0].starts_at > parents[0].starts_at else parents
        starts_at, usage = later[0].starts_at, later[0].usage
        found.append(parents[0]._replace(starts_at=starts_at, usage=usage, plan_id=own[0].plan_id))
        del later[0]
    return found


def _bounds(
    holding: Holding, terms: PlanLimit, stretch: _Stretch, at: datetime
) -> tuple[datetime, datetime | None]:
    base = holding.base
    if terms.reset_every is None and holding.parent:
        terms = base.planned_limit(stretch.base_plan_id, terms.key) or terms
    if (reset := terms.reset_every) is None:
        return _term_bounds(base, stretch, at)
    if terms.follows_calendar:
        return calendar.fixed_window(reset, max(at, base.entitlement.starts_at), stretch.time_zone)
    if base.entitlement.external_id and _fits_a_period(reset, stretch):
        return _billed_bounds(reset, stretch, at)
    return calendar.window(stretch.anchor_at, reset, at, stretch.time_zone)


def _is_billed(holding: Holding, terms: PlanLimit, stretch: _Stretch) -> bool:
    if terms.follows_calendar or not holding.base.entitlement.external_id:
        return False
    return terms.reset_every is None or _fits_a_period(terms.reset_every, stretch)


def _fits_a_period(reset: Term, stretch: _Stretch) -> bool:
    """A yearly quota that is billed monthly keeps its own calendar."""
    period = stretch.period
    if period.ends_at is None or reset.length <= (stretch.term or _MONTH).length:
        return True
    return reset.length * (1 - REMAINDER) <= period.ends_at - period.starts_at


def _term_bounds(
    base: Holding, stretch: _Stretch, at: datetime
) -> tuple[datetime, datetime | None]:
    """A quota with no `resetEvery` refills with each period. It may also refill after each term
    within one, though not in an extension, and it does while a biller's renewal is awaited."""
    e, period, term, zone = base.entitlement, stretch.period, stretch.term, stretch.time_zone
    start, end, refill = period.starts_at, period.ends_at, base.refills.get(stretch.base_plan_id)
    until = min(filter(None, (period.extended_from, end)), default=None)
    if end and at >= end and e.external_id and period.grace_ends_at:
        opens_at, closes_at = calendar.window(end, term, at, zone) if term else (end, None)
    elif term and (refill == Refill.ALWAYS or (refill == Refill.IF_BILLED and e.external_id)):
        opens_at, closes_at = _within(start, until, term, at, zone)
        closes_at = end if closes_at == until else closes_at
    else:
        return start, end
    return opens_at if opens_at > (e.refills_from or BEGINNING) else start, closes_at


def _billed_bounds(reset: Term, stretch: _Stretch, at: datetime) -> tuple[datetime, datetime]:
    """Windows count from each of the biller's periods, and go on from the end of the last."""
    start, end, zone = stretch.period.starts_at, stretch.period.ends_at, stretch.time_zone
    if end and at >= end:
        return calendar.window(end, reset, at, zone)
    return _within(start, end, reset, at, zone)


def _within(
    start: datetime, end: datetime | None, length: Term, at: datetime, zone: str
) -> tuple[datetime, datetime]:
    """A biller's months and zone may differ a little from ours, so a short remainder of a period
    belongs to the window before it."""
    latest_start = max(start, end - length.length * REMAINDER - TICK) if end else FOREVER
    opens_at, closes_at = calendar.window(start, length, min(at, latest_start), zone)
    return opens_at, end if end and closes_at > latest_start else closes_at
