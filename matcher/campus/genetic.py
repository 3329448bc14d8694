"""The team-teaching paper's genetic algorithm, with its operators and parameters.

A chromosome is an order of the meetings. The nth gene stands for the nth share of the week, and its meeting takes the
first clash-free place from there on. The paper leaves that decoding open.
"""

import numpy as np

from matcher.campus.grid import Campus, Grid, find_room, move
from matcher.campus.search import Draft, draft_of
from matcher.search.arrays import NONE, Ints
from matcher.search.budget import Budget
from matcher.search.compiled import kernel, step, wide

POPULATION = 50
CROSSOVER = 0.4
MUTATION = 0.008  # for each gene
GENERATIONS = 1000


@step
def _is_clear(campus: Campus, grid: Grid, meeting: int, start: int) -> bool:
    for period in range(start, start + campus.length[meeting]):
        for at in range(campus.people.first[meeting], campus.people.first[meeting + 1]):
            if grid.attends[period, campus.people.items[at]] != NONE:
                return False
        for at in range(campus.semesters.first[meeting], campus.semesters.first[meeting + 1]):
            if grid.parallel[period, campus.semesters.items[at]] >= campus.cap[campus.semesters.items[at]]:
                return False
    return True


@kernel
def lay_out(campus: Campus, grid: Grid, order: Ints, starts: Ints) -> None:
    """Clears the grid, then gives each meeting in turn its first free start from its own of `starts`, if it has any."""
    for meeting in range(len(order)):
        grid.journal[0, 0] = 0
        move(campus, grid, meeting, wide(NONE), wide(NONE))
    days = grid.load.shape[1]
    for n in range(len(order)):
        meeting = wide(order[n])
        first, last = campus.starts.first[meeting * days], campus.starts.first[(meeting + 1) * days]
        skip = 0
        while first + skip < last and campus.starts.items[first + skip] < starts[n]:
            skip += 1
        for at in range(last - first):
            start = wide(campus.starts.items[first + (skip + at) % (last - first)])
            if _is_clear(campus, grid, meeting, start):
                grid.journal[0, 0] = 0
                room = find_room(campus, grid, meeting, start)
                if room != NONE:
                    move(campus, grid, meeting, start, room)
                    break


def evolve(campus: Campus, grid: Grid, rng: np.random.Generator, budget: Budget) -> Draft:
    count = len(campus.length)
    starts = (np.arange(count) * len(campus.day) // count).astype(np.int32)

    def grown(order: Ints) -> Draft:
        lay_out(campus, grid, order, starts)
        return draft_of(campus, grid)

    population = [rng.permutation(count).astype(np.int32) for _ in range(POPULATION)]
    best, elite = grown(population[0]), population[0]
    for generation in range(GENERATIONS):
        drafts = [grown(order) for order in population if not budget.spent]
        ranked = sorted(range(len(drafts)), key=lambda n: drafts[n].cost)
        if ranked and drafts[ranked[0]].cost < best.cost:
            best, elite = drafts[ranked[0]], population[ranked[0]]
        if budget.spent:
            break
        budget.report("search", generation / GENERATIONS, best.cost[0])
        fitness = np.arange(POPULATION, 0, -1)  # linear in rank, for the roulette wheel
        parents = [population[n] for n in rng.choice(ranked, POPULATION, p=fitness / fitness.sum())]
        population = [elite, *(_child(parents[n], parents[n ^ 1], rng) for n in range(1, POPULATION))]
    return best


def _child(first: Ints, second: Ints, rng: np.random.Generator) -> Ints:
    """One-point order crossover, then swap mutation."""
    head = first[: rng.integers(len(first)) if rng.random() < CROSSOVER else len(first)]
    child = np.concatenate((head, second[~np.isin(second, head)]))
    for a, b in rng.integers(len(child), size=(rng.binomial(len(child), MUTATION), 2)):
        child[a], child[b] = child[b], child[a]
    return child
