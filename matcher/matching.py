"""The main job: offers and requests in, rosters and reasons out."""

from dataclasses import replace
from functools import partial

import numpy as np

from matcher.budget import Budget, Listener
from matcher.compiled import announcing, collector_paused
from matcher.model import Programme
from matcher.opening.offers import first_choices
from matcher.result import Assignment, Result
from matcher.seating.baselines import baseline
from matcher.seating.csa import anneal
from matcher.seating.exact import exact
from matcher.seating.problem import Demand
from matcher.seating.relaxation import most_served
from matcher.seating.rosters import rosters
from matcher.seating.task import Solution, Task
from matcher.seating.warm_up import warm_up
from matcher.stamp import stamp

_OWN_METHODS = {"csa": anneal, "exact": exact}


@collector_paused()
def run(
    programme: Programme,
    seed: int,
    seconds: float | None,
    method: str,
    previous: Assignment | None,
    guarantee: bool,
    progress: Listener | None,
) -> Result:
    with announcing(progress):
        warm_up(baselines=method not in _OWN_METHODS)
    budget, rng = Budget.of(seconds, progress), np.random.default_rng(seed)
    demand = Demand.of(programme, rng)
    task = Task.of(demand, first_choices(programme), previous, guarantee)
    budget = budget.less(3 * budget.elapsed)  # turning arrays back into records takes about that long
    known = previous.prices if previous else {}
    prices = np.array([known.get(pool[:2], 0.0) for pool in task.pools])
    if previous and _unchanged(programme, previous, method, guarantee):
        solution = Solution(task.start, *most_served(task.problem, task.start, prices, rng, budget)[:2])
        seating = solution.seating
    else:
        solution = _OWN_METHODS.get(method, partial(baseline, method))(task, prices, rng, budget)
        seating = task.evened(solution.seating)
    requests = int(demand.wants.sum())
    result = Result(
        **vars(rosters(task, seating, programme.classes)),
        prices={pool[:2]: price for pool, price in zip(task.pools, solution.prices.tolist(), strict=True) if price},
        requests=requests,
        bound=requests - solution.ceiling,
        method=method,
        seed=seed,
        seconds=0.0,
    )
    is_final = result.optimal and solution.complete
    mark = "" if is_final else stamp(programme, result, f"{method} {guarantee}")
    return replace(result, stamp=mark, seconds=budget.elapsed)


def _unchanged(programme: Programme, previous: Assignment, method: str, guarantee: bool) -> bool:
    """Adding a guarantee is no change, but lifting one is."""
    settings = [f"{method} {earlier}" for earlier in {False, guarantee}] if previous.stamp else []
    return any(previous.stamp == stamp(programme, previous, setting) for setting in settings)
