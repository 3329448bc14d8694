"""Annealing by ejection chains, one goal at a time."""

from functools import cache

import numpy as np

from matcher.annealing import cloud, in_parallel
from matcher.arrays import NONE, Ints
from matcher.budget import Budget, Listener
from matcher.compiled import announcing, stream
from matcher.model import Class, Course, Lecturer, Programme
from matcher.staffing.chains import UNSTAFFED, Values, arrays_of, board_of, follow_chains
from matcher.staffing.task import Task

POPULATION = 2  # fixed, so that a result does not depend on the machine
STEPS = 200
HOT, COLD = 0.2, 0.1
RISE, FADE = 0.0, 1.0
BIAS = 0.05
VACANT, LINKS = 0.8, 0


def anneal(task: Task, given: Ints, proven: int, ceiling: int, rng: np.random.Generator, budget: Budget) -> Ints:
    return given


@cache
def warm_up(listener) -> None:
    pass
