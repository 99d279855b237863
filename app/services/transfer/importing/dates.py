"""Settles when each row starts and ends, and which rows are only history."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from zoneinfo import ZoneInfo

from app.domain.core import calendar
from app.domain.core.calendar import FOREVER, LAST_YEAR, NO_END, TICK
from app.domain.transfer import Findings, Mark, Record

_OVER = {Mark.CANCELLED, Mark.EXPIRED}


def instant(value: date, zone: str, *, is_end: bool) -> datetime:
    """A date as an end is the last day covered."""
    if isinstance(value, datetime):
        return value if value.tzinfo else value.replace(tzinfo=ZoneInfo(zone))
    if value.year > LAST_YEAR:
        return FOREVER
    day = max(value, date(calendar.FIRST_YEAR, 1, 1))
    return (calendar.end_of_day if is_end else calendar.start_of_day)(day, zone)


def end_of(record: Record, zone: str) -> datetime | None:
    """None if the row leaves its end to the plan."""
    given = record.ends_at or record.end_date
    return instant(given, zone, is_end=True) if given else None


def settle(record: Record, zone: str, now: datetime, findings: Findings) -> None:
    """Leaves a local day in each date field, and beside it the instant, if the row has one."""
    record.start_date, record.starts_at = _both(record.start_date, record.starts_at, zone, False)
    record.end_date, record.ends_at = _both(record.end_date, record.ends_at, zone, True)
    is_leaving = record.cancel_at_period_end or record.auto_renew is False
    if record.ended_at and record.ended_at != NO_END:
        is_leaving = True
        if record.cancel_at_period_end and _OVER.isdisjoint(record.grantbook_status):
            # Stripe, for one, dates a cancellation from when it was asked for.
            warning = (
                f"Where cancel_at_period_end is true, as in row {record.row}, ended_at is not read."
            )
            findings.warn_once("ended_at", warning)
        else:
            _end_early(record, instant(record.ended_at, zone, is_end=True), zone, now)
    if is_leaving and _OVER.isdisjoint(record.grantbook_status):
        record.grantbook_status, record.says_active = (
            (*record.grantbook_status, Mark.CANCELLED),
            False,
        )


def _both(
    day: date | None, exact: date | None, zone: str, is_end: bool
) -> tuple[date | None, datetime | None]:
    """An export has both. If they disagree, someone has edited the date, which then counts."""
    for given in (day, exact):
        if isinstance(given, datetime):
            at = instant(given, zone, is_end=is_end)
            local = calendar.local_date(at - TICK if is_end else at, zone)
            if day in (None, given, local):
                return local, at
    return day or exact, None


def _end_early(record: Record, end: datetime, zone: str, now: datetime) -> None:
    """An end that is still to come counts even if it lies in a later period."""
    if end <= now:
        end = min(end, end_of(record, zone) or FOREVER)
    if start := record.starts_at or record.start_date:
        end = max(end, instant(start, zone, is_end=False) + TICK)
    record.end_date, record.ends_at = calendar.last_day_covered(end, zone), end


def retire_earlier_terms(rows: Iterable[tuple[object, Record, str]], now: datetime) -> None:
    """Where one instance is allowed, a customer's terms that are over make way for the last.

    Each row comes with what it is the one instance of, and its zone.
    """
    rivals = defaultdict(list)
    for place, record, zone in rows:
        if Mark.REVOKED not in record.grantbook_status:
            rivals[place].append((end_of(record, zone) or FOREVER, record.says_active, record))
    for group in (each for each in rivals.values() if len(each) > 1):
        *earlier, (last_end, _, _) = sorted(group, key=lambda each: each[:2])
        for end, says_active, record in earlier:
            if end <= now and end < last_end and not says_active:
                # Its subscription, if it was another, stays free to come back.
                record.grantbook_status = *record.grantbook_status, Mark.REVOKED
                record.billing_id = None
