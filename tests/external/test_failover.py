"""Kills the primary, switches over, and cuts it off, under load.

GRANTBOOK_TEST_FAILOVERS says how often.
"""

import asyncio
import json
import os
import statistics
import sys
import time
from collections import Counter
from itertools import count, cycle, islice, pairwise
from pathlib import Path

import asyncpg
import pytest

from tests.external.partitions import Network
from tests.external.patroni import installed_example, patroni
from tests.external.programs import run
from tests.support import ROOT, eventually
from tests.support.client import limit, mutation_document
from tests.support.databases import faults
from tests.support.sockets import open_socket

pytestmark = pytest.mark.external

FAILOVERS = int(os.environ.get("GRANTBOOK_TEST_FAILOVERS", 2))
# Set for the run in a namespace, which has no way out and so cannot install the example.
INSTALLED_AT = "GRANTBOOK_TEST_INSTALLED_AT"
ETCD_PEER_PORT = 2380
CHECK = """query ($id: ID!) { checkAccess(input: {organizationId: $id,
    entitlementDefinitionName: "Pro"}) { allowed } }"""
FEED = """query ($after: String) { events(after: $after, first: 250)
    { nodes { id } pageInfo { endCursor } } }"""
WRITES = {
    "consumeQuantity": ("ledgerEntries { id }", {"limitKey": "credits", "quantity": 1}),
    "grantEntitlement": ("entitlementInstance { id }", {"entitlementDefinitionName": "Pack"}),
}


async def answer(api, query, /, **variables):
    """Tries again, as a client should, for as long as the database is unavailable."""
    while "errors" in (reply := await api.raw(query, **variables)):
        assert reply["errors"][0]["extensions"]["code"] == "UNAVAILABLE", reply
        await asyncio.sleep(0.2)
    return next(iter(reply["data"].values()))


class Load:
    def __init__(self, org):
        self.org, self.is_over = org, False
        self.made = {name: [] for name in WRITES}
        # For each writer, when each of its writes was acknowledged.
        self.acknowledged, self.checked, self.read, self.pushed = {}, [], [], []

    async def write(self, api, mutation):
        (selection, given), times = (
            WRITES[mutation],
            self.acknowledged.setdefault((api, mutation), []),
        )
        for number in count():
            if self.is_over:
                return
            key = {"organizationId": self.org, "idempotencyKey": f"{api.url}/{number}"}
            made = await answer(api, mutation_document(mutation, selection), input=given | key)
            assert made["userErrors"] == []
            self.made[mutation].append(
                (made.get("ledgerEntries") or [made["entitlementInstance"]])[0]["id"]
            )
            times.append(time.monotonic())
            await asyncio.sleep(0.02 if mutation == "consumeQuantity" else 0.3)

    async def check(self, api):
        while True:
            assert (await answer(api, CHECK, id=self.org))["allowed"]
            self.checked.append(time.monotonic())
            await asyncio.sleep(0.05)

    async def follow(self, api):
        after = None
        while True:
            page = await answer(api, FEED, after=after)
            self.read += [node["id"] for node in page["nodes"]]
            after = page["pageInfo"]["endCursor"] or after
            await asyncio.sleep(0.1)

    async def subscribe(self, api, after):
        async with open_socket(api) as socket:
            document = "subscription ($after: String) { events(after: $after) { node { id } } }"
            await socket.start(document, after=after)
            async for message in socket.connection:
                self.pushed.append(json.loads(message)["payload"]["data"]["events"]["node"]["id"])

    async def recovered(self):
        """Waits until every writer has had a few more writes acknowledged."""
        counts = {writer: len(times) for writer, times in self.acknowledged.items()}

        async def has():
            return all(len(self.acknowledged[writer]) > n + 3 for writer, n in counts.items())

        await eventually(has, 120)


def longest_pause(times, since):
    times = [since, *(each for each in times if each > since)]
    return max(later - earlier for earlier, later in pairwise(times))


async def test_nothing_is_lost_repeated_or_wrongly_denied(spawn):
    async with installed_example() as example:
        await survive(spawn, example, ("kill", "switchover"), FAILOVERS)


@pytest.mark.skipif(os.geteuid() != 0, reason="Only root can make network namespaces.")
async def test_nor_when_the_primary_is_cut_off_from_its_standbys(spawn, request):
    if folder := os.environ.get(INSTALLED_AT):
        return await survive(spawn, Path(folder), ("partition",), max(FAILOVERS // 2, 1), Network())
    os.makedirs("/run/netns", exist_ok=True)
    again = [sys.executable, "-m", "pytest", "-s", "-q", "-m", "external", request.node.nodeid]
    async with installed_example() as example:
        apart = ["env", f"{INSTALLED_AT}={example}", "unshare", "--net", "--mount"]
        return print(await run(*apart, *again, cwd=ROOT, timeout=300 * FAILOVERS))


async def require_fresh(plain, reading):
    """What is revoked on the new primary is denied, though the old one is still there to ask."""
    held = await plain.grant(org := await plain.organization(), planName="Standard")
    reply = await plain.post(
        mutation_document("revokeEntitlement"), {"input": {"entitlementId": held}}
    )
    assert reply.json()["data"]["revokeEntitlement"]["userErrors"] == []

    async def is_denied():
        return await reading.reason(org) == "REVOKED"

    await eventually(is_denied, 5)


async def survive(spawn, example, kinds, times, network=None):
    async with patroni(example, network) as cluster, asyncio.TaskGroup() as tasks:
        # Short, so that commits which wait for a standby are given up and sent again.
        impatient = {"GRANTBOOK_STATEMENT_TIMEOUT_SECONDS": "2"} if network else {}
        replicas = impatient | {
            "GRANTBOOK_REPLICA_URLS": ",".join(map(cluster.url_of, cluster.nodes)),
            "GRANTBOOK_REPLICA_MAX_LAG_SECONDS": "60",
        }
        plain = (await spawn("--database-url", cluster.url, env=impatient)).api
        reading = (await spawn("--database-url", cluster.url, env=replicas)).api
        load = Load(await plain.organization())
        await plain.grant_on_plan(load.org, limits=[limit(10**9)])
        await plain.definition("Pack", allowMultipleInstances=True)
        reading = reading.using((await plain.with_key("WRITE")).token)
        earlier, cursor = await plain.feed()
        await asyncio.sleep(2)
        writers = [tasks.create_task(load.write(a, m)) for a in (plain, reading) for m in WRITES]
        readers = [load.check(reading), load.follow(reading), load.subscribe(plain, cursor)]
        readers = list(map(tasks.create_task, readers))
        await asyncio.sleep(1)

        pauses = {kind: [] for kind in kinds}
        for kind in islice(cycle(pauses), times):
            primary, standby = await cluster.settled()
            await load.recovered()
            since = time.monotonic()
            if kind == "kill":
                cluster.kill(primary)
            elif kind == "partition":
                network.cut_off(primary)
            else:
                await cluster.switch_over(primary, standby)
            await load.recovered()
            writes = max(longest_pause(each, since) for each in load.acknowledged.values())
            pauses[kind].append((writes, longest_pause(load.checked, since)))
            if kind == "kill":
                cluster.start(primary)
            elif kind == "partition":
                await require_fresh(plain, reading)
                # Its etcd comes back last, and says meanwhile that it still leads.
                network.cut_off(primary, ETCD_PEER_PORT)
                await asyncio.sleep(15)
                network.heal(primary)

            async def has_a_replica():
                shown = (await reading.http.get("/readyz")).json()["replicas"]
                return any(each["isInUse"] for each in shown)

            await eventually(has_a_replica, 30)
        load.is_over = True
        await asyncio.gather(*writers)

        primary, _ = await cluster.settled()
        sql = await asyncpg.connect(cluster.url_of(primary).partition("?")[0])
        stored = {
            "consumeQuantity": await sql.fetch("SELECT id FROM ledger"),
            "grantEntitlement": await sql.fetch(
                "SELECT id FROM entitlements WHERE plan_id IS NULL"
            ),
        }
        for mutation, rows in stored.items():
            assert Counter(load.made[mutation]) == Counter(str(row[0]) for row in rows)
        events = [
            str(row[0])
            for row in await sql.fetch("SELECT id FROM events ORDER BY position, number")
        ]
        await sql.close()

        async def all_read():
            return len(load.read) >= len(events) and len(earlier + load.pushed) >= len(events)

        await eventually(all_read)
        assert (load.read, load.pushed) == (events, events[len(earlier) :])
        assert await faults(cluster.url) == []
        for task in readers:
            task.cancel()
    print(f"\n{sum(map(len, load.made.values())):,} writes, {len(load.checked):,} checks")
    for kind, found in pauses.items():
        for name, seconds in zip(("writes", "checks"), zip(*found, strict=True), strict=False):
            middle = statistics.median(seconds)
            print(
                f"{kind} x{len(found)}: {name} paused {middle:.1f} s, at most {max(seconds):.1f} s"
            )
