"""Lengths of time, and where they lead on a zone's wall clock."""

from datetime import UTC, datetime, time, timedelta
from functools import cache
from itertools import count
from math import inf
from zoneinfo import ZoneInfo

from tests.model.reference import DAY

ORIGIN = datetime(2027, 1, 1, tzinfo=UTC)
# With no summer time, with an hour of it, with one that skips midnight, and with half an hour.
ZONES = ("UTC", "Europe/Oslo", "America/Santiago", "Australia/Lord_Howe")
# Any other length is a whole number of days, or else of hours. This one is a month's on average.
MONTH = 30.436875 * DAY


def _minutes(local):
    return round((local.astimezone(UTC) - ORIGIN).total_seconds() / 60)


@cache
def after(t, length, zone, times=1):
    """Hours are elapsed time. Days and months keep the time of day, or the start of the day."""
    if inf in (t, length):
        return inf
    if not length * times or (length != MONTH and length % DAY):
        return t + length * times
    local = (ORIGIN + timedelta(minutes=t)).astimezone(ZoneInfo(zone))
    day = local.date()
    starts_day = (ORIGIN + timedelta(minutes=t - 1)).astimezone(local.tzinfo).date() != day
    if length == MONTH:
        year, month = divmod(day.year * 12 + day.month - 1 + times, 12)
        first = day.replace(year, month + 1, 1)
        days = (first + timedelta(days=n) for n in range(day.day))
        day = max(each for each in days if each.month == first.month)
    else:
        day += timedelta(minutes=length * times)
    clock = time() if starts_day else time(local.hour, local.minute)
    return _minutes(datetime.combine(day, clock, local.tzinfo))


def around(anchor, length, zone, t):
    """The boundaries on either side of an instant, each counted from the anchor."""
    first = max(int((t - anchor) // length) - 2, 0)
    n = next(n for n in count(first) if after(anchor, length, zone, n + 1) > t)
    return after(anchor, length, zone, n), after(anchor, length, zone, n + 1)


def on_calendar(length, zone, t):
    """The calendar's own boundaries: days from midnight, weeks from Monday, months from the 1st."""
    return around(_minutes(datetime(2024, 1, 1, tzinfo=ZoneInfo(zone))), length, zone, t)
