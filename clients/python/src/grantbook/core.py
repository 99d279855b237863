"""One client's parts, and the thread that they run on.

All I/O is done by one event loop on that thread, so the parts need no locks, and the same code
serves callers that block and callers that await.
"""

import asyncio
import atexit
import os
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from typing import Any, TypeVar

from grantbook.calls import Calls
from grantbook.checks import Checks
from grantbook.clock import ServerClock
from grantbook.copies import Copies
from grantbook.errors import GrantbookError
from grantbook.options import Settings
from grantbook.store import Store
from grantbook.transport import Transport
from grantbook.usage import Outbox

T = TypeVar("T")
_Work = Callable[[], Coroutine[Any, Any, T]]

_open: set["Core"] = set()
# A fork's child must not close its parent's sockets or loop, so it keeps them from the collector.
_inherited: list[object] = []


class Core:
    def __init__(self, connect: Callable[[], Transport], settings: Settings) -> None:
        self._connect, self._settings = connect, settings
        self._store = None if settings.store is None else Store(settings.store)
        self._clock = ServerClock()
        self.copies = Copies(self._clock, settings.max_copies)
        self._is_closed = False
        self._build()
        _open.add(self)
        if self._store and self._store.usage_names():
            self.loop()

    def _build(self) -> None:
        self._transport, shared = self._connect(), (self._clock, self._store, self._settings)
        self.checks = Checks(self._transport, self.copies, *shared)
        self.outbox = Outbox(self._transport, self.checks, *shared)
        self.calls = Calls(self._transport, self.checks, self.outbox, self._settings)
        self._loop: asyncio.AbstractEventLoop | None = None
        self._starting = threading.Lock()

    def loop(self) -> asyncio.AbstractEventLoop:
        """Started at first use."""
        if self._is_closed:
            raise GrantbookError("CLOSED", "This client has been closed.")
        if self._loop is None:
            with self._starting:
                if self._loop is None:
                    loop = asyncio.new_event_loop()
                    self._sender = loop.create_task(self.outbox.keep_sending())
                    threading.Thread(
                        target=_run, args=(loop,), name="grantbook", daemon=True
                    ).start()
                    self._loop = loop
        return self._loop

    def wait(self, work: _Work[T]) -> T:
        return self._submit(work).result()

    async def wait_async(self, work: _Work[T]) -> T:
        # A caller that is cancelled must not leave a write half retried.
        return await asyncio.shield(asyncio.wrap_future(self._submit(work)))

    def _submit(self, work: _Work[T]) -> "Future[T]":
        loop = self.loop()
        return asyncio.run_coroutine_threadsafe(work(), loop)

    def close(self) -> None:
        _open.discard(self)
        loop, was_closed, self._is_closed = self._loop, self._is_closed, True
        if loop and not was_closed:
            asyncio.run_coroutine_threadsafe(self._wind_down(), loop).result()
            loop.call_soon_threadsafe(loop.stop)
        self.copies.trusted_until = float("-inf")

    async def _wind_down(self) -> None:
        await self.outbox.flush()
        self.checks.tidy()
        while others := asyncio.all_tasks() - {asyncio.current_task()}:
            for task in others:
                task.cancel()
            await asyncio.gather(*others, return_exceptions=True)
        self.outbox.give_up()
        await self._transport.close()

    def restart_in_child(self) -> None:
        """The thread is gone. What waits in memory is the parent's to send."""
        _inherited.append(vars(self).copy())
        # Made anew, since the fork may have caught the thread in the middle of a change.
        old, self.copies = self.copies, Copies(self._clock, self._settings.max_copies)
        for scope, copy in old.items():
            copy.mark(is_usage_only=False)
            self.copies.put(scope, copy)
        self._build()


def _run(loop: asyncio.AbstractEventLoop) -> None:
    loop.run_forever()
    loop.close()


def _after_fork() -> None:
    for core in _open:
        core.restart_in_child()


def _flush_all() -> None:
    for core in list(_open):
        if core._loop:
            core.wait(core.outbox.flush)


def _close_all() -> None:
    for core in list(_open):
        core.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
atexit.register(_close_all)
# By the time of `atexit`, no thread can be started to look up the server's name.
getattr(threading, "_register_atexit", atexit.register)(_flush_all)
