"""The main job, for a programme with rules."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from matcher.matching.ruled_advice import advise
from matcher.matching.run import Match
from matcher.model import Class
from matcher.opening.pricing import thing_prices
from matcher.opening.ruled import choose_under_rules
from matcher.result import Result
from matcher.search.arrays import Ints
from matcher.search.budget import Budget
from matcher.seating.problem import Demand
from matcher.ways.rosters import needed, seats_of
from matcher.ways.search import SMALL, search
from matcher.ways.standing import Standing
from matcher.ways.task import Task


class RuledMatch(Match):
    def _again(self, demand: Demand, classes: Sequence[Class], bound: int, budget: Budget) -> Result:
        task = Task(self.programme, demand, classes, self.previous)
        return self._explained(task, task.start, bound, task.valid, budget)

    def _search(self, demand: Demand, rng: np.random.Generator, whole: Budget) -> Result:
        programme, previous, is_exact = self.programme, self.previous, self.method == "exact"
        budget = whole.less(25 * whole.elapsed)  # rosters, reasons and advice take about that long
        (offers, settled), opening = self._offers(rng, budget.share(0.3)), None
        if offers.choices:
            opening = choose_under_rules(
                programme, demand, offers, previous, self.guarantee, is_exact, rng, budget.share(0.85)
            )
        chosen = opening.classes if opening else []
        task = Task(programme, demand, offers.fixed + chosen, previous, self.guarantee, {c.id for c in chosen})
        known = previous.prices if previous else {}
        prices = np.array([known.get(thing[:2], 0.0) for thing in task.catalogue.things])
        solution = search(task, task.seating_of(opening.seats) if opening else None, prices, is_exact, rng, budget)
        rows = opening.priced.rows if opening else thing_prices(task.catalogue.things, solution.proving)
        ceiling = opening.ceiling if opening else solution.ceiling
        bound = self._integer_bound(demand, ceiling, bool(opening) or len(task.problem.way) <= SMALL)
        result = self._explained(task, solution.seating, bound, opening.keepable if opening else task.valid, whole)
        priced = zip(task.catalogue.things, solution.prices.tolist(), strict=True)
        result = replace(result, proof=(*settled, *rows), prices={thing[:2]: price for thing, price in priced if price})
        return self._stamped(result)

    def _explained(self, task: Task, seating: Ints, bound: int, valid: int, budget: Budget) -> Result:
        """`valid` counts the earlier seats that could have been kept."""
        seats, kept = seats_of(task, seating)
        classes, demand = needed(task, seats), task.demand
        standing, served = Standing(self.programme, classes, seats), np.flatnonzero(seating >= 0)
        misses = tuple(standing.misses(self.programme.students))
        return Result(
            classes=classes,
            seats=seats,
            misses=misses,
            advice=advise(standing, classes, misses, budget),
            requests=int(demand.wants.sum()),
            bound=bound,
            empty_handed=int(np.count_nonzero(demand.wants)) - len(standing.held),
            moved=valid - kept,
            course_rank=int((served - demand.first_request[demand.student[served]] + 1).sum()),
            method=self.method,
            seed=self.seed,
            seconds=0.0,
        )
