import shutil
import uuid
from contextlib import asynccontextmanager, suppress
from urllib.parse import urlsplit

import asyncpg

from app.db.connection import connect
from app.db.migrations import migrate
from app.services.verification import verify


def memory_folder():
    """A folder in memory, if there is one with room, since every test copies a database."""
    with suppress(OSError):
        return "/dev/shm" if shutil.disk_usage("/dev/shm").free > 4e9 else None


class Cluster:
    """Hands out throwaway databases, copied from one that is migrated once."""

    def __init__(self, url):
        self.url = url

    def url_of(self, name):
        return urlsplit(self.url)._replace(path=f"/{name}").geturl()

    async def __aenter__(self):
        self.admin = await asyncpg.connect(self.url)
        self.template = await self._create("template0")
        async with connect(self.url_of(self.template)) as connection:
            await migrate(connection)
        return self

    async def __aexit__(self, *_):
        await self.admin.execute(f"DROP DATABASE {self.template} WITH (FORCE)")
        await self.admin.close()

    async def _create(self, template):
        name = f"test_{uuid.uuid4().hex}"
        await self.admin.execute(f"CREATE DATABASE {name} TEMPLATE {template} ENCODING 'UTF8'")
        return name

    @asynccontextmanager
    async def database(self, migrated=True):
        name = await self._create(self.template if migrated else "template0")
        try:
            yield self.url_of(name)
        finally:
            await self.admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


async def faults(url):
    async with connect(url) as connection:
        return [fault async for step in verify(connection) for fault in step.faults]
