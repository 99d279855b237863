"""Answers a check that memory could not: from the server or, in an outage, from what is known."""

import asyncio
import logging
from contextlib import suppress
from dataclasses import replace
from math import inf

from grantbook.answers import Answer, unavailable
from grantbook.changes import Changes
from grantbook.clock import ServerClock, elapsed
from grantbook.copies import Copies, Copy, Mark, Scope, Table, parts_of, without_member
from grantbook.errors import UnknownFeature
from grantbook.options import Settings
from grantbook.snapshots import Snapshots
from grantbook.store import Store
from grantbook.threads import in_thread
from grantbook.values import entity

_TIDY_SECONDS = 600

log = logging.getLogger("grantbook")


class Checks:
    def __init__(
        self,
        snapshots: Snapshots,
        copies: Copies,
        changes: Changes,
        clock: ServerClock,
        store: Store | None,
        settings: Settings,
    ) -> None:
        self._snapshots, self._copies, self._changes = snapshots, copies, changes
        self._clock, self._store, self._settings = clock, store, settings

    async def read(self, scope: Scope, key: str) -> Answer:
        # In an outage too, a mistake must not pass for a denial.
        for named in parts_of(scope)[1:]:
            entity(named)
        self._changes.beat()
        # It may have arrived while this check waited for the client's thread.
        if (answer := self._copies.fresh(scope, key)) is not None:
            return answer
        copy = self._copies.find(scope)
        if copy and copy.answer(key) is None and self._is_current(copy):
            raise _unknown(key)
        last = self._last_answer(scope, key) if self._changes.is_cut_off else None
        may_ask = last is None and elapsed() >= self._changes.paused_until
        if may_ask and (copy := await self._fetch(scope, copy)):
            if (answer := copy.answer(key)) is None:
                raise _unknown(key)
            return answer
        last = self._last_answer(scope, key) if last is None else last
        return unavailable(key, self._settings.fallback.get(key)) if last is None else last

    async def _fetch(self, scope: Scope, held: Copy | None) -> Copy | None:
        if held and held.scope != scope:
            # One read serves all members, unless their answers have come to differ.
            shared = await self._snapshots.read(held.scope)
            if shared is None or shared.is_for_everyone:
                return shared
        return await self._snapshots.read(scope)

    def wrote(self, mark: Mark) -> None:
        """So that the next answer includes this client's own write."""
        self._snapshots.wrote_at = elapsed()
        self._snapshots.mark(mark)

    async def settle_doubts(self, names: set[str]) -> None:
        """Waits to learn what a write has left, so that an outage right after it denies no more."""
        reads = [self._snapshots.read(c.scope) for c in self._copies.of(names) if c.is_in_doubt]
        with suppress(TimeoutError):
            async with asyncio.timeout(self._settings.timeout_seconds):
                await asyncio.gather(*reads, return_exceptions=True)

    def _is_current(self, copy: Copy) -> bool:
        return elapsed() < self._copies.trusted_until and self._clock.now() < copy.until

    def _last_answer(self, scope: Scope, key: str) -> Answer | None:
        copy = self._copies.find(scope) or self._stored_copy(scope)
        if copy is None or (answer := copy.answer(key)) is None:
            return None
        if answer and (copy.is_in_doubt or key in copy.balances.spent_keys):
            cause = f"Grantbook cannot be reached, and this client may have taken {key!r} away."
            return Answer(key, False, "UNAVAILABLE", cause, is_stale=True)
        if answer.allowed_until and self._clock.now() >= answer.allowed_until.timestamp():
            return Answer(key, False, "EXPIRED", f"{key!r} has expired.", is_stale=True)
        marked_at = min(copy.marked_at, copy.balances.marked_at if answer.balance else inf)
        known_at = marked_at if marked_at < inf else self._changes.heard_at
        is_too_old = elapsed() - known_at > self._settings.max_stale_seconds
        return None if is_too_old else replace(answer, is_stale=True)

    def _stored_copy(self, scope: Scope) -> Copy | None:
        for stored in dict.fromkeys((scope, without_member(scope))):
            if self._store and not self._copies.find(stored):
                with suppress(OSError, ValueError, LookupError, TypeError, ArithmeticError):
                    self._restore(self._store, stored)
        return self._copies.find(scope)

    def _restore(self, store: Store, scope: Scope) -> None:
        saved, age_seconds = store.answers(scope)
        metered = [each for each in saved["features"] if each.get("balance")]
        table = Table("", [each for each in saved["features"] if not each.get("balance")], False)
        # It joins no group, whose balances may be newer.
        group = "" if saved.get("group", "") is not None else None
        snapshot = {"endings": [], **saved, "metered": metered, "group": group}
        (copy := self._copies.add(scope, snapshot, table)).mark(Mark(None))
        copy.marked_at -= age_seconds

    async def keep_tidy(self) -> None:
        while self._store:
            await asyncio.sleep(_TIDY_SECONDS)
            await self.tidy()

    async def tidy(self) -> None:
        if (store := self._store) and self._changes.cursor and not self._changes.is_cut_off:
            current = [copy.scope for copy in self._copies.of(None) if self._is_current(copy)]
            try:
                await in_thread(lambda: store.tidy(current, self._settings.max_stale_seconds))
            except OSError as error:
                log.error("The store cannot be tidied: %s", error)


def _unknown(key: str) -> UnknownFeature:
    return UnknownFeature("UNKNOWN_FEATURE", f"No feature has the key {key!r}.")
