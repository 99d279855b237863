"""The released code, still serving while its database is migrated. It needs the git history."""

import subprocess

import pytest

from tests.support import ROOT
from tests.support.client import code_of, limit, mutation_document
from tests.support.servers import grantbook, one_line

pytestmark = pytest.mark.external

FIRST_RELEASE = "809288c666c9b77b4ffe69d91685e270b180041e"
ACME = 'organizationId: "external:acme"'
READS = [
    f'{{ checkAccess(input: {{{ACME}, entitlementDefinitionName: "Boost"}}) {{ allowed }} }}',
    f'{{ entitlementInstanceByName({ACME}, entitlementDefinitionName: "Boost") {{ isInForce }} }}',
    '{ organization(id: "external:acme") { balance(limitKey: "credits") { available } } }',
    '{ organization(id: "external:acme") { entitlementInstances { nodes { isInForce } } } }',
    "{ entitlementInstances(filter: {states: [IN_GRACE]}) { totalCount } }",
]


@pytest.fixture
def release(tmp_path):
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", tmp_path], input=archive, check=True)
    return tmp_path


async def test_migrating_is_refused_while_it_is_connected(spawn, empty_database_url, release):
    old = await spawn("--database-url", empty_database_url, cwd=release)
    await old.api.organization()
    for command in ("migrate", "serve"):
        refused = await grantbook(
            command, "--database-url", empty_database_url, env={"GRANTBOOK_PORT": "0"}
        )
        assert "An older Grantbook is still serving" in one_line(refused)
    await old.api.organization()
    await old.stop()
    assert (await grantbook("migrate", "--database-url", empty_database_url)).returncode == 0


async def test_one_that_went_unnoticed_answers_nothing(spawn, empty_database_url, release):
    unnamed = {"GRANTBOOK_PGBOUNCER": "true"}
    old = await spawn("--database-url", empty_database_url, cwd=release, env=unnamed)
    org, pro = await old.api.organization(externalId="acme"), await old.api.definition()
    plan = await old.api.plan(pro, limits=[limit(10)])
    held = await old.api.grant(org, planId=plan)
    for query in READS:
        assert "errors" not in await old.api.raw(query)

    assert (await grantbook("migrate", "--database-url", empty_database_url)).returncode == 0
    new = (await spawn("--database-url", empty_database_url)).api
    await new.add_on(pro, "Boost")
    await new.grant(org, "Boost")
    await new.override(held, "credits", 1)
    await new.act("suspendEntitlement", held)
    _, cursor = await new.feed()

    for query in READS:
        reply = await old.api.post(query)
        assert (reply.status_code, reply.json()["data"]) == (503, None), query
    for mutation, given in {
        "consumeQuantity": {"organizationId": org, "limitKey": "credits", "quantity": 5},
        "resumeEntitlement": {"entitlementId": held},
        "revisePlan": {"planId": plan, "graceDays": 1},
        "createOrganization": {"name": "New"},
    }.items():
        reply = await old.api.raw(mutation_document(mutation, "__typename"), input=given)
        assert code_of(reply) in ("UNAVAILABLE", "INTERNAL_SERVER_ERROR"), mutation
    assert await new.feed(cursor) == ([], cursor)
