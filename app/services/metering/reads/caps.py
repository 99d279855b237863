"""Reading custom caps, and what all caps have counted."""

from collections.abc import Sequence
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from app.domain.core.attributes import Pair
from app.domain.core.entities import EntityKey
from app.domain.metering import capping
from app.domain.metering.caps import CapRecords, CapTerms
from app.domain.metering.holdings import View
from app.domain.metering.pools import Pool, PoolName
from app.domain.metering.tallies import Bucket, CapWindow, LimitWindow, Tally, TallyName
from app.services.core.session import Session

NOBODY = ("", "")
_SUBJECT = "beneficiary_type", "beneficiary_id", "attribute_key", "attribute_value"
_NO_WINDOW = dict(zip(CapWindow._fields + LimitWindow._fields, (0, "", False, 0, 0), strict=True))


def subject_columns(beneficiary: EntityKey | None, attribute: Pair | None) -> dict[str, str]:
    return dict(zip(_SUBJECT, (*(beneficiary or NOBODY), *(attribute or NOBODY)), strict=True))


def _subject(columns: Sequence[str]) -> tuple[EntityKey | None, Pair | None]:
    kind, who, key, value = columns
    return (kind, who) if who else None, (key, value) if key else None


def tally_row(tally: Tally, now: datetime) -> dict[str, Any]:
    (beneficiary, entitlement_id, window, zone, attribute), (owner, key) = tally.name, tally.pool
    at = tally.kept_from(now)
    row = {"organization_id": owner, "limit_key": key, "scope": entitlement_id or ""}
    row |= {"time_zone": zone, **subject_columns(beneficiary, attribute)}
    buckets = {str(expiry): str(amount) for expiry, amount in tally.live(at).items()}
    counted = {"buckets": buckets, "counted_at": at, "needed_until": tally.needed_until(now)}
    return {**_NO_WINDOW, **window._asdict(), **row, **counted}


def stored_tally(pool: PoolName, columns: Sequence[Any]) -> Tally:
    entitlement_id, count, unit, is_rolling, zone, buckets, counted_at, *edges = columns[4:]
    window = CapWindow(count, unit, is_rolling) if unit else LimitWindow(*edges)
    beneficiary, attribute = _subject(columns[:4])
    name = TallyName(beneficiary, entitlement_id or None, window, zone, attribute)
    return Tally(pool, name, counted_at, {int(at): Decimal(n) for at, n in buckets.items()}, True)


def stored_cap(columns: Sequence[Any]) -> CapTerms:
    count, unit, is_rolling, quantity, is_alert = columns[4:]
    window = CapWindow(count, unit, is_rolling) if unit else None
    beneficiary, attribute = _subject(columns[:4])
    return CapTerms(quantity, window, beneficiary, None, attribute, is_alert)


async def load(session: Session, wanted: Sequence[tuple[str, Pool, Sequence[View]]]) -> None:
    """Gives each organization's pool the caps that bear on some views, with their tallies."""
    places = []
    for owner, pool, views in wanted:
        places += [(owner, pool, (*(v.beneficiary or NOBODY), *NOBODY)) for v in views if not v.at]
        places += [(owner, pool, (*NOBODY, *pair)) for pair in views[0].attributes]
    columns = zip(*((o, pool.key, *subject) for o, pool, subject in places), strict=True)
    names = "ids", "keys", "kinds", "names", "attribute_keys", "attribute_values"
    rows = await session.fetch("caps.of_pools", **dict(zip(names, columns, strict=True)))
    for (owner, pool, _), (zone, custom, tallies) in zip(places, rows, strict=True):
        records = pool.cap_records = pool.cap_records or CapRecords((owner, pool.key), zone)
        records.custom += map(stored_cap, custom)
        records.tallies |= {(t := stored_tally(records.pool, each)).name: t for each in tallies}
    needed: dict[Tally, list[datetime]] = {}
    for pool, view in ((pool, view) for _, pool, views in wanted for view in views):
        assert pool.cap_records
        for tally in capping.tallies(pool.bare_limits(view), pool.cap_records, view):
            needed.setdefault(tally, []).append(view.at or view.now)
    await recount(session, {each: each.lacking(at, session.now) for each, at in needed.items()})
    for tally in needed:
        tally.counted_at = min(tally.counted_at, session.now)


async def recount(session: Session, wanted: dict[Tally, list[Bucket]]) -> None:
    """Fills some buckets of each tally from the ledger."""
    for is_personal in (False, True):
        group = [t for t in wanted if wanted[t] and bool(t.name.beneficiary) == is_personal]
        requests = [
            {"pool": t.pool, "who": t.name.beneficiary, "entitlement_id": t.name.entitlement_id}
            | {"attribute": t.name.attribute}
            | {"edges": [datetime.fromtimestamp(at, UTC) for b in wanted[t] for at in b[:2]]}
            for t in group
        ]
        if requests:
            rows = await session.fetch("caps.recount", requests=requests, is_personal=is_personal)
            # Each bucket has two edges, so an even index is a gap between buckets.
            for position, index, amount in (row for row in rows if row[1] and row[1] % 2):
                group[position - 1].add(requests[position - 1]["edges"][index - 1], amount)
