"""Annealing over which classes run.

A *switch* gives a lecturer a new class in place of one of theirs, and perhaps gives that one to a colleague in place
of one of theirs, and so on. What opening or closing a class in each pool gained when it was last tried screens the
switches, so that students are only troubled for promising ones.
"""

import math
from typing import NamedTuple

import numpy as np

from matcher.opening.crowd import Crowd, flip, resize, strain
from matcher.opening.menu import Supply
from matcher.search.arrays import NONE, Flags, Floats, Ints, Words
from matcher.search.compiled import between, kernel, routine, step, uniform, wide
from matcher.seating.board import Board
from matcher.seating.goals import Values
from matcher.seating.problem import Problem
from matcher.seating.week import Planner
from matcher.teaching.compiled_limits import BARRED, Teaching, give, obstacle, take_back
from matcher.teaching.duties import Duties

MOST_CHANGES = 48
DOUBT = 0.3  # seats by which a forecast is typically out; more when a course only changes its time
PROPOSALS_A_WEEK = 4  # about what screening a switch costs, against planning one week


class Choice(NamedTuple):
    chosen: Flags  # by duty
    worth: Floats  # what it gains of itself
    opening: Floats  # by pool: the last gain seen from one more class
    closing: Floats  # and from one fewer
    net: Ints  # the classes that the switch under way adds
    changed: Ints  # the duties that it has toggled; changed[0] is their number
    resized: Ints  # the pools that it has resized, and by how many seats; likewise


def choice_of(supply: Supply, worth: Floats) -> Choice:
    pools, chosen = len(supply.size), np.zeros(len(supply.pool), bool)
    changed, resized = np.zeros((2, 2 * MOST_CHANGES + 2), np.int32)
    return Choice(
        chosen, worth, supply.size.astype(float), np.zeros(pools), np.zeros(pools, np.int32), changed, resized
    )


@step
def _toggle(duties: Duties, teaching: Teaching, supply: Supply, choice: Choice, duty: int) -> None:
    if choice.chosen[duty]:
        take_back(duties, teaching, duty)
    else:
        give(duties, teaching, duty)
    choice.chosen[duty] = not choice.chosen[duty]
    choice.net[supply.pool[duty]] += 1 if choice.chosen[duty] else -1


@step
def _rival(duties: Duties, supply: Supply, choice: Choice, dice: Words, duty: int, rival: int) -> int:
    """A class of this duty's course that is given: to `rival`, or to anyone if that is NONE."""
    low = high = supply.first[supply.pool[duty]]
    while low > 0 and duties.course[supply.by_pool[low - 1]] == duties.course[duty]:
        low -= 1
    while high < len(supply.by_pool) and duties.course[supply.by_pool[high]] == duties.course[duty]:
        high += 1
    start = between(dice, 0, high - low)
    for n in range(high - low):
        other: int = supply.by_pool[low + (start + n) % (high - low)]
        if choice.chosen[other] and (rival == NONE or duties.lecturer[other] == rival):
            return other
    return BARRED


@routine
def _propose(duties: Duties, teaching: Teaching, supply: Supply, choice: Choice, dice: Words) -> bool:
    """Makes a random switch among the duties alone. It is to be undone if this returns False."""
    duty, dropped, rival, spare = between(dice, 0, len(supply.pool)), NONE, NONE, 0
    while choice.changed[0] < MOST_CHANGES and not choice.chosen[duty]:
        blocker = obstacle(duties, teaching, dice, duty)
        if blocker == BARRED and teaching.teachers[duties.course[duty]] >= duties.max_lecturers[duties.course[duty]]:
            blocker = _rival(duties, supply, choice, dice, duty, rival)
            rival = NONE if blocker == BARRED else duties.lecturer[blocker]
        if blocker == BARRED or (blocker != NONE and supply.fixed[blocker]):
            return False
        choice.changed[0] += 1
        choice.changed[choice.changed[0]] = duty if blocker == NONE else blocker
        _toggle(duties, teaching, supply, choice, wide(choice.changed[choice.changed[0]]))
        if blocker != NONE:
            dropped, spare = blocker, spare + 1
            continue
        spare, lecturer = spare - 1, duties.lecturer[duty]
        for _try in range(8 if spare > 0 else 0):  # several went for one, so the lecturer may have room for more
            duty = between(dice, duties.first[lecturer], duties.first[lecturer + 1])
            if not choice.chosen[duty] and obstacle(duties, teaching, dice, duty) == NONE:
                break
        else:
            if dropped == NONE or uniform(dice) < 0.4:
                return True
            pool = supply.pool[dropped]
            duty, dropped, spare = supply.by_pool[between(dice, supply.first[pool], supply.first[pool + 1])], NONE, 0
    return bool(choice.changed[0] > 0)


@step
def _forecast(duties: Duties, supply: Supply, choice: Choice) -> tuple[float, float, bool]:
    """The switch's gain in the duties themselves, its likely gain in seats, and whether it moves a course in time."""
    own, seats, opened, closed = 0.0, 0.0, NONE, BARRED
    for n in range(1, choice.changed[0] + 1):
        duty = choice.changed[n]
        pool, repeats = supply.pool[duty], 0
        for earlier in range(1, choice.changed[0] + 1):
            repeats += choice.changed[earlier] == duty
        if repeats % 2:
            own += choice.worth[duty] / repeats * (1 if choice.chosen[duty] else -1)
        if choice.net[pool] > 0 and choice.chosen[duty]:
            seats, opened = seats + choice.opening[pool], duties.course[duty]
        elif choice.net[pool] < 0 and not choice.chosen[duty]:
            seats, closed = seats + choice.closing[pool], duties.course[duty]
    return own, seats, opened == closed


@step
def _try_on_students(
    problem: Problem,
    values: Values,
    board: Board,
    crowd: Crowd,
    plan: Planner,
    supply: Supply,
    choice: Choice,
    dice: Words,
) -> float:
    """Resizes the pools that the switch changes, openings before closings, and returns what students gain."""
    gained, count = 0.0, choice.changed[0]
    for turn in range(2 * count):
        pool = wide(supply.pool[choice.changed[1 + turn % count]])
        net = choice.net[pool]
        if net != 0 and (net > 0) == (turn < count) and gained > -np.inf:
            gain = resize(problem, values, board, crowd, plan, dice, pool, net * wide(supply.size[pool]))
            (choice.opening if net > 0 else choice.closing)[pool] = max(gain, -1.0 * supply.size[pool])
            choice.resized[choice.resized[0] + 1], choice.resized[choice.resized[0] + 2] = pool, net
            choice.resized[0] += 2
            choice.net[pool], gained = 0, gained + gain
    return gained


@step
def _unseat(problem: Problem, values: Values, board: Board, crowd: Crowd, supply: Supply, choice: Choice) -> None:
    """Undoes `_try_on_students`."""
    for n in range(crowd.tally[0] - 1, -1, -1):
        flip(problem, values, board, crowd, crowd.journal[n])
    for n in range(1, choice.resized[0], 2):
        pool = wide(choice.resized[n])
        seats = choice.resized[n + 1] * supply.size[pool]
        problem.capacity[pool] -= seats
        strain(crowd, pool, float(seats))


@step
def _remember(choice: Choice) -> None:
    """Going back on a switch would lose what it gained."""
    for n in range(1, choice.resized[0], 2):
        pool = choice.resized[n]
        if choice.resized[n + 1] > 0:
            choice.closing[pool] = -choice.opening[pool]
        else:
            choice.opening[pool] = -choice.closing[pool]


@kernel
def switch_classes(
    problem: Problem,
    values: Values,
    board: Board,
    crowd: Crowd,
    plan: Planner,
    duties: Duties,
    teaching: Teaching,
    supply: Supply,
    choice: Choice,
    dice: Words,
    temperature: float,
    work: int,
) -> None:
    """Tries switches until about `work` weeks have been planned."""
    crowd.tally[1], proposals = 0, 0
    while crowd.tally[1] + proposals // PROPOSALS_A_WEEK < work:
        proposals += 1
        choice.changed[0] = choice.resized[0] = crowd.tally[0] = 0
        needed, gained = temperature * math.log(1 - uniform(dice)) + 1e-9, -np.inf
        if _propose(duties, teaching, supply, choice, dice):
            own, seats, same_course = _forecast(duties, supply, choice)
            if own + seats - DOUBT * (3 if same_course else 1) * math.log(1 - uniform(dice)) > needed:
                gained = own + _try_on_students(problem, values, board, crowd, plan, supply, choice, dice)
        if gained > needed:
            _remember(choice)
        else:
            _unseat(problem, values, board, crowd, supply, choice)
        for n in range(choice.changed[0], 0, -1):
            if gained <= needed:
                _toggle(duties, teaching, supply, choice, wide(choice.changed[n]))
            choice.net[supply.pool[choice.changed[n]]] = 0


@kernel
def start_with(duties: Duties, teaching: Teaching, supply: Supply, choice: Choice, dice: Words, order: Ints) -> None:
    """Gives these duties in turn: the fixed ones always, the others if nothing is in the way."""
    for duty in order:
        if supply.fixed[duty] or obstacle(duties, teaching, dice, wide(duty)) == NONE:
            _toggle(duties, teaching, supply, choice, wide(duty))
            choice.net[supply.pool[duty]] = 0
