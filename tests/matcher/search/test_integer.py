import pytest

from matcher.search import integer
from matcher.search.budget import Budget


@pytest.fixture
def model():
    """Two of three items fit. The second goal would rather have the first item alone."""
    model = integer.Model()
    items = model.variables(3)
    model.rows(4, (0, items, [4, 2, 2]))
    model.goal((items, 1))
    model.goal((items, [9, 1, 1]))
    return model


@pytest.mark.parametrize("in_process", [0, 100])
def test_goals_are_met_in_strict_order(model, monkeypatch, in_process):
    monkeypatch.setattr(integer, "IN_PROCESS", in_process)
    solution, ceilings = model.solve(Budget.of(120))
    assert (solution.tolist(), ceilings) == ([0, 1, 1], (2, 2))


def test_a_child_that_misses_the_deadline_is_ended(model, monkeypatch):
    monkeypatch.setattr(integer, "IN_PROCESS", 0)
    assert model.solve(Budget.of(0.001)) == (None, ())
