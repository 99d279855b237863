"""The connections that a server shares between requests.

asyncpg's own pool makes a task for each release, which costs about as much as a short query.
No state is kept on a connection here, so there is nothing to reset, and a list will do.
"""

import asyncio
import math
import re
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from functools import cache
from typing import Any, TypeVar

import structlog
from cachetools import TTLCache

from app.db.connection import READ_ONLY, STATEMENTS_LOST, Connection, Row, install_codecs
from app.db.dialer import REFUSED_BY_POOLER, Dialer
from app.db.errors import Unavailable
from app.db.migrations import storage_version
from app.db.queries import sources
from app.db.silence import SilenceWatch

T = TypeVar("T")

SERVER_SETTINGS = {
    "application_name": "grantbook",
    # Every statement here is an index look-up. Planning each one once saves most of its cost,
    # and ruling out scans keeps a plan made for an empty table good when that table has grown.
    "plan_cache_mode": "force_generic_plan",
    "enable_seqscan": "off",
    "jit": "off",
    # Such a plan guesses that a range holds a third of its table, and starts workers for no rows.
    "max_parallel_workers_per_gather": "0",
    # A frozen server must not hold an organization's lock for ever.
    "idle_in_transaction_session_timeout": "60s",
    # A lone read needs no more, and a stricter default can make it fail.
    "default_transaction_isolation": "read committed",
}
# A firewall may have forgotten a connection that was quiet for longer.
_MAX_IDLE_SECONDS = 240
# How long a lone host that is read-only is believed to stay so. Its name may move to a primary.
_READ_ONLY_SECONDS = 1
_CLOSE_SECONDS = 2
_LOG_AGAIN_SECONDS = 10
OUTDATED = "This server is older than its database: upgrade Grantbook."

log = structlog.get_logger()


@cache
def _writes(query: str) -> bool:
    text = sources()[query]
    pasted = re.findall(r"\{\{([\w.]+)\}\}", text)
    own = re.search(r"\b(INSERT|UPDATE|DELETE|MERGE|TRUNCATE)\b", text, re.IGNORECASE)
    return bool(own) or any(map(_writes, pasted))


class Database:
    def __init__(
        self,
        url: str,
        *,
        size: int,
        wait_seconds: float,
        statement_timeout_seconds: float,
        pgbouncer: bool = False,
        for_writing: bool = True,
    ) -> None:
        self._dialer = Dialer(url, wait_seconds, for_writing=for_writing)
        self._wait_seconds = wait_seconds
        self._statement_timeout_seconds = statement_timeout_seconds
        self._silence = SilenceWatch(self._dialer, statement_timeout_seconds)
        self._pgbouncer = pgbouncer
        self._places = asyncio.Semaphore(size)
        # Writes can wait long for a lock, so some connections are kept for reads.
        self._write_places = asyncio.Semaphore(size - max(1, size // 5))
        self._idle: list[tuple[Connection, float]] = []
        self._closing: set[asyncio.Task[None]] = set()
        self._read_only_until = 0.0 if for_writing else math.inf
        self._is_outdated = False
        self._logged: TTLCache[tuple[str, str], bool] = TTLCache(100, _LOG_AGAIN_SECONDS)

    async def fetch(self, query: str, /, **parameters: Any) -> list[Row]:
        if _writes(query):
            # Only BEGIN is safe to send twice, and it sets the isolation level behind a pooler too.
            async with self._transaction("locks.begin") as connection:
                return await connection.fetch(query, **parameters)
        connection, rows = await self._start(lambda first: first.fetch(query, **parameters))
        self._release(connection, is_sound=True)
        return rows

    @asynccontextmanager
    async def transaction(
        self, begin: str = "locks.begin", *, may_cancel_commit: bool = True
    ) -> AsyncIterator[Connection]:
        await self._take(self._write_places)
        try:
            async with self._transaction(begin, may_cancel_commit) as connection:
                yield connection
        finally:
            self._write_places.release()

    async def check_version(self) -> None:
        """Once a newer Grantbook has migrated the database, this one could misread it."""
        [(version,)] = await self.fetch("migrations.ping")
        if version > storage_version():
            self._is_outdated = True
            raise Unavailable(OUTDATED)

    async def require_writable(self) -> None:
        [(_, is_read_only)] = await self.fetch("migrations.readiness")
        if is_read_only:
            error = Unavailable(READ_ONLY, "transaction_read_only is on", blames_connection=True)
            self._learn_from(error)
            raise error

    async def close(self) -> None:
        self._silence.close()
        self._discard_idle()
        await asyncio.gather(*self._closing)

    @asynccontextmanager
    async def _transaction(
        self, begin: str, may_cancel_commit: bool = True
    ) -> AsyncIterator[Connection]:
        connection, _ = await self._start(lambda first: first.script(begin))
        is_sound = True
        try:
            async with connection.transaction(None, may_cancel_commit=may_cancel_commit):
                yield connection
        except Unavailable as error:
            is_sound = not error.blames_connection
            self._learn_from(error)
            raise
        finally:
            self._release(connection, is_sound=is_sound and not connection.raw.is_closed())

    async def _start(self, step: Callable[[Connection], Awaitable[T]]) -> tuple[Connection, T]:
        """Takes a connection and runs `step`, which must be safe to repeat.

        The step is also the test of a used connection, so a sound one costs no extra round trip.
        """
        if self._is_outdated:
            raise Unavailable(OUTDATED)
        await self._take(self._places)
        connection = None
        try:
            if connection := self._reusable():
                try:
                    result = await self._silence.watching(connection, step(connection))
                    if connection.is_read_only and time.monotonic() > self._read_only_until:
                        raise Unavailable(READ_ONLY, "it is read-only", blames_connection=True)
                except Unavailable as error:
                    if not error.blames_connection:
                        raise
                    self._discard(connection)
                    self._learn_from(error, "database.reconnecting")
                    connection = None
                else:
                    return connection, result
            connection = await self._connect()
            return connection, await step(connection)
        except BaseException as error:
            if connection:
                self._discard(connection)
            self._places.release()
            if isinstance(error, Unavailable):
                self._learn_from(error)
            raise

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

    def _reusable(self) -> Connection | None:
        while self._idle:
            connection, since = self._idle.pop()
            if time.monotonic() - since < _MAX_IDLE_SECONDS and not connection.raw.is_closed():
                return connection
            self._discard(connection)
        return None

    async def _connect(self) -> Connection:
        if self._pgbouncer:
            raw = await self._dialer.open()
        else:
            try:
                raw = await self._dialer.open(SERVER_SETTINGS, cached_statements=500)
            except Unavailable as error:
                if REFUSED_BY_POOLER not in error.cause:
                    raise
                raw = await self._dialer.open()
                self._assume_pooler(error)
        await install_codecs(raw)
        connection = Connection(raw, self._statement_timeout_seconds)
        if connection.is_read_only:
            until = time.monotonic() + _READ_ONLY_SECONDS
            self._read_only_until = max(self._read_only_until, until)
        return connection

    def _learn_from(self, error: Unavailable, event: str = "database.unavailable") -> None:
        if error.blames_connection:
            # What befell one connection has likely befallen those that wait beside it.
            self._discard_idle()
        if str(error) == STATEMENTS_LOST:
            self._assume_pooler(error)
        if error.cause and (event, error.cause) not in self._logged:
            self._logged[event, error.cause] = True
            log.warning(event, cause=error.cause)

    def _assume_pooler(self, sign: Unavailable) -> None:
        if not self._pgbouncer:
            self._pgbouncer = True
            advice = "Going on as if GRANTBOOK_PGBOUNCER were true. Set it."
            log.warning("database.pooler_found", cause=sign.cause, advice=advice)

    def _release(self, connection: Connection, *, is_sound: bool) -> None:
        if is_sound:
            self._idle.append((connection, time.monotonic()))
        else:
            self._discard(connection)
        self._places.release()

    def _discard_idle(self) -> None:
        while self._idle:
            self._discard(self._idle.pop()[0])

    def _discard(self, connection: Connection) -> None:
        async def close() -> None:
            # Politely, so that a statement that timed out is cancelled in the server too.
            with suppress(Exception):
                await connection.raw.close(timeout=_CLOSE_SECONDS)

        task = asyncio.create_task(close())
        self._closing.add(task)
        task.add_done_callback(self._closing.discard)
