"""grantbook import"""

import gc
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from app.cli.databases import (
    database_options,
    on_database,
)
from app.cli.support import load_settings, progress_bar
from app.db import backups
from app.domain.catalog.offers import Offer
from app.domain.core.calendar import check_zone
from app.domain.core.errors import Refusal
from app.domain.transfer import FileError, Findings, NeedsFlags
from app.files.headings import STATUS, Layout, target, translation
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.transfer.importing import run as importing
from app.services.transfer.importing.outlook import Outlook

if TYPE_CHECKING:
    from app.files import formats

_NAMES_SHOWN = 10


@click.command("import")
@click.argument("file", type=click.File("rb"))
@click.option("--dry-run", is_flag=True, help="Show what would change, and write nothing.")
@click.option("--update", is_flag=True, help="Also change what is stored to match its row.")
@click.option(
    "--map", "maps", multiple=True, metavar="HEADING=COLUMN", help="Read a column as one of ours."
)
@click.option(
    "--ignore",
    "ignores",
    multiple=True,
    metavar="HEADING",
    help="Leave a column out. A pattern, such as 'address*' or '*', takes the unread ones.",
)
@click.option(
    "--set", "sets", multiple=True, metavar="COLUMN=VALUE", help="Give every row this value."
)
@click.option(
    "--value", "values", multiple=True, metavar="COLUMN:OLD=NEW", help="Read one value as another."
)
@click.option(
    "--past-ends",
    type=click.Choice(["ended", "renewed"], case_sensitive=False),
    help="What became of a row with a past end and a plan that renews itself.",
)
@click.option("--times-in", metavar="ZONE", help="The zone of times that name none, such as UTC.")
@click.option("--create-definitions", is_flag=True, help="Create missing definitions and facets.")
@click.option(
    "--date-order",
    type=click.Choice(["dmy", "mdy", "ymd"], case_sensitive=False),
    help="How to read a date like 01/02/2027.",
)
@click.option("--encoding", metavar="NAME", help="The code page of a text file, such as cp1250.")
@click.option("--sheet", metavar="NAME", help="The sheet to read, if a workbook has several.")
@click.option(
    "--rows", metavar="PATH", help="The array of rows in a JSON file, such as data.items."
)
@database_options
def import_file(file: BinaryIO, **flags: Any) -> None:
    """Grant what a CSV, TSV, JSON, xlsx, xls or ods file lists: all of it, or nothing."""
    from app.files import formats

    # The collector would walk every row again and again, and rows make no cycles.
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)
    layout = _layout(*map(flags.pop, ("maps", "ignores", "sets", "values", "times_in")))
    reading = {name: flags.pop(name) for name in ("date_order", "encoding", "sheet", "rows")}
    choices = {
        name: flags.pop(name) for name in ("create_definitions", "dry_run", "update", "past_ends")
    }
    settings, findings = load_settings(**flags), Findings()
    limits = settings.max_import_bytes, settings.max_import_unpacked_bytes
    options = formats.ReadOptions(
        *limits, **reading, max_rows=settings.max_import_rows, layout=layout
    )

    def has_written(_: object) -> bool:
        return not (choices["dry_run"] or findings.problems)

    async def run(session: Session) -> tuple[formats.Contents, importing.Summary]:
        def report(step: str, done: int, of: int) -> None:
            bar.update(task, description=step, completed=done, total=of)

        _add_catalog(layout, await catalog.offers(session))
        contents = formats.read(file, options, findings)
        summary = await importing.run(
            session, list(contents.records), findings, **choices, report=report
        )
        if summary.granted.total() > 1_000 and has_written(summary):
            # If this fails, autovacuum does it later.
            with suppress(Exception):
                async with session.runtime.db.transaction() as connection:
                    await backups.analyze(connection)
        return contents, summary

    try:
        with progress_bar() as bar:
            task = bar.add_task("Reading", total=None)
            contents, summary = on_database(settings, run, creates_if=has_written)
    except NeedsFlags as error:
        raise click.ClickException(str(error)) from None
    except MemoryError:
        raise FileError("Memory ran out, and nothing was imported. Split the file.") from None
    finally:
        for warning in findings.warnings:
            click.echo(f"Warning: {warning}", err=True)
    for row, column, cause in sorted(findings.problems):
        click.echo(f"{contents.place(row, column)}: {cause}", err=True)
    if count := len(findings.problems):
        raise click.ClickException(f"Nothing was imported. Problems found: {count:,}.")
    _describe(summary, **choices)
    if choices["dry_run"] and summary.outlook:
        _foresee(summary.outlook, contents)


def _add_catalog(layout: Layout, offers: Sequence[Offer]) -> None:
    plans = defaultdict(list)
    for offer in offers:
        for plan in (each for each in offer.plans if each.is_latest):
            plans[plan.name_key].append(offer.definition.name)
    layout.plans = dict(plans)


def _layout(
    maps: list[str], ignores: list[str], sets: list[str], values: list[str], zone: str | None
) -> Layout:
    named: dict[str, str | None] = dict.fromkeys(ignores)
    for heading, _, column in (each.rpartition("=") for each in maps):
        if not heading or heading in named:
            problem = "names a heading twice" if heading else "is written as HEADING=COLUMN"
            raise click.UsageError(f"--map {problem}.")
        named[heading] = target(column, "--map")
    pairs = [each.partition("=")[::2] for each in sets]
    if not all(value.strip() for _, value in pairs):
        raise click.UsageError("--set is written as COLUMN=VALUE.")
    layout = Layout(named, {target(column, "--set"): value for column, value in pairs})
    for column, old, new in map(translation, values):
        layout.values.setdefault(column, {})[old] = new
    try:
        layout.time_zone = zone and check_zone(zone, "--times-in")
    except Refusal as refusal:
        raise click.UsageError(refusal.message) from None
    return layout


def _describe(summary: importing.Summary, *, dry_run: bool, update: bool, **_: object) -> None:
    verbs = ("Would create", "Would grant", "Would change")
    created, granted, changed = verbs if dry_run else ("Created", "Granted", "Changed")
    for part in summary.catalog:
        click.echo(f"{created} {part}")
    if names := summary.organizations:
        shown = ", ".join(map(repr, names[:_NAMES_SHOWN])) + (", ..." * bool(names[_NAMES_SHOWN:]))
        click.echo(f"{created} organizations ({len(names):,}): {shown}")
    for name, count in summary.granted.items():
        click.echo(f"{granted} {name!r}: {count:,}")
    for change in summary.updated:
        click.echo(f"{changed} {change}")
    click.echo(
        f"New entitlements: {summary.granted.total():,}. Already there: {summary.already_there:,}."
        + (f" Changed: {len(summary.updated):,}." if update else "")
        + (" Nothing was written." if dry_run else "")
    )


def _foresee(outlook: Outlook, contents: "formats.Contents") -> None:
    surveys = sorted(filter(None, contents.columns.surveys), key=lambda s: s.column != STATUS)
    every_row, noun = set(outlook.rows), "item" if contents.is_json else "row"

    def outcomes(*, are_read: bool) -> list[str]:
        groups = (g for s in surveys if bool(s.column) == are_read for g in s.groups(every_row))
        return [f"{name}: {text}" for name, rows in groups if (text := outlook.of(rows))]

    for title, lines in {
        "Access, by the columns that are read:": outcomes(are_read=True),
        "Access, by the columns that are ignored:": outcomes(are_read=False),
        "Some rows, as they would be granted:": [f"{noun} {e}" for e in outlook.examples.values()],
        "After this import, the file's organizations would have:": list(outlook.lines()),
    }.items():
        if lines:
            click.echo("\n  ".join([title, *lines]))
