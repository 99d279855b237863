"""Scenarios for metering, which every client runs against a real server."""

import asyncio

from tests.clients.harness import down, reply_lost
from tests.support import eventually
from tests.support.client import entity, limit

ACME = "external:acme"


async def used(api):
    return (await api.balance(ACME))["used"]


async def test_calls_are_summed_and_a_sum_follows_a_grant_that_came_amid_them(
    start, api, held, clock
):
    client, org = await start(), await api.organization()
    await client.check(org, "credits")
    await asyncio.sleep(1 - clock().microsecond / 1e6)
    await client.track(org, "credits", 1)
    await asyncio.sleep(0.06)  # The client's idea of the server's time may be that far ahead.
    await api.grant(org, planName="Standard")
    await asyncio.gather(*(client.track(org, "credits", 2) for _ in range(20)))
    assert await client.flush()
    assert (await api.balance(org))["used"] in ("40", "41")
    assert (await api.feed())[0].count("quantity.consumed") < 5


async def test_usage_after_the_clients_own_grant_joins_no_earlier_sum(start, api, held):
    client, org = await start(), await api.organization()
    await client.check(org, "credits")
    await client.track(org, "credits", 1)
    await client.grant(org, "Pro", plan="Standard")
    await client.track(org, "credits", 40)
    assert await client.flush()
    charged = (await api.feed())[0].count("quantity.consumed")
    # The first is refused if it is dated before the grant.
    assert charged == 2 or (await api.balance(org))["used"] == "40"


async def test_a_write_whose_reply_is_lost_is_made_once(start, proxy, api, held):
    client = await start()
    for operation in ("Consume", "Reserve", "Commit", "RecordUsage"):
        proxy.once(operation, reply_lost)
    assert (await client.consume(ACME, "credits", 1))["balance"]["used"] == "1"
    await client.commit(2, hold=await client.reserve(ACME, "credits", 10))
    await client.track(ACME, "credits", 4)
    await eventually(client.flush)
    assert (proxy.faults, await api.available(ACME)) == ({}, "93")


async def test_a_key_that_an_older_client_charged_is_not_charged_again(start, api, held):
    record = {"organizationId": ACME, "limitKey": "credits", "quantity": 5, "idempotencyKey": "job"}
    await api.ok("recordUsage", records=[record])
    await api.consume(ACME, 1, idempotencyKey="job")
    client = await start()
    await client.track(ACME, "credits", 5, idempotencyKey="job")
    await client.consume(ACME, "credits", 1, idempotencyKey="job")
    assert (await client.flush(), await used(api)) == (True, "6")


async def test_a_receipt_has_the_members_own_balance_and_what_an_action_cost(start, api, org, held):
    await api.act("addBeneficiary", held, entity=entity("ann"))
    image = limit(0, key="images", rate={"limitKey": "credits", "quantity": 8})
    await api.grant_on_plan(org, "Free", limits=[limit(20), image])
    client = await start()
    for _ in range(2):
        receipt = await client.consume(ACME, "images", 1, member="bob", idempotencyKey="job")
        [cost] = receipt["costs"]
        assert (cost["key"], cost["quantity"], cost["balance"]["available"]) == (
            "credits",
            "8",
            "12",
        )
    receipt = await client.consume(ACME, "credits", 2, member="bob")
    assert receipt["balance"] == (await client.check(ACME, "credits", member="bob"))["balance"]
    assert (receipt["balance"]["available"], receipt["costs"]) == ("10", [])


async def test_a_job_that_outlasts_its_hold_and_the_server_is_charged_once(
    start, proxy, api, held, clock
):
    client = await start(writeTimeoutSeconds=1)
    hold = await client.reserve(ACME, "credits", 10, ttlSeconds=600)
    clock.advance(minutes=8)
    await client.extend(600, hold=hold)
    clock.advance(minutes=8)
    assert await api.available(ACME) == "90"
    proxy.fail(down)
    assert await client.commit(12, hold=hold) is None
    await client.release(hold=hold)
    clock.advance(minutes=8)
    proxy.once("Commit", reply_lost)
    proxy.fail(None)
    await eventually(client.flush)
    assert (await api.available(ACME), await client.lost()) == ("88", [])


async def test_with_no_disk_a_loss_is_reported(start, proxy, api, held):
    client = await start(maxQueued=2, store=False)
    proxy.fail(down)
    for number in range(3):
        await client.track(ACME, "credits", 1, idempotencyKey=str(number))
    assert not await client.flush()
    assert await eventually(client.lost) == ["QUEUE_FULL"]
    proxy.fail(None)
    await eventually(client.flush)
    assert await used(api) == "2"
