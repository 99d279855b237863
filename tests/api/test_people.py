"""What each kind of browser token shows of the people in its organization."""

import json

import pytest

from app.web.rest.routes import PATH
from tests.support.client import MONTH, code_of, entity, limit

ANN, BOB = entity("ann-id") | {"displayName": "Ann Name"}, entity("bob-id")
CAPS = "caps { used beneficiary { entityId } }"
EVERYTHING = f"""query ($id: ID!, $charge: ID!) {{
  node(id: $charge) {{ ... on LedgerEntry {{ beneficiary {{ entityId }} }} }}
  events(first: 250) {{ nodes {{ type data }} }}
  organization(id: $id) {{
    balances {{ used {CAPS} }}
    usageByBeneficiary(limitKey: "credits", startDate: "2027-03-01", endDate: "2027-03-31")
      {{ nodes {{ beneficiary {{ entityId }} used }} }}
    entitlementInstances {{ nodes {{ id runtime {{
      beneficiaries {{ totalCount nodes {{ entity {{ entityId displayName }} }} }}
      coveredResources {{ nodes {{ entity {{ entityId }} }} }}
      history(first: 250) {{ nodes {{ data }} }}
      quantityLedger {{ nodes {{ reason beneficiary {{ entityId }}
        reservation {{ id }} reversedEntry {{ beneficiary {{ entityId }} }} }} }} }} }} }} }} }}"""
ANSWER = f"allowed message spendable balance {{ used {CAPS} }}"
CHECKS = f"""query ($id: ID!, $who: EntityReferenceInput) {{
  checkFeature(input: {{organizationId: $id, key: "credits", beneficiary: $who, quantity: 30}})
    {{ {ANSWER} }}
  checkAccess(input: {{organizationId: $id, entitlementDefinitionName: "Pro", beneficiary: $who,
    limitKey: "credits", quantity: 30}}) {{ allowed message }}
  snapshot(organizationId: $id, beneficiary: $who) {{ features {{ {ANSWER} }} }}
  organization(id: $id) {{ features(beneficiary: $who) {{ {ANSWER} }} }} }}"""
ABOUT_ONE = [
    """organization(id: $id) { usage(limitKey: "credits", startDate: "2027-03-01",
        endDate: "2027-03-31", beneficiary: $who) { used } }""",
    """organization(id: $id) { entitlementInstances { nodes { runtime {
        quantityLedger(filter: {beneficiary: $who}) { nodes { id } } } } } }""",
    "organization(id: $id) { entitlementInstances(filter: {beneficiary: $who}) { totalCount } }",
]


@pytest.fixture
async def charge(api, org):
    grant = {"beneficiaries": [ANN], "coveredResources": [entity("site-id", "site")]}
    terms = {"term": MONTH, "limits": [limit(1000, perBeneficiary=100)]}
    held = await api.grant_on_plan(org, grant=grant, **terms)
    await api.act("addBeneficiary", held, entity=BOB)
    await api.ok("adjustQuantity", entitlementId=held, limitKey="credits", delta=1, reason="fraud")
    for who in (BOB, ANN):
        await api.ok("setCap", organizationId=org, limitKey="credits", quantity=90, beneficiary=who)
        await api.ok("commitReservation", reservationId=await api.reserve(org, 5, beneficiary=who))
        [row] = (await api.consume(org, 73, beneficiary=who))["ledgerEntries"]
        await api.ok("reverseQuantity", ledgerEntryId=row["id"], quantity=1, reason="fraud")
    return row["id"]


async def browser(api, org, **kind):
    return api.using((await api.ok("createOrganizationToken", organizationId=org, **kind))["token"])


@pytest.mark.parametrize(
    ("kind", "shown"),
    [
        ({}, []),
        ({"beneficiary": BOB}, ["bob-id"]),
        ({"beneficiary": ANN}, ["ann-id", "Ann Name"]),
        ({"beneficiary": BOB, "isAdmin": True}, ["ann-id", "Ann Name", "bob-id"]),
        (None, ["ann-id", "Ann Name", "bob-id"]),
    ],
    ids=["plain", "bob", "ann", "admin", "bound key"],
)
async def test_a_token_shows_only_its_own_people_and_no_remark(api, org, charge, kind, shown):
    caller = await (api.with_key("READ", org) if kind is None else browser(api, org, **kind))
    await api.feed()
    found = await caller.query(EVERYTHING, id=org, charge=charge)
    [held] = found["organization"]["entitlementInstances"]["nodes"]
    rest = await caller.http.get(PATH.format(entitlementId=held["id"]), headers=caller.headers)
    for text in (json.dumps(found), rest.raise_for_status().text):
        assert [each for each in ("ann-id", "Ann Name", "bob-id", "fraud") if each in text] == shown
        assert "site-id" in text
    assert found["organization"]["balances"][0]["used"] == "154"
    assert held["runtime"]["beneficiaries"]["totalCount"] == 2
    for selection in ABOUT_ONE:
        query = f"query ($id: ID!, $who: EntityReferenceInput) {{ {selection} }}"
        reply = await caller.raw(query, id=org, who=ANN)
        assert "errors" not in reply if "ann-id" in shown else code_of(reply) == "FORBIDDEN"


async def test_a_plain_token_checks_a_member_and_gets_none_of_their_figures(api, org, charge):
    own = await (await browser(api, org, beneficiary=ANN)).query(CHECKS, id=org, who=ANN)
    plain = await (await browser(api, org)).query(CHECKS, id=org, who=ANN)
    assert not (plain["checkFeature"]["allowed"] or plain["checkAccess"]["allowed"])
    figures = '"77"', '"13"', "13 left", "ann-id"
    assert [each for each in figures if each in json.dumps(own)] == list(figures)
    assert [each for each in figures if each in json.dumps(plain)] == []
    reply = await (await browser(api, org, beneficiary=BOB)).raw(CHECKS, id=org, who=ANN)
    assert code_of(reply) == "FORBIDDEN"
