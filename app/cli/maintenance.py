"""grantbook migrate, schema, verify, backup and restore"""

from pathlib import Path
from typing import Any

import click

from app.cli.databases import (
    database_options,
    existing,
    existing_or_draft,
    existing_or_new,
    on_connection,
    on_database,
    session,
)
from app.cli.support import load_settings, progress_bar, require_writable
from app.cli.webhooks import paused_notice
from app.db import backups, migrations
from app.db.connection import Connection
from app.services import sandbox, verification
from app.services.core.session import Session
from app.services.events import restores, webhooks


@click.command()
@database_options
def migrate(**flags: Any) -> None:
    """Bring the database up to date. `serve` does this too."""
    with existing_or_new(load_settings(**flags)) as url:
        applied = on_connection(url, migrations.migrate)
    click.echo(f"Applied {', '.join(applied)}." if applied else "The database is up to date.")


@click.command()
@click.option("--subgraph", "is_subgraph", is_flag=True, help="Print the one for federation.")
def schema(is_subgraph: bool) -> None:
    """Print the GraphQL schema."""
    from app.api import subgraph
    from app.api.schema import sdl

    click.echo(subgraph.sdl() if is_subgraph else sdl(), nl=False)


@click.command()
@database_options
def verify(**flags: Any) -> None:
    """Recompute every counter from the ledger, and check the other invariants."""

    async def run(session: Session) -> tuple[int, int]:
        faults = total = 0
        with progress_bar() as bar:
            task = bar.add_task("Verifying")
            async for done, total, found in verification.verify(session.runtime.db):
                bar.update(task, completed=done, total=total)
                if bar.disable and done:
                    click.echo(f"Checked {done:,} of {total:,} organizations", err=True)
                for fault in found:
                    print(f"MISMATCH {fault}")
                faults += len(found)
        return total, faults

    total, faults = on_database(load_settings(**flags), run)
    if faults:
        raise click.ClickException(f"Mismatches found: {faults:,}.")
    click.echo(f"No mismatches. Organizations checked: {total:,}.")


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
@database_options
def backup(file: Path, force: bool, **flags: Any) -> None:
    """Write all of Grantbook's data to FILE. Servers can keep running."""
    if str(file) == "-":
        raise click.ClickException("A backup goes to a file, not to standard output: name one.")
    require_writable(file, force)
    with existing(load_settings(**flags)) as url:
        on_connection(url, lambda connection: backups.back_up(connection, file))
    click.echo(f"Wrote {file} ({file.stat().st_size:,} bytes). It holds secrets: keep it private.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "--sandbox", "as_sandbox", is_flag=True, help="Make the copy a sandbox, with new signing keys."
)
@database_options
def restore(file: Path, as_sandbox: bool, **flags: Any) -> None:
    """Load a backup into an empty database, all or nothing. Its webhooks are paused."""
    settings, found = load_settings(**flags), backups.read(file)

    async def run(connection: Connection) -> tuple[list[str], int, bool]:
        async with connection.transaction():
            left_out = await backups.restore(connection, found)
            await restores.set_apart(admin := await session(connection))
            if as_sandbox:
                await sandbox.mark_copy(admin)
            is_sandbox = bool(as_sandbox or admin.runtime.is_sandbox)
            return left_out, len(await webhooks.paused(admin)), is_sandbox

    with existing_or_draft(settings) as url:
        left_out, paused, is_sandbox = on_connection(url, run)
    if left_out:
        click.echo(f"Left out, as not this Grantbook's: {', '.join(left_out)}.", err=True)
    click.echo(f"Restored {file}{' as a sandbox' if is_sandbox else ''}.")
    if paused and not is_sandbox:
        click.echo(paused_notice(paused, settings))


COMMANDS = (migrate, schema, verify, backup, restore)
