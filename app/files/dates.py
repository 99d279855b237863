"""Reads a date in any spelling that has one meaning, and refuses the rest."""

import re
import unicodedata
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import Literal

from app.domain.core.calendar import FIRST_YEAR, LAST_YEAR, NO_END
from app.domain.core.errors import quoted

Order = Literal["dmy", "mdy", "ymd"]

_MONTHS = "january february march april may june july august september october november december"
_TIME = re.compile(
    r"(?:t|,?\s+)(\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?)\s*([ap]m)?\s*"
    r"(z|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?(?: utc)?|utc|gmt)?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b(\s+of\b)?")
_THREE_PARTS = re.compile(
    r"(\d++|[a-z]++)[-/., 年년]*(\d++|[a-z]++)[-/., 月월]*(\d+)[.日일]?", re.ASCII
)
_LAST_SHORT_YEAR = 68
# Before this, a date is a count, or a year, that a spreadsheet has taken for a day number.
FIRST_REAL_DAY = date(1910, 1, 1)


class NoDate(ValueError):
    """It may be another system's way to say that there is none."""


@lru_cache(maxsize=20_000)
def parse(text: str, order: Order | None) -> date:
    """A datetime if a time of day went with it, in the zone that it names. Raises ValueError."""
    plain = " ".join(unicodedata.normalize("NFKC", text).lower().split())
    if re.fullmatch(r"[1-4]\d{9}(\d{3})?", plain):
        moment = datetime.fromtimestamp(int(plain[:10]), UTC)
        return moment + timedelta(milliseconds=int(plain[10:] or 0))
    if plain == "never":
        return NO_END
    if clock := _TIME.search(plain):
        plain = plain[: clock.start()]
    plain = _ORDINAL.sub("", _WEEKDAY.sub("", plain))
    if re.fullmatch(r"(19|2\d|99)\d{6}", plain, re.ASCII):
        plain = f"{plain[:4]}-{plain[4:6]}-{plain[6:]}"
    if re.fullmatch(r"\d{5}([.,]\d+)?", plain):
        raise ValueError(
            f"{quoted(text)} is a spreadsheet's day number; format the cell as a date."
        )
    if not (parts := _THREE_PARTS.fullmatch(plain)):
        raise NoDate(f"{quoted(text)} is not a date; write it as 2027-01-31.")
    written = dict(zip(_order_of(text, parts.groups(), order), parts.groups(), strict=True))
    try:
        day = date(_year(written["y"]), _month(written["m"]), int(written["d"]))
        return (
            _with_time(day, *clock.groups()) if clock and FIRST_YEAR < day.year < LAST_YEAR else day
        )
    except (ValueError, OverflowError) as error:
        raise NoDate(f"{quoted(text)} is not a date: {error}.") from None


def _with_time(day: date, clock: str, half: str | None, zone: str | None) -> datetime:
    hour, _, rest = clock.replace(",", ".").partition(":")
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    offset = "" if zone is None else zone.strip("zutcgm ") or "Z"
    # 24:00 is the end of the day.
    is_late = hours == 24 and not rest.strip("0:.")
    return datetime.fromisoformat(
        f"{day + timedelta(is_late)}T{0 if is_late else hours:02}:{rest}{offset}"
    )


def _order_of(text: str, parts: tuple[str, ...], order: Order | None) -> Order:
    first, second, third = parts
    if first.isalpha():
        return "mdy"
    if len(first) == 4:
        return "ymd"
    if second.isalpha():
        return "ymd" if order == "ymd" and len(third) <= 2 else "dmy"
    if len(third) != 4:
        if order:
            return order
        raise ValueError(f"{quoted(text)} has a short year; pass --date-order dmy, mdy or ymd.")
    if order in ("dmy", "mdy"):
        return order
    if int(first) > 12 or int(first) == int(second):
        return "dmy"
    if int(second) > 12:
        return "mdy"
    raise ValueError(f"{quoted(text)} could be day or month first; pass --date-order dmy or mdy.")


def _year(written: str) -> int:
    if len(written) == 4:
        return int(written)
    # 99 could be 1999, or someone's way of writing "never".
    if len(written) != 2 or int(written) > _LAST_SHORT_YEAR:
        raise ValueError("its year needs four digits")
    return 2000 + int(written)


def _month(written: str) -> int:
    if written.isdigit():
        return int(written)
    for number, name in enumerate(_MONTHS.split(), 1):
        if len(written) >= 3 and name.startswith(written):
            return number
    raise ValueError("month names must be in English")
