"""Which databases can become sandboxes, and what a copy shares with its original."""

import asyncpg

from tests.cli.commands import command
from tests.support.client import MONTH, code_of, policy
from tests.support.servers import grantbook, in_process, one_line

LATER = "2041-05-01T00:00:00+00:00"


async def test_the_mark_and_the_clock_outlast_a_restart_and_reach_the_commands(
    spawn, empty_database_url
):
    where = "--database-url", empty_database_url
    first = await spawn("--sandbox", *where)
    org = await first.api.organization()
    await first.api.grant_on_plan(org, term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    await first.api.ok("advanceClock", to=LATER)
    await first.stop()

    second = await spawn(*where)
    assert "Its date is 2041-05-01 00:0" in second.output
    assert LATER < (await second.api.query("{ sandbox { now } }"))["now"] < "2041-05-02"
    assert (
        'data-now="2041-05-01'
        in (await second.api.http.get("/graphql", headers={"accept": "text/html"})).text
    )
    await second.api.grant_on_plan(org, "Trial", term=MONTH)
    listed = await command("export", "--format", "csv", "--state", "ACTIVE", *where)
    assert listed.stdout.count("2041-05-") >= 2, listed
    assert "No mismatches" in (await command("verify", *where)).stdout


async def test_a_database_with_data_is_not_marked(api, org, database_url, sql):
    done = await grantbook("serve", "--sandbox", "--port", 0, "--database-url", database_url)
    assert "holds data" in one_line(done)
    assert await sql.fetch("SELECT FROM sandbox") == []


async def test_nothing_that_a_copy_signs_works_with_its_original(
    api, org, database_url, empty_database_url, clock, sql, tmp_path
):
    await api.ok("createWebhookEndpoint", url="https://example.com/hook")
    await command("backup", file := tmp_path / "backup", "--database-url", database_url)
    done = await command("restore", file, "--sandbox", "--database-url", empty_database_url)
    assert "as a sandbox" in done.stdout, done

    async with in_process(empty_database_url, clock) as copy:
        await copy.ok("advanceClock", to=LATER)
        token = (await copy.ok("createOrganizationToken", organizationId=org))["token"]
        assert code_of(await api.using(token).raw("{ __typename }")) == "UNAUTHENTICATED"
        keys = [(await e.http.get("/.well-known/jwks.json")).json()["keys"] for e in (api, copy)]
        assert len({key["kid"] for each in keys for key in each}) == sum(map(len, keys)) == 2
    assert await api.refused("advanceClock", to=LATER) == "INVALID_STATE to"
    original = await sql.fetchval("SELECT secret FROM webhook_endpoints")
    connection = await asyncpg.connect(empty_database_url)
    assert original not in await connection.fetchrow("SELECT * FROM webhook_endpoints")
    await connection.close()
