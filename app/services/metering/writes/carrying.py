"""What a change to entitlements does to counters that are already open."""

from collections.abc import Sequence
from datetime import datetime

from app.domain.catalog.plans import LimitFamily
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.records import Entitlement, SourceType
from app.domain.metering.holdings import View
from app.domain.metering.ledger import Operation, Posting
from app.services.core.transactions import Write
from app.services.metering.reads import holdings, limits
from app.services.metering.reads.holdings import HoldingsRequest
from app.services.metering.writes.locked_pools import LockedPools, Target


async def correct_rollover(write: Write, organization_ids: Sequence[str], since: datetime) -> None:
    """Call it after any change of terms, with the first instant that the change bears on.

    A later window can have a counter even if that instant is now, since usage may be dated ahead.
    """
    pools = await write.fetch("counters.rolling_after", ids=organization_ids, since=since)
    if not pools:
        return
    needs, locked = (
        [HoldingsRequest(OrganizationRef(owner), key, since) for owner, key in pools],
        LockedPools(write),
    )
    read = await holdings.read(write, needs, history=True, for_writing=True)
    for (_, key), found in zip(pools, read, strict=True):
        pool = found.pool(key)
        for holding in found.holdings:
            later = (c for c in holding.counters.get(key, ()) if c.counts_from > since)
            locked.touch([c for c in later if pool.correct(holding, c, write.now)])
    await locked.store()


async def take_over_usage(write: Write, old: Entitlement, new: Entitlement) -> None:
    """Takes from a new add-on's quotas what its forerunner spent of the windows that still run."""
    [had] = await limits.of_entitlements(write, [limits.place_of(old)])
    for limit in had:
        counter, key = limit.counter, limit.terms.key
        spent = counter.used + counter.reserved - counter.adjusted
        if limit.terms.family != LimitFamily.QUOTA or spent <= 0:
            continue
        locked = await LockedPools.open(
            write, [(new.organization_id, Target(key, entitlement_id=new.id))]
        )
        pool = locked.pools[new.organization_id, key]
        [holding] = [each for each in pool.holdings if each.entitlement.id == new.id]
        if (heir := pool.limit_of(holding, View(write.now))) and heir.counter.granted is not None:
            reason = f"Spent in this window on #{old.number}, which this takes the place of."
            posting = Posting(write.now, reason, SourceType.BILLING)
            posting.post(pool.keep(heir), Operation.ADJUST, -spent)
            locked.enter(posting, write.caller.name)
            await locked.store()
