"""Statements say what to bill, exactly once."""

import asyncio

import pytest

from app.services import clock as jobs
from tests.support.client import MONTH, code_of, entity, limit, policy
from tests.support.databases import faults

FIGURES = "granted used carriedOver expired overage newOverage"
MONTHLY = {"term": MONTH, "renewalPolicy": policy("AUTOMATIC")}
APRIL = "2027-04-10T12:00:00+00:00"
A_MINUTE_ON = "2027-04-10T12:01:00Z"


@pytest.fixture(autouse=True)
async def sound(database_url):
    yield
    assert await faults(database_url) == []


def quota(quantity=3000, **more):
    return limit(quantity, "QUOTA", allowOverage=True, perUnit=True, **more)


@pytest.fixture
async def seats(api, org):
    return await api.grant_on_plan(org, grant={"quantity": 2}, limits=[quota()], **MONTHLY)


async def figures(api, selection=FIGURES):
    return [" ".join(map(str, each.values())) for each in await api.statements(selection)]


async def record(api, org, quantity, at=None, key="k"):
    given = {"organizationId": org, "limitKey": "credits", "quantity": quantity, "occurredAt": at}
    done = await api.ok(
        "recordUsage", "results { userErrors { code } }", records=[given | {"idempotencyKey": key}]
    )
    assert done["results"] == [{"userErrors": []}]


async def test_a_window_is_stated_a_minute_after_its_end(api, org, seats, clock):
    await api.consume(org, 6500)
    await api.reserve(org, 40, ttlSeconds=60)
    clock.set("2027-04-10T12:00:59Z")
    assert await figures(api) == []
    clock.set(A_MINUTE_ON)
    [stated] = await api.statements(
        f"id startsAt endsAt plan {{ name }} corrects {{ id }} {FIGURES}"
    )
    assert (stated["startsAt"], stated["endsAt"]) == ("2027-03-10T12:00:00+00:00", APRIL)
    assert (stated["plan"], stated["corrects"]) == ({"name": "Standard"}, None)
    assert await figures(api) == ["6000 6500 0 0 500 500"]
    event = (await api.feed(selection="type data"))[0][-1]
    assert (event["type"], event["data"]["id"]) == ("statement.issued", stated["id"])
    clock.advance(days=70)
    assert len(await figures(api)) == 1


@pytest.mark.parametrize(
    ("used", "later_seats", "expected"),
    [(6500, 3, "9000 6500 0 2500 0 0"), (5000, 1, "3000 5000 0 0 2000 0")],
    ids=["raising clears", "lowering bills nothing"],
)
async def test_a_change_of_seats(api, org, seats, clock, used, later_seats, expected):
    await api.consume(org, used)
    clock.advance(days=5)
    await api.act("setQuantity", seats, quantity=later_seats)
    clock.set(A_MINUTE_ON)
    assert await figures(api) == [expected]


@pytest.mark.parametrize(
    ("terms", "billed"), [({"allowOverage": True, "maxOverage": 1000}, 1000), ({}, 0)]
)
async def test_only_allowed_overage_is_billed(api, org, clock, terms, billed):
    await api.grant_on_plan(org, limits=[limit(5000, "QUOTA", **terms)], **MONTHLY)
    await record(api, org, 55_000)
    clock.set(A_MINUTE_ON)
    assert await figures(api) == [f"5000 55000 0 0 50000 {billed}"]


@pytest.mark.parametrize(
    ("beyond", "refund", "billed"),
    [(500, 500, 0), (500, 200, 300), (5000, 200, 2000), (5000, 3500, 1500)],
)
async def test_a_refund_undoes_the_latest_usage_even_after_a_downgrade(
    api, org, clock, beyond, refund, billed
):
    limits = [quota(maxOverage=2000)]
    held = await api.grant_on_plan(org, grant={"quantity": 2}, limits=limits, **MONTHLY)
    [charge] = (await api.consume(org, 6000))["ledgerEntries"]
    await record(api, org, beyond)
    await api.act("setQuantity", held, quantity=1)
    await api.ok("reverseQuantity", ledgerEntryId=charge["id"], quantity=refund)
    clock.set(A_MINUTE_ON)
    assert await figures(api, "newOverage") == [str(billed)]


async def test_a_misspelt_key_is_not_taken_for_no_usage(api, org, seats):
    days = 'startDate: "2027-03-10", endDate: "2027-03-10"'
    for asked in (
        'statements(limitKey: "credtis")',
        f'organization(id: "{org}") {{ usageReport(limitKey: "credtis", {days})',
    ):
        reply = await api.raw("{" + asked + "{ nodes { used } }" + "}" * (1 + asked.count("{")))
        assert code_of(reply) == "NOT_FOUND"


async def test_a_refund_and_late_usage_are_corrected_an_hour_after_the_first(
    api, org, seats, clock
):
    [charge] = (await api.consume(org, 6500))["ledgerEntries"]
    clock.set(A_MINUTE_ON)
    assert await figures(api, "newOverage") == ["500"]
    clock.advance(days=1)
    await api.ok("reverseQuantity", ledgerEntryId=charge["id"], quantity=200)
    clock.advance(minutes=59)
    assert await figures(api, "newOverage") == ["500"]
    clock.advance(minutes=1)
    assert await figures(api, "newOverage") == ["500", "-200"]
    for key in "ab":
        await record(api, org, 35, "2027-04-09T00:00:00Z", key)
        clock.advance(minutes=30)
    stated = await api.statements("id windowId used newOverage corrects { id }")
    assert [(s["used"], s["newOverage"]) for s in stated][1:] == [("6300", "-200"), ("6370", "70")]
    assert [s["corrects"] for s in stated[1:]] == [{"id": s["id"]} for s in stated[:2]]
    assert len({s["windowId"] for s in stated}) == 1


async def test_a_commit_is_billed_as_its_reservation_was_allowed(api, org, seats, clock):
    clock.set("2027-04-10T11:00:00Z")
    hold = await api.reserve(org, 6400, ttlSeconds=7200)
    clock.set(A_MINUTE_ON)
    assert await figures(api, "used newOverage") == ["0 0"]
    await api.ok("commitReservation", reservationId=hold, quantity=6100)
    clock.advance(hours=1)
    assert await figures(api, "used newOverage") == ["0 0", "6100 100"]


@pytest.mark.parametrize(("family", "used"), [("BALANCE", 400), ("QUOTA", 400), ("BALANCE", 0)])
async def test_a_pack_reports_what_expired(api, org, clock, family, used):
    await api.grant_on_plan(org, term=MONTH, limits=[limit(1000, family)])
    if used:
        await api.consume(org, used)
    clock.advance(days=400)
    assert await figures(api, f"{FIGURES} endsAt") == [f"1000 {used} 0 {1000 - used} 0 0 {APRIL}"]


async def test_rollover_is_carried_until_the_last_window_loses_it(api, org, clock):
    rolling = quota(100, rollover={"windows": 1, "maxQuantity": 50})
    held = await api.grant_on_plan(org, limits=[rolling], **MONTHLY)
    await api.consume(org, 30)
    clock.advance(days=70)
    await api.act("revokeEntitlement", held)
    clock.advance(minutes=1)
    assert await figures(api) == ["100 30 50 20 0 0", "150 0 0 150 0 0"]


async def test_usage_that_carries_on_through_a_change_of_plan_is_stated_once(api, org, pro, clock):
    for name, size in (("Small", 100), ("Large", 150)):
        await api.plan(pro, name, limits=[quota(size)], **MONTHLY)
    await api.plan(pro, "Bare", **MONTHLY)
    held = await api.grant(org, planName="Small")
    await api.consume(org, 170)
    clock.advance(days=5)
    await api.act("changePlan", held, planName="Large", keepPeriod=True)
    clock.advance(days=5)
    assert await figures(api) == []
    await api.act("changePlan", held, planName="Bare", keepPeriod=True)
    clock.advance(minutes=1)
    assert await api.statements("plan { name } newOverage") == [
        {"plan": {"name": "Large"}, "newOverage": "20"}
    ]


async def test_an_unused_wait_for_a_biller_is_not_stated_and_refills_nothing(api, org, pro, clock):
    await api.plan(pro, term=MONTH, limits=[quota()])
    named = {"entitlementDefinitionName": "Pro", "planName": "Standard", "externalId": "sub_1"}
    times = {"asOf": str(clock()), "periodStartsAt": str(clock()), "periodEndsAt": APRIL}
    made = await api.ok(
        "syncEntitlement",
        "entitlementInstance { id }",
        organizationId=org,
        status="ACTIVE",
        **named,
        **times,
    )
    await api.consume(org, 1000)
    clock.set("2027-04-15T00:00:00Z")
    assert await figures(api) == ["3000 1000 0 2000 0 0"]
    await api.act("extendEntitlement", made["entitlementInstance"]["id"], newEndDate="2027-04-20")
    assert await api.available(org) == "2000"


async def test_a_window_that_runs_again_is_corrected_to_zero(api, org, clock):
    held = await api.grant_on_plan(org, term=MONTH, limits=[limit(100, allowOverage=True)])
    await api.consume(org, 130)
    clock.advance(days=40)
    assert await figures(api, "used newOverage") == ["130 30"]
    await api.act("renewEntitlement", held)
    await api.consume(org, 5)
    clock.advance(hours=1)
    assert await figures(api, "used newOverage") == ["130 30", "0 -30"]
    clock.advance(days=40)
    assert (await figures(api, "used newOverage"))[2:] == ["135 35"]


async def test_two_servers_state_each_window_once(api, serve, pro, clock):
    await api.plan(pro, limits=[quota(1)], **MONTHLY)
    for number in range(12):
        await api.grant(org := await api.organization(f"O{number}"), planName="Standard")
        await api.consume(org, 2)
    clock.set(A_MINUTE_ON)
    await asyncio.gather(*(jobs.finish(each.state.runtime) for each in (api, await serve())))
    assert await figures(api, "newOverage") == ["1"] * 12


async def test_only_an_admins_token_sees_statements(api, org, seats, clock):
    await api.consume(org, 6500)
    clock.set(A_MINUTE_ON)
    [stated] = await api.statements("id")
    query, node = "{ statements { nodes { id } } }", "query ($id: ID!) { node(id: $id) { id } }"
    for more in ({"isAdmin": True}, {}, {"beneficiary": entity("ann")}):
        token = (await api.ok("createOrganizationToken", organizationId=org, **more))["token"]
        browser, is_admin = api.using(token), "isAdmin" in more
        assert await browser.query(node, id=stated["id"]) == (stated if is_admin else None)
        assert ("statement.issued" in (await browser.feed())[0]) == is_admin
        assert ("statement.issued" in await browser.history(seats)) == is_admin
        assert is_admin or code_of(await browser.raw(query)) == "FORBIDDEN"
    unknown = await api.raw('{ statements(organizationId: "external:typo") { nodes { id } } }')
    assert "no organization" in unknown["errors"][0]["message"]


async def test_verify_notices_a_statement_that_the_ledger_does_not_bear_out(
    api, org, seats, clock, sql, database_url
):
    await api.consume(org, 6500)
    clock.set(A_MINUTE_ON)
    await api.statements("id")
    for column, fault in (("used", "ledger gives 6500"), ("new_overage", "does not add up")):
        await sql.execute(f"UPDATE statements SET {column} = {column} + 1")
        assert fault in (await faults(database_url))[0]
        await sql.execute(f"UPDATE statements SET {column} = {column} - 1")
