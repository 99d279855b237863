"""Work that is done for several requests, and so belongs to none."""

import asyncio
from collections.abc import Coroutine
from contextvars import Context
from typing import Any

# The loop itself keeps only a weak reference to a task.
_running: set[asyncio.Task[None]] = set()


def spawn(work: Coroutine[Any, Any, None]) -> None:
    task = asyncio.create_task(work, context=Context())
    _running.add(task)
    task.add_done_callback(_running.discard)
