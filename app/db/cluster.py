"""Starts and stops the one PostgreSQL that may run on a data folder.

A process id means nothing in another container, and two servers on one folder lose writes. So
PostgreSQL inherits a lock on `postgres.lock`, which the kernel keeps until its last process ends.
A server is started only under that lock, and only while nothing listens on the folder's socket.
"""

import fcntl
import os
import shutil
import signal
import socket
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Self
from urllib.parse import quote

from app.db.binaries import NEW_FOLDER_MAJOR, Programs, give, owner_of
from app.db.errors import SetupError

FOLDER = "postgres"

_SOCKET = ".s.PGSQL.5432"
_MAX_SOCKET_PATH_BYTES = 100
# An error's detail can quote a row, and rows hold secrets.
_OPTIONS = ["-h", "", "-k", ".", "-p", "5432", "--log-error-verbosity=terse"]
# Lines of postmaster.pid, counted from 0.
_PROCESS_ID, _SOCKET_FOLDER, _STATUS = 0, 4, 7
_START_SECONDS = 300
_STOP_SECONDS = 8
# A killed server's workers take a moment to notice and let go of the lock.
_SILENCE_SECONDS = 20
_POLL_SECONDS = 0.02


def open_in(data_dir: Path, name: str) -> IO[bytes]:
    """What root creates goes to the folder's owner, who could not open it otherwise."""
    flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT | os.O_NOFOLLOW
    file = os.fdopen(os.open(data_dir / name, flags, 0o660), "ab")
    owner, found = data_dir.stat(), os.fstat(file.fileno())
    if os.geteuid() == found.st_uid == 0 and owner.st_uid != 0 and found.st_nlink == 1:
        os.fchown(file.fileno(), owner.st_uid, owner.st_gid)
    return file


class Cluster:
    def __init__(self, data_dir: Path, socket_dir: Path) -> None:
        self.data_dir = data_dir
        self.url = f"postgresql://postgres@/postgres?host={quote(str(socket_dir))}&port=5432"
        self._folder = data_dir / FOLDER
        self._socket = socket_dir / _SOCKET
        self._log = data_dir / "postgres.log"
        self._child: subprocess.Popen[bytes] | None = None

    @classmethod
    @contextmanager
    def of(cls, data_dir: Path) -> Iterator[Self]:
        """A socket's path must be short, so a long one is reached through a link."""
        if len(os.fsencode(data_dir / FOLDER / _SOCKET)) <= _MAX_SOCKET_PATH_BYTES:
            yield cls(data_dir, data_dir / FOLDER)
            return
        with tempfile.TemporaryDirectory() as short:
            (link := Path(short) / "db").symlink_to(data_dir / FOLDER)
            yield cls(data_dir, link)

    @classmethod
    def move(cls, source: Path, target: Path) -> None:
        """Gives one data folder's database to another, once its server has stopped."""
        with cls.of(source) as cluster:
            if not cluster._has_ended(_START_SECONDS):
                raise SetupError("The new database did not stop, so nothing was written.")
        _install(source / FOLDER, target / FOLDER)

    def may_be_running(self) -> bool:
        with self._claim() as lock:
            return lock is None

    def ensure_running(self) -> None:
        began = heard = time.monotonic()
        has_launched = False
        while (now := time.monotonic()) - began < _START_SECONDS:
            if self._is_listening():
                heard = now
                if self._recorded(_STATUS) == "ready":
                    return
            with self._claim() as lock:
                if lock and has_launched:
                    raise SetupError(f"Embedded PostgreSQL did not start: {self._complaint()}")
                if lock:
                    self._launch(lock)
                    has_launched, heard = True, time.monotonic()
            if now - heard > _SILENCE_SECONDS:
                raise SetupError(
                    f"A PostgreSQL is running on {self.data_dir}, and its socket cannot be reached "
                    "from here. Run this on the machine where it runs, or stop it there."
                )
            time.sleep(_POLL_SECONDS)
        raise SetupError(f"Embedded PostgreSQL is still not ready; see {self._log}")

    def stop(self) -> None:
        """Leaves it running if it is another container's or another user's."""
        with suppress(OSError):
            if process_id := self._process_id():
                # SIGINT is PostgreSQL's fast shutdown: roll back, checkpoint, exit.
                os.kill(process_id, signal.SIGINT)
                self._has_ended(_STOP_SECONDS)

    def _has_ended(self, seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while (is_running := self.may_be_running()) and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
        return not is_running

    @contextmanager
    def _claim(self) -> Iterator[IO[bytes] | None]:
        """The lock that lets a server start, or None if one may be running."""
        if self._child:
            self._child.poll()
        with open_in(self.data_dir, "postgres.lock") as lock:
            is_free = False
            with suppress(BlockingIOError):
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                is_free = not self._is_listening()
            yield lock if is_free else None

    def _is_listening(self) -> bool:
        with socket.socket(socket.AF_UNIX) as probe:
            probe.setblocking(False)
            try:
                probe.connect(str(self._socket))
            except (FileNotFoundError, ConnectionRefusedError):
                return False
            except BlockingIOError:
                pass  # Its queue of connections is full.
        return True

    def _process_id(self) -> int | None:
        """The server's, if it has the same one here as in its own PID namespace."""
        if self._child and self._child.poll() is None:
            return self._child.pid
        with socket.socket(socket.AF_UNIX) as probe:
            probe.settimeout(1)
            probe.connect(str(self._socket))
            recorded = int(self._recorded(_PROCESS_ID) or 0)
            if sys.platform != "linux":
                return recorded
            peer, _, _ = struct.unpack(
                "3i", probe.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
            )
            return recorded if peer == recorded else None

    def _recorded(self, line: int) -> str:
        with suppress(FileNotFoundError, IndexError):
            text = (self._folder / "postmaster.pid").read_text(errors="replace")
            return text.splitlines()[line].strip()
        return ""

    def _complaint(self) -> str:
        lines = self._log.read_text(errors="replace").splitlines()[-10:]
        fatal = [line for line in lines if "FATAL" in line or "PANIC" in line]
        return f"{(fatal or lines or ['no message'])[-1]} (see {self._log})"

    def _launch(self, lock: IO[bytes]) -> None:
        if not self._folder.exists():
            self._create(lock)
        if self._recorded(_SOCKET_FOLDER) not in ("", "."):
            raise SetupError(
                f"Another program has started a PostgreSQL on {self._folder}. Stop that server "
                "or, if it has gone, delete postmaster.pid there."
            )
        programs = Programs(int((self._folder / "PG_VERSION").read_text()), self._folder)
        programs.hand_over(self._folder)
        # These name a process of an earlier container, whose id another may have by now.
        for stale in ("postmaster.pid", f"{_SOCKET}.lock"):
            (self._folder / stale).unlink(missing_ok=True)
        with open_in(self.data_dir, self._log.name) as log:
            self._child = programs.spawn("postgres", self._folder, _OPTIONS, log, lock)

    def _create(self, lock: IO[bytes]) -> None:
        # It is built aside, so that an interrupted first start leaves no half-made database.
        draft = self.data_dir / "postgres.new"
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(mode=0o700)
        programs = Programs(NEW_FOLDER_MAJOR, draft)
        programs.hand_over(draft)
        options = ["-U", "postgres", "--auth=trust", "--encoding=UTF8", "--locale=C", "-k"]
        with open_in(self.data_dir, self._log.name) as log:
            if programs.spawn("initdb", draft, options, log, lock).wait():
                raise SetupError(f"Cannot create the database: {self._complaint()}")
        _install(draft, self._folder)


def _install(source: Path, target: Path) -> None:
    """Gives a new database its name and, if root made it in a user's folder, its owner."""
    if os.geteuid() == 0 and (owner := owner_of(target.parent)):
        give(source, owner)
    source.rename(target)
    # Or a power cut could take the name away, and the database with it.
    parent = os.open(target.parent, os.O_RDONLY)
    try:
        os.fsync(parent)
    finally:
        os.close(parent)
