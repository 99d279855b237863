import asyncio
import subprocess

import asyncpg
import pytest

from app.db.binaries import bin_dir
from app.services import erasure
from tests.support.client import MONTH, code_of, entity, facet, limit
from tests.support.databases import faults

ANN = entity("ann@acme.example") | {"displayName": "Ann Öberg"}
BOB = entity("bob@acme.example") | {"displayName": "Bob Roy"}
RANKING = """query ($id: ID!) { organization(id: $id) { usageByBeneficiary(limitKey: "credits",
    startDate: "2027-03-01", endDate: "2027-03-31")
    { nodes { beneficiary { entityId } used } } } }"""


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(erasure, "PIECE_SIZE", 4)


@pytest.fixture
def dump(database_url):
    async def run():
        command = [bin_dir(18) / "pg_dump", "--data-only", database_url]
        done = await asyncio.to_thread(subprocess.run, command, capture_output=True, check=True)
        return done.stdout.decode().lower()

    return run


@pytest.fixture
async def held(api, org, pro):
    """Acme has a row in every table that an organization can have one in."""
    await api.ok("createWebhookEndpoint", url="https://hooks.invalid/")
    await api.facet(pro, "Region")
    await api.feature("sso")
    for name in ("Small", "Large"):
        await api.plan(pro, name, term=MONTH, limits=[limit(100, "QUOTA", perBeneficiary=50)])
    await api.add_on(pro, "Boost")
    about = {"notes": "Ask ANN ÖBERG first", "sourceData": {"by": {ANN["entityId"]: [1]}}}
    given = {"beneficiaries": [ANN, BOB], "facets": [facet("Region", "eu")], **about}
    held = await api.grant(org, planName="Small", **given)
    await api.grant(org, "Boost", coveredResources=[ANN | {"displayName": "Annie O."}])
    await api.override(held, "sso", True, reason="Annie O. asked")
    await api.act("changePlan", held, planName="Large")
    await api.act("setQuantity", held, quantity=2)
    await api.act("suspendEntitlement", held, reason="mailto:ann@acme.example")
    await api.act("resumeEntitlement", held)
    for number in range(6):
        key = f"{ANN['entityId']}/{number}"
        await api.consume(org, 2, beneficiary=ANN, idempotencyKey=key, sourceData={"user": ANN})
        await api.consume(org, 1, beneficiary=BOB, idempotencyKey=f"bob-{number}")
    api.hold = await api.reserve(org, 5, beneficiary=ANN, reason="For Ann Öberg")
    start = "2027-03-10T12:00:00Z"
    ended = {"externalId": "sub_9", "status": "ENDED", "asOf": start, "periodStartsAt": start}
    await api.ok("syncEntitlement", organizationId=org, entitlementDefinitionName="Pro", **ended)
    return held


async def test_a_member_is_nowhere_in_a_dump_and_the_totals_stay(
    api, org, held, dump, database_url
):
    before, (_, cursor) = await api.balance(org), await api.feed()
    assert "ann öberg" in await dump()

    made = await api.ok("eraseEntity", organizationId=org, entity=entity(ANN["entityId"]))

    text = await dump()
    assert [each for each in ("ann@", "öberg", "annie") if each in text] == []
    assert "bob@acme.example" in text and "bob roy" in text and "bob-5" not in text
    # Its key named the member, and a retry still charges nothing.
    retry = {"beneficiary": ANN, "sourceData": {"user": ANN}}
    await api.consume(org, 2, idempotencyKey=f"{ANN['entityId']}/0", **retry)
    assert await api.balance(org) == before
    ranking = (await api.query(RANKING, id=org))["usageByBeneficiary"]["nodes"]
    used = {each["beneficiary"]["entityId"]: each["used"] for each in ranking}
    assert used == {made["deletedId"]: "12", BOB["entityId"]: "6"}
    assert (await api.feed(cursor))[0] == ["entity.erased"]
    assert await api.reason(org, beneficiary=ANN) != "GRANTED"
    assert await api.reason(org, beneficiary=BOB) == "GRANTED"
    await api.ok("commitReservation", reservationId=api.hold)
    assert await faults(database_url) == []


async def test_erasing_the_only_member_gives_nobody_else_access(api, org, pro):
    await api.grant(org, beneficiaries=[ANN])
    await api.ok("eraseEntity", organizationId=org, entity=ANN)
    assert await api.reason(org, beneficiary=BOB) != "GRANTED"


async def test_a_short_id_is_erased_as_a_member_and_left_alone_as_a_number(api, org):
    held = await api.grant_on_plan(org, grant={"notes": "42 seats"}, limits=[limit(100)])
    await api.consume(org, 42, beneficiary=entity("42"))
    made = await api.ok("eraseEntity", organizationId=org, entity=entity("42"))

    assert (await api.instance(held))["notes"] == "42 seats"
    data = (await api.history(held, "data"))[-1]["data"]
    assert (data["quantity"], data["entity"]["entityId"]) == ("42", made["deletedId"])


async def test_the_same_id_in_another_organization_stays(api, org, held, dump):
    await api.grant(await api.organization(), planName="Small", beneficiaries=[ANN])
    await api.ok("eraseEntity", organizationId=org, entity=ANN)
    assert "ann@acme.example" in await dump()


async def test_an_organization_is_nowhere_in_a_dump(api, org, held, dump, database_url, sql):
    other = await api.organization("Other")
    await api.grant(other, planName="Small")
    await api.consume(other, 7)
    bound = api.using(
        (await api.ok("createApiKey", name="Acme's", role="READ", organizationId=org))["secret"]
    )
    assert (
        await api.refused("eraseOrganization", organizationId=org) == "INVALID_STATE organizationId"
    )
    await api.ok("archiveOrganization", organizationId=org)
    _, cursor = await api.feed()

    assert (await api.ok("eraseOrganization", organizationId="external:acme"))["deletedId"] == org

    text = await dump()
    assert [each for each in ("acme", "sub_9", held) if each in text] == []
    assert text.count(org) == 2, "only its last event, and that one's delivery"
    assert (await api.feed(cursor))[0] == ["organization.erased"]
    assert code_of(await bound.raw("{ __typename }")) == "UNAUTHENTICATED"
    assert await api.available(other) == "93"
    assert await faults(database_url) == []
    with pytest.raises(asyncpg.RaiseError, match="append-only"):
        await sql.execute("DELETE FROM ledger")


@pytest.mark.parametrize("mutation", ["eraseOrganization", "eraseEntity"])
async def test_an_erasure_that_is_cut_off_after_any_piece_is_sound_and_goes_on(
    api, org, held, dump, database_url, monkeypatch, mutation, sql
):
    given = {"organizationId": org} | ({"entity": ANN} if mutation == "eraseEntity" else {})
    await api.ok("archiveOrganization", organizationId=org)
    publish, pieces = erasure.publish, []

    async def every_other_time(runtime):
        pieces.append(await publish(runtime))
        if len(pieces) % 2 == 0:
            raise ConnectionError

    monkeypatch.setattr(erasure, "publish", every_other_time)
    with pytest.raises(AssertionError, match="INTERNAL"):
        await api.call(mutation, **given)
    if mutation == "eraseOrganization":
        refusal = await api.refused("unarchiveOrganization", organizationId=org)
        assert refusal == "INVALID_STATE organizationId"
    while await sql.fetchval("SELECT count(*) FROM erasures"):
        assert await faults(database_url) == []
        if mutation == "eraseEntity":
            with pytest.raises(asyncpg.RaiseError, match="append-only"):
                await sql.execute("UPDATE ledger SET quantity = 9")
        await erasure.resume(api.state.runtime)
        api.state.runtime.real_clock.advance(minutes=1)

    assert len(pieces) > 20
    assert pieces == sorted(pieces), "the feed's end went back"
    assert "ann@" not in await dump()


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Licensed to Ann Öberg.", "Licensed to X."),
        ("Ann O\u0308berg and ANN\r\n  ÖBERG", "X and X"),
        ("?to=ann%40acme.example&name=Ann+%C3%96berg", "?to=X&name=X"),
        ("next=%2Fu%3Dann%2540acme.example%26n%3Dann%20%c3%b6berg", "next=%2Fu%3DX%26n%3DX"),
        (
            r'{"by": "to:\nann\u0040acme.example", "n": "Ann \u00d6berg"}',
            r'{"by": "to:\nX", "n": "X"}',
        ),
        (r'"{\"n\": \"Ann\\nO\\u0308berg\"}"', r'"{\"n\": \"X\"}"'),
        ("joann@acme.example and Ann Öbergs", "joann@acme.example and Ann Öbergs"),
    ],
)
async def test_a_member_is_erased_from_the_terms_however_it_is_written(text, left, api, org, pro):
    held = await api.grant(org, beneficiaries=[ANN], issuedTermsText=text)
    done = await api.ok("eraseEntity", organizationId=org, entity=entity(ANN["entityId"]))
    left = left.replace("X", done["deletedId"])
    assert await api.detail(held, "issuedTermsText") == {"issuedTermsText": left}


async def test_a_member_is_erased_from_the_terms_that_a_change_of_plan_replaced(
    api, org, pro, dump
):
    held = await api.grant(org, beneficiaries=[ANN], issuedTermsText="Signed by Ann Öberg")
    await api.plan(pro)
    await api.act("changePlan", held, planName="Standard")
    await api.ok("eraseEntity", organizationId=org, entity=entity(ANN["entityId"]))
    assert "signed by erased-" in await dump() and "berg" not in await dump()
