import pytest

from tests.cli.commands import command
from tests.support.client import code_of, facet, limit

ENTITIES = """query ($all: [_Any!]!, $filter: GrantbookEntitlementFilter) {
    _entities(representations: $all) { ... on Organization { externalId features { key allowed }
        balances { available } entitlementInstances(filter: $filter) { nodes {
            __typename notes facetInstances { values } runtime { effectiveState } } } } } }"""


async def ask(api, query, **variables):
    body = {"query": query, "variables": variables}
    return (await api.http.post("/subgraph", json=body, headers=api.headers)).json()


def named(*ids):
    return [{"__typename": "Organization", "externalId": each} for each in ids]


@pytest.fixture
async def api(serve):
    return await serve(federation=True)


async def test_entities_are_batched_in_order_and_scoped(api, pro, statements):
    await api.facet(pro, "Region")
    await api.plan(pro, limits=[limit(10)])
    for name in "abcd":
        org = await api.organization(externalId=name)
        await api.grant(org, planName="Standard", notes="ours", facets=[facet("Region", name)])
    statements.clear()

    reply = await ask(
        api, ENTITIES, all=named("b", "nobody", None, "a", "c", "b"), filter={"states": ["ACTIVE"]}
    )
    found = reply["data"]["_entities"]
    assert [each and each["externalId"] for each in found] == ["b", None, None, "a", "c", "b"]
    assert found[0]["features"] == [{"key": "credits", "allowed": True}]
    assert found[0]["entitlementInstances"]["nodes"] == [
        {
            "__typename": "GrantbookEntitlementInstance",
            "notes": "ours",
            "facetInstances": [{"values": ["b"]}],
            "runtime": {"effectiveState": "ACTIVE"},
        }
    ]
    assert len(statements) == 6

    other, own = (await ask(await api.with_key("READ", org), ENTITIES, all=named("a", "d")))[
        "data"
    ]["_entities"]
    assert (other, own["entitlementInstances"]["nodes"][0]["notes"]) == (None, None)
    for bad in ([7], [{"__typename": "Plan"}], named(7)):
        assert code_of(await ask(api, ENTITIES, all=bad)) == "INVALID_INPUT"


async def test_its_schema_is_served_only_with_introspection_and_only_if_asked_for(api, serve):
    printed = (await command("schema", "--subgraph")).stdout
    assert await ask(api, "{ _service { sdl } }") == {"data": {"_service": {"sdl": printed}}}
    closed = await serve(federation=True, introspection=False)
    assert code_of(await ask(closed, "{ _service { sdl } }")) == "FORBIDDEN"
    assert (await (await serve()).http.post("/subgraph")).status_code == 404
