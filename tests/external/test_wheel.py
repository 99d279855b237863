import sys
import zipfile

import pytest

from tests.external.programs import run
from tests.support import ROOT
from tests.support.console import signed_in

pytestmark = pytest.mark.external


@pytest.mark.parametrize("source", ["wheel", "git"])
async def test_an_installed_copy_serves_from_anywhere(spawn, tmp_path, source):
    if source == "wheel":
        await run(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)
        [package] = tmp_path.glob("*.whl")
        assert "app/sql/migrations/0001_core.sql" in zipfile.ZipFile(package).namelist()
    else:
        package = f"git+file://{ROOT}"
    await run(sys.executable, "-m", "venv", tmp_path / "env")
    await run(tmp_path / "env/bin/pip", "install", "--quiet", "--no-compile", package)
    command = [tmp_path / "env/bin/grantbook"]
    server = await spawn("--data-dir", "data", "--demo", command=command, cwd=tmp_path)
    assert await server.api.query("{ organizations { totalCount } }") == {"totalCount": 3}
    assert (await server.api.http.get("/static/vendor/graphiql.js")).status_code == 200
    assert (await server.api.http.get("/console/static/console.css")).status_code == 200
    async with signed_in(server.api) as console:
        assert "Alder Analytics" in (await console.get()).text
