"""A student's turn: the best course on their list that can be added while all earlier picks stand."""

from typing import NamedTuple

import numpy as np

from matcher.drafting.room import FOUND, IMPOSSIBLE, LONGEST, TOO_SHORT, UNSURE, WORK, Trail, clashing, search
from matcher.drafting.table import PART, Table, close, record, seat, use_range
from matcher.search.arrays import NONE, Flags, Ints
from matcher.search.compiled import kernel, step, wide
from matcher.ways.problem import Problem

THOROUGH = 8  # the search that misses nothing may do one part in so many of the work


class Turns(NamedTuple):
    """Only requests with an `allowed` option are tried, and only those options are taken without a search."""

    allowed: Flags  # by option
    next_request: Ints  # by student
    courses_left: Ints
    credits_left: Ints
    endings: Ints  # how many tries ended in each way
    spare: Ints  # room for a number for each thing


@step
def _emptiest(problem: Problem, table: Table, trail: Trail, turns: Turns, request: int) -> int:
    """The option that fits as things stand and whose fullest class is least full. Reserved seats go first."""
    best, lowest = wide(NONE), np.inf
    for option in range(problem.first_option[request], problem.first_option[request + 1]):
        share = 0.0 if turns.allowed[option] else np.inf
        for use in use_range(problem, wide(option)):
            thing = problem.uses[use]
            if table.load[thing] >= problem.capacity[thing]:
                share = np.inf
            elif table.kind[thing] >= PART:
                share = max(share, (table.load[thing] + 1) / problem.capacity[thing])
        if share < lowest and clashing(problem, table, trail, request, wide(option), np.bool_(False)) == NONE:
            best, lowest = wide(option), share
    return best


@step
def _try(problem: Problem, table: Table, trail: Trail, turns: Turns, request: int, work: int) -> int:
    option, ending, moves, longest = _emptiest(problem, table, trail, turns, request), wide(TOO_SHORT), wide(0), wide(1)
    if option != NONE:
        seat(problem, table, request, option)
        trail.request[0], ending, moves = request, FOUND, 1
    trail.counts[WORK], is_quick = work, True
    while is_quick and ending != FOUND and ending != IMPOSSIBLE:
        is_quick = ending == TOO_SHORT and longest < LONGEST
        longest = min(LONGEST, longest + (longest + 1) // 2) if is_quick else LONGEST
        if not is_quick:
            trail.counts[WORK] = work // THOROUGH
        ending, moves = search(problem, table, trail, request, longest, is_quick)
    for level in range(1, moves):
        record(problem, table, wide(trail.request[level]))
    for level in range(moves):
        record(problem, table, wide(trail.request[level]))
        trail.has_moved[trail.request[level]] = False
    if moves:
        thing, is_full = 0, False
        for use in use_range(problem, wide(table.seating[request])):
            thing = problem.uses[use]
            is_full |= table.load[thing] >= problem.capacity[thing]
        if is_full:
            close(problem, table, wide(problem.course[thing]), turns.spare)
    return wide(UNSURE) if ending == TOO_SHORT else ending


@kernel
def take_turns(problem: Problem, table: Table, trail: Trail, turns: Turns, students: Ints, work: int) -> None:
    """Each try may weigh about `work` moves. A course that did not fit is not tried again: later picks free nothing."""
    for student in students:
        while turns.next_request[student] < problem.first_request[student + 1]:
            request, is_allowed = wide(turns.next_request[student]), False
            turns.next_request[student] += 1
            for option in range(problem.first_option[request], problem.first_option[request + 1]):
                is_allowed |= turns.allowed[option]
            if (
                is_allowed
                and table.seating[request] == NONE
                and problem.credits[request] <= turns.credits_left[student]
            ):
                ending = _try(problem, table, trail, turns, request, work)
                turns.endings[ending] += 1
                if ending == FOUND:
                    turns.courses_left[student] -= 1
                    turns.credits_left[student] -= problem.credits[request]
                    break
