"""What the Python client's reads cost: a burst of checks, and many members who check and track."""

import asyncio
import os
import statistics
import sys
import time
import uuid
from contextlib import suppress
from urllib.parse import urlsplit

from grantbook import AsyncClient, UnknownFeature

from bench.harness import THIRD_RELEASE, Options, Server, at_most, release_folder

_BURST = [f"external:{n}" for n in range(1_000)]
_MEMBERS = """
import sys, time
from grantbook import Client

with Client(*sys.argv[1:3]) as client:
    began = time.monotonic()
    for n in range(1_000):
        time.sleep(max(began + n / 50 - time.monotonic(), 0))
        answer = client.check(sys.argv[3], "credits", member=f"m{n % 300}")
        assert answer and not answer.is_stale
        client.track(sys.argv[3], "credits", member=f"m{n % 300}")
"""


async def _times(server: Server) -> tuple[float, float, float]:
    """Of first checks one by one, of the same at once, and of those after an edit."""

    async def check(client: AsyncClient, organization: str) -> None:
        if not (answer := await client.check(organization, "f1")) or answer.is_stale:
            raise SystemExit(f"A check was denied or stale: {answer}")

    async with AsyncClient(server.url, server.key) as client:
        began = time.perf_counter()
        for organization in _BURST:
            await check(client, organization)
        one_by_one = time.perf_counter() - began
    async with AsyncClient(server.url, server.key) as client:
        began = time.perf_counter()
        await asyncio.gather(*(check(client, each) for each in _BURST))
        at_once = time.perf_counter() - began
        server.write("createFeature", key=(key := uuid.uuid4().hex), type="BOOLEAN")
        began, has_heard = time.perf_counter(), False
        while not has_heard:
            await asyncio.sleep(0.005)
            with suppress(UnknownFeature):
                has_heard = await client.check(_BURST[0], key) is not None
        await asyncio.gather(*(check(client, each) for each in _BURST))
        after_edit = time.perf_counter() - began
    server.write("deleteFeature", key=key)
    return one_by_one, at_once, after_edit


def bursts(options: Options, server: Server) -> None:
    rounds = [asyncio.run(_times(server)) for _ in range(options.rounds)]
    one_by_one, *ours = map(statistics.median, zip(*rounds, strict=True))
    labels = "1,000 first checks at once", "The same after an edit of the catalog"
    for label, seconds in zip(labels, ours, strict=True):
        other = f"One by one: {one_by_one:.2f} s"
        at_most(label, f"{seconds:.2f} s", other, seconds / one_by_one, 0.5)


async def _bytes_read(server: Server, organization: str, release: str | None) -> int:
    """As they cross the network, with their headers and after compression."""
    total = 0

    async def copy(source: asyncio.StreamReader, to: asyncio.StreamWriter, counts: bool) -> None:
        nonlocal total
        with suppress(ConnectionError):
            while data := await source.read(1 << 16):
                total += len(data) * counts
                to.write(data)
        to.close()

    async def relay(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        far = await asyncio.open_connection("127.0.0.1", urlsplit(server.url).port)
        await asyncio.gather(copy(reader, far[1], False), copy(far[0], writer, True))

    async with await asyncio.start_server(relay, "127.0.0.1", 0) as listener:
        url = f"http://127.0.0.1:{listener.sockets[0].getsockname()[1]}"
        path = {"PYTHONPATH": f"{release_folder(release)}/clients/python/src"} if release else {}
        process = await asyncio.create_subprocess_exec(
            sys.executable, "-c", _MEMBERS, url, server.key, organization, env=os.environ | path
        )
        if await process.wait():
            raise SystemExit("The members' program failed.")
    return total


def members(server: Server) -> None:
    find = '{ entitlementInstanceByName(organizationId: "external:1", %s) { id } }'
    [seated] = server.ask({"query": find % 'entitlementDefinitionName: "Suite"'}).values()
    for label, organization in ("300 members check and track", "0"), ("The same, in seats", "1"):
        for n in range(300) if organization == "1" else ():
            member = {"entityType": "user", "entityId": f"m{n}"}
            server.write("addBeneficiary", entitlementId=seated["id"], entity=member)
        ours, theirs = (
            asyncio.run(_bytes_read(server, f"external:{organization}", release))
            for release in (None, THIRD_RELEASE)
        )
        cells = f"{ours / 1e3:,.0f} kB read", f"0.3.0's client: {theirs / 1e3:,.0f} kB"
        at_most(label, *cells, ours / theirs, 0.1)
