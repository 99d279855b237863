"""A real server for one test, on a throwaway database whose clock can be moved."""

import os
import re
import secrets
import shutil
import subprocess
import sysconfig
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from grantbook.client import Client
from grantbook.errors import GrantbookError

_START_SECONDS = 120
_NO_COMMAND = (
    "The `grantbook` command is not on the PATH. Install the server, for instance with pipx."
)


class Sandbox(Client):
    """A client of a sandbox. Give `url` and `key` to the app that is being tested."""

    def __init__(self, url: str, key: str) -> None:
        super().__init__(url, key, store=False)
        self.url, self.key = url, key


@contextmanager
def start_sandbox(catalog: str | os.PathLike[str] | None = None) -> Iterator[Sandbox]:
    """Starts `grantbook serve --sandbox` with a catalog file, and deletes it all afterwards."""
    places = os.pathsep.join((sysconfig.get_path("scripts"), *os.get_exec_path()))
    if (command := shutil.which("grantbook", path=places)) is None:
        raise GrantbookError("NO_SANDBOX", _NO_COMMAND)
    # The vendor's own settings may name a real database.
    env = {k: v for k, v in os.environ.items() if not re.match("GRANTBOOK_|DATABASE_URL$", k, re.I)}
    key = secrets.token_hex(16)
    env |= {"GRANTBOOK_ADMIN_KEY": key, "GRANTBOOK_WEBHOOK_ALLOW_PRIVATE": "true"}
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="grantbook-sandbox-"))
        log, where = Path(folder, "log"), ("--data-dir", folder)
        output = stack.enter_context(log.open("wb"))
        serve = command, "serve", "--sandbox", "--port", "0", *where
        server = stack.enter_context(subprocess.Popen(serve, env=env, stdout=output, stderr=output))
        stack.callback(server.terminate)
        url = _url_of(server, log)
        if catalog is not None:
            apply = command, "catalog", "apply", *where, "--", os.fspath(catalog)
            done = subprocess.run(apply, env=env, capture_output=True, text=True, check=False)
            if done.returncode:
                raise GrantbookError("NO_SANDBOX", f"{catalog} was not applied.\n{done.stderr}")
        sandbox = stack.enter_context(Sandbox(url, key))
        # A check waits only briefly, so the first request is one that waits for the start.
        sandbox.graphql("{ sandbox { now } }")
        yield sandbox


def _url_of(server: "subprocess.Popen[bytes]", log: Path) -> str:
    deadline = time.monotonic() + _START_SECONDS
    while not (found := re.search(r"serving (\S+)/graphql", text := log.read_text())):
        if server.poll() is not None or time.monotonic() > deadline:
            raise GrantbookError("NO_SANDBOX", f"The sandbox did not start.\n{text}")
        time.sleep(0.02)
    return found[1]
