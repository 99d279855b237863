"""The GraphiQL page."""

import json
from functools import cache
from pathlib import Path
from string import Template

from starlette.responses import HTMLResponse

STATIC = Path(__file__).parent.parent / "static"


def examples() -> list[str]:
    paths = sorted((STATIC / "examples").glob("*.graphql"))
    return [path.read_text(encoding="utf-8") for path in paths]


@cache
def render(vendor: Path = STATIC / "vendor") -> str:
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
        assets="\n".join(tags), examples=json.dumps(examples()).replace("<", "\\u003c")
    )


def page() -> HTMLResponse:
    # The page holds a key, so no other site may frame it.
    headers = {"content-security-policy": "frame-ancestors 'none'", "cache-control": "no-store"}
    return HTMLResponse(render(), headers=headers)
