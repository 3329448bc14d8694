import json
from dataclasses import replace

import matcher


def test_match_writes_the_result_folder_and_a_summary(sekelas, folder, tmp_path):
    done = sekelas("match", folder(), "--out", tmp_path / "out")
    assert "Served 2 of 3 requests; 1 unserved. No roster can serve more." in done.stdout
    assert (tmp_path / "out/roster.csv").read_text().splitlines() == [
        "student,course,class",
        "00123,MN110,MN110-T2-0012",
        "00124,IF101,IF101-T1-0011",
    ]
    assert (tmp_path / "out/unserved.csv").read_text() == "student,course,reason\n00123,IF101,full\n"
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert summary.items() >= {"requests": 3, "unserved": 1, "bound": 1, "optimal": True, "method": "csa"}.items()


def test_a_guarantee_run_reads_the_previous_folder(sekelas, folder, tmp_path):
    sekelas("match", folder(students="id,courses,timeslots\n00123,IF101;MN110,any\n"), "--out", tmp_path / "out")
    done = sekelas("match", folder(), "--out", tmp_path / "out", "--previous", tmp_path / "out", "--guarantee")
    assert "0  seats moved" in done.stdout
    assert "00124,IF101,full" in (tmp_path / "out/unserved.csv").read_text()


def test_bad_input_exits_2_and_writes_nothing(sekelas, folder, tmp_path):
    done = sekelas("match", folder(students="id,courses,timeslots\nS1,IF110,T1\n"), "--out", tmp_path / "out")
    assert done.exit_code == 2
    assert "students.csv, row 2, column courses: There is no course “IF110”. Did you mean “IF101”?" in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_result_never_overwrites_its_programme(sekelas, folder):
    assert "would overwrite" in sekelas("match", folder(), "--out", folder()).stderr


def test_a_result_that_fails_verification_is_not_written(sekelas, folder, tmp_path, monkeypatch):
    real = matcher.match
    monkeypatch.setattr(matcher, "match", lambda *args, **options: replace(real(*args, **options), misses=()))
    assert sekelas("match", folder(), "--out", tmp_path / "out").exit_code == 1
    assert not (tmp_path / "out").exists()


def test_check_writes_the_clean_spelling(sekelas, folder, tmp_path):
    done = sekelas(
        "check",
        folder(timeslots="id;days;start;end\nT1;monday;8.00;9.40\nT2;Thu, Tue;1pm;2:40 PM\n"),
        "--out",
        tmp_path / "out",
    )
    assert done.exit_code == 0
    assert (tmp_path / "out/timeslots.csv").read_text() == (folder("clean") / "timeslots.csv").read_text()


def test_a_question_is_an_error_with_the_flag_that_answers_it(sekelas, folder):
    path = folder(students="NIM,Jadwal Kuliah\n7,Senin\n")
    done = sekelas("check", path)
    assert done.exit_code == 2 and "--answer students.csv:B=busy  Busy times" in done.stderr
    assert sekelas("check", path, "--answer", "students.csv:B=busy").exit_code == 0


def test_an_encoding_has_a_flag_of_its_own(sekelas, folder, tmp_path):
    path = folder(students="id,name\n7,Łucja Dvořáček\n".encode("cp1250"))
    assert "--encoding cp1250" in sekelas("check", path).stderr
    sekelas("check", path, "--encoding", "cp1250", "--out", tmp_path / "out")
    assert "Łucja Dvořáček" in (tmp_path / "out/students.csv").read_text(encoding="utf-8")


def test_what_goes_unused_is_never_called_no_problem(sekelas, folder):
    (folder() / "plan.pdf").write_bytes(b"%PDF")
    done = sekelas("check", folder(), "--answer", "nothing.csv:shape=students")
    assert "Read, with 2 warnings" in done.stdout and "plan.pdf: This file was not used" in done.stderr


def test_classes_can_run_with_the_lecturer_to_be_announced(sekelas, tmp_path):
    (tmp_path / "list.csv").write_text("Code,Section,Day,Time,Instructor\nCS101,1,Mon,9:00-9:50,STAFF\n")
    (tmp_path / "form.csv").write_text("Student id,Courses,Availability\n7,CS101,Monday\n")
    assert "Served 0 of 1" in sekelas("match", tmp_path, "--out", tmp_path / "out").stdout
    assert "Served 1 of 1" in sekelas("match", tmp_path, "--out", tmp_path / "out", "--tba").stdout


def test_import_replaces_and_says_what_it_clears_unless_it_merges(sekelas, folder, tmp_path):
    (bare := tmp_path / "students.csv").write_text("id,name,courses,timeslots\n00123,Demo One,,\n")
    database = ("--db", tmp_path / "term.db")
    sekelas("import", folder(), *database)
    assert "Cleared" not in sekelas("import", bare, *database, "--merge").stdout
    assert "Cleared: courses of 1 students, timeslots of 1 students." in sekelas("import", bare, *database).stdout


def test_students_who_gave_no_times_are_named_and_that_is_their_reason(sekelas, folder, tmp_path):
    students = "id,name,courses,timeslots\n06,Fay,IF101,\n07,Gus,,\n08,Hal,IF101,any\n"
    done = sekelas("match", folder(students=students), "--out", tmp_path / "out")
    assert "can get no seat: 1 (06 Fay). Give their times, or write “any”" in done.stderr
    assert "1  they gave no times" in done.stdout
    assert "06,IF101,no_common_time" in (tmp_path / "out/unserved.csv").read_text()
