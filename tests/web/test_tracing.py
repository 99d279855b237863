"""A real server, exporting to a collector on loopback."""

import pytest
from opentelemetry.proto.collector.trace.v1.trace_service_pb2 import ExportTraceServiceRequest
from starlette.requests import Request
from starlette.responses import Response

from app.web.rest import routes as rest
from tests.support.client import limit
from tests.support.servers import listening

TRACE = "4bf92f3577b34da6a3ce929d0e0e4736"
NAMED = "query Named($id: ID!) { organization(id: $id) { name } }"


async def test_requests_operations_and_statements_are_traced_without_secrets(spawn, database_url):
    bodies = []

    async def collector(scope, receive, send):
        if scope["type"] == "http":
            bodies.append(await Request(scope, receive).body())
            await Response()(scope, receive, send)

    async with listening(collector) as url:
        env = {"OTEL_EXPORTER_OTLP_ENDPOINT": url, "OTEL_SERVICE_NAME": "ours", "NO_PROXY": "*"}
        server = await spawn("--database-url", database_url, env=env)
        api, org = server.api, await server.api.organization(externalId="SECRET")
        held = await api.grant_on_plan(org, limits=[limit(100)])
        traced = api.using(api.token)
        traced.headers["traceparent"] = f"00-{TRACE}-00f067aa0ba902b7-01"
        await traced.query(NAMED, id="external:SECRET")
        await api.query(NAMED, id=org)
        await api.consume(org, 1)
        await api.raw('{ events(after: "SECRET") { __typename } }')
        await api.http.get(rest.PATH.format(entitlementId=held), params={"access_token": api.token})
        await api.http.get("/SECRET")
        await server.stop()

    resources = [r for b in bodies for r in ExportTraceServiceRequest.FromString(b).resource_spans]
    spans = [span for each in resources for scope in each.scope_spans for span in scope.spans]
    assert 'string_value: "ours"' in str(resources[0].resource)
    for secret in ("SECRET", api.token, org, held, "127.0.0.1"):
        assert secret.encode() not in b"".join(bodies)

    request, operation, statement = sorted(
        (span for span in spans if span.trace_id.hex() == TRACE),
        key=lambda s: s.start_time_unix_nano,
    )
    names = request.name, operation.name, statement.name
    assert names == ("POST /graphql", "query Named", "organizations.by_refs")
    parents = [span.parent_span_id for span in (request, operation, statement)]
    assert parents == [bytes.fromhex("00f067aa0ba902b7"), request.span_id, operation.span_id]
    assert f'"trace_id":"{TRACE}"' in server.output

    seen = {span.name for span in spans}
    assert {f"GET {rest.PATH}", "holdings.of_one_key"} <= seen and "clock.due" not in seen


@pytest.mark.parametrize(
    ("setting", "value", "warning", "is_traced"),
    [
        ("OTEL_PROPAGATORS", "tracecontext, baggage,b3", "'b3'", True),
        ("OTEL_BSP_MAX_QUEUE_SIZE", "256", "256 spans", True),
        ("OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT", "many", "tracing.off", False),
    ],
)
async def test_no_setting_stops_the_service(
    setting, value, warning, is_traced, spawn, database_url
):
    env = {"OTEL_TRACES_EXPORTER": "console", setting: value}
    server = await spawn("--database-url", database_url, env=env)
    server.api.headers["traceparent"] = f"00-{TRACE}-00f067aa0ba902b7-01"
    assert await server.api.query("{ __typename }") == "Query"
    assert await server.stop() == 0
    assert (warning in server.output, TRACE in server.output) == (True, is_traced)
