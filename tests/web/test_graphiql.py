import os
import re

import pytest
from playwright.async_api import expect

from app.services import demo
from app.web.graphql import graphiql
from tests.support.browser import chromium_page
from tests.support.catalogs import export
from tests.support.client import ADMIN_KEY
from tests.support.servers import free_port


async def test_every_example_works_on_the_demo(api):
    assert await demo.load_if_empty(api.state.runtime)
    assert not await demo.load_if_empty(api.state.runtime)
    results = [await api.query(example) for example in graphiql.examples()]
    assert len(results) >= 4
    assert all(result and not result.get("userErrors") for result in results)


async def test_an_empty_server_opens_with_a_tab_that_works_there(api):
    async def page():
        return (await api.http.get("/graphql", headers={"accept": "text/html"})).text

    assert ("mutation Start" in await page(), "mutation Grant" in await page()) == (True, False)
    start, explore = graphiql.examples(demo.Contents.NOTHING)
    granted = (await api.query(start))["grantEntitlement"]["entitlementInstance"]
    assert granted["organization"]["features"] == [{"key": "sso", "allowed": True}]
    assert (await api.query(explore))["nodes"][0]["name"] == "Acme"
    assert "mutation" not in await page()


async def test_the_start_tab_harms_no_catalog(api):
    await demo.load_if_empty(api.state.runtime)
    before = await export(api)
    await api.query(graphiql.examples(demo.Contents.NOTHING)[0])
    assert await export(api) == before


def test_without_its_assets_the_page_uses_the_cdn_with_checksums(tmp_path):
    page = graphiql.render(tmp_path)
    assert "static/vendor" not in page
    assert page.count('="https://') == page.count('integrity="sha384-') == 4


@pytest.mark.browser
async def test_a_new_user_explores_grants_renews_and_revokes_offline(api):
    await demo.load_if_empty(api.state.runtime)
    async with chromium_page() as page:
        await page.goto(api.url)
        result = page.locator(".graphiql-response")

        async def run(tab):
            await page.get_by_role("tab").filter(has_text=tab).click()
            await page.locator(".graphiql-execute-button").click()

        await run("Explore")
        await expect(result).to_contain_text("Paste an API key")
        await page.get_by_label("API key").fill("wrong")
        await expect(page.locator("#key-status")).to_contain_text("unknown")
        await page.get_by_label("API key").fill(ADMIN_KEY)
        await expect(page.locator("#key-status")).to_have_text("Key accepted.")
        await run("Explore")
        await expect(result).to_contain_text("facetDefinitionName")
        await page.get_by_label("Show Documentation Explorer").click()
        await expect(page.locator(".graphiql-doc-explorer")).to_contain_text("EntitlementInstance")
        await page.get_by_label("Hide Documentation Explorer").click()
        if screenshot := os.environ.get("GRANTBOOK_TEST_SCREENSHOT"):
            await page.screenshot(path=screenshot)
        for tab, shown in [("Grant", "2027-06-08"), ("Renew", "2028-04-03"), ("Revoke", "REVOKED")]:
            await run(tab)
            await expect(result).to_contain_text(shown)
        await page.get_by_label("New tab").click()
        await expect(page.locator(".graphiql-query-editor")).not_to_contain_text("#")
        assert page.blocked == []
    assert await api.reason("external:harbor", "Beta Access") == "GRANTED"
    assert await api.reason("external:kestrel", "Beta Access") == "REVOKED"


@pytest.mark.browser
async def test_each_database_at_one_address_has_its_own_tabs(spawn, cluster):
    port = free_port()
    async with (
        cluster.database(False) as one,
        cluster.database(False) as other,
        chromium_page() as page,
    ):
        tabs = page.get_by_role("tab")

        async def visit(url, names, *flags):
            server = await spawn("--database-url", url, *flags, port=port)
            await page.goto(server.url)
            await expect(tabs).to_have_text(names, use_inner_text=True, timeout=30_000)
            await server.stop()

        await visit(one, ["Start", "Explore"])
        await page.get_by_label("New tab").click()
        # GraphiQL stores its tabs after a pause.
        await page.wait_for_function("Object.values(localStorage).join().includes('<untitled>')")
        names = [re.search(r"(?m)^\w+ (\w+) {", each)[1] for each in graphiql.examples()]
        await visit(other, names, "--demo")
        await visit(one, ["Start", "Explore", "<untitled>"])
