"""Holds that outlast their first term, and the facts behind a refusal."""

from tests.support.client import MONTH, codes, limit

FACTS = "refusal { available hasRoomAt reservation { status } } balance { used } warnings { code }"


async def test_the_only_floating_seat_stays_with_the_machine_that_is_alive(api, org, clock):
    held = await api.grant_on_plan(org, limits=[limit(1, "CAPACITY")])
    hold = await api.reserve(org, 1, ttlSeconds=600)
    another = {"organizationId": org, "limitKey": "credits", "quantity": 1}
    clock.advance(minutes=8)
    extended = await api.ok("extendReservation", reservationId=hold, ttlSeconds=86_400)
    assert extended["reservation"]["expiresAt"] == "2027-03-11T12:08:00+00:00"
    clock.advance(minutes=8)
    await api.run_clock_job()
    assert await api.refused("reserveQuantity", **another) == "LIMIT_EXCEEDED quantity"
    assert "quantity.extended" in (await api.feed())[0]

    await api.override(held, "credits", 0)
    refused = await api.refused("extendReservation", reservationId=hold)
    assert refused == "LIMIT_EXCEEDED reservationId"
    await api.act("suspendEntitlement", held)
    refused = await api.refused("extendReservation", reservationId=hold)
    assert refused == "NOT_ENTITLED reservationId"


async def test_a_hold_on_a_balance_ends_within_a_day_of_being_made(api, org, clock):
    await api.grant_on_plan(org, limits=[limit(10)])
    hold = await api.reserve(org, 4, ttlSeconds=7_200)
    clock.advance(hours=1)
    extended = await api.ok("extendReservation", reservationId=hold, ttlSeconds=86_400)
    assert extended["reservation"]["expiresAt"] == "2027-03-11T12:00:00+00:00"
    assert codes(extended) == ["HOLD_CUT_SHORT"]
    clock.advance(hours=23)
    late = await api.call("extendReservation", FACTS, reservationId=hold)
    assert late["refusal"]["reservation"] == {"status": "EXPIRED"}
    assert await api.available(org) == "10"


async def test_work_that_outlasts_its_hold_is_charged_once(api, org, clock):
    await api.grant_on_plan(org, limits=[limit(10)])
    holds = [await api.reserve(org, 4, ttlSeconds=60) for _ in range(2)]
    clock.advance(minutes=2)
    refused = await api.refused("commitReservation", reservationId=holds[0])
    assert refused == "INVALID_STATE reservationId"
    await api.ok("commitReservation", reservationId=holds[0], quantity=3, allowExcess=True)
    await api.run_clock_job()
    late = {"reservationId": holds[1], "quantity": 9, "allowExcess": True}
    for _ in range(2):
        await api.ok("commitReservation", **late, idempotencyKey="job")
    assert await api.refused("commitReservation", **late) == "INVALID_STATE reservationId"
    balance = await api.balance(org)
    assert balance == {"granted": "10", "used": "12", "reserved": "0", "available": "-2"}


async def test_an_excess_draws_on_a_pack_that_was_bought_during_the_hold(api, org, clock):
    await api.grant_on_plan(org, limits=[limit(100, allowOverage=True)])
    hold = await api.reserve(org, 100)
    clock.advance(minutes=1)
    pack = await api.grant_on_plan(org, "Pack", limits=[limit(500)])
    done = await api.ok("commitReservation", reservationId=hold, quantity=400, allowExcess=True)
    assert (done["balance"]["available"], codes(done)) == ("200", [])
    spend = {"organizationId": org, "limitKey": "credits", "entitlementId": pack}
    assert await api.refused("consumeQuantity", **spend, quantity=201) == "LIMIT_EXCEEDED quantity"


async def test_an_excess_with_nothing_in_force_is_overage_of_the_hold(api, org, clock):
    granted = await api.grant_on_plan(org, limits=[limit(100)])
    hold = await api.reserve(org, 100)
    clock.advance(minutes=1)
    await api.act("suspendEntitlement", granted)
    await api.ok("commitReservation", reservationId=hold, quantity=400, allowExcess=True)
    await api.act("resumeEntitlement", granted)
    assert await api.available(org) == "-300"


async def test_a_commit_of_nothing_releases(api, org):
    await api.grant_on_plan(org, limits=[limit(10)])
    done = await api.ok("commitReservation", reservationId=await api.reserve(org, 4), quantity=0)
    assert (done["reservation"]["status"], await api.available(org)) == ("RELEASED", "10")


async def test_a_refusal_has_the_facts(api, org):
    await api.grant_on_plan(org, limits=[limit(10, "QUOTA", resetEvery=MONTH)])
    await api.consume(org, 7)

    async def refused(caller, key, quantity):
        given = {"organizationId": org, "limitKey": key, "quantity": quantity}
        return await caller.call("consumeQuantity", FACTS, **given)

    fits_later, never_fits = await refused(api, "credits", 5), await refused(api, "credits", 11)
    assert (fits_later["balance"], fits_later["refusal"]) == (
        None,
        {"available": "3", "hasRoomAt": "2027-04-10T12:00:00+00:00", "reservation": None},
    )
    assert never_fits["refusal"]["hasRoomAt"] is None
    typo = await refused(api, "credtis", 1)
    assert (typo["userErrors"][0]["code"], codes(typo)) == ("NOT_ENTITLED", ["UNKNOWN_FEATURE"])
    assert codes(await refused(await api.with_key("METER", org), "credtis", 1)) == []
