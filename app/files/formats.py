"""Reads a file by what is in it, whatever it is called, and writes the format asked for."""

import io
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from itertools import islice
from typing import BinaryIO

from app.domain.transfer import (
    OVERRIDE_COLUMNS,
    USAGE_COLUMNS,
    FileError,
    Findings,
    Record,
    RecordOverride,
    RecordUsage,
)
from app.files import dates, delimited, instances, tables, text
from app.files.cells import Rows, Table, join_values, write_entities, write_number, write_value
from app.files.columns import Columns
from app.files.fields import Filler
from app.files.headings import COLUMNS, FACET_PREFIX, STATUS, Layout
from app.files.workbooks import ods, sheets, xls, xlsx
from app.files.workbooks.sheets import Sheet

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(r"(?i)\s*(<(\?xml|!doctype|!--|html|head|meta|style|table|div)|mime-version:)")
# A fence or a comment at the top is then refused as bad JSON, and not as a bad table.
_JSON_START = re.compile(r'((```|//).*\n)?\s*(\[\s*[\[{\]]|\{\s*")')


@dataclass
class ReadOptions:
    max_bytes: int
    max_unpacked_bytes: int
    date_order: dates.Order | None = None
    encoding: str | None = None
    sheet: str | None = None
    # The path of the array in a JSON file.
    rows: str | None = None
    max_rows: int = sys.maxsize
    layout: Layout = field(default_factory=Layout)


@dataclass
class Contents:
    records: Iterator[Record]
    # Complete once the records have been read.
    columns: Columns
    is_json: bool = False

    def place(self, row: int, column: str) -> str:
        """A column that a flag mapped goes by the file's own name for it."""
        name = self.columns.mapped_from(column)
        if not self.is_json:
            return f"row {row}, column {name or column}"
        return f"item {row}, {name or instances.KEYS.get(column, column)}"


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
    if data.startswith(b"PGDMP") or data.startswith(b"grantbook-backup", 30):
        raise FileError("The file is a backup; `grantbook restore` reads those.")
    layout, order = options.layout, options.date_order
    if is_workbook := data.startswith((_ZIP, _OLD_OFFICE)):
        rows = _workbook_rows(data, options, findings)
    else:
        decoded = text.decode(data, options.encoding)
        del data  # A large file is held once.
        if not decoded or decoded.isspace():
            raise FileError("The file is empty.")
        if _MARKUP.match(decoded):
            raise FileError(
                "The file is a web page or XML, whatever its name says. Open it in a spreadsheet, "
                "and save it as .xlsx or CSV."
            )
        if _JSON_START.match(decoded):
            keys = instances.Keys(
                **{each.name: getattr(layout, each.name) for each in fields(layout)}
            )
            items, columns = instances.items(decoded, options.rows, findings), Columns(keys, "key")
            records = instances.records(items, columns, Filler(keys, order, findings))
            return Contents(_at_most(records, options.max_rows), columns, is_json=True)
        rows = delimited.read(decoded, layout, findings)
    if options.rows:
        raise FileError("--rows is for JSON, and this file is a table.")
    columns, filler = Columns(layout, "column"), Filler(layout, order, findings)
    records = tables.records(rows, columns, filler, is_text=not is_workbook)
    return Contents(_at_most(records, options.max_rows), columns)


def _at_most(records: Iterator[Record], most: int) -> Iterator[Record]:
    yield from islice(records, most)
    if next(records, None):
        raise FileError(
            f"The file has more rows than GRANTBOOK_MAX_IMPORT_ROWS, {most:,}. Split it, or raise "
            "that: 100,000 rows take about 400 MB of memory."
        )


def _workbook_rows(data: bytes, options: ReadOptions, findings: Findings) -> Rows:
    try:
        found = xls.read(data) if data.startswith(_OLD_OFFICE) else _unzipped(data, options)
        yield from sheets.read(found, options.sheet, options.layout, findings)
    except (FileError, MemoryError):
        raise
    except Exception as error:
        # zipfile, zlib, the XML parser, openpyxl and xlrd each fail in their own way.
        hint = " If it has a password, save it without." if data.startswith(_OLD_OFFICE) else ""
        cause = str(error).rstrip(".")
        raise FileError(f"The file is not a readable workbook: {cause}.{hint}") from None


def _unzipped(data: bytes, options: ReadOptions) -> list[Sheet]:
    archive = zipfile.ZipFile(file := io.BytesIO(data))
    # zipfile never unpacks more than a member declares.
    if (size := sum(part.file_size for part in archive.infolist())) > options.max_unpacked_bytes:
        limit = f"GRANTBOOK_MAX_IMPORT_UNPACKED_BYTES is {options.max_unpacked_bytes:,}"
        raise FileError(f"The workbook unpacks to {size:,} bytes, and {limit}.")
    if "mimetype" in archive.namelist() and archive.read("mimetype").startswith(ods.MEDIA_TYPE):
        return ods.read(archive)
    return xlsx.read(file, archive)


def write(
    kind: str,
    records: Iterable[Record],
    facet_names: Sequence[str],
    target: BinaryIO,
    override_keys: Sequence[str] = (),
    usage_keys: Sequence[str] = (),
) -> None:
    if kind == "json":
        instances.write(records, target)
    else:
        table = _table(records, facet_names, override_keys, usage_keys)
        (delimited if kind == "csv" else xlsx).write(table, target)


def _table(
    records: Iterable[Record],
    facet_names: Sequence[str],
    override_keys: Sequence[str],
    usage_keys: Sequence[str],
) -> Table:
    own = COLUMNS[: COLUMNS.index("ended_at")]
    yield [
        *own,
        *(FACET_PREFIX + name for name in facet_names),
        *(prefix + key for key in override_keys for prefix in OVERRIDE_COLUMNS.values()),
        *(prefix + key for key in usage_keys for prefix in USAGE_COLUMNS),
    ]
    for record in records:
        held = {facet.name: join_values(facet.values) for facet in record.facets}
        usage = ((record.usage or {}).get(key, RecordUsage()) for key in usage_keys)
        cells = {
            STATUS: "|".join(record.grantbook_status) or None,
            "starts_at": record.starts_at and record.starts_at.isoformat(),
            "ends_at": record.ends_at and record.ends_at.isoformat(),
            "beneficiaries": write_entities(record.beneficiaries),
            "covered_resources": write_entities(record.covered_resources),
            "without_starters": join_values(record.without_starters or []) or None,
        }
        yield [
            *(cells.get(name, getattr(record, name)) for name in own),
            *map(held.get, facet_names),
            *(cell for key in override_keys for cell in _override(record.overrides.get(key))),
            *(None if part is None else write_number(part) for each in usage for part in each),
        ]


def _override(override: RecordOverride | None) -> tuple[str | None, str | None, date | None]:
    if override is None or override.value is None:
        return None, None, None
    mode = override.mode and override.mode.lower()
    return write_value(override.value) or None, mode, override.end_date
