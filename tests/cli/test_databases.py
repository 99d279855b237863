"""A command changes only the database that it was asked to, and only as it was asked to."""

import pytest

from tests.cli.commands import command
from tests.cli.test_backups import execute, is_empty, state
from tests.support import ROOT
from tests.support.client import limit
from tests.support.servers import grantbook, one_line

CATALOG, CUSTOMERS = ROOT / "examples" / "catalog.yaml", ROOT / "examples" / "customers.csv"
NEW_KEY = ("keys", "create", "--name", "a", "--role", "READ")
CREATING = [NEW_KEY, ("catalog", "apply", CATALOG), ("import", CUSTOMERS, "--create-definitions")]
OTHERS = [
    ("keys", "list"),
    ("keys", "revoke", "x"),
    ("keys", "rotate-license"),
    ("catalog", "export"),
    ("catalog", "migrate", "Workspace", "--from", "Team"),
    ("export",),
    ("verify",),
    ("webhooks", "resume"),
]
DRY_RUNS = [(*each, "--dry-run") for each in CREATING[1:]]
REFUSED = [(*NEW_KEY, "--organization", "external:nobody"), ("import", CUSTOMERS)]


async def test_only_migrate_upgrades_a_database(empty_database_url):
    url = empty_database_url
    await execute(url, (ROOT / "tests" / "released" / "0.2.0" / "data.sql").read_text())
    before = await state(url)
    for words in CREATING + DRY_RUNS + OTHERS:
        assert "run `grantbook migrate`" in one_line(await command(*words, "--database-url", url))
    assert await state(url) == before
    assert "Applied 0012" in (await command("migrate", "--database-url", url)).stdout


async def test_no_database_is_made_where_no_grantbook_setting_points(
    empty_database_url, default_folder, tmp_path, monkeypatch
):
    everything = [*CREATING, *DRY_RUNS, *OTHERS, ("backup", tmp_path / "backup")]
    for words in everything:
        assert f"no database in {default_folder}" in one_line(await command(*words))
    monkeypatch.setenv("DATABASE_URL", empty_database_url)
    for words in everything:
        assert "no Grantbook tables" in one_line(await command(*words))
    assert await is_empty(empty_database_url)
    assert not default_folder.parent.exists()
    assert (await command("migrate")).returncode == (await command(*NEW_KEY)).returncode == 0


async def test_a_dry_run_or_a_refusal_leaves_a_blank_database_blank(empty_database_url):
    for words in DRY_RUNS + REFUSED:
        result = await command(*words, "--database-url", empty_database_url)
        assert result.returncode == (words in REFUSED), result.stderr
        assert await is_empty(empty_database_url)
    assert (await command(*CREATING[2], "--database-url", empty_database_url)).returncode == 0
    assert (await state(empty_database_url))["entitlements"]


@pytest.mark.parametrize("words", [DRY_RUNS[0], REFUSED[0], ("verify",)])
async def test_nor_does_it_leave_a_folder(tmp_path, words):
    result = await command(*words, "--data-dir", tmp_path / "new" / "data")
    assert result.returncode == (words not in DRY_RUNS)
    assert list(tmp_path.iterdir()) == []


async def test_a_grantbook_setting_outranks_another_apps_url(empty_database_url, tmp_path):
    env = {"DATABASE_URL": empty_database_url, "GRANTBOOK_DATA_DIR": str(tmp_path / "data")}
    assert "Made a new database" in (await grantbook(*CREATING[1], env=env)).stderr
    assert "Workspace" in (await grantbook("catalog", "export", env=env)).stdout
    assert await is_empty(empty_database_url)
    assert [each.name for each in tmp_path.iterdir()] == ["data"]


async def test_an_empty_folder_never_stands_in_for_the_grantbook_at_that_url(
    database_url, tmp_path
):
    env = {"DATABASE_URL": database_url, "GRANTBOOK_DATA_DIR": str(tmp_path)}
    for words in (("serve", "--port", 0), NEW_KEY):
        assert "set GRANTBOOK_DATABASE_URL" in one_line(await grantbook(*words, env=env))
    assert list(tmp_path.iterdir()) == []


async def test_a_refused_first_cap_leaves_the_catalog_alone(api, org, database_url):
    await api.grant_on_plan(org, limits=[limit(10)])
    before, cap = await state(database_url), {"limitKey": "credits", "quantity": 5}
    refusal = await api.refused("setCap", organizationId="external:nobody", **cap)
    assert refusal == "NOT_FOUND organizationId"
    refusal = await api.refused("setCap", organizationId=org, idempotencyKey="\n", **cap)
    assert refusal == "INVALID_INPUT idempotencyKey"
    assert await state(database_url) == before
