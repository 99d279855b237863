"""Chooses where a query runs: on a replica that is known to be fresh enough, or on the primary.

The primary's place in the log is noted a few times a second. A replica that has replayed up to a
note holds all that was acknowledged before that note was taken. So no two clocks are compared, an
idle primary causes no lag, and a replica that is cut off only grows older.

A position alone proves nothing, since a standby of another cluster or timeline has positions too.
So a place includes a heartbeat, which is written on the primary and reaches only its own standbys.
The log may fork right after a beat, so only the next beat proves that a place has been reached.
"""

import asyncio
import math
import random
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import asyncpg
import structlog

from app.db.connection import Row, RowSource
from app.db.errors import Unavailable, one_line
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

log = structlog.get_logger()


class Place(NamedTuple):
    """How far a node has got. A reign of 0 is a primary that has written no heartbeat yet."""

    reign: int
    beat: int
    position: int

    @classmethod
    def of(cls, marker: int) -> "Place":
        return cls(marker >> 104, marker >> 64 & 2**40 - 1, marker & 2**64 - 1)

    @property
    def marker(self) -> int:
        return self.reign << 104 | self.beat << 64 | self.position

    def has_reached(self, other: "Place") -> bool:
        is_past = self.beat > other.beat and self.position >= other.position
        return is_past and self.reign == other.reign != 0


class Status(NamedTuple):
    place: Place
    is_standby: bool
    is_paused: bool
    version: int
    is_beat_due: bool


class _Note(NamedTuple):
    taken_at: float
    place: Place


async def _status(node: RowSource) -> Status:
    [row] = await node.fetch("replicas.status")
    return Status(Place(*row[:3]), *row[3:])


def _logged(error: Exception, known: str | None) -> str:
    """Why a node that answers does not say how far it has got. Logs it if that is news."""
    if (cause := one_line(error)) != known:
        log.warning("replica.passed_over", cause=cause)
    return cause


class Replica:
    """As a source of rows, it falls back on the primary."""

    def __init__(self, name: str, pool: Database, probe: Database, primary: RowSource) -> None:
        self.name, self.pool, self.probe, self._primary = name, pool, probe, primary
        self.status: Status | None = None
        self.fresh_at = -math.inf
        self.refusal: str | None = None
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
        self._refusal: str | None = None

    async def watch_primary(self) -> None:
        try:
            status = await self._note_primary()
            if status.is_beat_due and not status.is_standby:
                await self._probe.fetch("replicas.beat")
            self._refusal = None
        except asyncpg.PostgresError as error:
            self._refusal = _logged(error, self._refusal)

    async def _note_primary(self) -> Status:
        began, status = time.monotonic(), await _status(self._probe)
        if not status.is_standby:
            if self._notes and status.place.reign != self._notes[-1].place.reign:
                # A new primary may lack writes that a replica has, and have some that it lacks.
                self._notes.clear()
                for replica in self.all:
                    replica.fresh_at = -math.inf
            self._notes.append(_Note(began, status.place))
        return status

    async def watch(self, replica: Replica) -> None:
        try:
            status = await _status(replica.probe)
        except BaseException as error:
            replica.status = None
            if not isinstance(error, asyncpg.PostgresError):
                raise
            replica.refusal = _logged(error, replica.refusal)
            return
        replica.status, replica.refusal = status, None
        if status.is_standby and self._is_ours(status):
            reached = (
                n.taken_at for n in reversed(self._notes) if status.place.has_reached(n.place)
            )
            replica.fresh_at = max(replica.fresh_at, next(reached, -math.inf))

    def _is_ours(self, status: Status) -> bool:
        return not self._notes or status.place.reign == self._notes[-1].place.reign

    def refusal(self, replica: Replica) -> str | None:
        """What PostgreSQL said, if it would not tell how far the replica or the primary has got."""
        return replica.refusal or self._refusal

    @property
    def has_primary(self) -> bool:
        return bool(self._notes) and time.monotonic() - self._notes[-1].taken_at < _SILENCE_SECONDS

    def role(self, replica: Replica) -> str:
        if (status := replica.status) is None:
            return "unreachable"
        if not self._is_ours(status):
            return "foreign"
        return "replica" if status.is_standby else "primary"

    def lag_seconds(self, replica: Replica) -> float:
        """At most this old. Infinite if unknown."""
        return time.monotonic() - replica.fresh_at

    def is_fit(self, replica: Replica) -> bool:
        status = replica.status
        if not (status and status.is_standby and self._is_ours(status)):
            return False
        return (
            status.version == storage_version()
            and self.lag_seconds(replica) <= self._max_lag_seconds
        )

    def source(self, marker: int = 0) -> RowSource:
        fit = list(filter(self.is_fit, self.all))
        if marker:
            fit = [r for r in fit if r.status and r.status.place.has_reached(Place.of(marker))]
        return random.choice(fit) if fit else self._primary

    async def marker(self) -> int:
        """A place in the log that covers every write acknowledged so far. It never fails, since
        that would hide a write that has been made."""
        try:
            async with asyncio.timeout(_SILENCE_SECONDS):
                return (await _status(self._primary)).place.marker
        except Exception:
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
