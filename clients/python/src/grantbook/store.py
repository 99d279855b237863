"""The folder in which usage and answers survive a restart. Processes share it without locks.

Usage is in files named `<time>-<process>.<origin>.log` or `.json`: a log of calls, or a batch of
records with their keys. The origin says which database it is for. Two processes may send the same
batch, and the server's idempotency keys then charge it once.
"""

import hashlib
import json
import logging
import os
import tempfile
import time
import uuid
from collections.abc import Callable, Iterable
from contextlib import suppress
from io import FileIO
from pathlib import Path
from typing import Any

from platformdirs import user_state_path

from grantbook.values import Data

RECORD, COMMIT = "RecordUsage", "Commit"
# A file is left to the process that made it for this long.
ORPHAN_SECONDS = 3

_NAME = "grantbook-client"
_SEAL = b"\nsealed\n"

log = logging.getLogger("grantbook")


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def default_folder(endpoint: str) -> Path | None:
    """One that is private to this user and this server. None if there is no disk to write to."""
    user = os.getuid() if hasattr(os, "getuid") else 0
    places: list[Callable[[], Path]] = [
        lambda: user_state_path(_NAME, appauthor=False),
        lambda: Path(tempfile.gettempdir(), f"{_NAME}-{user}"),
    ]
    for place in places:
        with suppress(OSError):
            if (folder := place()).is_absolute():
                folder.mkdir(parents=True, exist_ok=True, mode=0o700)
                # Another user could have made it first, to read usage or to plant some.
                if folder.lstat().st_uid == user and os.access(folder, os.W_OK):
                    return folder / sha256(endpoint)[:16]
    return None


def id_of(name: str) -> str:
    return name.partition(".")[0]


def origin_of(name: str) -> str | None:
    """0.3.0 named none."""
    return name.split(".")[1] if name.count(".") > 1 else None


class Store:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._usage, self._answers = (Path(folder).absolute() / n for n in ("usage", "answers"))
        self._process = uuid.uuid4().hex

    def create(self) -> None:
        for each in (self._usage, self._answers):
            each.mkdir(parents=True, exist_ok=True, mode=0o700)

    def new_name(self, origin: str, kind: str) -> str:
        """Names sort by age."""
        self.create()
        return f"{time.time_ns():020}-{self._process}{os.urandom(4).hex()}.{origin}.{kind}"

    def new_log(self, origin: str) -> tuple[str, FileIO]:
        return (name := self.new_name(origin, "log")), FileIO(self._usage / name, "a+")

    def relabel(self, name: str, origin: str) -> str:
        (self._usage / name).rename(self._usage / (new := f"{id_of(name)}.{origin}.log"))
        return new

    def sync(self, name: str) -> None:
        with suppress(OSError):
            _sync(self._usage / name)
            _sync(self._usage)

    def usage_names(self) -> list[str]:
        try:
            names = os.listdir(self._usage)
        except (FileNotFoundError, NotADirectoryError):
            return []
        return sorted(name for name in names if name.endswith((".json", ".log")))

    def is_own(self, name: str) -> bool:
        return self._process in name

    @staticmethod
    def is_orphan(name: str) -> bool:
        written = name.partition("-")[0]
        return not written.isdecimal() or abs(time.time() - int(written) / 1e9) > ORPHAN_SECONDS

    def sealed_lines(self, name: str) -> bytes:
        """Ends a log, and gives what came before the first seal. Empty if it has been sent."""
        flags = os.O_RDWR | os.O_APPEND | getattr(os, "O_BINARY", 0)
        try:
            file = FileIO(os.open(self._usage / name, flags), "r+")
        except FileNotFoundError:
            return b""
        with file:
            is_idle = time.time() - os.fstat(file.fileno()).st_mtime > ORPHAN_SECONDS
            with suppress(OSError):
                file.write(_SEAL)
            file.seek(0)
            lines, seal, _ = file.readall().partition(_SEAL)
        # A full disk takes no seal, but then it takes no more lines either.
        if not (seal or is_idle or self.is_own(name)):
            raise OSError(f"{name} cannot be sealed yet")
        return lines

    def save_batch(self, name: str, items: list[Data]) -> None:
        _write(self._usage / name, items, durably=True)

    def batch(self, name: str) -> list[Data]:
        """Empty if another process has sent it."""
        path = self._usage / name
        try:
            items = json.loads(path.read_bytes())
            if not all(
                item.get("operation") in (RECORD, COMMIT) and "input" in item for item in items
            ):
                raise ValueError("it holds something other than usage")
            return list(items)
        except FileNotFoundError:
            pass
        except (ValueError, TypeError, AttributeError) as error:
            self.set_aside(name, error)
        return []

    def set_aside(self, name: str, error: Exception) -> None:
        path = self._usage / name
        log.error("%s is damaged, and is set aside as .damaged: %s", path, error)
        with suppress(FileNotFoundError):
            path.rename(path.with_suffix(".damaged"))

    def drop(self, name: str) -> bool:
        """False if another process came first or, on Windows, has it open."""
        with suppress(FileNotFoundError, PermissionError):
            (self._usage / name).unlink()
            return True
        return False

    def _answers_of(self, scope: object) -> Path:
        return self._answers / sha256(json.dumps(scope))

    def save_answers(self, scope: object, snapshot: Data) -> None:
        _write(self._answers_of(scope), snapshot, durably=False)

    def drop_answers(self, scope: object) -> None:
        with suppress(OSError):
            self._answers_of(scope).unlink()

    def answers(self, scope: object) -> tuple[Data, float]:
        """A snapshot, and how many seconds ago it was last known to be current."""
        path = self._answers_of(scope)
        return json.loads(path.read_bytes()), time.time() - path.stat().st_mtime

    def tidy(self, current: Iterable[object], max_age_seconds: float) -> None:
        """Notes that some answers still hold, and deletes those that are too old to give."""
        for scope in current:
            with suppress(FileNotFoundError):
                os.utime(self._answers_of(scope))
        for path in (*self._answers.iterdir(), *self._usage.glob("*.part")):
            with suppress(FileNotFoundError):
                if time.time() - path.stat().st_mtime > max(max_age_seconds, 3_600):
                    path.unlink()


def _sync(path: Path) -> None:
    if os.name == "posix" or path.is_file():
        opened = os.open(path, os.O_RDONLY if os.name == "posix" else os.O_RDWR)
        try:
            os.fsync(opened)
        finally:
            os.close(opened)


def _write(path: Path, content: Any, *, durably: bool) -> None:
    """A file appears whole, by a rename."""
    part = path.with_name(f"{uuid.uuid4().hex}.part")
    try:
        part.write_bytes(json.dumps(content).encode())
        if durably:
            _sync(part)
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)
    if durably:
        _sync(path.parent)
