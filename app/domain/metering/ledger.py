"""Ledger rows, and the one place where they move counters."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Any

from app.domain.core.ids import new_id
from app.domain.entitlements.records import SourceType
from app.domain.metering.limits import ALERT_PERCENTS, Counter

DEFAULT_HOLD_SECONDS = 15 * 60
MAX_HOLD_SECONDS = 24 * 60 * 60


class Operation(StrEnum):
    CONSUME = "CONSUME"
    REVERSE = "REVERSE"
    RETURN = "RETURN"
    ADJUST = "ADJUST"
    RESERVE = "RESERVE"
    COMMIT = "COMMIT"
    RELEASE = "RELEASE"


class ReservationStatus(StrEnum):
    HELD = "HELD"
    COMMITTED = "COMMITTED"
    RELEASED = "RELEASED"
    EXPIRED = "EXPIRED"


@dataclass(slots=True)
class LedgerEntry:
    id: str
    number: int
    organization_id: str
    entitlement_id: str
    limit_key: str
    window_number: int
    operation: Operation
    quantity: Decimal
    available_after: Decimal | None
    reservation_id: str | None
    reverses_id: str | None
    reason: str | None
    source_type: SourceType
    source_data: Any
    occurred_at: datetime


@dataclass(slots=True)
class Reservation:
    id: str
    organization_id: str
    limit_key: str
    quantity: Decimal
    status: ReservationStatus
    expires_at: datetime

    def status_at(self, now: datetime) -> ReservationStatus:
        lapsed = self.status == ReservationStatus.HELD and now >= self.expires_at
        return ReservationStatus.EXPIRED if lapsed else self.status


@dataclass(slots=True)
class Posting:
    """The rows that one write adds, and the counters that they moved."""

    now: datetime
    reason: str | None = None
    source_type: SourceType = SourceType.API
    source_data: Any = None
    entries: list[LedgerEntry] = field(default_factory=list)
    counters: list[Counter] = field(default_factory=list)

    def touch(self, counter: Counter) -> None:
        if not any(known is counter for known in self.counters):
            self.counters.append(counter)

    def post(
        self,
        counter: Counter,
        operation: Operation,
        quantity: Decimal,
        *,
        reservation_id: str | None = None,
        reverses_id: str | None = None,
    ) -> None:
        if operation in (Operation.CONSUME, Operation.COMMIT):
            counter.used += quantity
        elif operation in (Operation.REVERSE, Operation.RETURN):
            counter.used -= quantity
        if operation == Operation.RESERVE:
            counter.reserved += quantity
        elif operation in (Operation.COMMIT, Operation.RELEASE):
            counter.reserved -= quantity
        elif operation == Operation.ADJUST:
            counter.adjusted += quantity
            counter.rearm()
        self.touch(counter)
        self.entries.append(
            LedgerEntry(
                id=new_id(),
                number=0,
                organization_id=counter.organization_id,
                entitlement_id=counter.entitlement_id,
                limit_key=counter.limit_key,
                window_number=counter.window_number,
                operation=operation,
                quantity=quantity,
                available_after=counter.available,
                reservation_id=reservation_id,
                reverses_id=reverses_id,
                reason=self.reason,
                source_type=self.source_type,
                source_data=self.source_data,
                occurred_at=self.now,
            )
        )

    def take_alerts(self) -> list[tuple[Counter, int]]:
        """The thresholds crossed for the first time in each counter's window."""
        alerts = []
        for counter in self.counters:
            reached = counter.percent_reached
            if reached > counter.alerted_percent:
                crossed = [p for p in ALERT_PERCENTS if counter.alerted_percent < p <= reached]
                alerts += [(counter, percent) for percent in crossed]
                counter.alerted_percent = reached
        return alerts
