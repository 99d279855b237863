import asyncio
import json
import shutil
import sys
from pathlib import Path

import pytest

from tests.clients.harness import Driven, Proxy, RunningClock, down
from tests.external.programs import copy_of, run
from tests.support import ROOT
from tests.support.client import MONTH, limit, values_of
from tests.support.servers import http_client, listening

HERE = Path(__file__).parent
# The two Python clients share all but their waiting, so `make test` has time for one.
KINDS = ["python", *(pytest.param(k, marks=pytest.mark.external) for k in ("asyncio", "node"))]


@pytest.fixture
def clock():
    return RunningClock("2027-03-10T12:00:00Z")


@pytest.fixture
async def held(api, org):
    for key in ("sso", "audit"):
        await api.feature(key)
    terms = {"term": MONTH, "features": values_of({"sso": True}), "limits": [limit(100)]}
    return await api.grant_on_plan(org, **terms)


@pytest.fixture
async def proxy(api):
    async with http_client("") as http:
        made = Proxy(http, api.url)
        async with listening(made) as made.url:
            yield made
            made.faults.clear()
            made.fail(down)


@pytest.fixture(scope="session", params=KINDS)
async def driver(request, tmp_path_factory):
    if request.param != "node":
        return request.param, sys.executable, HERE / "driver.py"
    # Inside the package, its own name leads to its exports.
    package = copy_of(ROOT / "clients" / "typescript", tmp_path_factory.mktemp("client"))
    await run("npm", "install", "--no-audit", "--prefer-offline", cwd=package)
    await run("npm", "run", "build", cwd=package)
    return "node", "node", shutil.copy(HERE / "driver.mjs", package)


@pytest.fixture
async def start(driver, proxy, api):
    (kind, *command), started = driver, []

    async def one(key=api.token, **options):
        given = json.dumps([kind, proxy.url, key, options], default=str)
        pipes = dict.fromkeys(["stdin", "stdout"], asyncio.subprocess.PIPE)
        started.append(Driven(await asyncio.create_subprocess_exec(*command, given, **pipes)))
        return started[-1]

    yield one
    for each in started:
        await each.kill()
