import asyncio
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from app.db.pool import SERVER_SETTINGS
from app.web.graphql import graphiql
from tests.support import eventually
from tests.support.servers import free_port, grantbook, one_line

pytestmark = pytest.mark.external


@pytest.fixture
async def bouncer_url(empty_database_url, request):
    """PgBouncer in transaction mode, with fewer connections than its clients want."""
    target, port = urlsplit(empty_database_url), free_port()
    assert target.port, "Set GRANTBOOK_TEST_DATABASE_URL to a PostgreSQL on TCP, as .ci/run does."
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        config = Path(folder) / "pgbouncer.ini"
        config.write_text(
            f"[databases]\ngrantbook = host={target.hostname} port={target.port} "
            f"dbname={target.path[1:]} user={target.username}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            "auth_type = any\npool_mode = transaction\ndefault_pool_size = 3\n"
            f"ignore_startup_parameters = {getattr(request, 'param', '')}\n"
        )
        config.chmod(0o644)
        program = shutil.which("pgbouncer") or "/usr/sbin/pgbouncer"
        process = subprocess.Popen(
            [program, "-q", config], user="nobody" if os.geteuid() == 0 else None
        )

        async def is_listening():
            try:
                (await asyncio.open_connection("127.0.0.1", port))[1].close()
            except ConnectionError:
                return False
            return True

        try:
            await eventually(is_listening)
            yield f"postgresql://any@127.0.0.1:{port}/grantbook"
        finally:
            process.terminate()
            process.wait()


@pytest.mark.parametrize("flag", ["true", "false"])
async def test_everything_works_through_pgbouncer(spawn, bouncer_url, flag):
    server = await spawn("--database-url", bouncer_url, "--demo", env={"GRANTBOOK_PGBOUNCER": flag})
    api = server.api
    for example in graphiql.examples():
        assert not (await api.query(example)).get("userErrors")
    alder = "external:alder"
    await asyncio.gather(
        *(
            api.consume(alder, 1, limitKey="api_calls", idempotencyKey=str(n % 20))
            for n in range(40)
        ),
        *(api.query(graphiql.examples()[0]) for _ in range(40)),
    )
    assert (await api.balance(alder, "api_calls"))["used"] == "42270"
    latest = await api.query("{ events(last: 1) { nodes { type } } }")
    assert latest["nodes"][0]["type"]
    assert (await grantbook("verify", "--database-url", bouncer_url)).returncode == 0
    assert "job.failed" not in server.output
    assert ("GRANTBOOK_PGBOUNCER" in server.output) == (flag == "false")


@pytest.mark.parametrize("bouncer_url", [",".join(SERVER_SETTINGS)], indirect=True, ids=["lax"])
async def test_a_pooler_that_ignores_settings_is_found_by_its_lost_statements(spawn, bouncer_url):
    server = await spawn("--database-url", bouncer_url, "--demo")

    async def burst():
        count = "{ organizations { totalCount } }"
        return await asyncio.gather(*(server.api.post(count) for _ in range(30)))

    async def is_found():
        assert {reply.status_code for reply in await burst()} <= {200, 503}
        return "GRANTBOOK_PGBOUNCER" in server.output

    await eventually(is_found)
    for reply in await burst():
        assert reply.json() == {"data": {"organizations": {"totalCount": 3}}}


async def test_a_setting_that_pgbouncer_refuses_is_named_with_the_remedy(bouncer_url):
    url = f"{bouncer_url}?search_path=books"
    line = one_line(await grantbook("migrate", "--database-url", url))
    assert "search_path" in line
    assert "ALTER ROLE" in line
