"""Scenarios for `check`, which every client runs against a real server."""

import asyncio
import signal
from datetime import datetime, timedelta

import pytest
from starlette.responses import JSONResponse

from tests.cli.test_backups import succeeds
from tests.clients.harness import Raised, down, reply_lost, silent
from tests.support import eventually
from tests.support.client import MONTH, entity, limit, values_of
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


async def test_a_process_that_was_frozen_trusts_no_reply_that_waited_for_it(
    start, proxy, api, held
):
    client = await start(waitSeconds=2, timeoutSeconds=10)
    await client.comes_to_say(ACME, "sso", "GRANTED")
    await eventually(lambda: asyncio.sleep(0, proxy.seen["Changes"] == 2))
    client.process.send_signal(signal.SIGSTOP)
    # The wait ends with no news, and only then comes the change.
    await asyncio.sleep(2.6)
    await api.act("suspendEntitlement", held)
    proxy.faults["Changes"] = silent
    client.process.send_signal(signal.SIGCONT)
    for _ in range(3):
        assert await client.says(ACME, "sso") == "SUSPENDED"


async def test_a_burst_shares_requests_and_is_no_outage(start, proxy, api, org, held):
    async def slowly(forward):
        await asyncio.sleep(0.4)
        return await forward()

    client, names = await start(), [f"external:{n}" for n in range(1_000)]
    proxy.faults["Snapshot"] = slowly
    bad = asyncio.create_task(client.check(ACME, "sso", member="x" * 300))
    reasons = await client.checkAtOnce([*names, ACME], "sso")
    assert reasons == ["GRANTED", "UNKNOWN_ORGANIZATION"]
    with pytest.raises(Raised, match="INVALID_INPUT"):
        await bad
    assert proxy.seen["Snapshot"] < 50


async def test_a_copy_in_use_is_read_again_before_its_next_check(start, proxy, api, held):
    client = await start()
    await client.checkAtOnce([ACME, "external:a", "external:b"], "audit")
    for change, reads in [
        (api.override(held, "audit", True), 1),
        (api.feature("new"), 1),
        (api.override(held, "sso", False), 0),
    ]:
        before = proxy.seen["Snapshot"]
        await change
        await asyncio.sleep(0.6)
        assert proxy.seen["Snapshot"] - before == reads
    proxy.fail(down)
    await client.comes_to_say(ACME, "audit", "GRANTED?")


@pytest.mark.parametrize("has_seats", [False, True])
async def test_members_with_the_same_answers_share_their_reads(start, proxy, api, held, has_seats):
    members, client = [f"m{n}" for n in range(10)], await start()
    for member in members if has_seats else ():
        await api.act("addBeneficiary", held, entity=entity(member))

    async def spendable():
        return {(await client.check(ACME, "credits", member=m))["spendable"] for m in members}

    assert await spendable() == {"100"}
    assert proxy.seen.pop("Snapshot") == (10 if has_seats else 1)
    proxy.faults["Changes"] = silent
    proxy.fail(None)
    await client.consume(ACME, "credits", 1, member="m0")
    assert await spendable() == {"99"}
    assert proxy.seen["Snapshot"] == 1
    outsider = await client.says(ACME, "sso", member="other")
    assert outsider == ("NOT_A_BENEFICIARY" if has_seats else "GRANTED")


async def test_an_outage_gives_no_yes_that_has_ended(start, proxy, api, org, held, clock):
    client = await start()
    ends_at = (clock() + timedelta(seconds=2)).replace(microsecond=0) + timedelta(seconds=1)
    await api.override(held, "audit", True, endsAt=ends_at.isoformat())
    until = (await client.check(ACME, "audit"))["allowedUntil"]
    assert datetime.fromisoformat(until) == ends_at
    proxy.fail(down)
    await asyncio.sleep((ends_at - clock()).total_seconds() + 0.1)
    assert [await client.says(ACME, key) for key in ("audit", "sso")] == ["EXPIRED?", "GRANTED?"]


@pytest.mark.parametrize("is_read_again", [False, True])
async def test_an_outage_gives_no_yes_that_the_clients_own_write_took(
    start, proxy, api, org, held, is_read_again
):
    await api.grant_on_plan(org, "Other", features=values_of({"audit": True}))
    client = await start(fallback={"sso": True})
    assert await client.says(ACME, "sso") == "GRANTED"
    proxy.faults |= {} if is_read_again else {"Snapshot": down}
    await client.revoke(held)
    proxy.fail(down)
    answers = [(await client.check(ACME, key))["allowed"] for key in ("sso", "audit")]
    assert answers == [False, is_read_again]


@pytest.mark.parametrize("by_itself", [False, True])
async def test_an_outage_gives_no_yes_for_a_balance_long_spent(start, proxy, api, held, by_itself):
    client = await start(maxStaleSeconds=100 if by_itself else 1)
    assert await client.says(ACME, "credits") == "GRANTED"
    proxy.faults["Snapshot"] = down
    await (client.consume(ACME, "credits", 100) if by_itself else api.consume(ACME, 100))
    await asyncio.sleep(0 if by_itself else 2.3)
    assert await client.says(ACME, "credits") == "UNAVAILABLE?"
    assert (await client.check(ACME, "sso"))["allowed"]


async def test_the_everyday_verbs_are_made_once_though_their_replies_are_lost(start, proxy, api):
    await api.feature("sso")
    pro = await api.definition()
    await api.plan(pro, "Team", term=MONTH, maxBeneficiaries=1, features=values_of({"sso": True}))
    await api.plan(pro, "Solo", term=MONTH, maxBeneficiaries=1)
    for name in [
        "CreateOrganization",
        "AddMember",
        "RemoveMember",
        "SetQuantity",
        "ChangePlan",
        "Cancel",
    ]:
        proxy.once(name, reply_lost)
    client = await start()
    assert (await client.createOrganization("Acme", externalId="acme"))["name"] == "Acme"
    held = (await client.grant(ACME, "Pro", plan="Team"))["id"]
    assert (await client.setQuantity(held, 2))["quantity"] == 2
    for member in ("ann", "bob"):
        await client.addMember(held, member)
        assert await client.says(ACME, "sso", member=member) == "GRANTED"
    await client.removeMember(held, "bob")
    assert await client.says(ACME, "sso", member="bob") == "NOT_A_BENEFICIARY"
    assert (await client.changePlan(held, "Solo", keepPeriod=True))["plan"] == "Solo"
    assert await client.says(ACME, "sso", member="ann") == "NOT_GRANTED"
    assert (await client.cancel(held, reason="Too dear"))["isInForce"]
    assert (proxy.faults, len(await api.history(held))) == ({}, 7)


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
