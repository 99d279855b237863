"""The last release's server and clients, beside this version. It needs the git history."""

import shutil
import subprocess
import sys

import pytest

from tests.external.programs import run
from tests.support import ROOT
from tests.support.client import MONTH, limit, values_of
from tests.support.servers import grantbook, one_line

pytestmark = pytest.mark.external

LAST_RELEASE = "813305d3cf073b3478975a7e6698a4bab34df2c3"
APPS = ROOT / "tests/external/released"
ANSWERS = ["NOT_GRANTED", "GRANTED", "90", "85", "82", "REVOKED"]


@pytest.fixture
def release(tmp_path):
    archive = subprocess.check_output(["git", "archive", LAST_RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", tmp_path], input=archive, check=True)
    return tmp_path


async def test_migrating_is_refused_while_it_is_connected(spawn, empty_database_url, release):
    old = await spawn("--database-url", empty_database_url, cwd=release)
    await old.api.organization()
    for command in ("migrate", "serve"):
        refused = await grantbook(
            command, "--database-url", empty_database_url, env={"GRANTBOOK_PORT": "0"}
        )
        assert "An older Grantbook is still serving" in one_line(refused)
    await old.api.organization()
    await old.stop()
    assert (await grantbook("migrate", "--database-url", empty_database_url)).returncode == 0


@pytest.fixture
async def answers_of(spawn, database_url):
    api = (await spawn("--database-url", database_url)).api
    await api.feature("sso")
    terms = {"term": MONTH, "limits": [limit(100)], "features": values_of({"sso": True})}
    await api.plan(await api.definition(), **terms)
    await api.organization(externalId="acme")

    async def one(*command):
        return (await run(*command, api.url, api.token)).split()

    return one


async def test_its_python_client_works(answers_of, release, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", f"{release}/clients/python/src")
    assert str(release) in await run(sys.executable, "-c", "import grantbook; print(grantbook)")
    assert await answers_of(sys.executable, APPS / "app.py") == ANSWERS


async def test_its_typescript_client_works(answers_of, release):
    package = release / "clients/typescript"
    await run("npm", "install", "--no-package-lock", cwd=package)
    await run("npm", "run", "build", cwd=package)
    assert await answers_of("node", shutil.copy(APPS / "app.mjs", package)) == ANSWERS
