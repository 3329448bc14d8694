"""A seating that can be changed, and changed back, in constant time."""

from typing import NamedTuple

import numpy as np

from matcher.search.arrays import NONE, Ints, Words
from matcher.search.compiled import between, has_bit, kernel, step, wide
from matcher.seating.goals import Values, bonus_of
from matcher.seating.problem import Problem


class Board(NamedTuple):
    """Invariant: pool p's options stand in `queue` from first[p], the load[p] taken ones first; `place` finds them."""

    seating: Ints
    held: Ints  # by student
    load: Ints  # by pool
    first: Ints
    queue: Ints
    place: Ints  # by option


def board_of(problem: Problem, values: Values, seating: Ints) -> Board:
    held, load = np.zeros_like(problem.wants), np.zeros_like(problem.capacity)
    board = Board(
        np.full_like(seating, NONE),
        held,
        load,
        problem.first_candidate,
        problem.candidates.copy(),
        np.empty_like(problem.candidates),
    )
    _fill(problem, values, board, seating)
    return board


@step
def toggle(problem: Problem, values: Values, board: Board, option: int) -> float:
    """Takes the option, or gives it up if it is taken, and returns the change in value. It checks no rule."""
    request, pool = problem.request[option], problem.pool[option]
    student, leaves = problem.student[request], board.seating[request] == option
    change = -1 if leaves else 1
    edge, place = board.first[pool] + board.load[pool] - leaves, board.place[option]
    other = board.queue[edge]
    board.queue[edge], board.queue[place] = option, other
    board.place[option], board.place[other] = edge, place
    board.seating[request] = NONE if leaves else option
    board.load[pool] += change
    board.held[student] += change
    others = board.held[student] - 1 + leaves
    return change * (values.option[option] + bonus_of(values, wide(student)) * (others == 0) - values.taper * others)  # type: ignore[no-any-return]


@kernel
def _fill(problem: Problem, values: Values, board: Board, seating: Ints) -> None:
    for place in range(len(board.queue)):
        board.place[board.queue[place]] = place
    for option in seating:
        if option != NONE:
            toggle(problem, values, board, option)


@step
def clashing(problem: Problem, board: Board, option: int) -> int:
    """One of the student's seats for another course that overlaps this option, or NONE."""
    own, slot = problem.request[option], problem.slot[problem.pool[option]]
    student = problem.student[own]
    for request in range(problem.first_request[student], problem.first_request[student + 1]):
        held: int = board.seating[request]
        if held != NONE and request != own and has_bit(problem.overlaps, slot, problem.slot[problem.pool[held]]):
            return held
    return NONE


@step
def fits(problem: Problem, board: Board, option: int) -> bool:
    """Whether an unserved request can take this option with nobody giving way."""
    request, pool = problem.request[option], problem.pool[option]
    student = problem.student[request]
    return bool(
        board.load[pool] < problem.capacity[pool]
        and board.seating[request] == NONE
        and board.held[student] < problem.wants[student]
        and clashing(problem, board, option) == NONE
    )


@step
def someone_seated(board: Board, dice: Words, pool: int) -> int:
    """A random taken option of a pool that has one."""
    return board.queue[board.first[pool] + between(dice, 0, board.load[pool])]  # type: ignore[no-any-return]


@step
def someone_waiting(board: Board, dice: Words, pool: int) -> int:
    """A random option of the pool that is not taken, or NONE."""
    start, stop = board.first[pool] + board.load[pool], board.first[pool + 1]
    return board.queue[between(dice, start, stop)] if start < stop else NONE
