"""One connection that runs named queries."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from decimal import Decimal
from typing import Any, Protocol

import asyncpg
import orjson

from app import tracing
from app.db.dialer import Dialer
from app.db.errors import Duplicate, SetupError, Unavailable, one_line
from app.db.queries import bind

Row = asyncpg.Record

CONNECT_TIMEOUT_SECONDS = 5
READ_ONLY = "The database takes no writes at the moment."
STATEMENTS_LOST = "The database connection lost its prepared statements."
_LOST = "The connection to the database was lost."
_OUTDATED = "The database's tables changed during the request."
# What a retry could cure, by SQLSTATE or its class: the message, and if the connection is to blame.
_PASSING = {
    "08": (_LOST, True),
    "25006": (READ_ONLY, True),
    "25P03": (_LOST, True),
    "25P04": (_LOST, True),
    "26000": (STATEMENTS_LOST, True),
    "40": ("The database gave way to another transaction.", False),
    "42P05": (STATEMENTS_LOST, True),
    "53": ("The database is short of resources.", False),
    "55006": ("The database is busy.", False),
    "55P03": ("The database gave up waiting for a lock.", False),
    "57": (_LOST, True),
    "57014": ("The database cancelled the statement.", False),
    "58": ("The database had a fault in its storage.", False),
    "72000": ("The database dropped the snapshot that was being read.", False),
}


class RowSource(Protocol):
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
    await raw.set_builtin_type_codec("uuid", schema="pg_catalog", codec_name="text", format="text")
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

    @property
    def is_read_only(self) -> bool:
        """As the server reported with its last answer, so asking costs no round trip."""
        settings = self.raw.get_settings()
        return (
            getattr(settings, "default_transaction_read_only", None) == "on"
            or getattr(settings, "in_hot_standby", None) == "on"
        )

    async def fetch(self, query: str, /, **parameters: Any) -> list[Row]:
        text, arguments = bind(query, parameters)
        try:
            with tracing.statement(query):
                return await self.raw.fetch(text, *arguments, timeout=self.timeout_seconds)
        except Exception as error:
            raise self._explained(error) from None

    async def script(self, query: str) -> None:
        """Runs an entry that has no parameters, and perhaps several statements."""
        try:
            with tracing.statement(query):
                await self.raw.execute(bind(query, {})[0], timeout=self.timeout_seconds)
        except Exception as error:
            raise self._explained(error) from None

    def _explained(self, error: Exception) -> Exception:
        cause, state = one_line(error), getattr(error, "sqlstate", None) or ""
        if isinstance(error, TimeoutError) and self.timeout_seconds and not self.raw.is_closed():
            limit = f"statement_timeout_seconds ({self.timeout_seconds})"
            cause = f"no answer in {self.timeout_seconds:g} seconds"
            return Unavailable(f"The database took longer than {limit}.", cause, is_slow=True)
        if isinstance(error, OSError) or self.raw.is_closed():
            message, is_to_blame = _LOST, True
        elif isinstance(
            error, asyncpg.InvalidCachedStatementError | asyncpg.OutdatedSchemaCacheError
        ):
            message, is_to_blame = _OUTDATED, True
        elif known := _PASSING.get(state) or _PASSING.get(state[:2]):
            message, is_to_blame = known
        elif isinstance(error, asyncpg.UniqueViolationError):
            return Duplicate(cause)
        else:
            if isinstance(error, asyncpg.PostgresError):
                # The error may be logged, and its detail can quote a row that holds a secret.
                error.detail = None
            return error
        return Unavailable(message, cause, blames_connection=is_to_blame)

    @asynccontextmanager
    async def transaction(
        self, begin: str | None = "locks.begin", *, may_cancel_commit: bool = True
    ) -> AsyncIterator["Connection"]:
        """With no `begin`, it ends a transaction that has begun already. One that begins inside
        another can be rolled back alone, and is committed with that other."""
        is_inner = bool(begin) and self.raw.is_in_transaction()
        try:
            if is_inner:
                await self.script("locks.savepoint")
            if begin:
                await self.script(begin)
            yield self
            if is_inner:
                await self.script("locks.release_savepoint")
            elif may_cancel_commit:
                await self.script("locks.commit")
            else:
                await self._commit_or_hang_up()
        except BaseException:
            await self._roll_back("locks.rollback_to_savepoint" if is_inner else "locks.rollback")
            raise

    async def _commit_or_hang_up(self) -> None:
        """A commit that is cancelled while it waits for a standby shows its work, which a failover
        may then lose. One whose client hangs up goes on waiting, and keeps its locks."""
        committing = asyncio.create_task(self.raw.execute(bind("locks.commit", {})[0]))
        try:
            with tracing.statement("locks.commit"):
                async with asyncio.timeout(self.timeout_seconds):
                    await asyncio.shield(committing)
        except Exception as error:
            raise self._explained(error) from None
        finally:
            if not committing.done():
                self.raw.terminate()
                committing.cancel()

    async def _roll_back(self, query: str) -> None:
        try:
            async with asyncio.timeout(CONNECT_TIMEOUT_SECONDS):
                await self.script(query)
        except BaseException as error:
            # Hanging up rolls back too, and the first error is the one worth reporting.
            self.raw.terminate()
            if not isinstance(error, Exception):
                raise


@asynccontextmanager
async def connect(url: str) -> AsyncIterator[Connection]:
    """A connection for a command's long work: no pool and no statement timeout."""
    try:
        raw = await Dialer(url, CONNECT_TIMEOUT_SECONDS).open()
    except Unavailable as error:
        raise SetupError(f"Cannot connect to the database: {error.cause}") from None
    try:
        await install_codecs(raw)
        yield Connection(raw, None)
    finally:
        raw.terminate()
