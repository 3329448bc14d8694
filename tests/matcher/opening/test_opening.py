import random
from dataclasses import replace
from itertools import combinations, product

import pytest

from matcher import Assignment, Class, Competence, Course, Lecturer, Programme, match, verify
from matcher.opening import choose
from matcher.opening.offers import offered_classes
from matcher.synthetic import joint_programme
from tests.matcher.tiny import WEEK, asks, best_score, random_student, score_of


def random_offers(seed):
    rng = random.Random(seed)
    courses = [Course(key, "", rng.choice([2, 3]), rng.choice([1, 2]), rng.choice([None, None, 1])) for key in "ABCD"]
    lecturers = [
        Lecturer(
            f"L{n}",
            courses=tuple(rng.sample("ABC", rng.randint(1, 2))),
            timeslots=tuple(slot.id for slot in rng.sample(WEEK, rng.randint(1, 3))),
            max_classes=rng.choice([None, 1, 1, 2]),
            max_credits=rng.choice([None, None, 3, 5]),
            max_courses=rng.choice([None, 1]),
            max_classes_per_course=rng.choice([None, 1]),
        )
        for n in range(2)
    ]
    named = [Class("K", "D", rng.choice(WEEK).id, lecturer="L0")] * rng.randint(0, 1)
    students = [random_student(rng, f"S{n}") for n in range(rng.randint(1, 4))]
    return Programme.of([*WEEK, *courses, *lecturers, *named, *students])


def best_over_every_choice(programme, before=(), seed=0):
    offered = [list(offered_classes(programme, lecturer)) for lecturer in programme.lecturers.values()]
    subsets = [[picked for size in range(4) for picked in combinations(own, size)] for own in offered]
    choices = ((*programme.classes.values(), *first, *second) for first, second in product(*subsets))
    allowed = [classes for classes in choices if not verify(programme, Assignment(classes))]
    return max(best_score(programme, classes, before, seed=seed) for classes in allowed)


def test_opening_equals_brute_force():
    for seed in range(80):
        programme = random_offers(seed)
        result = match(programme, seed=seed)
        assert verify(programme, result) == [], seed
        assert score_of(programme, result) == best_over_every_choice(programme, seed=seed), seed
        assert result.optimal, seed


def test_reruns_with_a_choice_equal_brute_force():
    for seed in range(40):
        first = random_offers(seed)
        second = replace(first, students={**first.students, "N": random_student(random.Random(seed), "N")})
        before = match(first)
        after = match(second, previous=before)
        assert score_of(second, after, before.seats) == best_over_every_choice(second, before.seats), seed
        assert after.moved == len(set(before.seats) - set(after.seats)), seed


@pytest.mark.parametrize("most_options", [choose.MOST_OPTIONS, 6])
def test_the_annealer_keeps_every_limit_and_its_bound_is_true(monkeypatch, most_options):
    monkeypatch.setattr(choose, "SMALL", -1)
    monkeypatch.setattr(choose, "MOST_OPTIONS", most_options)
    for seed in range(25):
        programme = random_offers(seed)
        result, best = match(programme, seed=seed), best_over_every_choice(programme)[0]
        assert verify(programme, result) == [], seed
        assert result.bound <= result.requests - best, seed
        assert len(result.seats) == best or most_options == 6, seed


@pytest.fixture(scope="module")
def flexible():
    """Lecturers offer two courses and six times, and teach two classes."""
    plain = joint_programme(1, students=300, lecturers=12, offered=6)
    lecturers = {
        key: replace(lecturer, courses=tuple(sorted({*lecturer.courses, f"C{n % 5 + 1}"})), max_classes=2)
        for n, (key, lecturer) in enumerate(plain.lecturers.items(), 2)
    }
    programme = replace(plain, lecturers=lecturers)
    return programme, match(programme)


def test_choosing_serves_more_than_first_choices(flexible):
    programme, result = flexible
    first = {
        key: replace(x, courses=x.courses[:1], timeslots=x.timeslots[:2]) for key, x in programme.lecturers.items()
    }
    assert verify(programme, result) == []
    assert result.unserved < 0.85 * match(replace(programme, lecturers=first)).unserved


def test_an_unchanged_rerun_keeps_classes_seats_and_bound(flexible):
    programme, result = flexible
    again = match(programme, seed=9, previous=result)
    assert (again.classes, again.seats, again.bound) == (result.classes, result.seats, result.bound)


def test_no_time_at_all_still_gives_a_valid_result(flexible):
    programme, result = flexible
    hurried = match(programme, seconds=0)
    assert verify(programme, hurried) == []
    assert hurried.bound <= result.unserved


def one_class(*students, **offer):
    lecturer = Lecturer("L", **{"courses": ("A",), "timeslots": ("Mon8", "Tue8"), "max_classes": 1} | offer)
    return Programme.of([*WEEK, Course("A"), lecturer, *students])


def test_a_class_moves_when_that_serves_more_but_not_after_confirmation():
    early = asks("Early", "A", "Mon8")
    before, later = match(one_class(early)), one_class(early, asks("N1", "A", "Tue8"), asks("N2", "A", "Tue8"))
    moved = match(later, previous=before)
    assert ([c.timeslot for c in moved.classes], moved.moved) == (["Tue8"], 1)
    assert match(later, previous=before, guarantee=True).classes == before.classes


def test_a_confirmed_class_goes_when_its_lecturer_no_longer_offers_it():
    before = match(one_class(asks("S", "A")))
    after = match(one_class(asks("S", "A"), timeslots=("Tue8",)), previous=before, guarantee=True)
    assert [c.timeslot for c in before.classes + after.classes] == ["Mon8", "Tue8"]


def test_a_new_listed_class_does_not_take_the_lecturer_of_a_confirmed_one():
    programme = one_class(asks("S", "A", "Mon8"))
    before, later = match(programme), replace(programme, classes={"K": Class("K", "A", "Tue8")})
    assert match(later, previous=before, guarantee=True).seats == before.seats
    assert [(c.id, c.lecturer) for c in match(later, previous=before).classes] == [("K", "L")]


@pytest.mark.parametrize("most", [1, None])
def test_among_equals_the_lecturers_ranks_decide(most):
    result = match(one_class(asks("S", "A"), timeslots=("Tue8", "Mon8"), max_classes=most))
    assert [c.timeslot for c in result.classes] == ["Tue8"]


@pytest.mark.parametrize("abler", ["L1", "L2"])
def test_among_equals_competence_decides(abler):
    lecturers = [Lecturer(key, courses=("A",), timeslots=("Mon8",)) for key in ("L1", "L2")]
    students = [asks(f"S{n}", "A") for n in range(6)]
    result = match(Programme.of([*WEEK, Course("A"), *lecturers, *students, Competence(abler, "A", 90)]))
    assert [c.lecturer for c in result.classes] == [abler]
