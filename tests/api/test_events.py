import asyncio

from app.api.core.paging import encode_cursor
from app.services import clock as clock_job
from tests.support import UNKNOWN_ID, eventually
from tests.support.client import MONTH, code_of, limit, policy

CAUSED_BY_CALLS = {"granted", "renewed", "cancelled", "revoked", "plan_changed"}


async def notices(api, entitlement):
    await api.run_clock_job()
    events = await api.history(entitlement, "type occurredAt")
    pairs = [(e["type"].removeprefix("entitlement."), e["occurredAt"][:10]) for e in events]
    return [pair for pair in pairs if pair[0] not in CAUSED_BY_CALLS]


async def test_an_event_that_commits_late_is_not_skipped(api, sql):
    async with sql.transaction():
        await sql.execute(
            """INSERT INTO events (id, type, actor, occurred_at, data)
            VALUES (gen_random_uuid(), 'slow.committed', 'test', now(), '{}')"""
        )
        await api.organization()
        first, cursor = await api.feed()
    second, cursor = await api.feed(cursor)
    assert (first, second) == (["organization.created"], ["slow.committed"])
    assert await api.feed(cursor) == ([], cursor)


async def test_readers_beside_writers_on_two_servers_see_each_event_once_in_order(two_servers, sql):
    api = two_servers[0]
    plan = await api.plan(await api.definition(), limits=[limit(1000)])
    owners = [await api.organization() for _ in range(4)]
    for owner in owners:
        await api.grant(owner, planId=plan)
    writing = asyncio.gather(
        *(two_servers[n % 3 % 2].consume(owners[n % 4], 1) for n in range(120))
    )

    async def read(server):
        seen, cursor, is_last = [], None, False
        while not is_last:
            is_last = writing.done()
            events, cursor = await server.feed(cursor, "id organizationId data", first=7)
            seen += events
        return seen

    one, other = await asyncio.gather(*map(read, two_servers))
    await writing
    assert one == other
    stored = [str(row["id"]) for row in await sql.fetch("SELECT id FROM events")]
    assert sorted(event["id"] for event in one) == sorted(stored)
    for owner in owners:
        left = [e["data"].get("availableAfter") for e in one if e["organizationId"] == owner]
        assert left == [None, None, *map(str, range(999, 969, -1))]


async def test_the_feed_narrows_to_one_organization_and_refuses_a_cursor_from_the_future(
    api, org, pro
):
    await api.grant(await api.organization("Other"))
    assert (await api.feed(organizationId="external:acme"))[0] == ["organization.created"]
    assert (await api.feed(organizationId=UNKNOWN_ID))[0] == []
    reply = await api.raw(
        "query ($c: String) { events(after: $c) { nodes { id } } }", c=encode_cursor("feed", 99)
    )
    assert code_of(reply) == "INVALID_INPUT"


async def test_each_notice_comes_once_at_its_time(api, serve, org, clock):
    terms = {"term": MONTH, "graceDays": 2, "renewalPolicy": policy("EXTERNAL", 3)}
    granted = await api.grant_on_plan(org, **terms, grant={"startDate": "2027-04-01"})
    expected, other = [], await serve()
    for notice, day in [
        ("started", "2027-04-01"),
        ("expiring_soon", "2027-04-24"),
        ("renewal_due", "2027-04-28"),
        ("entered_grace", "2027-05-01"),
        ("expired", "2027-05-03"),
    ]:
        clock.set(f"{day}T00:00:00Z")
        clock.advance(microseconds=-1)
        assert await notices(api, granted) == expected
        clock.advance(microseconds=1)
        await asyncio.gather(api.run_clock_job(), other.run_clock_job())
        expected.append((notice, day))
        assert await notices(api, granted) == expected


async def test_notices_are_caught_up_after_downtime_and_change_no_version(serve, org, clock):
    api = await serve(expiring_soon_days=14)
    granted = await api.grant_on_plan(org, term=MONTH)
    version = (await api.detail(granted))["rowVersion"]
    clock.advance(days=400)
    assert await notices(api, granted) == [
        ("expiring_soon", "2027-03-27"),
        ("renewal_due", "2027-04-10"),
        ("expired", "2027-04-10"),
    ]
    assert (await api.detail(granted))["rowVersion"] == version


async def test_a_renewal_withdraws_what_no_longer_holds_and_arms_the_next_term(api, org, clock):
    granted = await api.grant_on_plan(org, term=MONTH, graceDays=5)
    clock.set("2027-04-05T00:00:00Z")
    assert await notices(api, granted) == [("expiring_soon", "2027-04-03")]
    clock.set("2027-04-11T00:00:00Z")
    await api.act("renewEntitlement", granted)
    clock.set("2027-05-04T00:00:00Z")
    assert (await notices(api, granted))[1:] == [("expiring_soon", "2027-05-03")]


async def test_only_what_will_really_end_is_announced(api, org, clock):
    terms = {"term": MONTH, "graceDays": 5, "renewalPolicy": policy("AUTOMATIC")}
    renewing, cancelled, revoked = [await api.grant_on_plan(org, name, **terms) for name in "abc"]
    await api.act("cancelEntitlement", cancelled)
    await api.act("revokeEntitlement", revoked)
    await api.definition(allowMultipleInstances=True)
    history = await api.grant(org, startDate="2020-01-01", endDate="2020-12-31")
    short = await api.grant(org, endDate="2027-03-11")
    assert await notices(api, short) == [("expiring_soon", "2027-03-10")]
    clock.advance(days=60)
    assert await notices(api, cancelled) == [
        ("expiring_soon", "2027-04-03"),
        ("expired", "2027-04-10"),
    ]
    for quiet in (renewing, revoked, history):
        assert await notices(api, quiet) == []


async def test_a_limit_reports_80_and_100_percent_once_in_each_window(api, org, clock):
    granted = await api.grant_on_plan(org, limits=[limit(100, "QUOTA", resetEvery=MONTH)])

    async def alerts():
        return [name for name in await api.history(granted) if name.startswith("limit.")]

    await api.consume(org, "79.9")
    assert await alerts() == []
    charge = (await api.consume(org, "0.1"))["ledgerEntries"][0]["id"]
    await api.ok("reverseQuantity", ledgerEntryId=charge)
    await api.consume(org, "20.1")
    assert await alerts() == ["limit.approached", "limit.reached"]
    await api.ok("adjustQuantity", entitlementId=granted, limitKey="credits", delta=100, reason="r")
    await api.consume(org, 60)
    clock.advance(days=31)
    await api.consume(org, 100)
    assert (await alerts())[2:] == ["limit.approached", "limit.approached", "limit.reached"]


async def test_running_servers_emit_a_notice_once_by_themselves(two_servers):
    api = two_servers[0]
    await api.definition()
    now = (await api.detail(await api.grant(await api.organization())))["startsAt"]
    granted = await api.grant(await api.organization(), startsAt="2020-01-01T00:00:00Z")
    await api.act("renewEntitlement", granted, newEndsAt=now)

    async def later_events():
        return (await api.history(granted))[2:]

    assert await eventually(later_events) == ["entitlement.expired"]


async def test_a_grants_retry_record_stays_and_others_last_thirty_days(api, org, clock, sql):
    await api.plan(await api.definition(allowMultipleInstances=True), limits=[limit(10)])
    first = await api.grant(org, planName="Standard", idempotencyKey="k")
    for days, left in [(0, "9"), (30, "9"), (3, "8")]:
        clock.advance(days=days)
        await clock_job.forget_old_records(api.state.runtime)
        assert await api.grant(org, planName="Standard", idempotencyKey="k") == first
        await api.consume(org, 1, idempotencyKey="k")
        assert await api.available(org) == left


async def test_an_organization_that_stays_locked_holds_up_no_others_notices(api, org, clock, sql):
    await api.definition(allowMultipleInstances=True)
    soon = [{"entitlementDefinitionName": "Pro", "startDate": "2027-04-01"}] * 300
    await api.ok("grantEntitlements", organizationId=org, grants=soon)
    other = await api.grant(await api.organization("Other"), startDate="2027-04-02")
    clock.set("2027-04-03T00:00:00Z")
    async with sql.transaction():
        await sql.execute("SELECT FROM organizations WHERE external_id = 'acme' FOR UPDATE")
        assert await notices(api, other) == [("started", "2027-04-02")]
    await api.run_clock_job()
    assert (await api.feed())[0].count("entitlement.started") == 301


async def test_undoing_a_cancellation_neither_repeats_nor_loses_a_notice(api, org, clock):
    terms = {"term": MONTH, "graceDays": 5, "renewalPolicy": policy("MANUAL", 3)}
    granted = await api.grant_on_plan(org, **terms)
    end = (await api.detail(granted))["endsAt"]
    for day in ("2027-04-05", "2027-04-09", "2027-04-12"):
        clock.set(f"{day}T00:00:00Z")
        await api.run_clock_job()
        await api.act("cancelEntitlement", granted)
        await api.run_clock_job()
        await api.act("renewEntitlement", granted, newEndsAt=end)
    clock.set("2027-05-01T00:00:00Z")
    assert await notices(api, granted) == [
        ("expiring_soon", "2027-04-03"),
        ("renewal_due", "2027-04-07"),
        ("entered_grace", "2027-04-10"),
        ("expired", "2027-04-12"),
        ("expired", "2027-04-15"),
    ]
