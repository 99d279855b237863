"""A preview says what an organization would gain and lose, as of when the change takes effect."""

import csv
from collections import Counter
from datetime import timedelta
from fractions import Fraction
from math import inf
from random import Random

import pytest

from app.cli import databases
from tests.cli.commands import command
from tests.support import LONG
from tests.support.client import (
    MONTH,
    VALUE,
    YEAR,
    entity,
    facet,
    limit,
    plain,
    policy,
    values_of,
)

IMPACT = "effectiveAt differences { aspect name detail effect before after isLoss message }"
MONTHLY = {"term": MONTH, "renewalPolicy": policy("AUTOMATIC")}
DAY = {"count": 1, "unit": "DAY"}
PRICES = """
features:
  credits: {type: METERED, family: QUOTA}
  projects: {type: METERED, family: CAPACITY}
  video: {type: METERED, family: QUOTA}
definitions:
  Pro:
    plans:
      Team:
        term: 1 month
        renewalPolicy: AUTOMATIC
        limits:
          credits: 1000
          projects: 10
          video: {quantity: 0, rate: {limitKey: credits, quantity: 50}}
"""
WORSE = PRICES.replace("1000", "500").replace("projects: 10", "projects: 2").rpartition("video")[0]
HURT = [
    "Goes over the limit of 'credits' by 320.",
    "Goes over the limit of 'projects' by 8.",
    "Sees a fall in 'credits', from 1000 to 500.",
    "Sees a fall in 'projects', from 10 to 2.",
    "Loses 'video'.",
]


def priced(key, cost):
    return limit(0, "QUOTA", key, rate={"limitKey": "credits", "quantity": cost})


async def preview(api, held, **given):
    query = f"""query ($input: PreviewPlanChangeInput!)
        {{ previewPlanChange(input: $input) {{ impact {{ {IMPACT} }} userErrors {{ code }} }} }}"""
    return (await api.query(query, input={"entitlementId": held, **given}))["impact"]


def messages(impact):
    return [each["message"] for each in impact["differences"]]


async def test_a_dearer_action_and_a_lost_one_are_both_listed(api, org, pro):
    await api.feature("credits", "METERED")
    await api.plan(pro, "Old", limits=[limit(500), priced("image", 8), priced("video", 50)])
    await api.plan(pro, "New", limits=[limit(500), priced("image", 80)])
    impact = await preview(api, await api.grant(org, planName="Old"), planName="New")
    assert messages(impact) == [
        "Loses 'video'.",
        "Sees a rise in the price of 'image', from 8 of 'credits' each to 80 of 'credits' each.",
    ]
    assert all(each["isLoss"] for each in impact["differences"])


@pytest.mark.parametrize("mode", ["AUTOMATIC", "MANUAL"])
async def test_a_scheduled_change_goes_by_the_day_that_it_takes_effect(api, org, pro, mode):
    await api.feature("sso")
    renewal = {"term": MONTH, "renewalPolicy": policy(mode)}
    await api.plan(pro, "Large", features=values_of({"sso": True}), **renewal)
    await api.plan(pro, "Small", **renewal)
    await api.add_on(pro, "Extra", availableFor=["Large"])
    held = await api.grant(org, planName="Large")
    await api.grant(org, "Extra")
    await api.override(held, "sso", True, endsAt="2027-04-01T00:00:00Z")
    how = {"planName": "Small", "endAddOns": True}
    assert messages(await preview(api, held, keepPeriod=True, **how)) == [
        "Loses the add-on 'Extra' (1)."
    ]
    later = await preview(api, held, when="PERIOD_END", **how)
    assert later["effectiveAt"] == "2027-04-10T12:00:00+00:00"
    assert messages(later) == ["Loses 'sso'.", "Loses the add-on 'Extra' (1)."]


async def test_a_lapsed_entitlement_is_tried_as_a_renewal_would_leave_it(api, org, pro, clock):
    for name, size in (("Large", 500), ("Small", 100)):
        quota = limit(size, "QUOTA", rollover={"windows": 1})
        await api.plan(pro, name, term=MONTH, renewalPolicy=policy("MANUAL"), limits=[quota])
    held = await api.grant(org, planName="Large")
    clock.advance(days=33)
    impact = await preview(api, held, planName="Small", when="PERIOD_END")
    assert messages(impact) == ["Sees a fall in 'credits', from 500 to 100."]


async def test_a_bound_caller_is_told_of_nothing_internal(api, org, pro):
    await api.feature("margin", "NUMBER", isInternal=True)
    await api.feature("credits", "METERED", isInternal=True)
    await api.facet(pro, "Tier", isInternal=True)
    for name, size in (("Old", 1), ("New", 2)):
        terms = {"features": values_of({"margin": size}), "facets": [facet("Tier", name)]}
        limits = [limit(size), limit(size, "CAPACITY", "projects")]
        await api.plan(pro, name, isPublic=True, limits=limits, **terms)
    held = await api.grant(org, planName="Old")
    token = (await api.ok("createOrganizationToken", organizationId=org))["token"]
    seen = [await preview(each, held, planName="New") for each in (api, api.using(token))]
    names = [[each["name"] for each in impact["differences"]] for impact in seen]
    assert names == [["margin", "credits", "projects", "Tier"], ["projects"]]


@pytest.fixture
async def subscribed(api, org):
    await api.ok("applyCatalog", "diff", file=PRICES)
    await api.grant(org, planName="Team")
    await api.grant(await api.organization("=Idle"), planName="Team")
    await api.consume(org, 820)
    await api.consume(org, 10, limitKey="projects")


async def test_a_catalog_file_is_tried_on_its_subscribers_before_it_is_stored(api, org, subscribed):
    _, cursor = await api.feed()
    selection = f"""impact {{ pageInfo {{ hasNextPage }} plans {{ planName moved
        losses {{ message organizationCount }} hurt {{ organizationId {IMPACT} }} }} }}"""
    for is_dry in (True, False):
        said = (await api.ok("applyCatalog", selection, file=WORSE, dryRun=is_dry))["impact"]
        [plan] = said["plans"]
        assert (plan["planName"], plan["moved"]) == ("Team", 2)
        assert (plan["hurt"][0]["organizationId"], messages(plan["hurt"][0])) == (org, HURT)
        assert [each["organizationCount"] for each in plan["losses"]] == [1, 1, 2, 2, 2]
        assert (await api.feed(cursor))[0] == ([] if is_dry else ["plan.revised"])
    assert await api.available(org) == "180"


@pytest.fixture
def command_clock(monkeypatch, clock):
    """Gives the commands the test's time."""
    real = databases.Runtime
    monkeypatch.setattr(databases, "Runtime", lambda connection: real(connection, clock))


async def test_both_commands_say_who_would_be_hurt(
    api, org, subscribed, database_url, tmp_path, command_clock
):
    (file := tmp_path / "catalog.yaml").write_text(WORSE)
    where, table = ("--database-url", database_url), tmp_path / "hurt.csv"
    before = await command("catalog", "apply", file, "--dry-run", "--impact-file", table, *where)
    await command("catalog", "apply", file, *where)
    after = await command("catalog", "migrate", "Pro", "--from", "Team", "--dry-run", *where)
    for said in (before.stdout, after.stdout):
        assert f"HURT 'Acme': {' '.join(HURT)}" in said
        assert "would be hurt: 2." in said
        assert "2  Loses 'video'" in said
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    assert [row["message"] for row in rows if row["external_id"] == "acme"] == HURT
    assert (rows[-1]["organization"], rows[-1]["detail"]) == ("'=Idle", "")
    again = await command("catalog", "apply", file, "--dry-run", "--impact-file", table, *where)
    assert "--force" in again.stderr
    assert await api.available(org) == "180"


async def test_an_organizations_instances_are_tried_together_across_pages(api, org):
    packs = await api.definition("Pack", allowMultipleInstances=True)
    old = await api.plan(packs, limits=[limit(5, "CAPACITY")])
    for _ in range(3):
        await api.grant(org, "Pack", planId=old)
    await api.consume(org, 14)
    new = (await api.ok("revisePlan", planId=old, limits=[limit(4, "CAPACITY")]))["plan"]["id"]
    selection = f"moved pageInfo {{ endCursor }} impact {{ hurt {{ {IMPACT} }} }}"
    move = {"fromPlanId": old, "toPlanId": new, "dryRun": True, "first": 2}
    first = await api.ok("migratePlan", selection, **move)
    second = await api.ok("migratePlan", selection, after=first["pageInfo"]["endCursor"], **move)
    [impact] = first["impact"]["hurt"] + second["impact"]["hurt"]
    assert first["moved"] + second["moved"] == 3
    assert messages(impact)[0] == "Goes over the limit of 'credits' by 2."


# The property: two organizations with one history, of which only the second is changed.

STANDING = f"""query ($id: ID!, $anyone: EntityReferenceInput) {{
  snapshot(organizationId: $id) {{ features {{ key {VALUE} balance {{ available }} }} }}
  checkFeature(input: {{organizationId: $id, key: "credits", beneficiary: $anyone}})
    {{ balance {{ caps {{ quantity every {{ unit }} }} }} }}
  organization(id: $id) {{ entitlementInstances {{ nodes {{ isInForce
    entitlementDefinition {{ name }} facetInstances {{ values }}
    runtime {{ quantity maxBeneficiaries plan {{ limits {{ key rate {{ quantity }} }} }} }}
  }} }} }} }}"""
COMPARED = ("FEATURE", "LIMIT", "OVERDRAFT", "RATE", "CAP", "SEATS", "FACET", "ADD_ON")


def some_terms(random):
    pick = random.choice
    credits = limit(pick([100, 400, 900]), "QUOTA", resetEvery=pick([None, MONTH, YEAR]))
    credits |= pick([{}, {"rollover": {"windows": 1}}])
    credits |= pick([{}, {"caps": [{"quantity": pick([800, 950]), "every": DAY}]}])
    limits = [limit(pick([2, 6, None]), "CAPACITY", "projects"), priced("image", pick([2, 8]))]
    values = {"sso": pick([True, False]), "users": pick([5, 9, inf])}
    values["regions"] = pick([["eu"], ["us"], ["eu", "us"]])
    return {
        "limits": [credits, *random.sample(limits, pick([1, 2, 2]))],
        "features": values_of(dict(random.sample(sorted(values.items()), 2))),
        "facets": [facet("Tier", pick(["gold", "silver"]))],
        "maxBeneficiaries": pick([None, 2, 3]),
    }


async def standing(api, org, base):
    """What the API says that the organization has, by aspect and name."""
    said, found = await api.query(STANDING, id=org, anyone=entity("ann")), {}
    for each in said["snapshot"]["features"]:
        key, value, balance = each["key"], plain(each["value"]), each["balance"]
        if value or (balance and key == "image"):
            found["LIMIT" if balance else "FEATURE", key] = value
        if balance and (left := Fraction(balance["available"] or 0)) < 0:
            found["OVERDRAFT", key] = -left
    for cap in (said["checkFeature"]["balance"] or {"caps": ()})["caps"]:
        found["CAP", "credits"] = Fraction(cap["quantity"])
    for held in said["organization"]["entitlementInstances"]["nodes"]:
        name, runtime = held["entitlementDefinition"]["name"], held["runtime"]
        if held["isInForce"] and name != base:
            found["ADD_ON", name] = runtime["quantity"]
        elif held["isInForce"]:
            found["SEATS", name] = runtime["maxBeneficiaries"] or inf
            found["FACET", "Tier"] = held["facetInstances"][0]["values"]
            for each in (each for each in runtime["plan"]["limits"] if each["rate"]):
                found["RATE", each["key"]] = f"{each['rate']['quantity']} of 'credits' each"
    return found


def in_words(aspect, value):
    if value is None:
        return {"CAP": "unlimited", "OVERDRAFT": "0"}.get(aspect)
    if isinstance(value, list):
        return repr(", ".join(sorted(value)))
    return "on" if value is True else "unlimited" if value == inf else str(value)


async def compare_one(api, clock, seed):
    """Returns the aspects that differed."""
    random, base = Random(seed), f"Base {seed}"
    definition, mode = await api.definition(base), random.choice(["AUTOMATIC", "MANUAL"])
    await api.facet(definition, "Tier")
    renewal = {"term": MONTH, "renewalPolicy": policy(mode)}
    old, new = [await api.plan(definition, n, **renewal, **some_terms(random)) for n in "AB"]
    more = {"limits": [limit(50, "QUOTA", combine=random.choice(["ADD", "RAISE_TO"]))]}
    fits = random.choice([["A"], ["A", "B"], ["A", "B"]])
    await api.add_on(definition, add_on := f"More {seed}", availableFor=fits, **more)
    orgs = [await api.organization(f"{seed}{twin}") for twin in "ab"]
    held = [await api.grant(org, base, planId=old, beneficiaries=[entity("ann")]) for org in orgs]
    for step in random.sample(["add-on", "override", "use", "fill", "month", "use", "later"], 4):
        days, amount = random.randint(1, 40), random.choice([30, 90, 380])
        clock.advance(days=31 if step == "month" else 1)
        for org, each in zip(orgs, held, strict=True):
            if step == "month" and mode == "MANUAL":
                await api.act("renewEntitlement", each, backfill=True)
            elif step == "later":
                await api.act("setQuantity", each, quantity=2, when="PERIOD_END")
            elif step == "add-on":
                await api.grant(org, add_on)
            elif step == "override":
                until = clock() + timedelta(days=days)
                await api.override(each, "users", 7, endsAt=until.isoformat())
            elif step != "month":
                key, quantity = ("credits", amount) if step == "use" else ("projects", 5)
                await api.call(
                    "consumeQuantity", organizationId=org, limitKey=key, quantity=quantity
                )

    waits, is_migration = random.random() < 0.5, random.random() < 0.4
    when = {"when": "PERIOD_END"} if waits else {}
    how = (when or {"keepPeriod": True}) | {"planId": new, "endAddOns": not is_migration}
    if (impact := await preview(api, held[1], **how)) is None:
        return set()
    if is_migration:
        move = {"fromPlanId": old, "toPlanId": new, **when}
        selection = f"moved pageInfo {{ endCursor }} impact {{ hurt {{ {IMPACT} }} }}"
        tried = await api.ok("migratePlan", selection, first=1, dryRun=True, **move)
        is_hurt = any(each["isLoss"] for each in impact["differences"])
        assert tried["impact"]["hurt"] == [impact] * is_hurt, seed
        moved = await api.ok("migratePlan", selection, after=tried["pageInfo"]["endCursor"], **move)
        assert moved["moved"] == tried["moved"] == 1
    else:
        await api.act("changePlan", held[1], **how)
    if waits and mode == "MANUAL":
        for each in held:
            await api.act("renewEntitlement", each)
    clock.set(impact["effectiveAt"])
    before, after = [await standing(api, org, base) for org in orgs]
    expected = {
        (aspect, name, *(in_words(aspect, each.get((aspect, name))) for each in (before, after)))
        for aspect, name in before | after
        if before.get((aspect, name)) != after.get((aspect, name))
        if aspect != "RATE" or (("LIMIT", name) in before and ("LIMIT", name) in after)
    }
    listed = [each for each in impact["differences"] if each["aspect"] in COMPARED]
    assert {(d["aspect"], d["name"], d["before"], d["after"]) for d in listed} == expected, seed
    return {each["aspect"] for each in listed}


async def test_a_previews_differences_are_those_that_the_real_change_makes(api, clock):
    for key, kind in {"sso": "BOOLEAN", "users": "NUMBER", "regions": "LIST"}.items():
        await api.feature(key, kind)
    seen = Counter()
    for seed in range(400 if LONG else 20):
        seen.update(await compare_one(api, clock, seed))
    assert seen.keys() == set(COMPARED)
