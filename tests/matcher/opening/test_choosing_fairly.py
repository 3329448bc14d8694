import random
from dataclasses import replace

import pytest

from matcher import Course, Lecturer, Programme, Student, Timeslot, match, verify
from matcher.opening import choose
from matcher.opening.judging import is_clearly_better
from matcher.search.arrays import ints

TIMES = {part: tuple(part + day for day in "1234567") for part in ("am", "pm")}


def mornings_and_evenings(priority=0, **rules):
    """Five lecturers may teach their two classes of 15 at any time. 55 students can come in each part of the day."""
    rng, courses = random.Random(3), "ABCDE"
    slots = [
        Timeslot(key, (n,), at, at + 120)
        for part, at in (("am", 480), ("pm", 1080))
        for n, key in enumerate(TIMES[part])
    ]
    lecturers = [Lecturer(f"L{key}", courses=(key,), timeslots=None, max_classes=2) for key in courses]
    students = [
        Student(
            f"{part}{n}",
            courses=tuple(rng.sample(courses, 4)),
            timeslots=times,
            max_courses=3,
            priority=priority * (part == "am"),
            **rules,
        )
        for part, times in TIMES.items()
        for n in range(55)
    ]
    assert choose.SMALL < 55 * 4 * 7  # either group alone is too large for integer programming
    return Programme.of([*slots, *(Course(key, class_size=15) for key in courses), *lecturers, *students])


def without(programme, prefix):
    return replace(programme, students={k: one for k, one in programme.students.items() if not k.startswith(prefix)})


def morning_seats(result):
    return sum(seat.student.startswith("am") for seat in result.seats)


@pytest.mark.parametrize(
    ("late", "options", "rules"), [("am", {}, {}), ("pm", {"policy": "draft"}, {}), ("pm", {}, {"max_credits": 99})]
)
def test_coming_early_wins_no_classes(late, options, rules):
    programme = mornings_and_evenings(**rules)
    result = match(programme, start=match(without(programme, late)), **options)
    assert verify(programme, result) == []
    assert (result.served, morning_seats(result)) == (150, 75)


@pytest.mark.parametrize("is_late", [False, True])
def test_priority_wins_classes_while_everyone_keeps_a_seat(is_late):
    programme = mornings_and_evenings(priority=9)
    result = match(programme, start=match(without(programme, "am")) if is_late else None)
    assert (result.served, result.empty_handed, morning_seats(result)) == (150, 0, 90)


def test_one_more_student_changes_no_class():
    programme = mornings_and_evenings()
    before = match(without(programme, "pm54"))
    assert match(programme, start=before).classes == before.classes


def test_a_small_gain_changes_no_class_and_a_large_one_buys_nothing_from_a_higher_goal():
    old, nobody = (500, 340, 0, -160, -700), ints([0])
    assert is_clearly_better((501, 300, 0, -200, -900), old, nobody)
    assert is_clearly_better((500, 340, 0, -160, -680), old, nobody)
    assert not is_clearly_better((500, 340, 0, -160, -698), old, nobody)
    assert not is_clearly_better((500, 339, 0, -160, -600), old, nobody)
