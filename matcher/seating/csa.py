"""The default method: a population of cloud-theory annealers."""

import numpy as np

from matcher.annealing import cloud, in_parallel
from matcher.budget import Budget
from matcher.compiled import Ints, stream
from matcher.seating.board import board_of
from matcher.seating.interchange import interchange, journal, settle
from matcher.seating.task import Task

POPULATION = 4
STEPS = 100


def anneal(task: Task, rng: np.random.Generator, budget: Budget) -> Ints:
    problem, values = task.problem, task.goals.values()
    order = np.argsort(-values.option, kind="stable").astype(np.int32)
    start = board_of(problem, task.start)
    settle(problem, values, start, order)

    def run(rng: np.random.Generator) -> Ints:
        board, dice = board_of(problem, start.seating), stream(rng)
        temperatures = cloud(rng, 0.15 * task.goals.weights()["served"], 0.1, STEPS)
        for n in range(STEPS):
            if not budget.spent:
                interchange(problem, values, board, dice, journal(), temperatures[n : n + 1], 3 * len(order))
                budget.report("search", n / STEPS)
        settle(problem, values, board, order)
        return board.seating

    return max([start.seating, *in_parallel(run, rng.spawn(POPULATION))], key=task.goals.score)
