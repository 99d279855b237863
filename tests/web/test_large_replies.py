"""Small queries whose replies multiply."""

import asyncio
import json

import pytest

from app.web.rest.routes import PATH
from tests.support.client import facet
from tests.support.sockets import open_socket
from tests.web.test_ceilings import aliases, limit_of

SQUARED = """{{ entitlementInstances(first: {0}) {{ nodes {{ organization
    {{ entitlementInstances(first: {0}) {{ nodes {{ {1} }} }} }} }} }} }}"""
each_executor = pytest.mark.parametrize("executor", ["levels", "reference"])


@pytest.fixture
async def crowd(api, org):
    await api.definition(allowMultipleInstances=True)
    grants = [{"entitlementDefinitionName": "Pro", "notes": "n" * 9_000}] * 150
    await api.ok("grantEntitlements", organizationId=org, grants=grants)


@each_executor
async def test_a_reply_too_large_is_refused(serve, crowd, executor):
    api = await serve(executor=executor)
    pages = " ".join(
        f"a{n}: entitlementInstances(first: {150 + n}) {{ nodes {{ id }} }}" for n in range(100)
    )
    for document, name in [
        (SQUARED.format(150, aliases(490, "startDate")), "max_values"),
        (SQUARED.format(150, aliases(20, "notes")), "max_reply_bytes"),
        (SQUARED.format(150, f"{'a' * 100_000}: id"), "max_reply_bytes"),
        (SQUARED.format(150, 'organization { balance(limitKey: "") { used } }'), "max_values"),
        (f"{{ {pages} }}", "max_reply_bytes"),
    ]:
        assert limit_of(await api.raw(document))[0] == name


@each_executor
async def test_bytes_are_counted_as_they_are_sent(serve, org, pro, executor):
    roomy = await serve(executor=executor)
    await roomy.grant(org, notes="\x01" * 500 + "\N{SNOWMAN}" * 500)
    document = "{ entitlementInstances { nodes { notes startDate isInForce } } }"
    size = len((await roomy.post(document)).content)
    assert "errors" not in await (await serve(executor=executor, max_reply_bytes=size)).raw(
        document
    )
    tight = await serve(executor=executor, max_reply_bytes=size - 50)
    assert limit_of(await tight.raw(document)) == ("max_reply_bytes", size - 50)


@each_executor
async def test_others_are_served_while_a_large_reply_is_made(serve, crowd, executor):
    api = await serve(executor=executor)
    side = 150 if executor == "levels" else 40
    large = asyncio.create_task(api.post(SQUARED.format(side, aliases(30, "startDate"))))
    served = 0
    while not large.done():
        served += await api.query("{ __typename }") == "Query"
    nodes = large.result().json()["data"]["entitlementInstances"]["nodes"]
    assert len(nodes[-1]["organization"]["entitlementInstances"]["nodes"]) == side
    assert served > 8


async def test_a_level_is_loaded_in_parts_that_a_reply_could_hold(serve, crowd, statements):
    api = await serve(max_objects=1_000)
    document = """{ entitlementInstances(first: 12)
        { nodes { runtime { history(first: 250) { nodes { type } } } } } }"""
    assert len((await api.query(document))["nodes"]) == 12
    assert statements.count("events.history_each") == 3


async def test_rest_and_subscriptions_have_the_same_ceilings(serve, api, org, pro):
    await api.facet(pro, "Modules")
    values = [f"{n:0900}" for n in range(100)]
    granted = await api.grant(org, facets=[facet("Modules", *values)])
    for name, value in (("max_reply_bytes", 50_000), ("max_values", 90)):
        tight = await serve(run_jobs=True, **{name: value})
        reply = await tight.http.get(PATH.format(entitlementId=granted), headers=api.headers)
        assert (reply.status_code, f"{name} is {value}" in reply.json()["detail"]) == (422, True)
        async with open_socket(tight) as socket:
            await socket.start(
                "subscription ($after: String) { events(after: $after) { node { entitlement "
                "{ instance { facetInstances { values } } } } } }",
                after=(await api.feed())[1],
            )
            await api.act("setEntitlementNotes", granted, notes=name)
            assert name in json.dumps(await socket.receive())
