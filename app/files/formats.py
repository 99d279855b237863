"""Reads a file by what is in it, whatever it is called, and writes the format asked for."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import BinaryIO

from app.domain.transfer import OVERRIDE_COLUMNS, FileError, Findings, Record, RecordOverride
from app.files import columns, dates, delimited, instances, text, workbooks
from app.files.cells import join_values, write_value

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_JSON_START = re.compile(r'\s*(\[\s*[\[{\]]|\{\s*")')


@dataclass
class ReadOptions:
    max_bytes: int
    max_unpacked_bytes: int
    date_order: dates.Order | None = None
    encoding: str | None = None
    sheet: str | None = None


@dataclass
class Contents:
    records: Iterator[Record]
    is_json: bool = False

    def place(self, row: int, column: str) -> str:
        if not self.is_json:
            return f"row {row}, column {column}"
        return f"item {row}, {instances.KEYS.get(column, column)}"


def read(file: BinaryIO, options: ReadOptions, findings: Findings) -> Contents:
    size = file.seek(0, io.SEEK_END) if file.seekable() else 0
    if size <= options.max_bytes:
        if size:
            file.seek(0)
        size = len(data := file.read(options.max_bytes + 1))
    if size > options.max_bytes:
        raise FileError(
            f"The file is larger than GRANTBOOK_MAX_IMPORT_BYTES, {options.max_bytes:,}."
        )
    if data.startswith(_OLD_OFFICE):
        raise FileError("The file is an old .xls or has a password. Save it as plain .xlsx or CSV.")
    if data.startswith(b"PGDMP") or data.startswith(b"grantbook-backup", 30):
        raise FileError("The file is a backup; `grantbook restore` reads those.")
    if data.startswith(_ZIP):
        rows = workbooks.read(io.BytesIO(data), options.sheet, options.max_unpacked_bytes, findings)
    else:
        decoded = text.decode(data, options.encoding, findings)
        if not decoded or decoded.isspace():
            raise FileError("The file is empty.")
        if _JSON_START.match(decoded):
            return Contents(instances.records(decoded, options.date_order, findings), is_json=True)
        rows = delimited.read(decoded, findings)
    return Contents(columns.records(rows, options.date_order, findings))


def write(
    kind: str,
    records: Iterable[Record],
    facet_names: Sequence[str],
    target: BinaryIO,
    override_keys: Sequence[str] = (),
) -> None:
    if kind == "json":
        instances.write(records, target)
    else:
        table = _table(records, facet_names, override_keys)
        (delimited if kind == "csv" else workbooks).write(table, target)


def _table(
    records: Iterable[Record], facet_names: Sequence[str], override_keys: Sequence[str]
) -> columns.Table:
    # Programs may read columns by position, so those added since the first release come last.
    at = columns.COLUMNS.index("grantbook_status")
    first, status, last = columns.COLUMNS[:at], columns.COLUMNS[at], columns.COLUMNS[at + 1 :]
    yield [
        *first,
        status,
        *(columns.FACET_PREFIX + name for name in facet_names),
        *last,
        *(prefix + key for key in override_keys for prefix in OVERRIDE_COLUMNS.values()),
    ]
    for record in records:
        held = {facet.name: join_values(facet.values) for facet in record.facets}
        yield [
            *(getattr(record, name) for name in first),
            "|".join(record.grantbook_status) or None,
            *map(held.get, facet_names),
            *(getattr(record, name) for name in last),
            *(cell for key in override_keys for cell in _override(record.overrides.get(key))),
        ]


def _override(override: RecordOverride | None) -> tuple[str | None, str | None, date | None]:
    if override is None or override.value is None:
        return None, None, None
    mode = override.mode and override.mode.lower()
    return write_value(override.value) or None, mode, override.end_date
