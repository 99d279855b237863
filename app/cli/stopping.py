"""A process that has been asked to stop does stop."""

import faulthandler
import signal
import sys
from types import FrameType

# What is allowed for closing connections and stopping the embedded database.
WIND_DOWN_SECONDS = 14

_has_deadline = False


def set_deadline(seconds: float) -> None:
    """At the deadline, a thread outside Python prints what was still running, and exits with 1."""
    global _has_deadline
    if not _has_deadline:
        _has_deadline = True
        faulthandler.dump_traceback_later(seconds, exit=True)


def exit_on_sigterm(code: int) -> None:
    """It exits by an exception, so that an embedded database is stopped on the way out."""

    def leave(_: int, __: FrameType | None) -> None:
        set_deadline(WIND_DOWN_SECONDS)
        sys.exit(code)

    signal.signal(signal.SIGTERM, leave)
