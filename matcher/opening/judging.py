"""Compares choices of classes by the goals, in their strict order."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from matcher.opening.menu import Menu
from matcher.search.annealing import in_parallel
from matcher.search.arrays import Flags, Ints
from matcher.search.budget import Budget
from matcher.seating.csa import steered
from matcher.seating.goals import Goals
from matcher.seating.problem import empty_seating
from matcher.seating.relaxation import most_served
from matcher.seating.task import Task

# By goal: the least gain for which earlier classes are given up, as a count and as a share of the requests served.
NOISE = {"served": (1, 0.0), "students": (2, 0.002), "priority": (2, 0.005), "shares": (3, 0.005), "rank": (5, 0.015)}

Figures = tuple[int, ...]


def figures(goals: Goals, seating: Ints) -> Figures:
    """One for each goal of NOISE. Greater is better."""
    score: Mapping[str, int] = dict(zip(goals.gains, goals.score(seating), strict=True))
    return tuple(score.get(name, 0) for name in NOISE)


def is_clearly_better(new: Figures, old: Figures, priority: Ints) -> bool:
    """Better in the strict order, and by more than one more student or a luckier search would explain."""
    steps = np.diff(np.unique([0, *np.unique(priority)]))
    for (name, (count, share)), ours, theirs in zip(NOISE.items(), new, old, strict=True):
        unit = int(steps.max(initial=1)) if name == "priority" else 1
        if abs(ours - theirs) >= unit * max(count, share * old[0]):
            return ours > theirs and new > old
    return False


class Judge:
    """Seats students afresh in each choice, so that who sat where before counts for nothing."""

    def __init__(self, menu: Menu, rng: np.random.Generator, budget: Budget) -> None:
        self.menu, self.budget, self._seed = menu, replace(budget, listener=None), int(rng.integers(2**63))
        self._ceilings: dict[bytes, int] = {}
        self._figures: dict[bytes, Figures] = {}

    def serving_most(self, choices: Sequence[Flags]) -> list[Flags]:
        """Those that tie on goal 1, in their order. With no time to tell, the last."""
        ceilings = in_parallel(self._ceiling, choices) if len(choices) > 1 else [0]
        best = [chosen for chosen, ceiling in zip(choices, ceilings, strict=True) if ceiling == max(ceilings)]
        return [choices[-1]] if self.budget.spent else best

    def ranked(self, choices: Sequence[Flags]) -> list[Flags]:
        """By goal 1, the best first."""
        ceilings = in_parallel(self._ceiling, choices)
        return [choices[n] for n in sorted(range(len(choices)), key=lambda n: -ceilings[n])]

    def falls_short(self, chosen: Flags, ceiling: float) -> bool:
        return self._ceiling(chosen) < ceiling

    def prefers(self, new: Flags, old: Flags) -> bool:
        if self._key(new) == self._key(old) or self._ceiling(new) < self._ceiling(old):
            return False
        return self.figures(new) > self.figures(old) and not self.budget.spent

    def clearly_prefers(self, new: Flags, old: Flags) -> bool:
        if self._key(new) == self._key(old):
            return False
        return is_clearly_better(self.figures(new), self.figures(old), self.menu.task.demand.priority)

    def figures(self, chosen: Flags) -> Figures:
        if (key := self._key(chosen)) not in self._figures:
            task = self._task(chosen)
            seating = steered(task, np.random.default_rng(self._seed), self.budget)
            self._figures[key] = figures(task.goals, seating)
        return self._figures[key]

    def _ceiling(self, chosen: Flags) -> int:
        """On requests served. It costs far less than the figures, and settles most comparisons."""
        if (key := self._key(chosen)) not in self._ceilings:
            problem, rng = self._task(chosen).problem, np.random.default_rng(self._seed)
            prices = np.zeros(len(problem.slot))
            self._ceilings[key] = most_served(problem, empty_seating(problem), prices, rng, self.budget)[0]
        return self._ceilings[key]

    def _task(self, chosen: Flags) -> Task:
        return Task.of(self.menu.task.demand, [self.menu.classes[n] for n in np.flatnonzero(chosen).tolist()])

    def _key(self, chosen: Flags) -> bytes:
        return self.menu.capacity(chosen).tobytes()
