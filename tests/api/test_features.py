"""Features: their values, how those merge, and the questions that a frontend asks."""

from decimal import Decimal
from math import inf

import pytest

from app.domain.catalog.features import UNLIMITED
from app.domain.catalog.merging import Share, merge
from tests.support.client import MONTH, entity, limit, policy, values_of

TYPES = {"sso": "BOOLEAN", "guests": "NUMBER", "tier": "TEXT", "regions": "LIST"}


@pytest.fixture
async def catalog(api):
    for key, kind in TYPES.items():
        await api.feature(key, kind)


@pytest.mark.parametrize(
    ("shares", "pooled", "merged"),
    [
        ([(False, 1, 1), (True, 1, 2)], False, True),
        ([(True, 1, 1), (False, 2, 2)], False, True),
        ([(100, 1, 1), (1000, 1, 2), (500, 1, 3), (5, 1, 4, True)], False, 1005),
        ([(100, 1, 1), (5, 1, 3, True), (103, 2, 2)], False, 105),
        ([(100, 1, 1), (5, 1, 3, True), (103, 2, 2)], True, 208),
        ([(UNLIMITED, 1, 1), (5, 1, 2, True)], False, UNLIMITED),
        ([("new base", 2, 2), ("old add-on", 1, 3), ("old base", 1, 1)], False, "new base"),
        ([("base", 1, 1), ("add-on", 1, 2), ("", 1, 3)], False, "add-on"),
        ([(("eu", "us"), 1, 1), (("jp", "eu"), 2, 2)], False, ("eu", "us", "jp")),
    ],
)
def test_the_merging_rule(shares, pooled, merged):
    given = [Share(Decimal(v) if type(v) is int else v, *rest) for v, *rest in shares]
    assert merge(given, pooled=pooled) == merged


async def test_a_feature_is_edited_and_deleted_only_while_unused(api, org, pro):
    made = await api.feature("sso", name="Single sign-on", unit="x")
    assert await api.refused("createFeature", key=" sso", type="TEXT") == "ALREADY_EXISTS key"
    edited = (await api.ok("updateFeature", key="sso", unit=None, isInternal=True))["feature"]
    assert (edited["name"], edited["unit"], edited["isInternal"]) == ("Single sign-on", None, True)
    plan = await api.plan(pro, features=values_of({"sso": True}))
    assert await api.refused("deleteFeature", key="sso") == "INVALID_STATE key"
    assert "version 1 of plan 'Standard'" in api.last_message
    await api.ok("deletePlan", planId=plan)
    assert (await api.ok("deleteFeature", key="sso"))["deletedId"] == made
    await api.feature("sso")
    await api.override(await api.grant(org), "sso", True)
    assert await api.refused("deleteFeature", key="sso") == "INVALID_STATE key"
    assert await api.refused("updateFeature", key="SSO") == "NOT_FOUND key"


async def test_limit_keys_and_features_share_one_namespace(api, pro, catalog):
    await api.plan(pro, limits=[limit(5, unit="credits")])
    listed = await api.query("{ features(last: 1) { totalCount nodes { key type unit } } }")
    assert listed == {
        "totalCount": 5,
        "nodes": [{"key": "credits", "type": "METERED", "unit": "credits"}],
    }
    assert await api.refused("createFeature", key="credits", type="NUMBER") == "ALREADY_EXISTS key"


@pytest.mark.parametrize(
    ("given", "refusal"),
    [
        ({"features": values_of({"guests": "banana"})}, "INVALID_INPUT features.0.value"),
        ({"features": values_of({"sso": 1})}, "INVALID_INPUT features.0.value"),
        ({"features": values_of({"guests": -1})}, "INVALID_INPUT features.0.value.number"),
        ({"features": [{"key": "tier", "value": {}}]}, "INVALID_INPUT features.0.value"),
        ({"features": values_of({"typo": True})}, "NOT_FOUND features.0.key"),
        ({"features": values_of({"sso": True}) * 2}, "INVALID_INPUT features.1.key"),
        ({"features": values_of({"sso": True}, perUnit=True)}, "INVALID_INPUT features.0.perUnit"),
        ({"limits": [limit(1, key="sso")]}, "INVALID_INPUT limits.0.key"),
        ({"limits": [limit(1, rollover={"windows": 1})]}, "INVALID_INPUT limits.0.rollover"),
        ({"term": {"count": 1, "unit": "HOUR"}}, "INVALID_INPUT term.unit"),
    ],
    ids=range(10),
)
async def test_a_bad_value_is_refused_with_its_field(api, pro, catalog, given, refusal):
    assert (
        await api.refused("createPlan", entitlementDefinitionId=pro, name="P", **given) == refusal
    )


async def test_a_check_gives_the_value_the_sources_and_the_end_in_one_statement(
    api, org, catalog, statements
):
    values = {"sso": False, "guests": 100, "tier": "basic", "regions": ["eu"]}
    base = await api.grant_on_plan(org, term=MONTH, features=values_of(values))
    values = {"sso": True, "guests": inf, "tier": "gold", "regions": ["us", "eu"]}
    other = await api.grant_on_plan(
        org, "Beta", {"endDate": "2027-03-19"}, features=values_of(values)
    )
    await api.has(org, "tier")  # The server now has both plans.
    statements.clear()
    answer = await api.has(org, "sso")
    assert len(statements) == 1
    assert (answer["reason"], answer["sources"]) == ("GRANTED", {other: True})
    assert answer["validUntil"] == "2027-03-20T00:00:00+00:00"
    assert (await api.has(org, "guests"))["sources"] == {base: 100, other: inf}
    assert await api.features(org) == values | {"regions": ["eu", "us"]}
    later = await api.features(org, at="2027-03-20T00:00:00Z")
    assert later == {"sso": False, "guests": 100, "tier": "basic", "regions": ["eu"]}


async def test_a_denial_gives_the_reason_of_what_came_closest(api, org, catalog, clock):
    async def reason(key, **more):
        return (await api.has(org, key, **more))["reason"]

    assert [await reason(key) for key in ("sso", "ss0")] == ["NOT_GRANTED", "UNKNOWN_FEATURE"]
    assert (await api.has("external:nobody", "sso"))["reason"] == "UNKNOWN_ORGANIZATION"
    await api.grant_on_plan(org, features=values_of({"sso": False, "guests": 5}))
    assert (await reason("sso"), await api.value(org, "sso")) == ("NOT_GRANTED", False)
    assert [await reason("guests", quantity=n) for n in (5, 6)] == ["GRANTED", "LIMIT_EXCEEDED"]
    given = {"startDate": "2027-04-01", "beneficiaries": [entity("ann")]}
    await api.grant_on_plan(
        org, "Beta", given, term=MONTH, graceDays=2, features=values_of({"sso": True})
    )
    assert await reason("sso") == "NOT_STARTED"
    assert (await api.has(org, "sso"))["validUntil"] == "2027-04-01T00:00:00+00:00"
    clock.set("2027-05-01T00:00:00Z")
    assert await reason("sso", beneficiary=entity("ann")) == "IN_GRACE"
    assert await reason("sso", beneficiary=entity("bob")) == "NOT_A_BENEFICIARY"
    assert await api.features(org, beneficiary=entity("bob")) == {"sso": False, "guests": 5}
    clock.advance(days=2)
    assert [await reason("sso"), await reason("sso", at="2027-04-02T00:00:00Z")] == [
        *("EXPIRED", "GRANTED")
    ]
    await api.ok("archiveOrganization", organizationId=org)
    assert (await reason("guests"), await api.features(org)) == ("ORGANIZATION_ARCHIVED", {})


async def test_a_metered_feature_is_allowed_while_a_consume_would_pass(api, org, clock):
    await api.grant_on_plan(org, limits=[limit(10, "QUOTA", resetEvery=MONTH)])
    await api.grant_on_plan(org, "Pack", limits=[limit(5, "QUOTA")])
    await api.consume(org, 12)
    answer = await api.has(org, "credits", quantity=3)
    assert (answer["allowed"], answer["value"], answer["balance"]["available"]) == (True, 15, "3")
    assert answer["validUntil"] == "2027-04-10T12:00:00+00:00"
    assert (await api.has(org, "credits", quantity=4))["reason"] == "LIMIT_EXCEEDED"
    await api.reserve(org, 3, ttlSeconds=60)
    held = await api.has(org, "credits")
    assert (held["allowed"], held["validUntil"]) == (False, "2027-03-10T12:01:00+00:00")
    then = await api.has(org, "credits", at="2027-03-10T12:00:00Z")
    assert (then["allowed"], then["value"], then["balance"]) == (True, 15, None)
    clock.advance(minutes=1)
    assert (await api.has(org, "credits", quantity=3))["allowed"]


async def test_at_replays_plans_quantities_and_overrides(api, org, pro, catalog, clock):
    renewal = {"term": MONTH, "renewalPolicy": policy("AUTOMATIC")}
    for name, guests in (("Small", 1), ("Large", 10)):
        await api.plan(pro, name, features=values_of({"guests": guests}, perUnit=True), **renewal)
    granted = await api.grant(org, planName="Small", quantity=2)
    clock.set("2027-03-12T00:00:00Z")
    await api.act("setQuantity", granted, quantity=3)
    clock.set("2027-03-14T00:00:00Z")
    await api.act("changePlan", granted, planName="Large", keepPeriod=True)
    clock.set("2027-03-16T00:00:00Z")
    await api.override(granted, "guests", 77, endsAt="2027-03-18T00:00:00Z")
    await api.act("changePlan", granted, planName="Small", when="PERIOD_END")
    days = ["03-09", "03-11", "03-13", "03-15", "03-17", "03-19", "04-11", "12-01"]
    answers = [await api.has(org, "guests", at=f"2027-{day}T00:00:00Z") for day in days]
    assert [answer["value"] for answer in answers] == [None, 2, 3, 30, 77, 30, 3, 3]
    assert [(answer["validUntil"] or "never")[5:10] for answer in answers[:-1]] == [
        *("03-10", "03-12", "03-14", "03-16", "03-18", "04-10", "")
    ]


async def test_features_and_balances_take_as_many_statements_for_many_as_for_one(
    api, pro, catalog, statements
):
    await api.plan(pro, features=values_of({"sso": True}), limits=[limit(5), limit(1, key="gb")])
    query = """{ organizations { nodes { balances { limitKey available }
        features { key allowed feature { name } sources { entitlement { id } } } } } }"""
    counts = []
    for _ in range(3):
        await api.grant(await api.organization(), planName="Standard")
        statements.clear()
        nodes = (await api.query(query))["nodes"]
        counts.append(len(statements))
    # The first also reads the plan, which the server then keeps.
    assert counts == [5, 4, 4]
    assert [each["key"] for each in nodes[-1]["features"]] == ["credits", "gb", "sso"]
    assert nodes[-1]["balances"] == [
        {"limitKey": "credits", "available": "5"},
        {"limitKey": "gb", "available": "1"},
    ]


async def test_a_revision_keeps_the_values_and_terms_that_it_leaves_out(api, pro, catalog):
    await api.plan(pro, "Team")
    extra = await api.add_on(pro, "Extra", availableFor=["team"], features=values_of({"guests": 3}))
    query = """query ($id: ID) { entitlementDefinition(id: $id) { plans { id isTrial
        features { key value { number } } addOn { availableFor baseDefinition { name } } } } }"""
    [old] = (await api.query(query, id=extra))["plans"]
    await api.ok("revisePlan", planId=old["id"], isTrial=True)
    [team] = (await api.query(query, id=pro))["plans"]
    await api.ok("revisePlan", planId=team["id"], name="Business")
    [new] = (await api.query(query, id=extra))["plans"]
    assert (new["isTrial"], new["features"]) == (True, old["features"])
    assert new["addOn"] == {"availableFor": ["Business"], "baseDefinition": {"name": "Pro"}}
    refusal = await api.refused("deleteEntitlementDefinition", entitlementDefinitionId=pro)
    assert (refusal[:13], "'Extra'" in api.last_message) == ("INVALID_STATE", True)
