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


async def test_typed_times_that_are_clear_are_saved_and_shown_on_the_receipt(enter, details, db):
    student = await enter()
    typed = {"hours_0": "08:00-12:00", "hours_1": "08:00-12:00", "hours_typed": "not Monday"}
    page = await student.post("/request", details | typed)
    assert "Your request is in" in page and "Tue 08:00–12:00" in page
    assert records.get(db, "students", "new").hours == "Tue 08:00-12:00"


@pytest.mark.parametrize("typed", ["every other Tuesday", "gak bisa selasa sama rabu sore", "Tue 1-2am"])
async def test_typed_times_that_are_in_doubt_or_fit_nothing_are_not_saved(enter, details, db, typed):
    await (await enter()).post("/request", details | {"hours_typed": typed}, status=422)
    assert not records.get(db, "students", "new")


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


@pytest.mark.parametrize("name", ["hours_2", "hours_typed"])
async def test_times_that_cannot_be_read_survive_a_change_of_language(enter, details, name):
    typed = {"hours_1": "08:00-12:00", name: "8-10, 13-1oo", "language": "id", "back": "/request"}
    page = await (await enter()).post("/request", details | typed)
    assert (fields(page)[name], fields(page)["hours_1"]) == ("8-10, 13-1oo", "08:00-12:00")
    assert '<html lang="id"' in page and "13-1oo”" in page


@pytest.mark.parametrize(
    ("typed", "monday", "friday"),
    [
        ("only Friday", "", "00:00-24:00"),
        ("jumat aja", "", "00:00-24:00"),
        ("only 8-10", "08:00-10:00", ""),
        ("Friday 8-10", "08:00-16:00", "08:00-10:00"),
        ("jumat jam berapa saja", "08:00-16:00", "00:00-24:00"),
    ],
)
async def test_only_narrows_or_replaces_what_is_painted(enter, details, typed, monday, friday):
    week = {"hours_0": "08:00-16:00", "hours_typed": typed, "check": "yes"}
    shown = fields(await (await enter()).post("/request", details | week))
    assert (shown["hours_0"], shown["hours_4"]) == (monday, friday)


@pytest.mark.parametrize("away", [{"language": "id", "back": "/chat"}, {"go": "courses"}])
async def test_the_chat_keeps_its_painted_week_on_leaving(enter, away):
    student = await enter()
    await student.post("/chat", {"text": "I want to take statistics"})
    await student.post("/chat", {"hours_1": "08:00-12:00"} | away)
    week = fields(await student.get("/chat"))
    assert week["hours_1"] == "08:00-12:00"
    assert 'name="grid"' not in await student.post("/chat", week | {"picked": "yes"})


@pytest.mark.parametrize(("role", "key", "form"), [("student", "s3", "/request"), ("lecturer", "l2", "/offer")])
async def test_unsent_changes_are_named_and_can_be_discarded(enter, role, key, form):
    person = await enter(role, key)
    same = {"id": key, "name": f"Name of {key}", "email": f"{key}@example.edu", "courses": "ST", "max_classes": "1"}
    same |= fields(await person.get(form)) | {"draft": "yes"}
    await person.post(form, same, status=204)
    assert "not sent yet" not in await person.get("/me")
    await person.post(form, same | {"hours_4": "08:00-12:00"}, status=204)
    assert "not sent yet" in await person.get("/me") and "not sent yet" in await person.get(form)
    page = await person.post("/me/discard", {"back": form}, page=form)
    assert "not sent yet" not in page and fields(page)["hours_4"] == ""
    await person.post("/chat", {"text": "add art"})
    assert "not sent yet" in await person.get("/me")


async def test_a_moved_timeslot_says_what_happens_to_each_kind_of_person(enter, details, run):
    student, boss = await enter(), await enter("coordinator")
    await student.post("/request", details | {"hours_1": "08:00-10:00"})
    assert "We have your request" in await student.get("/me")
    run()
    page = await boss.get("/coordinator/timeslots/tue")
    assert "within them (students: 1, lecturers: 0)" in page and "change (students: 1, lecturers: 1)" in page
    await boss.post("/coordinator/timeslots/tue", {"days": "Tue", "start": "13:00", "end": "14:40"})
    assert "Your request stands" in await student.get("/me")


async def test_a_lecturer_is_suggested_only_times_that_they_do_not_offer(enter, details, run):
    await (await enter()).post("/request", details | {"courses": "AR", "hours_0": "08:00-10:00"})
    run()
    lecturer = await enter()
    assert "add:mon" in await lecturer.get("/offer/hints?courses=AR&hours_1=08:00-10:00")
    page = await lecturer.get("/offer/hints?courses=AR&hours_0=08:00-10:00")
    assert "add:mon" not in page and "already cover" in page


async def test_a_meeting_link_needs_no_https(enter, run, db):
    run()
    lecturer = await enter("lecturer", "l1")
    address = re.search(r'action="(/me/classes/[^"]+/link)"', await lecturer.get("/me"))[1]
    page = await lecturer.post(address, {"link": "meet.example.com/abc-defg-hij"}, page="/me")
    assert 'href="https://meet.example.com/abc-defg-hij"' in page
    await lecturer.post(address, {"link": "abc-defg-hij"}, page="/me", status=422)
