import pytest

from tests.support.client import MONTH, codes, entity, limit, policy, values_of

CALLS = {"family": "QUOTA", "resetEvery": MONTH}


@pytest.fixture
async def base(api, org, pro):
    await api.feature("participants", "NUMBER")
    await api.feature("sso")
    for name, calls in (("Team", 10_000), ("Free", 100)):
        await api.plan(
            pro,
            name,
            term=MONTH,
            graceDays=2,
            features=values_of({"participants": 100}),
            limits=[limit(calls, **CALLS)],
        )
    return await api.grant(org, planName="Team", startDate="2027-03-01")


async def test_a_number_is_raised_to_an_add_ons_and_not_added(api, org, pro, base):
    await api.add_on(pro, "Large", features=values_of({"participants": 1000}))
    await api.add_on(
        pro, "Guests", features=values_of({"participants": 5}, combine="ADD", perUnit=True)
    )
    await api.grant(org, "Large")
    assert await api.value(org, "participants") == 1000
    await api.grant(org, "Guests", quantity=2)
    assert await api.value(org, "participants") == 1010


async def test_sixty_units_are_one_entitlement_that_refills_with_its_parent(
    api, org, pro, base, clock
):
    await api.add_on(pro, "Calls", limits=[limit(1000, "QUOTA", perUnit=True)])
    added = await api.grant(org, "Calls", quantity=60)
    assert await api.available(org) == "70000"
    shown = await api.detail(base, "addOns { quantity parent { quantity } limits { resetsAt } }")
    refill = [{"resetsAt": "2027-04-01T00:00:00+00:00"}]
    assert shown == {"addOns": [{"quantity": 60, "parent": {"quantity": 1}, "limits": refill}]}
    assert await api.reason(org, limitKey="credits", quantity=70_000) == "GRANTED"
    assert await api.reason(org, "Calls", limitKey="credits", quantity=60_001) == "LIMIT_EXCEEDED"
    await api.consume(org, 65_000)
    await api.act("setQuantity", added, quantity=58)
    assert await api.available(org) == "3000"
    await api.act("renewEntitlement", base)
    clock.set("2027-04-01T00:00:00Z")
    assert await api.available(org) == "68000"


async def test_a_raised_limit_keeps_its_usage_as_either_side_changes(api, org, pro, base):
    await api.add_on(pro, "More", limits=[limit(50_000, combine="RAISE_TO", **CALLS)])
    await api.consume(org, 9_000)
    more = await api.grant(org, "More")
    await api.consume(org, 20_000, entitlementId=more)
    assert (await api.has(org, "credits"))["sources"] == {base: 10_000, more: 50_000}
    await api.act("changePlan", base, planName="Free", keepPeriod=True)
    assert await api.available(org) == "21000"
    await api.act("revokeEntitlement", more)
    assert await api.available(org) == "-28900"


async def test_an_add_on_shows_its_parents_state_in_every_view(api, org, pro, base, clock):
    await api.add_on(pro, "SSO", features=values_of({"sso": True}), limits=[limit(1, key="logins")])
    added = await api.grant(org, "SSO")

    async def assert_state(state, reason):
        now = clock().isoformat()
        shown = await api.detail(added, f'effectiveState then: effectiveState(at: "{now}")')
        assert shown == {"effectiveState": state, "then": state}
        assert await api.listed(entitlementDefinitionName="SSO", states=[state]) == [added]
        assert await api.reason(org, "SSO") == (await api.has(org, "sso"))["reason"] == reason
        in_force = state in ("ACTIVE", "IN_GRACE")
        assert (await api.instance(added))["isInForce"] == in_force
        assert (await api.balance(org, "logins") is not None) == in_force
        assert ("CONSUME" in (await api.detail(added))["availableActions"]) == in_force

    await assert_state("ACTIVE", "GRANTED")
    assert (await api.check(org, "SSO"))["validUntil"] == "2027-04-01T00:00:00+00:00"
    await api.act("suspendEntitlement", base)
    await assert_state("SUSPENDED", "SUSPENDED")
    assert (
        await api.refused("resumeEntitlement", entitlementId=added) == "INVALID_STATE entitlementId"
    )
    await api.act("resumeEntitlement", base)
    clock.set("2027-04-01T00:00:00Z")
    await assert_state("IN_GRACE", "IN_GRACE")
    clock.advance(days=2)
    await assert_state("EXPIRED", "EXPIRED")
    await api.act("renewEntitlement", base)
    await assert_state("ACTIVE", "GRANTED")
    await api.act("revokeEntitlement", base)
    await assert_state("REVOKED", "REVOKED")
    assert (await api.history(added))[-1] == "entitlement.revoked"


async def test_a_grant_that_breaks_an_add_ons_terms_is_refused_with_the_cause(api, org, pro, base):
    async def refusal(name, owner=org, **more):
        given = {"organizationId": owner, "entitlementDefinitionName": name, **more}
        return await api.refused("grantEntitlement", **given), api.last_message

    audit = await api.add_on(pro, "Audit")
    await api.add_on(pro, "Ads", availableFor=["Free"])
    await api.add_on(pro, "Archive", requires=[audit])
    await api.add_on(pro, "Privacy", excludes=[audit])
    state = "INVALID_STATE planName"
    assert await refusal("Ads") == (state, "'Ads' is not sold for plan 'Team' of 'Pro'.")
    assert await refusal("Archive") == (state, "'Archive' requires 'Audit'.")
    assert "does not hold" in (await refusal("Audit", await api.organization()))[1]
    privacy = await api.grant(org, "Privacy")
    assert await refusal("Audit") == (state, "'Privacy' excludes 'Audit'.")
    await api.act("revokeEntitlement", privacy)
    refused, _ = await refusal("Audit", parentEntitlementId=privacy)
    assert refused == "NOT_FOUND parentEntitlementId"
    await api.grant(org, "Audit", parentEntitlementId=f"runtime:{base}")
    assert await refusal("Privacy") == (state, "'Privacy' excludes 'Audit'.")
    nested = {"entitlementDefinitionId": pro, "name": "X", "addOn": {"baseDefinitionId": audit}}
    assert await api.refused("createPlan", **nested) == "INVALID_INPUT addOn.baseDefinitionId"


async def test_a_parent_may_come_earlier_in_the_same_call(api, pro, base):
    await api.add_on(pro, "SSO", features=values_of({"sso": True}))
    other = await api.organization()
    grants = [{"entitlementDefinitionName": "SSO"}, {"entitlementDefinitionName": "Pro"}]
    grants[1]["planId"] = (await api.detail(base))["plan"]["id"]
    refusal = await api.refused("grantEntitlements", organizationId=other, grants=grants)
    assert refusal == "INVALID_STATE grants.0.planName"
    await api.ok("grantEntitlements", organizationId=other, grants=grants[::-1])
    assert await api.value(other, "sso") is True


async def test_a_change_that_strands_add_ons_names_one_or_ends_them(api, org, pro, base):
    audit = await api.add_on(pro, "Audit", availableFor=["Team"])
    await api.add_on(pro, "Archive", requires=[audit])
    first, second = [await api.grant(org, name) for name in ("Audit", "Archive")]
    assert (
        await api.refused("revokeEntitlement", entitlementId=first) == "INVALID_STATE entitlementId"
    )
    assert "add-on #3: 'Archive' requires 'Audit'" in api.last_message
    downgrade = {"entitlementId": base, "planName": "Free"}
    assert await api.refused("changePlan", **downgrade) == "INVALID_STATE planName"
    assert "add-on #2: 'Audit' is not sold for plan 'Free'" in api.last_message
    assert await api.listed(planName="Team") == [base]
    await api.ok("changePlan", **downgrade, endAddOns=True)
    assert await api.listed(states=["REVOKED"]) == [first, second]


async def test_a_scheduled_downgrade_ends_add_ons_at_its_instant_with_no_job(api, org, pro, clock):
    for name in ("Team", "Free"):
        await api.plan(pro, name, term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    await api.add_on(pro, "Audit", availableFor=["Team"])
    await api.add_on(pro, "Logs", availableFor=["Team"])
    base, audit = await api.grant(org, planName="Team"), await api.grant(org, "Audit")
    later = {"entitlementId": base, "planName": "Free", "when": "PERIOD_END"}
    assert await api.refused("changePlan", **later) == "INVALID_STATE planName"
    await api.ok("changePlan", **later, endAddOns=True)
    await api.act("cancelScheduledChange", base)
    assert (await api.check(org, "Audit"))["validUntil"] is None
    await api.ok("changePlan", **later, endAddOns=True)
    made = await api.ok("grantEntitlement", organizationId=org, entitlementDefinitionName="Logs")
    assert codes(made) == ["ENDS_WITH_CHANGE"]
    assert await api.reason(org, "Audit", at="2027-04-10T12:00:00Z") == "REVOKED"
    clock.set("2027-04-10T12:00:00Z")
    assert (await api.listed(), await api.by_name(org, "Audit")) == ([base], None)
    await api.act("changePlan", base, planName="Team")
    assert await api.reason(org, "Logs") == "REVOKED"
    assert await api.grant(org, "Audit") != audit


async def test_cancelling_an_add_on_lets_it_run_to_its_parents_end(api, org, pro, base, clock):
    await api.add_on(pro, "SSO")
    cancelled = await api.act("cancelEntitlement", await api.grant(org, "SSO"))
    assert cancelled["endsAt"] == "2027-04-01T00:00:00+00:00"
    await api.act("renewEntitlement", base)
    clock.set("2027-04-01T00:00:00Z")
    assert [await api.reason(org, name) for name in ("Pro", "SSO")] == ["GRANTED", "EXPIRED"]


async def test_an_add_on_with_no_seats_of_its_own_covers_whom_its_parent_does(api, org, pro, base):
    await api.add_on(pro, "SSO", features=values_of({"sso": True}))
    await api.grant(org, "SSO")
    await api.act("addBeneficiary", base, entity=entity("ann"))
    for name, reason in (("ann", "GRANTED"), ("bob", "NOT_A_BENEFICIARY")):
        assert (await api.has(org, "sso", beneficiary=entity(name)))["reason"] == reason
        assert await api.reason(org, "SSO", beneficiary=entity(name)) == reason
