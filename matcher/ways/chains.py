"""Turns weeks that fit each student into a seating that fits everyone, steered by prices.

A thing is a *fault* when it is over capacity or under its least, or has a price and room to spare. A link of a chain
lets a student who could mend a fault plan their week afresh, which passes it on, until two faults cancel.
Beyond its capacity a thing costs `toll` more than its price, and within it `toll` less.
"""

from typing import NamedTuple

import numpy as np

from matcher.search.arrays import NONE, Floats, Ints, Words
from matcher.search.compiled import between, kernel, routine, step, stream, uniform, wide
from matcher.seating.goals import Values, for_holding
from matcher.ways.market import fill_gains
from matcher.ways.problem import Problem, loads
from matcher.ways.week import Planner, best_week, clash, planner

NODES = 200
LINKS = 30
TRIES = 300  # at finding someone who could mend a fault
JOURNAL = 4096
FORBIDDING = 1e16  # a toll that nothing is worth
TOLL, HEAT, DRIFT, LURE, CROWD = range(5)  # a board's dials. A thing under its least pays LURE; a full one costs CROWD.
GAIN, OVER, SHORT, WRITTEN = range(4)  # its tallies. The last counts the journal's entries.


class Board(NamedTuple):
    """A seating that is valid for each student. `cost` is always that of one more use of each thing."""

    seating: Ints
    load: Ints
    price: Floats
    cost: Floats
    dials: Floats
    tally: Floats
    journal: Ints  # each change's request, and the option that it had
    dice: Words


def board_of(problem: Problem, seating: Ints, price: Floats, rng: np.random.Generator) -> tuple[Board, Planner]:
    blank = np.zeros(len(price)), np.zeros(5), np.zeros(16), np.zeros((JOURNAL, 2), np.int32)
    return Board(seating.copy(), loads(problem, seating), price.copy(), *blank, stream(rng)), planner(problem)


@step
def _cost(problem: Problem, board: Board, thing: int) -> float:
    if board.load[thing] >= problem.capacity[thing]:
        return float(board.price[thing] + board.dials[TOLL])
    lure = board.dials[LURE] if board.load[thing] < problem.least[thing] else 0.0
    crowding = board.dials[CROWD] * (board.load[thing] + 0.5) / problem.capacity[thing]
    return float(max(0.0, board.price[thing] - board.dials[TOLL]) - lure + crowding)


@routine
def _use(problem: Problem, board: Board, option: int, sign: int) -> None:
    if option != NONE:
        for use in range(problem.first_use[problem.way[option]], problem.first_use[problem.way[option] + 1]):
            thing = problem.uses[use]
            lower = board.load[thing] + min(sign, 0)
            board.tally[OVER] += sign * (lower >= problem.capacity[thing])
            board.tally[SHORT] -= sign * (lower < problem.least[thing])
            board.load[thing] += sign
            board.cost[thing] = _cost(problem, board, thing)


@step
def _is_fault(problem: Problem, board: Board, thing: int) -> bool:
    excess = board.load[thing] - problem.capacity[thing]
    is_wasted = excess < 0 and board.price[thing] > 0.05 * board.dials[HEAT]
    return bool(excess > 0 or is_wasted or board.load[thing] < problem.least[thing])


@step
def _uses(problem: Problem, option: int, thing: int) -> bool:
    found = False
    if option != NONE:
        for use in range(problem.first_use[problem.way[option]], problem.first_use[problem.way[option] + 1]):
            found |= problem.uses[use] == thing
    return found


@routine
def _mender(problem: Problem, board: Board, thing: int) -> int:
    """Someone who uses the thing, if it is over capacity, or else who could and does not. NONE if none turns up."""
    is_over, course = board.load[thing] > problem.capacity[thing], problem.course[thing]
    first, last = problem.first_asker[course], problem.first_asker[course + 1]
    for _try in range(0 if first == last else TRIES if is_over else TRIES // 20):
        request = problem.askers[between(board.dice, first, last)]
        if _uses(problem, board.seating[request], thing):
            if is_over:
                return wide(problem.student[request])
        elif not is_over:
            for option in range(problem.first_option[request], problem.first_option[request + 1]):
                if _uses(problem, option, thing):
                    return wide(problem.student[request])
    return NONE


@routine
def _replan(problem: Problem, values: Values, board: Board, plan: Planner, student: int, nodes: int) -> int:
    """Gives the student their best week, with noise. Returns a thing that this leaves a fault, or NONE."""
    first, last, heat = problem.first_request[student], problem.first_request[student + 1], board.dials[HEAT]
    base, held, before, after = problem.first_option[first], 0.0, wide(0), wide(0)
    for request in range(first, last):
        _use(problem, board, wide(board.seating[request]), wide(-1))
    fill_gains(problem, values, board.cost, plan, student)
    for option in range(problem.first_option[last] - base if heat else 0):
        plan.gain[option] += heat * (uniform(board.dice) - 0.5)
    for request in range(first, last):
        if board.seating[request] != NONE:
            held, before = held + plan.gain[board.seating[request] - base], before + 1
    floor = held + for_holding(values, student, before) + 1e-7 + 1e-15 * abs(held)
    is_better = best_week(problem, plan, student, values, floor, 0.05 * heat, nodes + last - first)[0] > floor
    fault, faults = NONE, 0
    for request in range(first, last):
        old = board.seating[request]
        new = board.seating[request] = plan.best[request - first] if is_better else old
        _use(problem, board, wide(new), wide(1))
        after += new != NONE
        if new != old:
            entry = int(board.tally[WRITTEN]) % JOURNAL
            board.journal[entry, 0], board.journal[entry, 1] = request, old
            board.tally[WRITTEN] += 1
        for sign in range(-1, 2 if old != new else -1, 2):
            option = old if sign < 0 else new
            if option != NONE:
                board.tally[GAIN] += sign * values.option[option]
                for use in range(problem.first_use[problem.way[option]], problem.first_use[problem.way[option] + 1]):
                    if _is_fault(problem, board, problem.uses[use]):
                        faults += 1
                        fault = problem.uses[use] if uniform(board.dice) * faults < 1 else fault
    board.tally[GAIN] += for_holding(values, student, after) - for_holding(values, student, before)
    return wide(fault)


@step
def _reckon(problem: Problem, board: Board) -> None:
    """After the dials or the capacities have changed."""
    board.tally[OVER], board.tally[SHORT] = 0, 0
    for thing in range(len(board.load)):
        board.cost[thing] = _cost(problem, board, thing)
        board.tally[OVER] += max(0, board.load[thing] - problem.capacity[thing])
        board.tally[SHORT] += max(0, problem.least[thing] - board.load[thing])


@kernel
def sweep(problem: Problem, values: Values, board: Board, plan: Planner, students: Ints, nodes: int) -> None:
    """Each of these students plans their week afresh, in turn. With no `nodes` to spare, they plan it greedily."""
    _reckon(problem, board)
    for student in students:
        _replan(problem, values, board, plan, wide(student), nodes)


@kernel
def follow_chains(problem: Problem, values: Values, board: Board, plan: Planner, links: int) -> int:
    """Works on the faults for about so many links, and returns how many it saw last.

    Each link nudges the fault's price, so that no chain circles for ever.
    """
    _reckon(problem, board)
    faults = 1
    while faults and links > 0:
        faults, offset = 0, between(board.dice, 0, len(board.load))
        for n in range(len(board.load)):
            thing = (n + offset) % len(board.load)
            faults += _is_fault(problem, board, thing)
            for _link in range(LINKS):
                if links <= 0 or not _is_fault(problem, board, thing):
                    break
                links -= 1
                nudge = board.dials[DRIFT] * (1 if board.load[thing] > problem.capacity[thing] else -1)
                board.price[thing] = max(0.0, board.price[thing] + nudge)
                board.cost[thing] = _cost(problem, board, thing)
                student = _mender(problem, board, thing)
                passed = NONE if student == NONE else _replan(problem, values, board, plan, student, wide(NODES))
                if passed == NONE and uniform(board.dice) < 0.2:
                    break
                thing = thing if passed == NONE else passed
    return faults


@kernel
def undo(problem: Problem, board: Board) -> None:
    """Takes back the changes in the journal, which must not have overflowed."""
    for entry in range(int(board.tally[WRITTEN]) - 1, -1, -1):
        request = board.journal[entry, 0]
        _use(problem, board, wide(board.seating[request]), wide(-1))
        board.seating[request] = board.journal[entry, 1]
        _use(problem, board, wide(board.seating[request]), wide(1))


@kernel
def fill(problem: Problem, values: Values, board: Board) -> None:
    """Gives out every free seat that is worth having and fits as things stand, which a hurried search may miss."""
    for student in range(len(problem.wants)):
        first, last = problem.first_request[student], problem.first_request[student + 1]
        room, credits = problem.wants[student], problem.most_credits[student]
        for request in range(first, last):
            if board.seating[request] != NONE:
                room, credits = room - 1, credits - problem.credits[request]
        for option in range(problem.first_option[first], problem.first_option[last]):
            request, way = problem.request[option], problem.way[option]
            fits = room > 0 and board.seating[request] == NONE and problem.credits[request] <= credits
            for use in range(problem.first_use[way], problem.first_use[way + 1] if fits else 0):
                fits = fits and board.load[problem.uses[use]] < problem.capacity[problem.uses[use]]
            for other in range(first, last if fits else first):
                if board.seating[other] != NONE:
                    fits = fits and not clash(
                        problem, problem.pattern[way], problem.pattern[problem.way[board.seating[other]]]
                    )
            if fits and values.option[option] > 0:
                board.seating[request], room, credits = option, room - 1, credits - problem.credits[request]
                _use(problem, board, wide(option), wide(1))
