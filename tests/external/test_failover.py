"""Kills the primary, then switches over, under load. GRANTBOOK_TEST_FAILOVERS says how often."""

import asyncio
import json
import os
import statistics
import time
from collections import Counter
from itertools import count, cycle, islice, pairwise

import asyncpg
import pytest

from tests.external.patroni import patroni
from tests.support import eventually
from tests.support.client import limit, mutation_document
from tests.support.databases import faults
from tests.support.sockets import open_socket

pytestmark = pytest.mark.external

FAILOVERS = int(os.environ.get("GRANTBOOK_TEST_FAILOVERS", 2))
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
    async with patroni() as cluster, asyncio.TaskGroup() as tasks:
        replicas = {
            "GRANTBOOK_REPLICA_URLS": ",".join(map(cluster.url_of, cluster.nodes)),
            "GRANTBOOK_REPLICA_MAX_LAG_SECONDS": "60",
        }
        plain = (await spawn("--database-url", cluster.url)).api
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

        pauses = {"kill": [], "switchover": []}
        for kind in islice(cycle(pauses), FAILOVERS):
            primary, standby = await cluster.settled()
            await load.recovered()
            since = time.monotonic()
            if kind == "kill":
                cluster.kill(primary)
            else:
                await cluster.switch_over(primary, standby)
            await load.recovered()
            writes = max(longest_pause(times, since) for times in load.acknowledged.values())
            pauses[kind].append((writes, longest_pause(load.checked, since)))
            if kind == "kill":
                cluster.start(primary)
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
