"""Usage that arrives late, in bulk, by member or past a limit, and what is carried over."""

import asyncio
import random

import pytest

from tests.support import LONG
from tests.support.client import MONTH, codes, entity, limit

RESULTS = """results { isDuplicate ledgerEntries { id quantity occurredAt } warnings { code }
    userErrors { code field } }"""
MARCH = {"startDate": "2027-03-01"}
HOUR = {"count": 1, "unit": "HOUR"}


def monthly(amount, **more):
    return limit(amount, "QUOTA", **{"resetEvery": MONTH} | more)


def used(org, quantity, key, at=None, **more):
    given = {"organizationId": org, "limitKey": "credits", "quantity": quantity}
    return given | {"idempotencyKey": key, "occurredAt": at and f"2027-{at}:00Z"} | more


async def record(api, *records):
    return (await api.ok("recordUsage", RESULTS, records=records))["results"]


async def pool(api, org, selection):
    query = f"""query ($id: ID!)
        {{ organization(id: $id) {{ balance(limitKey: "credits") {{ {selection} }} }} }}"""
    return list((await api.query(query, id=org))["balance"].values())


async def alerts(api):
    return [each for each in (await api.feed())[0] if each.startswith(("limit.", "balance."))]


async def test_a_downgrades_overdraft_takes_nothing_from_a_pack(api, org, pro):
    for name, amount in (("Large", 1000), ("Small", 100)):
        await api.plan(pro, name, limits=[monthly(amount)])
    granted = await api.grant(org, planName="Large")
    await api.grant_on_plan(org, "Pack", limits=[limit(500, "QUOTA")])
    await api.consume(org, 800)
    await api.act("changePlan", granted, planName="Small")
    assert await pool(api, org, "available overage") == ["500", "700"]
    await api.consume(org, 500)
    assert await pool(api, org, "available overage") == ["-700", "700"]


@pytest.mark.parametrize("family", ["QUOTA", "BALANCE"])
async def test_a_positive_available_is_exactly_the_most_that_a_consume_gets(api, family):
    await api.plan(await api.definition(allowMultipleInstances=True), limits=[limit(10, family)])
    positive = 0
    for seed in range(200 if LONG else 10):
        rng, org = random.Random(seed), await api.organization()
        for number in range(rng.randint(1, 3)):
            granted = await api.grant(org, planName="Standard")
            await record(api, used(org, rng.randint(1, 14), str(number), entitlementId=granted))
            await api.override(granted, "credits", rng.choice([0, 5, 20]))
        available = max(int(await api.available(org)), 0)
        spend = {"organizationId": org, "limitKey": "credits", "quantity": f"{available}.000000001"}
        assert not (await api.has(org, "credits", quantity=spend["quantity"]))["allowed"]
        assert await api.refused("consumeQuantity", **spend) == "LIMIT_EXCEEDED quantity"
        assert (await api.has(org, "credits"))["allowed"] == bool(available)
        if available:
            assert (await api.has(org, "credits", quantity=available))["allowed"]
            assert codes(await api.consume(org, available)) == []
            positive += 1
    assert positive > 2


async def test_pool_alerts_come_once_each_until_the_pool_recovers(api, org, clock):
    await api.grant_on_plan(org, limits=[monthly(100)])
    await api.grant_on_plan(org, "Pack", limits=[limit(900, "QUOTA")])
    await api.consume(org, 100)
    assert await alerts(api) == ["limit.approached", "limit.reached"]
    for amount in (700, 1, 199):
        await api.consume(org, amount)
    await record(api, used(org, 5, "over"))
    clock.advance(days=31)
    await api.consume(org, 100)
    assert [each for each in await alerts(api) if each.startswith("balance")] == [
        *("balance.low", "balance.exhausted", "balance.exhausted")
    ]


async def test_late_usage_is_charged_and_charted_where_it_happened(api, org, clock):
    granted = await api.grant_on_plan(org, limits=[monthly(1000)], grant=MARCH)
    clock.set("2027-04-01T00:10:00Z")
    await api.consume(org, 1)
    [march] = await record(api, used(org, 300, "a", "03-31T23:50"))
    assert march["ledgerEntries"][0]["occurredAt"] == "2027-03-31T23:50:00+00:00"
    assert await api.available(org) == "999"
    await api.act("revokeEntitlement", granted)
    results = await record(api, used(org, 900, "b", "03-30T00:00"), used(org, 1, "c"))
    assert (codes(results[0]), results[1]["userErrors"][0]["code"]) == (["OVERAGE"], "NOT_ENTITLED")
    query = """query ($id: ID!) { organization(id: $id) { usage(limitKey: "credits",
        startDate: "2027-03-30", endDate: "2027-04-01") { used } } }"""
    assert [day["used"] for day in (await api.query(query, id=org))["usage"]] == ["900", "300", "1"]
    assert await alerts(api) == []


async def test_usage_dated_just_ahead_goes_to_the_next_window_and_leaves_this_one(api, org, clock):
    await api.grant_on_plan(org, limits=[limit(10, "QUOTA", resetEvery=HOUR)])
    clock.advance(minutes=58)
    await api.consume(org, 1)
    await record(api, used(org, 4, "a", "03-10T13:02"))
    assert await pool(api, org, "available resetsAt") == ["9", "2027-03-10T13:00:00+00:00"]
    clock.advance(minutes=2)
    assert await api.available(org) == "6"


async def test_each_record_stands_or_falls_alone_and_is_safe_to_resend(api, org, clock):
    await api.grant_on_plan(org, limits=[limit(100)], grant={"startDate": "2027-01-01"})
    other = await api.organization()
    await api.grant(other, planName="Standard")
    records = [
        used(org, 1, "a", "02-09T00:00"),
        used("external:acme", 1, "a", "02-09T00:00"),
        used(other, 2, "a"),
        used(org, 5, "a"),
        used(org, -1, "b"),
        used(org, 1, "c", "02-08T11:59"),
        used(org, 1, "d", "03-10T12:06"),
        used(other, 1, "e", "03-09T00:00"),
        used(org, 1, "f", beneficiary=entity(" ")),
        used(org, 1, "g", limitKey="typo"),
    ]
    results = await record(api, *records)
    assert [r["isDuplicate"] for r in results[:3]] == [False, True, False]
    assert results[0]["ledgerEntries"] == results[1]["ledgerEntries"]
    errors = [".".join([e["code"], *e["field"][2:]]) for r in results for e in r["userErrors"]]
    assert errors == [
        *("IDEMPOTENCY_CONFLICT.3.idempotencyKey", "INVALID_INPUT.4.quantity"),
        *("INVALID_INPUT.5.occurredAt", "INVALID_INPUT.6.occurredAt", "NOT_ENTITLED.7.occurredAt"),
        *("INVALID_INPUT.8.beneficiary.entityId", "NOT_ENTITLED.9.limitKey"),
    ]
    clock.advance(days=5)
    mine = await record(await api.with_key("METER", org), *records[:3])
    assert [r["isDuplicate"] for r in mine] == [True, True, False]
    assert mine[2]["userErrors"][0]["code"] == "NOT_FOUND"
    assert [await api.available(each) for each in (org, other)] == ["99", "98"]
    assert await api.refused("recordUsage", records=records[:1] * 1001) == "INVALID_INPUT records"


async def test_a_job_that_cost_more_than_was_held_is_charged_and_stops_the_next(api, org):
    await api.grant_on_plan(org, limits=[limit(30)])
    commit = {"reservationId": await api.reserve(org, 20), "quantity": 45}
    assert await api.refused("commitReservation", **commit) == "INVALID_INPUT quantity"
    charged = await api.ok("commitReservation", **commit, allowExcess=True)
    assert (charged["balance"]["available"], codes(charged)) == ("-15", ["OVERAGE"])
    spend = {"organizationId": org, "limitKey": "credits", "quantity": 1}
    assert await api.refused("reserveQuantity", **spend) == "LIMIT_EXCEEDED quantity"


async def test_unused_quota_rolls_over_and_corrections_follow_it(api, org, clock):
    await api.grant_on_plan(org, limits=[monthly(100, rollover={"windows": 1})], grant=MARCH)
    [charge] = (await api.consume(org, 40))["ledgerEntries"]
    clock.set("2027-04-01T00:00:00Z")
    assert await pool(api, org, "available carried carriedLapsesAt") == [
        *("160", "60", "2027-05-01T00:00:00+00:00")
    ]
    await api.consume(org, 70)
    await record(api, used(org, 25, "late", "03-31T00:00"))
    assert await pool(api, org, "available carried carriedLapsesAt") == ["65", "35", None]
    reversal = await api.ok("reverseQuantity", ledgerEntryId=charge["id"])
    assert reversal["balance"]["available"] == "105"
    clock.set("2027-05-01T00:00:00Z")
    assert await api.available(org) == "200"


async def test_a_hold_that_lapses_gives_back_what_it_kept_from_rolling_over(api, org, clock):
    await api.grant_on_plan(
        org, limits=[limit(10, "QUOTA", resetEvery=HOUR, rollover={"windows": 1})]
    )
    await api.reserve(org, 6, ttlSeconds=5400)
    clock.advance(hours=1)
    assert (await api.consume(org, 1))["balance"]["available"] == "13"
    clock.advance(minutes=30)
    assert await api.available(org) == "19"
    assert (await api.consume(org, 1))["balance"]["available"] == "18"


async def test_rollover_is_right_after_any_idle_time_and_a_restart_drops_it(api, org, clock):
    terms = {
        "resetEvery": {"count": 1, "unit": "MINUTE"},
        "rollover": {"windows": 3, "maxQuantity": 25},
    }
    granted = await api.grant_on_plan(org, limits=[limit(10, "QUOTA", **terms)])
    await api.consume(org, 9)
    for minutes, available in ((1, "11"), (1, "21"), (1, "31"), (1, "35"), (5_000_000, "35")):
        clock.advance(minutes=minutes)
        assert await api.available(org) == available
    await api.act("changePlan", granted, planName="Standard", usage="RESTART")
    assert await api.available(org) == "10"


async def test_a_members_cap_and_the_pool_are_charged_together(api, org, clock):
    await api.grant_on_plan(org, limits=[monthly(100, perBeneficiary=30)])
    ann = {"beneficiary": entity("ann")}
    spend = {"organizationId": org, "limitKey": "credits", "quantity": 40}
    assert await api.refused("consumeQuantity", **spend, **ann) == "LIMIT_EXCEEDED quantity"
    assert ("'user:ann' has 30 left" in api.last_message, await api.available(org)) == (True, "100")
    held = await api.reserve(org, 25, **ann)
    assert not (await api.has(org, "credits", quantity=6, **ann))["allowed"]
    await api.ok("commitReservation", reservationId=held, quantity=10)
    await api.consume(org, 20, **ann)
    await api.consume(org, 25, beneficiary=entity("bob"))
    await api.consume(org, 40)
    query = """query ($id: ID!, $after: String) { organization(id: $id) {
        usage(limitKey: "credits", startDate: "2027-03-10", endDate: "2027-03-10",
            beneficiary: {entityType: "user", entityId: "bob"}) { used }
        top: usageByBeneficiary(limitKey: "credits", startDate: "2027-03-01", endDate: "2027-03-10",
            first: 1, after: $after)
            { nodes { beneficiary { entityId } used } pageInfo { endCursor } } } }"""
    first = await api.query(query, id=org)
    second = await api.query(query, id=org, after=first["top"]["pageInfo"]["endCursor"])
    ranked = [
        (n["beneficiary"]["entityId"], n["used"])
        for p in (first, second)
        for n in p["top"]["nodes"]
    ]
    assert (first["usage"], ranked) == ([{"used": "25"}], [("ann", "30"), ("bob", "25")])
    clock.advance(days=31)
    await api.consume(org, 30, **ann)


async def test_a_member_draws_only_on_what_covers_them_and_frees_their_own_capacity(api, org):
    capped = [limit(5, "CAPACITY", perBeneficiary=2)]
    await api.grant_on_plan(org, limits=capped, grant={"beneficiaries": [entity("ann")]})
    spend = {"organizationId": org, "limitKey": "credits", "quantity": 2}
    assert (
        await api.refused("consumeQuantity", **spend, beneficiary=entity("bob"))
        == "NOT_ENTITLED beneficiary"
    )
    for mutation in ("consumeQuantity", "returnQuantity", "consumeQuantity"):
        await api.ok(mutation, **spend, beneficiary=entity("ann"))
    assert (
        await api.refused("returnQuantity", **spend, beneficiary=entity("bob"))
        == "INVALID_INPUT quantity"
    )


async def test_a_members_race_on_two_servers_stops_at_the_cap(two_servers):
    api = two_servers[0]
    org = await api.organization()
    await api.grant_on_plan(org, limits=[limit(100, perBeneficiary=30)])
    spend = {
        "organizationId": org,
        "limitKey": "credits",
        "quantity": 4,
        "beneficiary": entity("ann"),
    }
    calls = (each.call("consumeQuantity", **spend) for each in two_servers * 15)
    assert sum(not payload["userErrors"] for payload in await asyncio.gather(*calls)) == 7
    assert await api.available(org) == "72"


async def test_bulk_usage_in_opposite_orders_never_deadlocks_with_other_writers(two_servers):
    api = two_servers[0]
    await api.plan(await api.definition(), limits=[limit(1000)])
    orgs = [await api.organization() for _ in range(8)]
    held = [await api.grant(org, planName="Standard") for org in orgs]

    async def writer(server, order, name):
        for turn in range(5):
            results = await record(server, *(used(org, 1, f"{name}{turn}") for org in order))
            assert not any(each["userErrors"] for each in results)

    await asyncio.gather(
        *(writer(s, o, n) for s in two_servers for o, n in ((orgs, "a"), (orgs[::-1], "b"))),
        *(server.act("setQuantity", each, quantity=2) for each in held for server in two_servers),
    )
    assert {await api.available(org) for org in orgs} == {"990"}
