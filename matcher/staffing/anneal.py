"""Anneals by ejection chains, with each goal that is not yet proven as the focus in turn."""

from collections.abc import Callable
from functools import partial

import numpy as np

from matcher.search.annealing import cloud, in_parallel
from matcher.search.arrays import NONE, Floats, Ints
from matcher.search.budget import Budget
from matcher.search.compiled import stream
from matcher.staffing.chains import UNSTAFFED, Values, board_of, follow_chains, layout_of
from matcher.staffing.task import Task

COOLING_STEPS = 200
MOVES = 8  # a class, at one temperature
MOST_MOVES = 20_000
MOST_ROUNDS = 8, 2  # on goal 1, and on each later goal
PATIENCE = 2  # rounds without improvement

Proven = Callable[[tuple[int, ...]], int]  # how many goals a score is known to be best in


def anneal(task: Task, given: Ints, proven: Proven, rng: np.random.Generator, budget: Budget) -> Ints:
    """A round runs two annealers from the best so far, however many cores there are: a strict one and a supple one."""
    goals = [n for n, span in enumerate(task.spans) if span]
    for focus in goals:
        share, stale = budget.share(1.0 if focus == goals[-1] else 0.6), 0
        for _ in range(MOST_ROUNDS[focus > 0]):
            score = task.score(given)
            if proven(score) > focus or stale >= PATIENCE or share.spent:
                break
            budget.report("refine" if focus else "staff", focus / len(task.goals))
            members = [_Annealer(task, given, focus, n > 0, member) for n, member in enumerate(rng.spawn(2))]
            given = max(in_parallel(partial(_Annealer.run, proven=proven, budget=share), members), key=task.score)
            stale = 0 if task.score(given)[: focus + 1] > score[: focus + 1] else stale + 1
    return given


class _Annealer:
    """A strict annealer hardly ever gives up anything in the goals before its focus.

    A supple one starts by trading them freely and stiffens as it cools. It also raises the worth of the classes that
    stay unstaffed, so that easier ones give way to them.
    """

    def __init__(self, task: Task, given: Ints, focus: int, supple: bool, rng: np.random.Generator) -> None:
        self.task, self.focus, self.supple, self.rng = task, focus, supple, rng
        self.duties, self.layout = task.duties, layout_of(task)
        self.teaching, self.board = board_of(task, self.duties, given)
        self.dice, self.urgency = stream(rng), np.zeros(len(given))
        self.best, self.score = given, task.score(given)

    def run(self, proven: Proven, budget: Budget) -> Ints:
        """If the deadline would come first, it skips temperatures so as to end cold."""
        cold = 0.07 / self.task.spans[self.focus] ** 0.5
        temperatures = cloud(self.rng, 0.3 if self.focus else 0.18, cold, COOLING_STEPS)
        for step in budget.paced(COOLING_STEPS):
            if proven(self.score) > self.focus:
                break
            self.hold(temperatures[step], step / COOLING_STEPS, budget)
        return self.best

    def hold(self, temperature: float, cooled: float, budget: Budget) -> None:
        """Searches at one temperature, and for as long as that keeps staffing more classes than ever."""
        board, given = self.board, self.board.given
        arrays = self.duties, self.layout, self._values(cooled), self.teaching, board, self.dice
        moves = min(MOST_MOVES, MOVES * len(given))
        links, vacant = ((2, 0.3) if self.supple else (5, 0.1)) if self.focus else (1, 0.5)
        while not budget.spent:
            record = int(np.sum(self.best == NONE))
            follow_chains(*arrays, temperature, moves, links, vacant, record - len(given) // 1000)
            if (score := self.task.score(given)) > self.score:
                self.best, self.score = given.copy(), score
            if board.counts[UNSTAFFED] >= record:
                break
        self.urgency = 0.98 * self.urgency + 0.1 * (given == NONE) * self.supple

    def _values(self, cooled: float) -> Values:
        goals, weights = self.task.goals, self._weights(1.5 * 6**cooled**2 if self.supple else 10.0)
        return Values(
            of_duty=sum((w * goal.gains for w, goal in zip(weights[1:], goals[1:], strict=True)), np.zeros(1)),
            of_class=weights[0] * (1 + self.urgency * (1 - cooled)),
            shortfall=float(weights @ [goal.minimums for goal in goals]),
            balance=float(weights @ [goal.balance for goal in goals]),
        )

    def _weights(self, stiffness: float) -> Floats:
        """The focus's span weighs 1. A unit of an earlier goal weighs `stiffness` spans of the next."""
        spans, weights = self.task.spans, np.zeros(len(self.task.goals))
        above, below = stiffness, 0.2 if self.focus else 0.02
        for n in filter(spans.__getitem__, range(self.focus - 1, -1, -1)):
            weights[n], above = above, above * spans[n] * stiffness
        for n in filter(spans.__getitem__, range(self.focus + 1, len(spans))):
            weights[n], below = below / spans[n], below / 5
        weights[self.focus] = 1 / spans[self.focus]
        return weights
