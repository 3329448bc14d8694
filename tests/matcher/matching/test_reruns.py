import random
from dataclasses import replace

import pytest

from matcher import METHODS, Assignment, Seat, match, verify
from matcher.synthetic import joint_programme
from tests.matcher.tiny import asks, best_score, listed, random_listed, random_student, score_of


def with_students(programme, *students, without=()):
    kept = {key: student for key, student in programme.students.items() if key not in without}
    return replace(programme, students=kept | {student.id: student for student in students})


@pytest.mark.parametrize("guarantee", [False, True])
def test_reruns_equal_brute_force(guarantee):
    for seed in range(150):
        rng, first = random.Random(-seed), random_listed(seed)
        before = match(first, seed=seed)
        second = with_students(first, random_student(rng, "N1"), random_student(rng, "N2"), without=["S1"])
        after = match(second, seed=seed + 1, previous=before, guarantee=guarantee)
        held = {seat for seat in before.seats if seat.student != "S1"}
        assert verify(second, after) == [], seed
        best = best_score(second, second.classes.values(), held, guarantee, after.seed)
        assert score_of(second, after, held) == best, seed
        assert after.moved == len(held - set(after.seats)), seed


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seconds", [None, 0])
def test_a_rerun_with_no_change_moves_nobody(method, seconds):
    programme = joint_programme(1, students=120, lecturers=6, free=8, offered=2)
    first = match(programme, seed=1, method=method, seconds=seconds)
    second = match(programme, seed=2, method=method, previous=first)
    assert (second.seats, second.moved) == (first.seats, 0)


def test_a_guarantee_keeps_a_course_even_when_that_serves_fewer():
    classes = ("KA", "A", "Mon9", 1), ("KB", "B", "Mon8", 1), ("KC", "C", "Mon10", 1)
    programme = listed(*classes, students=[asks("S", "ABC")])
    before = Assignment(tuple(programme.classes.values()), (Seat("S", "A", "KA"),))
    assert [seat.course for seat in match(programme, previous=before).seats] == ["B", "C"]
    kept = match(programme, previous=before, guarantee=True)
    assert (kept.seats, kept.optimal) == (before.seats, False)


def test_a_freed_seat_is_refilled():
    programme = listed(("K", "A", "Mon8", 1), students=[asks("S1", "A"), asks("S2", "A")])
    before = match(programme)
    after = match(with_students(programme, without=[before.seats[0].student]), previous=before, guarantee=True)
    assert [seat.student for seat in after.seats] == [before.misses[0].student]


def test_after_a_cancellation_its_students_come_before_newcomers():
    before = match(listed(("K1", "A", "Mon8", 1), students=[asks("Old", "BA")]))
    programme = listed(("K2", "A", "Tue8", 1), students=[asks("Old", "BA"), asks("New", "A")])
    after = match(programme, previous=before, guarantee=True)
    assert (after.seats, after.moved) == ((("Old", "A", "K2"),), 0)


def test_a_shrunken_class_sends_the_fewest_to_its_twin():
    students = [asks(f"S{n}", "A") for n in range(4)]
    before = match(listed(("K1", "A", "Mon8", 4), students=students))
    programme = listed(("K1", "A", "Mon8", 3), ("K2", "A", "Mon8", 3), students=students)
    after = match(programme, previous=before, guarantee=True)
    assert (verify(programme, after), after.unserved, after.moved) == ([], 0, 1)


def test_one_more_seat_is_worth_a_long_chain_of_moves():
    """Everyone holds the course that the one before them falls back on, and only the last has a spare."""
    courses = [f"C{n}" for n in range(151)]
    chain = [asks(f"S{n}", courses[n : n + 2], max_courses=1) for n in range(150)]
    programme = listed(*((f"K{c}", c, "Mon8", 1) for c in courses), students=chain)
    after = match(with_students(programme, asks("New", courses[:1])), previous=match(programme))
    assert (after.unserved, after.moved) == (0, 150)
