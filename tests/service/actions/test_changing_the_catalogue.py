"""Placing by hand, cancelling a course and renaming a timeslot."""

import random

import pytest

from matcher import Class, Programme, Student
from service.actions import entries, importing, pins, placing, programme, renaming, undoing
from service.programme.problems import Invalid
from service.store import links, records, releases
from service.store.connection import opened
from tests.service.actions.bad_term import Term, drawn


def held(db, release, student):
    return {seat.class_id for seat in releases.result(db, release).seats if seat.student == student}


async def test_someone_who_never_answered_is_placed_from_their_page(db, stamp, run, enter):
    importing.import_(db, lambda base: Programme.of([Student("silent")]), stamp)
    run()
    boss, page = await enter("coordinator"), "/coordinator/students/silent?course=ST"
    assert "/class/ST-tue-l2/seat" in await boss.get(page)
    said = await boss.post("/coordinator/class/ST-tue-l2/seat", {"kind": "in"}, page=page)
    assert "the course and its time were added" in said and held(db, run(), "silent") == {"ST-tue-l2"}


def test_placing_widens_hours_and_costs_no_other_course(db, stamp, run):
    entries.enter_for(db, "student", "s1", {"hours": "Mon 08:00-09:40", "max_courses": 1}, stamp)
    run()
    assert placing.place(db, "ST-tue-l2", "s1", stamp) == ["course", "time"]
    assert "Tue" in records.view(db).students["s1"].hours
    assert held(db, run(), "s1") == {"DB-mon-l1", "ST-tue-l2"}


def test_placing_adds_the_times_of_a_courses_other_parts(db, stamp, run):
    parts = [Class(part, "AR", time, lecturer="l1", part=part) for part, time in (("Talk", "mon"), ("Lab", "tue"))]
    importing.import_(db, lambda base: Programme.of([*parts, Student("silent")]), stamp)
    placing.place(db, "Lab", "silent", stamp)
    assert held(db, run(), "silent") == {"Talk", "Lab"}


async def test_cancelling_the_last_class_offers_to_cancel_the_course(db, run, enter):
    run()
    boss, page, course = await enter("coordinator"), "/coordinator/class/ST-tue-l2", "/coordinator/courses/ST"
    assert f"{course}/cancel" in await boss.post(f"{page}/cancel", page=page) and not records.view(db).pins
    await boss.post(f"{course}/cancel", page=page)
    assert [class_.course for class_ in releases.classes(db, run().number)] == ["DB"]
    await boss.post(f"{course}/restore", page=course)
    assert held(db, run(), "s3") == {"ST-tue-l2"}
    await boss.post(f"{page}/cancel", {"only": "yes"}, page=page)
    await boss.post("/coordinator/class/DB-mon-l1/cancel", page=page)  # no other could open
    assert sorted(records.view(db).pins) == [("DB-mon-l1", ""), ("ST-tue-l2", "")]


@pytest.mark.parametrize("seed", range(3))
def test_renaming_a_timeslot_and_undoing_it_move_no_confirmed_seat(tmp_path, seed):
    with opened(tmp_path / "own.db") as db:
        term = Term(db, drawn(random.Random(seed)))
        class_ = next(c for c in term.result.classes if c.id != "K" and c.id in term.held.values())
        entries.enter_for(db, "student", "s0", {"hours": "Mon 08:00-18:00; Tue 08:00-18:00"}, term.stamp())
        pins.pin_student(db, class_.id, "s1", "out", term.stamp())
        term.run()
        before, seats = term.now, term.held
        revision, harm = term.decide(lambda stamp: renaming.rename_timeslot(db, class_.timeslot, "new-one", stamp))
        term.run()
        assert not harm and seats.items() <= term.held.items() and class_.timeslot not in term.now.timeslots
        assert undoing.undo(db, revision, term.stamp()) == 0 and term.now == before
        term.run()
        assert seats.items() <= term.held.items()


async def test_renaming_keeps_a_link_and_a_cancellation_and_pins_nothing_else(db, stamp, run, enter):
    programme.save(db, "lecturers", {"id": "l3", "courses": ["AR"], "timeslots": ["mon"]}, stamp)
    programme.save(db, "students", {"id": "s4", "courses": ["AR"], "timeslots": ["mon"]}, stamp)
    run()
    pins.set_link(db, "DB-mon-l1", "https://meet.example.edu/db", stamp)
    pins.cancel(db, "AR-mon-l3", stamp)
    boss, student, page = await enter("coordinator"), await enter("student", "s3"), "/coordinator/timeslots"
    assert "already in use" in await boss.post(f"{page}/mon/rename", {"id": "TUE"}, page=f"{page}/mon", status=422)
    for old in ("mon", "tue"):
        await boss.post(f"{page}/{old}/rename", {"id": f"{old}-8"}, page=f"{page}/{old}")
    for address in ("", "/class/ST-tue-l2", "/students/s3", "/advice", "/pins", "/unserved", "/staffing"):
        await boss.get(f"/coordinator{address}")
    for address in ("/me", "/request", "/courses", "/timetable"):
        await student.get(address)
    assert [class_.id for class_ in releases.classes(db, run().number)] == ["DB-mon-l1", "ST-tue--8-l2"]
    assert links.of_class(db, "DB-mon-l1") and list(records.view(db).classes) == ["DB-mon-l1"]
    with pytest.raises(Invalid):
        renaming.rename_timeslot(db, "both", "a;b", stamp)
