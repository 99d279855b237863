"""Reads snapshots, many in one request. Waiting for a turn is never taken for an outage."""

import asyncio
import logging
from collections import deque
from dataclasses import dataclass, field
from itertools import chain, islice
from math import inf
from weakref import WeakValueDictionary

from grantbook.changes import PAUSE_SECONDS, Changes
from grantbook.clock import ServerClock, elapsed
from grantbook.copies import Copies, Copy, Mark, Scope, Table, parts_of
from grantbook.errors import GrantbookError, KeyRefused, Unavailable
from grantbook.options import Settings
from grantbook.store import Store
from grantbook.transport import UNREACHABLE, Transport, document
from grantbook.values import Data, entity, given

_MOST_IN_REQUEST = 100
_MOST_REQUESTS = 2
_RECENT_TABLES = 20

log = logging.getLogger("grantbook")

# None if the server did not answer.
_Outcome = Copy | Exception | None


@dataclass(slots=True)
class _Read:
    scope: Scope
    outcome: "asyncio.Future[_Outcome]" = field(default_factory=asyncio.Future)
    is_awaited: bool = False
    # Once it has set out, the marks that its copy would have got, had it been here.
    marks: list[Mark] = field(default_factory=list)


class Snapshots:
    def __init__(
        self,
        transport: Transport,
        copies: Copies,
        changes: Changes,
        clock: ServerClock,
        store: Store | None,
        settings: Settings,
    ) -> None:
        self._transport, self._copies, self._changes = transport, copies, changes
        self._clock, self._store, self._settings = clock, store, settings
        # Those that a check waits for go first.
        self._awaited: dict[Scope, _Read] = {}
        self._background: dict[Scope, _Read] = {}
        self._on_their_way: dict[Scope, _Read] = {}
        self._senders: set[asyncio.Task[None]] = set()
        self._marks_on_the_way: dict[int, list[Mark]] = {}
        self._tables: WeakValueDictionary[str, Table] = WeakValueDictionary()
        self._recent_tables: deque[Table] = deque(maxlen=_RECENT_TABLES)
        # The cursor covers the writes that ended before it was asked for.
        self.wrote_at = -inf
        changes.on_mark = self.mark
        changes.on_thaw = lambda: self._mark_those_on_their_way(Mark(None))

    def mark(self, mark: Mark) -> None:
        self._mark_those_on_their_way(mark)
        for copy in [each for each in self._copies.of(mark.names) if each.mark(mark)]:
            if self._store and copy.is_in_doubt:
                self._store.drop_answers(copy.scope)
            if elapsed() >= self._changes.paused_until:
                self._ask(copy.scope, is_awaited=False)

    def _mark_those_on_their_way(self, mark: Mark) -> None:
        for marks in self._marks_on_the_way.values():
            marks.append(mark)

    async def read(self, scope: Scope) -> Copy | None:
        """None if the server did not answer."""
        # One that set out before this check will do only if nothing has changed since.
        had_marks = bool((read := self._ask(scope, is_awaited=True)).marks)
        outcome = await asyncio.shield(read.outcome)
        if had_marks and isinstance(outcome, Copy) and outcome.balances.until == -inf:
            outcome = await asyncio.shield(self._ask(scope, is_awaited=True).outcome)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def _ask(self, scope: Scope, *, is_awaited: bool) -> _Read:
        if (read := self._on_their_way.get(scope) or self._awaited.get(scope)) is None:
            read = self._background.pop(scope, None) or _Read(scope)
            (self._awaited if is_awaited else self._background)[scope] = read
            if len(self._senders) < _MOST_REQUESTS:
                self._senders.add(asyncio.create_task(self._keep_reading()))
        read.is_awaited |= is_awaited
        return read

    def _take(self, most: int | None) -> list[_Read]:
        taken = list(islice(chain(self._awaited.values(), self._background.values()), most))
        for read in taken:
            del (self._awaited if read.scope in self._awaited else self._background)[read.scope]
        return taken

    async def _keep_reading(self) -> None:
        try:
            await self._changes.start()
            while reads := self._take(_MOST_IN_REQUEST):
                await self._read(reads)
        except Exception as error:
            self._fail(self._take(None), error)
        finally:
            self._senders -= {asyncio.current_task()}

    def _fail(self, reads: list[_Read], error: Exception) -> None:
        if isinstance(error, Unavailable) and reads:
            log.warning("A check could not ask Grantbook: %s", error)
            if error.code in (UNREACHABLE, "UNAVAILABLE"):
                changes, reads = self._changes, reads + self._take(None)
                changes.paused_until = max(changes.paused_until, elapsed() + PAUSE_SECONDS)
        for read in reads:
            self._on_their_way.pop(read.scope, None)
            if not read.outcome.done():
                read.outcome.set_result(None if isinstance(error, Unavailable) else error)

    async def _read(self, reads: list[_Read]) -> None:
        marks = self._marks_on_the_way[id(reads)] = []
        for read in reads:
            read.marks, self._on_their_way[read.scope] = marks, read
        held = (copy.table for read in reads if (copy := self._copies.find(read.scope)))
        known = {table.digest: table for table in chain(held, self._recent_tables)}
        is_followed = self._changes.cursor is not None
        try:
            snapshots = await self._request(reads, list(filter(None, known)))
            for read, snapshot in zip(reads, snapshots, strict=True):
                self._keep(read, snapshot, known, is_followed)
        except Exception as error:
            is_passing = isinstance(error, Unavailable | KeyRefused)
            if isinstance(error, GrantbookError) and not is_passing and (half := len(reads) // 2):
                # Too large a reply, or one bad id, must not fail the other checks.
                await asyncio.gather(self._read(reads[:half]), self._read(reads[half:]))
            else:
                self._fail(reads, error)
        finally:
            del self._marks_on_the_way[id(reads)]

    async def _request(self, reads: list[_Read], digests: list[str]) -> list[Data]:
        inputs = [
            given(organizationId=owner, beneficiary=entity(member), resource=entity(resource))
            for owner, member, resource in (parts_of(read.scope) for read in reads)
        ]
        asked = {"inputs": inputs, "after": self._changes.cursor, "knownDigests": digests}
        seconds = self._settings.timeout_seconds * (1 + (len(reads) - 1) / _MOST_IN_REQUEST)
        on_primary, may_retry = self.wrote_at >= self._changes.cursor_asked_at, True
        while True:
            sent_at = elapsed()
            try:
                data = await self._transport.send(
                    document("Snapshot"), asked, seconds, on_primary=on_primary
                )
            except Unavailable:
                # A connection that had gone stale, or a freeze of this process, is no outage.
                if not may_retry or seconds * 0.9 < elapsed() - sent_at < seconds + 1:
                    raise
                may_retry = False
            else:
                self._clock.note(data["snapshots"][-1]["asOf"], sent_at)
                self._changes.beat()
                return list(data["snapshots"])

    def _keep(
        self, read: _Read, snapshot: Data, known: dict[str, Table], is_followed: bool
    ) -> None:
        if (table := known.get(digest := snapshot["digest"])) is None:
            if (table := self._tables.get(digest)) is None:
                table = self._tables[digest] = Table(
                    digest, snapshot["unmetered"], bool(self._store)
                )
            known[digest] = table
            self._recent_tables.append(table)
        copy = self._copies.add(read.scope, snapshot, table)
        copy.is_used = read.is_awaited
        del self._on_their_way[read.scope]
        ours = [m for m in read.marks if m.names is None or not m.names.isdisjoint(copy.names)]
        if sum(map(copy.mark, ours)):
            self._ask(copy.scope, is_awaited=False)
        if self._changes.is_cut_off or not is_followed:
            copy.mark(Mark(None))
        read.outcome.set_result(copy)
        if self._store and not copy.is_in_doubt:
            whole = snapshot | {"features": table.shown + snapshot["metered"]}
            try:
                if copy.scope != read.scope:
                    self._store.drop_answers(read.scope)
                self._store.save_answers(copy.scope, whole | {"metered": [], "unmetered": []})
            except OSError as error:
                log.error("Answers cannot be stored, so they will not survive a restart: %s", error)
