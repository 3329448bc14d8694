from dataclasses import replace

import pytest

from matcher import Assignment, Class, Course, Lecturer, Miss, Programme, Seat, match, verify
from tests.matcher.tiny import WEEK, asks, listed

CLASSES = ("A8", "A", "Mon8", 1), ("ATue", "A", "Tue8", 2), ("B9", "B", "Mon9", 2), ("B10", "B", "Mon10", 2)
PROGRAMME = listed(*CLASSES, students=[asks("S", "AB"), asks("One", "AB", max_courses=1), asks("Tue", "A", "Tue8")])


@pytest.mark.parametrize(
    ("rule", "offending", "near_miss"),
    [
        ("not_requested", "Tue:B10", "Tue:ATue"),
        ("cannot_attend", "Tue:A8", "S:A8"),
        ("student_clash", "S:A8 S:B9", "S:A8 S:B10"),
        ("course_twice", "S:A8 S:ATue", "S:A8 One:ATue"),
        ("too_many_courses", "One:A8 One:B10", "One:A8"),
        ("over_capacity", "S:A8 One:A8", "S:ATue One:ATue"),
    ],
)
def test_seat_rules(rule, offending, near_miss):
    def broken(seats):
        rows = tuple(Seat(who, key[0], key) for who, key in (seat.split(":") for seat in seats.split()))
        return [found.rule for found in verify(PROGRAMME, Assignment(tuple(PROGRAMME.classes.values()), rows))]

    assert (broken(offending), broken(near_miss)) == ([rule], [])


@pytest.mark.parametrize(
    ("rule", "offer", "offending", "near_miss"),
    [
        ("not_offered", {"courses": ("A",)}, "B:Mon8", "A:Mon8"),
        ("not_offered", {"timeslots": ("Mon8",)}, "A:Tue8", "A:Mon8"),
        ("inactive", {"active": False}, "A:Mon8", ""),
        ("lecturer_clash", {}, "A:Mon8 A:Mon9", "A:Mon8 A:Mon10"),
        ("max_classes", {"max_classes": 1}, "A:Mon8 A:Tue8", "A:Mon8"),
        ("max_credits", {"max_credits": 4}, "A:Mon8 B:Tue8", "A:Mon8 A:Tue8"),
        ("max_courses", {"max_courses": 1}, "A:Mon8 B:Tue8", "A:Mon8 A:Tue8"),
        ("max_classes_per_course", {"max_classes_per_course": 1}, "A:Mon8 A:Tue8", "A:Mon8 B:Tue8"),
    ],
)
def test_teaching_rules(rule, offer, offending, near_miss):
    lecturer = replace(Lecturer("L", courses=("A", "B"), timeslots=None), **offer)
    programme = Programme.of([*WEEK, Course("A"), Course("B", credits=3), lecturer])

    def broken(classes):
        rows = tuple(Class(key, *key.split(":"), lecturer="L") for key in classes.split())
        return [found.rule for found in verify(programme, Assignment(rows))]

    assert (broken(offending), broken(near_miss)) == ([rule], [])


def test_listed_classes_must_stand_as_listed():
    first, *others = PROGRAMME.classes.values()
    assert verify(PROGRAMME, Assignment(tuple(others)))[0].rule == "listed_class_missing"
    assert verify(PROGRAMME, Assignment((replace(first, timeslot="Tue8"), *others)))[0].rule == "listed_class_changed"
    assert verify(PROGRAMME, Assignment((replace(first, capacity=9), *others)))[0].rule == "wrong_capacity"


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"misses": ()}, "wrong_reason"),
        ({"misses": (Miss("S", "B", "full"),)}, "wrong_reason"),
        ({"bound": 2}, "wrong_figure"),
        ({"empty_handed": 1}, "wrong_figure"),
    ],
)
def test_reasons_and_figures_are_checked(change, rule):
    programme = listed(("K", "A", "Mon8", 1), students=[asks("S", "AB")])
    assert [found.rule for found in verify(programme, replace(match(programme), **change))] == [rule]
