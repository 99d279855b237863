"""Stores what a write does to counters and the ledger, with its events."""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from datetime import UTC, datetime
from typing import Any

from app.domain.catalog.plans import LimitFamily, Plan
from app.domain.core.callers import CLOCK
from app.domain.entitlements.records import Entitlement, SourceType
from app.domain.events.records import EventType
from app.domain.metering.ledger import LedgerEntry, Operation, Posting
from app.domain.metering.limits import Counter, Limit
from app.services.core.transactions import Write
from app.services.metering.reads import limits

_ENTRY_WIDTH = len(fields(LedgerEntry))
_NEVER = datetime(9000, 1, 1, tzinfo=UTC)
_EVENTS = {
    Operation.CONSUME: EventType.CONSUMED,
    Operation.REVERSE: EventType.REVERSED,
    Operation.RETURN: EventType.RETURNED,
    Operation.ADJUST: EventType.ADJUSTED,
    Operation.RESERVE: EventType.RESERVED,
    Operation.COMMIT: EventType.COMMITTED,
    Operation.RELEASE: EventType.RELEASED,
}


async def store(write: Write, posting: Posting, actor: str | None = None) -> None:
    for entry in posting.entries:
        data = {
            "ledgerEntryId": entry.id,
            "limitKey": entry.limit_key,
            "quantity": entry.quantity,
            "availableAfter": entry.available_after,
            "reservationId": entry.reservation_id,
            "reason": entry.reason,
            "sourceType": entry.source_type,
        }
        event = _EVENTS[entry.operation]
        write.emit(event, data, entry.organization_id, entry.entitlement_id, actor=actor)
    for counter, percent in posting.take_alerts():
        event = EventType.LIMIT_REACHED if percent == 100 else EventType.LIMIT_APPROACHED
        data = {
            "limitKey": counter.limit_key,
            "percent": percent,
            "granted": counter.granted,
            "used": counter.used,
        }
        write.emit(event, data, counter.organization_id, counter.entitlement_id, actor=actor)
    if posting.counters:
        await write.flush(counters=posting.counters, entries=posting.entries)


async def pool(write: Write, key: str) -> list[Limit]:
    """The locked organization's limits with this key, with lapsed holds written off first."""
    ids = [write.organization.id]
    [found] = await limits.of_organizations(write, ids, key)
    if any(limit.has_lapsed_holds for limit in found):
        await expire_holds(write, ids)
        [found] = await limits.of_organizations(write, ids, key)
    return found


async def with_counters(
    write: Write, current: Iterable[Limit] = (), **wanted: Any
) -> list[tuple[LedgerEntry, Counter]]:
    """Ledger rows, each with its own window's counter: one of `current`, where it is that."""

    def key(counter: Counter) -> tuple[str, str, int]:
        return counter.entitlement_id, counter.limit_key, counter.window_number

    counters = {key(limit.counter): limit.counter for limit in current}
    found = []
    for row in await write.fetch("ledger.with_counters", **wanted):
        entry = LedgerEntry(*row[:_ENTRY_WIDTH])
        owner = entry.organization_id, entry.entitlement_id, entry.limit_key
        counter = Counter(*owner, *row[_ENTRY_WIDTH:])
        found.append((entry, counters.setdefault(key(counter), counter)))
    return found


async def expire_holds(write: Write, organization_ids: Sequence[str]) -> None:
    rows = await write.fetch(
        "reservations.expire", organization_ids=organization_ids, now=write.now
    )
    if rows:
        posting = Posting(write.now, "The reservation expired.", SourceType.AUTOMATION)
        for held, counter in await with_counters(write, reservation_ids=[row[0] for row in rows]):
            posting.post(
                counter, Operation.RELEASE, held.quantity, reservation_id=held.reservation_id
            )
        await store(write, posting, CLOCK.name)


async def carry_usage(write: Write, e: Entitlement, plan: Plan) -> None:
    """Makes the present windows go on under a new plan. Call it before the change is saved."""
    await expire_holds(write, [e.organization_id])
    posting, allowances = Posting(write.now), {limit.key: limit.quantity for limit in plan.limits}
    [current] = await limits.of_entitlements(write, [e.id])
    quotas = [Counter(*row) for row in await write.fetch("limits.parked", id=e.id, now=write.now)]
    quotas = [c for c in quotas if all(c.limit_key != limit.terms.key for limit in current)]
    for limit in current:
        posting.touch(limit.counter)
        # In grace, the window of a quota that goes by periods is over.
        window_end = limit.resets_at or limit.entitlement.ends_at or _NEVER
        if limit.terms.family == LimitFamily.QUOTA and window_end > write.now:
            limit.counter.parked_until = window_end
            quotas.append(limit.counter)
    for counter in quotas:
        posting.touch(counter)
        if counter.limit_key in allowances:
            counter.counts_from, counter.parked_until = max(write.now, e.starts_at), None
    for counter in posting.counters:
        counter.allowance = allowances.get(counter.limit_key, counter.allowance)
        counter.rearm()
    await store(write, posting)
