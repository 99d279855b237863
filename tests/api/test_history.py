"""Answers after a long history: right, and from no more rows than a new customer's."""

import asyncio
import json
import subprocess
import sys

import pytest

from app.db.binaries import NEW_FOLDER_MAJOR, bin_dir
from app.db.connection import Connection
from app.db.queries import bind
from app.services.catalog import kept
from tests.support import ROOT
from tests.support.client import MONTH, limit, policy, value_of, values_of
from tests.support.databases import faults

DAY = {"count": 1, "unit": "DAY"}
NEAR = "{ organizationsNearLimit { totalCount nodes { id } } }"


def renewing(term, lead_days=0):
    return {"term": term, "renewalPolicy": policy("AUTOMATIC", lead_days)}


def size(value):
    return (
        1
        if value is None or isinstance(value, str) or not hasattr(value, "__iter__")
        else sum(map(size, value))
    )


@pytest.fixture
def values_read(monkeypatch):
    """Runs a request, and says how many values the database sent for it."""
    counts, fetch = [], Connection.fetch

    async def counting(self, query, /, **parameters):
        rows = await fetch(self, query, **parameters)
        counts.append(0 if query.startswith("identity.") else size(rows))
        return rows

    async def during(request):
        await request()  # The server now has the plans.
        counts.clear()
        await request()
        return sum(counts)

    monkeypatch.setattr(Connection, "fetch", counting)
    return during


async def costs(api, org, values_read):
    requests = (
        lambda: api.has(org, "credits"),
        lambda: api.features(org),
        lambda: api.consume(org, 1),
        lambda: api.check(org, "Pack"),
        lambda: api.by_name(org, "Pack"),
    )
    return [await values_read(request) for request in requests]


async def packs(api, org, count, **more):
    grant = {"entitlementDefinitionName": "Pack", "planName": "Standard", **more}
    made = await api.ok("grantEntitlements", organizationId=org, grants=[grant] * count)
    return [each["id"] for each in made["entitlementInstances"]]


@pytest.fixture
async def pack(api):
    return await api.definition("Pack", allowMultipleInstances=True)


async def near(api):
    page = await api.query(NEAR)
    assert page["totalCount"] == len(page["nodes"])
    return [node["id"] for node in page["nodes"]]


async def test_packs_that_are_over_are_not_read_even_if_no_job_has_run(
    api, org, pack, clock, values_read
):
    await api.grant_on_plan(org, limits=[limit(100)])
    await api.plan(pack, term=DAY, limits=[limit(5)])
    await packs(api, org, 5)
    clock.advance(days=2)
    await api.consume(org, 1)
    few = await costs(api, org, values_read)
    await packs(api, org, 60)
    clock.advance(days=2)
    assert await costs(api, org, values_read) == few


async def test_live_entitlements_of_other_keys_are_not_read(api, org, pack, values_read):
    await api.plan(pack, "Credits", limits=[limit(100)])
    await api.plan(pack, limits=[limit(5, key="pages")])
    await api.grant(org, "Pack", planName="Credits")
    alone = await values_read(lambda: api.has(org, "credits"))
    await packs(api, org, 30)
    assert await values_read(lambda: api.has(org, "credits")) == alone


async def test_a_window_keeps_its_usage_through_many_changes_of_plan_that_are_not_read(
    api, org, pro, clock, values_read
):
    for name, quantity in (("A", 100), ("B", 200)):
        await api.plan(pro, name, **renewing(MONTH), limits=[limit(quantity, "QUOTA")])
    held = await api.grant(org, planName="A")
    await api.add_on(pro, "Boost", limits=[limit(10, "QUOTA")])
    await api.grant(org, "Boost")
    await api.consume(org, 105)
    found = []
    for changes in (4, 20):
        for n in range(changes):
            clock.advance(hours=1)
            await api.act("changePlan", held, planName="BA"[n % 2])
        found.append(await values_read(lambda: api.has(org, "credits")))
        assert await api.available(org) == "5"
    assert found[0] == found[1]
    clock.advance(days=32)
    assert await api.available(org) == "110"


async def test_an_edit_does_not_read_the_periods_that_are_over(api, org, pro, clock, values_read):
    await api.plan(pro, **renewing(DAY))
    new = await api.grant(await api.organization(), planName="Standard", startDate="2027-03-08")
    old = await api.grant(org, planName="Standard", startDate="2026-01-01")

    def edit(held):
        return lambda: api.ok("setEntitlementNotes", "__typename", entitlementId=held, notes="x")

    assert await values_read(edit(old)) == await values_read(edit(new))
    pages = """a: periods(first: 2) { totalCount nodes { sequence } }
        b: periods(last: 3) { nodes { sequence } }"""
    shown = await api.detail(old, pages)
    assert shown["a"] == {"totalCount": 434, "nodes": [{"sequence": 1}, {"sequence": 2}]}
    assert [node["sequence"] for node in shown["b"]["nodes"]] == [432, 433, 434]
    await api.act("cancelEntitlement", old)
    await api.act("renewEntitlement", old, newEndDate="2026-02-01")
    assert await api.reason(org, at="2026-02-01T12:00:00Z") == "GRANTED"
    assert await api.reason(org, at="2026-02-02T12:00:00Z") == "EXPIRED"


async def test_what_is_over_still_explains_a_denial(api, org, pack, clock, database_url):
    await api.feature("sso")
    await api.plan(pack, term=DAY, limits=[limit(5)], features=values_of({"sso": True}))
    await api.plan(pack, "Bare", term=DAY, features=values_of({"sso": False}))
    held = await packs(api, org, 6)
    await packs(api, org, 6, planName="Bare")
    clock.advance(days=3)
    assert (await api.check(org, "Pack"))["entitlement"]["instance"]["id"] == held[0]
    await api.refused("consumeQuantity", organizationId=org, limitKey="credits", quantity=1)
    assert "entitlement #6 is EXPIRED" in api.last_message
    for each in (held[0], held[5], *held[1:5]):
        for key in ("sso", "credits"):
            assert (await api.has(org, key))["reason"] == "EXPIRED"
        await api.act("revokeEntitlement", each)
    assert (await api.has(org, "sso"))["reason"] == "REVOKED"
    assert await faults(database_url) == []


async def test_what_is_over_still_takes_late_usage_a_reversal_and_a_renewal(api, org, pack, clock):
    await api.plan(pack, term=DAY, limits=[limit(5)])
    held, rows = [], []
    for _ in range(5):
        held += await packs(api, org, 1)
        rows += (await api.consume(org, 1))["ledgerEntries"]
        clock.advance(days=1)
    late = {"organizationId": org, "limitKey": "credits", "quantity": 2, "idempotencyKey": "a"}
    await api.ok("recordUsage", records=[late | {"occurredAt": "2027-03-12T13:00:00Z"}])
    await api.ok("reverseQuantity", ledgerEntryId=rows[2]["id"])
    await api.act("renewEntitlement", held[2])
    assert await api.available(org) == "3"


async def test_capacity_in_use_on_what_is_over_still_counts(
    api, org, pack, clock, sql, database_url
):
    await api.grant_on_plan(org, limits=[limit(10, "CAPACITY")])
    await api.plan(pack, term=DAY, limits=[limit(5, "CAPACITY")])
    await api.consume(org, 4, entitlementId=(await packs(api, org, 5))[2])
    clock.advance(days=400)
    assert await api.available(org) == "6"
    assert (await api.query("{ organizations { nodes { balances { available } } } }"))["nodes"] == [
        {"balances": [{"available": "6"}]}
    ]
    await api.consume(org, 3, "returnQuantity")
    assert await api.available(org) == "9"
    await sql.execute("UPDATE counters SET is_occupied = false")
    await sql.execute("UPDATE entitlements SET needed_until = starts_at WHERE number = 1")
    [early, unmarked] = await faults(database_url)
    assert "too early" in early and "capacity in use" in unmarked


async def test_a_quota_is_enforced_with_more_periods_ahead_than_behind(api, org, database_url):
    rolling = limit(1, "QUOTA", resetEvery=MONTH, rollover={"windows": 1})
    await api.plan(await api.definition("Other"), limits=[rolling])
    await api.grant_on_plan(org, **renewing(DAY, 130), limits=[limit(10, "QUOTA")])
    await api.consume(org, 10)
    for _ in range(4):
        refusal = await api.refused(
            "consumeQuantity", organizationId=org, limitKey="credits", quantity=10
        )
        assert refusal == "LIMIT_EXCEEDED quantity"
    assert await faults(database_url) == []


async def test_rollover_reaches_back_through_any_number_of_periods(api, org, pro, clock):
    clock.set("2027-01-01T00:00:00Z")
    monthly = {"family": "QUOTA", "resetEvery": MONTH}
    await api.plan(pro, **renewing(DAY), limits=[limit(100, **monthly, rollover={"windows": 12})])
    await api.add_on(pro, "Lift", limits=[limit(1000, "QUOTA", combine="RAISE_TO")])
    held = await api.grant(org, planName="Standard")
    await api.grant(org, "Lift")
    clock.set("2027-09-15T00:00:00Z")
    assert await api.available(org) == "9000"
    await api.act("setEntitlementNotes", held, notes="Records the renewals.")
    assert await api.available(org) == "9000"
    assert (await api.consume(org, 1))["balance"]["available"] == "8999"


@pytest.fixture
async def lapsed_trial(api, org, pro, clock):
    trial = await api.plan(
        pro, "Trial", term={"count": 5, "unit": "DAY"}, renewalPolicy=policy("NONE")
    )
    paid = await api.plan(pro, "Paid", **renewing(MONTH))
    held = await api.grant(org, planId=trial)
    clock.set("2027-09-01T00:00:00Z")
    return held, trial, paid


async def test_a_change_for_the_end_of_a_period_that_is_over_starts_now(api, org, lapsed_trial):
    shown = await api.act("changePlan", lapsed_trial[0], planName="Paid", when="PERIOD_END")
    assert [(p["startsAt"][:10], p["endsAt"][:10]) for p in shown["periods"]["nodes"]] == [
        ("2027-03-10", "2027-03-15"),
        ("2027-09-01", "2027-10-01"),
    ]
    assert await api.reason(org) == "GRANTED"
    assert await api.reason(org, at="2027-05-01T00:00:00Z") == "EXPIRED"


async def test_a_migration_revives_nobody(api, org, lapsed_trial):
    held, trial, paid = lapsed_trial
    await api.ok("migratePlan", "moved", fromPlanId=trial, toPlanId=paid, when="PERIOD_END")
    assert await api.reason(org) == "EXPIRED"
    assert (await api.act("renewEntitlement", held))["plan"]["name"] == "Paid"
    assert await api.listed(renewsItself=True) == [held]
    assert await api.reason(org, at="2027-05-01T00:00:00Z") == "EXPIRED"


@pytest.mark.parametrize("cause", ["downgrade", "scheduled", "override", "seats", "add-on"])
async def test_a_limit_that_falls_to_what_is_in_use_is_near(cause, api, org, pro, clock):
    for name, quantity in (("Large", 100), ("Small", 10)):
        await api.plan(
            pro, name, **renewing(MONTH), limits=[limit(quantity, "CAPACITY", perUnit=True)]
        )
    await api.add_on(pro, "More", term=DAY, limits=[limit(90, "CAPACITY")])
    plan, units = {"seats": ("Small", 10), "add-on": ("Small", 1)}.get(cause, ("Large", 1))
    held = await api.grant(org, planName=plan, quantity=units)
    if cause == "add-on":
        await api.grant(org, "More")
    await api.consume(org, 50)
    assert await near(api) == []
    if cause in ("downgrade", "scheduled"):
        when = "NOW" if cause == "downgrade" else "PERIOD_END"
        await api.act("changePlan", held, planName="Small", when=when)
    elif cause == "override":
        await api.act("setOverride", held, key="credits", value=value_of(10))
    elif cause == "seats":
        await api.act("setQuantity", held, quantity=1)
    clock.advance(days=32 * (cause in ("scheduled", "add-on")))
    assert await near(api) == [org]
    await api.run_clock_job()
    assert await near(api) == [org]
    await api.consume(org, 45, "returnQuantity")
    assert await near(api) == []


async def test_customers_who_have_refilled_are_not_read_again(api, pro, pack, clock, statements):
    await api.plan(pro, limits=[limit(100, "QUOTA", resetEvery=MONTH)])
    await api.plan(pack, limits=[limit(10, "QUOTA")])
    owners = [await api.organization() for _ in range(3)]
    for owner in owners:
        await api.grant(owner, planName="Standard")
        await packs(api, owner, 1)
        await api.consume(owner, 110)
    assert await near(api) == owners
    clock.advance(days=31)
    statements.clear()
    assert await near(api) == []
    assert set(statements) == {"counters.maybe_low"}


async def test_the_filter_and_the_field_agree_inside_the_lead_time(api, org, pro, clock):
    await api.plan(pro, "Automatic", **renewing(MONTH, 5))
    await api.plan(pro, "Manual", term=MONTH)
    held = await api.grant(org, planName="Automatic")
    await api.act("changePlan", held, planName="Manual", when="PERIOD_END")
    assert await api.listed(renewsItself=True) == [held]
    clock.set("2027-04-07T00:00:00Z")
    assert await api.detail(held, "renewsItself") == {"renewsItself": False}
    assert (await api.listed(renewsItself=True), await api.listed(renewsItself=False)) == (
        [],
        [held],
    )


async def test_a_flag_that_a_scheduled_plan_will_give_says_when(api, org, pro):
    await api.feature("sso")
    await api.plan(pro, "Basic", **renewing(MONTH))
    await api.plan(pro, "Team", **renewing(MONTH), features=values_of({"sso": True}))
    held = await api.grant(org, planName="Basic")
    await api.act("changePlan", held, planName="Team", when="PERIOD_END")
    context = {"context": {"targetingKey": org}}
    reply = await api.http.post("/ofrep/v1/evaluate/flags", json=context, headers=api.headers)
    [flag] = reply.json()["flags"]
    assert flag["metadata"]["validUntil"] == (await api.has(org, "sso"))["validUntil"]
    assert (flag["value"], flag["metadata"]["validUntil"][:10]) == (False, "2027-04-10")


async def test_an_edit_of_the_catalog_on_another_server_is_heeded_at_once(api, serve, org):
    await api.feature("sso")
    await api.grant_on_plan(org, features=values_of({"sso": True}), limits=[limit(5)])
    other = await serve()
    bound = other.using((await api.with_key("READ", org)).token)
    for is_internal, shown in ((True, {}), (False, {"sso": True, "credits": 5})):
        assert await bound.features(org) != shown
        for key in ("sso", "credits"):
            await api.ok("updateFeature", key=key, isInternal=is_internal)
        assert await bound.features(org) == shown
        assert await other.features(org) == {"sso": True, "credits": 5}


async def test_more_plans_than_a_server_keeps_give_the_same_answers(api, org, pack, monkeypatch):
    monkeypatch.setattr(kept, "MOST_PLANS", 2)
    for n in range(1, 5):
        await api.plan(pack, str(n), limits=[limit(n)])
        await api.grant(org, "Pack", planName=str(n))
    assert [await api.available(org) for _ in range(2)] == ["10", "10"]


async def test_a_statement_can_be_printed_and_run_in_psql(api, org, database_url):
    held = await api.grant_on_plan(org, limits=[limit(5)])
    printing = [sys.executable, "-m", "app.db.queries", "holdings.of_one_key"]
    given = {
        "ids": f"{{{org}}}",
        "external_ids": "{}",
        "keys": "{credits}",
        "name_keys": "{}",
        "now": "2027-03-11",
    }
    psql = [
        bin_dir(NEW_FOLDER_MAJOR) / "psql",
        "-At",
        database_url,
        *(f"-v{k}={v}" for k, v in given.items()),
    ]
    text = await asyncio.to_thread(subprocess.check_output, printing, cwd=ROOT)
    assert subprocess.check_output(psql, input=text).decode().startswith(held)


async def test_the_limits_of_many_organizations_cost_no_more_each_than_those_of_a_few(
    api, pack, monkeypatch
):
    await api.plan(pack, limits=[limit(5)])
    for _ in range(40):
        await packs(api, await api.organization(), 5)
    fetch, pages_read = Connection.fetch, []

    async def explaining(self, query, /, **parameters):
        if query.startswith("holdings."):
            text, arguments = bind(query, parameters)
            plan = await self.raw.fetchval(
                f"EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) {text}", *arguments
            )
            pages_read.append(json.loads(plan)[0]["Plan"]["Shared Hit Blocks"])
        return await fetch(self, query, **parameters)

    monkeypatch.setattr(Connection, "fetch", explaining)
    query = """query ($first: Int) { organizations(first: $first)
        { nodes { entitlementInstances { nodes { runtime { limits { available } } } } } } }"""
    for first in (4, 40):
        await api.query(query, first=first)
    few, many = pages_read
    assert many < 12 * few
