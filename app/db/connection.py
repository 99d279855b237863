"""One connection that runs named queries."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from decimal import Decimal
from typing import Any, Protocol

import asyncpg
import orjson

from app.db.errors import Duplicate, SetupError, Unavailable
from app.db.queries import bind

Row = asyncpg.Record

CONNECT_TIMEOUT_SECONDS = 5
OUTAGES = (
    OSError,
    asyncpg.PostgresConnectionError,
    asyncpg.OperatorInterventionError,
    asyncpg.InsufficientResourcesError,
    asyncpg.IdleInTransactionSessionTimeoutError,
    asyncpg.ReadOnlySQLTransactionError,
)


class Source(Protocol):
    """Where a read can go: the pool, or a transaction in progress."""

    async def fetch(self, query: str, /, **parameters: Any) -> list[Row]: ...


def _plain(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    raise TypeError(f"{type(value).__name__} has no JSON form")


def to_json(value: object) -> bytes:
    return orjson.dumps(value, default=_plain)


async def install_codecs(raw: "asyncpg.Connection[Row]") -> None:
    # Ids are plain strings everywhere above this layer.
    await raw.set_type_codec("uuid", schema="pg_catalog", encoder=str, decoder=str)
    await raw.set_type_codec(
        "jsonb",
        schema="pg_catalog",
        format="binary",
        encoder=lambda value: b"\x01" + to_json(value),
        decoder=lambda data: orjson.loads(data[1:]),
    )


class Connection:
    __slots__ = ("raw", "timeout_seconds")

    def __init__(self, raw: "asyncpg.Connection[Row]", timeout_seconds: float | None) -> None:
        self.raw = raw
        self.timeout_seconds = timeout_seconds

    async def fetch(self, query: str, /, **parameters: Any) -> list[Row]:
        text, arguments = bind(query, parameters)
        try:
            return await self.raw.fetch(text, *arguments, timeout=self.timeout_seconds)
        except Exception as error:
            raise self._explained(error) from None

    async def script(self, query: str) -> None:
        """Runs an entry that has no parameters, and perhaps several statements."""
        try:
            await self.raw.execute(bind(query, {})[0], timeout=self.timeout_seconds)
        except Exception as error:
            raise self._explained(error) from None

    def _explained(self, error: Exception) -> Exception:
        if isinstance(error, TimeoutError):
            return Unavailable(
                f"The database took longer than statement_timeout_seconds ({self.timeout_seconds})."
            )
        if isinstance(error, OUTAGES) or self.raw.is_closed():
            return Unavailable("The connection to the database was lost.")
        return Duplicate(str(error)) if isinstance(error, asyncpg.UniqueViolationError) else error

    @asynccontextmanager
    async def transaction(self, begin: str = "locks.begin") -> AsyncIterator["Connection"]:
        try:
            await self.script(begin)
            yield self
            await self.script("locks.commit")
        except BaseException:
            await self._roll_back()
            raise

    async def _roll_back(self) -> None:
        try:
            async with asyncio.timeout(CONNECT_TIMEOUT_SECONDS):
                await self.script("locks.rollback")
        except BaseException as error:
            # Hanging up rolls back too, and the first error is the one worth reporting.
            self.raw.terminate()
            if not isinstance(error, Exception):
                raise


@asynccontextmanager
async def connect(url: str) -> AsyncIterator[Connection]:
    """A connection for a command's long work: no pool and no statement timeout."""
    try:
        raw = await asyncpg.connect(url, timeout=CONNECT_TIMEOUT_SECONDS, statement_cache_size=0)
    except (OSError, ValueError, asyncpg.PostgresError, asyncpg.InterfaceError) as error:
        cause = str(error) or f"no answer in {CONNECT_TIMEOUT_SECONDS} seconds"
        raise SetupError(f"Cannot connect to the database: {cause}") from None
    try:
        await install_codecs(raw)
        yield Connection(raw, None)
    finally:
        raw.terminate()
