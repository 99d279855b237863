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
from contextlib import suppress
from math import inf
from pathlib import Path
from typing import Any, TypeVar

from grantbook.calls import Calls
from grantbook.changes import Changes
from grantbook.checks import Checks
from grantbook.clock import ServerClock, elapsed
from grantbook.copies import Copies, Mark
from grantbook.delivery import Delivery
from grantbook.errors import GrantbookError
from grantbook.leaving import Leaving
from grantbook.options import Settings
from grantbook.requests import Requests
from grantbook.snapshots import Snapshots
from grantbook.store import Store
from grantbook.threads import Loop
from grantbook.transport import Transport
from grantbook.usage import Outbox

T = TypeVar("T")
_Work = Callable[[], Coroutine[Any, Any, T]]

# A process that is ending waits this long for a server that makes no progress, and only once.
_PATIENCE_SECONDS = 3
_HOPELESS_SECONDS = 10

_open: set["Core"] = set()
# A fork's child must not close its parent's sockets or loop, so it keeps them from the collector.
_inherited: list[object] = []


class Core:
    def __init__(
        self,
        connect: Callable[[], Transport],
        settings: Settings,
        key_hash: str = "",
        default_folder: Callable[[], Path | None] = lambda: None,
    ) -> None:
        self._connect, self._settings, self._key_hash = connect, settings, key_hash
        self._folder = default_folder() if settings.store is None else settings.store
        if settings.store:
            self._folder = Path(settings.store).absolute()
            Store(self._folder).create()
        self._clock = ServerClock()
        self.copies = Copies(self._clock, settings.max_copies)
        self._is_closed = False
        self._build(None)
        _open.add(self)
        if self.outbox.has_work():
            self.loop()

    def _build(self, database_id: str | None) -> None:
        clock, copies, settings = self._clock, self.copies, self._settings
        transport = self._transport = self._connect()
        store = Store(self._folder) if self._folder else None
        for_answers = store if settings.store else None
        changes = self._changes = Changes(transport, copies, clock, settings)
        changes.database_id = database_id
        snapshots = Snapshots(transport, copies, changes, clock, for_answers, settings)
        self.checks = Checks(snapshots, copies, changes, clock, for_answers, settings)
        delivery = Delivery(transport, self.checks.wrote)
        self.outbox = Outbox(delivery, changes, clock, store, self._key_hash, settings)
        self.calls = Calls(Requests(transport, self.checks, changes, self.outbox, settings))
        self._loop: Loop | None = None
        self._starting = threading.RLock()
        self._hopeless_until = -inf

    def loop(self) -> Loop:
        """Started at first use."""
        self.require_open()
        if self._loop is None:
            with self._starting:
                if self._loop is None:
                    loop = Loop()
                    work = self.outbox.keep_sending(), self.checks.keep_tidy()
                    self._tasks = list(map(loop.create_task, work))
                    loop.start()
                    self._loop = loop
        return self._loop

    def require_open(self) -> None:
        if self._is_closed:
            raise GrantbookError("CLOSED", "This client has been closed.")

    def tracked(self) -> None:
        """Call it after each write to the outbox."""
        if not self.outbox.has_tracked_this_tick:
            self.outbox.has_tracked_this_tick = True
            _leaving.watch()
            self.loop()
        if _leaving.is_asked:
            self.send_before_leaving()

    def wait(self, work: _Work[T]) -> T:
        return self._submit(work).result()

    async def wait_async(self, work: _Work[T]) -> T:
        # A caller that is cancelled must not leave a write half retried.
        return await asyncio.shield(asyncio.wrap_future(self._submit(work)))

    def _submit(self, work: _Work[T]) -> "Future[T]":
        loop = self.loop()
        return asyncio.run_coroutine_threadsafe(work(), loop)

    def send_before_leaving(self) -> None:
        """It waits on this thread, so that the deadline holds even if the client's own is stuck."""
        # Python 3.12 starts no thread at exit.
        with suppress(OSError, RuntimeError, GrantbookError):
            if elapsed() < self._hopeless_until or not self.outbox.has_work():
                return
            flushing, delivery, seen = self._submit(self.outbox.flush), self.outbox.delivery, -1
            while seen != (seen := delivery.progress):
                with suppress(TimeoutError):
                    began = elapsed()
                    if flushing.result(_PATIENCE_SECONDS) or elapsed() - began < 1:
                        return
                    break
            self._hopeless_until = elapsed() + _HOPELESS_SECONDS

    def close(self) -> None:
        self.send_before_leaving()
        _open.discard(self)
        loop, was_closed, self._is_closed = self._loop, self._is_closed, True
        if loop and not was_closed:
            asyncio.run_coroutine_threadsafe(self._wind_down(), loop).result()
            loop.call_soon_threadsafe(loop.stop)
        self.copies.trusted_until = -inf

    async def _wind_down(self) -> None:
        await self.checks.tidy()
        while others := asyncio.all_tasks() - {asyncio.current_task()}:
            for task in others:
                task.cancel()
            await asyncio.wait(others, timeout=0.1)
        self.outbox.give_up()
        await self._transport.close()

    def restart_in_child(self) -> None:
        """The thread is gone. What waits in memory is the parent's to send."""
        _inherited.append(vars(self).copy())
        # Made anew, since the fork may have caught the thread in the middle of a change.
        old, self.copies = self.copies, Copies(self._clock, self._settings.max_copies)
        for copy in old.of(None):
            copy.mark(Mark(None))
            copy.is_used = False
            self.copies.put(copy)
        self._build(self._changes.database_id)


def _send_all() -> None:
    for core in list(_open):
        core.send_before_leaving()


def _close_all() -> None:
    for core in list(_open):
        core.close()


def _in_child() -> None:
    _leaving.is_asked = False
    for core in _open:
        core.restart_in_child()


def _in_parent() -> None:
    """Its children may track, and a container ends with its first process."""
    if any(core._folder for core in _open):
        _leaving.watch()


_leaving = Leaving(_send_all)
atexit.register(_close_all)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_in_child, after_in_parent=_in_parent)
    # Registered last, so that a child gets a waiting signal only once its clients are its own.
    _after = _leaving.after_fork
    os.register_at_fork(before=_leaving.before_fork, after_in_child=_after, after_in_parent=_after)
