"""The events that the passing of time causes, and when each falls due."""

from datetime import datetime, timedelta
from enum import StrEnum

from app.domain.catalog.plans import RenewalMode
from app.domain.entitlements.lifecycle import automatic_renewal_at, renewal_due_at
from app.domain.entitlements.records import Entitlement
from app.domain.entitlements.timeline import Timeline


class Notice(StrEnum):
    STARTED = "started"
    EXPIRING_SOON = "expiring_soon"
    RENEWAL_DUE = "renewal_due"
    ENTERED_GRACE = "entered_grace"
    EXPIRED = "expired"


def schedule(e: Entitlement, expiring_lead: timedelta = timedelta(0)) -> dict[str, datetime]:
    """Every notice that the entitlement's facts call for, sent or not."""
    if e.revoked_at or e.never_starts:
        return {}
    moments: dict[str, datetime] = {Notice.STARTED: e.starts_at}
    if e.ends_at is None or e.renews_itself:
        return moments
    moments[Notice.EXPIRING_SOON] = max(e.ends_at - expiring_lead, e.starts_at)
    waits_for_a_call = e.mode in (RenewalMode.MANUAL, RenewalMode.EXTERNAL)
    if waits_for_a_call and e.cancelled_at is None and (due_at := renewal_due_at(e)):
        moments[Notice.RENEWAL_DUE] = max(due_at, e.starts_at)
    if e.grace_ends_at:
        moments[Notice.ENTERED_GRACE] = e.ends_at
    moments[Notice.EXPIRED] = e.grace_ends_at or e.ends_at
    return moments


def _worth_sending(e: Entitlement, notice: str, now: datetime) -> bool:
    """A warning of the end is of no use after it."""
    warning = notice in (Notice.EXPIRING_SOON, Notice.RENEWAL_DUE)
    return not (warning and e.ends_at and e.ends_at <= now)


def at_issue(e: Entitlement, now: datetime) -> list[str]:
    """What was already past when the entitlement was recorded is history, not news."""
    return [
        notice
        for notice, at in schedule(e).items()
        if at > now or (notice == Notice.RENEWAL_DUE and _worth_sending(e, notice, now))
    ]


def after_change(before: Entitlement, e: Entitlement, now: datetime) -> list[str]:
    """Withdraws the notices that no longer hold, and arms those that a new end calls for."""
    old, pending = schedule(before), []
    same_end = before.ends_at == e.ends_at and before.plan_id == e.plan_id
    for notice, at in schedule(e).items():
        was_pending = notice in before.notices_left
        if notice == Notice.STARTED:
            armed = was_pending or at > now
        elif notice == Notice.EXPIRED:
            armed = was_pending or at > now or notice not in old
        elif before.ends_at == e.ends_at and notice in old:
            armed = was_pending
        elif same_end and notice == Notice.RENEWAL_DUE:
            armed = was_pending and _worth_sending(e, notice, now)
        elif notice == Notice.ENTERED_GRACE:
            armed = e.grace_ends_at is not None and e.grace_ends_at > now
        else:
            armed = _worth_sending(e, notice, now)
        if armed:
            pending.append(notice)
    return pending + _dormant(e, before.notices_left)


def _dormant(e: Entitlement, pending: list[str]) -> list[str]:
    """A cancellation only silences `renewal_due`, so that lifting it sends the notice once."""
    return [Notice.RENEWAL_DUE] if e.cancelled_at and Notice.RENEWAL_DUE in pending else []


def take_due(e: Entitlement, now: datetime, expiring_lead: timedelta) -> list[tuple[str, datetime]]:
    moments = schedule(e, expiring_lead)
    due = [(notice, at) for notice, at in moments.items() if notice in e.notices_left]
    e.notices_left = [notice for notice, at in due if at > now] + _dormant(e, e.notices_left)
    return sorted(((notice, at) for notice, at in due if at <= now), key=lambda pair: pair[1])


def wake_at(timeline: Timeline) -> datetime | None:
    """When the clock job next has work here. It finds `expiring_soon` by the end instead,
    because that lead time is a setting."""
    e = timeline.entitlement
    notices = [at for notice, at in schedule(e).items() if notice in e.notices_left]
    ends = [override.ends_at for override in timeline.overrides if not override.is_over]
    steps = automatic_renewal_at(e), e.changes_at, e.revokes_at
    return min(filter(None, (*notices, *ends, *steps)), default=None)
