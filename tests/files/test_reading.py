import io
import json
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from app.domain.catalog.features import GivenValue
from app.domain.core.calendar import NO_END, day_of
from app.domain.transfer import FileError, Findings, Record, RecordFacet, RecordOverride
from app.files import dates, formats
from tests.files.sheets import read, workbook
from tests.support import UNKNOWN_ID

HEADER = "organization,external_id,entitlement,end_date,facet:Modules"
ROW = "Bergström Café,007,Pro,2027-03-31,a|b"
CLEAN = f"{HEADER}\n{ROW}\n"
EXPECTED = Record(
    0,
    "Bergström Café",
    "007",
    "Pro",
    end_date=date(2027, 3, 31),
    facets=[RecordFacet("Modules", ["a", "b"], 4)],
)


SAVED_FORMS = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";"),
    "unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "headings": f" ORGANISATION ,External ID,Entitlement*,end-Date, Facet : Modules\n{ROW}",
    "title and gaps": f"Customers, 2027\n\n,,,,\n{HEADER}\n\n{ROW}\n,,,,\n{HEADER.title()}\n\x1a",
    "padding": f'{HEADER},\n "Bergström Café", ="007" , Pro\xa0,31 Mar 2027, a | b |,\n',
    "workbook": workbook(
        [["Read me first"]],
        [
            ["Title"],
            [],
            HEADER.split(","),
            ["Bergström Café", 7, "Pro", date(2027, 3, 31), "a|b"],
        ],
        number_format="000",
    ),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_a_file_as_people_save_it_reads_like_a_clean_one(form):
    records, findings = read(SAVED_FORMS[form])
    assert (records, findings.problems) == ([EXPECTED], [])
    assert len(findings.warnings) == (form == "workbook")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Café", "cp1252"), ("Ромашка", "cp1251"), ("Łódź Spółka", "cp1250"), ("株式会社", "cp932")],
)
def test_a_code_page_is_asked_for(name, encoding):
    data = f"organization,entitlement\n{name},Pro\n".encode(encoding)
    with pytest.raises(FileError, match=r"Line 2 .*--encoding"):
        read(data)
    assert read(data, encoding=encoding)[0][0].organization == name


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        ("", {}, "empty"),
        ("organization;entitlment\n", {}, "entitlment: always empty"),
        (b"PGDMP\x01\x0f", {}, "restore"),
        (b"PK\x03\x04".ljust(30) + b"grantbook-backup", {}, "restore"),
        ("organization,entitlement,Organization\n", {}, "more than once"),
        (f'{CLEAN}"Acme,1,Pro\n', {}, "Row 3 has a quotation mark"),
        (CLEAN.encode() + b"\xff", {}, "Line 3 is not valid utf-8"),
        (CLEAN, {"encoding": "klingon"}, "--encoding"),
        (CLEAN, {"max_bytes": 10}, "MAX_IMPORT_BYTES"),
        (SAVED_FORMS["workbook"], {"max_unpacked_bytes": 1000}, "MAX_IMPORT_UNPACKED_BYTES"),
        (SAVED_FORMS["workbook"][:-100], {}, "not a readable"),
        (workbook([HEADER.split(",")], [HEADER.split(",")]), {}, "--sheet"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), {}, "password"),
        ('[{"notes": "a"}, ', {}, "not a JSON array"),
        ('[{"notes": "a"}] []', {}, "Extra data"),
        ('{"notes": "a", "facetInstances": [{}]}', {}, "one object"),
        ('[{"endDate": null, "EndDate": "2027-01-01"}]', {}, "twice"),
        ("[" * 100_000, {}, "not a JSON array"),
        (f"{CLEAN}external_id,organization,entitlement\n", {}, "Row 3 is a second header"),
    ],
    ids=range(19),
)
def test_an_unreadable_file_names_its_cause(data, options, cause):
    with pytest.raises(FileError, match=cause):
        read(data, **options)


def test_an_xml_bomb_is_refused():
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(SAVED_FORMS["workbook"])) as good,
        zipfile.ZipFile(file, "w") as bad,
    ):
        for name in good.namelist():
            entities = b'<!DOCTYPE x [<!ENTITY a "aaaa">]>' if "sheet3" in name else b""
            bad.writestr(name, entities + good.read(name))
    with pytest.raises(FileError, match="not a readable"):
        read(file.getvalue())


def test_a_short_row_is_named():
    [short] = read("organization,entitlement,notes\nAcme,Pro\n")[1].warnings
    assert "Row 2" in short


def test_cells_that_cannot_be_trusted_are_problems():
    rows = [
        ["A", 10**16, "Pro"],
        ["B", "1", "Pro", "=TODAY()"],
        ["C", "2", "#N/A"],
        ["D", "3", "Pro", 46477],
    ]
    _, findings = read(workbook([HEADER.split(","), *rows]))
    places = [(2, "external_id"), (3, "end_date"), (4, "entitlement"), (5, "end_date")]
    assert [problem[:2] for problem in findings.problems] == places
    _, findings = read(f"{HEADER},\nAcme,1.23457E+11,Pro,,\nAcme, Inc,1,Pro,,a\n")
    assert {(2, "external_id"), (3, "6")} <= {problem[:2] for problem in findings.problems}


def test_a_formula_is_read_by_its_saved_result():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["organization", "entitlement"])
        sheet.write_string(1, 0, "Acme")
        sheet.write_formula(1, 1, '="P"&"ro"', None, "Pro")
    assert read(file.getvalue())[0] == [Record(0, "Acme", entitlement="Pro")]


def test_in_json_a_null_end_is_none_and_an_absent_one_is_left_to_the_term():
    items = [{"EndDate": None}, {"startDate": "2027-01-01T00:00:00"}, {"notes": []}]
    (null, absent, _), findings = read(json.dumps(items))
    assert (null.end_date, absent.end_date, absent.start_date) == (NO_END, None, date(2027, 1, 1))
    assert ([p[:2] for p in findings.problems], len(findings.warnings)) == ([(3, "notes")], 0)


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-31",
        "2027/3/31",
        "2027.03.31",
        "20270331",
        "31/03/2027",
        "3/31/2027",
        "31.3.2027",
        "31 Mar 2027",
        "31-Mar-27",
        "31MAR2027",
        "March 31st, 2027",
        "Wed, 31 March 2027",
        "2027-03-31T00:00:00Z",
        "3/31/2027 12:00:00 AM",
        "2027年3月31日",
    ],
)
def test_a_date_with_one_meaning_needs_no_option(text):
    assert day_of(dates.parse(text, None)) == date(2027, 3, 31)


def test_a_date_with_two_meanings_is_never_guessed():
    for text in ("01/02/2027", "1.2.2027", "13/02/27"):
        with pytest.raises(ValueError, match="--date-order"):
            dates.parse(text, None)
    assert dates.parse("01/02/2027", "dmy") == date(2027, 2, 1)
    assert dates.parse("01/02/27", "mdy") == date(2027, 1, 2)
    for text in (
        "03/31/2027",
        "30/02/2027",
        "31/12/99",
        "soon",
        "2027-03",
        "31 Mars 2027",
        "1-2-" + "9" * 30,
    ):
        with pytest.raises(ValueError, match="not a date"):
            dates.parse(text, "dmy")


AWKWARD = st.text("=+-@'\"|\\,;\t\r\n a_x0Dé<", min_size=1, max_size=8)


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
@given(
    notes=AWKWARD.filter(str.strip),
    values=st.lists(AWKWARD.map(str.strip).filter(bool), min_size=1, max_size=3),
)
def test_any_text_comes_back_as_it_was_written(kind, notes, values):
    record = Record(
        0,
        "=Acme",
        "-007",
        "Pro",
        id=UNKNOWN_ID,
        notes=notes,
        end_date=NO_END,
        start_date=date(1900, 1, 1),
    )
    record.facets = [RecordFacet("Tier", values, 0)]
    formats.write(kind, [record], ["Tier"], file := io.BytesIO())
    [back], findings = read(file.getvalue())
    back.facets = [facet._replace(position=0) for facet in back.facets]
    assert (back, findings) == (record, Findings())


def test_a_merged_cell_holds_for_every_row_that_it_spans():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A1:C2", "Title")
        sheet.write_row("A3", ["organization", "entitlement", "end_date"])
        sheet.merge_range("A4:A5", "Acme")
        sheet.merge_range("C4:C5", "2027-01-01")
        sheet.write_column("B4", ["Pro", "Extra", "Pro"])
        sheet.write("A6", "Other")
    records, _ = read(file.getvalue())
    day = date(2027, 1, 1)
    assert [(r.organization, r.end_date) for r in records] == [
        ("Acme", day),
        ("Acme", day),
        ("Other", None),
    ]


def sheet_of(fill):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["external_id", "entitlement", "facet:Share"])
        sheet.write_row("A2", ["7", "Pro"])
        fill(book, sheet)
    return file.getvalue()


def number(cell, value, shown_as):
    return lambda book, sheet: sheet.write(cell, value, book.add_format({"num_format": shown_as}))


@pytest.mark.parametrize(
    ("data", "warning"),
    [
        ('organization,entitlement,notes\nA,Pro,"\nB,Pro,x,"\n', "Row 2 has a cell with lines"),
        (sheet_of(lambda book, _: book.add_worksheet("US").write("A1", "Customer")), "Sheet 'US'"),
        (sheet_of(lambda _, sheet: sheet.set_row(1, None, None, {"hidden": True})), "Hidden"),
        (sheet_of(number("C2", 0.5, "0%")), "facet:Share holds the number 0.5"),
        (
            sheet_of(lambda _, s: (s.merge_range("B2:B3", "Pro"), s.write("A3", "7"))),
            "Row 3 is under a merged entitlement",
        ),
    ],
    ids=range(5),
)
def test_what_may_read_otherwise_than_it_looks_is_warned_of(data, warning):
    [given] = read(data)[1].warnings
    assert warning in given


@pytest.mark.parametrize(
    ("fill", "external_id"),
    [
        (number("A2", 46, "00000;@"), "00046"),
        (number("A2", 1046, "#,##0"), "1046"),
        (number("A2", 43, '"C-"0000'), None),
        (number("A2", 44, "000-000"), None),
        (lambda _, sheet: sheet.write_formula("A2", '=UPPER("a")'), None),
    ],
)
def test_an_external_id_is_what_its_cell_shows_or_a_problem(fill, external_id):
    [record], findings = read(sheet_of(fill))
    assert record.external_id == external_id
    assert [p.column for p in findings.problems] == ([] if external_id else ["external_id"])


def with_quantity(kind, cell):
    if kind == "json":
        return json.dumps([{"quantity": cell}])
    if kind == "xlsx":
        return workbook([["organization", "entitlement", "Quantity"], ["Acme", "Pro", cell]])
    return f"organization;entitlement;Quantity\nAcme;Pro;{cell}\n"


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_a_quantity_is_a_whole_number_with_one_meaning(kind):
    spellings = [1200, 1200.0, " 01200 ", "+1200", "1200,00", "1\xa0200", "1'200", "1,200.00"]
    for cell in [*spellings, "1.200,0", "\uff11\uff12\uff10\uff10"]:
        [record], findings = read(with_quantity(kind, cell))
        assert (record.quantity, findings) == (1200, Findings()), cell
    unclear = ["1,200", "1.000", "1,20,0", "1.200.00", "1E+03", "10\xb2", "5 seats", "-", "NaN"]
    for cell in [*unclear, 0, -1, 2.5, True, 1_000_001, "9" * 5_000]:
        [record], findings = read(with_quantity(kind, cell))
        assert (record.quantity, [p.column for p in findings.problems]) == (None, ["quantity"])


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
@pytest.mark.parametrize(
    "number", ["0", "0.125", "1.125", "1000", "12345678901234567890.123456789"]
)
def test_an_overrides_number_comes_back_exactly(kind, number):
    record = Record(0, "Acme", entitlement="Pro")
    record.overrides["a: b"] = RecordOverride(GivenValue(number=Decimal(number)))
    formats.write(kind, [record], [], file := io.BytesIO(), ["a: b"])
    [back], findings = read(file.getvalue())
    assert (back.overrides["a: b"].value.number, findings) == (Decimal(number), Findings())


def test_a_point_is_decimal_where_the_file_stores_a_number():
    sheet = workbook([["organization", "entitlement", "override:rate"], ["Acme", "Pro", 1.125]])
    for data in (sheet, json.dumps([{"overrides": [{"key": "rate", "value": 1.125}]}])):
        assert read(data)[0][0].overrides["rate"].value.number == Decimal("1.125")


@pytest.mark.parametrize(
    "overrides",
    [
        {"sso": True},
        [{"key": "sso"}],
        [{"key": "sso", "value": {"enabled": True}}],
        [{"key": "sso", "value": True, "endsAt": "2030-01-01"}],
        [{"key": "sso", "value": True}] * 2,
        [{"key": "zones", "value": [None]}],
    ],
)
def test_an_override_in_json_of_another_shape_is_a_problem(overrides):
    [problem] = read(json.dumps([{"overrides": overrides}]))[1].problems
    assert problem.column.startswith("override")
