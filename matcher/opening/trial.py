"""A choice of classes on trial: its lecturers, and the students following along."""

import numpy as np

from matcher.opening.crowd import Crowd, sweep
from matcher.opening.menu import Menu
from matcher.opening.switches import choice_of, start_with, switch_classes
from matcher.search.arrays import Flags, Floats, Ints, Words, ints
from matcher.seating.board import board_of
from matcher.seating.goals import Values, seats_only
from matcher.seating.market import NODES, surplus
from matcher.seating.problem import loads
from matcher.seating.week import planner
from matcher.teaching.compiled_limits import nobody_teaching

AGEING = 0.07  # seats a step by which old forecasts grow hopeful, so that every pool is tried again in time


class Trial:
    """Starts with the duties in `order` that fit. `worth` is what each duty gains of itself, in seats."""

    def __init__(self, menu: Menu, worth: Floats, order: Ints, dice: Words) -> None:
        self.menu, self.choice = menu, choice_of(menu.supply, worth)
        self._teaching = menu.duties, nobody_teaching(menu.duties), menu.supply, self.choice, dice
        start_with(*self._teaching, order)
        self._turns = 0

    @property
    def chosen(self) -> Flags:
        return self.choice.chosen.copy()

    def seat(self, values: Values, wants: Ints) -> None:
        """Lets everyone plan a first week. This comes before any step."""
        menu = self.menu
        self._problem = problem = menu.problem._replace(capacity=menu.capacity(self.choice.chosen), wants=wants)
        self._crowd = _crowd(menu, problem.capacity)
        self._seating = problem, values, board_of(problem, values, menu.task.start), self._crowd, planner(problem)
        sweep(*self._seating, 0, len(wants))

    def step(self, stiffness: tuple[float, float], temperature: float, switches: bool = True) -> None:
        """Tries switches, and lets some students and the prices follow. `stiffness` is a pool's and a course's."""
        crowd, choice, students, pools = self._crowd, self.choice, len(self._problem.wants), len(self._problem.slot)
        work, share = students // 2 + min(2000, 8 * len(self.menu.classes)), 1 + students // 6
        crowd.stiffness[:pools], crowd.stiffness[pools:] = stiffness
        switch_classes(*self._seating, *self._teaching, temperature, work if switches else 0)
        sweep(*self._seating, self._turns * share, share)
        crowd.price[:] = np.maximum(0, crowd.price + 0.2 * crowd.stiffness * crowd.excess)
        crowd.price[:pools][self._problem.capacity == 0] = 0
        choice.opening[:], choice.closing[:] = choice.opening + AGEING, np.minimum(0, choice.closing + AGEING)
        self._turns += 1

    def swap_lecturers(self) -> None:
        """With every change of pool ruled out, lecturers only swap classes, for competence and their own ranks."""
        self.choice.opening[:] = self.choice.closing[:] = -np.inf
        switch_classes(*self._seating, *self._teaching, 0.0, 10 * len(self.menu.classes))


def attainable(menu: Menu) -> Ints:
    """The most seats each student could hold if every class ran, so that nobody is asked again for no reason."""
    problem, gains = menu.problem, np.zeros((len(menu.problem.wants), 2))
    everyone = np.arange(len(gains), dtype=np.int32)
    surplus(problem, seats_only(problem), np.zeros(len(problem.slot)), planner(problem), everyone, NODES, gains)
    return (gains[:, 1] + 0.1).astype(np.int32)


def _crowd(menu: Menu, capacity: Ints) -> Crowd:
    task = menu.task
    course = ints(len(capacity) + task.demand.courses[pool.course] for pool in task.pools)
    over = loads(task.problem, task.start) - capacity
    excess = np.bincount(course, over).astype(float)
    excess[: len(capacity)] = over
    journal = np.zeros(4 * len(task.problem.student) + 1000, np.int32)
    return Crowd(course, np.zeros(len(excess)), np.full(len(excess), 0.005), excess, journal, np.zeros(2, np.int32))
