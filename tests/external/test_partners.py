"""Other people's clients, each the real one."""

import json
import shutil
from datetime import timedelta

import jwt
import pytest
from playwright.async_api import expect
from starlette.staticfiles import StaticFiles

from app.api import subgraph
from app.services.core.session import system_clock
from tests.external.programs import run
from tests.support import ROOT
from tests.support.browser import chromium_page
from tests.support.client import facet, limit, values_of
from tests.support.servers import listening

pytestmark = pytest.mark.external


@pytest.fixture
def clock():
    return system_clock


@pytest.fixture
async def api(serve):
    return await serve(run_jobs=True, federation=True, cors_origins="*")


@pytest.fixture
async def held(api, org):
    await api.feature("sso")
    await api.feature("a/b", "NUMBER")
    return await api.grant_on_plan(
        org, features=values_of({"sso": True, "a/b": 5}), limits=[limit(9)]
    )


async def test_openfeatures_node_provider(api, held, packages):
    answers = json.loads(await run("node", "flags.js", api=api, cwd=packages))
    assert answers == [[True, 5, "FLAG_NOT_FOUND"], [False, 0, "FLAG_NOT_FOUND"]]


async def test_openfeatures_web_provider_hears_of_a_change_and_an_expiry(api, org, held, packages):
    await run("npx", "esbuild", "page.js", "--bundle", "--outfile=site/page.js", cwd=packages)
    (packages / "site" / "index.html").write_text('<script src="page.js"></script>')
    token = (await api.ok("createOrganizationToken", organizationId=org))["token"]
    site = StaticFiles(directory=packages / "site", html=True)
    async with listening(site) as url, chromium_page() as page:
        await page.goto(url)
        await page.evaluate("([url, token]) => start(url, token)", [api.url, token])
        body = expect(page.locator("body"))
        await body.to_have_text("sso: true")
        await api.act("suspendEntitlement", held)
        await body.to_have_text("sso: false")
        await api.act("resumeEntitlement", held)
        await body.to_have_text("sso: true")
        soon = system_clock() + timedelta(seconds=3)
        await api.act("renewEntitlement", held, newEndsAt=soon.isoformat())
        await body.to_have_text("sso: false", timeout=15_000)
        assert system_clock() >= soon and page.blocked == []


async def test_it_composes_and_a_gateway_joins_it(api, held, packages):
    (packages / "grantbook.graphql").write_text(subgraph.sdl())
    query = """{ organizations { name features { key } balances { available }
        entitlementInstances(first: 1) { nodes { id } } } }"""
    reply = json.loads(await run("node", "gateway.js", query, api=api, cwd=packages))
    known = {
        "features": [{"key": key} for key in ("a/b", "credits", "sso")],
        "balances": [{"available": "9"}],
        "entitlementInstances": {"nodes": [{"id": held}]},
    }
    joined = [{"name": "Host's acme", **known}, {"name": "Host's nobody", **dict.fromkeys(known)}]
    assert reply == {"data": {"organizations": joined}}


async def test_relay_compiles_a_fragment_and_pages_through_it(api, org, packages):
    await api.facet(await api.definition(allowMultipleInstances=True), "Seat")
    for number in "12345":
        await api.grant(org, facets=[facet("Seat", number)])
    shutil.copy(ROOT / "schema.graphql", packages)
    await run("npx", "relay-compiler", cwd=packages)
    bundled = "--bundle", "--format=esm", "--outfile=paging.js"
    await run("npx", "esbuild", "relay/paging.js", *bundled, cwd=packages)
    nodes = [
        {"facetInstances": [{"values": [n]}], "runtime": {"effectiveState": "ACTIVE"}}
        | {"__typename": "EntitlementInstance"}
        for n in "12345"
    ]
    assert json.loads(await run("node", "paging.js", api=api, cwd=packages)) == {
        "requests": 3,
        "nodes": nodes,
    }


async def test_pyjwt_and_jose_verify_a_licence_with_the_server_stopped(
    spawn, database_url, org, held, packages
):
    server = await spawn("--database-url", database_url)
    license = (await server.api.ok("issueLicense", organizationId=org))["license"]
    keys = (await server.api.http.get("/.well-known/jwks.json")).text
    await server.stop()

    key = jwt.PyJWKSet.from_json(keys)[jwt.get_unverified_header(license)["kid"]]
    claims = jwt.decode(license, key, ["EdDSA"], audience="grantbook-license")
    assert claims["features"]["a/b"] == {"value": 5, "endsAt": claims["exp"]}
    assert json.loads(await run("node", "license.js", license, keys, cwd=packages)) == claims
