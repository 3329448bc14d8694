import io
import random
import struct
import zipfile

import openpyxl
import pytest
import xlwt

from service.programme.problems import Caution, Problem
from service.sheets.formats import grid as limits
from service.sheets.formats import read_files
from tests.service.sheets.files import edited, grid, ods, ods_row, opened, refusal, xls, xlsx, xml, xml_cell, zipped

SHEET = "xl/worksheets/sheet1.xml"
NUMBERS = [
    (123, "00000", "00123"),
    (7.3, "00.00", "7.30"),
    (40.0, "General", "40"),
    (0.5, "0%", "0.5"),
    (13 / 24, "h:mm AM/PM", "13:00"),
    (1.5, "[h]:mm", "36:00"),
    (46419.375, "dd/mm/yyyy hh:mm", "2027-02-01 09:00:00"),
    (3, '0 "days"', "3"),
    (10**12, "yyyy-mm-dd", "1000000000000"),
    (-1, "h:mm", "-1"),
    (999999999999999, "0", "999999999999999"),
    (199901012025011001, "0", "1.99901012025011E+17"),
]


def numbers_xlsx(book, sheet):
    for column, (value, style, _text) in enumerate(NUMBERS):
        sheet.write(0, column, value, book.add_format({"num_format": style}))


def numbers_xls(_book, sheet):
    for column, (value, style, _text) in enumerate(NUMBERS):
        sheet.write(0, column, value, xlwt.easyxf(num_format_str=style))


@pytest.mark.parametrize("data", [xlsx(numbers_xlsx), xls(numbers_xls)], ids=["xlsx", "xls"])
def test_numbers_read_as_shown_and_lost_digits_are_flawed(data):
    found = grid(data, "term.csv")
    assert (found.place, found.title, found.stem) == ("term.csv [One]", "One", "term")
    assert found.rows == [[text for _value, _style, text in NUMBERS]]
    assert list(found.flaws) == [(0, len(NUMBERS) - 1)]


def test_a_workbook_may_count_days_from_1904():
    data = xlsx(lambda book, sheet: sheet.write(0, 0, 44957, book.add_format({"num_format": 14})), date_1904=True)
    assert grid(data).rows == [["2027-02-01 00:00:00"]]


@pytest.mark.parametrize("inline", [False, True])
def test_rich_text_and_line_breaks_read_plainly(inline):
    def fill(book, sheet):
        sheet.write_rich_string(0, 0, "Basis ", book.add_format({"bold": True}), "Data")
        sheet.write_row(0, 1, ["a\r\nb", True])

    assert grid(xlsx(fill, constant_memory=inline)).rows == [["Basis Data", "a\nb", "True"]]


def merged_xlsx(_book, sheet):
    sheet.merge_range(0, 0, 1, 1, "Mon")
    sheet.write_column(0, 2, ["a", "b"])


def merged_xls(_book, sheet):
    sheet.write_merge(0, 1, 0, 1, "Mon")
    sheet.write(0, 2, "a")
    sheet.write(1, 2, "b")


MERGED = {
    "xlsx": xlsx(merged_xlsx),
    "xls": xls(merged_xls),
    "ods": ods(
        ods_row(('t:number-rows-spanned="2" t:number-columns-spanned="2"', "Mon"), "", "a") + ods_row("", "", "b")
    ),
    "html": b"<table><tr><td rowspan=2 colspan=2>Mon<td>a<tr><td>b",
    "xml": xml(
        "<Row>{}{}</Row><Row>{}</Row>".format(
            xml_cell("Mon", more='ss:MergeDown="1" ss:MergeAcross="1"'),
            xml_cell("a"),
            xml_cell("b", more='ss:Index="3"'),
        )
    ).encode(),
}


@pytest.mark.parametrize("kind", MERGED)
def test_a_merged_cell_fills_its_rows_and_tells_its_width(kind):
    found = grid(MERGED[kind])
    assert (found.rows, found.wide) == ([["Mon", "", "a"], ["Mon", "", "b"]], [(0, 0, 1), (1, 0, 1)])


def test_formulas_without_a_value_and_errors_are_flawed():
    def fill(_book, sheet):
        for column, value in enumerate([0, 2, "#N/A", "blank"]):
            sheet.write_formula(0, column, "=1+1", None, value)
        sheet.write(0, 4, 0)

    data = edited(xlsx(fill), SHEET, b"blank", b"")
    found = grid(data)
    assert (found.rows, list(found.flaws)) == ([["=1+1", "2", "#N/A", "", "0"]], [(0, 0), (0, 2)])
    assert "no stored value" in found.flaws[0, 0].message
    assert grid(edited(data, "xl/workbook.xml", b'fullCalcOnLoad="1"', b"")).rows[0][0] == "0"


def test_a_formula_that_a_script_wrote_is_flawed():
    book = openpyxl.Workbook()
    book.active.append(["=2-1"])
    book.save(data := io.BytesIO())
    found = grid(data.getvalue())
    assert (found.rows, list(found.flaws)) == ([["=2-1"]], [(0, 0)])


def test_errors_are_flawed_in_xls_and_in_exported_text():
    assert "#REF!" in grid(xls(lambda _book, sheet: sheet.row(0).set_cell_error(0, "#REF!"))).flaws[0, 0].message
    assert list(grid("id;name\n1,99901E+17;#N/A\n#1;N/A\n").flaws) == [(1, 0), (1, 1)]


def test_ods_cells_read_as_shown():
    cells = [
        ('o:value="123"', "00123"),
        ('o:time-value="PT13H05M00S"', "1:05 PM"),
        ('t:formula="of:=1+1"', ""),
        ('t:formula="of:=A1" o:string-value=""', ""),
        ('o:value="1.99901012025011E+017"', "199901012025011000"),
    ]
    found = grid(ods(ods_row(*cells, repeats=2) + ods_row(('t:number-columns-repeated="16384"', ""), repeats=10**7)))
    assert found.rows == [["00123", "13:05", "=1+1", "", "1.99901012025011E+17"]] * 2
    assert sorted(found.flaws) == [(0, 2), (0, 4), (1, 2), (1, 4)]


def test_excel_2003_xml_reads_as_shown():
    cells = [
        xml_cell(123, "Number"),
        xml_cell("0042", "Number"),
        xml_cell("1899-12-31T07:30:00.000", "DateTime"),
        xml_cell("2027-02-01T09:00:00.000", "DateTime"),
        '<Cell ss:Formula="=1+1"/>',
    ]
    found = grid(xml(f'<Column ss:StyleID="id"/><Row ss:Index="2">{"".join(cells)}</Row>'))
    assert (found.rows, list(found.flaws)) == (
        [[], ["00123", "0042", "07:30", "2027-02-01 09:00:00", "=1+1"]],
        [(1, 4)],
    )


def hidden_xlsx(book, _sheet):
    book.add_worksheet("Blank").hide()
    (old := book.add_worksheet("Old")).hide()
    old.write(0, 0, "x")


def hidden_xls(book, _sheet):
    book.add_sheet("Blank").visibility = 1
    (old := book.add_sheet("Old")).visibility = 1
    old.write(0, 0, "x")


HIDDEN_ODS = ods(
    "",
    styles='<o:style o:name="h"><o:table-properties t:display="false"/></o:style>',
    more=f'<t:table t:name="Old" t:style-name="h">{ods_row("x")}</t:table>',
)


@pytest.mark.parametrize("data", [xlsx(hidden_xlsx), xls(hidden_xls), HIDDEN_ODS], ids=["xlsx", "xls", "ods"])
def test_an_empty_sheet_is_kept_and_a_hidden_one_is_cautioned(data):
    found = opened(data)
    assert [(each.title, each.rows) for each in found.grids] == [("One", [])]
    assert [(type(notice), notice.file) for notice in found.notices] == [(Caution, "a.xls [Old]")]


@pytest.mark.parametrize("column", [499, 500])
def test_cells_past_the_last_column_are_cautioned(column):
    for data in (
        xlsx(lambda _book, sheet: sheet.write_row(0, 0, ["a", *[None] * (column - 1), "b"])),
        ods(ods_row("a", (f't:number-columns-repeated="{column - 1}"', ""), "b")),
        f"<table><td colspan={column}>a<td>b",
        f"a{',' * column}b,,,",
    ):
        found = opened(data)
        assert [type(notice) for notice in found.notices] == [Caution] * (column == 500)
        assert ("b" in found.grids[0].rows[0]) == (column == 499)


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("Term 1, 2027, draft\nid;name\n1;Ani, S.Kom., M.T.\n", ["1", "Ani, S.Kom., M.T."]),
        ("1;Budi\n2;Citra\n3;Ani, S.Kom., M.T.\n", ["3", "Ani, S.Kom., M.T."]),
        ("1;Ani, S.Kom., M.T.\n", ["1", "Ani, S.Kom., M.T."]),
        ("S1,A,T1\nS2,A;B;C;D;E,T1\n", ["S2", "A;B;C;D;E", "T1"]),
        ("S1\tA,B,C\nS2\tA,B,D\n", ["S2", "A,B,D"]),
        ("sep=|\na,b|c,d\n", ["a,b", "c,d"]),
        ("id,name\n1,<table><td>x\n", ["1", "<table><td>x"]),
    ],
)
def test_the_separator_is_told_by_headings_or_else_by_even_rows(text, last):
    found = grid(text, "list.csv")
    assert (found.place, found.title, found.rows[-1]) == ("list.csv", "list", last)


def test_an_unclosed_quote_names_its_row():
    assert refusal('id,name\n1,"Ani\n2,Budi\n').row == 2


def test_a_page_gives_its_real_tables_without_their_layout():
    page = """<html><meta charset="windows-1250"><style>td { x: y }</style>
    <table><tr><td>Menu<td><table><tr><td>
      <TABLE><tr><th>id<th>name<tr><td>007<td><b>Dvořák</b>,&nbsp;A.<br>Ani
        &amp; Budi<script>"<td>"</script></TABLE>
    </table></table><table><tr><td>x</td></tr>"""
    found = opened(page.encode("cp1250")).grids
    assert [(each.place, each.title, each.rows) for each in found] == [
        ("a.xls [1]", "a", [["id", "name"], ["007", "Dvořák, A.\nAni & Budi"]]),
        ("a.xls [2]", "a", [["x"]]),
    ]


def test_small_tables_in_a_timetable_are_its_cells():
    page = "<table><tr><td>Time<td>Mon<tr><td>08:00<td><table><tr><td>IF101<tr><td>Ani</table></table>"
    assert grid(page).rows == [["Time", "Mon"], ["08:00", "IF101\nAni"]]


def test_huge_spans_build_nothing():
    found = grid("<table><tr><td rowspan=999999999999 colspan=999999999999>a")
    assert (found.rows, found.wide) == ([["a"]], [(0, 0, 499)])


def test_a_zip_gives_its_tables_and_says_what_it_left():
    members = {"term/a.csv": "id\n1", "b.xlsx": MERGED["xlsx"], "c.pdf": "x", "d.zip": "x", "e.xls": zipped({"f": ""})}
    found = opened(zipped(members | dict.fromkeys(["__MACOSX/a.csv", ".a.csv", "~$b.xlsx", "term/"], "")), "p.zip")
    assert [(each.place, each.stem, each.packed) for each in found.grids] == [
        ("p.zip/term/a.csv", "a", True),
        ("p.zip/b.xlsx [One]", "b", True),
    ]
    assert {notice.file: type(notice) for notice in found.notices} == dict.fromkeys(
        ["p.zip/c.pdf", "p.zip/d.zip", "p.zip/e.xls"], Caution
    )


def test_a_release_download_gives_only_its_programme():
    names = ["README.txt", "programme/courses.csv", "published/summary.json", "published/classes.csv"]
    found = opened(zipped(dict.fromkeys(names, "id")), "r.zip")
    assert [each.place for each in found.grids] == ["r.zip/programme/courses.csv"]
    assert {notice.file: type(notice) for notice in found.notices} == dict.fromkeys(
        ["r.zip/published", "r.zip/README.txt"], Problem
    )


def renamed_stream(name):
    """An xls whose one stream has another name."""
    data, entry = MERGED["xls"], (name + "\0").encode("utf-16-le")
    at = data.index("Workbook".encode("utf-16-le"))
    return data[:at] + entry.ljust(64, b"\0") + struct.pack("<H", len(entry)) + data[at + 66 :]


def locked_zip():
    data = bytearray(zipped({"a.csv": "id"}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


REFUSED = [
    (b"%PDF-1.7\n", "a PDF"),
    (b"\x89PNG\r\n\x1a\n", "an image"),
    (b"\xff\xd8\xff\xe0", "an image"),
    (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Word"),
    (renamed_stream("WordDocument"), "Word"),
    (zipped({"content.xml": "<document><body><text><table/></text></body></document>"}), "text document"),
    (zipped({"Index/Document.iwa": ""}), "Apple Numbers"),
    (zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}), ".xlsb"),
    (renamed_stream("EncryptedPackage"), "workbook is protected by a password"),
    (MERGED["xls"].replace(b"\xe1\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\0\0", 1), "protected by a password"),
    (zipped({"content.xml": "", "META-INF/manifest.xml": "<m><encryption-data/></m>"}), "protected by a password"),
    (locked_zip(), "zip is protected by a password"),
    (zipped({"a.csv": "id"}, zipfile.ZIP_BZIP2), "ordinary zip"),
    (b"<!DOCTYPE html><p>Please sign in", "no table"),
    (b'<?xml version="1.0"?><fet/>', "not a spreadsheet"),
    (zipped({}), "empty"),
    (zipped({"a.pdf": ""}), "no table"),
    (MERGED["xlsx"][:-100], "damaged"),
    (MERGED["xls"][:600], "damaged"),
    (b'<?xml version="1.0"?><!DOCTYPE w [<!ENTITY a "b">]><Workbook ><Worksheet/>&a;</Workbook>', "damaged"),
    (edited(MERGED["xlsx"], SHEET, b'<row r="2"', b'<row r="2000000000"'), "more than 1048576 rows"),
    (ods(ods_row("a", repeats=2**20 + 1)), "more than 1048576 rows"),
    (ods(ods_row("", repeats=10**9) + ods_row("a")), "more than 1048576 rows"),
    (xml('<Row ss:Index="2000000000"/>'), "more than 1048576 rows"),
    (ods(ods_row(('t:number-columns-repeated="500"', "a"), repeats=10**6)), "more than 20 million cells"),
    (zipped({f"{n}.csv": "id" for n in range(201)}), "more than 200 files"),
]


@pytest.mark.parametrize(("data", "words"), REFUSED, ids=[words for _data, words in REFUSED])
def test_a_refusal_names_its_cause(data, words):
    assert words in refusal(data).message


@pytest.mark.parametrize("row", ["a\n", "<tr><td>a"])
def test_text_has_the_same_limit_on_rows(monkeypatch, row):
    monkeypatch.setattr(limits, "MAX_ROWS", 50)
    start = "<table>" * row.startswith("<")
    assert len(grid(start + row * 50).rows) == 50
    assert "more than 50 rows" in refusal(start + row * 51).message


@pytest.mark.parametrize(
    ("limit", "most", "member", "words"),
    [
        ("MAX_CELLS", 1000, "a," * 600, "cells"),
        ("MAX_ROWS", 50, "a\n" * 40, "rows"),
        ("MAX_BYTES", 5000, "a" * 2000, "unpacked"),
        ("MAX_BYTES", 5000, ods(" " * 2000), "unpacked"),
    ],
    ids=["cells", "rows", "bytes", "bytes of workbooks"],
)
def test_the_members_of_a_zip_share_its_limits(monkeypatch, limit, most, member, words):
    monkeypatch.setattr(limits, limit, most)
    assert grid(zipped({"a.csv": member}))
    assert words in refusal(zipped({f"{n}.csv": member for n in range(3)})).message


def test_a_bad_file_does_not_stop_the_next():
    found = read_files([("a.csv", b"%PDF-"), ("b.csv", b"id")], lambda _file: "", bool)
    assert ([problem.file for problem in found.problems], found.grids[0].place) == (["a.csv"], "b.csv")


@pytest.mark.parametrize("kind", MERGED)
def test_a_damaged_file_is_read_or_refused(kind):
    rng, data = random.Random(4), MERGED[kind]
    for _attempt in range(100):
        at = rng.randrange(len(data))
        found = opened(data[:at] + rng.randbytes(2) + data[at + 2 :])
        assert found.grids or found.problems or found.notices
