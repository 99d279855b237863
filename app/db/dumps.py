"""Reads the pg_dump archives that Grantbook 0.1.0 wrote as its backups.

pg_restore only turns the archive into a script, and never connects. Rows and sequence positions
are taken from that script, and none of it is run.
"""

import re
import shutil
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO

from app.db.archives import CHUNK_BYTES, Contents, Manifest, Position, Table
from app.db.binaries import BUNDLED, bin_dir, is_bundled
from app.db.errors import SetupError
from app.db.inventory import HISTORY

_MAGIC = b"PGDMP"
_NEWEST_BUNDLED_FORMAT = bytes([1, 16])
_NAME = r'(?:"[^"]*")+|[^\s".,()]+'
_COPY = re.compile(rf"COPY ({_NAME})\.({_NAME}) (.*)FROM stdin;\n", re.DOTALL)
_SETVAL = re.compile(rf"SELECT pg_catalog\.setval\('({_NAME})\.({_NAME})', (-?\d+), (\w+)\);\n")
_ENCODING = re.compile(r"SET client_encoding = '(\w+)';\n")


def is_dump(start: bytes) -> bool:
    return start.startswith(_MAGIC)


def _unquoted(name: str) -> str:
    return name[1:-1].replace('""', '"') if name.startswith('"') else name


def _statements(script: IO[bytes]) -> Iterator[str]:
    for line in script:
        # A quoted name may hold a line break.
        while line.startswith((b"COPY ", b"SELECT ")) and line.count(b'"') % 2:
            if not (more := script.readline()):
                return
            line += more
        yield line.decode(errors="surrogateescape")


def _rows(script: IO[bytes]) -> Iterator[bytes]:
    for line in script:
        if line == b"\\.\n":
            return
        yield line


class Dump:
    def __init__(self, file: Path, start: bytes) -> None:
        self._file = file
        is_newer = start[len(_MAGIC) :][:2] > _NEWEST_BUNDLED_FORMAT
        on_the_path = shutil.which("pg_restore") if is_newer or not is_bundled() else None
        remedy = "To read this dump, put pg_restore on the PATH."
        self._program = on_the_path or str(bin_dir(max(BUNDLED), remedy) / "pg_restore")
        self._encoding = "UTF8"
        self._schemas: defaultdict[str, Manifest] = defaultdict(Manifest)
        with self._script() as script:
            for statement in _statements(script):
                self._note(statement, script)
        self._ours = sorted(name for name, found in self._schemas.items() if found.migrations)
        if not self._ours:
            raise SetupError(f"{file} is a pg_dump archive, but holds no Grantbook data.")

    def contents(self, target_schema: str) -> Contents:
        if len(self._ours) > 1 and target_schema not in self._ours:
            raise SetupError(
                f"{self._file} holds a Grantbook in each of the schemas {', '.join(self._ours)}: "
                "choose one by restoring into a schema of its name."
            )
        schema = target_schema if target_schema in self._ours else self._ours[0]
        elsewhere = [
            f"{other}.{table}"
            for other, found in self._schemas.items()
            for table in found.tables
            if other != schema
        ]
        read = partial(self._read, schema)
        return Contents(self._schemas[schema], read, self._encoding, elsewhere)

    def _note(self, statement: str, script: IO[bytes]) -> None:
        if match := _ENCODING.fullmatch(statement):
            self._encoding = match[1]
        elif match := _SETVAL.fullmatch(statement):
            schema, name = (_unquoted(part.replace("''", "'")) for part in match.group(1, 2))
            position = Position(last_value=int(match[3]), is_called=match[4] == "true")
            self._schemas[schema].sequences[name] = position
        elif match := _COPY.fullmatch(statement):
            manifest, name = self._schemas[_unquoted(match[1])], _unquoted(match[2])
            columns = [_unquoted(column) for column in re.findall(_NAME, match[3])]
            rows = 0
            for row in _rows(script):
                rows += 1
                if name == HISTORY:
                    values = row.decode(errors="replace").rstrip("\n").split("\t")
                    record = dict(zip(columns, values, strict=False))
                    if record.get("version", "").isdecimal():
                        manifest.migrations[int(record["version"])] = record.get("checksum", "")
            manifest.tables[name] = Table(columns=columns, rows=rows)

    def _read(self, schema: str, table: str) -> Generator[bytes, None, None]:
        chunk = bytearray()
        with self._script(f"--schema={schema}", f"--table={table}") as script:
            for _ in filter(_COPY.fullmatch, _statements(script)):
                for row in _rows(script):
                    chunk += row
                    if len(chunk) >= CHUNK_BYTES:
                        yield bytes(chunk)
                        chunk.clear()
        yield bytes(chunk)

    @contextmanager
    def _script(self, *selection: str) -> Iterator[IO[bytes]]:
        command = [self._program, "--data-only", "--file=-", *selection, str(self._file.resolve())]
        with tempfile.TemporaryFile() as log:
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log) as process:
                assert process.stdout
                yield process.stdout
            if process.returncode:
                log.seek(0)
                cause = log.readline(500).decode(errors="replace").strip() or "pg_restore failed"
                if "unsupported version" in cause:
                    raise SetupError(f"{self._file} needs a newer pg_restore on the PATH: {cause}")
                raise SetupError(f"{self._file} is cut short or damaged: {cause}")
