"""Tells a slow statement from a dead connection, by asking PostgreSQL on a new one."""

import asyncio
from collections.abc import Awaitable
from typing import TypeVar

from app.db.connection import Connection
from app.db.dialer import FULL, Dialer
from app.db.errors import Unavailable

T = TypeVar("T")

_PATIENCE_SECONDS = 2


class SilenceWatch:
    def __init__(self, dialer: Dialer, statement_timeout_seconds: float) -> None:
        self._dialer = dialer
        self._patience_seconds = min(_PATIENCE_SECONDS, statement_timeout_seconds / 2)
        # Each statement that is overdue, by the connection that it waits on.
        self._overdue: dict[Connection, object] = {}
        self._asking: asyncio.Task[None] | None = None

    async def watching(self, connection: Connection, statement: Awaitable[T]) -> T:
        """Hangs up if PostgreSQL is not at work on it, which fails it as a lost connection."""
        loop = asyncio.get_running_loop()
        timer = loop.call_later(self._patience_seconds, self._suspect, connection)
        try:
            return await statement
        finally:
            timer.cancel()
            self._overdue.pop(connection, None)

    def close(self) -> None:
        if self._asking:
            self._asking.cancel()

    def _suspect(self, connection: Connection) -> None:
        self._overdue[connection] = object()
        # One question serves all that are overdue, so it costs one connection at most.
        if self._asking is None or self._asking.done():
            self._asking = asyncio.create_task(self._hang_up_on_the_dead())

    async def _hang_up_on_the_dead(self) -> None:
        while suspects := dict(self._overdue):
            for connection in await self._dead(list(suspects)):
                if self._overdue.get(connection) is suspects[connection]:
                    connection.raw.terminate()
            await asyncio.sleep(self._patience_seconds / 2)

    async def _dead(self, suspects: list[Connection]) -> list[Connection]:
        try:
            raw = await self._dialer.open()
        except Unavailable as error:
            return [] if str(error) == FULL else suspects
        told = raw.get_server_pid()
        try:
            [(own, working)] = await Connection(raw, _PATIENCE_SECONDS).fetch(
                "silence.working", seconds=self._patience_seconds / 2
            )
        except Exception:
            return []  # The statement timeout decides.
        finally:
            raw.terminate()
        if own != told:
            # A pooler hides which process serves a connection, so any slow one may be ours.
            return [] if working else suspects
        still_open = (each for each in suspects if not each.raw.is_closed())
        return [each for each in still_open if each.raw.get_server_pid() not in working]
