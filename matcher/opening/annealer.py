"""Chooses classes by cloud-theory annealing, with the students following along."""

from collections.abc import Callable

import numpy as np

from matcher.opening.judging import Judge
from matcher.opening.menu import Menu
from matcher.opening.polishing import polished
from matcher.opening.trial import Trial, attainable
from matcher.search.annealing import cloud, in_parallel
from matcher.search.arrays import NONE, Flags, Floats
from matcher.search.budget import Budget
from matcher.search.compiled import stream
from matcher.seating.goals import Values

STEPS, LONG = 300, 800
MANY = 5000  # students: from here, annealing is too slow for a calm re-run, or to do twice
HOT, COLD = 0.9, 0.12  # in seats
WARM = 0.4  # the first temperature among many students, where a hotter start only wastes steps
# The goals' worth in seats. Annealing cannot tell finer differences apart; those are left to polishing.
WORTH = {"promised": 2.0, "displaced": 1.0, "served": 1.0, "students": 0.1, "kept": 0.03, "rank": 0.002}
RAN_BEFORE = 0.3
LIKING = 0.05


def annealed(
    menu: Menu, is_calm: bool, ceiling: Callable[[], float], rng: np.random.Generator, budget: Budget
) -> Flags:
    """The duties to give. A re-run starts cooler, and keeps the earlier classes unless other ones serve more.

    Where their seats give no claim, they also give way to classes that are clearly better on a lower goal.
    `ceiling` waits for the bound, which tells a thorough search whether a gap remains.
    """
    students = len(menu.problem.wants)
    population = 1 if is_calm else 1 + sum(students < most for most in (1000, 2000, 20_000))  # large runs differ little
    annealers = [_Annealer(menu, member) for member in rng.spawn(population)]
    start, annealing = annealers[0].trial.chosen, budget.share(0.85)
    if is_calm and students >= MANY:
        return start
    found = in_parallel(lambda annealer: annealer.run(STEPS, annealing), annealers)
    judge, is_warm = Judge(menu, rng, budget), bool(np.any(menu.task.start != NONE))
    best = judge.serving_most([start, *found] if is_warm else found)
    if budget.is_thorough and students < MANY and judge.falls_short(best[0], ceiling()):
        annealers = [_Annealer(menu, member) for member in rng.spawn(population)]
        best = judge.serving_most([*in_parallel(lambda annealer: annealer.run(LONG, annealing), annealers), *best])
    if budget.spent or menu.task.goals.is_rerun or "displaced" in menu.task.goals.gains:
        return best[0]
    finest = polished(menu, max(best, key=judge.figures) if best[1:] else best[0], judge, is_calm, rng, budget)
    return best[0] if is_warm and not judge.clearly_prefers(finest, best[0]) else finest


class _Annealer:
    def __init__(self, menu: Menu, rng: np.random.Generator) -> None:
        self.menu, self.rng, dice = menu, rng, stream(rng)
        task, held = menu.task, menu.task.history.class_number
        ran_before = np.bincount(held[held != NONE], minlength=len(menu.classes)) > 0
        order = np.lexsort((rng.random(len(ran_before)), ~ran_before, ~menu.supply.fixed)).astype(np.int32)
        self.trial = Trial(menu, RAN_BEFORE * ran_before + LIKING * menu.supply.liking, order, dice)
        self.news = 1 - np.count_nonzero(task.start != NONE) / max(1, task.problem.wants.sum())

    def run(self, most_steps: int, budget: Budget) -> Flags:
        """Cools over a fixed number of steps, skipping some if time is short."""
        if budget.spent:
            return self.trial.chosen
        self.trial.seat(self._values(), attainable(self.menu))
        steps = round(most_steps * min(1.0, 0.1 + self.news))
        hot = WARM if len(self.menu.problem.wants) >= MANY else HOT
        temperatures = cloud(self.rng, COLD + (hot - COLD) * self.news, COLD, steps)
        for step in budget.paced(steps):
            done = step / steps
            self.trial.step((0.005 * 2**done, 0.005 * 20**done), temperatures[step])
            budget.report("open", done)
        self.trial.swap_lecturers()
        return self.trial.chosen

    def _values(self) -> Values:
        worth: Floats = np.zeros(len(self.menu.problem.pool))
        for name, gain in self.menu.task.goals.gains.items():
            if gain is not None:
                worth += WORTH.get(name, 0.0) * gain
        return Values(worth, WORTH["students"])
