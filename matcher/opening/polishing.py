"""Improves a choice of classes on the goals below the first.

Cold switches propose, by weights in which those goals count for far more than they should. The judge, who knows their
strict order, takes or leaves each round's outcome.
"""

import numpy as np

from matcher.opening.judging import Judge
from matcher.opening.menu import Menu
from matcher.opening.trial import Trial, attainable
from matcher.search.arrays import Flags, Ints
from matcher.search.budget import Budget
from matcher.search.compiled import stream
from matcher.seating.goals import Values

STUDENTS, PRIORITY, TAPER, RANK = 0.6, 0.25, 0.08, 0.03  # in seats
MOST_LOST = 0.35  # of a seat's worth, to the taper or to rank, however long a list is
HOLD, LIKING = 0.02, 0.01  # what a class gains by running already, and by its lecturer's liking it
STIFFNESS = 0.02, 0.02
SETTLING = 60  # steps in which prices find their level, with no switch
STEPS = 20
# Rounds take turns in these, until one gains: the strength of the lower goals, and the heat in seats.
STRENGTHS, HEATS = (1.0, 0.5), (0.0, 0.04, 0.08)
MOST_TRIES, MOST_REQUESTS = 60, 150_000  # choices judged, and the requests in all of them
ROUND = 5  # a round of switches costs about so many tries
PATIENCE = 4  # rounds that gain nothing


def polished(menu: Menu, best: Flags, judge: Judge, is_brief: bool, rng: np.random.Generator, budget: Budget) -> Flags:
    """A choice that is at least as good as `best`. A round that is refused whole is tried lecturer by lecturer."""
    tries, failures = min(1 if is_brief else MOST_TRIES, 1 + MOST_REQUESTS // max(1, len(menu.problem.student))), 0
    wants, lecturer = attainable(menu), menu.duties.lecturer
    while tries > 0 and failures < PATIENCE and not budget.spent:
        found = _switched(menu, best, wants, failures, rng, budget)
        tries, failures = tries - ROUND, failures + 1
        if judge.prefers(found, best):
            best, failures = found, 0
        for one in rng.permutation(np.unique(lecturer[found != best]))[: max(0, tries)].tolist():
            part = _trial(menu, np.where(lecturer == one, found, best), rng).chosen
            tries -= 1
            if not budget.spent and judge.prefers(part, best):
                best, failures = part, 0
    return best


def _trial(menu: Menu, chosen: Flags, rng: np.random.Generator) -> Trial:
    """With as many of these duties as fit together."""
    order = np.concatenate([np.flatnonzero(menu.supply.fixed), np.flatnonzero(chosen & ~menu.supply.fixed)])
    return Trial(menu, HOLD * chosen + LIKING * menu.supply.liking, order.astype(np.int32), stream(rng))


def _switched(menu: Menu, chosen: Flags, wants: Ints, failures: int, rng: np.random.Generator, budget: Budget) -> Flags:
    trial, heat = _trial(menu, chosen, rng), HEATS[failures % len(HEATS)]
    trial.seat(_values(menu, STRENGTHS[failures % len(STRENGTHS)]), wants)
    for step in range(-SETTLING, STEPS):
        if budget.spent:
            return chosen
        trial.step(STIFFNESS, heat * max(0.0, 1 - 1.5 * step / STEPS), switches=step >= 0)
    trial.swap_lecturers()
    return trial.chosen


def _values(menu: Menu, strength: float) -> Values:
    problem, demand = menu.problem, menu.task.demand
    student = problem.student[problem.request]
    rank = problem.request - problem.first_request[student]
    taper = strength * min(TAPER, MOST_LOST / max(1, problem.wants.max(initial=0) + demand.pinned.max(initial=0)))
    priority = (demand.priority - demand.priority.min()) / max(1, np.ptp(demand.priority))
    worth = 1 + (strength * PRIORITY * priority - taper * demand.pinned)[student]
    return Values(worth - strength * min(RANK, MOST_LOST / rank.max(initial=1)) * rank, STUDENTS, taper, demand.pinned)
