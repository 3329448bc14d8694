"""Chooses classes by cloud-theory annealing, with the students following along."""

from collections.abc import Callable
from operator import methodcaller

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

STEPS = 300
MANY = 5000  # students: from here, annealing is too slow for a calm re-run
HEATS = (0.9, 0.12), (0.3, 0.08)  # first and last, in seats; and among many, where a hotter start only wastes steps
STIFFNESS = 0.002  # a course's rises to five times this
LONG = {2000: 1500, 20_000: 360}  # under so many students, the steps of a thorough search's long round
FREEZING = 0.8, 0.33  # of the first heat: the long round stays where the outline of a choice is decided
REHEATS, REHEAT = 5, (0.5, 0.0)  # short rounds that then start from the best choices
SETTLING = 10  # steps in which prices find their level before those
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
    found = [start, *found] if is_warm else found
    if budget.is_thorough and (steps := next((steps for most, steps in LONG.items() if students < most), 0)):
        found = _bettered(found, population, steps, judge, ceiling(), rng, annealing)
    best = judge.serving_most(found)
    if budget.spent or menu.task.goals.is_rerun or "displaced" in menu.task.goals.gains:
        return best[0]
    finest = polished(menu, max(best, key=judge.figures) if best[1:] else best[0], judge, is_calm, rng, budget)
    return best[0] if is_warm and not judge.clearly_prefers(finest, best[0]) else finest


def _bettered(
    found: list[Flags], count: int, steps: int, judge: Judge, ceiling: float, rng: np.random.Generator, budget: Budget
) -> list[Flags]:
    """These choices' best, and more while a gap remains: from one long round, and then by reheating the best."""
    for turn in range(1 + REHEATS):
        leaders = judge.ranked(found)[:count]
        if budget.spent or not judge.falls_short(leaders[0], ceiling):
            break
        starts = zip(rng.spawn(count), leaders, strict=True)
        annealers = [_Annealer(judge.menu, own, start if turn else None) for own, start in starts]
        run = methodcaller("run", steps // 12 if turn else steps, budget, REHEAT if turn else FREEZING)
        found = leaders + in_parallel(run, annealers)
    return found


class _Annealer:
    def __init__(self, menu: Menu, rng: np.random.Generator, start: Flags | None = None) -> None:
        self.menu, self.rng, self.is_reheat, dice = menu, rng, start is not None, stream(rng)
        task, held = menu.task, menu.task.history.class_number
        ran_before = np.bincount(held[held != NONE], minlength=len(menu.classes)) > 0
        first = ran_before if start is None else start
        order = np.lexsort((rng.random(len(first)), ~first, ~menu.supply.fixed)).astype(np.int32)
        self.trial = Trial(menu, RAN_BEFORE * ran_before + LIKING * menu.supply.liking, order, dice)
        self.news = 1 - np.count_nonzero(task.start != NONE) / max(1, task.problem.wants.sum())

    def run(self, most_steps: int, budget: Budget, span: tuple[float, float] = (1.0, 0.0)) -> Flags:
        """Cools between these shares of the first heat, never below the last. It skips steps if time is short."""
        if budget.spent:
            return self.trial.chosen
        self.trial.seat(self._values(), attainable(self.menu))
        steps = round(most_steps * min(1.0, 0.1 + self.news))
        hot, cold = HEATS[len(self.menu.problem.wants) >= MANY]
        first, last = (cold + max(0.0, share * hot - cold) * self.news for share in span)
        temperatures = cloud(self.rng, first, last, steps)
        for _ in range(SETTLING * self.is_reheat):
            self.trial.step((STIFFNESS, STIFFNESS), 0.0, switches=False)
        for step in budget.paced(steps):
            done = step / steps
            self.trial.step((STIFFNESS, STIFFNESS * 5**done), temperatures[step])
            budget.report("open", done)
        self.trial.swap_lecturers()
        return self.trial.chosen

    def _values(self) -> Values:
        worth: Floats = np.zeros(len(self.menu.problem.pool))
        for name, gain in self.menu.task.goals.gains.items():
            if gain is not None:
                worth += WORTH.get(name, 0.0) * gain
        return Values(worth, WORTH["students"])
