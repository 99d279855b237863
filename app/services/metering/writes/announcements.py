"""The events of quantities: one for each ledger row, and one for each threshold crossed."""

from collections.abc import Iterable, Sequence
from typing import Any

from app.domain.events.records import EventType
from app.domain.metering import caps
from app.domain.metering.balances import Balance
from app.domain.metering.counters import ALERT_PERCENTS, Counter, percent_reached
from app.domain.metering.ledger import LedgerEntry, Operation, Reservation
from app.domain.metering.limits import Limit
from app.services.core.transactions import Write

_ROWS = {
    Operation.CONSUME: EventType.CONSUMED,
    Operation.REVERSE: EventType.REVERSED,
    Operation.RETURN: EventType.RETURNED,
    Operation.ADJUST: EventType.ADJUSTED,
    Operation.RESERVE: EventType.RESERVED,
    Operation.COMMIT: EventType.COMMITTED,
    Operation.RELEASE: EventType.RELEASED,
}
_LIMITS = {80: EventType.LIMIT_APPROACHED, 100: EventType.LIMIT_REACHED}
_POOLS = {80: EventType.BALANCE_LOW, 100: EventType.BALANCE_EXHAUSTED}


def rows(write: Write, entries: Iterable[LedgerEntry], actor: str) -> None:
    for entry in entries:
        data: dict[str, Any] = {
            "ledgerEntryId": entry.id,
            "limitKey": entry.limit_key,
            "quantity": entry.quantity,
            "availableAfter": entry.available_after,
            "reservationId": entry.reservation_id,
            "reason": entry.reason,
            "sourceType": entry.source_type,
        }
        if entry.beneficiary_id:
            data["entity"] = entry.beneficiary and entry.beneficiary.snapshot()
        if entry.action_id or entry.paid:
            data |= {"actionId": entry.action_id, "paid": entry.paid}
        if entry.occurred_at != write.now:
            data["usedAt"] = entry.occurred_at
        write.emit(
            _ROWS[entry.operation], data, entry.organization_id, entry.entitlement_id, actor=actor
        )


def extension(write: Write, hold: Reservation, actor: str) -> None:
    data = {"reservationId": hold.id, "limitKey": hold.limit_key, "expiresAt": hold.expires_at}
    write.emit(EventType.HOLD_EXTENDED, data, hold.organization_id, actor=actor)


def cap(write: Write, organization_id: str, key: str, full: caps.Cap, actor: str) -> None:
    data: dict[str, Any] = {
        "limitKey": key,
        "quantity": full.terms.quantity,
        "resetsAt": full.resets_at,
    }
    data |= caps.snapshot(full.terms)
    write.emit(EventType.CAP_REACHED, data, organization_id, full.terms.entitlement_id, actor=actor)


def limits(write: Write, counters: Iterable[Counter], actor: str) -> None:
    for c in counters:
        reached = percent_reached(c.used, c.granted)
        for percent in ALERT_PERCENTS:
            if c.alerted_percent < percent <= reached:
                c.alerted_percent = percent
                data: dict[str, Any] = {"limitKey": c.limit_key, "percent": percent}
                data |= {"granted": c.granted, "used": c.used}
                write.emit(_LIMITS[percent], data, c.organization_id, c.entitlement_id, actor=actor)


def pool(
    write: Write, members: Sequence[Limit], was: int, balance: Balance, actor: str
) -> list[Counter]:
    """Returns the counters on which it noted a new threshold.

    `was` is the threshold that the pool stood at before this write. It may have recovered with no
    write, by a refill or a grant, and is then news again.
    """
    counters = [limit.counter for limit in members if limit.counter.window_number]
    announced = min(max((c.pool_alerted_percent for c in counters), default=0), was)
    reached = balance.percent_reached
    for percent in ALERT_PERCENTS:
        if announced < percent <= reached:
            data: dict[str, Any] = {"limitKey": balance.limit_key, "percent": percent}
            data |= {
                "granted": balance.granted,
                "used": balance.used,
                "available": balance.available,
            }
            write.emit(_POOLS[percent], data, members[0].counter.organization_id, actor=actor)
    changed = [counter for counter in counters if counter.pool_alerted_percent != reached]
    for counter in changed:
        counter.pool_alerted_percent = reached
    return changed
