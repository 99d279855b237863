"""Ledger rows, and the one place where they move counters."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from app.domain.core.entities import Entity
from app.domain.core.ids import new_id
from app.domain.entitlements.records import SourceType
from app.domain.metering.counters import Counter, Member

DEFAULT_HOLD_SECONDS = 15 * 60
MAX_HOLD_SECONDS = 24 * 60 * 60
# Inside the life of retry keys, so that a record sent again is never charged twice.
MAX_USAGE_AGE = timedelta(days=30)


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
    beneficiary_type: str | None
    beneficiary_id: str | None

    @property
    def member(self) -> Member | None:
        kind, name = self.beneficiary_type, self.beneficiary_id
        return (kind, name) if kind and name else None

    @property
    def beneficiary(self) -> Entity | None:
        return self.member and Entity(entity_type=self.member[0], entity_id=self.member[1])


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


class RefusalFacts(NamedTuple):
    available: Decimal | None = None
    has_room_at: datetime | None = None
    reservation: Reservation | None = None


# How each operation moves `used` and `reserved`. The query `ledger.taken` is the twin of their sum.
_MOVES = {
    Operation.CONSUME: (1, 0),
    Operation.REVERSE: (-1, 0),
    Operation.RETURN: (-1, 0),
    Operation.ADJUST: (0, 0),
    Operation.RESERVE: (0, 1),
    Operation.COMMIT: (1, -1),
    Operation.RELEASE: (0, -1),
}


@dataclass(slots=True)
class Posting:
    """The rows that one operation adds, and the counters that they moved."""

    at: datetime
    reason: str | None = None
    source_type: SourceType = SourceType.API
    source_data: Any = None
    member: Member | None = None
    reservation_id: str | None = None
    entries: list[LedgerEntry] = field(default_factory=list)
    # In order, without repeats.
    counters: dict[Counter, None] = field(default_factory=dict)

    def post(
        self,
        counter: Counter,
        operation: Operation,
        quantity: Decimal,
        reverses_id: str | None = None,
    ) -> None:
        used, reserved = _MOVES[operation]
        counter.used += used * quantity
        counter.reserved += reserved * quantity
        if operation == Operation.ADJUST:
            counter.adjusted += quantity
            counter.rearm()
        if self.member:
            counter.add_taken(self.member, (used + reserved) * quantity)
        self.counters[counter] = None
        beneficiary_type, beneficiary_id = self.member or (None, None)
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
                reservation_id=self.reservation_id,
                reverses_id=reverses_id,
                reason=self.reason,
                source_type=self.source_type,
                source_data=self.source_data,
                occurred_at=self.at,
                beneficiary_type=beneficiary_type,
                beneficiary_id=beneficiary_id,
            )
        )
