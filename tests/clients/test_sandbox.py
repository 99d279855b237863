"""Every client can move a sandbox's clock."""

import pytest

from tests.clients.harness import Raised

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
