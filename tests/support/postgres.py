"""A throwaway PostgreSQL on a loopback port, for tests that stop it or set it up their own way."""

import asyncio
import os
import signal
import tempfile
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import asyncpg

from app.db.binaries import BUNDLED, NEW_FOLDER_MAJOR, Programs
from tests.support import eventually
from tests.support.servers import free_port


class Postgres:
    """A `major` that is not bundled is Debian's, which has TLS, so such a test is `external`."""

    def __init__(self, folder, major):
        self.folder, self.port, self.process = folder, free_port(), None
        self.url = f"postgresql://postgres@127.0.0.1:{self.port}/postgres"
        self.programs = Programs(major if major in BUNDLED else NEW_FOLDER_MAJOR, folder)
        if major not in BUNDLED:
            self.programs._bin = Path(f"/usr/lib/postgresql/{major}/bin")
        self._log = folder.with_suffix(".log")

    @property
    def log(self):
        return self._log.read_text()

    def spawn(self, program, *options):
        self.programs.hand_over(self.folder)
        with self._log.open("ab") as log:
            return self.programs.spawn(program, self.folder, list(options), log)

    async def run(self, program, *options):
        assert await asyncio.to_thread(self.spawn(program, *options).wait) == 0, self.log

    def write(self, name, content):
        """Puts a file, such as pg_hba.conf or server.key, into the data folder."""
        (path := self.folder / name).write_text(content)
        path.chmod(0o600)
        os.chown(path, self.folder.stat().st_uid, self.folder.stat().st_gid)

    async def start(self, **settings):
        options = [f"--{name}={value}" for name, value in ({"fsync": "off"} | settings).items()]
        address = ["-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        self.process = self.spawn("postgres", *address, *options)

        async def is_ready():
            assert self.process.poll() is None, self.log
            with suppress(OSError, IndexError):
                status = (self.folder / "postmaster.pid").read_text().splitlines()[7]
                return status.strip() in ("ready", "standby")

        await eventually(is_ready, 60)

    async def stop(self, how=signal.SIGINT):
        if self.process and self.process.poll() is None:
            self.process.send_signal(how)
            await asyncio.to_thread(self.process.wait)

    async def execute(self, statement):
        connection = await asyncpg.connect(self.url)
        try:
            return await connection.execute(statement)
        finally:
            await connection.close()


@asynccontextmanager
async def postgres(major=NEW_FOLDER_MAJOR, *, create=True, start=True, **settings):
    with tempfile.TemporaryDirectory() as parent:
        os.chmod(parent, 0o711)  # Under root, PostgreSQL runs as another user.
        (folder := Path(parent) / "data").mkdir(mode=0o700)
        server = Postgres(folder, major)
        try:
            if create:
                options = ["-U", "postgres", "--auth=trust", "--encoding=UTF8", "--locale=C"]
                await server.run("initdb", *options, "--no-sync")
                if start:
                    await server.start(**settings)
            yield server
        finally:
            await server.stop()
