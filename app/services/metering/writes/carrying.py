"""What a change to entitlements does to pools that are already in use."""

from collections.abc import Collection, Sequence
from datetime import datetime

from app.domain.catalog.plans import LimitFamily
from app.domain.entitlements.records import Entitlement, SourceType
from app.domain.metering.holdings import View
from app.domain.metering.ledger import Operation, Posting
from app.services.core.transactions import Write
from app.services.metering.reads import limits
from app.services.metering.writes.locked_pools import LockedPools, PoolName, Target, decide_all


async def correct_rollover(write: Write, organization_ids: Sequence[str], since: datetime) -> None:
    """Call it after any change of terms, with the first instant that the change bears on.

    A later window can have a counter even if that instant is now, since usage may be dated ahead.
    """

    def correct(locked: LockedPools, index: int) -> None:
        pool = locked.pools[names[index]]
        for holding in pool.holdings:
            later = (c for c in holding.counters.get(pool.key, ()) if c.counts_from > since)
            locked.touch([c for c in later if pool.correct(holding, c, write.now)])

    rows = await write.fetch("counters.rolling_after", ids=organization_ids, since=since)
    if names := [(owner, key) for owner, key in rows]:
        wanted = [(owner, Target(key)) for owner, key in names]
        await decide_all(write, wanted, correct, dict.fromkeys(names, since))


async def review_low_pools(write: Write, pools: Collection[PoolName]) -> None:
    if names := list(pools):
        wanted = [(owner, Target(key)) for owner, key in names]
        await decide_all(write, wanted, lambda locked, index: locked.note_limits(names[index]))


async def take_over_usage(write: Write, old: Entitlement, new: Entitlement) -> None:
    """Takes from a new add-on's quotas what its forerunner spent of the windows that still run."""

    def take(locked: LockedPools, index: int) -> None:
        key, amount = spent[index]
        pool = locked.pools[new.organization_id, key]
        [holding] = [each for each in pool.holdings if each.entitlement.id == new.id]
        if (heir := pool.limit_of(holding, View(write.now))) and heir.counter.granted is not None:
            reason = f"Spent in this window on #{old.number}, which this takes the place of."
            posting = Posting(write.now, reason, SourceType.BILLING)
            posting.post(pool.keep(heir), Operation.ADJUST, -amount)
            locked.enter(posting, write.caller.name)

    [had] = await limits.of_entitlements(write, [limits.place_of(old)])
    spent = [
        (limit.terms.key, amount)
        for limit in had
        if limit.terms.family == LimitFamily.QUOTA
        if (amount := limit.counter.used + limit.counter.reserved - limit.counter.adjusted) > 0
    ]
    wanted = [(new.organization_id, Target(key, entitlement_id=new.id)) for key, _ in spent]
    await decide_all(write, wanted, take)
