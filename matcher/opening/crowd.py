"""Students following a changing set of classes.

Capacity is soft here. A pool that is over by e costs max(0, price + stiffness * e)^2 / (2 * stiffness), and so does
a course as a whole, so a few students planning afresh tell what a full reseating would.
"""

from typing import NamedTuple

import numpy as np

from matcher.search.arrays import NONE, Floats, Ints, Words
from matcher.search.compiled import between, kernel, routine, step, wide
from matcher.seating.board import Board, someone_seated, toggle
from matcher.seating.goals import Values, for_holding
from matcher.seating.problem import Problem
from matcher.seating.week import Planner, best_week

NODES = 200
MOST_ASKED = 1500


class Crowd(NamedTuple):
    """A *limit* is a pool, or after the pools a course."""

    course: Ints  # by pool: its course's limit
    price: Floats  # by limit
    stiffness: Floats
    excess: Floats
    journal: Ints  # the options toggled since it was last emptied
    tally: Ints  # the journal's length, and the weeks planned


@step
def _strain(crowd: Crowd, limit: int, change: float) -> float:
    """Changes a limit's excess, and returns what that costs."""
    before = max(0.0, crowd.price[limit] + crowd.stiffness[limit] * crowd.excess[limit])
    crowd.excess[limit] += change
    after = max(0.0, crowd.price[limit] + crowd.stiffness[limit] * crowd.excess[limit])
    return float((after * after - before * before) / (2 * crowd.stiffness[limit]))


@step
def strain(crowd: Crowd, pool: int, change: float) -> float:
    return _strain(crowd, pool, change) + _strain(crowd, wide(crowd.course[pool]), change)


@step
def _cost(crowd: Crowd, limit: int, own: bool) -> float:
    """What one seat within this limit costs a student, who may hold one already."""
    return float(max(0.0, crowd.price[limit] + crowd.stiffness[limit] * (crowd.excess[limit] + 0.5 - own)))


@step
def flip(problem: Problem, values: Values, board: Board, crowd: Crowd, option: int) -> float:
    leaves = board.seating[problem.request[option]] == option
    return toggle(problem, values, board, option) - strain(crowd, wide(problem.pool[option]), -1.0 if leaves else 1.0)


@routine
def follow(problem: Problem, values: Values, board: Board, crowd: Crowd, plan: Planner, student: int) -> float:
    """The student takes their best week at the going prices. Returns the gain."""
    first, last = problem.first_request[student], problem.first_request[student + 1]
    base, held = problem.first_option[first], for_holding(values, student, board.held[student])
    crowd.tally[1] += 1
    for option in range(base, problem.first_option[last]):
        pool, seat = wide(problem.pool[option]), board.seating[problem.request[option]]
        gain = -1e6
        if problem.capacity[pool] > 0:
            gain = (
                values.option[option]
                - _cost(crowd, pool, seat == option)
                - _cost(crowd, wide(crowd.course[pool]), seat != NONE)
            )
        plan.gain[option - base] = gain
        if seat == option:
            held += gain
    floor = held + 1e-4
    if best_week(problem, plan, student, values, floor, 1e-3, wide(NODES))[0] <= floor:
        return 0.0
    gained = 0.0
    for request in range(first, last):
        old, new = board.seating[request], plan.best[request - first]
        for turn in range(2 if old != new else 0):
            option = new if turn else old
            if option != NONE:
                gained += flip(problem, values, board, crowd, option)
                crowd.journal[crowd.tally[0]] = option
                crowd.tally[0] += 1
    return gained


@step
def has_room_to_note(crowd: Crowd, plan: Planner) -> bool:
    return bool(crowd.tally[0] + 2 * len(plan.best) < len(crowd.journal))


@routine
def resize(
    problem: Problem, values: Values, board: Board, crowd: Crowd, plan: Planner, dice: Words, pool: int, seats: int
) -> float:
    """Adds seats to a pool or takes them away, lets those concerned follow, and returns the gain."""
    problem.capacity[pool] += seats
    gained = -strain(crowd, pool, -float(seats))
    first, count = problem.first_candidate[pool], problem.first_candidate[pool + 1] - problem.first_candidate[pool]
    start = between(dice, 0, count)
    for n in range(min(count, MOST_ASKED + 4 * seats) if seats > 0 else 2 * board.load[pool]):
        if not has_room_to_note(crowd, plan):
            return -np.inf
        if seats > 0:
            request = problem.request[problem.candidates[first + (start + n) % count]]
            student, seat = problem.student[request], board.seating[request]
            content = board.held[student] >= problem.wants[student]
            if seat != NONE and (content or crowd.excess[pool] >= 0 or problem.capacity[pool] > seats):
                if _cost(crowd, wide(problem.pool[seat]), True) <= _cost(crowd, pool, False) + 0.005:
                    continue
            elif seat == NONE and content:
                continue
        elif board.load[pool] == 0 or (problem.capacity[pool] > 0 and (crowd.excess[pool] <= 0 or n > -2 * seats)):
            break
        else:
            student = problem.student[problem.request[someone_seated(board, dice, pool)]]
        gained += follow(problem, values, board, crowd, plan, wide(student))
    return -np.inf if problem.capacity[pool] == 0 and board.load[pool] > 0 else gained


@kernel
def sweep(problem: Problem, values: Values, board: Board, crowd: Crowd, plan: Planner, start: int, count: int) -> None:
    """So many students in turn plan afresh."""
    for n in range(start, start + count):
        crowd.tally[0] = 0
        follow(problem, values, board, crowd, plan, n % len(problem.wants))
