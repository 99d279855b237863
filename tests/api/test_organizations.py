from tests.support import UNKNOWN_ID
from tests.support.client import limit

FIND = "query ($id: ID!) { organization(id: $id) { id } }"
SEARCH = """query ($search: String, $all: Boolean! = false)
    { organizations(search: $search, includeArchived: $all) { totalCount nodes { name } } }"""


async def names(api, search=None, **more):
    page = await api.query(SEARCH, search=search, **more)
    assert page["totalCount"] == len(page["nodes"])
    return [node["name"] for node in page["nodes"]]


async def test_an_organization_is_found_by_any_spelling_of_its_id(api):
    chosen = "ABCDEF00-0000-4000-8000-000000000001"
    org = await api.organization(id=f"{{{chosen}}}", externalId="007")
    assert org == chosen.lower()
    for given in (org, chosen, f"{{{chosen}}}", "external:007"):
        assert await api.query(FIND, id=given) == {"id": org}
    for given in ("external:7", UNKNOWN_ID, "", "{" + chosen, "\x00", "external:\ud800"):
        assert await api.query(FIND, id=given) is None


async def test_search_takes_text_literally_and_ignores_case(api):
    for name, external_id in [("Straße 100%", "s"), ("ÉCOLE", "crm_9"), ("Other", "crmx9")]:
        await api.organization(name, externalId=external_id)
    assert await names(api, "STRASSE") == await names(api, "%") == ["Straße 100%"]
    assert await names(api, "e\u0301cole") == await names(api, "crm_") == ["ÉCOLE"]
    assert len(await names(api, " ")) == 3
    assert (await api.raw(SEARCH, search="\x00"))["errors"][0]["extensions"]["field"] == ["search"]


async def test_bad_organizations_are_refused(api, org):
    for given, expected in [
        ({"name": "  "}, "INVALID_INPUT name"),
        ({"name": "\u200b"}, "INVALID_INPUT name"),
        ({"name": "a\nb"}, "INVALID_INPUT name"),
        ({"name": "x" * 201}, "INVALID_INPUT name"),
        ({"name": "\ufdfa" * 200}, "INVALID_INPUT name"),
        ({"timeZone": "Mars/Olympus"}, "INVALID_INPUT timeZone"),
        ({"timeZone": "../etc/passwd"}, "INVALID_INPUT timeZone"),
        ({"id": "7"}, "INVALID_INPUT id"),
        ({"id": org}, "ALREADY_EXISTS id"),
        ({"externalId": "acme"}, "ALREADY_EXISTS externalId"),
    ]:
        assert await api.refused("createOrganization", **{"name": "New"} | given) == expected
    assert await names(api) == ["Acme"]


async def test_an_update_changes_only_what_it_names(api, org):
    other = await api.organization("Other", externalId="other")
    renamed = await api.ok("updateOrganization", organizationId=org, name="Acme Ltd")
    assert renamed["organization"]["externalId"] == "acme"
    taken = await api.refused("updateOrganization", organizationId=other, externalId="acme")
    assert taken == "ALREADY_EXISTS externalId"
    cleared = await api.ok("updateOrganization", organizationId="external:acme", externalId=None)
    assert cleared["organization"] == renamed["organization"] | {"externalId": None}


async def test_a_new_organization_gets_the_active_starter_definitions(api):
    await api.definition("Starter", grantOnOrganizationCreate=True, defaultTermDays=14)
    retired = await api.definition("Retired", grantOnOrganizationCreate=True)
    await api.ok("deactivateEntitlementDefinition", entitlementDefinitionId=retired)
    await api.definition("Pro")
    starter = await api.by_name(await api.organization(), "Starter")
    assert await api.listed() == [starter["id"]]
    assert starter["endDate"] == "2027-03-24"
    assert await api.detail(starter["id"], "sourceType") == {"sourceType": "AUTOMATION"}


async def test_archiving_denies_and_refuses_until_it_is_undone(api, org):
    granted = await api.grant_on_plan(org, limits=[limit(5)])
    await api.definition("Extra")
    partner = await api.with_key("READ", org)
    assert await partner.reason(org) == "GRANTED"
    await api.ok("archiveOrganization", organizationId=org)

    assert await api.reason(org) == "ORGANIZATION_ARCHIVED"
    assert (await partner.post("{ __typename }")).status_code == 403
    assert (await names(api), await names(api, all=True)) == ([], ["Acme"])
    assert "CONSUME" not in (await api.detail(granted))["availableActions"]
    for mutation, given in [
        ("grantEntitlement", {"entitlementDefinitionName": "Extra"}),
        ("consumeQuantity", {"limitKey": "credits", "quantity": 1}),
        ("reserveQuantity", {"limitKey": "credits", "quantity": 1}),
        ("createOrganizationToken", {}),
    ]:
        assert await api.refused(mutation, organizationId=org, **given) == "INACTIVE organizationId"

    await api.ok("unarchiveOrganization", organizationId=org)
    assert await partner.reason(org) == "GRANTED"
