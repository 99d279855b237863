"""The graphql-ws client, which decides for itself which failures to retry."""

import asyncio
import hashlib
import json
import os
import signal
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

import pytest

from app.services.identity.authentication import RECHECK_SECONDS
from tests.external.programs import copy_of, run
from tests.support import eventually
from tests.support.outages import outage

pytestmark = pytest.mark.external

EVENTS = "subscription ($after: String) { events(after: $after) { node { type } } }"
CREATED = ["next", {"data": {"events": {"node": {"type": "organization.created"}}}}]
CONNECTED = ["connected", None]


class Subscriber:
    def __init__(self, process):
        self.process = process

    def subscribe(self, **payload):
        self.process.stdin.write(json.dumps(payload).encode() + b"\n")

    async def report(self):
        return json.loads(await asyncio.wait_for(self.process.stdout.readline(), 60))


@pytest.fixture(scope="module")
async def subscriber(tmp_path_factory):
    folder = copy_of(Path(__file__).parent / "subscriber", tmp_path_factory.mktemp("npm"))
    await run("npm", "install", cwd=folder)

    @asynccontextmanager
    async def start(api):
        process = await asyncio.create_subprocess_exec(
            "node",
            folder / "subscriber.js",
            env=os.environ | {"GRANTBOOK_URL": api.url, "GRANTBOOK_KEY": api.token},
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
        )
        try:
            yield Subscriber(process)
        finally:
            process.kill()
            await process.wait()

    return start


@pytest.fixture
async def api(spawn, database_url):
    env = {
        "GRANTBOOK_SOCKET_PING_INTERVAL_SECONDS": "0.2",
        "GRANTBOOK_SOCKET_PING_TIMEOUT_SECONDS": "2",
    }
    return (await spawn("--database-url", database_url, env=env)).api


async def test_a_client_that_was_paused_reconnects(api, org, subscriber):
    async def is_dropped():
        return "grantbook_sockets 0.0" in (await api.http.get("/metrics", headers=api.headers)).text

    _, cursor = await api.feed()
    async with subscriber(api) as client:
        client.subscribe(query=EVENTS, variables={"after": cursor})
        assert await client.report() == CONNECTED
        client.process.send_signal(signal.SIGSTOP)
        await eventually(is_dropped)
        await api.organization("Meanwhile")
        client.process.send_signal(signal.SIGCONT)
        assert [await client.report() for _ in range(3)] == [["closed", 1013], CONNECTED, CREATED]


async def test_a_subscription_made_in_an_outage_gets_what_follows_it(
    api, cluster, database_url, subscriber
):
    async with subscriber(await api.with_key("READ")) as client:
        assert await client.report() == CONNECTED
        await api.feed()
        await asyncio.sleep(0.5)  # The server's own poll passes the key's event.
        async with outage(cluster, database_url):
            # Once while the key is still trusted, and once when it cannot be checked.
            for seconds in (RECHECK_SECONDS + 0.5, 0.5):
                client.subscribe(query=EVENTS)
                await asyncio.sleep(seconds)
        await api.organization()
        assert [await client.report() for _ in range(2)] == [CREATED, CREATED]


async def test_a_client_that_connects_in_an_outage_tries_again(
    api, cluster, database_url, subscriber
):
    reader = await api.with_key("READ")
    _, cursor = await api.feed()
    await api.organization()
    async with AsyncExitStack() as stack:
        async with outage(cluster, database_url):
            client = await stack.enter_async_context(subscriber(reader))
            client.subscribe(query=EVENTS, variables={"after": cursor})
            assert await client.report() == ["closed", 1013]
        assert [await client.report() for _ in range(2)] == [CONNECTED, CREATED]


async def test_a_client_can_subscribe_by_hash_once_it_has_sent_the_query(api, org, subscriber):
    _, cursor = await api.feed()
    await api.organization("Next")
    persisted = {"version": 1, "sha256Hash": hashlib.sha256(EVENTS.encode()).hexdigest()}
    payload = {"variables": {"after": cursor}, "extensions": {"persistedQuery": persisted}}
    async with subscriber(api) as client:
        assert await client.report() == CONNECTED
        client.subscribe(query="", **payload)
        kind, [error] = await client.report()
        assert (kind, error["message"]) == ("error", "PersistedQueryNotFound")
        for query in (EVENTS, ""):
            client.subscribe(query=query, **payload)
            assert await client.report() == CREATED
