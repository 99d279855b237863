"""What a billing system says of one subscription, and how that maps to the catalog."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import Plan
from app.domain.core.calendar import NO_END, check_instant
from app.domain.core.entities import Entity, check_entities
from app.domain.core.errors import invalid, within
from app.domain.core.inputs import check_range, lookup_key, or_else
from app.domain.entitlements import lifecycle
from app.domain.entitlements.billing import Message, SyncStatus

MAX_ADD_ONS = 100


@dataclass(kw_only=True)
class Item:
    entitlement_definition_name: str
    plan_name: str | None = None
    quantity: int | None = None

    @property
    def units(self) -> int:
        return or_else(self.quantity, 1)

    def contents(self) -> tuple[str, str, int]:
        name = lookup_key(self.entitlement_definition_name, "entitlementDefinitionName")
        plan = "" if self.plan_name is None else lookup_key(self.plan_name, "planName")
        return name, plan, check_range(self.units, "quantity", 1, lifecycle.MAX_QUANTITY)


@dataclass(kw_only=True)
class SyncRequest:
    entitlement_definition_name: str | None = None
    plan_name: str | None = None
    quantity: int | None = None
    organization_id: str
    external_id: str
    as_of: datetime
    status: SyncStatus
    period_starts_at: datetime | None = None
    period_ends_at: datetime | None = None
    add_ons: Sequence[Item] | None = None
    covered_resources: Sequence[Entity] | None = None

    @property
    def item(self) -> Item:
        if (name := self.entitlement_definition_name) is None:
            raise invalid("entitlementDefinitionName", "is needed, unless the message only stops.")
        return Item(
            entitlement_definition_name=name, plan_name=self.plan_name, quantity=self.quantity
        )

    @property
    def keeps_terms(self) -> bool:
        """Whether it stops a subscription, and says nothing of what that gives."""
        terms = self.plan_name, self.quantity, self.add_ons or None, self.covered_resources
        return self.status != SyncStatus.ACTIVE and all(each is None for each in terms)

    @property
    def only_stops(self) -> bool:
        return self.keeps_terms and None in (
            self.entitlement_definition_name,
            self.period_starts_at,
        )

    def resources(self) -> list[Entity]:
        return check_entities(self.covered_resources, "coveredResources")

    def bare_message(self) -> Message:
        """Its status and its dates. The whole message outranks it, and so can still be applied."""
        as_of, end = check_instant(self.as_of, "asOf"), self.period_ends_at
        start = check_instant(self.period_starts_at or as_of, "periodStartsAt")
        end = None if end is None or end.date() == NO_END else check_instant(end, "periodEndsAt")
        return Message(as_of, start, end, self.status, "")

    def message(self) -> Message:
        bare, item = self.bare_message(), self.item
        if self.period_starts_at is None:
            raise invalid("periodStartsAt", "is needed, unless the message only stops.")
        if bare.period_ends_at and bare.period_ends_at <= bare.period_starts_at:
            raise invalid("periodEndsAt", "must be after periodStartsAt.")
        if len(items := self.add_ons or ()) > MAX_ADD_ONS:
            raise invalid("addOns", f"has {len(items):,} items; the most is {MAX_ADD_ONS}.")
        listed: dict[str, tuple[str, str, int]] = {}
        for index, add_on in enumerate(items):
            with within("addOns", index):
                contents = add_on.contents()
                if listed.setdefault(contents[0], contents) is not contents:
                    raise invalid("entitlementDefinitionName", "is listed twice; give a quantity.")
        said = json.dumps([item.contents(), sorted(listed.values())])
        if self.covered_resources is not None:
            # A digest, so that no resource is named where an erasure would not find it.
            keys = json.dumps(sorted(each.key for each in self.resources()))
            said += hashlib.sha256(keys.encode()).hexdigest()
        return bare._replace(contents=said)


# An item with its definition, and its place in the input.
Placed = tuple[Item, Offer, tuple[str | int, ...]]


def plan_for(offer: Offer, item: Item, present: Plan | None) -> Plan | None:
    """A subscriber stays on their version of the plan that is named."""
    if item.plan_name is None:
        return present or (offer.on_sale[0] if len(offer.on_sale) == 1 else None)
    key = lookup_key(item.plan_name, "planName")
    named = offer.latest(key)
    if present and (named.lineage_id == present.lineage_id if named else present.name_key == key):
        return present
    return offer.choose_plan(None, item.plan_name)


def required_first(
    items: Sequence[Placed],
) -> list[Placed]:
    ordered, left = [], list(items)
    while left:
        waiting = {offer.definition.id for _, offer, _ in left}
        needs = [{d for p in o.on_sale if p.add_on for d in p.add_on.requires} for _, o, _ in left]
        ordered.append(left.pop(next((i for i, n in enumerate(needs) if not n & waiting), 0)))
    return ordered
