"""Seating as a plain integer programme: one variable an option."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcher.model import simultaneous
from matcher.search.arrays import Floats, Ints, ints, offsets, spread
from matcher.search.budget import Budget
from matcher.search.integer import Model
from matcher.seating.goals import Goals
from matcher.seating.problem import Demand, Problem, empty_seating
from matcher.seating.relaxation import most_served
from matcher.seating.task import Solution, Task

REPAIR_NODES = 200
TINY = 500  # options: up to here, integer programming is worth its time for the tickets alone


def student_rules(model: Model, demand: Demand, problem: Problem) -> NDArray[Any]:
    """Adds a variable for each option, and every rule but capacity: once a course, no overlap, no more than wanted."""
    taken = model.variables(len(problem.pool))
    student = problem.student[problem.request]
    model.rows(np.ones(len(problem.student)), (problem.request, taken, 1))
    model.rows(problem.wants, (student, taken, 1))
    groups = simultaneous(demand.times)
    pairs = sorted((slot, n) for n, group in enumerate(groups) for slot in group)
    per_slot = np.bincount(ints(slot for slot, _ in pairs), minlength=len(demand.slots))
    slot = problem.slot[problem.pool]
    group = ints(n for _, n in pairs)[spread(offsets(per_slot)[slot], per_slot[slot])]
    option = np.repeat(taken, per_slot[slot])
    moments, row = np.unique(np.repeat(student, per_slot[slot]) * np.int64(len(groups)) + group, return_inverse=True)
    model.rows(np.ones(len(moments)), (row, option, 1))
    return taken


def add_goals(model: Model, goals: Goals, taken: NDArray[Any]) -> None:
    wants, student = goals.problem.wants, goals.problem.student[goals.problem.request]
    everyone, has_seat = np.arange(len(wants)), model.variables(len(wants))
    model.rows(np.zeros(len(wants)), (everyone, has_seat, 1), (student, taken, -1))
    # A variable for each course after a student's first. The later ones cost more, so they are used in order.
    more = np.maximum(0, wants - 1)
    further, earlier = model.variables(int(more.sum())), spread(np.ones_like(more), more)
    model.rows(np.ones(len(wants)), (student, taken, 1), (np.repeat(everyone, more), further, -1))
    by_count = {
        "students": [(has_seat, goals.pinned == 0)],
        "shares": [(further, -earlier), (taken, -goals.pinned[student])],
    }
    for name, gain in goals.gains.items():
        model.goal(*by_count[name] if gain is None else [(taken, gain)])


def seating_from(problem: Problem, taken: NDArray[Any]) -> Ints:
    seating, options = empty_seating(problem), np.flatnonzero(taken)
    seating[problem.request[options]] = options
    return seating


def exact(task: Task, prices: Floats, rng: np.random.Generator, budget: Budget) -> Solution:
    """If the deadline comes first, the answer is the best of HiGHS's and a greedy one, with the prices' bound."""
    ceiling, prices, _ = most_served(task.problem, task.first_seating, prices, rng, budget.share(0.2))
    return finish_exactly(task, Solution(task.first_seating, ceiling, prices, prices), budget, nodes=None)


def finish_exactly(task: Task, known: Solution, budget: Budget, nodes: int | None = REPAIR_NODES) -> Solution:
    """The known solution, with its seating and ceiling improved where integer programming can."""
    model, problem = Model(), task.problem
    taken = student_rules(model, task.demand, problem)
    model.rows(problem.capacity, (problem.pool, taken, 1))
    add_goals(model, task.goals, taken)
    found, ceilings = model.solve(budget, nodes)
    if found is None:
        return known
    seating = max(known.seating, seating_from(problem, found[taken]), key=task.goals.score)
    serves_first = next(iter(task.goals.gains)) == "served"
    return known._replace(seating=seating, ceiling=int(min(known.ceiling, ceilings[0] if serves_first else np.inf)))
