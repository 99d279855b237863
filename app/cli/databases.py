"""Which database a command uses, and whether it may create one.

Only `serve`, `migrate` and `restore` upgrade a database, or create one that no Grantbook flag or
setting names. A database that another command creates lasts only if that command writes to it.
"""

import asyncio
import os
from collections.abc import Awaitable, Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, TypeVar

import asyncpg
import click

from app.db import migrations, urls
from app.db.connection import Connection, connect
from app.db.embedded import drafted, embedded, has_database
from app.db.errors import SetupError, Unavailable, one_line
from app.domain.core.callers import COMMAND_LINE
from app.services.core.session import Runtime, Session
from app.services.core.transactions import Undo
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


def check_url(url: str) -> None:
    for warning in urls.parse(url).warnings:
        click.echo(f"Warning: {warning}", err=True)


def _is_new(settings: Settings) -> bool:
    return not (settings.database_url or has_database(settings.data_dir))


def existing(settings: Settings, *, supervise: bool = False) -> AbstractContextManager[str]:
    """The database's URL, with the embedded server running meanwhile if that is the one."""
    if _is_new(settings):
        raise SetupError(
            f"There is no database in {settings.data_dir}: name one with --data-dir or "
            "--database-url, or make one there with `grantbook serve`."
        )
    if settings.database_url:
        check_url(settings.database_url)
        return nullcontext(settings.database_url)
    return embedded(settings.data_dir, supervise=supervise)


@contextmanager
def existing_or_new(settings: Settings, *, supervise: bool = False) -> Iterator[str]:
    if not _is_new(settings):
        with existing(settings, supervise=supervise) as url:
            yield url
        return
    _require_no_rival(settings)
    with embedded(settings.data_dir, supervise=supervise) as url:
        click.echo(f"Started a new, empty database in {settings.data_dir}.", err=True)
        yield url


@contextmanager
def existing_or_draft(settings: Settings) -> Iterator[str]:
    """A new database reaches the data folder only if the block does not raise."""
    if is_new := _is_new(settings):
        _require_no_rival(settings)
    with drafted(settings.data_dir) if is_new else existing(settings) as url:
        yield url
    if is_new:
        click.echo(f"Made a new database in {settings.data_dir}.", err=True)


def _require_no_rival(settings: Settings) -> None:
    """An empty database in place of the one at DATABASE_URL would deny every customer."""
    url, is_blank = os.environ.get("DATABASE_URL", ""), True
    is_by_flag = click.get_current_context().params.get("data_dir") is not None
    if url.startswith("postgres") and not is_by_flag:
        with suppress(SetupError):
            is_blank = on_connection(url, migrations.is_blank)
    if not is_blank:
        raise SetupError(
            f"GRANTBOOK_DATA_DIR names {settings.data_dir}, which is empty, while DATABASE_URL "
            "names a Grantbook database. To use that one, set GRANTBOOK_DATABASE_URL to it. "
            "To start a new one, pass --data-dir."
        )


def _unless_exiting(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """SIGTERM raises its exit in whichever task is running, which is no fault of that task."""
    if not isinstance(context.get("exception"), SystemExit):
        loop.default_exception_handler(context)


def on_connection(url: str, work: Callable[[Connection], Awaitable[T]]) -> T:
    async def run() -> T:
        asyncio.get_running_loop().set_exception_handler(_unless_exiting)
        async with connect(url) as connection:
            return await work(connection)

    try:
        return asyncio.run(run())
    except Unavailable as error:
        raise SetupError(f"{error} Cause: {error.cause}" if error.cause else str(error)) from None
    except asyncpg.PostgresError as error:
        raise SetupError(f"The database refused: {one_line(error)}") from None


def on_database(
    settings: Settings,
    work: Callable[[Session], Awaitable[T]],
    *,
    creates_if: Callable[[T], bool] | None = None,
) -> T:
    """Runs `work` on a database that is up to date.

    With `creates_if`, a named database may be missing. The work then runs on a new one, which is
    kept only if `creates_if` says that the work wrote something.
    """
    is_kept = creates_if if settings.names_database else None
    result: T

    async def run(connection: Connection) -> None:
        nonlocal result
        if not (is_kept and await migrations.is_blank(connection)):
            await migrations.require_current(connection)
            result = await work(await session(connection))
            return
        async with connection.transaction():
            await migrations.migrate(connection)
            result = await work(await session(connection))
            if not is_kept(result):
                raise Undo

    with suppress(Undo), existing_or_draft(settings) if is_kept else existing(settings) as url:
        on_connection(url, run)
    return result


async def session(connection: Connection) -> Session:
    await (runtime := Runtime(connection)).read_clock()
    return Session(runtime, COMMAND_LINE)
