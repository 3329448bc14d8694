"""Chooses classes by cloud-theory annealing, with the students following along."""

import numpy as np

from matcher.opening.crowd import Crowd, sweep
from matcher.opening.menu import Menu
from matcher.opening.switches import choice_of, start_with, switch_classes
from matcher.search.annealing import cloud, in_parallel
from matcher.search.arrays import NONE, Flags, Floats, Ints, ints
from matcher.search.budget import Budget
from matcher.search.compiled import stream
from matcher.seating.board import board_of
from matcher.seating.goals import Values, seats_only
from matcher.seating.market import NODES, surplus
from matcher.seating.problem import empty_seating, loads
from matcher.seating.relaxation import most_served
from matcher.seating.week import planner
from matcher.teaching.compiled_limits import nobody_teaching

STEPS = 300
HOT, COLD = 0.9, 0.12  # in seats
# The goals' worth in seats. Annealing cannot tell finer differences apart; the seating afterwards is strict.
WORTH = {"promised": 2.0, "displaced": 1.0, "served": 1.0, "students": 0.1, "kept": 0.03, "rank": 0.002}
RAN_BEFORE = 0.3
LIKING = 0.05
AGEING = 0.01  # seats a step by which old forecasts grow hopeful, so that every pool is tried again in time


def annealed(menu: Menu, rng: np.random.Generator, budget: Budget) -> Flags:
    """The duties to give. A re-run starts cooler, and keeps the earlier classes unless other ones serve more."""
    population = 1 + sum(len(menu.problem.wants) < most for most in (1000, 2000, 20_000))  # large runs differ little
    annealers = [_Annealer(menu, member) for member in rng.spawn(population)]
    start, annealing = annealers[0].choice.chosen.copy(), budget.share(0.85)
    candidates = [start, *in_parallel(lambda annealer: annealer.run(annealing), annealers)]

    def serves(member: tuple[Flags, np.random.Generator]) -> int:
        problem = menu.problem._replace(capacity=menu.capacity(member[0]))
        return most_served(problem, empty_seating(problem), np.zeros(len(problem.slot)), member[1], budget)[0]

    if not np.any(menu.task.start != NONE):
        del candidates[0]
    if len(candidates) == 1:
        return candidates[0]
    served = in_parallel(serves, zip(candidates, rng.spawn(len(candidates)), strict=True))
    return candidates[-1 if budget.spent else int(np.argmax(served))]


class _Annealer:
    def __init__(self, menu: Menu, rng: np.random.Generator) -> None:
        self.menu, self.rng, self.dice = menu, rng, stream(rng)
        task, held = menu.task, menu.task.history.class_number
        ran_before = np.bincount(held[held != NONE], minlength=len(menu.classes)) > 0
        self.teaching = nobody_teaching(menu.duties)
        self.choice = choice_of(menu.supply, RAN_BEFORE * ran_before + LIKING * menu.supply.liking)
        order = np.lexsort((rng.random(len(ran_before)), ~ran_before, ~menu.supply.fixed)).astype(np.int32)
        start_with(menu.duties, self.teaching, menu.supply, self.choice, self.dice, order)
        self.news = 1 - np.count_nonzero(task.start != NONE) / max(1, task.problem.wants.sum())

    def run(self, budget: Budget) -> Flags:
        """Cools over a fixed number of steps, skipping some if time is short."""
        if budget.spent:
            return self.choice.chosen
        menu, choice = self.menu, self.choice
        problem = menu.problem._replace(capacity=menu.capacity(choice.chosen), wants=self._attainable())
        values, students, pools = self._values(), len(problem.wants), len(problem.slot)
        board, crowd = board_of(problem, values, menu.task.start), self._crowd(problem.capacity)
        seating = problem, values, board, crowd, planner(problem)
        teaching = menu.duties, self.teaching, menu.supply, choice, self.dice
        steps = round(STEPS * min(1.0, 0.1 + self.news))
        temperatures = cloud(self.rng, COLD + (HOT - COLD) * self.news, COLD, steps)
        work, share = students // 2 + min(2000, 8 * len(menu.classes)), 1 + students // 6
        sweep(*seating, 0, students)
        for turn, step in enumerate(budget.paced(steps)):
            done = step / steps
            crowd.stiffness[:pools], crowd.stiffness[pools:] = 0.005 * 2**done, 0.005 * 20**done
            switch_classes(*seating, *teaching, temperatures[step], work)
            sweep(*seating, turn * share, share)
            crowd.price[:] = np.maximum(0, crowd.price + 0.2 * crowd.stiffness * crowd.excess)
            crowd.price[:pools][problem.capacity == 0] = 0
            choice.opening[:], choice.closing[:] = choice.opening + AGEING, np.minimum(0, choice.closing + AGEING)
            budget.report("open", done)
        # Last, with every change of pool ruled out, lecturers only swap classes, for competence and their own ranks.
        choice.opening[:] = choice.closing[:] = -np.inf
        switch_classes(*seating, *teaching, 0.0, 10 * len(menu.classes))
        return choice.chosen

    def _attainable(self) -> Ints:
        """The most seats each student could hold if every class ran, so that nobody is asked again for no reason."""
        problem, gains = self.menu.problem, np.zeros((len(self.menu.problem.wants), 2))
        everyone = np.arange(len(gains), dtype=np.int32)
        surplus(problem, seats_only(problem), np.zeros(len(problem.slot)), planner(problem), everyone, NODES, gains)
        return (gains[:, 1] + 0.1).astype(np.int32)

    def _values(self) -> Values:
        worth: Floats = np.zeros(len(self.menu.problem.pool))
        for name, gain in self.menu.task.goals.gains.items():
            if gain is not None:
                worth += WORTH.get(name, 0.0) * gain
        return Values(worth, WORTH["students"])

    def _crowd(self, capacity: Ints) -> Crowd:
        task = self.menu.task
        course = ints(len(capacity) + task.demand.courses[pool.course] for pool in task.pools)
        over = loads(task.problem, task.start) - capacity
        excess = np.bincount(course, over).astype(float)
        excess[: len(capacity)] = over
        journal = np.zeros(4 * len(task.problem.student) + 1000, np.int32)
        return Crowd(course, np.zeros(len(excess)), np.full(len(excess), 0.005), excess, journal, np.zeros(2, np.int32))
