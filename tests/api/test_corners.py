"""Cases where several rules meet."""

import pytest

from tests.support.client import MONTH, YEAR, codes, limit, policy
from tests.support.databases import faults

AUTOMATIC = policy("AUTOMATIC")


@pytest.mark.parametrize("days", [0, 360])
async def test_a_period_renewed_by_hand_keeps_its_dates_under_a_scheduled_plan(
    api, org, pro, clock, days
):
    await api.plan(pro, "Yearly", term=YEAR, renewalPolicy=AUTOMATIC | {"leadDays": 30})
    await api.plan(pro, "Monthly", term=MONTH, renewalPolicy=AUTOMATIC)
    held = await api.grant(org, planName="Yearly")
    paid_until = (await api.act("renewEntitlement", held))["endsAt"]
    assert paid_until == "2029-03-10T12:00:00+00:00"
    clock.advance(days=days)

    changed = await api.act("changePlan", held, planName="Monthly", when="PERIOD_END")
    assert changed["endsAt"] == paid_until


async def test_a_migration_does_not_let_a_scheduled_plan_revive_what_has_lapsed(
    api, org, pro, clock
):
    old = await api.plan(pro, "Old", term=MONTH)
    fixed = await api.plan(pro, "Fixed", term=MONTH, renewalPolicy=policy("NONE"))
    await api.plan(pro, "Rolling", term=MONTH, renewalPolicy=AUTOMATIC)
    held = await api.grant(org, planName="Old")
    await api.act("changePlan", held, planName="Rolling", when="PERIOD_END")
    clock.advance(days=40)

    assert (await api.ok("migratePlan", "moved", fromPlanId=old, toPlanId=fixed))["moved"] == 1
    assert await api.reason(org) == "EXPIRED"


async def test_a_migration_in_grace_does_not_refill_a_quota(api, org, pro, clock):
    terms = {"term": MONTH, "graceDays": 7}
    old = await api.plan(pro, "Old", **terms, limits=[limit(100, "QUOTA")])
    new = await api.plan(pro, "New", **terms, limits=[limit(120, "QUOTA")])
    held = await api.grant(org, planName="Old")
    await api.consume(org, 90)
    clock.advance(days=33)

    await api.ok("migratePlan", "moved", fromPlanId=old, toPlanId=new)
    assert await api.available(org) == "30"
    await api.act("extendEntitlement", held, newEndsAt="2027-04-20T12:00:00Z")
    assert await api.available(org) == "30"
    await api.act("renewEntitlement", held)
    clock.advance(days=8)
    assert await api.available(org) == "120"


@pytest.mark.parametrize("allows_overage", [True, False])
async def test_overage_is_heeded_at_another_instant_as_it_is_now(api, org, allows_overage):
    await api.grant_on_plan(org, limits=[limit(5, allowOverage=allows_overage)])
    for when in ({}, {"at": "2027-04-01T00:00:00Z"}):
        assert (await api.has(org, "credits", quantity=9, **when))["allowed"] == allows_overage


async def test_late_usage_finds_the_present_size_of_a_window_that_goes_on(api, org, pro, clock):
    await api.plan(pro, "Small", limits=[limit(10)])
    await api.plan(pro, "Large", limits=[limit(100)])
    held = await api.grant(org, planName="Small")
    await api.grant_on_plan(org, "Pack", limits=[limit(50)])
    clock.advance(hours=2)
    await api.act("changePlan", held, planName="Large", keepPeriod=True)

    record = {"organizationId": org, "limitKey": "credits", "quantity": 30, "idempotencyKey": "a"}
    selection = "results { ledgerEntries { entitlementId availableAfter } }"
    made = await api.ok(
        "recordUsage", selection, records=[record | {"occurredAt": "2027-03-10T13:00:00Z"}]
    )
    assert made["results"] == [{"ledgerEntries": [{"entitlementId": held, "availableAfter": "70"}]}]


async def test_usage_sent_with_late_usage_is_not_charged_to_a_scheduled_plan(api, org, pro, clock):
    terms = {"term": MONTH, "renewalPolicy": AUTOMATIC}
    await api.plan(pro, "Large", **terms, limits=[limit(1000, "QUOTA")])
    await api.plan(pro, "Small", **terms, limits=[limit(100, "QUOTA")])
    held = await api.grant(org, planName="Large")
    await api.act("changePlan", held, planName="Small", when="PERIOD_END")
    clock.advance(hours=2)

    record = {"organizationId": org, "limitKey": "credits"}
    late = record | {"quantity": 1, "idempotencyKey": "a", "occurredAt": "2027-03-10T13:00:00Z"}
    await api.ok("recordUsage", records=[late, record | {"quantity": 400, "idempotencyKey": "b"}])
    assert await api.available(org) == "599"
    clock.advance(days=31)
    assert await api.available(org) == "100"


async def test_a_plan_with_no_end_drops_a_quantity_that_waited_for_the_end(api, org, pro):
    await api.plan(pro, "Monthly", term=MONTH)
    await api.plan(pro, "Lifetime")
    held = await api.grant(org, planName="Monthly")
    await api.act("setQuantity", held, quantity=3, when="PERIOD_END")

    changed = await api.ok("changePlan", entitlementId=held, planName="Lifetime")
    assert "SCHEDULED_CHANGE_DROPPED" in codes(changed)
    assert await api.detail(held, "scheduledChange { quantity }") == {"scheduledChange": None}


async def test_late_usage_may_name_an_entitlement_that_has_since_been_revoked(api, org, clock):
    held = await api.grant_on_plan(org, limits=[limit(10)])
    clock.advance(hours=2)
    await api.act("revokeEntitlement", held)

    record = {"organizationId": org, "limitKey": "credits", "quantity": 3, "entitlementId": held}
    late = record | {"idempotencyKey": "a", "occurredAt": "2027-03-10T13:00:00Z"}
    records = [late, record | {"idempotencyKey": "b"}]
    made = await api.ok("recordUsage", "results { userErrors { code } }", records=records)
    assert [each["userErrors"] for each in made["results"]] == [[], [{"code": "NOT_ENTITLED"}]]


async def test_what_never_started_renews_itself_once_it_is_renewed_to_a_date(api, org, pro, clock):
    await api.plan(pro, "Lifetime")
    await api.plan(pro, "Monthly", term=MONTH, renewalPolicy=AUTOMATIC)
    held = await api.grant(org, planName="Lifetime", startDate="2027-04-01")
    await api.act("cancelEntitlement", held)
    await api.act("changePlan", held, planName="Monthly", keepPeriod=True)

    await api.act("renewEntitlement", held, newEndDate="2027-04-30")
    clock.set("2027-05-10T00:00:00Z")
    assert await api.reason(org) == "GRANTED"


@pytest.mark.parametrize(("change", "left"), [("plan", "1000"), ("add-on", "500")])
async def test_a_window_with_usage_dated_ahead_is_left_what_the_last_terms_give(
    api, org, pro, clock, database_url, change, left
):
    rolling = {"resetEvery": {"count": 1, "unit": "HOUR"}, "rollover": {"windows": 1}}
    await api.plan(pro, "Small", limits=[limit(100, "QUOTA", **rolling)])
    await api.plan(pro, "Large", limits=[limit(1000, "QUOTA", **rolling)])
    await api.add_on(pro, "Lift", limits=[limit(500, "QUOTA", combine="RAISE_TO")])
    held = await api.grant(org, planName="Small")
    clock.advance(minutes=58)
    record = {"organizationId": org, "limitKey": "credits", "quantity": 1, "idempotencyKey": "a"}
    await api.ok("recordUsage", records=[record | {"occurredAt": "2027-03-10T13:01:00Z"}])

    if change == "plan":
        await api.act("changePlan", held, planName="Large", keepPeriod=True)
    else:
        await api.grant(org, "Lift")
    clock.advance(minutes=10)
    assert await api.detail(held, "limits { carried }") == {"limits": [{"carried": left}]}
    assert await faults(database_url) == []


async def test_a_check_heeds_capacity_that_is_still_in_use_on_what_has_expired(api, org, clock):
    await api.grant_on_plan(org, limits=[limit(5, "CAPACITY")])
    await api.grant_on_plan(org, "Extra", term=MONTH, limits=[limit(3, "CAPACITY")])
    await api.consume(org, 3)
    clock.advance(days=40)

    assert await api.available(org) == "2"
    assert await api.reason(org, limitKey="credits", quantity=2) == "GRANTED"
    assert await api.reason(org, limitKey="credits", quantity=3) == "LIMIT_EXCEEDED"


@pytest.mark.parametrize(("drawn", "left"), [(0, "20"), (30, "70")])
async def test_joining_two_windows_takes_back_only_a_refill_that_is_untouched(
    api, org, clock, drawn, left
):
    held = await api.grant_on_plan(org, term=MONTH, limits=[limit(100, "QUOTA")])
    await api.consume(org, 80)
    await api.act("renewEntitlement", held)
    clock.advance(days=35)
    if drawn:
        await api.consume(org, drawn)

    await api.act("renewEntitlement", held, newEndDate="2027-04-05")
    await api.act("extendEntitlement", held, newEndDate="2027-05-31")
    assert await api.available(org) == left
