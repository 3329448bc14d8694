"""Makes room for one more pick, by moving earlier ones to other classes.

A move leaves *faults*: a clash in the mover's week, or a thing over capacity. The search mends one at a time, by moving
a pick that has not moved yet, and backs up when it cannot. That finds any room there is, but may take for ever.
So quick searches go first, with longer and longer chains: they mend a thing in one way only, and do not return to one
that they could not mend. A search that fails leaves no trace.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcher.drafting.table import Table, may_move, seat, use_range
from matcher.search.arrays import NONE, Flags, Ints
from matcher.search.compiled import routine, step, wide
from matcher.ways.problem import Problem
from matcher.ways.week import clash

LONGEST = 96  # moves in a chain
FOUND, IMPOSSIBLE, TOO_SHORT, UNSURE = range(4)  # how a search ends
WORK, SEARCH = range(2)  # a trail's counts: the moves that may still be weighed, and the number of the search


class Trail(NamedTuple):
    """By level, the fault that is being mended and the move that is being tried."""

    thing: Ints  # NONE for a clash
    holder: Ints  # how many of the thing's holders are still to be tried
    request: Ints
    option: Ints
    excess: Ints  # the use beyond capacity before the move
    is_mended: Flags
    has_moved: Flags  # by request
    seen: NDArray[np.int64]  # by thing: the search that last tried to mend it, and the moves it had left then
    counts: NDArray[np.int64]


def trail_of(problem: Problem) -> Trail:
    thing, holder, request, option, excess = np.zeros((5, LONGEST), np.int32)
    flags = np.zeros(LONGEST, bool), np.zeros(len(problem.student), bool)
    seen, counts = np.zeros(len(problem.capacity), np.int64), np.zeros(2, np.int64)
    return Trail(thing, holder, request, option, excess, *flags, seen, counts)


@routine
def clashing(problem: Problem, table: Table, trail: Trail, request: int, option: int, moved: np.bool_) -> int:
    """Another of the student's picks that clashes with the option, among those that have `moved` or have not."""
    student, pattern = problem.student[request], problem.pattern[problem.way[option]]
    for other in range(problem.first_request[student], problem.first_request[student + 1]):
        is_among = other != request and table.seating[other] != NONE and trail.has_moved[other] == moved
        if is_among and clash(problem, pattern, problem.pattern[problem.way[table.seating[other]]]):
            return wide(other)
    return NONE


@step
def _advance(problem: Problem, table: Table, trail: Trail, level: int) -> bool:
    """On to the level's next move, if it has one."""
    thing, request, option = wide(trail.thing[level]), wide(trail.request[level]), wide(trail.option[level])
    while trail.counts[WORK] > 0:
        option += 1
        if request != NONE and option < problem.first_option[request + 1] and not trail.has_moved[request]:
            trail.counts[WORK] -= 1
            is_open = option != table.picked[request] and may_move(problem, table, request, option, thing)
            if is_open and clashing(problem, table, trail, request, option, np.bool_(True)) == NONE:
                trail.request[level], trail.option[level] = request, option
                return True
        elif trail.holder[level]:
            trail.holder[level] -= 1
            request = wide(table.holders[table.first_holder[thing] + trail.holder[level]])
            option = wide(problem.first_option[request] - 1)
        else:
            break
    return False


@step
def _fault(problem: Problem, table: Table, trail: Trail, level: int, excess: int) -> tuple[int, int]:
    """After the moves up to this level: a pick that clashes, or else the latest thing to go over capacity."""
    for at in range(level, -1, -1):
        other = clashing(problem, table, trail, wide(trail.request[at]), wide(trail.option[at]), np.bool_(False))
        if other != NONE:
            return other, wide(NONE)
        if trail.thing[at] != NONE:  # the moves before it left no clash
            break
    for at in range(level if excess else -1, -1, -1):
        for use in use_range(problem, wide(trail.option[at])):
            if table.load[problem.uses[use]] > problem.capacity[problem.uses[use]]:
                return wide(NONE), wide(problem.uses[use])
    return wide(NONE), wide(NONE)


@step
def _enter(problem: Problem, table: Table, trail: Trail, level: int, request: int, thing: int, excess: int) -> None:
    trail.thing[level], trail.request[level], trail.excess[level], trail.is_mended[level] = (
        thing,
        request,
        excess,
        False,
    )
    trail.holder[level] = 0 if thing == NONE else table.held[thing]
    trail.option[level] = 0 if request == NONE else problem.first_option[request] - 1


@routine
def search(problem: Problem, table: Table, trail: Trail, pick: int, longest: int, is_quick: bool) -> tuple[int, int]:
    """How it ended, and the number of moves on the trail. They are made if room was found."""
    trail.counts[SEARCH] += 1
    level, ending, is_back = wide(0), IMPOSSIBLE, False
    _enter(problem, table, trail, level, pick, wide(NONE), wide(0))
    while level >= 0:
        if is_back:
            request = wide(trail.request[level])
            seat(problem, table, request, wide(table.picked[request]))
            trail.has_moved[request] = False
        if trail.is_mended[level]:
            trail.seen[trail.thing[level]] = 0
            ending = UNSURE if ending == IMPOSSIBLE else ending
        if trail.is_mended[level] or not _advance(problem, table, trail, level):
            level, is_back = level - 1, True
            continue
        request, is_back = wide(trail.request[level]), True
        excess = trail.excess[level] + seat(problem, table, request, wide(trail.option[level]))
        trail.has_moved[request] = True
        other, thing = _fault(problem, table, trail, level, excess)
        if other == NONE and thing == NONE:
            return wide(FOUND), level + 1
        if level + 1 == longest:
            ending = TOO_SHORT
            continue
        if is_quick and thing != NONE:
            for at in range(level + 1):
                trail.is_mended[at] |= trail.thing[at] != NONE and excess < trail.excess[at]
            mark = trail.counts[SEARCH] * LONGEST + longest - level - 1
            if trail.seen[thing] >= mark:
                ending = UNSURE if ending == IMPOSSIBLE else ending
                continue
            trail.seen[thing] = mark
        level, is_back = level + 1, False
        _enter(problem, table, trail, level, other, thing, excess)
    return wide(ending if trail.counts[WORK] > 0 else UNSURE), wide(0)
