import asyncio
import json
import stat

from prometheus_client.parser import text_string_to_metric_families

from tests.support.client import ADMIN_KEY, limit
from tests.support.servers import grantbook, http_client, one_line

REST = "/api/workspace/entitlement-operations/entitlements/"


async def test_metrics_are_protected_bounded_and_summed_over_workers(spawn, database_url):
    server = await spawn("--database-url", database_url, "--workers", 2)
    api = server.api
    partner = await api.with_key("READ", await api.organization())
    assert (await api.http.get("/metrics")).status_code == 401
    assert (await api.http.get("/metrics", headers=partner.headers)).status_code == 403

    async def stray(n):
        async with http_client(server.url) as own_connection:
            await own_connection.get(f"/nowhere/{n}")

    await asyncio.gather(*map(stray, range(40)))
    for _ in range(4):
        async with http_client(server.url) as own_connection:
            text = (await own_connection.get("/metrics", headers=api.headers)).text
        counts = {
            (sample.labels["route"], sample.labels["status"]): sample.value
            for family in text_string_to_metric_families(text)
            for sample in family.samples
            if sample.name == "grantbook_requests_total"
        }
        assert (counts["other", "404"], counts["graphql", "200"]) == (40, 2)
        assert "nowhere" not in text


async def test_logs_are_json_with_request_ids_and_no_secrets(spawn, database_url, sql):
    server = await spawn("--database-url", database_url, env={"GRANTBOOK_LOG_LEVEL": "debug"})
    api = server.api
    key = (await api.with_key("READ")).token
    await api.http.get(
        REST + "x", params={"access_token": key}, headers={"x-request-id": "trace-1"}
    )
    hostile = await api.http.get("/healthz", headers={"x-request-id": 'a" "b'})
    await sql.execute("ALTER TABLE api_keys RENAME TO elsewhere")
    failed = await api.post("query Keys { apiKeys { totalCount } }")
    broken = await api.http.get(REST + "x", params={"access_token": "gbk_mistyped"})
    await server.stop()

    assert broken.status_code == 500
    for secret in (key, ADMIN_KEY, "gbk_mistyped"):
        assert secret not in server.output
    lines = [json.loads(line) for line in server.output.partition("curl")[2].splitlines()[1:]]
    by_request = {}
    for line in lines:
        by_request.setdefault(line.get("request_id"), []).append(line)
    [traced] = by_request["trace-1"]
    assert (traced["route"], traced["status"], traced["caller"]) == (
        "entitlement_detail",
        404,
        "READ",
    )
    assert '"' not in hostile.headers["x-request-id"]
    cause, answer = by_request[failed.headers["x-request-id"]]
    assert "api_keys" in cause["exception"]
    assert (answer["operation"], answer["errors"]) == ("Keys", ["INTERNAL_SERVER_ERROR"])


async def test_a_backup_restores_whole_with_its_keys_cursors_and_retries(spawn, tmp_path):
    old, new, file = tmp_path / "old", tmp_path / "new", tmp_path / "grantbook.dump"
    api = (await spawn("--data-dir", old)).api
    org = await api.organization()
    granted = await api.grant_on_plan(org, limits=[limit(10)])
    _, cursor = await api.feed()
    spent = await api.consume(org, 3, idempotencyKey="k")
    token = (await api.ok("createOrganizationToken", organizationId=org))["token"]
    detail = await api.detail(granted)
    assert (await grantbook("backup", file, "--data-dir", old)).returncode == 0
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert "exists" in one_line(await grantbook("backup", file, "--data-dir", old))
    assert "not empty" in one_line(await grantbook("restore", file, "--data-dir", old))
    (cut := tmp_path / "cut.dump").write_bytes(file.read_bytes()[:-400])
    assert "cut short" in one_line(await grantbook("restore", cut, "--data-dir", new))
    assert (await grantbook("restore", file, "--data-dir", new)).returncode == 0

    restored = (await spawn("--data-dir", new)).api
    assert await restored.detail(granted) == detail
    assert await restored.using(token).reason(org) == "GRANTED"
    assert await restored.consume(org, 3, idempotencyKey="k") == spent
    await restored.act("revokeEntitlement", granted)
    since, _ = await restored.feed(cursor)
    assert since == ["quantity.consumed", "entitlement.revoked"]
