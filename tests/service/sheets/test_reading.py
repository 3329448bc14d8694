import pytest

from matcher import Course, Programme
from service.programme.problems import Invalid
from service.sheets import read_programme, write_programme
from service.sheets.formats import grid
from tests.service.sheets.conftest import FILES

COURSES = FILES["courses"]


def problems(path):
    with pytest.raises(Invalid) as caught:
        read_programme(path)
    return caught.value.problems


@pytest.mark.parametrize(
    "content",
    [
        COURSES.encode("utf-8-sig"),
        COURSES.encode("utf-16"),
        COURSES.encode("utf-16-le"),
        COURSES.encode("cp1252"),
        COURSES.replace("\n", "\r\n"),
        COURSES.replace("\n", "\r"),
        "Courses 2027;;\n;;\nID;Name;Class size;Note\nIF101;Basis Data ;1,0;x\n;;\nMN110;Étika, Hukum;40\n",
    ],
)
def test_other_encodings_and_spellings_read_as_the_clean_file(folder, content):
    assert read_programme(folder(courses=content)) == read_programme(folder("clean"))


def test_every_problem_is_named_with_its_place_and_a_fix(folder):
    found = problems(
        folder(
            timeslots="id,days,start,end\nT1,Someday,8h,09:40\nT2,Tue,13:00,12:00\n",
            students="id,courses,timeslots,max_courses\nS1,IF110,T1,two\nS2,IF101,T1,\nS2,IF101,T2,\n",
        )
    )
    assert [(p.file, p.row, p.column) for p in found] == [
        ("timeslots.csv", 2, "days"),
        ("timeslots.csv", 2, "start"),
        ("timeslots.csv", 3, "end"),
        ("students.csv", 2, "courses"),
        ("students.csv", 2, "max_courses"),
        ("students.csv", 4, "id"),
    ]
    assert all(p.fix for p in found)
    assert "IF101" in found[3].fix


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"students": "id,courses,timeslots,max_course\n"}, "Rename “max_course”"),
        ({"timeslots": "id,days,start\n"}, "column end: This column is missing"),
        ({"courses": 'id,name\nIF101,"Basis\nMN110,Etika\n'}, "row 2: This row cannot be read"),
        ({"courses": "id,name\nIF101,Basis\nMN110,Etika, Hukum\n"}, "row 3: This row has more cells"),
        ({"courses": "id,name\nIF101,Базы данных\n".encode("cp1251")}, "row 2: This file is not in Unicode"),
        ({"classes": "id,course,timeslot,lecturer\nK1,IF101,T1,0011\nK2,MN110,T1,0011\n"}, "overlap: K1, K2"),
    ],
)
def test_one_fault_gives_one_clear_problem(folder, tables, words):
    [problem] = problems(folder(**tables))
    assert words in str(problem)


def test_a_file_over_the_limit_is_refused(folder, monkeypatch):
    monkeypatch.setattr(grid, "MAX_BYTES", 10)
    assert "larger than" in problems(folder())[0].message


def test_writing_then_reading_loses_nothing(folder, tmp_path):
    programme = read_programme(folder())
    write_programme(programme, tmp_path / "out")
    assert read_programme(tmp_path / "out") == programme
    assert "00123" in programme.students


@pytest.mark.parametrize("name", ["=1+1", "'=1+1", "@SUM(A1)", "-2", "+62"])
def test_a_name_never_becomes_a_formula(tmp_path, name):
    write_programme(Programme.of([Course("C", name)]), tmp_path)
    assert f"C,'{name}," in (tmp_path / "courses.csv").read_text()
    assert read_programme(tmp_path).courses["C"].name == name
