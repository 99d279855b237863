"""The delay from a commit on one server to its delivery to 1,000 subscribers on another."""

import asyncio
import json
import resource
import statistics
import time

import uvloop
from websockets import connect

from bench import workloads
from bench.harness import Options, Server, grantbook, guid, psql, row, seeded, verdict

_SUBSCRIBERS = 1_000
_WRITES = 20
_TOKEN = (
    """mutation ($id: ID!) { createOrganizationToken(input: {organizationId: $id}) { token } }"""
)
_SELECTIONS = {
    "the event": "type",
    "the event and its entitlement": "type entitlement { effectiveState }",
}


async def _delays(reader: Server, writer: Server, tokens: list[str], selection: str) -> list[float]:
    sent: list[float] = []
    delays: list[float] = []
    ready = asyncio.Barrier(len(tokens) + 1)
    turn = asyncio.Semaphore(50)

    async def listen(token: str) -> None:
        async with turn:
            url = reader.url.replace("http", "ws")
            socket = await connect(url, subprotocols=["graphql-transport-ws"], proxy=None)
            greeting = {"authorization": f"Bearer {token}"}
            await socket.send(json.dumps({"type": "connection_init", "payload": greeting}))
            await socket.recv()
        query = f"subscription {{ events {{ node {{ {selection} }} }} }}"
        await socket.send(json.dumps({"type": "subscribe", "id": "1", "payload": {"query": query}}))
        await ready.wait()
        for index in range(_WRITES):
            if "quantity.consumed" not in (message := await socket.recv()):
                raise SystemExit(f"A subscriber got {message}")
            delays.append(time.perf_counter() - sent[index])
        await socket.close()

    listeners = asyncio.gather(*map(listen, tokens))
    await ready.wait()
    await asyncio.sleep(5)
    for index in range(_WRITES):
        request = workloads.consume(1)
        request["variables"]["input"]["idempotencyKey"] = f"{selection}/{index}"
        # Timed from before the write is sent, so the figure includes the write itself.
        sent.append(time.perf_counter())
        await asyncio.to_thread(writer.ask, request)
        await asyncio.sleep(1.03)
    async with asyncio.timeout(60):
        await listeners
    return delays


def run(options: Options) -> None:
    """Each subscriber has a token of its own, and every event goes to all of them."""
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 8192), most))
    url = seeded(options.cluster_url, 100)
    with grantbook(url) as reader, grantbook(url) as writer:
        made = (writer.ask(workloads.body(_TOKEN, id=guid(1, 1))) for _ in range(_SUBSCRIBERS))
        tokens = [each["createOrganizationToken"]["token"] for each in made]
        for label, selection in _SELECTIONS.items():
            delays = uvloop.run(_delays(reader, writer, tokens, selection))
            cuts = statistics.quantiles(delays, n=100)
            open_now = (
                "SELECT count(*) - 1 FROM pg_stat_activity WHERE datname = current_database()"
            )
            row(
                f"{_SUBSCRIBERS:,} subscribers get {label}",
                f"median {cuts[49] * 1000:.0f} ms, p99 {cuts[98] * 1000:.0f} ms",
                f"{psql(url, '-c', open_now)} database connections, {reader.megabytes():.0f} MB",
                "",
                f"p99 500 ms {verdict(cuts[98] < 0.5)}",
            )
