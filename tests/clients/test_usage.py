"""Scenarios for metering, which every client runs against a real server."""

import asyncio
import signal

import pytest

from tests.clients.harness import Raised, down, reply_lost
from tests.support import eventually
from tests.support.client import limit

ACME = "external:acme"


async def used(api):
    return (await api.balance(ACME))["used"]


async def test_tracked_usage_is_summed_exactly_and_a_refusal_is_reported(start, api, held):
    client = await start()
    await asyncio.gather(*(client.track(ACME, "credits", 0.1) for _ in range(30)))
    for _ in range(2):
        await client.track(ACME, "credits", 200, idempotencyKey="job")
    assert await client.flush()
    await client.track(ACME, "credits", 200, idempotencyKey="job")
    await client.track("external:nobody", "credits", 1)
    assert await client.flush()
    assert await used(api) == "203"
    assert (await api.feed())[0].count("quantity.consumed") < 10
    assert await eventually(client.lost) == ["NOT_FOUND"]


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


async def test_a_cap_holds_until_it_is_lifted(start, held):
    client, window = await start(), {"every": [5, "HOUR"], "rolling": True}
    await client.setCap(ACME, "credits", 3, **window)
    await client.consume(ACME, "credits", 2)
    with pytest.raises(Raised) as refused:
        await client.consume(ACME, "credits", 2)
    assert refused.value.args == ("LimitExceeded", "LIMIT_EXCEEDED", "1")
    await client.setCap(ACME, "credits", None, **window)
    assert (await client.consume(ACME, "credits", 2))["balance"]["used"] == "4"


async def test_a_capacity_is_set_to_what_is_in_use(start, api, org):
    await api.grant_on_plan(org, limits=[limit(10, "CAPACITY", "projects")])
    client = await start()
    for count in (7, 0, 4):
        assert (await client.setUsage(ACME, "projects", count))["balance"]["used"] == str(count)


async def test_a_refusal_is_typed_and_has_the_facts(start, held):
    client = await start()
    for key, expected in [
        ("credits", ("LimitExceeded", "LIMIT_EXCEEDED", "100")),
        ("credtis", ("UnknownFeature", "UNKNOWN_FEATURE", None)),
    ]:
        with pytest.raises(Raised) as raised:
            await client.consume(ACME, key, 101)
        assert raised.value.args == expected


async def test_a_key_whose_hold_has_ended_starts_no_unpaid_work(start, held):
    client = await start()
    await client.release(hold=await client.reserve(ACME, "credits", 1, idempotencyKey="job"))
    with pytest.raises(Raised, match="INVALID_STATE"):
        await client.reserve(ACME, "credits", 1, idempotencyKey="job")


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


async def test_without_a_store_a_loss_is_reported(start, proxy, api, held):
    client = await start(maxQueued=2)
    proxy.fail(down)
    for number in range(3):
        await client.track(ACME, "credits", 1, idempotencyKey=str(number))
    assert not await client.flush()
    assert await eventually(client.lost) == ["QUEUE_FULL"]
    proxy.fail(None)
    await eventually(client.flush)
    assert await used(api) == "2"


async def test_a_stored_file_that_is_not_understood_is_kept(start, tmp_path):
    (folder := tmp_path / "usage").mkdir()
    (folder / "1-a.json").write_text('[{"operation": "Other", "input": {"quantity": "1"}}]')
    assert await (await start(store=tmp_path)).flush()
    assert [each.name for each in folder.iterdir()] == ["1-a.damaged"]


async def test_usage_is_sent_when_the_program_ends(start, api, held):
    client = await start()
    await client.track(ACME, "credits", 3)
    client.process.stdin.close()
    assert await asyncio.wait_for(client.process.wait(), 20) == 0
    assert await used(api) == "3"


async def test_stored_usage_arrives_once_whoever_is_killed(
    start, proxy, spawn, empty_database_url, tmp_path
):
    server = await spawn("--database-url", empty_database_url)
    await server.api.grant_on_plan(
        await server.api.organization(externalId="acme"), limits=[limit(100)]
    )
    proxy.target, client = server.url, await start(store=tmp_path)

    async def kills_both(forward):
        await forward()
        await asyncio.gather(server.stop(signal.SIGKILL), client.kill())
        return await down(forward)

    # The first unit is charged, but its client never hears so.
    proxy.once("RecordUsage", kills_both)
    await client.track(ACME, "credits", 1)
    await asyncio.wait_for(client.process.wait(), 20)
    client = await start(store=tmp_path)
    await client.track(ACME, "credits", 2)
    assert not await client.flush()
    await client.kill()

    server = await spawn("--database-url", empty_database_url)
    proxy.target, heirs = server.url, [await start(store=tmp_path) for _ in range(2)]
    await asyncio.gather(*(eventually(each.flush) for each in heirs))
    assert (await used(server.api), [await each.lost() for each in heirs]) == ("3", [[], []])
    assert not list((tmp_path / "usage").iterdir())
