"""Usage can be labelled, and then reported and capped by its labels."""

import pytest

from app.services import clock as jobs
from app.services.metering.writes import summing
from tests.support.client import MONTH, code_of, entity, limit, policy
from tests.support.databases import faults

REPORT = """query ($id: ID!, $interval: UsageInterval, $groupBy: [UsageGroup!], $keys: [String!],
    $beneficiary: EntityReferenceInput, $attributes: [AttributeInput!], $after: String) {
  organization(id: $id) { usageReport(limitKey: "credits", startDate: "2027-03-01",
      endDate: "2027-04-30", interval: $interval, groupBy: $groupBy, groupByAttributes: $keys,
      beneficiary: $beneficiary, attributes: $attributes, first: 2, after: $after) {
    pageInfo { hasNextPage endCursor }
    nodes { startDate beneficiary { entityId } actionKey attributes { value } used } } } }"""
LEDGER = """query ($id: ID!, $filter: LedgerFilter) { organization(id: $id) {
    ledger(filter: $filter) { nodes { operation quantity attributes { key value } } } } }"""


def labels(**given):
    return [{"key": key, "value": value} for key, value in given.items()]


@pytest.fixture(autouse=True)
async def sound(database_url):
    yield
    assert await faults(database_url) == []


async def report(api, org, **wanted):
    """Each row as its day if there is an interval, the values that it has, and its usage."""
    rows, info = [], {"hasNextPage": True, "endCursor": None}
    while info["hasNextPage"]:
        page = (await api.query(REPORT, id=org, after=info["endCursor"], **wanted))["usageReport"]
        for row in page["nodes"]:
            day, by = wanted.get("interval") and row["startDate"][5:], row["beneficiary"]
            values = day, by and by["entityId"], row["actionKey"]
            rows.append(
                " ".join(
                    filter(None, (*values, *(a["value"] for a in row["attributes"]), row["used"]))
                )
            )
        info = page["pageInfo"]
    return sorted(rows)


@pytest.fixture
async def spent(api, org, clock):
    image = limit(0, "QUOTA", "image", rate={"limitKey": "credits", "quantity": 10})
    await api.grant_on_plan(org, limits=[limit(1000), image])
    ann, bob = ({"beneficiary": entity(name)} for name in ("ann", "bob"))
    [charge] = (await api.consume(org, 7, attributes=labels(project="p1", model="m"), **ann))[
        "ledgerEntries"
    ]
    await api.consume(org, 2, limitKey="image", attributes=labels(project="p2"), **bob)
    clock.set("2027-03-31T23:30:00Z")
    await api.consume(org, 100)
    hold = await api.reserve(org, 50, attributes=labels(project="p1"), **bob)
    await api.ok("commitReservation", reservationId=hold, quantity=60, allowExcess=True)
    clock.advance(days=3)
    await api.ok("reverseQuantity", ledgerEntryId=charge["id"], quantity=3)


async def test_one_charge_is_reported_by_each_of_its_labels(api, org, spent):
    assert await report(api, org) == ["184"]
    assert await report(api, org, interval="DAY") == ["03-10 24", "03-31 160"]
    assert await report(api, org, groupBy=["BENEFICIARY"]) == ["100", "ann 4", "bob 80"]
    assert await report(api, org, groupBy=["ACTION"]) == ["164", "image 20"]
    assert await report(api, org, keys=["project"]) == ["100", "p1 64", "p2 20"]
    assert await report(api, org, groupBy=["BENEFICIARY"], keys=["project", "model"]) == [
        "100",
        "ann p1 m 4",
        "bob p1 60",
        "bob p2 20",
    ]
    mine = {"beneficiary": entity("bob"), "attributes": labels(project="p1")}
    assert await report(api, org, **mine) == ["60"]
    too_many = await api.raw(REPORT, id=org, groupBy=["ACTION"], keys=list("abc"))
    assert "the most is 3" in too_many["errors"][0]["message"]


async def test_the_ledger_is_filtered_by_label_and_time(api, org, spent):
    async def rows(**wanted):
        nodes = (await api.query(LEDGER, id=org, filter=wanted))["ledger"]["nodes"]
        return [f"{each['operation']} {each['quantity']}" for each in nodes]

    assert await rows(attributes=labels(model="m")) == ["REVERSE 3", "CONSUME 7"]
    assert await rows(attributes=labels(project="p2")) == ["CONSUME 20", "CONSUME 2"]
    march_31 = {"since": "2027-03-31T00:00:00Z", "until": "2027-04-01T00:00:00Z"}
    assert await rows(attributes=labels(project="p1"), **march_31) == [
        "CONSUME 10",
        "COMMIT 50",
        "RESERVE 50",
    ]


async def test_a_report_follows_a_change_of_zone_at_once_and_is_then_summed_again(
    api, org, spent, sql, monkeypatch, database_url
):
    await api.ok("updateOrganization", organizationId=org, timeZone="Asia/Tokyo")
    await api.consume(org, 1)
    expected = ["03-01 24", "04-01 161"]
    assert await report(api, org, interval="MONTH") == expected
    monkeypatch.setattr(summing, "_ROWS_AT_ONCE", 2)
    await jobs.SUMS.run(api.state.runtime)
    assert await sql.fetch("SELECT FROM unsummed_days") == []
    assert await report(api, org, interval="MONTH") == expected
    await sql.execute("UPDATE usage_days SET used = used + 1 WHERE used = 100")
    assert "reports of 2027-04-01 differ" in (await faults(database_url))[0]
    await sql.execute("UPDATE usage_days SET used = used - 1 WHERE used = 101")


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (labels(**dict.fromkeys("abcdefghijk", "x")), "has 11 items; the most is 10"),
        (labels(project="x" * 201), "the most is 200"),
        (labels(project=" "), "must not be blank"),
        (labels(a="1") + labels(a="2"), "lists 'a' twice"),
    ],
)
async def test_bad_attributes_are_refused_with_the_limit(api, org, given, said):
    wanted = {"organizationId": org, "limitKey": "credits", "quantity": 1, "attributes": given}
    assert (await api.refused("consumeQuantity", **wanted)).startswith("INVALID_INPUT attributes")
    assert said in api.last_message


async def test_a_retry_may_order_its_attributes_otherwise_but_not_change_them(api, org):
    await api.grant_on_plan(org, limits=[limit(10)])
    for given in (labels(a="1", b="2"), labels(b="2", a="1")):
        await api.consume(org, 1, attributes=given, idempotencyKey="k")
    assert await api.available(org) == "9"
    other = {
        "limitKey": "credits",
        "quantity": 1,
        "idempotencyKey": "k",
        "attributes": labels(a="3"),
    }
    refusal = await api.refused("consumeQuantity", organizationId=org, **other)
    assert refusal == "IDEMPOTENCY_CONFLICT idempotencyKey"


@pytest.mark.parametrize(("family", "next_month"), [("BALANCE", "0"), ("QUOTA", "60")])
async def test_a_family_of_models_has_a_budget_within_the_balance(
    api, org, clock, family, next_month
):
    monthly = {"term": MONTH, "renewalPolicy": policy("AUTOMATIC")}
    await api.grant_on_plan(org, limits=[limit(200, family)], **monthly)
    [large] = opus = labels(family="large")
    await api.consume(org, 20, attributes=opus)
    await api.ok("setCap", organizationId=org, limitKey="credits", attribute=large, quantity=60)
    hold = await api.reserve(org, 30, attributes=opus + labels(project="p"))
    more = {"organizationId": org, "limitKey": "credits", "attributes": opus}
    assert await api.refused("consumeQuantity", quantity=11, **more) == "LIMIT_EXCEEDED quantity"
    assert "10 left of the cap of 60 on 'family: large'" in api.last_message
    await api.ok("releaseReservation", reservationId=hold)
    await api.consume(org, 40, attributes=opus)
    assert not (await api.has(org, "credits", attributes=opus))["allowed"]
    await api.consume(org, 139, attributes=labels(family="small"))
    assert not (await api.has(org, "credits", quantity=2))["allowed"]
    clock.advance(days=32)
    query = """query ($id: ID!) { organization(id: $id) { balance(limitKey: "credits")
        { caps { attribute { key value } available } } } }"""
    caps = (await api.query(query, id=org))["balance"]["caps"]
    assert caps == [{"attribute": large, "available": next_month}]


async def test_an_alert_tells_once_and_refuses_nothing(api, org):
    await api.grant_on_plan(org, limits=[limit(1000)])
    cap = {"organizationId": org, "limitKey": "credits", "every": MONTH}
    await api.ok("setCap", quantity=300, isAlert=True, **cap)
    await api.ok("setCap", quantity=500, **cap)
    for _ in range(4):
        await api.consume(org, 120)
    events = (await api.feed(selection="type data"))[0]
    [told] = [each["data"] for each in events if each["type"] == "cap.reached"]
    assert (told["quantity"], told["isAlert"]) == ("300", True)
    assert not (await api.has(org, "credits", quantity=21))["allowed"]
    assert (await api.has(org, "credits", quantity=20))["allowed"]


async def test_a_browser_sees_attributes_only_as_an_admin_or_on_its_own_rows(api, org, spent):
    cap = {"limitKey": "credits", "attribute": labels(project="p2")[0], "quantity": 1}
    await api.ok("setCap", organizationId=org, **cap)
    await api.consume(org, 1, attributes=labels(owner="p2"))
    everything = """query ($id: ID!) { events { nodes { data } } organization(id: $id) {
        ledger { nodes { attributes { value } } } balance(limitKey: "credits") {
        caps { attribute { value } } customCaps { nodes { attribute { value } } } } } }"""
    for more, sees in (
        ({}, ""),
        ({"beneficiary": entity("ann")}, "p1"),
        ({"isAdmin": True}, "p1 p2"),
    ):
        token = (await api.ok("createOrganizationToken", organizationId=org, **more))["token"]
        said = str(await (browser := api.using(token)).query(everything, id=org))
        assert [each for each in ("p1", "p2") if each in said] == sees.split()
        assert await report(browser, org) == ["185"]
        if "isAdmin" not in more:
            assert code_of(await browser.raw(REPORT, id=org, keys=["project"])) == "FORBIDDEN"
            denied = await browser.has(org, "credits", attributes=[cap["attribute"]])
            assert not denied["allowed"] and "cap of" not in denied["message"]
        if "beneficiary" in more:
            assert await report(browser, org, keys=["project"], **more) == ["p1 4"]
            assert await report(browser, org, groupBy=["BENEFICIARY"]) == ["101", "ann 4"]


async def test_an_erasure_reaches_attributes_reports_and_caps(api, org, spent, sql, clock):
    [owner] = named = labels(owner="bob@example.com")
    await api.consume(org, 5, attributes=named)
    await api.ok("setCap", organizationId=org, limitKey="credits", attribute=owner, quantity=6)
    await api.consume(org, 1, attributes=named)
    pseudonym = (await api.ok("eraseEntity", organizationId=org, entity=entity("bob")))["deletedId"]
    for _ in range(2):
        assert f"{pseudonym} 80" in await report(api, org, groupBy=["BENEFICIARY"])
        assert await report(api, org, keys=["owner"]) == ["184", f"{pseudonym}@example.com 6"]
        for table in ("ledger", "usage_days", "caps", "tallies", "events"):
            assert await sql.fetch(f"SELECT FROM {table} t WHERE t::text ~ 'bob'") == [], table
        await jobs.SUMS.run(api.state.runtime)
    await api.ok("revokeEntitlement", entitlementId=(await api.by_name(org))["id"])
    clock.advance(minutes=1)
    assert await api.statements("id")
    await api.ok("archiveOrganization", organizationId=org)
    await api.ok("eraseOrganization", organizationId=org)
    for table in ("usage_days", "unsummed_days", "statements", "statements_due"):
        assert await sql.fetch(f"SELECT FROM {table}") == [], table
