"""What clients are told beside the answers: when a yes ends, and what several snapshots share."""

import pytest

from tests.support.client import MONTH, code_of, entity, limit, policy, values_of

UNTIL = """query ($input: CheckFeatureInput!) { checkFeature(input: $input) { allowedUntil } }"""
SEVERAL = """query ($inputs: [SnapshotInput!]!, $known: [String!]) {
    snapshots(inputs: $inputs, knownDigests: $known)
    { digest group endings { allowedUntil keys } unmetered { key } metered { key } } }"""
APRIL, MAY = "2027-04-10T12:00:00Z", "2027-05-10T12:00:00Z"


@pytest.fixture
async def until(api, org, clock):
    """Also shows that the answer is a yes until then, and a no from then."""
    for key in ("sso", "audit"):
        await api.feature(key)

    async def of(key="sso"):
        asked = {"organizationId": org, "key": key}
        found, now = (await api.query(UNTIL, input=asked))["allowedUntil"], clock.now
        [snapshot] = await api.query(SEVERAL, inputs=[{"organizationId": org}])
        assert [e["allowedUntil"] for e in snapshot["endings"] if key in e["keys"]] == [
            found
        ] * bool(found)
        if found:
            clock.set(found)
            assert not (await api.has(org, key))["allowed"]
            clock.advance(seconds=-1)
            assert (await api.has(org, key))["allowed"]
            clock.now = now
        return found and found.replace("+00:00", "Z")

    return of


async def test_a_yes_lasts_while_a_plan_renews_and_then_until_its_end(api, org, until):
    terms = {"term": MONTH, "graceDays": 3, "renewalPolicy": policy("AUTOMATIC")}
    both = values_of({"sso": True, "audit": True})
    held = await api.grant_on_plan(org, features=both, limits=[limit(5)], **terms)
    pro = (await api.instance(held))["entitlementDefinitionId"]
    assert [await until(), await until("credits")] == [None, None]
    await api.plan(pro, "Small", features=values_of({"sso": True}), term=MONTH, graceDays=2)
    await api.act("changePlan", held, planName="Small", when="PERIOD_END")
    assert [await until("audit"), await until("credits")] == [APRIL, APRIL]
    assert await until() == "2027-05-12T12:00:00Z"
    await api.act("cancelEntitlement", held)
    assert await until() == APRIL


async def test_whatever_else_gives_it_counts_if_it_leaves_no_gap(api, org, until):
    sso = values_of({"sso": True})
    held = await api.grant_on_plan(org, features=sso, term=MONTH)
    pro = (await api.instance(held))["entitlementDefinitionId"]
    later = {"startsAt": "2027-06-01T00:00:00Z"}
    await api.grant_on_plan(org, "After a gap", later, features=sso, term=MONTH)
    assert await until() == APRIL
    await api.grant_on_plan(org, "Next", {"startsAt": APRIL}, features=sso, term=MONTH)
    assert await until() == MAY
    await api.override(held, "audit", True, endsAt="2027-03-20T00:00:00Z")
    assert await until("audit") == "2027-03-20T00:00:00Z"
    await api.grant_on_plan(org, "Free", features=sso, onlyWithout=pro)
    assert await until() is None


async def test_an_action_ends_with_the_credits_that_pay_for_it(api, org, until):
    await api.grant_on_plan(org, "Pack", limits=[limit(50)], term=MONTH)
    image = limit(0, key="images", rate={"limitKey": "credits", "quantity": 8})
    await api.grant_on_plan(org, "Prices", limits=[image])
    assert await until("images") == APRIL


async def test_a_biller_is_counted_on_until_it_cancels(api, org, until):
    await api.plan(await api.definition(), features=values_of({"sso": True}), term=MONTH)
    given = {"organizationId": org, "entitlementDefinitionName": "Pro", "planName": "Standard"}
    given |= {"externalId": "sub", "periodStartsAt": "2027-03-10T12:00:00Z", "periodEndsAt": APRIL}
    await api.ok("syncEntitlement", **given, status="ACTIVE", asOf="2027-03-10T11:00:00Z")
    assert await until() is None
    await api.ok("syncEntitlement", **given, status="CANCELLED", asOf="2027-03-10T12:00:00Z")
    assert await until() == APRIL


async def test_snapshots_send_alike_answers_once_and_group_alike_beneficiaries(api, org):
    await api.feature("sso")
    held = await api.grant_on_plan(org, features=values_of({"sso": True}), limits=[limit(5)])
    await api.grant(other := await api.organization(), planName="Standard")
    inputs = [{"organizationId": each} for each in (org, other, "external:nobody")]
    first, second, unknown = await api.query(SEVERAL, inputs=inputs)
    assert (first["unmetered"], first["metered"]) == ([{"key": "sso"}], [{"key": "credits"}])
    assert second == first | {"unmetered": None}
    assert unknown["digest"] != first["digest"]
    assert await api.query(SEVERAL, inputs=inputs[:1], known=[first["digest"]]) == [second]
    assert code_of(await api.raw(SEVERAL, inputs=inputs * 34)) == "INVALID_INPUT"

    async def groups():
        inputs = [{"organizationId": org, "beneficiary": entity(name)} for name in "abcd"]
        found = [each["group"] for each in await api.query(SEVERAL, inputs=inputs)]
        return [group and found.index(group) for group in found]

    assert await groups() == [None] * 4
    await api.ok(
        "setCap", organizationId=org, limitKey="credits", quantity=1, beneficiary=entity("b")
    )
    assert await groups() == [0, 1, 0, 0]
    for name in "abc":
        await api.act("addBeneficiary", held, entity=entity(name))
    assert await groups() == [0, 1, 0, 3]
