"""The default method: a population of cloud-theory annealers, steered by the relaxation's prices.

Each annealer draws its own seating from the relaxation, mends it with interchange chains, and, unless that is already
provably best, anneals it by pairwise interchange. The best is kept. This happens once for goal 1 alone, which also
gives the bound, and once for all the goals together.
"""

from collections.abc import Callable
from itertools import zip_longest

import numpy as np

from matcher.search.annealing import cloud, in_parallel
from matcher.search.arrays import Floats, Ints
from matcher.search.budget import Budget
from matcher.search.compiled import stream
from matcher.seating.board import board_of
from matcher.seating.chains import follow_chains
from matcher.seating.exact import finish_exactly
from matcher.seating.goals import served
from matcher.seating.interchange import interchange, journal
from matcher.seating.market import Market, market_of
from matcher.seating.relaxation import Relaxation, most_served
from matcher.seating.task import Solution, Task
from matcher.seating.week import planner

POPULATION = 4  # after a first generation of two; fixed, so that a result does not depend on the machine
PATIENCE = 2  # generations without improvement
MOST_GENERATIONS = 12
MOST_MOVES = 10_000  # at one temperature
COOLING_STEPS = 30
LARGE = 10_000  # students
SMALL = 5000  # options: up to here, integer programming closes whatever gap the annealers leave


def anneal(task: Task, prices: Floats, rng: np.random.Generator, budget: Budget) -> Solution:
    search = _Search(task, rng, budget)
    if "kept" in task.goals.gains:  # a re-run: goal 1 alone would wander far from the earlier seats
        prices = search.refine(market_of(task.problem, search.best, prices), budget.share(0.5))
        ceiling, market = search.serve_most(prices.clip(max=1))
        proving = market.price
    else:
        ceiling, market = search.serve_most(prices)
        proving = market.price.copy()
        prices = search.refine(market, budget.share(0.7))
    solution = Solution(search.best, ceiling, prices, proving)
    is_open = search.gap >= 0.99 or served(search.best) < ceiling
    if is_open and len(task.problem.pool) <= SMALL and not budget.spent:
        solution = finish_exactly(task, solution, budget)
    return solution


class _Search:
    """Keeps the best valid seating, by the goals' strict order. Prices come and go in units of one seat."""

    def __init__(self, task: Task, rng: np.random.Generator, budget: Budget) -> None:
        self.task, self.rng, self.budget = task, rng, budget
        self.best = task.first_seating
        self.score = task.goals.score(self.best)
        self.bound: int | None = None
        self.gap = np.inf  # in weighted value, between the best seating and the relaxation

    def serve_most(self, prices: Floats) -> tuple[int, Market]:
        """Searches on goal 1 alone. Returns the proven ceiling on seats, and the market that proved it."""
        problem = self.task.problem
        ceiling, prices, relaxation = most_served(problem, self.best, prices, self.rng, self.budget.share(0.6))
        self.bound = int(problem.wants.sum()) - ceiling
        self._report(0)
        if "promised" not in self.task.goals.gains:
            self.evolve(relaxation, 1.0, lambda seating: served(seating) >= ceiling)
        return ceiling, relaxation.market._replace(price=prices.copy())

    def refine(self, market: Market, trading: Budget) -> Floats:
        """Searches on all the goals, and returns the prices it ended with."""
        problem, goals, weights = self.task.problem, self.task.goals, self.task.goals.weights
        if self.budget.spent:
            return market.price
        market.price[:] *= weights["served"]
        relaxation = Relaxation(problem, goals.values, market, self.rng)
        first_open = weights.get("displaced", weights["served" if "kept" in weights else "students"])
        relaxation.settle(0.2 * first_open, trading)
        most = relaxation.ceiling(market.price, self.budget, thorough=False)[0]
        # In a large re-run, once the fewest possible have moved, a few places of rank are not worth the wait.
        near = 0.99 * (weights.get("kept", 1.0) if len(problem.wants) > LARGE else 1.0)
        self.evolve(relaxation, max(weights.values()), lambda seating: most - goals.weigh(goals.score(seating)) < near)
        self.gap = most - goals.weigh(self.score)
        prices: Floats = (market.price / weights["served"]).round(9)
        return prices

    def _report(self, done: float) -> None:
        self.budget.report("search", done, int(self.task.problem.wants.sum()) - served(self.best), self.bound)

    def evolve(self, relaxation: Relaxation, heaviest: float, enough: Callable[[Ints], bool]) -> None:
        """Runs generations of annealers until one's seating is enough, or they stop improving."""
        stale, done = 0, enough(self.best)
        for generation in range(MOST_GENERATIONS):
            if done or stale >= PATIENCE or self.budget.spent:
                break
            stale += 1
            members = self.rng.spawn(POPULATION if generation else 2)
            for seating in in_parallel(lambda rng: self._annealer(relaxation, heaviest, enough, rng), members):
                done = done or enough(seating)
                if (score := self.task.goals.score(seating)) > self.score:
                    self.best, self.score, stale = seating, score, 0
            self._report(generation / MOST_GENERATIONS)

    def _annealer(
        self, relaxation: Relaxation, heaviest: float, enough: Callable[[Ints], bool], rng: np.random.Generator
    ) -> Ints:
        if self.budget.spent:
            return self.best
        problem, values = self.task.problem, relaxation.values
        board, dice, plan = board_of(problem, values, relaxation.draw(rng)), stream(rng), planner(problem)
        price, links = (
            relaxation.market.price.copy(),
            500 + 20 * int(np.abs(board.load - problem.capacity)[relaxation.market.price > 0].sum()),
        )
        # Faults that outlast the cooling cannot cancel, so the toll rises until mending them is worth a sacrifice.
        heats = cloud(rng, 0.04, 0.02, 6)
        tolls = [*(2 * heats), *0.04 * 3.0 ** np.arange(1, np.log(25 * heaviest) / np.log(3))]
        for toll, heat in zip_longest(tolls, heats, fillvalue=heats[-1]):
            if self.budget.spent or not follow_chains(problem, values, board, price, plan, dice, toll, heat, links):
                break
        mended = self.task.settled(board).copy()
        if enough(mended):
            return mended
        moves = min(MOST_MOVES, 2 * len(problem.pool))
        for temperature in cloud(rng, 0.15, 0.05, COOLING_STEPS).reshape(-1, 1):
            if not self.budget.spent:
                interchange(problem, values, board, dice, journal(), temperature, moves)
        return max(mended, self.task.settled(board), key=self.task.goals.score)
