"""Operations on quantities in one transaction: each stands or falls alone."""

import asyncio
from contextlib import asynccontextmanager

import pytest

from app.db.connection import connect
from app.services.metering.writes.batches import Batches
from app.services.verification import verify
from tests.support import BLOCKED_BY_ME, eventually
from tests.support.client import code_of, limit, mutation_document

CONSUME = mutation_document("consumeQuantity", "ledgerEntries { id } balance { available }")
# Rows that were written by one transaction have the same xmin.
COMMITS = "SELECT count(DISTINCT xmin::text) FROM ledger WHERE reason = 'batched'"


@pytest.fixture
async def owners(api, pro):
    await api.plan(pro, limits=[limit(10)])
    made = [await api.organization() for _ in range(5)]
    for each in made:
        await api.grant(each, planName="Standard")
    return made


@pytest.fixture
async def together(api, owners, sql, database_url):
    """Two stuck writes stop all batches, so that the requests that are sent make up the next."""
    queued = api.state.runtime.shared(Batches)._waiting

    async def send(request):
        before, task = sum(map(len, queued.values())), asyncio.ensure_future(request)
        while sum(map(len, queued.values())) == before and not task.done():
            await asyncio.sleep(0.002)
        return task

    @asynccontextmanager
    async def batch():
        async def stuck():
            return await sql.fetchval(BLOCKED_BY_ME) == len(first)

        first = []
        async with sql.transaction():
            await sql.execute("LOCK ledger")
            for each in owners[3:]:
                first.append(asyncio.ensure_future(api.consume(each, 1)))
                await eventually(stuck)
            yield send
        await asyncio.gather(*first)

    yield batch
    async with connect(database_url) as connection:
        assert [fault async for step in verify(connection) for fault in step.faults] == []


def spend(api, organization, quantity, key=None, reason="batched"):
    given = {"organizationId": organization, "limitKey": "credits", "quantity": quantity}
    return api.raw(CONSUME, input=given | {"idempotencyKey": key, "reason": reason})


def outcome(reply):
    if "errors" in reply:
        return code_of(reply)
    payload = reply["data"]["consumeQuantity"]
    return (
        payload["userErrors"][0]["code"]
        if payload["userErrors"]
        else payload["balance"]["available"]
    )


async def test_one_commit_serves_several_callers_and_organizations_in_order(
    api, owners, together, sql
):
    a, b, c = owners[:3]
    bound = await api.with_key("METER", a)
    record = {"organizationId": c, "limitKey": "credits", "quantity": 12, "idempotencyKey": "r"}
    async with together() as send:
        asked = [(api, a, 6), (bound, a, 6), (bound, a, 4), (api, b, 1)]
        sent = [await send(spend(*each)) for each in asked]
        sent.append(await send(spend(bound, b, 1)))
        usage = await send(
            api.ok("recordUsage", "__typename", records=[record | {"reason": "batched"}])
        )
    assert [outcome(await each) for each in sent] == ["4", "LIMIT_EXCEEDED", "0", "9", "NOT_FOUND"]
    await usage
    assert await sql.fetchval(COMMITS) == 1
    actors = await sql.fetch(
        "SELECT actor FROM events WHERE data ->> 'reason' = 'batched' ORDER BY number"
    )
    assert [row[0] == "METER" for row in actors] == [False, True, False, False]
    assert await api.available(c) == "-2"


async def test_a_batchs_statement_is_linked_to_each_request_that_it_serves(
    api, owners, together, links
):
    async with together() as send:
        sent = [await send(spend(api, each, 1)) for each in owners[:3]]
    await asyncio.gather(*sent)
    assert links("holdings.of_one_key") == ["mutation"] * 3


async def test_retries_that_share_a_batch_with_their_original_are_replayed(
    api, owners, together, sql
):
    a, b = owners[:2]
    before = await spend(api, a, 1, "old", None)
    async with together() as send:
        asked = [(a, 2, "k"), (a, 2, "k"), (a, 3, "k"), (b, 2, "k"), (a, 1, "old", None)]
        sent = [await send(spend(api, *each)) for each in asked]
    first, again, clash, other, old = await asyncio.gather(*sent)
    rows = [r["data"]["consumeQuantity"]["ledgerEntries"] for r in (first, again, old, before)]
    assert rows[0] == rows[1] != rows[2] == rows[3]
    assert (outcome(clash), outcome(other)) == ("IDEMPOTENCY_CONFLICT", "8")
    assert (await api.available(a), await sql.fetchval(COMMITS)) == ("7", 1)


async def test_a_fault_in_the_database_fails_only_the_write_that_met_it(api, owners, together, sql):
    await sql.execute("ALTER TABLE ledger ADD CHECK (reason IS DISTINCT FROM 'poison')")
    a, b = owners[:2]
    async with together() as send:
        asked = [(a, 1), (a, 2, None, "poison"), (a, 3), (b, 4)]
        sent = [await send(spend(api, *each)) for each in asked]
    assert [outcome(await each) for each in sent] == ["9", "INTERNAL_SERVER_ERROR", "6", "6"]


async def test_a_caller_who_hangs_up_leaves_the_others_and_may_retry(api, owners, together):
    async with together() as send:
        sent = [await send(spend(api, owners[0], 1, key)) for key in "abc"]
        sent.pop(1).cancel()
    assert all(outcome(reply).isdigit() for reply in await asyncio.gather(*sent))
    await spend(api, owners[0], 1, "b")
    assert await api.available(owners[0]) == "7"


async def test_a_locked_organization_is_left_out_and_served_when_it_is_free(
    api, owners, together, database_url
):
    a, b = owners[:2]
    async with connect(database_url) as other, other.raw.transaction():
        await other.raw.execute("SELECT FROM organizations ORDER BY number LIMIT 1 FOR UPDATE")
        async with together() as send:
            locked, free = [await send(spend(api, each, 1)) for each in (a, b)]
        assert (outcome(await free), locked.done()) == ("9", False)
    assert outcome(await locked) == "9"
