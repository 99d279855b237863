"""How far back a change to an entitlement reaches, and whether a biller comes or goes."""

from datetime import datetime
from enum import IntEnum
from typing import NamedTuple

from app.domain.core.calendar import FOREVER
from app.domain.entitlements.timeline import Timeline


class Link(IntEnum):
    """Whether a change gave the entitlement's windows another calendar: a biller's, or its own."""

    SAME = 0
    # The running window goes on, until the new calendar's next boundary.
    CHANGED = 1
    # A biller's period now says when the running window opened.
    TAKEN_OVER = 2


class Reach(NamedTuple):
    """What a change to one entitlement bears on. It leaves all before `since` alone."""

    entitlement_id: str
    since: datetime
    # The end that the entitlement had before the change.
    old_end: datetime = FOREVER
    link: Link = Link.SAME


def reach_of(old: Timeline, new: Timeline, now: datetime, is_taken_over: bool) -> Reach:
    """Works out what a change reaches, from an entitlement's timeline before and after it."""
    was, e = old.entitlement, new.entitlement
    instants = [now, *(mark[0] for mark in old.marks() ^ new.marks())]
    if e.parent_id:
        return Reach(e.id, min(instants))
    if is_taken_over:
        instants.append(new.period_at(now).starts_at)
    is_relinked = bool(was.external_id) != bool(e.external_id)
    link = Link.TAKEN_OVER if is_taken_over else Link.CHANGED if is_relinked else Link.SAME
    return Reach(e.id, min(instants), was.ends_at or FOREVER, link)
