"""The GraphiQL page."""

import json
from contextlib import suppress
from functools import cache
from pathlib import Path
from string import Template

from starlette.responses import HTMLResponse

from app.db.errors import Unavailable
from app.services import demo
from app.services.core.session import Runtime

STATIC = Path(__file__).parent.parent / "static"


def examples(*, is_empty: bool = False) -> list[str]:
    """Only the first of the demo's tabs works on any data."""
    paths = sorted((STATIC / "examples").glob("*.graphql"))
    paths = [STATIC / "start.graphql", paths[0]] if is_empty else paths
    return [path.read_text(encoding="utf-8") for path in paths]


@cache
def render(vendor: Path = STATIC / "vendor", *, is_empty: bool = False) -> str:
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
        examples=json.dumps(examples(is_empty=is_empty)).replace("<", "\\u003c"),
    )


async def page(runtime: Runtime) -> HTMLResponse:
    is_empty = False
    with suppress(Unavailable):
        is_empty = await demo.is_empty(runtime)
    # The page holds a key, so no other site may frame it.
    headers = {"content-security-policy": "frame-ancestors 'none'", "cache-control": "no-store"}
    return HTMLResponse(render(is_empty=is_empty), headers=headers)
