"""Runs the market until it rests, and turns its prices into a proof.

For any prices p >= 0, no seating is worth more than

    sum over pools of p * capacity  +  sum over students of the most that one week gains at those prices.

So the bound never depends on the market having converged, only on that sum being taken rightly.
"""

import math
from abc import ABC, abstractmethod
from typing import Any, Generic, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from matcher.search.arrays import Floats, Ints
from matcher.search.budget import Budget
from matcher.search.compiled import stream
from matcher.seating.goals import Values, served

NODES = 2000
MOST_ROUNDS = 400
ROUNDS_A_TURN = 200
ROUNDS_AT_FLOOR = 40
HARD_NODES = 20_000_000  # shared among the students whose best week NODES steps did not settle
STIFFNESS = 0.1
ROUNDING = 1e-3  # far above the floating-point error of the sum, and always added to it


class _Problem(Protocol):
    @property
    def wants(self) -> Ints: ...
    @property
    def student(self) -> Ints: ...
    @property
    def request(self) -> Ints: ...
    @property
    def capacity(self) -> Ints: ...


class _Market(Protocol):
    @property
    def price(self) -> Floats: ...
    @property
    def excess(self) -> Floats: ...
    @property
    def weeks(self) -> Ints: ...
    @property
    def weight(self) -> Floats: ...
    @property
    def rest(self) -> Ints: ...


_P = TypeVar("_P", bound=_Problem)
_M = TypeVar("_M", bound=_Market)


class Trading(ABC, Generic[_P, _M]):
    """A market for given values, starting from a seating that is valid for each student."""

    batch = 8192  # students between two looks at the clock

    def __init__(self, problem: _P, values: Values, market: _M, rng: np.random.Generator) -> None:
        self.problem, self.values, self.market, self._dice = problem, values, market, stream(rng)
        self._announced = market.price.copy()
        self.blur = STIFFNESS  # about how far the prices may be from rest
        market.rest[:] = 0

    @abstractmethod
    def _trade(self, stiffness: float, start: int, stop: int) -> tuple[float, float]:
        """These students respond. Returns their regret and the weight moved."""

    @abstractmethod
    def _surplus(self, price: Floats, students: Ints, nodes: int, gains: Floats) -> None:
        """Fills in what these students' best weeks gain: the most found, and a ceiling."""

    @abstractmethod
    def _concerned(self, pools: NDArray[Any]) -> Ints:
        """The students whom these prices concern."""

    def respond(self, stiffness: float, budget: Budget) -> tuple[float, float]:
        """Everyone who is not resting responds once. Returns their regret and the weight moved."""
        students, regret, moved = len(self.problem.wants), 0.0, 0.0
        for start in range(0, students, self.batch):
            if not budget.spent:
                stop = min(students, start + self.batch)
                seen = self._trade(stiffness, start, stop)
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
        self.market.rest[self._concerned(pools)] = 0
        self._announced[pools] = self.market.price[pools]

    def settle(
        self, values: Values, stiffness: float, finest: float, budget: Budget, rounds: int = ROUNDS_A_TURN
    ) -> None:
        """Trades on these values from now on, lowering the stiffness to the finest, and waits for rest.

        It is raised again whenever prices creep while few people move.
        """
        self.values, self.market.rest[:] = values, 0
        tolerance, heaviest = 2 + len(self.problem.wants) / 5000, values.option.max(initial=1)
        calm = floored = 0
        for _count in range(rounds):
            regret, moved, unbalanced = self.round(stiffness, budget)
            self.blur = stiffness
            at_rest = unbalanced < 0.4 and regret < tolerance * stiffness
            calm = calm + 1 if at_rest and stiffness == finest else 0
            floored += stiffness == finest
            if calm > 3 or floored > ROUNDS_AT_FLOOR or budget.spent:
                return
            factor = 1.07 if unbalanced > max(0.1, 0.7 * moved) else 0.6 if at_rest else 0.93
            stiffness = max(finest, min(heaviest / 2, stiffness * factor))

    def ceiling(self, price: Floats, budget: Budget, thorough: bool = True) -> tuple[float, float]:
        """The sum above: with the best weeks found, and with their ceilings. Only the second is a proof."""
        gains = np.zeros((len(self.problem.wants), 2))
        students = np.arange(len(gains), dtype=np.int32)
        for start in range(0, len(students), self.batch):
            nodes = 0 if budget.spent else NODES
            self._surplus(price, students[start : start + self.batch], nodes, gains)
        hard = students[gains[:, 1] - gains[:, 0] > 0.02 / max(1, len(gains))] if thorough else students[:0]
        for n in range(len(hard)):
            if not budget.spent:
                nodes = max(NODES, min(HARD_NODES // 20, HARD_NODES // len(hard)))
                self._surplus(price, hard[n : n + 1], nodes, gains)
        found, ceiling = gains.sum(axis=0) + price @ self.problem.capacity
        return float(found), float(ceiling)

    def shares(self) -> Floats:
        """By option, the weight of the weeks that hold it."""
        weight = self.market.weight[self.problem.student].ravel()
        return np.bincount(self.market.weeks.ravel() + 1, weight, len(self.problem.request) + 1)[1:].astype(float)

    def draw(self, rng: np.random.Generator) -> Ints:
        """One week for each student, drawn from their mix. Pools may be a little over capacity."""
        weight = self.market.weight
        week = (weight.cumsum(axis=1) <= rng.random((len(weight), 1)) * (1 - 1e-9)).sum(axis=1)
        seating: Ints = self.market.weeks[np.arange(len(self.problem.student)), week[self.problem.student]]
        return seating

    def most_served(self, seating: Ints, budget: Budget) -> tuple[int, Floats]:
        """Where each option is worth 1: a proven ceiling on requests served, and the prices that prove it.

        It trades only until the ceiling meets the seating or the market's own fractional one. Good prices are nearly
        always twelfths, so every other try rounds them to those.
        """
        market, reached, lowest, proven = self.market, float(served(seating)), math.inf, math.inf
        trading = budget
        for count in range(0, MOST_ROUNDS, 8):
            candidate = market.price.round(9) if count % 16 else (12 * market.price).round() / 12
            found, ceiling = self.ceiling(candidate, budget, thorough=False)
            if found < lowest:
                lowest, price = found, candidate
            proven = min(proven, ceiling)
            if lowest <= max(reached + 0.02, served(seating) + 0.9) or trading.spent:
                break
            trading = budget.share(0.7) if proven > lowest + 1 and trading is budget else trading  # time for the proof
            budget.report("bound", count / 100)
            for _ in range(8):
                self.round(STIFFNESS, trading)
            reached = max(reached, self._reached())
        if proven > lowest + 0.02:
            proven = min(proven, self.ceiling(price, budget)[1])
        return min(math.floor(proven + ROUNDING), int(self.problem.wants.sum())), price

    @abstractmethod
    def _reached(self) -> float:
        """The requests that the mixes would serve if what is over capacity were given up."""
