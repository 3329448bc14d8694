import time

import pytest

from service.actions import draw, entries, pins, programme, removing, term
from service.actions.errors import Refused
from service.programme.problems import Invalid
from service.store import links, records, releases
from service.store.tokens import Identity

DB = "DB-mon-l1"


def roster(db, release, key=DB):
    return {seat.student for seat in releases.result(db, release).seats if seat.class_id == key}


@pytest.fixture
def full(db, run, stamp):
    """s1 and s2 hold the two seats of Databases, and s4 waits."""
    draw.set_seed(db, "5", stamp)  # under which s4 has the worst ticket
    run()
    programme.save(db, "students", {"id": "s4", "courses": ["DB"], "timeslots": "any"}, stamp)
    return run()


async def test_a_pinned_seat_survives_runs_until_it_is_unpinned(db, run, full, enter):
    boss = await enter("coordinator")
    page = await boss.post(
        f"/coordinator/class/{DB}/seat", {"student": "s4", "kind": "in"}, page="/coordinator/students/s4"
    )
    assert "Pinned in" in page
    assert "s4" in roster(db, run()) and "s4" in roster(db, run())
    await boss.post(f"/coordinator/class/{DB}/release", page="/coordinator/pins")
    assert not records.view(db).pins


async def test_a_student_kept_out_loses_the_seat_to_another_and_is_told_why(db, stamp, run, full, enter):
    pins.pin_student(db, DB, "s1", "out", stamp)
    assert roster(db, run()) == {"s2", "s4"}
    pins.resize(db, DB, "5", stamp)
    assert ("s1", "DB", "pinned_out") in releases.result(db, run()).misses
    assert "coordinator" in await (await enter("student", "s1")).get("/me")


@pytest.mark.parametrize(("student", "reason"), [("s3", "Every seat"), ("nobody", "no student"), ("s4", "Every seat")])
async def test_a_pin_that_breaks_a_rule_is_refused_with_the_reason(db, stamp, full, enter, student, reason):
    for key in ("s1", "s2"):
        pins.pin_student(db, DB, key, "in", stamp)
    boss, address = await enter("coordinator"), f"/coordinator/class/{DB}"
    assert reason in await boss.post(f"{address}/seat", {"student": student, "kind": "in"}, page=address, status=422)
    assert len(records.view(db).pins) == 2 and records.view(db).students["s3"].courses == ("ST",)
    with pytest.raises(Invalid):
        pins.resize(db, DB, "1", stamp)
    with pytest.raises(Refused):
        pins.unpin_class(db, DB, stamp)


def test_a_pin_takes_no_confirmed_seat(db, stamp, run, full):
    term.move_to(db, "confirmed", str(full.number), stamp)
    with pytest.raises(Invalid, match="confirmed"):
        pins.pin_student(db, DB, "s4", "in", stamp)
    assert DB not in records.view(db).classes
    pins.pin_student(db, DB, "s4", "in", stamp, add_seat=True)
    assert roster(db, run()) == {"s1", "s2", "s4"}


async def test_a_pin_lies_idle_when_its_student_withdraws_and_goes_when_they_are_removed(db, stamp, run, full, enter):
    pins.pin_student(db, DB, "s4", "in", stamp)
    entries.withdraw(db, Identity("student", "s4"), time.time())
    assert roster(db, run()) == {"s1", "s2"}
    assert "not applied" in await (await enter("coordinator")).get("/coordinator/pins")
    removing.remove(db, "students", "s4", stamp)
    assert not records.view(db).pins


@pytest.mark.parametrize("pinned", [False, True])
def test_a_cancelled_class_stays_shut_until_that_is_undone(db, stamp, run, full, pinned):
    if pinned:
        pins.pin_student(db, DB, "s1", "in", stamp)
    term.move_to(db, "confirmed", str(full.number), stamp)
    pins.cancel(db, DB, stamp)
    assert all(class_.course != "DB" for class_ in releases.classes(db, run().number))
    pins.unpin(db, DB, "", stamp)
    assert len(roster(db, run())) == 2


def test_a_pinned_class_runs_even_when_another_would_serve_more(db, stamp, run):
    run()
    pins.pin_class(db, "ST-tue-l2", stamp)
    programme.save(db, "students", {"id": "s3", "courses": ["ST"], "timeslots": ["mon"]}, stamp)
    assert roster(db, run(), "ST-mon-l2") == set()
    pins.unpin_class(db, "ST-tue-l2", stamp)
    assert roster(db, run(), "ST-mon-l2") == {"s3"}


async def test_a_meeting_link_is_a_web_address_that_only_members_see(db, full, enter):
    boss, address, url = await enter("coordinator"), f"/coordinator/class/{DB}", "https://meet.example.edu/db"
    await boss.post(f"{address}/link", {"link": "javascript:alert(1)"}, page=address, status=422)
    await boss.post(f"{address}/link", {"link": url}, page=address)
    assert links.of_class(db, DB) == url
    people = [("student", "s1"), ("lecturer", "l1"), ("student", "s4"), ("lecturer", "l2")]
    assert [url in await (await enter(*who)).get("/me") for who in people] == [True, True, False, False]
    assert url not in await (await enter()).get("/timetable")
