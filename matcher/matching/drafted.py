"""The main job under the draft. Classes are chosen and the bound is proven as ever, but turns decide the courses."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from matcher.drafting.draft import Draft
from matcher.drafting.settling import settled, settled_under_rules
from matcher.matching.ruled import RuledMatch
from matcher.matching.run import Match
from matcher.model import Class
from matcher.opening.offers import Offers
from matcher.opening.pricing import class_prices, thing_prices
from matcher.result import Assignment, Price, Result
from matcher.search.arrays import NONE
from matcher.search.budget import Budget
from matcher.seating.goals import seats_only
from matcher.seating.history import History
from matcher.seating.problem import Demand
from matcher.seating.relaxation import most_served
from matcher.seating.task import Task
from matcher.ways.relaxation import Relaxation, market_of
from matcher.ways.task import Task as RuledTask

SMALL = 500  # requests: up to here a whole search costs little, and its integer programming may raise the bound


class DraftMatch(Match):
    def _search(self, demand: Demand, rng: np.random.Generator, whole: Budget) -> Result:
        budget = whole.less(25 * whole.elapsed)  # rosters, reasons and advice take about that long
        offers, given = self._offers(np.random.default_rng(self.seed), budget.share(0.3))
        most, chosen = None, []
        if offers.choices or self.method == "exact" or len(demand.course) <= SMALL:
            most, on_offer = super()._search(demand, rng, whole.share(0.8)), {c.id for c in offers.choices}
            chosen = [class_ for class_ in most.classes if class_.id in on_offer]
        result = self._drafted(demand, offers, chosen, np.random.default_rng(self.seed), budget, whole)
        if most:
            return self._stamped(replace(result, bound=most.bound, proof=most.proof, prices=most.prices))
        return self._stamped(replace(result, proof=(*given, *self._priced(demand, offers.fixed, result, rng, budget))))

    def _drafted(
        self,
        demand: Demand,
        offers: Offers,
        chosen: Sequence[Class],
        rng: np.random.Generator,
        budget: Budget,
        whole: Budget,
    ) -> Result:
        """A chosen class that ends up too small is closed, and the draft is held again without it."""
        before = {class_.id for class_ in self.previous.classes} if self.previous else set()
        keepable = self._valid(demand, [c for c in offers.fixed + offers.choices if c.id in before]) if before else 0

        def settle(classes: Sequence[Class], draft: Draft) -> Result:
            drafted = Assignment(tuple(classes), draft.seats)
            return self._settled(demand, drafted, {c.id for c in chosen}, keepable, rng, budget.share(0.5), whole)

        while True:
            classes, promised = [*offers.fixed, *chosen], self.previous if self.guarantee else None
            draft = Draft(self.programme, demand, classes, budget, promised)
            draft.run()
            result = settle(classes, draft)
            if not (closing := self._too_small(result, chosen, budget)):
                break
            chosen = [class_ for class_ in chosen if class_.id not in closing]
        while draft.given_up:  # by now, a free seat may fit a pick that found no room
            draft = Draft(self.programme, demand, result.classes, budget)
            if not draft.top_up(result.seats):
                break
            result = settle(result.classes, draft)
        return result

    def _too_small(self, result: Result, chosen: Sequence[Class], budget: Budget) -> set[str]:
        """The emptiest of each course, since its students may fill the others. With no time left, all of them."""
        enrolled, courses = Counter(seat.class_id for seat in result.seats), self.programme.courses
        running = {class_.id for class_ in result.classes}
        small = [c for c in chosen if c.id in running and enrolled[c.id] < (courses[c.course].min_size or 0)]
        if small and budget.spent:
            return {class_.id for class_ in small}
        return set({c.course: c.id for c in sorted(small, key=lambda c: (-enrolled[c.id], c.id))}.values())

    def _valid(self, demand: Demand, classes: Sequence[Class]) -> int:
        """The earlier seats that these classes would let stand."""
        return int(np.count_nonzero(History.of(demand, classes, self.previous).class_number != NONE))

    def _settled(
        self,
        demand: Demand,
        drafted: Assignment,
        chosen: Collection[str],
        keepable: int,
        rng: np.random.Generator,
        budget: Budget,
        whole: Budget,
    ) -> Result:
        task = Task.of(demand, drafted.classes, self.previous)
        result = self._result(*settled(self.programme, task, drafted, chosen, rng, budget), 0, whole)
        closed_on = keepable - int(np.count_nonzero(task.history.class_number != NONE))
        return replace(result, moved=result.moved + closed_on)

    def _priced(
        self, demand: Demand, classes: Sequence[Class], result: Result, rng: np.random.Generator, budget: Budget
    ) -> Sequence[Price]:
        """Prices that prove what the best roster in these classes would serve."""
        task = Task.of(demand, classes, Assignment(result.classes, result.seats))
        return class_prices(
            task.pools, most_served(task.problem, task.start, np.zeros(len(task.pools)), rng, budget)[1]
        )


class RuledDraftMatch(DraftMatch, RuledMatch):
    def _valid(self, demand: Demand, classes: Sequence[Class]) -> int:
        return RuledTask(self.programme, demand, classes, self.previous).valid

    def _settled(
        self,
        demand: Demand,
        drafted: Assignment,
        chosen: Collection[str],
        keepable: int,
        rng: np.random.Generator,
        budget: Budget,
        whole: Budget,
    ) -> Result:
        task = RuledTask(self.programme, demand, drafted.classes, self.previous, optional=chosen)
        return self._explained(task, settled_under_rules(task, drafted, rng, budget), 0, keepable, whole)

    def _priced(
        self, demand: Demand, classes: Sequence[Class], result: Result, rng: np.random.Generator, budget: Budget
    ) -> Sequence[Price]:
        task = RuledTask(self.programme, demand, classes)
        problem, seating = task.problem, task.seating_of(result.seats)
        market = market_of(problem, seating, np.zeros(len(problem.capacity)))
        prices = Relaxation(problem, seats_only(problem), market, rng).most_served(seating, budget)[1]
        return thing_prices(task.catalogue.things, prices)
