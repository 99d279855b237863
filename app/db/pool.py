"""The connections that a server shares between requests.

asyncpg's own pool makes a task for each release, which costs about as much as a short query.
No state is kept on a connection here, so there is nothing to reset, and a list will do.
"""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any

import asyncpg

from app.db.connection import Connection, Row, install_codecs
from app.db.errors import Unavailable

SERVER_SETTINGS = {
    "application_name": "grantbook",
    # Every statement here is an index look-up. Planning each one once saves most of its cost,
    # and ruling out scans keeps a plan made for an empty table good when that table has grown.
    "plan_cache_mode": "force_generic_plan",
    "enable_seqscan": "off",
    "jit": "off",
    # A frozen server must not hold an organization's lock for ever.
    "idle_in_transaction_session_timeout": "60s",
}
# A firewall may have forgotten a connection that was quiet for longer.
_MAX_IDLE_SECONDS = 240
_CLOSE_SECONDS = 2


class Database:
    def __init__(
        self,
        url: str,
        *,
        size: int,
        wait_seconds: float,
        statement_timeout_seconds: float,
        pgbouncer: bool = False,
    ) -> None:
        self._url = url
        self._wait_seconds = wait_seconds
        self._statement_timeout_seconds = statement_timeout_seconds
        self._pgbouncer = pgbouncer
        self._places = asyncio.Semaphore(size)
        # Writes can wait long for a lock, so some connections are kept for reads.
        self._write_places = asyncio.Semaphore(size - max(1, size // 5))
        self._idle: list[tuple[Connection, float]] = []
        self._closing: set[asyncio.Task[None]] = set()

    async def fetch(self, query: str, /, **parameters: Any) -> list[Row]:
        connection = await self._acquire()
        try:
            rows = await connection.fetch(query, **parameters)
        except BaseException:
            self._release(connection, is_sound=False)
            raise
        self._release(connection, is_sound=True)
        return rows

    @asynccontextmanager
    async def transaction(self, begin: str = "locks.begin") -> AsyncIterator[Connection]:
        await self._take(self._write_places)
        try:
            connection = await self._acquire()
            try:
                async with connection.transaction(begin):
                    yield connection
            finally:
                self._release(connection, is_sound=not connection.raw.is_closed())
        finally:
            self._write_places.release()

    async def close(self) -> None:
        while self._idle:
            self._discard(self._idle.pop()[0])
        await asyncio.gather(*self._closing)

    async def _take(self, places: asyncio.Semaphore) -> None:
        if not places.locked():
            await places.acquire()
            return
        try:
            async with asyncio.timeout(self._wait_seconds):
                await places.acquire()
        except TimeoutError:
            limit = f"pool_wait_seconds ({self._wait_seconds})"
            raise Unavailable(f"No database connection came free within {limit}.") from None

    async def _acquire(self) -> Connection:
        await self._take(self._places)
        while self._idle:
            connection, since = self._idle.pop()
            if time.monotonic() - since < _MAX_IDLE_SECONDS and not connection.raw.is_closed():
                return connection
            self._discard(connection)
        try:
            return await self._connect()
        except BaseException:
            self._places.release()
            raise

    async def _connect(self) -> Connection:
        try:
            async with asyncio.timeout(self._wait_seconds):
                raw = await asyncpg.connect(
                    self._url,
                    statement_cache_size=0 if self._pgbouncer else 500,
                    max_cached_statement_lifetime=0,
                    server_settings=None if self._pgbouncer else SERVER_SETTINGS,
                )
                await install_codecs(raw)
        except (OSError, asyncpg.PostgresError, asyncpg.InterfaceError) as error:
            raise Unavailable("The database cannot be reached.") from error
        return Connection(raw, self._statement_timeout_seconds)

    def _release(self, connection: Connection, *, is_sound: bool) -> None:
        if is_sound:
            self._idle.append((connection, time.monotonic()))
        else:
            self._discard(connection)
        self._places.release()

    def _discard(self, connection: Connection) -> None:
        async def close() -> None:
            # Politely, so that a statement that timed out is cancelled in the server too.
            with suppress(Exception):
                await connection.raw.close(timeout=_CLOSE_SECONDS)

        task = asyncio.create_task(close())
        self._closing.add(task)
        task.add_done_callback(self._closing.discard)
