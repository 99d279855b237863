"""Hosts that go silent or read-only, and databases that are set up against us."""

import asyncio
import socket
from contextlib import asynccontextmanager
from datetime import UTC, datetime

import asyncpg
import pytest
from structlog.testing import capture_logs

from app.db.connection import connect
from app.db.errors import SetupError, Unavailable
from app.db.migrations import migrate
from app.db.pool import Database
from tests.faults.network import relay
from tests.faults.test_faults import BY_NAME, blocked
from tests.support import eventually
from tests.support.client import code_of
from tests.support.postgres import postgres
from tests.support.servers import free_port, grantbook, in_process, one_line

PING = "migrations.ping"
POOLED = """SELECT pid FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = 'grantbook'"""
WAITING = "SELECT pid FROM pg_locks WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))"


@pytest.fixture(scope="module")
async def started():
    async with postgres() as first, postgres() as second:
        for server in (first, second):
            async with connect(server.url) as connection:
                await migrate(connection)
        yield first, second


@pytest.fixture
async def pair(started):
    yield started
    for server in started:
        await set_read_only(server, False)


async def set_read_only(server, is_on):
    await server.execute(f"ALTER SYSTEM SET default_transaction_read_only = {is_on}")
    await server.execute("SELECT pg_reload_conf()")

    async def is_applied():
        async with connect(server.url) as connection:
            return connection.is_read_only == is_on

    await eventually(is_applied)


def url_of(*ports, query=""):
    hosts = ",".join(f"127.0.0.1:{port}" for port in ports)
    return f"postgresql://postgres:hunter2@{hosts}/postgres?{query}"


@asynccontextmanager
async def pool(url, **changes):
    options = {"size": 5, "wait_seconds": 3, "statement_timeout_seconds": 60}
    db = Database(url, **options | changes)
    try:
        yield db
    finally:
        await db.close()


async def port_reached(connection):
    return await connection.raw.fetchval("SELECT inet_server_port()")


async def has_organization(server, name):
    return await server.execute(f"SELECT FROM organizations WHERE name = '{name}'") == "SELECT 1"


@pytest.mark.parametrize("query", ["", "target_session_attrs=read-write"])
async def test_writes_leave_a_primary_that_turns_read_only_and_none_fails(pair, clock, query):
    first, second = pair
    async with in_process(url_of(first.port, second.port, query=query), clock) as api:
        await asyncio.gather(*(api.organization() for _ in range(5)))
        await set_read_only(first, True)
        names = [f"Moved {query} {n}" for n in range(5)]
        await asyncio.gather(*map(api.organization, names))
        assert all([await has_organization(second, name) for name in names])
        assert (await api.http.get("/readyz")).status_code == 200


async def test_with_no_writable_host_callers_and_the_log_hear_so_until_there_is_one(pair, spawn):
    server = await spawn("--database-url", url_of(*(each.port for each in pair)))
    for each in pair:
        await set_read_only(each, True)
    assert (await server.api.http.get("/readyz")).status_code == 503
    reply = await server.api.post(BY_NAME)
    assert (reply.status_code, code_of(reply.json())) == (503, "UNAVAILABLE")
    assert reply.json().get("data") is None
    assert "127.0.0.1" not in reply.text
    await set_read_only(pair[1], False)
    assert (await server.api.http.get("/readyz")).status_code == 200
    assert f"127.0.0.1:{pair[0].port}: it is read-only" in server.output
    assert "hunter2" not in server.output
    assert "Traceback" not in server.output


async def test_a_lone_read_only_host_answers_reads_but_is_not_ready(pair, clock):
    async with in_process(pair[0].url, clock) as api:
        await api.organization()
        await set_read_only(pair[0], True)
        assert (await api.query("{ organizations { totalCount } }"))["totalCount"]
        refused = await api.raw(
            'mutation { createOrganization(input: {name: "A"}) { __typename } }'
        )
        assert code_of(refused) == "UNAVAILABLE"
        assert (await api.http.get("/readyz")).status_code == 503
        await set_read_only(pair[0], False)
        await api.organization()


async def test_a_command_prefers_a_writable_host_and_settles_for_another(pair):
    first, second = pair
    await set_read_only(first, True)
    for ports, query, expected in [
        ((first.port, second.port), "", second),
        ((first.port, free_port()), "", first),
        ((second.port, first.port), "target_session_attrs=read-only", first),
        ((second.port, first.port), "target_session_attrs=prefer-standby", second),
    ]:
        async with connect(url_of(*ports, query=query)) as connection:
            assert await port_reached(connection) == expected.port
    with pytest.raises(SetupError, match="target_session_attrs is read-write"):
        async with connect(url_of(first.port, query="target_session_attrs=read-write")):
            pass


async def test_a_silent_host_is_passed_over_and_not_asked_again(pair):
    async with relay() as silent, pool(url_of(silent.port, pair[0].port), wait_seconds=1) as db:
        async with db.transaction(), db.transaction() as another:
            assert await port_reached(another) == pair[0].port
        assert silent.accepted == 1


async def test_a_command_names_each_hosts_fault():
    async with relay() as silent:
        closed = free_port()
        url = url_of(silent.port, closed, query="connect_timeout=1")
        with pytest.raises(SetupError, match=f"{silent.port}: no answer in 1 seconds; .*{closed}"):
            async with connect(url):
                pass


async def test_silently_dropped_connections_fail_no_read_or_write(pair):
    async def read(db):
        return await db.fetch(PING)

    async def write(db):
        async with db.transaction("locks.begin_reading_catalog") as tx:
            return await tx.fetch(PING)

    async def lone_write(db):
        return await db.fetch("transactions.forget", before=datetime.now(UTC), size=1)

    async def survives(work):
        async with relay(pair[0].port) as network, pool(url_of(network.port)) as db:
            answers = await asyncio.gather(*(work(db) for _ in range(4)))
            network.forget_connections()
            async with asyncio.timeout(7):
                assert [await work(db) for _ in range(4)] == answers

    await asyncio.gather(*map(survives, (read, write, lone_write)))


@pytest.mark.parametrize("timeout", [2, 60])
async def test_a_slow_read_runs_once_and_costs_no_other_connection(database_url, sql, timeout):
    async with pool(database_url, statement_timeout_seconds=timeout) as db:
        await asyncio.gather(*(db.fetch("migrations.encoding") for _ in range(3)))
        pooled = await sql.fetch(POOLED)
        async with sql.transaction():
            await sql.execute("LOCK grantbook_migrations")
            reading = asyncio.create_task(db.fetch(PING))
            await eventually(blocked(sql, 1))
            waiting = await sql.fetch(WAITING)
            await asyncio.sleep(2.4)
            assert await sql.fetch(WAITING) == (waiting if timeout == 60 else [])
        if timeout == 60:
            assert await reading
        else:
            with pytest.raises(Unavailable, match="statement_timeout_seconds"):
                await reading
        assert set(pooled) - set(waiting) <= set(await sql.fetch(POOLED))
        assert len(pooled) == 3


async def test_a_failed_connection_is_logged_once_with_its_cause_and_no_password(pair):
    async with pool(url_of(pair[0].port).replace("/postgres?", "/absent?")) as db:
        with capture_logs() as lines:
            for _ in range(3):
                with pytest.raises(Unavailable, match="cannot be reached"):
                    await db.fetch(PING)
    [line] = lines
    assert 'database "absent" does not exist' in line["cause"]
    assert "hunter2" not in str(line)


async def test_a_lock_timeout_is_unavailable_and_never_a_null(database_url, sql, serve):
    name = await sql.fetchval("SELECT current_database()")
    await sql.execute(f"ALTER DATABASE {name} SET lock_timeout = '50ms'")
    api = await serve()
    async with sql.transaction():
        await sql.execute("LOCK organizations")
        reply = await api.post(BY_NAME)
    assert (reply.status_code, code_of(reply.json())) == (503, "UNAVAILABLE")
    assert reply.json().get("data") is None


async def test_only_errors_that_a_retry_could_cure_are_unavailable(database_url, sql):
    await sql.execute(
        """DROP TABLE grantbook_migrations;
        CREATE TABLE fault AS SELECT '' AS state;
        CREATE FUNCTION fail() RETURNS int LANGUAGE plpgsql AS
            $$ BEGIN RAISE 'on purpose' USING ERRCODE = (SELECT state FROM fault); END $$;
        CREATE VIEW grantbook_migrations AS SELECT fail() AS version"""
    )
    passing = ["08006", "25006", "40001", "40P01", "53100", "55P03", "57014", "57P03", "58030"]
    async with pool(database_url, size=2) as db:
        for state in [*passing, "42501", "22012"]:
            await sql.execute("UPDATE fault SET state = $1", state)
            expected = Unavailable if state in passing else asyncpg.PostgresError
            with pytest.raises(expected):
                await db.fetch(PING)
            with pytest.raises(expected):
                async with db.transaction() as tx:
                    await tx.fetch(PING)


async def test_a_database_without_its_tables_is_not_ready(api, sql):
    await sql.execute("DROP TABLE grantbook_migrations")
    assert (await api.http.get("/readyz")).status_code == 503


@pytest.mark.parametrize("pgbouncer", [False, True])
async def test_a_lone_statement_ignores_a_serializable_default(database_url, sql, api, pgbouncer):
    name = await sql.fetchval("SELECT current_database()")
    await sql.execute(f"ALTER DATABASE {name} SET default_transaction_isolation = serializable")
    await api.organization()
    owner = await sql.fetchval("SELECT id::text FROM organizations")
    async with pool(database_url, pgbouncer=pgbouncer) as db:
        async with sql.transaction():
            await sql.execute("UPDATE organizations SET name = 'Renamed'")
            waiting = asyncio.create_task(db.fetch("locks.organizations", ids=[owner]))
            await eventually(blocked(sql, 1))
        assert len(await waiting) == 1


async def test_a_providers_parameters_reach_the_socket_and_the_session(pair):
    query = (
        "channel_binding=prefer&connect_timeout=10&gssencmode=disable&keepalives=1"
        "&keepalives_idle=7&keepalives_interval=3&keepalives_count=2&sslsni=1"
        "&application_name=billing&options=-c%20work_mem%3D7MB"
    )
    async with pool(url_of(pair[0].port, query=query)) as db, db.transaction() as tx:
        connected = tx.raw._transport.get_extra_info("socket")
        options = (socket.TCP_KEEPIDLE, socket.TCP_KEEPINTVL, socket.TCP_KEEPCNT)
        assert [connected.getsockopt(socket.IPPROTO_TCP, each) for each in options] == [7, 3, 2]
        assert connected.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)
        assert await tx.raw.fetchval("SHOW application_name") == "billing"
        assert await tx.raw.fetchval("SHOW work_mem") == "7MB"


async def test_an_unknown_parameter_is_named(pair):
    with pytest.raises(SetupError, match="connection_limit"):
        async with connect(url_of(pair[0].port, query="connection_limit=1")):
            pass


async def test_search_path_names_a_schema_that_commands_and_the_server_share(pair, clock):
    url = url_of(pair[0].port, query="search_path=books")
    assert "search_path (books)" in one_line(await grantbook("migrate", "--database-url", url))
    await pair[0].execute("CREATE SCHEMA books")
    async with connect(url) as connection:
        await migrate(connection)
    async with in_process(url, clock) as api:
        await api.organization("Apart")
    assert not await has_organization(pair[0], "Apart")
    assert "checked: 1." in (await grantbook("verify", "--database-url", url)).stdout
