"""The search under rules: chains, steered by the market's prices."""

import numpy as np

from matcher.search.arrays import NONE, Floats, Ints
from matcher.search.budget import Budget
from matcher.seating.exact import REPAIR_NODES, TINY
from matcher.seating.goals import Values, served
from matcher.seating.steering import Enough, Market, Steering, tolls_and_heats
from matcher.seating.task import Solution
from matcher.ways.chains import FORBIDDING, NODES, WRITTEN, board_of, fill, follow_chains, sweep
from matcher.ways.exact import exactly
from matcher.ways.problem import Problem, loads
from matcher.ways.relaxation import Relaxation, market_of
from matcher.ways.task import Task

DRIFT = 0.005  # of the toll, by which each link nudges a price
LINKS = 1000  # between two looks at the clock
MOST_ROUNDS = 4
BATCH = 256  # students between two looks at the clock
SMALL = 3000  # options: up to here, integer programming closes whatever gap is left above the tickets


def search(
    task: Task, first: Ints | None, prices: Floats, is_exact: bool, rng: np.random.Generator, budget: Budget
) -> Solution:
    """`first` is a seating to start from, which is needed if some class has a least size."""
    found, options = _Search(task, first, rng, budget), len(task.problem.way)
    if is_exact:
        ceiling, proving, _market = found.serve_most(prices, budget.share(0.2), seats=False)
        prices = proving
    else:
        ceiling, prices, proving = found.run(prices)
    if is_exact or (options <= SMALL and found.is_open(ceiling, "tickets" if options <= TINY else "rank")):
        outcome = exactly(task, (), budget, None if is_exact else REPAIR_NODES)
        ceiling = int(min(ceiling, outcome.ceiling))
        found.offer(found.best if outcome.seating is None else outcome.seating)
    return Solution(evened(task, found.best, budget), ceiling, prices, proving)


def steered(task: Task, first: Ints, rng: np.random.Generator, budget: Budget) -> Ints:
    """The chains' seating alone, which is close enough to compare choices of classes by."""
    return _Search(task, first, rng, budget).glance()


def evened(task: Task, seating: Ints, budget: Budget) -> Ints:
    """Classes as evenly filled as the goals allow."""
    problem, goals = task.problem, task.goals
    for values in goals.for_evening(seating) if not budget.spent else ():
        even = settled(problem, values, seating, budget, crowding=0.02)
        if np.array_equal(even == NONE, seating == NONE) and _shortfall(problem, even) <= _shortfall(problem, seating):
            seating = even
    board, _plan = board_of(problem, seating, np.zeros(len(problem.capacity)), np.random.default_rng(0))
    fill(problem, goals.values, board)
    return board.seating


def _shortfall(problem: Problem, seating: Ints) -> int:
    """The students that classes lack of their least size."""
    return int(np.maximum(0, problem.least - loads(problem, seating)).sum()) if problem.least.any() else 0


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


class _Search(Steering):
    def __init__(self, task: Task, first: Ints | None, rng: np.random.Generator, budget: Budget) -> None:
        self.problem, values = task.problem, task.goals.values
        super().__init__(task.goals, restored(self.problem, values, task.start, budget.share(0.1)), rng, budget)
        if first is not None:
            self.offer(restored(self.problem, values, first, budget.share(0.1)))

    def _score(self, seating: Ints) -> tuple[int, ...]:
        return -_shortfall(self.problem, seating), *self.goals.score(seating)

    def _market(self, values: Values, prices: Floats) -> Market:
        return Relaxation(self.problem, values, market_of(self.problem, self.best, prices), self.rng)

    def _member(self, market: Market, enough: Enough, effort: int, budget: Budget, rng: np.random.Generator) -> Ints:
        problem, price = self.problem, market.market.price
        board, plan = board_of(problem, market.draw(rng), price, rng)
        stages = tolls_and_heats(market, rng)
        for stage, (toll, heat) in enumerate(stages):
            board.dials[:] = toll, heat, DRIFT * toll, 2 * toll, 0
            links = effort * (1000 + 20 * int(np.abs(board.load - problem.capacity)[price > 0].sum()))
            allowed, faults = budget.share(1 / (len(stages) + 1 - stage)), 1
            for done in range(0, links, LINKS):
                if faults and not allowed.spent:
                    faults = follow_chains(problem, market.values, board, plan, min(LINKS, links - done))
            if not faults:
                break
        return settled(problem, self.goals.values, board.seating, budget)
