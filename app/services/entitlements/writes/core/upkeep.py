"""What lets a read of the present leave history out, brought up to date as a write ends."""

from collections.abc import Collection

from app.domain.entitlements.records import State
from app.domain.metering import windows
from app.domain.metering.holdings import Holding, View
from app.services.catalog.kept import KeptCatalog
from app.services.core.transactions import Write
from app.services.entitlements.reads import timelines
from app.services.metering.writes import carrying

_AT_ONCE = 1_000


async def follow(write: Write, entitlement_ids: Collection[str]) -> None:
    """For those that were granted or changed."""
    ids = list(entitlement_ids)
    for batch in (ids[start : start + _AT_ONCE] for start in range(0, len(ids), _AT_ONCE)):
        await write.fetch("upkeep.retire", ids=batch)
        work = await write.fetch("upkeep.work", ids=batch, now=write.now)
        if with_phases := [each for each, _, has_phases, *_ in work if has_phases]:
            await _summarise_windows(write, with_phases)
        if bearing := [(owner, since) for _, owner, *_, since in work if since]:
            owners, sinces = zip(*bearing, strict=True)
            await carrying.correct_rollover(write, owners, min(sinces))
        await carrying.review_low_pools(write, {(row[1], key) for row in work for key in row[3]})


async def _summarise_windows(write: Write, ids: list[str]) -> None:
    """Of their add-ons too, whose windows follow their parents'."""
    found = await timelines.as_stored(write, ids, write.now, add_ons=True)
    plans = {t.entitlement.plan_id for t in found.values()}
    plans |= {phase.plan_id for t in found.values() for phase in t.phases}
    catalog = await write.runtime.shared(KeptCatalog).part(write, None, list(filter(None, plans)))
    limits = {plan_id: contents.limits for plan_id, contents in catalog.plans.items()}
    holdings: dict[str | None, Holding] = {}
    summaries = {}
    for timeline in found.values():
        e = timeline.entitlement
        holding = holdings[e.id] = Holding(e, timeline, parent=holdings.get(e.parent_id))
        holding.limits.update(limits)
        # Few look at the limits of what is over, and those reads can go through its phases.
        if e.own_state(write.now) not in (State.EXPIRED, State.REVOKED):
            summaries[e.id] = windows.summarise(holding, holding.instant(View(write.now)))
    rows = [{"id": each, "summary": summary} for each, summary in summaries.items()]
    await write.fetch("upkeep.save_summaries", rows=rows, ids=list(summaries))
