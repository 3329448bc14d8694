import random
from collections import Counter
from dataclasses import replace

import pytest

from matcher import METHODS, Course, Lecturer, Programme, match, verify
from matcher.synthetic import joint_programme, university_programme
from tests.matcher.tiny import WEEK, asks, best_score, listed, random_listed, score_of, sizes


@pytest.mark.parametrize("method", ["csa", "exact"])
def test_all_goals_equal_brute_force_on_tiny_programmes(method):
    for seed in range(300 if method == "csa" else 40):
        programme = random_listed(seed)
        result = match(programme, seed=seed, method=method)
        assert verify(programme, result) == [], seed
        assert score_of(programme, result) == best_score(programme, programme.classes.values(), seed=seed), seed
        assert result.bound == result.unserved, seed


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seconds", [None, 0])
def test_every_method_verifies_and_never_overstates_its_bound(method, seconds):
    for seed in range(12):
        programme = random_listed(seed)
        result = match(programme, seed=seed, method=method, seconds=seconds)
        assert verify(programme, result) == [], seed
        assert result.bound <= result.requests - best_score(programme, programme.classes.values())[0], seed


def test_each_reason_is_told():
    student = asks("S", "ABCDE", "Mon8 Mon9")
    classes = ("KA", "A", "Mon8", 1), ("KB", "B", "Mon9", 1), ("KC", "C", "Mon8", 0), ("KD", "D", "Tue8", 1)
    result = match(listed(*classes, students=[student]))
    assert result.seats == (("S", "A", "KA"),)
    assert [miss[1:] for miss in result.misses] == [
        ("B", "clash"),
        ("C", "full"),
        ("D", "no_common_time"),
        ("E", "no_class"),
    ]


def test_back_to_back_classes_do_not_clash_but_a_shared_day_does():
    students = [asks("S", "AB")]
    assert match(listed(("KA", "A", "Mon8", 1), ("KB", "B", "Mon10", 1), students=students)).unserved == 0
    assert match(listed(("KA", "A", "Tue8", 1), ("KB", "B", "Both8", 1), students=students)).unserved == 1


def test_a_fall_back_serves_the_request_and_needs_no_reason():
    result = match(listed(("KB", "B", "Mon8", 1), students=[asks("S", "AB", max_courses=1)]))
    assert (result.unserved, result.misses, result.course_rank) == (0, (), 2)


def test_an_offer_opens_only_the_classes_that_get_students():
    offer = Lecturer("L", courses=("A",), timeslots=("Mon8", "Tue8"))
    result = match(Programme.of([*WEEK, Course("A"), offer, asks("S", "A", "Tue8")]))
    assert [(c.course, c.timeslot, c.lecturer) for c in result.classes] == [("A", "Tue8", "L")]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("records", [[], [*WEEK, Course("A"), asks("S", "A"), asks("Silent", "", "")]])
def test_a_programme_without_classes_has_a_result(records, method):
    programme = Programme.of(records)
    result = match(programme, method=method)
    assert (verify(programme, result), result.seats, result.optimal) == ([], (), True)


def test_equal_classes_get_even_sizes():
    classes = ("K1", "A", "Mon8", 40), ("K2", "A", "Mon8", 40), ("K3", "A", "Tue8", 40)
    result = match(listed(*classes, students=[asks(f"S{n}", "A") for n in range(30)]))
    assert sizes(result) == {"K1": 10, "K2": 10, "K3": 10}


def test_identical_students_win_equally_often():
    programme = listed(("K", "A", "Mon8", 1), students=[asks(f"S{n}", "A") for n in range(4)])
    wins = Counter(match(programme, seed=seed).seats[0].student for seed in range(400))
    assert sum((wins[key] - 100) ** 2 / 100 for key in programme.students) < 16.3  # chi-squared at 0.1%


def test_row_order_changes_nothing():
    programme = joint_programme(1, students=300, free=6, lecturers=8)
    records = [record for table in vars(programme).values() for record in table.values()]
    random.Random(1).shuffle(records)
    assert replace(match(Programme.of(records), seed=5), seconds=0) == replace(match(programme, seed=5), seconds=0)


@pytest.mark.parametrize(
    "programme", [joint_programme(2, 2000, 15, 60, wants=4, free=7, skew=0.7), university_programme(2, 1500)]
)
def test_larger_programmes_are_proven_optimal(programme):
    result = match(programme)
    assert verify(programme, result) == []
    assert result.optimal
    assert result.unserved > 0


def test_the_default_method_agrees_with_integer_programming():
    programme = joint_programme(3, students=150, lecturers=6, free=8, offered=2)
    ours, exact = match(programme), match(programme, method="exact")
    assert score_of(programme, ours) == score_of(programme, exact)
