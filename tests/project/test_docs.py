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
from tests.support.servers import grantbook, listening

PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# A GraphQL example, and the reply that the page shows right after it, if any.
EXAMPLE = re.compile(r"```graphql\n(.*?)```(?:\s*```json\n(.*?)```)?", re.DOTALL)


def page(name):
    return (ROOT / "docs" / name).read_text()


def note_ids(value, ids, name=""):
    """Lets an example use `$reservationId` for the id of the last `reservation` returned."""
    if isinstance(value, dict):
        ids |= {f"{name}Id": value["id"]} if "id" in value else {}
        for key, part in value.items():
            note_ids(part, ids, key)


@pytest.mark.parametrize(
    "path",
    [p for p in PAGES if EXAMPLE.search(p.read_text()) and p.name != "tutorial.md"],
    ids=lambda p: p.name,
)
async def test_a_pages_examples_run_in_order_on_the_demo(api, path):
    await demo.load_if_empty(api.state.runtime)
    await run_examples(api, path.read_text())


async def run_examples(api, text):
    ids = {}
    for document, shown in EXAMPLE.findall(text):
        if document.startswith("subscription"):
            assert validate(schema._schema, parse(document)) == []
            continue
        reply = await api.raw(document, **ids)
        assert "errors" not in reply, document
        if shown:
            assert reply == json.loads(shown), document
        else:
            assert not any(part and part.get("userErrors") for part in reply["data"].values()), (
                reply
            )
        note_ids(reply["data"], ids)


def blocks(name, language):
    return re.findall(f"(?s)```{language}\n(.*?)```", page(name))


async def output_of(source, api, **options):
    source = source.replace("http://127.0.0.1:8000", api.url)
    result = await grantbook(
        "-c", source, command=[sys.executable], env={"GRANTBOOK_KEY": api.token}, **options
    )
    return result.stdout + result.stderr


async def test_the_tutorial_gives_what_it_shows_from_an_empty_server(api):
    await api.ok("applyCatalog", "diff", file=blocks("tutorial.md", "yaml")[0])
    await run_examples(api, page("tutorial.md"))
    [program], app = blocks("tutorial.md", "python"), await api.with_key("METER")
    before = await output_of(program, app)
    [held] = (await api.query("{ entitlementInstances { nodes { id } } }"))["nodes"]
    await api.act("changePlan", held["id"], planName="Pro", keepPeriod=True)
    assert [before, await output_of(program, app)] == blocks("tutorial.md", "text")


def split_guide():
    """The guide's program for an outage, and its other Python blocks, which run as one."""
    steps = blocks("your-app.md", "python")
    [outage] = [step for step in steps if "store=" in step]
    return outage, [step for step in steps if step != outage]


async def test_the_guide_for_apps_gives_what_it_shows(api, monkeypatch):
    await demo.load_if_empty(api.state.runtime)
    monkeypatch.setenv("GRANTBOOK_KEY", (await api.with_key("METER")).token)
    program = "\n".join(split_guide()[1]).replace("http://127.0.0.1:8000", api.url)
    names = {"print": partial(print, file=(printed := io.StringIO()))}
    try:
        await asyncio.to_thread(exec, program, names)
        assert printed.getvalue() == "".join(blocks("your-app.md", "text"))
        names["test_an_export_needs_the_feature_and_200_calls"]()

        alder, harbor = {"X-Customer": "alder"}, {"X-Customer": "harbor"}
        transport = httpx.ASGITransport(names["app"])
        async with httpx.AsyncClient(transport=transport, base_url="http://app") as app:
            assert (await app.get("/sso/settings", headers=alder)).status_code == 200
            refused = await app.get("/sso/settings", headers=harbor)
            token = (await app.post("/grantbook-token", headers=harbor)).json()
    finally:
        await asyncio.to_thread(names["grantbook"].close)
    assert refused.status_code == 403
    assert [refused.json()] == list(map(json.loads, blocks("your-app.md", "json")))
    seen = await api.using(token).query("{ organizations { nodes { balances { used granted } } } }")
    assert seen["nodes"] == [{"balances": [{"used": "935", "granted": "1000"}]}]


async def test_the_guide_for_apps_outlasts_an_outage_as_it_shows(api, tmp_path):
    await demo.load_if_empty(api.state.runtime)
    program, _ = split_guide()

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
    assert printed == re.findall(r"(?m)^\| \d\. [^|]+\| `(.*?)`", page("your-app.md"))
    alder = await api.query('{ organization(id: "external:alder") { balances { used } } }')
    assert {"used": "42015"} in alder["balances"]


async def test_moving_in_gives_what_it_shows(api, database_url, tmp_path):
    await demo.load_if_empty(api.state.runtime)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    steps = "\n".join(
        (
            f'grantbook() {{ "{sys.executable}" -m app "$@" 2>&1; }}',
            *blocks("moving-in.md", "sh")[1:],
        )
    )
    result = await grantbook(
        "-c", steps, command=["bash"], env={"GRANTBOOK_DATABASE_URL": database_url}, cwd=tmp_path
    )
    for shown in (
        "If these guesses fit",
        *blocks("moving-in.md", "text"),
        "Tern Robotics,cus_704,Workspace",
        "plan from 'Starter' to 'Team'",
    ):
        assert shown in result.stdout
    reasons = [await api.reason(f"external:cus_70{n}", "Workspace") for n in "1234"]
    assert reasons == ["GRANTED", "EXPIRED", "GRANTED", "SUSPENDED"]
    assert (await api.features("external:cus_703"))["sso"] is True


async def test_the_integrations_python_snippets_work(api, clock):
    clock.now = system_clock()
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


def test_every_setting_is_listed_with_its_default():
    rows = dict(re.findall(r"(?m)^\| `GRANTBOOK_(\w+)` \| ([^|]*) \|", page("configuration.md")))
    assert set(rows) == {name.upper() for name in Settings.model_fields}
    for name, field in Settings.model_fields.items():
        if isinstance(field.default, str | int | float):
            assert rows[name.upper()].strip("`") == (str(field.default).lower() or "none"), name


def test_every_event_type_is_listed():
    assert [name for name in EventType if f"`{name}`" not in page("events.md")] == []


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
