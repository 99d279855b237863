"""Which entitlement a subscription speaks for, and what it covers."""

import pytest

from tests.api.entitlements.test_billing import item, make_catalog, message, sync
from tests.support.client import codes, entity


@pytest.fixture(autouse=True)
async def pro(api):
    return await make_catalog(api)


def id_of(payload):
    return payload["runtimeEntitlement"]["instance"]["id"]


def march(as_of, status="ACTIVE", **more):
    return message(as_of, "03-01", "04-01", status, **more)


async def test_the_filter_finds_what_a_subscription_gives_within_the_callers_scope(api, org):
    other = await api.organization()
    ours = id_of(await sync(api, org, march("03-01")))
    theirs = id_of(await sync(api, other, march("03-01", addOns=[item("Audit")])))
    await sync(api, await api.organization(), march("03-01", externalId="sub_2"))
    add_on = (await api.by_name(other, "Audit"))["id"]

    assert await api.listed(externalId="sub_1") == [ours, theirs, add_on]
    assert await api.listed(externalId="SUB_1") == []
    assert await (await api.with_key("READ", org)).listed(externalId="sub_1") == [ours]


async def test_a_subscription_covers_only_the_sites_that_it_lists(api, org):
    async def covered(as_of, *names):
        sites = None if names == (None,) else [entity(name, "site") for name in names]
        made = await sync(api, org, march(as_of, coveredResources=sites, addOns=[item("Audit")]))
        assert codes(made) == []
        found = [
            [n for n in "abc" if (await api.check(org, of, resource=entity(n, "site")))["allowed"]]
            for of in ("Pro", "Audit")
        ]
        assert found[0] == found[1]
        return "".join(found[0])

    assert await covered("03-01", "a") == "a"
    assert await covered("03-02", "b", "c") == "bc"
    assert await covered("03-03", None) == "bc"
    assert await covered("03-04") == "abc"
    history = await api.history((await api.by_name(org))["id"])
    assert [each.removeprefix("resource.") for each in history[1:]] == ["added"] * 2 + [
        "removed"
    ] * 3
    twice = march("03-05", coveredResources=[entity("a", "site")] * 2)
    refusal = await api.refused("syncEntitlement", organizationId=org, **twice)
    assert refusal == "INVALID_INPUT coveredResources"
