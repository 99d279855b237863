"""A process that is asked to stop does stop."""

import asyncio
import json
import os
import signal
import sys
import time
from contextlib import AsyncExitStack

import psutil
import pytest

from app.db.connection import connect
from tests.faults.test_faults import blocked, metered
from tests.support import eventually
from tests.support.launching import exit_code, launch
from tests.support.servers import Process
from tests.support.sockets import open_socket

# The command, with a fault planted in it and a short time to wind down.
FAULTY = """
import asyncio, sys, time
from app.cli import main, stopping
from app.services import clock

async def deaf(runtime):
    while True:
        try:
            await asyncio.sleep(60)
        except asyncio.CancelledError:
            if FAULT == "swallows once":
                return
            if FAULT == "blocks the loop":
                time.sleep(600)

FAULT, clock.catch_up = sys.argv.pop(1), deaf
if FAULT == "blocks the loop":
    stopping.WIND_DOWN_SECONDS = 1
main.main()
"""


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
async def test_waiting_clients_do_not_hold_a_server_up(spawn, database_url, how):
    server = await spawn("--database-url", database_url)
    api, org = server.api, await metered(server.api)
    cursor = (await api.query("{ changes { cursor } }"))["cursor"]
    poll = f'{{ changes(after: "{cursor}", waitSeconds: 25) {{ cursor }} }}'
    asked = {"context": {"targetingKey": org}}
    flags = await api.http.post("/ofrep/v1/evaluate/flags", json=asked, headers=api.headers)
    async with AsyncExitStack() as stack:
        body = json.dumps({"query": poll})
        _, gone = await asyncio.open_connection("127.0.0.1", server.port)
        gone.write(
            f"POST /graphql HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {server.key}\r\n"
            f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode()
        )
        _, silent = await asyncio.open_connection("127.0.0.1", server.port)
        stack.callback(silent.close)
        socket = await stack.enter_async_context(open_socket(api))
        await socket.start("subscription { events { cursor } }")
        path = flags.json()["eventStreams"][0]["endpoint"]["requestUri"]
        await stack.enter_async_context(api.http.stream("GET", path))
        waiting = asyncio.create_task(api.query(poll))
        await asyncio.sleep(0.3)
        gone.transport.abort()

        began = time.monotonic()
        assert await server.stop(how) == 0
        # Any of these waits, if it were sat out, would take 15 seconds or more.
        assert time.monotonic() - began < 10
        assert await waiting == {"cursor": cursor}
        assert await socket.close_code() == 1012
    for noise in ("Traceback", "shutdown.abandoned", "library.reported"):
        assert noise not in server.output


@pytest.mark.parametrize(
    ("fault", "code", "named"),
    [
        ("swallows once", 0, ""),
        ("swallows all", 0, '"job":"clock"'),
        ("blocks the loop", 1, "deaf"),
    ],
)
async def test_no_job_keeps_a_server_from_stopping(spawn, database_url, fault, code, named):
    env = {"GRANTBOOK_REQUEST_TIMEOUT_SECONDS": "1"}
    command = (sys.executable, "-c", FAULTY, fault)
    server = await spawn("--database-url", database_url, command=command, env=env)
    assert await server.stop() == code
    assert named in server.output
    assert ("shutdown.abandoned" in server.output) == (fault == "swallows all")


async def test_a_frozen_worker_is_killed(spawn, database_url):
    env = {"GRANTBOOK_REQUEST_TIMEOUT_SECONDS": "1"}
    command = (sys.executable, "-c", FAULTY, "blocks the loop")
    server = await spawn("--database-url", database_url, "--workers", 2, command=command, env=env)
    frozen = psutil.Process(server.popen.pid).children()[-1]
    server.popen.send_signal(signal.SIGTERM)
    frozen.suspend()
    assert await exit_code(server.popen, 30) == 0
    assert not frozen.is_running()


async def test_a_commit_that_ends_as_it_is_cancelled_passes_the_cancellation_on(database_url):
    async with connect(database_url) as connection:
        connection.timeout_seconds, raw = 10, connection.raw

        class CancelsAtCommit:
            def __getattr__(self, name):
                return getattr(raw, name)

            async def execute(self, statement, **options):
                await raw.execute(statement, **options)
                if statement == "COMMIT":
                    asyncio.current_task().add_done_callback(lambda _: task.cancel())

        async def publish():
            async with connection.transaction(may_cancel_commit=False):
                pass

        connection.raw = CancelsAtCommit()
        await asyncio.wait([task := asyncio.create_task(publish())])
        assert task.cancelled()


async def test_a_command_that_waits_for_its_file_stops_and_leaves_nothing(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe.csv")
    held_open = os.open(pipe, os.O_RDWR)
    process = launch(["import", pipe, "--data-dir", tmp_path / "new"], os.devnull, os.devnull)
    await eventually(lambda: asyncio.sleep(0, list(tmp_path.glob("*/postgres/postmaster.pid"))))
    process.send_signal(signal.SIGTERM)
    assert await exit_code(process, 30) == 128 + signal.SIGTERM
    os.close(held_open)
    assert list(tmp_path.iterdir()) == [pipe]


async def test_a_demo_that_is_stopped_as_it_loads_leaves_nothing_half_made(database_url, sql):
    async with sql.transaction():
        await sql.execute("LOCK ledger")
        server = Process("--database-url", database_url, "--demo")
        await eventually(blocked(sql, 1))
        assert await server.stop() == 0
    assert await sql.fetchval("SELECT count(*) FROM organizations") == 0
    assert "Traceback" not in server.output
    await server.close()
