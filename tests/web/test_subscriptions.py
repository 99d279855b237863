import asyncio
import hashlib
import json
from contextlib import AsyncExitStack

import pytest
from websockets import InvalidStatus

from app.services.events import reads
from app.services.events.broadcast import BUFFER_SIZE
from app.services.identity import authentication
from tests.support import eventually
from tests.support.client import entity, facet
from tests.support.outages import outage
from tests.support.sockets import open_socket

EVENTS = """subscription ($after: String, $org: ID) { events(after: $after, organizationId: $org)
    { cursor node { id type actor data entitlement { effectiveState } } } }"""


@pytest.fixture
async def api(serve):
    return await serve(run_jobs=True)


async def subscribed(api, socket, **variables):
    await socket.start(EVENTS, **variables)

    async def is_listening():
        return api.state.broadcast.inboxes

    await eventually(is_listening)


async def test_a_write_on_any_server_arrives_with_the_entitlement_as_it_now_is(
    api, serve, org, pro, clock
):
    other = await serve()
    async with open_socket(api) as socket:
        await subscribed(api, socket)
        granted = await other.grant(org, startDate="2027-04-01", endDate=None)
        assert (await socket.edge())["node"]["entitlement"] == {"effectiveState": "SCHEDULED"}
        clock.set("2027-04-01T00:00:00Z")
        started = (await socket.edge())["node"]
        assert (started["type"], started["entitlement"]["effectiveState"]) == (
            "entitlement.started",
            "ACTIVE",
        )
        await other.act("revokeEntitlement", granted)
        assert (await socket.edge())["node"]["entitlement"] == {"effectiveState": "REVOKED"}


async def test_a_subscription_resumes_from_a_cursor_with_no_gap_or_repeat(api, org):
    await api.definition(allowMultipleInstances=True)
    _, cursor = await api.feed()
    seats = {"organizationId": org, "grants": [{"entitlementDefinitionName": "Pro"}] * 130}
    await api.ok("grantEntitlements", **seats)
    async with open_socket(api) as socket:
        await socket.start(EVENTS, after=cursor)
        await api.ok("grantEntitlements", **seats)
        edges = [await socket.edge() for _ in range(260)]
    events, last = await api.feed(cursor, "id")
    assert [edge["node"]["id"] for edge in edges] == [event["id"] for event in events]
    assert edges[-1]["cursor"] == last


async def test_tokens_that_listen_together_each_hear_only_of_their_own_people(api, org, pro):
    held, (_, cursor) = await api.grant(org), await api.feed()
    async with AsyncExitStack() as stack:
        sockets = []
        for kind in ({"isAdmin": True}, {"beneficiary": entity("ann")}, {}):
            token = (await api.ok("createOrganizationToken", organizationId=org, **kind))["token"]
            sockets.append(await stack.enter_async_context(open_socket(api.using(token))))
            await sockets[-1].start(EVENTS, after=cursor)
        for name in ("ann", "bob"):
            await api.act("addBeneficiary", held, entity=entity(name))
        await api.act("revokeEntitlement", held)
        for socket, added in zip(sockets, (2, 1, 0), strict=True):
            heard = [(await socket.edge())["node"]["type"] for _ in range(added + 1)]
            assert heard == ["beneficiary.added"] * added + ["entitlement.revoked"]


async def test_a_bound_subscriber_sees_only_its_own_and_nothing_private(api, org, pro):
    await api.facet(pro, "Margin", isInternal=True)
    other = await api.organization("Other")
    browser = api.using((await api.ok("createOrganizationToken", organizationId=org))["token"])
    async with open_socket(browser) as socket, open_socket(api) as vendor:
        await socket.start(EVENTS, "theirs", org=other)
        refusal = await socket.receive()
        assert (refusal["type"], refusal["payload"][0]["extensions"]["code"]) == (
            "error",
            "NOT_FOUND",
        )
        _, cursor = await api.feed()
        await subscribed(api, socket)
        await vendor.start(EVENTS, org=org, after=cursor)
        await api.grant(other)
        await api.grant(org, notes="PRIVATE", facets=[facet("Margin", "PRIVATE")])
        mine, whole = (await socket.edge())["node"], (await vendor.edge())["node"]
    assert (mine["id"], mine["actor"], whole["actor"]) == (whole["id"], None, "admin")
    assert (json.dumps(mine).count("PRIVATE"), json.dumps(whole).count("PRIVATE")) == (0, 2)


@pytest.mark.parametrize("ending", ["expiry", "revocation", "archiving"])
async def test_a_socket_closes_when_its_caller_is_no_longer_welcome(api, serve, org, clock, ending):
    key = await api.ok("createApiKey", name="k", role="READ", organizationId=org)
    token = (await api.ok("createOrganizationToken", organizationId=org))["token"]
    other = await serve()
    async with open_socket(api.using(key["secret"] if ending == "revocation" else token)) as socket:
        if ending == "expiry":
            clock.advance(minutes=15)
        elif ending == "revocation":
            await other.ok("revokeApiKey", apiKeyId=key["apiKey"]["id"])
        else:
            await other.ok("archiveOrganization", organizationId=org)
        assert await socket.close_code() == 4403


async def test_a_socket_must_authenticate_and_speak_the_protocol(api):
    for message, code in [
        ({"type": "connection_init"}, 4403),
        ({"type": "connection_init", "payload": {"authorization": "Bearer wrong"}}, 4403),
        ({"type": "connection_init", "payload": {"authorization": 7}}, 4403),
        ({"type": "subscribe", "id": "1", "payload": {"query": EVENTS}}, 4401),
        ({"type": "subscribe", "id": [], "payload": 3}, 4400),
        ({"type": "é" * 200}, 4400),
        ([], 4400),
    ]:
        async with open_socket(api, greet=False) as socket:
            await socket.connection.send(json.dumps(message))
            assert await socket.close_code() == code, message
    for options in ({"protocol": "graphql-ws"}, {"origin": "https://elsewhere.example"}):
        with pytest.raises(InvalidStatus):
            await open_socket(api, **options).__aenter__()


async def test_a_socket_also_runs_queries_within_the_same_limits(serve):
    origin = "https://app.example.com"
    api = await serve(max_depth=4, max_subscriptions=1, cors_origins=origin)

    async def limit_hit(query):
        await socket.start(query, "refused")
        return (await socket.receive())["payload"][0]["extensions"]["limit"]

    async with open_socket(api, origin=origin) as socket:
        for count in range(2):
            await socket.start("{ organizations { totalCount } }")
            assert (await socket.receive())["payload"] == {
                "data": {"organizations": {"totalCount": count}}
            }
            assert (await socket.receive())["type"] == "complete"
            await api.organization()
        assert (
            await limit_hit("{ events { nodes { entitlement { plan { id } } } } }") == "max_depth"
        )
        await subscribed(api, socket)
        assert await limit_hit(EVENTS) == "max_subscriptions"

    async def forgotten():
        return not api.state.broadcast.inboxes

    await eventually(forgotten)


async def test_a_reader_that_stalls_holds_a_bounded_buffer_and_later_gets_everything(api, org):
    await api.definition(allowMultipleInstances=True)
    _, cursor = await api.feed()
    bulky = [{"entitlementDefinitionName": "Pro", "notes": "x" * 10_000}] * 150
    async with open_socket(api, max_queue=1) as socket:
        copies = " ".join(f"copy{n}: data" for n in range(10))
        query = f"subscription ($c: String) {{ events(after: $c) {{ node {{ id {copies} }} }} }}"
        await socket.start(query, c=cursor)
        for _ in range(3):
            await api.ok("grantEntitlements", "__typename", organizationId=org, grants=bulky)

        async def has_fallen_behind():
            return [each for each in api.state.broadcast.inboxes.get(None, ()) if each.is_behind]

        [inbox] = await eventually(has_fallen_behind)
        assert len(inbox.events) <= BUFFER_SIZE
        seen = [(await socket.edge())["node"]["id"] for _ in range(450)]
    assert seen == [event["id"] for event in (await api.feed(cursor, "id"))[0]]


async def test_subscribers_share_the_pool(serve, org, pro):
    api = await serve(run_jobs=True, pool_size=2)
    _, cursor = await api.feed()

    async def listen():
        async with open_socket(api) as socket:
            await socket.start(EVENTS, after=cursor)
            return (await socket.edge())["node"]["type"]

    listening = asyncio.gather(*(listen() for _ in range(50)))
    await api.grant(org)
    assert await listening == ["entitlement.granted"] * 50


async def test_a_selection_that_keeps_timing_out_is_reported_and_the_feed_goes_on(
    serve, org, pro, sql
):
    api = await serve(run_jobs=True, statement_timeout_seconds=0.3)
    _, cursor = await api.feed()
    await api.grant(org)
    slow = "node { type entitlement { limits { used } } }"
    async with open_socket(api) as socket:
        async with sql.transaction():
            await sql.execute("LOCK counters")
            await socket.start(f'subscription {{ events(after: "{cursor}") {{ {slow} }} }}')
            [error] = (await socket.receive())["payload"]["errors"]
        assert "statement_timeout_seconds" in error["message"]
        await api.organization("Next")
        assert (await socket.edge())["node"]["type"] == "organization.created"


def persisted(query):
    digest = hashlib.sha256(query.encode()).hexdigest()
    return {"extensions": {"persistedQuery": {"version": 1, "sha256Hash": digest}}}


async def test_a_socket_shares_persisted_queries_with_http(api, org):
    count = "{ organizations { totalCount } }"
    _, cursor = await api.feed()
    async with open_socket(api) as socket:
        for payload, code in [
            (persisted(count), "PERSISTED_QUERY_NOT_FOUND"),
            (persisted(count) | {"query": EVENTS}, "BAD_REQUEST"),
            ({}, "BAD_REQUEST"),
        ]:
            await socket.send(type="subscribe", id="1", payload=payload)
            assert (await socket.receive())["payload"][0]["extensions"]["code"] == code
        await api.post(count, **persisted(count))
        for more in ({}, {"query": ""}, {"query": None}):
            await socket.send(type="subscribe", id="1", payload=persisted(count) | more)
            assert (await socket.receive())["payload"]["data"]["organizations"]["totalCount"] == 1
            assert (await socket.receive())["type"] == "complete"
        await api.organization("Next")
        payload = persisted(EVENTS) | {"variables": {"after": cursor}}
        for name, more in [("registers", {"query": EVENTS}), ("recalls", {})]:
            await socket.send(type="subscribe", id=name, payload=payload | more)
            assert (await socket.edge())["node"]["type"] == "organization.created"


@pytest.mark.parametrize("is_stored_key", [False, True])
async def test_a_subscription_made_in_an_outage_waits_and_misses_nothing(
    serve, org, cluster, database_url, monkeypatch, is_stored_key
):
    monkeypatch.setattr(authentication, "RECHECK_SECONDS", 0)
    api = await serve(run_jobs=True)
    reader = await api.with_key("READ") if is_stored_key else api
    await api.state.broadcast.poll()
    async with open_socket(reader) as socket:
        async with outage(cluster, database_url):
            await socket.start(EVENTS, org=org)
            await socket.start("{ organizations { totalCount } }", "query")
            refusal = await socket.receive()
            assert (refusal["id"], "UNAVAILABLE" in json.dumps(refusal)) == ("query", True)
            if refusal["type"] == "next":
                assert (await socket.receive())["type"] == "complete"
            await asyncio.sleep(0.2)
        await (await serve()).ok("updateOrganization", organizationId=org, name="Renamed")
        assert (await socket.edge())["node"]["type"] == "organization.updated"


async def test_subscribing_with_an_expired_token_closes_the_socket_so_that_clients_retry(
    api, org, clock
):
    token = (await api.ok("createOrganizationToken", organizationId=org))["token"]
    async with open_socket(api.using(token)) as socket:
        clock.advance(minutes=15)
        await socket.start(EVENTS)
        assert await socket.close_code() == 4403


async def test_a_subscription_that_breaks_says_so_and_does_not_just_end(api, monkeypatch):
    async def broken(*_):
        raise ZeroDivisionError

    monkeypatch.setattr(reads, "feed", broken)
    async with open_socket(api) as socket:
        await socket.start(EVENTS)
        [error] = (await socket.receive())["payload"]
    assert error["extensions"]["code"] == "INTERNAL_SERVER_ERROR"
