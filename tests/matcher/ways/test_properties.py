import random
from dataclasses import replace

import pytest

from matcher import Pin, match, verify
from matcher.matching.pins import holding
from tests.matcher.ways.mixed import best_score, mixed, score_of


@pytest.mark.parametrize(("method", "offers", "count"), [("csa", False, 80), ("exact", False, 20), ("csa", True, 25)])
def test_with_all_rules_mixed_the_result_is_the_brute_force_s(method, offers, count):
    for seed in range(count):
        programme = mixed(seed, offers)
        result, best = match(programme, method=method, seed=seed), best_score(programme, seed=seed)
        assert verify(programme, result) == [], seed
        assert result.bound <= result.requests - best[0] and score_of(programme, result) == best, seed


@pytest.mark.parametrize("offers", [False, True])
def test_a_rerun_moves_the_fewest_and_a_guarantee_takes_no_course_away(offers):
    for seed in range(15):
        programme = mixed(seed, offers)
        earlier = match(replace(programme, students=dict(list(programme.students.items())[1:])))
        result, kept = (match(programme, previous=earlier, guarantee=guarantee) for guarantee in (False, True))
        assert verify(programme, result) == verify(programme, kept) == [], seed
        assert score_of(programme, result, earlier.seats) == best_score(programme, earlier.seats), seed
        assert result.moved == len(set(earlier.seats) - set(result.seats)), seed
        assert {seat[:2] for seat in earlier.seats} <= {seat[:2] for seat in kept.seats}, seed
        assert match(programme, previous=result, seed=1).seats == result.seats, seed


def test_any_pins_hold_or_lie_idle_and_a_roster_can_be_held_whole():
    for seed in range(30):
        programme, rng = mixed(seed), random.Random(seed)
        pairs = {(rng.choice(list(programme.classes)), rng.choice(list(programme.students))) for _ in range(5)}
        pinned = replace(programme, pins={key: Pin(*key, rng.choice(["in", "in", "out"])) for key in sorted(pairs)})
        result = match(pinned)
        assert verify(pinned, result) == [], seed
        assert set(result.seats) <= set(match(holding(programme, result)).seats), seed


def test_following_all_advice_gains_what_it_says():
    for seed in range(60):
        programme = mixed(seed)
        result, classes, quotas = match(programme), dict(programme.classes), dict(programme.quotas)
        for advice in (advice for advice in result.advice if advice.action != "open"):
            if advice.action == "add_seats":
                classes[advice.class_id] = replace(c := classes[advice.class_id], capacity=c.capacity + advice.seats)
            else:
                key = advice.course, advice.group
                quotas[key] = replace(quotas[key], reserved=quotas[key].reserved - advice.seats)
        gain = sum(advice.gain for advice in result.advice if advice.action != "open")
        assert match(replace(programme, classes=classes, quotas=quotas)).served >= result.served + gain, seed


@pytest.mark.parametrize("offers", [False, True])
def test_a_result_stays_valid_when_any_limit_is_lowered_after_it(offers):
    for seed in range(40):
        programme, rng = mixed(seed, offers), random.Random(seed)
        earlier = match(programme)
        lower = {"max_credits": rng.choice([None, 1, 3]), "max_courses": rng.choice([None, 1]), "passed": ()}
        changed = replace(
            programme,
            students={
                key: replace(s, **dict(rng.sample(sorted(lower.items()), 2))) for key, s in programme.students.items()
            },
            timeslots={**programme.timeslots, "Tue8b": replace(programme.timeslots["Tue8b"], days=(0,), weeks=())},
            classes={key: replace(c, capacity=rng.randint(0, 2)) for key, c in programme.classes.items()},
            quotas={key: replace(q, most=rng.randint(0, 1)) for key, q in programme.quotas.items()},
        )
        for guarantee in (False, True):
            result = match(changed, previous=earlier, guarantee=guarantee, seconds=rng.choice([None, 0]))
            assert verify(changed, result) == [], seed
