import sys
import zipfile

import pytest

from tests.external.programs import run
from tests.support import ROOT
from tests.support.console import signed_in
from tests.support.servers import grantbook, one_line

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


@pytest.mark.parametrize("source", ["wheel", "git"])
async def test_the_python_client_installs_without_the_server(api, org, tmp_path, source):
    if source == "wheel":
        await run(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT / "clients/python")
        [package] = tmp_path.glob("*.whl")
        assert "grantbook/py.typed" in zipfile.ZipFile(package).namelist()
    else:
        package = f"git+file://{ROOT}#subdirectory=clients/python"
    await run(sys.executable, "-m", "venv", tmp_path / "env")
    await run(tmp_path / "env/bin/pip", "install", "--quiet", "--no-compile", package)
    assert "asyncpg" not in await run(tmp_path / "env/bin/pip", "list")
    await api.feature("sso")
    check = f"Client{api.url, api.token}.check{org, 'sso'}"
    program = f"from grantbook import Client; print({check}.reason)"
    assert await run(tmp_path / "env/bin/python", "-c", program, cwd=tmp_path) == "NOT_GRANTED\n"


async def test_it_installs_and_serves_where_the_embedded_postgresql_has_no_wheel(
    spawn, database_url, tmp_path
):
    # How a Python says that it cannot run glibc's wheels, by PEP 600.
    (tmp_path / "_manylinux.py").write_text("def manylinux_compatible(*_): return False")
    await run(sys.executable, "-m", "venv", tmp_path / "env")
    pip, python, command = (tmp_path / "env/bin" / name for name in ("pip", "python", "grantbook"))
    await run(pip, "install", "--quiet", "hatchling")
    build = python, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path
    await run("env", f"PYTHONPATH={tmp_path}", *build, cwd=ROOT)
    [wheel] = tmp_path.glob("*.whl")
    alpine = [f"--platform=musllinux_1_{n}_x86_64" for n in (1, 2)]
    await run(
        pip, "install", "--dry-run", "--only-binary=:all:", "-t", tmp_path / "x", *alpine, wheel
    )

    await run(pip, "install", "--quiet", "--no-compile", wheel)
    refusal = await grantbook("serve", "--data-dir", tmp_path / "data", command=[command])
    assert "no embedded PostgreSQL" in one_line(refusal) and "--database-url" in one_line(refusal)
    server = await spawn("--database-url", database_url, command=[command], cwd=tmp_path)
    assert await server.api.query("{ organizations { totalCount } }") == {"totalCount": 0}
