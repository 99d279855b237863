"""The background work of one server process."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine
from contextlib import asynccontextmanager
from typing import NamedTuple

import structlog

from app.db.errors import Unavailable
from app.web.process import metrics

_PAUSE_AFTER_FAILURE_SECONDS = 1
_FINISH_SECONDS = 2

log = structlog.get_logger()


class Job(NamedTuple):
    name: str
    every_seconds: float
    run: Callable[[], Awaitable[object]]


async def _repeat(job: Job) -> None:
    this = asyncio.current_task()
    # Something that the job awaits may swallow its cancellation.
    while this and not this.cancelling():
        pause = job.every_seconds
        try:
            await job.run()
        except Exception as error:
            pause = max(pause, _PAUSE_AFTER_FAILURE_SECONDS)
            metrics.JOB_FAILURES.labels(job.name).inc()
            if isinstance(error, Unavailable):
                log.warning("job.postponed", job=job.name, cause=str(error))
            else:
                log.exception("job.failed", job=job.name)
        if not this.cancelling():
            await asyncio.sleep(pause)


@asynccontextmanager
async def running(
    jobs: list[Job], close: Callable[[], Coroutine[None, None, None]]
) -> AsyncIterator[None]:
    """Afterwards it stops the jobs and calls `close`, and gives up on whatever does not end."""
    tasks = [asyncio.create_task(_repeat(job), name=job.name) for job in jobs]
    try:
        yield
    finally:
        for task in tasks:
            task.cancel()
        await _finish(tasks)
        await _finish([asyncio.create_task(close(), name="connections")])


async def _finish(tasks: list[asyncio.Task[None]]) -> None:
    if tasks:
        _, stuck = await asyncio.wait(tasks, timeout=_FINISH_SECONDS)
        for task in stuck:
            log.warning("shutdown.abandoned", job=task.get_name())
