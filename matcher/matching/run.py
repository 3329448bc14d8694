"""The main job: staff the listed classes, choose among the offered ones, seat students, and explain the rest."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from matcher.matching.advice import advise
from matcher.matching.proof import given
from matcher.matching.stamp import offers_seal, seal, stamp, unchanged_bound
from matcher.model import Class, Programme
from matcher.opening.annealer import MANY
from matcher.opening.choose import choose
from matcher.opening.offers import Offers, opened, promised_classes
from matcher.opening.pricing import class_prices
from matcher.opening.spare import without_spare_classes
from matcher.result import Assignment, Price, Result, Start
from matcher.search.arrays import NONE, Ints
from matcher.search.budget import Budget, Listener
from matcher.search.compiled import announcing, collector_paused
from matcher.seating.baselines import baseline
from matcher.seating.csa import SMALL, anneal
from matcher.seating.exact import exact
from matcher.seating.problem import Demand
from matcher.seating.rosters import rosters
from matcher.seating.task import Task
from matcher.staffing.solve import staff_listed

_METHODS = {"csa": anneal, "exact": exact}


@dataclass(frozen=True)
class Match:
    """One run's input and settings. Until its result is certified, the only `bound` in it is integer programming's."""

    programme: Programme
    seed: int
    method: str
    previous: Assignment | None
    guarantee: bool
    prefer: str
    exchange: bool
    policy: str
    pinned: Mapping[str, int]  # by student: the courses that pins have taken out of the programme

    def run(self, seconds: float | None, progress: Listener | None, thorough: bool) -> Result:
        with announcing(progress), collector_paused():
            budget, rng = Budget.of(seconds, progress, thorough), np.random.default_rng(self.seed)
            demand = Demand.of(self.programme, self.seed, self.pinned)
            result = self._repeat(demand, rng, budget) or self._search(demand, rng, budget)
        return replace(result, seconds=budget.elapsed, cut_short=budget.was_cut)

    def _repeat(self, demand: Demand, rng: np.random.Generator, budget: Budget) -> Result | None:
        """The previous result again, if nothing has changed. Adding a claim to seats is no change; lifting one is."""
        if not (previous := self.previous):
            return None
        if isinstance(previous, Start) and not previous.stamp.startswith(self._drawn()):
            return None
        for guaranteed in {False, self.guarantee}:
            if (bound := unchanged_bound(self.programme, previous, self._settings(guaranteed))) is not None:
                again = self._again(demand, [self._restored(class_) for class_ in previous.classes], bound, budget)
                again = replace(again, prices=previous.prices, stamp=previous.stamp, proof=previous.proof)
                return (
                    again if seal(again.proof) in again.stamp else self._proved(again, demand, rng, budget, guaranteed)
                )
        return None

    def _proved(
        self, again: Result, demand: Demand, rng: np.random.Generator, budget: Budget, guarantee: bool
    ) -> Result:
        """The same roster with a new search's proof, as its own is missing or was changed."""
        found = replace(self, guarantee=guarantee)._search(demand, rng, budget)
        drawn = self._drawn() if again.stamp.startswith(self._drawn()) else ""
        digest = stamp(self.programme, again, self._settings(guarantee), found.bound)
        return replace(again, bound=found.bound, proof=found.proof, stamp=drawn + seal(found.proof) + digest)

    def _again(self, demand: Demand, classes: Sequence[Class], bound: int, budget: Budget) -> Result:
        task = Task.of(demand, classes, self.previous)
        return self._result(task, task.start, bound, budget)

    def _search(self, demand: Demand, rng: np.random.Generator, whole: Budget) -> Result:
        programme, previous = self.programme, self.previous
        budget = whole.less(8 * whole.elapsed)  # turning arrays back into records takes about that long
        offers, settled = self._offers(rng, budget.share(0.3))
        opening = None
        if offers.choices:
            is_exact = self.method == "exact"
            share = 0.9 if len(demand.wants) < MANY else 0.75  # seating needs the rest
            opening = choose(programme, demand, offers, previous, self.guarantee, is_exact, rng, budget.share(share))
        chosen = opening.classes if opening else []
        task = Task.of(demand, offers.fixed + chosen, previous, self.guarantee)
        known = previous.prices if previous else {}
        prices = np.array([known.get(pool[:2], 0.0) for pool in task.pools])
        solution = _METHODS.get(self.method, partial(baseline, self.method))(task, prices, rng, budget)
        rows = opening.priced.rows if opening else class_prices(task.pools, solution.proving)
        ceiling = opening.ceiling if opening else solution.ceiling
        bound = self._integer_bound(demand, ceiling, bool(opening) or len(task.problem.pool) <= SMALL)
        task, seating = without_spare_classes(programme, task, solution.seating, {c.id for c in chosen})
        result = self._result(task, seating, bound, whole)
        result = replace(
            result,
            proof=(*settled, *rows),
            prices={p[:2]: price for p, price in zip(task.pools, solution.prices.tolist(), strict=True) if price},
        )
        if opening:
            closed_on = opening.keepable - int(np.count_nonzero(task.history.class_number != NONE))
            result = replace(result, moved=result.moved + max(0, closed_on))
        return self._stamped(result)

    def _integer_bound(self, demand: Demand, ceiling: float, is_small: bool) -> int:
        """Only a small search, or an exact one, turns to integer programming."""
        requests = int(demand.wants.sum())
        return requests - int(min(requests, ceiling)) if is_small or self.method == "exact" else 0

    def _stamped(self, result: Result) -> Result:
        drawn = self._drawn() if self.previous is None or isinstance(self.previous, Start) else ""
        digest = stamp(self.programme, result, self._settings(self.guarantee), result.bound)
        return replace(result, stamp=drawn + self._offers_seal() + seal(result.proof) + digest)

    def _offers(self, rng: np.random.Generator, budget: Budget) -> tuple[Offers, list[Price]]:
        """The listed classes staffed, any promised ones held, and what is left to choose. The proof says which."""
        programme, previous = self.programme, self.previous
        locked = promised_classes(programme, previous) if previous and self.guarantee else []
        earlier = {class_.id: class_.lecturer for class_ in previous.classes if class_.lecturer} if previous else {}
        listed = staff_listed(
            programme,
            prefer=self.prefer,
            exchange=self.exchange,
            rng=rng,
            budget=budget,
            locked=locked,
            earlier=earlier,
        )
        standing = listed + [class_ for class_ in locked if class_.id not in programme.classes]
        offers = Offers.of(programme, standing)
        if previous and offers.choices:
            offers = replace(offers, are_as_before=self._offers_seal() + seal(previous.proof) in previous.stamp)
        return offers, list(given(programme, standing))

    def _offers_seal(self) -> str:
        return offers_seal(self.programme, self._settings(self.guarantee))

    def _result(self, task: Task, seating: Ints, bound: int, budget: Budget) -> Result:
        found = rosters(task, seating, self.programme.classes)
        return Result(
            **vars(found),
            advice=advise(self.programme, task, seating, found.classes, budget),
            requests=int(task.demand.wants.sum()),
            bound=bound,
            method=self.method,
            seed=self.seed,
            seconds=0.0,
        )

    def _restored(self, class_: Class) -> Class:
        """An earlier class with the fields that a result file leaves out."""
        if listed := self.programme.classes.get(class_.id):
            return replace(listed, capacity=self.programme.capacity(listed), lecturer=class_.lecturer)
        return opened(self.programme, self.programme.lecturers[class_.lecturer], class_.course, class_.timeslot)

    def _settings(self, guarantee: bool) -> str:
        return f"{self.method} {guarantee} {self.prefer} {self.exchange}{'' if self.policy == 'most' else self.policy}"

    def _drawn(self) -> str:
        """Starts the stamp of a result that the tickets decided, and no claim to a seat."""
        return f"{self.seed}:"
