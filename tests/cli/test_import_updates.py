from datetime import date, timedelta

import pytest

from app.services.core.session import system_clock
from tests.cli.commands import command
from tests.support.client import MONTH, entity, facet, limit, policy
from tests.support.databases import faults

HEADER = "external_id,entitlement"
ACME = "external:acme"


def day(offset):
    return str(system_clock().date() + timedelta(days=offset))


@pytest.fixture
def clock():
    return system_clock


@pytest.fixture
async def load(database_url, tmp_path):
    async def run(text, *flags):
        (file := tmp_path / "my rows.csv").write_text(text)
        return await command("import", file, "--database-url", database_url, *flags)

    yield run
    assert await faults(database_url) == []


async def test_another_systems_file_goes_in_once_its_columns_are_mapped(api, pro, load):
    text = "Customer,Product,Expires,Seats\nGone Ltd,Pro,2025-03-31,25\n"
    assert ((await load(text)).returncode, await api.listed()) == (1, [])
    maps = "Customer=organization", "Product=entitlement", "Expires=end_date", "Seats=quantity"
    await load(text, *(f"--map={each}" for each in maps))
    [held] = await api.listed(states=["EXPIRED"])
    assert await api.detail(held, "quantity") == {"quantity": 25}


@pytest.mark.parametrize(
    ("first", "second", "warning"),
    [
        (f"unpaid,,{day(9)}", f"active,,{day(40)}", "#1 stays suspended"),
        (f"canceled,,{day(9)}", f"active,,{day(9)}", "#1 stays cancelled"),
        (f"active,,{day(9)}", f"active,{day(9)},{day(40)}", "access stops until then"),
        ("active,,never", f"canceled,,{day(9)}", None),
        (f"active,,{day(9)}", "canceled,,", None),
    ],
    ids=["suspended", "cancelled", "later start", "end and cancel", "cancel alone"],
)
async def test_an_update_warns_of_a_lockout_and_of_nothing_untrue(
    pro, load, first, second, warning
):
    header = f"{HEADER},grantbook_status,start_date,end_date\nacme,Pro,"
    await load(header + first)
    said = (await load(header + second, "--update")).stderr
    assert warning in said if warning else said == ""


async def test_a_json_key_named_plan_is_the_plan(api, pro, load):
    await api.plan(pro, "Team")
    await load('[{"organizationName": "Acme", "plan": "Team"}]', "--set=entitlement=Pro")
    [held] = await api.listed()
    assert await api.detail(held, "plan { name }") == {"plan": {"name": "Team"}}


async def test_a_grant_that_lost_its_end_is_corrected(api, pro, load):
    await load(f"{HEADER}\nacme,Pro\n")
    mended = f"{HEADER},end_date\nacme,Pro,2025-03-31\n"
    assert "--update" in (await load(mended)).stderr
    _, cursor = await api.feed()

    dry = await load(mended, "--update", "--dry-run")
    assert "end_date from never to 2025-03-31" in dry.stdout
    assert (await api.reason(ACME), await api.feed(cursor)) == ("GRANTED", ([], cursor))

    assert "Changed: 1." in (await load(mended, "--update")).stdout
    assert await api.reason(ACME) == "EXPIRED"
    assert "Already there: 1. Changed: 0." in (await load(mended, "--update")).stdout


async def test_all_that_differs_is_changed_and_usage_stays(api, org, pro, load):
    await api.facet(pro, "Region")
    await api.plan(pro, "Small", limits=[limit(10, "QUOTA")])
    await api.plan(pro, "Large", limits=[limit(100, "QUOTA")], facets=[facet("Region", "us")])
    held = await api.grant(org, planName="Small", endDate=day(30), facets=[facet("Region", "eu")])
    await api.consume(org, 4)
    rows = (
        f"{HEADER},id,plan,quantity,start_date,end_date,notes,facet:Region,facet:New\n"
        f"acme,Pro,{held},Large,3,{day(-9)},{day(20)},Moved,eu,x\n"
    )

    done = await load(rows, "--update", "--create-definitions")
    assert "plan from 'Small' to 'Large'" in done.stdout, done.stderr
    shown = await api.instance(
        held, "startDate endDate notes facetInstances { values } runtime { quantity }"
    )
    assert shown == {
        "startDate": day(-9),
        "endDate": day(20),
        "notes": "Moved",
        "facetInstances": [{"values": ["eu"]}, {"values": ["x"]}],
        "runtime": {"quantity": 3},
    }
    assert await api.available(org) == "96"
    assert await api.reason(org, at=f"{day(-5)}T00:00:00Z") == "GRANTED"
    assert "Changed: 0." in (await load(rows, "--update")).stdout


async def test_both_dates_move_past_the_old_end(api, org, pro, load):
    await api.grant(org, startDate=day(-20), endDate=day(-10))
    await load(f"{HEADER},start_date,end_date\nacme,Pro,{day(5)},{day(9)}\n", "--update")
    reasons = [await api.reason(org, at=f"{day(n)}T12:00:00Z") for n in (-15, 0, 7, 10)]
    assert reasons == ["NOT_STARTED", "NOT_STARTED", "GRANTED", "EXPIRED"]


async def test_one_change_that_the_api_refuses_undoes_them_all(api, org, pro, load):
    await api.plan(pro, "Seats", maxBeneficiaries=1)
    held = await api.grant(
        org, planName="Seats", quantity=2, beneficiaries=[entity("a"), entity("b")]
    )
    rows = f"{HEADER},plan,quantity,end_date\nnew,Pro,none,,\nacme,Pro,,1,{day(5)}\n"
    for flags in (["--dry-run"], []):
        refused = await load(rows, "--update", *flags)
        assert (refused.returncode, "row 3, column quantity:" in refused.stderr) == (1, True)
    assert (await api.listed(), (await api.instance(held))["endDate"]) == ([held], None)


async def test_an_automatic_renewal_is_no_difference_until_the_row_is_cancelled(api, pro, load):
    await api.plan(pro, "Monthly", term=MONTH, renewalPolicy=policy("AUTOMATIC"))
    rows = f"{HEADER},plan,start_date,end_date,Status\nacme,Pro,Monthly,{day(-50)},{day(-20)},"
    flags = "--update", "--map", "Status=status"
    await load(rows + "active", *flags, "--past-ends=renewed")
    assert "Changed: 0." in (await load(rows + "active", *flags)).stdout
    assert await api.reason(ACME) == "GRANTED"

    await load(rows + "canceled", *flags)
    assert await api.reason(ACME) == "EXPIRED"
    assert "Changed: 0." in (await load(rows + "canceled", *flags)).stdout


@pytest.mark.parametrize(
    ("end", "status"),
    [("", "canceled"), ("", "expired"), (str(date.max), "ended"), (day(9), "expired")],
)
async def test_a_former_customers_row_that_would_give_access_is_a_problem(pro, load, end, status):
    rows = f"{HEADER},end_date,grantbook_status\nacme,Pro,{end},{status}\n"
    assert (await load(rows)).stderr.startswith("row 2, column end_date:")
    await load(f"{HEADER}\nacme,Pro\n")
    assert "row 2, column end_date:" in (await load(rows, "--update")).stderr


async def test_an_edited_row_of_several_instances_is_not_guessed_at(api, org, load):
    await api.definition("Pack", allowMultipleInstances=True)
    held = await api.grant(org, "Pack")
    done = await load(f"{HEADER},end_date\nacme,Pack,{day(5)}\n", "--update", "--dry-run")
    assert f"give the row the id {held}" in done.stderr
