"""Annealing by pairwise interchange. Every state is a valid seating, and a move takes constant time.

A move gives one request a seat. Whoever has to give way is re-seated elsewhere if a seat fits,
and each seat that falls free is offered to an unserved request.
"""

import math

import numpy as np

from matcher.search.arrays import NONE, Floats, Ints, Words
from matcher.search.compiled import between, kernel, step, uniform
from matcher.seating.board import Board, clashing, fits, someone_seated, someone_waiting, toggle
from matcher.seating.goals import Values
from matcher.seating.problem import Problem

MOST_DISPLACED = 3
TRIES = 3


def journal() -> Ints:
    """Room for the options that one move toggles."""
    return np.zeros(32, np.int32)


@step
def _in_the_way(problem: Problem, board: Board, dice: Words, option: int) -> int:
    """A taken option that keeps this one from being taken, or NONE."""
    request, pool = problem.request[option], problem.pool[option]
    student = problem.student[request]
    if board.seating[request] != NONE:
        return board.seating[request]  # type: ignore[no-any-return]
    blocker = clashing(problem, board, option)
    while blocker == NONE and board.held[student] >= problem.wants[student]:
        blocker = board.seating[between(dice, problem.first_request[student], problem.first_request[student + 1])]
    if blocker == NONE and board.load[pool] >= problem.capacity[pool]:
        return someone_seated(board, dice, pool)
    return blocker


@step
def _replacement(problem: Problem, board: Board, dice: Words, lost: int, reseat: bool) -> int:
    """Another seat for the request that lost this option, or else another request for its seat; or NONE."""
    request = problem.request[lost]
    for _try in range(TRIES):
        if reseat:
            option = between(dice, problem.first_option[request], problem.first_option[request + 1])
        else:
            option = someone_waiting(board, dice, problem.pool[lost])
        if option != NONE and fits(problem, board, option):
            return option
    return NONE


@kernel
def interchange(
    problem: Problem, values: Values, board: Board, dice: Words, toggled: Ints, temperatures: Floats, moves: int
) -> float:
    """Tries `moves` moves at each temperature, and returns the value gained."""
    gained = 0.0
    for move in range(len(temperatures) * moves):
        option = between(dice, 0, len(problem.pool))
        request = problem.request[option]
        hopeless = problem.capacity[problem.pool[option]] == 0 or problem.wants[problem.student[request]] == 0
        if board.seating[request] == option or hopeless:
            continue
        count, gain = 0, 0.0
        while count <= MOST_DISPLACED and (count == 0 or toggled[count - 1] != option):
            blocker = _in_the_way(problem, board, dice, option)
            toggled[count] = option if blocker == NONE else blocker
            gain += toggle(problem, values, board, toggled[count])
            count += 1
        seated = toggled[count - 1] == option
        for turn in range(2 * (count - 1) if seated else 0):
            other = _replacement(problem, board, dice, toggled[turn // 2], turn % 2 == 0)
            if other != NONE:
                toggled[count] = other
                gain += toggle(problem, values, board, other)
                count += 1
        if seated and (gain >= 0 or uniform(dice) < math.exp(gain / temperatures[move // moves])):
            gained += gain
        else:
            for undo in range(count - 1, -1, -1):
                toggle(problem, values, board, toggled[undo])
    return gained


@kernel
def settle(problem: Problem, values: Values, board: Board, order: Ints) -> None:
    """Makes any board valid and leaves no free seat that fits, taking options in the given order, best first."""
    for at in range(len(order) - 1, -1, -1):
        option = order[at]
        request, pool = problem.request[option], problem.pool[option]
        student = problem.student[request]
        if board.seating[request] == option and (
            board.load[pool] > problem.capacity[pool]
            or board.held[student] > problem.wants[student]
            or clashing(problem, board, option) != NONE
        ):
            toggle(problem, values, board, option)
    for at in range(len(order)):
        if fits(problem, board, order[at]):
            toggle(problem, values, board, order[at])


@kernel
def even_out(problem: Problem, values: Values, board: Board) -> int:
    """Re-seats people in emptier pools of the same course where no other goal minds, and returns how many.

    Each such move lowers the sum of load^2 / capacity.
    """
    count = 0
    for option in range(len(problem.pool)):
        held = board.seating[problem.request[option]]
        if held != NONE and values.option[option] >= values.option[held]:
            old, new = problem.pool[held], problem.pool[option]
            emptier = (2 * board.load[new] + 1) * problem.capacity[old] < (2 * board.load[old] - 1) * problem.capacity[
                new
            ]
            if emptier and board.load[new] < problem.capacity[new] and clashing(problem, board, option) == NONE:
                toggle(problem, values, board, held)
                toggle(problem, values, board, option)
                count += 1
    return count


@kernel
def vacate(problem: Problem, values: Values, board: Board, pool: int, seats: int) -> bool:
    """Takes so many seats from a pool if enough of its people can sit elsewhere at no cost to any goal.

    Otherwise nobody moves.
    """
    end = board.first[pool] + board.load[pool]
    for at in range(end - 1, board.first[pool] - 1, -1):
        held = board.queue[at]
        request = problem.request[held]
        for option in range(problem.first_option[request], problem.first_option[request + 1]):
            other = problem.pool[option]
            if (
                board.load[pool] > problem.capacity[pool] - seats
                and other != pool
                and values.option[option] >= values.option[held]
                and board.load[other] < problem.capacity[other]
                and clashing(problem, board, option) == NONE
            ):
                toggle(problem, values, board, held)
                toggle(problem, values, board, option)
                break
    if board.load[pool] > problem.capacity[pool] - seats:
        for at in range(board.first[pool] + board.load[pool], end):  # those who left are next in the queue
            left = board.queue[at]
            toggle(problem, values, board, board.seating[problem.request[left]])
            toggle(problem, values, board, left)
        return False
    problem.capacity[pool] -= seats
    return True
