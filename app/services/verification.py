"""Recomputes what is cached, and checks what must always hold."""

from collections.abc import AsyncIterator
from datetime import date, timedelta
from typing import NamedTuple

from app.domain.core.amounts import ZERO, plain
from app.domain.core.calendar import local_date
from app.domain.core.callers import COMMAND_LINE
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.scheduling import LOOK_AHEAD
from app.domain.metering.redrawing import drawn_at
from app.domain.metering.tallies import Bucket, Tally
from app.services.core.session import Runtime, Session, Store
from app.services.metering.reads import caps, holdings
from app.services.metering.reads.holdings import HoldingsRequest
from app.services.metering.writes.summing import day_edges

# Each is an entry of sql/queries/verify.sql that returns one sentence for each fault.
CHECKS = (
    *(
        "counters",
        "windows",
        "beneficiaries",
        "reservations",
        "reversals",
        "periods",
        "suspensions",
        "histories",
    ),
    *("seats", "instances", "add_ons", "overrides", "left_out", "statements"),
)
_ORGANIZATIONS_AT_ONCE = 500


class Progress(NamedTuple):
    done: int
    total: int
    faults: list[str]


async def verify(store: Store) -> AsyncIterator[Progress]:
    """Goes through the organizations in one snapshot, so servers can go on writing."""
    async with store.transaction("locks.begin_snapshot") as connection:
        await (runtime := Runtime(connection)).read_clock()
        ids = [row[0] for row in await connection.fetch("verify.organizations")]
        yield Progress(0, len(ids), [])
        for start in range(0, len(ids), _ORGANIZATIONS_AT_ONCE):
            batch = ids[start : start + _ORGANIZATIONS_AT_ONCE]
            faults = [
                row[0]
                for check in CHECKS
                for row in await connection.fetch(f"verify.{check}", ids=batch)
            ]
            # This builds on all the rest, so it is worked out only where that is sound.
            session = Session(runtime, COMMAND_LINE)
            if not faults:
                for recompute in (_rollover, _tallies, _days):
                    faults += await recompute(session, batch)
            yield Progress(start + len(batch), len(ids), faults)


async def _days(session: Session, ids: list[str]) -> list[str]:
    faults = []
    for owner, key, zone, before, *span in await session.fetch("verify.pools", ids=ids):
        first, last = (local_date(each or session.now, zone) for each in span)
        pool = {"organization_id": owner, "key": key, "since": before or date.min}
        edges = day_edges(first, last, zone)
        if day := (await session.fetch("verify.days", first_day=first, edges=edges, **pool))[0][0]:
            faults.append(
                f"organization {owner}, limit {key!r}: reports of {day} differ from the ledger"
            )
    return faults


async def _tallies(session: Session, ids: list[str]) -> list[str]:
    rows = await session.fetch("verify.tallies", ids=ids)
    stored = [caps.stored_tally((owner, key), rest) for owner, key, *rest in rows]
    fresh = {Tally(each.pool, each.name): _all_buckets(each) for each in stored}
    await caps.recount(session, fresh)
    return [
        f"organization {tally.pool[0]}, limit {tally.pool[1]!r}: a cap has counted "
        f"{plain(sum(had.values(), ZERO))}, but the ledger gives {plain(sum(due.values(), ZERO))}, "
        "or gives it at other times"
        for tally, again in zip(stored, fresh, strict=True)
        if (had := tally.live(tally.counted_at)) != (due := again.live(tally.counted_at))
    ]


def _all_buckets(tally: Tally) -> list[Bucket]:
    """Each write moves `counted_at` to within a window of it, so nothing later was counted."""
    start, _, expiry = tally.name.bucket(at := tally.counted_at)
    return tally.name.buckets(at, at + timedelta(seconds=expiry - start) + LOOK_AHEAD)


async def _rollover(session: Session, ids: list[str]) -> list[str]:
    """Each window was left what the one before it had unused. The ledger vouches for that."""
    faults, now = [], session.now
    for owner, key, since in await session.fetch("verify.rolling", ids=ids):
        request = HoldingsRequest(OrganizationRef(owner), key, since, dated=((since, None),))
        [held] = await holdings.read(session, [request], for_writing=True)
        for series in held.pool(key).series.values():
            for counter in series.counters:
                e, had = series.holding.entitlement, counter.carried
                # The windows before one that outlived its calendar cannot be drawn again.
                window = drawn_at(series, max(counter.opens_at, e.starts_at), now)
                if not window or window[::2] != (counter.opens_at, counter.restarts):
                    continue
                if (due := series.carried_into(counter, now)) != had:
                    faults.append(
                        f"entitlement #{e.number} ({e.id}), limit {key!r}, window "
                        f"{counter.window_number}: carried is {plain(sum(had or (), ZERO))}, but "
                        f"earlier windows give {plain(sum(due or (), ZERO))}"
                    )
    return faults
