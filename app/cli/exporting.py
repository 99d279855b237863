"""grantbook export"""

import asyncio
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from app.cli.databases import (
    database_options,
    on_database,
)
from app.cli.outputs import (
    DAY,
    chosen_format,
    destination,
    entity,
    filter_option,
    output_options,
    pair,
)
from app.cli.support import load_settings
from app.domain.catalog.facets import FacetValues
from app.domain.entitlements.records import State
from app.domain.transfer import Record
from app.files.cells import split_values
from app.services.core.session import Session
from app.services.entitlements.reads.lists import FilterRequest
from app.services.transfer.exporting import Export


@click.command("export")
@output_options
@filter_option("--organization", metavar="ID", help="Only this GUID or external:<id>.")
@filter_option("--entitlement", metavar="NAME", help="Only this definition.")
@click.option(
    "--state",
    "states",
    multiple=True,
    type=click.Choice(State, case_sensitive=False),
    help="Only these states; may be repeated. Default: all but revoked.",
)
@click.option("--ends-on-or-after", **DAY, help="Only those with this last day or a later one.")
@click.option("--ends-on-or-before", **DAY, help="Only those with this last day or an earlier one.")
@filter_option(
    "--facet", metavar="NAME=A|B", callback=pair("="), help="Only those with these values."
)
@filter_option(
    "--beneficiary", metavar="TYPE:ID", callback=pair(":"), help="Only those with it attached."
)
@filter_option(
    "--resource", metavar="TYPE:ID", callback=pair(":"), help="Only those with it attached."
)
@database_options
def export(kind: str | None, output: Path | None, organization: str | None, **flags: Any) -> None:
    """Write the entitlements in the shapes that `import` reads."""
    from app.files import formats

    chosen = chosen_format(kind, output, flags.pop("force"))
    facet = flags.pop("facet")
    request = FilterRequest(
        entitlement_definition_name=flags.pop("entitlement"),
        states=flags.pop("states") or None,
        ends_on_or_after=flags.pop("ends_on_or_after"),
        ends_on_or_before=flags.pop("ends_on_or_before"),
        facet=facet and FacetValues(facet_definition_name=facet[0], values=split_values(facet[1])),
        beneficiary=entity(flags.pop("beneficiary")),
        resource=entity(flags.pop("resource")),
    )

    async def run(session: Session) -> Export:
        source = Export(session, request, is_json=chosen == "json")
        loop = asyncio.get_running_loop()

        def records() -> Iterator[Record]:
            while batch := asyncio.run_coroutine_threadsafe(source.next_batch(), loop).result():
                yield from batch

        async with session.runtime.db.transaction("locks.begin_snapshot"):
            await source.begin(organization)
            with destination(output, chosen) as target:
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
