"""Backup and restore, through pg_dump and pg_restore."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import unquote, urlsplit

from app.db import migrations
from app.db.binaries import BUNDLED, bin_dir
from app.db.connection import Connection
from app.db.errors import SetupError


def _run(connection: Connection, url: str, program: str, *arguments: str) -> None:
    # The oldest client that can talk to this server writes the most widely readable backup.
    major = connection.raw.get_server_version().major
    fitting = [bundled for bundled in sorted(BUNDLED) if bundled >= major]
    path = bin_dir(fitting[0]) / program if fitting else shutil.which(program)
    if path is None:
        raise SetupError(f"PostgreSQL {major} needs its own {program} on the PATH.")
    environment = dict(os.environ)
    # Arguments are visible to every user of the machine, so the password goes another way.
    if (password := urlsplit(url).password) is not None:
        environment["PGPASSWORD"] = unquote(password)
        url = url.replace(f":{password}@", "@", 1)
    command = [str(path), "--no-password", "--no-owner", "--no-privileges", f"--dbname={url}"]
    result = subprocess.run([*command, *arguments], env=environment, capture_output=True, text=True)
    if result.returncode:
        raise SetupError(result.stderr.strip().partition("\n")[0] or f"{program} failed.")


async def back_up(connection: Connection, url: str, file: Path) -> None:
    if not await connection.fetch("migrations.tables"):
        raise SetupError("The database is empty, so there is nothing to back up.")
    # Written aside, so that a failure leaves neither half a file nor a damaged older one.
    with tempfile.TemporaryDirectory(dir=file.parent, prefix=".grantbook-") as folder:
        draft = Path(folder) / "backup"
        _run(connection, url, "pg_dump", "--format=custom", f"--file={draft}")
        draft.chmod(0o600)
        draft.replace(file)


async def restore(connection: Connection, url: str, file: Path) -> None:
    if await connection.fetch("migrations.tables"):
        raise SetupError(
            "The database is not empty. Restore into a new --data-dir or a new database."
        )
    _run(connection, url, "pg_restore", "--single-transaction", str(file.resolve()))
    await migrations.migrate(connection)
    await connection.script("migrations.analyze")
