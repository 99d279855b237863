"""Operations on quantities that wait together commit together.

Nothing waits for a timer: a lone job starts at once, and those that come meanwhile form the next
batch. A batch never waits for a lock. It leaves a busy organization's jobs to wait on their own.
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
from app.services.metering.writes.jobs import Job, Receipt, settle

MAX_JOBS = 1_000
# One batch decides while the other waits for the database.
_MOST_BATCHES = 2
# Each of these holds a connection. Other busy organizations are tried again after a pause.
_MOST_WAITERS = 3
_PAUSE_SECONDS = 0.02

_Groups = dict[OrganizationRef, list[Job]]


class Batches:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._queued: _Groups = {}
        # The organizations whose jobs are under way. Their later jobs stay queued, and in order.
        self._busy: set[OrganizationRef] = set()
        self._batches = self._waiters = 0

    async def run(self, jobs: Sequence[Job]) -> list[Receipt | Refusal]:
        """Returns once each is committed or refused."""
        for job in jobs:
            self._queued.setdefault(job.ref, []).append(job)
        self._wake()
        try:
            return [await job.done for job in jobs]
        finally:
            for job in jobs:
                if not job.done.cancel() and not job.done.cancelled():
                    job.done.exception()  # Marks it as seen, in case an earlier one was raised.

    def _wake(self) -> None:
        if self._batches < _MOST_BATCHES and self._queued.keys() - self._busy:
            self._batches += 1
            spawn(self._drain())

    def _take(self) -> _Groups:
        taken, room = {}, MAX_JOBS
        for ref in [ref for ref in self._queued if ref not in self._busy]:
            jobs = [job for job in self._queued.pop(ref) if not job.done.done()]
            if jobs[room:]:
                self._queued[ref] = jobs[room:]
            if jobs:
                taken[ref] = jobs[:room]
            if (room := room - len(jobs)) <= 0:
                break
        self._busy.update(taken)
        return taken

    async def _drain(self) -> None:
        try:
            while groups := self._take():
                passed_over = await self._commit(groups, wait=False)
                self._busy -= groups.keys() - passed_over.keys()
                for ref, jobs in passed_over.items():
                    spawn(self._wait_for(ref, jobs))
        finally:
            self._batches -= 1

    async def _wait_for(self, ref: OrganizationRef, jobs: list[Job]) -> None:
        try:
            if self._waiters < _MOST_WAITERS:
                await self._commit_when_free(ref, jobs)
            else:
                await asyncio.sleep(_PAUSE_SECONDS)
        finally:
            if left := [job for job in jobs if not job.done.done()]:
                self._queued[ref] = left + self._queued.get(ref, [])
            self._busy.discard(ref)
            self._wake()

    async def _commit_when_free(self, ref: OrganizationRef, jobs: list[Job]) -> None:
        this = asyncio.current_task()

        def give_up(_: object) -> None:
            if this and all(job.done.cancelled() for job in jobs):
                this.cancel()

        for job in jobs:
            job.done.add_done_callback(give_up)
        self._waiters += 1
        try:
            await self._commit({ref: jobs}, wait=True)
        finally:
            self._waiters -= 1

    async def _commit(self, groups: _Groups, *, wait: bool) -> _Groups:
        """Answers every job, but for those of busy organizations, which it returns."""
        jobs = [job for group in groups.values() for job in group if not job.done.done()]
        tracing.serving(job.span for job in jobs)
        try:
            results, passed_over = await self._transact(groups, wait)
        except Exception as error:
            if isinstance(error, Unavailable) or len(jobs) <= 1:
                for job in jobs:
                    if not job.done.done():
                        job.done.set_exception(error)
                return {}
            return await self._commit_in_halves(jobs, wait)
        for job, result in results.items():
            if not job.done.done():
                job.done.set_result(result)
        return passed_over

    async def _commit_in_halves(self, jobs: list[Job], wait: bool) -> _Groups:
        """Nothing was written, so this finds the job at fault and spares the others."""
        passed_over: _Groups = {}
        for half in (jobs[: len(jobs) // 2], jobs[len(jobs) // 2 :]):
            groups: _Groups = {}
            for job in half:
                (passed_over if job.ref in passed_over else groups).setdefault(job.ref, []).append(
                    job
                )
            if groups:
                passed_over |= await self._commit(groups, wait=wait)
        return passed_over

    async def _transact(
        self, groups: _Groups, wait: bool
    ) -> tuple[dict[Job, Receipt | Refusal], _Groups]:
        results: dict[Job, Receipt | Refusal] = {}
        passed_over, ready = {}, []
        session = Session(self._runtime, CLOCK)
        async with transaction(session, Role.METER, WITHOUT_CATALOG) as write:
            ids, external_ids = zip(*groups, strict=True)
            rows = await write.fetch(
                "locks.named_organizations", ids=ids, external_ids=external_ids, wait=wait
            )
            # Read under the locks, so that one organization's writes are in order of time.
            write.now = self._runtime.clock()
            for (ref, jobs), row in zip(groups.items(), rows, strict=True):
                organization = Organization(*row[1:]) if row[1] else None
                if row[0] and organization is None and not wait:
                    passed_over[ref] = jobs
                    continue
                for job in jobs:
                    if organization and job.reaches(organization):
                        ready.append((job, organization))
                    else:
                        results[job] = job.owner.missing()
            if ready:
                results |= await settle(write, ready)
        return results, passed_over
