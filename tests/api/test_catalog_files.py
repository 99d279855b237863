import asyncio
from math import inf

import jsonschema
import pytest
import yaml

from app.services import demo
from tests.support import ROOT
from tests.support.catalogs import (
    EVERY_FIELD,
    apply,
    assert_problems,
    attempt,
    export,
    problems,
)
from tests.support.client import code_of, facet, mutation_document

SHOP = """\
features:
  sso: BOOLEAN
  credits: {type: METERED, family: QUOTA}
definitions:
  App:
    plans:
      Basic:
        term: 1 month
        renewalPolicy: AUTOMATIC
        limits: {credits: 100}
      Plus:
        extends: Basic
        features: {sso: true}
"""
BOOST = """\
  Boost:
    plans:
      Boost:
        addOn: {base: App, availableFor: [Plus]}
        limits: {credits: 50}
"""


def headings(report):
    return [line for line in report["diff"].splitlines() if not line.startswith(" ")]


async def test_every_field_comes_back_in_the_export_and_a_second_apply_changes_nothing(api):
    assert (await apply(api, await export(api)))["changes"] == []
    await apply(api, EVERY_FIELD)
    assert await export(api) == EVERY_FIELD
    _, cursor = await api.feed()
    assert (await apply(api, EVERY_FIELD))["changes"] == []
    assert (await api.feed(cursor))[0] == []


async def test_the_published_schema_is_current_and_fits_the_files(api):
    served = await api.http.get("/catalog.schema.json")
    stale = "It is stale: run `grantbook catalog schema > catalog.schema.json`."
    assert served.text == (ROOT / "catalog.schema.json").read_text(), stale
    jsonschema.Draft7Validator.check_schema(served.json())
    validator = jsonschema.Draft7Validator(served.json())
    for file in (EVERY_FIELD, SHOP + BOOST, demo.CATALOG.read_text()):
        validator.validate(yaml.safe_load(file))
    for right, wrong in (("term:", "trem:"), ("1 month", "monthly"), ("100", "lots")):
        assert not validator.is_valid(yaml.safe_load(SHOP.replace(right, wrong)))


async def test_a_dry_run_reads_like_a_diff_counts_subscribers_and_writes_nothing(api, org):
    await apply(api, SHOP)
    held = await api.grant(org, "App", planName="Basic")
    await apply(api, SHOP.replace("100", "150"))
    await api.grant(await api.organization("Other"), "App", planName="Basic")
    before, (_, cursor) = await export(api), await api.feed()
    changed = SHOP.replace("100", "200").partition("      Plus")[0]
    dry = await apply(api, changed, dryRun=True)
    assert dry["diff"].splitlines() == [
        "~ plan 'Basic' of 'App' (version 3; 2 subscribers keep what they have)",
        "    - limits.credits: 150",
        "    + limits.credits: 200",
        "- plan 'Plus' of 'App' (no subscribers)",
        "    + isActive: false",
    ]
    assert [(c["effect"], c["newVersion"], c["subscriberCount"]) for c in dry["changes"]] == [
        ("CHANGED", 3, 2),
        ("DEACTIVATED", None, 0),
    ]
    assert (await export(api), (await api.feed(cursor))[0]) == (before, [])
    assert await apply(api, changed) == dry
    assert (await api.feed(cursor))[0] == ["plan.revised", "plan.updated"]
    assert ((await api.detail(held))["plan"]["version"], await api.available(org)) == (1, "100")


async def test_the_order_and_spelling_of_values_make_no_version(api):
    await apply(api, EVERY_FIELD)
    swapped = EVERY_FIELD.replace(
        "sso: false\n          seats: unlimited", "seats: .inf\n          sso: Off"
    ).replace("value: 2.5", "value: 2.50")
    assert (await apply(api, swapped))["changes"] == []


async def test_a_revision_keeps_the_id_of_an_unchanged_renewal_policy(api):
    query = "{ entitlementDefinitions { nodes { plans { renewalPolicy { id } } } } }"
    await apply(api, SHOP)
    before = await api.query(query)
    await apply(api, SHOP.replace("100", "200"))
    assert await api.query(query) == before


async def test_what_a_listed_definition_drops_is_deactivated_and_the_rest_is_left_alone(api, org):
    await apply(api, SHOP.replace("    plans:", "    facets: {Region: }\n    plans:") + BOOST)
    await api.grant_on_plan(org, "Other")
    assert headings(await apply(api, SHOP)) == [
        "- facet 'Region' of 'App'",
        "- plan 'Boost' of 'Boost' (no subscribers)",
    ]
    [back] = (await apply(api, SHOP + BOOST))["changes"]
    assert (back["details"], back["newVersion"]) == (["- isActive: false"], None)
    await api.grant(org, "App", planName="Plus")
    await api.grant(org, "Boost")
    assert await api.features(org) == {"sso": True, "credits": 150}


async def test_a_rename_keeps_subscribers_and_add_ons_and_may_stay_in_the_file(api, org):
    await apply(api, SHOP + BOOST)
    held = await api.grant(org, "App", planName="Plus")
    # Basic takes the name that Plus gives up.
    renamed = (
        (SHOP + BOOST)
        .replace("App", "Suite")
        .replace("  Suite:", "  Suite:\n    renamedFrom: app")
        .replace("Plus", "Max")
        .replace("  Max:", "  Max:\n        renamedFrom: Plus")
        .replace("Basic", "Plus")
        .replace("  Plus:", "  Plus:\n        renamedFrom: Basic")
    )
    assert headings(await apply(api, renamed)) == [
        "~ definition 'Suite'",
        "~ plan 'Plus' of 'Suite' (version 2; no subscribers)",
        "~ plan 'Max' of 'Suite' (version 2; 1 subscriber keeps what it has)",
    ]
    again = await apply(api, renamed)
    assert (again["changes"], [w["code"] for w in again["warnings"]]) == ([], ["RENAME_IGNORED"])
    assert (await api.by_name(org, "Suite"))["id"] == held
    await api.grant(org, "Boost")


async def test_a_keys_type_or_family_changes_only_until_something_is_granted_with_it(api, org):
    await apply(api, SHOP)
    changed = SHOP.replace("QUOTA", "CAPACITY").replace("BOOLEAN", "NUMBER").replace("true", "1")
    report = await apply(api, changed)
    assert [warning["code"] for warning in report["warnings"]] == ["KEY_WITHDRAWN"] * 2
    await api.grant(org, "App", planName="Plus")
    await api.consume(org, 5)
    await api.consume(org, 5, "returnQuantity")
    assert await api.features(org) == {"sso": 1, "credits": 100}
    assert_problems(
        await problems(api, SHOP),
        (2, "from NUMBER to BOOLEAN, because entitlement #1"),
        (3, "from CAPACITY to QUOTA, because entitlement #1"),
    )


async def test_every_problem_is_listed_with_its_line_and_nothing_is_written(api):
    file = """\
        features:
          sso: BOOLEN
          seats: NUMBER
          calls: {type: METERED, family: CAPACITY}
        definitions:
          App:
            defaultTermDays: 0
            facets: {Region: {allowedValues: [eu]}}
            plans:
              Pro:
                term: 2 hours
                renewalPolicy: AUTOMATIC
                graceDays: 9999
                maxBeneficiary: 3
                facets: {Region: mars}
                features:
                  sso: true
                  seats: banana
                  seat: 4
                limits:
                  calls:
                    quantity: 5
                    resetEvery: 1 day
              Max: {extends: Pro}
              Extra:
                addOn:
                  base: Ap
              More:
                addOn: App
          Boost:
            plans:
              Boost:
                addOn:
                  base: App
                  availableFor:
                    - Pro
                    - Maxx
        """
    assert_problems(
        await problems(api, file),
        (2, "Did you mean 'BOOLEAN'?"),
        (7, "defaultTermDays must be from 1"),
        (11, "must be DAY or longer"),
        (13, "graceDays must be from 0 to 3,650"),
        (14, "Did you mean 'maxBeneficiaries'?"),
        (15, "allows 'eu'"),
        (18, "seats must be a number, 0 or more, not 'banana'"),
        (19, "Did you mean 'seats'?"),
        (23, "applies to a QUOTA only"),
        (27, "Did you mean 'App'?"),
        (29, "base must not name the add-on's own definition"),
        (37, "Did you mean 'Max'?"),
    )


async def test_a_file_cannot_contradict_what_is_granted(api, org):
    file = """\
        definitions:
          App:
            allowMultipleInstances: true
            facets:
              Region:
                allowedValues: [eu, us]
              Owner:
                isRequired: false
            plans: {Pro: {facets: {Region: us}}}
        """
    narrow = file.replace("[eu, us]", "[eu]").replace("Region: us", "Region: eu")
    for each in (file, narrow, file):
        await apply(api, each)
    for _ in range(2):
        await api.grant(org, "App", planName="Pro", facets=[facet("Region", "us")])
    assert_problems(
        await problems(api, narrow.replace("true", "no").replace("false", "yes")),
        (3, "holds 2 instances"),
        (6, "holds 'us'"),
        (8, "has no value for it"),
    )


async def test_an_export_applies_after_the_plan_that_an_add_on_was_sold_for_is_deleted(api):
    await apply(api, SHOP + BOOST)
    found = await api.query("{ entitlementDefinitions { nodes { plans { id name } } } }")
    [plus] = (plan for plan in found["nodes"][0]["plans"] if plan["name"] == "Plus")
    await api.ok("deletePlan", planId=plus["id"])
    report = await apply(api, await export(api))
    assert (report["changes"], report["warnings"][0]["code"]) == ([], "NOT_SOLD")


async def test_of_two_applies_at_once_one_does_the_work(api):
    reports = await asyncio.gather(attempt(api, SHOP), attempt(api, SHOP))
    assert sorted((len(r["changes"]), r["userErrors"]) for r in reports) == [(0, []), (5, [])]


async def test_only_an_admin_applies_or_exports(api):
    writer = await api.with_key("WRITE")
    document = mutation_document("applyCatalog", "diff")
    assert code_of(await writer.raw(document, input={"file": "", "dryRun": True})) == "FORBIDDEN"
    assert code_of(await writer.raw("{ exportCatalog }")) == "FORBIDDEN"


async def test_pricing2yaml_gives_each_plan_its_defaults_and_add_ons_combine(api, org):
    file = """\
        syntaxVersion: '3.0'
        saasName: Notes
        features:
          sync: {valueType: BOOLEAN, defaultValue: true}
          share: {valueType: BOOLEAN, defaultValue: false}
          pay: {valueType: TEXT, defaultValue: [CARD]}
        usageLimits:
          books: {valueType: NUMERIC, type: NON_RENEWABLE, defaultValue: 3}
          scans: {valueType: NUMERIC, type: RENEWABLE, unit: scan/day, defaultValue: 10}
        plans:
          FREE: {price: 0, features: null}
          PAID: {price: Ask us, usageLimits: {scans: {value: .inf}}}
        addOns:
          shelf: {availableFor: [PAID], usageLimits: {books: {value: 20}}}
          more:
            dependsOn: [shelf]
            features: {share: {value: true}}
            usageLimitsExtensions: {books: {value: 5}}
        """
    await apply(api, file)
    await api.grant(org, "Notes", planName="PAID")
    base = {"sync": True, "share": False, "pay": ["CARD"], "books": 3, "scans": inf}
    assert await api.features(org) == base
    await api.refused("grantEntitlement", organizationId=org, entitlementDefinitionName="more")
    assert "requires 'shelf'" in api.last_message
    await api.grant(org, "shelf")
    await api.grant(org, "more", quantity=2)
    assert await api.features(org) == base | {"share": True, "books": 30}
    assert (await apply(api, await export(api)))["changes"] == []


async def test_the_demo_is_its_catalog_file_with_an_add_on_an_override_and_months_of_usage(api):
    await demo.load_if_empty(api.state.runtime)
    assert (await apply(api, demo.CATALOG.read_text()))["changes"] == []
    alder = await api.features("external:alder")
    assert (alder["sso"], alder["participants"], alder["history_days"]) == (True, 200, 365)
    assert not (await api.has("external:harbor", "sso"))["allowed"]
    assert (await api.balance("external:alder", "api_calls"))["used"] == "42000"
    query = """{ organization(id: "external:alder") { usage(limitKey: "api_calls",
        startDate: "2026-12-01", endDate: "2027-03-31", interval: MONTH) { used } } }"""
    months = [int(month["used"]) for month in (await api.query(query))["usage"]]
    assert len(months) == 4
    assert min(months) > 0


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ("limits: {calls: 10.000}", "For thousands, write 10_000"),
        ("maxBeneficiaries: 1.000", "two meanings"),
        ("limits: {calls: 1.1250}", None),
        ("features:\n          formats: csv, pdf", "one item or several"),
        ('features: {formats: ["csv, pdf"]}', None),
        ("features:", "would drop what the plan inherits"),
        ("features:\n          formats:", "would drop what the plan inherits"),
        ("features: null", None),
    ],
)
async def test_what_has_two_meanings_is_refused_and_never_exported(api, fields, cause):
    file = f"""
features: {{calls: {{type: METERED, family: QUOTA}}, formats: LIST}}
definitions:
  Shop:
    plans:
      Basic: {{features: {{formats: [csv]}}}}
      Pro:
        extends: Basic
        {fields}
"""
    if cause:
        assert cause in str(await problems(api, file))
    else:
        await apply(api, file)
        assert (await apply(api, await export(api)))["warnings"] == []


async def test_a_null_drops_a_rollover_or_a_rate_that_a_plan_inherits(api):
    await apply(
        api,
        """
features: {calls: {type: METERED, family: QUOTA}, credits: {type: METERED, family: BALANCE}}
definitions:
  Shop:
    plans:
      Rolling: {limits: {calls: {quantity: 5, resetEvery: 1 month, rollover: 1}}}
      Rated: {limits: {credits: 9, calls: {quantity: 5, rate: {limitKey: credits, quantity: 2}}}}
      Plain: {extends: Rolling, limits: {calls: {rollover: null}}}
      Free: {extends: Rated, limits: {calls: {rate: null}}}
""",
    )
    terms = "plans { name limits { key rollover { windows } rate { limitKey } } }"
    plans = (await api.query(f'{{ entitlementDefinition(name: "Shop") {{ {terms} }} }}'))["plans"]
    having = [p["name"] for p in plans for each in p["limits"] if each["rollover"] or each["rate"]]
    assert (len(plans), having) == (4, ["Rolling", "Rated"])
