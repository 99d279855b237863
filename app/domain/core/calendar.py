"""Dates, instants and terms. Instants are UTC; arithmetic runs on a zone's wall clock."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from enum import StrEnum
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from app.domain.core.errors import invalid, quoted
from app.domain.core.inputs import Given, check_range

FIRST_YEAR, LAST_YEAR = 1900, 2999
NO_END = date(9999, 12, 31)
TICK = timedelta(microseconds=1)
BEGINNING, FOREVER = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)


class TermUnit(StrEnum):
    DAY = "DAY"
    WEEK = "WEEK"
    MONTH = "MONTH"
    YEAR = "YEAR"
    MINUTE = "MINUTE"
    HOUR = "HOUR"


@dataclass
class Term:
    count: int
    unit: TermUnit

    @property
    def length(self) -> timedelta:
        """On average, for those of the calendar."""
        return _LENGTHS[self.unit] * self.count


# These go by elapsed time, whatever the wall clock does.
ELAPSED = (TermUnit.MINUTE, TermUnit.HOUR)
_LENGTHS = {
    TermUnit.MINUTE: timedelta(minutes=1),
    TermUnit.HOUR: timedelta(hours=1),
    TermUnit.DAY: timedelta(days=1),
    TermUnit.WEEK: timedelta(weeks=1),
    TermUnit.MONTH: timedelta(days=30.436875),
    TermUnit.YEAR: timedelta(days=365.2425),
}
_CENTURY = {
    TermUnit.MINUTE: 52_560_000,
    TermUnit.HOUR: 876_000,
    TermUnit.DAY: 36_500,
    TermUnit.WEEK: 5_200,
    TermUnit.MONTH: 1_200,
    TermUnit.YEAR: 100,
}


def check_term(term: Term, field: str = "count") -> Term:
    return Term(check_range(term.count, field, 1, _CENTURY[term.unit]), term.unit)


@cache
def _zones() -> dict[str, str]:
    # These two are files on some machines, but name no place.
    return {zone.lower(): zone for zone in available_timezones() - {"localtime", "Factory"}}


def check_zone(name: str, field: str) -> str:
    if zone := _zones().get(name.strip().lower()):
        return zone
    raise invalid(field, f"must be an IANA time zone like 'Europe/Oslo', not {quoted(name)}.")


def check_date(day: date, field: str) -> date:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise invalid(field, f"must fall in the years {FIRST_YEAR} to {LAST_YEAR}; it is {day}.")
    return day


def check_instant(instant: datetime, field: str) -> datetime:
    check_date(instant.date(), field)
    return instant.astimezone(UTC)


def start_of_day(day: date, zone: str) -> datetime:
    # Where midnight is skipped, the offset from before the jump gives the day's first instant.
    return datetime.combine(day, time.min, ZoneInfo(zone)).astimezone(UTC)


def end_of_day(day: date, zone: str) -> datetime:
    return start_of_day(day + timedelta(days=1), zone)


def day_of(value: date) -> date:
    """As it is written, whatever its zone."""
    return value.date() if isinstance(value, datetime) else value


def local_date(instant: datetime, zone: str) -> date:
    return instant.astimezone(ZoneInfo(zone)).date()


def local_text(instant: datetime, zone: str) -> str:
    return f"{instant.astimezone(ZoneInfo(zone)):%Y-%m-%d %H:%M} {zone}"


def last_day_covered(ends_at: datetime | None, zone: str) -> date | None:
    return None if ends_at is None else local_date(ends_at - TICK, zone)


def add_months(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def boundary(anchor: datetime, term: Term, n: int, zone: str) -> datetime:
    """The anchor plus n terms. Always from the anchor, so a short month does not shorten all."""
    steps = term.count * n
    if steps == 0:
        return anchor
    if term.unit in ELAPSED:
        return anchor + term.length * n
    local = anchor.astimezone(ZoneInfo(zone))
    # A day that began at 01:00 still stands for "the start of the day".
    clock = time.min if start_of_day(local.date(), zone) == anchor else local.time().replace(fold=0)
    if term.unit in (TermUnit.DAY, TermUnit.WEEK):
        day = local.date() + term.length * n
    else:
        day = add_months(local.date(), steps * (12 if term.unit == TermUnit.YEAR else 1))
    return datetime.combine(day, clock, local.tzinfo).astimezone(UTC)


def add_days(instant: datetime, days: int, zone: str) -> datetime:
    return boundary(instant, Term(1, TermUnit.DAY), days, zone)


def window(anchor: datetime, term: Term, at: datetime, zone: str) -> tuple[datetime, datetime]:
    """The boundaries on either side of `at`. Before the anchor, the first window."""
    n = max(0, (at - anchor) // term.length)
    while (start := boundary(anchor, term, n, zone)) > at and n > 0:
        n -= 1
    while (end := boundary(anchor, term, n + 1, zone)) <= at:
        start, n = end, n + 1
    return start, end


# A Monday, and the first of a month and of a year.
_FIRST_DAY = date(FIRST_YEAR, 1, 1)


def fixed_window(term: Term, at: datetime, zone: str) -> tuple[datetime, datetime]:
    """The calendar's own boundaries on either side of `at`, whenever anything was bought."""
    if term.unit not in ELAPSED:
        return window(start_of_day(_FIRST_DAY, zone), term, at, zone)
    if timedelta(days=1) % term.length:
        return window(start_of_day(_FIRST_DAY, "UTC"), term, at, zone)
    day = local_date(at, zone)
    start, end = window(start_of_day(day, zone), term, at, zone)
    return start, min(end, end_of_day(day, zone))


def requested_end(
    day: Given[date | None] | None,
    instant: Given[datetime | None] | None,
    zone: str,
    fields: tuple[str, str],
    *,
    has_term: bool = False,
) -> tuple[datetime | None, str] | None:
    """The end that a caller gave as a date or an instant, and its field. None if omitted."""
    (day_field, instant_field), last, end = fields, day and day.value, instant and instant.value
    if last and end:
        raise invalid(instant_field, f"cannot be given together with {day_field}.")
    if last:
        return None if last == NO_END else end_of_day(check_date(last, day_field), zone), day_field
    if end:
        return None if end.date() == NO_END else check_instant(end, instant_field), instant_field
    if day is None and instant is None:
        return None
    field = day_field if instant is None else instant_field
    if has_term:
        # Generated clients send null for what they were not given.
        remedy = f"Leave it out for one term, or send {NO_END} for no end."
        raise invalid(field, f"is null, and the plan has a term. {remedy}")
    return None, field
