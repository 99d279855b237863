import asyncio

from tests.support.client import MONTH, YEAR, facet, limit, policy

NAMED = "query ($name: String) { entitlementDefinition(name: $name) { name } }"


async def test_names_match_without_regard_to_case_form_or_space(api):
    await api.definition(" Café Straße ")
    for spelling in ("CAFE\u0301 STRASSE", "café straße\u00a0", "Ｃafé Straße"):
        assert await api.query(NAMED, name=spelling) == {"name": "Café Straße"}
        taken = await api.refused("createEntitlementDefinition", name=spelling)
        assert taken == "ALREADY_EXISTS name"
    assert await api.query(NAMED, name="Cafe Strasse") is None


async def test_a_definition_is_edited_field_by_field(api):
    chosen = await api.definition(description="Old", defaultTermDays=5)
    await api.definition("Taken")
    edit = {"entitlementDefinitionId": chosen}
    edited = await api.ok("updateEntitlementDefinition", **edit, name="PRO", defaultTermDays=None)
    assert edited["entitlementDefinition"] == {
        "id": chosen,
        "name": "PRO",
        "description": "Old",
        "isActive": True,
        "allowMultipleInstances": False,
        "defaultTermDays": None,
    }
    for given, expected in [
        ({"name": "taken"}, "ALREADY_EXISTS name"),
        ({"defaultTermDays": 0}, "INVALID_INPUT defaultTermDays"),
    ]:
        assert await api.refused("updateEntitlementDefinition", **edit, **given) == expected
    assert (
        await api.refused("createEntitlementDefinition", name="X", id=chosen) == "ALREADY_EXISTS id"
    )


async def test_multiple_instances_cannot_be_turned_off_while_two_are_held(api, org):
    definition = await api.definition(allowMultipleInstances=True)
    first, _ = await api.grant(org), await api.grant(org)
    edit = {"entitlementDefinitionId": definition, "allowMultipleInstances": False}
    refusal = await api.refused("updateEntitlementDefinition", **edit)
    assert refusal == "INVALID_STATE allowMultipleInstances"
    assert "'Acme'" in api.last_message
    await api.act("revokeEntitlement", first)
    await api.ok("updateEntitlementDefinition", **edit)
    again = {"organizationId": org, "entitlementDefinitionId": definition}
    assert "ALREADY_GRANTED" in await api.refused("grantEntitlement", **again)
    await api.ok("updateEntitlementDefinition", **edit | {"allowMultipleInstances": True})
    await api.ok("grantEntitlement", **again)


async def test_that_edit_and_a_second_grant_never_both_succeed(api, org):
    for attempt in range(8):
        definition = await api.definition(f"Seat {attempt}", allowMultipleInstances=True)
        await api.grant(org, f"Seat {attempt}")
        named = {"entitlementDefinitionId": definition}
        replies = await asyncio.gather(
            api.call("updateEntitlementDefinition", **named, allowMultipleInstances=False),
            api.call("grantEntitlement", **named, organizationId=org),
        )
        assert sum(len(reply["userErrors"]) for reply in replies) == 1


async def test_deactivating_stops_new_grants_and_leaves_issued_ones(api, org, pro):
    granted = await api.grant(org, endDate="2027-12-31")
    await api.ok("deactivateEntitlementDefinition", entitlementDefinitionId=pro)
    new = {"organizationId": await api.organization("New"), "entitlementDefinitionId": pro}
    assert await api.refused("grantEntitlement", **new) == "INACTIVE entitlementDefinitionId"
    await api.act("renewEntitlement", granted, newEndDate="2028-12-31")
    assert await api.reason(org) == "GRANTED"
    await api.ok("activateEntitlementDefinition", entitlementDefinitionId=pro)
    await api.ok("grantEntitlement", **new)


async def test_only_what_is_unused_can_be_deleted(api, org, pro):
    used, unused = await api.facet(pro, "Used"), await api.facet(pro, "Unused")
    issued, idle = await api.plan(pro, "Issued"), await api.plan(pro, "Idle")
    granted = await api.grant(org, planId=issued, facets=[facet("Used", "x")])
    await api.act("revokeEntitlement", granted)
    spare = await api.definition("Spare")
    await api.facet(spare, "Tier")
    await api.plan(spare, facets=[facet("Tier", "a")], limits=[limit(1)])
    for mutation, field, in_use, free in [
        ("deleteEntitlementDefinition", "entitlementDefinitionId", pro, spare),
        ("deleteFacetDefinition", "facetDefinitionId", used, unused),
        ("deletePlan", "planId", issued, idle),
    ]:
        assert await api.refused(mutation, **{field: in_use}) == f"INVALID_STATE {field}"
        assert "entitlement #1" in api.last_message
        assert (await api.ok(mutation, **{field: free}))["deletedId"] == free
        assert await api.refused(mutation, **{field: free}) == f"NOT_FOUND {field}"


async def test_a_facet_edit_that_held_values_contradict_is_refused(api, org, pro):
    modules, region = await api.facet(pro, "Modules"), await api.facet(pro, "Region")
    granted = await api.grant(org, facets=[facet("Modules", "a", "b")])
    await api.plan(pro, facets=[facet("Region", "eu")])
    for facet_id, edit, culprit in [
        (modules, {"allowMultipleValues": False}, "entitlement #1"),
        (modules, {"allowedValues": ["a"]}, "entitlement #1"),
        (region, {"isRequired": True}, "entitlement #1"),
        (region, {"allowedValues": ["us"]}, "plan Standard"),
    ]:
        refusal = await api.refused("updateFacetDefinition", facetDefinitionId=facet_id, **edit)
        assert refusal == f"INVALID_STATE {next(iter(edit))}"
        assert culprit in api.last_message
    new = {"entitlementDefinitionId": pro, "name": "New", "isRequired": True}
    assert await api.refused("createFacetDefinition", **new) == "INVALID_STATE isRequired"
    assert (
        await api.refused("createFacetDefinition", **new | {"name": "region"})
        == "ALREADY_EXISTS name"
    )
    await api.ok(
        "updateFacetDefinition", facetDefinitionId=modules, name="Add-ons", isRequired=True
    )
    [held] = (await api.instance(granted))["facetInstances"]
    assert held["facetDefinitionName"] == "Add-ons"


async def test_a_starter_definition_cannot_require_a_facet(api, pro):
    starter = await api.definition("Starter", grantOnOrganizationCreate=True)
    required = {"name": "Tier", "isRequired": True}
    refusal = await api.refused(
        "createFacetDefinition", entitlementDefinitionId=starter, **required
    )
    assert refusal == "INVALID_STATE isRequired"
    await api.facet(pro, **required)
    edit = {"entitlementDefinitionId": pro, "grantOnOrganizationCreate": True}
    refusal = await api.refused("updateEntitlementDefinition", **edit)
    assert refusal == "INVALID_STATE grantOnOrganizationCreate"


async def test_setting_facets_changes_only_those_named(api, org, pro):
    await api.facet(pro, "Tier", isRequired=True)
    await api.facet(pro, "Modules")
    old = await api.facet(pro, "Old")
    grant = {"organizationId": org, "entitlementDefinitionId": pro}
    assert await api.refused("grantEntitlement", **grant) == "INVALID_INPUT facets"
    granted = await api.grant(
        org, facets=[facet("Tier", "a"), facet("Modules", "m"), facet("Old", "o")]
    )
    tier, _, kept = (await api.instance(granted))["facetInstances"]
    await api.ok("deactivateFacetDefinition", facetDefinitionId=old)
    await api.act("setFacetValues", granted, facets=[facet("Tier", "b"), facet("Modules")])
    assert (await api.instance(granted))["facetInstances"] == [tier | {"values": ["b"]}, kept]
    for facets, expected in [
        ([facet("Tier")], "INVALID_INPUT facets"),
        ([facet("Old", "new")], "INACTIVE facets.0.values"),
    ]:
        assert await api.refused("setFacetValues", entitlementId=granted, facets=facets) == expected


async def test_an_entitlement_keeps_the_plan_version_that_it_was_issued_with(api, org, pro):
    await api.facet(pro, "Tier")
    first = await api.plan(
        pro,
        term=MONTH,
        graceDays=3,
        termsText="Old terms",
        renewalPolicy=policy("MANUAL"),
        limits=[limit(10)],
        facets=[facet("Tier", "a")],
    )
    granted = await api.grant(org, planId=first)
    snapshot = "plan { version } issuedTermsText renewalPolicy { id mode } limits { granted }"
    before = await api.detail(granted, snapshot)
    second = (await api.ok("revisePlan", planId=first, term=YEAR, termsText="New terms"))["plan"]
    assert (second["version"], second["graceDays"], second["term"]) == (2, 3, YEAR)
    assert second["facets"] == [facet("Tier", "a")]
    assert second["limits"] == [{"key": "credits", "quantity": "10"}]
    assert second["renewalPolicy"] == before["renewalPolicy"]
    await api.ok("revisePlan", planId=first, limits=[], renewalPolicy=policy("NONE"))
    await api.ok("deactivatePlan", planId=second["id"])

    assert await api.detail(granted, snapshot) == before
    assert (await api.act("renewEntitlement", granted))["endsAt"] == "2027-05-10T12:00:00+00:00"
    new = {"organizationId": await api.organization(), "entitlementDefinitionId": pro}
    assert await api.refused("grantEntitlement", **new, planId=first) == "INACTIVE planId"
    await api.ok("activatePlan", planId=first)
    old_version = await api.ok("grantEntitlement", **new, planId=first)
    assert [warning["code"] for warning in old_version["warnings"]] == ["PLAN_SUPERSEDED"]
    assert await api.query(
        """{ entitlementDefinition(name: "Pro")
            { plans { version } all: plans(includeSuperseded: true) { version } } }"""
    ) == {"plans": [{"version": 3}], "all": [{"version": n} for n in (1, 2, 3)]}


async def test_bad_plans_are_refused(api, pro):
    await api.plan(pro, "Taken", limits=[limit(1)])
    for given, expected in [
        ({"name": "TAKEN"}, "ALREADY_EXISTS name"),
        ({"term": {"count": 0, "unit": "DAY"}}, "INVALID_INPUT term.count"),
        ({"term": {"count": 101, "unit": "YEAR"}}, "INVALID_INPUT term.count"),
        ({"graceDays": -1}, "INVALID_INPUT graceDays"),
        ({"maxBeneficiaries": 0}, "INVALID_INPUT maxBeneficiaries"),
        ({"renewalPolicy": policy("AUTOMATIC")}, "INVALID_INPUT renewalPolicy.mode"),
        ({"renewalPolicy": policy("MANUAL", -1)}, "INVALID_INPUT renewalPolicy.leadDays"),
        ({"limits": [limit(1, "QUOTA")]}, "INVALID_INPUT limits.0.family"),
        ({"limits": [limit(1), limit(2)]}, "INVALID_INPUT limits.1.key"),
        ({"limits": [limit(-1)]}, "INVALID_INPUT limits.0.quantity"),
        ({"limits": [limit(1, resetEvery=MONTH)]}, "INVALID_INPUT limits.0.resetEvery"),
        ({"facets": [facet("Nope", "x")]}, "NOT_FOUND facets.0.facetDefinitionName"),
    ]:
        plan = {"entitlementDefinitionId": pro, "name": "New"} | given
        assert await api.refused("createPlan", **plan) == expected
