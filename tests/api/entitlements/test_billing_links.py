"""Which entitlement a subscription speaks for, and what it covers."""

import pytest

from tests.api.entitlements.test_billing import assert_sound, day, item, make_catalog, message, sync
from tests.support.client import MONTH, codes, entity, limit, policy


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
    await sync(api, org, march("03-02", "ENDED"))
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


def other(as_of, start, end, status="ACTIVE", **more):
    return message(as_of, start, end, status, externalId="sub_2", **more)


async def imported(api, org, end="2027-03-31", plan="Team", start="2027-03-01"):
    return await api.grant(org, planName=plan, startDate=start, endDate=end, sourceType="IMPORT")


FAULTS = [
    {"planName": "Typo"},
    {"entitlementDefinitionName": "Typo"},
    {"quantity": 0},
    {"addOns": [item("Typo")]},
    {"addOns": [item("Audit"), item("Audit")]},
    {"periodStartsAt": day("04-01")},
]


@pytest.mark.parametrize("fault", FAULTS, ids=str)
async def test_a_message_that_takes_access_away_gets_through_whatever_else_it_says(api, fault):
    for status, state in (("SUSPENDED",) * 2, ("CANCELLED", "ACTIVE"), ("ENDED", "EXPIRED")):
        org = await api.organization()
        bad = march("03-09", status, planName="Scale", quantity=3) | fault
        await sync(api, org, march("03-01", addOns=[item("Audit")]))
        assert await api.refused(
            "syncEntitlement", organizationId=org, **bad | {"status": "ACTIVE"}
        )
        made = await sync(api, org, bad)
        shown = made["runtimeEntitlement"]
        assert (codes(made), shown["effectiveState"]) == (["PARTLY_APPLIED"], state)
        assert (shown["plan"]["name"], shown["quantity"], len(shown["addOns"])) == ("Team", 1, 1)
        assert codes(await sync(api, org, march("03-08"))) == ["STALE"]
        assert codes(await sync(api, org, bad)) in ([], ["PARTLY_APPLIED"])
        await sync(api, org, march("03-10", "ENDED"))


async def test_a_faulty_message_gives_nothing_and_can_be_sent_again_whole(
    api, org, pro, database_url
):
    longer = message("03-09", "03-01", "05-01", "CANCELLED", planName="Later")
    assert (
        await api.refused("syncEntitlement", organizationId=org, **longer) == "NOT_FOUND planName"
    )
    await sync(api, org, march("03-01", "SUSPENDED"))
    shown = (await sync(api, org, longer))["runtimeEntitlement"]
    assert (shown["effectiveState"], shown["endsAt"]) == ("SUSPENDED", day("04-01"))
    await api.plan(pro, "Later")
    shown = (await sync(api, org, longer))["runtimeEntitlement"]
    assert (shown["effectiveState"], shown["endsAt"]) == ("ACTIVE", day("05-01"))
    before_it_began = message("03-10", "02-01", "02-01", "ENDED")
    assert codes(await sync(api, org, before_it_began)) == ["PARTLY_APPLIED"]
    assert await api.reason(org) == "EXPIRED"
    await assert_sound(database_url)


@pytest.mark.parametrize("starts_at", ["03-01T00:00", "03-01T14:32", "02-28T22:00"])
@pytest.mark.parametrize("rollover", [None, {"windows": 1}])
async def test_taking_over_the_same_period_keeps_its_usage(
    api, org, pro, clock, database_url, starts_at, rollover
):
    quota = limit(1000, "QUOTA", resetEvery=MONTH, rollover=rollover)
    await api.plan(pro, "Big", term=MONTH, renewalPolicy=policy("AUTOMATIC"), limits=[quota])
    await imported(api, org, plan="Big")
    [row] = (await api.consume(org, 900))["ledgerEntries"]
    period = {"periodStartsAt": f"2027-{starts_at}Z", "planName": "Big"}
    await sync(api, org, march("03-10") | period)
    assert await api.balance(org) == {
        "granted": "1000",
        "used": "900",
        "reserved": "0",
        "available": "100",
    }
    await api.ok("reverseQuantity", ledgerEntryId=row["id"], quantity=50)
    assert await api.available(org) == "150"
    await assert_sound(database_url)


async def test_taking_over_keeps_only_what_was_used_in_the_billers_period(api, org, clock):
    made = await imported(api, org)
    await api.consume(org, 60)
    clock.set(day("03-20"))
    await api.consume(org, 30)
    await api.ok("adjustQuantity", entitlementId=made, limitKey="credits", delta=5, reason="Gift")
    await sync(api, org, message("03-20", "03-15", "04-15"))
    assert await api.available(org) == "75"


@pytest.mark.parametrize(("reserved_at", "left"), [("14T23", "100"), ("15T01", "70")])
async def test_taking_over_dates_a_commit_by_its_reservation(api, org, clock, reserved_at, left):
    await imported(api, org)
    clock.set(f"2027-03-{reserved_at}:00:00Z")
    hold = await api.reserve(org, 30, ttlSeconds=86_400)
    clock.set("2027-03-15T22:00:00Z")
    await api.ok("commitReservation", reservationId=hold)
    clock.set(day("03-20"))
    await sync(api, org, message("03-20", "03-15", "04-15"))
    assert await api.available(org) == left


async def test_a_first_message_that_is_an_end_ends_the_import_that_it_was(api, org, clock):
    made = await imported(api, org)
    clock.set(day("06-20"))
    ended = await sync(api, org, message("06-19", "06-01", "07-01", "ENDED"))
    assert (id_of(ended), codes(ended), await api.reason(org)) == (made, [], "EXPIRED")


@pytest.mark.parametrize(
    ("terms", "as_of"),
    [
        ({"plan": "Scale"}, "03-15"),
        ({"end": "2027-12-31"}, "03-15"),
        ({"end": "9999-12-31"}, "03-15"),
        ({}, "03-05"),
        (None, "03-15"),
    ],
    ids=["another plan", "a longer deal", "no end", "ended before the import", "by hand"],
)
async def test_but_it_only_warns_beside_any_other(api, org, clock, terms, as_of):
    await (api.grant(org, planName="Team") if terms is None else imported(api, org, **terms))
    clock.set(day("03-16"))
    assert codes(await sync(api, org, march(as_of, "ENDED"))) == ["NOT_LINKED"]
    assert await api.reason(org) == "GRANTED"


async def test_a_displaced_subscription_returns_and_nothing_is_lost(api, org, clock, database_url):
    await api.feature("sso")
    made = id_of(await sync(api, org, march("03-01", addOns=[item("Audit")])))
    await api.override(made, "sso", True)
    await api.act("addBeneficiary", made, entity=entity("ann"))
    await api.consume(org, 30)
    await sync(api, org, march("03-10", "SUSPENDED"))
    clock.set(day("03-12"))
    assert id_of(await sync(api, org, other("03-12", "03-12", "04-12"))) == made
    await api.consume(org, 20)
    assert await api.available(org) == "80"

    clock.set(day("03-14"))
    paid = march("03-13", addOns=[item("Audit")])
    assert "ALREADY_GRANTED" in await api.refused("syncEntitlement", organizationId=org, **paid)
    await sync(api, org, other("03-14", "03-12", "04-12", "ENDED"))
    shown = (await sync(api, org, paid))["runtimeEntitlement"]
    assert (shown["effectiveState"], shown["endsAt"]) == ("ACTIVE", day("04-01"))
    assert (await api.available(org), len(shown["addOns"])) == ("50", 1)
    allowed = [(await api.has(org, "sso", beneficiary=entity(n)))["allowed"] for n in ("ann", "bo")]
    assert allowed == [True, False]
    await assert_sound(database_url)


async def test_an_add_on_with_a_subscription_of_its_own_outlasts_its_parents_messages(api, org):
    await sync(api, org, march("03-01"))
    own = other("03-02", "03-02", "04-02", entitlementDefinitionName="Audit", planName=None)
    await sync(api, org, own)
    await sync(api, org, march("03-03"))
    assert await api.reason(org, "Audit") == "GRANTED"


async def test_a_change_by_hand_that_the_biller_would_undo_is_warned(api, org):
    async def warns(mutation, of, **given):
        return "BILLER_OWNS_THIS" in codes(await api.ok(mutation, entitlementId=of, **given))

    made = id_of(await sync(api, org, march("03-01", addOns=[item("Audit")])))
    add_on = (await api.by_name(org, "Audit"))["id"]
    assert await warns("changePlan", made, planName="Scale", keepPeriod=True)
    assert await warns("changePlan", made, planName="Team", when="PERIOD_END")
    assert await warns("setQuantity", made, quantity=2)
    assert await warns("extendEntitlement", made, newEndDate="2027-04-15")
    assert await warns("cancelEntitlement", made)
    assert not await warns("setEntitlementNotes", made, notes="Called")
    assert not await warns("setOverride", made, key="credits", value={"number": 5})
    assert not await warns("suspendEntitlement", add_on)
    assert await warns("revokeEntitlement", add_on)
    assert not await warns("suspendEntitlement", made)
    assert not await warns("resumeEntitlement", made)
    await sync(api, org, march("03-02", "SUSPENDED"))
    assert await warns("resumeEntitlement", made)
    assert not await warns("revokeEntitlement", made)


async def test_an_unlinked_entitlement_outlives_its_subscription(
    api, org, pro, clock, database_url
):
    await api.plan(pro, "Lifetime", limits=[limit(100, "QUOTA", resetEvery=MONTH)])
    await sync(api, org, message("02-28", "01-28", "02-28"))
    made = id_of(await sync(api, org, message("03-03", "03-03", "04-03", addOns=[item("Audit")])))
    await api.consume(org, 70)
    moved = await api.ok("changePlan", entitlementId=made, planName="Lifetime", unlink=True)
    assert "BILLER_OWNS_THIS" not in codes(moved)
    assert (await api.available(org), await api.listed(externalId="sub_1")) == ("30", [])
    for status in ("ACTIVE", "ENDED"):
        assert codes(await sync(api, org, message("03-10", "03-03", "04-03", status))) == ["STALE"]
    clock.set("2030-01-01T00:00:00Z")
    assert [await api.reason(org, name) for name in ("Pro", "Audit")] == ["GRANTED"] * 2
    await assert_sound(database_url)


async def test_unlinking_on_the_same_plan_keeps_usage_and_revives_nothing(api, org, clock):
    lapsed = await api.organization()
    old = id_of(await sync(api, lapsed, other("02-01", "02-01", "03-01")))
    await sync(api, org, message("02-05", "02-05", "03-01"))
    made = id_of(await sync(api, org, march("03-01")))
    await api.consume(org, 70)
    for each in (made, old):
        await api.act("changePlan", each, planName="Team", keepPeriod=True, unlink=True)
    assert await api.available(org) == "30"
    clock.set(day("05-20"))
    assert [await api.reason(each) for each in (org, lapsed)] == ["GRANTED", "EXPIRED"]


async def test_a_subscription_beside_an_import_that_renews_itself_warns_once(api, org):
    site = await api.definition("Site", allowMultipleInstances=True)
    await api.plan(site, "Team", term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    await api.grant(org, "Site", planName="Team", sourceType="IMPORT")
    said = [march(as_of, entitlementDefinitionName="Site") for as_of in ("03-01", "03-02")]
    assert [codes(await sync(api, org, each)) for each in said] == [["NOT_LINKED"], []]
