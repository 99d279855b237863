"""grantbook catalog"""

from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import click

from app.cli import impacts
from app.cli.databases import (
    database_options,
    on_database,
)
from app.cli.impacts import Owners
from app.cli.subscribers import migrate
from app.cli.support import load_settings, progress_bar, require_writable
from app.domain.catalog.files.changes import Report
from app.domain.core.errors import quoted
from app.files.catalog import layout, parsing, reading, writing
from app.services.catalog.files import reads, writes
from app.services.core.paging import MAX_NUMBER, PageRequest
from app.services.core.session import Session
from app.services.previews.migrations import Trial, try_catalog


@click.group()
def catalog() -> None:
    """Keep the catalog in a file, and move subscribers between its plans."""


@catalog.command()
@click.argument("file", type=click.File("rb"))
@click.option(
    "--dry-run", is_flag=True, help="Show what would change and who would be hurt. Write nothing."
)
@click.option("--no-impact", is_flag=True, help="With --dry-run, do not try moving subscribers.")
@impacts.impact_options
@click.option("--encoding", metavar="NAME", help="The file's code page, such as cp1250.")
@database_options
def apply(
    file: BinaryIO,
    dry_run: bool,
    no_impact: bool,
    impact_file: Path | None,
    force: bool,
    encoding: str | None,
    **flags: Any,
) -> None:
    """Make the catalog match a YAML or Pricing2Yaml file: all of it, or nothing."""
    impacts.check_options(impact_file, force, dry_run)
    settings, trials, owners = load_settings(**flags), dict[str, Trial](), Owners()
    draft = reading.read_bytes(file.read(parsing.MAX_BYTES + 1), encoding)

    async def run(session: Session) -> Report:
        found = await writes.apply(session, draft, dry_run=dry_run)
        total = sum(each.subscriber_count or 0 for each in found.changes if each.new_version)
        if dry_run and total and (impact_file or not no_impact):
            with progress_bar() as bar:
                progress = partial(bar.advance, bar.add_task("Trying", total=total))
                everyone = PageRequest("subscriber", MAX_NUMBER)
                await try_catalog(session, draft, found.changes, everyone, trials, progress)
            owners.update(await impacts.owners_in(session, list(trials.values())))
        return found

    if draft.notes.problems and not (draft.features or draft.definitions):
        # Nothing is left to check against a database, so none is started.
        report = Report([], sorted(draft.notes.problems), draft.notes.warnings)
    else:
        report = on_database(settings, run, creates_if=lambda made: not (dry_run or made.problems))
    for warning in report.warnings:
        click.echo(f"Warning: {warning.message}", err=True)
    for problem in report.problems:
        click.echo(problem, err=True)
    if report.problems:
        raise click.ClickException(
            f"Nothing was applied. Problems found: {len(report.problems):,}."
        )
    click.echo(report.diff, nl=False)
    for trial in (each for each in trials.values() if each.moved or each.skipped):
        plan = f"{quoted(trial.plan_name)} of {quoted(trial.definition_name)}"
        click.echo(f"\nIf you then moved the subscribers of {plan} to its new version:")
        impacts.list_skipped(trial, owners)
        impacts.list_hurt(trial, owners)
    if impact_file:
        impacts.write(impact_file, list(trials.values()), owners)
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
