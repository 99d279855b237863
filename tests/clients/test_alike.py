"""Scenarios that every client runs against a real server, and that its fake must pass too."""

import asyncio

import pytest

from tests.clients.harness import Raised
from tests.support import eventually
from tests.support.client import MONTH, limit, values_of

ACME = "external:acme"


@pytest.fixture(params=["server", "fake"])
async def client(request, start, api, org, waiting):
    if request.param == "fake":
        metered = {"credits": [100], "tokens": [500], "projects": [10]}
        yield await start({"sso": True, "audit": False} | metered, url=None)
        assert waiting() == []
        return
    for key in ("sso", "audit"):
        await api.feature(key)
    limits = [limit(100), limit(500, key="tokens"), limit(10, "CAPACITY", "projects")]
    await api.grant_on_plan(org, term=MONTH, features=values_of({"sso": True}), limits=limits)
    yield await start()


async def used(client, key="credits"):
    assert await client.flush()
    return (await client.check(ACME, key))["balance"]["used"]


async def raised(call):
    with pytest.raises(Raised) as error:
        await call
    return error.value.args


async def test_checks_and_refusals_name_their_causes(client):
    reasons = [await client.says(ACME, key) for key in ("sso", "audit", "credits")]
    assert reasons == ["GRANTED", "NOT_GRANTED", "GRANTED"]
    assert await client.says("external:new", "sso") == "UNKNOWN_ORGANIZATION"
    made = await client.createOrganization("New", externalId="new")
    assert (made["name"], made["externalId"], made["timeZone"]) == ("New", "new", "UTC")
    assert await client.says("external:new", "sso") == "NOT_GRANTED"
    unknown = "UnknownFeature", "UNKNOWN_FEATURE", None
    for call, expected in [
        (client.check(ACME, "sos"), unknown),
        (client.consume(ACME, "credtis", 1), unknown),
        (client.consume(ACME, "credits", 101), ("LimitExceeded", "LIMIT_EXCEEDED", "100")),
        (client.consume("external:new", "credits", 1), ("NotEntitled", "NOT_ENTITLED", "0")),
        (client.consume("external:nobody", "credits", 1), ("Refusal", "NOT_FOUND", None)),
        (client.createOrganization("New", externalId="new"), ("Refusal", "ALREADY_EXISTS", None)),
    ]:
        assert await raised(call) == expected


async def test_a_key_names_one_charge_of_one_feature_for_one_member(client):
    await asyncio.gather(*(client.track(ACME, "credits", 0.1) for _ in range(30)))
    for _ in range(2):
        for key, quantity, member in (
            ("credits", 10, "a"),
            ("credits", 20, "b"),
            ("tokens", 40, "a"),
        ):
            await client.track(ACME, key, quantity, member=member, idempotencyKey="request")
            await client.consume(ACME, key, 1, member=member, idempotencyKey="request")
        assert (await used(client), await used(client, "tokens")) == ("35", "41")
    changed = client.consume(ACME, "tokens", 2, member="a", idempotencyKey="request")
    assert (await raised(changed))[1] == "IDEMPOTENCY_CONFLICT"
    await client.track("external:nobody", "credits", 1)
    await client.track(ACME, "credits", 200)
    assert (await used(client), await client.says(ACME, "credits")) == ("235", "LIMIT_EXCEEDED")
    assert await eventually(client.lost) == ["NOT_FOUND"]


async def test_caps_capacity_and_holds(client):
    window = {"every": [5, "HOUR"], "rolling": True}
    await client.setCap(ACME, "credits", 3, **window)
    await client.consume(ACME, "credits", 2)
    assert await raised(client.consume(ACME, "credits", 2)) == (
        "LimitExceeded",
        "LIMIT_EXCEEDED",
        "1",
    )
    await client.setCap(ACME, "credits", None, **window)
    await client.setCap(ACME, "credits", 5, member="ann")
    spendable = [
        (await client.check(ACME, "credits", member=m))["spendable"] for m in ("ann", "bob")
    ]
    assert spendable == ["5", "98"]

    for count in (7, 0, 4):
        assert (await client.setUsage(ACME, "projects", count))["balance"]["used"] == str(count)
    assert (await client.giveBack(ACME, "projects", 3))["balance"]["used"] == "1"
    assert (await raised(client.giveBack(ACME, "projects", 2)))[1] == "INVALID_INPUT"

    hold = await client.reserve(ACME, "tokens", 400, idempotencyKey="job")
    assert (await client.reserve(ACME, "tokens", 400, idempotencyKey="job"))["id"] == hold["id"]
    assert (await client.check(ACME, "tokens"))["spendable"] == "100"
    assert (await client.commit(450, hold=hold))["balance"]["available"] == "50"
    # Work under a hold that has ended would never be paid for.
    ended = client.reserve(ACME, "tokens", 400, idempotencyKey="job")
    assert (await raised(ended))[1] == "INVALID_STATE"


async def test_a_cap_on_an_attribute_bounds_only_its_usage_and_an_alert_bounds_none(client):
    large = {"attributes": {"model": "large", "project": None}}
    await client.setCap(ACME, "credits", 60, attribute=["model", "large"])
    await client.setCap(ACME, "credits", 1, alert=True)
    await client.track(ACME, "credits", 20, **large)
    await client.commit(hold=await client.reserve(ACME, "credits", 30, **large))
    assert await used(client) == "50"
    assert (await raised(client.consume(ACME, "credits", 11, **large)))[2] == "10"
    await client.consume(ACME, "credits", 11, attributes={"model": "small"})
    for attributes, cause in [
        ({"project": "p" * 201}, "1 to 200 characters"),
        ({"project": 7}, "are strings"),
        (dict.fromkeys("abcdefghijk", "x"), "the most is 10"),
    ]:
        assert cause in (await raised(client.track(ACME, "credits", 1, attributes=attributes)))[0]
    assert await used(client) == "61"
