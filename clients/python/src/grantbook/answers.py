"""What the server said, as Python values."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from math import inf
from typing import Any, NamedTuple

from grantbook.values import Data, amount_of, instant_of

# An unlimited number is Decimal("Infinity").
Value = bool | Decimal | str | tuple[str, ...]
Fallback = bool | int | float | Decimal | str | list[str] | tuple[str, ...]


class Warning(NamedTuple):
    code: str
    message: str


@dataclass(frozen=True, slots=True)
class Balance:
    """`granted` and `available` are None if it is unlimited."""

    granted: Decimal | None
    used: Decimal
    reserved: Decimal
    available: Decimal | None
    resets_at: datetime | None


@dataclass(frozen=True, slots=True)
class Answer:
    """True if the feature is allowed."""

    key: str
    allowed: bool
    reason: str
    message: str
    # None if nothing in force gives the feature.
    value: Value | None = None
    # For a metered feature, its pool and the most that a consume would get: None for no bound.
    balance: Balance | None = None
    spendable: Decimal | None = None
    # The server could not be asked, so this is what it last said, or else the fallback.
    is_stale: bool = False
    # For a yes, from when it is a no unless somebody writes. None if nothing is due to end it.
    allowed_until: datetime | None = None

    def __bool__(self) -> bool:
        return self.allowed


@dataclass(frozen=True, slots=True)
class Cost:
    """What an action took from a limit that pays for it, such as credits, and what is left."""

    key: str
    quantity: Decimal
    balance: Balance | None


@dataclass(frozen=True, slots=True)
class Receipt:
    balance: Balance | None
    ledger_entry_ids: tuple[str, ...]
    warnings: tuple[Warning, ...]
    costs: tuple[Cost, ...] = ()


@dataclass(frozen=True, slots=True)
class Organization:
    id: str
    name: str
    external_id: str | None
    time_zone: str


@dataclass(frozen=True, slots=True)
class Entitlement:
    id: str
    organization_id: str
    definition: str
    plan: str | None
    state: str
    is_in_force: bool
    quantity: int
    start_date: date
    # The last day that it covers, and the instant when it ends.
    end_date: date | None
    ends_at: datetime | None
    # Of the write that returned it.
    warnings: tuple[Warning, ...] = ()


@dataclass(frozen=True, slots=True)
class Token:
    token: str
    expires_at: datetime


@dataclass(frozen=True, slots=True)
class UsageRow:
    """One group's usage. What it lacks, or is not grouped by, is None."""

    start_date: date
    end_date: date
    used: Decimal
    member: tuple[str, str] | None
    action: str | None
    attributes: dict[str, str | None]


@dataclass(frozen=True, slots=True)
class Statement:
    """The closed account of one window. `new_overage` is what to bill."""

    id: str
    cursor: str
    organization_id: str
    organization_external_id: str | None
    entitlement_id: str
    plan: str | None
    key: str
    window_id: str
    starts_at: datetime
    ends_at: datetime
    granted: Decimal | None
    used: Decimal
    carried_over: Decimal
    expired: Decimal
    overage: Decimal
    new_overage: Decimal
    corrects_id: str | None
    issued_at: datetime


def usage_row_of(edge: Data) -> UsageRow:
    who = (shown := edge["node"])["beneficiary"]
    return UsageRow(
        start_date=date.fromisoformat(shown["startDate"]),
        end_date=date.fromisoformat(shown["endDate"]),
        used=Decimal(shown["used"]),
        member=who and (who["entityType"], who["entityId"]),
        action=shown["actionKey"],
        attributes={each["key"]: each["value"] for each in shown["attributes"]},
    )


def statement_of(edge: Data) -> Statement:
    owner = (shown := edge["node"])["organization"]
    return Statement(
        id=shown["id"],
        cursor=edge["cursor"],
        organization_id=owner["id"],
        organization_external_id=owner["externalId"],
        entitlement_id=shown["entitlement"]["id"],
        plan=shown["plan"] and shown["plan"]["name"],
        key=shown["limitKey"],
        window_id=shown["windowId"],
        starts_at=datetime.fromisoformat(shown["startsAt"]),
        ends_at=datetime.fromisoformat(shown["endsAt"]),
        granted=amount_of(shown["granted"]),
        used=Decimal(shown["used"]),
        carried_over=Decimal(shown["carriedOver"]),
        expired=Decimal(shown["expired"]),
        overage=Decimal(shown["overage"]),
        new_overage=Decimal(shown["newOverage"]),
        corrects_id=shown["corrects"] and shown["corrects"]["id"],
        issued_at=datetime.fromisoformat(shown["issuedAt"]),
    )


def answer_of(shown: Data) -> Answer:
    parts = (
        shown["key"],
        shown["allowed"],
        shown["reason"],
        shown["message"],
        _value(shown["value"]),
    )
    if balance := balance_of(shown.get("balance")):
        return Answer(*parts, balance, amount_of(shown["spendable"]))
    return _shared_answer(*parts, None, amount_of(shown["spendable"]))


# Customers on one plan have the same answers, which then take no memory of their own.
_shared_answer = lru_cache(maxsize=20_000, typed=True)(Answer)


def _value(shown: Data | None) -> Value | None:
    if shown is None:
        return None
    if shown["isUnlimited"] or shown["number"] is not None:
        return Decimal(shown["number"] or inf)
    if shown["list"] is not None:
        return tuple(shown["list"])
    text: str | None = shown["text"]
    return bool(shown["enabled"]) if text is None else text


class PlanFeature(NamedTuple):
    key: str
    # For people. It is the key if the catalog gives no name.
    name: str
    value: Value


@dataclass(frozen=True, slots=True)
class Plan:
    id: str
    name: str
    definition: str
    description: str | None
    # The vendor's own JSON, such as a price label.
    metadata: Any
    # For an add-on, the definition that it is added onto.
    base_definition: str | None
    features: tuple[PlanFeature, ...]


def plan_of(shown: Data) -> Plan:
    values = [(each, _value(each["value"])) for each in shown["features"]]
    values += [(each, Decimal(each["quantity"] or "Infinity")) for each in shown["limits"]]
    return Plan(
        id=shown["id"],
        name=shown["name"],
        definition=shown["entitlementDefinition"]["name"],
        description=shown["description"],
        metadata=shown["metadata"],
        base_definition=shown["addOn"] and shown["addOn"]["baseDefinition"]["name"],
        features=tuple(
            PlanFeature(each["key"], each["feature"]["name"] or each["key"], value)
            for each, value in values
            if value is not None
        ),
    )


def unavailable(key: str, fallback: Fallback | None) -> Answer:
    value: Value | None
    if isinstance(fallback, list):
        value = tuple(fallback)
    elif isinstance(fallback, int | float) and not isinstance(fallback, bool):
        value = Decimal(str(fallback))
    else:
        value = fallback
    message = f"Grantbook cannot be reached, and has not answered for {key!r} before."
    return Answer(key, bool(value), "UNAVAILABLE", message, value, is_stale=True)


def balance_of(shown: Data | None) -> Balance | None:
    if shown is None:
        return None
    used, reserved = Decimal(shown["used"]), Decimal(shown["reserved"])
    granted, available = amount_of(shown["granted"]), amount_of(shown["available"])
    return Balance(granted, used, reserved, available, instant_of(shown["resetsAt"]))


def _warnings(payload: Data) -> tuple[Warning, ...]:
    return tuple(Warning(**each) for each in payload.get("warnings", ()))


def receipt_of(payload: Data) -> Receipt:
    ids = tuple(each["id"] for each in payload["ledgerEntries"])
    costs = tuple(
        Cost(each["limitKey"], Decimal(each["quantity"]), balance_of(each["balance"]))
        for each in payload["costs"]
    )
    return Receipt(balance_of(payload["balance"]), ids, _warnings(payload), costs)


def organization_of(shown: Data) -> Organization:
    return Organization(shown["id"], shown["name"], shown["externalId"], shown["timeZone"])


def entitlement_of(payload: Data) -> Entitlement:
    runtime = (shown := payload["entitlementInstance"])["runtime"]
    return Entitlement(
        id=shown["id"],
        organization_id=shown["organizationId"],
        definition=shown["entitlementDefinition"]["name"],
        plan=runtime["plan"] and runtime["plan"]["name"],
        state=runtime["effectiveState"],
        is_in_force=shown["isInForce"],
        quantity=runtime["quantity"],
        start_date=date.fromisoformat(shown["startDate"]),
        end_date=shown["endDate"] and date.fromisoformat(shown["endDate"]),
        ends_at=instant_of(runtime["endsAt"]),
        warnings=_warnings(payload),
    )
