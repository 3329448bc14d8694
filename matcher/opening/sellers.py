"""Lecturers as sellers of classes."""

from itertools import groupby

import numpy as np

from matcher.opening.menu import Menu
from matcher.search.arrays import Floats, ints
from matcher.search.budget import Budget
from matcher.seating.goals import Values
from matcher.seating.market import market_of
from matcher.seating.problem import Problem, empty_seating, problem_of
from matcher.seating.relaxation import Relaxation

SLACK = 1e-6  # a stiffness at which nobody mixes weeks


class Sellers:
    """Each teaches the week that earns most, given what a class of each pool earns."""

    def __init__(self, menu: Menu, rng: np.random.Generator) -> None:
        self._problem = problem = as_students(menu)
        self._free = np.zeros(len(problem.slot))
        market = market_of(problem, empty_seating(problem), self._free, 2)._replace(bulk=self._free)
        self._trading = Relaxation(problem, Values(np.zeros(len(problem.pool)), 0.0), market, rng)

    def best_classes(self, earned: Floats, budget: Budget) -> Floats:
        """By pool."""
        self._trading.values.option[:], self._trading.market.rest[:] = earned[self._problem.pool], 0
        self._trading.respond(SLACK, budget)
        return np.bincount(self._problem.pool, self._trading.shares(), len(earned)).astype(float)

    def most_earned(self, earned: Floats, budget: Budget) -> float:
        self._trading.values.option[:] = earned[self._problem.pool]
        return self._trading.ceiling(self._free, budget, False)[1]


def as_students(menu: Menu) -> Problem:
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
    duty = ints(duty for _, options in requests for duty in options)
    owner, none = ints(lecturer for lecturer, _ in requests), np.zeros_like(supply.size)
    return problem_of(ints(wants), owner, request, supply.pool[duty], menu.problem.slot, none, duties.overlaps)
