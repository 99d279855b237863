"""Keeps one organization's fault from stopping a background job for all the others."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

import structlog

from app.db.errors import Unavailable
from app.services.core.session import Runtime

RETRY_AFTER = timedelta(minutes=1)

log = structlog.get_logger()


def is_outage(error: Exception) -> bool:
    """Whether it would have befallen any organization."""
    return isinstance(error, Unavailable) and not error.is_slow


class Quarantine:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._ends: defaultdict[str, dict[str, datetime]] = defaultdict(dict)

    def organizations(self, job: str) -> list[str]:
        """Those that the job passes over for now."""
        now = self._runtime.real_clock()
        self._ends[job] = {owner: end for owner, end in self._ends[job].items() if end > now}
        return list(self._ends[job])

    @contextmanager
    def on_fault(self, job: str, organization_id: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if is_outage(error):
                raise
            self._ends[job][organization_id] = self._runtime.real_clock() + RETRY_AFTER
            self._runtime.count_failure(job)
            log.exception("job.failed", job=job, organization=organization_id)
