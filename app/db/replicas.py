"""Chooses where a query runs: on a replica that is known to be fresh enough, or on the primary.

The primary's place in the log is noted a few times a second. A replica that has replayed up to a
note holds all that was acknowledged before that note was taken. So no two clocks are compared, an
idle primary causes no lag, and a replica that is cut off only grows older.
"""

import asyncio
import math
import random
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from app.db.connection import Row, RowSource
from app.db.errors import Unavailable
from app.db.migrations import storage_version
from app.db.pool import Database

WATCH_SECONDS = 0.2
ROLES = ("replica", "primary", "foreign", "unreachable")
# A primary that has not answered for this long is taken to be gone.
_SILENCE_SECONDS = 1
# An hour of notes. Lag past that reads as unknown.
_MOST_NOTES = 18_000
# A marker that no replica ever reaches, as for a write whose place could not be read.
PRIMARY_ONLY = 2**63 - 1


class Status(NamedTuple):
    position: int
    is_standby: bool
    is_streaming: bool
    is_paused: bool
    identity: bytes
    version: int


class _Note(NamedTuple):
    taken_at: float
    position: int


class Replica:
    """As a source of rows, it falls back on the primary."""

    def __init__(self, name: str, pool: Database, probe: Database, primary: RowSource) -> None:
        self.name, self.pool, self.probe, self._primary = name, pool, probe, primary
        self.status: Status | None = None
        self.fresh_at = -math.inf
        self.reads = 0

    async def fetch(self, query: str, /, **parameters: Any) -> list[Row]:
        if self.status:
            try:
                self.reads += 1
                return await self.pool.fetch(query, **parameters)
            except Unavailable:
                self.status = None
        return await self._primary.fetch(query, **parameters)


class Replicas:
    def __init__(
        self,
        primary: Database,
        urls: Sequence[str],
        max_lag_seconds: float,
        open_pool: Callable[[str | None], Database],
    ) -> None:
        """`open_pool` takes a replica's URL, or None for the primary's."""
        self._primary, self._max_lag_seconds = primary, max_lag_seconds
        # Probes have their own connections, so that a busy pool does not look like a dead node.
        self._probe = open_pool(None)
        self.all = [
            Replica(str(number), open_pool(url), open_pool(url), primary)
            for number, url in enumerate(urls, 1)
        ]
        self._notes: deque[_Note] = deque(maxlen=_MOST_NOTES)
        self._identity: bytes | None = None

    async def watch_primary(self) -> None:
        began = time.monotonic()
        status = Status(*(await self._probe.fetch("replicas.status"))[0])
        if status.is_standby:
            return
        if self._notes and status.position < self._notes[-1].position:
            # A new primary that lacks some of the old one's writes, which a replica may still have.
            self._notes.clear()
            for replica in self.all:
                replica.fresh_at = -math.inf
        self._identity = status.identity
        self._notes.append(_Note(began, status.position))

    async def watch(self, replica: Replica) -> None:
        try:
            status = replica.status = Status(*(await replica.probe.fetch("replicas.status"))[0])
        except BaseException:
            replica.status = None
            raise
        if status.is_streaming and status.identity == self._identity:
            reached = (n.taken_at for n in reversed(self._notes) if n.position <= status.position)
            replica.fresh_at = max(replica.fresh_at, next(reached, -math.inf))

    @property
    def has_primary(self) -> bool:
        return bool(self._notes) and time.monotonic() - self._notes[-1].taken_at < _SILENCE_SECONDS

    def role(self, replica: Replica) -> str:
        if (status := replica.status) is None:
            return "unreachable"
        if self._identity not in (None, status.identity):
            return "foreign"
        return "replica" if status.is_standby else "primary"

    def lag_seconds(self, replica: Replica) -> float:
        """At most this old. Infinite if unknown."""
        return time.monotonic() - replica.fresh_at

    def is_fit(self, replica: Replica) -> bool:
        status = replica.status
        is_ours = status and status.is_standby and status.version == storage_version()
        return bool(is_ours) and self.lag_seconds(replica) <= self._max_lag_seconds

    def source(self, marker: int = 0) -> RowSource:
        fit = [r for r in self.all if self.is_fit(r) and r.status and r.status.position >= marker]
        return random.choice(fit) if fit else self._primary

    async def marker(self) -> int:
        """A place in the log that covers every write acknowledged so far."""
        try:
            async with asyncio.timeout(_SILENCE_SECONDS):
                return int((await self._primary.fetch("replicas.position"))[0][0])
        except (Unavailable, TimeoutError):
            return PRIMARY_ONLY

    async def fetch(self, query: str, /, **parameters: Any) -> list[Row]:
        """For what must not be stale, such as whether a key is revoked.

        With no primary nothing can change, so a replica that had kept up with it will do.
        """
        try:
            if self.has_primary or not self._successor():
                return await self._primary.fetch(query, **parameters)
        except Unavailable:
            if not self._successor():
                raise
        return await (self._successor() or self._primary).fetch(query, **parameters)

    def _successor(self) -> Replica | None:
        for replica in filter(self.is_fit, self.all):
            kept_up = self._notes and replica.fresh_at > self._notes[-1].taken_at - _SILENCE_SECONDS
            if kept_up and replica.status and not replica.status.is_paused:
                return replica
        return None

    async def close(self) -> None:
        pools = [self._probe, *(pool for r in self.all for pool in (r.pool, r.probe))]
        await asyncio.gather(*(pool.close() for pool in pools))
