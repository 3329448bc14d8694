"""Staffing as an integer programme, with one variable for each duty."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from matcher.search.arrays import spread
from matcher.search.budget import Budget
from matcher.search.integer import Model
from matcher.staffing.task import Solution, Task
from matcher.teaching.integer_limits import teaching_rules


def exact(task: Task, budget: Budget, nodes: int | None = None) -> Solution:
    model, duty = _rules(task), np.arange(len(task.class_))
    for goal in task.goals:
        terms: list[tuple[Any, Any]] = [(duty, goal.gains)]
        if goal.minimums:
            terms.append((_shortfalls(model, task), -1))
        if goal.balance:
            terms.append((_squared_credits(model, task), -1))
        model.goal(*terms)
    solution, ceilings = model.solve(budget, nodes)
    return Solution(task.start if solution is None else task.giving(np.flatnonzero(solution[duty])), ceilings)


def linear_ceiling(task: Task, budget: Budget) -> tuple[float, ...]:
    """The ceiling on goal 1 if lecturers could share a class, unless time runs out."""
    from scipy.optimize import linprog

    model = _rules(task)
    limits, gains = np.concatenate(model.limits), np.zeros(sum(map(len, model.upper)))
    gains[: len(task.free)] = task.free
    row, variable, coefficient = map(np.concatenate, zip(*model.entries, strict=True))
    rows = csr_array((coefficient, (row, variable)), (len(limits), len(gains)))
    found = linprog(-gains, rows, limits, bounds=(0, 1), method="highs-ipm", options={"time_limit": budget.left})
    if found.status == 1:
        budget.cut()
    return (np.floor(1e-3 - found.fun),) if found.success else ()


def _rules(task: Task) -> Model:
    """The duties are the model's first variables."""
    model = Model()
    timeslots = [task.programme.times(key) for key in task.slots if key]
    duty = teaching_rules(model, task.duties, timeslots, np.flatnonzero(~task.free))
    model.rows(np.ones(len(task.classes)), (task.class_, duty, 1))
    return model


def _shortfalls(model: Model, task: Task) -> NDArray[Any]:
    """A variable for each lecturer, which is 1 if they are under a minimum."""
    short, duty = model.variables(len(task.lecturers)), np.arange(len(task.class_))
    for least, weights in ((task.min_classes, np.ones_like(task.credits)), (task.min_credits, task.credits)):
        if least.any():
            counted = np.minimum(weights, least[task.lecturer])
            model.rows(-least, (task.lecturer, duty, -counted), (np.arange(len(short)), short, -least))
    return short


def _squared_credits(model: Model, task: Task) -> NDArray[Any]:
    """A variable for each lecturer, on or above the chord from k² to (k + 1)² for every load k they could have."""
    duty, each = np.arange(len(task.class_)), np.arange(len(task.lecturers))
    by_classes = task.limit("max_classes").astype(np.int64) * task.credits.max()
    most = np.minimum(task.load(duty)[1], np.minimum(task.limit("max_credits"), by_classes))
    load, square = model.variables(len(each), most), model.variables(len(each), most**2)
    model.rows(np.zeros(len(each)), (task.lecturer, duty, task.credits), (each, load, -1))
    owner, k = np.repeat(each, most), spread(np.zeros_like(most), most).astype(np.int64)
    model.rows(k * (k + 1), (np.arange(len(k)), load[owner], 2 * k + 1), (np.arange(len(k)), square[owner], -1))
    return square
