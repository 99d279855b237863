"""The docs' examples are run as a reader would run them, on today's date."""

import asyncio
import io
import json
import re
import sys
from functools import partial
from types import SimpleNamespace

import httpx
import pytest
from graphql import parse, validate
from starlette.responses import Response

from app.api.schema import schema
from app.domain.events.records import EventType
from app.services import demo
from app.services.core.session import system_clock
from app.settings import Settings
from tests.support import ROOT
from tests.support.servers import Clock, grantbook, listening

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted(DOCS.rglob("*.md"))]
# An example, and the reply or output that the page shows right after it, if any.
EXAMPLE = re.compile(r"(?s)```(\w+)\n(.*?)```(?:\s*```(?:json|text)\n(.*?)```)?")
# A fragment, and programs that run in a process of their own, in the tests further down.
RUN_APART = (
    "standardwebhooks.",
    "store=",
    "openfeature",
    "flask",
    "from billing",
    "grantbook_sandbox",
)


@pytest.fixture
def clock():
    return Clock(str(system_clock()))


def page(name):
    return (DOCS / name).read_text()


def blocks(name, language):
    return re.findall(f"(?s)```{language}\n(.*?)```", page(f"guides/{name}"))


def note_ids(value, ids, name=""):
    """Lets an example use `$reservationId` for the id of the last `reservation` returned."""
    if isinstance(value, dict):
        ids |= {f"{name}Id": value["id"]} if "id" in value else {}
        for key, part in value.items():
            note_ids(part, ids, key)


async def run_graphql(api, document, shown, variables):
    if document.startswith("subscription"):
        assert validate(schema._schema, parse(document)) == []
        return
    reply = await api.raw(document, **variables)
    assert "errors" not in reply, document
    if shown:
        assert reply == json.loads(shown), document
    else:
        assert not any(part and part.get("userErrors") for part in _payloads(reply)), reply
    note_ids(reply["data"], variables)


def _payloads(reply):
    return (part for part in reply["data"].values() if isinstance(part, dict))


async def follow(api, text, languages=("yaml", "graphql")):
    """Returns the names that the page's Python made."""
    variables = {"today": str(api.state.runtime.clock().date())}
    names = {}
    for language, source, shown in EXAMPLE.findall(text):
        if language not in languages or any(each in source for each in RUN_APART):
            continue
        if language == "yaml":
            await api.ok("applyCatalog", "diff", file=source)
        elif language == "graphql":
            await run_graphql(api, source, shown, variables)
        else:
            names["print"] = partial(print, file=(printed := io.StringIO()))
            await asyncio.to_thread(exec, source.replace("http://127.0.0.1:8000", api.url), names)
            assert printed.getvalue() == shown, source
    return names


@pytest.mark.parametrize("step", [1, -1], ids=["forwards", "backwards"])
async def test_each_page_works_on_one_demo_after_any_other(
    api, database_url, tmp_path, monkeypatch, step
):
    await demo.load_if_empty(api.state.runtime)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GRANTBOOK_KEY", api.token)
    monkeypatch.setenv("STRIPE_API_KEY", "sk_test_unused")
    (tmp_path / "prices.toml").write_text(*blocks("billing.md", "toml"))
    for path in PAGES[2:][::step]:
        if path.name == "moving-in.md":
            await move_in(api, database_url, tmp_path)
        elif path.name not in ("tutorial.md", "invoicing.md"):
            names = await follow(api, path.read_text(), ("yaml", "graphql", "python"))
            if "grantbook" in names:
                await asyncio.to_thread(names["grantbook"].close)
    for path in PAGES[:2]:
        await follow(api, path.read_text())


async def output_of(source, api, **options):
    source = source.replace("http://127.0.0.1:8000", api.url)
    result = await grantbook(
        "-c", source, command=[sys.executable], env={"GRANTBOOK_KEY": api.token}, **options
    )
    return result.stdout + result.stderr


async def test_the_tutorial_gives_what_it_shows_from_an_empty_server(api):
    await follow(api, page("guides/tutorial.md"))
    [program], app = blocks("tutorial.md", "python"), await api.with_key("METER")
    before = await output_of(program, app)
    [held] = (await api.query("{ entitlementInstances { nodes { id } } }"))["nodes"]
    await api.act("changePlan", held["id"], planName="Pro", keepPeriod=True)
    assert [before, await output_of(program, app)] == blocks("tutorial.md", "text")


async def test_the_guide_to_invoicing_gives_what_it_shows_in_a_sandbox(sql, serve, monkeypatch):
    await sql.execute("INSERT INTO sandbox DEFAULT VALUES")
    api = await serve()
    monkeypatch.setenv("GRANTBOOK_KEY", api.token)
    names = await follow(api, page("guides/invoicing.md"), ("yaml", "python"))
    await asyncio.to_thread(names["grantbook"].close)
    assert await api.statements("newOverage") == [{"newOverage": "500"}, {"newOverage": "-200"}]


async def test_the_readme_gates_a_feature(api):
    await demo.load_if_empty(api.state.runtime)
    [lines] = re.findall("(?s)```python\n(.*?)```", PAGES[0].read_text())
    assert await output_of(lines, api) == "Single sign-on is on\n"


async def test_the_guide_for_apps_gates_a_route_with_a_metering_key(api, monkeypatch):
    await demo.load_if_empty(api.state.runtime)
    monkeypatch.setenv("GRANTBOOK_KEY", (await api.with_key("METER")).token)
    no_writes = re.sub("(?s)## Sign up.*?\n## ", "## ", page("guides/your-app.md"))
    names = await follow(api, no_writes, ("graphql", "python"))
    try:
        names["test_an_export_needs_the_feature_and_200_calls"]()

        birch, cove = {"X-Organization": "birch"}, {"X-Organization": "cove"}
        transport = httpx.ASGITransport(names["app"])
        async with httpx.AsyncClient(transport=transport, base_url="http://app") as app:
            assert (await app.get("/sso/settings", headers=birch)).status_code == 200
            refused = await app.get("/sso/settings", headers=cove)
            token = (await app.post("/grantbook-token", headers=cove)).json()
    finally:
        await asyncio.to_thread(names["grantbook"].close)
    assert refused.status_code == 403
    assert [refused.json()] == list(map(json.loads, blocks("your-app.md", "json")))
    seen = await api.using(token).query("{ organizations { nodes { balances { used granted } } } }")
    assert seen["nodes"] == [{"balances": [{"used": "935", "granted": "1000"}]}]


async def test_the_guide_for_apps_outlasts_an_outage_as_it_shows(api, clock, tmp_path):
    await demo.load_if_empty(api.state.runtime)
    await follow(api, page("guides/your-app.md"))
    clock.advance(hours=1)  # Usage that waited is dated back, and must not predate the grant.
    [program] = [step for step in blocks("your-app.md", "python") if "store=" in step]

    async def first_line(server, folder):
        (tmp_path / folder).mkdir(exist_ok=True)
        return (await output_of(program, server, cwd=tmp_path / folder)).splitlines()[0]

    async def stopped(scope, receive, send):
        if scope["type"] == "http":
            await Response(status_code=502)(scope, receive, send)

    async with listening(stopped) as url:
        down = SimpleNamespace(url=url, token=api.token)
        runs = (api, "kept"), (down, "kept"), (api, "kept"), (down, "empty")
        printed = [await first_line(*each) for each in runs]
    assert printed == re.findall(r"(?m)^\| \d\. [^|]+\| `(.*?)`", page("guides/your-app.md"))
    birch = await api.query('{ organization(id: "external:birch") { balances { used } } }')
    assert {"used": "15"} in birch["balances"]


async def move_in(api, database_url, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / "usage.csv").write_text(*blocks("moving-in.md", "csv"))
    steps = "\n".join(
        (
            f'grantbook() {{ "{sys.executable}" -m app "$@" 2>&1; }}',
            *blocks("moving-in.md", "sh")[1:],
            "grantbook import usage.csv",
        )
    )
    result = await grantbook(
        "-c", steps, command=["bash"], env={"GRANTBOOK_DATABASE_URL": database_url}, cwd=tmp_path
    )
    for shown in (
        *blocks("moving-in.md", "text"),
        "Tern Robotics,cus_704,Workspace",
        "plan from 'Starter' to 'Team'",
    ):
        assert shown in result.stdout
    api.state.runtime.real_clock.now = system_clock()
    assert await api.available("external:crm-42", "api_calls") == "5300"
    reasons = [await api.reason(f"external:cus_70{n}", "Workspace") for n in "1234"]
    assert reasons == ["GRANTED", "EXPIRED", "GRANTED", "SUSPENDED"]
    assert (await api.features("external:cus_703"))["sso"] is True


async def test_the_integrations_python_snippets_work(api):
    await demo.load_if_empty(api.state.runtime)
    flag, licensed = blocks("integrations.md", "python")
    assert [await output_of(flag, api)] == blocks("integrations.md", "text")[:1]
    exec(licensed, names := {})
    license = (await api.ok("issueLicense", organizationId="external:alder"))["license"]
    keys = (await api.http.get("/.well-known/jwks.json")).text
    assert [names["feature"](license, keys, key) for key in ("participants", "audit_log")] == [
        200,
        None,
    ]


async def test_the_sandbox_guides_test_passes_and_touches_no_other_database(tmp_path, database_url):
    (tmp_path / "catalog.yaml").write_text(*blocks("sandbox.md", "yaml"))
    (tmp_path / "test_year.py").write_text(*blocks("sandbox.md", "python"))
    env = {"GRANTBOOK_DATABASE_URL": database_url, "GRANTBOOK_REPLICA_URLS": "not a URL"}
    done = await grantbook("-m", "pytest", command=[sys.executable], env=env, cwd=tmp_path)
    assert "1 passed" in done.stdout, done.stdout
    (tmp_path / "catalog.yaml").write_text("features: {sso: MAYBE}")
    done = await grantbook("-m", "pytest", command=[sys.executable], cwd=tmp_path)
    assert "catalog.yaml was not applied" in done.stdout


def test_every_setting_is_listed_with_its_default():
    rows = dict(
        re.findall(r"(?m)^\| `GRANTBOOK_(\w+)` \| ([^|]*) \|", page("reference/configuration.md"))
    )
    assert set(rows) == {name.upper() for name in Settings.model_fields}
    for name, field in Settings.model_fields.items():
        if isinstance(field.default, str | int | float):
            assert rows[name.upper()].strip("`") == (str(field.default).lower() or "none"), name


def test_every_event_type_is_listed():
    assert [name for name in EventType if f"`{name}`" not in page("reference/events.md")] == []


def test_links_lead_somewhere():
    for path in PAGES:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", path.read_text()):
            linked = path.parent / target if target else path
            assert linked.exists(), (path.name, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", linked.read_text())
                assert anchor in [
                    re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings
                ], anchor
