import io
import random
import zipfile
from datetime import time

import pytest
from openpyxl import Workbook

from service.sheets import read_programme
from service.sheets.formats import grid
from service.sheets.programme import programme_sheets
from service.sheets.understanding import understand
from service.sheets.writing.books import archive, workbook
from tests.service.sheets.conftest import FILES


def reading(**tables):
    return understand((f"{name}.csv", text.encode()) for name, text in (FILES | tables).items() if text)


def students(text, **tables):
    found = reading(students=text, **tables)
    assert found.problems == []
    return {key: (student.courses, student.timeslots) for key, student in found.programme.students.items()}


def only_problem(**tables):
    [problem] = reading(**tables).problems
    return str(problem)


def test_an_indonesian_workbook_reads_as_the_clean_folder(folder, tmp_path):
    book = Workbook()
    book.active.title = "Petunjuk"
    book.active.append(["Isi setiap lembar."])
    sheets = {
        "Jadwal": [
            ["JADWAL GENAP"],
            [],
            ["No", "Kode", "Hari", "Mulai", "Selesai"],
            [1, "T1", "SENIN", time(8), 9.4],
            [2, "T2", "Selasa & Kamis", 13 / 24, time(14, 40)],
        ],
        "Mata Kuliah": [
            ["Kode MK", "Mata Kuliah", "Kuota"],
            ["IF101", "Basis Data", 1.0],
            ["MN110", "Étika, Hukum", 40],
            ["Total", None, 41],
        ],
        "Data Dosen 2027": [
            ["NIDN", "Mata Kuliah", "Waktu"],
            [11, "basis data", "senin pagi"],
            [12, "Etika, Hukum", "T2"],
        ],
        "Sheet5": [
            ["NIM", "Matkul", "Waktu"],
            ["00123", "IF101", "any"],
            [None, "MN110", None],
            ["00124", "BD", "Senin"],
        ],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["Jadwal"].merge_cells("A1:E1")
    book["Jadwal"]["E4"].number_format = "00.00"
    book["Data Dosen 2027"]["A2"].number_format = book["Data Dosen 2027"]["A3"].number_format = "0000"
    book["Sheet5"].merge_cells("A2:A3")
    book.save(tmp_path / "term.xlsx")
    assert read_programme(tmp_path / "term.xlsx") == read_programme(folder())


def ods(rows):
    names = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        table = f'<table:table table:name="jadwal">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:document-content {names}>{table}</office:document-content>")
    return [("term.ods", data.getvalue())]


def row(*cells, repeats=1):
    shown = (c if c[:1] == "<" else f"<table:table-cell><text:p>{c}</text:p></table:table-cell>" for c in cells)
    return f'<table:table-row table:number-rows-repeated="{repeats}">{"".join(shown)}</table:table-row>'


def test_an_ods_sheet_with_merged_days_and_a_million_blank_rows():
    monday = '<table:table-cell table:number-rows-spanned="2"><text:p>Senin</text:p></table:table-cell>'
    rows = (
        row("Kode", "Hari", "Jam")
        + row("T1", monday, "07.30 - 09.10")
        + row("T2", "<table:covered-table-cell/>", "1:00-2:40 pm")
    )
    found = understand(ods(rows + row('<table:table-cell table:number-columns-repeated="16384"/>', repeats=10**6)))
    assert [(t.days, t.start, t.end) for t in found.programme.timeslots.values()] == [
        ((0,), 450, 550),
        ((0,), 780, 880),
    ]
    assert found.notices == []


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    assert "more than" in str(understand(ods(row("x", repeats=grid.MAX_ROWS + 1))).problems[0])
    monkeypatch.setattr(grid, "MAX_BYTES", 5000)
    assert "larger than" in str(understand(ods(" " * 10_000)).problems[0])


@pytest.mark.parametrize(
    ("data", "words"), [(b"PK\x03\x04 broken", "cannot be read"), (b"\xd0\xcf\x11\xe0", "as .xlsx")]
)
def test_a_damaged_or_old_workbook_says_what_to_do(data, words):
    assert words in str(understand([("term.xlsx", data)]).problems[0])


def test_a_form_with_a_column_a_day_and_a_second_answer():
    form = """Timestamp,Your student ID,Which courses would you like?,When are you free? [Monday],When are you free? [Tuesday],When are you free? [Thursday],Any comments?
2/1/2027 9:00:00,S1,Basis Data,Morning,,,
2/1/2027 10:00:00,S2,"Étika, Hukum, Basis Data",None,1pm-3pm,Morning;Afternoon,hello
13/1/2027 8:00:00,S1,"Étika, Hukum",x,-,,
"""
    assert students(form) == {"S1": (("MN110",), ("T1",)), "S2": (("MN110", "IF101"), ("T2",))}
    assert "This row is their latest" in str(reading(students=form).notices[-1])


def test_a_form_with_a_column_a_choice_and_a_column_a_time():
    form = (
        'NIM,Pilihan 1,Pilihan 2,Waktu [08.00-09.40],Waktu [13.00-14.40]\nS1,MN110,Basis Data,Senin,"Selasa, Kamis"\n'
    )
    assert students(form) == {"S1": (("MN110", "IF101"), ("T1", "T2"))}


def test_timestamps_that_could_be_either_way_round_are_not_guessed():
    form = "timestamp,id,courses,timeslots\n5/5/2027,S0,IF101,T1\n2/1/2027,S1,IF101,T1\n1/2/2027,S1,MN110,T1\n"
    assert "not clear which is the latest" in only_problem(students=form)


def test_a_row_for_each_request_merges_but_conflicts_do_not():
    assert students("id,course,timeslots\nS1,MN110,T1\nS2,IF101,T2\nS1,IF101,T1\n")["S1"] == (
        ("MN110", "IF101"),
        ("T1",),
    )
    assert "also on row 2" in only_problem(students="id,course,timeslots\nS1,MN110,T1\nS1,IF101,T2\n")
    assert "also on row 2" in only_problem(students="id,courses,timeslots\nS1,MN110;IF101,T1\nS1,IF101,T1\n")


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("IF101,monday 9-11", "No timeslot lies wholly within “monday 9-11”"),
        ("IF101,maybe monday", "not understood: maybe"),
        ("IF101,T9", "There is no timeslot “T9”"),
        ("Basis Data and Cooking,T1", "There is no course"),
    ],
)
def test_a_cell_that_needs_asking_is_quoted(cells, words):
    assert words in only_problem(students=f"id,courses,timeslots\nS1,{cells}\n")


def test_an_id_that_a_spreadsheet_rounded_is_refused():
    assert "lost its last digits" in only_problem(students="id,courses,timeslots\n1.3012E+09,IF101,T1\n")


def test_a_person_can_overrule_how_a_sheet_is_read():
    files = [("x.csv", b"a,b\nIF101,Basis Data\n")]
    assert understand(files).problems
    found = understand(files, answers={"x.csv": {"shape": "courses", "A": "id", "b": "name"}})
    assert (found.problems, found.programme.courses["IF101"].name) == ([], "Basis Data")


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(grid, "MAX_ROWS", 50)
    assert "more than 50 rows" in only_problem(students="id,courses,timeslots\n" + "\n" * 50)


def test_no_damaged_file_crashes_the_readers(folder):
    rng, book = random.Random(4), workbook(programme_sheets(read_programme(folder())))
    with zipfile.ZipFile(io.BytesIO(book)) as packed:
        parts = {name: packed.read(name) for name in packed.namelist()}

    def damaged(data):
        at = rng.randrange(len(data))
        return (
            data[:at]
            + rng.choice([b"", b'"', b";", b"\0", b"\xff", b"9" * 30, b"<", b"\n", b"-"])
            + data[at + rng.randint(0, 3) :]
        )

    for _ in range(150):
        name, part = rng.choice(list(FILES)), rng.choice([name for name in parts if name.startswith("xl/w")])
        tables = [
            (f"{key}.csv", damaged(text.encode()) if key == name else text.encode()) for key, text in FILES.items()
        ]
        for files in (tables, [("a.xlsx", archive(parts | {part: damaged(parts[part])}))], [("a.xlsx", damaged(book))]):
            found = understand(files)
            assert all(problem.message for problem in found.problems) and (found.problems or found.sheets)
