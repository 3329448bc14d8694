import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from matcher import Assignment, Class, Course, Lecturer, Pin, Programme, Seat, match, verify
from matcher.drafting import draft
from matcher.draw import ticket
from matcher.synthetic import joint_programme
from tests.matcher.tiny import WEEK, asks, listed, random_listed, sizes
from tests.matcher.ways.mixed import _fits, _weeks, mixed


def drafted(programme, **settings):
    result = match(programme, policy="draft", **settings)
    assert verify(programme, result) == []
    return result


def courses_of(result):
    return {seat[:2] for seat in result.seats}


def by_ticket(keys, seed=0):
    return sorted(keys, key=lambda key: ticket(seed, key))


def all_stand(programme, running, weeks, picks):
    states = {frozenset()}
    for key, student in programme.students.items():
        quotas = [q for q in programme.quotas.values() if q.group in (student.university, *student.groups)]
        counted = [(course, next((q.group for q in quotas if q.course == course), None)) for course in picks[key]]
        own = [[c.id for c in classes] for classes, courses in weeks[key] if set(courses) == picks[key]]
        after = (Counter(dict(state)) + Counter([*ids, *counted]) for state, ids in product(states, own))
        states = {frozenset(used.items()) for used in after if _fits(programme, running, used)}
    return bool(states)


def brute_draft(programme, running, seed):
    students = programme.students
    weeks = {key: list(_weeks(programme, running, student)) for key, student in students.items()}
    picks, order = {key: set() for key in students}, by_ticket(students, seed)
    for _round in programme.courses:
        for key in sorted(order, key=lambda key: -students[key].priority):
            more = (
                picks | {key: picks[key] | {course}} for course in students[key].courses if course not in picks[key]
            )
            picks = next((own for own in more if all_stand(programme, running, weeks, own)), picks)
        order.reverse()
    return {(key, course) for key, own in picks.items() for course in own}


def crowded(seed):
    """Enough classes and clashes that most picks move earlier ones."""
    rng = random.Random(seed)
    classes = [(f"{key}{n}", key, slot.id, 1) for key in "ABC" for n, slot in enumerate(rng.sample(WEEK, 3))]
    times = [" ".join(slot.id for slot in rng.sample(WEEK, rng.randint(3, 5))) for _ in range(4)]
    return listed(*classes, students=[asks(f"S{n}", rng.sample("ABC", 3), own) for n, own in enumerate(times)])


@pytest.mark.parametrize("make", [random_listed, crowded, mixed])
def test_the_draft_equals_brute_force(make):
    for seed in range(30):
        programme = make(seed)
        result = drafted(programme, seed=seed)
        assert courses_of(result) == brute_draft(programme, list(programme.classes.values()), seed), seed


def test_the_bound_is_that_of_the_best_roster():
    for programme in [*map(mixed, range(5)), joint_programme(1, 300, 6, 8, wants=3)]:
        assert drafted(programme).bound == match(programme).bound


def test_opened_classes_are_among_those_of_most_and_large_enough():
    for seed in range(12):
        programme = mixed(seed, offers=True)
        result = drafted(programme)
        assert set(result.classes) <= set(match(programme).classes)
        assert set(result.small_classes) <= programme.classes.keys()


def test_a_class_that_the_draft_leaves_too_small_is_closed_and_its_students_pick_again():
    first, second = by_ticket("PQ")
    rows = [*WEEK, Course("A"), Course("B", min_size=2), Class("A1", "A", "Mon8", 1, lecturer="L"), Lecturer("L")]
    rows += [
        Course("C"),
        Class("C1", "C", "Mon10", 1, lecturer="L"),
        Lecturer("M", courses=("B",), timeslots=("Tue8",)),
    ]
    rows += [asks(first, "AB", max_courses=1), asks(second, "BC", max_courses=1), asks("R", "A", "Mon8", priority=0)]
    programme = Programme.of([*rows, replace(rows[-3], priority=1)])
    assert courses_of(drafted(programme)) == {(first, "A"), (second, "C")}


def test_the_order_reverses_each_round_but_priority_stays_first():
    first, second, third = by_ticket("PQR")
    classes = ("A1", "A", "Mon8", 3), ("B1", "B", "Tue8", 1)
    students = [asks(key, "AB") for key in (first, second, third)]
    assert (third, "B") in courses_of(drafted(listed(*classes, students=students)))
    students[1] = replace(students[1], priority=1)
    assert (second, "B") in courses_of(drafted(listed(*classes, students=students)))


def test_a_pinned_course_counts_as_a_turn():
    first, second = by_ticket("PQ")
    programme = listed(("A1", "A", "Mon8", 1), ("B1", "B", "Tue8", 1), students=[asks(first, "BA"), asks(second, "B")])
    assert courses_of(drafted(programme)) == {(first, "A"), (first, "B")}
    pinned = replace(programme, pins={("A1", first): Pin("A1", first)})
    assert courses_of(drafted(pinned)) == {(first, "A"), (second, "B")}


@pytest.fixture(params=[None, 9], ids=["plain", "rules"])
def cap(request):
    return {"max_credits": request.param}


def test_an_earlier_seat_is_a_claim_only_with_a_guarantee(cap):
    first, second = by_ticket("PQ")
    before = drafted(listed(("A1", "A", "Mon8", 1), students=[asks(second, "A", **cap)]))
    programme = listed(("A1", "A", "Mon8", 1), students=[asks(first, "A"), asks(second, "A", **cap)])
    assert courses_of(drafted(programme, start=before)) == {(first, "A")}
    unpromised = drafted(programme, previous=before)
    assert (courses_of(unpromised), unpromised.moved) == ({(first, "A")}, 1)
    assert courses_of(drafted(programme, previous=before, guarantee=True)) == {(second, "A")}


def test_the_displaced_come_before_newcomers_and_as_few_as_possible_change_class(cap):
    new, displaced, *staying = by_ticket("PQRST")
    old = listed(("A1", "A", "Mon8", 2), ("A2", "A", "Tue8", 2), ("A3", "A", "Mon10", 1))
    seats = [Seat(key, "A", class_id) for key, class_id in zip(staying, ("A1", "A1", "A2"), strict=True)]
    before = Assignment(tuple(old.classes.values()), (*seats, Seat(displaced, "A", "A3")))
    students = [asks(new, "A", **cap), asks(displaced, "A", "Mon8"), *(asks(key, "A") for key in staying)]
    programme = listed(("A1", "A", "Mon8", 2), ("A2", "A", "Tue8", 2), students=students)
    result = drafted(programme, previous=before, guarantee=True)
    assert ({seat.student for seat in result.seats}, result.moved) == ({displaced, *staying}, 1)


def test_classes_follow_preferred_lecturers_and_then_even_sizes(cap):
    students = [asks(f"S{n}", "A", lecturers=("LA2",) * (n < 3), **cap) for n in range(8)]
    result = drafted(listed(("A1", "A", "Mon8", 9), ("A2", "A", "Tue8", 9), students=students))
    assert {Seat(f"S{n}", "A", "A2") for n in range(3)} <= set(result.seats)
    assert sizes(result) == {"A1": 4, "A2": 4}


@pytest.fixture(scope="module")
def tight():
    return joint_programme(3, 300, 8, 10, wants=4, free=8)


def test_courses_that_a_student_did_not_get_change_nothing_for_anyone(tight, monkeypatch):
    monkeypatch.setattr(draft, "MOST_WORK", 3000)
    held = courses_of(drafted(tight))
    shorter = {
        key: replace(one, courses=tuple(course for course in one.courses if (key, course) in held))
        for key, one in tight.students.items()
    }
    assert len(held) < sum(one.wants for one in tight.students.values())
    assert courses_of(drafted(replace(tight, students=shorter))) == held


def test_no_free_seat_is_left_where_the_search_gave_up(monkeypatch):
    monkeypatch.setattr(draft, "MOST_WORK", 0)
    for seed in range(4):
        drafted(joint_programme(seed, 200, 6, 8, wants=4, free=8))


def test_only_a_limit_that_is_reached_changes_the_result(tight):
    free, roomy, hurried = (drafted(tight, seconds=seconds) for seconds in (None, 600, 1e-6))
    assert (roomy.seats, roomy.cut_short, hurried.cut_short) == (free.seats, False, True)
