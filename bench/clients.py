"""The clients: a check from memory, word of a change, tracked usage, memory, and idle waiters."""

import asyncio
import importlib
import json
import multiprocessing
import random
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import psutil
from grantbook import AsyncClient, Client

from bench import client_reads
from bench.harness import (
    GRANTBOOK,
    HERE,
    MANY_CONNECTIONS,
    Figure,
    Load,
    Options,
    Server,
    alternate,
    at_most,
    compare,
    grantbook,
    new_database,
    output,
    peer_folder,
    psql,
    row,
    settle,
    verdict,
    wrk,
)
from bench.workloads import CONSUME, body

_GROWTHBOOK = "growthbook==4.1.1"
_CHECK = """query ($id: ID!)
    { checkFeature(input: {organizationId: $id, key: "f1"}) { allowed } }"""
_CHANGES = """query ($after: String, $wait: Int)
    { changes(after: $after, waitSeconds: $wait) { cursor } }"""
_BUSY = [f"external:{n}" for n in range(100)]


def _customers(server: Server, url: str, count: int) -> None:
    """100 features on 5 plans. Three are metered, so each customer has answers of its own."""
    for n in range(97):
        server.write("createFeature", key=f"f{n}", type="BOOLEAN")
    made = server.write("createEntitlementDefinition", "entitlementDefinition { id }", name="Suite")
    limits = [{"key": key, "family": "BALANCE", "quantity": 10**12} for key in ("credits", *"ab")]
    for plan in range(5):
        server.write(
            "createPlan",
            entitlementDefinitionId=made["entitlementDefinition"]["id"],
            name=f"Plan {plan}",
            features=[{"key": f"f{n}", "value": {"enabled": True}} for n in range(97 - 15 * plan)],
            limits=limits,
        )
    rows = "".join(f"Customer {n},{n},Suite,Plan {n % 5}\n" for n in range(count))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "customers.csv")
        file.write_text(f"organization,external_id,entitlement,plan\n{rows}")
        output(*GRANTBOOK, "import", file, "--database-url", url)
    settle(url)


def _calls(call: Callable[[], object]) -> Load:
    def run(seconds: int) -> Figure:
        began, count = time.perf_counter(), 0
        while (spent := time.perf_counter() - began) < seconds:
            count += 10_000
            for _ in range(10_000):
                if not call():
                    raise SystemExit("A check was denied.")
        return Figure(count / spent)

    return run


def _from_memory(options: Options, server: Server) -> None:
    rule = {"defaultValue": False, "rules": [{"condition": {"plan": "pro"}, "force": True}]}
    with tempfile.TemporaryDirectory() as folder, Client(server.url, server.key) as client:
        output(sys.executable, "-m", "pip", "install", "-q", "--target", folder, _GROWTHBOOK)
        sys.path.append(folder)
        peer = importlib.import_module("growthbook").GrowthBook(
            attributes={"id": "0", "plan": "pro"}, features={f"f{n}": rule for n in range(100)}
        )
        ours, theirs = partial(client.check, _BUSY[0], "f1"), partial(peer.is_on, "f1")
        figures = alternate(options, ours=_calls(ours), theirs=_calls(theirs))
    results = [("Python", "growthbook", 0.5, [1e6 / each.rate for each in figures.values()])]
    for step in (["install", "--silent"], ["run", "build"]):
        output("npm", *step, cwd=HERE.parent / "clients" / "typescript")
    node = peer_folder() / "node_modules/node/bin/node", peer_folder() / "checks.js"
    for method, times in json.loads(output(*node, server.url, server.key, options.rounds)).items():
        results.append((f"Node's {method}", "flagd-core", 1, times))
    for ours_name, name, target, (us, peer_us) in results:
        cells = f"A check from memory, {ours_name}", f"{us:.2f} µs", f"{name}: {peer_us:.2f} µs"
        at_most(*cells, us / peer_us, target)


async def _delays(server: Server) -> list[float]:
    clients = [AsyncClient(server.url, server.key) for _ in range(50)]
    held = await clients[0].instance_by_name(_BUSY[0], "Suite")

    async def until(client: AsyncClient, allowed: bool) -> float:
        while (answer := await client.check(_BUSY[0], "f1")).allowed != allowed or answer.is_stale:
            await asyncio.sleep(0.005)
        return time.perf_counter()

    delays: list[float] = []
    await asyncio.gather(*(until(client, True) for client in clients))
    for allowed in [False, True] * 10:
        await asyncio.sleep(random.uniform(0.5, 0.6))
        server.write(
            "resumeEntitlement" if allowed else "suspendEntitlement", entitlementId=held.id
        )
        replied_at = time.perf_counter()
        seen = await asyncio.gather(*(until(client, allowed) for client in clients))
        delays += [each - replied_at for each in seen]
    await asyncio.gather(*(client.close() for client in clients))
    return delays


def _tracking(server: Server, url: str) -> Load:
    def used() -> int:
        return int(psql(url, "-c", "SELECT coalesce(sum(used), 0)::bigint FROM counters"))

    def run(seconds: int) -> Figure:
        with Client(server.url, server.key) as it:
            before, began, count = used(), time.perf_counter(), 0
            while time.perf_counter() - began < seconds:
                count += len(_BUSY)
                for organization in _BUSY:
                    it.track(organization, "credits", 1)
            it.flush()
            spent = time.perf_counter() - began
        if used() - before != count:
            raise SystemExit(f"{count} units were tracked, and {used() - before} arrived.")
        return Figure(count / spent)

    return run


# Run alone, so that the figure has nothing of the benchmark's in it.
_HOLD_ALL = """
import sys
from grantbook import Client

client = Client(*sys.argv[1:3], timeout_seconds=30)
names = [f"external:{n}" for n in range(int(sys.argv[3]))]
assert all(client.check(name, "credits").reason == "GRANTED" for name in names)
print(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0])
"""


async def _wait_idly(server: Server, cursor: str) -> None:
    async def one(number: int) -> None:
        await asyncio.sleep(number / 200)
        port = int(server.url.split(":")[2].partition("/")[0])
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        # Their waits end evenly over time, as those of real clients come to.
        wait = 1 + number % 25
        while True:
            text = json.dumps(body(_CHANGES, after=cursor, wait=wait))
            head = (
                f"POST /graphql HTTP/1.1\r\nhost: bench\r\nauthorization: Bearer {server.key}\r\n"
            )
            kind = f"content-type: application/json\r\ncontent-length: {len(text)}\r\n\r\n"
            writer.write((head + kind + text).encode())
            if b"errors" in (reply := await reader.readuntil(b"}}")):
                raise SystemExit(reply.decode())
            wait = 25

    await asyncio.gather(*map(one, range(1_000)))


def _beside_waiters(options: Options, server: Server, url: str) -> None:
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 8192), most))
    checks = [body(_CHECK, id=each) for each in _BUSY]
    with grantbook(url) as followed:
        cursor = followed.ask(body(_CHANGES))["changes"]["cursor"]
        waiting = multiprocessing.get_context("fork").Process(
            target=lambda: asyncio.run(_wait_idly(followed, cursor))
        )
        waiting.start()
        time.sleep(7)

        def alone(seconds: int) -> Figure:
            # Or the waiters would weigh on both sides.
            psutil.Process(followed.pid).suspend()
            try:
                return wrk(server, checks)(seconds)
            finally:
                psutil.Process(followed.pid).resume()

        figures = alternate(options, beside=wrk(followed, checks), alone=alone)
        has_lasted = waiting.is_alive()
        waiting.terminate()
    if not has_lasted:
        raise SystemExit("The waiters failed.")
    compare("Checks beside 1,000 idle clients", *figures.values(), "none", 0.9)


def run(options: Options) -> None:
    url = new_database(options.cluster_url)
    with grantbook(url) as server:
        _customers(server, url, count := options.organizations)
        _from_memory(options, server)
        cuts = statistics.quantiles(asyncio.run(_delays(server)), n=100)
        delay = f"median {cuts[49] * 1000:.0f} ms, p99 {cuts[98] * 1000:.0f} ms"
        row("A change reaches 50 clients", delay, "", "", f"p99 500 ms {verdict(cuts[98] < 0.5)}")
        _beside_waiters(options, server, url)
        one = {"limitKey": "credits", "quantity": 1, "idempotencyKey": "UNIQUE"}
        consumes = [body(CONSUME, input=one | {"organizationId": each}) for each in _BUSY]
        loads = {"track": _tracking(server, url), "it": wrk(server, consumes, MANY_CONNECTIONS)}
        compare("track", *alternate(options, **loads).values(), "consume", 40)
        client_reads.bursts(options, server)
        client_reads.members(server)
        peak = int(output(sys.executable, "-c", _HOLD_ALL, server.url, server.key, count)) / 976.6
        cells = f"{count:,} organizations in one client", f"{peak:.0f} MB", "", ""
        row(*cells, f"100 MB {verdict(peak < 100)}")
