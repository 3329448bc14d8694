"""The default method: a population of cloud-theory annealers, steered by the relaxation's prices.

Each annealer draws its own seating from the relaxation, mends it with interchange chains, and, unless that is already
provably best, anneals it by pairwise interchange. The best is kept.
"""

import numpy as np

from matcher.search.annealing import cloud
from matcher.search.arrays import Floats, Ints
from matcher.search.budget import Budget
from matcher.search.compiled import stream
from matcher.seating.board import board_of
from matcher.seating.chains import follow_chains
from matcher.seating.exact import TINY, finish_exactly
from matcher.seating.goals import Values
from matcher.seating.interchange import interchange, journal
from matcher.seating.market import market_of
from matcher.seating.relaxation import Relaxation
from matcher.seating.steering import Enough, Market, Steering, tolls_and_heats
from matcher.seating.task import Solution, Task
from matcher.seating.week import planner

MOST_MOVES = 10_000  # at one temperature
COOLING_STEPS = 30
SMALL = 5000  # options: up to here, integer programming closes whatever gap the annealers leave above the tickets


def anneal(task: Task, prices: Floats, rng: np.random.Generator, budget: Budget) -> Solution:
    search, options = _Search(task, rng, budget), len(task.problem.pool)
    ceiling, prices, proving = search.run(prices)
    solution = Solution(search.best, ceiling, prices, proving)
    if options <= SMALL and search.is_open(ceiling, "tickets" if options <= TINY else "rank"):
        solution = finish_exactly(task, solution, budget)
    return solution


def steered(task: Task, rng: np.random.Generator, budget: Budget) -> Ints:
    """The annealers' seating alone, which is close enough to compare choices of classes by."""
    return _Search(task, rng, budget).glance()


class _Search(Steering):
    def __init__(self, task: Task, rng: np.random.Generator, budget: Budget) -> None:
        super().__init__(task.goals, task.first_seating, rng, budget)
        self.task = task

    def _market(self, values: Values, prices: Floats) -> Market:
        return Relaxation(self.task.problem, values, market_of(self.task.problem, self.best, prices), self.rng)

    def _member(self, market: Market, enough: Enough, effort: int, budget: Budget, rng: np.random.Generator) -> Ints:
        if budget.spent:
            return self.best
        problem, values, price = self.task.problem, market.values, market.market.price.copy()
        board, dice, plan = board_of(problem, values, market.draw(rng)), stream(rng), planner(problem)
        for toll, heat in tolls_and_heats(market, rng):
            links = effort * (500 + 20 * int(np.abs(board.load - problem.capacity)[price > 0].sum()))
            if budget.spent or not follow_chains(problem, values, board, price, plan, dice, toll, heat, links):
                break
        mended = self.task.settled(board).copy()
        if enough(mended):
            return mended
        moves = min(MOST_MOVES, 2 * len(problem.pool))
        for temperature in cloud(rng, 0.15, 0.05, COOLING_STEPS).reshape(-1, 1):
            if not budget.spent:
                interchange(problem, values, board, dice, journal(), temperature, moves)
        return max(mended, self.task.settled(board), key=self.goals.score)
