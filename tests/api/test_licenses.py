import json
import re
from datetime import UTC, datetime, timedelta
from math import inf

import jwt
import pytest

from tests.cli.commands import command
from tests.support import ROOT
from tests.support.client import MONTH, YEAR, code_of, entity, limit, policy, values_of

A_YEAR = 366 * 86_400


@pytest.fixture(autouse=True)
async def features(api):
    await api.feature("sso")
    await api.feature("seats", "NUMBER")
    await api.feature("secret", isInternal=True)


async def issue(api, org, **more):
    return (await api.ok("issueLicense", "license", organizationId=org, **more))["license"]


async def key_set(api):
    return (await api.http.get("/.well-known/jwks.json")).json()


def verified(license, keys):
    key = jwt.PyJWKSet.from_dict(keys)[jwt.get_unverified_header(license)["kid"]]
    # The tests' clock is not the machine's.
    untimed = {"verify_exp": False, "verify_iat": False}
    return jwt.decode(license, key, ["EdDSA"], audience="grantbook-license", options=untimed)


async def steps(api, org, **more):
    """Each feature's values, with the day on which each ends."""
    claims = verified(await issue(api, org, **{"ttlSeconds": A_YEAR} | more), await key_set(api))
    found = {key: [first, *first.get("then", ())] for key, first in claims["features"].items()}
    assert not found or claims["exp"] == max(each[-1]["endsAt"] for each in found.values())
    return {
        key: [(s["value"], f"{datetime.fromtimestamp(s['endsAt'], UTC):%y-%m-%d}") for s in each]
        for key, each in found.items()
    }


async def test_each_value_ends_when_it_is_no_longer_paid_for(api, org, pro):
    given = values_of({"sso": True, "seats": 10, "secret": True})
    renewing = {"term": YEAR, "graceDays": 9, "renewalPolicy": policy("AUTOMATIC")}
    await api.plan(pro, features=given, limits=[limit(None)], **renewing)
    await api.add_on(pro, "More", term=MONTH, features=values_of({"seats": 50}))
    held = await api.grant(org, planName="Standard", startDate="2027-01-01")
    await api.grant(org, "More")
    await api.override(held, "sso", False, endsAt="2027-05-01T00:00:00Z")

    unlimited = [(2**53 - 1, "28-01-01")]
    assert await steps(api, org) == {
        "seats": [(50, "27-04-10"), (10, "28-01-01")],
        "sso": [(None, "27-05-01"), (True, "28-01-01")],
        "credits": unlimited,
    }
    assert (await steps(api, org, ttlSeconds=86_400))["seats"] == [(50, "27-03-11")]


async def test_a_scheduled_change_counts_once_its_period_is_issued(api, org, pro):
    await api.plan(pro, "Old", term=MONTH, features=values_of({"sso": True, "seats": 5}))
    await api.plan(pro, "New", term=MONTH, features=values_of({"seats": inf}))
    held = await api.grant(org, planName="Old")
    await api.act("changePlan", held, planName="New", when="PERIOD_END")
    assert await steps(api, org) == {"sso": [(True, "27-04-10")], "seats": [(5, "27-04-10")]}
    await api.act("renewEntitlement", held)
    assert (await steps(api, org))["seats"] == [(5, "27-04-10"), (2**53 - 1, "27-05-10")]


async def test_what_starts_later_is_off_until_then_and_between_terms(api, org):
    for name, start in (("First", "2027-04-01"), ("Second", "2027-06-01")):
        given = {"term": MONTH, "features": values_of({"sso": True})}
        await api.grant_on_plan(org, name, grant={"startDate": start}, **given)
    assert (await steps(api, org))["sso"] == [
        *((None, "27-04-01"), (True, "27-05-01"), (None, "27-06-01"), (True, "27-07-01"))
    ]


@pytest.mark.parametrize("stop", ["suspendEntitlement", "cancelEntitlement", "revokeEntitlement"])
async def test_what_is_stopped_before_it_starts_is_left_out(api, org, stop):
    given = {"term": MONTH, "features": values_of({"sso": True})}
    await api.act(stop, await api.grant_on_plan(org, grant={"startDate": "2027-04-01"}, **given))
    assert await steps(api, org) == {}


async def test_it_has_only_what_is_in_force_for_whom_it_names(api, org, clock):
    terms = {"term": MONTH, "graceDays": 5, "features": values_of({"sso": True})}
    await api.grant_on_plan(org, grant={"coveredResources": [entity("pc-1")]}, **terms)
    assert await steps(api, org, resource=entity("pc-2")) == {}
    clock.advance(days=32)
    assert await steps(api, org, resource=entity("pc-1")) == {"sso": [(True, "27-04-15")]}
    clock.advance(days=5)
    assert await steps(api, org) == {}
    assert (
        await api.refused("issueLicense", organizationId=org, ttlSeconds=0)
        == "INVALID_INPUT ttlSeconds"
    )
    await api.ok("archiveOrganization", organizationId=org)
    assert (await api.refused("issueLicense", organizationId=org)).startswith("INACTIVE")


async def test_a_rotation_keeps_issued_licences_unless_it_voids_them(api, org, database_url):
    old, old_keys = await issue(api, org), await key_set(api)
    await command("keys", "rotate-license", "--database-url", database_url)
    new, keys = await issue(api, org), await key_set(api)
    assert verified(old, keys)["sub"] == verified(new, keys)["sub"] == org
    with pytest.raises(KeyError):
        verified(new, old_keys)

    await command("keys", "rotate-license", "--void-old", "--database-url", database_url)
    with pytest.raises(KeyError):
        verified(new, await key_set(api))
    assert verified(await issue(api, org), await key_set(api))


async def test_a_licence_is_no_api_token_even_if_its_keys_are_trusted(api, org, serve):
    provider = {"jwt_issuer": "grantbook", "jwt_audience": "grantbook-license"}
    provider |= {"jwt_organization_claim": "organization.externalId"}
    trusting = await serve(jwks_url=f"{api.url}/.well-known/jwks.json", **provider)
    for server in (api, trusting):
        assert (
            code_of(await server.using(await issue(api, org)).raw("{ __typename }"))
            == "UNAUTHENTICATED"
        )


async def test_the_documented_check_takes_a_new_licence_on_a_slow_clock(api, org, clock):
    clock.now = datetime.now(UTC) + timedelta(hours=1)
    await api.grant_on_plan(org, features=values_of({"seats": 5}))
    guide, names = (ROOT / "docs" / "guides" / "integrations.md").read_text(), {}
    exec(re.search(r"```python\n(import time\nimport jwt.*?)```", guide, re.DOTALL)[1], names)
    assert names["feature"](await issue(api, org), json.dumps(await key_set(api)), "seats") == 5
