"""The console in Chromium. GRANTBOOK_TEST_SCREENSHOTS names a folder for a picture of each page."""

import os

import pytest
from playwright.async_api import expect

from app.services import demo
from tests.support.browser import chromium_page
from tests.support.client import values_of

pytestmark = pytest.mark.external

SCRIPT, LONG = "<script>alert(1)</script>", "W" * 200
WORKSPACE = "de300000-0000-4000-8000-000000000003"
AXE = """axe.run().then(({ violations }) =>
    violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)))"""
LOOKS = {"light": ("light", 1280), "dark": ("dark", 1280), "phone": ("light", 375)}


@pytest.fixture
async def page(api, packages):
    async with chromium_page() as page:
        problems, axe = [], (packages / "node_modules/axe-core/axe.min.js").read_text()
        page.on("dialog", lambda dialog: problems.append(dialog.message))
        page.on("pageerror", lambda error: problems.append(error))
        page.on(
            "console", lambda line: "Security Policy" in line.text and problems.append(line.text)
        )

        async def audit(name):
            """Accessible, and no wider than its window, in each look."""
            await page.evaluate(axe)
            for look, (scheme, width) in reversed(LOOKS.items()):
                await page.emulate_media(color_scheme=scheme)
                await page.set_viewport_size({"width": width, "height": 720})
                if folder := os.environ.get("GRANTBOOK_TEST_SCREENSHOTS"):
                    await page.screenshot(path=f"{folder}/{name}-{look}.png", full_page=True)
                problems.extend(f"{name}, {look}: {each}" for each in await page.evaluate(AXE))
                if await page.evaluate("document.documentElement.scrollWidth") > width:
                    problems.append(f"{name}, {look}: too wide")

        page.audit = audit
        await page.goto(f"{api.url}/console")
        await audit("sign-in")
        await page.keyboard.type(api.token)
        await leave(page, page.keyboard.press("Enter"))
        yield page
        assert problems + page.blocked == []


async def leave(page, action):
    """Waits for the next page, since a key or a click may return while the old one still shows."""
    async with page.expect_event("load"):
        await action


async def click(page, name, role="link", exact=True):
    await leave(page, page.get_by_role(role, name=name, exact=exact).first.click())


async def test_support_finds_out_why_and_changes_a_plan(api, page, clock):
    await page.audit("empty")
    await demo.load_if_empty(api.state.runtime)
    await api.ok("createWebhookEndpoint", url="https://hooks.example.com/grantbook")
    await api.consume("external:harbor", 250, limitKey="api_calls")
    await api.act("suspendEntitlement", WORKSPACE, reason="Card declined")
    await page.reload()
    await page.audit("customers")
    await page.get_by_label("Name, id or billing id").fill("alder")
    await leave(page, page.keyboard.press("Enter"))
    await click(page, "Alder Analytics")
    await page.get_by_label("Feature or definition").select_option(label="Single sign-on")
    await click(page, "Check", "button")
    await expect(page.get_by_role("status")).to_contain_text("by admin “Card declined”")

    menu = page.locator("summary", has_text="Workspace")
    await menu.press("Enter")
    await page.audit("locked-out")
    await page.keyboard.press("Escape")
    await expect(page.get_by_role("link", name="Resume")).to_be_hidden()
    await menu.click()
    await click(page, "Resume")
    await click(page, "Review", "button")
    await leave(page, page.get_by_role("button", name="Resume").dblclick())
    await expect(page.get_by_role("status")).to_contain_text("Workspace was resumed.")

    await menu.click()
    await click(page, "Change plan")
    await page.get_by_label("New plan").select_option(label="Starter (version 1)")
    await page.get_by_label("When the next period starts").check()
    await click(page, "Review", "button")
    await expect(page.get_by_role("alert")).to_contain_text("with “End any add-on")
    await page.get_by_label("End any add-on").check()
    await click(page, "Review", "button")
    await expect(page.get_by_role("row", name="Single sign-on")).to_contain_text("Lost")
    await page.audit("change-plan")
    await click(page, "Change plan", "button")
    await expect(page.get_by_text("Starter from 30 Mar 2027").first).to_be_visible()
    await page.get_by_label("Feature or definition").select_option(label="Single sign-on")
    await click(page, "Check", "button")
    await page.audit("customer")

    for section in ("Catalog", "Webhooks"):
        await click(page, section)
        await page.audit(section.lower())
    await click(page, "Redeliver", "button")
    await expect(page.get_by_role("status")).to_contain_text("sent again")
    await click(page, "Sign out", "button")
    await page.goto(f"{api.url}/console/catalog")
    await expect(page.get_by_role("heading")).to_have_text("Sign in")


async def test_support_does_its_everyday_tasks(api, page):
    async def make(button, result, name):
        await click(page, "Review", "button")
        await expect(page.get_by_role("status")).to_contain_text(result)
        await page.audit(name)
        await leave(page, page.get_by_role("button", name=button, exact=True).press("Enter"))
        await expect(page.locator(".note.good")).to_be_visible()

    async def manage(action):
        await page.locator(".heading summary").press("Enter")
        await click(page, action)

    await demo.load_if_empty(api.state.runtime)
    await click(page, "Catalog")
    await click(page, "Edit plan Team", exact=False)
    await page.audit("edit-plan")
    await click(page, "Save", "button")
    await click(page, "on version 1 of Five seats", exact=False)
    await page.audit("entitlements")
    await click(page, "Editor Seats · Five seats")
    await manage("Set seats")
    await page.get_by_label("Seats").fill("10")
    await make("Set seats", "10", "seats")
    await click(page, "Add a beneficiary")
    await page.get_by_label("Id", exact=True).fill("u-104")
    await make("Add a beneficiary", "Only 4 beneficiaries", "add-beneficiary")
    await click(page, "Remove u-101")
    await make("Remove a beneficiary", "Only 3 beneficiaries", "remove-beneficiary")
    await expect(page.get_by_role("heading", name="Beneficiaries")).to_contain_text("3 of 10")
    await page.audit("seats-page")

    await click(page, "Alder Analytics")
    await click(page, "Workspace · Team")
    await click(page, "Refund 42,000", exact=False)
    await page.get_by_label("Amount to refund").fill("2000")
    await make("Refund a charge", "110,000 calls", "refund")
    await manage("Change facets")
    await page.get_by_label("audit-log").check()
    await make("Change facets", "reports, sso, audit-log", "facets")
    await manage("Override a feature")
    await page.audit("choose-feature")
    await click(page, "Audit log")
    await make("Override a feature", "Gained", "override")
    await page.audit("entitlement")

    await click(page, "Alder Analytics")
    await manage("Set a cap")
    await page.get_by_label("Feature", exact=True).select_option(label="API calls")
    await page.get_by_label("At most").fill("5000")
    await page.get_by_label("In every").fill("1")
    await make("Set a cap", "5,000 calls", "cap")
    await page.get_by_label("Feature or definition").select_option(
        label="Participants in a meeting"
    )
    await click(page, "Check", "button")
    await page.audit("organization")
    await manage("Edit details")
    await page.get_by_label("Name").fill("Birch")
    await make("Save details", "Birch", "rename")
    await manage("Archive")
    await make("Archive", "Lost", "archive")
    await click(page, "Activity")
    await page.get_by_label("By").fill("admin")
    await leave(page, page.keyboard.press("Enter"))
    await expect(page.get_by_role("listitem").first).to_contain_text("Birch: Organization archived")
    assert "=admin" in page.url
    await page.audit("activity")


async def test_sales_grants_and_revokes_with_awkward_names(api, page):
    product = await api.definition(SCRIPT, description=LONG)
    await api.feature(LONG, "TEXT", name=SCRIPT)
    await api.facet(product, LONG)
    for name in (LONG, SCRIPT):
        await api.plan(product, name, features=values_of({LONG: LONG}))
    await click(page, "New organization")
    await page.get_by_label("Name").fill(LONG)
    await page.get_by_label("Your id").fill(SCRIPT)
    await click(page, "Create organization", "button")
    await page.audit("new-customer")
    await click(page, "Grant")
    await page.audit("products")
    await click(page, SCRIPT)
    await page.get_by_label("Plan").select_option(label=LONG)
    await page.get_by_label("Last day").fill("2027-03-20")
    await page.get_by_label("Notes").fill(f"</textarea>{SCRIPT}")
    await click(page, "Preview", "button")
    await page.audit("grant")
    await click(page, "Grant", "button")
    await expect(page.get_by_role("status")).to_have_text(f"{SCRIPT} was granted.")
    await page.audit("awkward-customer")
    await page.go_back()
    await expect(page.get_by_role("button", name="Preview")).to_be_visible()
    for section in ("Catalog", "Entitlements", "Activity", "Organizations"):
        await click(page, section)
        await page.audit(f"awkward-{section.lower()}")

    await click(page, LONG)
    await page.locator(".entitlement summary").click()
    await click(page, "Revoke")
    await click(page, "Review", "button")
    await page.audit("revoke")
    assert await api.reason(f"external:{SCRIPT}", SCRIPT) == "GRANTED"
    await click(page, "Revoke", "button")
    assert await api.reason(f"external:{SCRIPT}", SCRIPT) == "REVOKED"

    await click(page, "Keys")
    await click(page, "New key")
    await page.get_by_label("Name").fill(SCRIPT)
    await leave(page, page.get_by_role("button", name="Create key").dblclick())
    await page.audit("secret")
    assert await api.using(await page.locator(".secret").inner_text()).listed() == []
    await click(page, "Done")
    await page.audit("keys")
