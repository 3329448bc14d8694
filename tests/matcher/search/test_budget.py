from dataclasses import replace

import pytest

from matcher import match
from matcher.search.budget import CLOCK, Budget
from matcher.synthetic import joint_programme


def test_a_search_that_keeps_up_takes_every_step_and_one_that_lags_says_so(monkeypatch):
    for pace, is_cut in ((0.9, False), (2.0, True)):
        now, steps = [0.0], []
        monkeypatch.setattr(CLOCK, "now", lambda now=now: now[0])
        budget = Budget.of(100)
        for step in budget.share(1).paced(100):
            steps.append(step)
            now[0] += pace
        assert (budget.was_cut, steps == list(range(100))) == (is_cut, not is_cut)
        assert steps[-1] >= 98


@pytest.mark.parametrize(("students", "lecturers", "free"), [(30, 5, 5), (200, 10, 12)], ids=["exact", "annealed"])
def test_a_limit_that_is_not_reached_changes_nothing(students, lecturers, free):
    programme = joint_programme(1, students, lecturers=lecturers, free=free, offered=5)
    offers = {key: replace(lecturer, max_classes=1) for key, lecturer in programme.lecturers.items()}
    unlimited, limited, cut = (match(replace(programme, lecturers=offers), seconds=limit) for limit in (None, 3000, 0))
    assert replace(limited, seconds=0) == replace(unlimited, seconds=0)
    assert cut.cut_short and not limited.cut_short
