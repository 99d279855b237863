"""The TypeScript client, as a vendor gets it: packed, and installed in a project of their own."""

import json
import shutil

import pytest
from graphql import build_schema, parse, validate

from tests.external.programs import copy_of, run
from tests.support import ROOT
from tests.support.client import limit

pytestmark = pytest.mark.external

INSTALL = "npm", "install", "--no-audit", "--prefer-offline"


@pytest.fixture(scope="module")
async def package(tmp_path_factory):
    folder = copy_of(ROOT / "clients" / "typescript", tmp_path_factory.mktemp("package"))
    shutil.rmtree(folder / "dist", ignore_errors=True)
    await run(*INSTALL, cwd=folder)
    await run("npm", "pack", cwd=folder)
    return folder


@pytest.fixture(scope="module")
async def project(package, tmp_path_factory):
    folder = copy_of(package / "test", tmp_path_factory.mktemp("project"))
    (folder / "package.json").write_text('{"type": "module"}')
    [tarball] = package.glob("*.tgz")
    await run(*INSTALL, tarball, "react@18.3.1", "react-test-renderer@18.3.1", cwd=folder)
    return folder


async def test_it_passes_its_linters(package):
    await run("npm", "run", "lint", cwd=package)


@pytest.mark.parametrize("module", ["nodenext", "preserve"])
async def test_all_four_entries_have_types(package, project, module):
    options = "--noEmit", "--strict", "--target", "es2022", "--module", module
    await run(package / "node_modules/.bin/tsc", *options, "consumer.ts", cwd=project)


async def test_only_nodes_entries_import_from_node(package):
    built = (package / "dist").glob("*.js")
    sources = {path.name: path.read_text() for path in built}
    of_node = [name for name, text in sources.items() if '"node:' in text or '"./node' in text]
    assert "node.js" in of_node
    assert all(name.startswith("node") for name in of_node)


async def test_every_operation_fits_the_schema(package):
    script = "import('./dist/operations.js').then(m => console.log(JSON.stringify(m.operations)))"
    operations = json.loads(await run("node", "-e", script, cwd=package))
    schema = build_schema((ROOT / "schema.graphql").read_text())
    assert "Snapshot" in operations
    for name, document in operations.items():
        assert validate(schema, parse(document)) == [], name


async def test_the_fake_the_store_and_the_hook(project):
    await run("node", "offline.mjs", cwd=project)


async def test_tokens_watches_and_writes_against_a_server(project, spawn, database_url):
    api = (await spawn("--database-url", database_url)).api
    await api.organization(externalId="acme")
    definition = await api.definition(allowMultipleInstances=True)
    await api.plan(definition, limits=[limit(10)])
    await run("node", "online.mjs", api=api, cwd=project)
