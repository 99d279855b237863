"""What a change to entitlements does to pools that are already in use."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from decimal import Decimal

from app.domain.catalog.plans import LimitFamily
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import BEGINNING, FOREVER, TICK
from app.domain.entitlements.records import Entitlement, SourceType
from app.domain.metering.holdings import View
from app.domain.metering.ledger import Operation, Posting
from app.domain.metering.limits import Limit
from app.services.core.transactions import Write
from app.services.metering.reads import limits
from app.services.metering.writes.locked_pools import LockedPools, PoolName, Target, decide_all

# By entitlement id and key.
Quotas = dict[tuple[str, str], Limit]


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


async def quotas(write: Write, entitlements: Sequence[Entitlement]) -> Quotas:
    """As they are stored now."""
    found = await limits.of_entitlements(write, list(map(limits.place_of, entitlements)))
    every = (each for group in found for each in group if each.terms.family == LimitFamily.QUOTA)
    return {(each.entitlement.id, each.terms.key): each for each in every}


async def take_over_usage(write: Write, old: Entitlement, new: Entitlement) -> None:
    """Takes from a new add-on's quotas what its forerunner spent of the windows that still run."""
    spent = {
        (new.id, key): max(had.counter.used + had.counter.reserved - had.counter.adjusted, ZERO)
        for (_, key), had in (await quotas(write, [old])).items()
    }
    reason = f"Spent in this window on #{old.number}, which this takes the place of."
    await _charge(write, spent, reason)


async def keep_usage(write: Write, before: Quotas, *, keeps_all: bool = False) -> None:
    """Call it when a biller comes or goes, since that redraws the windows of quotas.

    What was used since the new window opened stays used. With `keeps_all`, all that the old had.
    """
    family = list({old.entitlement.id: old.entitlement for old in before.values()}.values())
    sinces, is_next, owner = {}, {}, write.organization.id
    for name, new in (await quotas(write, family)).items():
        if (old := before.get(name)) is None:
            continue
        was, counter = old.counter, new.counter
        since = old.opens_at if keeps_all else new.opens_at
        is_same = (since, counter.window_number) == (old.opens_at, was.window_number)
        if was.restarts != counter.restarts or (is_same and new.opens_at <= old.opens_at):
            continue
        sinces[name] = since
        # Imported usage has the import's date, but is of the period that its row had. That
        # row's end may be a whole day, and so a little later than the biller's.
        end = (old.entitlement.parent or old.entitlement).ends_at
        is_next[name] = bool(end and not keeps_all and since >= end - timedelta(days=1))
        if was.window_number and not counter.window_number:
            place = {"entitlement_id": name[0], "key": name[1], "window_number": was.window_number}
            place |= {"since": since, "is_next_period": is_next[name]}
            await write.fetch("counters.move_on", opens_at=new.opens_at, **place)
    if not sinces:
        return
    await correct_rollover(write, [owner], min(sinces.values()) - TICK)
    owed, after = {}, await quotas(write, family)
    for name, since in sinces.items():
        old, new, counter = before[name], after[name], after[name].counter
        place = {"entitlement_id": name[0], "key": name[1], "restarts": counter.restarts}
        place |= {"since": since, "is_next_period": is_next[name]}
        [[spent]] = await write.fetch(
            "ledger.spent_since", organization_id=owner, now=write.now, **place
        )
        owed[name] = spent - counter.used + counter.adjusted
        # It is the same window, to the day, so what came before it is nothing to carry over from.
        gaps = (
            new.opens_at - old.opens_at,
            (new.resets_at or FOREVER) - (old.resets_at or BEGINNING),
        )
        if min(map(abs, gaps)) <= timedelta(days=1):
            owed[name] += max(new.carried - old.carried, ZERO)
    await _charge(write, owed, "Spent in this window before the billing system redrew it.")


async def _charge(write: Write, amounts: dict[tuple[str, str], Decimal], reason: str) -> None:
    """Adjusts the present windows down. `amounts` are by entitlement id and key."""

    def take(locked: LockedPools, index: int) -> None:
        entitlement_id, key = names[index]
        pool = locked.pools[owner, key]
        [holding] = [each for each in pool.holdings if each.entitlement.id == entitlement_id]
        if (limit := pool.limit_of(holding, View(write.now))) and limit.counter.granted is not None:
            posting = Posting(write.now, reason, SourceType.BILLING)
            posting.post(pool.keep(limit), Operation.ADJUST, -amounts[entitlement_id, key])
            locked.enter(posting, write.caller.name)

    owner, names = write.organization.id, [name for name, amount in amounts.items() if amount]
    await decide_all(write, [(owner, Target(key, entitlement_id=e)) for e, key in names], take)
