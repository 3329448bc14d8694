import random
from dataclasses import replace
from itertools import product

import pytest

from matcher import Blocked, Cohort, Course, Lecturer, Meeting, Programme, Room, Timeslot, Timetable, timetable
from matcher.campus import genetic, search
from matcher.campus.result import Placement, Unplaced
from matcher.campus.verify import verify_timetable
from matcher.campus.week import Overbooked, Week
from matcher.synthetic import tight_campus

PERIODS = [Timeslot(f"{name}{n}", (day,), 60 * n, 60 * n + 50) for day, name in enumerate("MT") for n in (1, 2, 3)]


def campus(*records):
    """Two days of three periods. Cohorts G1 and G2 share a semester that allows one meeting at a time."""
    people = [*map(Lecturer, ("L1", "L2")), Cohort("G1", "1", 1), Cohort("G2", "1"), Cohort("G3")]
    return Programme.of([*PERIODS, Course("C"), *people, Room("Small", 20), Room("Large", 40), *records])


def random_campus(seed):
    rng = random.Random(seed)

    def some(ids, most):
        return tuple(rng.sample(ids, rng.randint(0, most)))

    meetings = [
        Meeting(
            f"M{n}",
            "C",
            rng.choice([1, 2, 2, 3]),
            some(["L1", "L2"], 2),
            some(["G1", "G2", "G3"], 1),
            rng.choice([10, 30]),
        )
        for n in range(rng.randint(1, 4))
    ]
    users = [("lecturer", "L1"), ("cohort", "G1"), ("room", "Large"), ("course", "C")]
    return campus(*meetings, *(Blocked(*user, some([p.id for p in PERIODS], 2)) for user in some(users, 2)))


def by_hand(programme, placements):
    left = tuple(Unplaced(key, "clash") for key in programme.meetings.keys() - {row.meeting for row in placements})
    return Timetable(tuple(placements), left, *Week(programme).variances(placements), 0, 0, "", 0, 0)


def best(programme):
    drafts = [[]]
    for key in programme.meetings:
        places = [Placement(key, period.id, room) for period, room in product(PERIODS, programme.rooms)]
        longer = ([*draft, place] for draft, place in product(drafts, places))
        drafts += [draft for draft in longer if not verify_timetable(programme, by_hand(programme, draft))]
    most = max(map(len, drafts))
    return most, min(by_hand(programme, draft).variance for draft in drafts if len(draft) == most)


def test_timetables_equal_brute_force_and_bounds_are_true():
    for seed in range(40):
        programme = random_campus(seed)
        found, (most, least) = timetable(programme, seed=seed), best(programme)
        assert verify_timetable(programme, found) == [], seed
        assert len(found.placements) == most, seed
        assert found.unplaced or found.variance == pytest.approx(least), seed


@pytest.mark.parametrize(
    ("rule", "second", "offending", "near_miss"),
    [
        ("booked_twice", Meeting("B", "C", 1, ("L2",)), "M2 Large", "M3 Large"),
        ("booked_twice", Meeting("B", "C", 1), "M2 Small", "M2 Large"),
        ("max_parallel", Meeting("B", "C", 1, cohorts=("G2",)), "M2 Large", "M3 Large"),
        ("past_end_of_day", Meeting("B", "C", 2), "M3 Large", "M2 Large"),
        ("wrong_room", Meeting("B", "C", 1, size=21), "M3 Small", "M3 Large"),
        ("wrong_room", Meeting("B", "C", 1, rooms=("Large",)), "M3 Small", "M3 Large"),
        ("blocked", Meeting("B", "C", 2, ("L2",)), "T2 Small", "T1 Small"),
    ],
)
def test_each_rule_is_verified(rule, second, offending, near_miss):
    programme = campus(Meeting("A", "C", 2, ("L1", "L2"), ("G1",)), second, Blocked("lecturer", "L2", ("T3",)))

    def broken(place):
        placements = [Placement("A", "M1", "Small"), Placement("B", *place.split())]
        return [found.rule for found in verify_timetable(programme, by_hand(programme, placements))]

    assert (broken(offending), broken(near_miss)) == ([rule], [])


@pytest.mark.parametrize(
    ("records", "reason"),
    [
        ([Meeting("A", "C", 1, size=41)], "no_room"),
        ([Meeting("A", "C", 4)], "too_long"),
        ([Meeting("A", "C", 2, ("L1",)), Blocked("lecturer", "L1", ("M2", "T2"))], "no_free_time"),
        ([Meeting(key, "C", 3, ("L1",)) for key in "ABC"], "overbooked"),
        ([Meeting(key, "C", 2, ("L1",)) for key in "ABC"], "clash"),
        (
            [Meeting(key, "C", 3, cohorts=(cohort,)) for key, cohort in zip("ABC", ("G1", "G2", "G2"), strict=True)],
            "max_parallel",
        ),
        ([Meeting(key, "C", 3, size=30) for key in "ABC"], "rooms_full"),
    ],
)
def test_an_unplaced_meeting_has_its_cause_and_the_rest_is_placed(records, reason):
    found = timetable(campus(*records, Meeting("Easy", "C", 1)))
    assert [row.reason for row in found.unplaced] == [reason]
    assert "Easy" in {row.meeting for row in found.placements}


def test_an_overbooked_lecturer_is_known_before_any_search():
    week = Week(campus(*(Meeting(key, "C", 2, ("L1",)) for key in "AB"), Blocked("lecturer", "L1", ("T1", "T2", "T3"))))
    assert (week.overbooked, week.fewest_unplaced()) == ([Overbooked("lecturer", "L1", 4, 3)], 1)


def test_a_tight_week_is_placed_the_same_way_every_time(monkeypatch):
    monkeypatch.setattr(search, "STEPS", 10)
    monkeypatch.setattr(search, "MOST_WORK", 10_000)
    programme = tight_campus(1, rooms=3, cohorts=250)
    first, second = (replace(timetable(programme, seed=4), seconds=0) for _ in range(2))
    assert (verify_timetable(programme, first), first.unplaced) == ([], ())
    assert first == second


@pytest.mark.parametrize("seconds", [None, 0])
def test_the_genetic_algorithm_keeps_every_rule(monkeypatch, seconds):
    monkeypatch.setattr(genetic, "GENERATIONS", 5)
    for programme in map(random_campus, range(20)):
        found = timetable(programme, method="ga", seconds=seconds)
        assert verify_timetable(programme, found) == []
        assert found.placements or not best(programme)[0]
