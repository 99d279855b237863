"""Sums the days that `usage_days` lacks, as after an upgrade or a change of time zone."""

from datetime import date, datetime, timedelta

from app.domain.core.calendar import FOREVER, local_date, start_of_day
from app.services.core.transactions import Write

# A piece is whole days, so it may have more.
_ROWS_AT_ONCE = 20_000


def day_edges(first: date, last: date, zone: str) -> list[datetime]:
    return [start_of_day(first + timedelta(days=n), zone) for n in range((last - first).days + 2)]


async def sum_piece(write: Write, organization_id: str, key: str) -> None:
    """Sums the latest days that are left. The organization must be locked."""
    pool = {"organization_id": organization_id, "key": key}
    for zone, before in await write.fetch("usage.left", **pool):
        until = FOREVER if before == date.max else start_of_day(before, zone)
        [(*span, count)] = await write.fetch("usage.piece", until=until, size=_ROWS_AT_ONCE, **pool)
        days = [local_date(each, zone) for each in span if each]
        since = days[0] if count == _ROWS_AT_ONCE else None
        await write.fetch("usage.clear", since=since, before=before, **pool)
        if days:
            edges = day_edges(days[0], days[1], zone)
            await write.fetch("usage.fill", first_day=days[0], edges=edges, **pool)
