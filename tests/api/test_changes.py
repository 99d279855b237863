"""`snapshot` and `changes`: what a client needs to keep answers in memory."""

import asyncio

import pytest

from app.services.changes import reads
from tests.support import eventually
from tests.support.client import MONTH, code_of, limit, values_of
from tests.support.outages import outage

SNAPSHOT = """query ($id: ID!, $after: String) { snapshot(organizationId: $id, after: $after) {
    organizationId externalId asOf validUntil features { key reason spendable } } }"""
CHANGES = """query ($after: String, $wait: Int) { changes(after: $after, waitSeconds: $wait) {
    cursor isEverything isAllUsage organizations { id externalId isUsageOnly } } }"""
EVERYTHING, ALL_USAGE = "everything", "all usage"


class Follower:
    def __init__(self, api):
        self.api, self.cursor = api, None

    async def news(self, wait=None):
        """By external id, whether it was usage alone."""
        reply = await self.api.query(CHANGES, after=self.cursor, wait=wait)
        self.cursor = reply["cursor"]
        named = {each["externalId"]: each["isUsageOnly"] for each in reply["organizations"]}
        assert len(named) == len(reply["organizations"])
        return (
            EVERYTHING
            if reply["isEverything"]
            else named | {ALL_USAGE: True}
            if reply["isAllUsage"]
            else named
        )


async def following(api):
    follower = Follower(api)
    assert await follower.news() == {}
    return follower


@pytest.fixture
async def held(api, org):
    for key in ("sso", "audit"):
        await api.feature(key)
    await api.feature("secret", isInternal=True)
    terms = {"term": MONTH, "features": values_of({"sso": True}), "limits": [limit(10)]}
    return await api.grant_on_plan(org, **terms)


async def test_a_snapshot_answers_for_every_key_even_of_nobody(api, org, held):
    await api.consume(org, 3)
    found = await api.query(SNAPSHOT, id="external:acme")
    assert [tuple(each.values()) for each in found.pop("features")] == [
        ("audit", "NOT_GRANTED", None),
        ("credits", "GRANTED", "7"),
        ("secret", "NOT_GRANTED", None),
        ("sso", "GRANTED", None),
    ]
    assert found == {
        "organizationId": org,
        "externalId": "acme",
        "asOf": "2027-03-10T12:00:00+00:00",
        "validUntil": (await api.has(org, "sso"))["validUntil"],
    }
    nobody = await api.query(SNAPSHOT, id="external:nobody")
    assert nobody["organizationId"] is None
    assert [each["reason"] for each in nobody["features"]] == ["UNKNOWN_ORGANIZATION"] * 4
    seen = await (await api.with_key("READ", org)).query(SNAPSHOT, id=org)
    assert "secret" not in [each["key"] for each in seen["features"]]


async def test_each_organization_is_named_once_and_usage_is_told_apart(api, org, held):
    follower = await following(api)
    await api.consume(org, 1)
    await api.reserve(org, 1)
    other = await api.organization("Other", externalId="other")
    assert await follower.news() == {"acme": True, "other": False}
    await api.act("setEntitlementNotes", held, notes="changes no answer")
    assert await follower.news() == {}
    await api.consume(org, 1)
    await api.act("suspendEntitlement", held)
    await api.ok("updateOrganization", organizationId=other, externalId="renamed")
    assert await follower.news() == {"acme": False, "renamed": False}
    await api.feature("new")
    assert await follower.news() == EVERYTHING


async def test_what_does_not_fit_a_reply_marks_all(api, org, held, monkeypatch):
    others = [await api.organization(name, externalId=name) for name in "ab"]
    monkeypatch.setattr(reads, "MOST_ORGANIZATIONS", 2)
    follower = await following(api)
    for each in others:
        await api.grant(each, planName="Standard")
    await api.override(held, "audit", True)
    assert await follower.news() == EVERYTHING
    for each in (org, *others):
        await api.consume(each, 1)
    await api.override(held, "audit", False)
    assert await follower.news() == {"acme": False, ALL_USAGE: True}


async def test_a_bound_caller_hears_of_its_own_answers_and_nothing_else(api, org, held):
    await api.feature("meter", "METERED", isInternal=True)
    await api.grant_on_plan(org, "Internal", limits=[limit(5, key="meter")])
    tier = await api.facet(definition := (await api.instance(held))["entitlementDefinitionId"], "T")
    follower = await following(await api.with_key("READ", org))
    other = await api.organization("Other", externalId="other")
    await api.grant(other, planName="Standard")
    await api.consume(other, 1)
    await api.override(held, "secret", True)
    await api.consume(org, 1, limitKey="meter")
    await api.feature("another secret", isInternal=True)
    assert await follower.news() == {}
    # Were the cursor the same while nothing happens, a new one would tell of others.
    before = follower.cursor
    assert (await follower.news(), follower.cursor == before) == ({}, False)

    await api.consume(org, 1)
    assert await follower.news() == {"acme": True}
    for mutation, given in [
        ("updateFeature", {"key": "sso", "isInternal": True}),
        ("updateFeature", {"key": "sso", "isInternal": False}),
        ("updateEntitlementDefinition", {"entitlementDefinitionId": definition, "name": "Max"}),
        ("updateFacetDefinition", {"facetDefinitionId": tier, "name": "Tier"}),
    ]:
        await api.ok(mutation, **given)
        assert await follower.news() == EVERYTHING, given


async def test_a_wait_ends_at_a_change_and_holds_no_connection(serve, org, held):
    api = await serve(pool_size=2)
    followers = [await following(api) for _ in range(8)]
    waits = [asyncio.create_task(each.news(wait=20)) for each in followers]
    assert not (await asyncio.wait(waits, timeout=0.4))[0]
    await api.act("suspendEntitlement", held)
    assert await asyncio.wait_for(asyncio.gather(*waits), 10) == [{"acme": False}] * 8


async def test_usage_alone_does_not_end_a_wait_at_once(api, org, held):
    follower = await following(api)
    await api.consume(org, 1)
    wait = asyncio.create_task(follower.news(wait=20))
    assert not (await asyncio.wait([wait], timeout=0.5))[0]
    assert await asyncio.wait_for(wait, 10) == {"acme": True}


async def test_no_reply_is_given_while_the_database_is_down(api, cluster, database_url):
    follower = await following(api)
    wait = asyncio.create_task(api.raw(CHANGES, after=follower.cursor, wait=20))
    await asyncio.sleep(0.2)
    async with outage(cluster, database_url):
        assert code_of(await wait) == "UNAVAILABLE"
        assert code_of(await api.raw(CHANGES, after=follower.cursor)) == "UNAVAILABLE"

    async def answers():
        return "errors" not in await api.raw(CHANGES, after=follower.cursor)

    await eventually(answers)


async def test_a_cursor_that_is_none_or_a_negative_wait_is_refused(api, org):
    for query, given in [
        (CHANGES, {"after": "soon"}),
        (CHANGES, {"wait": -1}),
        (SNAPSHOT, {"id": org, "after": "é"}),
    ]:
        assert code_of(await api.raw(query, **given)) == "INVALID_INPUT"
