"""The server's time, told by a clock that nobody can set."""

import sys
import time
from collections.abc import Callable
from datetime import datetime
from functools import partial

# Seconds from any fixed point. Unlike time.monotonic, it goes on while the machine sleeps.
elapsed: Callable[[], float]
if sys.platform == "linux":
    elapsed = partial(time.clock_gettime, time.CLOCK_BOOTTIME)
elif sys.platform == "darwin":
    elapsed = partial(time.clock_gettime, time.CLOCK_MONOTONIC)
else:
    elapsed = time.monotonic

_USUAL_DELAY_SECONDS = 0.05


def seconds_of(instant: str) -> float:
    return datetime.fromisoformat(instant).timestamp()


class ServerClock:
    def __init__(self) -> None:
        # What to add to `elapsed()`. The local clock stands in until the server has answered.
        self.offset = time.time() - elapsed()
        self.is_set = False

    def now(self) -> float:
        return elapsed() + self.offset

    def note(self, as_of: str, sent_at: float) -> None:
        """The server read its clock between `sent_at` and now. A reply that was long on its way
        therefore corrects only what it proves wrong. Of what is left, ahead is the safe side."""
        said, received_at = seconds_of(as_of), elapsed()
        least = said - max(received_at - _USUAL_DELAY_SECONDS, sent_at)
        self.offset = min(max(self.offset, least), said - sent_at) if self.is_set else least
        self.is_set = True
