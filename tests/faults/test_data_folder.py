"""One PostgreSQL for a data folder, whichever container asks for it."""

import asyncio
import fcntl
import itertools
import os
import random
import signal
import subprocess
from contextlib import suppress

import asyncpg
import httpx
import psutil
import pytest

from app.db import cluster
from app.db.binaries import NEW_FOLDER_MAJOR, Programs
from app.db.embedded import embedded
from app.db.errors import SetupError
from tests.faults.test_faults import CONSUME, spend
from tests.support import eventually
from tests.support.client import limit
from tests.support.launching import COMMAND, exit_code, launch
from tests.support.servers import grantbook, postmaster

# Its process ids start at 1, and all its processes are killed when the first one ends.
CONTAINER = ("unshare", "--pid", "--ipc", "--fork", "--kill-child", "--mount-proc", *COMMAND)
PARTS = ("server", "command")
ROUNDS = list(itertools.product(PARTS, PARTS, (signal.SIGTERM, signal.SIGKILL)))

in_containers = pytest.mark.skipif(
    subprocess.run(" ".join([*CONTAINER[:6], "true"]), shell=True, capture_output=True).returncode
    != 0,
    reason="Only root can make namespaces.",
)


def postmasters(data_dir):
    found = []
    for each in psutil.process_iter(["cwd", "cmdline"]):
        if each.info["cwd"] == str(data_dir / "postgres") and "-D" in (each.info["cmdline"] or ()):
            found.append(each)
    # A child looks like its parent until it has named itself.
    with suppress(psutil.Error):
        return [each for each in found if each.parent() not in found]
    return []


async def stop_container(process, how):
    psutil.Process(process.pid).children()[0].send_signal(how)
    await exit_code(process, 30)


class Load:
    def __init__(self):
        self.api, self.acknowledged = None, []

    async def run(self):
        while True:
            with suppress(httpx.TransportError):
                if data := (await self.api.raw(CONSUME, **spend())).get("data"):
                    self.acknowledged.append(data["consumeQuantity"]["ledgerEntries"][0]["id"])
            await asyncio.sleep(0.02)

    async def goes_on(self):
        wanted = len(self.acknowledged) + 20
        await eventually(lambda: asyncio.sleep(0, len(self.acknowledged) >= wanted), 60)


async def play(spawn, tmp_path, rounds):
    """In each round a server and a command share the folder, and a backup comes and goes."""
    data_dir, pipe, load = tmp_path / "data", tmp_path / "pipe.csv", Load()
    here = ("--data-dir", data_dir)
    first = await spawn(*here)
    await first.api.grant_on_plan(
        await first.api.organization(externalId="acme"), limits=[limit(10**9)]
    )
    await first.stop()
    # An import keeps the database in use for as long as its file has not ended.
    os.mkfifo(pipe)
    held_open = os.open(pipe, os.O_RDWR)

    async def start(part):
        if part == "server":
            load.api = (server := await spawn(*here, command=CONTAINER)).api
            return server.popen
        process = launch(["import", pipe, *here], os.devnull, os.devnull, command=CONTAINER)

        async def is_using_it():
            inner = psutil.Process(process.pid).children()
            files = [file.path for each in inner for file in each.open_files()]
            return str(data_dir / "users.lock") in files and postmasters(data_dir)

        await eventually(is_using_it)
        return process

    for number, (starts_first, ends_first, how) in enumerate(rounds):
        order = sorted(PARTS, key=lambda part: part != starts_first)
        running = {part: await start(part) for part in order}
        clients = asyncio.gather(*(load.run() for _ in range(8)))
        try:
            await load.goes_on()
            [only] = postmasters(data_dir)
            made = await grantbook("backup", tmp_path / str(number), *here, command=CONTAINER)
            assert made.returncode == 0, made.stderr
            assert postmasters(data_dir) == [only]
            await stop_container(running.pop(ends_first), how)
            if ends_first == "command":
                await load.goes_on()
            await stop_container(running.popitem()[1], how)
        finally:
            clients.cancel()
            for process in running.values():
                process.kill()
            await asyncio.gather(clients, return_exceptions=True)
    os.close(held_open)

    with embedded(data_dir) as url:
        sql = await asyncpg.connect(url)
        stored = {str(row[0]) for row in await sql.fetch("SELECT id FROM ledger")}
        await sql.close()
        assert (await grantbook("verify", *here)).returncode == 0
    print(f"{len(rounds)} rounds: {len(load.acknowledged)} acknowledged, {len(stored)} stored")
    assert set(load.acknowledged) <= stored
    assert postmasters(data_dir) == []


@in_containers
async def test_containers_on_one_volume_lose_no_acknowledged_write(spawn, tmp_path):
    await play(spawn, tmp_path, [("command", "command", signal.SIGKILL)])


@in_containers
@pytest.mark.external
async def test_nor_do_they_in_any_order_of_starting_and_stopping(spawn, tmp_path):
    await play(spawn, tmp_path, random.Random(1).sample(ROUNDS * 3, 24))


@pytest.fixture
def data_dir(tmp_path):
    with embedded(tmp_path):
        pass
    return tmp_path


def test_the_socket_or_the_lock_alone_keeps_a_second_server_out(data_dir, monkeypatch):
    monkeypatch.setattr(cluster, "_SILENCE_SECONDS", 0.2)
    with embedded(data_dir):
        first, pid_file = postmaster(data_dir), data_dir / "postgres" / "postmaster.pid"
        recorded, socket = pid_file.read_text(), data_dir / "postgres" / ".s.PGSQL.5432"
        socket.rename(data_dir / "hidden")
        with pytest.raises(SetupError, match="is running on"), embedded(data_dir):
            pass
        (data_dir / "hidden").rename(socket)
        # As under 0.3.0, whose PostgreSQL holds no lock.
        (data_dir / "postgres.lock").unlink()
        with embedded(data_dir):
            assert (postmasters(data_dir), pid_file.read_text()) == ([first], recorded)
    assert postmasters(data_dir) == []


def test_a_stale_process_id_is_never_signalled(data_dir):
    with subprocess.Popen(["sleep", "60"]) as bystander, (data_dir / "users.lock").open() as users:
        fcntl.flock(users, fcntl.LOCK_SH)
        with embedded(data_dir):
            left = postmaster(data_dir)
        fcntl.flock(users, fcntl.LOCK_UN)
        pid_file = data_dir / "postgres" / "postmaster.pid"
        pid_file.write_text(pid_file.read_text().replace(str(left.pid), str(bystander.pid), 1))
        try:
            with embedded(data_dir):
                pass
            assert (bystander.poll(), postmasters(data_dir)) == (None, [left])
        finally:
            left.kill()
        # It goes on listening until the signal takes effect.
        with (data_dir / "postgres.lock").open() as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
        with embedded(data_dir):
            assert postmaster(data_dir) not in (left, psutil.Process(bystander.pid))
        bystander.kill()


async def test_a_postgresql_that_was_started_by_hand_is_left_alone(data_dir):
    folder = data_dir / "postgres"
    with open(os.devnull, "wb") as log:
        options = ["-h", "", "-k", "pg_stat"]
        by_hand = Programs(NEW_FOLDER_MAJOR, folder).spawn("postgres", folder, options, log)
    try:
        await eventually(lambda: asyncio.sleep(0, (folder / "pg_stat" / ".s.PGSQL.5432").exists()))
        refused = await grantbook("migrate", "--data-dir", data_dir)
        assert "Another program has started" in refused.stderr
        assert postmaster(data_dir).pid == by_hand.pid
    finally:
        by_hand.send_signal(signal.SIGINT)
        by_hand.wait()
