"""An import never guesses in silence about who has access, and moves customers in whole."""

import json
import random
import shlex
from datetime import UTC, datetime, timedelta

import pytest

from app.services.core.session import system_clock
from tests.api.entitlements.test_billing import assert_sound
from tests.cli.commands import command
from tests.support import LONG
from tests.support.catalogs import apply
from tests.support.client import codes, entity
from tests.support.servers import Clock, in_process

CATALOG = """
features:
  editor: BOOLEAN
  pages: {type: METERED, family: QUOTA}
  tokens: {type: METERED, family: BALANCE}
  boards: {type: METERED, family: CAPACITY}
definitions:
  Basics:
    grantOnOrganizationCreate: true
    starterPlanName: Free
    plans:
      Free: {onlyWithout: Studio, limits: {pages: {quantity: 5, resetEvery: 1 week}}}
  Studio:
    plans:
      Solo:
        {term: 1 month, renewalPolicy: AUTOMATIC, features: {editor: true}, limits: {pages: 200}}
      Saver:
        extends: Solo
        limits: {pages: {quantity: 200, resetEvery: 1 month, rollover: 3}, boards: 4}
      Crew: {term: 1 year, graceDays: 9, maxBeneficiaries: 1, features: {editor: true}}
  Boost:
    plans:
      Boost: {addOn: Studio, limits: {pages: 50}}
  Bundle:
    allowMultipleInstances: true
    plans:
      Bundle: {limits: {tokens: 300}}
"""


def day(days):
    return (datetime.now(UTC) + timedelta(days=days)).date()


@pytest.fixture
def clock():
    return system_clock


@pytest.fixture(autouse=True)
async def catalog(api):
    await apply(api, CATALOG)


@pytest.fixture
def load(database_url, tmp_path):
    async def run(text, *flags):
        (file := tmp_path / "rows.txt").write_text(text)
        return await command("import", file, "--database-url", database_url, *flags)

    return run


OURS = "external_id,entitlement,plan,start_date,end_date"
ENDED = "'Studio' on 'Solo': 0 in force, 1 ended, 0 renewing"
LEAVING = "'Studio' on 'Solo': 1 in force, 0 ended, 0 renewing"
STAYING = "'Studio' on 'Solo': 1 in force, 0 ended, 1 renewing"
RUNNING, TERM = f"{day(-9)},{day(21)}", "--value end_date:=term"


@pytest.mark.parametrize(
    ("headings", "cells", "flags", "outlook"),
    [
        ("Gone (UTC)", f"{RUNNING},{day(-2)} 08:00", "--map 'Gone (UTC)=ended_at'", ENDED),
        ("ended_at,Stop", f"{RUNNING},,{day(9)}", "--map Stop=ended_at", LEAVING),
        ("cancel_requested_at", f"{RUNNING},{day(-2)}", "", LEAVING),
        ("cancel_requested_at", f"{day(-9)},,{day(-2)}", "", ENDED),
        ("Asked", f"{day(-200)},,{day(-2)}", f"--map Asked=cancel_requested_at {TERM}", LEAVING),
        ("Asked", f"{day(-200)},,{day(-99)}", f"--map Asked=cancel_requested_at {TERM}", ENDED),
        ("cancel_requested_at,cancel_at_period_end", f"{RUNNING},{day(-2)},false", "", ENDED),
        ("cancel_requested_at,cancel_at_period_end", f"{RUNNING},{day(-2)},true", "", LEAVING),
        ("Renews", f"{RUNNING},false", "--map Renews=auto_renew", LEAVING),
        ("Is,auto_renew", f"{day(-200)},,active,no", f"--map Is=status {TERM}", LEAVING),
        ("auto_renew", f"{day(-200)},never,no", "", f"{LEAVING}, 1 with no end"),
        ("Is", f"{RUNNING},wc-gone", "--map Is=status --value status:wc-gone=cancelled", LEAVING),
        ("Fax", f"{day(-200)},,1", f"--ignore fax {TERM}", STAYING),
        (
            "Fax",
            f"{day(-200)},,1",
            "--ignore f* --value end_date:=never",
            f"{LEAVING}, 1 with no end",
        ),
    ],
    ids=range(14),
)
async def test_the_flags_say_who_has_access(load, headings, cells, flags, outlook):
    text = f"{OURS},{headings}\nx,Studio,Solo,{cells}"
    assert (await load(text, "--dry-run")).returncode == bool(flags)
    done = await load(text, "--dry-run", *shlex.split(flags))
    assert done.stdout.splitlines()[-1].strip() == outlook, done.stderr


async def test_words_and_prices_are_translated_and_the_seats_are_kept(load, api):
    text = "account_id,price_id,plan_quantity,Status\nx,pr_9,6,Enabled"
    maps = "account_id=external_id", "price_id=plan", "plan_quantity=quantity", "Status=status"
    flags = [*(f"--map={each}" for each in maps), *TERM.split()]
    refused = await load(text, *flags)
    assert "--value plan:pr_9=NAME" in refused.stderr
    await load(text, *flags, "--value", "plan:PR_9=Crew", "--value", "status:enabled=")
    made = await api.by_name("external:x", "Studio")
    assert await api.detail(made["id"], "maxBeneficiaries") == {"maxBeneficiaries": 6}


async def test_a_dry_run_shows_access_for_each_value_of_an_ignored_column(load):
    text = f"{OURS},Patron,Left,Ref\n" + "".join(
        f"x{n},Studio,Solo,{day(-9)},{day(n)},{'Former' if n < 3 else 'Active'},{left},r{n}\n"
        for n, left in enumerate(["", day(-1), day(-2), *[""] * 20])
    )
    lines = (await load(text, "--dry-run", "--ignore", "*")).stdout.splitlines()
    assert [
        each.strip() for each in lines if each.startswith(("  Patron = F", "  Left is f", "  Ref"))
    ] == [
        f"Patron = Former: 3 rows, 3 have access, until {day(0)} to {day(2)}, 3 renew",
        f"Left is filled: 2 rows, 2 have access, until {day(1)} to {day(2)}, 2 renew",
    ]
    days = f"from {day(-9)} through {day(0)}"
    assert f"  row 2: 'x0' has 1 of 'Studio' on 'Solo', {days}: in force, renews" in lines


@pytest.mark.parametrize("status", ["", "active"])
async def test_a_past_end_is_not_renewed_unless_the_flag_says_so(load, api, status):
    text = f"{OURS},grantbook_status\nx,Studio,Solo,{day(-400)},{day(-3)},{status}"
    for flags in ([], ["--update"]):
        assert "row 2, column end_date: " in (await load(text, *flags)).stderr
        for choice, outlook in (("ended", ENDED), ("renewed", STAYING)):
            done = await load(text, "--past-ends", choice, "--dry-run", *flags)
            assert done.stdout.splitlines()[-1].strip() == outlook
        await load(text.replace(str(day(-3)), str(day(20))))


async def test_a_row_with_no_plan_needs_one_or_the_word_none(load):
    text = f"{OURS}\nx,Studio,,,"
    assert "Choose from 'Solo', 'Saver', 'Crew'. Or write none" in (await load(text)).stderr
    for plan, outlook in ("Solo", STAYING), ("none", "'Studio' on no plan: 1 in force"):
        filled = await load(text, "--dry-run", "--value", f"plan:={plan}")
        assert (filled.stderr, outlook in filled.stdout) == ("", True)


@pytest.mark.parametrize(
    ("cells", "now", "next_month"), [("50,", 150, 350), (",", 200, 400), (",800", 800, 800)]
)
async def test_nothing_is_carried_over_unless_the_row_says_so(
    load, api, database_url, cells, now, next_month
):
    await load(f"{OURS},used:pages,remaining:pages\nx,Studio,Saver,{day(-200)},,{cells}")
    assert await api.available("external:x", "pages") == str(now)
    refill = (await api.has("external:x", "pages"))["validUntil"]
    async with in_process(database_url, Clock(refill)) as later:
        assert await later.available("external:x", "pages") == str(next_month)
    await assert_sound(database_url)


@pytest.mark.parametrize(
    ("heading", "cell", "flags", "instant"),
    [
        ("end_date", "2090-03-01T23:00:00Z", [], "2090-03-01T23:00:00"),
        ("end_date", "2090-03-01 11:30:00 PM -0500", [], "2090-03-02T04:30:00"),
        ("end_date", "3792092400", [], "2090-03-01T23:00:00"),
        ("end_date", "2090-03-01 23:00", [], "2090-03-01T14:00:00"),
        ("end_date", "2090-03-01 23:00", ["--times-in=utc"], "2090-03-01T23:00:00"),
        ("End (UTC)", "2090-03-01 23:00", ["--map=End (UTC)=end_date"], "2090-03-01T23:00:00"),
        ("end_date", "2090-03-01 00:00:00", [], "2090-03-01T15:00:00"),
    ],
)
async def test_a_time_keeps_its_instant(load, api, heading, cell, flags, instant):
    text = f"external_id,time_zone,entitlement,plan,{heading}\nx,Asia/Tokyo,Studio,Crew,{cell}"
    await load(text, *flags)
    made = await api.by_name("external:x", "Studio")
    assert await api.detail(made["id"], "endsAt") == {"endsAt": f"{instant}+00:00"}
    again = await load(text, *flags)
    assert "Already there: 1." in again.stdout and "differs" not in again.stderr


async def test_earlier_terms_become_history_beside_the_present_one(load, api):
    rows = (
        f"{OURS},grantbook_status\nx,Studio,Crew,{day(-9)},{day(300)},active\n"
        f"x,Studio,Solo,{day(-400)},{day(-300)},expired\nx,Studio,Solo,{day(-200)},{day(-100)},\n"
    )
    assert "New entitlements: 4." in (await load(rows)).stdout
    reasons = [
        await api.reason("external:x", "Studio", at=f"{day(n)}T12:00:00Z") for n in (-350, -250, 0)
    ]
    assert [each == "GRANTED" for each in reasons] == [True, False, True]
    assert "New entitlements: 0." in (await load(rows)).stdout
    overlapping = await load(f"{OURS}\ny,Studio,Crew,,{day(9)}\ny,Studio,Solo,,{day(20)}")
    assert "allows one instance" in overlapping.stderr


WHOLE = (
    f"{OURS},quantity,billing_id,used:pages,remaining:tokens,beneficiary:user,covered_resources\n"
    f"x,Studio,Solo,{day(-400)},{day(19)},,sub_1,150,,,\n"
    "x,Boost,,,,,sub_1,,,,\n"
    "x,Bundle,Bundle,,,,,0,20,,\n"
    f"y,Studio,Crew,{day(-9)},{day(99)},2,,,,ann|bob,site:a\n"
)


async def assert_whole(api):
    assert [await api.available("external:x", key) for key in ("pages", "tokens")] == ["100", "20"]
    asked = [("ann", "a"), ("eve", "a"), ("ann", "b")]
    allowed = [
        (await api.has("external:y", "editor", beneficiary=entity(n), resource=entity(s, "site")))
        for n, s in asked
    ]
    assert [each["allowed"] for each in allowed] == [True, False, False]


async def test_usage_members_and_the_biller_come_along_once(load, api, database_url):
    for flags in ([], [], ["--update"]):
        assert (await load(WHOLE, *flags)).stderr == ""
        await assert_whole(api)
    made = await api.by_name("external:x", "Studio")
    assert await api.detail(made["id"], "renewsItself") == {"renewsItself": False}
    message = {
        "organizationId": "external:x",
        "externalId": "sub_1",
        "entitlementDefinitionName": "Studio",
        "periodStartsAt": f"{day(-10)}T14:00:00Z",
        "periodEndsAt": f"{day(20)}T14:00:00Z",
        "addOns": [{"entitlementDefinitionName": "Boost"}],
    }
    for status, reason in (("ACTIVE", "GRANTED"), ("ENDED", "EXPIRED")):
        synced = await api.ok("syncEntitlement", status=status, asOf=str(system_clock()), **message)
        assert (synced["entitlementInstance"]["id"], codes(synced)) == (made["id"], [])
        assert await api.reason("external:x", "Studio") == reason
        assert await api.available("external:x", "pages") == ("100" if status == "ACTIVE" else "5")
    await assert_sound(database_url)


async def tell(api, name, status, start, end, **more):
    return await api.ok(
        "syncEntitlement",
        organizationId=f"external:{name}",
        externalId=f"sub_{name}",
        status=status,
        asOf=str(system_clock()),
        periodStartsAt=f"{day(start)}T14:00:00Z",
        periodEndsAt=f"{day(end)}T14:00:00Z",
        **{"entitlementDefinitionName": "Studio"} | more,
    )


async def test_an_old_file_undoes_nothing_that_the_biller_has_said_since(load, api, database_url):
    text = (
        f"{OURS},billing_id,notes\nx,Studio,Solo,{day(-40)},{day(-9)},sub_x,\n"
        f"y,Studio,Crew,{day(-9)},{day(300)},sub_y,\nz,Bundle,Bundle,{day(-9)},{day(9)},sub_z,"
    )
    await load(text)
    await tell(api, "x", "ACTIVE", -9, 21, planName="Saver")
    await tell(api, "y", "ENDED", -9, 300)
    again = await load(text.replace("sub_x,", "sub_x,Note") + "Note", "--update")
    assert "New entitlements: 0. Already there: 1. Changed: 2." in again.stdout
    assert again.stderr.count("Its billing system now decides") == 2
    assert [await api.reason(f"external:{n}", "Studio") for n in "xy"] == ["GRANTED", "EXPIRED"]
    assert await api.available("external:x", "boards") == "4"
    exported = await command("export", "--database-url", database_url)
    assert "ended subscriptions are not exported, and there are 1." in exported.stderr


async def test_imported_usage_stays_in_its_period_when_the_first_message_renews(
    load, api, database_url
):
    await load(f"{OURS},billing_id,used:pages\nx,Studio,Solo,{day(-32)},{day(-2)},sub_x,150")
    await tell(api, "x", "ACTIVE", -2, 28)
    assert await api.available("external:x", "pages") == "200"
    await assert_sound(database_url)


async def test_an_update_adds_them_to_what_was_imported_without(load, api, database_url):
    await load("\n".join(",".join(line.split(",")[:6]) for line in WHOLE.splitlines()))
    assert "billing_id, used:pages" in (await load(WHOLE)).stderr
    assert "Changed: 4." in (await load(WHOLE, "--update")).stdout
    await assert_whole(api)
    assert len(await api.listed(externalId="sub_1")) == 2
    await assert_sound(database_url)


@pytest.mark.parametrize(
    ("columns", "cells", "cause"),
    [
        ("used:tokens", "5", "has no limit 'tokens'"),
        ("used:pages", "-5", "not a count"),
        ("beneficiaries", "ann", "not a type and an id"),
        ("beneficiary:user", '"ann, bob"', "looks like several"),
        ("beneficiaries", "user:a|user:a", "twice"),
        ("billing_id,start_date", "sub_1,2020-01-01", "does not renew itself"),
        ("end_date,grantbook_status", "never,cancelled", "needed for a cancelled row"),
        (
            "grantbook_status,start_date,auto_renew",
            "active,2020-01-01,no",
            "needed for a cancelled",
        ),
        ("grantbook_status,ended_at", "active,2020-01-01", "says that it is active"),
    ],
)
async def test_a_cell_that_would_give_the_wrong_access_is_a_problem(load, columns, cells, cause):
    refused = await load(f"external_id,entitlement,plan,{columns}\nx,Studio,Solo,{cells}")
    assert (refused.returncode, cause in refused.stderr) == (1, True)


async def test_one_subscription_links_one_row_and_a_page_says_that_more_follow(load):
    text = "external_id,entitlement,plan,billing_id\n" + "x,Bundle,Bundle,sub_1\n" * 2
    assert "which row 2 has too" in (await load(text)).stderr
    await load(text := "external_id,entitlement,plan,billing_id\nx,Studio,Solo,sub_1")
    assert "in another organization" in (await load(text.replace("\nx", "\ny"))).stderr
    page = {"data": [{"organizationExternalId": "x", "plan": "Solo"}], "has_more": True}
    assert "more follow" in (await load(json.dumps(page))).stderr


async def test_an_export_says_that_it_leaves_out_an_organizations_own_cap(load, api, database_url):
    await load(WHOLE)
    await api.ok("setCap", "__typename", organizationId="external:x", limitKey="pages", quantity=9)
    for flags, says in (([], True), (["--organization", "external:y"], False)):
        exported = await command("export", "--database-url", database_url, *flags)
        assert ("own caps are not exported, and there are 1." in exported.stderr) is says


async def live_a_little(api, clock, rng, org):
    """Any call may be refused, which is as good a history as any."""

    async def call(mutation, **given):
        return await api.call(mutation, "__typename", **given)

    async def on(name, mutation, **given):
        if held := await api.by_name(org, name):
            await call(mutation, entitlementId=held["id"], **given)

    def grant(name, **more):
        return call("grantEntitlement", organizationId=org, entitlementDefinitionName=name, **more)

    plan, key = rng.choice(["Solo", "Saver", "Crew"]), rng.choice(["pages", "tokens", "boards"])
    amount, now = rng.choice(["1", "3", "1.125", "170"]), clock()
    period = {"periodStartsAt": str(now), "periodEndsAt": str(now + timedelta(days=30))}
    used = {"organizationId": org, "limitKey": key, "quantity": amount}
    steps = [
        lambda: grant("Studio", planName=plan, quantity=2),
        lambda: grant(rng.choice(["Boost", "Bundle"]), planName=None),
        lambda: grant("Bundle", planName="Bundle", coveredResources=[entity("a|b", "si:te")]),
        lambda: call(
            "syncEntitlement",
            organizationId=org,
            externalId="sub",
            asOf=str(now),
            planName=plan,
            **{"entitlementDefinitionName": "Studio", "status": "ACTIVE", **period},
        ),
        lambda: on("Studio", "changePlan", planName=plan, keepPeriod=rng.random() < 0.5),
        lambda: on("Studio", rng.choice(["suspendEntitlement", "cancelEntitlement"])),
        lambda: on("Basics", "revokeEntitlement"),
        lambda: on("Studio", "addBeneficiary", entity=entity("ann")),
        lambda: on("Studio", "removeBeneficiary", entity=entity("ann")),
        lambda: on("Studio", "adjustQuantity", limitKey=key, delta=7, reason="Gift"),
        lambda: call("recordUsage", records=[used | {"idempotencyKey": str(now)}]),
    ]
    await rng.choices(steps, [4, 2, 1, 2, 2, 1, 1, 2, 1, 2, 6])[0]()


SEEN = """query ($id: ID!) { organization(id: $id) {
    all: features { key allowed value { number } }
    ann: features(beneficiary: {entityType: "user", entityId: "ann"}) { key allowed }
    eve: features(beneficiary: {entityType: "user", entityId: "eve"}) { key allowed }
    balances { limitKey granted used available }
    entitlementInstances { nodes { id runtime { effectiveState startsAt endsAt renewsItself
      externalId beneficiaries { nodes { entity { entityType entityId } } }
      coveredResources { nodes { entity { entityType entityId } } } } } } } }"""


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
async def test_export_then_import_gives_the_same_features_balances_and_members(
    database_url, empty_database_url, tmp_path, kind
):
    rng, clock = random.Random(kind), Clock(str(system_clock() - timedelta(days=100)))
    async with in_process(database_url, clock) as api:
        zones = rng.choices(["UTC", "Asia/Tokyo", "America/Lima"], k=150 if LONG else 14)
        orgs = [await api.organization(timeZone=zone) for zone in zones]
        for days in (20, 20, 20, 20, 10, 5, 4, 0.5, 0.4, 0.05):
            for org in orgs:
                await live_a_little(api, clock, rng, org)
            clock.advance(days=days)
    file = tmp_path / f"all.{kind}"
    exported = await command("export", "-o", file, "--database-url", database_url)
    assert (await command("migrate", "--database-url", empty_database_url)).returncode == 0
    async with (
        in_process(database_url, system_clock) as api,
        in_process(empty_database_url, system_clock) as copy,
    ):
        await apply(copy, CATALOG)
        imported = await command("import", file, "--database-url", empty_database_url)
        assert imported.returncode == 0, imported.stderr
        for org in orgs:
            ours, theirs = [await each.query(SEEN, id=org) for each in (api, copy)]
            if theirs is None:
                assert "hold nothing" in exported.stderr
                assert not ours["entitlementInstances"]["nodes"]
            else:
                assert [ours[key] for key in ours if ours[key] != theirs[key]] == [], theirs
    await assert_sound(empty_database_url)


async def test_an_import_is_stated_from_its_running_window_on(load, api, database_url):
    rows = f"x,Studio,Solo,{day(-200)},,150\ny,Studio,Solo,{day(-90)},{day(-60)},"
    await load(f"{OURS},used:pages\n{rows}", "--past-ends", "ended")
    assert await api.reason("external:y", "Studio") == "EXPIRED"
    assert await api.statements("used") == []
    refill = datetime.fromisoformat((await api.has("external:x", "pages"))["validUntil"])
    async with in_process(database_url, Clock(str(refill + timedelta(minutes=1)))) as later:
        assert await later.statements("used expired") == [{"used": "150", "expired": "50"}]
    await assert_sound(database_url)
