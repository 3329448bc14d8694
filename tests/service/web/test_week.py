"""The week's plain fields, as a browser without JavaScript sends them."""

import re
from html import unescape

import pytest

from service.actions import term
from service.store import contacts, events, records, settings
from service.store.connection import transaction
from service.store.tokens import Identity


def fields(page):
    return {name: unescape(value) for name, value in re.findall(r'name="(hours_\w+)"[^>]*?value="([^"]*)"', page)}


@pytest.fixture
def details(answers):
    return {name: value for name, value in answers.items() if name != "timeslots"} | {"hours_0": ""}


async def test_hours_are_given_and_shown_in_the_readers_own_zone(enter, details, db, stamp):
    term.configure(db, {"name": "Term", "zone": "Asia/Jakarta"}, stamp)
    student = await enter()
    await student.post("/zone", {"zone": "Asia/Jayapura"})
    assert "Tuesday 18:00–19:00" in await student.get("/request")
    await student.post("/request", details | {"hours_1": "10:00-11:45", "hours_0": "01:00-03:00"})
    record = records.get(db, "students", "new")
    assert record.hours == "Mon 00:00-01:00;Tue 08:00-09:45;Sun 23:00-24:00"
    assert record.timeslots == ("tue",)
    assert contacts.of(db, Identity("student", "new")).zone == "Asia/Jayapura"
    shown = fields(await student.get("/request"))
    assert (shown["hours_0"], shown["hours_1"], shown["hours_6"]) == ("01:00-03:00", "10:00-11:45", "")


async def test_timeslots_given_as_ids_are_unchanged_until_their_hours_are(enter, details, db):
    lecturer, before = await enter("lecturer", "l2"), records.get(db, "lecturers", "l2")
    same = {"id": "l2", "name": before.name, "email": before.email, "courses": "ST", "max_classes": "1"}
    same |= fields(await lecturer.get("/offer"))
    revision = events.latest(db)
    await lecturer.post("/offer", same)
    assert events.latest(db) == revision
    await lecturer.post("/offer", same | {"hours_0": "8-11", "hours_1": "08:00-10:00"})
    after = records.get(db, "lecturers", "l2")
    assert (after.hours, after.timeslots) == ("Mon 08:00-11:00;Tue 08:00-10:00", ("tue", "mon", "both"))
    await lecturer.post("/offer", same | {"timeslots": "any"})
    assert records.get(db, "lecturers", "l2").hours == ""


async def test_typed_times_are_shown_back_before_they_count(enter, details, db):
    student = await enter()
    typed = {"hours_0": "08:00-12:00", "hours_1": "08:00-12:00", "hours_typed": "not Monday"}
    page = await student.post("/request", details | typed, status=422)
    assert "Class times that fit: 1 of 3." in page and not records.get(db, "students", "new")
    await student.post("/request", details | fields(page))
    assert records.get(db, "students", "new").hours == "Tue 08:00-12:00"


@pytest.mark.parametrize("name", ["hours_2", "hours_typed"])
async def test_times_that_cannot_be_read_are_named_and_kept(enter, details, name):
    page = await (await enter()).post("/request", details | {"hours_1": "08:00-12:00", name: "zzz <b>"}, status=422)
    assert "zzz &lt;b&gt;” cannot be read as times" in page
    assert (fields(page)[name], fields(page)["hours_1"]) == ("zzz <b>", "08:00-12:00")


async def test_catalogue_adds_a_course_and_the_other_answers_stay(enter, details):
    student = await enter()
    await student.post("/request", details | {"go": "courses"})
    await student.post("/request", details | {"language": "id", "back": "/request"})
    page = await student.get("/request?course=DB")
    assert re.findall(r'value="(\w+)" selected', page) == ["ST", "DB"]
    assert 'value="New One"' in page and '<html lang="id"' in page
    assert re.findall(r'value="(\w+)" selected', await student.get("/request?course=nope")) == ["ST"]


async def test_someone_who_was_imported_is_offered_sign_in_by_mail(enter, answers, db):
    student = await enter()
    assert "Sign in by mail" not in await student.get("/request")
    with transaction(db):
        settings.put(db, mail=True)
    assert "Sign in by mail" in await student.get("/request")
    assert "a link by mail" in await student.post("/request", answers | {"id": "s1"}, status=422)
