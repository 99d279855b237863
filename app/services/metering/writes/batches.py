"""Operations on quantities that wait together commit together.

Nothing waits for a timer: a lone write starts at once, and those that come meanwhile form the next
batch. A batch never waits for a lock. It leaves a busy organization's writes to wait on their own.
"""

import asyncio
from collections.abc import Sequence

from app import tracing
from app.db.errors import Unavailable
from app.domain.core.callers import CLOCK, Role
from app.domain.core.errors import Refusal
from app.domain.core.ids import OrganizationRef
from app.domain.organizations import Organization
from app.services.core.detached import spawn
from app.services.core.session import Runtime, Session
from app.services.core.transactions import WITHOUT_CATALOG, transaction
from app.services.metering.writes.settling import QueuedWrite, Receipt, settle

MAX_WRITES = 1_000
# One batch decides while the other waits for the database.
_MOST_BATCHES = 2
# Each of these holds a connection. Other busy organizations are tried again after a pause.
_MOST_WAITERS = 3
_PAUSE_SECONDS = 0.02

_Groups = dict[OrganizationRef, list[QueuedWrite]]


class Batches:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._waiting: _Groups = {}
        # The organizations with writes under way. Their later ones wait, and stay in order.
        self._busy: set[OrganizationRef] = set()
        self._batches = self._waiters = 0

    async def run(self, batch: Sequence[QueuedWrite]) -> list[Receipt | Refusal]:
        """Returns once each is committed or refused."""
        for queued in batch:
            self._waiting.setdefault(queued.ref, []).append(queued)
        self._wake()
        try:
            return [await queued.done for queued in batch]
        finally:
            for queued in batch:
                if not queued.done.cancel() and not queued.done.cancelled():
                    queued.done.exception()  # Marks it as seen, in case an earlier one was raised.

    def _wake(self) -> None:
        if self._batches < _MOST_BATCHES and self._waiting.keys() - self._busy:
            self._batches += 1
            spawn(self._drain())

    def _take(self) -> _Groups:
        taken, room = {}, MAX_WRITES
        for ref in [ref for ref in self._waiting if ref not in self._busy]:
            batch = [queued for queued in self._waiting.pop(ref) if not queued.done.done()]
            if batch[room:]:
                self._waiting[ref] = batch[room:]
            if batch:
                taken[ref] = batch[:room]
            if (room := room - len(batch)) <= 0:
                break
        self._busy.update(taken)
        return taken

    async def _drain(self) -> None:
        try:
            while groups := self._take():
                passed_over = await self._commit(groups, wait=False)
                self._busy -= groups.keys() - passed_over.keys()
                for ref, batch in passed_over.items():
                    spawn(self._wait_for(ref, batch))
        finally:
            self._batches -= 1

    async def _wait_for(self, ref: OrganizationRef, batch: list[QueuedWrite]) -> None:
        try:
            if self._waiters < _MOST_WAITERS:
                await self._commit_when_free(ref, batch)
            else:
                await asyncio.sleep(_PAUSE_SECONDS)
        finally:
            if left := [queued for queued in batch if not queued.done.done()]:
                self._waiting[ref] = left + self._waiting.get(ref, [])
            self._busy.discard(ref)
            self._wake()

    async def _commit_when_free(self, ref: OrganizationRef, batch: list[QueuedWrite]) -> None:
        this = asyncio.current_task()

        def give_up(_: object) -> None:
            if this and all(queued.done.cancelled() for queued in batch):
                this.cancel()

        for queued in batch:
            queued.done.add_done_callback(give_up)
        self._waiters += 1
        try:
            await self._commit({ref: batch}, wait=True)
        finally:
            self._waiters -= 1

    async def _commit(self, groups: _Groups, *, wait: bool) -> _Groups:
        """Answers every write, but for those of busy organizations, which it returns."""
        batch = [queued for group in groups.values() for queued in group if not queued.done.done()]
        tracing.serving(queued.span for queued in batch)
        try:
            results, passed_over = await self._transact(groups, wait)
        except Exception as error:
            if isinstance(error, Unavailable) or len(batch) <= 1:
                for queued in batch:
                    if not queued.done.done():
                        queued.done.set_exception(error)
                return {}
            return await self._commit_in_halves(batch, wait)
        for queued, result in results.items():
            if not queued.done.done():
                queued.done.set_result(result)
        return passed_over

    async def _commit_in_halves(self, batch: list[QueuedWrite], wait: bool) -> _Groups:
        """Nothing was written, so this finds the write at fault and spares the others."""
        passed_over: _Groups = {}
        for half in (batch[: len(batch) // 2], batch[len(batch) // 2 :]):
            groups: _Groups = {}
            for queued in half:
                (passed_over if queued.ref in passed_over else groups).setdefault(
                    queued.ref, []
                ).append(queued)
            if groups:
                passed_over |= await self._commit(groups, wait=wait)
        return passed_over

    async def _transact(
        self, groups: _Groups, wait: bool
    ) -> tuple[dict[QueuedWrite, Receipt | Refusal], _Groups]:
        results: dict[QueuedWrite, Receipt | Refusal] = {}
        passed_over, ready = {}, []
        session = Session(self._runtime, CLOCK)
        async with transaction(session, Role.METER, WITHOUT_CATALOG) as write:
            ids, external_ids = zip(*groups, strict=True)
            rows = await write.fetch(
                "locks.named_organizations", ids=ids, external_ids=external_ids, wait=wait
            )
            await write.read_clock()
            for (ref, batch), row in zip(groups.items(), rows, strict=True):
                organization = Organization(*row[1:]) if row[1] else None
                if row[0] and organization is None and not wait:
                    passed_over[ref] = batch
                    continue
                for queued in batch:
                    if organization and queued.reaches(organization):
                        ready.append((queued, organization))
                    else:
                        results[queued] = queued.owner.missing()
            if ready:
                results |= await settle(write, ready)
        return results, passed_over
