"""What a result mail says has changed. It is written as the postman would, and goes to no server."""

import sqlite3
from dataclasses import replace

import pytest
from sqlite_utils import Database

from matcher import Course, Lecturer, Programme, Student
from service.actions import addresses, entries, erasing, notify, pins, removing, renaming
from service.store import contacts, events, outbox, settings
from service.store.connection import opened
from service.store.paging import Query
from service.store.schema import migrations
from service.store.tokens import Identity
from tests.service.actions.bad_term import TIMES, Term

S0 = Identity("student", "s0")


@pytest.fixture
def term(path):
    """l1 teaches A to s0 and s1, for which s2 waits, and B to s0. l2 is idle. Everyone has been told so."""
    students = [Student(f"s{n}", f"S {n}", f"s{n}@example.edu", "", ("A", "B")[: 1 + (n == 0)], None) for n in range(3)]
    lecturers = [
        Lecturer("l1", "L 1", "l1@example.edu", "", ("A", "B"), ("t0", "t1"), max_classes_per_course=1),
        Lecturer("l2", "L 2", "l2@example.edu"),
    ]
    with opened(path) as db:
        rows = [*TIMES, Course("A", "Art", class_size=2), Course("B", "Botany"), *lecturers, *students[:2]]
        term = Term(db, Programme.of(rows), mail=True)
        term.decide(term.upload(students[2]))
        term.run()
        assert term.subjects()["s0"] == "Your classes are confirmed"
        yield term


def after(term, act):
    term.decide(act)
    term.run()
    return term.subjects()


def slot_of(term, course):
    return next(class_.timeslot for class_ in term.result.classes if class_.course == course)


def test_a_cancelled_course_is_news_to_holders_lecturer_and_those_waiting_and_so_is_its_return(term):
    told = after(term, term.save("courses", "A", active=False))
    assert told == dict.fromkeys(["s0", "s1", "s2", "l1"], "Art is cancelled")
    told = after(term, term.save("courses", "A", active=True))
    assert sorted(told.values()).count("You have a seat in Art") == 2 and "Art is no longer cancelled" in told.values()


def test_new_hours_are_news_to_those_in_the_class_alone(term):
    term.decide(term.save("timeslots", slot_of(term, "B"), days=["Fri"], start="15:00", end="16:40"))
    term.run()
    told = term.mails()
    assert set(told) == {"s0", "l1"} and told["s0"].subject.endswith("Botany has a new time")
    assert all("now meets on Fri 15:00–16:40, and no longer on Mon" in mail.text for mail in told.values())


def test_a_cancelled_class_is_called_so(term):
    told = after(term, lambda stamp: pins.cancel(term.db, term.held["s0", "B"], stamp))
    assert told == dict.fromkeys(["s0", "l1"], "Your class of Botany is cancelled")


def test_a_lecturer_who_goes_and_the_substitute_are_news_but_not_to_the_one_who_went(term):
    term.withdraw("lecturer", "l1")
    term.run()
    told = term.subjects()
    assert set(told) == {"s0", "s1"} and told["s1"] == "Art goes on, and a substitute is being sought"
    told = after(term, term.save("classes", term.held["s1", "A"], lecturer="l2"))
    assert told == dict.fromkeys(["s0", "s1"], "Art has a new lecturer") | {"l2": "Your classes are confirmed"}


def test_a_wiped_request_is_told_and_a_withdrawal_is_not(term):
    term.withdraw("student", "s0")
    told = after(term, term.upload(*(replace(term.now.students[key], courses=()) for key in ("s1", "s2"))))
    assert "s0" not in told and told["s1"] == "You no longer have a seat in Art"
    assert told["s2"] == "Art was taken off your request"


def test_a_course_given_up_is_no_loss(term):
    term.send("student", "s0", courses=["B"])
    term.run()
    assert term.subjects() == {"s0": "Your result has changed", "s2": "You have a seat in Art"}


def test_a_removed_student_is_told_without_a_link_and_an_erased_one_is_not(term):
    erasing.erase(term.db, Identity("student", "s0"), term.stamp())
    term.decide(lambda stamp: removing.remove(term.db, "students", "s1", stamp))
    term.run()
    told = term.mails()
    assert "s0" not in told and "was removed" in told["s1"].text and "/sign-in" not in told["s1"].text
    assert outbox.unreached(term.db, Query()).total == 0


def test_a_seat_that_came_and_went_between_two_mails_is_told_as_lost(term):
    term.withdraw("student", "s1")
    term.run()
    assert after(term, term.save("courses", "A", class_size=1)) == {"s2": "You no longer have a seat in Art"}


def test_one_who_takes_a_removed_students_id_learns_nothing_of_them(term):
    term.decide(lambda stamp: removing.remove(term.db, "students", "s0", stamp))
    term.decide(term.upload(Student("s0", "Other", "other@example.edu", "", ("B",), None)))
    term.run()
    told = term.mails()
    assert "s0" not in told and "Art" not in told["other"].text


def test_undoing_a_removal_leaves_an_unproven_address_unproven(term):
    entries.revise(term.db, S0, {"email": "typed@example.edu"}, term.stamp().at)
    revision, _harm = term.decide(lambda stamp: removing.remove(term.db, "students", "s0", stamp))
    term.run()
    assert not {"s0", "typed"} & term.mails().keys() and not contacts.unproven(term.db)
    term.undo(revision)
    assert not addresses.is_proven(term.db, S0)


def test_a_result_is_held_for_one_without_an_address_until_they_have_one(term):
    term.decide(term.save("students", "s0", email=""))
    assert set(after(term, term.save("courses", "B", active=False))) == {"l1"}
    assert outbox.unreached(term.db, Query()).total == 1
    term.decide(term.save("students", "s0", email="found@example.edu"))
    assert (term.subjects(), outbox.unreached(term.db, Query()).total) == ({"found": "Botany is cancelled"}, 0)


def test_a_declined_lecturer_is_told_why_and_the_words_are_not_kept(term):
    cells = {"id": "l9", "name": "Typed", "email": "l9@example.edu", "courses": ["A"], "timeslots": ["t0"]}
    person, _session = entries.register(term.db, "lecturer", cells, "link", term.stamp().at)
    notify.tell_declined(term.db, person, "We have enough.", term.stamp())
    removing.remove(term.db, "waiting", "l9", term.stamp())
    [mail] = term.mails().values()
    assert "We have enough." in mail.text and "Typed" not in mail.text and "http" not in mail.text
    assert [row["text"] + row["address"] for row in term.db["messages"].rows] == [""]


@pytest.mark.parametrize("told", ["", "digest"])
def test_a_released_database_goes_on_as_it_did(tmp_path, told):
    old = released(tmp_path / "old.db")
    with old:
        for number in (1, 2, 3):
            columns = (
                "number, at, revision, phase, prefer, exchange, version, restores, summary, reasons, advice, prices"
            )
            old.execute(
                f"INSERT INTO releases ({columns}) VALUES (?, ?, 0, '', '', 0, '', 0, '', '', '', '')",
                (number, 10 * number),
            )
        old.execute("INSERT INTO contacts (role, subject, told, told_at) VALUES ('student', 's0', ?, 25)", (told,))
        old.execute("INSERT INTO outbox (kind, role, subject, due) VALUES ('result', 'student', 's0', 1)")
    old.close()
    with opened(tmp_path / "old.db") as db:
        assert settings.load(db).mails_provisional == bool(told) and outbox.counts(db) == (1, 0)
        assert contacts.of(db, S0).told_release == (2 if told else 0)


def released(path):
    migrations.apply(Database(connection := sqlite3.connect(path)), stop_before="007_access")
    return connection


def test_a_renamed_timeslot_is_no_news(term):
    assert after(term, lambda stamp: renaming.rename_timeslot(term.db, slot_of(term, "A"), "first", stamp)) == {}


@pytest.mark.parametrize(("role", "key"), [("student", "s0"), ("lecturer", "l1")])
def test_one_whose_withdrawal_is_undone_is_told_what_they_have_again(term, role, key):
    term.withdraw(role, key)
    revision = events.latest(term.db)
    term.run()
    assert key not in term.subjects()
    term.undo(revision)
    term.run()
    assert key in term.subjects()


def test_a_lecturer_is_not_told_that_a_class_moved_while_it_waits_for_a_substitute(term):
    told = after(term, term.save("lecturers", "l1", courses=["A"], timeslots=["t3"]))
    assert told["l1"].startswith("You lose a class of Art")
