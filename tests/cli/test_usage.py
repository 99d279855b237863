"""`grantbook usage` and `grantbook statements`."""

import csv
import json

import openpyxl
import pytest

from tests.cli.commands import command
from tests.support.client import MONTH, entity, limit, policy

MARCH = "--from", "2027-03-01", "--to", "2027-03-31"
PRECISE = "1234567890123456.123456789"


@pytest.fixture
async def run(api, org, clock, database_url):
    quota = limit(100, "QUOTA", allowOverage=True)
    await api.grant_on_plan(org, term=MONTH, renewalPolicy=policy("AUTOMATIC"), limits=[quota])
    named = {"beneficiary": entity("007"), "attributes": [{"key": "project", "value": "=1+1"}]}
    [charge] = (await api.consume(org, "130.5", **named))["ledgerEntries"]
    await api.grant(other := await api.organization("Bolt"), planName="Standard")
    await api.consume(other, PRECISE)
    clock.advance(days=32)
    await api.statements("id")
    await api.ok("reverseQuantity", ledgerEntryId=charge["id"], quantity=20)
    clock.advance(days=1)
    await api.statements("id")
    return lambda *words: command(*words, "--database-url", database_url)


async def test_usage_is_written_by_group_and_text_stays_text(run, tmp_path):
    grouped = "usage", "credits", *MARCH, "--by", "beneficiary", "--by-attribute", "project"
    rows = list(csv.DictReader((await run(*grouped)).stdout.splitlines()))
    shown = [
        (r["organization"], r["beneficiary_id"], r["attribute:project"], r["used"]) for r in rows
    ]
    assert shown == [("Acme", "007", "'=1+1", "110.5"), ("Bolt", "", "", PRECISE)]
    await run(*grouped, "-o", file := tmp_path / "usage.xlsx")
    _, acme, bolt = openpyxl.load_workbook(file)["Usage"].rows
    assert [(c.value, c.data_type) for c in acme[-3:]] == [
        ("007", "s"),
        ("=1+1", "s"),
        (110.5, "n"),
    ]
    assert bolt[-1].value == PRECISE
    only = "--organization", "external:acme", "--attribute", "project==1+1", "--interval", "day"
    [row] = json.loads((await run("usage", "credits", *MARCH, *only, "--format", "json")).stdout)
    assert (row["start_date"], row["used"]) == ("2027-03-10", "110.5")
    assert "no feature matches 'credit'" in (await run("usage", "credit", *MARCH)).stderr


async def test_statements_are_written_in_the_order_of_issue(run):
    acme = "statements", "--organization", "external:acme"
    first, second = csv.DictReader((await run(*acme)).stdout.splitlines())
    assert (first["plan"], first["new_overage"], second["new_overage"]) == (
        "Standard",
        "30.5",
        "-20",
    )
    assert second["corrects"] == first["id"]
    for flag, count in (("--issued-from=2027-04-12", 1), ("--issued-to=2027-04-11", 2)):
        assert len(json.loads((await run("statements", flag, "--format", "json")).stdout)) == count
    assert "no organization" in (await run("statements", "--organization", "external:x")).stderr
