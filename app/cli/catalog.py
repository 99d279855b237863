"""grantbook catalog"""

from pathlib import Path
from typing import Any, BinaryIO

import click

from app.cli.databases import (
    database_options,
    on_database,
)
from app.cli.subscribers import migrate
from app.cli.support import load_settings, require_writable
from app.domain.catalog.files.changes import Report
from app.files.catalog import layout, parsing, reading, writing
from app.services.catalog.files import reads, writes


@click.group()
def catalog() -> None:
    """Keep the catalog in a file, and move subscribers between its plans."""


@catalog.command()
@click.argument("file", type=click.File("rb"))
@click.option("--dry-run", is_flag=True, help="Show what would change, and write nothing.")
@click.option("--encoding", metavar="NAME", help="The file's code page, such as cp1250.")
@database_options
def apply(file: BinaryIO, dry_run: bool, encoding: str | None, **flags: Any) -> None:
    """Make the catalog match a YAML or Pricing2Yaml file: all of it, or nothing."""
    settings = load_settings(**flags)
    draft = reading.read_bytes(file.read(parsing.MAX_BYTES + 1), encoding)
    if draft.notes.problems and not (draft.features or draft.definitions):
        # Nothing is left to check against a database, so none is started.
        report = Report([], sorted(draft.notes.problems), draft.notes.warnings)
    else:
        report = on_database(
            settings,
            lambda session: writes.apply(session, draft, dry_run=dry_run),
            creates_if=lambda report: not (dry_run or report.problems),
        )
    for warning in report.warnings:
        click.echo(f"Warning: {warning.message}", err=True)
    for problem in report.problems:
        click.echo(problem, err=True)
    if report.problems:
        raise click.ClickException(
            f"Nothing was applied. Problems found: {len(report.problems):,}."
        )
    click.echo(report.diff, nl=False)
    if not report.changes:
        click.echo("The catalog already matches the file.")
    elif dry_run:
        click.echo(f"Changes to make: {len(report.changes):,}. Nothing was written.")
    else:
        click.echo(f"Changes made: {len(report.changes):,}.")


@catalog.command()
@click.option(
    "--output", "-o", type=click.Path(dir_okay=False, path_type=Path), help="Default: stdout."
)
@click.option("--force", is_flag=True, help="Replace the output file if it exists.")
@database_options
def export(output: Path | None, force: bool, **flags: Any) -> None:
    """Write the whole catalog as YAML that `catalog apply` reads."""
    if output:
        require_writable(output, force)
    settings = load_settings(**flags)
    listing = on_database(settings, lambda session: reads.export(session))
    with click.open_file(output or "-", "wb", atomic=bool(output)) as target:
        target.write(writing.write(listing).encode())


catalog.add_command(migrate)


@catalog.command()
def schema() -> None:
    """Print the JSON Schema of a catalog file, for an editor."""
    click.echo(layout.json_schema(), nl=False)
