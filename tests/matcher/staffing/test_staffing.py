"""Staffing against brute force, and the facts it reports."""

import random
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from matcher import Class, Competence, Course, Lecturer, Programme, staff
from matcher.checking.rules import lecturer_violations, offers
from matcher.search.budget import Budget
from matcher.staffing import search
from matcher.staffing.criteria import CRITERIA, BadPreference, parse_prefer
from matcher.staffing.facts import Gift, Load, gifts, vacancies
from matcher.staffing.solve import staff_listed
from matcher.staffing.verify import verify_staffing
from service.studies.staffing import listed_programme
from tests.matcher.tiny import MON8, MON10, TUE8, WEEK

LIMITS = {
    "min_classes": (1, 2),
    "max_classes": (0, 1, 2, 3),
    "min_credits": (2, 5),
    "max_credits": (3, 5, 6),
    "max_courses": (1, 2),
    "max_classes_per_course": (1, 2),
}


def random_case(seed, flow_only=False):
    """A programme, a `prefer` list, and whether exchange is allowed."""
    rng = random.Random(seed)
    times = [slot.id for slot in ((MON8, MON10, TUE8) if flow_only else WEEK)]
    courses = [
        Course(key, credits=3) if flow_only else Course(key, "", rng.randint(1, 4), 40, rng.choice([None, None, 1, 2]))
        for key in "ABC"
    ]
    lecturers = [
        Lecturer(
            f"L{n}",
            university=rng.choice(["U", "U", "V", ""]),
            courses=tuple(rng.sample("ABC", rng.randint(1, 3))),
            timeslots=rng.choice([None, tuple(rng.sample(times, len(times) - 1))]),
            active=rng.random() < 0.9,
            **{
                name: rng.choice(LIMITS[name])
                for name in (["max_classes"] if flow_only else LIMITS)
                if rng.random() < 0.4
            },
        )
        for n in range(3)
    ]
    scores = [Competence(who.id, course, rng.randint(0, 100)) for who in lecturers for course in who.courses]
    classes = [Class(f"K{n}", rng.choice("ABC"), rng.choice([*times, ""]), None, rng.choice("UV")) for n in range(6)]
    programme = Programme.of([*WEEK, *courses, *lecturers, *scores, *classes])
    named = replace(classes[0], lecturer="L0")
    if rng.random() < 0.4 and not any(lecturer_violations(programme, [named])):
        programme.classes[named.id] = named
    first, *rest = rng.sample(CRITERIA, rng.randint(1, 5))
    return programme, first + "".join(rng.choice(",,+") + word for word in rest), rng.random() < 0.7


def cost(programme, classes, prefer):
    """Less is better."""
    totals, count, credits = Counter(), Counter(), Counter()
    for c in (c for c in classes if c.lecturer):
        who = programme.lecturers[c.lecturer]
        count[who.id] += 1
        credits[who.id] += programme.courses[c.course].credits
        if not programme.classes[c.id].lecturer:
            totals["home"] -= who.university == c.university
            totals["competence"] -= programme.score(who.id, c.course)
            totals["course-rank"] += who.courses.index(c.course) + 1
            totals["time-rank"] += (who.timeslots or [c.timeslot]).index(c.timeslot) + 1 if c.timeslot else 0
    totals["balance"] = sum(load**2 for load in credits.values())
    short = sum(
        who.active and (count[key] < (who.min_classes or 0) or credits[key] < (who.min_credits or 0))
        for key, who in programme.lecturers.items()
    )
    levels = [sum(totals[word] for word in level.split("+")) for level in prefer.split(",")]
    return (len(classes) - count.total(), short, *levels)


def least_cost(programme, prefer, exchange):
    def choices(c):
        able = [who for who in programme.lecturers.values() if offers(who, c) and not c.lecturer]
        return [c, *(replace(c, lecturer=who.id) for who in able if exchange or who.university in ("", c.university))]

    return min(
        cost(programme, classes, prefer)
        for classes in product(*map(choices, programme.classes.values()))
        if not any(lecturer_violations(programme, [c for c in classes if c.lecturer]))
    )


def check_against_brute_force(seed, flow_only=False):
    programme, prefer, exchange = random_case(seed, flow_only)
    result, best = staff(programme, prefer=prefer, exchange=exchange), least_cost(programme, prefer, exchange)
    assert verify_staffing(programme, result) == []
    assert cost(programme, result.classes, prefer) == best, seed
    return result


def test_every_limit_and_criterion_equals_brute_force_and_is_proven():
    for seed in range(120):
        result = check_against_brute_force(seed)
        assert result.optimal and result.proven == len(result.goals)


def test_the_flow_alone_solves_max_classes_without_overlaps(monkeypatch):
    monkeypatch.setattr(search, "exact", None)
    for seed in range(40):
        assert check_against_brute_force(seed, flow_only=True).optimal


def test_the_annealer_equals_brute_force(monkeypatch):
    monkeypatch.setattr(search, "_is_small", lambda task: False)
    for seed in range(40):
        check_against_brute_force(seed)


def test_the_papers_annealer_keeps_every_rule_and_an_honest_bound():
    for seed in range(4):
        programme, prefer, exchange = random_case(seed)
        result = staff(programme, prefer=prefer, exchange=exchange, method="csa")
        assert verify_staffing(programme, result) == []
        assert result.bound <= least_cost(programme, prefer, exchange)[0] <= result.unstaffed


def test_with_no_time_the_result_is_still_valid():
    programme = listed_programme(1, max_credits=4, max_courses=1)
    for method in ("auto", "exact", "csa"):
        assert verify_staffing(programme, staff(programme, method=method, seconds=0)) == []


def test_a_seed_gives_one_result_whatever_the_row_order():
    programme = listed_programme(1, classes=120, lecturers=50, max_credits=6, max_courses=2)
    backwards = Programme(**{name: dict(reversed(rows.items())) for name, rows in vars(programme).items()})
    first, second = (staff(rows, prefer="none", seed=3) for rows in (programme, backwards))
    assert verify_staffing(programme, first) == []
    assert first.classes == second.classes != staff(programme, prefer="none", seed=4).classes


def teaches(key, courses="A", timeslots=None, **more):
    return Lecturer(key, courses=tuple(courses), timeslots=timeslots, **more)


def programme_of(*records):
    return Programme.of([*WEEK, Course("A"), Course("B", credits=3), *records])


@pytest.mark.parametrize(
    ("reason", "records"),
    [
        ("not_offered", [teaches("M", "A", active=False)]),
        ("no_common_time", [teaches("M", "A", ("Tue8",))]),
        ("no_exchange", [teaches("M", university="V")]),
        ("busy", [teaches("M"), Class("J", "B", "Mon9", lecturer="M")]),
        ("max_classes", [teaches("M", max_classes=0), teaches("N", university="V")]),
        ("max_credits", [teaches("M", max_credits=4), Class("J", "B", "Mon10", lecturer="M")]),
        ("max_courses", [teaches("M", max_courses=1), Class("J", "B", "Mon10", lecturer="M")]),
        ("max_classes_per_course", [teaches("M", max_classes_per_course=1), Class("J", "A", lecturer="M")]),
        (
            "max_lecturers",
            [teaches("M"), Course("A", max_lecturers=1), teaches("N", ""), Class("J", "A", lecturer="N")],
        ),
    ],
)
def test_an_unstaffed_class_has_its_reason(reason, records):
    programme = programme_of(Class("K", "A", "Mon8", university="U"), *records)
    result = staff(programme, exchange=False)
    assert [(vacancy.class_id, vacancy.reason) for vacancy in result.vacancies] == [("K", reason)]
    assert verify_staffing(programme, result) == []


def test_minimums_that_cannot_be_met_name_the_fewest_lecturers():
    lecturers = teaches("M", min_classes=2), teaches("N", min_classes=3), teaches("Away", min_classes=1, active=False)
    result = staff(programme_of(*lecturers, Class("J", "A"), Class("K", "A")), prefer="balance")
    assert result.under_minimum == (Load("N", 0, 0, 0),)


def test_gifts_count_classes_and_credits_between_universities():
    classes = Class("J", "A", university="V"), Class("K", "B", university="V"), Class("Own", "B", university="U")
    programme = programme_of(teaches("M", "AB", university="U"), *classes)
    assert gifts(programme, staff(programme).classes) == [Gift("U", "V", 2, 5)]


def test_the_verifier_finds_what_is_false():
    programme = programme_of(teaches("M", university="U"), Class("K", "A", university="V"))
    result, empty = staff(programme), (Class("K", "A", university="V"),)
    spoilt = {
        "exchange": replace(result, exchange=False),
        "wrong_figure": replace(result, bound=1),
        "wrong_reason": replace(result, classes=empty, vacancies=tuple(vacancies(programme, empty))),
        "listed_class_missing": replace(result, classes=()),
    }
    for rule, staffing in spoilt.items():
        assert verify_staffing(programme, staffing)[0].rule == rule


def lecturers_given(programme, **more):
    classes = staff_listed(
        programme, prefer="competence", exchange=True, rng=np.random.default_rng(0), budget=Budget(), **more
    )
    return [class_.lecturer for class_ in classes]


def test_locked_classes_stand_and_count_towards_a_load():
    programme = programme_of(teaches("M", max_classes=1), teaches("N"), Competence("M", "A", 90), Class("K", "A"))
    assert lecturers_given(programme) == ["M"]
    assert lecturers_given(programme, locked=[Class("Opened", "A", "Tue8", lecturer="M")]) == ["N"]
    assert lecturers_given(programme, locked=[Class("K", "A", lecturer="N")]) == ["N"]


def test_an_earlier_lecturer_is_kept_unless_a_change_staffs_more():
    records = teaches("M"), teaches("N", "AB", max_classes=1), Competence("M", "A", 90), Class("J", "A")
    assert lecturers_given(programme_of(*records), earlier={"J": "N"}) == ["N"]
    assert lecturers_given(programme_of(*records, Class("K", "B")), earlier={"J": "N"}) == ["M", "N"]


def test_a_prefer_list_is_parsed_or_its_fault_named():
    assert parse_prefer(" Home, course_rank + time-rank") == (("home",), ("course-rank", "time-rank"))
    for text, fault in {"house": "unknown", "home,balance+home": "repeated", "home,": "blank", "": "blank"}.items():
        with pytest.raises(BadPreference, match=fault):
            parse_prefer(text)


def test_nothing_heavy_loads_when_every_class_has_its_lecturer():
    script = """
import sys, matcher.staffing.verify
from matcher import *
from matcher.staffing.solve import staff_listed
programme = Programme.of([Course("A"), Lecturer("M"), Class("K", "A", lecturer="M")])
assert staff_listed(programme, prefer="home", exchange=True, rng=None, budget=None)[0].capacity == 40
assert not {"numba", "scipy"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_rerun_with_nothing_changed_keeps_every_lecturer_without_annealing(monkeypatch):
    programme = listed_programme(1, max_credits=8, max_courses=3)
    first = staff(programme, prefer="none").classes
    monkeypatch.setattr(search.Search, "_anneal", None)
    assert lecturers_given(programme, earlier={c.id: c.lecturer for c in first}) == [c.lecturer for c in first]
