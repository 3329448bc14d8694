"""A seating task: the classes pooled, the problem they give, and the goals. Every method solves one of these."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from matcher.compiled import Flags, Ints, spread
from matcher.model import Class
from matcher.result import Assignment
from matcher.seating.goals import Goals
from matcher.seating.history import History
from matcher.seating.problem import NONE, Demand, Pool, Problem, empty_seating, ints


@dataclass(frozen=True)
class Task:
    """`start` holds the earlier seats that are still valid. It breaks a limit if one has been lowered since."""

    demand: Demand
    classes: Sequence[Class]
    history: History
    pools: list[Pool]
    problem: Problem
    goals: Goals
    start: Ints

    @classmethod
    def of(
        cls, demand: Demand, classes: Sequence[Class], previous: Assignment | None = None, guarantee: bool = False
    ) -> "Task":
        history = History.of(demand, classes, previous)
        pools = _pools(demand, classes, history)
        problem = demand.problem(pools)
        pool_of = {class_.id: n for n, pool in enumerate(pools) for class_ in pool.classes}
        old_pool = ints([*(pool_of.get(class_.id, NONE) for class_ in classes), NONE])[history.class_number]
        kept = old_pool[problem.request] == problem.pool
        start = empty_seating(problem)
        start[problem.request[kept]] = np.flatnonzero(kept)
        gains = {"kept": kept, "preferred": _preferred(demand, pools, problem)}
        if guarantee:
            gains["promised"] = (start != NONE)[problem.request]
            gains["displaced"] = (history.had_course & (start == NONE))[problem.request]
        return cls(demand, classes, history, pools, problem, Goals.of(problem, **gains), start)


def _pools(demand: Demand, classes: Sequence[Class], history: History) -> list[Pool]:
    """A class is pooled with its like unless someone prefers its lecturer, or it has shrunk below its old roster."""
    liked = {lecturer for student in demand.students for lecturer in student.lecturers}
    holders = np.bincount(history.class_number[history.class_number != NONE], minlength=len(classes))
    groups = defaultdict(list)
    for class_, held in zip(classes, holders.tolist(), strict=True):
        if class_.lecturer:
            apart = class_.lecturer in liked or held > (class_.capacity or 0)
            groups[class_.course, class_.timeslot, class_.id if apart else ""].append(class_)
    return [Pool(key[0], key[1], tuple(groups[key])) for key in sorted(groups)]


def _preferred(demand: Demand, pools: list[Pool], problem: Problem) -> Flags:
    preferred = np.zeros(len(problem.pool), bool)
    choosy = ints(n for n, student in enumerate(demand.students) if student.lecturers)
    starts, stops = (problem.first_option[problem.first_request[choosy + n]] for n in (0, 1))
    options = spread(starts, stops - starts)
    pairs = zip(np.repeat(choosy, stops - starts).tolist(), problem.pool[options].tolist(), strict=True)
    preferred[options] = [pools[pool].classes[0].lecturer in demand.students[n].lecturers for n, pool in pairs]
    return preferred
