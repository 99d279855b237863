"""Through a real nginx: examples/nginx.conf, and a bare proxy_pass."""

import json
import shutil
import subprocess
from contextlib import asynccontextmanager, suppress
from types import SimpleNamespace

import httpx
import pytest
from websockets.asyncio.client import connect
from websockets.exceptions import InvalidStatus

from tests.support import ROOT, eventually
from tests.support.browser import chromium_page
from tests.support.client import Api, code_of
from tests.support.console import hidden_in
from tests.support.servers import free_port, http_client

pytestmark = pytest.mark.external

EXAMPLE = (ROOT / "examples" / "nginx.conf").read_text()
BARE = "server { listen 80; location / { proxy_pass http://127.0.0.1:8000; } }"


@asynccontextmanager
async def nginx(site, server, folder):
    url = f"http://127.0.0.1:{(port := free_port())}"
    site = site.replace("listen 80;", f"listen 127.0.0.1:{port};")
    site = site.replace("127.0.0.1:8000", f"127.0.0.1:{server.port}")
    site = site.replace("/var/log/nginx", str(folder))
    kinds = "client_body", "proxy", "fastcgi", "uwsgi", "scgi"
    places = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    main = f"daemon off; master_process off; pid {folder}/pid; events {{}}"
    main += f" error_log {folder}/error.log;"
    (file := folder / "nginx.conf").write_text(
        f"{main} http {{ access_log off; {places}\n{site} }}"
    )
    with subprocess.Popen(["/usr/sbin/nginx", "-e", folder / "error.log", "-c", file]) as process:
        try:
            async with http_client(url) as http:

                async def is_up():
                    with suppress(httpx.TransportError):
                        return await http.get("/")

                await eventually(is_up)
            yield url
        finally:
            process.terminate()


@pytest.fixture(params=["passed on", "taken off"])
async def prefixed(request, spawn, empty_database_url, tmp_path):
    env = {"GRANTBOOK_PATH_PREFIX": "/grantbook/"}
    server = await spawn("--database-url", empty_database_url, "--demo", env=env)
    site = EXAMPLE
    if request.param == "taken off":
        site = site.replace("http://grantbook;", "http://grantbook/;")
    async with nginx(site, server, tmp_path) as url, http_client(f"{url}/grantbook") as http:
        yield url, Api(http, server.key)


async def test_the_api_the_socket_and_the_flag_stream_work_under_a_prefix(prefixed):
    origin, api = prefixed
    assert (await api.has("external:alder", "sso"))["allowed"]
    assert "errors" not in (await api.post("{ __typename }", padding="x" * 1_500_000)).json()
    assert (
        code_of((await api.post("{ a }", padding="x" * 2_500_000)).json())
        == "REQUEST_LIMIT_EXCEEDED"
    )
    assert (await api.http.get("/openapi.json")).json()["servers"] == [{"url": "/grantbook"}]

    address, protocols = f"ws{api.url[4:]}/graphql", ["graphql-transport-ws"]
    async with connect(address, origin=origin, subprotocols=protocols, proxy=None) as socket:
        await socket.send(json.dumps({"type": "connection_init", "payload": api.headers}))
        assert json.loads(await socket.recv())["type"] == "connection_ack"

    asked = {"context": {"targetingKey": "external:alder"}}
    flags = await api.http.post("/ofrep/v1/evaluate/flags", json=asked, headers=api.headers)
    path = flags.json()["eventStreams"][0]["endpoint"]["requestUri"]
    async with api.http.stream("GET", origin + path) as stream:
        assert "refetchEvaluation" in await anext(stream.aiter_lines())


async def test_the_console_and_graphiql_work_under_a_prefix(prefixed):
    _, api = prefixed
    async with chromium_page() as page:
        failed = []
        page.on("response", lambda reply: reply.status >= 400 and failed.append(reply.url))
        await page.goto(f"{api.url}/console/catalog")
        await page.get_by_label("API key").fill(api.token)
        await page.get_by_role("button", name="Sign in").click()
        await page.wait_for_url(f"{api.url}/console/catalog")
        await page.goto(f"{api.url}/console")
        await page.get_by_role("link", name="Alder Analytics").first.click()
        links = await page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)")
        assert len(links) > 10 and all(each.startswith(f"{api.url}/console") for each in links)
        await page.goto(f"{api.url}/console/customers/new")
        await page.get_by_label("Name", exact=True).fill("Behind nginx")
        await page.keyboard.press("Enter")
        await page.get_by_role("heading", name="Behind nginx").wait_for()
        await page.goto(f"{api.url}/")
        await page.locator("#key").fill(api.token)
        await page.get_by_text("Key accepted.").wait_for()
        assert failed == []


async def test_a_bare_proxy_pass_serves_the_console_and_says_what_a_socket_lacks(
    spawn, database_url, tmp_path
):
    server = await spawn("--database-url", database_url)
    async with nginx(BARE, server, tmp_path) as url, http_client(url) as http:
        # All that a browser says of a form on a plain-HTTP host that is not local.
        ours, theirs = {"origin": "http://grantbook.internal"}, {"origin": "http://evil.invalid"}

        async def send(path, headers, **typed):
            form = hidden_in(await http.get(path)) | typed
            return (await http.post(path, data=form, headers=headers)).status_code

        assert await send("/console/sign-in", theirs, key=server.key, ticket="guess") == 403
        assert await send("/console/sign-in", ours, key=server.key) == 303
        for headers, status in ((theirs, 403), (ours, 303)):
            assert await send("/console/customers/new", headers, name="A", timeZone="UTC") == status
        with pytest.raises(InvalidStatus) as refusal:
            await connect(f"ws{url[4:]}/graphql", proxy=None)
        reply = refusal.value.response
        assert reply.status_code == 400 and b"Upgrade header" in reply.body


async def test_a_token_in_a_url_reaches_no_log_when_the_server_is_down(tmp_path):
    down = SimpleNamespace(port=free_port())
    async with nginx(EXAMPLE, down, tmp_path) as url, http_client(url) as http:
        for path, status in (("/grantbook/api", 502), ("/grantbook/" + "a" * 50_000, 414)):
            assert (await http.get(path, params={"access_token": "s3cret"})).status_code == status
        await http.get("/elsewhere", params={"access_token": "s3cret"})
    logged = "".join(path.read_text() for path in tmp_path.glob("*.log"))
    assert "GET /grantbook/api 502" in logged
    assert "s3cret" not in logged


PAGE = """<script type="module">
import { Client } from "./index.js";
window.organization = "external:alder";
window.client = new Client("/grantbook", async () => window.tokenFor(window.organization));
window.says = async (key) => {
  const { reason, isStale } = await client.check(window.organization, key);
  return isStale ? `${reason}?` : reason;
};
</script>"""


async def test_eight_tabs_all_follow_changes_and_one_can_switch_organization(
    spawn, empty_database_url, built, tmp_path
):
    env = {"GRANTBOOK_PATH_PREFIX": "/grantbook"}
    server = await spawn("--database-url", empty_database_url, "--demo", env=env)
    api, pages = server.api, shutil.copytree(built / "dist", tmp_path / "pages")
    (pages / "index.html").write_text(PAGE)
    files = f"location / {{ root {pages}; types {{ text/html html; text/javascript js; }} }}"
    site = EXAMPLE.replace("location /grantbook/", f"{files} location /grantbook/")

    async def token_for(organization):
        return (await api.ok("createOrganizationToken", organizationId=organization))["token"]

    async with nginx(site, server, tmp_path) as url, chromium_page() as first:
        # Tabs share their connections only within one context.
        context, tabs = await first.context.browser.new_context(), []
        await context.expose_function("tokenFor", token_for)
        for _ in range(8):
            tabs.append(tab := await context.new_page())
            await tab.goto(url)
            assert await tab.evaluate("says('sso')") == "GRANTED"

        async def come_to_say(some, expected):
            async def do():
                said = {await tab.evaluate("says('sso')") for tab in some}
                assert not any("?" in each for each in said)
                return said == {expected}

            await eventually(do, 10)

        await api.act(
            "suspendEntitlement", (await api.by_name("external:alder", "Workspace"))["id"]
        )
        await come_to_say(tabs, "SUSPENDED")
        for name, expected in (("harbor", "NOT_GRANTED"), ("alder", "SUSPENDED")) * 2:
            await tabs[0].evaluate(f"window.organization = 'external:{name}'")
            assert await tabs[0].evaluate("says('sso')") == expected
        await tabs[0].evaluate("window.organization = 'external:harbor'; says('sso')")
        await api.override((await api.by_name("external:harbor", "Workspace"))["id"], "sso", True)
        await come_to_say(tabs[:1], "GRANTED")
