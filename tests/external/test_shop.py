"""examples/shop, built and started by the commands of its README, in Chromium."""

import asyncio
import os
import re
import subprocess
from contextlib import suppress

import httpx
import pytest
from playwright.async_api import expect

from tests.external.programs import copy_of, run
from tests.support import ROOT, eventually
from tests.support.browser import chromium_page
from tests.support.servers import free_port, http_client

pytestmark = pytest.mark.external

README = (ROOT / "examples" / "README.md").read_text()
[SECTION] = re.findall(r"(?s)## Shop.*?\n## ", README)
SERVE, BUILD_AND_START, GRANT = re.findall(r"(?s)```\w+\n(.*?)```", SECTION)


@pytest.fixture
async def shop(spawn, database_url, tmp_path):
    """The shop's URL, and the API of its Grantbook."""
    copy_of(ROOT / "clients", tmp_path)
    folder = copy_of(ROOT / "examples" / "shop", tmp_path / "examples")
    *build, start = BUILD_AND_START.splitlines()
    # Each line is checked by itself, since `bash -e` lets the first half of an `&&` fail.
    await run("bash", "-c", " && ".join(build), cwd=tmp_path)

    port = str(free_port())
    setting, url = SERVE.replace("8001", port).split()[0].split("=")
    api = (await spawn("--database-url", database_url, "--demo", env={setting: url})).api
    env = {"GRANTBOOK_URL": api.url, "GRANTBOOK_KEY": (await api.with_key("METER")).token}
    process = subprocess.Popen(
        start.replace("8001", port).split(), cwd=folder, env=os.environ | env
    )

    async def is_up():
        assert process.poll() is None
        with suppress(httpx.TransportError):
            async with http_client(url) as http:
                return (await http.get("/")).is_success

    try:
        await eventually(is_up, 60)
        yield url, api
    finally:
        process.terminate()
        await asyncio.to_thread(process.wait, 60)


async def test_the_shop_gates_meters_and_shows_usage_live(shop):
    url, api = shop
    async with chromium_page() as page:
        problems, loads = [], []
        page.on("pageerror", lambda error: problems.append(error))
        page.on("load", lambda _: loads.append(page.url))

        async def press(button, reply):
            await page.get_by_role("button", name=button).click()
            await expect(page.get_by_role("status")).to_contain_text(reply, timeout=15_000)

        async def bar_reaches(used):
            bar = page.get_by_role("progressbar", name=f"{used:,} of 150,000 API calls")
            await expect(bar).to_have_attribute("value", str(used), timeout=15_000)

        await page.goto(url)
        await bar_reaches(42_000)
        await press("Export orders", "Exported 25,000 orders.")
        await bar_reaches(67_000)
        await api.consume("external:alder", 60_000, limitKey="api_calls")
        await bar_reaches(127_000)
        projects = page.get_by_role("list", name="by project").get_by_role("listitem")
        await expect(projects).to_have_text(["Exports: 25,000", re.compile("No project: [0-9,]+")])
        await press("Export orders", "LIMIT_EXCEEDED")

        await press("Open the audit log", "NOT_GRANTED")
        prompt = page.get_by_text("comes with Business ($4000 a year) or Compliance ($40 a month)")
        await expect(prompt).to_be_visible()
        calls = page.get_by_role("row", name="API calls").get_by_role("cell")
        await expect(calls).to_have_text(["10,000", "100,000", "1,000,000"])
        assert await api.query(GRANT) == {"userErrors": []}

        async def is_open():
            return (await page.request.get(f"{url}/api/audit-log")).ok

        await eventually(is_open)
        await press("Open the audit log", "Ann changed the price of teapots.")
        await expect(prompt).to_be_hidden(timeout=15_000)

        await bar_reaches(127_000)
        assert (len(loads), problems, page.blocked) == (1, [], [])
