"""What a sync asks Grantbook before it writes."""

from datetime import datetime
from typing import NamedTuple

from grantbook.client import Client
from grantbook.errors import error_in
from grantbook.stripe.mapping import Terms, Unmapped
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
  entitlementDefinition(name: $name) { name allowMultipleInstances plans { name maxBeneficiaries } }
}"""
_ORGANIZATION = """query ($id: ID!, $definition: String!) {
  organization(id: $id) { id }
  held: entitlementInstanceByName(organizationId: $id, entitlementDefinitionName: $definition) {
    isInForce runtime { externalId }
  }
}"""
_CREATE = """mutation ($input: CreateOrganizationInput!) {
  createOrganization(input: $input) { userErrors { code message field } }
}"""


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
        self._ask = grantbook.graphql
        self._definitions: dict[str, Data | None] = {}

    def links(self, subscription: str) -> list[Link]:
        """In any organization, but without the add-ons that it lists."""
        nodes: list[Data] = []
        info = {"hasNextPage": True, "endCursor": None}
        while info["hasNextPage"]:
            wanted = {"subscription": subscription, "after": info["endCursor"]}
            [page] = self._ask(_LINKS, wanted).values()
            nodes, info = nodes + page["nodes"], page["pageInfo"]
        return [_link(n) for n in nodes if n["runtime"]["parent"] != {"externalId": subscription}]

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
        [payload] = self._ask(
            _CREATE, {"input": {"externalId": external_id, "name": name}}
        ).values()
        if (error := error_in(payload)) and error.code != "ALREADY_EXISTS":
            raise error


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
