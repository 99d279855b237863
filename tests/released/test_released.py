"""The two promises: released programs keep working, and released data opens whole."""

import json
from inspect import signature
from pathlib import Path
from pkgutil import resolve_name

import asyncpg
import pytest
from graphql import build_schema, find_breaking_changes

from app.api.schema import sdl
from app.db.connection import connect
from app.db.migrations import migrate
from app.services import clock as jobs
from app.services import erasure
from tests.released.snapshot import QUARRY, START, empty_tables
from tests.support import ROOT
from tests.support.databases import faults
from tests.support.servers import Clock, grantbook, in_process

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/data.sql"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


PAID = {
    "organizationId": QUARRY,
    "entitlementDefinitionName": "Workspace",
    "externalId": "sub_1",
    "status": "ACTIVE",
    "asOf": "2027-04-20T12:00:00Z",
    "periodStartsAt": START,
    "periodEndsAt": "2028-03-10T12:00:00Z",
}
# What programs of the last release lose, and how docs/whats-new.md names it.
INTENDED_BREAKS = {
    "RuntimeEntitlement.model": "`model`",
    "GrantPreview.model": "`model`",
    "CatalogChange.definitionName": "`definitionName`",
    "Organization.entitlementInstanceByName(name:)": "`name`",
    "Organization.entitlementInstanceByName(entitlementDefinitionName:)": "`name`",
    **{
        f"{each}.key": "`key`"
        for each in ["Balance", "LedgerEntry", "Payment", "Rate", "Reservation"]
    },
}


def test_the_schema_breaks_only_what_the_upgrade_steps_name():
    released = build_schema((RELEASES[-1] / "schema.graphql").read_text())
    breaks = find_breaking_changes(released, build_schema(sdl()))
    assert {each.description.split()[1] for each in breaks} == INTENDED_BREAKS.keys()
    steps = (ROOT / "docs/whats-new.md").read_text().split(f"Upgrading from {RELEASES[-1].name}")[1]
    assert [name for name in INTENDED_BREAKS.values() if name not in steps.split("\n## ")[0]] == []


@each_release
async def test_stored_data_migrates_and_gives_the_same_answers(release, empty_database_url):
    connection = await asyncpg.connect(empty_database_url)
    await connection.execute((release / "data.sql").read_text())
    await connection.close()
    for command in ("migrate", "verify"):
        result = await grantbook(command, "--database-url", empty_database_url)
        assert result.returncode == 0, result.stdout + result.stderr
    answers = json.loads((release / "answers.json").read_text())
    async with in_process(empty_database_url, Clock(answers["now"])) as api:
        for request in answers["requests"]:
            reply = await api.using(answers["key"]).post(request["query"], request["variables"])
            assert reply.json() == {"data": request["data"]}
        if "licenseKeys" in answers:
            assert (await api.http.get("/.well-known/jwks.json")).json() == answers["licenseKeys"]
        await erasure.resume(api.state.runtime)
    assert "erasures" in await empty_tables(empty_database_url)
    assert await faults(empty_database_url) == []


@pytest.mark.parametrize(
    ("path", "parameters"),
    [
        ("app.cli.main:main.main", ["args"]),
        ("app.web.application:create_app", ["settings", "clock", "run_jobs"]),
        ("app.settings:Settings.model_validate", ["obj"]),
        ("app.api.schema:schema.execute", ["query"]),
        ("app.db.embedded:embedded", ["data_dir", "supervise"]),
        ("app.db.connection:connect", ["url"]),
        ("app.db.migrations:migrate", ["connection"]),
    ],
)
def test_the_python_entry_points_stay(path, parameters):
    assert list(signature(resolve_name(path)).parameters)[: len(parameters)] == parameters


async def test_the_first_releases_limit_keys_become_metered_features(empty_database_url):
    connection = await asyncpg.connect(empty_database_url)
    await connection.execute((RELEASES[0] / "data.sql").read_text())
    await connection.close()
    async with connect(empty_database_url) as connection:
        await migrate(connection)
    async with in_process(empty_database_url, Clock("2027-04-20T12:00:00Z")) as api:
        assert (await api.query("{ features { nodes { key type unit } } }"))["nodes"] == [
            {"key": "api_calls", "type": "METERED", "unit": "calls"},
            {"key": "projects", "type": "METERED", "unit": None},
        ]
        assert await api.features("external:alder") == {"api_calls": 150_000, "projects": 25}
        before_the_upgrade = await api.features("external:harbor", at="2027-03-11T00:00:00Z")
        assert before_the_upgrade == {"api_calls": 1_000}


async def test_a_subscription_that_the_second_release_displaced_can_return(empty_database_url):
    connection = await asyncpg.connect(empty_database_url)
    await connection.execute((RELEASES[1] / "data.sql").read_text())
    # As that release left an entitlement whose subscription another one replaced.
    await connection.execute(
        """WITH old AS (
            INSERT INTO public.entitlements OVERRIDING SYSTEM VALUE
            SELECT (jsonb_populate_record(e, jsonb_build_object('id', gen_random_uuid(),
                    'number', 0, 'external_id', 'sub_old', 'revoked_at', issued_at))).*
            FROM public.entitlements e WHERE external_id = 'sub_1' RETURNING id)
        INSERT INTO public.billing_messages
        SELECT (jsonb_populate_record(m, jsonb_build_object('external_id', 'sub_old',
                'entitlement_id', old.id))).*
        FROM public.billing_messages m, old WHERE external_id = 'sub_1'"""
    )
    await connection.close()
    async with connect(empty_database_url) as connection:
        await migrate(connection)
    async with in_process(empty_database_url, Clock("2027-04-20T12:00:00Z")) as api:
        given = {"organizationId": "external:quarry", "entitlementDefinitionName": "Workspace"}
        given |= {"asOf": "2027-04-20T12:00:00Z", "periodStartsAt": "2027-04-20T12:00:00Z"}
        given |= {"periodEndsAt": "2027-05-20T12:00:00Z", "planName": "Team"}
        await api.ok("syncEntitlement", **given, externalId="sub_1", status="ENDED")
        await api.ok("syncEntitlement", **given, externalId="sub_old", status="ACTIVE")
        assert await api.reason("external:quarry", "Workspace") == "GRANTED"


@pytest.mark.parametrize(
    ("status", "reason", "is_lifted"),
    [("SUSPENDED", None, True), ("SUSPENDED", "Abuse", False), ("ACTIVE", None, False)],
)
async def test_a_stored_suspension_is_lifted_only_if_it_was_the_billers(
    empty_database_url, status, reason, is_lifted
):
    connection = await asyncpg.connect(empty_database_url)
    await connection.execute((RELEASES[2] / "data.sql").read_text())
    await connection.execute(
        f"""SET search_path = public;
        UPDATE billing_messages SET status = '{status}' WHERE external_id = 'sub_1';
        WITH e AS (UPDATE entitlements SET suspended_at = starts_at
                   WHERE external_id = 'sub_1' RETURNING *),
        span AS (INSERT INTO suspensions SELECT organization_id, id, 1, starts_at FROM e)
        INSERT INTO events
            (id, type, organization_id, entitlement_id, actor, occurred_at, data, fence)
        SELECT gen_random_uuid(), 'entitlement.suspended', organization_id, id, 'app', starts_at,
               '{json.dumps({"reason": reason})}', NULL FROM e"""
    )
    await connection.close()
    async with connect(empty_database_url) as connection:
        await migrate(connection)
    async with in_process(empty_database_url, Clock("2027-04-20T12:00:00Z")) as api:
        await api.ok("syncEntitlement", **PAID)
        assert await api.reason(QUARRY, "Workspace") == ("GRANTED" if is_lifted else "SUSPENDED")


async def test_a_stored_link_waits_for_its_biller(empty_database_url):
    connection = await asyncpg.connect(empty_database_url)
    await connection.execute((RELEASES[2] / "data.sql").read_text())
    for table in ("entitlements", "periods"):
        await connection.execute(f"UPDATE public.{table} SET grace_ends_at = NULL")
    await connection.close()
    async with connect(empty_database_url) as connection:
        await migrate(connection)
    async with in_process(empty_database_url, clock := Clock("2028-03-13T11:59:00Z")) as api:
        asked = [{}, {"at": "2028-03-12T00:00:00Z"}]
        assert [await api.reason(QUARRY, "Workspace", **each) for each in asked] == ["IN_GRACE"] * 2
        clock.advance(minutes=1)
        assert await api.reason(QUARRY, "Workspace") == "EXPIRED"


@pytest.mark.parametrize(("was_extended", "used_in_may"), [(False, "0"), (True, "7")])
async def test_the_window_that_runs_at_the_upgrade_ends_at_the_next_term(
    empty_database_url, was_extended, used_in_may
):
    connection = await asyncpg.connect(empty_database_url)
    await connection.execute((RELEASES[2] / "data.sql").read_text())
    # As that release left a monthly plan that was billed by the year: with one window so far.
    await connection.execute(
        f"""SET search_path = public;
        UPDATE plan_limits SET reset_count = NULL, reset_unit = NULL;
        UPDATE entitlements SET term_count = 1, term_unit = 'MONTH' WHERE external_id = 'sub_1';
        INSERT INTO counters (organization_id, entitlement_id, limit_key, window_number,
                              counts_from, adjusted, used, reserved, alerted_percent)
        SELECT organization_id, id, 'api_calls', 99, '2027-03-10 12:00Z', 0, 7, 0, 0
        FROM entitlements WHERE external_id = 'sub_1';
        UPDATE counters SET counts_from = '2000-01-01' WHERE window_number < 99;
        INSERT INTO events
            (id, type, organization_id, entitlement_id, actor, occurred_at, data, fence)
        SELECT gen_random_uuid(), 'entitlement.extended', organization_id, id, 'app', '2027-03-11',
               '{{}}', NULL FROM entitlements WHERE external_id = 'sub_1' AND {was_extended}"""
    )
    async with connect(empty_database_url) as migrating:
        await migrate(migrating)
    upgraded_at = "2027-04-20T12:00:00Z"
    assert await connection.fetchval(
        "SELECT bool_and(refills_from >= now() - interval '1 minute') FROM entitlements"
    )
    await connection.execute(f"UPDATE entitlements SET refills_from = '{upgraded_at}'")
    await connection.close()
    query = """query ($id: ID!) { organization(id: $id) { entitlementInstanceByName(
        entitlementDefinitionName: "Workspace") { runtime { limits { key used } } } } }"""
    async with in_process(empty_database_url, clock := Clock(upgraded_at)) as api:
        for now, used in ((upgraded_at, "7"), ("2027-05-10T12:00:00Z", used_in_may)):
            clock.set(now)
            found = (await api.query(query, id=QUARRY))["entitlementInstanceByName"]
            assert {"key": "api_calls", "used": used} in found["runtime"]["limits"]


async def test_only_what_happens_after_the_upgrade_is_billed(empty_database_url):
    connection = await asyncpg.connect(empty_database_url)
    await connection.execute((RELEASES[2] / "data.sql").read_text())
    # As that release left 30 of allowed overage in the last window, and 20 in the running one.
    await connection.execute(
        """SET search_path = public;
        UPDATE plan_limits SET allow_overage = true, max_overage = NULL, quantity = 100,
            per_unit = false, rollover_windows = NULL, rollover_max = NULL WHERE key = 'api_calls';
        CREATE TEMP VIEW spent AS SELECT organization_id, id, w.* FROM entitlements, (VALUES
                (98, '2027-03-10 12:00Z'::timestamptz, 130), (99, '2027-04-10 12:00Z', 120)
            ) w (n, at, used) WHERE external_id = 'sub_1';
        INSERT INTO counters (organization_id, entitlement_id, limit_key, window_number,
                              counts_from, adjusted, used, reserved, alerted_percent)
        SELECT organization_id, id, 'api_calls', n, at, 0, used, 0, 0 FROM spent;
        INSERT INTO ledger (id, organization_id, entitlement_id, limit_key, window_number,
                            operation, quantity, available_after, source_type, occurred_at)
        SELECT gen_random_uuid(), organization_id, id, 'api_calls', n, 'CONSUME', used, 100 - used,
               'API', at FROM spent;
        DROP VIEW spent"""
    )
    await connection.close()
    async with connect(empty_database_url) as connection:
        await migrate(connection)
    async with in_process(empty_database_url, clock := Clock("2027-04-20T12:00:00Z")) as api:
        report = f"""{{ organization(id: "{QUARRY}") {{ usageReport(limitKey: "api_calls",
            startDate: "2027-03-01", endDate: "2027-04-30") {{ nodes {{ used }} }} }} }}"""
        unsummed = await api.query(report)
        await jobs.SUMS.run(api.state.runtime)
        assert unsummed == await api.query(report) == {"usageReport": {"nodes": [{"used": "250"}]}}
        wanted = {"organizationId": QUARRY, "limitKey": "api_calls"}
        assert await api.statements("used", **wanted) == []
        late = wanted | {"quantity": 7, "occurredAt": "2027-04-09T00:00:00Z", "idempotencyKey": "k"}
        await api.ok("recordUsage", records=[late])
        clock.set("2027-05-11T00:00:00Z")
        stated = await api.statements("used newOverage", **wanted)
        assert [tuple(each.values()) for each in stated] == [("137", "7"), ("120", "20")]
    assert await faults(empty_database_url) == []
