"""The default method: independent annealers, each of which places the meetings and then evens out the days."""

from collections.abc import Iterator
from itertools import count as count_from
from typing import NamedTuple

import numpy as np

from matcher.campus.grid import Campus, Grid
from matcher.campus.moves import even_days, place, pushing_of
from matcher.search.annealing import cloud, in_parallel
from matcher.search.arrays import NONE, Ints
from matcher.search.budget import Budget
from matcher.search.compiled import stream

POPULATION = 2
TURNS = 2000  # of placing, between two looks at the clock
PATIENCE = 10_000  # turns a meeting without placing more
MOST_TURNS = 6_000_000
STEPS = 400
MOST_WORK = 500_000  # moves at one temperature
HOT, COLD = 0.8, 0.07


class Draft(NamedTuple):
    """`cost` is the meetings left out, then the variance."""

    cost: tuple[int, float]
    start: Ints
    room: Ints


def draft_of(campus: Campus, grid: Grid) -> Draft:
    variance = float(grid.load.var(axis=1) @ campus.weight) * grid.load.shape[1]
    return Draft((int(np.count_nonzero(grid.start == NONE)), variance), grid.start.copy(), grid.room.copy())


def anneal(campus: Campus, empty: Grid, floor: tuple[int, float], rng: np.random.Generator, budget: Budget) -> Draft:
    """It stops early on reaching `floor`."""

    def run(member: np.random.Generator) -> Draft:
        return _Annealer(campus, empty, floor, member, budget).run()

    return min(in_parallel(run, rng.spawn(POPULATION)), key=lambda draft: draft.cost)


class _Annealer:
    def __init__(
        self, campus: Campus, empty: Grid, floor: tuple[int, float], rng: np.random.Generator, budget: Budget
    ) -> None:
        self.campus, self.floor, self.rng, self.budget, self.dice = campus, floor, rng, budget, stream(rng)
        self.grid, self.push = Grid._make(part.copy() for part in empty), pushing_of(campus)

    def run(self) -> Draft:
        self._place(self.budget.share(0.8))
        return self._even_out(draft_of(self.campus, self.grid))

    def _place(self, budget: Budget) -> None:
        """Ends on the state that left the fewest out."""
        count, idle, push = len(self.campus.length), 0, self.push
        place(self.campus, self.grid, push, self.dice, count + count // 4, self.floor[0] + 1, 0.0)
        best = [part.copy() for part in (*self.grid, push.out)]
        for temperature in self._placing_temperatures():
            if best[-1][0] <= self.floor[0] or idle >= min(MOST_TURNS, PATIENCE * count) or budget.spent:
                break
            push.grit[:] = 1 if temperature else 1 + 0.99 * (push.grit - 1)
            place(self.campus, self.grid, push, self.dice, TURNS, int(best[-1][0]), temperature)
            idle += TURNS
            if push.out[0] < best[-1][0]:
                best, idle = [part.copy() for part in (*self.grid, push.out)], 0
                budget.report("place", 1 - push.out[0] / count, int(push.out[0]), self.floor[0])
        for part, kept in zip((*self.grid, push.out), best, strict=True):
            part[:] = kept
        budget.report("even", 0, int(push.out[0]), self.floor[0])

    def _placing_temperatures(self) -> Iterator[float]:
        """Ever longer coolings, with spells of no temperature between them, which suit lopsided weeks better."""
        for cycle in count_from():
            steps = round(40 * 1.5**cycle)
            yield from [0.0] * (steps // 5)
            yield from cloud(self.rng, 0.5, 0.17, steps).tolist()

    def _even_out(self, best: Draft) -> Draft:
        """Cools over a fixed number of steps, skipping some if time is short."""
        campus, budget, push = self.campus, self.budget, self.push
        if not len(campus.weight):
            return best
        # One unit is the least that a typical meeting's move can add to the variance.
        unit = 2 * float(campus.length.mean() * campus.weight[campus.people.items].mean())
        work = min(MOST_WORK, 15 * len(campus.length) ** 2)
        temperatures = cloud(self.rng, HOT * unit, COLD * unit, STEPS)
        push.grit[:] = 1
        for step in budget.paced(STEPS):
            done = step / STEPS
            if best.cost[0] == 0 and best.cost[1] <= self.floor[1] + 1e-9:
                break
            push.barred[:], push.clock[1] = 0, 0
            even_days(campus, self.grid, push, self.dice, temperatures[step] * (done < 0.99), unit, work)
            best = min(best, draft_of(campus, self.grid), key=lambda draft: draft.cost)
            budget.report("even", done)
        return best
