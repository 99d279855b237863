"""Limits, balances, the ledger and reservations, as they are read."""

from datetime import datetime
from decimal import Decimal
from operator import attrgetter
from typing import Any

import strawberry
from strawberry import ID
from strawberry.scalars import JSON

from app.api.core.context import Info
from app.api.core.fields import PRIVATE, derived, doc, field, later, optional, related
from app.api.core.links import feature_link
from app.api.core.paging import connection, page_request
from app.api.core.types import (
    Attribute,
    AttributeInput,
    EntityReference,
    EntityReferenceInput,
    Node,
    Term,
)
from app.domain.catalog.plans import LimitFamily
from app.domain.core import attributes
from app.domain.core.amounts import ZERO
from app.domain.core.entities import Entity
from app.domain.entitlements.records import SourceType
from app.domain.metering import balances, ledger
from app.domain.metering.counters import Operation
from app.domain.metering.ledger import ReservationStatus
from app.services.entitlements.reads import records as entitlements
from app.services.metering.reads import cap_lists
from app.services.metering.reads import ledger as ledger_reads

_KEY = "The limit's key."
_GRANTED = "What the plan gives, with adjustments and what was carried. Null means unlimited."
_USED = "What has been consumed."
_RESERVED = "What reservations hold."
_AVAILABLE = "`granted - used - reserved`. Null means unlimited."
_CARRIED = "The part of `granted` that rolled over from earlier windows."
_PAID = "What was used or reserved beyond `granted`, and paid for at a rate. It is not in `used`."
_LAPSES = "When the oldest of what is left of `carried` is lost. Null if none is left."


@strawberry.type(description="One limit of one entitlement, in its present window.")
class Limit:
    resets_at: datetime | None = doc("When a QUOTA's window ends.")
    key = derived(str, _KEY, attrgetter("terms.key"))
    feature = feature_link("terms.key")
    family = derived(LimitFamily, "How it is used up.", attrgetter("terms.family"))
    unit = derived(str | None, "What one is called.", attrgetter("terms.unit"))
    allow_overage = derived(
        bool, "Whether it may go below zero.", attrgetter("terms.allow_overage")
    )
    granted = derived(Decimal | None, _GRANTED, attrgetter("granted"))
    used = derived(Decimal, _USED, attrgetter("counter.used"))
    reserved = derived(Decimal, _RESERVED, attrgetter("counter.reserved"))
    available = derived(Decimal | None, _AVAILABLE, attrgetter("available"))
    paid = derived(Decimal, _PAID, attrgetter("counter.paid"))
    carried: Decimal = doc(_CARRIED)
    carried_lapses_at: datetime | None = doc(_LAPSES)
    per_beneficiary = derived(
        Decimal | None, "The cap on each named beneficiary.", attrgetter("terms.per_beneficiary")
    )


@strawberry.type(description="A bound on how fast a limit is spent, as it stands now.")
class Cap:
    quantity = derived(
        Decimal, "The most that may be spent in one window.", attrgetter("terms.quantity")
    )
    every = derived(
        Term | None,
        "The window's length. Null means the limit's own window.",
        lambda cap: cap.terms.window and cap.terms.window.every,
    )
    is_rolling: bool = doc("Whether the window looks back from now, and follows no calendar.")
    beneficiary = derived(
        EntityReference | None,
        "The beneficiary whom it bounds. Null means everyone.",
        lambda cap: Entity.of(cap.terms.beneficiary),
    )
    attribute = derived(
        Attribute | None,
        "The attribute value that it bounds, in place of a beneficiary.",
        lambda cap: cap.terms.attribute and attributes.Attribute(*cap.terms.attribute),
    )
    is_alert = derived(
        bool, "Whether it refuses nothing, and only sends an event.", attrgetter("terms.is_alert")
    )
    used: Decimal = doc("What it has counted, reservations included.")
    available: Decimal = doc("How much more it lets through now.")
    resets_at: datetime | None = doc("When it next has more room: in part, if it is rolling.")
    is_custom: bool = doc("Whether `setCap` made it, so that it spans the pool and not one limit.")


@strawberry.type(description="What a row of credits paid for.")
class Payment:
    limit_key: str = doc("The key of the action.")
    feature = feature_link("limit_key")
    quantity: Decimal = doc("How much of the action was paid for, by this row and any beside it.")
    cost: Decimal = doc("The rate: how much `per` of the action cost.")
    per: Decimal = doc("How many of the action that cost is for.")


@strawberry.type(
    description="One limit, summed over an organization's entitlements in force. CAPACITY that "
    "is in use counts until it is returned, whichever entitlement it was charged to."
)
class Balance:
    limit_key: str = doc(_KEY)
    feature = feature_link("limit_key")
    granted: Decimal | None = doc(_GRANTED)
    used: Decimal = doc(_USED)
    reserved: Decimal = doc(_RESERVED)
    available: Decimal | None = doc(
        "What a consume could take without overage: the sum of the limits that have some left or, "
        "when none has, of all. Null means unlimited."
    )
    percent_reached: int = doc("The threshold of the `balance` events that it is at: 0, 80 or 100.")
    overage: Decimal = doc("The sum of what is overdrawn.")
    resets_at: datetime | None = doc("When the first of its windows ends.")
    carried: Decimal = doc(_CARRIED)
    carried_lapses_at: datetime | None = doc(_LAPSES)
    paid = derived(Decimal, _PAID, lambda b: sum((each.counter.paid for each in b.limits), ZERO))

    @field(
        list[Cap],
        "The caps that bear on it. Asked for a beneficiary, it has theirs. Otherwise it has the "
        "organization's, and all the others that `setCap` made. That is refused if `setCap` "
        "made over 250: pass `everyBeneficiary: false`, and read those from `customCaps`.",
        every_beneficiary="Whether to list every beneficiary's caps, if it was asked for none.",
    )
    @staticmethod
    def caps(root: balances.Balance, info: Info, every_beneficiary: bool = True) -> Any:
        first, sees = root.limits[0], info.context.session.caller.sees
        if not first.feature.has_caps:
            return [cap for each in root.limits for cap in each.caps if sees(cap.terms.beneficiary)]
        return info.context.load(cap_lists.bearing, (root.pool_name, first.view), every_beneficiary)

    @field(connection("Cap", Cap, counted=False), "The caps that `setCap` made, oldest first.")
    @staticmethod
    def custom_caps(
        root: balances.Balance,
        info: Info,
        first: int | None = None,
        after: str | None = None,
        last: int | None = None,
        before: str | None = None,
    ) -> Any:
        wanted = page_request("cap", first, after, last, before)
        return info.context.load(cap_lists.custom, root.pool_name, wanted)


@strawberry.type(description="One movement on one limit. Never changed or deleted.")
class LedgerEntry(Node):
    entitlement_id: ID = doc("The GUID of the entitlement that it moved.")
    entitlement = related(
        later("entitlements.runtime", "RuntimeEntitlement"),
        "That entitlement.",
        entitlements.by_ids,
        "entitlement_id",
    )
    limit_key: str = doc(_KEY)
    feature = feature_link("limit_key")
    operation: Operation = doc("What it did.")
    quantity: Decimal = doc("How much. Positive, except for an ADJUST that takes away.")
    available_after: Decimal | None = doc("What its window had left then. Null means unlimited.")
    reservation_id: ID | None = doc("The reservation that it belongs to.")
    reservation = related(
        optional(later("metering.reads", "Reservation")),
        "That reservation, as it is now.",
        ledger_reads.reservations,
        "reservation_id",
    )
    reverses_id: ID | None = doc("The row that a REVERSE gives back.", name="reversedEntryId")
    reversed_entry = related(
        optional(later("metering.reads", "LedgerEntry")),
        "That row.",
        ledger_reads.by_ids,
        "reverses_id",
    )
    reversed_quantity = related(
        Decimal, "How much of this row has been given back.", ledger_reads.reversed_quantities
    )
    reason: str | None = doc("Why. On an ADJUST or a REVERSE, it is null for a bound caller.")
    source_type: SourceType = doc("Where it came from.")
    source_data: JSON | None = doc(f"What its source attached. {PRIVATE}")
    occurred_at: datetime = doc("When it was written, or when recorded usage happened.")
    counts_at: datetime | None = doc(
        "The instant at which it counts. A commit, a release or a reversal counts when the row "
        "that it settles does. Null for imported usage."
    )
    recorded_at: datetime | None = doc("When it was written. Null for a row from before 0.4.0.")
    beneficiary: EntityReference | None = doc("In whose name it was charged.")
    attributes = derived(
        list[Attribute],
        "Its labels, by key. A browser's token sees them only with `isAdmin`, or on its own rows.",
        lambda row: [attributes.Attribute(*each) for each in row.spender.attributes],
    )
    action_id: ID | None = doc(
        "The same for all the rows of an action that was paid for at a rate."
    )
    paid: Decimal | None = doc("On an action's row, the part of `quantity` that was paid for.")
    paid_for: Payment | None = doc("On a row of the limit that paid, the action and its rate.")


@strawberry.input(description="Conditions on ledger rows, which must all hold.")
class LedgerFilter(ledger_reads.FilterRequest):
    limit_key: str | None = doc("Of this limit.")
    beneficiary: EntityReferenceInput | None = doc("Charged in this beneficiary's name.")
    operations: list[Operation] | None = doc("With one of these operations.")
    attributes: list[AttributeInput] | None = doc("With all of these attributes.")
    since: datetime | None = doc("Whose `occurredAt` is this or later.")
    until: datetime | None = doc("Whose `occurredAt` is before this.")


LedgerConnection = connection("LedgerEntry", LedgerEntry, counted=False)


@strawberry.type(description="A quantity set aside for work whose cost is not yet known.")
class Reservation(Node):
    limit_key: str = doc(_KEY)
    feature = feature_link("limit_key")
    quantity: Decimal = doc("How much was set aside.")
    expires_at: datetime = doc("When it is freed, unless committed or released before.")

    @field(ReservationStatus, "Where it stands now.")
    @staticmethod
    def status(root: ledger.Reservation, info: Info) -> ReservationStatus:
        return root.status_at(info.context.session.now)
