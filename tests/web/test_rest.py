import jsonschema
import pytest
from openapi_spec_validator import validate

from app.api.schema import schema
from app.web.rest.models import NUMBERING
from app.web.rest.routes import PATH
from tests.support import ROOT, UNKNOWN_ID
from tests.support.client import ADMIN_KEY, MONTH, entity, facet, limit, policy


@pytest.fixture
async def get(api):
    """Fetches an entitlement, and holds the reply against the OpenAPI document."""
    document = (await api.http.get("/openapi.json")).json()
    validate(document)

    async def fetch(entitlement, token=ADMIN_KEY, **options):
        headers = {"authorization": f"Bearer {token}"} if token else {}
        reply = await api.http.get(
            PATH.format(entitlementId=entitlement), headers=headers, **options
        )
        described = document["paths"][PATH]["get"]["responses"][str(reply.status_code)]["content"]
        shape = described[reply.headers["content-type"]]["schema"]
        jsonschema.validate(reply.json(), shape | {"components": document["components"]})
        assert reply.headers["cache-control"] == "no-store"
        return reply

    return fetch


async def test_the_detail_comes_in_an_envelope_with_numbered_enums(api, org, get, clock):
    definition = await api.definition(modelType="LICENSE", description="All of it")
    await api.facet(definition, "Tier")
    terms = {"term": MONTH, "graceDays": 7, "renewalPolicy": policy("EXTERNAL", 3)}
    plan = await api.plan(definition, **terms, limits=[limit(100, "CAPACITY")], termsText="Terms")
    attached = {"beneficiaries": [entity("ann")], "coveredResources": [entity("pc", "device")]}
    source = {"sourceType": "BILLING", "sourceData": {"order": 7}}
    granted = await api.grant(org, planId=plan, facets=[facet("Tier", "a")], **attached, **source)
    for _ in range(50):
        await api.consume(org, "1.5")
    await api.consume(org, 1, "returnQuantity", sourceType="MANUAL")
    clock.advance(days=32)

    body = (await get(granted)).json()
    assert (body["Errors"], body["Warnings"]) == ([], [])
    data = body["Data"]
    expected = {
        "Id": granted,
        "EntitlementNumber": 1,
        "EntitlementModelId": definition,
        "EntitlementModelDisplayName": "Pro",
        "EntitlementModelDescription": "All of it",
        "ModelType": 2,
        "PlanDisplayName": "Standard",
        "Owner": {"EntityType": "Organization", "EntityId": org, "DisplayName": "Acme"},
        "Status": 0,
        "EffectiveState": 2,
        "GraceEndsAt": "2027-04-17T12:00:00Z",
        "IssuedBy": "admin",
        "SourceType": 4,
        "SourceData": {"order": 7},
        "IssuedTermsText": "Terms",
        "RenewalModeSnapshot": 3,
        "BeneficiaryCount": 1,
        "RowVersion": (await api.detail(granted))["rowVersion"],
    }
    assert {key: data[key] for key in expected} == expected
    assert [(p["Sequence"], p["Status"]) for p in data["Periods"]] == [(1, 2)]
    assert [(each["LimitFamily"], each["Used"]) for each in data["Limits"]] == [(2, "74")]
    assert data["CoveredResources"][0]["Entity"]["EntityId"] == "pc"
    ledger = [(row["Operation"], row["SourceType"]) for row in data["QuantityLedger"]]
    assert ledger == [(2, 1)] + [(0, 0)] * 49


async def test_what_is_unknown_or_out_of_reach_is_the_same_404(api, org, pro, get):
    granted = await api.grant(org)
    outsider = await api.with_key("READ", await api.organization("Other"))
    replies = [await get(UNKNOWN_ID), await get("nonsense"), await get(granted, outsider.token)]
    assert {(reply.status_code, reply.text) for reply in replies} == {(404, replies[0].text)}
    body = replies[0].json()
    assert (body["Data"], body["Errors"][0]["Type"], body["Errors"][0]["Severity"]) == (None, 0, 0)


async def test_a_bad_caller_gets_a_problem_document(api, org, pro, get):
    granted, partner = await api.grant(org), await api.with_key("READ", org)
    data = (await get(f"runtime:{granted}", partner.token)).json()["Data"]
    assert (data["Id"], data["IssuedBy"], data["PlanId"]) == (granted, None, None)
    await api.ok("archiveOrganization", organizationId=org)
    for token, status in [(None, 401), ("wrong", 401), (partner.token, 403)]:
        reply = await get(granted, None, params={"access_token": token})
        assert (reply.status_code, reply.json()["status"]) == (status, status)
        assert reply.json()["instance"] == PATH.format(entitlementId=granted)


async def test_a_token_in_the_url_works_on_this_route_only(api, org, pro, get):
    in_url = {"access_token": ADMIN_KEY}
    assert (await get(await api.grant(org), None, params=in_url)).status_code == 200
    for path in ("/graphql", "/metrics"):
        reply = await api.http.get(path, params=in_url | {"query": "{ __typename }"})
        assert reply.status_code == 401


def test_every_value_of_an_enum_has_its_number_and_the_numbers_are_documented():
    graphql_names = {"Status": "EntitlementStatus", "Action": "EntitlementAction"}
    graphql_names["Operation"] = "LedgerOperation"
    page = (ROOT / "docs" / "reference" / "rest.md").read_text()
    for enum, names in NUMBERING.items():
        assert ", ".join(f"{n} `{name}`" for n, name in enumerate(names.split())) in page
        if enum not in ("ErrorType", "Severity"):
            assert set(names.split()) == set(
                schema._schema.type_map[graphql_names.get(enum, enum)].values
            )
