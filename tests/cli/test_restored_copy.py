"""A restored copy disturbs nobody, and misleads no reader."""
# ruff: noqa: F811

from contextlib import asynccontextmanager

import pytest

from tests.cli.commands import command
from tests.support.client import code_of, limit
from tests.support.servers import in_process
from tests.support.sockets import open_socket
from tests.web.test_webhooks import api, deliver, endpoint  # noqa: F401

FEED = "query ($after: String) { events(after: $after) { nodes { type } } }"
ENDPOINTS = "{ webhookEndpoints { nodes { isEnabled isPaused } } }"


@pytest.fixture
def copy(cluster, clock, tmp_path):
    @asynccontextmanager
    async def restored():
        async with cluster.database(migrated=False) as url:
            result = await command("restore", tmp_path / "backup", "--database-url", url)
            async with in_process(url, clock, webhook_allow_private=True) as server:
                server.database, server.printed = ("--database-url", url), result.stdout
                yield server

    return restored


async def back_up(database, tmp_path):
    assert (await command("backup", tmp_path / "backup", "--force", *database)).returncode == 0


async def test_its_webhooks_wait_until_they_are_resumed(
    api, endpoint, copy, database_url, tmp_path
):
    receiver, retired = await endpoint(), await endpoint()
    await api.ok("updateWebhookEndpoint", webhookEndpointId=retired.id, isEnabled=False)
    await api.organization("Before")
    await back_up(("--database-url", database_url), tmp_path)
    await api.organization("Lost")
    await deliver(api)
    async with copy() as restored:
        assert "paused by the restore: 1." in restored.printed
        assert "webhooks resume --database-url URL" in restored.printed
        assert (await restored.query(ENDPOINTS))["nodes"] == [
            {"isEnabled": False, "isPaused": is_paused} for is_paused in (True, False)
        ]
        await restored.organization("After")
        await deliver(restored)
        assert len(receiver.requests) == 2
        assert "resumed: 1." in (await command("webhooks", "resume", *restored.database)).stdout
        await deliver(restored)
    bodies = sorted(receiver.verified(receiver.secret), key=lambda body: body["sequence"])
    # The copy's own event comes last, so a receiver that drops what it has passed loses nothing.
    names = [body["data"]["after"]["name"] for body in bodies]
    assert names == ["Before", "Before", "Lost", "After"]
    assert retired.requests == []


async def test_a_cursor_from_a_history_that_it_lacks_is_refused_however_far_it_grows(
    api,
    copy,
    database_url,
    tmp_path,
):
    async def grown(server, count):
        for _ in range(count):
            await server.organization()
        return (await server.feed())[1]

    kept = await grown(api, 1)
    await back_up(("--database-url", database_url), tmp_path)
    undone = [await grown(api, 2)]
    async with copy() as trial:
        undone.append(await grown(trial, 2))
    async with copy() as restored:
        for count in (0, 5):
            latest = await grown(restored, count)
            for cursor in undone:
                reply = await restored.raw(FEED, after=cursor)
                assert code_of(reply) == "INVALID_INPUT"
                assert reply["errors"][0]["extensions"]["resumeAfter"] == kept
        assert await restored.feed(kept) == (["organization.created"] * 5, latest)
        async with open_socket(restored) as socket:
            await socket.start(f'subscription {{ events(after: "{undone[0]}") {{ cursor }} }}')
            assert "restored from a backup" in (await socket.receive())["payload"][0]["message"]
        await back_up(restored.database, tmp_path)
    async with copy() as again:
        assert await again.feed(latest) == ([], latest)
        assert code_of(await again.raw(FEED, after=undone[0])) == "INVALID_INPUT"


async def test_a_reader_of_a_history_steps_over_no_new_row(api, org, copy, database_url, tmp_path):
    held = await api.grant_on_plan(org, limits=[limit(100)])
    await back_up(("--database-url", database_url), tmp_path)
    await api.consume(org, 1)
    page = await api.detail(held, "history { pageInfo { endCursor } }")
    cursor = page["history"]["pageInfo"]["endCursor"]
    async with copy() as restored:
        await restored.consume(org, 7)
        seen = await restored.detail(
            held,
            f'history(after: "{cursor}") {{ nodes {{ type }} }}'
            " quantityLedger { nodes { quantity } }",
        )
    assert seen["history"]["nodes"] == [{"type": "quantity.consumed"}]
    assert seen["quantityLedger"]["nodes"] == [{"quantity": "7"}]
