import asyncio
import os
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
LONG = os.environ.get("GRANTBOOK_TEST_PROFILE") == "long"
UNKNOWN_ID = "00000000-0000-4000-8000-000000000000"
BLOCKED_BY_ME = """SELECT count(DISTINCT pid) FROM pg_locks
    WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))"""


async def eventually(condition, seconds=20):
    """Waits for an async function to return something true, and returns that."""
    deadline = time.monotonic() + seconds
    while not (result := await condition()):
        assert time.monotonic() < deadline, "the condition never held"
        await asyncio.sleep(0.05)
    return result
