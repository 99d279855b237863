"""Free plans that give way to paid ones, and packs that need a subscription."""

import jwt
import pytest

from tests.support.catalogs import apply, assert_problems, export, problems
from tests.support.client import codes, entity

CATALOG = """
features:
  badge: BOOLEAN
  credits: {type: METERED, family: QUOTA}
  projects: {type: METERED, family: CAPACITY}
  images: {type: METERED, family: BALANCE}
definitions:
  Basics:
    grantOnOrganizationCreate: true
    starterPlanName: Free
    plans:
      Free:
        onlyWithout: Workspace
        features: {badge: true}
        limits:
          credits: {quantity: 100, resetEvery: 1 month}
          projects: 3
  Workspace:
    plans:
      Pro:
        extends: Free
        term: 1 month
        features: {badge: null}
        limits: {credits: 1000, projects: 10}
  Pack:
    allowMultipleInstances: true
    plans:
      Images:
        onlyWith: Workspace
        limits: {images: 500}
  Sticker:
    plans:
      Sticker:
        addOn: Basics
        limits: {credits: 5}
"""


@pytest.fixture
async def acme(api, clock):
    clock.set("2027-03-01T00:00:00Z")
    assert (await apply(api, CATALOG))["warnings"] == []
    return await api.organization(externalId="acme")


async def pro(api, acme, **more):
    return await api.grant(acme, "Workspace", planName="Pro", **more)


async def free_of(api, acme):
    return (await api.by_name(acme, "Basics"))["id"]


async def ids_of(api):
    query = "{ entitlementDefinitions { nodes { id name plans { id name } } } }"
    nodes = (await api.query(query))["nodes"]
    return {each["name"]: each["id"] for node in nodes for each in (*node["plans"], node)}


async def test_a_free_plan_gives_way_to_a_paid_one_and_comes_back_with_no_job(api, clock, acme):
    assert await api.features(acme) == {"badge": True, "credits": 100, "projects": 3}
    await pro(api, acme)
    assert await api.features(acme) == {"credits": 1000, "projects": 10}
    badge = await api.has(acme, "badge")
    assert (badge["reason"], badge["validUntil"]) == ("DORMANT", "2027-04-01T00:00:00+00:00")
    assert await api.value(acme, "credits", at="2027-04-01T00:00:00Z") == 100
    clock.set("2027-04-01T00:00:00Z")
    assert await api.features(acme) == {"badge": True, "credits": 100, "projects": 3}
    assert await api.value(acme, "credits", at="2027-03-31T00:00:00Z") == 1000


async def test_a_dormant_entitlement_keeps_its_state_and_its_usage(api, acme):
    free = await free_of(api, acme)
    await api.consume(acme, 30)
    await api.consume(acme, 2, limitKey="projects")
    paid = await pro(api, acme)
    shown = await api.detail(free, "isDormant effectiveState availableActions")
    assert (shown["isDormant"], shown["effectiveState"]) == (True, "ACTIVE")
    assert {"CONSUME", "ADJUST"} & set(shown["availableActions"]) == {"ADJUST"}
    assert await api.check(acme, "Basics") | {"entitlement": None} == {
        "allowed": True,
        "reason": "GRANTED",
        "message": "'Basics' is in force.",
        "validUntil": None,
        "entitlement": None,
    }
    assert await api.reason(acme, "Basics", limitKey="credits") == "DORMANT"
    given = {"organizationId": acme, "limitKey": "credits", "quantity": 1, "entitlementId": free}
    assert await api.refused("consumeQuantity", **given) == "NOT_ENTITLED limitKey"
    assert "is dormant" in api.last_message
    assert await api.available(acme, "projects") == "8"
    await api.act("revokeEntitlement", paid)
    assert (await api.available(acme), await api.available(acme, "projects")) == ("70", "1")


async def test_what_is_left_of_a_pack_waits_for_the_next_subscription(api, clock, acme):
    await api.grant(acme, "Pack", planName="Images")
    assert (await api.has(acme, "images"))["reason"] == "DORMANT"
    paid = await pro(api, acme)
    await api.consume(acme, 200, limitKey="images")
    clock.set("2027-04-10T00:00:00Z")
    given = {"organizationId": acme, "limitKey": "images", "quantity": 1}
    assert await api.refused("consumeQuantity", **given) == "NOT_ENTITLED limitKey"
    await api.act("renewEntitlement", paid)
    assert await api.available(acme, "images") == "300"


async def test_a_lapsed_paid_plan_explains_a_denial_before_a_dormant_one_does(api, clock, acme):
    ids = await ids_of(api)
    await api.ok("revisePlan", planId=ids["Pro"], limits=[{"key": "images", "family": "BALANCE"}])
    await pro(api, acme)
    await api.grant(acme, "Pack", planName="Images")
    clock.set("2027-04-10T00:00:00Z")
    assert (await api.has(acme, "images"))["reason"] == "EXPIRED"


async def test_a_condition_heeds_the_site_and_the_member_asked_about(api, acme):
    shop, blog = entity("shop", "site"), entity("blog", "site")
    await pro(api, acme, coveredResources=[shop], beneficiaries=[entity("ann")])
    assert await api.value(acme, "projects", resource=shop) == 10
    assert await api.value(acme, "projects", resource=blog) == 3
    await api.consume(acme, 40, beneficiary=entity("bob"))
    assert (await api.has(acme, "credits", beneficiary=entity("bob")))["balance"]["used"] == "40"
    assert await api.available(acme) == "1000"


async def test_an_add_on_is_dormant_with_its_parent(api, acme):
    sticker = await api.grant(acme, "Sticker")
    assert await api.available(acme) == "105"
    await pro(api, acme)
    assert await api.available(acme) == "1000"
    assert await api.detail(sticker, "isDormant") == {"isDormant": True}


async def test_a_window_that_was_dormant_throughout_carries_nothing_over(api, clock):
    clock.set("2027-03-01T00:00:00Z")
    await apply(api, CATALOG.replace("1 month}", "1 month, rollover: 6}"))
    acme = await api.organization()
    clock.set("2027-03-20T00:00:00Z")
    await pro(api, acme, endDate="2027-05-31")
    clock.set("2027-06-02T00:00:00Z")
    # March's and June's. April and May were paid for.
    assert await api.available(acme) == "200"


async def test_a_backdated_subscription_corrects_what_was_carried(api, clock):
    clock.set("2027-03-01T00:00:00Z")
    await apply(api, CATALOG.replace("1 month}", "1 month, rollover: 6}"))
    acme = await api.organization()
    clock.set("2027-05-02T00:00:00Z")
    await api.consume(acme, 1)
    assert await api.available(acme) == "299"
    await pro(api, acme, startDate="2027-04-01", endDate="2027-04-30")
    assert await api.available(acme) == "199"


async def test_a_licence_counts_a_subscription_only_for_as_long_as_it_is_paid(api, acme):
    renewing = {"key": "monthly", "mode": "AUTOMATIC"}
    await api.ok("revisePlan", planId=(await ids_of(api))["Pro"], renewalPolicy=renewing)
    await pro(api, acme)
    await api.grant(acme, "Pack", planName="Images")
    made = await api.ok("issueLicense", organizationId=acme, ttlSeconds=61 * 86_400)
    features = jwt.decode(made["license"], options={"verify_signature": False})["features"]
    april, may = 1806537600, 1809129600
    assert features["images"] == {"value": 500, "endsAt": april}
    assert features["projects"] == {
        "value": 10,
        "endsAt": april,
        "then": [{"value": 3, "endsAt": may}],
    }


async def test_snapshots_and_ofrep_say_when_a_free_plan_wakes(api, acme):
    await pro(api, acme)
    bound = await api.with_key("READ", acme)
    query = """query ($id: ID!) { snapshot(organizationId: $id)
        { validUntil features { key reason } } }"""
    snapshot = await bound.query(query, id=acme)
    assert snapshot["validUntil"] == "2027-04-01T00:00:00+00:00"
    assert {"key": "badge", "reason": "DORMANT"} in snapshot["features"]
    body = {"context": {"targetingKey": "external:acme"}}
    reply = await api.http.post("/ofrep/v1/evaluate/flags/badge", json=body, headers=bound.headers)
    assert (reply.json()["value"], reply.json()["metadata"]["reason"]) == (False, "DORMANT")


async def test_a_pack_that_wakes_nearly_empty_is_listed_as_near_its_limit(api, acme):
    near = "{ organizationsNearLimit { nodes { id } } }"
    paid = await pro(api, acme)
    await api.grant(acme, "Pack", planName="Images")
    await api.consume(acme, 490, limitKey="images")
    await api.act("suspendEntitlement", paid)
    await api.run_clock_job()
    assert (await api.query(near))["nodes"] == []
    await api.act("resumeEntitlement", paid)
    await api.run_clock_job()
    assert (await api.query(near))["nodes"] == [{"id": acme}]


async def test_a_refusal_promises_no_refill_that_will_be_dormant(api, acme):
    await pro(api, acme, startDate="2027-03-20", endDate="2027-05-31")
    given = {"organizationId": acme, "limitKey": "credits", "quantity": 100}
    await api.consume(acme, 1)
    payload = await api.call("consumeQuantity", "refusal { hasRoomAt }", **given)
    assert payload["refusal"] == {"hasRoomAt": None}


async def test_conditions_cannot_be_chained_doubled_or_put_on_an_add_on(api, acme):
    ids = await ids_of(api)
    for plan, terms, expected, cause in (
        ("Pro", {"onlyWith": ids["Workspace"]}, "INVALID_INPUT onlyWith", "own definition"),
        ("Pro", {"onlyWith": ids["Sticker"]}, "INVALID_INPUT onlyWith", "chained"),
        ("Images", {"onlyWith": ids["Basics"]}, "INVALID_INPUT onlyWith", "chained"),
        ("Images", {"onlyWithout": ids["Sticker"]}, "INVALID_INPUT onlyWithout", "together"),
        ("Images", {"onlyWith": "Workspace"}, "NOT_FOUND onlyWith", "no entitlement definition"),
        ("Images", {"onlyWith": acme}, "NOT_FOUND onlyWith", "no entitlement definition"),
        (
            "Images",
            {"addOn": {"baseDefinitionId": ids["Basics"]}},
            "INVALID_INPUT onlyWith",
            "add-on",
        ),
    ):
        assert await api.refused("revisePlan", planId=ids[plan], **terms) == expected
        assert cause in api.last_message
    refused = await api.refused(
        "deleteEntitlementDefinition", entitlementDefinitionId=ids["Workspace"]
    )
    assert refused == "INVALID_STATE entitlementDefinitionId"
    shown = "plan { onlyWith { name } }"
    kept = await api.ok("revisePlan", shown, planId=ids["Images"], graceDays=1)
    cleared = await api.ok("revisePlan", shown, planId=ids["Images"], onlyWith=None)
    assert (kept["plan"]["onlyWith"], cleared["plan"]["onlyWith"]) == ({"name": "Workspace"}, None)


async def test_a_starter_plan_follows_renames_and_stays_active(api, acme):
    ids = await ids_of(api)
    await api.ok("revisePlan", planId=ids["Free"], name="Hobby")
    assert "starterPlanName: Hobby" in await export(api)
    plan = (await api.detail(await free_of(api, await api.organization("Next"))))["plan"]
    assert (plan["name"], plan["version"]) == ("Hobby", 2)
    for mutation in ("deactivatePlan", "deletePlan"):
        assert await api.refused(mutation, planId=ids["Free"]) == "INVALID_STATE planId"
    basics = {"entitlementDefinitionId": ids["Basics"]}
    refused = await api.refused("updateEntitlementDefinition", **basics, starterPlanName="Fre")
    assert refused == "INVALID_STATE starterPlanName"
    warned = "warnings { code }"
    cleared = await api.ok("updateEntitlementDefinition", warned, **basics, starterPlanName=None)
    assert codes(cleared) == ["NO_PLAN"]
    assert await api.refused("createOrganization", name="Planless") == "INVALID_STATE "
    assert "starterPlanName" in api.last_message and "'Hobby'" in api.last_message
    await api.ok("deactivatePlan", planId=ids["Free"])


async def test_a_starter_plan_can_be_named_before_it_is_made(api):
    given = {"name": "Basics", "grantOnOrganizationCreate": True, "starterPlanName": "free"}
    selection = "entitlementDefinition { id } warnings { code }"
    made = await api.ok("createEntitlementDefinition", selection, **given)
    assert codes(made) == ["NO_PLAN"]
    await api.plan(made["entitlementDefinition"]["id"], "Free")
    assert (await api.detail(await free_of(api, await api.organization())))["plan"][
        "name"
    ] == "Free"


async def test_a_grant_that_leaves_out_the_plan_is_refused(api, acme):
    given = {"organizationId": acme, "entitlementDefinitionName": "Workspace"}
    assert await api.refused("grantEntitlement", **given) == "INVALID_INPUT planName"
    assert api.last_message.endswith("Choose from 'Pro'.")


async def test_a_file_names_the_line_of_a_bad_condition_or_starter(api):
    wrong = CATALOG.replace("Name: Free", "Name: Fre").replace("With: Workspace", "With: Wrkspace")
    assert_problems(
        await problems(api, wrong), (10, "Did you mean 'Free'?"), (29, "Did you mean 'Workspace'?")
    )
    inactive = CATALOG.replace("onlyWithout: Workspace", "isActive: false")
    assert_problems(await problems(api, inactive), (10, "must be an active plan"))
    unnamed = CATALOG.replace("starterPlanName: Free", "description: None named")
    assert "until starterPlanName is set" in str(await problems(api, unnamed))
    unused = await apply(api, CATALOG.replace("Create: true", "Create: false"))
    assert codes(unused) == ["STARTER_UNUSED"]
