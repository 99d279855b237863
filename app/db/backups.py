"""Backup and restore, by COPY over Grantbook's own connection."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import asyncpg

from app.db import archives, dumps, inventory, migrations
from app.db.archives import Backup, Contents, Position
from app.db.connection import Connection, Row
from app.db.errors import SetupError, Unavailable
from app.db.migrations import Migration


async def back_up(connection: Connection, file: Path) -> None:
    with _explaining("Cannot back up the database"), archives.writing(file) as writer:
        [(schema,)] = await connection.fetch("backups.home")
        if schema is None or not (history := await _history(connection)):
            raise SetupError(
                "The database has no Grantbook tables in its search_path, "
                "so there is nothing to back up."
            )
        names = inventory.names(_applied(history, "database"))
        tables = await _tables(connection, schema, names)
        async with connection.transaction("backups.begin_reading"):
            # Before the snapshot is taken, to which a table rewritten after it would look empty.
            await connection.raw.execute(";".join(table["lock"] for table in tables))
            await connection.script("backups.settings")
            if await _history(connection) != history:
                raise SetupError("The database was migrated as the backup began: run it again.")
            writer.manifest.migrations = history
            for table in tables:
                with writer.table(table["name"], table["columns"]) as write:
                    await connection.raw.copy_from_query(
                        table["read"], output=partial(_pass_on, write)
                    )
            # Sequences ignore snapshots. Read after it, they are past every number that it holds.
            for sequence in await connection.fetch("backups.sequences", schema=schema, names=names):
                [position] = await connection.raw.fetch(sequence["read"])
                writer.manifest.sequences[sequence["name"]] = Position(**position)


def read(file: Path) -> Backup:
    """Goes through the whole file, so that a bad one is refused before a database is touched."""
    if not file.is_file():
        raise SetupError(f"{file} is not a regular file.")
    with file.open("rb") as source:
        start = source.read(64)
    if archives.is_archive(start):
        return archives.Archive(file)
    if dumps.is_dump(start):
        return dumps.Dump(file, start)
    raise SetupError(f"{file} is not a Grantbook backup." if start else f"{file} is empty.")


async def restore(connection: Connection, backup: Backup) -> list[str]:
    """Loads and migrates, all or nothing. Names what it left out as not being Grantbook's."""
    with _explaining("Cannot restore the backup"):
        await migrations.check_server(connection)
        async with connection.transaction("migrations.begin"):
            await connection.script("backups.settings")
            if await _history(connection):
                raise SetupError(
                    "The database is not empty. "
                    "Restore into a new --data-dir, a new database or a new schema."
                )
            [(schema,)] = await connection.fetch("backups.home")
            contents = backup.contents(schema)
            applied, known = (
                _applied(contents.manifest.migrations, "backup"),
                migrations.available(),
            )
            await migrations.apply(connection, applied)
            left_out = await _load(connection, schema, inventory.names(applied), contents)
            await migrations.apply(connection, [later for later in known if later not in applied])
            await analyze(connection)
    return left_out


async def analyze(connection: Connection) -> None:
    """Fits the next plans to a bulk load. Other programs' tables are left alone."""
    [(schema,)] = await connection.fetch("backups.home")
    names = inventory.names(migrations.available())
    await _run(connection, "backups.analyze", schema=schema, names=names)


@contextmanager
def _explaining(failure: str) -> Iterator[None]:
    try:
        yield
    except (asyncpg.PostgresError, asyncpg.InterfaceError, ConnectionError) as error:
        # Only the first line: PostgreSQL's detail quotes rows, which may hold secrets.
        cause = str(error).partition("\n")[0]
        raise SetupError(f"{failure}: {cause}") from None


async def _pass_on(write: Callable[[bytes], None], chunk: bytes) -> None:
    write(chunk)


async def _run(connection: Connection, query: str, /, **parameters: Any) -> None:
    """Runs the statements that a query writes."""
    for (statement,) in await connection.fetch(query, **parameters):
        await connection.raw.execute(statement)


async def _history(connection: Connection) -> dict[int, str]:
    return {row[0]: row[1] for row in await connection.fetch("migrations.applied")}


def _applied(history: dict[int, str], holder: str) -> list[Migration]:
    known = {migration.version: migration for migration in migrations.available()}
    if history.keys() - known.keys():
        raise SetupError(
            f"The {holder} is newer than this Grantbook (storage version {max(history)}, "
            f"where this one knows {max(known)}): upgrade Grantbook."
        )
    applied = [migration for version, migration in known.items() if version in history]
    for migration in applied:
        if migration.checksum != history[migration.version]:
            raise SetupError(
                f"Migration {migration.name} differs from the one in the {holder}: "
                "reinstall Grantbook."
            )
    if not applied:
        raise SetupError(f"The {holder} is damaged: it has no storage version.")
    return applied


async def _tables(connection: Connection, schema: str, names: list[str]) -> list[Row]:
    if absent := await connection.fetch("backups.absent", schema=schema, names=names):
        raise SetupError(f"The schema {schema} lacks Grantbook's table {absent[0][0]}.")
    return await connection.fetch("backups.tables", schema=schema, names=names)


async def _load(
    connection: Connection, schema: str, names: list[str], contents: Contents
) -> list[str]:
    ours = {"schema": schema, "names": names}
    tables = await _tables(connection, schema, names)
    left_out = sorted(contents.manifest.tables.keys() - set(names)) + contents.tables_elsewhere
    # With these set aside, any order of tables and rows will do, and that takes only an owner.
    guards = await connection.fetch("backups.guards", **ours)
    await connection.script("backups.settle")
    for guard in guards:
        await connection.raw.execute(guard["lift"])
    await _run(connection, "backups.clear", **ours)
    for table in tables:
        left_out += await _load_table(connection, schema, table, contents)
    for guard in guards:
        await connection.raw.execute(guard["put_back"])
    for sequence in await connection.fetch("backups.sequences", **ours):
        if (position := contents.manifest.sequences.get(sequence["name"])) is None:
            raise SetupError(f"The backup lacks the sequence {sequence['name']}.")
        await connection.fetch("backups.set_position", id=sequence["id"], **dict(position))
    return left_out


async def _load_table(
    connection: Connection, schema: str, table: Row, contents: Contents
) -> list[str]:
    name = table["name"]
    if (saved := contents.manifest.tables.get(name)) is None:
        raise SetupError(f"The backup lacks the table {name}.")
    if absent := [column for column in table["columns"] if column not in saved.columns]:
        raise SetupError(f"The backup lacks the column {name}.{absent[0]}.")
    # COPY cannot skip a column that someone else added, so each gets a place while it runs.
    added = [column for column in saved.columns if column not in table["columns"]]
    if added:
        await _run(connection, "backups.add_columns", id=table["id"], columns=added)
    with closing(contents.read(name)) as chunks:
        copy = connection.raw.copy_to_table(
            name,
            schema_name=schema,
            columns=saved.columns,
            source=_feed(chunks),
            encoding=contents.encoding,
        )
        await _while_connected(connection, copy)
    if added:
        await _run(connection, "backups.drop_columns", id=table["id"], columns=added)
    if (rows := await connection.raw.fetchval(table["count"])) != saved.rows:
        raise SetupError(
            f"The backup lists {saved.rows:,} rows of {name}, but {rows:,} were loaded."
        )
    return [f"{name}.{column}" for column in added]


async def _while_connected(connection: Connection, copy: Awaitable[str]) -> None:
    """asyncpg waits for ever if the connection goes while COPY has filled the send buffer."""
    task = asyncio.ensure_future(copy)

    def give_up(_: object) -> None:
        task.cancel()

    connection.raw.add_termination_listener(give_up)
    try:
        await task
    except (Exception, asyncio.CancelledError):
        if connection.raw.is_closed():
            raise Unavailable("The connection to the database was lost.") from None
        raise
    finally:
        connection.raw.remove_termination_listener(give_up)


async def _feed(chunks: Iterator[bytes]) -> AsyncIterator[bytes]:
    for chunk in chunks:
        yield chunk
        # Lets the loop notice Ctrl-C, or that the server has gone.
        await asyncio.sleep(0)
