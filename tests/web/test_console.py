import asyncio
import re

import pytest

from app.services import demo
from app.web.console.changes import CHANGES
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
        "Participants in a meeting participants 200 Workspace · Team, Large Meetings",
        "365 Workspace · Team Override",
        "API calls 108,000 left",
        "3 of 5 seats taken",
        "Team, from 28 Feb 2027 through 29 Mar 2027",
        "Notes: PO 4471",
        "How long recordings are kept set to 365 on Workspace “Agreed when they moved over”",
        "by demo",
        "No. 'Editor Seats' does not cover that beneficiary.",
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
        assert "Found 1" in text_of(await console.get(q="LAPS"))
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
        assert "Business" not in (await bound.get("/catalog")).text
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
    steps = {
        "renew": ({}, "Workspace renewed, through 29 Apr 2027"),
        "extend": ({"newEndDate": "2027-04-05"}, "Workspace extended"),
        "seats": (
            {"quantity": "3", "when": "PERIOD_END"},
            "Workspace set to change to 3 units on 6 Apr 2027",
        ),
        "unschedule": ({}, "The scheduled change to Workspace was dropped"),
        "plan": ({"planId": business, "when": "keep"}, "Workspace moved from Team to Business"),
        "override": (
            {"key": "participants", "value": "unlimited", "endsAt": "2027-12-31"},
            "set to Unlimited",
        ),
        "unoverride": ({"key": "history_days"}, "was taken off Workspace"),
        "adjust": (
            {"limitKey": "api_calls", "delta": "-1.5", "reason": "Oops"},
            "adjusted by \u22121.5",
        ),
        "suspend": ({"reason": "Unpaid"}, "Workspace suspended “Unpaid”"),
        "resume": ({}, "Workspace resumed"),
        "cancel": ({}, "Workspace cancelled; its term runs through"),
        "revoke": ({"sure": "on"}, "Workspace revoked"),
    }
    assert steps.keys() == CHANGES.keys()
    for name, (typed, sentence) in steps.items():
        page = await console.get(f"/entitlements/{WORKSPACE}/{name}", key=typed.get("key", ""))
        if name == "plan":
            page = await console.send(page, **typed)
            assert "Audit log Off On Gained" in text_of(page)
        before = len(await api.history(WORKSPACE))
        for done in (
            *await asyncio.gather(*(console.send(page, **typed) for _ in "12")),
            await console.send(page, **typed),
        ):
            assert (done.status_code, sentence in text_of(done)) == (200, True), (
                name,
                text_of(done),
            )
        assert len(await api.history(WORKSPACE)) == before + 1, name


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
    review = await console.send(await console.get(f"/entitlements/{WORKSPACE}/plan"), **typed)
    for row in ("Participants in a meeting 200 25 Lost", "API calls 150,000 60,000 Lost"):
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
        (f"{support}/cancel", {}, "Access stops at once.", "access has ended now"),
        (f"{WORKSPACE}/renew", {"newEndDate": "2027-03-15"}, "This shortens it", "moved earlier"),
    ):
        _, cursor = await api.feed()
        asked = await console.send(await console.get(f"/entitlements/{path}"), **typed)
        assert (caution in text_of(asked), await api.feed(cursor)) == (True, ([], cursor))
        assert warning in text_of(await console.send(asked, **typed))
    assert "does not apply" in text_of(await console.get(f"/entitlements/{support}/cancel"))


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
    await console.send(stale, newEndDate="2028-01-01")
    assert (await api.instance(WORKSPACE))["endDate"] == "2028-01-01"

    renewed = await console.send(await console.get(f"/entitlements/{WORKSPACE}/renew"))
    assert "It was cancelled, and no longer is." in text_of(renewed)
    assert "no longer is" not in text_of(await console.get(ALDER))
    unsure = await console.send(await console.get(f"/entitlements/{WORKSPACE}/revoke"))
    assert ("Tick this" in unsure.text, await api.reason("external:alder", "Workspace")) == (
        True,
        "GRANTED",
    )


async def test_a_grant_is_previewed_and_again_if_it_is_edited(api, console, org, pro):
    region = await api.facet(pro, "Region", allowedValues=["eu", "us"])
    plan = await api.plan(pro, term=MONTH, limits=[limit(1000, "QUOTA")])
    typed, page = (
        {"planId": plan, "quantity": "1"},
        await console.get(f"/customers/{org}/grant", product=pro),
    )
    refused = await console.send(page, **typed, **{f"facet {region}": "mars"})
    assert re.search(r"Region optional [^.]*'mars'", text_of(refused))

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
