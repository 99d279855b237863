"""Files whose headings, words and layout are another system's."""

import json
from dataclasses import replace
from datetime import date

import pytest

from app.domain.core.calendar import day_of
from app.domain.transfer import FileError, Mark, NeedsFlags, Record
from app.files.headings import Layout
from tests.files.sheets import read, workbook

GONE = Record(0, "Gone", entitlement="Pro", end_date=date(2025, 3, 31))


def flags_for(data, **options):
    with pytest.raises(NeedsFlags) as raised:
        read(data, **options)
    return " ".join(raised.value.flags)


def as_json(**more):
    return json.dumps([{"organizationName": "Gone", "entitlementDefinitionName": "Pro", **more}])


@pytest.mark.parametrize(
    ("data", "heading"),
    [
        ("organization,entitlement,Expires\nGone,Pro,2025-03-31", "Expires"),
        ("organization,entitlement,Ablauf\nOld,Pro,\nGone,Pro,31.03.2025", "Ablauf"),
        ("organization,entitlement,,notes\nGone,Pro,31 Mar 2025,", "#3"),
        (workbook([["organization", "entitlement"], ["Gone", "Pro", date(2025, 3, 31)]]), "#3"),
        (as_json(expiresAt="2025-03-31"), "expiresAt"),
        (as_json(current_period_end=1743379200), "current_period_end"),
        (as_json(term={"until": "2025-03-31T00:00:00Z"}), "term.until"),
    ],
    ids=range(7),
)
def test_a_lost_end_stops_it_and_the_flag_shown_mends_that(data, heading):
    assert flags_for(data) == f"--map {heading}=end_date"
    record = read(data, layout=Layout({heading: "end_date"}))[0][-1]
    assert replace(record, end_date=day_of(record.end_date)) == GONE
    assert read(data, layout=Layout({heading: None}))[0][-1].end_date is None


@pytest.mark.parametrize("cell", ["01/02/2025", "Mar-25", "31 mars 2025", "2025-03"])
def test_an_end_that_could_not_be_read_is_not_lost_either(cell):
    assert flags_for(f"organization,entitlement,Fin\nGone,Pro,{cell}") == "--map Fin=end_date"


def test_other_ignored_columns_do_not_stop_it():
    rows = "Seats,Phone,Price,Order\nAcme,Pro,25,2125550100,1200.00,SO-2025-0331"
    assert len(read(f"organization,entitlement,{rows}")[1].warnings) == 4
    assert flags_for("organization,entitlement,Created\nA,Pro,2025-03-31") == "--ignore Created"


def test_the_likely_mappings_are_the_best_of_their_kind_and_no_others():
    header = "Customer,Customer ID,Product,Interval,Status,Ended At (UTC),Current Period End (UTC)"
    assert flags_for(f"Subscriptions\n{header.replace(',', ';')}\n") == (
        "--map Customer=organization --map Customer ID=external_id --map Product=entitlement "
        "--map Status=status --map Ended At (UTC)=ended_at --map Current Period End (UTC)=end_date"
    )
    assert flags_for("Account,Seats\n").endswith("--set entitlement=NAME")


def test_columns_are_mapped_ignored_and_set():
    named = {"customer": "organization", "Plan": None, "Until": "end_date", "#4": "facet:Tier"}
    layout = Layout(named, {"entitlement": "Pro"})
    [record], findings = read("Customer,Plan,Until,\nGone,price_1,2025-03-31,gold", layout=layout)
    assert (record.facets.pop()[:2], record, findings.warnings) == (("Tier", ["gold"]), GONE, [])


@pytest.mark.parametrize(
    ("layout", "cause"),
    [
        (Layout({"Expiry": "end_date"}), "no column 'Expiry'"),
        (Layout({"Who": "organization"}), "more than once"),
        (Layout({}, {"entitlement": "Pro"}), "for a missing column"),
        (Layout({}, {"quantity": "many"}), "--set quantity"),
    ],
)
def test_a_flag_that_does_not_fit_the_file_is_refused(layout, cause):
    with pytest.raises(FileError, match=cause):
        read("organization,entitlement,Who\nAcme,Pro,x", layout=layout)


def test_a_status_is_read_if_mapped_and_pointed_out_if_not():
    words = ("Active", "canceled", "Expired", "past_due", "paused", "incomplete")
    data = "organization,entitlement,State\n" + "".join(f"A,Pro,{word}\n" for word in words)
    records, findings = read(data, layout=Layout({"State": "grantbook_status"}))
    marks = [record.grantbook_status for record in records]
    assert marks == [(), (Mark.CANCELLED,), (Mark.EXPIRED,), (), (Mark.SUSPENDED,), ()]
    assert [problem.row for problem in findings.problems] == [7]
    [warning] = read(data, layout=Layout({"State": None}))[1].warnings
    assert "'canceled' in row 3" in warning and "--map State=status" in warning


@pytest.mark.parametrize("footer", ["\n\nBy account\nMade 12/20/2026,,\n", "Total,,\n"])
def test_a_footer_is_skipped_with_a_note(footer):
    table = "organization,entitlement,end_date\nGone,Pro,2025-03-31\n"
    records, findings = read(table + footer)
    [warning] = findings.warnings
    assert (records, "skipped as a footer" in warning) == ([GONE], True)
    assert len(read(f"{table}\nLost,,\nTotal,Pro,\n")[0]) == 3


def test_two_stray_quotes_are_a_problem_and_a_note_of_several_lines_is_not():
    header = "organization,entitlement,notes,end_date\n"
    [problem] = read(f'{header}A,Pro,",2027-03-31\nB,Pro,",2026-03-31\n')[1].problems
    assert problem[:2] == (2, "3")
    assert read(f'{header}A,Pro,"One, two\nthree",2027-03-31\n')[1].problems == []


def test_commas_in_a_facet_get_a_warning():
    [warning] = read('organization,entitlement,facet:M\nA,Pro,"a, b"\nB,Pro,a;b\n')[1].warnings
    assert "'a, b' is taken as one value" in warning


@pytest.mark.parametrize("data", ["organization,entitlement\n" + "A,Pro\n" * 3, "[{}, {}, {}]"])
def test_a_file_of_too_many_rows_is_refused(data):
    assert len(read(data, max_rows=3)[0]) == 3
    with pytest.raises(FileError, match="MAX_IMPORT_ROWS, 2"):
        read(data, max_rows=2)
