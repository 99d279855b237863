"""Each call of `track` as a line of a log, and the sums that those lines come to.

Any process may end any log at any time, by appending a seal. The lines before the first seal are
the log's contents, so everyone who reads it finds the same sums under the same keys. A writer
whose line lands after the seal writes it again, in a new log. No lock is shared, and nobody needs
to know whether a writer is alive. The TypeScript client keeps the same format.
"""

import json
import logging
import os
import re
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from decimal import Decimal
from functools import lru_cache
from io import FileIO

from grantbook.store import RECORD, Store
from grantbook.values import EXACT, Data, Entity, as_json, attributes_of, entity, given

# A line is what calls must share to be summed, then the quantity and the time in milliseconds.
# One that was cut short lacks its semicolon, and the next begins on a line of its own.
_LINE = re.compile(rb"^(\[.*\]) ([0-9.]+) (-?[0-9]+);$", re.MULTILINE)

log = logging.getLogger("grantbook")


@lru_cache(maxsize=10_000)
def use_of(
    organization: str,
    key: str,
    member: Entity | None,
    idempotency_key: str | None,
    is_local_time: bool,
    epoch: int,
    attributes: tuple[tuple[str, str | None], ...],
) -> str:
    use: list[object] = [
        organization,
        key,
        entity(member),
        idempotency_key or None,
        is_local_time,
        epoch,
    ]
    if listed := attributes_of(attributes):
        use.append(listed)
    return json.dumps(use, separators=(",", ":"))


def instant_of(milliseconds: float) -> str:
    return datetime.fromtimestamp(milliseconds / 1e3, UTC).isoformat()


def sums_of(lines: bytes, log_id: str) -> list[Data]:
    """One record for each second's calls that are alike. A caller's key is counted once."""
    calls: dict[tuple[bytes, bytes], list[tuple[bytes, bytes, bytes]]] = {}
    for line in _LINE.findall(lines):
        calls.setdefault((line[0], line[2][:-3]), []).append(line)
    items = []
    for number, ((use, _), alike) in enumerate(calls.items()):
        organization, key, member, callers_key, is_local_time, _, *more = json.loads(use)
        total, counted = Decimal(0), alike[:1] if callers_key else alike
        for _, quantity, _ in counted:
            total = EXACT.add(total, Decimal(quantity.decode()))
        record = given(
            organizationId=organization,
            limitKey=key,
            quantity=as_json(total),
            beneficiary=member,
            attributes=more[0] if more else None,
            idempotencyKey=callers_key or f"client:{log_id}:{number}",
            isKeyShared=True if callers_key else None,
            occurredAt=instant_of(int(counted[0][2])),
        )
        item = {"operation": RECORD, "input": record, "isLocalTime": is_local_time}
        items.append(item | {"lastCallAt": instant_of(int(counted[-1][2]))})
    return items


class Journal:
    """This process's open log. Any thread may write to it."""

    def __init__(self, store: Store | None, origin: str) -> None:
        self._store, self.origin = store, origin
        self._lock = threading.Lock()
        self._file: FileIO | None = None
        self.name, self.size, self._synced_size = "", 0, 0
        self._is_failing = False
        # The lines that no disk took.
        self.unwritten: deque[bytes] = deque()

    def write(self, line: bytes) -> None:
        with self._lock:
            if self._store and not (self._is_failing and self.unwritten):
                try:
                    while not self._append(self._store, line):
                        pass
                    self._is_failing = False
                    return
                except OSError as error:
                    self._close()
                    if not self._is_failing:
                        log.error("Usage cannot be stored, so it waits in memory: %s", error)
                    self._is_failing = True
            self.unwritten.append(line)

    def _append(self, store: Store, line: bytes) -> bool:
        """False if another process had ended the log."""
        if self._file is None:
            self.name, self._file = store.new_log(self.origin)
        file, start = self._file, self.size
        if file.write(line) != len(line):
            raise OSError("the disk is full")
        self.size += len(line)
        found = os.fstat(file.fileno())
        if found.st_size == self.size and found.st_nlink:
            return True
        file.seek(start)
        is_before_seal = found.st_size != self.size and file.read(len(line)) == line
        self._close()
        return is_before_seal

    def _close(self) -> None:
        if self._file:
            self._file.close()
        self._file, self.name, self.size, self._synced_size = None, "", 0, 0

    @contextmanager
    def _turn(self) -> Iterator[bool]:
        """A signal's handler may be waiting for this thread, in the middle of a write."""
        has_turn = self._lock.acquire(timeout=0.2)
        try:
            yield has_turn
        finally:
            if has_turn:
                self._lock.release()

    def end_log(self) -> None:
        with self._turn() as has_turn:
            if has_turn:
                self._close()

    def label(self, origin: str, *, so_far_too: bool) -> None:
        """Says which database later usage is for."""
        with self._turn() as has_turn:
            self.origin = origin
            if has_turn and so_far_too and self._store and self._file:
                with suppress(OSError):
                    self.name = self._store.relabel(self.name, origin)
                    return
            if has_turn:
                self._close()

    def take_unsynced(self) -> str | None:
        """The log's name, if it has grown since the last call."""
        has_grown, self._synced_size = self.size != self._synced_size, self.size
        return self.name if has_grown else None
