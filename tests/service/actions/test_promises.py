"""A confirmed seat ends only by its holder's act or a recorded decision. They are told, and undoing brings it back."""

import os
import random
import re
from dataclasses import replace

import pytest

from matcher import Class, Course, Lecturer, Programme, Student
from service.actions import erasing, pins, removing, vacancies
from service.actions.errors import Refused
from service.store import history, links, settings
from service.store.connection import opened, transaction
from service.store.tokens import Identity
from tests.service.actions.bad_term import TIMES, Term, drawn


@pytest.fixture
def empty(path):
    with opened(path) as db:
        with transaction(db):
            settings.put(db, seed=0)
        yield db


@pytest.fixture
def term(empty):
    """l1 teaches A to s0 and s1, for which s2 and s3 wait, and B to s0. l2 is idle."""
    students = [Student(f"s{n}", f"S {n}", f"s{n}@example.edu", "", ("A", "B")[: 1 + (n == 0)], None) for n in range(4)]
    lecturers = [
        Lecturer("l1", "L 1", "l1@example.edu", "", ("A", "B"), ("t0", "t1"), max_classes_per_course=1),
        Lecturer("l2", "L 2", "l2@example.edu"),
    ]
    rows = [*TIMES, Course("A", class_size=2, max_lecturers=1), Course("B"), *lecturers, *students[:2]]
    term = Term(empty, Programme.of(rows))
    term.decide(term.upload(*students[2:]))
    term.run()
    return term


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEKELAS_TERMS", 3))))
def test_no_seat_ends_by_surprise_whatever_happens(empty, seed):
    rng = random.Random(seed)
    term, decisions = Term(empty, drawn(rng), mail=True), []
    term.decide(term.configure(home_approval=seed % 2 == 0))
    term.mails()
    for _step in range(10):
        before, rows, actor, revision, harm = term.held, term.now, None, 0, None
        if (kind := rng.random()) < 0.3:
            actor = term.any_own_act(rng)
        elif kind < 0.45 and decisions:
            try:
                harm = term.undo(decisions.pop(rng.randrange(len(decisions))))[1]
            except Refused:
                continue
        else:
            revision, harm = term.any_decision(rng)
        term.run()
        lost = {claim for claim in before.keys() - term.held.keys() if claim[0] != actor}
        assert lost <= {threat[:2] for threat in (harm.threats if harm else ())}
        told = term.mails()
        for student, course in lost:
            assert re.search(rf"(?m)^- (?=.*Course {course})(.*cancelled|You no longer have)", told[student].text)
            assert re.search("cancelled|no longer", told[student].subject)
        if revision and lost:
            assert history.step(empty, revision).harm["seats"] >= len(lost)
        if revision and rng.random() < 0.5:
            term.undo(revision)
            term.run()
            assert before.keys() <= term.held.keys() and term.now.students == rows.students
            assert {student for student, _course in lost} <= term.mails().keys()
        elif revision:
            decisions.append(revision)


def test_a_class_outlives_its_lecturer_who_gets_it_back_on_returning(term):
    held = term.held
    pins.set_link(term.db, key := held["s0", "A"], "https://meet.example/a", term.stamp())
    term.withdraw("lecturer", "l1")
    term.run()
    assert term.held == held and links.of_class(term.db, key) == "https://meet.example/a"
    assert vacancies.waiting(term.db) == dict.fromkeys(held.values(), "l1")
    term.send("lecturer", "l1", courses=["A"], timeslots=["t0", "t1"])
    term.run()
    assert term.held == held and list(vacancies.waiting(term.db)) == [held["s0", "B"]]


def test_a_substitute_takes_the_class_with_its_holders_and_not_with_newcomers(term):
    held = term.held
    term.withdraw("lecturer", "l1")
    term.run()
    term.decide(term.save("students", "s2", priority=9))
    assert term.decide(term.save("classes", held["s0", "A"], lecturer="l2"))[1] is None
    term.run()
    assert term.held == held and {c.lecturer for c in term.result.classes if c.course == "A"} == {"l2"}


def test_a_pinned_class_does_not_keep_a_lecturer_who_withdrew(term):
    term.decide(lambda stamp: pins.pin_student(term.db, term.held["s0", "A"], "s0", "in", stamp))
    term.run()
    term.withdraw("lecturer", "l1")
    term.run()
    assert "l1" not in {class_.lecturer for class_ in term.result.classes} and len(term.held) == 3


def test_a_class_outlives_the_erasure_of_its_lecturer(term):
    erasing.erase(term.db, Identity("lecturer", "l1"), term.stamp())
    term.run()
    assert len(term.held) == 3 and "l1" not in repr([term.now, vacancies.waiting(term.db)])


def test_a_vacant_class_can_be_cancelled_before_any_run_has_published_it(term):
    key = term.held["s0", "A"]
    term.withdraw("lecturer", "l1")
    with transaction(term.db):
        vacancies.keep_classes(term.db, term.stamp())
    harm = term.decide(lambda stamp: pins.cancel(term.db, key, stamp))[1]
    term.run()
    assert harm.counts == {"seats": 2} and list(term.held) == [("s0", "B")]


def test_undoing_an_upload_brings_back_requests_and_seats_but_keeps_later_answers(term):
    held, students = term.held, term.now.students
    revision, harm = term.decide(term.upload(*(replace(students[key], courses=(), name="X") for key in ("s0", "s1"))))
    term.run()
    assert harm.counts == {"seats": 3, "entries": 2} and set(term.held) == {("s2", "A"), ("s3", "A")}
    term.send("student", "s1", courses=["B"])
    undoing, harm = term.undo(revision)
    term.run()
    assert [threat.why for threat in harm.threats] == ["gives_way"]
    assert {claim: term.held[claim] for claim in held if claim[0] == "s0"}.items() <= held.items()
    assert term.now.students["s1"] == replace(students["s1"], courses=("B",))
    assert history.step(term.db, revision).is_undone
    term.undo(undoing)
    term.run()
    assert {("s2", "A"), ("s3", "A")} <= term.held.keys() and not history.step(term.db, revision).is_undone


def test_undoing_does_not_bring_back_one_who_has_withdrawn_since(term):
    revision, _harm = term.decide(term.upload(replace(term.now.students["s1"], courses=())))
    term.send("student", "s1", courses=["B"])
    term.withdraw("student", "s1")
    term.undo(revision)
    assert term.now.students["s1"].courses == ()


def test_undoing_leaves_a_new_course_that_someone_has_asked_for_since(term):
    revision, _harm = term.decide(term.upload(Course("C"), Course("D"), Student("new", courses=("D",), timeslots=None)))
    term.send("student", "s1", courses=["A", "C"])
    term.undo(revision)
    assert set(term.now.courses) == {"A", "B", "C"} and "new" not in term.now.students


def test_a_removed_lecturer_comes_back_to_their_classes(term):
    classes = term.result.classes
    revision, harm = term.decide(lambda stamp: removing.remove(term.db, "lecturers", "l1", stamp))
    term.run()
    assert harm.counts == {"classes": 2, "entries": 1}
    term.undo(revision)
    term.run()
    assert term.result.classes == classes


def test_moving_a_timeslot_into_an_overlap_costs_the_lower_choice(term):
    harm = term.decide(term.save("timeslots", "t1", start="08:00", end="09:00"))[1]
    term.run()
    assert ("s0", "B", "student_clash") in harm.threats and len(harm.orphans) == 1 and ("s0", "A") in term.held


def test_a_listed_class_of_a_cancelled_course_does_not_take_its_lecturers_time(term):
    term.decide(term.upload(Course("C", active=False), Class("K", "C", "t0", lecturer="l1")))
    term.run()
    assert not vacancies.waiting(term.db) and len(term.held) == 3
