"""Settles when each row starts and ends, and which rows are only history."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from typing import Literal
from zoneinfo import ZoneInfo

from app.domain.core import calendar
from app.domain.core.calendar import FOREVER, LAST_YEAR, NO_END, TICK
from app.domain.transfer import Findings, Mark, Problem, Record

_OVER = {Mark.CANCELLED, Mark.EXPIRED}
_STILL_RENEWS = {Mark.SUSPENDED, Mark.ORGANIZATION_ARCHIVED}

PastEnds = Literal["ended", "renewed"] | None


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
    ends = [instant(each, zone, is_end=True) for each in record.ended_at if each != NO_END]
    if asked := record.cancel_requested_at:
        asked_at, end = instant(asked, zone, is_end=True), end_of(record, zone)
        # It was the end too, if the row has no other or says that it did not wait for that.
        has_end = end or record.runs_by_term or record.cancel_at_period_end
        is_at_once = record.cancel_at_period_end is False or not has_end or end == FOREVER
        if not (ends or record.says_active) and is_at_once:
            ends = [asked_at]
        elif not (ends or record.cancel_at_period_end) and end and max(asked_at, now) < end:
            warning = (
                f"Rows with a cancel_requested_at, like row {record.row}, keep access until their "
                "end_date. If access stopped on that date, map the column to ended_at."
            )
            findings.warn_once("cancel_requested_at", warning)
    runs_out = record.cancel_at_period_end and _OVER.isdisjoint(record.grantbook_status)
    is_running = record.says_active or (runs_out and (end_of(record, zone) or now) > now)
    if ends and is_running and min(ends) <= now:
        cause = (
            "It is past, but the row says that it is active. If that date is only when the "
            "cancellation was asked for, map the column to cancel_requested_at."
        )
        findings.problems.append(Problem(record.row, "ended_at", cause))
    elif ends:
        _end_early(record, min(ends), zone, now)
    # What has no end has no renewal to go without.
    does_not_renew = record.auto_renew is False and record.end_date != NO_END
    is_leaving = ends or asked or record.cancel_at_period_end or does_not_renew
    if is_leaving and _OVER.isdisjoint(record.grantbook_status):
        record.grantbook_status = *record.grantbook_status, Mark.CANCELLED


def settle_past_end(record: Record, choice: PastEnds, findings: Findings) -> None:
    """Its plan would renew it up to now, which is right only if the customer is still there."""
    if choice == "renewed" or set(record.grantbook_status) - _STILL_RENEWS:
        return
    record.grantbook_status = *record.grantbook_status, Mark.EXPIRED
    if choice is None:
        cause = (
            f"It is {record.end_date}, which is past, and the plan renews automatically. If such "
            "customers have left, pass --past-ends ended. If they have paid since, pass "
            "--past-ends renewed."
        )
        findings.problems.append(Problem(record.row, "end_date", cause))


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
