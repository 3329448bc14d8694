import time
from dataclasses import replace

import pytest

from matcher import Competence, Lecturer
from service.actions import advice, entries, importing, pins, substitutes, term, undoing, vacancies
from service.mail import letters
from service.store import events, links, proposals, records, releases, seats
from service.store.events import Stamp
from service.store.tokens import Identity
from tests.service.conftest import person

CLASS, LINK = "DB-mon-l1", "https://meet.example.edu/db"
PAGE = f"/coordinator/substitutes/{CLASS}"


def now():
    return Stamp("test", time.time())


@pytest.fixture
def vacant(db, run):
    """l1 has withdrawn. `able` is competent and `full` is at their limit, `away` is not free, and `gone` withdrew."""
    term.move_to(db, "confirmed", str(run().number), now())
    pins.set_link(db, CLASS, LINK, now())
    entries.withdraw(db, Identity("lecturer", "l1"), time.time())
    run()
    more = [
        person(Lecturer, "ready", ("DB",), ("mon",)),
        person(Lecturer, "full", ("DB",), ("mon",), max_classes=0),
        person(Lecturer, "able", (), ("mon",)),
        person(Lecturer, "away", ("DB",), ()),
        person(Lecturer, "gone", ("DB",), ("mon",)),
    ]

    def with_more(base):
        return replace(
            base,
            lecturers={**base.lecturers, **{one.id: one for one in more}},
            competence={("able", "DB"): Competence("able", "DB", 80)},
        )

    importing.import_(db, with_more, now())
    entries.withdraw(db, Identity("lecturer", "gone"), time.time())


def assert_taken_by(db, run, lecturer):
    number = run().number
    class_ = releases.class_(db, number, CLASS)
    assert (class_.lecturer, class_.timeslot, links.of_class(db, CLASS)) == (lecturer, "mon", LINK)
    assert [seat.student for seat in seats.in_classes(db, number, [CLASS])] == ["s1", "s2"]
    assert not vacancies.waiting(db)


def test_the_likeliest_come_first_and_nobody_who_withdrew(vacant, db):
    found = substitutes.who_could(db, substitutes.find(db, CLASS))
    assert [one.lecturer.id for one in found] == ["ready", "full", "able", "away", "l2"]
    assert [one.lecturer.id for one in found if not one.needs_yes] == ["ready"]
    assert list(filter(advice.may_be_asked(db), ["l1", "gone", "able", f"TBA-{CLASS}"])) == ["able"]


async def test_only_one_who_offers_the_class_is_named_unasked_and_that_can_be_undone(vacant, db, run, enter):
    boss, student = await enter("coordinator"), await enter("student", "s1")
    assert "a substitute lecturer is being sought" in await student.get("/me")
    assert "Was taught by Name of l1" in await boss.get("/coordinator/substitutes")
    await boss.post(f"{PAGE}/name", {"named": "full"}, page=PAGE, status=409)
    await boss.post(f"{PAGE}/name", {"named": "gone"}, page=PAGE, status=422)
    await boss.post(f"{PAGE}/name", {"named": "ready"}, page=PAGE)
    named = events.latest(db)
    assert_taken_by(db, run, "ready")
    assert "substitute" not in await student.get("/me")
    undoing.undo(db, named, now())
    assert vacancies.waiting(db) == {CLASS: "l1"}


async def test_of_several_who_are_asked_the_first_yes_takes_the_class(vacant, db, run, enter):
    boss, first, second = await enter("coordinator"), await enter("lecturer", "full"), await enter("lecturer", "able")
    await boss.post(f"{PAGE}/ask", page=PAGE, status=422)
    for _twice in range(2):
        await boss.post(f"{PAGE}/ask", {"lecturer": ["full", "able"]}, page=PAGE)
    (own,), (other,) = (proposals.asked_of(db, key) for key in ("full", "able"))
    assert "Databases" in letters.about_asks(db, Identity("lecturer", "able"), time.time()).text
    assert "It has 2 students" in await first.get("/me") and await boss.get("/coordinator/advice")
    late = await second.hidden("/me")
    await first.post(f"/me/asks/{own.draft}", {"answer": "accepted"}, page="/me")
    await second.post(f"/me/asks/{other.draft}", {"answer": "accepted"}, hidden=late, status=409)
    assert "take over" not in await second.get("/me") and records.get(db, "lecturers", "full").max_classes == 1
    assert_taken_by(db, run, "full")


def test_the_question_lapses_when_the_lecturer_comes_back(vacant, db, run):
    substitutes.ask(db, CLASS, ["able"], now())
    entries.revise(db, Identity("lecturer", "l1"), {"courses": ["DB"]}, time.time())
    assert_taken_by(db, run, "l1")
    assert not proposals.asked_of(db, "able")
