from dataclasses import replace

import pytest

from matcher import Course, Programme, Student, Timeslot
from service.sheets.understanding import understand
from tests.service.sheets.reading import STORED, asked, book, cautions, people, read, sound

ADA = "Ada Sample"


@pytest.mark.parametrize(
    ("text", "free"),
    [
        ('Name,Jadwal Sibuk\nAda Sample,"Senin 07.30-08.10, Rabu 13.00-15.00"', ("T2", "T3")),
        ("Name,When can you NOT teach?\nAda Sample,Monday", ("T3", "T4")),
        ("Name,Unavailable\nAda Sample,mornings except Wednesday", ("T2", "T3", "T4")),
        ("Name,Busy times\nAda Sample,T1;T4", ("T2", "T3")),
        ("Name,Busy times\nAda Sample,none", None),
        ("Name,Available,Not available\nAda Sample,Mon,afternoons", ("T1",)),
        ("Name,Busy [Monday],Busy [Wednesday]\nAda Sample,8-9,x", ("T2",)),
        ("Name,Day,From,To\nAda Sample,Mon,7:00,8:30\n,,8:30,10:00\nAda Sample,Wed,12:00,13:30", ("T1",)),
        ("Name,Day,Busy from,Busy until\nAda Sample,Mon,8:30,13:30", ("T3", "T4")),
        ("Nama,Hari,Jam,Status\nAda Sample,Senin,07.00-15.00,Bisa\nAda Sample,Senin,pagi,Tidak bisa", ("T2",)),
        ("Time,Ada Sample\nMonday 08:00:00 AM,o\nMonday 08:30:00 AM,o\nMonday 01:00:00 PM,o\nMonday 01:30:00 PM,x", ("T1",)),
        (",January 2027,,\n,Mon 18,,Wed 20\n,8:00 – 9:00,13:00 – 14:00,8:00 – 9:00\nAda Sample,,OK,(OK)\nCount,0,1,1", ("T2", "T3")),
        ("Name,2027-01-18 8:00-9:00,2027-01-25 8:00-9:00,2027-01-20 8:00-9:00\nAda Sample,yes,no,yes", ("T3",)),
    ],
)  # fmt: skip
def test_free_times_from_busy_ones_spans_and_polls(text, free):
    assert people(text, "lecturers") == {ADA: ((), free)}


def test_times_that_may_be_free_or_busy_are_asked_about():
    text = "NIM,Jadwal Kuliah\n7,Senin"
    assert [option.value for option in asked(text, base=STORED).options] == ["timeslots", "busy", "none"]
    assert people(text, B="busy") == {"7": ((), ("T3", "T4"))}


@pytest.mark.parametrize(
    "columns",
    [
        "Preference 2,Preference 1\nAda Sample,Map Reading,GE330",
        "Pilihan pertama,Pilihan kedua,Pilihan ketiga\nAda Sample,Soil Survey (3 SKS),GE110,-",
        "Interest - GE110,Interest - GE220,Interest - GE330\nAda Sample,3,0,5",
        "Rank the courses [Map Reading],Rank the courses [River Systems],Rank the courses [Soil Survey]\nAda Sample,2nd,,1st",
        "Map Reading,River Systems,Soil Survey\nAda Sample,Somewhat interested,Not interested,Very interested",
        "Course,Priority\nAda Sample,GE110,2\nAda Sample,GE330,1",
    ],
)  # fmt: skip
def test_courses_in_order_from_numbered_choices_ranks_and_ratings(columns):
    assert people(f"Name,{columns}") == {ADA: (("GE330", "GE110"), None)}


def test_bare_numbers_under_courses_are_asked_about():
    text = "NIM,GE110,GE220,GE330\n7,5,2,2"
    assert asked(text, base=STORED).options[1].preview == ("GE220 (2), GE330 (2), GE110 (5)",)
    assert people(text, numbers="high")["7"][0] == ("GE110", "GE220", "GE330")


def test_a_grid_of_competence_gives_scores_and_no_offer():
    found = sound("NIDN,Nama,GE110,GE220\n0011,Ada Sample,80,", "kompetensi.csv", STORED)
    assert ({key: c.score for key, c in found.competence.items()}, found.lecturers["0011"].courses) == (
        {("0011", "GE110"): 80},
        (),
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("participants.csv", "First name,Last name,ID number,Email address\nAda,Sample,0450012,ada@example.edu"),
        ("export.csv", "Surname,Student No,Forename,E-mail\nSample,0450012,Ada,ada@example.edu"),
        ("gc.csv", "Last Name,First Name,Student ID,Email,Last Access,Availability,Course total\nSample,Ada,0450012,ada@example.edu,2027-01-15 10:22:31,Yes,81.5"),
        ("mahasiswa.csv", "0450012,Ada Sample,ada@example.edu"),
        ("a.csv", "ID,Start time,Email,Name,NIM,Your email,Your full name\n1,,anonymous,,0450012,ada@example.edu,Ada Sample"),
    ],
)  # fmt: skip
def test_lists_of_students(name, text):
    assert sound(text, name).students == {"0450012": Student("0450012", ADA, "ada@example.edu")}


def test_a_workbook_is_known_by_its_file_name_too():
    found = sound(book(Sheet1=[["Nama", "Email"], [ADA, "ada@example.edu"]]), "mahasiswa.xlsx")
    assert (list(found.students), found.lecturers) == (["ada@example.edu"], {})


def test_people_of_no_clear_role_are_asked_about():
    text = "Name,Email\nAda Sample,ada@example.edu"
    assert [option.value for option in asked(text).options] == ["students", "lecturers", "none"]
    assert list(sound(text, shape="lecturers").lecturers) == ["ada@example.edu"]


def test_someone_with_no_id_is_the_stored_person_with_their_address():
    base = replace(STORED, students={"007": Student("007", ADA, "ada@example.edu", timeslots=("T1",))})
    found = sound("Email,Which courses do you want?\nADA@example.edu,GE110", base=base)
    assert [(s.id, s.name, s.courses, s.timeslots) for s in found.students.values()] == [
        ("007", ADA, ("GE110",), ("T1",))
    ]


def test_a_stored_name_with_another_address_is_asked_about():
    base, text = (
        sound("Name,Email\nAda Sample,ada@exmple.edu", "students.csv"),
        "Name,Email\nAda Sample,ada@example.edu",
    )
    assert asked(text, "students.csv", base).topic == "lookalikes"
    assert list(sound(text, "students.csv", base, lookalikes="same").students) == ["ada@exmple.edu"]
    assert list(sound(text, "students.csv", base, lookalikes="different").students) == ["ada@example.edu"]


def test_one_table_over_several_files_and_a_stale_copy():
    more = {"late students.csv": "NIM,Nama\n8,Ben Sample", "students old.csv": "id,name\n7,Old Name"}
    assert list(people("id,name\n7,Ada Sample", more=more)) == [ADA, "Ben Sample"]
    assert "repeats students.csv" in cautions("id,name\n7,Ada Sample", "students.csv", more=more)


def test_two_files_fill_in_one_person_but_may_not_disagree():
    form = {"form.csv": "NIM,Mata Kuliah,Waktu\n7,GE110,Senin"}
    assert people("id,name\n7,Ada Sample", more=form) == {ADA: (("GE110",), ("T1", "T2"))}
    [problem] = read("NIM,Mata Kuliah\n7,GE220", "a.csv", STORED, more=form).problems
    assert "also on row 2 of a.csv" in problem.message


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["NIP", "Nama"], [1.99901012025011e17, ADA]], "row 2, column id"),
        ([["NIDN", "max_classes"], ["11", "=1+1"]], "row 2, column max_classes"),
        ([["NIDN", "Mata Kuliah"], ["11", "GE110"]], "the programme has none yet"),
        ([["NIDN", "Waktu"], ["11", "Senin"]], "the programme has no timeslots yet"),
    ],
)
def test_a_refusal_names_the_real_cause(rows, words):
    [problem] = read(book(Dosen=rows), "a.xlsx").problems
    assert words in str(problem)


def test_a_formula_in_an_unused_column_stops_nothing_but_the_column_is_named():
    data = book(Dosen=[["NIDN", "Gaji"], ["11", "=1+1"]], Catatan=[["apa saja"]])
    assert list(sound(data, "a.xlsx").lecturers) == ["11"]
    assert "not used: Gaji" in cautions(data, "a.xlsx") and "[Catatan]: This sheet was not used" in cautions(
        data, "a.xlsx"
    )


def test_someone_whose_free_times_hold_no_timeslot_is_kept_with_a_warning():
    text = "NIM,Mata Kuliah,Waktu\n7,GE110,Jumat"
    assert people(text) == {"7": (("GE110",), ())} and "in row 2" in cautions(text, base=STORED)


def test_exported_hours_are_read_under_headings_in_any_case():
    base = Programme.of([Timeslot("mon", (0,), 480, 580), Course("DB")])
    found = understand([("students.csv", b"ID,Courses, Timeslots ,HOURS\n7,DB,mon,Mon 08:00-12:00")], base)
    assert found.programme.students["7"].hours == "Mon 08:00-12:00"
