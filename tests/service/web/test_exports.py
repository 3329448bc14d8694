"""Each university's academic sheet and Moodle files, whole and as changes."""

import csv
import io
import re
import zipfile
from dataclasses import replace

import pytest

from matcher import Class, Course, Lecturer, Programme, Student
from service.actions import access, erasing, importing, removing
from service.outcomes.places import Person
from service.programme.stand_ins import with_stand_ins
from service.sheets.writing import moodle
from service.store import contacts, events, records, settings, universities
from service.store.connection import transaction
from service.store.tokens import Identity
from tests.service.conftest import SMALL


def someone(kind, key, name, university, *facts):
    return kind(key, name, f"{name.split()[0].lower()}@example.edu", university, *facts)


@pytest.fixture
def two(db, stamp, run):
    """North hosts DB, and AR with no lecturer yet. South hosts ST. Both have a student 007."""
    for kind in ("students", "lecturers"):
        for key in getattr(SMALL, kind):
            removing.remove(db, kind, key, stamp)
    rows = [
        *SMALL.timeslots.values(),
        Course("DB", "Databases", credits=3),
        Course("ST", "Statistics"),
        Course("AR", "Art", university="North"),
        someone(Lecturer, "007", "Nina Teacher", "North"),
        someone(Lecturer, "n2", "Nur Teacher", "North"),
        someone(Lecturer, "sl", "Sam Teacher", "South"),
        Class("1", "DB", "mon", lecturer="007"),
        Class("2", "DB", "tue", lecturer="007"),
        Class("S", "ST", "tue", lecturer="sl"),
        Class("A", "AR", "tue"),
        someone(Student, "007", "Sukarno", "North", ("DB", "ST"), None),
        someone(Student, "n8", "Ani Dwi Putri", "North", ("DB", "AR"), None),
        someone(Student, "007@SOUTH", "Guest One", "South", ("DB",), ("mon",)),
        someone(Student, "s9", "Stranger", "South", ("ST",), None),
    ]
    with transaction(db):
        universities.add_named(db, ["North", "South"])
    importing.import_(db, lambda base: with_stand_ins(Programme.of(rows), ["A"]), stamp)
    run()


@pytest.fixture
def edit(db, stamp):
    def edit(kind, key, **changes):
        with transaction(db):
            records.put(db, kind, [replace(records.get(db, kind, key), **changes)], events.add(db, stamp, "import"))

    return edit


@pytest.fixture
async def north(two, connect, db, stamp):
    return connect(headers={"Authorization": f"Bearer {access.issue_api_token(db, stamp, 'North')}"})


async def rows(client, name, **query):
    response = await client.get(f"/api/v1/exports/{name}.csv", params=query)
    assert response.status == 200, await response.text()
    return list(csv.DictReader(io.StringIO((await response.read()).decode("utf-8-sig")), strict=True))


async def enrolments(client, **query):
    return {
        (row["username"], row[f"course{n}"].split("_")[0], row[f"group{n}"], row[f"enrolstatus{n}"])
        for row in await rows(client, "moodle-users", **query)
        for n in range(1, 4)
        if row.get(f"course{n}")
    }


async def changes(client, since):
    found = await rows(client, "academic", since=since)
    return {(row["student_number"], row["class"], row["change"], row["previous_class"]) for row in found}


async def test_the_academic_sheet_has_own_students_wherever_they_are_taught(north, api):
    assert [list(row.values()) for row in await rows(north, "academic")] == [
        ["007", "Sukarno", "DB", "3", "1", "North", "Nina Teacher", "007", "North"],
        ["007", "Sukarno", "ST", "2", "S", "South", "Sam Teacher", "sl", "North"],
        ["n8", "Ani Dwi Putri", "AR", "2", "A", "North", "", "", "North"],
        ["n8", "Ani Dwi Putri", "DB", "3", "1", "North", "Nina Teacher", "007", "North"],
    ]
    assert [row["student_number"] for row in await rows(api, "academic", university="south")] == ["007", "s9"]
    assert len(await rows(api, "academic")) == 6
    book = zipfile.ZipFile(io.BytesIO(await (await north.get("/api/v1/exports/academic.xlsx")).read()))
    assert b"<t>007</t>" in book.read("xl/worksheets/sheet1.xml")


async def test_moodle_gets_hosted_classes_with_guests_and_lecturers_but_no_stand_in(north, api, db):
    assert await enrolments(north) == {
        ("l-north.007", "DB", "Class 1", "0"),
        ("l-north.007", "DB", "Class 2", "0"),
        ("s-north.007", "DB", "Class 1", "0"),
        ("s-north.n8", "DB", "Class 1", "0"),
        ("s-north.n8", "AR", "Class A", "0"),
        ("s-south.007", "DB", "Class 1", "0"),
    }
    users = {row["username"]: row for row in await rows(north, "moodle-users")}
    assert list(users["s-north.007"].values())[1:6] == ["Sukarno", "Sukarno", "sukarno@example.edu", "007", "North"]
    assert (users["s-south.007"]["idnumber"], users["l-north.007"]["role1"]) == ("007@SOUTH", "editingteacher")
    with transaction(db):
        settings.put(db, name="Renamed", first_day="2030-02-01")
    courses = await rows(north, "moodle-courses")
    assert {row["shortname"] for row in courses} == {users["s-north.n8"][f"course{n}"] for n in (1, 2)}
    assert list(courses[0].values())[1:] == ["Art (North, Renamed)", "2030-02-01"]
    assert len(await rows(api, "moodle-courses")) == 3


async def test_a_lost_seat_is_suspended_and_a_regained_one_active_again(north, edit, run):
    edit("students", "007@SOUTH", courses=())
    edit("students", "007", timeslots=("tue",), courses=("DB",))
    run()
    assert await enrolments(north, since=1) == {("s-south.007", "DB", "", "1"), ("s-north.007", "DB", "Class 2", "0")}
    assert await changes(north, 1) == {("007", "2", "moved", "1"), ("007", "S", "lost", "")}
    (task,) = await rows(north, "moodle-by-hand", since=1)
    assert (task["reason"], task["username"], task["group"]) == ("old_group", "s-north.007", "Class 1")
    assert await rows(north, "moodle-courses", since=1) == []
    edit("students", "007@SOUTH", courses=("DB",), name="Other Name", email="other@example.edu")
    run()
    assert await enrolments(north, since=2) == {("s-south.007", "DB", "Class 1", "0")}
    assert await enrolments(north, since=3) == set()


async def test_changes_name_the_removed_but_never_the_erased(north, db, stamp, run, enter):
    removing.remove(db, "students", "007", stamp)
    erasing.erase(db, Identity("student", "007@SOUTH"), stamp)
    erasing.erase(db, Identity("student", "n8"), stamp)
    run()
    assert await enrolments(north, since=1) == {("s-north.007", "DB", "", "1")}
    assert await changes(north, 1) == {("007", "1", "lost", ""), ("007", "S", "lost", "")}
    assert "whom no file can name: 3" in await (await enter("coordinator")).get("/coordinator/exports?since=1")


async def test_a_replaced_lecturer_is_suspended(north, edit, run):
    edit("classes", "1", lecturer="n2")
    edit("classes", "2", lecturer="n2")
    run()
    new = {("l-north.n2", "DB", f"Class {key}", "0") for key in "12"}
    assert await enrolments(north, since=1) == {("l-north.007", "DB", "", "1"), *new}
    assert await changes(north, 1) == {("007", "1", "changed", ""), ("n8", "1", "changed", "")}


async def test_people_without_a_usable_address_are_reported_and_enrolled_once_they_have_one(north, db, edit, stamp):
    edit("students", "n8", email="+1@example.edu")
    edit("lecturers", "007", email="")
    with transaction(db):
        settings.put(db, mail=True)
        contacts.put(db, guest := Identity("student", "007@SOUTH"), unproven="guest@example.edu")
    assert {row["username"]: row["reason"] for row in await rows(north, "moodle-by-hand")} == {
        "l-north.007": "no_address",
        "s-north.n8": "odd_address",
        "s-south.007": "unproven",
    }
    assert [row["username"] for row in await rows(north, "moodle-users")] == ["s-north.007"]
    with transaction(db):
        contacts.put(db, guest, unproven="")
        events.add(db, stamp, "prove_address", "students", guest.subject)
    assert await enrolments(north, since=1) == {("s-south.007", "DB", "Class 1", "0")}


async def test_no_name_becomes_a_formula_or_keeps_an_apostrophe_in_moodle(north, edit):
    edit("students", "007", name='\'=SUM(1,2);@x\n"O’Neil" -=B2')
    (row,) = (row for row in await rows(north, "moodle-users") if row["username"] == "s-north.007")
    assert (row["firstname"], row["lastname"]) == ('SUM(1,2) @x "O’Neil"', "B2")


def test_usernames_are_valid_and_differ_whenever_people_do():
    numbers = ("1", "a/1", "a1", "a 1", "a_1", "north.1", "é", "è", "x" * 64)
    people = [
        Person(role, number, code, "", "", "", "")
        for role in ("student", "lecturer")
        for code in ("", "NORTH")
        for number in numbers
    ]
    names = set(map(moodle.username, people))
    assert len(names) == len(people) and all(re.fullmatch(r"[a-z0-9._-]{1,100}", name) for name in names)


async def test_a_bad_choice_is_refused_with_its_cause(north, api):
    for client, query, status in [
        (north, "university=South", 403),
        (api, "university=Nowhere", 422),
        (api, "since=2", 422),
        (api, "release=x", 422),
    ]:
        assert (await client.get(f"/api/v1/exports/academic.csv?{query}")).status == status


async def test_the_page_offers_a_choice_only_to_the_programme(two, enter, db, stamp):
    boss, own = await enter("coordinator"), await enter()
    await own.post(f"/enter/{access.invite(db, 'boss@north.example', stamp, 'North')}")
    assert "All universities" in await boss.get("/coordinator/exports")
    assert "from 1 to 1" in await boss.get("/coordinator/exports?since=9", 422)
    page = await own.get("/coordinator/exports")
    assert "South" not in page and "Enrolments: 4." in page and "Any seat may still change." in page
    response = await own.session.get("/coordinator/exports/academic.csv")
    assert "academic-NORTH-release-1-provisional.csv" in response.headers["Content-Disposition"]


async def test_a_single_campus_sees_no_choice(enter, run, api):
    boss = await enter("coordinator")
    assert "Nothing is published yet" in await boss.get("/coordinator/exports")
    run()
    assert "<select" not in await boss.get("/coordinator/exports")
    assert {row["username"] for row in await rows(api, "moodle-users")} == {"l.l1", "l.l2", "s.s1", "s.s2", "s.s3"}
