"""Keeps the copies current: reads snapshots, follows `changes`, and rides out an outage."""

import asyncio
import logging
import random
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import inf

from grantbook.answers import Answer, unavailable
from grantbook.clock import ServerClock, elapsed
from grantbook.copies import Copies, Copy, Scope, names_of
from grantbook.errors import GrantbookError, Unavailable, UnknownFeature
from grantbook.options import Settings
from grantbook.store import Store
from grantbook.transport import UNREACHABLE, Transport, document
from grantbook.values import Data, entity

_PAUSE_SECONDS = 1
_TIDY_SECONDS = 600

log = logging.getLogger("grantbook")


@dataclass(slots=True)
class _Flight:
    """A snapshot on its way, and the marks that it would have got had it been here."""

    task: "asyncio.Task[Copy | None]"
    marks: list[tuple[set[str] | None, bool]] = field(default_factory=list)


class Checks:
    def __init__(
        self,
        transport: Transport,
        copies: Copies,
        clock: ServerClock,
        store: Store | None,
        settings: Settings,
    ) -> None:
        self._transport, self._copies, self._clock = transport, copies, clock
        self._store, self._settings = store, settings
        self._flights: dict[Scope, _Flight] = {}
        self._cursor: str | None = None
        self._first_reply: asyncio.Task[None] | None = None
        self._follower: asyncio.Task[None] | None = None
        # `changes` has failed twice running, so a copy is given at once, as stale.
        self._is_cut_off = False
        # These are by `elapsed`. Until `_paused_until`, no check waits for the server.
        self._heard_at = self._paused_until = self._tidied_at = -inf
        # The cursor covers the writes that ended before it was asked for.
        self._wrote_at, self._cursor_asked_at = -inf, -inf

    async def read(self, scope: Scope, key: str) -> Answer:
        """For a check that the copies could not answer."""
        # In an outage too, a mistake must not pass for a denial.
        for named in () if isinstance(scope, str) else scope[1:]:
            entity(named)
        copy = self._copies.get(scope)
        if copy and copy.answer(key) is None and self._is_current(copy):
            raise _unknown(key)
        last = self._last_answer(scope, key) if self._is_cut_off else None
        if last is None and elapsed() >= self._paused_until and (copy := await self._fetch(scope)):
            if (answer := copy.answer(key)) is None:
                raise _unknown(key)
            return answer
        last = self._last_answer(scope, key) if last is None else last
        return unavailable(key, self._settings.fallback.get(key)) if last is None else last

    def wrote(self, names: Iterable[str] | None, is_usage_only: bool) -> None:
        """So that the next answer includes this client's own write."""
        self._wrote_at = elapsed()
        self._mark(names, is_usage_only)

    def _mark(self, names: Iterable[str] | None, is_usage_only: bool) -> None:
        named = None if names is None else set(names)
        self._copies.mark(named, is_usage_only)
        for flight in self._flights.values():
            flight.marks.append((named, is_usage_only))

    def _is_current(self, copy: Copy) -> bool:
        return elapsed() < self._copies.trusted_until and self._clock.now() < copy.until

    def _last_answer(self, scope: Scope, key: str) -> Answer | None:
        copy = self._copies.get(scope) or self._stored_copy(scope)
        if copy is None or (answer := copy.answer(key)) is None:
            return None
        known_at = copy.marked_at if copy.marked_at < inf else self._heard_at
        is_too_old = elapsed() - known_at > self._settings.max_stale_seconds
        return None if is_too_old else replace(answer, is_stale=True)

    def _stored_copy(self, scope: Scope) -> Copy | None:
        if self._store:
            with suppress(OSError, ValueError, LookupError, TypeError, ArithmeticError):
                snapshot, age_seconds = self._store.answers(scope)
                (copy := Copy(scope, snapshot)).mark(is_usage_only=False)
                copy.marked_at -= age_seconds
                self._copies.put(scope, copy)
                return copy
        return None

    async def _fetch(self, scope: Scope) -> Copy | None:
        """None if the server did not answer."""
        if flight := self._flights.get(scope):
            # It set out before this check, so it will do only if nothing has changed since.
            had_marks = len(flight.marks)
            copy = await asyncio.shield(flight.task)
            if copy is None or not (had_marks and copy.metered_until == -inf):
                return copy
        if (flight := self._flights.get(scope)) is None:
            flight = self._flights[scope] = _Flight(asyncio.create_task(self._fly(scope)))
        return await asyncio.shield(flight.task)

    async def _fly(self, scope: Scope) -> Copy | None:
        flight = self._flights[scope]
        try:
            await self.start()
            flight.marks.clear()
            is_followed, snapshot = self._cursor is not None, await self._snapshot(scope)
        except Unavailable as outage:
            log.warning("A check could not ask Grantbook: %s", outage)
            if outage.code in (UNREACHABLE, "UNAVAILABLE"):
                self._paused_until = max(self._paused_until, elapsed() + _PAUSE_SECONDS)
            return None
        finally:
            del self._flights[scope]
        copy = Copy(scope, snapshot)
        for names, is_usage_only in flight.marks:
            if names is None or not names.isdisjoint(copy.names):
                copy.mark(is_usage_only)
        if self._is_cut_off or not is_followed:
            copy.mark(is_usage_only=False)
        self._copies.put(scope, copy)
        if self._store:
            try:
                self._store.save_answers(scope, snapshot)
            except OSError as error:
                log.error("Answers cannot be stored, so they will not survive a restart: %s", error)
        return copy

    async def _snapshot(self, scope: Scope) -> Data:
        organization, member, resource = (scope, None, None) if isinstance(scope, str) else scope
        asked: Data = {"organizationId": organization, "after": self._cursor}
        asked |= {"beneficiary": entity(member), "resource": entity(resource)}
        sent_at, seconds = elapsed(), self._settings.timeout_seconds
        on_primary = self._wrote_at >= self._cursor_asked_at
        data = await self._transport.send(
            document("Snapshot"), asked, seconds, on_primary=on_primary
        )
        snapshot: Data = data["snapshot"]
        self._clock.note(snapshot["asOf"], sent_at)
        return snapshot

    async def start(self) -> None:
        """Takes a cursor before the first snapshot, so that no change can fall between them."""
        if self._first_reply is None:
            self._first_reply = asyncio.create_task(self._ask_for_changes(0))
            self._follower = asyncio.create_task(self._follow(self._first_reply))
        if not self._first_reply.done():
            try:
                await asyncio.shield(self._first_reply)
            except Unavailable as outage:
                # With only its primary down, the server may still answer from a replica.
                if outage.code == UNREACHABLE:
                    raise

    async def _follow(self, first_reply: "asyncio.Task[None]") -> None:
        failures, asking = 0, first_reply
        while True:
            try:
                await asking
                failures = 0
            except Exception as error:
                failures += 1
                self._doubt(error, failures)
                if failures > 1:
                    await asyncio.sleep(random.uniform(0.25, _PAUSE_SECONDS))
            if elapsed() - self._tidied_at > _TIDY_SECONDS and not failures:
                await asyncio.to_thread(self.tidy)
            # After a failure or a freeze, a long wait would outlast the trust that is left.
            wait = self._settings.wait_seconds
            may_wait = elapsed() + wait < self._copies.trusted_until
            asking = asyncio.create_task(self._ask_for_changes(wait if may_wait else 0))

    def _doubt(self, error: Exception, failures: int) -> None:
        """After one failure, each check asks for itself. After two, none waits for that."""
        self._copies.trusted_until = -inf
        is_outage = isinstance(error, Unavailable)
        self._is_cut_off = is_outage and failures > 1
        is_gone = isinstance(error, Unavailable) and error.code == UNREACHABLE
        self._paused_until = inf if is_gone and failures > 1 else -inf
        if not isinstance(error, GrantbookError):
            log.error("A change could not be handled, so all is read again.", exc_info=error)
            self._cursor = None
        elif failures == 2:
            log.warning("Grantbook's changes cannot be followed: %s", error)

    async def _ask_for_changes(self, wait: int) -> None:
        usual, grace = self._settings.wait_seconds, self._settings.timeout_seconds
        sent_at = elapsed()
        asked = {"after": self._cursor, "waitSeconds": wait}
        reply = (await self._transport.send(document("Changes"), asked, wait + grace))["changes"]
        self._clock.note(reply["asOf"], sent_at)
        if reply["isEverything"] or self._cursor is None:
            self._mark(None, is_usage_only=False)
        elif reply["isAllUsage"]:
            self._mark(None, is_usage_only=True)
        for is_usage_only in (True, False):
            named = [o for o in reply["organizations"] if o["isUsageOnly"] == is_usage_only]
            if named:
                self._mark(
                    (n for o in named for n in names_of(o["id"], o["externalId"])), is_usage_only
                )
        if self._is_cut_off:
            log.info("Grantbook answers again.")
        self._cursor, self._cursor_asked_at = reply["cursor"], sent_at
        self._is_cut_off, self._paused_until = False, -inf
        # If this process was frozen meanwhile, the reply is older than it seems.
        self._heard_at = min(elapsed(), sent_at + wait)
        self._copies.trusted_until = self._heard_at + usual + grace

    def tidy(self) -> None:
        self._tidied_at = elapsed()
        if self._store:
            current = [scope for scope, copy in self._copies.items() if self._is_current(copy)]
            try:
                self._store.tidy(current, self._settings.max_stale_seconds)
            except OSError as error:
                log.error("The store cannot be tidied: %s", error)


def _unknown(key: str) -> UnknownFeature:
    return UnknownFeature("UNKNOWN_FEATURE", f"No feature has the key {key!r}.")
