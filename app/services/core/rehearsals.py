"""Runs real writes and reads in one transaction that is then rolled back."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from typing import Any

from app.db.connection import Connection, Row
from app.db.errors import Unavailable
from app.services.core.session import Runtime
from app.services.core.transactions import READING_CATALOG, Undo


class _OneTransaction:
    """Stands in for the pool. After a write that was refused, only rolling back is left."""

    def __init__(self, connection: Connection) -> None:
        self.connection: Connection | None = connection

    async def fetch(self, query: str, /, **parameters: Any) -> list[Row]:
        # A batch's task can outlive its request, and must not reach the connection's next user.
        if self.connection is None:
            raise Unavailable("The rehearsal is over.")
        return await self.connection.fetch(query, **parameters)

    @asynccontextmanager
    async def transaction(
        self, begin: str = "", *, may_cancel_commit: bool = True
    ) -> AsyncIterator[Any]:
        yield self


@asynccontextmanager
async def rehearsal(runtime: Runtime) -> AsyncIterator[Callable[[], Runtime]]:
    """Gives a maker of runtimes. Take a new one for each step, so that nothing kept is stale."""
    with suppress(Undo):
        async with runtime.db.transaction(READING_CATALOG) as connection:
            store = _OneTransaction(connection)
            try:
                yield lambda: Runtime(store, runtime.clock, runtime.expiring_soon, is_sandbox=False)
            finally:
                store.connection = None
            raise Undo
