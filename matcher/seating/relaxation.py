"""The market in which each option takes a seat of one pool."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcher.search.arrays import Floats, Ints, spread
from matcher.search.budget import Budget
from matcher.seating.goals import Values, seats_only
from matcher.seating.market import Market, market_of, surplus, trade
from matcher.seating.problem import Problem
from matcher.seating.trading import Trading
from matcher.seating.week import planner


class Relaxation(Trading[Problem, Market]):
    def __init__(self, problem: Problem, values: Values, market: Market, rng: np.random.Generator) -> None:
        super().__init__(problem, values, market, rng)
        self._plan = planner(problem)

    def _trade(self, stiffness: float, start: int, stop: int) -> tuple[float, float]:
        return trade(self.problem, self.values, self.market, self._plan, self._dice, stiffness, start, stop)

    def _surplus(self, price: Floats, students: Ints, nodes: int, gains: Floats) -> None:
        surplus(self.problem, self.values, price, self._plan, students, nodes, gains)

    def _concerned(self, pools: NDArray[Any]) -> Ints:
        first, queue = self.problem.first_candidate, self.problem.candidates
        return self.problem.student[self.problem.request[queue[spread(first[pools], first[pools + 1] - first[pools])]]]

    def _reached(self) -> float:
        return float((self.problem.capacity + np.minimum(self.market.excess, 0)).sum())


def most_served(
    problem: Problem, seating: Ints, price: Floats, rng: np.random.Generator, budget: Budget
) -> tuple[int, Floats, Relaxation]:
    """A proven ceiling on seats given, the prices that prove it, and the market they came from."""
    relaxation = Relaxation(problem, seats_only(problem), market_of(problem, seating, price), rng)
    return *relaxation.most_served(seating, budget), relaxation
