import asyncio
import json
from datetime import timedelta
from math import inf

import pytest
from openfeature import api as openfeature
from openfeature.contrib.provider.ofrep import OFREPProvider
from openfeature.evaluation_context import EvaluationContext

from app.services.core.session import system_clock
from tests.support.client import MONTH, entity, limit, values_of

FLAGS = "/ofrep/v1/evaluate/flags"
TYPES = {"sso": "BOOLEAN", "a/b": "NUMBER", "rate": "NUMBER", "tier": "TEXT", "zones": "LIST"}
ON = {"sso": True, "a/b": 5, "rate": 2**53 - 1, "tier": "gold", "zones": ["eu"], "credits": True}
OFF = {"sso": False, "a/b": 0, "rate": 0, "tier": "", "zones": [], "credits": False}
ACME = {"targetingKey": "external:acme"}


@pytest.fixture
async def held(api, org):
    for key, kind in TYPES.items():
        await api.feature(key, kind)
    await api.feature("secret", isInternal=True)
    values = {key: ON[key] for key in TYPES} | {"rate": inf, "secret": True}
    terms = {"term": MONTH, "features": values_of(values), "limits": [limit(10)]}
    return await api.grant_on_plan(org, grant={"beneficiaries": [entity("ann")]}, **terms)


async def post(api, context, key=None, **headers):
    url = f"{FLAGS}/{key}" if key else FLAGS
    return await api.http.post(url, json={"context": context}, headers=api.headers | headers)


async def values(api, context):
    """All at once, which must agree with one at a time."""
    flags = (await post(api, context)).json()["flags"]
    for each in flags:
        assert (await post(api, context, each["key"])).json()["value"] == each["value"]
    return {each["key"]: each["value"] for each in flags if each["key"] != "secret"}


async def test_the_python_provider_reads_every_type_and_a_denial_beats_its_default(api, org, held):
    openfeature.set_provider_and_wait(OFREPProvider(api.url, headers_factory=lambda: api.headers))
    client, context = openfeature.get_client(), EvaluationContext("external:acme")

    def read():
        return [
            client.get_boolean_value("sso", True, context),
            client.get_integer_value("a/b", 99, context),
            client.get_string_value("tier", "default", context),
            client.get_object_value("zones", ["default"], context),
            client.get_boolean_details("credits", True, context).flag_metadata.get("available"),
            client.get_boolean_details("typo", True, context).error_code.value,
        ]

    await api.consume(org, "2.5")
    assert await asyncio.to_thread(read) == [True, 5, "gold", ["eu"], 7.5, "FLAG_NOT_FOUND"]
    await api.act("revokeEntitlement", held)
    assert await asyncio.to_thread(read) == [False, 0, "", [], None, "FLAG_NOT_FOUND"]
    openfeature.shutdown()


async def test_the_context_names_an_organization_and_perhaps_a_user(api, org, held):
    bound, other = await api.with_key("READ", org), await api.organization(externalId="other")
    for caller, context, expected in [
        (api, ACME, ON),
        (api, {"targetingKey": other}, OFF),
        (api, {"targetingKey": "nobody"}, OFF),
        (api, {"organizationId": org, "targetingKey": "ann"}, ON),
        (api, {"organizationId": org, "targetingKey": "bob"}, OFF),
        (api, {"organizationId": org, "targetingKey": "ann", "entityType": "device"}, OFF),
        (bound, {}, ON),
        (bound, ACME, ON),
        (bound, {"targetingKey": org}, ON),
        (bound, {"targetingKey": "ann"}, ON),
        (bound, {"targetingKey": "bob"}, OFF),
        (await api.with_key("READ", other), ACME, OFF),
        (await api.with_key("READ", other), {"organizationId": org}, OFF),
    ]:
        assert await values(caller, context) == expected, context
    assert "secret" not in (await post(bound, {})).text
    assert (await post(bound, {}, "secret")).status_code == 404


@pytest.mark.parametrize(
    ("body", "status", "code"),
    [
        ("{", 400, "PARSE_ERROR"),
        ("[]", 400, "PARSE_ERROR"),
        ("{}", 400, "TARGETING_KEY_MISSING"),
        ('{"context": {"targetingKey": 7}}', 400, "INVALID_CONTEXT"),
        ('{"context": {"organizationId": "x", "targetingKey": "\\u0000"}}', 400, "INVALID_CONTEXT"),
        (" " * 3_000_000, 413, "GENERAL"),
    ],
    ids=range(6),
)
async def test_a_bad_request_has_its_code(api, body, status, code):
    reply = await api.http.post(f"{FLAGS}/sso", content=body, headers={"x-api-key": api.token})
    assert (reply.status_code, reply.json()["errorCode"]) == (status, code)
    assert (await api.http.post(FLAGS, json={})).status_code == 401


async def test_the_etag_holds_until_an_answer_changes(api, held, clock):
    etag = (await post(api, ACME)).headers["etag"]
    clock.advance(minutes=5)
    assert (await post(api, ACME, **{"if-none-match": etag})).status_code == 304
    await api.act("suspendEntitlement", held)
    assert (await post(api, ACME, **{"if-none-match": etag})).status_code == 200


async def test_the_stream_tells_of_a_change_and_an_expiry_and_ends_with_the_server(
    spawn, database_url
):
    server = await spawn("--database-url", database_url)
    api, org = server.api, await server.api.organization(externalId="acme")
    await api.feature("sso")
    held = await api.grant_on_plan(org, features=values_of({"sso": False}))
    reader = await api.with_key("READ")
    uri = (await post(reader, ACME)).json()["eventStreams"][0]["endpoint"]["requestUri"]
    assert (await post(api.using(uri.partition("=")[2]), ACME)).status_code == 401
    assert (await api.http.get(f"/ofrep/v1/events?pass={reader.token}")).status_code == 401

    async with api.http.stream("GET", uri) as stream:
        lines = (line async for line in stream.aiter_lines() if line.startswith("data:"))

        async def next_value():
            assert json.loads((await anext(lines))[5:]) == {"type": "refetchEvaluation"}
            return (await post(reader, ACME, "sso")).json()["value"]

        assert await next_value() is False
        await api.override(
            held, "sso", True, endsAt=(system_clock() + timedelta(seconds=3)).isoformat()
        )
        assert [await next_value(), await next_value()] == [True, False]
        assert await asyncio.wait_for(server.stop(), 10) == 0


async def test_a_caller_chooses_numbers_and_lists_that_its_provider_can_read(api, held):
    small = await values(api, ACME | {"unlimitedValue": 2**31 - 1, "listsAsObjects": True})
    assert small.items() >= (ON | {"rate": 2**31 - 1, "zones": {"items": ["eu"]}}).items()
    doubles = await values(api, ACME | {"unlimitedValue": 1e300})
    assert [repr(doubles[key]) for key in ("a/b", "rate", "sso")] == ["5.0", "1e+300", "True"]
    assert (await values(api, ACME | {"unlimitedValue": 3}))["a/b"] == 3
    for bad in ({"unlimitedValue": "9"}, {"unlimitedValue": 0}, {"listsAsObjects": 1}):
        assert (await post(api, ACME | bad)).json()["errorCode"] == "INVALID_CONTEXT"


async def test_a_body_heeds_the_nesting_limit(api):
    reply = await post(api, ACME | {"deep": json.loads("[" * 40 + "]" * 40)})
    assert reply.status_code == 422 and "max_json_depth" in reply.json()["errorDetails"]


@pytest.mark.parametrize("is_bound", [False, True])
async def test_the_stream_tells_of_whatever_changes_its_callers_flags(api, org, held, is_bound):
    reader = await api.with_key("READ", org if is_bound else None)
    uri = (await post(reader, ACME)).json()["eventStreams"][0]["endpoint"]["requestUri"]
    async with api.http.stream("GET", uri) as stream:
        lines = (line async for line in stream.aiter_lines() if line.startswith("data:"))
        await anext(lines)
        if is_bound:
            await api.ok("updateFeature", key="sso", isInternal=True)
        else:
            await api.override(held, "secret", False)
        assert "refetchEvaluation" in await asyncio.wait_for(anext(lines), 10)
