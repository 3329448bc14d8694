import random
from dataclasses import replace
from itertools import combinations, product

import pytest

from matcher import Class, Course, Lecturer, Pin, Programme, match, verify
from matcher.checking import proof, wages, weeks
from matcher.checking.prices import ONE, Prices
from matcher.checking.proof import proven
from matcher.checking.weeks import Option, Week
from matcher.result import Price
from tests.matcher.tiny import WEEK, asks, listed
from tests.matcher.ways.mixed import best_score, mixed

SCARCE = listed(("K", "A", "Mon8", 1), students=[asks(key, "A") for key in "STU"])


def random_prices(programme, rng):
    offered = [(c, t, who.id) for who in programme.lecturers.values() for c in who.courses for t in who.timeslots]
    rows = [("class", key) for key in (*programme.classes, *map("-".join, offered))]
    rows += [("unreserved", key) for key in programme.courses]
    rows += [(kind, *key) for key in programme.quotas for kind in ("most", "reserved")]
    rows += sorted({("tip", key, course, time) for key in programme.students for course, time, _who in offered})
    rows += sorted({("wage", course, time, rng.choice("112")) for course, time, _who in offered if rng.random() < 0.7})
    return [Price.of(*row, price=rng.choice([0, 0, 0, 0.5, 1, rng.random()])) for row in rows] + [
        Price.of("pins", "in")
    ]


@pytest.mark.parametrize("offers", [False, True])
def test_no_prices_prove_more_than_is_so(offers):
    for seed in range(12):
        programme, rng = mixed(seed, offers), random.Random(seed)
        result = match(programme)
        least = result.requests - best_score(programme)[0]
        found = [proven(programme, random_prices(programme, rng)) for _ in range(10)]
        assert max(result.certified_bound, *(one.bound for one in found)) <= least, seed
        assert not any(one.faults for one in found), seed


def test_a_course_gains_what_its_best_times_do_and_no_less_if_they_are_too_many_to_try(monkeypatch):
    for seed in range(30):
        rng = random.Random(seed)
        wage = {time: rng.randint(0, 12) / 4 for time in "abcd"}
        tips = [{time: rng.randint(1, 4) / 4 for time in rng.sample("abcd", rng.randint(1, 3))} for _ in range(6)]
        rows = [Price.of("wage", "A", time, "1", price=price) for time, price in wage.items()]
        rows += [Price.of("tip", str(n), "A", time, price=own[time]) for n, own in enumerate(tips) for time in own]
        best = max(
            sum(max((own.get(time, 0) for time in hired), default=0) for own in tips) - sum(map(wage.get, hired))
            for size in range(5)
            for hired in combinations(wage, size)
        )
        assert wages.Wages(Prices(rows)).most_gained() == best * ONE, seed
        with monkeypatch.context() as patch:
            patch.setattr(wages, "MOST_TRIED", 0)
            assert wages.Wages(Prices(rows)).most_gained() >= best * ONE, seed


def test_under_pins_no_prices_prove_more_than_the_best_roster_misses():
    tight = 0
    for seed in range(40):
        programme, rng = mixed(seed), random.Random(seed)
        pairs = {(rng.choice(list(programme.classes)), rng.choice(list(programme.students))) for _ in range(6)}
        pinned = replace(programme, pins={key: Pin(*key, rng.choice(["in", "in", "out"])) for key in sorted(pairs)})
        result = match(pinned)
        assert max(proven(pinned, random_prices(pinned, rng)).bound for _ in range(10)) <= result.unserved, seed
        tight += result.certified_bound == result.unserved
    assert tight >= 38


@pytest.mark.parametrize("few", [0, weeks.FEW])
def test_a_week_is_settled_exactly_and_has_a_true_ceiling_on_the_way(monkeypatch, few):
    monkeypatch.setattr(weeks, "FEW", few)
    for seed in range(100):
        rng, groups = random.Random(seed), []
        for course in "ABCDE":
            times = [1 << rng.randrange(5) | 1 << rng.randrange(8) for _ in range(rng.randint(1, 3))]
            groups.append(sorted((Option(rng.randint(1, 9), bits, bits, course) for bits in times), reverse=True))
        room, allowed = rng.randint(0, 5), rng.choice([None, lambda own, new: not {"A", "B"} <= {*own, new}])
        best = max(
            sum(option.gain for option in own)
            for size in range(room + 1)
            for some in combinations(groups, size)
            for own in product(*some)
            if not any(a.times & b.times for a, b in combinations(own, 2))
            if not allowed or allowed([option.course for option in own], "")
        )
        week = Week(groups, room, allowed)
        for slack, work in (0, 30), (3, 10**6), (0, 10**6):
            assert week.found <= best <= week.most, seed
            week.narrow(slack, work)
        assert week.found == best == week.most, seed


def test_with_no_work_allowed_the_bound_is_weaker_and_still_true(monkeypatch):
    programme = listed(("K", "A", "Mon8", 5), ("M", "B", "Mon9", 5), students=[asks("S", "AB")])
    assert proven(programme, ()).bound == 1
    monkeypatch.setattr(proof, "WORK", (0, 0))
    monkeypatch.setattr(proof, "LOOKS", (-1, 0))
    assert proven(programme, ()).bound == 0


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"proof": ()}, "wrong_proof"),
        ({"proof": (Price("class", "K", "0.5"),)}, "wrong_proof"),
        ({"certified_bound": 1}, "wrong_proof"),
        ({"proof": (Price("class", "K", "1"), Price("class", "K", "1"))}, "bad_price"),
        *(({"proof": (Price("class", "K", text),)}, "bad_price") for text in ("-1", "nan", "1e999999999999", "")),
        ({"proof": (Price("class", "K", "1"), Price("bribe", "K", "1"))}, "bad_price"),
        ({"proof": (Price("class", "K", "1"), Price.of("given", "K", ""))}, "bad_given"),
        *(({name: 5}, "wrong_figure") for name in ("priority", "unevenness", "first_choices", "certified_bound")),
    ],
)
def test_a_doctored_proof_or_figure_fails(change, rule):
    result = match(SCARCE)
    assert (result.certified_bound, verify(SCARCE, result)) == (2, [])
    assert [found.rule for found in verify(SCARCE, replace(result, **change))] == [rule]


def test_a_result_of_an_earlier_version_is_not_wrong():
    earlier = replace(match(SCARCE), proof=(), certified_bound=0, unevenness=0, first_choices=0)
    assert verify(SCARCE, earlier) == []


@pytest.mark.parametrize("rows", [(), (Price("class", "K", "0.5"),), (Price.of("given", "K", ""),)])
def test_a_repeat_keeps_its_seats_and_does_not_trust_a_changed_proof(rows):
    first = match(SCARCE)
    again = match(SCARCE, previous=replace(first, proof=rows), seed=5)
    assert (again.seats, again.proof, again.certified_bound) == (first.seats, first.proof, 2)


def test_a_class_that_is_left_out_counts_as_running_unless_the_proof_says_so():
    lecturer = Lecturer("L", courses=("A", "B"), timeslots=("Mon8",))
    programme = Programme.of(
        [*WEEK, Course("A"), Course("B"), lecturer, asks("S", "A"), Class("K", "A", "Mon8", 1, part="x")]
    )
    assert [proven(programme, rows).bound for rows in ([], [Price.of("given", "K", "")])] == [0, 1]
    assert proven(programme, [Price.of("given", f"B-{time}-L", "L") for time in ("Mon8", "Tue8")]).faults


def test_a_guarantee_names_the_promised_classes():
    lecturer = Lecturer("L", courses=("A", "B"), timeslots=("Mon8",))
    records = [*WEEK, Course("A"), Course("B"), lecturer, asks("S", "A")]
    programme = Programme.of([*records, asks("T", "B"), asks("U", "B")])
    result = match(programme, previous=match(Programme.of(records)), guarantee=True)
    assert (result.unserved, result.certified_bound, verify(programme, result)) == (2, 2, [])
    assert proven(programme, [row for row in result.proof if row.kind != "given"]).bound <= 1


@pytest.mark.parametrize("method", ["csa", "exact", "csa-basic", "ga", "abc"])
def test_every_method_gives_a_proof(method):
    assert match(SCARCE, method=method).certified_bound == 2


def test_ids_with_any_characters_stay_apart():
    ids = [("a;b", "c"), ("a", "b;c"), ("a%3Bb", "c")]
    assert [Price.of("most", *pair).ids for pair in ids] == ids
