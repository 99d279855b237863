"""What a use case works with: the process's resources, and one caller at one instant."""

import asyncio
import math
from collections.abc import Callable, Hashable
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any, Protocol, TypeVar
from weakref import WeakValueDictionary

from app.db.connection import Connection, Row, RowSource
from app.db.replicas import Replicas
from app.domain.core.callers import Caller

T = TypeVar("T")


def system_clock() -> datetime:
    return datetime.now(UTC)


class Store(RowSource, Protocol):
    """A server's pool, or a command's single connection."""

    def transaction(
        self, begin: str = ..., *, may_cancel_commit: bool = ...
    ) -> AbstractAsyncContextManager[Connection]: ...


@dataclass
class Runtime:
    db: Store
    # Tokens, sign-ins and retries go by this one, even in a sandbox.
    real_clock: Callable[[], datetime] = system_clock
    expiring_soon: timedelta = timedelta(days=7)
    allow_private_webhooks: bool = False
    # None until the database has been asked.
    is_sandbox: bool | None = None
    ahead: timedelta = timedelta(0)
    signing_secret: str | None = field(default=None, repr=False)
    admin_key_hash: str | None = field(default=None, repr=False)
    # The monotonic time of this process's last revocation or archiving, which it heeds at once.
    callers_changed_at: float = -math.inf
    write_queues: WeakValueDictionary[Hashable, asyncio.Semaphore] = field(
        default_factory=WeakValueDictionary
    )
    replicas: Replicas | None = None
    # How long a request may wait for a change.
    longest_wait_seconds: float = 25
    # Tells the metrics that a background job has failed for one organization.
    count_failure: Callable[[str], None] = lambda job: None
    _shared: dict[Any, Any] = field(default_factory=dict)

    def clock(self) -> datetime:
        """Gives the time that entitlements go by, which in a sandbox is ahead of real time."""
        return self.real_clock() + self.ahead if self.ahead else self.real_clock()

    async def read_clock(self, source: RowSource | None = None, *, force: bool = False) -> datetime:
        """A sandbox asks its database each time, since any process may have moved its clock."""
        if force or self.is_sandbox is not False:
            rows = await (source or self.latest).fetch("sandbox.ahead")
            self.is_sandbox = bool(self.is_sandbox or rows)
            self.ahead = max([self.ahead, *(row[0] for row in rows)])
        return self.clock()

    @property
    def latest(self) -> RowSource:
        """For reads that must not be stale, and must go on while there is no primary."""
        return self.replicas or self.db

    def shared(self, make: "Callable[[Runtime], T]") -> T:
        """The process's one of something that a subject keeps between requests."""
        if make not in self._shared:
            self._shared[make] = make(self)
        found: T = self._shared[make]
        return found


class Session:
    """Reads made through a session carry the caller's scope into the SQL."""

    __slots__ = (
        "caller",
        "completed",
        "fixed_instant",
        "has_company",
        "has_waited",
        "runtime",
        "source",
    )

    def __init__(self, runtime: Runtime, caller: Caller, source: RowSource | None = None) -> None:
        self.runtime = runtime
        self.caller = caller
        self.source = source or runtime.db
        self.fixed_instant: datetime | None = None
        # Whether its last read was shared with other requests.
        self.has_company = False
        # The response keys of its request's mutations that ran to the end and were not refused.
        self.completed: list[str] = []
        # Whether it waited on purpose, so that its time says nothing of the server's speed.
        self.has_waited = False

    @property
    def now(self) -> datetime:
        """The clock's time when this, or any row, was first asked for."""
        if self.fixed_instant is None:
            self.fixed_instant = self.runtime.clock()
        return self.fixed_instant

    @now.setter
    def now(self, instant: datetime) -> None:
        self.fixed_instant = instant

    def allow_replica(self, marker: int = 0) -> None:
        """For a session that only reads. `marker` is a write that it must see."""
        if replicas := self.runtime.replicas:
            self.source = replicas.source(marker)

    async def fetch(self, query: str, /, **parameters: Any) -> list[Row]:
        # Rows judged at a later instant than they were read could miss a renewal made in between.
        self.fixed_instant = self.now
        if not (caller := self.caller).sees_people:
            parameters["own_type"], parameters["own_id"] = caller.beneficiary or ("", "")
        return await self.source.fetch(query, scope=caller.organization_id, **parameters)
