"""Sends usage before the process ends, since a container's disk ends with it.

A process can end in three ways that leave time for that, whatever its host: Python exits, a worker
calls `os._exit`, or SIGTERM arrives. After any other end, the next process finds the usage on disk.
"""

import os
import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any, NoReturn

# Its default action is to do nothing, and hosts leave it alone.
_NUDGE = getattr(signal, "SIGURG", None)


class _OnSigterm:
    """Sends, and then does what the host's own handler would have done."""

    def __init__(self, leaving: "Leaving", hosts: Any) -> None:
        self._leaving, self._hosts = leaving, hosts

    def __call__(self, number: int, frame: FrameType | None) -> None:
        self._leaving.is_asked = True
        self._leaving.send()
        if callable(self._hosts):
            self._hosts(number, frame)
        elif signal.getsignal(number) is self:
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)


class Leaving:
    def __init__(self, send: Callable[[], None]) -> None:
        self.send = send
        # From then on the host may end the process at any moment, so `track` sends at once.
        self.is_asked = False
        self._exit: Callable[[int], NoReturn] | None = None
        self._forking = threading.local()
        if _NUDGE and _is_main_thread() and signal.getsignal(_NUDGE) == signal.SIG_DFL:
            signal.signal(_NUDGE, self._on_nudge)

    def watch(self) -> None:
        """Call it whenever usage waits. Hosts set their handlers late, and again in each worker."""
        if self._exit is None:
            self._exit, os._exit = os._exit, self._send_and_exit
        hosts = signal.getsignal(signal.SIGTERM)
        if hosts in (None, signal.SIG_IGN) or isinstance(hosts, _OnSigterm):
            return
        if _is_main_thread():
            signal.signal(signal.SIGTERM, _OnSigterm(self, hosts))
        elif _NUDGE and signal.getsignal(_NUDGE) == self._on_nudge:
            # Only the main thread may set a handler, and only a signal wakes it from any wait.
            signal.pthread_kill(threading.main_thread().ident or 0, _NUDGE)

    def before_fork(self) -> None:
        """Python drops a signal that reaches a new child too early, so SIGTERM has to wait."""
        self._forking.mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])

    def after_fork(self) -> None:
        signal.pthread_sigmask(signal.SIG_SETMASK, self._forking.mask)

    def _on_nudge(self, _: int, __: FrameType | None) -> None:
        if self._exit:
            self.watch()

    def _send_and_exit(self, status: int) -> NoReturn:
        assert self._exit
        try:
            self.send()
        finally:
            self._exit(status)


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
