import base64

from graphql import get_named_type

from app.api.core.paging import encode_cursor
from app.api.schema import schema
from tests.support import UNKNOWN_ID
from tests.support.client import MONTH, code_of, entity, facet, limit, policy

PAGE = """query ($first: Int, $after: String, $last: Int, $before: String) {
    organizations(first: $first, after: $after, last: $last, before: $before) {
        edges { cursor node { name } }
        pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }"""


def names(page):
    return "".join(edge["node"]["name"] for edge in page["edges"])


async def test_pages_run_both_ways(api):
    for name in "abcde":
        await api.organization(name)
    for size, cursor, edge, more, expected in [
        ("first", "after", "endCursor", "hasNextPage", ["ab", "cd", "e"]),
        ("last", "before", "startCursor", "hasPreviousPage", ["de", "bc", "a"]),
    ]:
        pages = [await api.query(PAGE, **{size: 2})]
        while (info := pages[-1]["pageInfo"])[more]:
            pages.append(await api.query(PAGE, **{size: 2, cursor: info[edge]}))
        assert [names(page) for page in pages] == expected
    cursors = [edge["cursor"] for edge in (await api.query(PAGE))["edges"]]
    assert names(await api.query(PAGE, after=cursors[0], before=cursors[4])) == "bcd"
    assert (await api.query(PAGE, first=0))["pageInfo"] == {
        "hasNextPage": True,
        "hasPreviousPage": False,
        "startCursor": None,
        "endCursor": None,
    }


async def test_a_page_holds_50_by_default_and_is_counted_only_on_request(api, org, statements):
    await api.definition(allowMultipleInstances=True)
    grants = [{"entitlementDefinitionName": "Pro"}] * 60
    await api.ok("grantEntitlements", organizationId=org, grants=grants)
    query = '{ organization(id: "external:acme") { entitlementInstances { %s nodes { id } } } }'
    statements.clear()
    assert len((await api.query(query % ""))["entitlementInstances"]["nodes"]) == 50
    assert not any("count" in name for name in statements)
    assert (await api.query(query % "totalCount"))["entitlementInstances"]["totalCount"] == 60


async def test_bad_paging_arguments_are_named(api):
    forged = base64.urlsafe_b64encode(b"organization:1:0").decode()
    for arguments in [
        {"first": 251},
        {"first": -1},
        {"last": 251},
        {"first": 1, "last": 1},
        {"after": "nonsense"},
        {"after": ""},
        {"after": "é"},
        {"after": forged},
        {"before": encode_cursor("entitlement", 1)},
        {"before": encode_cursor("organization", 2**70)},
    ]:
        reply = await api.raw(PAGE, **arguments)
        assert code_of(reply) == "INVALID_INPUT"
        assert reply["errors"][0]["extensions"]["field"] == [list(arguments)[-1]]


async def test_filters_combine(api, org):
    definition = await api.definition(allowMultipleInstances=True)
    modules = await api.facet(definition, "Modules")
    await api.definition("Other")
    today = await api.grant(org, endDate="2027-03-10", facets=[facet("Modules", "a", "b")])
    week = await api.grant(org, endDate="2027-03-17", facets=[facet("Modules", "a")])
    later = await api.grant(org, endDate="2027-03-18", beneficiaries=[entity("ann")])
    past = await api.grant(org, startDate="2026-01-01", endDate="2027-03-09")
    endless = await api.grant(org, "Other", coveredResources=[entity("ann")])
    revoked = await api.grant(org, endDate="2027-03-12")
    await api.act("revokeEntitlement", revoked)
    for conditions, expected in [
        ({}, [today, week, later, past, endless]),
        ({"endsOnOrAfter": "2027-03-10", "endsOnOrBefore": "2027-03-17"}, [today, week]),
        ({"endsOnOrAfter": "2027-03-18"}, [later]),
        ({"endsOnOrBefore": "2027-03-09"}, [past]),
        ({"entitlementDefinitionName": "OTHER"}, [endless]),
        ({"entitlementDefinitionName": "Unknown"}, []),
        ({"states": ["EXPIRED", "REVOKED"]}, [past, revoked]),
        ({"states": []}, []),
        ({"facet": facet("modules", "a")}, [today, week]),
        ({"facet": facet("modules")}, [today, week]),
        ({"facet": {"facetDefinitionId": modules, "values": ["b", "a"]}}, [today]),
        ({"facet": facet("modules", "a"), "endsOnOrAfter": "2027-03-11"}, [week]),
        ({"beneficiary": entity("ann")}, [later]),
        ({"resource": entity("ann")}, [endless]),
        ({"beneficiary": entity("ann", "device")}, []),
    ]:
        assert await api.listed(**conditions) == expected, conditions
        nested = await api.query(
            """query ($filter: EntitlementFilter) { organization(id: "external:acme")
                { entitlementInstances(filter: $filter) { totalCount nodes { id } } } }""",
            filter=conditions,
        )
        nodes = [{"id": each} for each in expected]
        assert nested["entitlementInstances"] == {"totalCount": len(nodes), "nodes": nodes}


async def test_the_end_filter_heeds_a_renewal_that_is_not_recorded_yet(api, org, clock):
    granted = await api.grant_on_plan(org, term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    clock.set("2027-04-20T00:00:00Z")
    assert await api.listed(endsOnOrBefore="2027-04-30") == []
    assert await api.listed(endsOnOrAfter="2027-05-10", states=["ACTIVE"]) == [granted]


async def test_by_name_prefers_the_oldest_in_force_then_the_oldest(api, org, clock):
    await api.definition(allowMultipleInstances=True)
    expired = await api.grant(org, startDate="2026-01-01", endDate="2026-12-31")
    current = await api.grant(org, endDate="2027-04-30")
    await api.grant(org, endDate="2027-04-30")
    assert (await api.by_name(org))["id"] == current
    clock.advance(days=100)
    assert (await api.by_name(org))["id"] == expired
    assert await api.by_name(org, "Unknown") is await api.by_name("nonsense") is None


async def test_node_finds_every_kind_by_its_own_id(api, org, pro):
    facet_definition = await api.facet(pro, "Tier")
    plan = await api.plan(pro, limits=[limit(5)])
    granted = await api.grant(org, planId=plan, facets=[facet("Tier", "a")])
    held = await api.consume(org, 1, "reserveQuantity")
    for kind, node_id in {
        "Organization": org,
        "EntitlementDefinition": pro,
        "FacetDefinition": facet_definition,
        "Plan": plan,
        "EntitlementInstance": granted,
        "RuntimeEntitlement": f"runtime:{granted}",
        "FacetInstance": (await api.instance(granted))["facetInstances"][0]["id"],
        "LedgerEntry": held["ledgerEntries"][0]["id"],
        "Reservation": held["reservation"]["id"],
        "Event": (await api.history(granted, "id"))[0]["id"],
    }.items():
        found = await api.query("query ($id: ID!) { node(id: $id) { __typename id } }", id=node_id)
        assert found == {"__typename": kind, "id": node_id}
    for node_id in (UNKNOWN_ID, f"runtime:{org}", "nonsense"):
        assert await api.query("query ($id: ID!) { node(id: $id) { id } }", id=node_id) is None


async def test_either_id_or_the_number_names_an_entitlement(api, org, pro):
    granted = await api.grant(org)
    detail = await api.detail(granted.upper())
    assert detail["id"] == f"runtime:{granted}"
    assert await api.instance(detail["id"], "id") == {"id": granted}
    by_number = "query ($n: Int) { runtimeEntitlement(number: $n) { id } }"
    assert await api.query(by_number, n=detail["entitlementNumber"]) == {"id": detail["id"]}
    assert await api.query(by_number, n=999) is None
    assert code_of(await api.raw(by_number)) == "INVALID_INPUT"


async def test_a_list_shows_the_same_with_or_without_runtime(api, org, clock):
    definition = await api.definition(allowMultipleInstances=True)
    await api.plan(definition, "Auto", term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    await api.plan(definition, "Hand", term=MONTH, graceDays=5)
    await api.add_on(definition, "Extra")
    ids = [await api.grant(org, planName=name) for name in ("Auto", "Auto", "Hand", "Hand")]
    await api.act("changePlan", ids[1], planName="Hand", when="PERIOD_END")
    await api.act("suspendEntitlement", ids[3])
    await api.grant(org, "Extra", parentEntitlementId=ids[2])
    await api.grant(org, planName="Hand", startDate="2027-04-12")
    fields = " ".join(
        f"{name} {{ id }}" if hasattr(get_named_type(field.type), "fields") else name
        for name, field in schema._schema.type_map["EntitlementInstance"].fields.items()
        if name != "runtime"
    )
    query = "{ entitlementInstances { nodes { %s } } %s }"
    for day in ("03-11", "04-12", "06-01"):
        clock.set(f"2027-{day}T00:00:00Z")
        whole = await api.query(
            query % (fields, "x: entitlementInstances { nodes { runtime { id } } }")
        )
        assert await api.query(query % (fields, "")) == whole["entitlementInstances"]
