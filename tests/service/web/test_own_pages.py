import io
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from service.actions import access, term
from service.store import contacts, history, links
from service.store.connection import transaction
from service.store.paging import Query
from service.store.tokens import Identity
from tests.service.conftest import SMALL

DB, URL = "/me/classes/DB-mon-l1", "https://meet.example.edu/db"
TERM = {"name": "T", "zone": "UTC", "first_day": "2027-03-17", "last_day": "2027-04-05"}


@pytest.fixture
async def lecturer(enter, run):
    run()
    return await enter("lecturer", "l1")


def unprove(db, role, key, mail=True):
    term.remember_serving(db, "http://127.0.0.1", mail)
    with transaction(db):
        contacts.put(db, Identity(role, key), unproven=f"{key}@example.edu")


def to_copy(page):
    return re.search(r'id="addresses-.*?>(.*?)<', page)[1]


async def test_a_roster_downloads_with_todays_details_and_names_stay_text(lecturer, add):
    add(replace(SMALL.students["s1"], name="=1+1", email="moved@example.edu"))
    lines = (await lecturer.get(f"{DB}/roster.csv")).splitlines()
    assert lines == [
        "\ufeffStudent,Id,University,Email",
        "'=1+1,s1,,moved@example.edu",
        "Name of s2,s2,,s2@example.edu",
    ]
    sheet = load_workbook(io.BytesIO(await (await lecturer.session.get(f"{DB}/roster.xlsx")).read())).active
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet.max_row) == ("=1+1", "s", 3)
    assert to_copy(await lecturer.get("/me")) == "moved@example.edu, s2@example.edu"


async def test_a_class_is_only_its_own_lecturers(lecturer, enter, add, db):
    add(replace(SMALL.students["s1"], id="l1"))
    for other in (await enter("lecturer", "l2"), await enter("student", "s1"), await enter("student", "l1")):
        await other.get(f"{DB}/roster.csv", status=404)
        hidden = await other.hidden("/me/withdraw")
        await other.post(f"{DB}/link", {"link": URL}, hidden=hidden, status=404)
    await lecturer.get("/me/classes/none/roster.csv", status=404)
    assert links.of_class(db, "DB-mon-l1") == ""


async def test_an_unproven_students_address_is_set_apart_only_where_it_could_be_proven(lecturer, db):
    unprove(db, "student", "s2", mail=False)
    assert to_copy(await lecturer.get("/me")) == "s1@example.edu, s2@example.edu"
    unprove(db, "student", "s2")
    page = await lecturer.get("/me")
    assert to_copy(page) == "s1@example.edu" and "1 unproven address is left out" in page
    assert "Name of s2,s2,,,s2@example.edu" in await lecturer.get(f"{DB}/roster.csv")


async def test_an_unproven_lecturer_gets_no_address_and_sets_no_link(lecturer, db):
    unprove(db, "lecturer", "l1")
    page = await lecturer.get("/me")
    assert "Name of s1" in page and "s1@example.edu" not in page and "Prove your email address first" in page
    await lecturer.get(f"{DB}/roster.csv", status=409)
    await lecturer.post(f"{DB}/link", {"link": URL}, page="/me/withdraw", status=409)


async def test_a_meeting_link_reaches_students_calendars_and_the_coordinator(lecturer, enter, db, stamp):
    term.configure(db, TERM, stamp)
    student, boss = await enter("student", "s1"), await enter("coordinator")
    access.issue_feed(db, Identity("student", "s1"), "key", stamp.at)
    refused = await lecturer.post(f"{DB}/link", {"link": "ftp://meet.example.edu"}, page="/me", status=422)
    assert 'value="ftp://meet.example.edu"' in refused and 'name="back" value="/me"' in refused
    await lecturer.post(f"{DB}/link", {"link": URL}, page="/me")
    last = history.steps(db, Query()).rows[0].entry
    assert (last.actor, last.action, last.key) == ("lecturer:l1", "set_link", "DB-mon-l1")
    for reader, path in ((student, "/me"), (student, "/calendar/key.ics"), (boss, "/coordinator/class/DB-mon-l1")):
        assert URL in await reader.get(path)
    for path in ("/me", "/courses", "/timetable"):
        assert URL not in await (await enter("student", "s3")).get(path)


async def test_a_meeting_link_follows_a_class_that_moves_but_not_to_one_beside_it(lecturer, add, run, db):
    await lecturer.post(f"{DB}/link", {"link": URL}, page="/me")
    add(replace(SMALL.lecturers["l1"], timeslots=("tue",)))
    run()
    assert links.of_class(db, "DB-tue-l1") == URL
    await lecturer.post("/me/classes/DB-tue-l1/link", {"link": ""}, page="/me")
    assert links.of_class(db, "DB-tue-l1") == ""

    await lecturer.post("/me/classes/DB-tue-l1/link", {"link": f"{URL}2"}, page="/me")
    waiting = replace(SMALL.students["s3"], courses=("DB",), timeslots=("both",))
    add(replace(SMALL.lecturers["l1"], timeslots=("both",)), waiting)
    run()
    assert links.of_class(db, "DB-both-l1") == f"{URL}2"
    late = replace(SMALL.timeslots["mon"], id="late", start=900, end=960)
    add(
        late, replace(SMALL.lecturers["l1"], timeslots=("both", "late")), replace(waiting, id="s4", timeslots=("late",))
    )
    run()
    assert "15:00–16:00" in await lecturer.get("/me") and links.of_class(db, "DB-late-l1") == ""


async def test_a_student_who_holds_more_than_they_now_want_is_told_so(enter, add, run):
    add(student := replace(SMALL.students["s2"], courses=("DB", "ST")))
    run()
    browser = await enter("student", "s2")
    assert "You have 2 of the 2 courses you want." in await browser.get("/me")
    add(replace(student, max_courses=1))
    assert "You have 2 courses, but now want 1." in await browser.get("/me")
    run()
    assert "You have 1 of the 1 course you want." in await browser.get("/me")


async def test_a_page_asks_for_news_only_while_it_waits(enter, run):
    student = await enter("student", "s1")
    page, mark = await student.get("/me"), await student.get("/me/live")
    assert "me.js" in page and f'data-mark="{mark}"' in page
    run()
    assert await student.get("/me/live") != mark and "me.js" not in await student.get("/me")


async def test_pages_use_plain_words_and_give_the_coordinators_contact(lecturer, enter, db, stamp):
    student = await enter("student", "s1")
    assert "Reach the coordinator" not in await student.get("/me")
    term.configure(db, TERM | {"contact": "<Room 4> help@example.edu"}, stamp)
    for reader, path in ((student, "/me"), (lecturer, "/me"), (student, "/timetable"), (student, "/")):
        page = await reader.get(path)
        assert not re.search(r"(?i)release|unserved|\d seats(?! free| taken)", page), path
        assert '&lt;Room 4&gt; <a href="mailto:help@example.edu">' in page


@pytest.mark.parametrize(("role", "key"), [("student", "s1"), ("lecturer", "l1")])
async def test_hours_are_shown_as_given_on_the_readers_clock(enter, api, role, key):
    await api.put(f"/api/v1/{role}s/{key}", json={"courses": ["DB"], "hours": "Mon 07:00-12:00;Tue 07:00-12:00"})
    reader = await enter(role, key)
    await reader.post("/zone", {"zone": "Asia/Jakarta"})
    page = await reader.get("/me")
    assert "Mon, Tue 14:00–19:00" in page and "3 class times fit these hours" in page
