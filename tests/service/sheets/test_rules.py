import pytest

from matcher import Programme
from service.programme.weeks import read_weeks
from service.sheets.programme import programme_files
from service.sheets.understanding import understand
from tests.service.sheets.reading import STORED, cautions, read, sound

LIST = "Kode MK,Kelas,Jenis,Hari,Jam\nMK101,A,Teori,Senin,08.00-09.40\nMK101,A,Praktikum,Rabu,10.00-11.40"
CLASSES = "id,course,timeslot,option,part,parent\n"


@pytest.mark.parametrize(
    ("text", "weeks"),
    [("minggu 1-3", (1, 2, 3)), ("1 s/d 2; 9", (1, 2, 9)), ("1-6 genap", (2, 4, 6)), ("all", ()), ("Minggu", None)],
)
def test_weeks_are_read_as_people_write_them(text, weeks):
    assert read_weeks(text) == weeks


def test_minggu_is_a_week_only_beside_another_day():
    found = sound("Kode MK,Kelas,Jadwal\nMK101,A,Senin 08.00-09.40 (minggu 1-7)\nMK101,B,Minggu 8-10")
    assert list(found.timeslots) == ["Mon-0800-0940-w1-7", "Sun-0800-1000"]


def test_a_lecturer_may_teach_two_classes_at_one_hour_in_different_weeks():
    rows = "MK101,A,Senin,08.00-09.40,Ayu Contoh,ganjil\nMK102,A,Senin,08.00-09.40,Ayu Contoh,genap"
    found = sound(f"Kode MK,Kelas,Hari,Jam,Dosen,Minggu\n{rows}")
    assert [c.timeslot for c in found.classes.values()] == ["Mon-0800-0940-odd", "Mon-0800-0940-even"]


def test_a_lab_is_tied_to_its_lecture_only_where_that_is_said():
    assert [(c.id, c.part, c.parent) for c in sound(LIST).classes.values()] == [
        ("MK101-A", "Teori", ""),
        ("MK101-A-Praktikum", "Praktikum", ""),
    ]
    assert sound(LIST, labs="tied").classes["MK101-A-Praktikum"].parent == "MK101-A"
    beside = sound("Kode MK,Kelas,Hari,Jam,Praktikum\nMK101,A,Senin,08.00-09.40,Rabu 10.00-11.40")
    assert beside.classes["MK101-A-Praktikum"].parent == "MK101-A"
    rows = "CS101,01,LEC,,Mon,08:00-09:00,MA100 and MA101\nCS101,L1,LAB,01,Tue,08:00-09:00,\nCS200,01,SEM,,Tue,08:00-09:00,"
    named = sound(f"Course,Section,Component,Parent,Day,Time,Prerequisites\n{rows}")
    assert [(c.part, c.parent) for c in named.classes.values()] == [("LEC", ""), ("LAB", "CS101-01"), ("", "")]
    assert named.courses["CS101"].requires == ("MA100", "MA101")


def test_rules_in_indonesian_match_whatever_their_case_and_read_back():
    more = {
        "mata kuliah.csv": "Kode MK,Nama,Prasyarat,Terbuka untuk\nGE440,Glaciers,map reading; xx 100,ui",
        "kuota.csv": "Kode MK,Kelompok,Jatah,Maks\nGE440,ui,0,2\nGE440,2023,0,1",
    }
    text = "NIM,Universitas,Angkatan,Lulus,SKS maks\n1,UI,2023,ge 110;XX100,20\n2,UI,,,\n3,Ui,,,"
    found = sound(text, "mahasiswa.csv", STORED, more)
    assert found.students["1"].may_take(found.courses["GE440"]) and found.students["1"].max_credits == 20
    assert found.courses["GE440"].requires[0] == "GE110" and found.students["3"].university == "UI"
    files = programme_files(found)
    assert files["quotas.csv"].split() == ["course,group,reserved,most", "GE440,UI,0,2", "GE440,2023,0,1"]
    assert understand((name, text.encode()) for name, text in files.items()).programme == found


def test_a_programme_without_rules_exports_none():
    assert programme_files(STORED)["courses.csv"].split()[0] == "id,name,credits,class_size,max_lecturers"
    assert "quotas.csv" not in programme_files(Programme())


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("students.csv", "id,courses,timeslots,priority\n1,GE110,any,2\n1,GE220,any,1"),
        ("students.csv", "Student id,Courses,Groups,Passed,Priority\n1,GE110,A,yes,12\n2,GE110,B,no,30"),
        ("courses.csv", f"Code,Name,Status,Description\nGE110,Maps,Core,{'word ' * 600}"),
        ("list.csv", "Course,Section,Day,Time,Parent\nGE110,A,Mon,08:00-09:00,Geography"),
        ("kuota.csv", "Kode MK,Nama,Kuota\nGE110,Maps,30"),
        ("list.csv", "Course,Section,Day,Time,Weeks,Prerequisites\nGE110,A,Mon,08:00-09:00,14,Consent of instructor"),
    ],
)
def test_a_column_that_only_sounds_like_a_rule_refuses_nothing(name, text):
    found = sound(text, name, STORED)
    assert not any(s.priority or s.passed for s in found.students.values())
    assert not any(t.weeks for t in found.timeslots.values()) and not any(c.requires for c in found.courses.values())


def test_a_file_without_a_rules_column_keeps_it():
    base = sound("id,name,min_size\nGE110,Maps,5", "courses.csv")
    assert understand([("courses.csv", b"id,name\nGE110,Charts")], base).programme.courses["GE110"].min_size == 5


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("a,GE110,T1,,lab,x", "no such class"),
        ("a,GE110,T1,,lab,b\nb,GE220,T2,,lec,", "another course"),
        ("a,GE110,T1,x,lab,b\nb,GE110,T2,y,lec,", "another option"),
        ("a,GE110,T1,,lab,b\nb,GE110,T2,,lab,", "same part"),
        ("a,GE110,T1,,lab,b\nb,GE110,T2,,lec,a", "lead back"),
        ("a,GE110,T1;T9,,,", "two times that overlap"),
    ],
)
def test_a_contradiction_is_named_at_its_row(rows, words):
    more = {"timeslots.csv": "id,days,start,end\nT9,Mon,08:30,09:30"}
    problem = read(CLASSES + rows, "classes.csv", STORED, more).problems[0]
    assert words in problem.message and (problem.file, problem.row) == ("classes.csv", 2) and problem.fix


def test_too_many_ways_are_refused_with_the_limit(monkeypatch):
    for module in ("service.programme.contradictions", "matcher.checking.ways"):
        monkeypatch.setattr(f"{module}.MOST_WAYS", 3)
    rows = "a,GE110,T1,,lec,\nb,GE110,T2,,lec,\nc,GE110,T3,,lab,\nd,GE110,T4,,lab,"
    assert "more than 3 ways" in read(CLASSES + rows, "classes.csv", STORED).problems[0].message


@pytest.mark.parametrize(
    ("rows", "more", "words"),
    [
        ("b,GE110,,,lab,", {}, "cannot run"),
        ("b,GE110,T1,,lab,", {}, "no way to take"),
        ("b,GE110,T2,,lab,a\nc,GE110,T3,,lec,", {}, "fits: c"),
        ("", {"quotas.csv": "course,group,reserved\nGE110,UI,41"}, "reserved (41)"),
        ("", {"quotas.csv": "course,group,most\nGE110,UI,4", "students.csv": "id,name\n1,A"}, "no student is in"),
        ("", {"lecturers.csv": "id,courses,timeslots\nl,GE110,T4"}, "no class is opened"),
    ],
)
def test_an_obstacle_is_warned_of_and_blocks_nothing(rows, more, words):
    arguments = f"{CLASSES}a,GE110,T1,,lec,\n{rows}", "classes.csv", STORED, more
    assert sound(*arguments) and words in cautions(*arguments)
