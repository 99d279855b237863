import asyncio
import os
import re
import signal
import socket
import stat
import subprocess
from contextlib import suppress
from importlib.metadata import version

import psutil
import pytest

from app.settings import Settings
from tests.support import eventually
from tests.support.client import MONTH, Api, policy
from tests.support.launching import COMMAND, exit_code, launch
from tests.support.servers import free_port, grantbook, http_client, one_line, postmaster
from tests.support.sockets import open_socket

COUNT = "{ organizations { totalCount } }"


async def test_the_first_start_keeps_its_key_out_of_the_log_and_shows_a_curl_line_that_works(
    spawn, tmp_path
):
    first = await spawn("--data-dir", tmp_path, "--demo", key=None, command=COMMAND)
    assert "gbk_" not in first.output
    assert stat.S_IMODE((tmp_path / "admin-key").stat().st_mode) == 0o600
    [curl] = re.findall(r"curl .*", first.output)
    reply = await asyncio.to_thread(subprocess.check_output, curl + " -s", shell=True, text=True)
    assert "Alder Analytics" in reply
    await first.api.organization("Mine")
    assert await first.stop() == 0
    assert not (tmp_path / "postgres" / "postmaster.pid").exists()
    assert "Traceback" not in first.output

    again = await spawn(key=None, env={"GRANTBOOK_DATA_DIR": str(tmp_path), "GRANTBOOK_DEMO": "1"})
    assert "gbk_" not in again.output
    assert "keys create" in again.output
    assert await again.api.using(first.api.token).query(COUNT) == {"totalCount": 4}
    assert await again.stop(signal.SIGINT) == 0
    assert not (tmp_path / "postgres" / "postmaster.pid").exists()


async def test_a_terminal_is_shown_the_key_and_no_file_holds_it(empty_database_url, default_folder):
    screen, terminal = os.openpty()
    os.set_blocking(screen, False)
    arguments = ["serve", "--port", 0, "--database-url", empty_database_url]
    server, shown = (
        launch(arguments, os.ttyname(terminal), os.devnull, command=COMMAND),
        bytearray(),
    )

    async def greeting():
        with suppress(BlockingIOError):
            shown.extend(os.read(screen, 9999))
        return re.search(r"(?s)serving (\S+)/graphql.*key: (gbk_\w+).*curl", shown.decode())

    try:
        url, key = (await eventually(greeting)).groups()
        async with http_client(url) as http:
            assert await Api(http, key).query(COUNT) == {"totalCount": 0}
    finally:
        server.send_signal(signal.SIGTERM)
        await exit_code(server, 20)
        os.close(screen)
        os.close(terminal)
    assert not default_folder.exists()


async def test_a_first_key_replaces_no_file_and_is_not_kept_if_it_cannot_be_written(
    spawn, empty_database_url, tmp_path
):
    def start(folder):
        env = {"GRANTBOOK_DATABASE_URL": empty_database_url, "GRANTBOOK_DATA_DIR": str(folder)}
        return spawn(key=None, env=env)

    (older := tmp_path / "admin-key").write_text("another database's")
    assert "keys create" in (await start(older / "not-a-folder")).output
    assert await (await start(tmp_path)).api.query(COUNT) == {"totalCount": 0}
    assert older.read_text() == "another database's"


async def test_it_starts_with_the_variables_and_the_volume_that_kubernetes_gives(spawn, tmp_path):
    first = await spawn("--data-dir", tmp_path)
    await first.api.organization()
    await first.stop()
    # As for a pod with fsGroup.
    for path in (tmp_path, *tmp_path.rglob("*")):
        path.chmod(path.stat().st_mode | (0o2770 if path.is_dir() else 0o660))
    env = {"GRANTBOOK_PORT": "tcp://127.0.0.1:80", "GRANTBOOK_PORT_80_TCP_PORT": "80"}
    assert "up to date" in (await grantbook("migrate", "--data-dir", tmp_path, env=env)).stdout
    assert Settings(port=env["GRANTBOOK_PORT"]).port == 8000
    assert await (await spawn("--data-dir", tmp_path)).api.query(COUNT) == {"totalCount": 1}


@pytest.mark.parametrize("database_too", [False, True])
async def test_embedded_data_survives_kill_9(spawn, tmp_path, database_too):
    first = await spawn("--data-dir", tmp_path)
    await first.api.organization()
    await first.stop(signal.SIGKILL)
    if database_too:
        postmaster(tmp_path).kill()
    again = await spawn("--data-dir", tmp_path, port=first.port)
    assert await again.api.query(COUNT) == {"totalCount": 1}
    await again.stop()
    assert not (tmp_path / "postgres" / "postmaster.pid").exists()


async def test_private_parent_folders_stay_private_whatever_the_path(spawn, tmp_path):
    private = tmp_path / "private"
    private.mkdir(mode=0o700)
    data_dir = private / ("a long name, with spaces & 100% of 'é' " * 3) / "data"
    server = await spawn("--data-dir", data_dir, env={"DATABASE_URL": "mysql://ignored"})
    assert await server.api.query(COUNT) == {"totalCount": 0}
    assert {stat.S_IMODE(folder.stat().st_mode) for folder in (private, data_dir)} == {0o700}


async def test_commands_work_beside_a_running_server_and_a_revoked_key_stops(spawn, tmp_path):
    server = await spawn("--data-dir", tmp_path, "--workers", 2)
    here = ("--data-dir", tmp_path)
    assert "up to date" in (await grantbook("migrate", *here)).stdout
    made = await grantbook("keys", "create", "--name", "Billing", "--role", "read", *here)
    reader = server.api.using(made.stdout.strip())
    assert await reader.query(COUNT) == {"totalCount": 0}
    listing = (await grantbook("keys", "list", *here)).stdout
    assert reader.token not in listing
    key_id = listing.splitlines()[1].split()[0]
    assert (await grantbook("keys", "revoke", key_id, *here)).returncode == 0

    async def refused_everywhere():
        replies = await asyncio.gather(*(reader.post(COUNT) for _ in range(10)))
        return {reply.status_code for reply in replies} == {401}

    await eventually(refused_everywhere, 5)
    refusal = one_line(await grantbook("keys", "revoke", reader.token, *here))
    assert "Give its id" in refusal and reader.token not in refusal
    assert "no API key" in one_line(await grantbook("keys", "revoke", "nonsense", *here))


async def test_workers_do_not_outlive_a_killed_server(spawn, database_url):
    server = await spawn("--database-url", database_url, "--workers", 2)
    workers = psutil.Process(server.popen.pid).children()
    await server.stop(signal.SIGKILL)

    async def gone():
        return not any(w.is_running() and w.status() != psutil.STATUS_ZOMBIE for w in workers)

    assert len(workers) >= 2
    await eventually(gone)


async def test_a_killed_workers_sockets_are_no_longer_counted(spawn, database_url):
    server = await spawn("--database-url", database_url, "--workers", 2)

    async def counts(sockets):
        # A new connection, since a kept one may lead to the killed worker.
        async with http_client(server.url) as http:
            reply = await http.get("/metrics", headers=server.api.headers)
        return f"grantbook_sockets {sockets}.0" in reply.text

    async with open_socket(server.api) as client:
        assert await counts(1)
        [worker] = [
            child
            for child in psutil.Process(server.popen.pid).children()
            if client.connection.local_address in [each.raddr for each in child.net_connections()]
        ]
        worker.kill()
    await eventually(lambda: counts(0))


async def test_quiet_connections_are_closed_when_the_settings_say(spawn, database_url):
    env = {
        "GRANTBOOK_KEEP_ALIVE_SECONDS": "1",
        "GRANTBOOK_SOCKET_PING_INTERVAL_SECONDS": "0.1",
        "GRANTBOOK_SOCKET_PING_TIMEOUT_SECONDS": "0.5",
    }
    server = await spawn("--database-url", database_url, env=env)
    reader, writer = await asyncio.open_connection("127.0.0.1", server.port)
    writer.write(b"GET /healthz HTTP/1.1\r\nhost: grantbook\r\n\r\n")
    async with open_socket(server.api) as frozen, open_socket(server.api) as awake:
        frozen.connection.transport.pause_reading()
        assert (await asyncio.wait_for(reader.read(), 20)).startswith(b"HTTP/1.1 200")
        writer.close()

        async def one_is_left():
            reply = await server.api.http.get("/metrics", headers=server.api.headers)
            return "grantbook_sockets 1.0" in reply.text

        await eventually(one_is_left)
        frozen.connection.transport.resume_reading()
        assert await frozen.close_code() == 1013
        await awake.send(type="ping")
        assert await awake.receive() == {"type": "pong"}
    assert "Traceback" not in server.output


async def test_servers_renew_automatically_once_and_catch_up_after_downtime(
    api, org, clock, spawn, database_url
):
    clock.set("2026-01-15T00:00:00Z")
    granted = await api.grant_on_plan(org, term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    one, _ = await asyncio.gather(*(spawn("--database-url", database_url) for _ in range(2)))

    async def renewals():
        return (await one.api.history(granted))[1:]

    events = await eventually(renewals)
    periods = (await one.api.detail(granted, "periods { totalCount }"))["periods"]["totalCount"]
    assert events == ["entitlement.renewed"] * (periods - 1)


async def test_a_busy_port_is_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        result = await grantbook("serve", "--port", busy.getsockname()[1], "--data-dir", tmp_path)
    assert "the port is in use" in one_line(result)


@pytest.mark.parametrize(
    ("arguments", "env", "cause"),
    [
        (["--port", "many"], {}, "--port"),
        ([], {"GRANTBOOK_WORKERS": "0"}, "GRANTBOOK_WORKERS"),
        ([], {"GRANTBOOK_CORS_ORIGINS": "example.com"}, "GRANTBOOK_CORS_ORIGINS"),
        ([], {"GRANTBOOK_JWT_ISSUER": "me"}, "GRANTBOOK_JWKS_URL"),
        (
            [],
            {"GRANTBOOK_JWKS_URL": "http://127.0.0.1", "GRANTBOOK_JWT_ISSUER": "me"},
            "NO_AUDIENCE",
        ),
        ([], {"DATABASE_URL": "mysql://u:hunter2@127.0.0.1/db"}, "DATABASE_URL"),
        ([], {"GRANTBOOK_ADMIN_KEY": "hunter2"}, "GRANTBOOK_ADMIN_KEY: is easy to guess"),
        ([], {"GRANTBOOK_ADMIN_KEY": "ab" * 20}, "GRANTBOOK_ADMIN_KEY: is easy to guess"),
        (["--port", "0", "--data-dir", "/dev/null/data"], {}, "data folder"),
    ],
)
async def test_a_bad_setting_is_one_line(arguments, env, cause):
    line = one_line(await grantbook("serve", *arguments, env=env))
    assert cause in line
    assert "hunter2" not in line


async def test_an_unreachable_database_is_one_line():
    url = f"postgresql://u:hunter2@127.0.0.1:{free_port()}/db"
    line = one_line(await grantbook("serve", "--port", 0, env={"DATABASE_URL": url}))
    assert "Cannot connect to the database" in line
    assert "hunter2" not in line


@pytest.mark.parametrize(
    ("tampering", "cause"),
    [
        (
            "INSERT INTO grantbook_migrations VALUES (9999, 'future', '')",
            "newer than this Grantbook",
        ),
        ("UPDATE grantbook_migrations SET checksum = 'edited'", "differs"),
    ],
)
async def test_a_database_from_other_code_is_one_line(database_url, sql, tampering, cause):
    await sql.execute(tampering)
    assert cause in one_line(await grantbook("serve", "--port", 0, "--database-url", database_url))


async def test_version():
    assert (await grantbook("--version")).stdout == f"grantbook {version('grantbook')}\n"


async def test_a_mistyped_variable_or_folder_is_pointed_out(tmp_path):
    env = {"GRANTBOOK_DATABSE_URL": "postgresql://", "GRANTBOOK_SERVICE_HOST": "x"}
    result = await grantbook("migrate", "--data-dir", tmp_path / "typo", env=env)
    variable, folder = result.stderr.splitlines()
    assert variable.endswith("Did you mean GRANTBOOK_DATABASE_URL?")
    assert "a new, empty database" in folder
    assert "standard output" in one_line(await grantbook("backup", "-", cwd=tmp_path))
