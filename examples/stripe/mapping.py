"""Turns a Stripe subscription into the input of `syncEntitlement`."""

import tomllib
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from stripe import Subscription, SubscriptionItem

STATUSES = {
    "trialing": "ACTIVE",
    "active": "ACTIVE",
    "past_due": "SUSPENDED",
    "unpaid": "SUSPENDED",
    "paused": "SUSPENDED",
    "canceled": "ENDED",
    # Never paid for. Syncing one would take over a trial that was granted by hand, and stop it.
    "incomplete": None,
    "incomplete_expired": None,
}


class NotSynced(Exception):
    """Stripe should send the event again."""


@dataclass
class Target:
    definition: str
    plan: str

    def times(self, quantity: int) -> dict[str, Any]:
        names = {"entitlementDefinitionName": self.definition, "planName": self.plan}
        return names | {"quantity": quantity}


@dataclass
class Prices:
    plans: dict[str, Target]
    add_ons: dict[str, Target]
    ignored: list[str]
    access_while_past_due: bool


def read_prices(path: Path) -> Prices:
    def targets(table: dict[str, Any]) -> dict[str, Target]:
        for price, names in table.items():
            if not isinstance(names, dict) or set(names) != {"definition", "plan"}:
                raise ValueError(f"{price} needs a definition and a plan, and nothing else.")
        return {price: Target(**names) for price, names in table.items()}

    try:
        file = tomllib.loads(path.read_text())
        plans, add_ons = targets(file.pop("plans", {})), targets(file.pop("add_ons", {}))
        ignored, lenient = file.pop("ignored", []), file.pop("access_while_past_due", False)
        if file:
            raise ValueError(f"{', '.join(file)} is not a setting.")
        if not isinstance(lenient, bool):
            raise ValueError("access_while_past_due must be true or false.")
    except (OSError, ValueError) as error:
        raise SystemExit(f"{path.name}: {error}") from None
    return Prices(plans, add_ons, ignored, lenient)


def sync_input(sub: Subscription, as_of: datetime, prices: Prices) -> dict[str, Any] | None:
    """None if there is nothing to tell Grantbook."""
    if sub.status not in STATUSES:
        raise NotSynced(f"Its status, {sub.status}, is not one that the receiver knows.")
    is_forgiven = sub.status == "past_due" and prices.access_while_past_due
    if (status := "ACTIVE" if is_forgiven else STATUSES[sub.status]) is None:
        return None

    items = [i for i in sub.items.auto_paging_iter() if i.price.id not in prices.ignored]
    if not items:
        return None
    bases = [i for i in items if i.price.id in prices.plans]
    extras = [i for i in items if i.price.id in prices.add_ons]
    unknown = [i.price.id for i in items if i not in bases + extras]
    # A gap in the file must not hold up the loss of access.
    if unknown and (status == "ACTIVE" or not bases):
        raise NotSynced(f"prices.toml does not list {', '.join(unknown)}.")
    if len(bases) != 1:
        raise NotSynced(f"It has {len(bases)} prices from [plans], and needs exactly one.")
    [base] = bases

    start, end = base.current_period_start, base.current_period_end
    # The customer portal may set `cancel_at` alone. It may also lie in a later period.
    stop = sub.ended_at or sub.cancel_at or (end if sub.cancel_at_period_end else None)
    if stop and stop <= end:
        end = max(stop, start + 1)  # Grantbook refuses an empty period.
        status = "CANCELLED" if status == "ACTIVE" else status

    # Grantbook refuses a quantity of 0, which must not hold up the loss of access either.
    quantity = units(base) if status in ("ACTIVE", "CANCELLED") else units(base) or 1
    organization = sub.metadata.to_dict().get("organization", sub.customer)
    return prices.plans[base.price.id].times(quantity) | {
        "organizationId": f"external:{organization}",
        "externalId": sub.id,
        "asOf": as_of.isoformat(),
        "status": status,
        "periodStartsAt": datetime.fromtimestamp(start, UTC).isoformat(),
        "periodEndsAt": datetime.fromtimestamp(end, UTC).isoformat(),
        "addOns": [prices.add_ons[i.price.id].times(units(i)) for i in extras if units(i)],
    }


def units(item: SubscriptionItem) -> int:
    # A metered price has no quantity.
    quantity: int | None = getattr(item, "quantity", None)
    return 1 if quantity is None else quantity
