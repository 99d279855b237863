from calendar import monthrange
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from app.domain.core.calendar import (
    ELAPSED,
    TICK,
    Term,
    TermUnit,
    boundary,
    end_of_day,
    last_day_covered,
    local_date,
    start_of_day,
    window,
)

MONTH = Term(1, TermUnit.MONTH)
# Havana, Sao Paulo, Santiago and Beirut skip midnight. Lord Howe shifts by half an hour.
ZONES = st.sampled_from(
    [
        "UTC",
        "America/New_York",
        "Europe/Oslo",
        "America/Havana",
        "America/Sao_Paulo",
        "America/Santiago",
        "Asia/Beirut",
        "Australia/Lord_Howe",
        "Pacific/Kiritimati",
        "Asia/Kathmandu",
    ]
)
ANY_DAY = st.dates(date(2000, 1, 1), date(2100, 12, 31))
DAYS = st.one_of(
    ANY_DAY,
    ANY_DAY.map(lambda day: day.replace(day=monthrange(day.year, day.month)[1])),
    st.sampled_from([date(2024, 2, 29), date(2018, 11, 4), date(2024, 3, 10), date(2024, 9, 8)]),
)
INSTANTS = st.builds(datetime.combine, DAYS, st.times(), st.just(UTC))
TERMS = st.builds(Term, st.integers(1, 14), st.sampled_from(TermUnit))


@given(DAYS, ZONES)
@example(date(2018, 11, 4), "America/Sao_Paulo")
@example(date(2024, 11, 3), "America/Havana")
def test_a_day_runs_from_its_first_instant_to_the_next_days(day, zone):
    start, end = start_of_day(day, zone), end_of_day(day, zone)
    assert local_date(start - TICK, zone) < local_date(start, zone) == day
    assert last_day_covered(end, zone) == day < local_date(end, zone)


@given(DAYS, ZONES, st.integers(0, 60))
@example(date(2018, 11, 4), "America/Sao_Paulo", 1)
@example(date(2018, 10, 4), "America/Sao_Paulo", 1)
def test_months_from_the_start_of_a_day_land_on_the_start_of_the_clamped_day(day, zone, months):
    year, month = day.year, day.month
    for _ in range(months):
        year, month = (year + 1, 1) if month == 12 else (year, month + 1)
    expected = date(year, month, min(day.day, monthrange(year, month)[1]))
    assert boundary(start_of_day(day, zone), MONTH, months, zone) == start_of_day(expected, zone)


@given(INSTANTS, TERMS, ZONES, st.integers(0, 40))
def test_a_boundary_keeps_the_wall_clock_unless_that_is_skipped_or_its_unit_is_elapsed(
    anchor, term, zone, n
):
    wall = anchor.astimezone(ZoneInfo(zone))
    result = boundary(anchor, term, n, zone).astimezone(ZoneInfo(zone))
    if term.unit in ELAPSED:
        each = timedelta(minutes=1 if term.unit == TermUnit.MINUTE else 60)
        assert boundary(anchor, term, n, zone) - anchor == each * term.count * n
        return
    shifted = (result - timedelta(hours=2)).utcoffset() != result.utcoffset()
    starts_its_day = start_of_day(wall.date(), zone) == anchor
    assert result.time() == wall.time() or shifted or starts_its_day


@given(INSTANTS, TERMS, ZONES, st.integers(0, 40))
def test_windows_tile_time_with_no_gap_or_overlap(anchor, term, zone, n):
    start, end = boundary(anchor, term, n, zone), boundary(anchor, term, n + 1, zone)
    assert start < end
    assert (
        window(anchor, term, start, zone) == window(anchor, term, end - TICK, zone) == (start, end)
    )


@pytest.mark.parametrize(
    ("anchor", "term", "n", "zone", "expected"),
    [
        ("2024-02-29T00:00Z", Term(1, TermUnit.YEAR), 1, "UTC", "2025-02-28T00:00Z"),
        ("2024-02-29T00:00Z", Term(1, TermUnit.YEAR), 4, "UTC", "2028-02-29T00:00Z"),
        ("2096-02-29T00:00Z", Term(4, TermUnit.YEAR), 1, "UTC", "2100-02-28T00:00Z"),
        (
            "2024-03-09T12:00-05:00",
            Term(1, TermUnit.DAY),
            1,
            "America/New_York",
            "2024-03-10T12:00-04:00",
        ),
        (
            "2024-03-03T02:30-05:00",
            Term(1, TermUnit.WEEK),
            1,
            "America/New_York",
            "2024-03-10T03:30-04:00",
        ),
        (
            "2024-03-03T02:30-05:00",
            Term(1, TermUnit.WEEK),
            2,
            "America/New_York",
            "2024-03-17T02:30-04:00",
        ),
        ("2024-10-03T01:30-04:00", MONTH, 1, "America/New_York", "2024-11-03T01:30-04:00"),
    ],
)
def test_known_boundaries(anchor, term, n, zone, expected):
    start = datetime.fromisoformat(anchor).astimezone(UTC)
    assert boundary(start, term, n, zone) == datetime.fromisoformat(expected)
