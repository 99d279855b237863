import asyncio
from collections import Counter

import pytest

from tests.support import UNKNOWN_ID
from tests.support.client import MONTH, code_of, entity, facet, mutation_document, policy

PRO = {"organizationId": "external:acme", "entitlementDefinitionName": "Pro"}


async def test_thirty_grants_at_once_from_two_processes_issue_one(two_servers):
    first = two_servers[0]
    await first.organization(externalId="acme")
    await first.definition("Pro")
    replies = await asyncio.gather(
        *(two_servers[n % 2].call("grantEntitlement", **PRO) for n in range(30))
    )
    codes = Counter(error["code"] for reply in replies for error in reply["userErrors"])
    assert codes == {"ALREADY_GRANTED": 29}
    assert len(await first.listed()) == 1


async def test_a_retried_grant_acts_once(api, org):
    await api.definition("Pro", allowMultipleInstances=True)
    ids = await asyncio.gather(*(api.grant(org, idempotencyKey="order-1") for _ in range(10)))
    again = await api.grant("external:acme", idempotencyKey="order-1")
    assert {*ids, again} == set(await api.listed()) == {again}
    assert await api.history(again) == ["entitlement.granted"]
    for change in ({"notes": "other"}, {"endDate": None}):
        refusal = await api.refused("grantEntitlement", **PRO, idempotencyKey="order-1", **change)
        assert refusal == "IDEMPOTENCY_CONFLICT idempotencyKey"


async def test_an_idempotency_key_is_scoped_to_organization_and_mutation(api, org, pro):
    first = await api.grant(org, idempotencyKey="k")
    second = await api.grant(await api.organization("Other"), idempotencyKey="k")
    await api.act("revokeEntitlement", first, idempotencyKey="k")
    assert await api.listed() == [second]


async def test_a_refusal_does_not_use_up_its_idempotency_key(api, org):
    assert "NOT_FOUND" in await api.refused("grantEntitlement", **PRO, idempotencyKey="k")
    await api.definition("Pro")
    assert [await api.grant(org, idempotencyKey="k", notes="now")] == await api.listed()


async def test_an_expired_instance_blocks_a_second_and_a_revoked_one_does_not(api, org, pro):
    old = await api.grant(org, startDate="2020-01-01", endDate="2020-12-31")
    refusal = await api.refused("grantEntitlement", **PRO)
    assert refusal == "ALREADY_GRANTED entitlementDefinitionName"
    assert old in api.last_message
    await api.act("revokeEntitlement", old)
    assert [await api.grant(org)] == await api.listed()


async def test_the_database_itself_refuses_a_second_instance(api, org, pro, sql):
    old = await api.grant(org)
    await api.act("revokeEntitlement", old)
    await api.grant(org)
    with pytest.raises(Exception, match="entitlements_one_instance"):
        await sql.execute("UPDATE entitlements SET revoked_at = NULL")


async def test_end_date_is_the_last_day_covered_in_the_organizations_zone(api, pro, clock):
    tokyo = await api.organization(timeZone="Asia/Tokyo")
    granted = await api.grant(tokyo, startDate="2027-03-01", endDate="2027-03-31")
    await api.ok("updateOrganization", organizationId=tokyo, timeZone="America/Lima")
    detail = await api.detail(granted)
    assert (detail["startsAt"], detail["endsAt"]) == (
        "2027-02-28T15:00:00+00:00",
        "2027-03-31T15:00:00+00:00",
    )
    clock.set("2027-03-30T15:00:00Z")
    assert (await api.instance(granted))["daysRemaining"] == 0


@pytest.mark.parametrize(
    ("given", "end_date"),
    [
        ({}, "2027-03-20"),
        ({"planName": "monthly"}, "2027-04-10"),
        ({"planName": "No term"}, "2027-03-20"),
        ({"planName": "monthly", "endDate": "9999-12-31"}, None),
        ({"endsAt": None}, None),
        ({"endDate": "9999-12-31"}, None),
        ({"endsAt": "9999-12-31T23:59:59-08:00"}, None),
        ({"endDate": None, "endsAt": "2027-05-01T00:00:00Z"}, "2027-04-30"),
        ({"endDate": "2027-03-10"}, "2027-03-10"),
        ({"endDate": "2999-12-31"}, "2999-12-31"),
    ],
)
async def test_an_omitted_end_comes_from_a_term_and_null_means_none(api, org, given, end_date):
    definition = await api.definition(defaultTermDays=10)
    if "planName" in given:
        await api.plan(definition, "Monthly", term=MONTH)
        await api.plan(definition, "No term")
    assert (await api.instance(await api.grant(org, **given)))["endDate"] == end_date


BAD_GRANTS = [
    ({"organizationId": UNKNOWN_ID}, "NOT_FOUND organizationId"),
    ({"organizationId": "nonsense"}, "NOT_FOUND organizationId"),
    ({"organizationId": "external:\x00"}, "NOT_FOUND organizationId"),
    ({"organizationId": "external:"}, "NOT_FOUND organizationId"),
    ({"entitlementDefinitionName": "Nope"}, "NOT_FOUND entitlementDefinitionName"),
    ({"entitlementDefinitionName": " "}, "INVALID_INPUT entitlementDefinitionName"),
    ({"entitlementDefinitionName": None}, "INVALID_INPUT entitlementDefinitionName"),
    ({"entitlementDefinitionId": UNKNOWN_ID}, "INVALID_INPUT entitlementDefinitionName"),
    (
        {"entitlementDefinitionName": None, "entitlementDefinitionId": "x"},
        "NOT_FOUND entitlementDefinitionId",
    ),
    ({"planId": UNKNOWN_ID}, "NOT_FOUND planId"),
    ({"startDate": "2027-05-02", "endDate": "2027-05-01"}, "INVALID_INPUT endDate"),
    ({"endsAt": "2027-03-10T12:00:00Z"}, "INVALID_INPUT endsAt"),
    ({"startDate": "1899-12-31"}, "INVALID_INPUT startDate"),
    ({"startDate": "9999-12-31"}, "INVALID_INPUT startDate"),
    ({"startsAt": "0001-01-01T00:00:00+10:00"}, "INVALID_INPUT startsAt"),
    ({"endDate": "3000-01-01"}, "INVALID_INPUT endDate"),
    ({"startDate": "2027-01-01", "startsAt": "2027-01-01T00:00:00Z"}, "INVALID_INPUT startsAt"),
    ({"endDate": "2028-01-01", "endsAt": "2028-01-01T00:00:00Z"}, "INVALID_INPUT endsAt"),
    ({"notes": "a\x00b"}, "INVALID_INPUT notes"),
    ({"notes": "\ud800"}, "INVALID_INPUT notes"),
    ({"notes": "\ud800", "idempotencyKey": "k"}, "INVALID_INPUT notes"),
    ({"notes": "x" * 10_001}, "INVALID_INPUT notes"),
    ({"idempotencyKey": "\x00"}, "INVALID_INPUT idempotencyKey"),
    ({"idempotencyKey": ""}, "INVALID_INPUT idempotencyKey"),
    ({"sourceData": {"a": ["\x00"]}}, "INVALID_INPUT sourceData"),
    ({"sourceData": {"\udc00": 1}}, "INVALID_INPUT sourceData"),
    ({"sourceData": 10**30}, "INVALID_INPUT sourceData"),
    ({"sourceData": ["x" * 10_000] * 2}, "INVALID_INPUT sourceData"),
    ({"facets": [facet("Tier", "bronze")]}, "INVALID_INPUT facets.0.values"),
    ({"facets": [facet("Tier", "gold", "silver")]}, "INVALID_INPUT facets.0.values"),
    ({"facets": [facet("Tier", "")]}, "INVALID_INPUT facets.0.values"),
    ({"facets": [facet("Nope", "x")]}, "NOT_FOUND facets.0.facetDefinitionName"),
    ({"facets": [facet("Tier", "gold")] * 2}, "INVALID_INPUT facets.1.facetDefinitionName"),
    ({"beneficiaries": [entity("\x00")]}, "INVALID_INPUT beneficiaries.0.entityId"),
    ({"coveredResources": [entity("a")] * 2}, "INVALID_INPUT coveredResources"),
]


async def test_a_bad_grant_names_its_field_and_writes_nothing(api, org, pro, sql):
    await api.facet(pro, "Tier", allowedValues=["gold", "silver"], allowMultipleValues=False)
    events = await sql.fetchval("SELECT count(*) FROM events")
    for given, expected in BAD_GRANTS:
        assert await api.refused("grantEntitlement", **PRO | given) == expected, given
    assert await api.listed() == []
    assert await sql.fetchval("SELECT count(*) FROM events") == events


async def test_an_impossible_date_names_its_field_as_a_variable_and_as_a_literal(api, org, pro):
    for field, value in [
        ("endDate", "2027-02-30"),
        ("endDate", "20270301"),
        ("startDate", "2027-03-01T00:00:00Z"),
        ("endsAt", "2027-06-01T00:00:00"),
    ]:
        document = mutation_document("grantEntitlement")
        as_variable = await api.raw(document, input=PRO | {field: value})
        as_literal = await api.raw(
            f'mutation {{ grantEntitlement(input: {{organizationId: "x", {field}: "{value}"}})'
            " { userErrors { code } } }"
        )
        for reply in (as_variable, as_literal):
            assert field in reply["errors"][0]["message"]
            assert "data" not in reply
        assert code_of(as_variable) == "INVALID_INPUT"


async def test_text_is_stored_as_it_was_sent(api, org, pro):
    notes = "'); DROP TABLE entitlements; --\n<script>:now {{x}} $1 \\u0000 \U0001f600"
    data = {"order": [1, 2.5, None, notes], "big": 2**63}
    granted = await api.grant(org, notes=notes, sourceData=data)
    assert (await api.instance(granted))["notes"] == notes
    assert (await api.detail(granted, "sourceData"))["sourceData"] == data


async def test_a_bulk_grant_is_all_or_none(api, org, pro):
    await api.definition("Seat", allowMultipleInstances=True)
    seat, one = {"entitlementDefinitionName": "Seat"}, {"entitlementDefinitionName": "Pro"}
    for grants, expected in [
        ([seat, seat | {"endDate": "2020-01-01"}], "INVALID_INPUT grants.1.endDate"),
        ([one, seat, one], "ALREADY_GRANTED grants.2.entitlementDefinitionName"),
        ([seat] * 1001, "INVALID_INPUT grants"),
        ([], "INVALID_INPUT grants"),
    ]:
        assert await api.refused("grantEntitlements", organizationId=org, grants=grants) == expected
    assert await api.listed() == []
    bulk = {"organizationId": org, "grants": [seat] * 1000, "idempotencyKey": "k"}
    made = await api.ok("grantEntitlements", **bulk)
    assert len({each["id"] for each in made["entitlementInstances"]}) == 1000
    assert await api.ok("grantEntitlements", **bulk) == made


async def test_a_preview_shows_the_grant_or_its_refusal_and_writes_nothing(api, org, pro):
    await api.facet(pro, "Tier")
    await api.plan(pro, term=MONTH, graceDays=2, termsText="Be nice", facets=[facet("Tier", "a")])
    query = """query ($input: GrantEntitlementInput!) { previewGrant(input: $input) {
        preview { endsAt graceEndsAt effectiveState issuedTermsText plan { name }
            entitlementDefinition { name } facets { facetDefinitionName values } }
        userErrors { code field } } }"""
    assert (await api.query(query, input=PRO | {"planName": "standard"}))["preview"] == {
        "endsAt": "2027-04-10T12:00:00+00:00",
        "graceEndsAt": "2027-04-12T12:00:00+00:00",
        "effectiveState": "ACTIVE",
        "issuedTermsText": "Be nice",
        "plan": {"name": "Standard"},
        "entitlementDefinition": {"name": "Pro"},
        "facets": [facet("Tier", "a")],
    }
    assert await api.listed() == []
    await api.grant(org, planName="Standard")
    assert await api.query(query, input=PRO | {"planName": "Standard"}) == {
        "preview": None,
        "userErrors": [
            {"code": "ALREADY_GRANTED", "field": ["input", "entitlementDefinitionName"]}
        ],
    }


async def test_each_mutation_in_a_request_sees_the_ones_before_it(api, org, pro):
    await api.definition("Extra")
    grant = """grantEntitlement(input: {organizationId: "external:acme",
        entitlementDefinitionName: "%s"}) { entitlementInstance { organization
            { entitlementInstances { totalCount } } } }"""
    data = await api.query(f"mutation {{ a: {grant % 'Pro'} b: {grant % 'Extra'} }}")
    counts = [
        payload["entitlementInstance"]["organization"]["entitlementInstances"]["totalCount"]
        for payload in data.values()
    ]
    assert counts == [1, 2]


async def test_a_backdated_automatic_plan_is_renewed_up_to_now_within_reason(api, org, pro):
    await api.plan(pro, term={"count": 1, "unit": "DAY"}, renewalPolicy=policy("AUTOMATIC"))
    daily = PRO | {"planName": "Standard"}
    refusal = await api.refused("grantEntitlement", **daily, startDate="1900-01-01")
    assert refusal == "INVALID_INPUT startDate"
    made = await api.ok("grantEntitlement", **daily, startDate="2027-03-01")
    assert made["entitlementInstance"]["endDate"] == "2027-03-10"
    assert [warning["code"] for warning in made["warnings"]] == ["RENEWED_AUTOMATICALLY"]
