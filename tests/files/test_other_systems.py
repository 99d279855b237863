"""Files whose headings, words and layout are another system's."""

import json
from dataclasses import replace
from datetime import date

import pytest

from app.domain.core.calendar import NO_END, day_of
from app.domain.transfer import FileError, Findings, Mark, NeedsFlags, Record
from app.files.headings import Layout
from tests.files.sheets import read, workbook

GONE = Record(0, "Gone", entitlement="Pro", end_date=date(2025, 3, 31))


def stop_for(data, **options):
    with pytest.raises(NeedsFlags) as raised:
        read(data, **options)
    return str(raised.value)


def as_json(**more):
    return json.dumps([{"organizationName": "Gone", "entitlementDefinitionName": "Pro", **more}])


@pytest.mark.parametrize(
    ("data", "heading"),
    [
        ("organization,entitlement,Expires\nGone,Pro,2025-03-31", "Expires"),
        ("organization;entitlement;Ablauf\nGone;Pro;31.03.2025", "Ablauf"),
        ("organization,entitlement,,notes\nGone,Pro,31 Mar 2025,", "#3"),
        (workbook([["organization", "entitlement"], ["Gone", "Pro", date(2025, 3, 31)]]), "#3"),
        (as_json(expiresAt="2025-03-31"), "expiresAt"),
        (as_json(current_period_end=1743379200), "current_period_end"),
        (as_json(terms=[{"until": "2025-03-31T00:00:00Z"}]), "terms.0.until"),
    ],
    ids=range(7),
)
def test_an_unread_column_stops_it_and_so_does_the_end_that_is_then_missing(data, heading):
    said = stop_for(data)
    assert (f"\n  {heading}: '" in said, "=end_date" in said) == (True, False)
    [record], _ = read(data, layout=Layout({heading: "end_date"}))
    assert replace(record, end_date=day_of(record.end_date)) == GONE
    for ignored in (heading, "*", f"{heading[0].upper()}*"):
        assert "end_date:=never" in stop_for(data, layout=Layout({ignored: None}))
    for said, end in (("never", NO_END), ("term", None)):
        layout = Layout({heading: None}, values={"end_date": {"": said}})
        assert read(data, layout=layout)[0][0].end_date == end


def test_a_stop_lists_the_commonest_values_and_our_columns():
    rows = "".join(f"{n};{'Pro' if n % 3 else 'Max'};\n" for n in range(9))
    lines = stop_for(f"Subscriptions\n\nCustomer;Product;Fax\n{rows}").splitlines()
    assert lines[2:5] == [
        "  Customer: '0', '1', '2', '3', ...",
        "  Product: 'Pro' (6), 'Max' (3)",
        "  Fax: always empty",
    ]
    assert [each.split()[1] for each in lines if each.startswith("Nothing ")] == [
        "was",
        "gives",
        "says",
    ]
    assert any(each.split()[0] == "ended_at" for each in lines)


def test_a_null_end_is_no_end_only_among_our_own_keys():
    assert read(as_json(endDate=None))[0][0].end_date == NO_END
    assert "Items with no end_date (1): 1." in stop_for(
        as_json(endDate=None, fax=""), layout=Layout({"fax": None})
    )


def test_of_several_columns_the_first_flag_with_a_value_counts():
    header = "organization,entitlement,Trial,Term\n"
    rows = "A,Pro,2027-01-01,2027-02-02\nB,Pro,2027-03-03,\nC,Pro,2027-04-04,-"
    layout = Layout({"Term": "end_date", "Trial": "end_date"}, values={"end_date": {"-": ""}})
    assert [each.end_date.month for each in read(header + rows, layout=layout)[0]] == [2, 3, 4]


def test_a_pattern_leaves_our_own_headings_but_not_another_systems_id():
    data = "id,organization,entitlement,end_date,Fax\nsub_1,Gone,Pro,2025-03-31,1"
    assert read(data, layout=Layout({"*": None})) == ([GONE], Findings())
    assert "--ignore it" in read(data, layout=Layout({"f?x": None}))[1].problems[0].cause


@pytest.mark.parametrize(
    "data",
    [
        "organization,entitlement,end_date,Status\nGone,Pro,2025-03-31,revoked",
        as_json(endDate="2025-03-31", Status="revoked"),
    ],
)
def test_a_pattern_does_not_drop_a_column_that_has_one_of_our_names(data):
    assert "\n  Status: 'revoked'" in stop_for(data, layout=Layout({"*": None}))
    assert read(data, layout=Layout({"*": None, "status": None}))[0] == [GONE]


def test_the_rows_of_a_json_file_are_named_unless_nothing_else_could_be():
    rows = json.loads(as_json(endDate="2025-03-31"))
    assert read(json.dumps({"data": rows, "errors": []}))[0] == [GONE]
    for whole, path in ({"a": {"b_c": rows}}, "a.b_c"), ({"data": rows, "more": [{}]}, "data"):
        with pytest.raises(FileError, match=f"--rows: '{path}'"):
            read(json.dumps(whole))
        assert read(json.dumps(whole), rows=path)[0] == [GONE]


@pytest.mark.parametrize(("stray", "shown"), [(",,,$", "'$'"), ("```", "'```'")])
def test_a_stray_row_is_named_as_the_cause(stray, shown):
    data = f"organization,entitlement,end_date,Amount\n{stray}\nGone,Pro,2025-03-31,9"
    records, findings = read(data, layout=Layout({"Amount": None}))
    [problem] = findings.problems
    assert (records, problem.row, shown in problem.cause) == ([GONE], 2, True)


def test_columns_are_mapped_ignored_and_set():
    named = {"customer": "organization", "Plan": None, "Until": "end_date", "#4": "facet:Tier"}
    layout = Layout(named, {"entitlement": "Pro"})
    [record], findings = read("Customer,Plan,Until,\nGone,price_1,2025-03-31,gold", layout=layout)
    assert (record.facets.pop()[:2], record, findings.warnings) == (("Tier", ["gold"]), GONE, [])


@pytest.mark.parametrize(
    ("layout", "cause"),
    [
        (Layout({"Expiry": "end_date"}), "no column 'Expiry'"),
        (Layout({}, {"entitlement": "Pro"}), "for a missing column"),
        (Layout({"Who": None}, {"quantity": "many"}), "--set quantity"),
    ],
)
def test_a_flag_that_does_not_fit_the_file_is_refused(layout, cause):
    with pytest.raises(FileError, match=cause):
        read("organization,entitlement,Who\nAcme,Pro,x", layout=layout)


def test_a_status_is_read_if_mapped():
    words = ("Active", "canceled", "Expired", "past_due", "paused", "incomplete")
    data = "organization,entitlement,end_date,State\n"
    data += "".join(f"A,Pro,2025-03-31,{word}\n" for word in words)
    records, findings = read(data, layout=Layout({"State": "grantbook_status"}))
    marks = [record.grantbook_status for record in records]
    assert marks == [(), (Mark.CANCELLED,), (Mark.EXPIRED,), (), (Mark.SUSPENDED,), ()]
    assert [problem.row for problem in findings.problems] == [7]


@pytest.mark.parametrize(
    "footer", ["\n\nBy account\nMade 12/20/2026,,\n", "Total,,\n", "1,,Total\n"]
)
def test_a_footer_is_skipped_with_a_note(footer):
    table = "organization,entitlement,end_date\nGone,Pro,2025-03-31\n"
    records, findings = read(table + footer)
    [warning] = findings.warnings
    assert (records, "skipped as a footer" in warning) == ([GONE], True)
    records, findings = read(f"{table}\nLost,,\nTotal,Pro,\nAcme,Total,\n")
    assert (len(records), [each.row for each in findings.problems]) == (3, [4])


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
