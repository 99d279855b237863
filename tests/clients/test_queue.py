"""Tracked usage arrives once, and in the right database, whatever befalls its process."""

import asyncio
import json
import resource
import signal
import stat
import time
from datetime import UTC, datetime

import psutil
import pytest

from tests.clients.harness import down, silent
from tests.clients.test_usage import ACME, used
from tests.support import eventually
from tests.support.client import limit
from tests.support.servers import in_process


async def comes_to(api, expected):
    async def has():
        return await used(api) == expected

    await eventually(has)


async def leaves_behind(client, quantity):
    await client.track(ACME, "credits", quantity)
    await client.kill()


@pytest.mark.parametrize("how", [None, signal.SIGTERM])
async def test_usage_is_sent_before_the_program_ends(start, proxy, api, held, waiting, how):
    dead_end = {"HTTP_PROXY": "http://127.0.0.1:1", "NO_PROXY": "", "no_proxy": ""}
    client = await start(url=proxy.url.replace("127.0.0.1", "localhost"), env=dead_end)
    await client.flush()
    await client.track(ACME, "credits", 3)
    client.process.send_signal(how) if how else client.process.stdin.close()
    assert await asyncio.wait_for(client.process.wait(), 20) == (-how if how else 0)
    assert (await used(api), waiting()) == ("3", [])


async def test_a_server_that_hangs_holds_up_no_exit_and_gets_the_usage_later(
    start, proxy, api, held, waiting
):
    client = await start()
    proxy.fail(silent)
    await client.track(ACME, "credits", 3)
    began = time.monotonic()
    client.process.stdin.close()
    assert await client.process.wait() == 0
    assert time.monotonic() - began < 9
    assert stat.S_IMODE(waiting()[0].parents[2].stat().st_mode) == 0o700
    proxy.fail(None)
    assert await (await start()).flush()
    assert await used(api) == "3"


async def test_a_neighbour_with_another_key_sends_what_a_killed_process_left(
    start, proxy, api, held
):
    old = await api.ok("createApiKey", name="old", role="METER")
    neighbour = await start((await api.with_key("METER")).token)
    await neighbour.check(ACME, "sso")
    proxy.faults["Changes"] = silent
    await leaves_behind(await start(old["secret"]), 4)
    await api.ok("revokeApiKey", apiKeyId=old["apiKey"]["id"])
    await comes_to(api, "4")


async def test_a_refused_key_drops_nothing(start, api, org, held, waiting):
    other = await api.with_key("METER", await api.organization())
    mistyped = await start("gbk_mistyped")
    await mistyped.track(ACME, "credits", 4)
    assert not await mistyped.flush()
    await mistyped.kill()
    for key in ((await api.with_key("READ")).token, other.token):
        await (client := await start(key)).flush()
        assert (await client.lost(), len(waiting())) == ([], 1)
    assert await (await start()).flush()
    assert await used(api) == "4"


async def test_usage_goes_to_no_other_database(start, proxy, api, held, cluster, clock):
    heard, unheard = await start(), await start((await api.with_key("METER")).token)
    await heard.check(ACME, "sso")
    proxy.fail(down)
    await asyncio.gather(leaves_behind(heard, 1), leaves_behind(unheard, 2))
    async with cluster.database() as url, in_process(url, clock) as other:
        # The tests' databases are copies of one, so this gives it an identity of its own.
        other.state.runtime.signing_secret = "another"
        await other.grant_on_plan(await other.organization(externalId="acme"), limits=[limit(99)])
        proxy.target = other.url
        proxy.fail(None)
        client = await start()
        await client.track(ACME, "credits", 40)
        assert await client.flush()
        assert (await used(other), await client.lost()) == ("40", [])
        await client.kill()
    proxy.target = api.url
    assert await (await start()).flush()
    assert await used(api) == "3"


async def test_a_full_disk_keeps_no_usage_back(start, proxy, api, held, waiting):
    proxy.fail(down)
    await leaves_behind(await start(), 1)
    client = await start(stderr=asyncio.subprocess.DEVNULL)
    await client.track(ACME, "credits", 2)
    # No file of its may grow.
    psutil.Process(client.process.pid).rlimit(resource.RLIMIT_FSIZE, (0, 0))
    await client.track(ACME, "credits", 4)
    proxy.fail(None)
    await eventually(client.flush)
    assert (await used(api), waiting()) == ("7", [])


async def test_an_outage_adds_no_file_and_a_neighbour_may_end_a_log_at_any_call(
    start, proxy, api, held, waiting
):
    writer, neighbour = await start(), await start()
    await asyncio.gather(writer.check(ACME, "sso"), neighbour.check(ACME, "sso"))

    async def keep_flushing():
        while not writing.done():
            await neighbour.flush()

    async def write(count, pause=0):
        for _ in range(count):
            await writer.track(ACME, "credits", "0.01")
            await asyncio.sleep(pause)

    writing = asyncio.create_task(write(1_000))
    await keep_flushing()
    await neighbour.kill()
    proxy.fail(down)
    await write(8, 0.5)
    assert len(waiting()) <= 3
    proxy.fail(None)
    await eventually(writer.flush)
    assert await used(api) == "10.08"


async def test_both_languages_read_a_log_alike_and_a_store_of_0_3_0_is_sent(
    start, api, held, tmp_path, clock
):
    ms = int(clock().timestamp()) * 1000 + 1000
    use = '["external:acme","credits",null,null,false,0]'
    anns = '["external:acme","credits",{"entityType":"user","entityId":"\\u00e5 1;"},"k",false,0]'
    lines = [f"{use} 0.1 {ms};", f"{anns} 2 {ms};", f"{anns} 9 {ms};", f"{use} 0.2 {ms + 999};"]
    lines += [f"{use} 4 {ms + 1000};", f"{use} 50 {ms}", "sealed", f"{use} 70 {ms};"]
    record = {"organizationId": ACME, "limitKey": "credits", "quantity": "10"}
    record |= {"idempotencyKey": "client:old", "occurredAt": "2099-01-01T00:00:00+00:00"}
    commit = {"reservationId": await api.reserve(ACME, 20), "idempotencyKey": "client:commit"}
    older = [
        {"operation": "RecordUsage", "input": record, "isLocalTime": True},
        {"operation": "Commit", "input": commit, "organization": ACME},
    ]
    (folder := tmp_path / "usage").mkdir()
    origin = (await api.query("{ changes { databaseId } }"))["databaseId"]
    (folder / f"1-a.{origin}.log").write_text("\n" + "\n".join(lines))
    (folder / "2-b.json").write_text(json.dumps(older))
    (folder / "3-c.json").write_text('[{"operation": "Other", "input": {"quantity": "1"}}]')
    assert await (await start(store=tmp_path)).flush()
    assert [each.name for each in folder.iterdir()] == ["3-c.damaged"]
    assert await used(api) == "36.3"
    for number, quantity, at in ((0, "0.3", ms), (2, 4, ms + 1000)):
        again = record | {"quantity": quantity, "idempotencyKey": f"client:1-a:{number}"}
        again["occurredAt"] = datetime.fromtimestamp(at / 1000, UTC).isoformat()
        assert (await api.ok("recordUsage", records=[again]))["results"] == [{"isDuplicate": True}]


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
