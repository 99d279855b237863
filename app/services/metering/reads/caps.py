"""Reading customers' own caps, and what all caps have counted."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from app.domain.metering.caps import CapRecords, CapTerms
from app.domain.metering.counters import Member
from app.domain.metering.holdings import View
from app.domain.metering.pools import Pool
from app.domain.metering.tallies import CapWindow, LimitWindow, Tally, TallyName
from app.services.core.session import Session

NOBODY = ("", "")
_NO_WINDOW = {
    "every_count": 0,
    "every_unit": "",
    "is_rolling": False,
    "opens_at": 0,
    "closes_at": 0,
}


class Owned(NamedTuple):
    organization_id: str
    limit_key: str
    tally: Tally

    def row(self, now: datetime) -> dict[str, Any]:
        (member, scope, window, zone), tally = self.tally.name, self.tally
        at, (kind, name) = max(now, tally.counted_at), member or NOBODY
        return {
            **_NO_WINDOW,
            **window._asdict(),
            "organization_id": self.organization_id,
            "limit_key": self.limit_key,
            "beneficiary_type": kind,
            "beneficiary_id": name,
            "scope": scope or "",
            "time_zone": zone,
            "buckets": {str(expiry): str(n) for expiry, n in tally.live(at).items()},
            "counted_at": at,
            "needed_until": tally.needed_until(at),
        }


def stored_tally(columns: Sequence[Any]) -> Tally:
    kind, name, scope, count, unit, is_rolling, zone, buckets, counted_at, *edges = columns
    window = CapWindow(count, unit, is_rolling) if unit else LimitWindow(*edges)
    amounts = {int(expiry): Decimal(amount) for expiry, amount in buckets.items()}
    return Tally(
        TallyName((kind, name) if name else None, scope or None, window, zone),
        counted_at,
        amounts,
        True,
    )


async def load(session: Session, wanted: Sequence[tuple[str, Pool, Iterable[Member]]]) -> None:
    """Gives each organization's pool its caps, and those of some members, with their tallies."""
    places = [(owner, pool, m) for owner, pool, members in wanted for m in (None, *members)]
    rows = await session.fetch(
        "caps.of_pools",
        ids=[owner for owner, _, _ in places],
        keys=[pool.key for _, pool, _ in places],
        member_types=[(member or NOBODY)[0] for _, _, member in places],
        member_ids=[(member or NOBODY)[1] for _, _, member in places],
    )
    for (_, pool, member), (zone, own, tallies) in zip(places, rows, strict=True):
        records = pool.cap_records = pool.cap_records or CapRecords(zone)
        for count, unit, is_rolling, quantity in own:
            window = CapWindow(count, unit, is_rolling) if unit else None
            records.own.append(CapTerms(quantity, window, member, None))
        records.tallies |= {tally.name: tally for tally in map(stored_tally, tallies)}
    missing = []
    for owner, pool, member in places:
        assert pool.cap_records
        for name in pool.tally_names(View(session.now, None, member)):
            if name not in pool.cap_records.tallies:
                tally = pool.cap_records.tallies[name] = Tally(name, session.now)
                missing.append(Owned(owner, pool.key, tally))
    await recount(session, missing)


async def recount(session: Session, empty: Sequence[Owned]) -> None:
    """Fills tallies from the ledger. A write stores them, so it is done once for each."""
    for of_members in (False, True):
        group = [each for each in empty if bool(each.tally.name.member) == of_members]
        buckets = [each.tally.name.buckets(each.tally.counted_at) for each in group]
        requests = [
            {"id": owner, "key": key, "scope": tally.name.scope}
            | dict(zip(("kind", "name"), tally.name.member or NOBODY, strict=True))
            | {"edges": [datetime.fromtimestamp(each.start, UTC) for each in its_buckets]}
            for (owner, key, tally), its_buckets in zip(group, buckets, strict=True)
        ]
        if requests:
            rows = await session.fetch("caps.recount", requests=requests, of_members=of_members)
            for position, index, amount in rows:
                if index:
                    edge = requests[position - 1]["edges"][index - 1]
                    group[position - 1].tally.add(edge, amount)
