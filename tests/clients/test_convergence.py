"""Whatever is written, and however the clock moves, a client comes to say what the server says."""

import asyncio
from contextlib import AsyncExitStack
from random import Random

import pytest

from app.db.connection import connect
from app.db.migrations import migrate
from tests.faults.test_replicas import standby_of
from tests.support import LONG, eventually
from tests.support.client import MONTH, limit, value_of, values_of
from tests.support.postgres import postgres
from tests.support.servers import in_process

ORGANIZATIONS, KEYS = ["external:a", "external:b"], ["audit", "credits", "sso"]
TRUTH = """query ($id: ID!) { snapshot(organizationId: $id) { features { reason spendable } } }"""


@pytest.fixture
async def api(clock):
    """A server that reads from a replica, which has stopped replaying."""
    async with AsyncExitStack() as stack:
        primary = await stack.enter_async_context(postgres())
        async with connect(primary.url) as connection:
            await migrate(connection)
        replica = await standby_of(stack, primary)
        options = {"replica_urls": [replica.url], "replica_max_lag_seconds": 600}
        api = await stack.enter_async_context(in_process(primary.url, clock, True, **options))
        api.replica = replica
        api.headers["x-read-after"] = "primary"
        yield api


async def act(api, random, clock, held):
    organization, entitlement = random.choice(ORGANIZATIONS), random.choice(held)
    on_it = {"entitlementId": entitlement}
    spend = {"organizationId": organization, "limitKey": "credits", "quantity": 4}
    mutation, given = random.choice(
        [
            *((f"{verb}Entitlement", on_it) for verb in ("suspend", "resume", "resume", "renew")),
            ("setOverride", on_it | {"key": "audit", "value": value_of(random.random() < 0.5)}),
            ("consumeQuantity", spend),
            ("reserveQuantity", spend),
            *[(None, None)] * 2,
        ]
    )
    if mutation:
        await api.call(mutation, **given)
    else:
        clock.advance(days=random.choice([1, 12]))


async def test_a_client_comes_to_agree_with_the_server(start, proxy, api, clock):
    random = Random(26)
    for key in ("sso", "audit"):
        await api.feature(key)
    terms = {"features": values_of({"sso": True}), "limits": [limit(10, "QUOTA", resetEvery=MONTH)]}
    await api.plan(await api.definition(), term=MONTH, graceDays=3, **terms)
    held = [
        await api.grant(await api.organization(name, externalId=name), planName="Standard")
        for name in "ab"
    ]

    async def is_replica_used():
        return (await api.http.get("/readyz")).json()["replicas"][0]["isInUse"]

    await eventually(is_replica_used)
    client, seen = await start(waitSeconds=1), set()

    async def overtaken(forward):
        reply = await forward()
        await act(api, random, clock, held)
        await asyncio.sleep(0.15)
        return reply

    async def agrees():
        for name in ORGANIZATIONS:
            answers = [await client.check(name, key) for key in KEYS]
            said = [(each["reason"], each["spendable"], each["isStale"]) for each in answers]
            truth = (await api.query(TRUTH, id=name))["features"]
            if said != [(*each.values(), False) for each in truth]:
                return False
            seen.update(each["reason"] for each in truth)
        return True

    for step in range(150 if LONG else 10):
        await api.replica.execute(f"SELECT pg_wal_replay_{'pause' if step % 5 else 'resume'}()")
        if random.random() < 0.4:
            proxy.once("Snapshot", overtaken)
        for _ in range(3):
            await act(api, random, clock, held)
        await eventually(agrees)
    assert len(seen) > 2 and await is_replica_used()
