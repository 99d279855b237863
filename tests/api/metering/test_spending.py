"""Caps, rates and gauges."""

import asyncio
import random
from decimal import Decimal

import pytest

from app.services import clock as jobs
from tests.api.entitlements.test_billing import assert_sound
from tests.support import LONG
from tests.support.catalogs import apply, export, problems
from tests.support.client import MONTH, codes, entity, limit, policy
from tests.support.databases import faults

DAY, WEEK = {"count": 1, "unit": "DAY"}, {"count": 7, "unit": "DAY"}
ANN = {"beneficiary": entity("ann")}
REFUSAL = """refusal { available hasRoomAt limitKey cap { quantity available } }
    ledgerEntries { id limitKey operation quantity paid paidFor { limitKey quantity cost per } }"""


def cap(quantity, every=DAY, **more):
    return {"quantity": quantity, "every": every, **more}


def monthly(quantity, key="credits", **more):
    return limit(quantity, "QUOTA", key, resetEvery=MONTH, **more)


def images(included=2, cost=10, **more):
    rate = {"limitKey": "credits", "quantity": cost, "per": more.pop("per", None)}
    return monthly(included, "images", rate=rate, **more)


async def spend(api, org, quantity, key="credits", mutation="consumeQuantity", **more):
    given = {"organizationId": org, "limitKey": key, "quantity": quantity, **more}
    return await api.call(mutation, REFUSAL + " reservation { id }", **given)


async def spendable(api, org, key="credits", **more):
    query = "query ($input: CheckFeatureInput!) { checkFeature(input: $input) { spendable } }"
    given = {"organizationId": org, "key": key, **more}
    return (await api.query(query, input=given))["spendable"]


async def record(api, org, quantity, key="credits", **more):
    given = {"organizationId": org, "limitKey": key, "quantity": quantity}
    await api.ok("recordUsage", records=[given | {"idempotencyKey": str(random.random()), **more}])


def set_cap(api, org, quantity, **more):
    return api.ok("setCap", organizationId=org, limitKey="credits", quantity=quantity, **more)


@pytest.fixture(autouse=True)
async def the_books_balance(database_url):
    yield
    await assert_sound(database_url)


async def test_a_daily_cap_refuses_whole_and_says_when_there_is_room(api, clock):
    org = await api.organization(timeZone="Asia/Tokyo")
    await api.grant_on_plan(org, limits=[monthly(100, caps=[cap(5)])])
    assert (await spend(api, org, 50))["refusal"]["hasRoomAt"] is None
    await api.consume(org, 4)
    refused = await spend(api, org, 2)
    midnight = "2027-03-10T15:00:00+00:00"
    assert refused["refusal"] == {
        "available": "1",
        "hasRoomAt": midnight,
        "limitKey": "credits",
        "cap": {"quantity": "5", "available": "1"},
    }
    assert f"1 left of the cap of 5 a day. There is room at {midnight}" in str(refused)
    assert ((await api.has(org, "credits"))["validUntil"], await api.available(org)) == (
        midnight,
        "96",
    )
    clock.set(midnight)
    assert await spendable(api, org) == "5"


async def test_a_rolling_cap_looks_back_and_errs_by_a_sixtieth_at_most(api, org, clock):
    await api.grant_on_plan(org, limits=[monthly(1000, caps=[cap(150, WEEK, isRolling=True)])])
    clock.set("2027-03-14T23:00:00Z")
    await api.consume(org, 150)
    clock.advance(hours=2)
    room_at = (await spend(api, org, 150))["refusal"]["hasRoomAt"]
    assert "2027-03-21T23:00" < room_at <= "2027-03-22T01:48:00+00:00"
    clock.set(room_at)
    assert await spendable(api, org) == "150"


async def test_recorded_usage_counts_and_what_is_given_back_makes_room_when_it_was_taken(
    api, org, clock
):
    await api.grant_on_plan(org, limits=[monthly(100, caps=[cap(5)])])
    [yesterday] = (await api.consume(org, 3))["ledgerEntries"]
    clock.advance(days=1)
    await api.reserve(org, 4, ttlSeconds=60)
    await api.ok("reverseQuantity", ledgerEntryId=yesterday["id"])
    assert await spendable(api, org) == "1"
    clock.advance(minutes=2)
    assert await spendable(api, org) == "5"
    for _ in range(2):
        await record(api, org, 8)
    assert (await spendable(api, org), await api.available(org)) == ("0", "84")
    assert (await api.feed())[0].count("cap.reached") == 1


async def test_a_plans_cap_spans_its_add_ons_but_not_a_pack(api, org):
    base = await api.definition()
    await api.plan(base, limits=[monthly(3, caps=[cap(5)])])
    await api.add_on(base, "More", limits=[limit(50, "QUOTA")])
    await api.add_on(base, "Faster", limits=[monthly(3, combine="RAISE_TO", caps=[cap(7)])])
    await api.grant(org, planName="Standard")
    await api.grant(org, "More")
    await api.grant_on_plan(org, "Pack", limits=[limit(20, "QUOTA")])
    rows = (await api.consume(org, 9))["ledgerEntries"]
    assert ([row["quantity"] for row in rows], await spendable(api, org)) == (["3", "2", "4"], "16")
    await api.grant(org, "Faster")
    assert await spendable(api, org) == "18"


async def test_a_refusal_blames_no_full_cap_that_a_pack_gets_round(api, org):
    await api.grant_on_plan(org, limits=[monthly(100, caps=[cap(5)])])
    await api.grant_on_plan(org, "Pack", limits=[limit(50, "QUOTA")])
    await set_cap(api, org, 12, every=WEEK)
    await api.consume(org, 9)
    refused = (await spend(api, org, 4))["refusal"]
    assert (refused["available"], refused["cap"]["quantity"]) == ("3", "12")


async def test_a_change_of_plan_resets_no_cap_and_a_new_one_counts_what_was_used(api, org, pro):
    await api.plan(pro, "Open", limits=[monthly(100)])
    await api.plan(pro, "Slow", limits=[monthly(100, caps=[cap(10)])])
    held = await api.grant(org, planName="Open")
    for plan, left in (("Slow", "7"), ("Open", "100"), ("Slow", "1")):
        await api.consume(org, 3)
        await api.act("changePlan", held, planName=plan, usage="RESTART")
        assert await spendable(api, org) == left


async def test_overage_has_a_ceiling(api, org):
    await api.grant_on_plan(org, limits=[monthly(100, allowOverage=True, maxOverage=20)])
    assert (await spend(api, org, 10_000))["refusal"]["available"] == "120"
    assert codes(await api.consume(org, 110)) == ["OVERAGE"]
    assert (await api.has(org, "credits"))["balance"]["overage"] == "10"


async def test_a_members_own_cap_replaces_the_plans_and_the_pool_stays(api, org):
    per_member = cap(40, isPerBeneficiary=True)
    await api.grant_on_plan(org, limits=[monthly(100, perBeneficiary=30, caps=[per_member])])
    await set_cap(api, org, 60, **ANN)
    assert await spendable(api, org, **ANN) == "40"
    await set_cap(api, org, 70, every=DAY, **ANN)
    await api.consume(org, 55, **ANN)
    assert await spendable(api, org, **ANN) == "5"
    assert await spendable(api, org, beneficiary=entity("bob")) == "30"
    await set_cap(api, org, 60, every=MONTH)
    query = """{ organizations { nodes { balances
        { available caps { quantity available beneficiary { entityId } isCustom } } } } }"""
    [[balance]] = [each["balances"] for each in (await api.query(query))["nodes"]]
    shown = [(c["quantity"], c["available"], bool(c["beneficiary"])) for c in balance["caps"]]
    assert (balance["available"], shown) == (
        "45",
        [("60", "5", False), ("60", "5", True), ("70", "15", True)],
    )
    await set_cap(api, org, None, **ANN)
    assert await spendable(api, org, **ANN) == "0"
    assert (await api.feed())[0].count("cap.changed") == 4


async def test_erasure_and_retention_leave_no_cap_or_tally(api, org, sql, clock):
    await api.grant_on_plan(org, limits=[monthly(100, caps=[cap(50)])])
    await set_cap(api, org, 9, every=WEEK, isRolling=True, **ANN)
    await api.consume(org, 4, **ANN)
    await api.ok("eraseEntity", "__typename", organizationId=org, entity=entity("ann"))
    stored = "SELECT array_agg(beneficiary_id) FROM (TABLE caps) c NATURAL FULL JOIN tallies"
    assert (await sql.fetchval(stored), await spendable(api, org)) == ([""], "46")
    assert "ann" not in str((await api.feed(selection="data"))[0])
    clock.advance(days=99)
    await jobs.forget_old_records(api.state.runtime)
    assert await sql.fetchval(stored) is None
    await set_cap(api, org, 9, every=DAY)
    await api.consume(org, 4)
    await api.ok("archiveOrganization", organizationId=org)
    await api.ok("eraseOrganization", "__typename", organizationId=org)
    assert await sql.fetchval(stored) is None


async def test_verify_counts_a_tally_again(api, org, sql, database_url):
    await api.grant_on_plan(org, limits=[monthly(100, caps=[cap(50)])])
    await api.consume(org, 4)
    await sql.execute("UPDATE tallies SET buckets = '{}'")
    [fault] = await faults(database_url)
    assert "has counted 0, but the ledger gives 4" in fault
    await sql.execute("DELETE FROM tallies")
    assert await spendable(api, org) == "46"


async def test_an_action_costs_credits_once_its_limit_is_spent(api, org):
    await api.grant_on_plan(org, limits=[images(), monthly(100)])
    assert await spendable(api, org, "images") == "12"
    action, paying = (await spend(api, org, 3, "images"))["ledgerEntries"]
    assert (action["quantity"], action["paid"], paying["quantity"]) == ("3", "1", "10")
    assert paying["paidFor"] == {"limitKey": "images", "quantity": "1", "cost": "10", "per": "1"}
    query = """{ organization(id: "external:acme") { usage(limitKey: "images",
        startDate: "2027-03-10", endDate: "2027-03-10") { used } } }"""
    assert (await api.available(org), await api.query(query)) == ("90", {"usage": [{"used": "3"}]})
    refused = await spend(api, org, 10, "images")
    assert (refused["refusal"]["limitKey"], refused["refusal"]["available"]) == ("credits", "9")
    assert "at 10 of 'credits' each that takes 100, and 90 is available" in str(refused)
    assert (await api.has(org, "images", quantity=10))["allowed"] is False

    await api.ok("reverseQuantity", ledgerEntryId=action["id"], quantity=1)
    assert await api.available(org) == "93.333333333"
    await api.ok("reverseQuantity", ledgerEntryId=paying["id"])
    assert [await api.available(org, key) for key in ("images", "credits")] == ["2", "100"]
    again = await api.refused("reverseQuantity", ledgerEntryId=action["id"])
    assert again == "LIMIT_EXCEEDED quantity"


async def test_a_cost_is_rounded_up_and_the_newest_rate_applies(api, org):
    await api.grant_on_plan(org, limits=[images(0), monthly(100)])
    await api.grant_on_plan(org, "Deal", limits=[images(0, 1, per=3)])
    await api.consume(org, 1, limitKey="images")
    assert await api.available(org) == "99.666666666"


async def test_a_hold_and_late_usage_keep_the_rate_of_their_own_instant(api, org, pro, clock):
    for name, cost in (("Old", 10), ("New", 1)):
        await api.plan(pro, name, limits=[images(1, cost), monthly(100)])
    held = await api.grant(org, planName="Old")
    holds = [await api.reserve(org, n, limitKey="images", ttlSeconds=600) for n in (3, 1)]
    assert await api.available(org) == "70"
    then = clock().isoformat()
    clock.advance(minutes=1)
    await api.act("changePlan", held, planName="New", keepPeriod=True)
    await api.ok("commitReservation", reservationId=holds[0], quantity=2)
    await record(api, org, 1, "images", occurredAt=then)
    assert await api.available(org) == "70"
    assert (await api.has(org, "credits"))["validUntil"] == "2027-03-10T12:10:00+00:00"
    clock.advance(minutes=10)
    assert await api.available(org) == "80"
    # An excess is new usage, so it goes by the new plan's rate.
    await api.ok("commitReservation", reservationId=holds[1], quantity=2, allowExcess=True)
    assert await api.available(org) == "78"


async def test_caps_on_either_key_bound_an_action_that_is_paid_for(api, org):
    await api.grant_on_plan(org, limits=[images(0, caps=[cap(4)]), monthly(100, caps=[cap(55)])])
    assert await spendable(api, org, "images") == "4"
    await api.consume(org, 25)
    refused = (await spend(api, org, 4, "images"))["refusal"]
    assert (refused["available"], refused["limitKey"], refused["cap"]["quantity"]) == (
        "3",
        "credits",
        "55",
    )
    assert refused["hasRoomAt"] == "2027-03-11T00:00:00+00:00"


@pytest.mark.parametrize(
    ("limits", "field", "cause"),
    [
        ([monthly(1, rate={"limitKey": "credits", "quantity": 1})], "0.rate.limitKey", "itself"),
        ([images()], "0.rate", "is no feature"),
        ([images(), limit(1, "CAPACITY")], "0.rate", "is a CAPACITY"),
        ([images(cost=0), monthly(1)], "0.rate.quantity", "more than 0"),
        ([images(allowOverage=True), monthly(1)], "0.rate", "Keep one"),
        ([images(), monthly(1, rate={"limitKey": "images", "quantity": 1})], "0.rate", "its own"),
        ([limit(1, "CAPACITY", caps=[cap(1)])], "0.caps", "CAPACITY"),
        ([monthly(1, caps=[cap(1, DAY | {"count": 0})])], "0.caps.0.every.count", "from 1"),
        ([monthly(1, caps=[cap(1), cap(2)])], "0.caps.1.every", "earlier cap"),
        ([monthly(1, maxOverage=5)], "0.maxOverage", "not set"),
        ([limit(1, "QUOTA", followsCalendar=True)], "0.followsCalendar", "resetEvery"),
    ],
    ids=range(11),
)
async def test_bad_terms_are_refused_with_their_cause(api, pro, limits, field, cause):
    refusal = await api.refused("createPlan", entitlementDefinitionId=pro, name="P", limits=limits)
    assert (refusal, cause in api.last_message) == (f"INVALID_INPUT limits.{field}", True)


FILE = """
features:
  credits: {type: METERED, family: QUOTA, lowAt: 20}
  images: {type: METERED, family: QUOTA}
definitions:
  Pro:
    plans:
      Paced:
        limits:
          images: {quantity: 2, rate: {limitKey: credits, quantity: 10, per: 1000}}
          credits:
            quantity: 100
            resetEvery: 1 month
            followsCalendar: true
            allowOverage: true
            maxOverage: 20
            caps: [{quantity: 5, every: 1 day}, {quantity: 9, every: 5 hours, isRolling: true}]
"""


async def test_a_file_holds_them_all_and_a_key_that_pays_stays_fit(api):
    await apply(api, FILE)
    text = await export(api)
    assert all(word in text for word in ("lowAt: 20", "per: 1000", "isRolling", "maxOverage: 20"))
    assert (await apply(api, text))["diff"] == ""
    hidden = FILE.replace("lowAt: 20", "isInternal: true")
    assert "is internal" in str(await problems(api, hidden))
    assert await api.refused("updateFeature", key="credits", isInternal=True)


async def test_a_gauge_posts_the_difference_and_ignores_an_older_report(api, org, clock):
    held = await api.grant_on_plan(org, limits=[limit(50, "CAPACITY")])
    for amount in (40, 55, 30):
        made = await api.consume(org, amount, "setUsage")
    assert (made["balance"]["used"], made["ledgerEntries"][0]["quantity"]) == ("30", "25")
    late = await api.consume(org, 99, "setUsage", asOf="2027-03-10T11:00:00Z")
    assert (codes(late), late["balance"]["used"]) == (["STALE"], "30")
    await api.act("suspendEntitlement", held)
    await api.consume(org, 35, "setUsage")
    await api.act("resumeEntitlement", held)
    assert await api.available(org) == "15"
    await api.grant_on_plan(org, "Calls", limits=[monthly(1, "calls")])
    given = {"organizationId": org, "limitKey": "calls", "quantity": 1}
    assert await api.refused("setUsage", **given) == "INVALID_INPUT limitKey"


async def test_a_quota_can_refill_on_the_first(api, org, clock):
    await api.grant_on_plan(org, limits=[monthly(100, followsCalendar=True)])
    await api.consume(org, 100)
    clock.set("2027-03-31T23:59:59Z")
    assert await api.available(org) == "0"
    clock.advance(seconds=1)
    assert await api.available(org) == "100"


async def test_what_rolls_over_is_spent_after_a_promotion_that_ends_sooner(api, org, clock):
    terms = {"term": MONTH, "renewalPolicy": policy("AUTOMATIC")}
    start = {"startDate": "2027-03-01"}
    await api.grant_on_plan(
        org, grant=start, limits=[monthly(100, rollover={"windows": 2})], **terms
    )
    await api.grant_on_plan(org, "Promo", {"endDate": "2027-04-14"}, limits=[limit(50, "QUOTA")])
    await api.consume(org, 50)
    clock.set("2027-04-15T12:00:00Z")
    assert await api.available(org) == "200"


@pytest.mark.parametrize(("low_at", "left"), [(20, 20), (35, 35), (None, 20)])
async def test_a_customer_who_tops_up_is_warned_at_the_same_level_each_time(api, org, low_at, left):
    await api.feature("credits", "METERED", lowAt=low_at)
    await api.plan(await api.definition(allowMultipleInstances=True), limits=[limit(100)])
    levels, cursor = [], None
    await api.grant(org, planName="Standard")
    while len(levels) < 4:
        await api.consume(org, 5)
        events, cursor = await api.feed(cursor, "type data")
        for event in (each for each in events if each["type"] == "balance.low"):
            levels.append(int(event["data"]["available"]))
            await api.grant(org, planName="Standard")
    assert levels == [left] * 4


async def test_a_new_low_level_lists_those_who_are_already_under_it(api, org):
    await api.grant_on_plan(org, limits=[limit(100)])
    await api.consume(org, 50)
    await api.ok("updateFeature", key="credits", lowAt=60)
    assert await api.query("{ organizationsNearLimit { totalCount } }") == {"totalCount": 1}


async def test_two_servers_stop_exactly_at_a_cap_and_never_deadlock_on_a_rate(two_servers):
    api, org = two_servers[0], await two_servers[0].organization()
    rolling = cap(300, WEEK, isRolling=True)
    await api.grant_on_plan(org, limits=[images(0), monthly(9999, caps=[rolling])])
    calls = [
        spend(two_servers[n % 2], org, *((1, "images") if n % 3 else (10, "credits")))
        for n in range(90)
    ]
    passed = [each for each in await asyncio.gather(*calls) if not each["userErrors"]]
    assert (len(passed), await api.available(org)) == (30, "9699")


def random_limits(rng):
    def caps():
        windows = rng.sample([(DAY, False), (WEEK, True), (MONTH, False)], rng.randrange(3))
        each = {"isPerBeneficiary": rng.random() < 0.4}
        return [cap(rng.randint(3, 60), w, isRolling=rolls, **each) for w, rolls in windows]

    overage = rng.choice([{}, {"allowOverage": True, "maxOverage": rng.randint(0, 9)}])
    price = {"cost": rng.choice(["0.7", "3", "10"]), "per": rng.choice([1, 3, 1000])}
    action = rng.choice([images(rng.randrange(4), **price), monthly(5, "images")])
    credits = monthly(rng.randint(0, 50), perBeneficiary=rng.choice([None, 20]), **overage)
    return [each | {"caps": caps()} for each in (action, credits)]


async def test_spendable_is_exactly_the_most_that_a_consume_gets(api, clock):
    bounded = 0
    for seed in range(200 if LONG else 12):
        rng, org = random.Random(seed), await api.organization()
        for name in "ab"[: rng.randint(1, 2)]:
            await api.grant_on_plan(org, f"{name}{seed}", limits=random_limits(rng))
        if rng.random() < 0.4:
            await set_cap(
                api, org, rng.randint(5, 40), every=rng.choice([None, DAY]), **rng.choice([{}, ANN])
            )
        for _ in range(4):
            key, who = rng.choice(["images", "credits"]), rng.choice([{}, ANN])
            await record(api, org, rng.choice(["0.5", "2"]), key, **who)
            most = Decimal(await spendable(api, org, key, **who))
            refused = await spend(api, org, str(most + Decimal("1e-9")), key, **who)
            assert Decimal(refused["refusal"]["available"]) == most, seed
            if most:
                hold = await spend(api, org, str(most), key, "reserveQuantity", **who)
                await api.ok("releaseReservation", reservationId=hold["reservation"]["id"])
                bounded += 1
            clock.advance(hours=rng.choice([0, 9, 30]))
    assert bounded > 20


async def test_rows_that_no_other_key_paid_for_are_reversed_one_by_one(api, org):
    await api.grant_on_plan(org, limits=[images(10), limit(100)])
    held = (await spend(api, org, 2, "images", "reserveQuantity"))["reservation"]["id"]
    given = {"reservationId": held, "quantity": 3, "allowExcess": True}
    rows = (await api.ok("commitReservation", "ledgerEntries { id }", **given))["ledgerEntries"]
    await api.ok("reverseQuantity", ledgerEntryId=rows[0]["id"])
    assert await spendable(api, org, "images") == "19"


@pytest.mark.parametrize("who", [ANN, {}], ids=["a member's", "the organization's"])
async def test_a_cap_with_no_length_counts_a_pack_only_within_the_quotas_window(
    api, org, clock, who
):
    await api.grant_on_plan(org, "Pack", limits=[limit(500, "QUOTA")])
    clock.advance(hours=1)
    await api.grant_on_plan(org, limits=[monthly(20)])
    await set_cap(api, org, 30, **who)
    for _ in range(2):
        assert await spendable(api, org, **who) == "30"
        await api.consume(org, 29, **who)
        refusal = (await spend(api, org, 2, **who))["refusal"]
        assert refusal["available"] == "1"
        clock.set(refusal["hasRoomAt"])
    assert await api.available(org) == "502"


async def test_an_add_on_that_raises_caps_imposes_none(api, org, pro):
    await api.plan(pro, limits=[monthly(100)])
    await api.add_on(pro, "Fast", limits=[monthly(100, combine="RAISE_TO", caps=[cap(60)])])
    await api.grant(org, planName="Standard")
    await api.grant(org, "Fast")
    assert await spendable(api, org) == "100"


async def test_reversing_one_of_several_rows_that_paid_gives_back_only_its_part(api, org):
    await api.grant_on_plan(org, limits=[images(0), monthly(10)])
    await api.grant_on_plan(org, "Pack", limits=[limit(500, "QUOTA")])
    action, small, _ = (await spend(api, org, 10, "images"))["ledgerEntries"]
    for row, amounts in ((small, ["10", "1"]), (action, ["9", "90"])):
        undone = await api.ok("reverseQuantity", REFUSAL, ledgerEntryId=row["id"])
        assert [each["quantity"] for each in undone["ledgerEntries"]] == amounts
    assert await api.available(org) == "510"


async def test_a_members_share_of_a_capacity_is_never_more_than_is_in_use(api, org):
    await api.grant_on_plan(org, limits=[limit(10, "CAPACITY", perBeneficiary=2)])
    await api.consume(org, 2, **ANN)
    await api.ok("setUsage", organizationId=org, limitKey="credits", quantity=0)
    assert await spendable(api, org, **ANN) == "2"
