"""The course of a search, whatever its options are: prices first, and then seatings steered by them.

That happens once for goal 1 alone, which also gives the bound, and once for all the goals.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np

from matcher.search.annealing import cloud, in_parallel
from matcher.search.arrays import NONE, Floats, Ints
from matcher.search.budget import Budget
from matcher.seating.goals import CLASS_WEIGHTS, Goals, Values, seats_only, served
from matcher.seating.trading import Trading

POPULATION = 2  # fixed, so that a result does not depend on the machine
PATIENCE = 3  # generations in which no goal above the tickets improves
MOST_GENERATIONS = 16
LARGE = 5000  # students: for each so many, a place of rank is not worth the wait
NEWS = 0.002  # of the seats: with no more new ones than this, the earlier prices are nearly right
RESUMING = 60  # rounds

Market = Trading[Any, Any]
Enough = Callable[[Ints], bool]


class Steering(ABC):
    """Keeps the best valid seating, by the goals' strict order. Prices come and go in units of one request."""

    def __init__(self, goals: Goals, first: Ints, rng: np.random.Generator, budget: Budget) -> None:
        self.goals, self.rng, self.budget = goals, rng, budget
        self.best, self.score = first, self._score(first)
        self.requests, self.bound = int(goals.problem.wants.sum()), 0
        self._crowds = len(goals.problem.wants) // LARGE
        kept, rank = (goals.weights.get(name, 0.0) for name in ("kept", "rank"))
        self._near = 0.99 * max(1, kept * (self._crowds > 1) if goals.is_rerun else rank * self._crowds)  # enough
        self.gap = np.inf  # in weighted value, between the best seating and the relaxation

    @abstractmethod
    def _market(self, values: Values, prices: Floats) -> Market:
        """One in which each student holds their week of the best seating."""

    @abstractmethod
    def _member(self, market: Market, enough: Enough, effort: int, budget: Budget, rng: np.random.Generator) -> Ints:
        """A valid seating, made from the market's mixes."""

    def _score(self, seating: Ints) -> tuple[int, ...]:
        return self.goals.score(seating)

    def offer(self, seating: Ints) -> None:
        if (score := self._score(seating)) > self.score:
            self.best, self.score = seating, score

    def run(self, prices: Floats) -> tuple[int, Floats, Floats]:
        """The proven ceiling on requests served, the prices for a re-run, and those that prove the ceiling."""
        budget = self.budget
        if self.goals.is_rerun:  # goal 1 alone would wander far from the earlier seats
            settled: Floats | None = self.refine(self._market(self.goals.values, prices), budget.share(0.5))
        else:
            settled = self._resumed(prices)
        if settled is not None:
            prices = settled
            ceiling, proving, _market = self.serve_most(prices.clip(max=1), budget.share(0.6))
        else:
            ceiling, proving, market = self.serve_most(prices, budget.share(0.5))
            prices = self.refine(market, budget.share(0.7))
        self.choose_classes()
        return ceiling, prices, proving

    def _resumed(self, prices: Floats) -> Floats | None:
        """With many students and little news, the last turn alone. Its prices, if they show that this was enough.

        Everyone is drawn a seat afresh, so that an earlier one gives no claim.
        """
        goals, stays = self.goals, self.goals.gains.get("stays")
        if stays is None or not (self._crowds and prices.any()) or stays.sum() < (1 - NEWS) * served(self.best):
            return None
        market = self._market(goals.values, prices * goals.weights["served"])
        (_, stiffness), (values, finest) = goals.turns()[-2:]
        market.settle(values, stiffness / 2, finest, self.budget.share(0.3), RESUMING)
        for seating in self._generation(market, lambda _seating: True, 1, self.budget.share(0.3)):
            self.offer(seating)
        prices = self._seat_at(market, 2)
        return prices if self.gap < self._near else None

    def glance(self) -> Ints:
        """Goal 1 in earnest and one generation for the others, which is enough to compare choices of classes by."""
        market = self.serve_most(np.zeros(len(self.goals.problem.capacity)), self.budget.share(0.5))[2]
        self.refine(market, self.budget.share(0.7), 1)
        return self.best

    def serve_most(self, prices: Floats, trading: Budget, seats: bool = True) -> tuple[int, Floats, Market]:
        """The ceiling, and the prices and market that proved it. With `seats`, it tries to reach it."""
        market = self._market(seats_only(self.goals.problem), prices)
        ceiling, proving = market.most_served(self.best, trading)
        self.bound = self.requests - ceiling
        self._report(0)
        if seats and "promised" not in self.goals.gains:
            self._evolve(market, lambda seating: served(seating) >= ceiling, self.budget.share(0.85))
        market.market.price[:] = proving
        return ceiling, proving, market

    def refine(self, market: Market, trading: Budget, generations: int = MOST_GENERATIONS) -> Floats:
        """Settles the market on each turn's goals, seats students at its prices, and returns them."""
        goals, weights = self.goals, self.goals.weights
        price: Floats = market.market.price
        if self.budget.spent:
            return price
        price *= weights["served"]
        stiffness = 0.2 * weights.get("displaced", weights["served" if goals.is_rerun else "students"])
        for turn, (values, finest) in enumerate(turns := goals.turns()):
            market.settle(values, stiffness, finest, trading.share(1 / (len(turns) - turn)))
            self.budget.report("refine", (turn + 1) / len(turns))
            stiffness = finest / 2
        return self._seat_at(market, generations)

    def _seat_at(self, market: Market, generations: int) -> Floats:
        goals, price = self.goals, market.market.price
        most = market.ceiling(price, self.budget, thorough=False)[0]
        self._evolve(market, lambda s: most - goals.weigh(goals.score(s)) < self._near, self.budget, generations)
        self.gap = most - goals.weigh(goals.score(self.best))
        prices: Floats = (price / goals.weights["served"]).round(9)
        return prices

    def choose_classes(self) -> None:
        """The last turn: with everyone's courses settled, preferred lecturers and then earlier classes."""
        if self.budget.spent or not (names := [name for name in ("preferred", "stays") if name in self.goals.gains]):
            return
        values = self.goals.of_classes(self.best, stays=True)
        market = self._market(values, np.zeros(len(self.goals.problem.capacity)))
        market.settle(values, 0.2 * CLASS_WEIGHTS[names[0]], 0.1, self.budget.share(0.6))
        most, near = market.ceiling(market.market.price, self.budget, thorough=False)[0], 0.99 + self._crowds
        self._evolve(market, lambda seating: most - values.option[seating[seating != NONE]].sum() < near, self.budget)

    def is_open(self, ceiling: int, goal: str) -> bool:
        """Whether this goal, or one above it, may not be at its best."""
        return self.gap >= 0.99 * max(1, self.goals.weights[goal]) or served(self.best) < ceiling

    def _evolve(self, market: Market, enough: Enough, budget: Budget, generations: int = MOST_GENERATIONS) -> None:
        """Runs generations until one's seating is enough, or they stop improving."""
        stale, done = 0, enough(self.best)
        above_tickets = list(self.goals.gains).index("tickets") - len(self.goals.gains)
        for generation in range(generations):
            if done or stale >= PATIENCE or budget.spent:
                break
            before = self.score[:above_tickets]
            for seating in self._generation(market, enough, 1 + generation, budget):
                done = done or enough(seating)
                self.offer(seating)
            stale = 0 if self.score[:above_tickets] > before else stale + 1
            self._report(generation / MOST_GENERATIONS)

    def _generation(self, market: Market, enough: Enough, effort: int, budget: Budget) -> list[Ints]:
        return in_parallel(partial(self._member, market, enough, effort, budget), self.rng.spawn(POPULATION))

    def _report(self, done: float) -> None:
        self.budget.report("search", done, self.requests - served(self.best), self.bound)


def tolls_and_heats(market: Market, rng: np.random.Generator) -> list[tuple[float, float]]:
    """Faults that outlast the cooling cannot cancel, so the toll rises until mending them is worth a sacrifice.

    Under a toll below the prices' blur, everyone would flock to a class that only seems cheaper.
    """
    hot = 0.4 * market.blur
    heats, rises = cloud(rng, hot, hot / 2, 6), np.log(max(1, market.values.option.max(initial=1) / hot)) / np.log(3)
    return list(zip_longest([*(2 * heats), *hot * 3.0 ** np.arange(1, rises)], heats, fillvalue=heats[-1]))
