"""The orders of lists, and the filters on features, events and the ledger."""

import pytest

from app.services.entitlements.reads import lists
from tests.support.client import MONTH, code_of, entity, limit, policy, values_of

PAGE = """query ($order: %s, $first: Int, $after: String, $last: Int, $before: String) { %s
    list: %s(orderBy: $order, first: $first, after: $after, last: $last, before: $before) {
        nodes { id } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } %s }"""
ORGANIZATIONS = PAGE % ("OrganizationOrder", "", "organizations", "")
ENTITLEMENTS = PAGE % ("EntitlementOrder", "", "entitlementInstances", "")
NESTED = PAGE % (
    "EntitlementOrder",
    'organization(id: "external:acme") {',
    "entitlementInstances",
    "}",
)


async def assert_sorted(api, query, field, expected):
    """In both directions, paged from both ends."""
    for direction, wanted in (("ASC", expected), ("DESC", expected[::-1])):
        order = {"field": field, "direction": direction}
        for size, cursor, edge, more in [
            ("first", "after", "endCursor", "hasNextPage"),
            ("last", "before", "startCursor", "hasPreviousPage"),
        ]:
            found, place = [], {"pageInfo": {more: True, edge: None}}
            while place["pageInfo"][more]:
                place = await api.query(
                    query, order=order, **{size: 2, cursor: place["pageInfo"][edge]}
                )
                place = place.get("list", place)
                ids = [node["id"] for node in place["nodes"]]
                found = found + ids if size == "first" else ids + found
            assert found == wanted, (order, size)


async def test_organizations_sort_by_name_and_by_age(api, clock):
    ids = []
    for day, name in zip((3, 1, 2, 2, 5), ("b:=%", "A", "c", "a", "B"), strict=True):
        clock.set(f"2027-04-0{day}T00:00:00.000001Z")
        ids.append(await api.organization(name))
    await assert_sorted(api, ORGANIZATIONS, "NAME", [ids[n] for n in (1, 3, 4, 0, 2)])
    await assert_sorted(api, ORGANIZATIONS, "CREATED_AT", [ids[n] for n in (1, 2, 3, 0, 4)])
    cursor = (await api.query(ORGANIZATIONS, order={"field": "NAME"}))["pageInfo"]["endCursor"]
    for order in (None, {"field": "CREATED_AT"}, {"field": "NAME", "direction": "DESC"}):
        assert code_of(await api.raw(ORGANIZATIONS, order=order, after=cursor)) == "INVALID_INPUT"


@pytest.mark.parametrize("query", [ENTITLEMENTS, NESTED], ids=["all", "nested"])
async def test_entitlements_sort_by_dates_even_before_a_renewal_is_recorded(api, org, clock, query):
    definition = await api.definition(allowMultipleInstances=True)
    ends = [None, "2027-05-01", "2027-04-01", "2027-05-01", "2027-06-01"]
    ids = [
        await api.grant(org, startDate=f"2027-03-0{9 - n}", endDate=end)
        for n, end in enumerate(ends)
    ]
    await api.plan(definition, "Auto", term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    ids.append(await api.grant(org, planName="Auto"))
    await assert_sorted(api, query, "ISSUED_AT", ids)
    await assert_sorted(api, query, "START_DATE", [ids[n] for n in (4, 3, 2, 1, 0, 5)])
    await assert_sorted(api, query, "END_DATE", [ids[n] for n in (2, 5, 1, 3, 4, 0)])
    clock.set("2027-04-20T00:00:00Z")
    await assert_sorted(api, query, "END_DATE", [ids[n] for n in (2, 1, 3, 5, 4, 0)])


async def test_those_near_a_limit_can_be_sorted(api):
    await api.plan(await api.definition(), limits=[limit(10)])
    ids = [await api.organization(name) for name in "cab"]
    for each in ids:
        await api.grant(each, planName="Standard")
        await api.consume(each, 9)
    query = """query ($after: String) { organizationsNearLimit(orderBy: {field: NAME}, first: 2,
        after: $after) { nodes { name } pageInfo { endCursor } } }"""
    first = await api.query(query)
    rest = await api.query(query, after=first["pageInfo"]["endCursor"])
    assert [node["name"] for node in first["nodes"] + rest["nodes"]] == ["a", "b", "c"]


@pytest.mark.parametrize("few", [0, 1_000])
async def test_who_has_a_feature_follows_plans_and_overrides(api, org, clock, monkeypatch, few):
    monkeypatch.setattr(lists, "_FEW", few)
    await api.feature("sso")
    definition = await api.definition(allowMultipleInstances=True)
    await api.plan(definition, "On", features=values_of({"sso": True}), limits=[limit(0)])
    await api.plan(definition, "Off", features=values_of({"sso": False}), limits=[limit(5)])
    on, off, taken, lent, floored = [
        await api.grant(org, planName=name) for name in ("On", "Off", "On", "Off", "On")
    ]
    await api.override(taken, "sso", False)
    await api.override(floored, "sso", False, mode="AT_LEAST")
    await api.override(lent, "sso", True, endsAt="2027-04-01T00:00:00Z")
    assert await api.listed(featureKey="sso") == [on, lent, floored]
    assert await api.listed(featureKey="credits") == [off, lent]
    assert await api.listed(featureKey="typo") == []
    clock.set("2027-04-01T00:00:00Z")
    assert await api.listed(featureKey="sso") == [on, floored]


async def test_events_are_filtered_by_type_actor_and_time(api, org, clock):
    held = await api.grant_on_plan(org, limits=[limit(10)])
    clock.set("2027-04-01T00:00:00Z")
    other = api.using((await api.ok("createApiKey", name="Ann", role="WRITE"))["secret"])
    await other.consume(org, 1)
    clock.set("2027-04-02T00:00:00Z")
    await other.act("suspendEntitlement", held)
    query = """query ($id: ID!, $filter: EventFilter) { events(filter: $filter) { nodes { type } }
        runtimeEntitlement(id: $id) { history(filter: $filter) { nodes { type } } } }"""
    for wanted, expected in [
        ({"types": ["quantity.consumed", "entitlement.*"]}, "granted consumed suspended"),
        ({"actor": "Ann"}, "consumed suspended"),
        ({"since": "2027-04-02T00:00:00Z"}, "suspended"),
        ({"actor": "Ann", "until": "2027-04-02T00:00:00Z"}, "consumed"),
        ({"since": "2028-01-01T00:00:00Z"}, ""),
    ]:
        found = await api.query(query, id=held, filter=wanted)
        for page in (found["events"], found["runtimeEntitlement"]["history"]):
            assert [node["type"].split(".")[1] for node in page["nodes"]] == expected.split()
    assert code_of(await api.raw(query, id=held, filter={"types": ["typo"]})) == "INVALID_INPUT"


async def test_the_ledger_is_filtered_and_its_rows_link_on(api, org):
    held = await api.grant_on_plan(org, limits=[limit(10), limit(10, key="gb")])
    [charge] = (await api.consume(org, 1.5, beneficiary=entity("ann")))["ledgerEntries"]
    await api.consume(org, 2, limitKey="gb")
    await api.ok("reverseQuantity", ledgerEntryId=charge["id"], quantity=1)
    query = """query ($id: ID!, $filter: LedgerFilter) { runtimeEntitlement(id: $id) {
        quantityLedger(filter: $filter) { nodes { quantity feature { key }
            reversedEntry { reversedQuantity entitlement { organization { name } } } } } } }"""
    for wanted, expected in [
        ({"limitKey": "gb"}, ["2"]),
        ({"beneficiary": entity("ann")}, ["1", "1.5"]),
        ({"operations": ["REVERSE"]}, ["1"]),
    ]:
        rows = (await api.query(query, id=held, filter=wanted))["quantityLedger"]["nodes"]
        assert [row["quantity"] for row in rows] == expected
    assert rows[0]["feature"] == {"key": "credits"}
    owner = {"organization": {"name": "Acme"}}
    assert rows[0]["reversedEntry"] == {"reversedQuantity": "1", "entitlement": owner}


async def test_keys_and_endpoints_are_nodes_for_an_admin_only(api):
    key = (await api.ok("createApiKey", name="k", role="READ"))["apiKey"]["id"]
    made = await api.ok(
        "createWebhookEndpoint", "webhookEndpoint { id }", url="https://example.com/"
    )
    query, reader = "query ($id: ID!) { node(id: $id) { __typename } }", await api.with_key("WRITE")
    for kind, node_id in (("ApiKey", key), ("WebhookEndpoint", made["webhookEndpoint"]["id"])):
        assert await api.query(query, id=node_id) == {"__typename": kind}
        assert await reader.query(query, id=node_id) is None
