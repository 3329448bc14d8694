"""Choosing classes and seats together as one integer programme."""

import numpy as np

from matcher.opening.menu import Menu
from matcher.search.arrays import Flags, spread
from matcher.search.budget import Budget
from matcher.search.integer import Model
from matcher.seating.exact import add_goals, student_rules
from matcher.teaching.integer_limits import teaching_rules


def exactly(menu: Menu, budget: Budget, nodes: int | None) -> tuple[Flags | None, float, bool]:
    """The duties to give if any were found, a ceiling on seats, and whether the first goal is proven best."""
    model, problem, supply, goals = Model(), menu.problem, menu.supply, menu.task.goals
    taken = student_rules(model, menu.task.demand, problem)
    given = teaching_rules(model, menu.duties, menu.task.demand.times, np.flatnonzero(supply.fixed))
    free = np.flatnonzero(~supply.fixed)
    seats = np.minimum(supply.size, np.diff(problem.first_candidate))[supply.pool[free]]
    model.rows(problem.capacity, (problem.pool, taken, 1), (supply.pool[free], given[free], -seats))
    # A seat needs a class. Capacity implies that, but saying it outright makes the relaxation far tighter.
    needy = np.flatnonzero(problem.capacity[problem.pool] == 0)
    counts = np.diff(supply.first)[problem.pool[needy]]
    duty, each = supply.by_pool[spread(supply.first[problem.pool[needy]], counts)], np.arange(len(needy))
    model.rows(np.zeros(len(needy)), (each, taken[needy], 1), (np.repeat(each, counts), given[duty], -1))
    add_goals(model, goals, taken)
    model.goal((given[free], np.round(1100 * (supply.liking[free] - 1)) - 1))
    found, ceilings = model.solve(budget, nodes)
    if found is None:
        return None, np.inf, False
    name, first_gain = next(iter(goals.gains.items()))
    is_proven = bool(np.dot(found[taken], np.asarray(first_gain)) >= ceilings[0])
    return found[given] > 0, ceilings[0] if name == "served" else np.inf, is_proven
