import asyncio
import csv
import io
import json
import os
import pty
import subprocess

import openpyxl
import pytest

from app.services import demo
from app.services.core.session import system_clock
from tests.cli.commands import command
from tests.support import BLOCKED_BY_ME, ROOT, eventually
from tests.support.client import MONTH, entity, facet, policy
from tests.support.launching import COMMAND
from tests.support.servers import grantbook, in_process, one_line

EVERYTHING = """{ entitlementInstances(filter: {states: [SCHEDULED, ACTIVE, IN_GRACE, EXPIRED,
    SUSPENDED, REVOKED]}) { nodes { id startDate endDate notes isInForce runtime { effectiveState }
    organization { id name externalId timeZone isArchived } entitlementDefinition { name }
    facetInstances { facetDefinitionName values } %s } } }"""


@pytest.fixture
def clock():
    return system_clock


@pytest.fixture
def load(database_url, tmp_path):
    async def run(text, *flags):
        (file := tmp_path / "rows.csv").write_text(text)
        return await command("import", file, "--database-url", database_url, *flags)

    return run


async def test_the_sample_goes_into_the_demo_once(api, database_url, sql):
    await demo.load_if_empty(api.state.runtime)
    sample = ("import", ROOT / "examples" / "customers.csv", "--database-url", database_url)
    before, cursor = await api.listed(), (await api.feed())[1]
    dry = await command(*sample, "--dry-run")
    assert "Would grant 'Top-up': 2" in dry.stdout
    assert (await api.listed(), await api.feed(cursor)) == (before, ([], cursor))

    assert "New entitlements: 9. Already there: 0." in (await command(*sample)).stdout
    assert "New entitlements: 0. Already there: 6." in (await command(*sample)).stdout
    assert len(await api.listed()) == len(before) + 9
    assert (await api.by_name("external:crm-311", "Workspace"))["endDate"] is None
    assert (
        await api.reason("external:007", "Workspace", facets=[facet("Region", "eu")]) == "GRANTED"
    )
    await api.run_clock_job()
    past = await api.by_name("external:crm-204", "Workspace")
    [event] = await api.history(past["id"], "type data")
    assert (event["type"], event["data"]["sourceType"]) == ("entitlement.granted", "IMPORT")
    assert (await command("verify", "--database-url", database_url)).returncode == 0


async def test_every_problem_is_listed_and_nothing_is_written(api, org, pro, load, sql):
    await api.facet(pro, "Tier", allowedValues=["gold"], isRequired=True)
    await api.organization("Twin")
    await api.organization("twin")
    held = await api.grant(org, facets=[facet("Tier", "gold")])
    await api.ok("deactivatePlan", planId=await api.plan(pro, "Annual"))
    events = await sql.fetchval("SELECT count(*) FROM events")
    result = await load(
        "organization,entitlement,plan,start_date,end_date,id,facet:Tier,facet:Teir\n"
        "Good,Pro,,,,,gold,\n"
        "B,Proo,,,,,,\n"
        "C,Pro,Anual,2027-02-01,2027-01-01,7,tin,x\n"
        "good,PRO,,01/02/2027,,,gold,\n"
        "Acme,Pro,,,,,gold,\n"
        "Twin,Pro,,,,,,\n"
        f"D,Pro,,,,{held},gold,\n"
        ",,Annual,,,,gold,\n"
    )
    *problems, last = result.stderr.splitlines()
    expected = [
        ("row 3, column entitlement", "Did you mean 'Pro'?"),
        ("row 4, column end_date", "before the start"),
        ("row 4, column facet:Teir", "Did you mean 'Tier'?"),
        ("row 4, column facet:Tier", "allows 'gold'"),
        ("row 4, column id", "not a GUID"),
        ("row 4, column plan", "Did you mean 'Annual'?"),
        ("row 5, column entitlement", "the one in row 2"),
        ("row 5, column start_date", "--date-order"),
        ("row 6, column entitlement", held),
        ("row 7, column facets", "required facet 'Tier'"),
        ("row 7, column organization", "fits 2 organizations"),
        ("row 8, column id", "another organization"),
        ("row 9, column entitlement", "is needed"),
        ("row 9, column organization", "is needed"),
    ]
    assert [line.partition(": ")[0] for line in problems] == [place for place, _ in expected]
    assert all(cause in line for line, (_, cause) in zip(problems, expected, strict=True))
    assert (result.returncode, "Nothing was imported" in last) == (1, True)
    assert await sql.fetchval("SELECT count(*) FROM events") == events


async def test_equal_rows_are_seats_and_a_longer_file_adds_only_what_is_new(api, load):
    await api.definition("Seat", allowMultipleInstances=True, defaultTermDays=30)
    header = "organization,external_id,entitlement,end_date\n"
    await load(header + "Acme,,Seat,\n" * 2 + "Acme,7,Seat,2020-05-05\n")
    assert len(await api.listed()) == 3
    await load(header + ",7,seat,\n" * 3)
    assert len(await api.listed(states=["ACTIVE"], endsOnOrAfter="2021-01-01")) == 3
    assert len(await api.listed(endsOnOrBefore="2020-05-05")) == 1
    assert await api.query("{ organizations { totalCount } }") == {"totalCount": 1}


async def test_an_interrupted_import_leaves_nothing_and_racing_ones_make_one_set(
    api, pro, load, database_url, tmp_path, sql
):
    (file := tmp_path / "many.csv").write_text(
        "organization,entitlement\n" + "".join(f"C{n},Pro\n" for n in range(50))
    )
    arguments = ("import", str(file), "--database-url", database_url)

    async def is_waiting():
        return await sql.fetchval(BLOCKED_BY_ME)

    async with sql.transaction():
        await sql.execute("LOCK periods")
        process = await asyncio.create_subprocess_exec(*COMMAND, *arguments)
        await eventually(is_waiting)
        process.kill()
        await process.wait()
    assert await api.listed() == []
    results = await asyncio.gather(grantbook(*arguments), grantbook(*arguments))
    assert [result.returncode for result in results] == [0, 0]
    assert len(await api.listed()) == await sql.fetchval("SELECT count(*) FROM organizations") == 50


async def test_a_terminal_gets_a_progress_bar(database_url):
    reader, terminal = pty.openpty()
    arguments = (
        "import",
        ROOT / "examples/customers.csv",
        "--create-definitions",
        "--database-url",
        database_url,
    )
    env = {name: value for name, value in os.environ.items() if name != "CI"} | {"TERM": "xterm"}
    await asyncio.to_thread(
        subprocess.run, [*COMMAND, *arguments], stderr=terminal, env=env, check=True
    )
    assert "Granting" in os.read(reader, 1 << 16).decode(errors="replace")
    os.close(reader)
    os.close(terminal)


@pytest.fixture
async def varied(api):
    seat = await api.definition("Seat", allowMultipleInstances=True, defaultTermDays=30)
    await api.facet(seat, "Zone")
    await api.facet(seat, "Modules")
    org = await api.organization("=cmd|' /C calc'!A0", externalId="007", timeZone="Asia/Tokyo")
    twins = [await api.organization("Twin") for _ in range(2)]
    await api.grant(org, "Seat", notes='+1;=2\r\n"two" ', facets=[facet("Modules", "@b|c", "a\\")])
    await api.grant(org, "Seat", endDate=None, facets=[facet("Zone", "eu"), facet("Modules", "m")])
    await api.act("suspendEntitlement", await api.grant(twins[0], "Seat"))
    await api.act("revokeEntitlement", await api.grant(twins[0], "Seat"))
    await api.act("cancelEntitlement", await api.grant(twins[0], "Seat", startDate="2999-01-01"))
    await api.grant(twins[1], "Seat")
    # Those above were granted before it had a plan, so an export says that they have none.
    await api.plan(seat, "Monthly", term=MONTH)
    await api.grant(
        twins[0], "Seat", startDate="2020-02-29", planName="Monthly", beneficiaries=[entity("ann")]
    )
    await api.ok("archiveOrganization", organizationId=twins[1])
    return org


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
async def test_an_export_imports_into_an_empty_database_as_the_same_instances(
    api, varied, database_url, empty_database_url, tmp_path, kind
):
    file = tmp_path / f"all.{kind}"
    states = [
        f"--state={state}" for state in ("scheduled", "active", "expired", "suspended", "revoked")
    ]
    exported = await command("export", "-o", file, *states, "--database-url", database_url)
    assert exported.stderr == "Exported entitlements: 7.\n"
    imported = await command(
        "import", file, "--create-definitions", "--database-url", empty_database_url
    )
    assert imported.returncode == 0
    assert all("granted with no plan" in line for line in imported.stderr.splitlines())
    ids = "entitlementDefinitionId ids: facetInstances { id facetDefinitionId }"
    query = EVERYTHING % (ids if kind == "json" else "")
    async with in_process(empty_database_url, system_clock) as copy:
        assert await copy.query(query) == await api.query(query)
    assert (await command("verify", "--database-url", empty_database_url)).returncode == 0
    again = await command("import", file, "--database-url", empty_database_url)
    assert ("Already there: 7." in again.stdout, again.stderr) == (True, "")


async def test_text_that_looks_like_a_formula_stays_text(varied, database_url, tmp_path):
    printed = (await command("export", "--database-url", database_url)).stdout
    cells = [cell for row in csv.reader(io.StringIO(printed)) for cell in row]
    assert "'=cmd|' /C calc'!A0" in cells
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    await command("export", "-o", tmp_path / "all.xlsx", "--database-url", database_url)
    first = openpyxl.load_workbook(tmp_path / "all.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in first[:2]] == [
        ("=cmd|' /C calc'!A0", "s"),
        ("007", "s"),
    ]


async def test_an_export_takes_the_filters_of_the_api(api, varied, database_url):
    async def exported(*flags):
        result = await command("export", "--format", "json", "--database-url", database_url, *flags)
        return [item["id"] for item in json.loads(result.stdout)]

    everything = await api.listed()
    for flags, expected in [
        (["--entitlement", "seat"], everything),
        (["--organization", "external:007"], everything[:2]),
        (["--facet", "zone=eu"], everything[1:2]),
        (["--beneficiary", "user:ann", "--ends-on-or-before", "2020-12-31"], everything[-1:]),
        (["--resource", "user:ann"], []),
    ]:
        assert await exported(*flags) == expected
    typo = await command("export", "--entitlement", "Sea", "--database-url", database_url)
    assert "no entitlement definition" in one_line(typo)
    twice = await command("export", *["--entitlement=seat"] * 2, "--database-url", database_url)
    assert "--entitlement takes one value" in twice.stderr


async def test_an_automatic_plan_does_not_revive_a_cancelled_row(api, pro, load):
    await api.plan(pro, term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    await load(
        "external_id,entitlement,plan,start_date,end_date,grantbook_status\n"
        "gone,Pro,Standard,2024-01-01,2024-01-31,cancelled\n"
        "stays,Pro,Standard,2024-01-01,2024-01-31,active\n",
        "--past-ends=renewed",
    )
    assert [await api.reason(f"external:{n}") for n in ("gone", "stays")] == ["EXPIRED", "GRANTED"]


async def test_an_export_replaces_no_file_unasked(database_url, tmp_path):
    (file := tmp_path / "kept.csv").write_text("precious")
    export = ("export", "--database-url", database_url, "-o")
    assert "--force" in one_line(await command(*export, file))
    assert "no folder" in one_line(await command(*export, tmp_path / "no" / "x.csv"))
    assert "--format" in (await command(*export, tmp_path / "x.xls")).stderr
    assert file.read_text() == "precious"
    await command(*export, file, "--force")
    assert file.read_text().startswith("\ufefforganization,")


async def test_an_edit_that_an_import_does_not_apply_is_named(api, org, pro, load):
    await api.facet(pro, "Tier")
    await api.plan(pro, "Small")
    await api.plan(pro, "Large")
    granted = await api.grant(org, planName="Small", notes="a", facets=[facet("Tier", "x")])
    header = "id,external_id,entitlement,plan,start_date,notes,facet:tier,grantbook_status\n"
    assert (await load(f"{header}{granted},acme,Pro,small,,a,x,\n")).stderr == ""
    edited = await load(f"{header}{granted},acme,Pro,Large,2020-01-01,b,y,revoked\n")
    assert "differs in plan, start_date, notes, grantbook_status, facet:tier." in edited.stderr
    assert await api.reason(org) == "GRANTED"


async def test_a_new_row_that_looks_like_an_unlisted_instance_is_warned_of(api, load):
    await api.definition("Pack", allowMultipleInstances=True)
    header = "external_id,entitlement,end_date,notes\n"
    await load(header + "7,Pack,2030-01-01,PO 12\n")
    [first] = await api.listed()
    more = "7,Pack,2030-01-01,PO 123\n7,Pack,2031-01-01,\n"
    assert (await load(header + "7,Pack,2030-01-01,PO 12\n" + more, "--dry-run")).stderr == ""
    [warning] = (await load(header + more, "--dry-run")).stderr.splitlines()
    assert warning.startswith("Warning: Row 2 adds an instance beside")
    assert first in warning


async def test_an_empty_list_in_json_keeps_the_plans_values_out(api, org, pro, load):
    await api.facet(pro, "Modules")
    await api.plan(pro, facets=[facet("Modules", "sso")])
    item = {"organizationId": org, "entitlementDefinitionName": "Pro", "planName": "Standard"}
    await load(json.dumps([item | {"facetInstances": [facet("Modules")]}]))
    assert (await api.by_name(org))["facetInstances"] == []
