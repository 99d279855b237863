"""What `serve` prints as it starts. Only a terminal is shown a key, since the rest is a log."""

import itertools
import os
import shlex
import sys
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from app.cli.support import command_line
from app.cli.webhooks import paused_notice
from app.settings import Settings

_EXAMPLE = '{"query":"{ organizations(first: 3) { nodes { name externalId } } }"}'


@dataclass
class Greeting:
    settings: Settings
    paused_endpoints: int
    sandbox_now: datetime | None
    _new_key: str | None = None
    _key_file: Path | None = None

    def hand_over(self, secret: str) -> None:
        if sys.stdout.isatty():
            self._new_key = secret
        else:
            self._key_file = _write_key(self.settings.data_dir.resolve(), secret)

    def text(self, port: int) -> str:
        settings, (key, about_key) = self.settings, self._key()
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
        site = f"http://{f'[{host}]' if ':' in host else host}:{port}"
        place = f"embedded, in {settings.data_dir.resolve()}"
        lines = [
            f"Grantbook is serving {site}/graphql"
            + (" (open it for GraphiQL)" if settings.introspection else ""),
            settings.console and f"  Console:   {site}/console",
            f"  Database:  {'external' if settings.database_url else place}",
            self.sandbox_now
            and f"  Sandbox:   not for customers. Its date is {self.sandbox_now:%F %R} UTC.",
            f"  Admin key: {about_key}",
            self.paused_endpoints
            and not self.sandbox_now
            and f"  {paused_notice(self.paused_endpoints, settings)}",
            "  Try:",
            f'    curl {site}/graphql -H "Authorization: Bearer {key}" '
            f"-H 'Content-Type: application/json' -d '{_EXAMPLE}'",
        ]
        return "\n".join(str(line) for line in lines if line)

    def _key(self) -> tuple[str, str]:
        """What stands for the key in a shell, and where to find it."""
        if key := self._new_key:
            return key, f"{key}\n             Save it now: it is shown only once."
        if file := self._key_file:
            advice = "Keep the key somewhere safe, then delete that file."
            return f"$(cat {shlex.quote(str(file))})", f"in {file}\n             {advice}"
        if self.settings.admin_key:
            return "$GRANTBOOK_ADMIN_KEY", "the one in GRANTBOOK_ADMIN_KEY"
        make = command_line(self.settings, "keys create --name admin --role ADMIN")
        return "$KEY", f"not shown here. To make one:\n             KEY=$({make})"


def _write_key(folder: Path, secret: str) -> Path:
    """Never replaces a file, which may hold the only copy of another database's key."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for number in itertools.count(1):
        path = folder / ("admin-key" if number == 1 else f"admin-key.{number}")
        with suppress(FileExistsError):
            created = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
            break
    with os.fdopen(created, "w") as file:
        print(secret, file=file, flush=True)
        os.fsync(file.fileno())
    return path
