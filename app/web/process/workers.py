"""Supervises the processes of a server that has several."""

import time
from socket import socket

from prometheus_client.multiprocess import mark_process_dead
from uvicorn import Config
from uvicorn.supervisors import Multiprocess


class Workers(Multiprocess):
    """Drops a worker's gauges when it ends, since a killed one cannot count itself down."""

    def __init__(self, config: Config, sockets: list[socket], seconds_to_stop: float) -> None:
        super().__init__(config, sockets)
        self._seconds_to_stop = seconds_to_stop
        self._counted: set[int | None] = set()

    def init_processes(self) -> None:
        super().init_processes()
        self._forget_the_ended()

    def keep_subprocess_alive(self) -> None:
        super().keep_subprocess_alive()
        self._forget_the_ended()

    def join_all(self) -> None:
        """A worker keeps its own deadline, unless it is frozen."""
        deadline = time.monotonic() + self._seconds_to_stop
        for worker in self.processes:
            worker.process.join(max(0, deadline - time.monotonic()))
            worker.process.kill()
        super().join_all()

    def _forget_the_ended(self) -> None:
        living = {process.pid for process in self.processes}
        for pid in self._counted - living:
            mark_process_dead(pid)  # type: ignore[no-untyped-call]
        self._counted = living
