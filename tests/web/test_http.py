import asyncio
import hashlib
import json

import pytest
from graphql import get_introspection_query

from tests.support.client import code_of

QUERY = "{ organizations { totalCount } }"
MUTATION = 'mutation { createOrganization(input: {name: "New"}) { userErrors { code } } }'
NONE = {"data": {"organizations": {"totalCount": 0}}}
APP = "https://app.example.com"


async def get(api, **parameters):
    return await api.http.get("/graphql", params=parameters, headers=api.headers)


@pytest.mark.parametrize(
    "header", [None, "", "Bearer", "Bearer wrong", "Basic YTpi", "Bearer a.b.c", b"Bearer \xff"]
)
async def test_there_is_no_way_in_without_a_key(api, header):
    headers = {} if header is None else {"authorization": header}
    reply = await api.http.post("/graphql", json={"query": "{ __typename }"}, headers=headers)
    assert (reply.status_code, code_of(reply.json())) == (401, "UNAUTHENTICATED")
    assert reply.headers["www-authenticate"] == "Bearer"


async def test_queries_come_by_get_and_mutations_only_as_posted_json(api):
    refused = await get(api, query=MUTATION)
    assert (refused.status_code, refused.headers["allow"]) == (405, "POST")
    for content_type in ("application/x-www-form-urlencoded", "multipart/form-data", "text/plain"):
        headers = api.headers | {"content-type": content_type}
        reply = await api.http.post(
            "/graphql", content=json.dumps({"query": MUTATION}), headers=headers
        )
        assert reply.status_code == 415
    assert (await get(api, query=QUERY)).json() == NONE


async def test_cors_is_off_unless_the_origin_is_listed(api, serve):
    listed = await serve(cors_origins=f"{APP}/, https://other.example")

    async def allowed(server, origin):
        asks = {
            "access-control-request-method": "POST",
            "access-control-request-headers": "authorization",
        }
        preflight = await server.http.options("/graphql", headers={"origin": origin} | asks)
        real = await server.http.post("/graphql", json={"query": QUERY}, headers={"origin": origin})
        return {reply.headers.get("access-control-allow-origin") for reply in (preflight, real)}

    assert await allowed(listed, APP) == {APP}
    assert await allowed(listed, f"{APP}.evil.example") == await allowed(api, APP) == {None}


async def test_only_large_replies_are_compressed_and_only_on_request(api):
    for query, accepted, encoding in [
        (get_introspection_query(), "br, gzip", "gzip"),
        (get_introspection_query(), "identity", None),
        (get_introspection_query(), "gzip;q=0", None),
        (QUERY, "gzip", None),
    ]:
        headers = api.headers | {"accept-encoding": accepted}
        reply = await api.http.post("/graphql", json={"query": query}, headers=headers)
        assert (reply.headers.get("content-encoding"), list(reply.json())) == (encoding, ["data"])


async def test_automatic_persisted_queries(api):
    def persisted(query):
        return {
            "persistedQuery": {
                "version": 1,
                "sha256Hash": hashlib.sha256(query.encode()).hexdigest(),
            }
        }

    miss = await get(api, extensions=json.dumps(persisted(QUERY)))
    assert (miss.status_code, miss.headers["cache-control"]) == (200, "no-store")
    assert miss.json()["errors"] == [
        {"message": "PersistedQueryNotFound", "extensions": {"code": "PERSISTED_QUERY_NOT_FOUND"}}
    ]
    assert (await api.post(MUTATION, extensions=persisted(QUERY))).status_code == 400
    assert (await api.post(QUERY, extensions=persisted(QUERY))).json() == NONE
    assert (await get(api, extensions=json.dumps(persisted(QUERY)))).json() == NONE
    await api.post(MUTATION, extensions=persisted(MUTATION))
    assert (await get(api, extensions=json.dumps(persisted(MUTATION)))).status_code == 405


async def test_one_setting_turns_off_graphiql_and_introspection(serve):
    api = await serve(introspection=False)
    assert code_of(await api.raw("{ __schema { types { name } } }")) == "GRAPHQL_VALIDATION_FAILED"
    assert "Did you mean" not in (await api.post("{ organisations { totalCount } }")).text
    assert await api.query("{ __typename }") == "Query"
    for path, status in [("/graphql", 401), ("/schema.graphql", 404), ("/static/explorer.js", 404)]:
        assert (await api.http.get(path, headers={"accept": "text/html"})).status_code == status


@pytest.mark.parametrize(
    ("body", "code"),
    [
        (b"\xff\xfe", "BAD_REQUEST"),
        (b"[]", "BAD_REQUEST"),
        (b'{"query": "{ __typename }", "variables": {"a": NaN}}', "BAD_REQUEST"),
        (b'{"query": "{ __typename }", "variables": {"a": %s}}' % (b"9" * 5000), "BAD_REQUEST"),
        (b'{"query": "subscription { events { cursor } }"}', "BAD_REQUEST"),
        (b'{"query": "\\ud800"}', "GRAPHQL_PARSE_FAILED"),
        (b'{"query": "{ __typename }", "operationName": "\\ud800"}', "GRAPHQL_VALIDATION_FAILED"),
        (b'{"query": "fragment F on Query { ...F }"}', "GRAPHQL_VALIDATION_FAILED"),
        (
            b'{"query": "query ($n: Int) { apiKeys(first: $n) { totalCount } }", '
            b'"variables": {"n": "\\ud800"}}',
            "INVALID_INPUT",
        ),
    ],
    ids=range(9),
)
async def test_a_malformed_request_has_a_code(api, body, code):
    headers = api.headers | {"content-type": "application/json"}
    assert code_of((await api.http.post("/graphql", content=body, headers=headers)).json()) == code


async def test_a_bug_shows_no_sql_and_no_traceback(api, sql):
    await sql.execute("ALTER TABLE organizations RENAME TO elsewhere")
    reply = await api.post(QUERY)
    assert code_of(reply.json()) == "INTERNAL_SERVER_ERROR"
    assert "relation" not in reply.text


async def test_an_unforeseen_database_error_leaves_no_null_to_misread(api, org, pro, sql):
    await api.grant(org)
    await sql.execute("ALTER TABLE entitlements RENAME COLUMN notes TO remarks")
    reply = await api.post("""{ organization(id: "external:acme")
        { name entitlementInstanceByName(entitlementDefinitionName: "Pro") { id } } }""")
    assert (reply.status_code, reply.json()["data"]) == (500, None)
    assert code_of(reply.json()) == "INTERNAL_SERVER_ERROR"


async def test_replies_come_whole_and_in_order_when_head_and_body_are_sent_together(api):
    reader, writer = await asyncio.open_connection("127.0.0.1", api.http.base_url.port)
    body = b'{"query": "{ __typename }"}'
    writer.write(
        b"HEAD /schema.graphql HTTP/1.1\r\nHost: x\r\n\r\n"
        b"POST /graphql HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\n"
        b"Authorization: Bearer %b\r\nContent-Type: application/json\r\n"
        b"Content-Length: %d\r\n\r\n" % (api.token.encode(), len(body))
    )
    async with asyncio.timeout(20):
        assert (await reader.readuntil(b"\r\n\r\n")).startswith(b"HTTP/1.1 200")
        assert (await reader.readuntil(b"\r\n\r\n")).startswith(b"HTTP/1.1 100")
        writer.write(body + b"HEAD /healthz HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n")
        assert b'\r\n\r\n{"data":{"__typename":"Query"}}HTTP/1.1 200' in await reader.read()
    writer.close()
