"""The connections that a server shares between requests."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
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


async def _keep_as_is(raw: "asyncpg.Connection[Row]") -> None:
    """No state is kept on a connection, so the usual reset would be a wasted round trip."""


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
        self._size = size
        self._wait_seconds = wait_seconds
        self._statement_timeout_seconds = statement_timeout_seconds
        self._pool = asyncpg.create_pool(
            url,
            min_size=0,
            max_size=size,
            init=install_codecs,
            reset=_keep_as_is,
            statement_cache_size=0 if pgbouncer else 500,
            server_settings=None if pgbouncer else SERVER_SETTINGS,
        )

    async def open(self) -> None:
        await self._pool

    async def close(self) -> None:
        self._pool.terminate()

    async def _acquire(self) -> Any:
        try:
            async with asyncio.timeout(self._wait_seconds):
                return await self._pool.acquire()
        except TimeoutError:
            raise Unavailable(
                f"No database connection came free within pool_wait_seconds ({self._wait_seconds})."
            ) from None
        except (OSError, asyncpg.PostgresError, asyncpg.InterfaceError) as error:
            raise Unavailable("The database cannot be reached.") from error

    async def fetch(self, query: str, /, **parameters: Any) -> list[Row]:
        raw = await self._acquire()
        try:
            return await Connection(raw, self._statement_timeout_seconds).fetch(query, **parameters)
        finally:
            await self._pool.release(raw)

    @asynccontextmanager
    async def transaction(self, begin: str = "locks.begin") -> AsyncIterator[Connection]:
        raw = await self._acquire()
        try:
            async with Connection(raw, self._statement_timeout_seconds).transaction(begin) as tx:
                yield tx
        finally:
            await self._pool.release(raw)
