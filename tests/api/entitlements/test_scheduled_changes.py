"""Changes that wait for the next period. No job runs unless a test says so."""

import pytest

from tests.support.client import MONTH, YEAR, codes, entity, facet, limit, policy, values_of

APRIL = "2027-04-01T00:00:00+00:00"


@pytest.fixture
async def plans(api, pro):
    await api.feature("sso")
    await api.facet(pro, "Modules")

    async def make(name, amount, mode="AUTOMATIC", lead_days=0, **more):
        terms = {"term": MONTH, "renewalPolicy": policy(mode, lead_days), "termsText": name}
        gives = {"limits": [limit(amount, "QUOTA")], "facets": [facet("Modules", name)]}
        return await api.plan(pro, name, **terms | gives | more)

    return make


async def schedule(api, granted, name, **more):
    return await api.act("changePlan", granted, planName=name, when="PERIOD_END", **more)


async def test_a_downgrade_waits_for_the_months_end_and_then_holds_everywhere(
    api, org, plans, clock
):
    await plans("Large", 1000, features=values_of({"sso": True}))
    small = await plans("Small", 100)
    granted = await api.grant(org, planName="Large", startDate="2027-03-01")
    await api.consume(org, 400)
    await schedule(api, granted, "Small")
    shown = await api.detail(granted, "scheduledChange { effectiveAt plan { name } quantity }")
    assert shown["scheduledChange"] == {
        "effectiveAt": APRIL,
        "plan": {"name": "Small"},
        "quantity": 1,
    }
    assert (await api.has(org, "sso"))["validUntil"] == APRIL
    assert (await api.check(org, facets=[facet("Modules", "Large")]))["validUntil"] == APRIL
    clock.set("2027-03-31T23:59:59Z")
    assert (await api.available(org), await api.listed(planName="Small")) == ("600", [])
    clock.set(APRIL)
    for _ in range(2):
        assert (await api.available(org), await api.value(org, "sso")) == ("100", None)
        assert await api.listed(planId=small, facet=facet("Modules", "Small")) == [granted]
        assert await api.listed(planName="Large") == []
        assert await api.reason(org, facets=[facet("Modules", "Large")]) == "FACET_MISMATCH"
        assert (await api.instance(granted))["facetInstances"][0]["values"] == ["Small"]
        version = (await api.detail(granted))["rowVersion"]
        await api.run_clock_job()
        assert (await api.detail(granted))["rowVersion"] == version
    assert (await api.detail(granted))["issuedTermsText"] == "Small"
    [event] = [
        e for e in await api.history(granted, "type actor occurredAt") if "plan_c" in e["type"]
    ]
    assert (event["actor"], event["occurredAt"]) == ("clock", APRIL)


async def test_a_manual_plan_changes_only_once_it_is_renewed(api, org, plans, clock):
    await plans("Large", 1000, "MANUAL", graceDays=5)
    await plans("Yearly", 100, "MANUAL", term=YEAR)
    granted = await api.grant(org, planName="Large", startDate="2027-03-01")
    await schedule(api, granted, "Yearly")
    clock.set("2027-04-03T00:00:00Z")
    assert (await api.detail(granted))["plan"]["name"] == "Large"
    renewed = await api.act("renewEntitlement", granted)
    assert (renewed["plan"]["name"], renewed["endsAt"][:10]) == ("Yearly", "2028-04-01")
    assert await api.value(org, "credits", at="2027-04-02T00:00:00Z") == 100


async def test_a_move_off_automatic_renewal_ends_in_filters_too(api, org, plans, clock):
    await plans("Large", 1000)
    await plans("Last", 100, "NONE", graceDays=1)
    granted = await api.grant(org, planName="Large", startDate="2027-03-01")
    await schedule(api, granted, "Last")
    for day, state in (("04-30", "ACTIVE"), ("05-01", "IN_GRACE"), ("05-02", "EXPIRED")):
        clock.set(f"2027-{day}T00:00:00Z")
        assert (await api.detail(granted))["effectiveState"] == state
        assert await api.listed(states=[state], endsOnOrBefore="2027-04-30") == [granted]
    await api.run_clock_job()
    assert (await api.history(granted))[-1] == "entitlement.expired"


@pytest.mark.parametrize("term", [YEAR, None])
async def test_a_period_issued_ahead_follows_what_is_scheduled_and_unscheduled(
    api, org, plans, term
):
    await plans("Monthly", 1000, lead_days=25)
    await plans("Other", 100, "MANUAL", term=term)
    granted = await api.grant(org, planName="Monthly", startDate="2027-03-01")
    scheduled = await schedule(api, granted, "Other")
    assert scheduled["endsAt"] == (term and "2028-04-01T00:00:00+00:00")
    assert scheduled["plan"]["name"] == "Monthly"
    assert (await api.act("cancelScheduledChange", granted))["endsAt"][:10] == "2027-05-01"
    refusal = await api.refused("cancelScheduledChange", entitlementId=granted)
    assert refusal == "INVALID_STATE entitlementId"


async def test_a_trial_is_followed_by_the_plan_that_is_scheduled(api, org, plans, clock):
    await plans("Trial", 2500, "NONE", isTrial=True)
    await plans("Paid", 500)
    granted = await api.grant(org, planName="Trial", startDate="2027-03-01")
    await schedule(api, granted, "Paid")
    clock.set("2027-06-15T00:00:00Z")
    assert (await api.available(org), await api.listed(states=["ACTIVE"])) == ("500", [granted])


async def test_a_cancellation_holds_a_change_back_and_a_later_change_replaces_it(
    api, org, plans, clock
):
    for name in ("A", "B", "C"):
        await plans(name, 1)
    granted = await api.grant(org, planName="A", startDate="2027-03-01")
    await schedule(api, granted, "B")
    await api.act("setQuantity", granted, quantity=4, when="PERIOD_END")
    await schedule(api, granted, "C")
    selection = "scheduledChange { plan { name } quantity }"
    assert await api.detail(granted, selection) == {
        "scheduledChange": {"plan": {"name": "C"}, "quantity": 4}
    }
    now = await api.ok("changePlan", entitlementId=granted, planName="B", keepPeriod=True)
    assert codes(now) == ["SCHEDULED_CHANGE_DROPPED"]
    await api.act("cancelEntitlement", granted)
    clock.set(APRIL)
    assert await api.detail(granted, "effectiveState quantity") == {
        "effectiveState": "EXPIRED",
        "quantity": 1,
    }


async def test_those_attached_first_keep_their_seats(api, org, plans, clock):
    await plans("Seats", 1, maxBeneficiaries=1)
    given = {"planName": "Seats", "quantity": 3, "beneficiaries": [entity("ann"), entity("bob")]}
    granted = await api.grant(org, startDate="2027-03-01", **given)
    for when in ("NOW", "PERIOD_END"):
        refusal = await api.refused("setQuantity", entitlementId=granted, quantity=1, when=when)
        assert refusal == "LIMIT_EXCEEDED quantity"
    await api.act("setQuantity", granted, quantity=2, when="PERIOD_END")
    await api.act("addBeneficiary", granted, entity=entity("cy"))
    assert not (await api.has(org, "credits", beneficiary=entity("cy"), at=APRIL))["allowed"]
    assert await api.reason(org, beneficiary=entity("cy")) == "GRANTED"
    clock.set(APRIL)
    for _ in range(2):
        reasons = [await api.reason(org, beneficiary=entity(name)) for name in ("bob", "cy")]
        assert reasons == ["GRANTED", "NOT_A_BENEFICIARY"]
        await api.run_clock_job()
    assert (await api.history(granted))[-2:] == [
        "entitlement.quantity_changed",
        "beneficiary.removed",
    ]


async def test_an_add_on_with_no_end_waits_for_its_parents_period(api, org, pro, plans, clock):
    await plans("Base", 0)
    await api.add_on(pro, "Calls", limits=[limit(10, "QUOTA", perUnit=True)])
    base = await api.grant(org, planName="Base", startDate="2027-03-01")
    await api.act(
        "setQuantity", await api.grant(org, "Calls", quantity=5), quantity=2, when="PERIOD_END"
    )
    await api.act("extendEntitlement", base, newEndDate="2027-04-04")
    for day, available in (("04-04", "50"), ("04-05", "20")):
        clock.set(f"2027-{day}T00:00:00Z")
        assert await api.available(org) == available


async def test_with_no_end_there_is_nothing_to_wait_for(api, org, plans):
    await plans("A", 1)
    await plans("B", 1)
    granted = await api.grant(org, planName="A", endDate="9999-12-31")
    later = {"entitlementId": granted, "planName": "B", "when": "PERIOD_END"}
    assert await api.refused("changePlan", **later) == "INVALID_STATE when"
    assert (
        await api.refused("changePlan", **later, newEndDate="2030-01-01")
        == "INVALID_INPUT newEndDate"
    )
