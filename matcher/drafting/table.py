"""The picks so far, as arrays, and the things that no later pick can ever have.

Things of one *kind* stand in for each other: the classes of one part, say. A way uses at most one of a kind.
A full thing is *closed* when every way of every holder uses a closed thing of its kind. However the picks change class,
they fill all of those.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from matcher.search.arrays import NONE, Flags, Ints, ints, offsets
from matcher.search.compiled import routine, step, wide
from matcher.ways.catalogue import Catalogue
from matcher.ways.problem import Problem

MOST, PASS, PART = range(3)  # kinds: a quota's cap, a reserved or unreserved seat, and then each part


class Table(NamedTuple):
    """`seating` and `load` follow a search's moves. The rest changes only when a pick is made."""

    seating: Ints
    load: Ints
    picked: Ints  # the seating before the search
    first_holder: Ints  # by thing
    held: Ints
    holders: Ints  # requests, thing by thing
    kind: Ints
    closed: Flags
    first_thing: Ints  # by course
    things: Ints


def table_of(problem: Problem, catalogue: Catalogue) -> Table:
    seating, load = np.full(len(problem.student), NONE, np.int32), np.zeros(len(problem.capacity), np.int32)
    first_holder = offsets(np.minimum(problem.capacity, np.diff(problem.first_asker)[problem.course]))
    return Table(
        seating=seating,
        load=load,
        picked=seating.copy(),
        first_holder=first_holder,
        held=load.copy(),
        holders=np.zeros(first_holder[-1], np.int32),
        kind=_kinds(catalogue),
        closed=problem.capacity <= 0,
        first_thing=offsets(np.bincount(problem.course, minlength=len(problem.first_asker) - 1)),
        things=np.argsort(problem.course, kind="stable").astype(np.int32),
    )


def _kinds(catalogue: Catalogue) -> Ints:
    """The parts of an option are counted from the one with the fewest seats."""
    seats, counted, kinds = Counter[tuple[str, str, str]](), Counter[tuple[str, str]](), {}
    parts = [(t.course, t.classes[0].option, t.classes[0].part) if t.classes else None for t in catalogue.things]
    for part, thing in zip(parts, catalogue.things, strict=True):
        if part:
            seats[part] += thing.capacity
    for part in sorted(seats, key=seats.__getitem__):
        kinds[part] = PART + counted[part[:2]]
        counted[part[:2]] += 1
    return ints(
        kinds[part] if part else MOST if thing.name.startswith(";most;") else PASS
        for part, thing in zip(parts, catalogue.things, strict=True)
    )


@step
def use_range(problem: Problem, option: int) -> range:
    way = problem.way[option]
    return range(problem.first_use[way], problem.first_use[way + 1])


@step
def seat(problem: Problem, table: Table, request: int, option: int) -> int:
    """Gives the request this option, or NONE. Returns by how much that raises the use beyond capacity."""
    excess = 0
    if table.seating[request] != NONE:
        for use in use_range(problem, wide(table.seating[request])):
            excess -= table.load[problem.uses[use]] > problem.capacity[problem.uses[use]]
            table.load[problem.uses[use]] -= 1
    table.seating[request] = option
    if option != NONE:
        for use in use_range(problem, option):
            table.load[problem.uses[use]] += 1
            excess += table.load[problem.uses[use]] > problem.capacity[problem.uses[use]]
    return excess


@step
def _has_closed(problem: Problem, table: Table, option: int, kind: int) -> bool:
    found = False
    if option != NONE:
        for use in use_range(problem, option):
            found |= table.closed[problem.uses[use]] and table.kind[problem.uses[use]] == kind
    return found


@step
def may_move(problem: Problem, table: Table, request: int, option: int, leaving: int) -> bool:
    """Whether the option does without the thing it is `leaving`, and needs nothing that is closed to the request."""
    for use in use_range(problem, option):
        thing = problem.uses[use]
        if thing == leaving or problem.capacity[thing] <= 0:
            return False
        if table.closed[thing] and not _has_closed(
            problem, table, wide(table.picked[request]), wide(table.kind[thing])
        ):
            return False
    return True


@routine
def record(problem: Problem, table: Table, request: int) -> None:
    """Takes the request off the holders' lists of its picked option; or, if it is on none, onto those of its seat."""
    if table.picked[request] == NONE:
        table.picked[request] = table.seating[request]
        for use in use_range(problem, wide(table.picked[request])):
            thing = problem.uses[use]
            table.holders[table.first_holder[thing] + table.held[thing]] = request
            table.held[thing] += 1
        return
    for use in use_range(problem, wide(table.picked[request])):
        thing = problem.uses[use]
        table.held[thing] -= 1
        at = last = table.first_holder[thing] + table.held[thing]
        while table.holders[at] != request:
            at -= 1
        table.holders[at] = table.holders[last]
    table.picked[request] = NONE


@routine
def close(problem: Problem, table: Table, course: int, spare: Ints) -> None:
    """Closes all the course's full things, and opens again each that has a holder with a way out."""
    count = 0
    for at in range(table.first_thing[course], table.first_thing[course + 1]):
        thing = table.things[at]
        if not table.closed[thing] and table.load[thing] >= problem.capacity[thing]:
            table.closed[thing], spare[count] = True, thing
            count += 1
    is_changing = True
    while is_changing:
        is_changing = False
        for n in range(count):
            thing = spare[n]
            at = table.first_holder[thing] + table.held[thing]
            while table.closed[thing] and at > table.first_holder[thing]:
                at -= 1
                request = table.holders[at]
                for option in range(problem.first_option[request], problem.first_option[request + 1]):
                    if not _has_closed(problem, table, wide(option), wide(table.kind[thing])):
                        table.closed[thing], is_changing = False, True
                        break
