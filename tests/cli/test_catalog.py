from tests.support.catalogs import EVERY_FIELD, export
from tests.support.servers import grantbook


async def test_a_file_is_previewed_applied_and_exported(api, database_url, tmp_path):
    file, database = tmp_path / "catalog.yaml", ("--database-url", database_url)
    file.write_text(EVERY_FIELD, encoding="utf-16", newline="\r\n")
    dry = await grantbook("catalog", "apply", file, "--dry-run", *database)
    assert "+ plan 'Pro' of 'App'\n" in dry.stdout
    assert dry.stdout.endswith("Changes to make: 18. Nothing was written.\n")
    assert "App" not in await export(api)
    assert "Changes made: 18." in (await grantbook("catalog", "apply", file, *database)).stdout
    await grantbook("catalog", "export", "-o", file, "--force", *database)
    assert file.read_text() == EVERY_FIELD


async def test_an_unreadable_file_fails_without_making_a_database(tmp_path):
    (file := tmp_path / "catalog.yaml").write_text("features:\n\tsso: BOOLEAN\n")
    result = await grantbook("catalog", "apply", file, "--data-dir", tmp_path / "data")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith("Line 2: ")
    assert not (tmp_path / "data").exists()
