import pytest

from tests.support.client import MONTH, YEAR, codes, entity, facet, limit, policy, values_of


async def change(api, granted, plan):
    """The warnings' codes."""
    changed = await api.ok("changePlan", entitlementId=granted, planName=plan)
    return [warning["code"] for warning in changed["warnings"]]


async def facets(api, granted):
    held = await api.instance(granted, "facetInstances { facetDefinitionName values }")
    return held["facetInstances"]


@pytest.mark.parametrize(
    ("old_reset", "new_reset", "available"),
    [(None, None, "100"), (None, YEAR, "100"), (YEAR, YEAR, "10")],
)
async def test_a_change_in_grace_carries_only_a_window_that_still_runs(
    api, org, pro, clock, old_reset, new_reset, available
):
    for name, reset in (("Old", old_reset), ("New", new_reset)):
        limits = [limit(100, "QUOTA", resetEvery=reset)]
        await api.plan(pro, name, term=MONTH, graceDays=7, limits=limits)
    granted = await api.grant(org, planName="Old")
    await api.consume(org, 90)
    clock.advance(days=33)
    assert await api.reason(org) == "IN_GRACE"
    await change(api, granted, "New")
    assert await api.available(org) == available


@pytest.mark.parametrize(
    ("old_reset", "resets_on"), [(MONTH, "2028-03-10"), (None, "2028-03-10"), (YEAR, "2027-06-01")]
)
async def test_a_quota_of_a_new_length_counts_from_the_change(api, org, pro, old_reset, resets_on):
    await api.plan(pro, "Old", limits=[limit(100, "QUOTA", resetEvery=old_reset)])
    await api.plan(pro, "Annual", term=YEAR, limits=[limit(1200, "QUOTA", resetEvery=YEAR)])
    granted = await api.grant(org, planName="Old", startDate="2026-06-01")
    await api.consume(org, 50)
    [quota] = (await api.act("changePlan", granted, planName="Annual"))["limits"]
    assert (quota["available"], quota["resetsAt"][:10]) == ("1150", resets_on)


async def test_each_of_the_old_plans_facet_values_goes_and_each_set_by_hand_stays(api, org, pro):
    await api.facet(pro, "Modules")
    await api.facet(pro, "Tier", allowMultipleValues=False)
    await api.plan(pro, "Free")
    await api.plan(pro, "Team", facets=[facet("Modules", "sso")])
    await api.plan(pro, "Large", facets=[facet("Modules", "sso", "audit"), facet("Tier", "gold")])
    by_hand = [facet("Modules", "sso", "beta"), facet("Tier", "silver")]
    granted = await api.grant(org, planName="Team", facets=by_hand)
    await change(api, granted, "Large")
    assert await facets(api, granted) == [
        facet("Modules", "sso", "audit", "beta"),
        facet("Tier", "gold"),
    ]
    assert await change(api, granted, "Free") == []
    assert await facets(api, granted) == [facet("Modules", "beta")]


async def test_a_required_facet_that_the_new_plan_lacks_stays_with_a_warning(api, org, pro):
    await api.facet(pro, "Tier", isRequired=True)
    await api.plan(pro, "Free")
    await api.plan(pro, "Large", facets=[facet("Tier", "gold")])
    granted = await api.grant(org, planName="Large")
    assert await change(api, granted, "Free") == ["FACET_KEPT"]
    assert await facets(api, granted) == [facet("Tier", "gold")]


async def test_a_change_to_or_from_seats_says_who_is_covered(api, org, pro):
    await api.plan(pro, "Site")
    await api.plan(pro, "Team", maxBeneficiaries=2)
    granted = await api.grant(org, planName="Site")
    assert await change(api, granted, "Team") == ["BENEFICIARIES_ONLY"]
    await api.act("addBeneficiary", granted, entity=entity("ann"))
    assert await change(api, granted, "Site") == ["BENEFICIARIES_ONLY"]
    await api.act("removeBeneficiary", granted, entity=entity("ann"))
    assert await api.reason(org, beneficiary=entity("bob")) == "NOT_A_BENEFICIARY"
    await change(api, granted, "Team")
    assert await change(api, granted, "Site") == []
    assert await api.reason(org, beneficiary=entity("bob")) == "GRANTED"


@pytest.mark.parametrize(
    ("family", "reset", "a_month_on"),
    [
        ("BALANCE", None, "915"),
        ("CAPACITY", None, "915"),
        ("QUOTA", None, "1000"),
        ("QUOTA", MONTH, "1000"),
    ],
)
async def test_an_upgrade_does_not_hand_back_what_was_used(
    api, org, pro, clock, family, reset, a_month_on
):
    for name, quantity in (("Small", 100), ("Large", 1000), ("Tiny", 10)):
        limits = [limit(quantity, family, resetEvery=reset)]
        await api.plan(pro, name, term=MONTH, renewalPolicy=policy("AUTOMATIC"), limits=limits)
    granted = await api.grant(org, planName="Small")
    clock.advance(days=40)
    await api.consume(org, 80)
    hold = await api.reserve(org, 10)
    clock.advance(minutes=1)
    await api.act("changePlan", granted, planName="Tiny")
    assert await api.available(org) == "-80"
    spend = {"organizationId": org, "limitKey": "credits", "quantity": 1}
    assert "LIMIT_EXCEEDED" in await api.refused("consumeQuantity", **spend)
    await api.act("changePlan", granted, planName="Large")
    committed = await api.ok("commitReservation", reservationId=hold, quantity=5)
    assert committed["balance"]["available"] == "915"
    clock.advance(days=31)
    assert await api.available(org) == a_month_on


@pytest.mark.parametrize("quota", [limit(100, "QUOTA", resetEvery=r) for r in (MONTH, None)])
async def test_a_detour_through_a_plan_without_the_quota_refills_nothing(
    api, org, pro, clock, quota
):
    await api.plan(pro, "Paid", term=MONTH, limits=[quota])
    await api.plan(pro, "Free")
    granted = await api.grant(org, planName="Paid")
    await api.consume(org, 90)
    for days_away, available in [(1, "10"), (40, "100")]:
        clock.advance(days=1)
        await api.act("changePlan", granted, planName="Free")
        clock.advance(days=days_away)
        await api.act("changePlan", granted, planName="Paid")
        assert await api.available(org) == available


@pytest.mark.parametrize("when", ["NOW", "PERIOD_END"])
async def test_an_override_that_withholds_what_the_new_plan_gives_is_named(api, org, pro, when):
    kinds = {"sso": "BOOLEAN", "regions": "LIST"} | dict.fromkeys(("a", "b", "c", "d"), "NUMBER")
    for key, kind in kinds.items():
        await api.feature(key, kind)
    await api.plan(pro, "Trial", term=MONTH, limits=[limit(100)])
    given = values_of({"sso": True, "regions": ["eu"]})
    given += values_of(dict.fromkeys("abcd", 5), perUnit=True)
    await api.plan(pro, "Paid", term=MONTH, limits=[limit(None)], features=given)
    granted = await api.grant(org, planName="Trial", quantity=2)
    for key, value in {"credits": 200, "sso": False, "regions": ["us", "eu"], "a": 9}.items():
        await api.override(granted, key, value)
    await api.override(granted, "b", 10)
    await api.override(granted, "c", 1, mode="AT_LEAST")
    await api.override(granted, "d", 1, endsAt="2027-03-20T00:00:00Z")
    change = {"entitlementId": granted, "planName": "Paid", "when": when}
    changed = await api.ok("changePlan", "warnings { code message }", **change)
    kept = [w["message"].split("'")[1] for w in changed["warnings"] if w["code"] == "OVERRIDE_KEPT"]
    assert kept == ["credits", "sso", "a", *(["d"] if when == "NOW" else [])]


async def test_so_is_an_add_ons_whose_change_waits_for_its_parents_period(api, org, pro):
    await api.plan(pro, "Base", term=MONTH)
    boost = await api.add_on(pro, "Boost", limits=[limit(100)])
    await api.plan(boost, "More", addOn={"baseDefinitionId": pro}, limits=[limit(500)])
    await api.grant(org, planName="Base")
    added = await api.grant(org, "Boost", planName="Boost")
    await api.override(added, "credits", 200)
    changed = await api.ok("changePlan", entitlementId=added, planName="More", when="PERIOD_END")
    assert codes(changed) == ["OVERRIDE_KEPT"]
