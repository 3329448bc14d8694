"""The main job: offers and requests in, rosters and reasons out."""

import numpy as np

from matcher.budget import Budget, Listener
from matcher.model import Programme
from matcher.opening.offers import first_choices
from matcher.result import Assignment, Result
from matcher.seating.csa import anneal
from matcher.seating.problem import Demand
from matcher.seating.rosters import rosters
from matcher.seating.task import Task


def run(
    programme: Programme,
    seed: int,
    seconds: float | None,
    previous: Assignment | None,
    guarantee: bool,
    progress: Listener | None,
) -> Result:
    budget, rng = Budget.of(seconds, progress), np.random.default_rng(seed)
    demand = Demand.of(programme, rng)
    task = Task.of(demand, first_choices(programme), previous, guarantee)
    found = rosters(task, anneal(task, rng, budget), programme.classes)
    requests = int(demand.wants.sum())
    return Result(**vars(found), requests=requests, bound=0, method="csa", seed=seed, seconds=budget.elapsed)
