from tests.support.client import facet


async def test_a_grant_with_no_end_stays_in_force(api, org, pro, clock):
    granted = await api.grant(org, notes="Founding customer")
    clock.set("2090-01-01T00:00:00Z")
    assert await api.by_name(org) == {
        "id": granted,
        "organizationId": org,
        "entitlementDefinitionId": pro,
        "startDate": "2027-03-10",
        "endDate": None,
        "notes": "Founding customer",
        "isInForce": True,
        "daysRemaining": None,
        "facetInstances": [],
    }


async def test_a_thirty_day_trial_counts_its_days_down(api, org, clock):
    await api.definition("Trial", defaultTermDays=30)
    await api.grant(org, "Trial", startDate="2027-03-10")
    for now, days, in_force in [
        ("2027-03-10T12:00:00Z", 29, True),
        ("2027-04-08T23:59:59.999999Z", 0, True),
        ("2027-04-09T00:00:00Z", -1, False),
    ]:
        clock.set(now)
        trial = await api.by_name(org, "Trial")
        assert (trial["daysRemaining"], trial["isInForce"]) == (days, in_force)
        assert trial["endDate"] == "2027-04-08"


async def test_an_annual_subscription_is_renewed_by_name(api, org, pro):
    await api.facet(pro, "Tier")
    await api.grant(
        org, startDate="2026-04-01", endDate="2027-03-31", notes="PO 7", facets=[facet("Tier", "a")]
    )
    found = await api.by_name("external:acme", "  pRO ")
    await api.act("renewEntitlement", found["id"], newEndDate="2028-03-31")
    assert await api.by_name(org) == found | {"endDate": "2028-03-31", "daysRemaining": 387}


async def test_beta_access_is_revoked_by_name(api, org):
    await api.definition("Beta Access")
    await api.grant(org, "Beta Access")
    found = await api.by_name(org, "beta access")
    await api.act("revokeEntitlement", found["id"], organizationId=org)
    assert await api.by_name(org, "Beta Access") is None
    assert await api.listed() == []
    assert (await api.instance(found["id"]))["isInForce"] is False
    assert await api.history(found["id"]) == ["entitlement.granted", "entitlement.revoked"]


async def test_a_tier_is_chosen_from_three_names_in_one_request(api, org, statements):
    for name in ("Basic", "Pro", "Enterprise"):
        await api.definition(name)
    await api.grant(org, "Pro")
    statements.clear()
    look_ups = " ".join(
        f'{name.lower()}: entitlementInstanceByName(entitlementDefinitionName: "{name}") '
        "{ isInForce }"
        for name in ("Enterprise", "Pro", "Basic")
    )
    tiers = await api.query(f'{{ organization(id: "external:acme") {{ {look_ups} }} }}')
    assert tiers == {"enterprise": None, "pro": {"isInForce": True}, "basic": None}
    assert statements == ["organizations.by_refs", "entitlements.by_name"]


async def test_ten_seats_are_granted_in_one_call(api, org):
    await api.definition("Seat", allowMultipleInstances=True)
    seats = [{"entitlementDefinitionName": "Seat", "notes": f"Seat {n}"} for n in range(10)]
    made = await api.ok("grantEntitlements", organizationId=org, grants=seats)
    ids = [seat["id"] for seat in made["entitlementInstances"]]
    assert await api.listed(entitlementDefinitionName="seat") == ids
    assert (await api.instance(ids[7]))["notes"] == "Seat 7"


async def test_facet_values_keep_their_order_without_repeats(api, org, pro):
    modules = await api.facet(pro, "Modules")
    granted = await api.grant(org, facets=[facet("MODULES", "sso", "audit", "sso", "api")])
    [held] = (await api.instance(granted))["facetInstances"]
    assert held == {
        "id": held["id"],
        "facetDefinitionId": modules,
        "facetDefinitionName": "Modules",
        "values": ["sso", "audit", "api"],
    }


NESTED = """{ organizations(first: 250) { nodes { name entitlementInstances { totalCount nodes {
    entitlementDefinition { name facetDefinitions { name } } organization { name }
    facetInstances { facetDefinitionName values }
    runtime { issuedBy plan { name } availableActions limits { key } periods { nodes { status } }
        beneficiaries { totalCount } history { nodes { type } } quantityLedger { nodes { id } } }
} } } } }"""


async def test_the_nested_query_runs_as_many_statements_for_100_organizations_as_for_1(
    api, statements
):
    starter = await api.definition("Starter", grantOnOrganizationCreate=True)
    await api.facet(starter, "Tier")
    counts = []
    for more in (1, 99):
        for _ in range(more):
            await api.organization()
        await api.query(NESTED)  # The server now has the catalog.
        statements.clear()
        found = (await api.query(NESTED))["nodes"]
        counts.append((len(found), len(statements)))
        assert all(len(each["entitlementInstances"]["nodes"]) == 1 for each in found)
    assert counts == [(1, counts[0][1]), (100, counts[0][1])]
