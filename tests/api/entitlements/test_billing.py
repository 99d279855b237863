import asyncio
import random
from datetime import UTC, datetime, timedelta

import pytest

from app.db.connection import connect
from app.services.verification import verify
from tests.support import LONG
from tests.support.client import MONTH, YEAR, codes, entity, limit, policy

STATE = """instance { id } effectiveState endsAt graceEndsAt quantity plan { name }
    addOns { quantity entitlementDefinition { name } }"""


def day(text):
    return f"2027-{text}T00:00:00+00:00"


def message(as_of, start, end, status="ACTIVE", **more):
    period = {"periodStartsAt": day(start), "periodEndsAt": end and day(end)}
    given = {"externalId": "sub_1", "entitlementDefinitionName": "Pro", "planName": "Team"}
    return given | period | {"asOf": day(as_of), "status": status} | more


def item(name, quantity=None):
    return {"entitlementDefinitionName": name, "quantity": quantity}


async def sync(api, org, given):
    selection = f"runtimeEntitlement {{ {STATE} }} warnings {{ code }}"
    return await api.ok("syncEntitlement", selection, organizationId=org, **given)


async def make_catalog(api):
    pro = await api.definition()
    for name, amount, grace in (("Trial", 2500, 0), ("Team", 100, 0), ("Scale", 1000, 3)):
        await api.plan(
            pro,
            name,
            term=MONTH,
            graceDays=grace,
            isTrial=name == "Trial",
            renewalPolicy=policy("AUTOMATIC"),
            limits=[limit(amount, "QUOTA", resetEvery=MONTH)],
        )
    audit = await api.add_on(pro, "Audit", term=MONTH)
    await api.add_on(pro, "Archive", requires=[audit])
    await api.add_on(pro, "Gift", availableFor=["Team"])
    return pro


@pytest.fixture(autouse=True)
async def pro(api):
    return await make_catalog(api)


async def test_no_message_from_the_future_blocks_a_later_one(api, org, clock):
    clock.set(day("03-02"))
    for as_of in ("2072-03-02T00:00:00Z", day("03-03")):
        mistyped = message("03-02", "03-01", "04-01") | {"asOf": as_of}
        refusal = await api.refused("syncEntitlement", organizationId=org, **mistyped)
        assert (refusal, await api.reason(org)) == ("INVALID_INPUT asOf", "NOT_GRANTED")
    await sync(api, org, message("03-01", "03-01", "04-01"))
    await sync(api, org, message("03-31", "03-01", "04-01", "SUSPENDED"))
    assert await api.reason(org) == "SUSPENDED"
    clock.set(day("03-03"))
    skewed = message("03-03", "03-01", "04-01") | {"asOf": "2027-03-03T00:05:00Z"}
    assert (codes(await sync(api, org, skewed)), await api.reason(org)) == ([], "GRANTED")


async def test_an_end_that_is_dated_ahead_gives_the_add_ons_that_it_lists_until_then(api, org):
    ending = message("03-20", "03-01", "04-01", "ENDED", addOns=[item("Audit")])
    shown = (await sync(api, org, ending))["runtimeEntitlement"]
    assert (shown["effectiveState"], shown["endsAt"]) == ("ACTIVE", day("03-20"))
    assert shown["addOns"] == [{"quantity": 1, "entitlementDefinition": {"name": "Audit"}}]


async def test_an_older_message_takes_no_paid_time_away(api, org, clock):
    clock.set(day("04-02"))
    await sync(api, org, message("04-01", "04-01", "05-01"))
    assert codes(await sync(api, org, message("03-01", "03-01", "04-01"))) == ["STALE"]
    assert await api.reason(org) == "GRANTED"


async def test_an_older_message_lifts_no_cancellation_and_nothing_renews_by_itself(api, org, clock):
    await sync(api, org, message("03-05", "03-01", "04-01", "CANCELLED"))
    await sync(api, org, message("03-01", "03-01", "04-01"))
    other = await api.organization()
    await sync(api, other, message("03-01", "03-01", "04-01", externalId="sub_2"))
    assert await api.reason(org) == "GRANTED"
    clock.set(day("04-04"))
    assert [await api.reason(each) for each in (org, other)] == ["EXPIRED", "EXPIRED"]


async def test_an_end_that_comes_before_the_start_gives_no_access(api, org):
    await sync(api, org, message("03-05", "03-01", "04-01", "ENDED", planName="Withdrawn"))
    assert codes(await sync(api, org, message("03-01", "03-01", "04-01"))) == ["STALE"]
    assert await api.reason(org) == "NOT_GRANTED"


async def test_a_new_subscription_takes_an_ended_ones_place_and_keeps_it(api, org):
    await sync(api, org, message("03-01", "03-01", "04-01", addOns=[item("Audit")]))
    new = message("03-06", "03-06", "04-06", externalId="sub_2", addOns=[item("Audit")])
    refusal = await api.refused("syncEntitlement", organizationId=org, **new)
    assert refusal == "ALREADY_GRANTED entitlementDefinitionName"
    await sync(api, org, message("03-05", "03-01", "04-01", "ENDED"))
    state = (await sync(api, org, new))["runtimeEntitlement"]
    for name in ("sub_1", "sub_0"):
        for status in ("SUSPENDED", "ENDED"):
            await sync(api, org, message("03-09", "03-01", "04-01", status, externalId=name))
    assert (await sync(api, org, new))["runtimeEntitlement"] == state
    assert (state["effectiveState"], len(await api.listed())) == ("ACTIVE", 2)


@pytest.mark.parametrize("status", ["ENDED", "SUSPENDED"])
async def test_a_paid_subscription_follows_one_that_renewed_after_it_began(api, org, status):
    await sync(api, org, message("03-08", "03-08", "04-08"))
    yearly = message("03-10", "03-05", None, externalId="sub_2")
    assert "ALREADY_GRANTED" in await api.refused("syncEntitlement", organizationId=org, **yearly)
    await sync(api, org, message("03-10", "03-08", "04-08", status))
    assert codes(await sync(api, org, yearly)) == []
    assert await api.reason(org) == "GRANTED"


async def test_an_old_subscription_takes_nothing_from_one_whose_renewal_is_late(api, org):
    await sync(api, org, message("03-02", "03-02", "03-09", externalId="sub_2"))
    old = message("03-01", "03-01", "04-01")
    assert "ALREADY_GRANTED" in await api.refused("syncEntitlement", organizationId=org, **old)
    assert codes(await sync(api, org, message("03-10", "02-01", "03-01"))) == ["STALE"]
    await sync(api, org, message("03-09", "03-09", "03-16", externalId="sub_2"))
    assert await api.reason(org) == "GRANTED"


async def test_the_end_of_a_suspended_subscription_is_not_announced_as_a_resumption(api, org):
    await sync(api, org, message("03-05", "03-01", "04-01", "SUSPENDED"))
    ended = await sync(api, org, message("03-09", "03-01", "04-01", "ENDED"))
    history = await api.history(ended["runtimeEntitlement"]["instance"]["id"])
    assert "entitlement.cancelled" in history and "entitlement.resumed" not in history
    assert await api.reason(org) == "EXPIRED"


async def test_quota_windows_follow_the_billers_periods_however_late_it_speaks(api, org, clock):
    await sync(api, org, message("02-28", "02-28", "03-31"))
    await api.consume(org, 70)
    clock.set(day("03-30"))
    assert await api.available(org) == "30"
    clock.set(day("04-03"))
    late = await sync(api, org, message("03-31", "03-31", "04-30", planName="Scale"))
    [shown] = (await api.detail(late["runtimeEntitlement"]["instance"]["id"]))["limits"]
    assert (shown["available"], shown["resetsAt"]) == ("1000", day("04-30"))
    assert (codes(late), await api.value(org, "credits", at=day("04-01"))) == (
        ["ACCESS_RESTORED"],
        1000,
    )


async def test_it_takes_over_a_trial_and_keeps_a_subscriber_on_their_version(api, org):
    trial = await api.grant(org, planName="Trial", startDate="2027-03-01")
    await api.consume(org, 2000)
    await sync(api, org, message("03-10", "03-10", "04-10"))
    await api.ok("revisePlan", planId=(await api.detail(trial))["plan"]["id"], limits=[])
    await api.consume(org, 30)
    await sync(api, org, message("03-10", "03-10", "04-10", quantity=2))
    assert (await api.available(org), await api.listed()) == ("70", [trial])
    assert (await api.history(trial))[-4:] == [
        *("entitlement.renewed", "entitlement.plan_changed"),
        *("quantity.consumed", "entitlement.quantity_changed"),
    ]


async def test_add_ons_match_the_message_but_a_gift_stays_while_it_fits(api, org):
    async def add_ons(as_of, *items, **more):
        made = await sync(api, org, message(as_of, "03-01", "04-01", addOns=items, **more))
        return {
            a["entitlementDefinition"]["name"]: a["quantity"]
            for a in made["runtimeEntitlement"]["addOns"]
        }

    assert await add_ons("03-01", item("Archive"), item("Audit", 2)) == {"Audit": 2, "Archive": 1}
    await api.grant(org, "Gift")
    for items, refusal in [
        ([item("Archive")], "INVALID_STATE addOns"),
        ([item("Typo")], "NOT_FOUND addOns.0.entitlementDefinitionName"),
        ([item("Audit"), item("audit")], "INVALID_INPUT addOns.1.entitlementDefinitionName"),
    ]:
        given = message("03-02", "03-01", "04-01", addOns=items)
        assert await api.refused("syncEntitlement", organizationId=org, **given) == refusal
    assert await add_ons("03-02", item("Audit", 5)) == {"Audit": 5, "Gift": 1}
    assert await add_ons("03-03", planName="Scale") == {}


async def test_fewer_seats_unseat_those_who_came_last(api, org, pro):
    await api.plan(pro, "Seats", maxBeneficiaries=1)
    made = await sync(api, org, message("03-01", "03-01", None, planName="Seats", quantity=2))
    for name in ("ann", "bob"):
        await api.act(
            "addBeneficiary", made["runtimeEntitlement"]["instance"]["id"], entity=entity(name)
        )
    assert codes(await sync(api, org, message("03-02", "03-01", None, planName="Seats"))) == [
        "SEATS_REMOVED"
    ]
    reasons = [await api.reason(org, beneficiary=entity(name)) for name in ("ann", "bob")]
    assert reasons == ["GRANTED", "NOT_A_BENEFICIARY"]


def random_messages(rng, now):
    def near(*days):
        return now + timedelta(days=rng.choice(days))

    def one():
        start = near(-40, -31, -10, -1, 5)
        end = rng.choice([None, *(start + timedelta(days=n) for n in (9, 30, 30, 30))])
        status = rng.choice(["ACTIVE"] * 2 + ["SUSPENDED", "CANCELLED", "ENDED"])
        as_of = near(-35, -2, -2, -1)
        return message("01-01", "01-01", None, status) | {
            "asOf": as_of.isoformat(),
            "periodStartsAt": start.isoformat(),
            "periodEndsAt": end and end.isoformat(),
            "planName": rng.choice(["Trial", "Team", "Scale"]),
            "quantity": rng.choice([1, 2]),
            "addOns": [item("Audit", rng.choice([1, 2]))][: rng.randrange(2)],
        }

    # One that takes back a period which has ended is applied only in part, so order would matter.
    drawn = [one() for _ in range(4)]
    past = [end for each in drawn if (end := each["periodEndsAt"] or "9") <= now.isoformat()]
    return [each for each in drawn if (each["periodEndsAt"] or "9") >= max(past, default="")]


async def outcome(api, org):
    shown = await api.detail((await api.by_name(org))["id"], STATE)
    # What an ended subscription had is of no consequence, and its last message does not set it.
    return (
        shown
        | {"instance": None}
        | ({"addOns": None} if shown["effectiveState"] == "EXPIRED" else {})
    )


async def assert_sound(database_url):
    async with connect(database_url) as connection:
        assert [fault async for step in verify(connection) for fault in step.faults] == []


async def test_any_order_and_repetition_of_messages_ends_in_the_same_state(
    api, clock, database_url
):
    seen = set()
    for seed in range(300 if LONG else 16):
        rng, outcomes = random.Random(seed), []
        messages = random_messages(rng, clock())
        in_time = sorted(messages, key=lambda each: each["asOf"])
        for order in (in_time, in_time[::-1], rng.sample(messages * 2, 2 * len(messages))):
            org = await api.organization()
            for each in order:
                await sync(api, org, each | {"externalId": org})
            outcomes.append(await outcome(api, org))
        for each in outcomes:
            each["graceEndsAt"] = each["effectiveState"] != "EXPIRED" and each["graceEndsAt"]
        assert outcomes[0] == outcomes[1] == outcomes[2], seed
        seen.add(outcomes[0]["effectiveState"])
    assert seen >= {"ACTIVE", "SUSPENDED", "EXPIRED"}
    await assert_sound(database_url)


async def test_so_does_sending_them_at_once_to_two_servers(two_servers, database_url):
    one, other = two_servers
    for seed in range(5):
        messages = random_messages(random.Random(seed), datetime.now(UTC))
        calm, raced = await one.organization(), await one.organization()
        for each in messages:
            await sync(one, calm, each | {"externalId": calm})
        messages = [each | {"externalId": raced} for each in messages]
        await asyncio.gather(*(sync(api, raced, each) for each in messages for api in two_servers))
        outcomes = [await outcome(other, each) | {"graceEndsAt": None} for each in (calm, raced)]
        assert outcomes[0] == outcomes[1], seed
    await assert_sound(database_url)


async def test_listing_an_add_on_again_does_not_refill_its_quota(api, org, pro, clock):
    await api.add_on(pro, "Boost", limits=[limit(50, "QUOTA")])
    boost = [item("Boost")]
    await sync(api, org, message("03-01", "03-01", "04-01", addOns=boost))
    await api.consume(org, 140)
    for dropped, listed in (("03-02", "03-03"), ("03-04", "03-05")):
        await sync(api, org, message(dropped, "03-01", "04-01"))
        assert await api.available(org) == "0"
        await sync(api, org, message(listed, "03-01", "04-01", addOns=boost))
        assert await api.available(org) == "10"

    await sync(api, org, message("03-06", "03-01", "04-01"))
    clock.set(day("04-02"))
    await sync(api, org, message("04-01", "04-01", "05-01", addOns=boost))
    assert await api.available(org) == "150"


async def test_past_windows_keep_the_term_of_the_plan_that_they_were_on(api, org, pro, clock):
    yearly = [limit(1200, "QUOTA", resetEvery=YEAR)]
    await api.plan(pro, "By the month", term=MONTH, limits=yearly)
    await api.plan(pro, "By the year", term=YEAR, limits=yearly)
    await sync(api, org, message("03-01", "03-01", "04-01", planName="By the month"))
    await api.consume(org, 900)
    clock.set(day("04-02"))
    await sync(api, org, message("04-01", "04-01", "05-01", planName="By the month"))
    assert await api.available(org) == "300"

    await sync(api, org, message("04-02", "04-01", "05-01", planName="By the year"))
    assert await api.available(org) == "300"


async def test_a_new_period_starts_unused_after_a_plan_that_lacked_the_key(api, org, pro, clock):
    await api.plan(pro, "Bare", term=MONTH)
    await sync(api, org, message("03-01", "03-01", "04-01"))
    await api.consume(org, 60)
    await sync(api, org, message("03-10", "03-01", "04-01", planName="Bare"))
    clock.set(day("03-15"))

    await sync(api, org, message("03-15", "03-15", "04-15"))
    assert await api.available(org) == "100"
