"""A ceiling on seats over every allowed choice of classes.

Lecturers join the students' market as sellers. At any prices, no choice of classes seats more than the students'
ceiling plus the most that each lecturer could earn from the seats of one week of classes.

Seat prices alone would let a tenth of a class seat four students whole. So a student may also *tip* for one option,
to every class that opens in its pool. A seat needs a class, so a tip earns what it costs, and the sum holds.
"""

import math

import numpy as np

from matcher.opening.menu import Menu
from matcher.opening.pricing import Priced, class_prices, tip_prices
from matcher.opening.sellers import as_students
from matcher.opening.wages import most_served_at_wages
from matcher.search.arrays import Floats
from matcher.search.budget import Budget
from matcher.seating.goals import Values, seats_only
from matcher.seating.market import market_of
from matcher.seating.problem import empty_seating
from matcher.seating.relaxation import Relaxation
from matcher.seating.trading import MOST_ROUNDS, ROUNDING

STIFFNESS = 0.02
TIP_STEP = 0.02
LOOK_EVERY = 12
WEEKS = 12, 40  # that a student, and a lecturer, can mix
PATIENCE = 4  # looks at the ceiling without a fall worth having
MOST_TIPS = 50_000  # rows of the proof


def most_served_by_any(
    menu: Menu, reached: float, with_wages: bool, rng: np.random.Generator, budget: Budget
) -> Priced:
    """It stops at a ceiling that is known to be `reached`. The menu must have one pool for each course and timeslot."""
    bazaar, lowest, stale = _Bazaar(menu, rng), math.inf, 0
    for _look in range(MOST_ROUNDS // LOOK_EVERY):
        price, tip = bazaar.means()
        ceiling = bazaar.ceiling(price, tip, budget)
        stale = 0 if ceiling < lowest - 0.1 else stale + 1
        if ceiling < lowest:
            lowest, best = ceiling, (price, tip)
        if stale > PATIENCE or lowest + ROUNDING < reached + 1 or budget.spent:
            break
        for _ in range(LOOK_EVERY):
            bazaar.round(budget)
    price, tip = best
    found = Priced(math.floor(lowest + ROUNDING), class_prices(menu.task.pools, price) + tip_prices(menu, tip))
    is_small = len(tip) <= MOST_TIPS // (2 if budget.is_thorough else 4)  # at wages, nearly every option has a tip
    if not (with_wages and is_small) or found.ceiling <= reached or budget.spent:
        return found
    return min(found, most_served_at_wages(menu, price, rng, budget), key=lambda priced: priced.ceiling)


class _Bazaar:
    """Students buy seats and lecturers sell them, at shared prices."""

    def __init__(self, menu: Menu, rng: np.random.Generator) -> None:
        problem, selling, self.size = menu.problem, as_students(menu), menu.supply.size.astype(float)
        market = market_of(problem, empty_seating(problem), np.zeros(len(self.size)), WEEKS[0])
        sellers = market_of(selling, empty_seating(selling), self.size, WEEKS[1])
        sellers = sellers._replace(price=market.price, excess=market.excess, bulk=-self.size)
        self.students = Relaxation(problem, seats_only(problem), market, rng)
        self.lecturers = Relaxation(selling, Values(np.zeros(len(selling.pool)), 0.0), sellers, rng)
        self.tip, self.step = np.zeros((2, len(problem.pool)))
        self.mean_price, self.mean_tip, self.rounds = np.zeros_like(self.size), np.zeros_like(self.tip), 0
        self.runs_anyway = problem.capacity > 0

    def round(self, budget: Budget) -> None:
        problem, selling = self.students.problem, self.lecturers.problem
        self._charge(np.maximum(0, self.tip + self.step))
        self.lecturers.market.rest[:] = 0
        self.lecturers.respond(STIFFNESS, budget)
        self.students.round(STIFFNESS, budget)
        classes = np.bincount(selling.pool, self.lecturers.shares(), len(self.size)) + self.runs_anyway
        self.step = TIP_STEP * (self.students.shares() - classes[problem.pool])
        self.tip = np.maximum(0, self.tip + self.step)
        self.students.market.rest[problem.student[problem.request[self.tip > 0]]] = 0
        self.rounds += 1
        recency = min(1, 6 / self.rounds)
        self.mean_price += recency * (self.students.market.price - self.mean_price)
        self.mean_tip += recency * (self.tip - self.mean_tip)

    def means(self) -> tuple[Floats, Floats]:
        """Prices and tips circle around their best values, so a proof takes their recent means.

        Nobody pays more than 1, so anything above that would only raise the ceiling. The smallest tips are dropped.
        """
        tip = self.mean_tip.clip(max=1).round(4)
        if len(tips := tip[tip > 0]) > MOST_TIPS:
            tip[tip <= np.partition(tips, -MOST_TIPS - 1)[-MOST_TIPS - 1]] = 0
        return self.mean_price.clip(max=1), tip

    def ceiling(self, price: Floats, tip: Floats, budget: Budget) -> float:
        self._charge(tip)
        return (
            self.students.ceiling(price, budget, False)[1]
            + self.lecturers.ceiling(-self.size * price, budget, False)[1]
        )

    def _charge(self, tip: Floats) -> None:
        self.students.values.option[:] = 1 - tip
        earned = np.bincount(self.students.problem.pool, tip, len(self.size))
        self.lecturers.values.option[:] = earned[self.lecturers.problem.pool]
