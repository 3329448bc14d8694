"""A *calm* re-run has the offers of the run before it and nearly its students, so most of that work still holds."""

import math

import numpy as np

from matcher.opening.menu import Menu
from matcher.opening.pricing import Priced
from matcher.result import Assignment
from matcher.search.arrays import NONE

GROWTH = 1.04  # from one milestone to the next
FEW = 12_500  # options: up to here, seat prices are soon found afresh


def is_calm(menu: Menu, previous: Assignment) -> bool:
    """Whether no milestone lies between all the requests and those that are not news: lost seats, or newcomers'.

    Milestones are fixed, so students who come one at a time pass them too, with nothing to remember between runs.
    """
    problem, stands = menu.problem, menu.task.start != NONE
    is_seatless = np.bincount(problem.student[stands], minlength=len(problem.wants)) == 0
    lost, requests = len(previous.seats) - np.count_nonzero(stands), int(problem.wants.sum())
    known = int(problem.wants[~is_seatless].sum() - lost)
    return known > 0 and int(math.log(known, GROWTH)) == int(math.log(requests, GROWTH))


def earlier_prices(menu: Menu, previous: Assignment) -> Priced | None:
    """The earlier proof, if a new one would be slow. Nothing beat it then, which its ceiling of 0 stands for."""
    if len(menu.problem.pool) <= FEW and not any(row.kind == "wage" for row in previous.proof):
        return None
    students = menu.programme.students
    rows = (row for row in previous.proof if row.kind != "given" and (row.kind != "tip" or row.ids[0] in students))
    return Priced(0, tuple(rows))
