"""The background work of one server process."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from typing import NamedTuple

import structlog

from app.db.errors import Unavailable
from app.web.process import metrics

_PAUSE_AFTER_FAILURE_SECONDS = 1

log = structlog.get_logger()


class Job(NamedTuple):
    name: str
    every_seconds: float
    run: Callable[[], Awaitable[object]]


async def _repeat(job: Job) -> None:
    while True:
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
        await asyncio.sleep(pause)


@asynccontextmanager
async def running(jobs: list[Job]) -> AsyncIterator[None]:
    tasks = [asyncio.create_task(_repeat(job)) for job in jobs]
    try:
        yield
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
