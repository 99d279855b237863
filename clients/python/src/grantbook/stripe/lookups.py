"""What a sync asks of Grantbook, beyond the client's own calls."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from grantbook.client import Client
from grantbook.errors import Refusal, error_in
from grantbook.stripe.fetching import Purchase
from grantbook.stripe.mapping import Terms, Unmapped
from grantbook.stripe.prices import Product
from grantbook.values import Data

_LINKS = """query ($subscription: String!, $after: String) {
  entitlementInstances(filter: {externalId: $subscription}, first: 250, after: $after) {
    pageInfo { hasNextPage endCursor }
    nodes {
      organization { id externalId }
      entitlementDefinition { name }
      runtime {
        effectiveState parent { externalId } periods(last: 10) { nodes { startsAt status } }
      }
    }
  }
}"""
_DEFINITION = """query ($name: String!) {
  entitlementDefinition(name: $name) {
    name allowMultipleInstances plans { name maxBeneficiaries limits { perUnit } }
  }
}"""
_ORGANIZATION = """query ($id: ID!, $definition: String!) {
  organization(id: $id) { id }
  held: entitlementInstanceByName(organizationId: $id, entitlementDefinitionName: $definition) {
    isInForce runtime { externalId }
  }
}"""
_ERASED = "query ($id: String!) { organizationErasedAt(externalId: $id) }"
_HELD = """query ($id: ID!, $after: String) {
  organization(id: $id) {
    entitlementInstances(first: 250, after: $after,
        filter: {states: [SCHEDULED, ACTIVE, IN_GRACE, EXPIRED, SUSPENDED, REVOKED]}) {
      pageInfo { hasNextPage endCursor }
      nodes { id effectiveState runtime { sourceData } }
    }
  }
}"""
_GRANT = """mutation ($input: GrantEntitlementsInput!) {
  grantEntitlements(input: $input) { entitlementInstances { id } userErrors { code message field } }
}"""
# In the `sourceData` of a pack.
_SESSION = "stripeCheckoutSession"
_MOST_GRANTS = 1_000


class Place(NamedTuple):
    """An organization's external id, and a definition's name as the catalog spells it."""

    organization: str | None
    definition: str


class Link(NamedTuple):
    """An entitlement that a subscription gave."""

    organization_id: str
    place: Place
    has_ended: bool
    opened_at: datetime | None


class Holder(NamedTuple):
    is_in_force: bool
    subscription: str | None


class Lookups:
    def __init__(self, grantbook: Client) -> None:
        self._grantbook, self._ask = grantbook, grantbook.graphql
        self._definitions: dict[str, Data | None] = {}
        self._packs: dict[str, dict[str, list[tuple[str, bool]]]] = {}

    def _nodes(self, query: str, **variables: str) -> Iterator[Data]:
        info = {"hasNextPage": True, "endCursor": None}
        while info["hasNextPage"]:
            found = self._ask(query, variables | {"after": info["endCursor"]})
            if (owner := found.get("organization", found)) is None:
                return
            info = owner["entitlementInstances"]["pageInfo"]
            yield from owner["entitlementInstances"]["nodes"]

    def links(self, subscription: str) -> list[Link]:
        """In any organization, but without the add-ons that it lists."""
        nodes = self._nodes(_LINKS, subscription=subscription)
        return [_link(n) for n in nodes if n["runtime"]["parent"] != {"externalId": subscription}]

    def packs(self, organization: str) -> dict[str, list[tuple[str, bool]]]:
        """By Checkout Session: the id of each entitlement that it gave, and if that is revoked."""
        if organization not in self._packs:
            found = self._packs[organization] = {}
            for node in self._nodes(_HELD, id=f"external:{organization}"):
                if isinstance(data := node["runtime"]["sourceData"], dict) and _SESSION in data:
                    is_revoked = node["effectiveState"] == "REVOKED"
                    found.setdefault(data[_SESSION], []).append((node["id"], is_revoked))
        return self._packs[organization]

    def grants_for(self, purchase: Purchase, packs: list[tuple[Product, int]]) -> list[Data]:
        """Raises if the catalog or the organization cannot take them."""
        grants: list[Data] = []
        for pack, count in packs:
            limits = self._plans(pack.definition, pack.plan)[-1]["limits"]
            if not self.holder(Place(purchase.organization, pack.definition))[0]:
                raise Unmapped("No organization has that external id.")
            named = {"entitlementDefinitionName": pack.definition, "planName": pack.plan}
            grant = named | {"sourceType": "BILLING", "sourceData": {_SESSION: purchase.id}}
            # A quantity multiplies only what is `perUnit`, and three packs must give three times.
            if limits and all(each["perUnit"] for each in limits):
                grants.append(grant | {"quantity": count})
            elif count > _MOST_GRANTS:
                raise Unmapped(f"It buys {count:,} of {pack.plan!r}, so make its limits perUnit.")
            else:
                grants += [grant] * count
        return grants

    def grant(self, purchase: Purchase, grants: list[Data]) -> list[str]:
        wanted = {"organizationId": f"external:{purchase.organization}", "grants": grants}
        wanted["idempotencyKey"] = f"stripe {purchase.id}"
        [payload] = self._ask(_GRANT, {"input": wanted}).values()
        if error := error_in(payload):
            raise error
        return [each["id"] for each in payload["entitlementInstances"]]

    def was_erased(self, organization: str, since: datetime) -> bool:
        """What is bought after an erasure is a customer's return."""
        [at] = self._ask(_ERASED, {"id": organization}).values() if organization else [None]
        return at is not None and datetime.fromisoformat(at) >= since

    def definition(self, name: str) -> Data | None:
        if name not in self._definitions:
            [self._definitions[name]] = self._ask(_DEFINITION, {"name": name}).values()
        return self._definitions[name]

    def check(self, terms: Terms) -> None:
        """Raises if the catalog cannot give what the price map says."""
        plans = self._plans(terms.definition, terms.plan)
        if terms.counts_seats and (seats := plans[-1]["maxBeneficiaries"]) not in (None, 1):
            cause = f"Seats cannot be added while {terms.plan!r} has maxBeneficiaries: {seats}."
            raise Unmapped(f"{cause} Make that 1, and give its price `seats = {seats}`.")
        for definition, (plan, _) in terms.add_ons.items():
            self._plans(definition, plan)

    def _plans(self, definition: str, name: str) -> list[Data]:
        if (found := self.definition(definition)) is None:
            raise Unmapped(f"The catalog has no definition {definition!r}.")
        wanted = name.strip().casefold()
        if not (plans := [each for each in found["plans"] if each["name"].casefold() == wanted]):
            raise Unmapped(f"The definition {definition!r} has no plan {name!r}.")
        return plans

    def holder(self, place: Place) -> tuple[bool, Holder | None]:
        """Whether the organization exists, and its instance of the definition."""
        wanted = {"id": f"external:{place.organization}", "definition": place.definition}
        found = self._ask(_ORGANIZATION, wanted)
        held = found["held"] and Holder(
            found["held"]["isInForce"], found["held"]["runtime"]["externalId"]
        )
        return found["organization"] is not None, held

    def create_organization(self, external_id: str, name: str) -> None:
        try:
            self._grantbook.create_organization(name, external_id=external_id)
        except Refusal as refusal:
            if refusal.code != "ALREADY_EXISTS":
                raise


def _link(node: Data) -> Link:
    owner, runtime = node["organization"], node["runtime"]
    starts = [
        each["startsAt"] for each in runtime["periods"]["nodes"] if each["status"] != "VOIDED"
    ]
    return Link(
        owner["id"],
        Place(owner["externalId"], node["entitlementDefinition"]["name"]),
        runtime["effectiveState"] == "EXPIRED",
        datetime.fromisoformat(starts[-1]) if starts else None,
    )
