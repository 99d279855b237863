"""When quotas refill, and what becomes of stored windows when the timeline changes."""

import asyncpg
import pytest

from tests.api.entitlements.test_billing import assert_sound, day, message, sync
from tests.api.metering.test_spending import ANN, DAY, cap, monthly, record
from tests.support.client import MONTH, entity, limit, policy

YEAR_ON = "2028-03-10T12:00:00Z"
YEARLY = {"periodStartsAt": "2027-03-10T12:00:00Z", "periodEndsAt": YEAR_ON}
LEDGER = "quantityLedger { nodes { operation quantity } }"


@pytest.fixture
async def pro(api):
    return await api.definition()


async def team(api, pro, name="Team", rollover=None, **more):
    quota = limit(5000, "QUOTA", rollover=rollover)
    await api.plan(pro, name, term=MONTH, limits=[quota], **more)


async def balance(api, org, selection):
    query = f"""query ($id: ID!) {{ organization(id: $id) {{
        balance(limitKey: "credits") {{ {selection} }} }} }}"""
    return (await api.query(query, id=org))["balance"]


async def linked(api, org, given):
    return (await sync(api, org, given))["runtimeEntitlement"]["instance"]["id"]


async def test_a_monthly_plan_that_is_billed_by_the_year_refills_monthly(api, org, pro, clock):
    await team(api, pro)
    await sync(api, org, message("03-10", "03-10", "04-10") | YEARLY)
    for month in ("2027-04", "2027-05", "2027-06"):
        await api.consume(org, 5000)
        assert (await balance(api, org, "resetsAt"))["resetsAt"] == f"{month}-10T12:00:00+00:00"
        clock.set(f"{month}-10T12:00:00Z")
        assert await api.available(org) == "5000"


@pytest.mark.parametrize("end", [YEAR_ON, "9999-12-31T00:00:00Z"])
@pytest.mark.parametrize(
    ("terms", "refills"),
    [
        ({"renewalPolicy": policy("AUTOMATIC")}, True),
        ({"renewalPolicy": policy("MANUAL")}, True),
        ({"renewalPolicy": policy("NONE")}, False),
        ({"renewalPolicy": policy("MANUAL"), "isTrial": True}, False),
        ({}, False),
    ],
)
async def test_only_a_plan_that_is_meant_to_renew_refills_within_a_period(
    api, org, pro, clock, terms, refills, end
):
    await team(api, pro, **terms)
    await api.grant(org, planName="Team", endsAt=end)
    await api.consume(org, 5000)
    clock.set(day("04-11"))
    assert await api.available(org) == ("5000" if refills else "0")


async def test_a_short_remainder_and_an_extension_refill_nothing(api, org, pro, clock):
    await team(api, pro, renewalPolicy=policy("MANUAL"))
    made = await api.grant(org, planName="Team", endsAt=day("05-13"))
    clock.set(day("04-11"))
    await api.consume(org, 4000)
    clock.set(day("05-12"))
    assert await api.available(org) == "1000"
    await api.act("extendEntitlement", made, newEndsAt=day("08-01"))
    clock.set(day("07-20"))
    assert await api.available(org) == "1000"


@pytest.mark.parametrize("plan", ["Team", "Trial"])
async def test_what_is_used_while_a_renewal_is_on_its_way_counts_in_the_new_window(
    api, org, pro, clock, database_url, plan
):
    await team(api, pro)
    await team(api, pro, "Trial", isTrial=True)
    await sync(api, org, message("03-10", "03-10", "04-10", planName=plan))
    await api.consume(org, 5000)
    clock.set("2027-04-10T00:01:00Z")
    await api.consume(org, 40)
    assert await api.available(org) == "4960"
    made = await linked(api, org, message("04-10", "04-10", "05-10"))
    assert await balance(api, org, "granted used resetsAt") == {
        "granted": "5000",
        "used": "40",
        "resetsAt": day("05-10"),
    }
    rows = (await api.detail(made, LEDGER))["quantityLedger"]["nodes"]
    assert {row["operation"] for row in rows} == {"CONSUME"}
    await assert_sound(database_url)


async def test_with_no_renewal_that_window_closes_with_its_own_usage(api, org, pro, clock, sql):
    await team(api, pro)
    await sync(api, org, message("03-10", "03-10", "04-10"))
    await api.consume(org, 5000)
    clock.set(day("04-11"))
    await api.consume(org, 40)
    clock.set(day("04-20"))
    await sync(api, org, message("04-20", "04-20", "05-20"))
    assert await api.available(org) == "5000"
    windows = await sql.fetch("SELECT opens_at, closes_at, used FROM counters ORDER BY opens_at")
    assert [(a.isoformat(), b.isoformat(), used) for a, b, used in windows] == [
        (day("03-10"), day("04-10"), 5000),
        (day("04-10"), day("04-20"), 40),
    ]


async def test_a_cancelled_subscription_promises_no_refill(api, org, pro):
    await team(api, pro)
    await sync(api, org, message("03-10", "03-10", "04-10"))
    await api.consume(org, 5000)
    assert "refills at 2027-04-10" in (await api.has(org, "credits"))["message"]
    await sync(api, org, message("03-10", "03-10", "04-10", "CANCELLED"))
    assert "if renewed" in (await api.has(org, "credits"))["message"]


@pytest.mark.parametrize(("starts_on", "used"), [("03-12", 35), ("03-19", 30)])
async def test_a_takeover_moves_usage_and_makes_up_no_row(
    api, org, pro, clock, database_url, starts_on, used
):
    await api.plan(pro, "Team", term=MONTH, limits=[monthly(100, perBeneficiary=90)])
    made = await api.grant(org, planName="Team")
    for when, amount in (("03-11", 50), ("03-15", 5), ("03-20", 30)):
        clock.set(day(when))
        [row] = (await api.consume(org, amount, **ANN))["ledgerEntries"]
    await sync(api, org, message("03-20", starts_on, "04-19"))
    assert await balance(api, org, "granted used") == {"granted": "100", "used": str(used)}
    assert (await api.has(org, "credits", quantity=91 - used, **ANN))["allowed"] is False
    await api.ok("reverseQuantity", ledgerEntryId=row["id"])
    assert await api.available(org) == str(130 - used)
    rows = (await api.detail(made, LEDGER))["quantityLedger"]["nodes"]
    assert sorted(row["operation"] for row in rows) == ["CONSUME"] * 3 + ["REVERSE"]
    await assert_sound(database_url)


async def test_linking_a_long_period_rolls_over_no_window_that_never_was(api, org, pro, clock):
    await team(api, pro, rollover={"windows": 12})
    await api.grant(org, planName="Team", endsAt=YEAR_ON)
    await api.consume(org, 5000)
    clock.set(day("09-20"))
    await sync(api, org, message("09-20", "09-15", "10-15"))
    assert await balance(api, org, "granted used") == {"granted": "5000", "used": "0"}


async def test_a_window_stores_its_end_and_what_it_gave_then(api, org, pro, clock, sql):
    quota = monthly(100, perUnit=True)
    await api.plan(pro, "Team", term=MONTH, renewalPolicy=policy("AUTOMATIC"), limits=[quota])
    made = await api.grant(org, planName="Team")
    await api.consume(org, 10)
    clock.set(day("03-20"))
    await api.act("setQuantity", made, quantity=3)
    clock.set(day("04-20"))
    await api.act("setQuantity", made, quantity=1)
    await record(api, org, 5, occurredAt=day("04-01"))
    [(end, allowance, used)] = await sql.fetch("SELECT closes_at, allowance, used FROM counters")
    assert (end.isoformat(), allowance, used) == ("2027-04-10T12:00:00+00:00", 300, 15)


async def test_a_row_says_when_it_counts_and_when_it_was_written(api, org, pro, clock, sql):
    await team(api, pro)
    made = await api.grant(org, planName="Team")
    clock.set(day("03-12"))
    await record(api, org, 5, occurredAt=day("03-11"))
    [row] = (await api.detail(made, "quantityLedger { nodes { id } }"))["quantityLedger"]["nodes"]
    clock.set(day("03-13"))
    await api.ok("reverseQuantity", ledgerEntryId=row["id"])
    found = await api.detail(made, "quantityLedger { nodes { countsAt recordedAt } }")
    assert sorted(tuple(each.values()) for each in found["quantityLedger"]["nodes"]) == [
        (day("03-11"), day("03-12")),
        (day("03-11"), day("03-13")),
    ]
    for edit in ("counts_at = now()", "window_number = 2, quantity = 1"):
        with pytest.raises(asyncpg.RaiseError, match="append-only"):
            await sql.execute(f"UPDATE ledger SET {edit}")


@pytest.mark.parametrize("is_rolling", [False, True])
@pytest.mark.parametrize("reported_at", ["2027-03-12T00:02:00Z", "2027-03-20T00:00:00Z"])
async def test_late_usage_is_split_as_it_would_have_been_on_time(
    api, org, pro, clock, database_url, is_rolling, reported_at
):
    paced = monthly(100, caps=[cap(5, isRolling=is_rolling)])
    plan = await api.grant_on_plan(org, "Free", term=MONTH, limits=[paced])
    pack = await api.grant_on_plan(org, "Pack", limits=[limit(500, "QUOTA")])
    clock.set("2027-03-11T10:00:00Z")
    await api.consume(org, 2)
    clock.set(reported_at)
    await api.consume(org, 1, entitlementId=pack)
    for _ in range(2):
        await record(api, org, 25, occurredAt="2027-03-11T23:59:00Z")
    used = [
        (await api.detail(each, "limits { used }"))["limits"][0]["used"] for each in (plan, pack)
    ]
    assert used == ["5", "48"]
    await assert_sound(database_url)


async def test_custom_caps_are_paged_and_a_list_is_never_cut_short(api, org, pro, sql):
    await api.grant_on_plan(org, "Free", limits=[monthly(100)])
    given = {"organizationId": org, "limitKey": "credits", "every": DAY}
    await api.ok("setCap", **given, quantity=50)
    await api.ok("setCap", **given, quantity=9, **ANN)
    await api.consume(org, 4, **ANN)
    assert await balance(api, org, "caps { available }") == {
        "caps": [{"available": "46"}, {"available": "5"}]
    }
    await sql.execute(
        """INSERT INTO caps SELECT organization_id, limit_key, 'user', n::text, 1, 'DAY', false, 3
        FROM caps, generate_series(1, 300) n WHERE beneficiary_id = 'ann'"""
    )
    seen, after = [], "null"
    while after:
        shown = "nodes { beneficiary { entityId } used } pageInfo { endCursor hasNextPage }"
        page = await balance(api, org, f"customCaps(first: 250, after: {after}) {{ {shown} }}")
        seen += (page := page["customCaps"])["nodes"]
        after = page["pageInfo"]["hasNextPage"] and f'"{page["pageInfo"]["endCursor"]}"'
    assert (len(seen), seen[1]) == (302, {"beneficiary": {"entityId": "ann"}, "used": "4"})
    own = await balance(api, org, "caps(everyBeneficiary: false) { used }")
    assert own == {"caps": [{"used": "4"}]}
    query = """query ($id: ID!) {
      organization(id: $id) { balance(limitKey: "credits") { caps { used } } } }"""
    assert "customCaps" in (await api.raw(query, id=org))["errors"][0]["message"]
    for named, count in (({}, 1), ({"beneficiary": entity("7")}, 2)):
        token = (await api.ok("createOrganizationToken", organizationId=org, **named))["token"]
        found = await balance(api.using(token), org, "customCaps { nodes { used } }")
        assert len(found["customCaps"]["nodes"]) == count


async def test_a_refusal_gives_its_cause_and_its_facts(api, org, pro):
    await api.grant_on_plan(org, "Pack", limits=[limit(500)])
    [row] = (await api.consume(org, 7))["ledgerEntries"]
    query = """mutation ($input: ReverseQuantityInput!) {
        reverseQuantity(input: $input) { userErrors { code cause facts } } }"""
    found = await api.query(query, input={"ledgerEntryId": row["id"], "quantity": 8})
    assert found["userErrors"] == [
        {"code": "LIMIT_EXCEEDED", "cause": "MORE_THAN_CHARGED", "facts": {"left": "7"}}
    ]


async def test_a_callers_source_type_does_not_take_usage_past_a_cap(api, org):
    cap = {"quantity": 10, "every": {"count": 1, "unit": "DAY"}}
    await api.grant_on_plan(org, limits=[limit(100, caps=[cap])])
    await api.consume(org, 10, sourceType="IMPORT")
    again = {"organizationId": org, "limitKey": "credits", "quantity": 1}
    assert await api.refused("consumeQuantity", **again) == "LIMIT_EXCEEDED quantity"


@pytest.mark.parametrize("every", [None, MONTH])
@pytest.mark.parametrize(("in_the_wait", "left"), [(0, "1300"), (50, "1250")])
async def test_a_short_gap_between_a_billers_periods_gives_no_window_of_its_own(
    api, org, pro, clock, every, in_the_wait, left
):
    quota = limit(1000, "QUOTA", resetEvery=every, rollover={"windows": 2})
    await api.plan(pro, term=MONTH, limits=[quota])

    async def sync(start, end):
        named = {"organizationId": org, "entitlementDefinitionName": "Pro", "externalId": "s"}
        period = {"periodStartsAt": start, "periodEndsAt": end, "asOf": clock().isoformat()}
        await api.ok("syncEntitlement", status="ACTIVE", **named, **period)

    await sync("2027-03-10T12:00:00Z", "2027-04-10T12:00:00Z")
    await api.consume(org, 700)
    clock.set("2027-04-10T12:30:00Z")
    if in_the_wait:
        await api.consume(org, in_the_wait)
    clock.set("2027-04-11T00:00:00Z")
    await sync("2027-04-10T13:00:00Z", "2027-05-10T13:00:00Z")
    assert await api.available(org) == left
    await api.consume(org, 100)
    clock.set("2027-05-10T13:00:00Z")
    assert int(await api.available(org)) == int(left) - 100 + 1000
