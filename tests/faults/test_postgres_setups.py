"""Databases that are published, or shared with another Grantbook."""

import asyncio

import asyncpg
import pytest

from app.db import migrations
from app.db.connection import connect
from app.db.errors import SetupError
from app.services.core.session import system_clock
from app.services.events import retention
from tests.cli.test_backups import having
from tests.support.client import limit
from tests.support.servers import in_process


async def test_every_table_has_a_key(sql):
    query = """SELECT relname FROM pg_class c WHERE relnamespace = 'public'::regnamespace
        AND relkind = 'r'
        AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisprimary)"""
    assert await sql.fetch(query) == []


async def test_retention_and_erasure_work_under_a_publication(api, org, sql, clock):
    await sql.execute("CREATE PUBLICATION everything FOR ALL TABLES")
    await api.grant_on_plan(org, limits=[limit(10)])
    await api.consume(org, 1)
    assert "quantity.consumed" in (await api.feed())[0]
    clock.advance(days=3)
    await retention.sweep(api.state.runtime, 1)
    assert "quantity.consumed" not in (await api.feed())[0]
    await api.ok("archiveOrganization", organizationId=org)
    await api.ok("eraseOrganization", organizationId=org)
    assert await sql.fetchval("SELECT count(*) FROM organizations") == 0


@pytest.fixture
async def neighbours(empty_database_url):
    admin = await asyncpg.connect(empty_database_url)
    await admin.execute("CREATE SCHEMA a; CREATE SCHEMA b")
    await admin.close()
    urls = [having(empty_database_url, search_path=name) for name in "ab"]
    for url in urls:
        async with connect(url) as connection:
            await migrations.migrate(connection)
    return urls


async def test_only_a_server_of_the_same_schema_holds_up_an_upgrade(neighbours, monkeypatch):
    served, idle = neighbours
    async with in_process(served, system_clock, run_jobs=True) as api:
        await api.organization()
        known = [*migrations.available(), migrations.Migration(9999, "later", "SELECT")]
        monkeypatch.setattr(migrations, "available", lambda: known)
        async with connect(idle) as connection:
            assert await migrations.migrate(connection) == ["later"]
        async with connect(served) as connection:
            with pytest.raises(SetupError, match="still serving"):
                await migrations.migrate(connection)
        await api.organization()


async def test_an_import_in_one_schema_holds_up_nothing_in_another(neighbours, clock):
    async with (
        connect(neighbours[0]) as connection,
        connection.transaction("locks.begin_importing"),
        in_process(neighbours[1], clock) as api,
    ):
        await asyncio.wait_for(api.feature("sso"), 8)
        assert await api.query("{ features { totalCount } }") == {"totalCount": 1}
