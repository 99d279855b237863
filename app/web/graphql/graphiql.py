"""The GraphiQL page."""

import json
from contextlib import suppress
from pathlib import Path
from string import Template

from starlette.responses import HTMLResponse

from app.db.errors import Unavailable
from app.services import demo
from app.services.core.session import Runtime
from app.services.demo import Contents
from app.services.identity import origins

STATIC = Path(__file__).parent.parent / "static"


def examples(contents: Contents = Contents.DEMO) -> list[str]:
    """Only the first of the demo's tabs works on any data."""
    explore, *others = sorted((STATIC / "examples").glob("*.graphql"))
    paths = {
        Contents.NOTHING: [STATIC / "start.graphql", explore],
        Contents.DEMO: [explore, *others],
        Contents.OWN: [explore],
    }
    return [path.read_text(encoding="utf-8") for path in paths[contents]]


def render(
    vendor: Path = STATIC / "vendor",
    contents: Contents = Contents.OWN,
    shelf: str = "",
    sandbox_now: str = "",
) -> str:
    """The browser keeps tabs and history apart for each `shelf`."""
    manifest = json.loads((STATIC / "assets.json").read_text())
    tags = []
    for name, asset in manifest["files"].items():
        url, check = f"static/vendor/{name}", ""
        if not (vendor / name).exists():
            url = f"{manifest['cdn']}/{asset['package']}/{asset['path']}"
            check = f' integrity="{asset["integrity"]}" crossorigin="anonymous"'
        if name.endswith(".js"):
            tags.append(f'<script src="{url}"{check}></script>')
        elif name.endswith(".css"):
            tags.append(f'<link rel="stylesheet" href="{url}"{check}>')
    return Template((STATIC / "graphiql.html").read_text(encoding="utf-8")).substitute(
        assets="\n".join(tags),
        examples=json.dumps(examples(contents)).replace("<", "\\u003c"),
        shelf=shelf,
        sandbox_now=sandbox_now,
    )


async def page(runtime: Runtime) -> HTMLResponse:
    contents, shelf = Contents.OWN, "unavailable"
    with suppress(Unavailable):
        database = await origins.database_id(runtime)
        await runtime.read_clock()
        contents = await demo.contents(runtime)
        # Tabs that were written for another database at this address could harm this one.
        shelf = f"{database}-demo" if contents == Contents.DEMO else database
    # The page holds a key, so no other site may frame it.
    headers = {"content-security-policy": "frame-ancestors 'none'", "cache-control": "no-store"}
    now = runtime.clock().isoformat() if runtime.is_sandbox else ""
    return HTMLResponse(render(contents=contents, shelf=shelf, sandbox_now=now), headers=headers)
