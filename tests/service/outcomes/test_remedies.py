import re

import pytest

from matcher import Student
from service.actions import programme
from service.store import events, records


def reach(page):
    return {key: int(count) for key, count in re.findall(r'value="add:(\w+)">[^<]* (\d+) waiting', page)}


def taps(page):
    return re.findall(r'<button class="quiet" name="(timeslot|course)" value="(\w+)"', page)


async def test_one_tap_adds_a_time_that_has_a_seat(enter, add, run):
    add(Student("x", courses=("ST",), timeslots=("both",)))
    run()
    student = await enter("student", "x")
    assert taps(await student.get("/me")) == [("timeslot", "tue")]
    for _tap in range(2):
        assert taps(await student.post("/me/widen", {"timeslot": "tue"}, page="/me/withdraw")) == []
    run()
    assert "You have 1 of the 1 course" in await student.get("/me")


async def test_one_tap_adds_a_course_that_fits_as_a_fall_back(enter, add, run, db):
    add(Student("x", courses=("AR",), timeslots=("mon", "tue")))
    run()
    student = await enter("student", "x")
    assert taps(await student.get("/me")) == [("course", "ST")]
    await student.post("/me/widen", {"course": "NOPE"}, page="/me", status=422)
    await student.post("/me/widen", {"course": "ST"}, page="/me")
    run()
    assert records.get(db, "students", "x").courses == ("AR", "ST")
    assert "You have 1 of the 1 course" in await student.get("/me")


async def test_seat_that_overlaps_a_held_class_is_not_suggested(enter, add, db, stamp, run):
    programme.save(db, "classes", {"id": "K", "course": "AR", "timeslot": "both", "lecturer": "l2"}, stamp)
    run()
    page = await (await enter("student", "s1")).get("/me")
    assert ">No seat<" in page and taps(page) == []


async def test_offer_form_counts_who_could_come_for_the_chosen_courses(enter, add, run, answers, db):
    add(
        Student("s1", courses=("DB", "AR"), timeslots=None),
        *(Student(f"x{n}", courses=("DB",), timeslots=("both",)) for n in range(2)),
    )
    run()
    lecturer, revision = await enter(), events.latest(db)
    assert next(iter(reach(await lecturer.get("/offer?course=DB")).items())) == ("both", 2)
    for_art = {"tue": 1}
    assert reach(await lecturer.get("/offer/hints?courses=Art&courses=nope")) == for_art
    page = await lecturer.post("/offer", answers | {"courses": "AR", "timeslots": ["mon"], "check": "yes"})
    assert reach(page) == for_art and 'value="New One"' in page and events.latest(db) == revision


async def test_course_offered_at_none_of_the_times_warns_but_is_accepted(enter, answers):
    student, warning = await enter(), "Databases is offered only at other times, such as Mon 08:00–09:40"
    assert warning in await student.get("/request/hints?courses=DB&timeslots=tue")
    for times in ("timeslots=tue&timeslots=mon", "timeslots=any", ""):
        assert "notice" not in await student.get(f"/request/hints?courses=DB&{times}")
    receipt = await student.post("/request", answers | {"courses": ["DB", "AR", "ST"]})
    assert warning in receipt and "Nobody offers Art yet" in receipt and receipt.count("<li>\n") == 2


async def test_any_time_offer_or_a_named_listed_class_lifts_the_warning(enter, db, stamp):
    programme.save(db, "lecturers", {"id": "l9", "courses": "DB", "timeslots": "any"}, stamp)
    programme.save(db, "classes", {"id": "K", "course": "AR", "timeslot": "tue", "lecturer": "l1"}, stamp)
    assert "notice" not in await (await enter()).get("/request/hints?courses=DB&courses=AR&timeslots=tue")


@pytest.mark.parametrize(
    ("ticked", "favourites", "saved"),
    [
        (["mon", "tue"], ["mon", "tue"], ("mon", "tue")),
        (["mon", "tue"], ["both", ""], ("both", "tue", "mon")),
        (["tue"], ["mon", "tue"], ("tue",)),
    ],
    ids=["reordered", "ranking offers it", "unticking removes it"],
)
async def test_lecturer_ranks_times_without_a_script(enter, answers, db, ticked, favourites, saved):
    times = {"timeslots": ticked, "favourites": favourites, "was_ticked": ["tue", "mon"]}
    await (await enter("lecturer", "l2")).post("/offer", answers | times | {"id": "l2"})
    assert records.get(db, "lecturers", "l2").timeslots == saved
