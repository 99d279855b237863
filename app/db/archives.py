"""The backup file: a zip of a format number, each table as COPY's text, and a manifest."""

import hashlib
import os
import tempfile
import zipfile
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from pydantic import BaseModel

from app.db.errors import SetupError

CHUNK_BYTES = 1 << 18

_FORMAT = 1
# The first entry. Its name is at a fixed place, so even a file that was cut short is known by it.
_MARK, _MARK_OFFSET = "grantbook-backup", 30
_MANIFEST = "manifest.json"
_MAX_MANIFEST_BYTES = 1 << 24


class Table(BaseModel):
    columns: list[str]
    rows: int = 0
    sha256: str | None = None


class Position(BaseModel):
    last_value: int
    is_called: bool


class Manifest(BaseModel):
    # Each migration's checksum by its version. The highest is the storage version.
    migrations: dict[int, str] = {}
    tables: dict[str, Table] = {}
    sequences: dict[str, Position] = {}


@dataclass
class Contents:
    """One Grantbook's data in a file."""

    manifest: Manifest
    read: Callable[[str], Generator[bytes, None, None]]
    encoding: str = "UTF8"
    tables_elsewhere: list[str] = field(default_factory=list)


class Backup(Protocol):
    """A file that has been read through once, and found whole."""

    def contents(self, target_schema: str) -> Contents: ...


def _entry(table: str) -> str:
    return f"tables/{table}.tsv"


class Writer:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self.manifest = Manifest()

    @contextmanager
    def table(self, name: str, columns: list[str]) -> Iterator[Callable[[bytes], None]]:
        table, digest = Table(columns=columns), hashlib.sha256()
        with self._archive.open(_entry(name), "w", force_zip64=True) as entry:

            def write(chunk: bytes) -> None:
                entry.write(chunk)
                digest.update(chunk)
                # COPY escapes the line breaks inside values.
                table.rows += chunk.count(b"\n")

            yield write
        table.sha256 = digest.hexdigest()
        self.manifest.tables[name] = table


@contextmanager
def writing(file: Path) -> Iterator[Writer]:
    # Written aside, so that a failure leaves neither half a file nor a damaged older one.
    with tempfile.TemporaryDirectory(dir=file.parent, prefix=".grantbook-") as folder:
        draft = Path(folder) / "backup"
        draft.touch(0o600)
        with draft.open("wb") as output:
            with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                archive.writestr(_MARK, str(_FORMAT))
                yield (writer := Writer(archive))
                archive.writestr(_MANIFEST, writer.manifest.model_dump_json(indent=1))
            output.flush()
            os.fsync(output.fileno())
        draft.replace(file)


def is_archive(start: bytes) -> bool:
    return start.startswith(b"PK\x03\x04") and start.startswith(_MARK.encode(), _MARK_OFFSET)


class Archive:
    def __init__(self, file: Path) -> None:
        self._file = file
        with self._opened() as archive:
            with archive.open(_MARK) as mark:
                if (number := int(mark.read(20))) > _FORMAT:
                    raise SetupError(
                        f"The backup is newer than this Grantbook (file format {number}, "
                        f"where this one knows {_FORMAT}): upgrade Grantbook."
                    )
            with archive.open(_MANIFEST) as manifest:
                self._manifest = Manifest.model_validate_json(manifest.read(_MAX_MANIFEST_BYTES))
        for name in self._manifest.tables:
            for _ in self._read(name):
                pass

    def contents(self, target_schema: str) -> Contents:
        return Contents(self._manifest, self._read)

    def _read(self, table: str) -> Generator[bytes, None, None]:
        digest = hashlib.sha256()
        with self._opened() as archive, archive.open(_entry(table)) as entry:
            while chunk := entry.read(CHUNK_BYTES):
                digest.update(chunk)
                yield chunk
        if digest.hexdigest() != self._manifest.tables[table].sha256:
            raise SetupError(f"{self._file} is damaged: the table {table} fails its checksum.")

    @contextmanager
    def _opened(self) -> Iterator[zipfile.ZipFile]:
        with self._file.open("rb") as source:
            if not zipfile.is_zipfile(source):
                raise SetupError(f"{self._file} is cut short or damaged: its end is missing.")
            try:
                with zipfile.ZipFile(source) as archive:
                    yield archive
            except SetupError:
                raise
            # One changed byte can make zipfile raise any of some ten unrelated errors.
            except Exception as error:
                cause = str(error).partition("\n")[0].rstrip(".") or "an entry ends early"
                raise SetupError(f"{self._file} is damaged: {cause}.") from None
