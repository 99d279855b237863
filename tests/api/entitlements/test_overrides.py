from math import inf

import pytest

from app.web.rest.routes import PATH
from tests.support.client import MONTH, limit, policy, value_of, values_of


@pytest.fixture
async def granted(api, org, pro):
    await api.feature("guests", "NUMBER")
    await api.feature("sso")
    renewal = {"term": MONTH, "renewalPolicy": policy("AUTOMATIC")}
    for name, amount in (("Team", 3_000), ("Business", 5_000)):
        gives = {"limits": [limit(amount, "QUOTA")], "features": values_of({"guests": amount})}
        await api.plan(pro, name, **gives, **renewal)
    await api.plan(pro, "Bare", **renewal)
    return await api.grant(org, planName="Team")


async def test_a_custom_quota_outlasts_windows_and_changes_of_plan(api, org, granted, clock):
    await api.consume(org, 2_500)
    await api.override(granted, "credits", 10_000)
    assert await api.available(org) == "7500"
    clock.advance(days=40)
    assert await api.available(org) == "10000"
    await api.consume(org, 1)
    for plan in ("Business", "Bare"):
        await api.act("changePlan", granted, planName=plan)
        assert await api.available(org) == "9999"
    await api.act("removeOverride", granted, key="credits")
    assert await api.balance(org) is None


async def test_set_may_lower_a_value_and_at_least_only_lifts_it(api, org, pro, granted):
    await api.override(granted, "guests", 10)
    answer = await api.has(org, "guests")
    assert (answer["value"], answer["isOverride"]) == (10, True)
    await api.add_on(pro, "Guests", features=values_of({"guests": 5}, combine="ADD"))
    await api.grant(org, "Guests")
    await api.override(granted, "guests", 4_000, mode="AT_LEAST")
    assert await api.value(org, "guests") == 4_005
    await api.act("changePlan", granted, planName="Business")
    assert await api.value(org, "guests") == 5_005
    await api.override(granted, "guests", inf)
    assert await api.value(org, "guests") == inf


async def test_an_override_ends_with_no_job_and_is_announced_once(api, org, granted, clock):
    await api.override(granted, "sso", True, endsAt="2027-03-20T00:00:00Z", reason="Pilot")
    answer = await api.has(org, "sso")
    assert (answer["allowed"], answer["validUntil"]) == (True, "2027-03-20T00:00:00+00:00")
    rest = await api.http.get(PATH.format(entitlementId=granted), headers=api.headers)
    [shown] = rest.json()["Data"]["Overrides"]
    assert (shown["Key"], shown["Value"]["Enabled"], shown["Reason"]) == ("sso", True, "Pilot")
    clock.set("2027-03-20T00:00:00Z")
    assert (await api.has(org, "sso"))["reason"] == "NOT_GRANTED"
    assert await api.detail(granted, "overrides { key }") == {"overrides": []}
    for _ in range(2):
        await api.run_clock_job()
    assert (await api.history(granted))[1:] == ["override.set", "override.expired"]


async def test_a_bad_override_is_refused_and_a_retry_acts_once(api, org, granted):
    await api.feature("storage", "METERED")

    async def refusal(key, value, **more):
        given = {"entitlementId": granted, "key": key, "value": value_of(value), **more}
        return await api.refused("setOverride", **given)

    assert await refusal("storage", 5) == "INVALID_INPUT key"
    assert "Grant a pack" in api.last_message
    assert await refusal("guests", "banana") == "INVALID_INPUT value"
    assert await refusal("typo", 1) == "NOT_FOUND key"
    assert await refusal("sso", True, endsAt="2027-03-10T12:00:00Z") == "INVALID_INPUT endsAt"
    assert await api.refused("removeOverride", entitlementId=granted, key="sso") == "NOT_FOUND key"
    for _ in range(2):
        await api.override(granted, "guests", 1, idempotencyKey="k")
    assert await refusal("guests", 2, idempotencyKey="k") == "IDEMPOTENCY_CONFLICT idempotencyKey"
    assert (await api.history(granted)).count("override.set") == 1
