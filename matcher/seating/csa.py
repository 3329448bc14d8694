"""The default method: a population of cloud-theory annealers, steered by the relaxation's prices.

Each annealer draws its own seating from the relaxation, mends it with interchange chains, and, unless that is already
provably best, anneals it by pairwise interchange. The best is kept. This happens once for goal 1 alone, which also
gives the bound, and once for all the goals together.
"""

from collections.abc import Callable

import numpy as np

from matcher.annealing import cloud, in_parallel
from matcher.budget import Budget
from matcher.compiled import Floats, Ints, stream
from matcher.seating.board import board_of
from matcher.seating.chains import follow_chains
from matcher.seating.exact import finish_exactly
from matcher.seating.goals import served
from matcher.seating.interchange import interchange, journal
from matcher.seating.market import market_of
from matcher.seating.relaxation import Relaxation, most_served
from matcher.seating.task import Solution, Task
from matcher.seating.week import planner

POPULATION = 4  # fixed, so that a result does not depend on the machine
PATIENCE = 2  # generations without improvement
MOST_GENERATIONS = 12
MOST_MOVES = 10_000  # at one temperature
COOLING_STEPS = 30
SMALL = 5000  # options: up to here, integer programming closes whatever gap the annealers leave


def anneal(task: Task, prices: Floats, rng: np.random.Generator, budget: Budget) -> Solution:
    search = _Search(task, rng, budget)
    ceiling, prices, seats = most_served(task.problem, search.best, prices, rng, budget.share(0.6))
    search.bound = int(task.problem.wants.sum()) - ceiling
    is_rerun = "kept" in task.goals.gains

    def serves_most(seating: Ints) -> bool:
        return served(seating) >= ceiling

    if not is_rerun:
        search.evolve(seats, 1.0, serves_most)
    search.refine(prices, None if is_rerun else seats)
    if is_rerun and "promised" not in task.goals.gains:
        search.evolve(seats, 1.0, serves_most)
    solution = Solution(search.best, ceiling, prices, search.gap < task.goals.weights["students"] / 2)
    if search.gap >= 0.99 and len(task.problem.pool) <= SMALL and not budget.spent:
        solution = finish_exactly(task, solution, budget)
    return solution


class _Search:
    """Keeps the best valid seating, by the goals' strict order."""

    def __init__(self, task: Task, rng: np.random.Generator, budget: Budget) -> None:
        self.task, self.rng, self.budget = task, rng, budget
        self.best = task.first_seating
        self.score = task.goals.score(self.best)
        self.bound, self.gap = 0, np.inf

    def refine(self, prices: Floats, seats: Relaxation | None) -> None:
        """Searches on all the goals, from goal 1's prices and, if given, its mixes."""
        problem, goals, weights = self.task.problem, self.task.goals, self.task.goals.weights
        if self.budget.spent:
            return
        market = seats.market if seats else market_of(problem, self.best, prices)
        market.price[:] = prices * weights["served"]
        relaxation = Relaxation(problem, goals.values, market, self.rng)
        first_open = weights.get("displaced", weights["served" if "promised" in weights else "students"])
        relaxation.settle(0.2 * first_open, self.budget.share(0.7))
        most = relaxation.ceiling(market.price, self.budget, thorough=False)[0]
        self.evolve(relaxation, max(weights.values()), lambda seating: most - goals.weigh(goals.score(seating)) < 0.99)
        self.gap = most - goals.weigh(self.score)

    def evolve(self, relaxation: Relaxation, heaviest: float, enough: Callable[[Ints], bool]) -> None:
        """Runs generations of annealers until one's seating is enough, or they stop improving."""
        stale, done = 0, enough(self.best)
        for generation in range(MOST_GENERATIONS):
            if done or stale >= PATIENCE or self.budget.spent:
                break
            stale += 1
            members = self.rng.spawn(POPULATION)
            for seating in in_parallel(lambda rng: self._annealer(relaxation, heaviest, enough, rng), members):
                done = done or enough(seating)
                if (score := self.task.goals.score(seating)) > self.score:
                    self.best, self.score, stale = seating, score, 0
            unserved = int(self.task.problem.wants.sum()) - served(self.best)
            self.budget.report("search", generation / MOST_GENERATIONS, unserved, self.bound)

    def _annealer(
        self, relaxation: Relaxation, heaviest: float, enough: Callable[[Ints], bool], rng: np.random.Generator
    ) -> Ints:
        if self.budget.spent:
            return self.best
        problem, values = self.task.problem, relaxation.values
        board, dice, plan = board_of(problem, relaxation.draw(rng)), stream(rng), planner(problem)
        price, links = relaxation.market.price.copy(), 500 + len(problem.wants) // 2
        # Faults that outlast the cooling cannot cancel, so the toll rises until mending them is worth a sacrifice.
        heats = cloud(rng, 0.04, 0.02, 6)
        for heat in [*heats, *heats[-1] * 3.0 ** np.arange(1, np.log(25 * heaviest) / np.log(3))]:
            if self.budget.spent or not follow_chains(problem, values, board, price, plan, dice, 2 * heat, heat, links):
                break
        mended = self.task.settled(board).copy()
        if enough(mended):
            return mended
        moves = min(MOST_MOVES, 2 * len(problem.pool))
        for temperature in cloud(rng, 0.15, 0.05, COOLING_STEPS).reshape(-1, 1):
            if not self.budget.spent:
                interchange(problem, values, board, dice, journal(), temperature, moves)
        return max(mended, self.task.settled(board), key=self.task.goals.score)
