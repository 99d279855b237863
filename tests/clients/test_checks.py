"""Scenarios for `check`, which every client runs against a real server."""

import asyncio
import signal
from datetime import timedelta

import pytest
from starlette.responses import JSONResponse

from tests.cli.test_backups import succeeds
from tests.clients.harness import Raised, down, silent
from tests.support import eventually
from tests.support.client import entity, limit, values_of
from tests.support.outages import outage
from tests.support.servers import in_process

ACME = "external:acme"


async def test_one_request_serves_every_check_until_a_change(start, proxy, api, held):
    client = await start()
    first = await asyncio.gather(*(client.says(ACME, key) for key in ("sso", "audit", "credits")))
    assert first == ["GRANTED", "NOT_GRANTED", "GRANTED"]
    assert (await client.check(ACME, "credits"))["spendable"] == "100"
    with pytest.raises(Raised, match="UnknownFeature"):
        await client.check(ACME, "sos")
    assert proxy.seen["Snapshot"] == 1

    await api.consume(ACME, 100)
    await client.comes_to_say(ACME, "credits", "LIMIT_EXCEEDED")
    await api.override(held, "audit", True)
    await client.comes_to_say(ACME, "audit", "GRANTED")
    assert proxy.seen["Snapshot"] == 3

    await api.act("addBeneficiary", held, entity=entity("ann"))
    await client.comes_to_say(ACME, "sso", (await api.has(ACME, "sso"))["reason"])
    for member in ("ann", "bob"):
        expected = (await api.has(ACME, "sso", beneficiary=entity(member)))["reason"]

        async def agrees():
            return await client.says(ACME, "sso", member=member) == expected  # noqa: B023

        await eventually(agrees)
    assert expected != "GRANTED"


async def test_an_answer_includes_the_clients_own_write(start, proxy, org, held):
    client = await start()
    assert await client.says(ACME, "sso") == "GRANTED"
    proxy.faults["Changes"] = silent
    proxy.fail(None)
    assert (await client.revoke(held))["state"] == "REVOKED"
    assert await client.says(ACME, "sso") == "REVOKED"
    assert (await client.grant(org, "Pro", plan="Standard"))["plan"] == "Standard"
    assert await client.says(ACME, "sso") == "GRANTED"
    await client.consume(org, "credits", "0.1")
    assert (await client.check(ACME, "credits"))["spendable"] == "99.9"
    found = await client.instanceByName(ACME, "Pro")
    assert (await client.renew(found["id"]))["endDate"] > found["endDate"]


async def test_an_organization_is_followed_into_being_and_through_a_new_name(start, api, held):
    client = await start()
    assert await client.says("external:new", "sso") == "UNKNOWN_ORGANIZATION"
    new = await api.organization("New", externalId="new")
    await client.comes_to_say("external:new", "sso", "NOT_GRANTED")
    await api.ok("updateOrganization", organizationId=new, externalId="newer")
    await client.comes_to_say("external:new", "sso", "UNKNOWN_ORGANIZATION")


async def test_a_token_hears_that_a_feature_became_internal(start, api, org, held):
    token = (await (await start()).createToken(ACME))["token"]
    client = await start(token)
    assert await client.says(ACME, "sso") == "GRANTED"
    await api.ok("updateFeature", key="sso", isInternal=True)

    async def is_gone():
        [said] = await asyncio.gather(client.says(ACME, "sso"), return_exceptions=True)
        return "UnknownFeature" in str(said)

    await eventually(is_gone)


async def test_a_refused_key_is_an_error_and_no_denial(start, held):
    client = await start("gbk_wrong", fallback={"sso": True})
    for _ in range(2):
        with pytest.raises(Raised, match="KeyRefused"):
            await client.check(ACME, "sso")


async def test_an_answer_ends_at_its_time_with_no_word(start, api, held, clock):
    client = await start()
    await client.check("external:other", "sso")
    ends_at = clock() + timedelta(seconds=1.5)
    await api.override(held, "audit", True, endsAt=ends_at.isoformat())
    assert await client.says(ACME, "audit") == "GRANTED"
    await asyncio.sleep((ends_at - clock()).total_seconds() + 0.06)
    assert await client.says(ACME, "audit") == "NOT_GRANTED"


async def test_an_outage_gives_the_last_answer_or_the_fallback(start, proxy, api, held, tmp_path):
    options = {"store": tmp_path, "fallback": {"audit": True}}
    client = await start(**options)
    assert await client.says(ACME, "sso") == "GRANTED"
    proxy.fail(down)
    await client.comes_to_say(ACME, "sso", "GRANTED?")
    others = [await client.check("external:other", key) for key in ("sso", "audit")]
    assert [(each["reason"], each["allowed"]) for each in others] == [
        ("UNAVAILABLE", False),
        ("UNAVAILABLE", True),
    ]
    assert await (await start(**options)).says(ACME, "sso") == "GRANTED?"
    assert await (await start(**options, maxStaleSeconds=0)).says(ACME, "sso") == "UNAVAILABLE?"

    await api.act("revokeEntitlement", held)
    proxy.fail(None)
    await client.comes_to_say(ACME, "sso", "REVOKED")


async def test_a_stream_that_goes_quiet_is_not_trusted(start, proxy, held):
    client = await start(waitSeconds=1, timeoutSeconds=0.5)
    await client.comes_to_say(ACME, "sso", "GRANTED")
    proxy.fail(silent)
    await client.comes_to_say(ACME, "sso", "GRANTED?")
    proxy.fail(None)
    await client.comes_to_say(ACME, "sso", "GRANTED")


async def test_the_database_alone_is_down(start, held, cluster, database_url):
    client = await start()
    assert await client.says(ACME, "sso") == "GRANTED"
    async with outage(cluster, database_url):
        await client.comes_to_say(ACME, "sso", "GRANTED?")
    await client.comes_to_say(ACME, "sso", "GRANTED")


async def test_one_failure_leaves_nothing_stale(start, proxy, api, held):
    async def garbled(forward):
        await forward()
        return JSONResponse({"data": {"changes": {"cursor": "x", "asOf": None}}})

    client = await start()
    assert await client.says(ACME, "sso") == "GRANTED"
    proxy.once("Changes", garbled)
    proxy.fail(None)
    proxy.once("Snapshot", down)
    await api.act("suspendEntitlement", held)
    await client.comes_to_say(ACME, "sso", "SUSPENDED")
    assert not any(proxy.faults.values())


async def test_a_change_that_lands_while_a_snapshot_is_on_its_way(start, proxy, api, held):
    async def overtaken(forward):
        reply, asked = await forward(), proxy.seen["Changes"]
        await api.act("suspendEntitlement", held)
        await eventually(lambda: asyncio.sleep(0, proxy.seen["Changes"] > asked))
        return reply

    client = await start(timeoutSeconds=20)
    await client.check("external:other", "sso")
    await eventually(lambda: asyncio.sleep(0, proxy.seen["Changes"] == 2))
    proxy.once("Snapshot", overtaken)
    await client.check(ACME, "sso")
    assert await client.says(ACME, "sso") == "SUSPENDED"


async def test_a_process_that_was_frozen_asks_again(start, api, held):
    client = await start(waitSeconds=1, timeoutSeconds=1)
    await client.comes_to_say(ACME, "sso", "GRANTED")
    client.process.send_signal(signal.SIGSTOP)
    await asyncio.sleep(1.3)
    await api.act("suspendEntitlement", held)
    await asyncio.sleep(1.8)
    answer = asyncio.create_task(client.says(ACME, "sso"))
    await asyncio.sleep(0)
    client.process.send_signal(signal.SIGCONT)
    assert await answer == "SUSPENDED"


async def test_a_restore_takes_back_what_came_after_the_backup(
    start, proxy, api, org, held, clock, database_url, empty_database_url, tmp_path
):
    await succeeds("backup", tmp_path / "backup", database_url)
    await succeeds("restore", tmp_path / "backup", empty_database_url)
    await api.grant_on_plan(org, "Later", features=values_of({"audit": True}))
    client = await start()
    assert await client.says(ACME, "audit") == "GRANTED"
    async with in_process(empty_database_url, clock) as restored:
        # The feed's positions are given again, to events that name somebody else.
        for number in range(5):
            await restored.organization(f"Other {number}")
        proxy.target = restored.url
        proxy.fail(None)
        await client.comes_to_say(ACME, "audit", "NOT_GRANTED")


async def test_the_public_plans_and_the_offers_are_listed(start, api, held):
    terms = {"features": values_of({"audit": True}), "limits": [limit(500)], "isPublic": True}
    await api.add_on(
        (await api.instance(held))["entitlementDefinitionId"], "Audit", metadata={"eur": 9}, **terms
    )
    client = await start()
    [plan] = await client.plans()
    assert (plan["name"], plan["baseDefinition"], plan["metadata"]) == ("Audit", "Pro", {"eur": 9})
    assert len(plan["features"]) == 2
    assert await client.plans("Pro") == await client.offers(ACME, "sso") == []
    assert await client.offers(ACME, "audit") == [plan]
    assert await client.offers(ACME, "credits", quantity=101) == [plan]
