"""A sandbox's clock moves. No other database's does."""

import asyncio
from datetime import datetime

import jwt
import pytest

from tests.support.client import MONTH, code_of, limit, policy
from tests.support.console import signed_in, text_of

APRIL, NEXT_MARCH = "2027-04-10T12:00:00+00:00", "2028-03-10T12:00:00+00:00"
DAYS_14 = {"count": 14, "unit": "DAY"}


@pytest.fixture
async def api(sql, serve):
    await sql.execute("INSERT INTO sandbox DEFAULT VALUES")
    return await serve()


async def advance(api, to):
    return (await api.ok("advanceClock", to=to))["now"]


async def now_of(api):
    return (await api.query("{ sandbox { now } }"))["now"]


async def test_a_database_that_is_no_sandbox_refuses_whatever_the_flags(serve):
    api = await serve(sandbox=True)
    assert await api.refused("advanceClock", to=APRIL) == "INVALID_STATE to"
    assert "restore --sandbox" in api.last_message
    assert await api.query("{ sandbox { now } }") is None
    async with signed_in(api) as console:
        assert "sandbox" not in text_of(await console.get())


async def test_all_that_fell_due_exists_when_the_call_returns(api, org, sql):
    monthly = {"term": MONTH, "renewalPolicy": policy("AUTOMATIC"), "limits": [limit(9, "QUOTA")]}
    paid = await api.grant_on_plan(org, **monthly)
    trial = await api.grant_on_plan(org, "Trial", term=DAYS_14, isTrial=True)
    await api.reserve(org, 4)
    assert await advance(api, NEXT_MARCH) == NEXT_MARCH

    assert await sql.fetchval("SELECT count(*) FROM events WHERE position IS NULL") == 0
    assert (await api.history(paid)).count("entitlement.renewed") == 12
    assert {"entitlement.expiring_soon", "entitlement.expired"} <= set(await api.history(trial))
    assert await sql.fetchval("SELECT status FROM reservations") == "EXPIRED"
    assert (await api.reason(org), await api.reason(org, "Trial")) == ("GRANTED", "EXPIRED")


async def test_the_call_waits_for_an_organization_that_is_busy(api, org, sql):
    paid = await api.grant_on_plan(org, term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    async with sql.transaction():
        await sql.execute("SELECT FROM organizations FOR UPDATE")
        moving = asyncio.create_task(advance(api, APRIL))
        assert not (await asyncio.wait([moving], timeout=1.3))[0]
    await moving
    assert "entitlement.renewed" in await api.history(paid)


async def test_the_clock_runs_on_and_only_forward_on_every_server(api, serve, clock):
    other = await serve()
    assert await now_of(other) == "2027-03-10T12:00:00+00:00"
    await advance(api, APRIL)
    clock.advance(hours=1)
    later = "2027-04-10T13:00:00+00:00"
    assert [await now_of(each) for each in (api, other, await serve())] == [later] * 3
    assert await advance(other, APRIL) == later
    assert await api.refused("advanceClock", to="2027-04-10T12:30:00Z") == "INVALID_INPUT to"
    assert await api.refused("advanceClock", to="3000-01-01T00:00:00Z") == "INVALID_INPUT to"
    assert (await api.feed())[0].count("clock.advanced") == 1
    writer = await api.with_key("WRITE")
    move = f'mutation {{ advanceClock(input: {{to: "{NEXT_MARCH}"}}) {{ now }} }}'
    assert code_of(await writer.raw(move)) == "FORBIDDEN"


async def test_a_waiting_client_hears_of_it_with_the_new_time(api, org, serve):
    token = (await api.ok("createOrganizationToken", organizationId=org))["token"]
    browser = (await serve()).using(token)
    query = """query ($after: String)
        { changes(after: $after, waitSeconds: 20) { cursor asOf isEverything } }"""
    cursor = (await browser.query(query))["cursor"]
    waiting = asyncio.create_task(browser.query(query, after=cursor))
    await asyncio.sleep(0.1)
    await advance(api, APRIL)
    heard = await waiting
    assert (heard["isEverything"], heard["asOf"]) == (True, APRIL)


@pytest.fixture
async def console(api):
    async with signed_in(api) as opened:
        yield opened


async def test_tokens_sign_ins_and_webhooks_go_by_real_time(api, console, org, clock, sql):
    await api.ok("createWebhookEndpoint", url="https://example.com/hook")
    await advance(api, NEXT_MARCH)
    made = await api.ok("createOrganizationToken", organizationId=org, ttlSeconds=60)
    assert made["expiresAt"] == "2027-03-10T12:01:00+00:00"
    assert await now_of(browser := api.using(made["token"])) == NEXT_MARCH
    assert "This is a sandbox. Its date is 10 Mar 2028, 12:00" in text_of(await console.get())
    assert await sql.fetchval("SELECT max(next_attempt_at) FROM webhook_deliveries") == clock()
    claims = jwt.decode(
        (await api.ok("issueLicense", organizationId=org))["license"],
        options={"verify_signature": False},
    )
    assert claims["iat"] == clock().timestamp()
    assert claims["exp"] > datetime.fromisoformat(NEXT_MARCH).timestamp()
    clock.advance(minutes=61)
    assert code_of(await browser.raw("{ __typename }")) == "UNAUTHENTICATED"
    assert "Sign out" not in text_of(await console.get())
