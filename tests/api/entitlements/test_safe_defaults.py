"""Calls that name no option do the safe thing, or are refused with the remedy."""

import asyncio

import pytest

from tests.api.entitlements.test_billing import assert_sound, day, make_catalog, message, sync
from tests.api.entitlements.test_billing_links import march
from tests.support.client import MONTH, YEAR, codes, entity, limit, values_of


@pytest.fixture(autouse=True)
async def pro(api):
    pro = await make_catalog(api)
    await api.feature("days", "NUMBER")
    await api.plan(pro, "Yearly", term=YEAR, features=values_of({"days": 90}))
    await api.plan(pro, "Seats", term=MONTH, maxBeneficiaries=1)
    await api.plan(pro, "Lifetime")
    return pro


async def test_a_null_end_is_refused_where_a_term_could_be_meant(api, org):
    named = {"organizationId": org, "entitlementDefinitionName": "Pro", "planName": "Yearly"}
    assert await api.refused("grantEntitlement", **named, endsAt=None) == "INVALID_INPUT endsAt"
    held = {"entitlementId": await api.grant(org, planName="Yearly"), "newEndDate": None}
    assert await api.refused("renewEntitlement", **held) == "INVALID_INPUT newEndDate"
    assert "9999-12-31" in api.last_message
    assert await api.refused("changePlan", **held, planName="Team") == "INVALID_INPUT newEndDate"
    for mutation, given, end in [
        ("changePlan", {"planName": "Team", "keepPeriod": True}, "2028-03-10"),
        ("changePlan", {"planName": "Scale", "when": "PERIOD_END"}, "2028-03-10"),
        ("renewEntitlement", {"newEndsAt": "2029-01-01T00:00:00Z"}, "2028-12-31"),
        ("changePlan", {"planName": "Lifetime"}, None),
    ]:
        assert (await api.ok(mutation, **held, **given))["entitlementInstance"]["endDate"] == end


async def test_a_past_end_on_a_plan_that_renews_itself_is_refused(api, org):
    named = {"organizationId": org, "entitlementDefinitionName": "Pro", "planName": "Team"}
    named["startDate"] = "2026-01-01"
    refusal = await api.refused("grantEntitlement", **named, endDate="2026-01-31")
    assert refusal == "INVALID_INPUT endDate"
    assert codes(await api.ok("grantEntitlement", **named)) == ["RENEWED_AUTOMATICALLY"]


async def test_a_change_of_plan_drops_no_prepaid_time_unless_told_to(api, org):
    held = {"entitlementId": await api.grant(org, planName="Yearly"), "planName": "Team"}
    for nothing in ({}, {"when": "NOW"}, {"keepPeriod": False}):
        assert await api.refused("changePlan", **held, **nothing) == "INVALID_STATE keepPeriod"
    assert all(each in api.last_message for each in ("keepPeriod", "PERIOD_END", "newEndDate"))
    assert codes(await api.ok("changePlan", **held, newEndDate="2027-04-09")) == ["TERM_SHORTENED"]
    for old in ({"planName": "Trial", "endDate": "2027-12-31"}, {"planName": "Lifetime"}):
        other = await api.grant(await api.organization(), **old)
        assert (await api.act("changePlan", other, planName="Team"))["endsAt"][:10] == "2027-04-10"


@pytest.mark.parametrize("how", [{}, {"keepPeriod": True}, {"when": "PERIOD_END"}], ids=str)
async def test_a_change_of_plan_takes_its_seats_along(api, org, clock, how, database_url):
    held = await api.grant(org, planName="Team", beneficiaries=[entity("ann"), entity("bob")])
    given = {"entitlementId": held, "planName": "Seats", **how}
    assert "LIMIT_EXCEEDED" in await api.refused("changePlan", **given)
    await api.ok("changePlan", **given, quantity=3)
    clock.advance(days=31)
    await api.run_clock_job()
    assert await api.detail(held, "maxBeneficiaries") == {"maxBeneficiaries": 3}
    assert {"entitlement.plan_changed", "entitlement.quantity_changed"} <= {
        *await api.history(held)
    }
    await assert_sound(database_url)


async def test_a_scheduled_change_that_replaces_another_says_so(api, org):
    later = {"entitlementId": await api.grant(org, planName="Team"), "when": "PERIOD_END"}
    dropped = ["SCHEDULED_CHANGE_DROPPED"]
    for quantity, warned in ((2, []), (2, []), (3, dropped)):
        assert codes(await api.ok("setQuantity", **later, quantity=quantity)) == warned
    for plan, warned in (("Scale", []), ("Yearly", dropped)):
        assert codes(await api.ok("changePlan", **later, planName=plan)) == warned


async def test_an_override_counts_again_after_a_shorter_one(api, org, clock, database_url):
    held = await api.grant(org, planName="Yearly")
    await api.override(held, "days", 365)
    await api.override(held, "days", 0, endsAt=day("03-15"))
    shown = await api.detail(held, "overrides { value { number } covered { value { number } } }")
    assert shown["overrides"] == [
        {"value": {"number": "0"}, "covered": {"value": {"number": "365"}}}
    ]
    assert await api.listed(featureKey="days") == []
    assert await api.value(org, "days", at=day("03-16")) == 365
    clock.set(day("03-16"))
    for _ in range(2):
        assert (await api.value(org, "days"), await api.listed(featureKey="days")) == (365, [held])
        await api.run_clock_job()
    [*_, expired] = await api.history(held, "type data")
    assert expired["data"]["after"]["override"]["value"]["number"] == "365"
    await api.override(held, "days", 730, endsAt=day("03-20"))
    await api.act("removeOverride", held, key="days")
    assert await api.value(org, "days") == await api.value(org, "days", at=day("03-21")) == 90
    await assert_sound(database_url)


async def test_a_first_attachment_can_be_undone(api, org):
    async def reasons():
        asked = {"beneficiary": entity("bob")}, {"resource": entity("b", "site")}
        return [await api.reason(org, **each) for each in asked]

    attached = {"beneficiaries": [entity("ann")], "coveredResources": [entity("a", "site")]}
    held = await api.grant(org, planName="Team", **attached)
    await api.act("setCoverage", held, coversEveryone=True)
    assert await reasons() == ["GRANTED", "RESOURCE_NOT_COVERED"]
    await api.act("setCoverage", held, coversEveryone=False, coversEveryResource=True)
    assert await reasons() == ["NOT_A_BENEFICIARY", "GRANTED"]
    assert await api.reason(org, beneficiary=entity("ann")) == "GRANTED"
    await api.act("changePlan", held, planName="Seats")
    refusal = await api.refused("setCoverage", entitlementId=held, coversEveryone=True)
    assert refusal == "INVALID_STATE coversEveryone"


async def test_waiting_for_the_biller_is_no_lapse(api, org, clock):
    await sync(api, org, march("03-01"))
    clock.set("2027-04-01T00:01:00Z")
    used = {"organizationId": org, "limitKey": "credits", "quantity": 40, "idempotencyKey": "k"}
    await api.ok("recordUsage", records=[used])
    await sync(api, org, march("04-01"))
    answer = await api.query(
        """query ($id: ID!) { checkFeature(input: {organizationId: $id, key: "credits"})
            { reason allowedUntil balance { used } } }""",
        id=org,
    )
    assert answer == {"reason": "IN_GRACE", "allowedUntil": None, "balance": {"used": "40"}}
    assert await api.reason(org, at=day("04-04")) == "EXPIRED"
    clock.set(day("04-02"))
    await sync(api, org, march("04-02", "CANCELLED"))
    assert await api.reason(org) == "EXPIRED"
    assert await api.reason(org, at="2027-04-01T12:00:00Z") == "IN_GRACE"


async def test_no_message_lifts_a_suspension_by_hand(api, org):
    held = (await sync(api, org, march("03-01")))["runtimeEntitlement"]["instance"]["id"]
    await api.act("suspendEntitlement", held, reason="Abuse")
    statuses = "ACTIVE", "SUSPENDED", "ACTIVE", "ENDED"
    said = [march(f"03-0{n}", status) for n, status in enumerate(statuses, 2)]
    for each in (*said, message("03-06", "03-06", "04-06", externalId="sub_2")):
        await sync(api, org, each)
        assert await api.reason(org) == "SUSPENDED"
    await api.act("resumeEntitlement", held)
    assert await api.reason(org) == "GRANTED"


@pytest.mark.parametrize("status", ["SUSPENDED", "CANCELLED", "ENDED", "ACTIVE"])
@pytest.mark.parametrize("more", [{}, {"planName": "Typo"}], ids=["whole", "faulty"])
async def test_no_message_rewrites_periods_that_are_history(api, org, pro, clock, status, more):
    rolling = limit(1000, "QUOTA", resetEvery=MONTH, rollover={"windows": 6})
    await api.plan(pro, "Rolling", term=MONTH, limits=[rolling])
    for month in range(3, 8):
        clock.set(day(start := f"0{month}-01"))
        await sync(api, org, message(start, start, f"0{month + 1}-01", planName="Rolling"))
    clock.set(day("07-02"))
    old = message("07-02", "03-01", "03-04", status, planName="Rolling") | more
    await api.call("syncEntitlement", organizationId=org, **old)
    assert {await api.reason(org, at=day(f"0{month}-15")) for month in range(3, 7)} == {"GRANTED"}
    clock.set(day("07-03"))
    await sync(api, org, message("07-03", "07-01", "08-01", planName="Rolling"))
    assert await api.available(org) == "5000"


async def test_one_subscription_serves_one_organization(api, org):
    other = await api.organization()
    await sync(api, org, march("03-01"))
    await sync(api, other, march("03-02", "SUSPENDED"))
    refusal = await api.refused("syncEntitlement", organizationId=other, **march("03-03"))
    assert refusal == "ALREADY_GRANTED externalId"
    await sync(api, org, march("03-04", "ENDED"))
    assert [await api.reason(each) for each in (org, other)] == ["EXPIRED", "NOT_GRANTED"]
    await sync(api, other, march("03-03"))
    assert await api.refused("syncEntitlement", organizationId=org, **march("03-05"))


async def test_of_several_that_claim_a_subscription_at_once_one_gets_it(api):
    owners = [await api.organization() for _ in range(6)]
    claims = (api.call("syncEntitlement", organizationId=o, **march("03-01")) for o in owners)
    assert sum(not each["userErrors"] for each in await asyncio.gather(*claims)) == 1


async def test_duplicates_that_are_stored_go_on(api, org, sql):
    other = await api.organization()
    await sync(api, org, march("03-01"))
    await sync(api, other, march("03-01", externalId="sub_2"))
    for table in ("entitlements", "billing_messages"):
        await sql.execute(f"UPDATE {table} SET external_id = 'sub_1'")
    for each in (org, other):
        made = await sync(api, each, message("03-02", "03-01", "05-01"))
        assert made["runtimeEntitlement"]["endsAt"] == day("05-01")


@pytest.mark.parametrize(
    "named", [{}, {"entitlementDefinitionName": "Pro", "periodStartsAt": day("03-01")}], ids=str
)
async def test_a_subscription_is_stopped_without_its_terms(api, org, named):
    whole = march(
        "03-01", planName="Seats", quantity=2, addOns=[{"entitlementDefinitionName": "Audit"}]
    )
    before = (await sync(api, org, whole))["runtimeEntitlement"]
    for as_of, status, state in ("03-02", "SUSPENDED", "SUSPENDED"), ("03-03", "ENDED", "EXPIRED"):
        bare = {"externalId": "sub_1", "asOf": day(as_of), "status": status}
        made = await sync(api, org, bare | named | {"periodEndsAt": day("04-01")})
        shown = made["runtimeEntitlement"]
        assert (codes(made), shown["effectiveState"]) == ([], state)
        assert all(shown[part] == before[part] for part in ("plan", "quantity", "addOns"))


async def test_a_message_is_refused_only_if_it_would_give_access_with_no_plan(api, org):
    await sync(api, org, march("03-01", "SUSPENDED", planName=None))
    for status in ("ACTIVE", "CANCELLED"):
        given = march("03-02", status, planName=None)
        assert (
            await api.refused("syncEntitlement", organizationId=org, **given)
            == "INVALID_INPUT planName"
        )
    assert await api.listed() == []
    # One that was linked before its definition had plans goes on.
    definition = await api.definition("Old")
    old = {"entitlementDefinitionName": "Old", "planName": None, "externalId": "sub_2"}
    await sync(api, org, march("03-01") | old)
    for name in "AB":
        await api.plan(definition, name)
    made = await sync(api, org, message("03-02", "03-01", "05-01") | old)
    assert made["runtimeEntitlement"]["endsAt"] == day("05-01")


async def test_a_bare_cancellation_turns_away_no_late_renewal(api, org, clock):
    await sync(api, org, march("03-01"))
    clock.set(day("04-03"))
    await sync(api, org, {"externalId": "sub_1", "asOf": day("04-02"), "status": "CANCELLED"})
    await sync(api, org, message("04-01", "04-01", "05-01"))
    assert await api.reason(org, at=day("04-30")) == "GRANTED"
