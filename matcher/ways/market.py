"""The linear relaxation as a market, in which each thing has a price and each student holds a mix of weeks.

It is the market of `matcher.seating`, for options that use several things.
"""

from typing import NamedTuple

import numpy as np

from matcher.search.arrays import NONE, Floats, Ints, Words
from matcher.search.compiled import between, kernel, step, wide
from matcher.seating.goals import Values, for_holding
from matcher.ways.problem import Problem
from matcher.ways.week import Planner, best_week

NODES = 200
PATIENCE = 12


class Market(NamedTuple):
    """A thing's going price is max(0, price + stiffness * excess), where excess is demand less capacity."""

    price: Floats
    excess: Floats
    going: Floats
    change: Floats  # all 0, except while a shift is weighed
    weeks: Ints  # by request, the option in each of the student's weeks
    weight: Floats  # by student and week; each row adds up to 1
    rest: Ints  # by student: the rounds they may skip


@step
def fill_gains(problem: Problem, values: Values, cost: Floats, plan: Planner, student: int) -> None:
    base = problem.first_option[problem.first_request[student]]
    for option in range(base, problem.first_option[problem.first_request[student + 1]]):
        gain, way = values.option[option], problem.way[option]
        for use in range(problem.first_use[way], problem.first_use[way + 1]):
            gain -= cost[problem.uses[use]]
        plan.gain[option - base] = gain


@step
def _shift(
    problem: Problem, market: Market, student: int, source: int, target: int, regret: float, stiffness: float
) -> float:
    """Moves weight from one week to another, as far as the prices it raises and lowers leave it worthwhile."""
    resistance, amount = 1e-12, 0.0
    for is_weighed in range(2):
        for request in range(problem.first_request[student], problem.first_request[student + 1]):
            old, new = market.weeks[request, source], market.weeks[request, target]
            for sign in range(-1, 2 if old != new else -1, 2):
                way = NONE if (option := old if sign < 0 else new) == NONE else problem.way[option]
                for use in (
                    range(problem.first_use[way], problem.first_use[way + 1])
                    if way != NONE
                    else range(wide(0), wide(0))
                ):
                    thing = problem.uses[use]
                    if is_weighed:
                        market.excess[thing] += sign * amount
                        market.going[thing] = max(0.0, market.price[thing] + stiffness * market.excess[thing])
                        market.change[thing] = 0
                    else:
                        resistance += stiffness * (-1 if market.change[thing] else 1)
                        market.change[thing] += sign
        amount = min(market.weight[student, source], regret / resistance) if not is_weighed else amount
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
    regret, moved, fine = 0.0, 0.0, 1e-6 * stiffness
    for thing in range(len(market.price)):
        market.going[thing] = max(0.0, market.price[thing] + stiffness * market.excess[thing])
    for student in range(start, stop):
        if market.rest[student] > 0:
            market.rest[student] -= 1
            continue
        first, last = problem.first_request[student], problem.first_request[student + 1]
        fill_gains(problem, values, market.going, plan, student)
        best, worst, spare, high, low = wide(0), wide(0), NONE, -np.inf, np.inf
        for week in range(market.weight.shape[1]):
            if market.weight[student, week] == 0:
                spare = week
                continue
            worth, count = 0.0, wide(0)
            for request in range(first, last):
                if market.weeks[request, week] != NONE:
                    worth += plan.gain[market.weeks[request, week] - problem.first_option[first]]
                    count += 1
            worth += for_holding(values, student, count)
            if worth > high:
                best, high = week, worth
            if worth < low:
                worst, low = week, worth
        if spare != NONE:
            found = best_week(problem, plan, student, values, high + fine, 1e3 * fine, wide(NODES))[0]
            if found > high + fine:
                best, high = spare, found
                for request in range(first, last):
                    market.weeks[request, spare] = plan.best[request - first]
        if high - low > fine:
            regret += (high - low) * market.weight[student, worst]
            moved += _shift(problem, market, student, worst, best, high - low, stiffness)
        else:
            market.rest[student] = between(dice, 0, PATIENCE)
    return regret, moved


@kernel
def surplus(
    problem: Problem, values: Values, price: Floats, plan: Planner, students: Ints, nodes: int, gains: Floats
) -> None:
    """Fills in, for these students, what their best week gains at these prices: the most found, and a ceiling."""
    for student in students:
        fill_gains(problem, values, price, plan, student)
        gains[student, 0], gains[student, 1] = best_week(
            problem, plan, wide(student), values, 0.0, 0.005 / len(gains), nodes
        )
