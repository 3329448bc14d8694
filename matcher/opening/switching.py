"""Anneals the choice of classes under rules. A move opens or closes some, and lets those concerned plan afresh.

A class under its least size is allowed on the way, at a penalty for each missing student that rises as it cools.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from matcher.model import Class
from matcher.opening.offers import liking
from matcher.search.annealing import cloud
from matcher.search.arrays import NONE, Flags, Ints, ints, offsets
from matcher.search.budget import Budget
from matcher.teaching.ledger import Ledger
from matcher.ways.chains import FORBIDDING, GAIN, JOURNAL, LURE, NODES, SHORT, WRITTEN, board_of, sweep, undo
from matcher.ways.problem import loads, uses_of
from matcher.ways.search import restored, settled
from matcher.ways.task import Task

STEPS = 50
MOVES = 100  # for each choice
MOST_PLANS = 4_000_000  # weeks planned in all
LIGHT = 0.15  # of the work and the heat, where no class has a least size and so the first choice is nearly right
HOT, COLD = 1.0, 0.1  # in requests served
LURES = 0.4, 1.5


class Switching:
    def __init__(self, task: Task, choices: Sequence[Class], rng: np.random.Generator) -> None:
        self.task, self.choices, self.rng, self.values = task, choices, rng, task.goals.values
        self.problem = task.problem._replace(capacity=task.problem.capacity.copy(), least=task.problem.least.copy())
        self.pool, self.seats = [task.pool_of[class_.id] for class_ in choices], task.catalogue.seats.copy()
        self.ledger, self.chosen = Ledger(task.programme, task.classes), [True] * len(choices)
        self.unit = task.goals.weights["served"]
        self.rent = [0.5 - 0.4 * liking(task.programme, class_) for class_ in choices]  # less than any goal
        self.rivals: dict[str, list[int]] = defaultdict(list)  # by lecturer
        self.alike: dict[str, list[int]] = defaultdict(list)  # by course
        for n, class_ in enumerate(choices):
            self.rivals[class_.lecturer].append(n)
            self.alike[class_.course].append(n)
        things, option = uses_of(self.problem, np.arange(len(self.problem.way), dtype=np.int32))
        self._first = offsets(np.bincount(things, minlength=len(self.problem.capacity)))
        self._options = option[np.argsort(things, kind="stable")]
        for n in range(len(choices)):
            self._switch(n)

    def outcomes(self, first: Iterable[Class], before: Collection[str], budget: Budget) -> list[tuple[Ints, Flags]]:
        """Seatings in: those open `before` if any, the `first` choices, and those annealed. No class is too small."""
        wished = {class_.id for class_ in first}
        starts = [(before, 0), (wished, 0), (wished, STEPS)][not before :]
        return [self._from(own, budget, steps) for own, steps in starts]

    def _from(self, wished: Collection[str], budget: Budget, steps: int) -> tuple[Ints, Flags]:
        for n in np.flatnonzero(self.chosen).tolist():
            self._switch(n)
        for n, class_ in enumerate(self.choices):
            if class_.id in wished and self._is_allowed(n):
                self._switch(n)
        seating = restored(self.problem._replace(least=0 * self.problem.least), self.values, self.task.start, budget)
        self.board, self.plan = board_of(self.problem, seating, np.zeros(len(self.problem.capacity)), self.rng)
        askers = 2 * np.diff(self._first)[self.pool].mean() + 1 if self.pool else math.inf
        effort = 1.0 if self.task.problem.least.any() else LIGHT
        moves, everyone = (
            int(effort * min(MOVES * len(self.choices), MOST_PLANS / askers) / STEPS),
            ints(range(len(self.problem.wants))),
        )
        for step, heat in enumerate(cloud(self.rng, max(COLD, effort * HOT), COLD, steps).tolist()):
            self.board.dials[:] = FORBIDDING, 0.01 * self.unit, 0, self.unit * np.interp(step, (0, STEPS), LURES), 0
            allowed = budget.share(1 / (STEPS - step))
            if step % 5 == 0 and not budget.spent:
                sweep(self.problem, self.values, self.board, self.plan, everyone, NODES)
            for _move in range(moves):
                if not allowed.spent:
                    self._try(heat * self.unit)
            budget.report("open", step / STEPS)
        return self._finished(self.board.seating, budget), np.array(self.chosen, bool)

    def _finished(self, seating: Ints, budget: Budget) -> Ints:
        """Closes the classes that cannot be filled, the emptiest first."""
        while True:
            seating = settled(self.problem, self.values, seating, budget)
            short = self.problem.least - loads(self.problem, seating)
            small = [n for n, pool in enumerate(self.pool) if self.chosen[n] and short[pool] > 0]
            if not small:
                return seating
            for n in {self.choices[n].course: n for n in sorted(small, key=lambda n: short[self.pool[n]])}.values():
                self._switch(n)

    def _try(self, heat: float) -> None:
        board, switched = self.board, self._proposal()
        if not switched:
            return
        short = board.tally[SHORT]
        board.tally[GAIN] = board.tally[WRITTEN] = 0
        sweep(self.problem, self.values, board, self.plan, self._concerned(switched), NODES)
        rent = sum(self.rent[n] * (1 if self.chosen[n] else -1) for n in switched)
        change = board.tally[GAIN] - board.dials[LURE] * (board.tally[SHORT] - short) - rent
        if change < heat * math.log(1 - self.rng.random()) and board.tally[WRITTEN] <= JOURNAL:
            for n in reversed(switched):
                self._switch(n)
            undo(self.problem, board)
            board.tally[SHORT] = short

    def _proposal(self) -> list[int]:
        """Switches one choice, what stands in its way, and at times another class of its course. Returns them."""
        draws = self.rng.random(4).tolist()
        n = int(draws[0] * len(self.choices))
        switched, class_ = [], self.choices[n]
        if not self.chosen[n]:
            own = [other for other in self.rivals[class_.lecturer] if self.chosen[other]]
            in_the_way = [o for o in own if self.ledger.overlap(self.choices[o].timeslot, class_.timeslot)]
            same = [other for other in self.alike[class_.course] if self.chosen[other]]
            if not in_the_way and own and not self._is_allowed(n):
                in_the_way = [own[int(draws[1] * len(own))]]
            elif same and draws[2] < 0.5:
                in_the_way = list({*in_the_way, same[int(draws[3] * len(same))]})
            for other in in_the_way:
                self._switch(other)
            switched = in_the_way
            if not self._is_allowed(n):
                for other in switched:
                    self._switch(other)
                return []
        self._switch(n)
        return [*switched, n]

    def _concerned(self, switched: Sequence[int]) -> Ints:
        """Those who could use what opens; those who must leave what closes; and then whoever could take their place."""
        problem, seating, groups = self.problem, self.board.seating, []
        for n in sorted(switched, key=lambda n: self.chosen[n]):
            things = [self.pool[n], self.task.catalogue.unreserved.get(self.choices[n].course, NONE)]
            for thing in things[: 1 + (things[1] != NONE)]:
                options = self._options[self._first[thing] : self._first[thing + 1]]
                requests = problem.request[options]
                held = seating[requests]
                groups += (
                    [requests[held == NONE], requests[held != NONE], requests[held == NONE]]
                    if self.chosen[n]
                    else [requests[held == options]]
                )
        return problem.student[np.concatenate(groups)] if groups else ints(())

    def _is_allowed(self, n: int) -> bool:
        return not self.ledger.obstacle(self.task.programme.lecturers[self.choices[n].lecturer], self.choices[n])

    def _switch(self, n: int) -> None:
        class_, catalogue, sign = self.choices[n], self.task.catalogue, -1 if self.chosen[n] else 1
        (self.ledger.remove if self.chosen[n] else self.ledger.add)(class_.lecturer, class_)
        self.chosen[n] = not self.chosen[n]
        self.problem.capacity[self.pool[n]] += sign * (class_.capacity or 0)
        self.problem.least[self.pool[n]] += sign * (self.task.programme.courses[class_.course].min_size or 0)
        self.seats[class_.course] += sign * (class_.capacity or 0)
        if class_.course in catalogue.unreserved:
            self.problem.capacity[catalogue.unreserved[class_.course]] = catalogue.spare(
                class_.course, self.seats[class_.course]
            )
