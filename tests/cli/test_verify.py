import pytest

from app.db.connection import connect
from app.services.verification import verify
from tests.support.client import MONTH, entity, limit
from tests.support.servers import grantbook


@pytest.fixture
async def books(api, org):
    seats = {"beneficiaries": [entity("ann"), entity("bob")]}
    granted = await api.grant_on_plan(org, term=MONTH, limits=[limit(100)], grant=seats)
    await api.act("renewEntitlement", granted)
    charge = (await api.consume(org, 10))["ledgerEntries"][0]["id"]
    await api.ok("reverseQuantity", ledgerEntryId=charge, quantity=4)
    await api.reserve(org, 5)
    return granted


async def test_verify_names_a_corrupted_counter_and_fails(books, database_url, sql):
    clean = await grantbook("verify", "--database-url", database_url)
    assert (clean.returncode, "1 of 1" in clean.stderr) == (0, True)
    await sql.execute("UPDATE counters SET used = used + 1")
    result = await grantbook("verify", "--database-url", database_url)
    assert result.returncode == 1
    assert result.stdout == (
        f"MISMATCH entitlement #1 ({books}), limit 'credits', window 1: "
        "used is 7, but the ledger gives 6\n"
    )


@pytest.mark.parametrize(
    ("corruption", "fault"),
    [
        ("UPDATE counters SET reserved = 0", "reserved is 0"),
        ("UPDATE counters SET adjusted = 9", "adjusted is 9"),
        ("UPDATE reservations SET status = 'RELEASED'", "is RELEASED for 5"),
        (
            "ALTER TABLE ledger DISABLE TRIGGER ledger_is_append_only;"
            "UPDATE ledger SET quantity = 11 WHERE operation = 'REVERSE'",
            "charged 10, but 11",
        ),
        ("UPDATE periods SET ends_at = NULL WHERE sequence = 1", "period 1 overlaps"),
        ("UPDATE entitlements SET ends_at = NULL", "not that of its last period"),
        ("UPDATE entitlements SET suspended_at = now()", "suspensions"),
        ("UPDATE entitlements SET max_beneficiaries = 1", "2 beneficiaries on 1 seats"),
        ("UPDATE entitlements SET is_exclusive = false", "one-instance flag"),
    ],
)
async def test_each_invariant_is_checked(books, database_url, sql, corruption, fault):
    await sql.execute(corruption)
    async with connect(database_url) as connection:
        faults = [found async for step in verify(connection) for found in step.faults]
    assert any(fault in found for found in faults), faults
