"""What the commands that write a file share: its options, its format and its safe arrival."""

import codecs
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import click
import orjson

from app.cli.databases import Command
from app.cli.support import require_writable
from app.domain.core.amounts import plain
from app.domain.core.entities import Entity
from app.files import delimited
from app.files.cells import Table

_FORMATS = ("csv", "xlsx", "json")


def _last(_: click.Context, option: click.Parameter, values: tuple[str, ...]) -> str | None:
    if values[1:]:
        click.echo(
            f"Warning: {option.opts[0]} takes one value, so only the last is used.", err=True
        )
    return values[-1] if values else None


def pair(separator: str) -> Any:
    def split(context: click.Context, option: click.Parameter, values: Any) -> list[str] | None:
        if (value := _last(context, option, values)) is not None and separator not in value:
            raise click.BadParameter(f"write it as {option.metavar}")
        return None if value is None else value.split(separator, 1)

    return split


def _day(_: click.Context, __: click.Parameter, value: datetime | None) -> date | None:
    return value.date() if value else None


def entity(given: list[str] | None) -> Entity | None:
    return Entity(entity_type=given[0], entity_id=given[1]) if given else None


filter_option = partial(click.option, multiple=True, callback=_last)
DAY: Any = {"type": click.DateTime(["%Y-%m-%d"]), "metavar": "YYYY-MM-DD", "callback": _day}


def output_options(command: Command) -> Command:
    path = click.Path(dir_okay=False, path_type=Path)
    kind = click.option(
        "--format", "kind", type=click.Choice(_FORMATS), help="Default: by --output, else csv."
    )
    output = click.option("--output", "-o", type=path, help="Default: stdout.")
    force = click.option("--force", is_flag=True, help="Replace the output file if it exists.")
    return kind(output(force(command)))


def chosen_format(kind: str | None, output: Path | None, force: bool) -> str:
    if output:
        require_writable(output, force)
    chosen = kind or (output.suffix[1:].lower() if output else "csv")
    if chosen not in _FORMATS:
        raise click.UsageError("Name the output .csv, .xlsx or .json, or pass --format.")
    if chosen == "xlsx" and output is None and sys.stdout.isatty():
        raise click.UsageError("A workbook is not text: pass --output FILE.")
    return chosen


@contextmanager
def destination(path: Path | None, kind: str) -> Iterator[BinaryIO]:
    if path is None:
        yield sys.stdout.buffer
        return
    # Written aside, so that a failure never leaves what looks like a whole file.
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".grantbook-") as folder:
        with (draft := Path(folder) / "draft").open("wb") as file:
            if kind == "csv":
                file.write(codecs.BOM_UTF8)  # Or Excel would assume a code page.
            yield file
        draft.replace(path)


def write_table(table: Table, name: str, kind: str, path: Path | None) -> None:
    """The table's first row has the headings."""
    with destination(path, kind) as target:
        if kind == "csv":
            delimited.write(table, target)
        elif kind == "xlsx":
            from app.files.workbooks import xlsx

            xlsx.write(table, target, name)
        else:
            headings, *rows = table
            items = [dict(zip(headings, row, strict=True)) for row in rows]
            options = orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE
            target.write(orjson.dumps(items, plain, options))
