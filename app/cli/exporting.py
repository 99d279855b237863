"""grantbook export"""

import asyncio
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

from app.cli.databases import (
    database_options,
    on_database,
)
from app.cli.support import load_settings, require_writable
from app.domain.catalog.facets import FacetValues
from app.domain.core.entities import Entity
from app.domain.entitlements.records import State
from app.domain.transfer import Record
from app.files.cells import split_values
from app.services.core.session import Session
from app.services.entitlements.reads.lists import FilterRequest
from app.services.transfer.exporting import Export

_FORMATS = ("csv", "xlsx", "json")


def _last(_: click.Context, option: click.Parameter, values: tuple[str, ...]) -> str | None:
    if values[1:]:
        click.echo(
            f"Warning: {option.opts[0]} takes one value, so only the last is used.", err=True
        )
    return values[-1] if values else None


def _pair(separator: str) -> Any:
    def split(context: click.Context, option: click.Parameter, values: Any) -> list[str] | None:
        if (value := _last(context, option, values)) is not None and separator not in value:
            raise click.BadParameter(f"write it as {option.metavar}")
        return None if value is None else value.split(separator, 1)

    return split


def _day(_: click.Context, __: click.Parameter, value: datetime | None) -> date | None:
    return value.date() if value else None


def _entity(pair: list[str] | None) -> Entity | None:
    return Entity(entity_type=pair[0], entity_id=pair[1]) if pair else None


@contextmanager
def _destination(path: Path | None) -> Iterator[BinaryIO]:
    if path is None:
        yield sys.stdout.buffer
        return
    # Written aside, so that a failure never leaves what looks like a whole export.
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".grantbook-") as folder:
        with (draft := Path(folder) / "export").open("wb") as file:
            yield file
        draft.replace(path)


_filter = partial(click.option, multiple=True, callback=_last)
_DAY: Any = {"type": click.DateTime(["%Y-%m-%d"]), "metavar": "YYYY-MM-DD", "callback": _day}


@click.command("export")
@click.option(
    "--format", "kind", type=click.Choice(_FORMATS), help="Default: by --output, else csv."
)
@click.option(
    "--output", "-o", type=click.Path(dir_okay=False, path_type=Path), help="Default: stdout."
)
@click.option("--force", is_flag=True, help="Replace the output file if it exists.")
@_filter("--organization", metavar="ID", help="Only this GUID or external:<id>.")
@_filter("--entitlement", metavar="NAME", help="Only this definition.")
@click.option(
    "--state",
    "states",
    multiple=True,
    type=click.Choice(State, case_sensitive=False),
    help="Only these states; may be repeated. Default: all but revoked.",
)
@click.option("--ends-on-or-after", **_DAY, help="Only those with this last day or a later one.")
@click.option(
    "--ends-on-or-before", **_DAY, help="Only those with this last day or an earlier one."
)
@_filter("--facet", metavar="NAME=A|B", callback=_pair("="), help="Only those with these values.")
@_filter(
    "--beneficiary", metavar="TYPE:ID", callback=_pair(":"), help="Only those with it attached."
)
@_filter("--resource", metavar="TYPE:ID", callback=_pair(":"), help="Only those with it attached.")
@database_options
def export(kind: str | None, output: Path | None, organization: str | None, **flags: Any) -> None:
    """Write the entitlements in the shapes that `import` reads."""
    from app.files import formats

    force = flags.pop("force")
    if output:
        require_writable(output, force)
    chosen = kind or (output.suffix[1:].lower() if output else "csv")
    if chosen not in _FORMATS:
        raise click.UsageError("Name the output .csv, .xlsx or .json, or pass --format.")
    if chosen == "xlsx" and output is None and sys.stdout.isatty():
        raise click.UsageError("A workbook is not text: pass --output FILE.")
    facet = flags.pop("facet")
    request = FilterRequest(
        entitlement_definition_name=flags.pop("entitlement"),
        states=flags.pop("states") or None,
        ends_on_or_after=flags.pop("ends_on_or_after"),
        ends_on_or_before=flags.pop("ends_on_or_before"),
        facet=facet and FacetValues(facet_definition_name=facet[0], values=split_values(facet[1])),
        beneficiary=_entity(flags.pop("beneficiary")),
        resource=_entity(flags.pop("resource")),
    )

    async def run(session: Session) -> Export:
        source = Export(session, request, is_json=chosen == "json")
        loop = asyncio.get_running_loop()

        def records() -> Iterator[Record]:
            while batch := asyncio.run_coroutine_threadsafe(source.next_batch(), loop).result():
                yield from batch

        async with session.runtime.db.transaction("locks.begin_snapshot"):
            await source.begin(organization)
            with _destination(output) as target:
                if output and chosen == "csv":
                    target.write(codecs.BOM_UTF8)  # Or Excel would assume a code page.
                # The writers pull rows, so they run in a thread that asks the loop for each batch.
                await asyncio.to_thread(
                    formats.write,
                    chosen,
                    records(),
                    source.facet_names,
                    target,
                    source.override_keys,
                    source.usage_keys,
                )
        return source

    done = on_database(load_settings(**flags), run)
    click.echo(f"Exported entitlements: {done.count:,}.", err=True)
    for counts, shape in (
        (done.left_out, "{:,} of these have some"),
        (done.no_rows, "there are {:,}"),
    ):
        for what, count in (+counts).items():
            lost = f"{what} are not exported, and {shape.format(count)}"
            click.echo(f"Warning: {lost}. `grantbook backup` keeps everything.", err=True)
