from dataclasses import replace

import pytest

from matcher import Course, Lecturer, Pin, Programme, match, verify
from matcher.draw import ticket
from matcher.seating import steering
from matcher.seating.steering import Steering
from matcher.synthetic import joint_programme
from tests.matcher.tiny import WEEK, asks, listed, sizes

BOTH_SEARCHES = pytest.mark.parametrize("rules", [{}, {"max_credits": 99}])


def held(result):
    return {seat[:2] for seat in result.seats}


def first(programme, count):
    return replace(programme, students=dict(list(programme.students.items())[:count]))


def test_a_ticket_is_the_start_of_a_sha_256():
    assert f"{ticket(7, 'S0042'):016x}" == "d79015405f254511"


@BOTH_SEARCHES
def test_the_best_tickets_win_whoever_held_the_seats(rules):
    programme = listed(("K", "A", "Mon8", 3), students=[asks(f"S{n}", "A", **rules) for n in range(12)])
    for seed in range(4):
        early, best = match(first(programme, 3), seed=seed), sorted(programme.students, key=lambda s: ticket(seed, s))
        assert held(match(programme, seed=seed, start=early)) == {(key, "A") for key in best[:3]}
        assert held(match(programme, seed=seed, previous=early)) == held(early)


def test_a_start_gives_no_claim_though_nothing_else_has_changed():
    programme = listed(("K", "A", "Mon8", 3), students=[asks(f"S{n}", "A") for n in range(12)])
    claimed, fresh = match(programme, previous=match(first(programme, 3))), match(programme)
    assert held(claimed) != held(fresh) == held(match(programme, start=claimed))
    assert held(fresh) != held(match(programme, seed=1)) == held(match(programme, seed=1, start=fresh))


@BOTH_SEARCHES
def test_shares_are_even_unless_priority_says_otherwise(rules):
    classes = [(f"K{course}", course, time, 1) for course, time in zip("AB", ("Mon8", "Tue8"), strict=True)]
    classes += [("KC", "C", "Mon10", 2)]
    students = [asks("S", "ABC", **rules), asks("T", "ABC", **rules)]
    assert match(listed(*classes, students=students)).unevenness == 8
    assert match(listed(*classes, students=[students[0], replace(students[1], priority=1)])).unevenness == 10


@BOTH_SEARCHES
@pytest.mark.parametrize("method", ["csa", "exact"])
def test_a_pinned_course_counts_towards_a_share(rules, method):
    classes = ("KA", "A", "Mon8", 1), ("KB", "B", "Tue8", 1), ("KC", "C", "Mon10", 2)
    for lists, winner in ((("AB", "B"), "T"), (("ABC", "CB"), "T")):
        programme = listed(*classes, students=[asks(key, own, **rules) for key, own in zip("ST", lists, strict=True)])
        pinned = replace(programme, pins={("KA", "S"): Pin("KA", "S")})
        assert all((winner, "B") in held(match(pinned, seed=seed, method=method)) for seed in range(3))


@BOTH_SEARCHES
@pytest.mark.parametrize("time", ["Mon8", "Tue8"])
def test_classes_stay_even_as_students_trickle_in(rules, time):
    offers = [Lecturer(key, courses=("A",), timeslots=(at,)) for key, at in (("L", "Mon8"), ("M", time))]
    students, result = [asks(f"S{n}", "A", **rules) for n in range(32)], None
    programme = Programme.of([*WEEK, Course("A", class_size=30), *offers, *students])
    for count in (1, 2, 9, 10, 20, 32):
        before, result = result, match(first(programme, count), start=result)
    assert sorted(sizes(result).values()) == [16, 16]
    assert set(before.seats) <= set(result.seats)


def test_waves_end_where_one_run_would_and_a_newcomer_changes_little():
    programme, result = joint_programme(1, 300, courses=6, lecturers=6, free=10, offered=2), None
    for count in (100, 200, 299, 300):
        before, result = result, match(first(programme, count), start=result)
    assert verify(programme, result) == [] and result.unserved > 300
    assert held(result) == held(match(programme))
    assert len(set(before.seats) - set(result.seats)) <= 10


def test_a_start_excludes_a_claim():
    with pytest.raises(ValueError, match="start cannot"):
        match(Programme(), start=match(Programme()), guarantee=True)


@BOTH_SEARCHES
def test_a_run_that_resumes_from_earlier_prices_gives_no_claim(rules, monkeypatch):
    monkeypatch.setattr(steering, "LARGE", 10)
    monkeypatch.setattr(Steering, "is_open", lambda *_given: False)
    resumed, real = [], Steering._resumed
    monkeypatch.setattr(Steering, "_resumed", lambda *given: resumed.append(real(*given)) or resumed[-1])
    programme = listed(("K", "A", "Mon8", 5), students=[asks(f"S{n}", "A", **rules) for n in range(30)])
    result = match(first(programme, 12))
    for count in range(13, 31):
        so_far = first(programme, count)
        result = match(so_far, start=result)
        assert held(result) == {(key, "A") for key in sorted(so_far.students, key=lambda s: ticket(0, s))[:5]}
        assert result.optimal and verify(so_far, result) == []
    assert sum(prices is not None for prices in resumed) > 9
