"""The client's event loop, which goes on working while Python exits."""

import asyncio
import socket
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any, TypeVar

T = TypeVar("T")


async def in_thread(work: Callable[[], T]) -> T:
    """asyncio's own threads take no work once Python is exiting, and would hold the exit up."""
    done: Future[T] = Future()
    done.set_running_or_notify_cancel()

    def run() -> None:
        try:
            done.set_result(work())
        except BaseException as error:
            done.set_exception(error)

    try:
        threading.Thread(target=run, name="grantbook", daemon=True).start()
    except RuntimeError:
        run()  # Python 3.12 starts no thread at exit.
    return await asyncio.wrap_future(done)


class Loop(asyncio.SelectorEventLoop):
    async def getaddrinfo(self, *given: Any, **named: Any) -> Any:
        return await in_thread(partial(socket.getaddrinfo, *given, **named))

    def start(self) -> None:
        def run() -> None:
            self.run_forever()
            self.close()

        threading.Thread(target=run, name="grantbook", daemon=True).start()
