"""One organization's fault stays its own."""

import pytest
from structlog.testing import capture_logs

from app.services import erasure
from tests.support.client import MONTH, limit

BREAK = """
    CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {fault}; RETURN NEW; END $$;
    CREATE TRIGGER broken BEFORE INSERT ON events FOR EACH ROW
        WHEN (NEW.organization_id = '{owner}') EXECUTE FUNCTION fail()
"""
RAISES = "RAISE 'on purpose'"


def failures(lines):
    return [(line["job"], line["organization"]) for line in lines if line["event"] == "job.failed"]


@pytest.mark.parametrize("fault", [RAISES, "PERFORM pg_sleep(5)"])
async def test_the_clock_serves_the_others_and_comes_back_to_the_one(serve, clock, sql, fault):
    api = await serve(statement_timeout_seconds=1)
    await api.plan(await api.definition(), term=MONTH, limits=[limit(10)])
    owners = [await api.organization() for _ in range(4)]
    held = [await api.grant(owner, planName="Standard") for owner in owners]
    await api.reserve(owners[0], 1)
    await sql.execute(BREAK.format(fault=fault, owner=owners[1]))

    async def expired():
        return ["entitlement.expired" in await api.history(each) for each in held]

    clock.advance(days=40)
    with capture_logs() as lines:
        await api.run_clock_job()
        await api.run_clock_job()
    assert await expired() == [True, False, True, True]
    assert "quantity.released" in await api.history(held[0])
    assert failures(lines) == [("clock", owners[1])]
    metrics = await api.http.get("/metrics", headers=api.headers)
    assert 'grantbook_job_failures_total{job="clock"}' in metrics.text

    await sql.execute("DROP TRIGGER broken ON events")
    clock.advance(minutes=1)
    await api.run_clock_job()
    assert await expired() == [True] * 4


async def test_a_stuck_erasure_holds_up_no_other(api, sql):
    owners = sorted([await api.organization() for _ in range(3)])
    for owner in owners:
        await sql.execute(
            "INSERT INTO erasures VALUES ($1, 'user', 'u-1', '{}', 'erased-1', 'admin', 0)", owner
        )
    await sql.execute(BREAK.format(fault=RAISES, owner=owners[0]))
    with capture_logs() as lines:
        await erasure.resume(api.state.runtime)
    left = await sql.fetch("SELECT organization_id::text FROM erasures")
    assert ([row[0] for row in left], failures(lines)) == (owners[:1], [("erasures", owners[0])])


async def test_a_logged_fault_quotes_no_row_and_no_variable(api, sql, capsys):
    await sql.execute("ALTER TABLE webhook_endpoints ADD CONSTRAINT broken CHECK (false)")
    await api.raw(
        'mutation { createWebhookEndpoint(input: {url: "https://a.invalid/t0ken"}) { secret } }'
    )
    logged = capsys.readouterr().out
    assert "broken" in logged
    assert "whsec_" not in logged and "t0ken" not in logged
