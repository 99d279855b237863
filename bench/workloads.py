"""The requests that are measured, in Grantbook's schema and in the peer's."""

import base64
import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from app.api.core.paging import encode_cursor
from bench.harness import guid

Body = dict[str, Any]

_INSTANCE = """id startDate endDate notes entitlementDefinition { id name }
    facetInstances { id facetDefinitionId facetDefinitionName values }"""
_ORGANIZATION = f"id name entitlementInstances {{ nodes {{ {_INSTANCE} }} }}"
_PEER_INSTANCE = """id: rowId startDate endDate notes
    entitlementDefinition: definitionByDefinitionId { id: rowId name }
    facetInstances: facetInstancesByEntitlementIdList { id: rowId facetDefinitionId
        definition: facetDefinitionByFacetDefinitionId { name } values: facetValues }"""
_PEER_ORGANIZATION = f"""id: rowId name entitlementInstances: entitlementsByOrganizationId(
    first: 50, orderBy: NUMBER_ASC, condition: {{revokedAt: null}})
    {{ nodes {{ {_PEER_INSTANCE} }} }}"""

PAGE = f"""query ($after: String) {{ it: organizations(first: 50, after: $after)
    {{ nodes {{ {_ORGANIZATION} }} }} }}"""
PEER_PAGE = f"""query ($after: Cursor) {{ it: allOrganizations(first: 50, after: $after,
    orderBy: NUMBER_ASC) {{ nodes {{ {_PEER_ORGANIZATION} }} }} }}"""
PEER_CURSOR = "{ allOrganizations(first: 1, orderBy: NUMBER_ASC) { pageInfo { endCursor } } }"
ONE = f"query ($id: ID!) {{ it: organization(id: $id) {{ {_ORGANIZATION} }} }}"
PEER_ONE = (
    f"query ($id: UUID!) {{ it: organizationByRowId(rowId: $id) {{ {_PEER_ORGANIZATION} }} }}"
)
CHECK = """query ($id: ID!, $name: String!) { it: checkAccess(
    input: {organizationId: $id, entitlementDefinitionName: $name}) { allowed validUntil } }"""
# The peer is handed the definition's id, and leaves the deciding to its client.
PEER_CHECK = """query ($id: UUID!, $definition: UUID!) { it: organizationByRowId(rowId: $id) {
    archivedAt held: entitlementsByOrganizationIdList(condition: {definitionId: $definition})
    { startsAt endsAt graceEndsAt suspendedAt cancelledAt revokedAt } } }"""
BY_NAME = """query ($id: ID!, $name: String!) { it: entitlementInstanceByName(
    organizationId: $id, entitlementDefinitionName: $name) { id startDate endDate notes } }"""
PEER_BY_NAME = """query ($id: UUID!, $name: String!) { it: definitionByNameKey(nameKey: $name) {
    held: entitlementsByDefinitionIdList(condition: {organizationId: $id, revokedAt: null})
    { id: rowId startDate endDate notes } } }"""
CONSUME = """mutation ($input: QuantityInput!) { consumeQuantity(input: $input)
    { balance { available } userErrors { code message } } }"""
BALANCE = (
    'query ($id: ID!) { organization(id: $id) { balance(limitKey: "credits") { available } } }'
)


def body(query: str, **variables: Any) -> Body:
    return {"query": " ".join(query.split()), "variables": variables}


def varied(organizations: int, count: int = 20_000) -> list[int]:
    rng = random.Random(1)
    return [rng.randint(1, organizations - 50) for _ in range(count)]


def consume(number: int) -> Body:
    given = {"limitKey": "credits", "quantity": 1, "idempotencyKey": "UNIQUE"}
    return body(CONSUME, input={"organizationId": guid(1, number), **given})


def _flattened(value: Any) -> Any:
    """The peer reaches a facet's name through a relation, and leaves facets unordered."""
    if isinstance(value, list):
        return sorted(map(_flattened, value), key=lambda item: item["id"])
    if not isinstance(value, dict):
        return value
    if "definition" in value:
        return {"facetDefinitionName": value.pop("definition")["name"], **value}
    return {key: _flattened(part) for key, part in value.items()}


def _decided(organization: Any) -> Any:
    [held] = organization["held"]
    start, end = (datetime.fromisoformat(held.pop(name)) for name in ("startsAt", "endsAt"))
    stopped = organization["archivedAt"] or any(held.values())
    allowed = start <= datetime.now(UTC) < end and not stopped
    return {"allowed": allowed, "validUntil": end.astimezone(UTC).isoformat()}


@dataclass
class Read:
    label: str
    # Against the peer, by the number of connections.
    targets: dict[int, float]
    ours: Callable[[int], Body]
    peer: Callable[[int], Body]
    # Puts the peer's answer into Grantbook's shape, to compare them.
    as_ours: Callable[[Any], Any]


def reads(peer_cursor: str = "") -> list[Read]:
    def after(number: int) -> str:
        digest = json.loads(base64.b64decode(peer_cursor))[0]
        return base64.b64encode(json.dumps([digest, str(number)]).encode()).decode()

    def named(query: str) -> Callable[[int], Body]:
        return lambda n: body(query, id=guid(1, n), name=f"feature {n % 10}")

    return [
        Read(
            "50 organizations",
            # A few connections saturate a server on this reply, and leave few unfinished.
            {4: 2.5},
            lambda n: body(PAGE, after=encode_cursor("organization", n)),
            lambda n: body(PEER_PAGE, after=after(n)),
            _flattened,
        ),
        Read(
            "One organization",
            {64: 2, 16: 1.25},
            lambda n: body(ONE, id=guid(1, n)),
            lambda n: body(PEER_ONE, id=guid(1, n)),
            _flattened,
        ),
        Read(
            "checkAccess",
            {64: 1.75, 16: 1.25},
            named(CHECK),
            lambda n: body(PEER_CHECK, id=guid(1, n), definition=guid(2, n % 10)),
            _decided,
        ),
        Read(
            "Look-up by name",
            {64: 1.75, 16: 1.25},
            named(BY_NAME),
            named(PEER_BY_NAME),
            lambda d: d["held"][0],
        ),
    ]
