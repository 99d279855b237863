import pytest

from app.services.events import retention
from tests.support import eventually
from tests.support.client import code_of, limit
from tests.support.databases import faults
from tests.support.sockets import open_socket

PAGE = "query ($after: String) { events(after: $after) { nodes { type } } }"


@pytest.fixture
async def cursor(api, org, clock):
    """From before three old consumes, which one young consume follows."""
    await api.grant_on_plan(org, limits=[limit(100)])
    _, cursor = await api.feed()
    for _ in range(3):
        await api.consume(org, 1)
    await api.ok("updateOrganization", organizationId=org, name="Renamed")
    clock.advance(days=31)
    await api.consume(org, 1)
    await api.feed()
    return cursor


async def sweep(api):
    await retention.sweep(api.state.runtime, 30)


async def test_only_old_quantity_events_go_and_a_new_reader_pages_past_them(
    api, org, cursor, database_url, monkeypatch
):
    monkeypatch.setattr(retention, "_BATCH_SIZE", 2)
    before, end = await api.feed()
    await sweep(api)

    after, _ = await api.feed(first=1)
    assert after == [each for each in before if each != "quantity.consumed"] + ["quantity.consumed"]
    assert await api.feed(end) == ([], end)
    assert await api.available(org) == "96"
    assert await faults(database_url) == []


async def test_a_reader_who_is_behind_is_told_and_can_go_on(api, cursor):
    await sweep(api)
    [error] = (await api.raw(PAGE, after=cursor))["errors"]
    assert error["extensions"]["code"] == "CURSOR_EXPIRED"
    resumed, _ = await api.feed(error["extensions"]["resumeAfter"], first=1)
    assert resumed == ["organization.updated", "quantity.consumed"]

    async with open_socket(api) as socket:
        document = "subscription ($after: String) { events(after: $after) { node { type } } }"
        await socket.start(document, after=cursor)
        assert "CURSOR_EXPIRED" in str(await socket.receive())
        await socket.start(document, "2", after=error["extensions"]["resumeAfter"])
        assert await socket.edge() == {"node": {"type": "organization.updated"}}


async def test_a_reader_is_told_again_of_what_goes_later(api, cursor, clock):
    await sweep(api)
    resume = (await api.raw(PAGE, after=cursor))["errors"][0]["extensions"]["resumeAfter"]
    clock.advance(days=31)
    await sweep(api)
    assert code_of(await api.raw(PAGE, after=resume)) == "CURSOR_EXPIRED"


async def test_the_reader_of_a_quiet_organization_is_not_alarmed(api, org, clock):
    quiet = await api.organization()
    bound = await api.with_key("READ", quiet)
    _, cursor = await bound.feed()
    await api.grant_on_plan(org, limits=[limit(100)])
    await api.consume(org, 1)
    _, end = await api.feed()
    clock.advance(days=31)
    await sweep(api)

    assert await bound.feed(cursor) == await api.feed(cursor, organizationId=quiet) == ([], cursor)
    # The newest event has gone, and its position is not given again.
    await api.organization()
    assert (await api.feed(end))[0] == ["organization.created"]


async def test_an_event_that_a_webhook_has_yet_to_deliver_stays(api, org, clock):
    await api.grant_on_plan(org, limits=[limit(100)])
    await api.ok("createWebhookEndpoint", url="https://hooks.invalid/")
    await api.consume(org, 1)
    await api.feed()
    clock.advance(days=31)
    await sweep(api)
    assert (await api.feed())[0][-1] == "quantity.consumed"


async def test_the_setting_turns_it_on(serve, cursor, api):
    await serve(run_jobs=True, quantity_event_days=30)

    async def is_told():
        return "errors" in await api.raw(PAGE, after=cursor)

    await eventually(is_told)
