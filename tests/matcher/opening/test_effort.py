from dataclasses import replace
from itertools import combinations

import pytest

from matcher import Class, Course, Lecturer, Programme, match, verify
from matcher.opening import annealer, choose
from matcher.seating.board import board_of
from matcher.seating.interchange import vacate
from matcher.seating.problem import Demand
from matcher.seating.task import Task
from tests.matcher.tiny import WEEK, asks

TIMES = [replace(WEEK[0], id=f"T{n}", start=60 * n, end=60 * n + 50) for n in range(4)]


@pytest.fixture
def pairs(monkeypatch):
    """Students are free at each two of four times. Two classes miss one pair; four half classes would miss none."""
    monkeypatch.setattr(choose, "SMALL", -1)
    lecturer = Lecturer("L", courses=("A",), timeslots=tuple(time.id for time in TIMES), max_classes=2)
    students = [
        replace(asks(f"S{n}{a}{b}", "A"), timeslots=(a, b))
        for a, b in combinations(lecturer.timeslots, 2)
        for n in range(9)
    ]
    return Programme.of([*TIMES, Course("A", class_size=60), lecturer, *students])


def without(programme, key):
    return replace(programme, students={k: one for k, one in programme.students.items() if k != key})


@pytest.mark.parametrize("thorough", [False, True])
def test_wages_prove_what_half_classes_would_hide(pairs, thorough):
    result = match(pairs, thorough=thorough)
    assert (result.unserved, result.certified_bound) == (9, 9)
    assert verify(pairs, result) == []


def test_a_rerun_is_calm_only_while_the_offers_stand_and_few_students_come(pairs, monkeypatch):
    everyone = replace(pairs, students={key: replace(one, timeslots=None) for key, one in pairs.students.items()})
    before, seen = match(everyone), []
    monkeypatch.setattr(choose, "annealed", lambda *given: seen.append(given[1]) or annealer.annealed(*given))
    one, lecturer = pairs.students["S0T0T1"], everyone.lecturers["L"]
    edited = {**everyone.students, one.id: replace(one, timeslots=None, priority=1)}
    match(replace(everyone, students=edited), start=before)
    match(replace(everyone, lecturers={"L": replace(lecturer, max_classes=3)}), start=before)
    newcomers = {f"N{n}": replace(one, id=f"N{n}") for n in range(5)}
    match(replace(everyone, students=everyone.students | newcomers), start=before)
    assert seen == [True, False, False]


def test_a_calm_rerun_keeps_the_proof_without_the_tips_of_those_who_left(pairs, monkeypatch):
    before = match(pairs)
    monkeypatch.setattr(choose, "is_calm", lambda *given: True)
    monkeypatch.setattr(annealer, "MANY", 0)
    fewer = without(pairs, "S0T0T1")
    after = match(fewer, start=before)
    assert set(after.proof) == {row for row in before.proof if row.ids[0] != "S0T0T1"}
    assert after.classes == before.classes and verify(fewer, after) == []


def test_a_class_that_cannot_be_closed_keeps_its_students():
    """One of them is free at no other time."""
    students = [replace(asks(f"S{n}", "A"), timeslots=("T0", "T1")[: 1 + (n > 0)]) for n in range(6)]
    classes = [Class(f"K{n}", "A", f"T{n}", 9, lecturer="L") for n in range(2)]
    programme = Programme.of([*TIMES, Course("A"), Lecturer("L"), *students])
    task = Task.of(Demand.of(programme, 0), classes)
    seating = task.problem.first_option[:-1].copy()
    values = task.goals.of_classes(seating, stays=False)
    board = board_of(task.problem, values, seating)
    assert not vacate(task.problem, values, board, 0, 9)
    assert (board.seating.tolist(), board.load.tolist()) == (seating.tolist(), [6, 0])
