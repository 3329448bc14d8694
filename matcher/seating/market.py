"""The linear relaxation, as a market. Each pool has a price; each student holds a mix of weeks.

In turn, each student shifts weight from their worst week to their best at the going prices, and the price of a pool
follows its excess demand (block Frank-Wolfe on the augmented Lagrangian). At rest, the mixes solve the relaxation
and the prices solve its dual.
"""

from typing import NamedTuple

import numpy as np

from matcher.search.arrays import NONE, Floats, Ints, Words
from matcher.search.compiled import between, kernel, step, wide
from matcher.seating.goals import Values, for_holding
from matcher.seating.problem import Problem, loads
from matcher.seating.week import Planner, best_week

NODES = 2000
PATIENCE = 40


class Market(NamedTuple):
    """The going price of pool p is max(0, price[p] + stiffness * excess[p]), where excess is demand less capacity."""

    price: Floats
    excess: Floats
    bulk: Floats  # the seats that one option takes: 1 for a student; a lecturer gives a class of them
    weeks: Ints  # by request, the option in each of the student's weeks
    weight: Floats  # by student and week; each row adds up to 1
    rest: Ints  # by student: the rounds they may skip


def market_of(problem: Problem, seating: Ints, price: Floats, most_weeks: int = 6) -> Market:
    weeks = np.full((len(seating), most_weeks), NONE, np.int32)
    weight = np.zeros((len(problem.wants), most_weeks))
    weeks[:, 0], weight[:, 0] = seating, 1.0
    excess = (loads(problem, seating) - problem.capacity).astype(float)
    return Market(price.copy(), excess, np.ones(len(price)), weeks, weight, np.zeros(len(weight), np.int32))


@step
def _worth(problem: Problem, market: Market, plan: Planner, student: int, week: int, values: Values) -> float:
    first = problem.first_request[student]
    base, worth, count = problem.first_option[first], 0.0, wide(0)
    for request in range(first, problem.first_request[student + 1]):
        if market.weeks[request, week] != NONE:
            worth += plan.gain[market.weeks[request, week] - base]
            count += 1
    return worth + for_holding(values, student, count)


@step
def _shift(problem: Problem, market: Market, student: int, source: int, target: int, reach: float) -> float:
    """Moves weight from one week to another, as far as the prices it raises and lowers leave it worthwhile."""
    first, last = problem.first_request[student], problem.first_request[student + 1]
    resistance = 1e-12
    for request in range(first, last):
        old, new = market.weeks[request, source], market.weeks[request, target]
        if old != new and old != NONE:
            resistance += market.bulk[problem.pool[old]] ** 2
        if old != new and new != NONE:
            resistance += market.bulk[problem.pool[new]] ** 2
    amount: float = min(market.weight[student, source], reach / resistance)
    for request in range(first, last):
        old, new = market.weeks[request, source], market.weeks[request, target]
        if old != NONE:
            market.excess[problem.pool[old]] -= amount * market.bulk[problem.pool[old]]
        if new != NONE:
            market.excess[problem.pool[new]] += amount * market.bulk[problem.pool[new]]
    market.weight[student, source] -= amount
    market.weight[student, target] += amount
    return amount


@kernel
def trade(
    problem: Problem,
    values: Values,
    market: Market,
    plan: Planner,
    dice: Words,
    stiffness: float,
    start: int,
    stop: int,
) -> tuple[float, float]:
    """These students each respond once. Returns the gain that they saw in changing weeks, and the weight moved.

    A student who finds nothing to change rests for some rounds, or until one of their prices moves.
    """
    regret, moved = 0.0, 0.0
    for student in range(start, stop):
        if market.rest[student] > 0:
            market.rest[student] -= 1
            continue
        first, last = problem.first_request[student], problem.first_request[student + 1]
        base = problem.first_option[first]
        for option in range(base, problem.first_option[last]):
            pool = problem.pool[option]
            price = max(0.0, market.price[pool] + stiffness * market.excess[pool])
            plan.gain[option - base] = values.option[option] - price * market.bulk[pool]
        best, worst, spare, high, low, count = wide(0), wide(0), NONE, -np.inf, np.inf, 0
        for week in range(market.weight.shape[1]):
            if market.weight[student, week] == 0:
                spare = week
                continue
            worth = _worth(problem, market, plan, student, week, values)
            count += 1
            if worth > high:
                best, high = week, worth
            if worth < low:
                worst, low = week, worth
        if spare != NONE:
            floor = high + 1e-6 * stiffness
            found = best_week(problem, plan, student, values, floor, 1e-3 * stiffness, wide(NODES))[0]
            if found > floor:
                best, high = spare, found
                for request in range(first, last):
                    market.weeks[request, spare] = plan.best[request - first]
        if high - low > 1e-6 * stiffness:
            regret += (high - low) * market.weight[student, worst]
            moved += _shift(problem, market, student, worst, best, (high - low) / stiffness)
        else:
            market.rest[student] = between(dice, 0, 2 * PATIENCE) if count == 1 else between(dice, 0, 4)
    return regret, moved


@kernel
def surplus(
    problem: Problem, values: Values, price: Floats, plan: Planner, students: Ints, nodes: int, gains: Floats
) -> None:
    """Fills in, for these students, what their best week gains at these prices: the most found, and a ceiling."""
    for student in students:
        base = problem.first_option[problem.first_request[student]]
        for option in range(base, problem.first_option[problem.first_request[student + 1]]):
            plan.gain[option - base] = values.option[option] - price[problem.pool[option]]
        gains[student, 0], gains[student, 1] = best_week(
            problem, plan, wide(student), values, 0.0, 0.01 / len(gains), nodes
        )
