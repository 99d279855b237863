import os
import shutil
from contextlib import asynccontextmanager

from playwright.async_api import async_playwright

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@asynccontextmanager
async def chromium_page():
    """A page that can reach loopback only. What else it asked for is in `page.blocked`."""
    path = os.environ.get("GRANTBOOK_TEST_CHROMIUM") or shutil.which("chromium")
    assert path, "Install chromium, or name it in GRANTBOOK_TEST_CHROMIUM."
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=path, args=_QUIET)
        page = await browser.new_page(viewport={"width": 1400, "height": 850})
        page.blocked = []

        async def block(route):
            page.blocked.append(route.request.url)
            await route.abort()

        await page.route(lambda url: not url.startswith("http://127.0.0.1:"), block)
        try:
            yield page
        finally:
            await browser.close()
