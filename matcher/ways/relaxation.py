"""Runs the market of ways. Its prices prove a bound that covers every rule which the ways and things stand for."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcher.search.arrays import NONE, Floats, Ints, spread
from matcher.seating.goals import Values
from matcher.seating.trading import Trading
from matcher.ways.market import Market, surplus, trade
from matcher.ways.problem import Problem, loads
from matcher.ways.week import planner

WEEKS = 6  # that a student can mix


class Relaxation(Trading[Problem, Market]):
    batch = 256

    def __init__(self, problem: Problem, values: Values, market: Market, rng: np.random.Generator) -> None:
        super().__init__(problem, values, market, rng)
        self._plan = planner(problem)

    def _trade(self, stiffness: float, start: int, stop: int) -> tuple[float, float]:
        return trade(self.problem, self.values, self.market, self._plan, self._dice, stiffness, start, stop)

    def _surplus(self, price: Floats, students: Ints, nodes: int, gains: Floats) -> None:
        surplus(self.problem, self.values, price, self._plan, students, nodes, gains)

    def _concerned(self, pools: NDArray[Any]) -> Ints:
        first, courses = self.problem.first_asker, np.unique(self.problem.course[pools])
        return self.problem.student[self.problem.askers[spread(first[courses], np.diff(first)[courses])]]

    def _reached(self) -> float:
        held = (self.market.weeks != NONE) * self.market.weight[self.problem.student]
        return float(held.sum() - np.maximum(self.market.excess, 0).sum())


def market_of(problem: Problem, seating: Ints, price: Floats) -> Market:
    weeks, weight = np.full((len(seating), WEEKS), NONE, np.int32), np.zeros((len(problem.wants), WEEKS))
    weeks[:, 0], weight[:, 0] = seating, 1.0
    excess, rest = (loads(problem, seating) - problem.capacity).astype(float), np.zeros(len(weight), np.int32)
    return Market(price.copy(), excess, np.zeros(len(price)), np.zeros(len(price)), weeks, weight, rest)
