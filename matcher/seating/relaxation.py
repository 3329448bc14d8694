"""Runs the market until it rests, and turns its prices into a proof.

For any prices p >= 0, no seating is worth more than

    sum over pools of p * capacity  +  sum over students of the most that one week gains at those prices.

So the bound never depends on the market having converged, only on that sum being taken rightly.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcher.search.arrays import Floats, Ints, spread
from matcher.search.budget import Budget
from matcher.search.compiled import stream
from matcher.seating.goals import Values, seats_only, served
from matcher.seating.market import NODES, Market, market_of, surplus, trade
from matcher.seating.problem import Problem
from matcher.seating.week import planner

BATCH = 8192  # students between two looks at the clock
MOST_ROUNDS = 400
ROUNDS_AT_FLOOR = 100
HARD_NODES = 20_000_000  # shared among the students whose best week NODES steps did not settle
STIFFNESS = 0.1
ROUNDING = 1e-3  # far above the floating-point error of the sum, and always added to it


class Relaxation:
    """A market for given values, starting from a seating that is valid for each student."""

    def __init__(self, problem: Problem, values: Values, market: Market, rng: np.random.Generator) -> None:
        self.problem, self.values, self.market = problem, values, market
        self._plan, self._dice = planner(problem), stream(rng)
        self._announced = market.price.copy()
        market.rest[:] = 0

    def respond(self, stiffness: float, budget: Budget) -> tuple[float, float]:
        """Everyone who is not resting responds once. Returns their regret and the weight moved."""
        students, regret, moved = len(self.problem.wants), 0.0, 0.0
        for start in range(0, students, BATCH):
            if not budget.spent:
                stop = min(students, start + BATCH)
                seen = trade(self.problem, self.values, self.market, self._plan, self._dice, stiffness, start, stop)
                regret, moved = regret + seen[0], moved + seen[1]
        return regret, moved

    def round(self, stiffness: float, budget: Budget) -> tuple[float, float, float]:
        """Students respond, then prices follow. Returns the regret, the weight moved and the seats out of balance."""
        market = self.market
        regret, moved = self.respond(stiffness, budget)
        change = np.maximum(stiffness * market.excess, -market.price)
        market.price[:] += change
        self._wake(np.flatnonzero(np.abs(market.price - self._announced) > 0.3 * stiffness))
        return regret, moved, float(np.abs(change).sum()) / stiffness

    def _wake(self, pools: NDArray[Any]) -> None:
        if len(pools) > len(self._announced) / 4:
            self.market.rest[:], self._announced[:] = 0, self.market.price
            return
        first, queue = self.problem.first_candidate, self.problem.candidates
        options = queue[spread(first[pools], first[pools + 1] - first[pools])]
        self.market.rest[self.problem.student[self.problem.request[options]]] = 0
        self._announced[pools] = self.market.price[pools]

    def settle(self, stiffness: float, budget: Budget) -> None:
        """Lowers the stiffness from the weight of the first open goal to below that of the last, and waits for rest.

        It is raised again whenever prices creep while nobody moves.
        """
        tolerance, calm, heaviest = 0.2 + len(self.problem.wants) / 50_000, 0, self.values.option.max(initial=1)
        floored = 0
        for count in range(MOST_ROUNDS):
            regret, moved, unbalanced = self.round(stiffness, budget)
            at_rest = unbalanced < 0.4 and regret < tolerance * stiffness / STIFFNESS
            calm = calm + 1 if at_rest and stiffness == STIFFNESS else 0
            floored += stiffness == STIFFNESS
            if calm > 3 or floored > ROUNDS_AT_FLOOR or budget.spent:
                return
            factor = 2.5 if unbalanced > max(0.1, 4 * moved) else 0.6 if at_rest else 0.87
            stiffness = max(STIFFNESS, min(heaviest / 2, stiffness * factor))
            budget.report("refine", count / 150)

    def ceiling(self, price: Floats, budget: Budget, thorough: bool = True) -> tuple[float, float]:
        """The sum above: with the best weeks found, and with their ceilings. Only the second is a proof."""
        gains = np.zeros((len(self.problem.wants), 2))
        students = np.arange(len(gains), dtype=np.int32)
        for start in range(0, len(students), BATCH):
            nodes = 0 if budget.spent else NODES
            surplus(self.problem, self.values, price, self._plan, students[start : start + BATCH], nodes, gains)
        hard = students[gains[:, 1] - gains[:, 0] > 0.02 / max(1, len(gains))] if thorough else students[:0]
        for n in range(len(hard)):
            if not budget.spent:
                nodes = max(NODES, min(HARD_NODES // 20, HARD_NODES // len(hard)))
                surplus(self.problem, self.values, price, self._plan, hard[n : n + 1], nodes, gains)
        found, ceiling = gains.sum(axis=0) + price @ self.problem.capacity
        return float(found), float(ceiling)

    def shares(self) -> Floats:
        """By option, the weight of the weeks that hold it."""
        weight = self.market.weight[self.problem.student].ravel()
        return np.bincount(self.market.weeks.ravel() + 1, weight, len(self.problem.pool) + 1)[1:].astype(float)

    def draw(self, rng: np.random.Generator) -> Ints:
        """One week for each student, drawn from their mix. Pools may be a little over capacity."""
        weight = self.market.weight
        week = (weight.cumsum(axis=1) <= rng.random((len(weight), 1)) * (1 - 1e-9)).sum(axis=1)
        seating: Ints = self.market.weeks[np.arange(len(self.problem.student)), week[self.problem.student]]
        return seating


def most_served(
    problem: Problem, seating: Ints, price: Floats, rng: np.random.Generator, budget: Budget
) -> tuple[int, Floats, Relaxation]:
    """A proven ceiling on seats given, the prices that prove it, and the market they came from.

    It trades only until the ceiling meets the seating or the market's own fractional one. Good prices are nearly
    always twelfths, so every other try rounds them to those.
    """
    relaxation = Relaxation(problem, seats_only(problem), market_of(problem, seating, price), rng)
    market, reached, lowest = relaxation.market, float(served(seating)), math.inf
    for count in range(0, MOST_ROUNDS, 8):
        candidate = market.price.round(9) if count % 16 else (12 * market.price).round() / 12
        found, ceiling = relaxation.ceiling(candidate, budget, thorough=False)
        if found < lowest:
            lowest, proven, price = found, ceiling, candidate
        if lowest <= max(reached + 0.02, served(seating) + 0.9) or budget.spent:
            break
        budget.report("bound", count / 100)
        for _ in range(8):
            relaxation.round(STIFFNESS, budget)
        reached = max(reached, float((problem.capacity + np.minimum(market.excess, 0)).sum()))
    if proven > lowest + 0.02:
        proven = min(proven, relaxation.ceiling(price, budget)[1])
    return min(math.floor(proven + ROUNDING), int(problem.wants.sum())), price, relaxation
