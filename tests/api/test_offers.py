"""Public plans, what they would do for a customer, and previews of taking them."""

import pytest

from tests.support.catalogs import apply, export, problems
from tests.support.client import MONTH, codes, entity, limit, plain, values_of

CATALOG = """
    features:
      sso: BOOLEAN
      audit: BOOLEAN
      guests: NUMBER
      secret: {type: BOOLEAN, isInternal: true}
      credits: {type: METERED, family: QUOTA}
    definitions:
      Pro:
        plans:
          Custom: {term: 1 month, features: {sso: true, audit: true}}
          Business:
            isPublic: true
            position: 3
            term: 1 month
            features: {sso: true, audit: true, guests: 50, secret: true}
            limits:
              credits: {quantity: 10000, caps: [{quantity: 2000, every: 1 day}]}
          Team:
            isPublic: true
            position: 2
            metadata: {eur: 9.5, label: '10', tags: [true, 'true', null]}
            term: 1 month
            features: {sso: true, guests: 10}
            limits: {credits: 1000}
          Basic: {isPublic: true, position: 1, term: 1 month, limits: {credits: 100}}
          Trial: {isTrial: true, term: 7 days, limits: {credits: 500}}
      Audit:
        plans:
          Audit:
            isPublic: true
            addOn: {base: Pro, availableFor: [Team]}
            features: {audit: true}
      Guests:
        plans:
          Guests:
            isPublic: true
            addOn: Pro
            features: {guests: {value: 5, combine: ADD, perUnit: true}}
      Pack:
        allowMultipleInstances: true
        plans:
          Pack: {isPublic: true, onlyWith: Pro, limits: {credits: 300}}
"""
PREVIEW = """query ($input: PreviewPlanChangeInput!) { previewPlanChange(input: $input) {
    changes { key after { enabled number isUnlimited text list } }
    userErrors { code field message } warnings { code } } }"""


@pytest.fixture
async def browser(api, org):
    await apply(api, CATALOG)
    return api.using((await api.ok("createOrganizationToken", organizationId=org))["token"])


async def offers(api, key, org="external:acme", **more):
    query = """query ($input: CheckFeatureInput!)
        { checkFeature(input: $input) { offers { name } } }"""
    found = await api.query(query, input={"organizationId": org, "key": key, **more})
    return " ".join(plan["name"] for plan in found["offers"])


async def plans(api, arguments=""):
    found = await api.query(f"{{ plans{arguments} {{ id name version metadata }} }}")
    return {plan["name"]: plan for plan in found}


async def test_a_browser_sees_the_public_plans_in_order_and_its_own(api, org, browser):
    public = ["Basic", "Team", "Business", "Audit", "Guests", "Pack"]
    assert list(await plans(browser)) == public
    await api.grant(org, planName="Custom")
    assert list(await plans(browser, "(isPublic: false)")) == ["Custom"]
    assert list(await plans(api, "(isPublic: false)")) == ["Custom", "Trial"]
    await api.ok("deactivatePlan", planId=(await plans(api))["Basic"]["id"])
    for caller in (api, browser):
        table = await plans(caller, '(isPublic: true, entitlementDefinitionName: "pro")')
        assert list(table) == ["Team", "Business"]
    assert table["Team"]["metadata"] == {"eur": 9.5, "label": "10", "tags": [True, "true", None]}


async def test_a_listing_makes_no_version_and_outlasts_one(api, browser):
    team = (await plans(api))["Team"]["id"]
    for metadata in ({"on": 1}, {"on": True}):
        await api.ok("updatePlan", planId=team, position=0, metadata=metadata)
    await api.ok("revisePlan", planId=team, graceDays=1)
    first = next(iter((await plans(browser)).values()))
    assert (first["name"], first["version"], first["metadata"]["on"] is True) == ("Team", 2, True)
    assert await api.refused("updatePlan", planId=team, position=-1) == "INVALID_INPUT position"
    await api.ok("updatePlan", planId=team, isPublic=False, metadata=None)
    assert "Team" not in await plans(browser)


async def test_a_file_changes_a_listing_without_a_version_and_exports_it(api, browser):
    assert (await apply(api, await export(api)))["changes"] == []
    report = await apply(api, CATALOG.replace("position: 2", "position: 9"))
    assert [(each["name"], each["newVersion"]) for each in report["changes"]] == [("Team", None)]
    [(_, message)] = await problems(api, CATALOG.replace("position: 2", "position: 9999999"))
    assert message.startswith("position")


async def test_offers_are_what_this_organization_could_take(api, org, browser):
    assert await offers(browser, "audit") == "Business"
    assert await offers(browser, "credits") == "Basic Team Business"
    held = await api.grant(org, planName="Team")
    assert await offers(browser, "sso") == ""
    assert await offers(browser, "audit") == "Business Audit"
    assert await offers(browser, "audit", beneficiary=entity("ann")) == "Business Audit"
    assert await offers(browser, "guests", quantity=40) == "Business Guests"
    assert await offers(browser, "guests", quantity=51) == "Guests"
    assert (await offers(api, "secret"), await offers(browser, "secret")) == ("Business", "")
    assert await offers(browser, "audit", await api.organization("Other")) == ""
    await api.act("suspendEntitlement", held)
    assert await offers(browser, "sso") == ""


async def test_offers_count_what_was_used_and_heed_the_new_plans_caps(api, org, browser):
    await api.grant(org, planName="Basic")
    await api.consume(org, 100)
    for quantity, expected in [(300, "Team Business Pack"), (901, "Business"), (1901, "")]:
        assert await offers(browser, "credits", quantity=quantity) == expected


async def test_leaving_a_trial_or_a_lapse_starts_afresh(api, org, browser, clock):
    held = await api.grant(org, planName="Trial")
    await api.consume(org, 500)
    assert await offers(browser, "credits", quantity=100) == "Basic Team Business Pack"
    await api.act("changePlan", held, planName="Team")
    clock.set("2027-06-01T00:00:00Z")
    assert await offers(api, "sso") == "Team Business"


async def test_offers_heed_what_a_change_of_plan_carries_along(api, org, pro, clock):
    day, gives = {"count": 1, "unit": "DAY"}, values_of({"guests": 10})
    await api.feature("guests", "NUMBER")
    await api.plan(pro, term=MONTH, limits=[limit(100, "QUOTA"), limit(20, key="gems")])
    limits = [limit(60, "QUOTA", resetEvery=day), limit(25, key="gems")]
    await api.plan(pro, "Daily", term=MONTH, isPublic=True, features=gives, limits=limits)
    await api.override(await api.grant(org, planName="Standard"), "guests", 1)
    await api.consume(org, 100)
    await api.consume(org, 20, limitKey="gems")
    clock.advance(days=10)
    assert await offers(api, "credits") == ""
    clock.advance(days=40)
    asked = [("credits", 60), ("gems", 5), ("gems", 6), ("guests", 1), ("guests", 2)]
    found = [await offers(api, key, quantity=quantity) for key, quantity in asked]
    assert found == ["Daily", "Daily", "", "Daily", ""]


async def test_every_offer_is_allowed_once_it_is_taken(api, browser):
    for start in ("Basic", "Team", "Trial"):
        for key, more in [("audit", {}), ("credits", {"quantity": 250})]:
            for name, owner in [
                ("Team", None),
                ("Business", None),
                *zip(*[("Audit", "Pack")] * 2, strict=True),
            ]:
                org = await api.organization()
                held = await api.grant(org, planName=start)
                await api.consume(org, 100)
                was, offered = await api.has(org, key, **more), await offers(api, key, org, **more)
                if owner:
                    given = {"organizationId": org, "entitlementDefinitionName": owner}
                    await api.call("grantEntitlement", planName=name, **given)
                else:
                    await api.call("changePlan", entitlementId=held, planName=name)
                helped = (await api.has(org, key, **more))["allowed"] and not was["allowed"]
                assert (name in offered) == helped, (start, key, name)


async def test_offers_take_the_same_statements_for_any_number_of_features(
    api, org, browser, statements
):
    query = '{ snapshot(organizationId: "external:acme") { features { offers { name } } } }'
    await api.grant(org, planName="Basic")
    counts = []
    for more in (0, 40):
        for number in range(more):
            await api.feature(f"f{number}")
        await browser.query(query)
        statements.clear()
        await browser.query(query)
        counts.append(len(statements))
    assert counts[0] == counts[1]


async def test_a_preview_refuses_what_the_change_refuses(api, org, browser):
    held = await api.grant(org, planName="Team")
    await api.grant(org, "Audit")
    for when in ("NOW", "PERIOD_END"):
        given = {"entitlementId": held, "planName": "Basic", "when": when}
        refused = await api.call("changePlan", "userErrors { code field message }", **given)
        for caller in (api, browser):
            assert (await caller.query(PREVIEW, input=given))["userErrors"] == refused["userErrors"]
            assert refused["userErrors"]
            tried = await caller.query(PREVIEW, input=given | {"endAddOns": True})
            after = {each["key"]: plain(each["after"]) for each in tried["changes"]}
            assert after == {"audit": None, "credits": 100, "guests": None, "sso": None}
    assert await api.value(org, "audit") is True


async def test_a_browser_previews_only_public_plans_and_learns_nothing_internal(api, org, browser):
    held = await api.grant(org, planName="Team")
    await api.override(held, "secret", False)
    given = {"entitlementId": held, "planName": "Business", "keepPeriod": True}
    ours, theirs = [await each.query(PREVIEW, input=given) for each in (api, browser)]
    assert (codes(ours), codes(theirs)) == (["OVERRIDE_KEPT"], [])
    assert [each["key"] for each in theirs["changes"]] == ["audit", "credits", "guests"]
    other = await api.grant(await api.organization("Other"), planName="Team")
    for wrong in ({"planName": "Custom"}, {"entitlementId": other}):
        [error] = (await browser.query(PREVIEW, input=given | wrong))["userErrors"]
        assert error["code"] == "NOT_FOUND"
