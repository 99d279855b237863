import pytest

from app.db.connection import connect
from app.services.verification import verify
from tests.support.client import MONTH, entity, limit
from tests.support.servers import grantbook

ROLLING = {"resetEvery": {"count": 1, "unit": "MINUTE"}, "rollover": {"windows": 1}}


@pytest.fixture
async def books(api, org, clock):
    seats = {"beneficiaries": [entity("ann"), entity("bob")]}
    granted = await api.grant_on_plan(org, term=MONTH, limits=[limit(100)], grant=seats)
    await api.act("renewEntitlement", granted)
    charge = (await api.consume(org, 10))["ledgerEntries"][0]["id"]
    await api.ok("reverseQuantity", ledgerEntryId=charge, quantity=4)
    await api.reserve(org, 5)
    base = (await api.instance(granted))["entitlementDefinitionId"]
    await api.add_on(base, "Extra", limits=[limit(9, "QUOTA", "calls", **ROLLING)])
    added = await api.grant(org, "Extra")
    for amount in (2, 3):
        await api.override(added, "calls", 5 + amount)
        await api.act("setQuantity", added, quantity=amount)
        await api.consume(org, amount, limitKey="calls", beneficiary=entity("ann"))
        clock.advance(minutes=1)
    return granted


async def test_verify_names_a_corrupted_counter_and_fails(books, database_url, sql):
    clean = await grantbook("verify", "--database-url", database_url)
    assert (clean.returncode, "1 of 1" in clean.stderr) == (0, True)
    await sql.execute("UPDATE counters SET used = used + 1 WHERE limit_key = 'credits'")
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
        ("UPDATE entitlements SET max_beneficiaries = 7", "it has 7 seats"),
        ("UPDATE entitlements SET parent_id = NULL", "not its plan's base"),
        ("UPDATE entitlements SET revoked_at = now() WHERE number = 1", "parent is revoked"),
        ("UPDATE entitlements SET changes_at = now()", "scheduled change"),
        ("UPDATE quantities SET sequence = -sequence", "quantities are out of order"),
        ("UPDATE overrides SET ends_at = NULL", "overlaps the next"),
        ("UPDATE overrides SET number = NULL, text = 'x'", "is not a METERED"),
        ("UPDATE member_counters SET taken = 1", "'user:ann' has taken 1"),
        (
            "UPDATE counters SET carried = '{1}' WHERE window_number = 2",
            "carried is 1, but earlier windows give 5",
        ),
        ("UPDATE entitlements SET is_exclusive = false", "one-instance flag"),
    ],
)
async def test_each_invariant_is_checked(books, database_url, sql, corruption, fault):
    await sql.execute(corruption)
    async with connect(database_url) as connection:
        faults = [found async for step in verify(connection) for found in step.faults]
    assert any(fault in found for found in faults), faults
