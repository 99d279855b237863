"""A real primary and a real streaming replica."""

import asyncio
import signal
import time
from contextlib import AsyncExitStack

import pytest

from app.db.connection import connect
from app.db.migrations import migrate
from app.db.replicas import Place
from app.services.core.session import system_clock
from app.settings import Settings
from tests.cli.test_backups import succeeds
from tests.support import eventually
from tests.support.client import code_of, limit
from tests.support.postgres import postgres
from tests.support.servers import in_process

CHECK = """{ checkAccess(input: {organizationId: "external:acme", entitlementDefinitionName: "Pro"})
    { allowed } }"""
REVOKE = """mutation ($id: ID!) { revokeEntitlement(input: {entitlementId: $id})
    { runtimeEntitlement { effectiveState periods { nodes { status } } } } }"""


class Pair:
    async def start(self, stack, lag):
        self.primary = await stack.enter_async_context(postgres())
        async with connect(self.primary.url) as connection:
            await migrate(connection)
        self.replica = await standby_of(stack, self.primary)
        options = {"replica_urls": [self.replica.url], "replica_max_lag_seconds": lag}
        serving = in_process(self.primary.url, system_clock, run_jobs=True, **options)
        self.api = await stack.enter_async_context(serving)
        self.org = await self.api.organization(externalId="acme")
        self.held = await self.api.grant_on_plan(self.org, limits=[limit(10)])
        self.reader = await self.api.with_key("READ")
        await self.caught_up()
        return self

    async def readiness(self):
        return (await self.api.http.get("/readyz")).json()

    async def caught_up(self):
        since = time.monotonic()

        async def has():
            return self.api.state.runtime.replicas.all[0].fresh_at > since

        await eventually(has)

    async def pause(self):
        await self.replica.execute("SELECT pg_wal_replay_pause(); SELECT pg_sleep(0.3)")

    async def allowed(self, api=None, **more):
        return (await (api or self.api).post(CHECK, **more)).json()["data"]["checkAccess"][
            "allowed"
        ]


@pytest.fixture
async def pair():
    async with AsyncExitStack() as stack:
        yield lambda lag: Pair().start(stack, lag)


async def test_a_paused_replica_answers_only_within_the_bound_and_never_past_a_marker(pair):
    it = await pair(3)
    api = it.api
    await it.pause()
    reply = await api.post(REVOKE, {"id": it.held})
    assert reply.json()["data"]["revokeEntitlement"]["runtimeEntitlement"] == {
        "effectiveState": "REVOKED",
        "periods": {"nodes": [{"status": "ENDED"}]},
    }
    marker, revoked_at = reply.json()["extensions"]["readAfter"], time.monotonic()

    # Together, so that they would share a statement if they could.
    answers = [it.allowed(extensions={"readAfter": each}) for each in [None, marker] * 5]
    assert await asyncio.gather(*answers) == [True, False] * 5
    marked = api.using(api.token)
    marked.headers["x-read-after"] = reply.headers["x-read-after"]
    assert not await it.allowed(marked)
    assert (await api.feed())[0][-1] == "entitlement.revoked"
    assert (
        code_of((await api.post(CHECK, extensions={"readAfter": "soon"})).json()) == "BAD_REQUEST"
    )

    await asyncio.sleep(revoked_at + 3 - time.monotonic())
    assert not await it.allowed()
    [shown] = (await it.readiness())["replicas"]
    assert (shown["role"], shown["isInUse"], shown["lagSeconds"] >= 3) == ("replica", False, True)
    metrics = (await api.http.get("/metrics", headers=api.headers)).text
    assert 'grantbook_replica_role{replica="1",role="replica"} 1.0' in metrics
    assert 'grantbook_replica_lag_seconds{replica="1"}' in metrics

    await it.replica.execute("SELECT pg_wal_replay_resume()")
    await it.caught_up()
    assert (await it.readiness())["replicas"][0]["isInUse"]
    await it.replica.stop(signal.SIGQUIT)
    assert not await it.allowed()


async def test_a_revoked_key_stops_though_the_replica_has_not_heard(pair):
    it = await pair(60)
    assert await it.allowed(it.reader)
    await it.pause()
    await it.primary.execute("UPDATE api_keys SET revoked_at = now()")
    await asyncio.sleep(2.1)
    assert (await it.reader.post(CHECK)).status_code == 401

    await it.primary.stop(signal.SIGQUIT)
    assert (await it.reader.post(CHECK)).status_code == 503


async def test_checks_go_on_without_a_primary_until_the_bound(pair):
    it = await pair(4)
    await it.primary.stop(signal.SIGQUIT)
    stopped_at = time.monotonic()

    assert await it.allowed(it.reader)
    assert (await it.readiness())["status"] == "read-only"
    assert code_of(await it.api.raw(REVOKE, id=it.held)) == "UNAVAILABLE"
    await asyncio.sleep(stopped_at + 4 - time.monotonic())
    assert code_of(await it.reader.raw(CHECK)) == "UNAVAILABLE"
    assert (await it.api.http.get("/readyz")).status_code == 503


async def outrun(primary):
    """Moves its position in the log far past any other's."""
    for _ in range(6):
        await primary.execute("CREATE TABLE noise (); DROP TABLE noise; SELECT pg_switch_wal()")


async def standby_of(stack, primary):
    standby = await stack.enter_async_context(postgres(create=False))
    await standby.run("pg_basebackup", "-R", "-N", "-c", "fast", "-d", primary.url)
    await standby.start()
    return standby


@pytest.mark.parametrize("move", ["restore", "promotion"])
async def test_a_standby_of_a_former_primary_is_never_asked(move, pair, tmp_path):
    it = await pair(60)
    async with AsyncExitStack() as stack:
        if move == "restore":
            new = await stack.enter_async_context(postgres())
            await succeeds("backup", tmp_path / "backup", it.primary.url)
            await succeeds("restore", tmp_path / "backup", new.url)
        else:
            new = await standby_of(stack, it.primary)
            await new.execute("SELECT pg_promote()")
        follower = await standby_of(stack, new)
        await outrun(it.primary)
        options = {"replica_urls": [it.replica.url, follower.url], "replica_max_lag_seconds": 60}
        api = await stack.enter_async_context(in_process(new.url, system_clock, True, **options))

        async def is_sorted_out():
            shown = (await api.http.get("/readyz")).json()["replicas"]
            found = [(each["role"], each["isInUse"]) for each in shown]
            return found == [("foreign", False), ("replica", True)]

        await eventually(is_sorted_out)
        marker = (await api.post(REVOKE, {"id": it.held})).json()["extensions"]["readAfter"]
        for _ in range(10):
            assert not await it.allowed(api, extensions={"readAfter": marker})
        # Nor does a server that is still on the old primary take the marker for one of its own.
        replicas = it.api.state.runtime.replicas
        assert replicas.source() is replicas.all[0] is not replicas.source(int(marker))


async def test_a_standby_that_follows_another_timeline_grows_stale(pair):
    it = await pair(60)
    [replica] = it.api.state.runtime.replicas.all
    # The worst case: the fork and the write fall between the same two heartbeats.
    await it.primary.execute("UPDATE heartbeat SET beat = beat + 10000")
    async with AsyncExitStack() as stack:
        rival = await standby_of(stack, it.primary)
        await it.replica.stop()
        await rival.execute("SELECT pg_sleep(0.5); SELECT pg_promote()")
        forked_at = time.monotonic()
        await outrun(rival)
        await it.replica.start(primary_conninfo=rival.url)
        marker = (await it.api.post(REVOKE, {"id": it.held})).json()["extensions"]["readAfter"]

        async def is_ahead():
            return replica.status and replica.status.place.position > Place.of(int(marker)).position

        await eventually(is_ahead)
        assert await it.allowed(), "It is still within the bound."
        assert not await it.allowed(extensions={"readAfter": marker})
        assert replica.fresh_at < forked_at


async def test_a_replica_that_has_caught_up_answers_for_a_marker(pair):
    it = await pair(60)
    marker = (await it.api.post(REVOKE, {"id": it.held})).json()["extensions"]["readAfter"]
    await it.caught_up()
    await it.primary.stop(signal.SIGQUIT)
    assert not await it.allowed(extensions={"readAfter": marker})


async def test_a_write_is_answered_though_the_primary_will_not_say_where_its_log_is(pair):
    it = await pair(60)
    await it.primary.execute(
        """CREATE ROLE tenant LOGIN; GRANT ALL ON ALL TABLES IN SCHEMA public TO tenant;
        REVOKE EXECUTE ON FUNCTION pg_current_wal_lsn FROM PUBLIC"""
    )
    primary, replica = (n.url.replace("postgres@", "tenant@") for n in (it.primary, it.replica))
    async with in_process(primary, system_clock, True, replica_urls=[replica]) as api:
        reply = (await api.post(REVOKE, {"id": it.held})).json()
        assert "errors" not in reply
        assert not await it.allowed(api, extensions=reply["extensions"])

        async def is_explained():
            [shown] = (await api.http.get("/readyz")).json()["replicas"]
            return "pg_current_wal_lsn" in shown.get("cause", "") and not shown["isInUse"]

        await eventually(is_explained)


async def test_the_feed_shows_nothing_that_a_failover_could_lose():
    async with postgres() as primary:
        async with connect(primary.url) as connection:
            await migrate(connection)

        async def wait_for_standby(name):
            await primary.execute(f"ALTER SYSTEM SET synchronous_standby_names = '{name}'")
            await primary.execute("SELECT pg_reload_conf(), pg_sleep(0.3)")

        async with in_process(primary.url, system_clock, statement_timeout_seconds=1) as api:
            await api.organization()
            await wait_for_standby("away")
            for _ in range(2):
                assert code_of(await api.raw("{ events { nodes { id } } }")) == "UNAVAILABLE"
            await wait_for_standby("")
            assert (await api.feed())[0] == ["organization.created"]


async def test_another_database_is_never_taken_for_a_replica(serve, cluster):
    async with cluster.database(migrated=False) as other:
        async with connect(other) as connection:
            await migrate(connection)
        api = await serve(run_jobs=True, replica_urls=[other])

        async def is_seen():
            [shown] = (await api.http.get("/readyz")).json()["replicas"]
            return shown == {"role": "foreign", "lagSeconds": None, "isInUse": False}

        await eventually(is_seen)


async def test_with_no_replicas_a_write_has_no_marker_and_one_is_ignored(api):
    reply = await api.post('mutation { createOrganization(input: {name: "A"}) { __typename } }')
    assert "extensions" not in reply.json() and "x-read-after" not in reply.headers
    assert (await api.post("{ __typename }", extensions={"readAfter": "9" * 18})).is_success


def test_the_setting_lists_urls_that_may_have_several_hosts():
    urls = ["postgresql://a:1,b:2/x", "postgres://c/x"]
    assert Settings(replica_urls=", ".join(urls)).replica_urls == urls


async def test_a_snapshot_is_read_from_a_node_that_has_reached_its_cursor(pair):
    it = await pair(60)
    await it.pause()
    await it.api.act("revokeEntitlement", it.held)
    cursor = (await it.api.query("{ changes { cursor } }"))["cursor"]
    query = """query ($after: String)
        { snapshot(organizationId: "external:acme", after: $after) { features { allowed } } }"""
    answers = await asyncio.gather(*(it.api.query(query, after=each) for each in (None, cursor)))
    assert [each["features"][0]["allowed"] for each in answers] == [True, False]
