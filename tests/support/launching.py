"""Starts the `grantbook` command as a real process.

Importing the application is most of what a start costs, so the process is forked from one that has
done so already. It is a new interpreter whenever that could make a difference.
"""

import asyncio
import multiprocessing
import os
import subprocess
import sys

from app.cli.main import main
from tests.support import eventually

COMMAND = (sys.executable, "-m", "app")

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload([__name__, "app.web.application"])


def launch(arguments, stdout, stderr, *, env=None, command=None, **options):
    """`stdout` and `stderr` are paths. With a `command`, the interpreter is always new."""
    arguments, env = list(map(str, arguments)), env or {}
    only_settings = all(name.startswith("GRANTBOOK_") for name in env)
    if only_settings and not (command or options or "--workers" in arguments):
        return _Fork(arguments, os.environ | env, stdout, stderr)
    with open(stdout, "ab") as out, open(stderr, "ab") as err:
        words = [*(command or COMMAND), *arguments]
        return subprocess.Popen(words, env=os.environ | env, stdout=out, stderr=err, **options)


async def exit_code(process, seconds):
    # Not in a thread: a fork's code can be read only once.
    await eventually(lambda: asyncio.sleep(0, process.poll() is not None), seconds)
    return process.poll()


class _Fork:
    """As much of `Popen` as the tests use."""

    def __init__(self, *given):
        self._process = _FORKS.Process(target=_run, args=given, daemon=True)
        self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)


def _run(arguments, env, *paths):
    os.environ.clear()
    os.environ.update(env)
    for stream, path in zip((sys.stdout, sys.stderr), paths, strict=True):
        with open(path, "ab") as file:
            os.dup2(file.fileno(), stream.fileno())
    main(arguments, prog_name="grantbook")
