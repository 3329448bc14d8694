"""Prices, and then chains steered by them: once for goal 1 alone, which gives the bound, and once for all the goals."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest

import numpy as np

from matcher.search.annealing import cloud, in_parallel
from matcher.search.arrays import NONE, Floats, Ints
from matcher.search.budget import Budget
from matcher.seating.exact import REPAIR_NODES
from matcher.seating.goals import Values, seats_only, served
from matcher.seating.task import Solution
from matcher.ways.chains import FORBIDDING, NODES, WRITTEN, board_of, fill, follow_chains, sweep
from matcher.ways.exact import exactly
from matcher.ways.market import Market
from matcher.ways.problem import Problem, loads
from matcher.ways.relaxation import Relaxation, market_of
from matcher.ways.task import Task

POPULATION = 2  # fixed, so that a result does not depend on the machine
PATIENCE = 2  # generations without improvement
MOST_GENERATIONS = 10
DRIFT = 0.005  # of the toll, by which each link nudges a price
LINKS = 1000  # between two looks at the clock
MOST_ROUNDS = 4
BATCH = 256  # students between two looks at the clock
LARGE = 10_000  # students
SMALL = 3000  # options: up to here, integer programming closes whatever gap is left


def search(
    task: Task, first: Ints | None, prices: Floats, is_exact: bool, rng: np.random.Generator, budget: Budget
) -> Solution:
    """`first` is a seating to start from, which is needed if some class has a least size."""
    found = _Search(task, first, rng, budget)
    if is_exact:
        ceiling, market = found.serve_most(prices, budget.share(0.2), False)
        prices = proving = market.price
    elif "kept" in task.goals.gains:  # a re-run: goal 1 alone would wander far from the earlier seats
        prices = found.refine(market_of(task.problem, found.best, prices), budget.share(0.5))
        ceiling, market = found.serve_most(prices.clip(max=1), budget.share(0.6), "promised" not in task.goals.gains)
        proving = market.price
    else:
        ceiling, market = found.serve_most(prices, budget.share(0.4), True)
        proving = market.price.copy()
        prices = found.refine(market, budget.share(0.6))
    is_open = found.gap >= 0.99 or served(found.best) < ceiling
    if is_exact or (is_open and len(task.problem.way) <= SMALL):
        outcome = exactly(task, (), budget, None if is_exact else REPAIR_NODES)
        ceiling = int(min(ceiling, outcome.ceiling))
        found.offer(found.best if outcome.seating is None else outcome.seating)
    return Solution(found.evened(), ceiling, prices, proving)


def settled(problem: Problem, values: Values, seating: Ints, budget: Budget, crowding: float = 0.0) -> Ints:
    """Nothing is over capacity, and no free seat fits anyone. With time, hardly anyone could do better alone."""
    board, plan = board_of(problem, seating, np.zeros(len(problem.capacity)), np.random.default_rng(0))
    board.dials[:] = FORBIDDING, 0, 0, FORBIDDING / 1000, crowding
    students = np.arange(len(problem.wants), dtype=np.int32)
    for _round in range(MOST_ROUNDS):
        board.tally[WRITTEN] = 0
        for start in range(0, len(students), BATCH):
            sweep(problem, values, board, plan, students[start : start + BATCH], 0 if budget.spent else NODES)
        if not board.tally[WRITTEN] or budget.spent:
            break
    fill(problem, values, board)
    return board.seating


def restored(problem: Problem, values: Values, seating: Ints, budget: Budget) -> Ints:
    """Settled, from weeks that may no longer fit their students. Those who hold a course come first to what is left."""
    if served(seating):
        barred, holds = -2 * values.bonus - 1, seating[problem.request]
        board, plan = board_of(
            problem, np.full_like(seating, NONE), np.zeros(len(problem.capacity)), np.random.default_rng(0)
        )
        same = Values(np.where(holds == np.arange(len(holds)), values.option, barred), values.bonus)
        sweep(problem, same, board, plan, np.arange(len(problem.wants), dtype=np.int32), NODES)
        seating = settled(
            problem, Values(np.where(holds != NONE, values.option, barred), values.bonus), board.seating, budget
        )
    return settled(problem, values, seating, budget)


class _Search:
    """Keeps the best valid seating, by the goals' strict order. Prices come and go in units of one request."""

    def __init__(self, task: Task, first: Ints | None, rng: np.random.Generator, budget: Budget) -> None:
        self.task, self.rng, self.budget = task, rng, budget
        self.best = restored(task.problem, task.goals.values, task.start, budget.share(0.1))
        self.score = self._score(self.best)
        if first is not None:
            self.offer(restored(task.problem, task.goals.values, first, budget.share(0.1)))
        self.bound: int | None = None
        self.gap = np.inf  # in weighted value, between the best seating and the relaxation

    def offer(self, seating: Ints) -> bool:
        if is_better := (score := self._score(seating)) > self.score:
            self.best, self.score = seating, score
        return is_better

    def serve_most(self, prices: Floats, trading: Budget, seats: bool) -> tuple[int, Market]:
        """The proven ceiling on requests served, and the market that proved it. With `seats`, it tries to reach it."""
        problem = self.task.problem
        relaxation = Relaxation(problem, seats_only(problem), market_of(problem, self.best, prices), self.rng)
        ceiling, prices = relaxation.most_served(self.best, trading)
        self.bound = int(problem.wants.sum()) - ceiling
        self._report(0)
        if seats:
            self._evolve(relaxation, 1.0, lambda: served(self.best) >= ceiling, self.budget.share(0.85))
        return ceiling, relaxation.market._replace(price=prices.copy())

    def refine(self, market: Market, trading: Budget) -> Floats:
        """Searches on all the goals, and returns the prices it ended with."""
        problem, goals, weights = self.task.problem, self.task.goals, self.task.goals.weights
        if self.budget.spent:
            return market.price
        market.price[:] *= weights["served"]
        relaxation = Relaxation(problem, goals.values, market, self.rng)
        relaxation.settle(
            0.2 * weights.get("displaced", weights["served" if "kept" in weights else "students"]), trading
        )
        most = relaxation.ceiling(market.price, self.budget, thorough=False)[0]
        # In a large programme, a few places of rank are not worth the wait.
        near = 0.99 * (weights.get("kept", len(problem.wants) / 100) if len(problem.wants) > LARGE else 1.0)
        self._evolve(relaxation, max(weights.values()), lambda: most - goals.weigh(self.score[1:]) < near, self.budget)
        self.gap = most - goals.weigh(self.score[1:])
        prices: Floats = (market.price / weights["served"]).round(9)
        return prices

    def evened(self) -> Ints:
        """The last goal: classes as evenly filled as the others allow."""
        if self.budget.spent:
            return self.best
        even = settled(self.task.problem, self.task.goals.values, self.best, self.budget, crowding=0.02)
        return even if self._score(even) >= self.score else self.best

    def _score(self, seating: Ints) -> tuple[int, ...]:
        problem = self.task.problem
        short = np.maximum(0, problem.least - loads(problem, seating)).sum() if problem.least.any() else 0
        return -int(short), *self.task.goals.score(seating)

    def _report(self, done: float) -> None:
        self.budget.report("search", done, int(self.task.problem.wants.sum()) - served(self.best), self.bound)

    def _evolve(self, relaxation: Relaxation, heaviest: float, enough: Callable[[], bool], budget: Budget) -> None:
        stale = 0
        for generation in range(MOST_GENERATIONS):
            if enough() or stale >= PATIENCE or budget.spent:
                break
            effort = 1 + generation
            seatings = in_parallel(
                partial(self._mended, relaxation, heaviest, effort, budget), self.rng.spawn(POPULATION)
            )
            stale = 0 if sum(map(self.offer, seatings)) else stale + 1
            self._report(generation / MOST_GENERATIONS)

    def _mended(
        self, relaxation: Relaxation, heaviest: float, effort: int, budget: Budget, rng: np.random.Generator
    ) -> Ints:
        """A week for each student from their mix. Faults that outlast the cooling cannot cancel, so the toll rises."""
        problem, price = self.task.problem, relaxation.market.price
        board, plan = board_of(problem, relaxation.draw(rng), price, rng)
        links = effort * (1000 + 20 * int(np.abs(board.load - problem.capacity)[price > 0].sum()))
        heats = cloud(rng, 0.04, 0.02, 6)
        tolls = [*(2 * heats), *0.04 * 3.0 ** np.arange(1, np.log(25 * heaviest) / np.log(3))]
        for stage, (toll, heat) in enumerate(zip_longest(tolls, heats, fillvalue=heats[-1])):
            board.dials[:] = toll, heat, DRIFT * toll, 2 * toll, 0
            allowed, faults = budget.share(1 / (len(tolls) + 1 - stage)), 1
            for done in range(0, links, LINKS):
                if faults and not allowed.spent:
                    faults = follow_chains(problem, relaxation.values, board, plan, min(LINKS, links - done))
            if not faults:
                break
        return settled(problem, self.task.goals.values, board.seating, budget)
