"""Quantities, add-ons and overrides through `import` and `export`."""

import csv
import io
import json
from itertools import permutations
from math import inf

import pytest

from app.domain.entitlements.records import Entitlement
from app.services.core.session import Runtime
from tests.cli.commands import command
from tests.support.client import MONTH, entity, limit, policy, values_of
from tests.support.servers import in_process

A, B = (f"00000000-0000-4000-8000-00000000000{n}" for n in "ab")
ALL_STATES = [f"--state={s}" for s in ("scheduled", "active", "expired", "suspended", "revoked")]
TYPES = {"sso": "BOOLEAN", "seats": "NUMBER", "rate": "NUMBER", "tier": "TEXT", "zones": "LIST"}


@pytest.fixture(autouse=True)
def commands_read_the_tests_clock(monkeypatch, clock):
    monkeypatch.setattr("app.cli.databases.Runtime", lambda db: Runtime(db, clock))


async def make_catalog(api):
    for key, kind in TYPES.items():
        await api.feature(key, kind)
    base = await api.definition("Suite", allowMultipleInstances=True)
    monthly = {"term": MONTH, "renewalPolicy": policy("AUTOMATIC")}
    await api.plan(base, "Small", features=values_of({"seats": 1}), **monthly)
    given = values_of({"seats": 10, "tier": "gold", "zones": ["eu"]})
    await api.plan(base, "Large", features=given, limits=[limit(100)], **monthly)
    seats = await api.definition("Seats", allowMultipleInstances=True)
    each = values_of({"seats": 5}, combine="ADD", perUnit=True)
    await api.plan(seats, "Five", addOn={"baseDefinitionId": base}, features=each)
    sso = await api.add_on(base, "SSO", availableFor=["Large"], features=values_of({"sso": True}))
    await api.add_on(base, "Audit", requires=[sso], features=values_of({"zones": ["log"]}))
    await api.add_on(base, "Lite", excludes=[seats, await api.definition("Legacy")])


@pytest.fixture(autouse=True)
async def catalog(api):
    await make_catalog(api)


@pytest.fixture
def load(database_url, tmp_path):
    async def run(*lines, flags=()):
        (file := tmp_path / "rows.csv").write_text("\n".join(lines))
        return await command("import", file, "--database-url", database_url, *flags)

    return run


@pytest.fixture
def export(database_url):
    return lambda *flags: command("export", "--database-url", database_url, *flags)


def problems(result):
    *lines, last = result.stderr.splitlines()
    assert (result.returncode, "Nothing was imported" in last) == (1, True)
    return dict(line.split(": ", 1) for line in lines)


def rows_of(result):
    return list(csv.DictReader(io.StringIO(result.stdout)))


async def test_rows_may_stand_in_any_order(api, load):
    orders = list(permutations(["Suite,Large,", "SSO,,", "Audit,,", "Seats,,3"]))
    rows = [f"{n},{row}" for n, order in enumerate(orders) for row in order]
    assert (await load("external_id,entitlement,plan,quantity", *rows)).stderr == ""
    for n in range(len(orders)):
        found = await api.features(f"external:{n}")
        assert (found["seats"], found["sso"], found["zones"]) == (25, True, ["eu", "log"])


async def test_an_add_on_joins_a_stored_base_and_stops_with_it(api, org, load):
    base = await api.grant(org, "Suite", planName="Large")
    await api.grant(org, "SSO")
    assert (await load("external_id,entitlement", "acme,Audit")).stderr == ""
    assert await api.reason(org, "Audit") == "GRANTED"
    await api.act("suspendEntitlement", base)
    assert await api.reason(org, "Audit") == "SUSPENDED"


async def test_an_add_on_that_breaks_its_terms_is_a_problem_in_its_row(api, org, load):
    await api.grant(org, "Suite", planName="Large")
    await api.grant(org, "Lite")
    before = await api.listed()
    result = await load(
        "external_id,entitlement,plan,id,parent_id,grantbook_status",
        "alone,Seats,,,,",
        "small,SSO,,,,",
        "small,Suite,Small,,,",
        "small,Lite,,,,",
        "small,Seats,,,,",
        "acme,Audit,,,,",
        "acme,Seats,,,,",
        "acme,Legacy,,,,",
        "acme,Seats,,,,revoked",
        f"two,Suite,Large,{A},,",
        f"other,Suite,Large,,{A},",
        f"two,Suite,Large,{B},,revoked",
        "two,Suite,Small,,,",
        "two,Lite,,,,",
        f"two,Seats,,,{B},",
        f"small,Audit,,,{A},",
    )
    expected = {
        "row 2, column entitlement": "does not hold",
        "row 3, column entitlement": "not sold for plan 'Small'",
        "row 5, column entitlement": "'Lite' excludes 'Seats'",
        "row 7, column entitlement": "requires 'SSO'",
        "row 8, column entitlement": "excludes 'Seats'",
        "row 9, column entitlement": "excludes 'Legacy'",
        "row 12, column parent_id": "for add-ons only",
        "row 15, column parent_id": "holds 2 of 'Suite'",
        "row 16, column parent_id": "No unrevoked 'Suite'",
        "row 17, column parent_id": "of that organization",
    }
    found = problems(result)
    assert list(found) == list(expected)
    assert [place for place, cause in expected.items() if cause not in found[place]] == []
    assert await api.listed() == before


async def test_a_faulty_base_is_not_blamed_on_its_add_ons(load):
    result = await load("external_id,entitlement,plan", "7,Audit,", "7,SSO,", "7,Suite,Lrge")
    assert list(problems(result)) == ["row 4, column plan"]


async def test_a_requirement_may_have_lapsed_only_since_the_add_on_started(api, load):
    rows = "external_id,entitlement,plan,start_date,end_date", "7,Suite,Large,,"
    lapsed = "7,SSO,,2026-01-01,2026-06-30"
    late = await load(*rows, lapsed, "7,Audit,,2026-07-01,")
    assert problems(late) == {"row 4, column entitlement": "'Audit' requires 'SSO'."}
    assert "has since lapsed" in (await load(*rows, lapsed, "7,Audit,,2026-06-30,")).stderr
    assert await api.reason("external:7", "Audit") == "GRANTED"


async def test_an_add_on_ends_with_a_scheduled_change_or_a_cancellation(api, org, load, clock):
    base = await api.grant(org, "Suite", planName="Large")
    await api.act("changePlan", base, planName="Small", when="PERIOD_END")
    result = await load(
        "external_id,entitlement,grantbook_status", "acme,SSO,", "acme,Seats,cancelled"
    )
    assert "Row 2: It ends with its parent's scheduled change" in result.stderr
    assert (await api.value(org, "sso"), await api.value(org, "seats")) == (True, 15)
    clock.advance(days=32)
    assert await api.features(org) == {"seats": 1}


async def test_work_grows_with_the_rows_of_one_organization_and_no_faster(load, monkeypatch):
    looks, term_state = [], Entitlement.term_state
    monkeypatch.setattr(
        Entitlement, "term_state", lambda e, now: looks.append(e) or term_state(e, now)
    )
    rows = ["external_id,entitlement,plan", *["7,Seats,"] * 500, "7,Suite,Small"]
    assert "New entitlements: 501." in (await load(*rows)).stdout
    assert 500 <= len(looks) < 10 * 500


async def test_a_quantity_does_not_change_the_id_that_a_row_is_known_by(api, load, sql):
    await api.organization(id=A)
    await api.definition("Pack", id=B, allowMultipleInstances=True)
    await load("organization,entitlement", "Acme,Pack")
    assert await api.listed() == ["6e40d671-034a-5fe8-a8a1-a5fa64d5ca35"]
    again = await load("organization,entitlement,quantity", "Acme,Pack,60")
    assert "differs in quantity." in again.stderr
    assert [row[0] for row in await sql.fetch("SELECT quantity FROM entitlements")] == [1]


async def test_overrides_are_read_by_their_features_type(api, load, clock):
    header = (
        "id,external_id,entitlement,plan,override:sso,override:seats,Override Mode: seats,"
        "override:tier,override_end_date:tier,override:zones,override:credits"
    )
    row = f"{A},7,Suite,Large,Yes,4,at least,007,2027-03-11,us|ap,Unlimited"
    assert (await load(header, row)).stderr == ""
    expected = {"sso": True, "seats": 10, "tier": "007", "zones": ["us", "ap"], "credits": inf}
    assert await api.features("external:7") == expected
    assert await api.history(A) == ["entitlement.granted", *["override.set"] * 5]
    edited = await load(header, f"{A},7,Suite,Large,on,4,set,007,never,us,unlimited")
    assert "in override_mode:seats, override_end_date:tier, override:zones." in edited.stderr

    clock.set("2027-03-12T00:00:00Z")
    await api.run_clock_job()
    assert await api.value("external:7", "tier") == "gold"
    assert (await api.history(A))[-1] == "override.expired"
    late = await load(header, row.replace(f"{A},7", ",8"))
    assert "override of 'tier' ended on 2027-03-11" in late.stderr
    assert await api.value("external:8", "tier") == "gold"


async def test_a_bad_override_or_quantity_is_a_problem_in_its_cell(api, load):
    result = await load(
        "external_id;entitlement;plan;override:soo;override:sso;override:seats;override:credits;"
        "override_mode:rate;override_end_date:tier;quantity",
        "7;Suite;Small;on;banana;1,000;5;most;2030-01-01;0",
    )
    expected = {
        "override:credits": "no such limit",
        "override:seats": "one meaning",
        "override:soo": "Did you mean 'sso'?",
        "override:sso": "true or false",
        "override:tier": "is empty",
        "override_mode:rate": "set or at_least",
        "quantity": "from 1",
    }
    found = {place.removeprefix("row 2, column "): c for place, c in problems(result).items()}
    assert list(found) == list(expected)
    assert [place for place, cause in expected.items() if cause not in found[place]] == []
    assert await api.listed() == []


@pytest.fixture
async def held(api, org, clock):
    gone = await api.grant(org, "Suite", planName="Large")
    await api.grant(org, "SSO")
    await api.act("revokeEntitlement", gone)
    large = await api.grant(org, "Suite", planName="Large", quantity=2)
    await api.grant(org, "SSO", endDate="2027-03-12")
    await api.grant(org, "Audit")
    await api.act("revokeEntitlement", await api.grant(org, "Lite"))
    await api.grant(org, "Seats", quantity=60)
    small = await api.grant(org, "Suite", planName="Small")
    await api.grant(org, "Seats", parentEntitlementId=small)
    await api.override(large, "seats", 3, mode="AT_LEAST")
    await api.override(large, "credits", inf, endsAt="2027-03-21T00:00:00Z")
    await api.override(large, "tier", "")
    await api.override(large, "zones", [])
    await api.override(small, "zones", ["=a|b", "c"])
    await api.override(small, "sso", False)
    await api.act("setOverride", small, key="rate", value={"number": "1.125"})
    clock.advance(days=5)


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
async def test_an_export_gives_the_same_features_on_the_same_catalog(
    api, org, held, export, cluster, clock, tmp_path, kind
):
    file = tmp_path / f"all.{kind}"
    assert "Warning" not in (await export("-o", file, *ALL_STATES)).stderr
    async with cluster.database() as url, in_process(url, clock) as copy:
        await make_catalog(copy)
        assert (await command("import", file, "--database-url", url)).returncode == 0
        for at in (None, "2027-03-20T23:59:00Z", "2027-03-21T00:00:00Z"):
            assert await copy.features(org, at=at) == await api.features(org, at=at)
        back = await command("export", "--database-url", url, *ALL_STATES)
        assert back.stdout == (await export(*ALL_STATES)).stdout
        again = await command("import", file, "--database-url", url)
        assert ("Already there: 9." in again.stdout, again.stderr) == (True, "")
        assert (await command("verify", "--database-url", url)).returncode == 0


async def test_created_definitions_keep_add_ons_on_their_parents(
    held, export, empty_database_url, tmp_path
):
    await export("-o", file := tmp_path / "all.csv")
    there = "--database-url", empty_database_url
    result = await command("import", file, "--create-definitions", *there)
    assert (
        "plan 'Five' of 'Seats', with no term or limits, as an add-on to 'Suite'" in result.stdout
    )
    assert "'override:seats' was ignored" in result.stderr
    copied, original = (
        [(row["id"], row["parent_id"], row["quantity"]) for row in rows_of(each)]
        for each in (await command("export", *there), await export())
    )
    assert copied == original


async def test_an_export_names_what_it_leaves_out(api, org, export, sql, clock):
    base = await api.grant(org, "Suite", planName="Large")
    await api.override(base, "credits", 500, reason="Launch")
    await api.act("changePlan", base, planName="Small", when="PERIOD_END")
    await api.reserve(org, 5, beneficiary=entity("ann"))
    await api.organization("Idle")
    result = await export()
    assert [(row["plan"], row["override:credits"]) for row in rows_of(result)] == [("Large", "500")]
    for what in (
        "scheduled changes",
        "for overrides",
        "reservations",
        "own shares",
        "hold nothing",
    ):
        assert what in result.stderr

    clock.advance(days=32)
    [small] = await sql.fetch("SELECT id::text FROM plans WHERE name = 'Small'")
    await api.ok("revisePlan", planId=small[0], graceDays=3)
    result = await export("--format", "json")
    assert [(i["planName"], i["overrides"]) for i in json.loads(result.stdout)] == [("Small", [])]
    assert "scheduled changes" not in result.stderr
    for what in ("older versions of plans", "limits that the plan no longer has"):
        assert what in result.stderr
