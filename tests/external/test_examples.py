import re
import sys
from types import SimpleNamespace

import pytest
from starlette.requests import Request
from starlette.responses import Response

from tests.external.programs import copy_of, run
from tests.support import ROOT
from tests.support.servers import listening

pytestmark = pytest.mark.external


@pytest.fixture
async def demo(spawn, database_url):
    return (await spawn("--database-url", database_url, "--demo")).api


async def test_the_typescript_example_sees_a_revoke_live(demo, tmp_path):
    folder = copy_of(ROOT / "examples" / "typescript", tmp_path)
    await run("npm", "install", cwd=folder)
    printed = await run("npm", "start", "--silent", api=demo, cwd=folder)
    assert printed.splitlines() == ["Beta Access: on (GRANTED)", "Beta Access: off (REVOKED)"]


async def test_the_python_example_charges_once_though_first_replies_are_lost(demo, tmp_path):
    folder = copy_of(ROOT / "examples" / "python", tmp_path / "examples")
    copy_of(ROOT / "clients" / "python", tmp_path / "clients")
    await run(sys.executable, "-m", "venv", folder / ".venv")
    await run(".venv/bin/pip", "install", "--no-compile", "../../clients/python", cwd=folder)
    lost = set()

    async def lossy_proxy(scope, receive, send):
        if scope["type"] == "http":
            body = await Request(scope, receive).body()
            headers = demo.headers | {"content-type": "application/json"}
            reply = await demo.http.post("/graphql", content=body, headers=headers)
            response = Response(reply.content)
            if b"idempotencyKey" in body and body not in lost:
                lost.add(body)
                response = Response(status_code=502)
            await response(scope, receive, send)

    async with listening(lossy_proxy) as url:
        proxied = SimpleNamespace(url=url, token=demo.token)
        printed = await run(".venv/bin/python", "meter.py", api=proxied, cwd=folder)
    assert printed.splitlines() == [
        "job-1: charged, 600 left",
        "job-2: charged, 200 left",
        "job-3: over the limit, with 200 left",
    ]
    assert len(lost) == 4


async def test_the_guides_typescript_compiles_and_charges_what_it_says(demo, tmp_path):
    # In its own folder, the package can be imported by its name.
    folder = copy_of(ROOT / "clients" / "typescript", tmp_path)
    await run("npm", "install", "--no-audit", "--prefer-offline", cwd=folder)
    await run("npm", "run", "build", cwd=folder)
    guide = (ROOT / "docs/guides/your-app.md").read_text()
    guide = guide.replace("http://127.0.0.1:8000", demo.url)
    await demo.raw(re.search("(?s)```graphql\n(.*?)```", guide)[1])
    for name, language in (("node", "ts"), ("page", "tsx")):
        [source] = re.findall(f"(?s)```{language}\n(.*?)```", guide)
        (folder / f"{name}.{language}").write_text(source)
    flags = "--strict --skipLibCheck --module nodenext --target es2022 --jsx react-jsx"
    await run("node_modules/.bin/tsc", *flags.split(), "node.ts", "page.tsx", cwd=folder)
    await run("node", "node.js", api=demo, cwd=folder)
    birch = await demo.query('{ organization(id: "external:birch") { balances { available } } }')
    assert {"available": str(100_000 - 1 - 200 - 35)} in birch["balances"]
