"""What a change to entitlements does to the pools that are already in use."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from operator import attrgetter

from app.domain.core.amounts import ZERO
from app.domain.core.calendar import TICK
from app.domain.entitlements.reaches import Link, Reach
from app.domain.entitlements.records import Entitlement, SourceType
from app.domain.metering import redrawing
from app.domain.metering.books import Origin
from app.domain.metering.counters import Operation
from app.domain.metering.ledger import Move, Posting
from app.domain.metering.limits import Limit
from app.domain.metering.pools import PoolName
from app.domain.metering.redrawing import Refiling
from app.services.core.transactions import Write
from app.services.metering.reads import limits
from app.services.metering.writes.locked_pools import Target, locked_pools

_drawing = attrgetter("opens_at", "closes_at", "redrawn_at", "restarts", "allowance", "carried")


async def redraw(write: Write, reaches: Sequence[Reach]) -> None:
    """Brings every stored window that some saved changes reach into line with them."""
    ids, sinces, *_ = zip(*reaches, strict=True)
    rows = await write.fetch("counters.reached", ids=ids, sinces=sinces, now=write.now)
    wanted = []
    # By pool, and then by the id of the base whose windows are redrawn.
    reached: dict[PoolName, dict[str, Reach]] = {}
    for position, owner, key, base_id, since, read_from, named in rows:
        bases, new = reached.setdefault((owner, key), {}), reaches[position - 1]
        old = bases.get(base_id, new)
        ends, link = min(old.old_end, new.old_end), max(old.link, new.link)
        bases[base_id] = Reach(base_id, min(old.since, since), ends, link)
        at = min(since - TICK, read_from or since)
        wanted += [(owner, Target(key, entitlement_id=each, since=at)) for each in named or [None]]
    refilings: list[tuple[Refiling, Reach]] = []
    async with locked_pools(write, wanted) as locked:
        for name, bases in reached.items():
            pool, since = locked.books.pools[name], min(each.since for each in bases.values())
            for series in pool.series.values():
                before = {counter: _drawing(counter) for counter in series.counters}
                reach = bases.get(series.holding.base.entitlement.id)
                refiling = redrawing.redraw(series, since, reach, write.now)
                if reach and refiling:
                    refilings.append((refiling, reach))
                    locked.books.counters |= {refiling.earlier: None, refiling.later: None}
                locked.books.counters |= {c: None for c in before if _drawing(c) != before[c]}
            pool.forget()
            locked.reviewed.add(name)
    for refiling, reach in refilings:
        await _refile(write, refiling, reach.old_end)
    if refilings:
        # The rows that moved change what their windows leave to later ones.
        await redraw(write, [each._replace(link=Link.SAME) for each in reaches])


async def _refile(write: Write, refiling: Refiling, old_end: datetime) -> None:
    sources, later, earlier = refiling
    await write.fetch(
        "ledger.refile",
        organization_id=later.organization_id,
        entitlement_id=later.entitlement_id,
        key=later.limit_key,
        sources=[each.window_number for each in sources],
        since=min(earlier.opens_at, sources[0].opens_at),
        earlier=earlier.window_number,
        later=later.window_number,
        opens_at=later.opens_at,
        now=write.now,
        # Imported usage is of the period that its row had, which ended within its last day.
        imported_by=old_end - timedelta(days=1) - TICK,
    )


async def _quotas(write: Write, entitlements: Sequence[Entitlement]) -> list[Limit]:
    found = await limits.of_entitlements(write, list(map(limits.place_of, entitlements)))
    return [each for group in found for each in group if each.feature.is_quota]


async def keep_running_windows(write: Write, entitlements: Sequence[Entitlement]) -> None:
    """Stores the bounds that would be lost when the entitlements get another calendar."""
    found = (each for each in await _quotas(write, entitlements) if not each.counter.closes_at)
    kept = [each.counter for each in found if each.counter.window_number or each.feature.rolls_over]
    wanted = [
        (c.organization_id, Target(c.limit_key, entitlement_id=c.entitlement_id)) for c in kept
    ]
    async with locked_pools(write, wanted) as locked:
        for each in kept:
            pool = locked.books.pools[each.organization_id, each.limit_key]
            if limit := pool.limit_of(each.entitlement_id, write.now):
                locked.books.keep(pool, limit)


async def take_over_usage(write: Write, old: Entitlement, new: Entitlement) -> None:
    """Grants a new add-on less, by what its forerunner spent of the windows that still run."""
    counters, owner = [each.counter for each in await _quotas(write, [old])], new.organization_id
    spent = {c.limit_key: n for c in counters if (n := c.used + c.reserved - c.adjusted) > ZERO}
    reason = f"Spent in this window on #{old.number}, which this takes the place of."
    wanted = [(owner, Target(key, entitlement_id=new.id)) for key in spent]
    async with locked_pools(write, wanted) as locked:
        for key, amount in spent.items():
            limit = locked.books.pools[owner, key].limit_of(new.id, write.now)
            if limit and limit.granted is not None:
                posting = Posting([Move(limit, Operation.ADJUST, -amount)])
                origin = Origin(reason, SourceType.BILLING)
                locked.apply((owner, key), posting, origin, write.caller.name)
