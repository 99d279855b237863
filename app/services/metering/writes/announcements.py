"""The events of quantities: one for each ledger row, and one for each threshold crossed."""

from collections.abc import Iterable
from typing import Any

from app.domain.events.records import EventType
from app.domain.metering.balances import Balance, counted, pooled
from app.domain.metering.books import Books
from app.domain.metering.caps import Cap, Spender
from app.domain.metering.counters import ALERT_PERCENTS, Counter, Operation, percent_reached
from app.domain.metering.holdings import View
from app.domain.metering.ledger import LedgerEntry, Posting, Reservation
from app.domain.metering.pools import Pool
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
        if entry.attributes:
            data["attributes"] = entry.attributes
        if entry.action_id or entry.paid:
            data |= {"actionId": entry.action_id, "paid": entry.paid}
        if entry.occurred_at != write.now:
            data["usedAt"] = entry.occurred_at
        write.emit(
            _ROWS[entry.operation], data, entry.organization_id, entry.entitlement_id, actor=actor
        )


def extension(write: Write, held: Reservation, actor: str) -> None:
    data = {"reservationId": held.id, "limitKey": held.limit_key, "expiresAt": held.expires_at}
    write.emit(EventType.RESERVATION_EXTENDED, data, held.organization_id, actor=actor)


class Watch:
    """How a pool stood before a write, from which follows what to announce after it."""

    def __init__(self, write: Write, owner: str, pool: Pool, spender: Spender, actor: str) -> None:
        self._write, self._owner, self._pool, self._actor = write, owner, pool, actor
        self._present, self._own_view = View(write.now), spender.view(write.now)
        before = pooled(counted(pool.limits(self._present)))
        self._was = before.percent_reached if before else 0
        self._open = pool.cap_records and {cap.terms for cap in self._caps() if cap.available}

    def _caps(self) -> dict[Cap, None]:
        """A limit's `perBeneficiary` sends no event."""
        limits = self._pool.limits(self._own_view)
        every = (cap for limit in limits for cap in (*limit.caps, *limit.alerts))
        return {cap: None for cap in every if cap.terms.window or cap.is_custom}

    def _emit(self, event: str, data: dict[str, Any], entitlement_id: str | None = None) -> None:
        data = {"limitKey": self._pool.key, **data}
        self._write.emit(event, data, self._owner, entitlement_id, actor=self._actor)

    def announce(self, books: Books, posting: Posting, is_dated: bool) -> Balance | None:
        """Returns the balance of what covers the write's beneficiary."""
        if self._open:
            for cap in (c for c in self._caps() if c.terms in self._open and not c.available):
                data = {"quantity": (terms := cap.terms).quantity, "resetsAt": cap.resets_at}
                self._emit(EventType.CAP_REACHED, data | terms.snapshot(), terms.entitlement_id)
        limits = self._pool.limits(self._present)
        for counter in dict.fromkeys(move.source.counter for move in posting.moves):
            # Late usage is no cause to say that a window which has closed is running out.
            is_news = not is_dated or any(limit.counter is counter for limit in limits)
            if counter.limit_key == self._pool.key and is_news:
                self._announce_limit(counter)
        if balance := pooled(counted(limits)):
            self._announce_pool(books, balance)
        if self._own_view.beneficiary and not all(
            e.holding.covers_all(self._own_view) for e in limits
        ):
            return pooled(counted(self._pool.limits(self._own_view)))
        return balance

    def _announce_limit(self, counter: Counter) -> None:
        granted = counter.granted(counter.allowance)
        for percent in ALERT_PERCENTS:
            if counter.alerted_percent < percent <= percent_reached(counter.used, granted):
                counter.alerted_percent = percent
                data = {"percent": percent, "granted": granted, "used": counter.used}
                self._emit(_LIMITS[percent], data, counter.entitlement_id)

    def _announce_pool(self, books: Books, balance: Balance) -> None:
        """A pool that has recovered with no write, by a refill or a grant, is news again."""
        counters = [limit.counter for limit in balance.limits if limit.counter.window_number]
        announced = min(max((c.pool_alerted_percent for c in counters), default=0), self._was)
        reached = balance.percent_reached
        for percent in ALERT_PERCENTS:
            if announced < percent <= reached:
                data = {"percent": percent, "granted": balance.granted, "used": balance.used}
                self._emit(_POOLS[percent], data | {"available": balance.available})
        for counter in counters:
            if counter.pool_alerted_percent != reached:
                counter.pool_alerted_percent, books.counters[counter] = reached, None
