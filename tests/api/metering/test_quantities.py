import asyncio
from collections import Counter

import pytest

from tests.support.client import MONTH, YEAR, limit, mutation_document, policy

QUOTA = limit(100, "QUOTA", resetEvery=MONTH)


def spend(quantity, **more):
    return {"organizationId": "external:acme", "limitKey": "credits", "quantity": quantity, **more}


def rows(payload):
    return [(row["entitlementId"], row["quantity"]) for row in payload["ledgerEntries"]]


async def test_one_credit_goes_to_one_of_fifty_consumes_from_two_processes(two_servers):
    api = two_servers[0]
    org = await api.organization(externalId="acme")
    await api.grant_on_plan(org, limits=[limit(1), limit(10, key="retried")])
    replies = await asyncio.gather(
        *(two_servers[n % 2].call("consumeQuantity", **spend(1)) for n in range(50))
    )
    codes = Counter(error["code"] for reply in replies for error in reply["userErrors"])
    assert (codes, await api.available(org)) == ({"LIMIT_EXCEEDED": 49}, "0")

    retry = spend(3, limitKey="retried", idempotencyKey="k")
    replies = await asyncio.gather(
        *(two_servers[n % 2].ok("consumeQuantity", **retry) for n in range(20))
    )
    assert all(reply == replies[0] for reply in replies)
    assert await api.available(org, "retried") == "7"


async def test_racing_writes_of_every_kind_wait_their_turn_across_two_processes(two_servers):
    api = two_servers[0]
    org = await api.organization(externalId="acme")
    granted = await api.grant_on_plan(org, term=MONTH, limits=[limit(100)])
    charge = (await api.consume(org, 5))["ledgerEntries"][0]["id"]
    hold = await api.reserve(org, 10)
    calls = [
        ("reverseQuantity", {"ledgerEntryId": charge, "quantity": 1}),
        ("commitReservation", {"reservationId": hold}),
        ("consumeQuantity", spend(1)),
        ("renewEntitlement", {"entitlementId": granted}),
        (
            "adjustQuantity",
            {"entitlementId": granted, "limitKey": "credits", "delta": 1, "reason": "r"},
        ),
    ] * 10
    replies = await asyncio.gather(
        *(two_servers[n % 2].call(name, **given) for n, (name, given) in enumerate(calls))
    )
    made = Counter(name for (name, _), r in zip(calls, replies, strict=True) if not r["userErrors"])
    assert [made[name] for name, _ in calls[:5]] == [5, 1, 10, 10, 10]
    assert await api.balance(org) == {
        "granted": "110",
        "used": "20",
        "reserved": "0",
        "available": "90",
    }


@pytest.mark.parametrize("mode", ["MANUAL", "AUTOMATIC"])
@pytest.mark.parametrize("quota", [QUOTA, limit(100, "QUOTA")])
async def test_a_renewal_on_the_reset_instant_gives_one_quota(api, org, clock, mode, quota):
    granted = await api.grant_on_plan(org, term=MONTH, renewalPolicy=policy(mode), limits=[quota])
    await api.consume(org, 30)
    clock.set("2027-04-10T12:00:00Z")
    if mode == "MANUAL":
        await api.act("renewEntitlement", granted)
    await api.consume(org, 100)
    await api.run_clock_job()
    assert await api.balance(org) == {
        "granted": "100",
        "used": "100",
        "reserved": "0",
        "available": "0",
    }


async def test_a_quota_refills_exactly_at_its_boundary(api, org, clock):
    await api.grant_on_plan(org, limits=[QUOTA])
    await api.consume(org, 100)
    clock.set("2027-04-10T11:59:59.999999Z")
    assert await api.refused("consumeQuantity", **spend("2.5")) == "LIMIT_EXCEEDED quantity"
    assert api.last_message == (
        "Asked for 2.5 of 'credits', but 0 is available. It refills at 2027-04-10T12:00:00+00:00."
    )
    clock.advance(microseconds=1)
    assert await api.available(org) == "100"


async def test_nothing_but_its_boundary_refills_a_quota(api, org, clock):
    granted = await api.grant_on_plan(org, term=MONTH, graceDays=9, limits=[limit(100, "QUOTA")])
    await api.consume(org, 60)
    clock.advance(days=5)
    other = await api.grant_on_plan(org, "Other", limits=[limit(5, "QUOTA")])
    assert await api.available(org) == "45"
    await api.act("revokeEntitlement", other)
    for mutation in ("suspendEntitlement", "resumeEntitlement", "renewEntitlement"):
        await api.act(mutation, granted)
    assert await api.available(org) == "40"
    clock.set("2027-04-11T00:00:00Z")
    await api.consume(org, 70)
    clock.set("2027-05-12T00:00:00Z")
    assert (await api.reason(org), await api.available(org)) == ("IN_GRACE", "30")


async def test_an_abandoned_hold_frees_itself_and_cannot_be_committed(api, org, clock):
    granted = await api.grant_on_plan(org, limits=[limit(100)])
    hold = await api.reserve(org, 80)
    clock.advance(minutes=15, microseconds=-1)
    assert await api.available(org) == "20"
    clock.advance(microseconds=1)
    assert await api.available(org) == "100"
    assert (
        await api.refused("commitReservation", reservationId=hold) == "INVALID_STATE reservationId"
    )
    assert "EXPIRED" in api.last_message
    await api.consume(org, 100)
    ledger = await api.detail(granted, "quantityLedger { nodes { operation availableAfter } }")
    assert [tuple(row.values()) for row in ledger["quantityLedger"]["nodes"]] == [
        ("CONSUME", "0"),
        ("RELEASE", "100"),
        ("RESERVE", "20"),
    ]


async def test_a_partial_commit_frees_the_rest_and_a_hold_ends_once(api, org):
    await api.grant_on_plan(org, limits=[limit(100)])
    hold, other = await api.reserve(org, 50), await api.reserve(org, 50)
    too_much = await api.refused("commitReservation", reservationId=hold, quantity=51)
    assert too_much == "INVALID_INPUT quantity"
    commit = {"reservationId": hold, "quantity": 20, "idempotencyKey": "k"}
    committed = await api.ok("commitReservation", **commit)
    assert [row["operation"] for row in committed["ledgerEntries"]] == ["COMMIT", "RELEASE"]
    assert await api.ok("commitReservation", **commit | {"quantity": "20.0"}) == committed
    released = await api.ok("releaseReservation", reservationId=other)
    assert (released["reservation"]["status"], released["balance"]["available"]) == (
        "RELEASED",
        "80",
    )
    for mutation in ("commitReservation", "releaseReservation"):
        for ended in (hold, other):
            assert "INVALID_STATE" in await api.refused(mutation, reservationId=ended)
    for ttl in (0, 86_401):
        refusal = await api.refused("reserveQuantity", **spend(1, ttlSeconds=ttl))
        assert refusal == "INVALID_INPUT ttlSeconds"


async def test_commits_and_reversals_go_to_their_own_window(api, org, clock):
    await api.grant_on_plan(org, limits=[QUOTA])
    clock.set("2027-04-10T11:55:00Z")
    charge = (await api.consume(org, 30))["ledgerEntries"][0]["id"]
    hold = await api.reserve(org, 50)
    clock.advance(minutes=6)
    await api.consume(org, 1)
    await api.ok("commitReservation", reservationId=hold)
    reversal = await api.ok("reverseQuantity", ledgerEntryId=charge, quantity=10)
    assert reversal["ledgerEntries"][0]["availableAfter"] == "30"
    assert reversal["balance"]["available"] == "99"


async def test_reversals_never_total_more_than_their_row(api, org):
    await api.grant_on_plan(org, limits=[limit(100)])
    await api.consume(org, 50)
    charge = (await api.consume(org, 10))["ledgerEntries"][0]["id"]
    await api.ok("reverseQuantity", ledgerEntryId=charge, quantity=4)
    assert "LIMIT_EXCEEDED" in await api.refused(
        "reverseQuantity", ledgerEntryId=charge, quantity=7
    )
    [rest] = (await api.ok("reverseQuantity", ledgerEntryId=charge))["ledgerEntries"]
    assert (rest["quantity"], rest["availableAfter"]) == ("6", "50")
    assert "LIMIT_EXCEEDED" in await api.refused("reverseQuantity", ledgerEntryId=charge)
    assert (
        await api.refused("reverseQuantity", ledgerEntryId=rest["id"])
        == "INVALID_INPUT ledgerEntryId"
    )


async def test_bad_amounts_are_refused_naming_the_field(api, org):
    await api.grant_on_plan(org, limits=[limit(None)])
    for amount in (
        -1,
        0,
        "NaN",
        "Infinity",
        "1e400",
        "1e-10",
        "0.0000000001",
        10**20,
        "1e999999999",
    ):
        refusal = await api.refused("consumeQuantity", **spend(amount, idempotencyKey="k"))
        assert refusal == "INVALID_INPUT quantity", amount
    for amount in (0.1 + 0.2, 1e17 + 0.5, True, "", "1,5", "1_000", "sNaN", "١", "1e" + "9" * 30):
        reply = await api.raw(mutation_document("consumeQuantity"), input=spend(amount))
        assert "quantity" in reply["errors"][0]["message"], amount
    assert (await api.balance(org))["used"] == "0"


async def test_amounts_are_exact_to_29_digits(api, org):
    await api.grant_on_plan(org, limits=[limit("99999999999999999999.999999999")])
    for amount in ("0.1", "0.20", "0.000000001"):
        await api.consume(org, amount)
    assert await api.available(org) == "99999999999999999999.699999998"
    assert (await api.consume(org, 99999999999999999999))["balance"]["available"] == "0.699999998"


async def test_a_consume_draws_first_on_what_would_be_lost_soonest(api, org):
    endless = await api.grant_on_plan(org, "Endless", limits=[limit(10, "QUOTA")])
    newer = await api.grant_on_plan(org, "Newer", limits=[limit(10, "QUOTA")])
    annual = await api.grant_on_plan(org, "Annual", term=YEAR, limits=[limit(10, "QUOTA")])
    monthly = await api.grant_on_plan(org, "Monthly", limits=[QUOTA])
    assert await api.refused("consumeQuantity", **spend(131)) == "LIMIT_EXCEEDED quantity"
    assert rows(await api.consume(org, 2, entitlementId=f"runtime:{newer}")) == [(newer, "2")]
    refusal = await api.refused("consumeQuantity", **spend(9, entitlementId=newer))
    assert refusal == "LIMIT_EXCEEDED quantity"
    spent = await api.consume(org, 125)
    assert rows(spent) == [(monthly, "100"), (annual, "10"), (endless, "10"), (newer, "5")]


async def test_overage_begins_only_once_all_others_are_empty(api, org):
    metered = await api.grant_on_plan(org, term=MONTH, limits=[limit(10, allowOverage=True)])
    pack = await api.grant_on_plan(org, "Pack", limits=[limit(5)])
    assert (await api.consume(org, 12))["warnings"] == []
    over = await api.consume(org, 7, idempotencyKey="k")
    assert rows(over) == [(metered, "4"), (pack, "3")]
    assert (over["balance"]["available"], over["warnings"][0]["code"]) == ("-4", "OVERAGE")
    assert await api.consume(org, 7, idempotencyKey="k") == over


async def test_an_unlimited_limit_counts_but_never_refuses(api, org):
    granted = await api.grant_on_plan(org, limits=[limit(None)])
    spent = await api.consume(org, 10**19)
    assert spent["balance"] == {
        "granted": None,
        "used": str(10**19),
        "reserved": "0",
        "available": None,
    }
    adjust = {"entitlementId": granted, "limitKey": "credits", "delta": 1, "reason": "r"}
    assert await api.refused("adjustQuantity", **adjust) == "INVALID_INPUT limitKey"
    assert await api.balance(org, "unknown") is None
    assert await api.refused("consumeQuantity", **spend(1, limitKey="x")) == "NOT_ENTITLED limitKey"


async def test_capacity_is_returned_once_even_while_suspended(api, org):
    granted = await api.grant_on_plan(org, limits=[limit(3, "CAPACITY"), limit(3, key="other")])
    charge = (await api.consume(org, 3))["ledgerEntries"][0]["id"]
    await api.act("suspendEntitlement", granted)
    await api.consume(org, 2, "returnQuantity")
    await api.act("resumeEntitlement", granted)
    assert await api.available(org) == "2"
    assert await api.refused("returnQuantity", **spend(2)) == "INVALID_INPUT quantity"
    assert "LIMIT_EXCEEDED" in await api.refused(
        "reverseQuantity", ledgerEntryId=charge, quantity=2
    )
    assert (
        await api.refused("returnQuantity", **spend(1, limitKey="other"))
        == "INVALID_INPUT limitKey"
    )


async def test_an_adjustment_to_a_quota_lasts_for_its_window(api, org, clock):
    granted = await api.grant_on_plan(org, limits=[QUOTA])
    adjust = {"entitlementId": granted, "limitKey": "credits", "reason": "Goodwill"}
    await api.ok("adjustQuantity", **adjust, delta=50)
    await api.consume(org, 140)
    for given, expected in [
        ({"delta": -11}, "LIMIT_EXCEEDED delta"),
        ({"delta": 0}, "INVALID_INPUT delta"),
        ({"delta": 1, "reason": " "}, "INVALID_INPUT reason"),
        ({"delta": 1, "limitKey": "x"}, "NOT_FOUND limitKey"),
    ]:
        assert await api.refused("adjustQuantity", **adjust | given) == expected
    assert (await api.ok("adjustQuantity", **adjust, delta=-10))["balance"]["granted"] == "140"
    clock.advance(days=31)
    assert await api.available(org) == "100"


async def test_the_ledger_is_newest_first_and_append_only(api, org, sql):
    granted = await api.grant_on_plan(org, limits=[limit(100)])
    for quantity in (1, 2, 3):
        await api.consume(org, quantity)

    async def page(arguments):
        selection = "nodes { quantity } pageInfo { endCursor }"
        found = await api.detail(granted, f"quantityLedger({arguments}) {{ {selection} }}")
        found = found["quantityLedger"]
        return [node["quantity"] for node in found["nodes"]], found["pageInfo"]["endCursor"]

    newest, cursor = await page("first: 2")
    assert (newest, (await page(f'after: "{cursor}"'))[0]) == (["3", "2"], ["1"])
    assert (await page("last: 2"))[0] == ["2", "1"]
    assert (await page(f'before: "{cursor}"'))[0] == ["3"]
    with pytest.raises(Exception, match="append-only"):
        await sql.execute("DELETE FROM ledger")


async def test_usage_is_totalled_by_day_or_month_in_the_organizations_zone(api, clock):
    org = await api.organization(timeZone="Asia/Tokyo")
    await api.grant_on_plan(org, limits=[limit(None, "CAPACITY")])
    clock.set("2027-03-31T14:59:59Z")
    charge = (await api.consume(org, 10))["ledgerEntries"][0]["id"]
    clock.advance(seconds=1)
    await api.ok("commitReservation", reservationId=await api.reserve(org, 9), quantity=5)
    await api.ok("reverseQuantity", ledgerEntryId=charge, quantity=3)
    await api.consume(org, 2, "returnQuantity")
    query = """query ($id: ID!, $end: Date!, $by: UsageInterval!) { organization(id: $id) {
        usage(limitKey: "credits", startDate: "2027-03-30", endDate: $end, interval: $by)
            { startDate endDate used returned } } }"""

    async def usage(end, by):
        found = await api.query(query, id=org, end=end, by=by)
        return [tuple(bucket.values()) for bucket in found["usage"]]

    assert await usage("2027-04-01", "DAY") == [
        ("2027-03-30", "2027-03-30", "0", "0"),
        ("2027-03-31", "2027-03-31", "7", "0"),
        ("2027-04-01", "2027-04-01", "5", "2"),
    ]
    assert await usage("2027-04-15", "MONTH") == [
        ("2027-03-30", "2027-03-31", "7", "0"),
        ("2027-04-01", "2027-04-15", "5", "2"),
    ]
    for end in ("2027-03-29", "2031-01-01"):
        reply = await api.raw(query, id=org, end=end, by="DAY")
        assert reply["errors"][0]["extensions"]["field"] == ["endDate"]


async def test_an_adjustment_always_moves_granted_by_its_delta(api, org, pro):
    await api.plan(pro, "Large", limits=[limit(1000)])
    await api.plan(pro, "Small", limits=[limit(100)])
    granted = await api.grant(org, planName="Large")
    adjust = {"entitlementId": granted, "limitKey": "credits", "reason": "r"}
    await api.ok("adjustQuantity", **adjust, delta=-500)
    await api.act("changePlan", granted, planName="Small")
    assert (await api.balance(org))["granted"] == "-400"
    assert (await api.ok("adjustQuantity", **adjust, delta=450))["balance"]["granted"] == "50"


@pytest.mark.parametrize(
    ("mode", "days_on", "outlook"),
    [
        ("AUTOMATIC", 0, "It refills at 2027-04-10T12:00:00+00:00."),
        ("MANUAL", 0, "It refills at 2027-04-10T12:00:00+00:00 if renewed."),
        ("MANUAL", 32, "It refills when it is renewed."),
        ("NONE", 0, "It does not refill; grant or adjust to add more."),
    ],
)
async def test_a_refusal_promises_only_a_refill_that_can_come(
    api, org, clock, mode, days_on, outlook
):
    terms = {"term": MONTH, "graceDays": 7, "renewalPolicy": policy(mode)}
    await api.grant_on_plan(org, **terms, limits=[limit(1, "QUOTA")])
    clock.advance(days=days_on)
    await api.refused("consumeQuantity", **spend(2))
    assert api.last_message.endswith(f"available. {outlook}")


@pytest.mark.parametrize("ending", ["expiry", "suspend", "revoke", "changePlan"])
async def test_capacity_in_use_outlives_the_limit_that_it_was_charged_to(api, org, clock, ending):
    five = limit(5, "CAPACITY")
    await api.grant_on_plan(org, limits=[five])
    extra = await api.definition("Extra")
    await api.plan(extra, "Five", term=MONTH, limits=[five | {"allowOverage": True}])
    await api.plan(extra, "Nothing")
    add_on = await api.grant(org, "Extra", planName="Five")
    assert rows(await api.consume(org, 4)) == [(add_on, "4")]
    if ending == "expiry":
        clock.advance(days=31)
    elif ending == "changePlan":
        await api.act(ending, add_on, planName="Nothing")
    else:
        await api.act(f"{ending}Entitlement", add_on)
    assert await api.balance(org) == {
        "granted": "5",
        "used": "4",
        "reserved": "0",
        "available": "1",
    }
    assert await api.refused("consumeQuantity", **spend(2)) == "LIMIT_EXCEEDED quantity"
    assert "(4 is still in use from limits no longer in force)" in api.last_message
    named = await api.refused("consumeQuantity", **spend(1, entitlementId=add_on))
    assert named == "NOT_ENTITLED limitKey"
    await api.consume(org, 1)
    returned = await api.consume(org, 4, "returnQuantity")
    assert (rows(returned), returned["balance"]["available"]) == ([(add_on, "4")], "4")


async def test_what_was_spent_of_a_revoked_balance_is_not_held_against_the_others(api, org):
    revoked = await api.grant_on_plan(org, limits=[limit(5)])
    await api.consume(org, 5)
    assert (await api.check(org, limitKey="credits"))["message"].startswith("Asked for some of")
    await api.act("revokeEntitlement", revoked)
    await api.grant_on_plan(org, "Other", limits=[limit(5)])
    assert await api.available(org) == "5"
