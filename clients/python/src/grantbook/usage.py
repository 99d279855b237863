"""Usage on its way to the server: summed for a second, stored, and sent until it has arrived."""

import asyncio
import json
import logging
import threading
import time
import uuid
from collections import deque
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from typing import NamedTuple

from grantbook.checks import Checks
from grantbook.clock import ServerClock
from grantbook.copies import names_of
from grantbook.errors import GrantbookError, KeyRefused, Unavailable, error_in
from grantbook.options import Settings
from grantbook.store import COMMIT, RECORD, Store
from grantbook.transport import Transport, document
from grantbook.values import EXACT, Data, Entity, as_json, entity, given

_MOST_RECORDS = 1_000
_TICK_SECONDS = 1
# Another process's file is left to it for this long.
_ORPHAN_SECONDS = 10

log = logging.getLogger("grantbook")


@dataclass(frozen=True, slots=True)
class LostUsage:
    """Usage that will not be charged. `input` is the record or commit as it was to be sent."""

    input: Data
    error: GrantbookError


def new_key() -> str:
    return f"client:{uuid.uuid4()}"


class _Use(NamedTuple):
    """What calls must have in common to be summed."""

    organization: str
    key: str
    member: Entity | None
    second: int
    is_server_time: bool
    idempotency_key: str | None


class _Batch(NamedTuple):
    # Of its file, or None if it is only in memory.
    name: str | None
    items: list[Data]


class Outbox:
    """Any thread may call `track`. The rest is for the client's own thread."""

    def __init__(
        self,
        transport: Transport,
        checks: Checks,
        clock: ServerClock,
        store: Store | None,
        settings: Settings,
    ) -> None:
        self._transport, self._checks, self._clock = transport, checks, clock
        self._store, self._settings = store, settings
        self._lock = threading.Lock()
        # Each with its sum, and the time of its first call.
        self._open: dict[_Use, tuple[Decimal, float]] = {}
        self._in_memory: deque[Data] = deque()
        self._own_files: set[str] = set()
        self._sending = asyncio.Lock()
        self._is_failing = False

    def track(
        self,
        organization: str,
        key: str,
        quantity: Decimal,
        member: Entity | None,
        idempotency_key: str | None,
        at: datetime | None,
    ) -> None:
        is_server_time = at is not None or self._clock.is_set
        now = at.timestamp() if at else self._clock.now()
        use = _Use(organization, key, member, int(now), is_server_time, idempotency_key)
        with self._lock:
            if (earlier := self._open.get(use)) is None:
                self._open[use] = quantity, now
            elif idempotency_key is None:
                self._open[use] = EXACT.add(earlier[0], quantity), earlier[1]

    def seal(self) -> None:
        """Gives what was tracked its idempotency keys, and stores it."""
        with self._lock:
            uses, self._open = self._open, {}
        items = []
        for use, (quantity, at) in uses.items():
            record = given(
                organizationId=use.organization,
                limitKey=use.key,
                quantity=as_json(quantity),
                beneficiary=entity(use.member),
                idempotencyKey=use.idempotency_key or new_key(),
                occurredAt=_instant(at),
            )
            items.append(
                {"operation": RECORD, "input": record, "isLocalTime": not use.is_server_time}
            )
        for start in range(0, len(items), _MOST_RECORDS):
            self.add(items[start : start + _MOST_RECORDS])

    def add(self, items: list[Data]) -> None:
        if self._store:
            try:
                self._own_files.add(self._store.add_usage(items))
                return
            except OSError as error:
                log.error("Usage cannot be stored, so it waits in memory: %s", error)
        room = max(self._settings.max_queued - len(self._in_memory), 0)
        self._in_memory += items[:room]
        full = GrantbookError("QUEUE_FULL", "Too much usage is waiting for the server.")
        self._report([LostUsage(item["input"], full) for item in items[room:]])

    async def keep_sending(self) -> None:
        """Sealing has its own task, so that a server that hangs cannot keep usage off the disk."""
        sending = asyncio.create_task(self.flush())
        while True:
            await asyncio.sleep(_TICK_SECONDS)
            self.seal()
            if sending.done():
                sending = asyncio.create_task(self.flush(of_others=False))

    async def flush(self, *, of_others: bool = True) -> bool:
        """Whether all has arrived."""
        self.seal()
        async with self._sending:
            try:
                while self._in_memory:
                    items = [
                        self._in_memory[n] for n in range(min(len(self._in_memory), _MOST_RECORDS))
                    ]
                    await self._deliver([_Batch(None, items)])
                await self._deliver_files(of_others)
            except (GrantbookError, OSError) as error:
                if not self._is_failing:
                    log.warning("Usage cannot be sent for now, and is kept: %s", error)
                self._is_failing = True
                return False
        self._is_failing = False
        return True

    def give_up(self) -> None:
        """For a client that is closing. What is in the store is left for the next."""
        self.seal()
        closed = GrantbookError("CLOSED", "The client closed before the server had this.")
        lost = [LostUsage(item["input"], closed) for item in self._in_memory]
        self._in_memory.clear()
        self._report(lost)

    async def _deliver_files(self, of_others: bool) -> None:
        if (store := self._store) is None:
            return
        group: list[_Batch] = []
        self._own_files &= set(names := store.usage_names())
        for name in names:
            if of_others or name in self._own_files or store.age_seconds(name) > _ORPHAN_SECONDS:
                batch = _Batch(name, store.usage(name))
                if group and sum(len(each.items) for each in (*group, batch)) > _MOST_RECORDS:
                    await self._deliver(group)
                    group = []
                group.append(batch)
        await self._deliver(group)

    async def _deliver(self, batches: list[_Batch]) -> None:
        for batch in batches:
            await self._date(batch)
        items = [item for batch in batches for item in batch.items]
        errors = await self._send([item for item in items if item["operation"] == RECORD])
        for item in items:
            errors |= await self._send([item]) if item["operation"] == COMMIT else {}
        for name, theirs in batches:
            for _ in () if name else theirs:
                self._in_memory.popleft()
            if name is None or (self._store and self._store.drop_usage(name)):
                self._report([errors[id(item)] for item in theirs if id(item) in errors])

    async def _date(self, batch: _Batch) -> None:
        """Usage from before the server's first reply has the local time, which may be wrong."""
        if not (undated := [item for item in batch.items if item.get("isLocalTime")]):
            return
        await self._checks.start()
        if not self._clock.is_set:
            raise Unavailable(
                "UNAVAILABLE", "The server has not answered since the client started."
            )
        for item in undated:
            local = datetime.fromisoformat(item["input"]["occurredAt"]).timestamp()
            item["input"]["occurredAt"] = _instant(self._clock.now() - max(time.time() - local, 0))
            item["isLocalTime"] = False
        if batch.name and self._store:
            self._store.add_usage(batch.items, batch.name)

    async def _send(self, items: list[Data]) -> dict[int, LostUsage]:
        """One commit, or any number of records. Returns what was refused, by `id`."""
        if not items:
            return {}
        operation, inputs = items[0]["operation"], [item["input"] for item in items]
        variables = {"input": {"records": inputs} if operation == RECORD else inputs[0]}
        try:
            data = await self._transport.send(
                document(operation), variables, self._settings.write_timeout_seconds
            )
            [payload] = data.values()
            if error := error_in(payload):
                raise error
        except (Unavailable, KeyRefused):
            raise
        except GrantbookError as error:
            # Too large a request, or one item that spoils it, must not hold up the rest for ever.
            if half := len(items) // 2:
                return await self._send(items[:half]) | await self._send(items[half:])
            return {id(items[0]): LostUsage(inputs[0], error)}
        owners = (item.get("organization") or item["input"]["organizationId"] for item in items)
        self._checks.wrote((name for each in owners for name in names_of(each)), is_usage_only=True)
        results = zip(items, map(error_in, payload.get("results", ())), strict=False)
        return {
            id(item): LostUsage(item["input"], error)
            for item, error in results
            if error and not _was_charged_before(item, error)
        }

    def _report(self, lost: list[LostUsage]) -> None:
        for each in lost:
            log.error("Usage is lost, %s: %s", each.error, json.dumps(each.input))
        if lost and self._settings.on_lost_usage:
            # Not on the client's own thread, so that the callback may use the client.
            with suppress(RuntimeError):
                return threading.Thread(target=self._call_back, args=(lost,), daemon=False).start()
            self._call_back(lost)  # Python is exiting, and starts no more threads.
        return None

    def _call_back(self, lost: list[LostUsage]) -> None:
        for each in lost:
            try:
                assert self._settings.on_lost_usage
                self._settings.on_lost_usage(each)
            except Exception:
                log.exception("on_lost_usage failed.")


def _was_charged_before(item: Data, error: GrantbookError) -> bool:
    """A key counts once. A repeat has another time, and to call it lost would get it rebilled."""
    if is_repeat := error.code == "IDEMPOTENCY_CONFLICT":
        log.warning(
            "Usage is skipped, since its key has been charged: %s", json.dumps(item["input"])
        )
    return is_repeat


def _instant(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat()
