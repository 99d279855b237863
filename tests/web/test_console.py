import asyncio
import re
from html import unescape
from urllib.parse import parse_qsl

import pytest

from app.services import demo
from app.web.console import wording
from app.web.console.changes import CHANGES
from app.web.console.wording import Words
from tests.support.client import MONTH, entity, limit, policy, values_of
from tests.support.console import hidden_in, signed_in, text_of

WORKSPACE = "de300000-0000-4000-8000-000000000003"
ALDER = "/customers/external:alder"


@pytest.fixture
async def console(api):
    async with signed_in(api) as opened:
        yield opened


@pytest.fixture
async def loaded(api):
    await demo.load_if_empty(api.state.runtime)


async def test_the_cookie_is_for_the_console_alone_and_ends_with_its_key_or_its_time(api, clock):
    made = await api.ok("createApiKey", name="Support", role="READ")
    reply = await api.http.post(
        "/console/sign-in?next=//elsewhere.invalid", data={"key": made["secret"]}
    )
    attributes = set(reply.headers["set-cookie"].split("; "))
    assert {"HttpOnly", "SameSite=lax", "Path=/console"} <= attributes
    assert (reply.headers["location"], made["secret"] in str(attributes)) == ("/console", False)
    cookie = api.http.cookies["grantbook_console"]
    for headers in (
        {"cookie": f"grantbook_console={cookie}"},
        {"authorization": f"Bearer {cookie}"},
    ):
        assert (await api.http.post("/graphql", json={}, headers=headers)).status_code == 401

    page = await api.http.get("/console")
    assert "script-src 'self';" in page.headers["content-security-policy"]
    async with signed_in(api) as other:
        await api.ok("revokeApiKey", apiKeyId=made["apiKey"]["id"])
        assert (await api.http.get("/console")).headers["location"] == "/console/sign-in"
        assert (await other.get()).url.path == "/console"
        clock.advance(minutes=60)
        assert (await other.get()).url.path == "/console/sign-in"
    assert (await api.http.post("/console/sign-in", data={"key": "wrong"})).status_code == 401


async def test_a_cookie_ends_with_the_configured_admin_key(console, serve):
    changed = await serve()
    changed.state.gate.authenticator._admin_key = "another-admin-key"
    assert (await console.http.get(f"{changed.url}/console")).status_code == 303


async def test_a_form_from_another_site_does_nothing(api, console):
    page = await console.get("/customers/new")
    typed = hidden_in(page) | {"name": "Acme", "timeZone": "UTC"}
    for data, headers in [
        (typed | {"proof": "é"}, {}),
        (typed, {"origin": "https://elsewhere.invalid"}),
        (typed, {"sec-fetch-site": "same-site"}),
    ]:
        assert (await console.http.post(page.url, data=data, headers=headers)).status_code == 403
    foreign = {"origin": "https://elsewhere.invalid"}
    assert (
        await api.http.post("/console/sign-in", data={"key": api.token}, headers=foreign)
    ).status_code == 403
    assert await api.query("{ organizations { totalCount } }") == {"totalCount": 0}


async def test_a_setting_turns_it_off(serve):
    assert (await (await serve(console=False)).http.get("/console/sign-in")).status_code == 404


async def test_a_customers_page_says_what_they_have_and_why(console, loaded):
    text = text_of(await console.get(ALDER, why="product:Editor Seats", member="u-999"))
    for shown in (
        "Participants in a meeting participants 200 people Workspace · Team , Large Meetings",
        "365 days Workspace · Team Override",
        "API calls 108,000 calls left",
        "3 of 5 seats taken",
        "Team, from 28 Feb 2027 through 29 Mar 2027",
        "Notes: PO 4471",
        "How long recordings are kept set to 365 days on Workspace “Agreed when they moved over”",
        "by demo",
        "No. “Editor Seats” does not cover that beneficiary.",
    ):
        assert shown in text
    for day, answer in (
        ("", "Yes."),
        ("2020-01-01", "No."),
        ("soon", "Write the date"),
        ("0001-01-01", "The date must"),
    ):
        assert answer in text_of(await console.get(ALDER, why="feature:sso", on=day))
    for path, status in (
        ("/customers/x", 404),
        (f"{ALDER}?after=x", 400),
        ("?q=%00", 400),
        ("/x", 404),
    ):
        assert (await console.get(path)).status_code == status


async def test_the_first_page_flags_what_ends_is_in_grace_or_runs_low(api, pro, clock):
    await api.plan(pro, "Once", term=MONTH, graceDays=9, limits=[limit(10, "QUOTA")])
    await api.plan(
        pro, "Rolling", term=MONTH, renewalPolicy=policy("AUTOMATIC"), limits=[limit(10, "QUOTA")]
    )
    starts = {
        "Later": "02-25",
        "Ending": "02-20",
        "Lapsing": "02-05",
        "Low": "03-01",
        "Refilled": "02-11",
        "Cancelled": "03-01",
    }
    for name, start in starts.items():
        org = await api.organization(name)
        plan = "Once" if name in ("Later", "Ending", "Lapsing") else "Rolling"
        held = await api.grant(org, planName=plan, startDate=f"2027-{start}")
        await api.consume(org, 8 if name in ("Low", "Refilled") else 7)
    await api.act("cancelEntitlement", held)
    clock.set("2027-03-11T00:00:00Z")

    async with signed_in(api) as console:
        for view, expected in {
            "ending": ["Ending", "Later", "Cancelled"],
            "grace": ["Lapsing"],
            "low": ["Low"],
        }.items():
            page = (await console.get(view=view)).text
            assert re.findall(f">({'|'.join(starts)})</a>", page) == expected
        for search in ("LAPS", org.upper()):
            assert "Found 1" in text_of(await console.get(q=search))
        await api.act("suspendEntitlement", held)
        assert "Cancelled since 11 Mar" in text_of(await console.get(view="suspended"))
    assert await api.query("{ organizationsNearLimit(first: 0) { totalCount } }") == {
        "totalCount": 1
    }


async def test_a_role_or_a_bound_key_gets_no_more_than_from_the_api(api, loaded):
    await api.feature("margin", isInternal=True)
    await api.override(WORKSPACE, "margin", True)
    async with signed_in(await api.with_key("READ", "external:alder")) as bound:
        page = await bound.get()
        assert "Alder Analytics" in page.text
        for hidden in (
            "PO 4471",
            "margin",
            "Agreed when",
            "by demo",
            "Manage",
            "Beta Access",
            "/keys",
        ):
            assert hidden not in page.text
        assert "Trial" not in (await bound.get("/catalog")).text
        for path in ("/entitlements", "/activity", f"/entitlements/{WORKSPACE}"):
            text = text_of(await bound.get(path))
            assert "Workspace" in text
            assert not re.search("Harbor|margin|by demo|Refund [0-9]|Add a ben", text)
        assert (await bound.get("/customers/external:harbor")).status_code == 404
        for path in ("/keys", "/webhooks", "/customers/new", f"/entitlements/{WORKSPACE}/suspend"):
            assert (await bound.get(path)).status_code == 403
        sent = await bound.http.post(
            f"/console/entitlements/{WORKSPACE}/suspend", data=hidden_in(page)
        )
        assert (sent.status_code, await api.reason("external:alder", "Workspace")) == (
            403,
            "GRANTED",
        )


async def test_each_change_is_made_once_and_told_in_the_history(api, console, loaded):
    business = (await api.query('{ entitlementDefinition(name: "Workspace") { plans { id } } }'))[
        "plans"
    ][-1]["id"]
    facets = await api.query(
        '{ entitlementDefinition(name: "Workspace") { facetDefinitions { id } } }'
    )
    charge = await api.consume("external:alder", 10, limitKey="api_calls", entitlementId=WORKSPACE)
    ann, site = {"entityId": "ann", "entityType": "user"}, {"entityId": "a", "entityType": "site"}
    sure = {"sure": "on"}
    # What is typed, a part of its review, and a part of the history after it.
    steps = {
        "renew": ({}, "29 Mar 2027 29 Apr 2027", "Workspace renewed, through 29 Apr 2027"),
        "extend": ({"newEndDate": "2027-04-05"}, "Last day", "Workspace extended"),
        "quantity": (
            {"quantity": "3", "when": "PERIOD_END"},
            "quantity 3 from 6 Apr 2027",
            "Workspace set to change to quantity 3 on 6 Apr 2027",
        ),
        "unschedule": ({}, "2027 None", "The scheduled change to Workspace was dropped"),
        "plan": ({"planId": business, "when": "keep"}, "Audit log Off On Gained", "to Business"),
        "override": (
            {"key": "participants", "isUnlimited": "on", "endsAt": "2027-12-31"},
            "400 people Unlimited More",
            "set to Unlimited",
        ),
        "unoverride": ({"key": "history_days"}, "365 days Unlimited", "was taken off Workspace"),
        "adjust": (
            {"limitKey": "api_calls", "delta": "-1.5", "reason": "Oops"},
            "API calls left 1,007,990 calls 1,007,988.5 calls",
            "adjusted by \u22121.5 calls",
        ),
        "refund": ({"quantity": "4"}, "1,007,992.5 calls", "API calls: 4 calls refunded"),
        "facets": (
            {f"facet {facets['facetDefinitions'][0]['id']}": ["reports", "sso"]},
            "Facet: Region eu None",
            "“reports, sso”; Region from “eu” to none",
        ),
        "notes": ({"notes": "Call Ann"}, "Notes None Call Ann", "The notes on Workspace"),
        "add-beneficiary": (
            ann | sure,
            "Covers Everyone Only 1 beneficiary",
            "ann added to Workspace",
        ),
        "remove-beneficiary": (ann, "Only 1 beneficiary No beneficiary", "ann removed from"),
        "cover-every-beneficiary": ({}, "No beneficiary Everyone", "The coverage of Workspace"),
        "add-resource": (site | sure, "Every resource Only 1 resource", "a covered by Workspace"),
        "remove-resource": (site, "No resource", "a no longer covered"),
        "cover-every-resource": ({}, "No resource Every resource", "The coverage of Workspace"),
        "suspend": ({"reason": "Unpaid"}, "On Off Lost", "Workspace suspended “Unpaid”"),
        "resume": ({}, "Suspended Active", "Workspace resumed"),
        "cancel": ({}, "By itself Cancelled", "Workspace cancelled; its term runs through"),
        "uncancel": (
            {},
            "Effect Renewal Cancelled By itself",
            "Workspace no longer cancelled",
        ),
        "revoke": ({}, "Large Meetings Active None", "Workspace revoked"),
    }
    assert steps.keys() == CHANGES.keys() - {"seats", "unlink"}
    entry = charge["ledgerEntries"][0]["id"]
    for name, (typed, result, sentence) in steps.items():
        before = len(await api.history(WORKSPACE))
        page = await console.get(
            f"/entitlements/{WORKSPACE}/{name}", key=typed.get("key", ""), entry=entry
        )
        page = await console.send(page, **typed)
        assert result in text_of(page), (name, text_of(page))
        assert len(await api.history(WORKSPACE)) == before, name
        for done in (
            *await asyncio.gather(*(console.send(page, **typed) for _ in "12")),
            await console.send(page, **typed),
        ):
            assert (done.status_code, sentence in text_of(done)) == (200, True), name
        assert len(await api.history(WORKSPACE)) == before + 1, name


async def test_emptied_notes_are_cleared(api, console, org, pro):
    held = await api.grant(org, notes="PO 4471")
    review, confirm = await console.review(f"/entitlements/{held}/notes", notes="")
    assert ("Notes PO 4471 None" in review, "PO 4471" in await confirm()) == (True, False)


async def test_seats_are_set_in_seats(api, console, loaded):
    held = (await api.by_name("external:alder", "Editor Seats"))["id"]
    refused, _ = await console.review(f"/entitlements/{held}/seats", quantity="6", when="NOW")
    assert "Choose 5 or 10." in refused
    review, confirm = await console.review(f"/entitlements/{held}/seats", quantity="10", when="NOW")
    assert ("Seats 5 10" in review, "3 of 10 seats taken" in await confirm()) == (True, True)
    page = text_of(await console.get(f"/entitlements/{held}"))
    assert ("u-101" in page, "went from 5 seats to 10 seats" in page) == (True, True)
    assert "does not apply" in text_of(await console.get(f"/entitlements/{held}/plan"))


async def test_a_quantity_says_what_it_multiplies(api, console, loaded):
    found = await api.query("{ entitlementDefinitions { nodes { id name } } }")
    ids = {each["name"]: each["id"] for each in found["nodes"]}
    for name, hint in (("Editor Seats", "5 seats"), ("Top-up", "50,000 calls (API calls)")):
        page = await console.get(f"{ALDER}/grant", product=ids[name])
        assert f"each one gives {hint}." in text_of(page)
    assert "Quantity" not in (await console.get(f"{ALDER}/grant", product=ids["Workspace"])).text
    assert "changes nothing" in text_of(await console.get(f"/entitlements/{WORKSPACE}/quantity"))


async def test_a_billed_entitlement_warns_and_can_be_unlinked(api, console, org, pro):
    await api.plan(pro, term=MONTH)
    period = {"periodStartsAt": "2027-03-01T00:00:00Z", "periodEndsAt": "2027-04-01T00:00:00Z"}
    named = {"organizationId": org, "entitlementDefinitionName": "Pro", "planName": "Standard"}
    said = {"externalId": "sub_1", "status": "ACTIVE", "asOf": "2027-03-01T00:00:00Z"}
    await api.ok("syncEntitlement", **named, **period, **said)
    path = f"/entitlements/{(await api.by_name(org))['id']}"
    assert f'{path}">Pro · Standard' in (await console.get(q="sub_1")).text
    assert "No name or id has" in text_of(await console.get(q="sub_2"))
    assert "next message will undo this" in (await console.review(f"{path}/cancel"))[0]
    review, confirm = await console.review(f"{path}/suspend")
    await confirm()
    said["asOf"] = "2027-03-02T00:00:00Z"
    await api.ok("syncEntitlement", **named, **period, **said)
    assert ("will undo" in review, await api.reason(org)) == (False, "SUSPENDED")
    review, confirm = await console.review(f"{path}/unlink")
    assert ("Billed as sub_1 None" in review, "sub_1" in await confirm()) == (True, False)
    assert "Pro stayed on Standard “Unlinked from billing”" in text_of(await console.get(path))


async def test_an_organization_is_renamed_capped_and_archived(api, console, loaded):
    typed = {"name": "Birch", "externalId": "alder", "timeZone": "UTC"}
    review, confirm = await console.review(f"{ALDER}/edit", **typed)
    assert "Alder Analytics Birch" in review
    assert "name from “Alder Analytics” to “Birch”; time zone from" in await confirm()
    assert "Birch" in text_of(await console.get(q="external:alder"))
    typed = {"limitKey": "api_calls", "count": "5", "unit": "HOUR", "isRolling": "on"}
    typed |= {"entityId": "ann", "entityType": "user"}
    review, confirm = await console.review(f"{ALDER}/cap", quantity="900", **typed)
    assert "own cap in any 5 hours for ann None 900 calls" in review
    assert "Own cap 0 of 900 in any 5 hours for ann" in await confirm()
    whole = {"limitKey": "api_calls", "quantity": "9", "unit": "DAY", "entityType": "user"}
    assert "can be used Yes No" in (await console.review(f"{ALDER}/cap", **whole))[0]
    _, lift = await console.review(f"{ALDER}/cap", **typed)
    assert "The cap on API calls in any 5 hours for ann was lifted" in await lift()
    for action, result, reason in [
        ("archive", "On Off Lost", "ORGANIZATION_ARCHIVED"),
        ("unarchive", "Off On Gained", "GRANTED"),
    ]:
        review, confirm = await console.review(f"{ALDER}/{action}")
        await confirm()
        assert (result in review, await api.reason("external:alder", "Workspace")) == (True, reason)


async def test_an_alert_on_an_attribute_is_shown_and_changed_as_one(api, console, loaded, clock):
    named = {"limitKey": "api_calls", "attribute": {"key": "project", "value": "atlas"}}
    await api.ok("setCap", organizationId="external:alder", quantity=70, isAlert=True, **named)
    page = (await console.get(ALDER)).text
    link = dict(parse_qsl(unescape(re.search(r'/cap\?(.*?)"', page)[1])))
    typed = link | {"quantity": "90", "unit": "DAY", "entityType": "user"}
    review, confirm = await console.review(f"{ALDER}/cap", **typed)
    assert "for project: atlas (alert only) 70 calls 90 calls" in review
    shown = await confirm()
    assert (shown.count("Own cap"), "0 of 90 in each window for project: atlas" in shown) == (
        1,
        True,
    )
    clock.advance(days=32)
    await api.statements("id")
    async with signed_in(api) as later:
        assert "with 42,000 used and 0 to bill" in text_of(await later.get(ALDER))


async def test_a_review_tells_a_result_that_no_balance_shows(api, loaded, clock):
    charge = await api.consume("external:alder", 10, limitKey="api_calls", entitlementId=WORKSPACE)
    await api.feature("renders", "METERED")
    clock.advance(days=31)
    held, given = f"/entitlements/{WORKSPACE}", {"entry": charge["ledgerEntries"][0]["id"]}
    cap = {"limitKey": "renders", "quantity": "9", "count": "1", "unit": "DAY"} | entity("ann")
    ann = entity("ann") | {"displayName": "Ann", "sure": "on"}
    async with signed_in(api) as console:
        for path, typed, result in (
            (f"{ALDER}/cap", cap, "renders will be capped at 9 every day for ann. Nothing else"),
            (f"{held}/refund", {"quantity": "4"}, "4 calls of the charge of 10 Mar 2027 will be"),
            (f"{held}/add-beneficiary", ann, "It will cover Ann (user:ann)."),
        ):
            assert result in (await console.review(path, given, **typed))[0]


async def test_an_edit_keeps_what_someone_else_changed_meanwhile(api, console, pro):
    org, plan = await api.organization("Acme", externalId="old"), await api.plan(pro, isPublic=True)
    path, typed = f"/customers/{org}/edit", {"name": "Birch", "timeZone": "UTC"}
    _, confirm = await console.review(path, **typed, externalId="old")
    await api.ok("updateOrganization", organizationId=org, externalId="new")
    assert "Birch new · UTC" in await confirm()
    assert "Your id for it new None" in (await console.review(path, **typed))[0]

    page = await console.get(f"/catalog/plans/{plan}")
    await api.ok("updatePlan", planId=plan, position=3)
    await console.send(page, condition="always")
    assert await api.query("{ plans { isPublic position } }") == [
        {"isPublic": False, "position": 3}
    ]


async def test_why_names_who_is_to_blame_or_the_plan_that_is_needed(api, console, loaded, clock):
    lacking = text_of(await console.get(ALDER, why="feature:audit_log"))
    assert "These plans would give it: Workspace · Business, Compliance." in lacking
    await api.override(WORKSPACE, "sso", False, reason="Abuse")
    off = text_of(await console.get(ALDER, why="feature:sso"))
    assert re.search(
        r"Override Single sign-on set to Off on [^“]* by admin “Abuse” Features now", off
    )
    await api.act("removeOverride", WORKSPACE, key="sso")
    await api.grant("external:alder", "Compliance")
    await api.act("suspendEntitlement", WORKSPACE, reason="Card declined")
    for key, blamed in (("sso", "Workspace · Team"), ("audit_log", "Compliance")):
        text = text_of(await console.get(ALDER, why=f"feature:{key}"))
        cause = r"is suspended. Workspace suspended on 10 Mar 2027, \S+ · by admin “Card declined”"
        assert re.search(rf"{blamed} \(#\d+\) {cause}", text)

    clock.advance(days=2)
    await api.act("resumeEntitlement", WORKSPACE)
    await api.act("suspendEntitlement", WORKSPACE, reason="Another time")
    await api.act("resumeEntitlement", WORKSPACE)
    async with signed_in(api) as later:
        text = text_of(await later.get(ALDER, why="feature:sso", on="2027-03-11"))
    assert re.search(rf"Workspace · Team \(#\d+\) {cause}", text)


async def test_entitlements_and_changes_are_found_across_organizations(api, console, loaded):
    async def owners(path, **given):
        page = await console.get(path, **given)
        return re.findall(r'/customers/[\w-]{36}">(\w+)', page.text)

    assert await owners("/entitlements", feature="sso") == ["Alder"]
    [link] = re.findall(
        r'plan=([\w-]+)">1 on version 1<[^>]*> of Trial', (await console.get("/catalog")).text
    )
    for plan in (link, f"any:{link}"):
        assert await owners("/entitlements", plan=plan) == ["Harbor"]
    assert await owners("", order="newest") == ["Kestrel", "Harbor", "Alder"]
    ann = api.using((await api.ok("createApiKey", name="Ann", role="WRITE"))["secret"])
    await ann.consume("external:harbor", 360, limitKey="api_calls")
    await ann.act("suspendEntitlement", WORKSPACE)
    assert await owners("/activity", actor="Ann") == ["Alder", "Harbor"], "one line for the alerts"
    assert await owners("/activity", actor="Ann", kind="ends") == ["Alder"]
    last_day = wording.day((await api.by_name("external:harbor", "Workspace"))["endDate"])
    assert f"on Trial, through {last_day}" in text_of(await console.get("/activity"))
    assert await owners("/activity", through="2020-01-01") == []
    for path in ("/activity?kind=x", "/activity?since=x", "/entitlements?state=x"):
        assert (await console.get(path)).status_code == 400


async def test_an_admin_lists_a_plan_and_sets_its_condition(api, console, pro):
    plan, other = await api.plan(pro), await api.definition("Paid")
    typed = {"isPublic": "on", "metadata": '{"eur": 5}', "condition": f"onlyWithout {other}"}
    page = await console.get(f"/catalog/plans/{plan}")
    assert "Write JSON" in text_of(await console.send(page, **typed | {"metadata": "{"}))
    assert "Public only without Paid" in text_of(await console.send(page, **typed))
    assert await api.query("{ plans { version metadata } }") == [
        {"version": 2, "metadata": {"eur": 5}}
    ]


@pytest.mark.parametrize(
    ("message", "said"),
    [
        ("'api_calls' is overdrawn by 32181.5.", "“API calls” is overdrawn by 32,181.5."),
        ("It refills at 2027-04-01T00:00:00+00:00.", "It refills at 1 Apr 2027, 00:00 UTC."),
        ("#12345 is IN_GRACE until 2027-03-09", "#12345 is in grace until 9 Mar 2027"),
        ("The plan's mode isn't changePlan", "The plan's mode isn't change plan"),
    ],
)
def test_the_apis_messages_are_said_plainly(message, said):
    feature = {"key": "api_calls", "name": "API calls", "type": "METERED"}
    assert Words([feature]).plain(message) == said


async def test_an_everyday_mistake_is_told_in_the_forms_words(api, console, loaded):
    seats = (await api.by_name("external:alder", "Editor Seats"))["id"]
    for name in ("d", "e"):
        await api.act("addBeneficiary", seats, entity=entity(name))
    charge = await api.consume("external:alder", 10, limitKey="api_calls", entitlementId=WORKSPACE)
    product = await api.query('{ entitlementDefinition(name: "Workspace") { id plans { id } } }')
    given = {"key": "participants", "entry": charge["ledgerEntries"][0]["id"]}
    given["product"] = product["id"]
    held, seating = f"/entitlements/{WORKSPACE}", f"/entitlements/{seats}/add-beneficiary"
    cap = {"limitKey": "projects", "quantity": "1", "unit": "DAY", "entityType": "user"}
    taken = {"name": "A", "externalId": "harbor", "timeZone": "UTC"}
    for path, typed, said in (
        (f"{held}/override", {}, "optional Write a number, or tick “Unlimited”."),
        (f"{held}/refund", {"quantity": "11"}, "At most 10 of this charge can be refunded."),
        (f"{ALDER}/cap", cap | {"count": "1"}, "In every optional This is not for a capacity"),
        (f"{ALDER}/cap", cap | {"isRolling": "on"}, "To count back, fill in “In every”."),
        (seating, entity("f"), "That needs 6 seats, and it would have 5."),
        (
            f"{ALDER}/edit",
            taken,
            "optional “harbor” already belongs to another organization.",
        ),
        (f"{ALDER}/grant", {"planId": product["plans"][0]["id"]}, r"has entitlement #\d+\. Renew"),
    ):
        assert re.search(said, (await console.review(path, given, **typed))[0]), said

    day_cap = {"limitKey": "api_calls", "quantity": 1, "every": {"count": 1, "unit": "DAY"}}
    await api.ok("setCap", organizationId="external:alder", **day_cap)
    at_cap = text_of(await console.get(ALDER, why="feature:api_calls"))
    assert re.search(r"There is room at ([^.]+)\..* This holds until \1\.", at_cap)


async def test_a_change_of_plan_is_reviewed_by_what_the_customer_would_really_have(
    api, console, loaded
):
    plans = (await api.query('{ entitlementDefinition(name: "Workspace") { plans { id name } } }'))[
        "plans"
    ]
    typed = {
        "planId": {p["name"]: p["id"] for p in plans}["Starter"],
        "when": "later",
        "endAddOns": "on",
    }
    before, (_, cursor) = await api.features("external:alder"), await api.feed()
    page = await console.get(f"/entitlements/{WORKSPACE}/plan")
    refused = await console.send(page, **typed | {"endAddOns": ""})
    assert (refused.status_code, "reviewed" in hidden_in(refused)) == (422, False)
    review = await console.send(page, **typed)
    for row in ("200 people 25 people Less", "150,000 calls 60,000 calls Less", "On Off Lost"):
        assert row in text_of(review)
    assert "recordings" not in text_of(review), "its override stays"
    assert (await api.features("external:alder"), await api.feed(cursor)) == (before, ([], cursor))

    done = text_of(await console.send(review, **typed))
    for shown in (
        "will change when its next period starts",
        "Ends with the change of plan on 30 Mar",
    ):
        assert shown in done
    later = await console.get(ALDER, why="feature:participants", on="2027-03-31")
    assert "is 25. From Workspace · Starter" in text_of(later)


async def test_what_would_take_access_away_unexpectedly_asks_first(api, console, loaded):
    support = (await api.by_name("external:kestrel", "Priority Support"))["id"]
    assert "through 18 Mar 2027" in text_of(await console.get(view="grace"))
    for path, typed, caution, warning in (
        (f"{support}/cancel", {}, "State In grace Expired", "access has ended now"),
        (
            f"{WORKSPACE}/renew",
            {"newEndDate": "2027-03-15"},
            "Last day 29 Mar 2027 15 Mar 2027",
            "moved earlier",
        ),
    ):
        _, cursor = await api.feed()
        asked = await console.send(await console.get(f"/entitlements/{path}"), **typed)
        assert (caution in text_of(asked), await api.feed(cursor)) == (True, ([], cursor))
        assert warning in text_of(await console.send(asked, **typed))
    assert "does not apply" in text_of(await console.get(f"/entitlements/{support}/cancel"))

    for noun in ("beneficiary", "resource"):
        path, typed = f"/entitlements/{WORKSPACE}/add-{noun}", {"entityId": "a", "entityType": "b"}
        assert "Tick this to go on." in (await console.review(path, **typed))[0]
        review, confirm = await console.review(path, **typed, sure="on")
        assert f"locks out every other {noun}" in review
        await confirm()
        assert "locks out" not in text_of(await console.get(path))


async def test_what_cannot_be_renewed_or_used_says_so(api, console, loaded):
    trial = (await api.by_name("external:harbor", "Workspace"))["id"]
    assert "Renewal Never" in text_of(await console.get(f"/entitlements/{trial}"))
    assert "By itself Never" in (await console.review(f"/entitlements/{WORKSPACE}/revoke"))[0]
    assert "API calls can be used Yes No " in (await console.review(f"{ALDER}/archive"))[0]


async def test_a_refusal_is_at_its_field_and_a_stale_page_does_nothing(api, console, loaded):
    page = await console.get(f"/entitlements/{WORKSPACE}/extend")
    refused = await console.send(page, newEndDate="2020-01-01", reason='"><b>')
    assert refused.status_code == 422
    assert "New last day This must be later than the present period's end" in text_of(refused)
    assert 'value="2020-01-01"' in refused.text and 'value="&#34;&gt;&lt;b&gt;"' in refused.text

    await api.act("cancelEntitlement", WORKSPACE)
    stale = await console.send(refused, newEndDate="2028-01-01")
    assert "Someone changed this" in text_of(stale)
    assert (await api.instance(WORKSPACE))["endDate"] != "2028-01-01"
    await console.send(await console.send(stale, newEndDate="2028-01-01"), newEndDate="2028-01-01")
    assert (await api.instance(WORKSPACE))["endDate"] == "2028-01-01"

    _, confirm = await console.review(f"/entitlements/{WORKSPACE}/renew")
    assert "It was cancelled, and no longer is." in await confirm()
    assert "no longer is" not in text_of(await console.get(ALDER))


async def test_a_grant_is_previewed_and_again_if_it_is_edited(api, console, org, pro):
    region = await api.facet(pro, "Region", allowedValues=["eu", "us"])
    plan = await api.plan(pro, term=MONTH, limits=[limit(1000, "QUOTA")])
    typed, page = (
        {"planId": plan},
        await console.get(f"/customers/{org}/grant", product=pro),
    )
    refused = await console.send(page, **typed, **{f"facet {region}": "mars"})
    assert re.search(r"Region eu us [^.]*“mars”", text_of(refused))

    previewed = await console.send(refused, **typed)
    assert "credits 1,000 / month" in text_of(previewed)
    edited = await console.send(previewed, **typed, endDate="2027-06-30")
    assert ("to 30 Jun 2027" in text_of(edited), await api.listed()) == (True, [])
    for _ in "12":
        assert "Pro was granted." in text_of(
            await console.send(edited, **typed, endDate="2027-06-30")
        )
    assert len(await api.listed()) == 1


async def test_a_customer_and_a_key_are_made_once(api, console):
    page = await console.get("/customers/new")
    for _ in "12":
        assert "Acme" in (await console.send(page, name="Acme", timeZone="Europe/Oslo")).text
    page = await console.get("/keys/new")
    first, second = [await console.send(page, name="Sales", role="WRITE") for _ in "12"]
    assert (
        len(re.findall(r"gbk_\w{64}", first.text + second.text)),
        "made already" in second.text,
    ) == (1, True)
    counts = await api.query("{ organizations { totalCount } apiKeys { totalCount } }")
    assert counts == {"organizations": {"totalCount": 1}, "apiKeys": {"totalCount": 1}}


async def test_a_customers_page_takes_as_many_statements_for_300_as_for_3(
    api, console, pro, statements
):
    await api.feature("sso")
    pack = await api.definition("Pack", allowMultipleInstances=True)
    await api.plan(pack, term=MONTH, limits=[limit(5)], features=values_of({"sso": True}))
    one = {
        "entitlementDefinitionName": "Pack",
        "planName": "Standard",
        "beneficiaries": [entity("a")],
    }
    counts = []
    for size in (3, 300):
        await api.ok(
            "grantEntitlements",
            organizationId=(org := await api.organization()),
            grants=[one] * size,
        )
        await api.feed()
        statements.clear()
        assert f"Entitlements {size}" in text_of(await console.get(f"/customers/{org}"))
        counts.append(len(statements))
    assert counts[0] >= counts[1]
