"""Ledger rows, and the one place where they move counters."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from app.domain.core.amounts import ZERO
from app.domain.core.entities import Entity
from app.domain.core.ids import new_id
from app.domain.entitlements.records import SourceType
from app.domain.metering.caps import Cap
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


class Price(NamedTuple):
    """Of the action that a row pays for: its key, how much of it, and the rate."""

    limit_key: str
    quantity: Decimal
    cost: Decimal
    per: Decimal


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
    # The rows of an action that is paid for share this.
    action_id: str | None = None
    # On the action's own row, the part of its quantity that no limit included.
    paid: Decimal | None = None
    # On a row of the key that pays: the fields of Price.
    price: dict[str, Any] | None = None

    @property
    def taken(self) -> Decimal:
        return sum(_MOVES[self.operation]) * self.quantity

    @property
    def paid_for(self) -> "Price | None":
        if self.price is None:
            return None
        key, *amounts = (self.price[name] for name in Price._fields)
        return Price(key, *map(Decimal, amounts))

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
    # Whether this is the second row of a hold that is paid for, under the key that pays.
    is_payment: bool = False

    def status_at(self, now: datetime) -> ReservationStatus:
        lapsed = self.status == ReservationStatus.HELD and now >= self.expires_at
        return ReservationStatus.EXPIRED if lapsed else self.status


class RefusalFacts(NamedTuple):
    available: Decimal | None = None
    has_room_at: datetime | None = None
    reservation: Reservation | None = None
    limit_key: str | None = None
    cap: Cap | None = None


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

    def tie_action(self) -> None:
        """Rows are one action, and are reversed together, only if another key paid for them."""
        charged = [row for row in self.entries if row.operation != Operation.RELEASE]
        if self.entries[1:] and any(row.price for row in charged or self.entries):
            action_id = new_id()
            for row in self.entries:
                row.action_id = action_id

    def post(
        self,
        counter: Counter,
        operation: Operation,
        quantity: Decimal,
        reverses_id: str | None = None,
        *,
        paid: Decimal = ZERO,
        price: Price | None = None,
    ) -> None:
        used, reserved = _MOVES[operation]
        counter.used += used * (quantity - paid)
        counter.reserved += reserved * (quantity - paid)
        counter.paid += (used + reserved) * paid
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
                paid=paid or None,
                price=price and price._asdict(),
            )
        )
