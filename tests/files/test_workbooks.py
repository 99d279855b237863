"""What a spreadsheet does to a cell, in each format that is read."""

import io
import zipfile
from datetime import date

import pytest
import xlsxwriter
import xlwt

from app.domain.transfer import FileError, Findings, Record
from app.files.headings import Layout
from tests.files.sheets import read

HEADER = ["organization", "external_id", "entitlement", "end_date", "notes"]
MARCH_1, MARCH_31 = 46447, 46477
ACME = Record(0, "Acme", "c1", "Pro", end_date=date(2027, 3, 31))


def xlsx(*sheets):
    """A sheet is its rows, or "hidden" and its rows. A cell is a value, or that and its format."""
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            sheet.hide() if rows[0] == "hidden" else sheet.activate()
            for at, value, shown_as in cells(rows):
                sheet.write(*at, value, book.add_format({"num_format": shown_as}))
    return file.getvalue()


def xls(*sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets, 1):
        sheet = book.add_sheet(f"Sheet{number}")
        sheet.visibility = rows[0] == "hidden"
        for at, value, shown_as in cells(rows):
            sheet.write(*at, value, xlwt.easyxf(num_format_str=shown_as))
    book.save(file)
    return file.getvalue()


def cells(rows):
    for y, row in enumerate(row for row in rows if row != "hidden"):
        for x, cell in enumerate(row):
            if cell is not None:
                yield (y, x), *(cell if isinstance(cell, tuple) else (cell, "General"))


def acme(**changes):
    row = dict(zip(HEADER, ["Acme", "c1", "Pro", (MARCH_31, "yyyy-mm-dd"), None], strict=True))
    return [HEADER, list((row | changes).values())]


def rezipped(data, change):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            if (part := change(name, old.read(name))) is not None:
                new.writestr(name, part)
    return file.getvalue()


each_excel = pytest.mark.parametrize("book", [xlsx, xls])


@each_excel
@pytest.mark.parametrize("shown_as", ["d/m/yy", "mmm-yy", 'yyyy"年"m"月"d"日"', "[$-F800]dddd"])
def test_a_date_cell_is_its_day(book, shown_as):
    records, findings = read(book(acme(end_date=(MARCH_31, shown_as))))
    assert (records, findings.problems) == ([ACME], [])


@each_excel
@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        ("end_date", (MARCH_1, "mmm-yy"), "only a month"),
        ("end_date", (MARCH_31, "d-mmm"), "no year"),
        ("end_date", (12, "yyyy-mm-dd"), "small number"),
        ("end_date", (2027, "yyyy-mm-dd"), "small number"),
        ("end_date", (1e12, "yyyy-mm-dd"), "is none"),
        ("end_date", "1/12/1900", "date-order"),
        ("end_date", "1900-01-12", "small number"),
        ("external_id", (MARCH_1, "d-mmm"), "made a date"),
        ("organization", (MARCH_1, "yyyy-mm-dd"), "made a date"),
        ("notes", (MARCH_1, "mmm-yy"), "made a date"),
    ],
)
def test_what_a_spreadsheet_made_of_a_cell_is_a_problem(book, column, cell, cause):
    [problem] = read(book(acme(**{column: cell})))[1].problems
    assert (problem[:2], cause in problem.cause) == ((2, column), True)


@each_excel
def test_a_hidden_sheet_is_read_only_by_name(book):
    old = ["hidden", *acme(organization="Old")]
    records, findings = read(book(old, acme()))
    assert (records, findings.warnings) == ([ACME], ["Sheet 'Sheet1' is hidden and was ignored."])
    data = book(old, [["Customer", "Product"], ["Acme", "Pro"]])
    with pytest.raises(FileError, match="Customer: 'Acme'"):
        read(data)
    assert read(data, sheet="sheet1")[0][0].organization == "Old"


@each_excel
def test_an_exports_apostrophes_go_unless_the_cell_is_text(book):
    [record], _ = read(book(acme(organization="'@Home", external_id="'+44", notes=("'-", "@"))))
    assert (record.organization, record.external_id, record.notes) == ("@Home", "+44", "'-")


@each_excel
def test_a_remark_beside_the_table_is_left_out_once_a_flag_says_so(book):
    rows = acme()
    rows[1] += [None, "checked"]
    data = book([*rows, [None] * 6 + ["to do"]])
    with pytest.raises(FileError, match="#7: 'checked', 'to do'"):
        read(data)
    assert read(data, layout=Layout({"#7": None})) == ([ACME], Findings())


def test_text_is_unescaped_once():
    assert read(xlsx(acme(notes="file_x0041_v2\r")))[0][0].notes == "file_x0041_v2\r"


@pytest.mark.parametrize("code", [31, 57, 58])
def test_an_east_asian_date_format_is_one(code):
    assert read(xlsx(acme(end_date=(MARCH_31, code))))[0] == [ACME]


def test_strict_open_xml_is_read():
    def to_strict(_, part):
        for name in ("spreadsheetml/{}main", "officeDocument/{}relationships"):
            usual = f"schemas.openxmlformats.org/{name.format('2006/')}"
            part = part.replace(usual.encode(), f"purl.oclc.org/ooxml/{name.format('')}".encode())
        return part

    assert read(rezipped(xlsx(acme()), to_strict))[0] == [ACME]


@pytest.mark.parametrize("styles", [None, b"<styleSheet/>"])
def test_without_styles_text_is_read_and_a_date_is_a_problem(styles):
    def change(name, part):
        return styles if "styles" in name else part

    assert read(rezipped(xlsx(acme(end_date=("2027-03-31", "@"))), change))[0] == [ACME]
    [problem] = read(rezipped(xlsx(acme()), change))[1].problems
    assert "day number" in problem.cause


def ods(*rows):
    """A cell is its text, or that and its attributes."""

    def cell(text, attributes='o:value-type="string"'):
        return f"<t:table-cell {attributes}><x:p>{text}</x:p></t:table-cell>"

    filler = '<t:table-cell t:number-columns-repeated="16000"/>'
    body = "".join(
        "<t:table-row>"
        + "".join(cell(*each) if isinstance(each, tuple) else cell(each) for each in row)
        + f"{filler}</t:table-row>"
        for row in rows
    )
    body += f'<t:table-row t:number-rows-repeated="1048000">{filler}</t:table-row>'
    names = " ".join(
        f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for short, name in (("o", "office"), ("t", "table"), ("x", "text"))
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<o:body {names}><t:table>{body}</t:table></o:body>")
    return file.getvalue()


def test_an_ods_cell_is_its_value_or_a_problem():
    def day(shown, value):
        return shown, f'o:value-type="date" o:date-value="{value}"'

    seven = "007", 'o:value-type="float" o:value="7"'
    records, findings = read(
        ods(
            HEADER,
            ["Acme", seven, "Pro", day("31 Mar 27", "2027-03-31"), 'a<x:s x:c="2"/>b'],
            ["B", "c2", "Pro", day("Mar-27", "2027-03-01")],
            ["C", "c3", "Pro", ("#N/A", 't:formula="of:=NA()" o:value-type="string"')],
        )
    )
    assert records[0] == Record(0, "Acme", "007", "Pro", end_date=ACME.end_date, notes="a  b")
    assert [each[:2] for each in findings.problems] == [(3, "end_date"), (4, "end_date")]


def test_a_web_page_saved_as_a_workbook_is_named():
    with pytest.raises(FileError, match="web page"):
        read("<html><table><tr><td>organization</td><td>entitlement</td></tr></table></html>")
