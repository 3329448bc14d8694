import random
from dataclasses import replace
from itertools import product

import pytest

from matcher import Assignment, Course, Lecturer, Pin, Programme, match, verify
from matcher.checking.pins import pinned_seats
from matcher.matching.pins import holding
from tests.matcher.tiny import WEEK, asks, listed, random_listed, random_student, weeks


def pinning(programme, *pins):
    return replace(programme, pins={(pin.class_id, pin.student): pin for pin in pins})


def most_seats(programme):
    held, best = pinned_seats(programme).held, {(): 0}
    for key, student in programme.students.items():
        allowed = [class_ for class_ in programme.classes.values() if not programme.is_out(class_.id, key)]
        own = [week for week in weeks(programme, allowed, student) if set(held.get(key, ())) <= set(week)]
        taken = {tuple(sorted([*used, *(c.id for c in week)])) for used, week in product(best, own)}
        best = {ids: len(ids) for ids in taken if all(ids.count(k) <= programme.classes[k].capacity for k in ids)}
    return max(best.values())


@pytest.mark.parametrize("seed", range(4))
def test_under_random_pins_the_result_verifies_and_equals_brute_force(seed):
    for rng in map(random.Random, range(25 * seed, 25 * seed + 25)):
        plain = random_listed(rng.random())
        pairs = rng.sample(list(product(plain.classes, plain.students)), 5)
        programme = pinning(plain, *(Pin(*pair, rng.choice(["in", "out"])) for pair in pairs))
        found = match(programme, previous=match(plain), guarantee=False)
        assert verify(programme, found) == []
        assert found.bound <= found.requests - most_seats(programme) == found.unserved
        assert match(programme, previous=found).seats == found.seats
        assert verify(programme, match(programme, previous=match(plain), guarantee=True)) == []


def test_pins_hold_when_classes_are_chosen_from_offers():
    for rng in map(random.Random, range(25)):
        times = [slot.id for slot in WEEK]
        offers = [Lecturer(f"L{n}", courses=("A", "B"), timeslots=tuple(times[n:]), max_classes=1) for n in range(3)]
        students = [random_student(rng, f"S{n}") for n in range(6)]
        plain = Programme.of([*WEEK, *(Course(key, class_size=2) for key in "ABCD"), *offers, *students])
        first = match(plain)
        pins = [Pin(seat.class_id, seat.student, "out") for seat in first.seats[:2]]
        programme = pinning(plain, *pins, *(Pin(class_.id, "", "out") for class_ in first.classes[-1:]))
        assert verify(programme, match(programme, previous=first, guarantee=rng.random() < 0.5)) == []
        assert not first.seats or {v.rule for v in verify(programme, first)} == {"pin_broken"}


def test_a_student_kept_out_of_a_free_seat_is_told_so():
    programme = pinning(listed(("K", "A", "Mon8", 5), students=[asks("S", "A")]), Pin("K", "S", "out"))
    found = match(programme)
    assert ([miss.reason for miss in found.misses], found.optimal, found.advice) == (["pinned_out"], True, ())


@pytest.mark.parametrize(
    ("pin", "rule"),
    [
        (Pin("Z", "S"), "not_listed"),
        (Pin("K3", "T"), "not_requested"),
        (Pin("K2", "T"), "cannot_attend"),
        (Pin("K2", "S"), "course_twice"),
        (Pin("K3", "S"), "student_clash"),
        (Pin("K4", "S"), "too_many_courses"),
        (Pin("K1", "T"), "over_capacity"),
    ],
)
def test_a_pin_that_breaks_a_rule_lies_idle(pin, rule):
    classes = ("K1", "A", "Mon8", 1), ("K2", "A", "Tue8", 1), ("K3", "B", "Mon9", 1), ("K4", "B", "Mon10", 1)
    programme = listed(*classes, students=[asks("S", "AB", max_courses=1), asks("T", "A", "Mon8")])
    assert pinned_seats(pinning(programme, Pin("K1", "S"), pin)).idle == {(pin.class_id, pin.student): rule}


def test_holding_an_earlier_result_keeps_its_seats_but_not_those_who_left():
    for seed in range(30):
        programme = random_listed(seed)
        earlier = match(programme, seed=1)
        later = replace(programme, students={**programme.students, "S0": asks("S0", ""), "N": asks("N", "ABC")})
        found = match(holding(later, earlier), seed=2)
        assert verify(later, Assignment(found.classes, found.seats)) == []
        assert {seat for seat in earlier.seats if seat.student != "S0"} <= set(found.seats)
        assert all(seat.student != "S0" for seat in found.seats)
