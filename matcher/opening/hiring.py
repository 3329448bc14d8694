"""Sets of one course's times, and the best of each to hire at given wages and tips."""

from typing import NamedTuple

import numpy as np

from matcher.opening.menu import Menu
from matcher.search.arrays import NONE, Floats, Ints, ints, offsets
from matcher.search.compiled import kernel


class Sets(NamedTuple):
    """Set n has the pools from first_pool[n], and `options` from first_option[n], which stand request by request."""

    first_pool: Ints
    pools: Ints
    first_option: Ints
    options: Ints
    request: Ints  # by place in `options`
    bit: Ints  # likewise: its pool's place in the set


def sets_of(menu: Menu, most: int) -> Sets:
    """Each course's pools that do not run anyway, `most` at a time, those with the most candidates first."""
    problem, course = menu.problem, ints(menu.task.demand.courses[pool.course] for pool in menu.task.pools)
    pools = np.lexsort((-np.diff(problem.first_candidate), course))
    pools = pools[problem.capacity[pools] == 0]
    bit, number = np.full((2, len(course)), NONE, np.int32)
    bit[pools] = (np.arange(len(pools)) - np.searchsorted(course[pools], course[pools])) % most
    number[pools] = np.cumsum(bit[pools] == 0) - 1
    options = np.flatnonzero(number[problem.pool] != NONE)
    options = options[np.argsort(number[problem.pool[options]], kind="stable")]
    sizes, pool = np.bincount(number[pools]), problem.pool[options]
    first_option = offsets(np.bincount(number[pool], minlength=len(sizes)))
    return Sets(offsets(sizes), ints(pools), first_option, ints(options), problem.request[options], bit[pool])


@kernel
def hire(sets: Sets, tip: Floats, wage: Floats, lost: Floats, hired: Floats, taken: Floats) -> float:
    """Fills in the pools that each set does best to hire and the options then taken. Returns what the sets gain.

    lost[closed] becomes the tips lost, less the wages saved, if the pools with these bits stay closed.
    """
    gained = 0.0
    for n in range(len(sets.first_pool) - 1):
        first, count = sets.first_pool[n], sets.first_pool[n + 1] - sets.first_pool[n]
        start, stop, size = sets.first_option[n], sets.first_option[n + 1], 1 << count
        for closed in range(size):
            lost[closed] = 0
        for bit in range(count):
            lost[1 << bit] = -wage[sets.pools[first + bit]]
            gained -= wage[sets.pools[first + bit]]
        own = start
        for at in range(start, stop):
            own = own if sets.request[own] == sets.request[at] else at
            mine, other, higher, below = tip[sets.options[at]], own, 0, 0.0
            while other < stop and sets.request[other] == sets.request[at]:
                if tip[sets.options[other]] > mine or (tip[sets.options[other]] == mine and other <= at):
                    higher |= 1 << sets.bit[other]
                else:
                    below = max(below, tip[sets.options[other]])
                other += 1
            lost[higher] += mine - below
            gained += mine - below
            taken[sets.options[at]] = higher  # until the best is known
        for bit in range(count):
            half = 1 << bit
            for low in range(0, size, 2 * half):
                for at in range(np.uint64(low), np.uint64(low + half)):
                    lost[at + np.uint64(half)] += lost[at]
        best, least = 0, 0.0
        for closed in range(size):
            if lost[closed] < least:
                best, least = closed, lost[closed]
        gained -= least
        for bit in range(count):
            hired[sets.pools[first + bit]] = 1 - (best >> bit & 1)
        for at in range(start, stop):
            option = sets.options[at]
            taken[option] = tip[option] > 0 and int(taken[option]) & ~best == 1 << sets.bit[at]
    return gained
