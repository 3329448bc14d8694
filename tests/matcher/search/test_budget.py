from dataclasses import replace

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


def test_a_limit_that_is_not_reached_changes_nothing():
    programme = joint_programme(1, 120, lecturers=8, free=5, offered=6)
    lecturers = {key: replace(lecturer, max_classes=1) for key, lecturer in programme.lecturers.items()}
    free, limited, cut = (match(replace(programme, lecturers=lecturers), seconds=limit) for limit in (None, 3000, 0))
    assert replace(limited, seconds=0) == replace(free, seconds=0)
    assert cut.cut_short and not limited.cut_short
