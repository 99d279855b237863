import json
from pathlib import Path

import pytest

from tests.external.programs import copy_of, run

pytestmark = pytest.mark.external


async def test_every_graphql_http_audit_passes(api, tmp_path):
    folder = copy_of(Path(__file__).parent / "audits", tmp_path)
    await run("npm", "install", cwd=folder)
    results = json.loads(await run("node", "audit.js", api=api, cwd=folder))
    assert [result for result in results if result["status"] != "ok"] == []
    assert len(results) == 61
