"""Mutations on quantities."""

from datetime import datetime
from decimal import Decimal
from typing import Any

import strawberry
from strawberry import ID
from strawberry.scalars import JSON

from app.api.core.context import Info, Outcome, attempt, refused
from app.api.core.fields import (
    ENTITLEMENT_ID,
    IDEMPOTENCY_KEY,
    ORGANIZATION_ID,
    derived,
    doc,
    mutation,
    optional,
    outcome_part,
)
from app.api.core.types import (
    AttributeInput,
    EntityReferenceInput,
    Payload,
    PayloadWithWarnings,
    TermInput,
)
from app.api.metering.reads import Balance, Cap, LedgerEntry, Reservation
from app.domain.core.callers import Role
from app.domain.core.errors import Refusal
from app.domain.entitlements.records import SourceType
from app.services.identity import origins
from app.services.metering.writes import caps, corrections, reservations, settling, spending, usage

_ATTRIBUTES = "Up to 10 labels, by which it can be reported and capped."
_IS_KEY_SHARED = (
    "Lets `idempotencyKey`, such as a request's id, name one charge for each limit and beneficiary."
)


@strawberry.input
class _MeterInput(settling.Request):
    reason: str | None = doc("Why. Kept in the ledger, where bound callers see it.")
    idempotency_key: str | None = doc(IDEMPOTENCY_KEY)


@strawberry.input(description="A quantity of one of an organization's limits.")
class QuantityInput(_MeterInput, spending.PoolRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    limit_key: str = doc("The limit's key.")
    quantity: Decimal = doc("How much; more than 0.")
    entitlement_id: ID | None = doc("Uses only this entitlement, instead of all that have the key.")
    source_type: SourceType | None = doc("Where it came from. API by default.")
    source_data: JSON | None = doc("Anything to keep with it; up to 16 KiB.")
    beneficiary: EntityReferenceInput | None = doc(
        "The beneficiary to charge it to. Only what covers them is used, within their caps."
    )
    attributes: list[AttributeInput] | None = doc(_ATTRIBUTES)
    is_key_shared: bool | None = doc(_IS_KEY_SHARED)


@strawberry.input(description="A quantity to set aside.")
class ReserveQuantityInput(QuantityInput, reservations.ReserveRequest):
    ttl_seconds: int | None = doc("How long to hold it: 15 minutes by default, 24 hours at most.")


@strawberry.input(description="Names a reservation to free.")
class ReleaseReservationInput(_MeterInput, reservations.ReleaseRequest):
    reservation_id: ID = doc("The reservation's id.")


@strawberry.input(description="Names a reservation to charge.")
class CommitReservationInput(ReleaseReservationInput, reservations.CommitRequest):
    quantity: Decimal | None = doc(
        "How much of it to charge, by default all. The rest is freed, so 0 releases it."
    )
    allow_excess: bool | None = doc(
        "Charges more than was held, even past the limit, and even if the hold has expired."
    )


@strawberry.input(description="Names a reservation to keep for longer.")
class ExtendReservationInput(reservations.ExtendRequest):
    reservation_id: ID = doc("The reservation's id.")
    ttl_seconds: int | None = doc("How long from now: 15 minutes by default, 24 hours at most.")
    idempotency_key: str | None = doc(IDEMPOTENCY_KEY)
    # It writes no ledger row to keep one in.
    reason: strawberry.Private[str | None] = None


@strawberry.input(description="A change to what one entitlement is granted.")
class AdjustQuantityInput(_MeterInput, corrections.AdjustRequest):
    entitlement_id: ID = doc(ENTITLEMENT_ID)
    limit_key: str = doc("The limit's key.")
    delta: Decimal = doc("How much to add. A negative amount takes away.")
    reason: str = doc("Why. Kept in the ledger, where bound callers see it.")


@strawberry.input(description="Names a ledger row to give back.")
class ReverseQuantityInput(_MeterInput, corrections.ReverseRequest):
    ledger_entry_id: ID = doc("A CONSUME or COMMIT row.")
    quantity: Decimal | None = doc("How much of it. By default, all that is not yet reversed.")


@strawberry.input(description="An organization's own cap, named by all but its quantity.")
class SetCapInput(caps.CapRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    limit_key: str = doc("The limit's key.")
    beneficiary: EntityReferenceInput | None = doc(
        "Whom to bound. It replaces the plans' caps per beneficiary that have the same window."
    )
    every: TermInput | None = doc(
        "The window's length. By default, the limit's own window, as with `perBeneficiary`."
    )
    is_rolling: bool | None = doc(
        "Whether the window looks back from now, and follows no calendar."
    )
    quantity: Decimal | None = doc(
        "The most that may be spent in one window. Null removes the cap."
    )
    attribute: AttributeInput | None = doc(
        "Bounds only the usage with this value, in place of a beneficiary's. Not for a CAPACITY."
    )
    is_alert: bool | None = doc("Makes it refuse nothing, and only send `cap.reached`.")
    reason: str | None = doc("Why. Kept in the event.")
    idempotency_key: str | None = doc(IDEMPOTENCY_KEY)


@strawberry.input(description="How much of a CAPACITY is in use.")
class SetUsageInput(_MeterInput, usage.GaugeRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    limit_key: str = doc("The limit's key.")
    quantity: Decimal = doc("How much is in use; 0 or more.")
    as_of: datetime | None = doc(
        "When that was measured; by default, now. An older report is ignored."
    )


_LEDGER_ENTRIES = "The rows written. Empty if refused."


def _entries(outcome: Outcome) -> Any:
    return outcome.value.ledger_entries if outcome.value else []


@strawberry.type(
    description="The facts behind a refusal, so that no program need read its message."
)
class QuantityRefusal:
    available: Decimal | None = doc("The most that the same call would have got.")
    has_room_at: datetime | None = doc(
        "When a refill, or a cap's window, next makes room for the quantity, if nobody acts. Null "
        "if none will."
    )
    limit_key: str | None = doc(
        "The limit that lacked it. With a rate, that may be the one that pays."
    )
    cap: Cap | None = doc("The cap that refused. Null if the pool itself had too little.")
    reservation: Reservation | None = doc("The reservation that was named, as it stands.")


@strawberry.type(description="What an action cost, in the limit that pays for it.")
class Cost:
    limit_key: str = doc("The key of the limit that paid.")
    quantity: Decimal = doc("How much of it.")
    balance: Balance | None = doc("Its balance afterwards.")


@strawberry.type(description="The outcome of a write to quantities.")
class QuantityPayload(PayloadWithWarnings):
    refusal: QuantityRefusal | None = doc(
        "Set if it was refused for lack, for want of an entitlement, or because a hold had ended."
    )
    ledger_entries = derived(list[LedgerEntry], _LEDGER_ENTRIES, _entries)
    reservation = outcome_part(optional(Reservation), "The reservation concerned.", "reservation")
    balance = outcome_part(
        optional(Balance),
        "The balance afterwards, of what covers the beneficiary if it had one. Null if refused, or "
        "if nothing is in force.",
        "balance",
    )
    costs = derived(
        list[Cost],
        "What it took from, or holds of, the limits that pay for it at a rate.",
        lambda outcome: outcome.value.costs if outcome.value else [],
    )


@strawberry.input(description="Usage that has already happened.")
class UsageRecordInput(usage.UsageRecord):
    organization_id: ID = doc(ORGANIZATION_ID)
    limit_key: str = doc("The limit's key.")
    quantity: Decimal = doc("How much; more than 0.")
    idempotency_key: str = doc("Names this record, so that sending it again charges nothing.")
    occurred_at: datetime | None = doc("From 30 days ago to 5 minutes ahead. By default, now.")
    beneficiary: EntityReferenceInput | None = doc("Who used it.")
    attributes: list[AttributeInput] | None = doc(_ATTRIBUTES)
    is_key_shared: bool | None = doc(_IS_KEY_SHARED)
    source_data: JSON | None = doc("Anything to keep with it; up to 16 KiB.")
    entitlement_id: ID | None = doc("Charges only this entitlement.")
    source_type: SourceType | None = doc("Where it came from. API by default.")
    reason: str | None = doc("Why. Kept in the ledger, where bound callers see it.")


@strawberry.input(description="Usage in bulk.")
class RecordUsageInput(usage.RecordUsageRequest):
    records: list[UsageRecordInput] = doc("Up to 1,000 records, for any organizations.")
    origin: str | None = doc(
        "For records that were stored: the `databaseId` that they were made for, or the SHA-256 of "
        "a key of that database, in hex. Any other database refuses the whole call."
    )


@strawberry.type(description="The outcome of one record of usage.")
class UsageResult(PayloadWithWarnings):
    is_duplicate = derived(
        bool,
        "Whether it was recorded before. The rows are then the earlier ones.",
        lambda outcome: bool(outcome.value and outcome.value.earlier_ids),
    )
    ledger_entries = derived(list[LedgerEntry], _LEDGER_ENTRIES, _entries)


def _results(outcome: Outcome) -> list[Outcome]:
    return [
        refused(each, "records", str(index))
        if isinstance(each, Refusal)
        else Outcome(each, each.caveats)
        for index, each in enumerate(outcome.value or ())
    ]


@strawberry.type(description="The outcome of recording usage.")
class RecordUsagePayload(Payload):
    results = derived(list[UsageResult], "One for each record, in order.", _results)


@strawberry.type
class Mutation:
    @mutation(
        QuantityPayload,
        Role.METER,
        "Spends a quantity, whole or not at all: what would be lost soonest goes first.",
        "quantity.consumed",
    )
    async def consume_quantity(self, info: Info, input: QuantityInput) -> Outcome:
        return await attempt(info, spending.consume(info.context.session, input))

    @mutation(
        RecordUsagePayload,
        Role.METER,
        "Charges usage to the windows in which it happened, even past a limit. Each record stands "
        "or falls alone.",
        "quantity.consumed",
    )
    async def record_usage(self, info: Info, input: RecordUsageInput) -> Outcome:
        async def record() -> Any:
            info.context.session.caller.require(Role.METER)
            await origins.require_own(info.context.session, input.origin)
            return await usage.record(info.context.session, input)

        return await attempt(info, record())

    @mutation(
        QuantityPayload,
        Role.METER,
        "States how much of a CAPACITY is in use, and posts the difference. It is never refused "
        "for lack.",
    )
    async def set_usage(self, info: Info, input: SetUsageInput) -> Outcome:
        return await attempt(info, usage.set_usage(info.context.session, input))

    @mutation(
        QuantityPayload,
        Role.WRITE,
        "Sets or removes an organization's own cap, which spans all its limits with the key.",
        "cap.changed",
    )
    async def set_cap(self, info: Info, input: SetCapInput) -> Outcome:
        return await attempt(info, caps.set_cap(info.context.session, input))

    @mutation(QuantityPayload, Role.METER, "Gives back CAPACITY.", "quantity.returned")
    async def return_quantity(self, info: Info, input: QuantityInput) -> Outcome:
        return await attempt(info, spending.return_capacity(info.context.session, input))

    @mutation(
        QuantityPayload,
        Role.WRITE,
        "Changes `granted`; for a QUOTA, in the present window only.",
        "quantity.adjusted",
    )
    async def adjust_quantity(self, info: Info, input: AdjustQuantityInput) -> Outcome:
        return await attempt(info, corrections.adjust(info.context.session, input))

    @mutation(
        QuantityPayload,
        Role.WRITE,
        "Gives back all or part of one charge, to the window that it was made in.",
        "quantity.reversed",
    )
    async def reverse_quantity(self, info: Info, input: ReverseQuantityInput) -> Outcome:
        return await attempt(info, corrections.reverse(info.context.session, input))

    @mutation(
        QuantityPayload, Role.METER, "Sets a quantity aside for a while.", "quantity.reserved"
    )
    async def reserve_quantity(self, info: Info, input: ReserveQuantityInput) -> Outcome:
        return await attempt(info, reservations.reserve(info.context.session, input))

    @mutation(
        QuantityPayload,
        Role.METER,
        "Charges a reservation to the window that it was made in.",
        "quantity.committed",
    )
    async def commit_reservation(self, info: Info, input: CommitReservationInput) -> Outcome:
        return await attempt(info, reservations.commit(info.context.session, input))

    @mutation(
        QuantityPayload,
        Role.METER,
        "Makes a live reservation last from now. It is refused once its entitlements no longer "
        "count, or the pool is overdrawn. Only one of CAPACITY can last over 24 hours in all.",
        "quantity.extended",
    )
    async def extend_reservation(self, info: Info, input: ExtendReservationInput) -> Outcome:
        return await attempt(info, reservations.extend(info.context.session, input))

    @mutation(QuantityPayload, Role.METER, "Frees a reservation.", "quantity.released")
    async def release_reservation(self, info: Info, input: ReleaseReservationInput) -> Outcome:
        return await attempt(info, reservations.release(info.context.session, input))
