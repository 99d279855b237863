"""Usage on its way to the server: logged at once, summed each second, and kept until it arrives."""

import asyncio
import json
import logging
import threading
import time
import uuid
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import partial
from itertools import groupby
from typing import NamedTuple

from grantbook.changes import Changes
from grantbook.clock import ServerClock
from grantbook.delivery import MOST_RECORDS, Delivery, WrongDatabase, redate
from grantbook.errors import GrantbookError, LostUsage
from grantbook.journal import Journal, sums_of, use_of
from grantbook.options import Settings
from grantbook.store import Store, id_of, origin_of
from grantbook.threads import in_thread
from grantbook.values import Attributes, Data, Entity

_TICK_SECONDS = 1
# In an outage a log is summed once it is this long, so files stay few and small.
_MOST_LOG_BYTES = 1 << 20

log = logging.getLogger("grantbook")


class _Batch(NamedTuple):
    # Of its file, or None if it is only in memory.
    name: str | None
    origin: str | None
    items: list[Data]


class Outbox:
    """Any thread may call `track` and `has_work`. The rest is for the client's own thread."""

    def __init__(
        self,
        delivery: Delivery,
        changes: Changes,
        clock: ServerClock,
        store: Store | None,
        key_hash: str,
        settings: Settings,
    ) -> None:
        self.delivery, self._changes, self._clock = delivery, changes, clock
        self._store, self._settings = store, settings
        self._journal = Journal(store, changes.database_id or key_hash)
        self._in_memory: deque[_Batch] = deque()
        self._sending = asyncio.Lock()
        # Calls on either side of the client's own change are not summed together.
        self.epoch = 0
        self.has_tracked_this_tick = False
        self._is_failing = False
        # In an outage only these files are tried, so a tick costs the same however many wait.
        self._stuck: list[str] = []
        self._foreign: set[str | None] = set()
        changes.on_database = self._on_database

    def track(
        self,
        organization: str,
        key: str,
        quantity: str,
        member: Entity | None,
        idempotency_key: str | None,
        at: datetime | None,
        attributes: Attributes | None,
    ) -> None:
        is_local_time = at is None and not self._clock.is_set
        now = time.time() if is_local_time else at.timestamp() if at else self._clock.now()
        pairs = tuple(attributes.items()) if attributes else ()
        use = use_of(organization, key, member, idempotency_key, is_local_time, self.epoch, pairs)
        self._journal.write(f"\n{use} {quantity} {-int(-now * 1e3 // 1)};".encode())

    def has_work(self) -> bool:
        return bool(self._journal.unwritten or self._in_memory or self._names(of_all=True))

    def add(self, items: list[Data]) -> None:
        if self._store:
            with suppress(OSError):
                name = self._store.new_name(self._journal.origin, "json")
                return self._store.save_batch(name, items)
        return self._keep_in_memory(items)

    async def keep_sending(self) -> None:
        sending = asyncio.create_task(self._send(of_all=False, seconds_for=self._briefly))
        while True:
            await asyncio.sleep(_TICK_SECONDS)
            self.has_tracked_this_tick = False
            self._sum_unwritten()
            if self._store and (name := self._journal.take_unsynced()):
                await in_thread(partial(self._store.sync, name))
                if self._is_failing and self._journal.size > _MOST_LOG_BYTES:
                    self._journal.end_log()
                    with suppress(OSError):
                        await in_thread(partial(self._load, name))
            if sending.done():
                sending = asyncio.create_task(self._send(of_all=False, seconds_for=self._briefly))

    async def flush(self) -> bool:
        """Whether all has arrived, what other processes have tracked too."""
        seconds = self._settings.write_timeout_seconds
        return await self._send(of_all=True, seconds_for=lambda _: seconds)

    def give_up(self) -> None:
        """For a client that is closing. What is on disk is left for the next."""
        self._sum_unwritten()
        self._journal.end_log()
        closed = GrantbookError("CLOSED", "The client closed before the server had this.")
        lost = [LostUsage(each["input"], closed) for b in self._in_memory for each in b.items]
        self._in_memory.clear()
        self._report(lost)

    def _briefly(self, count: int) -> float:
        """Nobody waits for this try, but an exit would have to."""
        return self._settings.timeout_seconds * (1 + 4 * count / MOST_RECORDS)

    def _on_database(self, database_id: str, is_first_reply: bool) -> None:
        self._foreign.clear()
        self._journal.label(database_id, so_far_too=is_first_reply)

    def _sum_unwritten(self) -> None:
        waiting = self._journal.unwritten
        if lines := b"".join([waiting.popleft() for _ in range(len(waiting))]):
            self._keep_in_memory(sums_of(lines, uuid.uuid4().hex))

    def _keep_in_memory(self, items: list[Data]) -> None:
        queued = sum(len(each.items) for each in self._in_memory)
        room = max(self._settings.max_queued - queued, 0)
        if room:
            self._in_memory.append(_Batch(None, self._journal.origin, items[:room]))
        full = GrantbookError("QUEUE_FULL", "Too much usage is waiting for the server.")
        self._report([LostUsage(item["input"], full) for item in items[room:]])

    def _names(self, *, of_all: bool) -> list[str]:
        if (store := self._store) is None:
            return []
        ours = (name for name in store.usage_names() if origin_of(name) not in self._foreign)
        return [name for name in ours if of_all or store.is_own(name) or store.is_orphan(name)]

    async def _send(self, *, of_all: bool, seconds_for: Callable[[int], float]) -> bool:
        async with self._sending:
            self._sum_unwritten()
            try:
                if not (self._is_failing or self._in_memory or self._names(of_all=of_all)):
                    return True
                await self._changes.greet()
                await self._send_files(self._stuck, seconds_for)
                while self._in_memory:
                    await self._deliver(self._first_in_memory(), seconds_for)
                names = self._names(of_all=of_all)
                self._journal.end_log()
                await self._send_files(names, seconds_for)
            except (GrantbookError, OSError) as error:
                if not self._is_failing:
                    log.warning("Usage cannot be sent for now, and is kept: %s", error)
                self._is_failing = True
                return False
        self._is_failing = False
        return True

    def _first_in_memory(self) -> list[_Batch]:
        group, count = [], 0
        for batch in next(groupby(self._in_memory, key=lambda each: each.origin))[1]:
            redate(batch.items, self._clock)
            group.append(batch)
            if (count := count + len(batch.items)) >= MOST_RECORDS:
                break
        return group

    async def _send_files(self, names: list[str], seconds_for: Callable[[int], float]) -> None:
        waiting = deque(sorted(names, key=lambda name: origin_of(name) or ""))
        while waiting:
            group = await in_thread(partial(self._load_some, waiting))
            self._stuck = [batch.name for batch in group if batch.name]
            if group and group[0].origin not in self._foreign:
                await self._deliver(group, seconds_for)
            self._stuck = []

    def _load_some(self, names: deque[str]) -> list[_Batch]:
        """Takes about one request's worth from the start, all for one database."""
        group, origin, count = [], origin_of(names[0]), 0
        while names and origin_of(names[0]) == origin and count < MOST_RECORDS:
            if (batch := self._load(names.popleft())).items:
                group.append(batch)
                count += len(batch.items)
        return group

    def _load(self, name: str) -> _Batch:
        """A log becomes a batch, whose contents and keys are stored before it is first sent."""
        store, batch_name = self._store, f"{name.rpartition('.')[0]}.json"
        assert store
        try:
            is_log = name != batch_name
            items = sums_of(store.sealed_lines(name), id_of(name)) if is_log else store.batch(name)
            is_redated = redate(items, self._clock)
        except (ValueError, LookupError, TypeError, ArithmeticError) as error:
            store.set_aside(name, error)
            return _Batch(name, None, [])
        # On a full disk the file stays as it is, and gives the same keys if it is read again.
        with suppress(OSError):
            if items and (is_log or is_redated):
                store.save_batch(batch_name, items)
            if is_log or not items:
                store.drop(name)
            name = batch_name
        return _Batch(name, origin_of(name), items)

    async def _deliver(self, batches: list[_Batch], seconds_for: Callable[[int], float]) -> None:
        origin, items = batches[0].origin, [item for each in batches for item in each.items]
        try:
            refused = await self.delivery.send(items, origin, seconds_for)
        except WrongDatabase:
            await self._changes.greet(again=True)
            if batches[0].name:
                log.warning("Usage for another database or organization stays on disk: %s", origin)
                self._foreign.add(origin)
                return
            wrong = GrantbookError("WRONG_DATABASE", "Another database answers at the URL now.")
            refused = {id(item): LostUsage(item["input"], wrong) for item in items}
        for batch in batches:
            if batch.name is None:
                self._in_memory.popleft()
            elif not (self._store and self._store.drop(batch.name)):
                continue
            self._report([refused[id(item)] for item in batch.items if id(item) in refused])

    def _report(self, lost: list[LostUsage]) -> None:
        for each in lost:
            log.error("Usage is lost, %s: %s", each.error, json.dumps(each.input))
        if lost and (callback := self._settings.on_lost_usage):
            # Not on the client's own thread, so that the callback may use the client.
            tell = partial(_call_back, callback, lost)
            try:
                threading.Thread(target=tell, daemon=False).start()
            except RuntimeError:
                tell()  # Python is exiting, and starts no more threads.


def _call_back(callback: Callable[[LostUsage], object], lost: list[LostUsage]) -> None:
    for each in lost:
        try:
            callback(each)
        except Exception:
            log.exception("on_lost_usage failed.")
