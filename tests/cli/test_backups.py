import asyncio
import hashlib
import json
import os
import subprocess
import zipfile
from contextlib import asynccontextmanager
from pathlib import Path
from urllib.parse import urlsplit

import asyncpg
import pytest

from app.db import backups, inventory, migrations
from app.db.binaries import bin_dir
from app.db.connection import connect
from app.db.errors import SetupError, Unavailable
from app.db.migrations import Migration
from tests.support.postgres import postgres
from tests.support.servers import Clock, grantbook, in_process, one_line

RELEASE = Path(__file__).parent.parent / "released" / "0.1.0"
PROVIDER = """
    CREATE SCHEMA vault;
    CREATE TABLE vault.secrets AS SELECT 'theirs' AS value;
    CREATE TABLE {schema}.provider_log (id serial, "odd ""name" text);
    INSERT INTO {schema}.provider_log VALUES (DEFAULT, 'COPY a.b (c) FROM stdin;');
"""
LATER = """
    -- CREATE TABLE in_a_comment (); it's not one.
    CREATE SEQUENCE tickets;
    CREATE TABLE drafts (id integer);
    create table if not exists "branches" (
        id     integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        parent integer REFERENCES branches,
        twice  integer GENERATED ALWAYS AS (id * 2) STORED,
        leaf   integer,
        note   text DEFAULT '; DROP TABLE secrets',
        span   interval DEFAULT '-1 day -2 hours',
        ticket bigint DEFAULT nextval('tickets')
    );
    ALTER TABLE branches RENAME TO trees;
    CREATE TABLE leaves (id integer PRIMARY KEY, tree integer REFERENCES trees INITIALLY DEFERRED)
        PARTITION BY HASH (id);
    CREATE TABLE leaves_0 PARTITION OF leaves FOR VALUES WITH (MODULUS 1, REMAINDER 0);
    ALTER TABLE trees ADD FOREIGN KEY (leaf) REFERENCES leaves;
    DROP TABLE drafts;
    CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS $f$
    BEGIN NULL; CREATE TEMP TABLE IF NOT EXISTS scratch (); NEW.note = NEW.note || '!'; RETURN NEW;
    END $f$;
    CREATE TRIGGER stamp BEFORE INSERT ON trees FOR EACH ROW EXECUTE FUNCTION stamp();
    INSERT INTO trees (parent) VALUES (2), (1);
    UPDATE trees SET parent = NULL WHERE id = 2;
    ALTER TABLE trees ADD CHECK (parent IS NOT NULL) NOT VALID;
    ALTER TABLE organizations ADD COLUMN shout text;
    UPDATE organizations SET shout = upper(name);
    INSERT INTO leaves VALUES (1, 1);
"""
RELATIONS = """
    SELECT relname, relkind::text, oid::regclass::text AS path FROM pg_class c
    WHERE relnamespace = quote_ident(current_schema())::regnamespace AND relkind IN ('r', 'p', 'S')
      AND relname NOT LIKE 'provider%'
"""
RULES = """
    SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint
    WHERE connamespace = quote_ident(current_schema())::regnamespace AND contype <> 'n'
    UNION ALL SELECT tgname || tgenabled::text FROM pg_trigger JOIN pg_class c ON c.oid = tgrelid
    WHERE relnamespace = quote_ident(current_schema())::regnamespace AND NOT tgisinternal
"""
# Each database that migrates does so at its own time, and makes its own random key.
ITS_OWN = {inventory.HISTORY: [], "license_keys": []}
# The command changes these in a copy, as test_restored_copy.py shows.
SET_APART = dict.fromkeys(
    ("feed", "webhook_endpoints", "events_number_seq", "ledger_number_seq", "statements_number_seq")
)
UPGRADED_TOGETHER = """UPDATE entitlements
    SET refills_from = '2027-04-20 12:00Z', stated_until = '2027-04-20 12:00Z'"""


def having(url, **parameters):
    query = "&".join(f"{name}={value}" for name, value in parameters.items())
    return url + ("&" if "?" in url else "?") + query


async def execute(url, script):
    async with connect(url) as connection:
        await connection.raw.execute(script)


async def load_release(url, schema="public"):
    await execute(url, (RELEASE / "data.sql").read_text())
    if schema != "public":
        await execute(url, f"ALTER SCHEMA public RENAME TO {schema}; CREATE SCHEMA public")


async def state(url):
    """Every row, sequence position, constraint and trigger in the schema, but a provider's."""
    async with connect(url) as connection:
        raw = connection.raw
        await raw.execute("SET TimeZone = UTC; SET DateStyle = ISO; SET IntervalStyle = postgres")
        found = {"rules": sorted(row[0] for row in await raw.fetch(RULES))}
        for name, kind, path in await raw.fetch(RELATIONS):
            value = "(last_value, is_called)" if kind == "S" else "whole"
            rows = await raw.fetch(f"SELECT {value}::text FROM {path} whole")
            found[name] = sorted(row[0] for row in rows)
    return found


async def is_empty(url):
    return await state(url) == {"rules": []}


async def assert_answers_as_the_release(url):
    answers = json.loads((RELEASE / "answers.json").read_text())
    async with in_process(url, Clock(answers["now"])) as api:
        for request in answers["requests"]:
            reply = await api.using(answers["key"]).post(request["query"], request["variables"])
            assert reply.json() == {"data": request["data"]}


async def succeeds(command, file, url):
    result = await grantbook(command, file, "--database-url", url)
    assert result.returncode == 0, result.stderr
    return result


def pg_dump(url, file, *options, major=18):
    """The command that the release ran."""
    flags = ["--no-password", "--no-owner", "--no-privileges", "--format=custom", *options]
    command = [bin_dir(major) / "pg_dump", *flags, f"--dbname={url}", f"--file={file}"]
    subprocess.run(command, check=True)
    return file


async def back_up(url, file):
    async with connect(url) as connection:
        await backups.back_up(connection, file)
    return file


async def restore(file, url):
    async with connect(url) as connection:
        return await backups.restore(connection, backups.read(file))


def edited(file, target, change):
    """A sound zip, after `change` has had its way with the entries and the manifest."""
    with zipfile.ZipFile(file) as source:
        entries = {name: source.read(name) for name in source.namelist()}
    manifest = json.loads(entries["manifest.json"])
    change(entries, manifest)
    with zipfile.ZipFile(target, "w") as copy:
        for name, data in (entries | {"manifest.json": json.dumps(manifest)}).items():
            copy.writestr(name, data)
    return target


def add_migration(monkeypatch, text):
    known = migrations.available()
    later = Migration(known[-1].version + 1, "later", text)
    monkeypatch.setattr(migrations, "available", lambda: [*known, later])


@asynccontextmanager
async def tenant(server, name):
    """The URL of a role that owns one schema, in a database with awkward defaults."""
    await server.execute(f"CREATE DATABASE {name}")
    admin = urlsplit(server.url)._replace(path=f"/{name}").geturl()
    await execute(
        admin,
        f"""CREATE ROLE {name} LOGIN; CREATE SCHEMA {name} AUTHORIZATION {name};
        ALTER DATABASE {name} SET TimeZone = 'Asia/Kathmandu';
        ALTER DATABASE {name} SET DateStyle = 'SQL, MDY';
        {PROVIDER.format(schema=name)}""",
    )
    yield admin.replace("postgres@", f"{name}@"), admin


@pytest.fixture(scope="module")
async def saved(cluster, tmp_path_factory):
    """The release's data, as a backup of today and as one of the release."""
    folder = tmp_path_factory.mktemp("saved")
    async with cluster.database(migrated=False) as url:
        await load_release(url)
        return await back_up(url, folder / "backup"), pg_dump(url, folder / "dump")


async def test_backups_of_18_move_to_another_schema_and_version_without_the_providers_objects(
    empty_database_url, tmp_path
):
    backup, again = tmp_path / "backup", tmp_path / "again"
    async with postgres(18) as server, tenant(server, "new") as (owner, _):
        await load_release(server.url, '"Grant book"')
        await server.execute(PROVIDER.format(schema='"Grant book"'))
        await server.execute(
            """CREATE ROLE reader LOGIN; GRANT USAGE ON SCHEMA "Grant book" TO reader;
            GRANT SELECT ON ALL TABLES IN SCHEMA "Grant book" TO reader;
            GRANT SELECT ON ALL SEQUENCES IN SCHEMA "Grant book" TO reader;
            REVOKE ALL ON "Grant book".provider_log, "Grant book".provider_log_id_seq FROM reader;
            ALTER ROLE reader SET search_path = "Grant book";
            ALTER ROLE reader SET DateStyle = 'SQL, DMY'"""
        )
        reader = server.url.replace("postgres@", "reader@")
        await succeeds("backup", backup, reader)
        dump = pg_dump(server.url, tmp_path / "dump")
        await server.execute('ALTER TABLE "Grant book".ledger ENABLE ROW LEVEL SECURITY')
        with pytest.raises(SetupError, match="row-level security"):
            await back_up(reader, again)
        await execute(empty_database_url, "CREATE SCHEMA a; CREATE SCHEMA b")
        first, second = (having(empty_database_url, search_path=name) for name in "ab")
        ours, theirs = await asyncio.gather(
            succeeds("restore", backup, first), succeeds("restore", dump, second)
        )
        assert ours.stderr == ""
        assert "provider_log, vault.secrets" in theirs.stderr
        await restore(await back_up(first, again), owner)
        assert await state(owner) == await state(first)

        source = having(server.url, search_path="%22Grant%20book%22")
        async with connect(source) as connection:
            await migrations.migrate(connection)
        for url in (source, first, second):
            await execute(url, UPGRADED_TOGETHER)
        expected = await state(source)
    for url in (first, second):
        assert await state(url) | ITS_OWN | SET_APART == expected | ITS_OWN | SET_APART
    assert await is_empty(empty_database_url)
    await assert_answers_as_the_release(second)


async def test_the_inventory_names_what_each_migration_leaves(empty_database_url, monkeypatch):
    add_migration(monkeypatch, LATER)
    known = migrations.available()
    made_by_a_column = "SELECT objid FROM pg_depend WHERE objid = c.oid AND deptype IN ('a', 'i')"
    query = f"{RELATIONS} AND (relkind <> 'S' OR NOT EXISTS ({made_by_a_column}))"
    async with (
        connect(empty_database_url) as connection,
        connection.transaction("migrations.begin"),
    ):
        for count, migration in enumerate(known, 1):
            await connection.raw.execute(migration.text)
            made = sorted(row[0] for row in await connection.raw.fetch(query))
            assert inventory.names(known[:count]) == made, migration.name


async def test_an_older_backup_is_migrated_and_cycles_triggers_and_odd_text_come_back_whole(
    saved, empty_database_url, tmp_path, monkeypatch
):
    add_migration(monkeypatch, LATER)
    await execute(empty_database_url, "CREATE SCHEMA copy")
    await restore(saved[0], empty_database_url)
    await execute(
        empty_database_url,
        r"""UPDATE trees SET leaf = 1, note = E'\\.\n\t\r\\N é 🙂' WHERE id = 1;
        INSERT INTO trees (parent) VALUES (1)""",
    )
    expected = await state(empty_database_url)
    assert any("ALDER" in row for row in expected["organizations"])
    file = await back_up(having(empty_database_url, IntervalStyle="sql_standard"), tmp_path / "b")
    await restore(file, copy := having(empty_database_url, search_path="copy"))
    assert await state(copy) == expected


async def test_a_migration_that_fails_after_the_load_leaves_nothing(
    saved, empty_database_url, monkeypatch
):
    add_migration(monkeypatch, "ALTER TABLE organizations ADD COLUMN needed text NOT NULL")
    with pytest.raises(SetupError, match='column "needed"'):
        await restore(saved[0], empty_database_url)
    assert await is_empty(empty_database_url)


async def test_a_backup_is_one_instant_whatever_is_written_meanwhile(
    database_url, empty_database_url, sql, tmp_path, monkeypatch
):
    before, copy_out = await state(database_url), asyncpg.Connection.copy_from_query

    async def with_a_write_after(self, query, **options):
        await copy_out(self, query, **options)
        await sql.execute("INSERT INTO secrets VALUES (gen_random_uuid(), 'later')")

    monkeypatch.setattr(asyncpg.Connection, "copy_from_query", with_a_write_after)
    await restore(await back_up(database_url, tmp_path / "backup"), empty_database_url)
    assert await state(empty_database_url) == before != await state(database_url)


async def test_a_bad_file_is_named_in_one_line_before_any_database_is_made(saved, tmp_path):
    (cut := tmp_path / "cut").write_bytes(saved[1].read_bytes()[:-400])
    line = one_line(await grantbook("restore", cut, "--data-dir", tmp_path / "new"))
    assert "cut short or damaged" in line
    assert not (tmp_path / "new").exists()


async def test_a_foreign_file_is_refused_for_what_it_is(saved, empty_database_url, tmp_path):
    await execute(empty_database_url, "CREATE TABLE theirs AS SELECT 1 AS id")
    with zipfile.ZipFile(tmp_path / "zip", "w") as other:
        other.writestr("manifest.json", "{}")
    (tmp_path / "empty").touch()
    (tmp_path / "future").write_bytes(b"PGDMP\x01\x63" + saved[1].read_bytes()[7:])
    os.mkfifo(tmp_path / "pipe")
    for file, cause in [
        (pg_dump(empty_database_url, tmp_path / "dump"), "holds no Grantbook data"),
        (tmp_path / "zip", "not a Grantbook backup"),
        (RELEASE / "data.sql", "not a Grantbook backup"),
        (tmp_path / "empty", "is empty"),
        (tmp_path / "future", "needs a newer pg_restore"),
        (tmp_path / "pipe", "not a regular file"),
    ]:
        with pytest.raises(SetupError, match=cause):
            backups.read(file)


def test_no_cut_or_changed_byte_alters_what_a_backup_gives(saved, tmp_path):
    def everything(file):
        contents = backups.read(file).contents("public")
        return contents.manifest, [b"".join(contents.read(t)) for t in contents.manifest.tables]

    data, expected, file = saved[0].read_bytes(), everything(saved[0]), tmp_path / "bad"
    for place in range(50, len(data), len(data) // 100):
        file.write_bytes(data[:place])
        with pytest.raises(SetupError, match="cut short"):
            backups.read(file)
        file.write_bytes(data[:place] + bytes([data[place] ^ 0x55]) + data[place + 1 :])
        try:
            assert everything(file) == expected
        except SetupError as error:
            assert "damaged" in str(error)


def without_organizations(entries, manifest):
    entries["tables/organizations.tsv"] = b""
    manifest["tables"]["organizations"] |= {
        "rows": 0,
        "sha256": hashlib.sha256().hexdigest(),
    }


async def test_a_backup_that_is_newer_or_does_not_add_up_leaves_the_target_empty(
    saved, empty_database_url, tmp_path
):
    for change, cause in [
        (lambda e, m: e.update({"grantbook-backup": b"2"}), "newer.*file format 2"),
        (lambda e, m: m["migrations"].update({"9999": ""}), "newer.*storage version 9999"),
        (lambda e, m: m["migrations"].update({"1": ""}), "0001_core differs"),
        (lambda e, m: m["migrations"].clear(), "no storage version"),
        (lambda e, m: m.update(tables=7), "damaged"),
        (lambda e, m: e.update({"tables/secrets.tsv": b"a\tb\n"}), "secrets fails its checksum"),
        (lambda e, m: m["tables"].pop("api_keys"), "lacks the table api_keys"),
        (lambda e, m: m["tables"]["api_keys"]["columns"].pop(), "column api_keys.revoked_at"),
        (lambda e, m: m["tables"]["api_keys"].update(rows=2), "2 rows of api_keys, but 1"),
        (lambda e, m: m["sequences"].pop("events_number_seq"), "sequence events_number_seq"),
        (without_organizations, "violates foreign key"),
    ]:
        with pytest.raises(SetupError, match=cause):
            await restore(edited(saved[0], tmp_path / "bad", change), empty_database_url)
        assert await is_empty(empty_database_url)


async def test_a_table_of_someone_elses_with_one_of_our_names_is_never_touched(
    saved, empty_database_url
):
    await execute(empty_database_url, "CREATE TABLE events AS SELECT 1 AS id")
    with pytest.raises(SetupError, match='"events" already exists'):
        await restore(saved[0], empty_database_url)
    assert await state(empty_database_url) == {"rules": [], "events": ["(1)"]}


async def test_a_column_that_someone_added_is_left_out_and_named(
    database_url, empty_database_url, sql, tmp_path
):
    expected = await state(database_url)
    await sql.execute("ALTER TABLE secrets ADD COLUMN audited serial")
    file = await back_up(database_url, tmp_path / "backup")
    assert await restore(file, empty_database_url) == ["secrets.audited"]
    assert await state(empty_database_url) == expected


async def test_of_several_grantbooks_in_a_pg_dump_archive_the_targets_schema_chooses(
    database_url, empty_database_url, sql, tmp_path
):
    await sql.execute("CREATE SCHEMA second")
    async with connect(second := having(database_url, search_path="second")) as connection:
        await migrations.migrate(connection)
        await connection.raw.execute("INSERT INTO secrets VALUES ('accent', 'é')")
    dump = pg_dump(database_url, tmp_path / "dump", "--encoding=LATIN1")
    await execute(empty_database_url, "CREATE SCHEMA second; CREATE SCHEMA third")
    with pytest.raises(SetupError, match="schemas public, second"):
        await restore(dump, having(empty_database_url, search_path="third"))
    assert "public.ledger" in await restore(
        dump, target := having(empty_database_url, search_path="second")
    )
    assert await state(target) == await state(second)


async def test_a_backup_that_could_not_be_whole_fails_and_keeps_the_older_file(
    database_url, sql, tmp_path
):
    (file := tmp_path / "backup").write_text("older")
    for damage, cause in [
        ("DROP TABLE suspensions", "lacks Grantbook's table suspensions"),
        ("INSERT INTO grantbook_migrations VALUES (9999, '', '')", "database is newer"),
        ("DROP TABLE grantbook_migrations", "nothing to back up"),
    ]:
        await sql.execute(damage)
        with pytest.raises(SetupError, match=cause):
            await back_up(database_url, file)
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "older")


async def test_a_connection_lost_in_mid_load_ends_the_restore(
    empty_database_url, tmp_path, monkeypatch
):
    add_migration(
        monkeypatch,
        """CREATE FUNCTION hangs_up() RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN
            IF current_schema() = 'copy' THEN
                PERFORM pg_sleep(0.3), pg_terminate_backend(pg_backend_pid());
            END IF;
            RETURN true;
        END $$;
        CREATE TABLE bulk (filler text CHECK (hangs_up()))""",
    )
    async with connect(empty_database_url) as connection:
        await migrations.migrate(connection)
        await connection.raw.execute(
            "CREATE SCHEMA copy;"
            "INSERT INTO bulk SELECT repeat('x', 9999) FROM generate_series(1, 2000)"
        )
    file = await back_up(empty_database_url, tmp_path / "backup")
    async with asyncio.timeout(20):
        with pytest.raises(Unavailable, match="lost"):
            await restore(file, copy := having(empty_database_url, search_path="copy"))
    assert await is_empty(copy)
