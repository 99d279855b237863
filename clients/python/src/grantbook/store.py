"""The folder in which usage and answers survive a restart. Processes share it without locks.

A file appears whole, by a rename. Two processes may send the same usage, and the server's
idempotency keys then charge it once.
"""

import hashlib
import json
import logging
import os
import time
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from grantbook.values import Data

RECORD, COMMIT = "RecordUsage", "Commit"

log = logging.getLogger("grantbook")


class Store:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._usage, self._answers = (Path(folder).absolute() / n for n in ("usage", "answers"))
        for each in (self._usage, self._answers):
            each.mkdir(parents=True, exist_ok=True, mode=0o700)

    def add_usage(self, items: list[Data], name: str | None = None) -> str:
        """Returns the file's name, once it is on the disk. Names sort by age."""
        name = name or f"{time.time_ns():020}-{uuid.uuid4().hex}.json"
        _write(self._usage / name, items, durably=True)
        return name

    def usage_names(self) -> list[str]:
        return sorted(name for name in os.listdir(self._usage) if name.endswith(".json"))

    @staticmethod
    def age_seconds(name: str) -> float:
        written = name.partition("-")[0]
        return abs(time.time() - int(written) / 1e9) if written.isdecimal() else float("inf")

    def usage(self, name: str) -> list[Data]:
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
            log.error("%s is damaged, and is set aside as .damaged: %s", path, error)
            with suppress(FileNotFoundError):
                path.rename(path.with_suffix(".damaged"))
        return []

    def drop_usage(self, name: str) -> bool:
        """False if another process came first."""
        try:
            (self._usage / name).unlink()
        except FileNotFoundError:
            return False
        return True

    def _answers_of(self, scope: object) -> Path:
        return self._answers / hashlib.sha256(json.dumps(scope).encode()).hexdigest()

    def save_answers(self, scope: object, snapshot: Data) -> None:
        _write(self._answers_of(scope), snapshot, durably=False)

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


def _write(path: Path, content: Any, *, durably: bool) -> None:
    part = path.with_name(f"{uuid.uuid4().hex}.part")
    try:
        with part.open("wb") as file:
            file.write(json.dumps(content).encode())
            if durably:
                file.flush()
                os.fsync(file.fileno())
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)
    if durably and os.name == "posix":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
