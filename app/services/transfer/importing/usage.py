"""Enters what rows have used, and have left, through the ledger."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from app.domain.catalog.features import Combine
from app.domain.catalog.plans import Plan
from app.domain.core.amounts import ZERO, check_amount
from app.domain.core.calendar import FOREVER, TICK
from app.domain.core.errors import Refusal, invalid, quoted
from app.domain.entitlements.grants import Issue
from app.domain.entitlements.records import Entitlement, SourceType, Usage
from app.domain.metering.books import Origin
from app.domain.metering.counters import Operation
from app.domain.metering.holdings import Holding
from app.domain.metering.ledger import Move, Posting
from app.domain.metering.limits import Limit
from app.domain.metering.windows import window_at
from app.domain.transfer import Findings, Record, RecordUsage
from app.services.core.transactions import Write
from app.services.metering.writes.locked_pools import Target, locked_pools
from app.services.transfer.importing.problems import note


class Entry(NamedTuple):
    organization_id: str
    entitlement_id: str
    key: str
    usage: RecordUsage


def column_of(key: str, usage: RecordUsage) -> str:
    return f"{'remaining' if usage.used is None else 'used'}:{key}"


def entries(record: Record, e: Entitlement, plan: Plan | None, findings: Findings) -> list[Entry]:
    """A 0 in the column of a limit that the row's plan lacks says nothing."""
    limits = {
        each.key: each
        for each in (plan.limits if plan else ())
        if not (plan and plan.add_on and each.combine == Combine.RAISE_TO)
    }
    found = []
    for key, usage in (record.usage or {}).items():
        try:
            for amount in filter(None, usage):
                check_amount(amount, "amount")
                if key not in limits:
                    raise invalid(
                        "key", f"is not 0, but this row's plan has no limit {quoted(key)}."
                    )
        except Refusal as refusal:
            note(findings, record, refusal, column_of(key, usage))
        if key in limits and not e.revoked_at and (usage.used or usage.remaining is not None):
            found.append(Entry(e.organization_id, e.id, key, usage))
    return found


def carry_nothing_over(record: Record, new: Issue) -> None:
    """Nothing is known of the windows before the import, so none of them counts as unused."""
    e, usage = new.entitlement, record.usage or {}
    rolling = [each for each in (new.plan.limits if new.plan else ()) if each.rollover]
    if e.revoked_at or all(usage.get(n.key, RecordUsage()).remaining is not None for n in rolling):
        return
    at = min(e.issued_at, (e.ends_at or FOREVER) - TICK)
    # An add-on's windows are its parent's, which is not known yet.
    if new.plan and not new.plan.add_on:
        holding = Holding(e, new.timeline, limits={e.plan_id: {n.key: n for n in rolling}})
        holding.refills[e.plan_id] = new.plan.refill
        at = max(window_at(holding, each, max(at, e.starts_at)).opens_at for each in rolling)
    if at > e.starts_at:
        new.timeline.end_phase(at, Usage.RESTART)


def _moves(limit: Limit, used: Decimal | None, remaining: Decimal | None) -> list[Move]:
    gap = ZERO
    if remaining is not None and (left := limit.available) is not None:
        if used is None:
            # What the limit never really carried over was not used.
            used = max(left - limit.carried - remaining, ZERO)
        gap = remaining - left + used
    amounts = (Operation.CONSUME, used), (Operation.ADJUST, gap)
    return [Move(limit, operation, amount) for operation, amount in amounts if amount]


async def post(write: Write, batch: Sequence[Entry]) -> None:
    wanted = [(owner, Target(key, entitlement_id=each)) for owner, each, key, _ in batch]
    origin = Origin("Imported.", SourceType.IMPORT, is_undated=True)
    async with locked_pools(write, wanted) as locked:
        for owner, entitlement_id, key, usage in batch:
            if limit := locked.books.pools[owner, key].limit_of(entitlement_id, write.now):
                locked.apply(
                    (owner, key), Posting(_moves(limit, *usage)), origin, write.caller.name
                )
