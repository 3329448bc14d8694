"""Pages say what is so, and leave out what a programme does not use."""

import re
from dataclasses import replace

from matcher import Student
from service.actions import removing, term
from service.store import events
from service.store.events import Stamp
from tests.service.campus.test_files import TEXT
from tests.service.conftest import SMALL, person
from tests.service.web.test_uploads import upload


async def test_a_student_who_gave_no_times_is_noted_on_upload_and_told_so(enter, add, run):
    boss = await enter("coordinator")
    page = await upload(boss, {"students.csv": "id,name,courses,timeslots\n06,Fay,ST,\n07,Gus,ST,tue\n"})
    assert "can get no seat: 1 (06 Fay)" in page
    add(person(Student, "never", ("ST",), ()), person(Student, "other", ("DB",), ("tue",)))
    run()
    assert "You gave no times" in await (await enter("student", "never")).get("/me")
    assert "only at times you cannot attend" in await (await enter("student", "other")).get("/me")
    for path in ("/coordinator", "/coordinator/unserved", "/coordinator/report/unserved.csv"):
        assert (await boss.get(path)).count("They gave no times") == 1
    assert "No times were given" in await boss.get("/coordinator/students/never")


async def test_the_overview_counts_the_same_students_as_its_table(enter, add, run):
    add(replace(SMALL.students["s1"], university="North"), person(Student, "silent", (), ()))
    run()
    page = await (await enter("coordinator")).get("/coordinator")
    assert "Students with a request</dt><dd>3<" in page and "Students</dt>" not in page


async def test_seats_moved_are_shown_once_they_are_counted(enter, db, run, stamp):
    boss, first = await enter("coordinator"), run()
    assert "Seats moved" not in await boss.get("/coordinator")
    term.move_to(db, "confirmed", str(first.number), stamp)
    run()
    assert "Seats moved since the previous release" in await boss.get("/coordinator")


async def test_fall_backs_and_universities_are_shown_only_once_someone_has_them(enter, add, run):
    boss, pages = await enter("coordinator"), ("students", "rosters/DB-mon-l1")
    run()
    assert "Fall-backs" not in await boss.get("/coordinator")
    for page in pages:
        assert "University" not in await boss.get(f"/coordinator/{page}")
    add(replace(SMALL.students["s1"], university="North", max_courses=1))
    run()
    assert "Fall-backs" in await boss.get("/coordinator")
    for page in pages:
        assert "University" in await boss.get(f"/coordinator/{page}")


async def test_campus_has_a_tab_only_once_it_has_a_timetable(enter):
    boss, link = await enter("coordinator"), 'href="/coordinator/campus"'
    assert link not in await boss.get("/coordinator") and link in await boss.get("/coordinator/files")
    await upload(boss, {"a.fet": TEXT}, "/coordinator/campus")
    assert ">Campus</a>" in await boss.get("/coordinator/students")


async def test_an_approved_offer_is_called_so_until_its_result_is_in(enter):
    assert "Your offer is approved" in await (await enter("lecturer", "l1")).get("/me")


async def test_an_undoing_names_the_change(enter, db, stamp):
    boss, log = await enter("coordinator"), "/coordinator/history/changes"
    removing.remove(db, "students", "s3", Stamp("command", stamp.at + 1))
    page = await boss.post(f"{log}/{events.latest(db)}/undo", page=log)
    assert re.search(r"Undid a change</b>\s*<p>The change of [^<]+<b>Removed</b>\s*<a [^>]+>Name of s3", page)
