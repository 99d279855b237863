"""Ledger rows and reservations, and the postings that a decision proposes."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from app.domain.core.amounts import ZERO
from app.domain.core.entities import Entity, EntityKey
from app.domain.core.errors import Caveat
from app.domain.entitlements.records import SourceType
from app.domain.metering.caps import ANONYMOUS, Cap, Spender
from app.domain.metering.counters import Counter, Operation
from app.domain.metering.limits import Limit

# This is inside the life of retry keys, so that a record sent again is never charged twice.
MAX_USAGE_AGE = timedelta(days=30)


class ReservationStatus(StrEnum):
    HELD = "HELD"
    COMMITTED = "COMMITTED"
    RELEASED = "RELEASED"
    EXPIRED = "EXPIRED"


class Price(NamedTuple):
    """The action that a row pays for: its key, how much of it, and the rate."""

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
    # A row that settles another counts when that one does. Imported usage counts at no instant.
    counts_at: datetime | None
    recorded_at: datetime | None
    beneficiary_type: str | None
    beneficiary_id: str | None
    # The rows of an action that is paid for share this.
    action_id: str | None = None
    # On the action's own row, the part of its quantity that no limit included.
    paid: Decimal | None = None
    # On a row of the key that pays: the fields of Price.
    price: dict[str, Any] | None = None
    attributes: dict[str, str] | None = None
    # What it adds to the window's usage that was charged as allowed overage.
    overage: Decimal | None = None

    @property
    def spender(self) -> Spender:
        return Spender(self.beneficiary_key, tuple(sorted((self.attributes or {}).items())))

    @property
    def paid_for(self) -> "Price | None":
        if self.price is None:
            return None
        key, *amounts = (self.price[name] for name in Price._fields)
        return Price(key, *map(Decimal, amounts))

    @property
    def beneficiary_key(self) -> EntityKey | None:
        kind, name = self.beneficiary_type, self.beneficiary_id
        return (kind, name) if kind and name else None

    @property
    def beneficiary(self) -> Entity | None:
        return Entity.of(self.beneficiary_key)


@dataclass(slots=True)
class Reservation:
    id: str
    organization_id: str
    limit_key: str
    quantity: Decimal
    status: ReservationStatus
    expires_at: datetime
    # Whether this is the second row of a reservation that is paid for, under the key that pays.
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


@dataclass(slots=True, eq=False)
class StoredWindow:
    """A stored window, and the parent of its entitlement, whose caps count it too."""

    counter: Counter
    parent_id: str | None


@dataclass(slots=True, eq=False)
class Charge(StoredWindow):
    """An earlier ledger row that a write settles, in its window."""

    entry: LedgerEntry
    reversed: Decimal

    def released(self, quantity: Decimal, paid_so_far: Decimal = ZERO) -> "Move":
        unpaid = (self.entry.paid or ZERO) - paid_so_far
        return Move(self, Operation.RELEASE, quantity, unpaid, self.entry.paid_for)


class Move(NamedTuple):
    """A ledger row that is yet to be written, on a limit or on the window of an earlier row."""

    source: Limit | StoredWindow
    operation: Operation
    quantity: Decimal
    paid: Decimal = ZERO
    price: Price | None = None


class Posting(NamedTuple):
    """What a write has decided. Nothing changes until `Books.apply` is given it."""

    moves: Sequence[Move] = ()
    spender: Spender = ANONYMOUS
    # The reservation as the write leaves it.
    reservation: Reservation | None = None
    # When the capacity in use was measured, if the write states that.
    measured_at: datetime | None = None
    caveats: Sequence[Caveat] = ()
