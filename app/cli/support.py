"""What the commands share: settings, the database, and errors as one line."""

import asyncio
import difflib
import os
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import asyncpg
import click
from pydantic import ValidationError
from rich.console import Console
from rich.progress import Progress

from app.db import urls
from app.db.connection import Connection, connect
from app.db.embedded import embedded
from app.db.errors import SetupError, Unavailable, one_line
from app.db.migrations import migrate, require_current
from app.domain.core.callers import COMMAND_LINE
from app.services.core.session import Runtime, Session
from app.settings import Settings

T = TypeVar("T")
Command = TypeVar("Command", bound=Callable[..., Any])


def database_options(command: Command) -> Command:
    data_dir = click.option(
        "--data-dir",
        type=click.Path(path_type=Path),
        metavar="DIR",
        help="Folder of the embedded database. [env: GRANTBOOK_DATA_DIR]",
    )
    database_url = click.option(
        "--database-url",
        metavar="URL",
        help="Use this PostgreSQL instead. [env: GRANTBOOK_DATABASE_URL, DATABASE_URL]",
    )
    return data_dir(database_url(command))


def _warn_of_misspelt_variables() -> None:
    """Only near misses: Kubernetes, for one, sets variables of its own with this prefix."""
    known = [name.upper() for name in Settings.model_fields]
    for variable in os.environ:
        name = variable.upper().removeprefix("GRANTBOOK_")
        if name != variable.upper() and name not in known:
            for near in difflib.get_close_matches(name, known, 1, 0.85):
                hint = f"Did you mean GRANTBOOK_{near}?"
                click.echo(f"Warning: {variable} is not a setting. {hint}", err=True)


def load_settings(**flags: Any) -> Settings:
    _warn_of_misspelt_variables()
    given = {name: value for name, value in flags.items() if value is not None}
    if "data_dir" in given:
        # A flag outranks the environment, so --data-dir means embedded even with a URL set there.
        given.setdefault("database_url", None)
    try:
        return Settings(**given)
    except ValidationError as invalid:
        error = invalid.errors()[0]
        cause = error["msg"].removeprefix("Value error, ")
        if not error["loc"]:
            raise click.ClickException(f"Bad settings: {cause}.") from None
        name = str(error["loc"][0]).lower().removeprefix("grantbook_")
        source = f"GRANTBOOK_{name.upper()}"
        if flags.get(name) is not None:
            source = "--" + name.replace("_", "-")
        raise click.ClickException(f"Bad setting {source}: {cause}.") from None


def is_new(settings: Settings) -> bool:
    return not (settings.database_url or (settings.data_dir.expanduser() / "postgres").exists())


def announce_if_new(settings: Settings) -> None:
    """In case the folder of a running server was meant."""
    if is_new(settings):
        click.echo(f"Starting a new, empty database in {settings.data_dir}.", err=True)


def check_url(url: str) -> None:
    for warning in urls.parse(url).warnings:
        click.echo(f"Warning: {warning}", err=True)


@contextmanager
def database(settings: Settings, *, create: bool = True, supervise: bool = False) -> Iterator[str]:
    """The database's URL, with the embedded server running meanwhile if that is the one."""
    if settings.database_url:
        check_url(settings.database_url)
        yield settings.database_url
        return
    folder = settings.data_dir.expanduser()
    if not create and is_new(settings):
        message = f"There is no database in {folder}: name one with --data-dir or --database-url."
        raise click.ClickException(message)
    with embedded(folder, supervise=supervise) as url:
        yield url


def on_connection(url: str, work: Callable[[Connection], Awaitable[T]]) -> T:
    async def run() -> T:
        async with connect(url) as connection:
            return await work(connection)

    try:
        return asyncio.run(run())
    except Unavailable as error:
        raise SetupError(f"{error} Cause: {error.cause}" if error.cause else str(error)) from None
    except asyncpg.PostgresError as error:
        raise SetupError(f"The database refused: {one_line(error)}") from None


def on_database(
    settings: Settings, work: Callable[[Connection], Awaitable[T]], *, sets_up: bool
) -> T:
    """With `sets_up`, the database is made and migrated first. Otherwise it must be current."""

    async def prepared(connection: Connection) -> T:
        await (migrate(connection) if sets_up else require_current(connection))
        return await work(connection)

    if sets_up:
        announce_if_new(settings)
    with database(settings, create=sets_up) as url:
        return on_connection(url, prepared)


def session(connection: Connection) -> Session:
    return Session(Runtime(connection), COMMAND_LINE)


def require_writable(file: Path, force: bool) -> None:
    if not file.parent.is_dir():
        raise click.ClickException(f"There is no folder {file.parent}.")
    if file.exists() and not file.is_file():
        raise click.ClickException(f"{file} is not a regular file.")
    if file.exists() and not force:
        raise click.ClickException(f"{file} exists; choose another name, or pass --force.")


def progress_bar() -> Progress:
    console = Console(stderr=True)
    return Progress(console=console, transient=True, disable=not console.is_terminal)
