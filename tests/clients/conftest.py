import asyncio
import json
import os
import shutil
import sys
from pathlib import Path

import pytest

from tests.clients.harness import Driven, Proxy, RunningClock, down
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
def driver(request):
    if request.param != "node":
        return request.param, sys.executable, HERE / "driver.py"
    return "node", "node", shutil.copy(HERE / "driver.mjs", request.getfixturevalue("built"))


@pytest.fixture
async def start(driver, proxy, api):
    """With no URL it starts a fake, and `key` has the features of `external:acme`."""
    (kind, *command), started = driver, []

    async def one(key=api.token, url=proxy.url, env=None, stderr=None, **options):
        given = json.dumps([kind, url, key, options], default=str)
        pipes = dict.fromkeys(["stdin", "stdout"], asyncio.subprocess.PIPE)
        process = await asyncio.create_subprocess_exec(
            *command, given, env=os.environ | (env or {}), stderr=stderr, **pipes
        )
        started.append(Driven(process))
        return started[-1]

    yield one
    for each in started:
        await each.kill()


@pytest.fixture
def waiting(default_folder):
    """Lists the usage in the folders that clients have picked."""
    return lambda: sorted(default_folder.parent.glob("state/grantbook-client/*/usage/*"))
