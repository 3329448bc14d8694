from dataclasses import replace

import pytest

from matcher import Class, Lecturer, Programme, Student
from service.sheets.contents import in_words
from service.sheets.understanding import understand
from tests.service.sheets.reading import STORED, asked, book, cautions, classes, read, sound

JADWAL = """JADWAL KULIAH,,,,,,,,
No,Hari,Jam,Kode MK,Mata Kuliah,Kelas,SKS,Dosen,Kuota
1,Senin,07.30 - 09.10,PT101,Tanah,A,2,"Dr. Ayu Contoh, M.P.",2/40
2,,10.00 - 11.40,PT101,Tanah,B,2,Ayu Contoh,41/40
,,12.00 - 13.00,,ISTIRAHAT,,,,
3,Selasa,07.30 - 09.10,PT205,Hama,A,3,Budi Contoh / Ayu Contoh,0/35
4,,TBA,PT900,Skripsi,A,6,TBA,0/5
,,,,,,,,
,,,,,,,Mengetahui,
"""
AYU = "Dr. Ayu Contoh, M.P."


def test_a_class_list_is_the_whole_offer():
    assert classes(JADWAL) == {
        "PT101-A": ("Mon 07:30-09:10", 40, AYU),
        "PT101-B": ("Mon 10:00-11:40", 40, AYU),
        "PT205-A": ("Tue 07:30-09:10", 35, "Budi Contoh"),
        "PT900-A": ("", 5, ""),
    }
    found = sound(JADWAL)
    assert [(c.name, c.credits) for c in found.courses.values()] == [("Tanah", 2), ("Hama", 3), ("Skripsi", 6)]
    assert list(in_words(found)) == ["4 classes of 3 courses, at 3 times", "2 lecturers"]
    assert all(words in cautions(JADWAL) for words in ("first one named", "until it has a time", "Mengetahui"))


@pytest.mark.parametrize(
    "text",
    [
        "Catalog,Subject,Enrl Capacity,Section,Days,Mtg Time,Instructor\n101,CS,30,01,Tue Thu,01:00 PM - 02:15 PM,STAFF",
        "Subj,Crse,Sec,Cap,M,T,W,R,F,Begin Time,End Time\nCS,101,01,30,,T,,R,,1300,1415",
        "Course,Days & Times,Limit\nCS 101-01,TuTh 1:00PM - 2:15PM,30",
        "Code,Section,Day,Start,Duration,Seats\nCS101,01,Tue,13:00,75,30\nCS101,01,Thu,13:00,75,30",
        "Code,Section,Mon,Tue,Wed,Thu,Quota\nCS101,01,,13:00-14:15,,13:00-14:15,30",
        "Code,Section,Day,Time,,Quota\n,,,From,To,\nCS101,01,Tue/Thu,13:00,14:15,30",
        "CS101\t01\tTR\t1:00 PM-2:15 PM\t30",
    ],
)
def test_registrars_spell_one_class_in_many_ways(text):
    assert classes(text) == {"CS101-01": ("Tue Thu 13:00-14:15", 30, "")}


def test_a_sheet_for_each_day():
    head = ["Jam", "Mata Kuliah", "Kelas"]
    data = book(Senin=[head, ["08.00-09.40", "Tanah", "A"]], Rabu=[head, ["10.00-11.40", "Tanah", "B"]])
    assert [own[0] for own in classes(data, "a.xlsx").values()] == ["Mon 08:00-09:40", "Wed 10:00-11:40"]


def test_equal_sections_of_two_programmes_are_two_classes():
    text = "Prodi,Kode MK,Kelas,Hari,Jam\nTI,MK101,A,Senin,08.00-09.40\nSI,MK101,A,Rabu,10.00-11.40"
    assert list(classes(text)) == ["MK101-A-TI", "MK101-A-SI"]


def test_a_class_at_two_different_hours_meets_at_both():
    text = "Kode MK,Kelas,Hari,Jam\nMK101,A,Senin,08.00-09.40\nMK101,A,Rabu,10.00-11.40"
    assert sound(text).classes["MK101-A"].timeslot == "Mon-0800-0940;Wed-1000-1140"
    assert classes(text, twice="separate")["MK101-A-2"][0] == "Wed 10:00-11:40"


def test_a_lecturer_in_two_places_is_asked_about_unless_a_colleague_is_free():
    text = "Kode MK,Kelas,Hari,Jam,Dosen\nMK101,A,Senin,08.00-09.40,Ayu Contoh\nMK102,A,Senin,09.00-10.40,Ayu Contoh"
    assert "overlap: MK101 A, MK102 A" in asked(text).message
    assert classes(text, overlaps="unnamed")["MK102-A"][2] == ""
    assert classes(text + " & Budi Contoh")["MK102-A"][2] == "Budi Contoh"


def test_a_missing_end_is_asked_about():
    text = "Kode MK,Kelas,SKS,Hari,Jam\nMK101,A,3,Senin,08.00"
    assert asked(text).topic == "length"
    assert classes(text, length="credits")["MK101-A"][0] == "Mon 08:00-10:30"


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("Senin,1-2,30", "row 2, column hours (Jam): “1-2” looks like the number of a period"),
        ("Someday,08.00-09.40,30", "row 2, column days (Hari): “Someday” is not a day"),
        ("Senin,08.00-09.40,many", "row 2, column capacity (Kuota): “many” is not an allowed number"),
    ],
)
def test_a_refusal_names_the_real_cause(cells, words):
    [problem] = read(f"Kode MK,Kelas,Hari,Jam,Kuota\nMK101,A,{cells}").problems
    assert words in str(problem)


def test_a_corrected_list_gives_the_same_ids():
    text = "Course,Day,Time,Lecturer,Seats\nMaps,Mon,8:00-9:00,Ada Sample,5\nMaps,Tue,8:00-9:00,Ben Sample,6\n"
    first = sound(text)
    header, monday, tuesday = text.splitlines()
    again = sound("\n".join([header, tuesday.replace("Tue", "Fri"), monday.replace("Ada", "Dr. Ada")]), base=first)
    assert {key: c.capacity for key, c in again.classes.items()} == {"maps-1": 5, "maps-2": 6}
    assert (again.lecturers.keys(), again.courses.keys()) == (first.lecturers.keys(), first.courses.keys())


def test_stored_times_courses_and_lecturers_are_used_and_keep_what_they_have():
    ada = Lecturer("0011", "Dr. Ada Sample", "ada@example.edu", courses=("GE220",), timeslots=None)
    base = replace(STORED, lecturers={"0011": ada})
    found = sound("Course,Section,Day,Time,Lecturer\nmap reading,A,Mon,8:00-9:00,ADA SAMPLE", base=base)
    assert [(c.id, c.timeslot, c.lecturer) for c in found.classes.values()] == [("GE110-A", "T1", "0011")]
    assert (found.lecturers, found.courses["GE110"]) == (base.lecturers, base.courses["GE110"])


def test_a_name_that_two_stored_lecturers_have_is_not_guessed():
    base = Programme.of([Lecturer("1", "Ada Sample"), Lecturer("2", "Dr. Ada Sample")])
    [problem] = read("Course,Section,Day,Time,Lecturer\nMaps,A,Mon,8:00-9:00,Ada Sample", base=base).problems
    assert "any of these people: 1, 2" in problem.message


def test_requests_may_name_the_courses_of_a_list_that_comes_with_them():
    form = 'Student number,Courses,Availability\n7,"CS 101, 202",Tue Thu\n'
    text = "Subject,Catalog,Section,Days,Time\nCS,101,1,TR,9:00-9:50\nCS,202,1,MW,9:00-9:50"
    student = sound(text, more={"answers.csv": form}).students["7"]
    assert (student.courses, student.timeslots) == (("CS101", "CS202"), ("TueThu-0900-0950",))


def test_a_row_that_is_left_out_still_hands_down_its_day_and_course():
    text = b"Course,Section,Day,Time\nGE110,A,Mon,8:00-9:00\nGE220,A,Wed,soon\n,B,,13:00-14:00"
    found = understand([("a.csv", text)], STORED, corrections={("a.csv", 3): None}).programme
    assert {key: c.timeslot for key, c in found.classes.items()} == {"GE110-A": "T1", "GE220-B": "T4"}


@pytest.mark.parametrize(
    ("text", "now"),
    [
        ("Course,Section,Seats\nGE110,a,50", ("Mon 08:00-09:00", 50, "")),
        ("Course,Section,Lecturer\nGE110,A,Ada Sample", ("Mon 08:00-09:00", 30, "Ada Sample")),
        ("GE110,A,Fri,13:00-14:40,Ada Sample,20", ("Fri 13:00-14:40", 20, "Ada Sample")),
    ],
)
def test_a_small_correction_changes_the_stored_class(text, now):
    base = replace(STORED, classes={"GE110-A": Class("GE110-A", "GE110", "T1", 30)})
    assert classes(text, base=base) == {"GE110-A": now}


def test_a_new_time_warns_about_students_who_answered_before():
    base = replace(STORED, students={"7": Student("7", courses=("GE110",), timeslots=("T1",))})
    assert "gave their times before: 1" in cautions("Course,Section,Day,Time\nGE110,A,Mon,9:00-10:00", base=base)


def test_a_lecturer_whose_name_was_mistyped_is_asked_about():
    text = "Course,Section,Day,Time,Lecturer\nMaps,A,Mon,8:00-9:00,Budi Contoh"
    found = sound(text, base=sound(text.replace("Contoh", "Contah")), lookalikes="same")
    assert [(one.id, one.name) for one in found.lecturers.values()] == [("budi-contah", "Budi Contoh")]
