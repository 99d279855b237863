"""Reading custom caps, and what all caps have counted."""

from collections.abc import Sequence
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from app.domain.metering import capping
from app.domain.metering.caps import CapRecords, CapTerms
from app.domain.metering.holdings import View
from app.domain.metering.pools import Pool
from app.domain.metering.tallies import Bucket, CapWindow, LimitWindow, Tally, TallyName
from app.services.core.session import Session

NOBODY = ("", "")
_NO_WINDOW = dict(zip(CapWindow._fields + LimitWindow._fields, (0, "", False, 0, 0), strict=True))


def tally_row(organization_id: str, key: str, tally: Tally, now: datetime) -> dict[str, Any]:
    beneficiary, entitlement_id, window, zone = tally.name
    at, (kind, name) = tally.kept_from(now), beneficiary or NOBODY
    row = {"organization_id": organization_id, "limit_key": key, "scope": entitlement_id or ""}
    row |= {"beneficiary_type": kind, "beneficiary_id": name, "time_zone": zone}
    buckets = {str(expiry): str(amount) for expiry, amount in tally.live(at).items()}
    counted = {"buckets": buckets, "counted_at": at, "needed_until": tally.needed_until(now)}
    return {**_NO_WINDOW, **window._asdict(), **row, **counted}


def stored_tally(columns: Sequence[Any]) -> Tally:
    kind, who, entitlement_id, count, unit, is_rolling, zone, buckets, counted_at, *edges = columns
    window = CapWindow(count, unit, is_rolling) if unit else LimitWindow(*edges)
    name = TallyName((kind, who) if who else None, entitlement_id or None, window, zone)
    return Tally(name, counted_at, {int(at): Decimal(n) for at, n in buckets.items()}, True)


def stored_cap(columns: Sequence[Any]) -> CapTerms:
    kind, who, count, unit, is_rolling, quantity = columns
    window = CapWindow(count, unit, is_rolling) if unit else None
    return CapTerms(quantity, window, (kind, who) if who else None, None)


async def load(session: Session, wanted: Sequence[tuple[str, Pool, Sequence[View]]]) -> None:
    """Gives each organization's pool the caps that bear on some views, with their tallies."""
    places = [(o, pool, v.beneficiary) for o, pool, views in wanted for v in views if not v.at]
    columns = zip(*((o, pool.key, *(by or NOBODY)) for o, pool, by in places), strict=True)
    names = "ids", "keys", "kinds", "names"
    rows = await session.fetch("caps.of_pools", **dict(zip(names, columns, strict=True)))
    for (_, pool, _), (zone, custom, tallies) in zip(places, rows, strict=True):
        records = pool.cap_records = pool.cap_records or CapRecords(zone)
        records.custom += map(stored_cap, custom)
        records.tallies |= {tally.name: tally for tally in map(stored_tally, tallies)}
    needed: dict[Tally, tuple[str, str, list[datetime]]] = {}
    for owner, pool, views in wanted:
        assert pool.cap_records
        for view in views:
            for tally in capping.tallies(pool.bare_limits(view), pool.cap_records, view):
                needed.setdefault(tally, (owner, pool.key, []))[2].append(view.at or view.now)
    lacking = {t: (*place[:2], t.lacking(place[2], session.now)) for t, place in needed.items()}
    await recount(session, {tally: place for tally, place in lacking.items() if place[2]})
    for tally in needed:
        tally.counted_at = min(tally.counted_at, session.now)


async def recount(session: Session, tallies: dict[Tally, tuple[str, str, list[Bucket]]]) -> None:
    """Fills some buckets of each tally from the ledger of its organization and key."""
    for is_personal in (False, True):
        group = [each for each in tallies if bool(each.name.beneficiary) == is_personal]
        requests = [
            {"id": owner, "key": key, "entitlement_id": each.name.entitlement_id}
            | dict(zip(("kind", "name"), each.name.beneficiary or NOBODY, strict=True))
            | {"edges": [datetime.fromtimestamp(t, UTC) for one in buckets for t in one[:2]]}
            for each in group
            for owner, key, buckets in [tallies[each]]
        ]
        if requests:
            rows = await session.fetch("caps.recount", requests=requests, is_personal=is_personal)
            # Each bucket has two edges, so an even index is a gap between buckets.
            for position, index, amount in (row for row in rows if row[1] and row[1] % 2):
                group[position - 1].add(requests[position - 1]["edges"][index - 1], amount)
