"""The joint-course paper's three methods, with its parameters. They pursue goal 1 alone, and exist to be compared.

All three start from random greedy seatings and change them by the paper's pairwise interchange. The paper gives no
cooling rate and no crossover: here the temperature falls by 1 a step, and a child is its parent after one interchange.
"""

from collections.abc import Callable

import numpy as np

from matcher.search.arrays import NONE, Floats, Ints, Words
from matcher.search.budget import Budget
from matcher.search.compiled import between, kernel, step, stream
from matcher.seating.board import Board, board_of, fits, toggle
from matcher.seating.goals import Values
from matcher.seating.interchange import settle
from matcher.seating.problem import Problem
from matcher.seating.relaxation import most_served
from matcher.seating.task import Solution, Task


@step
def _random_request(board: Board, dice: Words, seated: bool) -> int:
    for _try in range(len(board.seating)):
        request = between(dice, 0, len(board.seating))
        if (board.seating[request] != NONE) == seated:
            return request
    return NONE


@step
def _random_fit(problem: Problem, board: Board, dice: Words, request: int, other_than: int) -> int:
    chosen, count = NONE, 0
    for option in range(problem.first_option[request], problem.first_option[request + 1]):
        if option != other_than and fits(problem, board, option):
            count += 1
            if between(dice, 0, count) == 0:
                chosen = option
    return chosen


@kernel
def paper_interchange(problem: Problem, values: Values, board: Board, dice: Words, moves: int) -> None:
    """Algorithm 1: a random served request moves to another class, and then a random unserved one tries for a seat."""
    for _move in range(moves):
        request = _random_request(board, dice, True)
        if request == NONE:
            return
        held = board.seating[request]
        toggle(problem, values, board, held)
        other = _random_fit(problem, board, dice, request, held)
        toggle(problem, values, board, held if other == NONE else other)
        waiting = NONE if other == NONE else _random_request(board, dice, False)
        seat = NONE if waiting == NONE else _random_fit(problem, board, dice, waiting, NONE)
        if seat != NONE:
            toggle(problem, values, board, seat)


class _Breeder:
    def __init__(self, task: Task, rng: np.random.Generator, budget: Budget) -> None:
        self.task, self.rng, self.budget, self._dice = task, rng, budget, stream(rng)

    def population(self, size: int) -> list[Board]:
        return [self.newborn() for n in range(size) if not (n and self.budget.spent)]

    def newborn(self) -> Board:
        """Requests in random order, each into a random class that fits."""
        problem = self.task.problem
        turn = self.rng.permutation(len(problem.student))[problem.request] + self.rng.random(len(problem.pool))
        board = board_of(problem, self.task.goals.values, self.task.start)
        settle(problem, self.task.goals.values, board, np.argsort(turn).astype(np.int32))
        return board

    def changed(self, board: Board, moves: int = 1) -> Board:
        if self.budget.spent:
            return board
        child = Board(*(part.copy() for part in board))
        paper_interchange(self.task.problem, self.task.goals.values, child, self._dice, moves)
        return child


def _fitness(board: Board) -> int:
    return int(board.load.sum())


def _annealing(breeder: _Breeder) -> list[Board]:
    """5 solutions, 10 moves at each temperature from 100 to 50. The move never loses a seat, so all are accepted."""
    return [breeder.changed(board, 10 * (100 - 50)) for board in breeder.population(5)]


def _genetic(breeder: _Breeder) -> list[Board]:
    """10 individuals for 100 generations; the better half survive and breed."""
    population = breeder.population(10)
    for _ in range(100):
        parents = sorted(population, key=_fitness, reverse=True)[:5]
        population = [*map(breeder.changed, parents), *parents]
    return population


def _bee_colony(breeder: _Breeder) -> list[Board]:
    """10 food sources for 50 rounds; one that fails 30 times in a row is left for a new one."""
    sources = breeder.population(10)
    failures, best = [0] * len(sources), sources[0]
    for _ in range(50):
        nectar = 1 / (1 + breeder.task.problem.wants.sum() - np.array([_fitness(board) for board in sources]))
        onlookers = breeder.rng.choice(len(sources), len(sources), p=nectar / nectar.sum()).tolist()
        for n in [*range(len(sources)), *onlookers]:
            tried = breeder.changed(sources[n])
            improved = _fitness(tried) > _fitness(sources[n])
            sources[n], failures[n] = (tried, 0) if improved else (sources[n], failures[n] + 1)
        best = max(best, *sources, key=_fitness)
        for n, count in enumerate(failures):
            if count > 30 and not breeder.budget.spent:
                sources[n], failures[n] = breeder.newborn(), 0
    return [best]


_SEARCHES: dict[str, Callable[[_Breeder], list[Board]]] = {"csa-basic": _annealing, "ga": _genetic, "abc": _bee_colony}


def baseline(name: str, task: Task, prices: Floats, rng: np.random.Generator, budget: Budget) -> Solution:
    """The named method's seating, with any seat that still fits given out, and the same bound as the default's."""
    seating: Ints = task.settled(max(_SEARCHES[name](_Breeder(task, rng, budget.share(0.7))), key=_fitness))
    if "kept" in task.goals.gains:
        seating = max(seating, task.first_seating, key=task.goals.score)
    ceiling, prices, _ = most_served(task.problem, seating, prices, rng, budget)
    return Solution(seating, ceiling, prices, prices)
