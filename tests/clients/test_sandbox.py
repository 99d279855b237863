"""Every client can move a sandbox's clock."""

import asyncio

import pytest

from tests.clients.harness import Raised
from tests.support.client import MONTH, limit

ACME = "external:acme"


@pytest.fixture
async def api(sql, serve):
    await sql.execute("INSERT INTO sandbox DEFAULT VALUES")
    return await serve()


async def test_usage_and_answers_follow_the_clock(api, held, start):
    mover, bystander = await start(), await start()
    assert [await each.says(ACME, "sso") for each in (mover, bystander)] == ["GRANTED"] * 2
    await mover.track(ACME, "credits", 7)
    assert (await mover.advanceClock({"days": 20})).startswith("2027-03-30")
    await mover.track(ACME, "credits", 1)
    await mover.advanceClock({"days": 100})
    assert await mover.says(ACME, "sso") == "EXPIRED"
    await bystander.comes_to_say(ACME, "sso", "EXPIRED")
    found = await api.detail(held, "quantityLedger { nodes { quantity occurredAt } }")
    rows = found["quantityLedger"]["nodes"]
    dated = [(row["quantity"], row["occurredAt"][:10]) for row in rows]
    assert sorted(dated) == [("1", "2027-03-30"), ("7", "2027-03-10")]
    with pytest.raises(Raised, match="INVALID_INPUT"):
        await mover.advanceClock({"days": -1})
    with pytest.raises(Raised, match="INVALID_STATE"):
        await (await start({}, url=None)).advanceClock({"days": 1})


async def test_reports_and_statements_are_read_whole(api, org, start):
    await api.grant_on_plan(org, term=MONTH, limits=[limit(100, "QUOTA", allowOverage=True)])
    client = await start()
    await asyncio.gather(
        *(client.track(ACME, "credits", 1, attributes={"project": f"p{n:03}"}) for n in range(260))
    )
    await client.consume(ACME, "credits", 5, member="ann")
    await client.advanceClock({"days": 32})
    march = ACME, "credits", "2027-03-01", "2027-03-31"
    rows = await client.usageReport(*march, groupBy=["BENEFICIARY"], groupByAttributes=["project"])
    found = {row["attributes"]["project"]: (row["member"], row["used"]) for row in rows}
    assert (len(found), found["p259"], found[None]) == (261, (None, "1"), (["user", "ann"], "5"))
    [day] = await client.usageReport(*march, interval="DAY", attributes={"project": "p007"})
    assert (day["startDate"], day["used"]) == ("2027-03-10", "1")
    with pytest.raises(Raised, match="NOT_FOUND"):
        await client.usageReport("external:nobody", *march[1:])
    [closed] = await client.statements(ACME, key="credits")
    assert (closed["organizationExternalId"], closed["newOverage"]) == ("acme", "165")
    assert await client.statements(None, after=closed["cursor"]) == []
