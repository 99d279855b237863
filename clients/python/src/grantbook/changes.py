"""Follows the server's word of changes, and says for how long the copies can be trusted."""

import asyncio
import logging
import random
from collections.abc import Callable
from math import inf

from grantbook.clock import ServerClock, elapsed
from grantbook.copies import Copies, Mark, names_of
from grantbook.errors import GrantbookError, KeyRefused, Unavailable
from grantbook.options import Settings
from grantbook.transport import UNREACHABLE, Transport, document
from grantbook.values import Data

PAUSE_SECONDS = 1
_BEAT_SECONDS = 1
# With no beat for this long, the process was frozen and nobody was listening.
_FROZEN_SECONDS = 2.5

log = logging.getLogger("grantbook")


class Changes:
    def __init__(
        self, transport: Transport, copies: Copies, clock: ServerClock, settings: Settings
    ) -> None:
        self._transport, self._copies = transport, copies
        self._clock, self._settings = clock, settings
        self.on_mark: Callable[[Mark], None] = lambda _: None
        self.on_thaw: Callable[[], None] = lambda: None
        # It is also told whether the server has answered from the first request on.
        self.on_database: Callable[[str, bool], None] = lambda *_: None
        self.cursor: str | None = None
        self.database_id: str | None = None
        # `changes` has failed twice running, so a copy is given at once, as stale.
        self.is_cut_off = False
        # These are by `elapsed`. Until `paused_until`, no check waits for the server.
        self.heard_at = self.paused_until = self.cursor_asked_at = -inf
        self._trusted_until = self._thawed_at = -inf
        self._beat_at = inf
        self._has_failed = False
        self._first_reply: asyncio.Task[None] | None = None
        self._long_wait: asyncio.Task[None] | None = None
        self._tasks: list[asyncio.Task[None]] = []

    async def greet(self, *, again: bool = False) -> None:
        """Learns the server's time and its database, for a client that follows no changes."""
        if again or not self._clock.is_set:
            await self._ask(None, 0)

    async def start(self) -> None:
        """Takes a cursor before the first snapshot, so that no change can fall between them."""
        if self._first_reply is None:
            self._first_reply = asyncio.create_task(self._hear(0))
            self._tasks += map(
                asyncio.create_task, (self._follow(self._first_reply), self._pulse())
            )
        if not self._first_reply.done():
            try:
                await asyncio.shield(self._first_reply)
            except Unavailable as outage:
                # With only its primary down, the server may still answer from a replica.
                if outage.code == UNREACHABLE:
                    raise

    def beat(self) -> None:
        """After a freeze, what waits in the sockets is old, so only a new reply is trusted."""
        if (now := elapsed()) - self._beat_at > _FROZEN_SECONDS:
            self._thawed_at, self._trusted_until = now, -inf
            self.on_thaw()
            if self._long_wait and self._long_wait is not asyncio.current_task():
                self._long_wait.cancel()
        self._beat_at = now
        self._copies.trusted_until = min(self._trusted_until, now + _FROZEN_SECONDS)

    async def _pulse(self) -> None:
        while True:
            self.beat()
            await asyncio.sleep(_BEAT_SECONDS)

    async def _follow(self, asking: "asyncio.Task[None]") -> None:
        failures = 0
        while True:
            await asyncio.wait([asking])
            error = None if asking.cancelled() else asking.exception()
            failures = failures + 1 if error else 0
            if error:
                self._doubt(error, failures)
            if failures > 1:
                await asyncio.sleep(random.uniform(0.25, PAUSE_SECONDS))
            # After a failure or a freeze, a long wait would outlast the trust that is left.
            wait = self._settings.wait_seconds
            may_wait = elapsed() + wait < self._trusted_until
            asking = asyncio.create_task(self._hear(wait if may_wait else 0))
            self._long_wait = asking if may_wait else None

    def _doubt(self, error: BaseException, failures: int) -> None:
        """After one failure, each check asks for itself. After two, none waits for that."""
        self._copies.trusted_until = self._trusted_until = -inf
        self.is_cut_off = isinstance(error, Unavailable) and failures > 1
        is_gone = isinstance(error, Unavailable) and error.code == UNREACHABLE
        self.paused_until = inf if is_gone and failures > 1 else -inf
        if not isinstance(error, GrantbookError):
            log.error("A change could not be handled, so all is read again.", exc_info=error)
            self.cursor = None
        elif failures == 2:
            log.warning("Grantbook's changes cannot be followed: %s", error)

    async def _ask(self, after: str | None, wait: int) -> Data:
        asked, sent_at = {"after": after, "waitSeconds": wait}, elapsed()
        seconds = wait + self._settings.timeout_seconds
        try:
            data = await self._transport.send(document("Changes"), asked, seconds)
        except GrantbookError as error:
            if isinstance(error, KeyRefused) and self.database_id is None:
                self._note_database(error.database_id)
            self._has_failed = True
            raise
        reply: Data = data["changes"]
        self._clock.note(reply["asOf"], sent_at)
        self._note_database(reply["databaseId"])
        return reply

    def _note_database(self, database_id: str | None) -> None:
        if database_id and database_id != self.database_id:
            is_first_reply = self.database_id is None and not self._has_failed
            self.database_id = database_id
            self.on_database(database_id, is_first_reply)

    async def _hear(self, wait: int) -> None:
        sent_at = elapsed()
        reply = await self._ask(self.cursor, wait)
        self.beat()
        is_everything = reply["isEverything"] or self.cursor is None
        if self.is_cut_off:
            log.info("Grantbook answers again.")
        self.cursor, self.cursor_asked_at = reply["cursor"], sent_at
        self.is_cut_off, self.paused_until = False, -inf
        if is_everything or reply["isAllUsage"]:
            self.on_mark(Mark(None, is_usage_only=not is_everything))
        for is_usage_only in (True, False):
            named = [o for o in reply["organizations"] if o["isUsageOnly"] == is_usage_only]
            if names := {name for o in named for name in names_of(o["id"], o["externalId"])}:
                self.on_mark(Mark(names, is_usage_only))
        if sent_at >= self._thawed_at:
            self.heard_at = min(elapsed(), sent_at + wait)
            patience = self._settings.wait_seconds + self._settings.timeout_seconds
            self._trusted_until = self.heard_at + patience
            self.beat()
