"""Real processes, killed, cut off and starved."""

import asyncio
import json
import signal

import httpx
import pytest

from app.db.connection import connect
from app.db.migrations import available, migrate
from tests.support import BLOCKED_BY_ME, eventually
from tests.support.client import code_of, limit, mutation_document
from tests.support.servers import grantbook, postmaster

CONSUME = mutation_document("consumeQuantity", "ledgerEntries { id }")
CHECK = """{ checkAccess(input: {organizationId: "external:acme", entitlementDefinitionName: "Pro"})
    { allowed } }"""
BY_NAME = """{ entitlementInstanceByName(organizationId: "external:acme",
    entitlementDefinitionName: "Pro") { id } }"""
MIXED_COMMITS = """SELECT FROM events WHERE type = 'quantity.consumed' GROUP BY occurred_at
    HAVING count(DISTINCT organization_id) > 1 AND count(DISTINCT actor) > 1"""


def spend(key=None, organization="external:acme"):
    given = {"organizationId": organization, "limitKey": "credits", "quantity": 1}
    return {"input": given | {"idempotencyKey": key}}


async def metered(api):
    org = await api.organization(externalId="acme")
    await api.grant_on_plan(org, limits=[limit(10_000)])
    return org


def blocked(sql, count):
    async def condition():
        return await sql.fetchval(BLOCKED_BY_ME) >= count

    return condition


async def test_kill_9_under_load_loses_and_repeats_nothing(spawn, database_url, sql):
    server = await spawn("--database-url", database_url)
    api, acknowledged, failures = server.api, {}, []
    owners = [await metered(api), await api.organization(), await api.organization()]
    for each in owners[1:]:
        await api.grant(each, planName="Standard")
    callers = [api, await api.with_key("METER")]

    async def client(number):
        # Two clients send each key, so that retries race with their originals.
        caller, name = callers[number // 2 % 2], number // 2
        for key in (f"{name}-{n}" for n in range(20)):

            async def answered(key=key):
                try:
                    reply = await caller.post(CONSUME, spend(key, owners[name % 3]))
                    return reply.json().get("data")
                except httpx.TransportError as error:
                    failures.append(error)

            row = (await eventually(answered, 60))["consumeQuantity"]["ledgerEntries"][0]["id"]
            assert acknowledged.setdefault(key, row) == row

    clients = asyncio.gather(*map(client, range(24)))
    for progress in (40, 120):
        while len(acknowledged) < progress and not clients.done():
            await asyncio.sleep(0.005)
        await server.stop(signal.SIGKILL)
        server = await spawn("--database-url", database_url, port=server.port)
    await clients

    assert failures
    stored = [str(row["id"]) for row in await sql.fetch("SELECT id FROM ledger")]
    assert sorted(stored) == sorted(acknowledged.values())
    assert [await api.available(each) for each in owners] == ["9920"] * 3
    assert await sql.fetch(MIXED_COMMITS)
    assert (await grantbook("verify", "--database-url", database_url)).returncode == 0


async def test_while_postgresql_is_down_callers_hear_so_and_then_it_recovers(spawn, tmp_path):
    server = await spawn("--data-dir", tmp_path)
    api = server.api
    await metered(api)
    reader = await api.with_key("READ")
    # The server restarts its database, so moving the folder is what keeps it down.
    database = postmaster(tmp_path)
    (tmp_path / "postgres").rename(tmp_path / "aside")
    database.send_signal(signal.SIGQUIT)

    async def is_ready(status):
        return (await api.http.get("/readyz")).status_code == status

    await eventually(lambda: is_ready(503))
    for caller, query, variables in [
        (api, CHECK, None),
        (api, BY_NAME, None),
        (api, CONSUME, spend()),
        (reader, CHECK, None),
    ]:
        reply = await caller.post(query, variables)
        assert (reply.status_code, code_of(reply.json())) == (503, "UNAVAILABLE")
        assert reply.json().get("data") is None
    assert (await api.http.get("/healthz")).status_code == 200
    (tmp_path / "aside").rename(tmp_path / "postgres")
    await eventually(lambda: is_ready(200))
    assert await reader.query(CHECK) == {"allowed": True}
    assert "Traceback" not in server.output


async def test_connections_cut_in_mid_write_give_unavailable_and_are_replaced(
    spawn, database_url, sql
):
    api = (await spawn("--database-url", database_url)).api
    org = await metered(api)
    async with sql.transaction():
        await sql.execute("LOCK ledger")
        writing = asyncio.create_task(api.post(CONSUME, spend()))
        await eventually(blocked(sql, 1))
        await sql.execute(
            """SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
            WHERE datname = current_database() AND pid <> pg_backend_pid()"""
        )
        assert code_of((await writing).json()) == "UNAVAILABLE"
    assert await api.available(org) == "10000"


async def test_an_exhausted_pool_gives_unavailable_and_recovers(spawn, database_url, sql):
    small = {"GRANTBOOK_POOL_SIZE": "2", "GRANTBOOK_POOL_WAIT_SECONDS": "0.5"}
    api = (await spawn("--database-url", database_url, env=small)).api
    await metered(api)
    async with sql.transaction():
        await sql.execute("LOCK organizations")
        stuck = asyncio.gather(*(api.query(CHECK) for _ in range(2)))
        await eventually(blocked(sql, 2))
        reply = await api.raw(BY_NAME)
        assert (reply["data"], code_of(reply)) == (None, "UNAVAILABLE")
        assert "pool_wait_seconds" in reply["errors"][0]["message"]
    assert await stuck == [{"allowed": True}] * 2
    assert await api.query(BY_NAME)


async def test_one_stuck_organization_keeps_no_other_from_writing(api, sql):
    org, other = await metered(api), await api.organization("Other")
    holds = [await api.reserve(org, 1) for _ in range(15)]
    async with sql.transaction():
        await sql.execute("SELECT FROM organizations WHERE external_id = 'acme' FOR UPDATE")
        stuck = asyncio.gather(
            *(api.query(CONSUME, **spend()) for _ in range(15)),
            *(api.ok("commitReservation", reservationId=hold) for hold in holds),
        )
        await eventually(blocked(sql, 1))
        for n in range(10):
            await api.ok("updateOrganization", organizationId=other, name=str(n))
    await stuck
    assert (await api.balance(org))["used"] == "30"


async def test_however_many_writes_are_stuck_checks_are_answered(api, sql):
    await metered(api)
    owners = [await api.organization() for _ in range(12)]
    async with sql.transaction():
        await sql.execute("SELECT FROM organizations FOR UPDATE")
        stuck = asyncio.gather(*(api.ok("archiveOrganization", organizationId=o) for o in owners))
        await eventually(blocked(sql, 8))
        assert await api.query(CHECK) == {"allowed": True}
    await stuck


async def test_a_client_that_hangs_up_leaves_a_whole_write_and_no_leak(spawn, database_url, sql):
    server = await spawn("--database-url", database_url, env={"GRANTBOOK_POOL_SIZE": "2"})
    org = await metered(server.api)
    body = json.dumps({"query": CONSUME, "variables": spend()})
    request = (
        f"POST /graphql HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {server.key}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}"
    ).encode()
    written = "SELECT count(*) = $1 FROM events WHERE type = 'quantity.consumed'"
    for n, sent in enumerate([request, request[:-10]] * 4):
        async with sql.transaction():
            await sql.execute("SELECT FROM organizations FOR UPDATE")
            _, writer = await asyncio.open_connection("127.0.0.1", server.port)
            writer.write(sent)
            await (eventually(blocked(sql, 1)) if sent == request else writer.drain())
            writer.transport.abort()
        await eventually(lambda n=n: sql.fetchval(written, n // 2 + 1))
    assert (await server.api.consume(org, 1))["balance"]["used"] == "5"
    assert await sql.fetchval(written, 5)
    assert "Traceback" not in server.output


async def test_sigterm_lets_requests_in_flight_finish(spawn, database_url, sql):
    server = await spawn("--database-url", database_url)
    await metered(server.api)

    async def refuses_connections():
        try:
            (await asyncio.open_connection("127.0.0.1", server.port))[1].close()
        except ConnectionError:
            return True

    async with sql.transaction():
        await sql.execute("SELECT FROM organizations FOR UPDATE")
        in_flight = asyncio.create_task(server.api.query(CONSUME, **spend()))
        await eventually(blocked(sql, 1))
        stopping = asyncio.create_task(server.stop())
        await eventually(refuses_connections)
    assert len((await in_flight)["ledgerEntries"]) == 1
    assert await stopping == 0


async def test_servers_that_start_together_migrate_once_and_make_one_key(spawn, empty_database_url):
    arguments = ("--database-url", empty_database_url, "--demo")
    servers = await asyncio.gather(*(spawn(*arguments, key=None) for _ in range(2)))
    [key] = [server.api.token for server in servers if server.api.token]
    for server in servers:
        assert await server.api.using(key).query("{ organizations { totalCount } }") == {
            "totalCount": 3
        }


async def test_of_several_migrations_at_the_same_moment_one_does_the_work(empty_database_url):
    async def run():
        async with connect(empty_database_url) as connection:
            return await migrate(connection)

    applied = await asyncio.gather(*(run() for _ in range(4)))
    assert sorted(applied) == [[], [], [], [migration.name for migration in available()]]


async def test_a_server_stops_once_a_newer_one_has_migrated_its_database(serve, sql):
    api = await serve(run_jobs=True)
    await sql.execute("INSERT INTO grantbook_migrations VALUES (9999, 'future', '')")

    async def refusal():
        return (await api.raw(CHECK)).get("errors")

    assert "older than its database" in (await eventually(refusal))[0]["message"]
    assert (await api.http.get("/readyz")).status_code == 503


@pytest.mark.parametrize("limit_set", ["statement_timeout_seconds", "request_timeout_seconds"])
async def test_an_error_names_the_mutations_that_were_made_before_it(limit_set, serve, org, sql):
    api = await serve(**{limit_set: 0.5})
    document = f"""mutation {{ made: createOrganization(input: {{name: "B"}}) {{ __typename }}
        refused: createOrganization(input: {{name: ""}}) {{ __typename }}
        stuck: archiveOrganization(input: {{organizationId: "{org}"}}) {{ __typename }} }}"""
    async with sql.transaction():
        await sql.execute("SELECT FROM organizations FOR NO KEY UPDATE")
        reply = await api.raw(document)
    assert reply.get("data") is None
    assert reply["errors"][0]["extensions"]["completed"] == ["made"]
