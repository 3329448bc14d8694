import re

import pytest

from matcher import Course, Programme
from service.actions import importing, term
from service.store import events, records


async def test_request_is_pending_until_a_release_seats_it(enter, answers, run):
    run()
    student = await enter()
    assert "Save your private link" in await student.post("/request", answers)
    page = await student.get("/me")
    assert "Pending" in page and "No seat" not in page
    run()
    page = await student.get("/me")
    assert "Seated" in page and "Tue 08:00–09:40" in page


async def test_unserved_request_is_explained_and_an_edit_makes_it_pending_again(enter, answers, run):
    run()
    student = await enter("student", "s1")
    assert "No class of this course is running" in await student.get("/me")
    page = await student.post("/request", answers | {"id": "s1", "courses": ["DB", "AR", "ST"], "timeslots": "any"})
    assert (page.count(">Seated<"), page.count(">Pending<"), page.count(">No seat<")) == (1, 2, 0)


async def test_fall_back_that_was_not_needed_is_not_called_unserved(enter, answers, run):
    student = await enter()
    await student.post("/request", answers | {"courses": ["ST", "AR"], "max_courses": "1"})
    run()
    assert "Not needed" in await student.get("/me")


async def test_errors_come_together_and_keep_what_was_typed(enter, answers, db):
    before = events.latest(db)
    bad = answers | {"name": "", "email": "nope", "max_courses": "two"}
    page = await (await enter()).post("/request", bad, status=422)
    assert all(f'href="#{field}"' in page for field in ("name", "email", "max_courses"))
    assert 'value="nope"' in page and 'value="ST" selected' in page and 'value="08:00-09:40"' in page
    assert events.latest(db) == before


@pytest.mark.parametrize("change", [{"courses": [""]}, {"timeslots": []}, {"max_courses": "0"}, {"id": " "}])
async def test_an_answer_must_be_whole(enter, answers, change):
    page = await (await enter()).post("/request", answers | change, status=422)
    assert f'href="#{next(iter(change))}"' in page


async def test_sending_twice_makes_one_entry_with_one_link(enter, answers, db):
    student = await enter()
    hidden = await student.hidden("/request")
    first = await student.post("/request", answers, hidden=hidden)
    revision = events.latest(db)
    assert await student.post("/request", answers, hidden=hidden) == first
    assert events.latest(db) == revision


async def test_going_back_on_a_shared_device_does_not_overwrite_the_first_person(enter, answers, db):
    browser = await enter()
    hidden = await browser.hidden("/request")
    await browser.post("/request", answers, hidden=hidden)
    await browser.post("/request", answers | {"id": "other", "name": "Other"}, hidden=hidden, status=409)
    assert records.get(db, "students", "new").name == "New One"


async def test_saving_an_offer_unchanged_keeps_its_ranking_and_limits(enter, db):
    lecturer, before = await enter("lecturer", "l2"), records.get(db, "lecturers", "l2")
    revision = events.latest(db)
    same = {"id": "l2", "name": before.name, "email": before.email, "courses": "ST", "max_classes": "1"}
    await lecturer.post("/offer", same | {"timeslots": ["mon", "tue"]})
    assert (records.get(db, "lecturers", "l2"), events.latest(db)) == (before, revision)


async def test_among_300_courses_one_is_found_by_label_name_or_code(enter, answers, db, stamp):
    many = Programme.of(Course(f"C{n}", f"Topic (part {n})") for n in range(300))
    importing.import_(db, lambda base: many, stamp)
    student = await enter()
    assert (await student.get("/request")).count("<option") < 320
    page = await student.post("/request", answers | {"courses": ["Statistcs"]}, status=422)
    assert "Did you mean “Statistics (ST)”?" in page and 'value="Statistcs"' in page
    await student.post("/request", answers | {"courses": ["Topic (part 7) (C7)", "databases", "", "c299"]})
    assert records.get(db, "students", "new").courses == ("C7", "DB", "C299")


async def test_student_names_preferred_lecturers(enter, answers, db):
    student = await enter()
    assert "Name of l2" in await student.post("/request", answers | {"lecturers": ["l2", ""]})
    assert records.get(db, "students", "new").lecturers == ("l2",)
    assert 'value="l2" selected' in await student.get("/request")


async def test_first_offer_counts_only_once_approved(enter, answers, run):
    lecturer, coordinator = await enter(), await enter("coordinator")
    await lecturer.post("/offer", answers | {"courses": "AR", "timeslots": "tue"})
    await (await enter()).post("/request", answers | {"name": "Art Lover", "courses": "AR"})
    assert run().reasons == {"no_class": 2}
    assert "waiting for approval" in await lecturer.get("/me")
    assert "New One" not in await (await enter()).get("/request")
    for _click in range(2):
        await coordinator.post("/coordinator/lecturers/new/approve", page="/coordinator/lecturers")
    assert run().reasons == {"no_common_time": 1}
    assert "Art Lover" in await lecturer.get("/me")


async def test_after_the_deadline_people_can_only_withdraw(enter, answers, db, stamp):
    student = await enter("student", "s3")
    hidden = await student.hidden("/request")
    term.configure(db, {"name": "Term", "zone": "Asia/Jakarta", "deadline": "2001-01-01T17:00"}, stamp)
    assert "1 Jan 2001, 17:00 WIB" in await student.get("/request")
    await student.post("/request", answers | {"id": "s3"}, hidden=hidden, status=409)
    assert "You have no request" in await student.post("/me/withdraw")


async def test_names_stay_text_in_pages_addresses_and_spreadsheets(enter, answers, run):
    key, name = "=1+1/{é}?#%41", "<script>alert(1)</script>'); DROP TABLE records"
    await (await enter()).post("/request", answers | {"id": key, "name": name})
    run()
    coordinator = await enter("coordinator")
    listing = await coordinator.get("/coordinator/students?q=drop+table")
    page = await coordinator.get(re.search(r'href="(/coordinator/students/[^"]+)"', listing)[1])
    assert "&lt;script&gt;alert" in page and "<script>alert" not in page + listing
    assert f"'{key},ST" in await coordinator.get("/coordinator/release/roster.csv")


@pytest.mark.parametrize(
    ("body", "status"),
    [(b"name=\xff", 400), (b"name=%ff", 400), (b"a=1&" * 6000, 400), (b"a" * 300_000, 413), (b"", 403)],
    ids=["bytes", "escape", "fields", "size", "empty"],
)
async def test_unreadable_form_is_a_client_error(connect, body, status):
    assert (await connect().post("/request", data=body)).status == status
