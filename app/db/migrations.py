"""Applies sql/migrations: forward only, checksummed, under a lock."""

import hashlib
from dataclasses import dataclass
from functools import cache

import asyncpg

from app.db.connection import Connection
from app.db.errors import SetupError
from app.db.queries import SQL_DIR

MINIMUM_POSTGRES = 15


@dataclass(frozen=True)
class Migration:
    version: int
    name: str
    text: str

    @property
    def checksum(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()


def available() -> list[Migration]:
    return [
        Migration(int(path.name.split("_")[0]), path.stem, path.read_text(encoding="utf-8"))
        for path in sorted((SQL_DIR / "migrations").glob("*.sql"))
    ]


@cache
def storage_version() -> int:
    return available()[-1].version


async def migrate(connection: Connection) -> list[str]:
    """Brings the database up to date, all or nothing, and names what it applied."""
    await check_server(connection)
    try:
        async with connection.transaction("migrations.begin"):
            pending = await _pending(connection)
            if 0 < len(pending) < len(available()):
                await _require_no_servers(connection)
            await apply(connection, pending)
    except asyncpg.PostgresError as error:
        raise SetupError(f"Cannot migrate the database, so nothing changed: {error}") from None
    return [migration.name for migration in pending]


async def _require_no_servers(connection: Connection) -> None:
    """Any that serves these tables is older, or it would have migrated."""
    [(has_neighbours,)] = await connection.fetch("migrations.has_neighbours")
    if not await _sees(connection, is_connected=False) and (
        not has_neighbours or await _is_served(connection)
    ):
        raise SetupError(
            "An older Grantbook is still serving this database, and could misread it once "
            "migrated. Stop every such server, then try again. Nothing changed."
        )


async def _is_served(connection: Connection) -> bool:
    """A connection does not show its schema, so this waits for one to ask for our tables."""
    await connection.script("migrations.hold_up_servers")
    return await _sees(connection, is_connected=True, waiting=True)


async def _sees(connection: Connection, *, is_connected: bool, waiting: bool = False) -> bool:
    """Whether within two seconds some server is connected, or else none is."""
    for _ in range(10):
        [(count,)] = await connection.fetch("migrations.servers", waiting=waiting)
        if bool(count) == is_connected:
            return True
        await connection.script("migrations.look_again")
    return False


async def apply(connection: Connection, pending: list[Migration]) -> None:
    for migration in pending:
        await connection.raw.execute(migration.text)
        await connection.fetch(
            "migrations.record",
            version=migration.version,
            name=migration.name,
            checksum=migration.checksum,
        )


async def is_blank(connection: Connection) -> bool:
    """Whether it has no Grantbook tables yet."""
    return (await connection.fetch("backups.home"))[0][0] is None


async def require_current(connection: Connection) -> None:
    if await is_blank(connection):
        await _check_schema(connection)
        raise SetupError(
            "The database has no Grantbook tables: name another with --data-dir or "
            "--database-url, or run `grantbook migrate` to create them here."
        )
    if await _pending(connection):
        raise SetupError(
            "The database is older than this Grantbook, and was left as it is. "
            "To upgrade it, take a backup and run `grantbook migrate`."
        )


async def check_server(connection: Connection) -> None:
    major = connection.raw.get_server_version().major
    if major < MINIMUM_POSTGRES:
        raise SetupError(f"PostgreSQL {MINIMUM_POSTGRES} or later is needed; this is {major}.")
    encoding = (await connection.fetch("migrations.encoding"))[0][0]
    if encoding != "UTF8":
        raise SetupError(f"The database's encoding must be UTF8; this one's is {encoding}.")
    await _check_schema(connection)


async def _check_schema(connection: Connection) -> None:
    [(schema, path)] = await connection.fetch("migrations.schema")
    if schema is None:
        raise SetupError(
            f"No schema in search_path ({path}) exists and is open to this role: "
            "create one, or correct search_path."
        ) from None


async def _pending(connection: Connection) -> list[Migration]:
    applied = {row[0]: row[1] for row in await connection.fetch("migrations.applied")}
    known = {migration.version: migration for migration in available()}
    if applied.keys() - known.keys():
        raise SetupError(
            f"The database is newer than this Grantbook (storage version {max(applied)}, "
            f"where this one knows {max(known)}): upgrade Grantbook."
        )
    for version, checksum in applied.items():
        if known[version].checksum != checksum:
            raise SetupError(
                f"Migration {known[version].name} differs from the one that this database ran: "
                "reinstall Grantbook."
            )
    return [migration for version, migration in known.items() if version not in applied]
