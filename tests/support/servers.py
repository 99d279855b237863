import os
import re
import signal
import socket
import subprocess
import tempfile
from contextlib import asynccontextmanager, suppress
from datetime import datetime, timedelta
from pathlib import Path

import httpx
import psutil
import uvicorn

from app.settings import Settings
from app.web.application import create_app
from app.web.process.http_protocol import HttpProtocol
from tests.support import eventually
from tests.support.client import ADMIN_KEY, Api
from tests.support.launching import exit_code, launch


class Clock:
    def __init__(self, start):
        self.set(start)

    def __call__(self):
        return self.now

    def set(self, instant):
        self.now = datetime.fromisoformat(instant)

    def advance(self, **span):
        self.now += timedelta(**span)


def http_client(base_url):
    limits = httpx.Limits(max_connections=200)
    return httpx.AsyncClient(
        base_url=base_url, timeout=60, verify=False, trust_env=False, limits=limits
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@asynccontextmanager
async def listening(app):
    """Serves an ASGI application on a loopback port, and yields its URL."""
    config = uvicorn.Config(app, port=0, log_config=None, access_log=False, http=HttpProtocol)
    config.timeout_graceful_shutdown = 1
    config.load()
    server = uvicorn.Server(config)
    server.lifespan = config.lifespan_class(config)
    await server.startup()
    try:
        yield f"http://127.0.0.1:{server.servers[0].sockets[0].getsockname()[1]}"
    finally:
        getattr(getattr(app, "state", None), "end_waits", list)()
        await server.shutdown()


@asynccontextmanager
async def in_process(database_url, clock, run_jobs=False, **options):
    settings = Settings(database_url=database_url, admin_key=ADMIN_KEY, **options)
    app = create_app(settings, clock, run_jobs=run_jobs)
    async with listening(app) as url, http_client(url) as http:
        yield Api(http, ADMIN_KEY, app.state)


async def grantbook(*arguments, **options):
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "out"), Path(folder, "err")
        process = launch(arguments, *paths, **options)
        try:
            code = await exit_code(process, 120)
        finally:
            process.send_signal(signal.SIGKILL)
        return subprocess.CompletedProcess(arguments, code, *(path.read_text() for path in paths))


class Process:
    """A real `grantbook serve`."""

    def __init__(self, *arguments, env=None, key=ADMIN_KEY, port=0, **options):
        self._output = tempfile.NamedTemporaryFile()  # noqa: SIM115
        self.key, self.api = key, None
        env, path = {"GRANTBOOK_ADMIN_KEY": key or ""} | (env or {}), self._output.name
        self.popen = launch(["serve", "--port", port, *arguments], path, path, env=env, **options)

    @property
    def output(self):
        return os.pread(self._output.fileno(), 1 << 26, 0).decode()

    async def ready(self):
        async def greeted():
            assert self.popen.poll() is None, self.output
            return re.search(r"serving (http://\S+)/graphql[\s\S]*curl", self.output)

        self.url = (await eventually(greeted, 60))[1]
        self.port = int(self.url.rpartition(":")[2])
        file = re.search(r"Admin key: in (.*)", self.output)
        self.api = Api(http_client(self.url), self.key or (file and Path(file[1]).read_text()[:-1]))
        assert (await self.api.http.get("/healthz")).status_code == 200
        return self

    async def stop(self, how=signal.SIGTERM):
        self.popen.send_signal(how)
        return await exit_code(self.popen, 60)

    async def close(self):
        if self.api:
            await self.api.http.aclose()
        with suppress(ProcessLookupError):
            await self.stop()
        self._output.close()


def postmaster(data_dir):
    return psutil.Process(int((data_dir / "postgres" / "postmaster.pid").read_text().split()[0]))


def one_line(result):
    assert result.returncode == 1
    [line] = (result.stdout + result.stderr).splitlines()
    return line
