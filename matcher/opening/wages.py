"""A tighter ceiling on seats for a small programme, in which each course's times are chosen together.

Tips alone let two half classes serve everyone who is free at either time. So here a course hires classes at a *wage*,
and earns only each student's highest tip among the times that it hires.

Each of a student's limits (one seat a course, one at a time, so many in all) has a *rent*, and they tip all that a seat
is worth beyond its rents and price. Rents, prices and wages follow their excess demand, in ever smaller steps.
"""

import math

import numpy as np

from matcher.opening.hiring import hire, sets_of
from matcher.opening.menu import Menu
from matcher.opening.pricing import Priced, class_prices, tip_prices
from matcher.opening.sellers import Sellers
from matcher.result import Price
from matcher.search.arrays import Floats
from matcher.search.budget import Budget
from matcher.search.integer import Model
from matcher.seating.exact import student_rules
from matcher.seating.trading import ROUNDING

QUICK, THOROUGH = (10, 300), (16, 700)  # the most times in one set, and the rounds
MOST_TRIED = 600_000  # choices of times, in all sets
STEPS = 0.1, 0.0015  # a rent's first and last
PACES = 1.0, 0.003, 8.0  # of rents, prices and wages
MOMENTUM = 0.7
FIRST_WAGE = 0.1  # for each student who could attend


def most_served_at_wages(menu: Menu, price: Floats, rng: np.random.Generator, budget: Budget) -> Priced:
    """It starts from these prices. The menu must have one pool for each course and timeslot."""
    times, rounds = THOROUGH if budget.is_thorough else QUICK
    while times > 1 and (2 ** np.diff(sets_of(menu, times).first_pool)).sum() > MOST_TRIED:
        times -= 1
    fair, problem = _Fair(menu, times, rng), menu.problem
    wage = FIRST_WAGE * np.diff(problem.first_candidate) * (problem.capacity == 0)
    now = np.concatenate([np.zeros(len(fair.limit)), price, wage])
    pace, mean, drift = np.repeat(PACES, (len(fair.limit), len(wage), len(wage))), now.copy(), np.zeros_like(now)
    for count, step in enumerate(np.geomspace(*STEPS, rounds), 1):
        if budget.spent:
            break
        drift += (1 - MOMENTUM) * (fair.excess(now, budget) - drift)
        now = np.maximum(0, now + step * pace * drift)
        mean += min(1, 8 / count) * (now - mean)
    return fair.priced(mean, budget)


class _Fair:
    """Its *terms* are the rents, then each pool's price, then each pool's wage."""

    def __init__(self, menu: Menu, times: int, rng: np.random.Generator) -> None:
        self.menu, self.problem, self.sets, model = menu, menu.problem, sets_of(menu, times), Model()
        student_rules(model, menu.task.demand, self.problem)
        row, option, _ones = map(np.concatenate, zip(*model.entries, strict=True))
        self.limit = np.concatenate(model.limits)
        can_bind = (np.bincount(row, minlength=len(self.limit)) > self.limit)[row]
        self.row, self.option = row[can_bind], option[can_bind]
        self.sellers, self.size = Sellers(menu, rng), menu.supply.size
        self.runs_anyway = self.problem.capacity[self.problem.pool] > 0
        self.lost, self.hired, self.taken = (
            np.zeros(2**times),
            np.zeros(len(self.size)),
            np.zeros(len(self.runs_anyway)),
        )

    def excess(self, terms: Floats, budget: Budget) -> Floats:
        """Demand less supply for each of them, when everyone does what pays best."""
        rent, price, wage = self._split(terms)
        worth = self._worth(rent, price)
        hire(self.sets, worth, wage, self.lost, self.hired, self.taken)
        self.taken[self.runs_anyway] = worth[self.runs_anyway] > 0
        classes = self.sellers.best_classes(wage + self.size * price, budget)
        used = np.bincount(self.row, self.taken[self.option], len(rent))
        seated = np.bincount(self.problem.pool, self.taken, len(price))
        spare = self.problem.capacity + self.size * classes - seated
        return np.concatenate([used - self.limit, -spare, self.hired - classes])

    def priced(self, terms: Floats, budget: Budget) -> Priced:
        """Rents need no rows: the checker finds each student's best week, which gains no more than their sum."""
        rent, price, wage = self._split(terms)
        price, wage, pools, sets = price.clip(max=1).round(6), wage.round(6), self.menu.task.pools, self.sets
        worth = self._worth(rent, price).round(6)
        ceiling = rent @ self.limit + price @ self.problem.capacity + worth[self.runs_anyway].sum()
        ceiling += hire(sets, worth, wage, self.lost, self.hired, self.taken)
        ceiling += self.sellers.most_earned(wage + self.size * price, budget)
        wages = (
            Price.of("wage", *pools[pool][:2], str(n + 1), price=wage[pool])
            for n, own in enumerate(np.split(sets.pools, sets.first_pool[1:-1]))
            for pool in own.tolist()
        )
        rows = *class_prices(pools, price), *tip_prices(self.menu, worth * ~self.runs_anyway), *wages
        return Priced(math.floor(ceiling + ROUNDING), rows)

    def _split(self, terms: Floats) -> list[Floats]:
        return np.split(terms, [len(self.limit), len(self.limit) + len(self.size)])

    def _worth(self, rent: Floats, price: Floats) -> Floats:
        rents = np.bincount(self.option, rent[self.row], len(self.taken))
        worth: Floats = np.maximum(0, 1 - rents - price[self.problem.pool])
        return worth
