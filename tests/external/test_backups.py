import subprocess
from contextlib import asynccontextmanager

import pytest

from tests.cli.test_backups import (
    ITS_OWN,
    PROVIDER,
    SET_APART,
    UPGRADED_TOGETHER,
    assert_answers_as_the_release,
    execute,
    having,
    load_release,
    pg_dump,
    state,
    succeeds,
    tenant,
)
from tests.support.postgres import postgres
from tests.support.servers import grantbook, one_line

pytestmark = pytest.mark.external


@asynccontextmanager
async def tls_only(folder):
    key, certificate = folder / "server.key", folder / "server.crt"
    request = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test"]
    names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*request, *names], check=True, capture_output=True)
    async with postgres(15, start=False) as server:
        for file in (key, certificate):
            server.write(file.name, file.read_text())
        server.write("pg_hba.conf", "hostssl all all 127.0.0.1/32 trust\n")
        await server.start(ssl="on")
        yield server, certificate


@pytest.mark.parametrize("mode", [None, "require", "verify-full"])
async def test_backup_and_restore_work_against_a_server_that_takes_only_tls(mode, tmp_path):
    async with tls_only(tmp_path) as (server, certificate), tenant(server, "new") as (owner, _):
        demands = {"sslmode": mode, "sslrootcert": certificate} if mode else {}
        source, target = (having(url, **demands) if mode else url for url in (server.url, owner))
        await load_release(source)
        assert (await grantbook("migrate", "--database-url", source)).returncode == 0
        file, plain = tmp_path / "backup", having(server.url, sslmode="disable")
        assert "no encryption" in one_line(await grantbook("backup", file, "--database-url", plain))
        await succeeds("backup", file, source)
        await succeeds("restore", file, target)
        assert await state(target) | SET_APART == await state(source) | SET_APART


async def test_a_demand_for_tls_is_never_dropped(tmp_path):
    async with postgres() as server:
        await load_release(server.url)
        url = having(server.url, sslmode="require")
        assert "SSL" in one_line(await grantbook("backup", tmp_path / "a", "--database-url", url))
        dump = pg_dump(server.url, tmp_path / "dump")
        assert "SSL" in one_line(await grantbook("restore", dump, "--database-url", url))


@pytest.mark.parametrize("major", [15, 16, 18])
async def test_either_kind_of_backup_restores_into_every_version(major, tmp_path):
    backup, dump = tmp_path / "backup", tmp_path / "dump"
    async with postgres(major) as source:
        await load_release(source.url, "books")
        await source.execute(PROVIDER.format(schema="books"))
        if major == 15:
            # The bundled servers lack it. Their only extension is built for certain processors.
            await source.execute("CREATE EXTENSION citext")
        await source.execute("ALTER ROLE postgres SET TimeZone = 'America/St_Johns'")
        await succeeds("backup", backup, url := having(source.url, search_path="books"))
        pg_dump(source.url, dump, major=max(major, 16))
        assert (await grantbook("migrate", "--database-url", url)).returncode == 0
        await execute(url, UPGRADED_TOGETHER)
        expected = await state(url) | ITS_OWN | SET_APART

    async with tls_only(tmp_path) as (old, _), postgres(16) as usual, postgres(18) as new:
        for server in (old, usual, new):
            for file in (backup, dump):
                async with tenant(server, f"from_{file.name}") as (owner, admin):
                    await execute(admin, "REVOKE ALL ON SCHEMA public FROM PUBLIC")
                    await succeeds("restore", file, owner)
                    await execute(owner, UPGRADED_TOGETHER)
                    assert await state(owner) | ITS_OWN | SET_APART == expected
                    await assert_answers_as_the_release(owner)
