import json

import pytest
from graphql import get_introspection_query

from bench import workloads
from tests.support import BLOCKED_BY_ME
from tests.support.client import code_of, mutation_document

CREATE = mutation_document("createOrganization")


def limit_of(reply):
    [error] = reply["errors"]
    assert error["extensions"]["code"] == "REQUEST_LIMIT_EXCEEDED"
    name, value = error["extensions"]["limit"], error["extensions"]["value"]
    assert f"{name} is {value}" in error["message"]
    assert reply.get("data") is None
    return name, value


def aliases(count, field="__typename"):
    return " ".join(f"a{n}: {field}" for n in range(count))


def nested(depth):
    return "__typename" if depth == 1 else f"instance {{ runtime {{ {nested(depth - 2)} }} }}"


CASES = {
    "max_tokens": (10, lambda n: ("{" + " __typename" * (n - 2) + "}", {})),
    "max_aliases": (3, lambda n: (f"{{ {aliases(n)} }}", {})),
    "max_fields": (4, lambda n: ("{" + " ...F" * n + "} fragment F on Query { __typename }", {})),
    "max_mutations": (2, lambda n: (f"mutation {{ {aliases(n)} }}", {})),
    "max_depth": (
        4,
        lambda n: (
            f"{{ runtimeEntitlement(number: 1) {{ {nested(n // 2 * 2 - 1 + n % 2 * 2)} }} }}",
            {},
        ),
    ),
    "max_text_length": (5, lambda n: (CREATE, {"input": {"name": "x" * n}})),
    "max_list_items": (3, lambda n: ("{ __typename }", {"list": [0] * n})),
    "max_json_depth": (5, lambda n: ("{ __typename }", {"deep": json.loads("[" * n + "]" * n)})),
}


@pytest.mark.parametrize("name", CASES)
async def test_a_limit_admits_its_value_and_names_itself_past_it(serve, name):
    value, request = CASES[name]
    api = await serve(**{name: value})
    assert "errors" not in (await api.post(*request(value))).json()
    assert limit_of((await api.post(*request(value + 1))).json()) == (name, value)


async def test_literals_are_measured_like_variables(serve):
    api = await serve(max_text_length=5, max_list_items=2)
    assert limit_of(await api.raw('{ node(id: "123456") { id } }'))[0] == "max_text_length"
    states = "{ entitlementInstances(filter: {states: [ACTIVE, ACTIVE, ACTIVE]}) { totalCount } }"
    assert limit_of(await api.raw(states))[0] == "max_list_items"


async def test_a_body_is_limited_whether_its_length_is_declared_or_not(serve):
    api = await serve(max_body_bytes=1000)
    headers = api.headers | {"content-type": "application/json"}

    async def chunks(body):
        for start in range(0, len(body), 100):
            yield body[start : start + 100]

    for size, status in [(1000, 200), (1001, 413)]:
        body = b'{"query": "{ __typename }"}'.ljust(size)
        for content in (body, chunks(body)):
            reply = await api.http.post("/graphql", content=content, headers=headers)
            assert reply.status_code == status
    assert limit_of(reply.json()) == ("max_body_bytes", 1000)


async def test_documents_built_to_blow_up_are_refused_unrun(api):
    def doubling(step):
        chain = (
            f"fragment F{n} on RuntimeEntitlement {{ {step.format(n + 1)} }}" for n in range(40)
        )
        return "\n".join([*chain, "fragment F40 on RuntimeEntitlement { id }"])

    flat = doubling("...F{0} ...F{0}")
    deep = doubling(
        "a: instance {{ runtime {{ ...F{0} }} }} b: instance {{ runtime {{ ...F{0} }} }}"
    )
    long_chain = " ".join(f"fragment F{n} on Query {{ ...F{n + 1} }}" for n in range(1500))
    for document, name in [
        ("{ runtimeEntitlement(number: 1) { ...F0 } }" + flat, "max_fields"),
        ("{ runtimeEntitlement(number: 1) { ...F0 } }" + deep, "max_depth"),
        ("{ __typename }" + flat, "max_fields"),
        ("{ ...F0 }" + long_chain, "max_depth"),
    ]:
        assert limit_of(await api.raw(document))[0] == name
    headers = api.headers | {"content-type": "application/json"}
    reply = await api.http.post("/graphql", content="[" * 500_000, headers=headers)
    assert limit_of(reply.json())[0] == "max_json_depth"


async def test_a_reply_that_multiplies_is_cut_off(serve):
    api = await serve(max_objects=100)
    await api.definition(allowMultipleInstances=True)
    grants = [{"entitlementDefinitionName": "Pro"}] * 10
    await api.ok("grantEntitlements", organizationId=await api.organization(), grants=grants)
    assert len(await api.listed()) == 10
    squared = """{ entitlementInstances { nodes { organization
        { entitlementInstances { nodes { id } } } } } }"""
    assert limit_of(await api.raw(squared)) == ("max_objects", 100)


async def test_the_defaults_admit_real_use(api, org):
    options = {
        "specified_by_url": True,
        "schema_description": True,
        "input_value_deprecation": True,
    }
    assert await api.query(get_introspection_query(**options))
    for read in workloads.reads():
        assert "errors" not in (await api.post(**read.ours(1))).json()


async def test_each_bound_caller_has_its_own_rate_and_unbound_keys_have_none(serve):
    api = await serve(bound_requests_per_minute=3)
    org = await api.organization()
    busy, quiet = await api.with_key("READ", org), await api.with_key("READ", org)
    replies = [await busy.post("{ __typename }") for _ in range(4)]
    assert [reply.status_code for reply in replies] == [200, 200, 200, 429]
    assert 1 <= int(replies[3].headers["retry-after"]) <= 60
    assert limit_of(replies[3].json()) == ("bound_requests_per_minute", 3)
    for caller in (quiet, api, api):
        assert await caller.query("{ __typename }") == "Query"


@pytest.mark.parametrize("name", ["statement_timeout_seconds", "request_timeout_seconds"])
async def test_a_write_that_runs_out_of_time_is_undone_and_stops_waiting(serve, org, sql, name):
    api = await serve(**{name: 0.5})
    rename = {"organizationId": org, "name": "Renamed"}
    async with sql.transaction():
        await sql.execute("SELECT FROM organizations FOR UPDATE")
        reply = await api.post(mutation_document("updateOrganization"), {"input": rename})
        assert (reply.status_code, name in reply.text) == (503, True)
        assert code_of(reply.json()) in ("UNAVAILABLE", "REQUEST_LIMIT_EXCEEDED")
        assert await sql.fetchval(BLOCKED_BY_ME) == 0
    assert await sql.fetchval("SELECT name FROM organizations") == "Acme"
    await api.ok("updateOrganization", **rename)
