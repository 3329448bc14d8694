"""A ceiling on seats over every allowed choice of classes.

Lecturers join the students' market as sellers. At any prices, no choice of classes seats more than the students'
ceiling plus the most that each lecturer could earn from the seats of one week of classes.
"""

import math
from itertools import groupby

import numpy as np

from matcher.arrays import ints
from matcher.budget import Budget
from matcher.opening.menu import Menu
from matcher.seating.goals import Values, seats_only
from matcher.seating.market import market_of
from matcher.seating.problem import Problem, empty_seating, problem_of
from matcher.seating.relaxation import MOST_ROUNDS, ROUNDING, Relaxation

STIFFNESS = 0.02
PATIENCE = 6  # looks at the ceiling without a fall worth having


def most_served_by_any(menu: Menu, rng: np.random.Generator, budget: Budget) -> int:
    problem, selling, size = menu.problem, _as_students(menu), menu.supply.size.astype(float)
    market = market_of(problem, empty_seating(problem), np.zeros(len(size)))
    sellers = market_of(selling, empty_seating(selling), size)._replace(
        price=market.price, excess=market.excess, bulk=-size
    )
    students = Relaxation(problem, seats_only(problem), market, rng)
    lecturers = Relaxation(selling, Values(np.zeros(len(selling.pool)), 0.0), sellers, rng)
    lowest, stale = math.inf, 0
    for count in range(0, MOST_ROUNDS, 8):
        sides = students.ceiling(market.price, budget, False), lecturers.ceiling(-size * market.price, budget, False)
        ceiling = sides[0][1] + sides[1][1]
        lowest, stale = min(lowest, ceiling), 0 if ceiling < lowest - 0.05 else stale + 1
        if stale > PATIENCE or budget.spent:
            break
        budget.report("bound", count / MOST_ROUNDS)
        for _ in range(8):
            sellers.rest[:] = 0
            lecturers.respond(STIFFNESS, budget)
            students.round(STIFFNESS, budget)
    return math.floor(lowest + ROUNDING)


def _as_students(menu: Menu) -> Problem:
    """Lecturers in the shape of students: they *want* as many classes as their limits could allow.

    A request is one timeslot or, where classes a course are limited, one of the classes allowed of a course.
    Limits that this shape cannot hold are dropped, which only raises the ceiling.
    """
    duties, supply = menu.duties, menu.supply
    wants: list[int] = []
    requests: list[tuple[int, list[int]]] = []
    for lecturer, (classes, credits, courses, per_course) in enumerate(duties.limits.tolist()):
        own = np.arange(duties.first[lecturer], duties.first[lecturer + 1])
        fixed, free = own[supply.fixed[own]], own[~supply.fixed[own]]
        if len(free):
            spare = credits - int(duties.credits[duties.course[fixed]].sum())
            cheapest = int(duties.credits[duties.course[free]].min())
            most = min(
                len(free), min(classes, courses * per_course) - len(fixed), spare // cheapest if cheapest else classes
            )
            key, copies = (duties.course, per_course) if per_course < most else (duties.slot, 1)
            for _, group in groupby(sorted(free.tolist(), key=key.__getitem__), key.__getitem__):
                requests += [(len(wants), list(group))] * copies
            wants.append(most)
    request = ints(n for n, (_, options) in enumerate(requests) for _option in options)
    pool = supply.pool[ints(duty for _, options in requests for duty in options)]
    owner, none = ints(lecturer for lecturer, _ in requests), np.zeros_like(supply.size)
    return problem_of(ints(wants), owner, request, pool, menu.problem.slot, none, duties.overlaps)
