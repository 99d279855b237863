"""Trials, seats, late payments and moves between versions of a plan."""

import pytest

from tests.support.client import MONTH, YEAR, codes, entity, limit, policy
from tests.support.servers import grantbook

MIGRATED = (
    "moved skipped { entitlement { entitlementNumber } message } pageInfo { hasNextPage endCursor }"
)
DATES = "effectiveState endsAt cancelledAt suspendedAt quantity limits { used }"


@pytest.fixture
async def trial(api, org, pro):
    def limits(calls):
        others = [limit(10, key="tokens"), limit(5, "CAPACITY", "projects")]
        return [limit(calls, "QUOTA"), *others]

    short = {"term": {"count": 14, "unit": "DAY"}, "renewalPolicy": policy("NONE")}
    await api.plan(pro, "Trial", isTrial=True, limits=limits(2500), **short)
    await api.plan(pro, "Paid", term=MONTH, limits=limits(500))
    granted = await api.grant(org, planName="Trial")
    for key, amount in (("credits", 2000), ("tokens", 9), ("projects", 4)):
        await api.consume(org, amount, limitKey=key)
    return granted


@pytest.mark.parametrize(
    ("usage", "left", "warned"),
    [(None, ["500", "10", "1"], []), ("CARRY", ["-1500", "1", "1"], ["NOTHING_AVAILABLE"])],
)
async def test_a_trial_user_who_pays_starts_afresh_but_for_capacity(
    api, trial, usage, left, warned
):
    paid = await api.ok("changePlan", entitlementId=trial, planName="Paid", usage=usage)
    assert [each["available"] for each in paid["runtimeEntitlement"]["limits"]] == left
    assert codes(paid) == ["TERM_MOVED", *warned]


async def test_extending_a_trial_refills_nothing_even_after_a_lapse(api, org, trial, clock):
    assert (await api.act("extendEntitlement", trial, newEndDate="2027-03-31"))["limits"][0][
        "available"
    ] == "500"
    for end in ("2027-03-31", None):
        refusal = await api.refused("extendEntitlement", entitlementId=trial, newEndDate=end)
        assert refusal == "INVALID_INPUT newEndDate"
    await api.act("cancelEntitlement", trial)
    clock.set("2027-04-02T00:00:00Z")
    extended = await api.ok("extendEntitlement", entitlementId=trial, newEndDate="2027-04-07")
    shown = extended["runtimeEntitlement"]
    assert (codes(extended), len(shown["periods"]["nodes"])) == (["ACCESS_RESTORED"], 1)
    assert (await api.available(org), shown["cancelledAt"] is not None) == ("500", True)


async def test_extending_loses_none_of_a_period_that_was_paid_ahead(api, org):
    granted = await api.grant_on_plan(org, term=MONTH, grant={"startDate": "2027-03-01"})
    await api.act("renewEntitlement", granted)
    extended = await api.act("extendEntitlement", granted, newEndDate="2027-04-07")
    assert extended["endsAt"] == "2027-05-08T00:00:00+00:00"


async def test_a_restart_on_the_same_plan_goes_by_the_present_time_zone(api, org, clock):
    daily = limit(10, "QUOTA", resetEvery={"count": 1, "unit": "DAY"})
    granted = await api.grant_on_plan(org, term=YEAR, limits=[daily, limit(5, key="tokens")])
    clock.set("2027-03-13T17:00:00Z")
    await api.consume(org, 10)
    await api.consume(org, 5, limitKey="tokens")
    await api.ok("updateOrganization", organizationId=org, timeZone="America/New_York")
    restart = {"planName": "Standard", "usage": "RESTART", "keepPeriod": True}
    quota, balance = (await api.act("changePlan", granted, **restart))["limits"]
    assert (quota["available"], balance["available"]) == ("10", "0")
    assert quota["resetsAt"] == "2027-03-14T16:00:00+00:00"


async def test_adding_seats_changes_only_the_seats(api, org, clock):
    terms = {"term": YEAR, "renewalPolicy": policy("AUTOMATIC"), "maxBeneficiaries": 1}
    granted = await api.grant_on_plan(
        org, grant={"startDate": "2027-01-01", "quantity": 5}, **terms
    )
    before = await api.act("cancelEntitlement", granted)
    clock.set("2027-07-01T00:00:00Z")
    after = await api.act("setQuantity", granted, quantity=8)
    assert {name for name in after if after[name] != before[name]} == {"rowVersion"}
    assert await api.detail(granted, "maxBeneficiaries") == {"maxBeneficiaries": 8}
    assert (
        await api.refused("setQuantity", entitlementId=granted, quantity=0)
        == "INVALID_INPUT quantity"
    )


async def test_a_late_payment_continues_from_the_old_end(api, org, clock):
    limits = [limit(10, "QUOTA", resetEvery=MONTH)]
    granted = await api.grant_on_plan(
        org, term=MONTH, limits=limits, grant={"startDate": "2027-03-01"}
    )
    await api.act("cancelEntitlement", granted)
    clock.set("2027-04-09T00:00:00Z")
    late = await api.ok("renewEntitlement", entitlementId=granted, backfill=True)
    shown = late["runtimeEntitlement"]
    assert shown["endsAt"] == shown["limits"][0]["resetsAt"] == "2027-05-01T00:00:00+00:00"
    assert codes(late) == ["CANCELLATION_LIFTED", "ACCESS_RESTORED"]
    assert await api.reason(org, at="2027-04-05T00:00:00Z") == "GRANTED"


@pytest.fixture
async def versions(api, pro):
    old = await api.plan(pro, term=MONTH, limits=[limit(10, "QUOTA")], maxBeneficiaries=3)
    terms = {"renewalPolicy": policy("AUTOMATIC"), "graceDays": 90, "maxBeneficiaries": 1}
    new = await api.ok("revisePlan", planId=old, limits=[limit(20, "QUOTA")], **terms)
    return {"fromPlanId": old, "toPlanId": new["plan"]["id"]}


async def subscriber(api, versions, **more):
    return await api.grant(await api.organization(), planId=versions["fromPlanId"], **more)


async def test_a_migration_changes_only_what_the_plan_gives(api, versions, clock):
    cancelled, suspended = [await subscriber(api, versions, quantity=2) for _ in range(2)]
    expired = await subscriber(api, versions, startDate="2027-01-01")
    await api.consume((await api.instance(cancelled))["organizationId"], 4)
    await api.act("cancelEntitlement", cancelled)
    await api.act("suspendEntitlement", suspended)
    everyone = [cancelled, suspended, expired]
    before = [await api.detail(each, DATES) for each in everyone]
    assert (await api.ok("migratePlan", MIGRATED, **versions))["moved"] == 3
    assert [await api.detail(each, DATES) for each in everyone] == before
    assert await api.listed(planId=versions["toPlanId"]) == everyone
    assert (await api.detail(cancelled))["limits"][0]["available"] == "16"
    clock.advance(days=45)
    assert await api.listed(states=["EXPIRED"]) == [cancelled, expired]
    await api.act("renewEntitlement", expired)
    clock.advance(days=200)
    assert await api.listed(states=["ACTIVE"]) == [expired]


@pytest.mark.parametrize("when", ["NOW", "PERIOD_END"])
async def test_a_migration_pages_names_whom_it_skips_and_can_be_run_again(
    api, versions, when, clock
):
    await subscriber(api, versions, beneficiaries=[entity("ann"), entity("bob")])
    others = [await subscriber(api, versions) for _ in range(3)]

    async def migrate(**more):
        return await api.ok("migratePlan", MIGRATED, **versions, when=when, **more)

    _, cursor = await api.feed()
    tried = await migrate(first=2, dryRun=True)
    assert (await api.feed(cursor))[0] == []
    assert await migrate(first=2) == tried
    [skipped] = tried["skipped"]
    assert (tried["moved"], tried["pageInfo"]["hasNextPage"]) == (1, True)
    assert (skipped["entitlement"], "2 beneficiaries" in skipped["message"]) == (
        {"entitlementNumber": 1},
        True,
    )
    assert (await migrate(after=tried["pageInfo"]["endCursor"]))["moved"] == 2
    assert (await migrate())["moved"] == 0
    for each in others:
        await api.act("renewEntitlement", each)
    assert await api.listed(planId=versions["toPlanId"]) == (others if when == "NOW" else [])
    clock.advance(days=31)
    assert await api.listed(planId=versions["toPlanId"]) == others


async def test_the_command_moves_every_older_version(api, versions, database_url):
    await subscriber(api, versions, beneficiaries=[entity("ann"), entity("bob")])
    moved = await subscriber(api, versions)
    command = ("catalog", "migrate", "pro", "--database-url", database_url)
    result = await grantbook(*command, "--from", "standard")
    assert (result.returncode, await api.listed(planId=versions["toPlanId"])) == (1, [moved])
    assert result.stdout.startswith("SKIPPED #1 of 'Acme': That makes 2 beneficiaries")
    assert result.stdout.endswith("Moved to version 2 of 'Standard': 1. Skipped: 1.\n")
    unknown = await grantbook(*command, "--from", "Standard@7")
    assert "Its plans: 'Standard' (up to @2)" in unknown.stderr


@pytest.mark.parametrize(("mode", "warned"), [("NONE", []), ("MANUAL", ["WAITS_FOR_RENEWAL"])])
async def test_a_conversion_that_will_not_start_by_itself_says_so(
    api, org, pro, clock, mode, warned
):
    await api.plan(pro, "Trial", isTrial=True, term=MONTH, renewalPolicy=policy(mode))
    await api.plan(pro, "Paid", term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    held = await api.grant(org, planName="Trial")
    made = await api.ok("changePlan", entitlementId=held, planName="Paid", when="PERIOD_END")
    clock.advance(days=32)
    assert (codes(made), await api.reason(org)) == (warned, "EXPIRED" if warned else "GRANTED")


@pytest.mark.parametrize("when", ["NOW", "PERIOD_END"])
async def test_one_scheduled_for_the_old_version_enters_the_new_one(api, org, pro, clock, when):
    terms = {"term": MONTH, "renewalPolicy": policy("AUTOMATIC")}
    await api.plan(pro, "Trial", isTrial=True, limits=[limit(10)], **terms)
    old = await api.plan(pro, "Paid", limits=[limit(100)], **terms)
    held = await api.grant(org, planName="Trial")
    await api.consume(org, 4)
    await api.act("changePlan", held, planName="Paid", when="PERIOD_END")
    new = (await api.ok("revisePlan", planId=old, limits=[limit(200)]))["plan"]["id"]
    for moved in (1, 0):
        done = await api.ok("migratePlan", "moved", fromPlanId=old, toPlanId=new, when=when)
        assert (done["moved"], await api.available(org)) == (moved, "6")
    clock.advance(days=32)
    assert await api.available(org) == "200"
