"""Decides who gets which course, round by round."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from matcher.drafting.room import FOUND, IMPOSSIBLE, UNSURE, trail_of
from matcher.drafting.table import table_of
from matcher.drafting.turns import Turns, take_turns
from matcher.model import Class, Programme
from matcher.result import Assignment, Seat
from matcher.search.arrays import NONE, Flags, Ints, ints
from matcher.search.budget import Budget
from matcher.seating.history import History
from matcher.seating.problem import Demand
from matcher.ways.rosters import seats_of
from matcher.ways.task import Task

WORK = 1_000_000_000  # divided by the number of students, the moves that one try may weigh
LEAST_WORK, MOST_WORK = 2000, 500_000
BATCH = 64  # turns between two looks at the clock


class Draft:
    """Pinned courses, and those of a `promised` result, count as turns taken."""

    def __init__(
        self,
        programme: Programme,
        demand: Demand,
        classes: Sequence[Class],
        budget: Budget,
        promised: Assignment | None = None,
    ) -> None:
        self._demand, self._budget, self._promised = demand, budget, promised
        self._task = Task(programme, replace(demand, liked={}), classes, promised)
        problem = self._problem = self._task.problem
        self._table, self._trail = table_of(problem, self._task.catalogue), trail_of(problem)
        self._turns = Turns(
            allowed=np.ones(len(problem.way), bool),
            next_request=problem.first_request[:-1].copy(),
            courses_left=problem.wants.copy(),
            credits_left=problem.most_credits.copy(),
            endings=np.zeros(UNSURE + 1, np.int32),
            spare=np.zeros(len(problem.capacity), np.int32),
        )
        self._all_turns = problem.wants + demand.pinned
        self._work = min(MOST_WORK, max(LEAST_WORK, WORK // max(1, len(problem.wants))))

    @property
    def seats(self) -> tuple[Seat, ...]:
        return seats_of(self._task, self._table.seating)[0]

    @property
    def picks(self) -> int:
        return int(self._turns.endings[FOUND])

    @property
    def refused(self) -> int:
        """The tries that were proven not to fit."""
        return int(self._turns.endings[IMPOSSIBLE])

    @property
    def given_up(self) -> int:
        """The tries that found neither room nor a proof that there is none."""
        return int(self._turns.endings[UNSURE])

    def run(self) -> None:
        """Promised seats that are still valid go first, and then the courses of those who were displaced."""
        problem, start = self._problem, self._task.start
        if self._promised:
            self._keep(start)
            for requests in (start != NONE, History.of(self._demand, (), self._promised).had_course):
                self._rounds(requests[problem.request], self._work)
        self._rounds(np.ones(len(problem.way), bool), self._work)

    def top_up(self, seats: Iterable[Seat]) -> int:
        """Keeps these seats, and gives out by turns the free ones that fit with nobody moved. Returns how many."""
        self._keep(self._task.seating_of(seats))
        kept = self.picks
        self._rounds(np.ones(len(self._problem.way), bool), 0)
        return self.picks - kept

    def _keep(self, seating: Ints) -> None:
        """Gives out these very seats, as far as they fit."""
        problem, numbers = self._problem, dict[tuple[int, ...], int]()
        pools = ints(numbers.setdefault(way.pools, len(numbers)) for way in self._task.ways)[problem.way]
        own = seating[problem.request]
        self._rounds((own != NONE) & (pools == pools[own]), 0)

    def _rounds(self, allowed: Flags, work: int) -> None:
        """Higher priority goes first in every round. Within it, the order of tickets reverses each round."""
        problem, turns, budget = self._problem, self._turns._replace(allowed=allowed), self._budget
        turns.next_request[:] = problem.first_request[:-1]
        tickets, rounds = np.arange(len(problem.wants)), int(self._all_turns.max(initial=0))
        orders = [np.lexsort((sign * tickets, -self._demand.priority)).astype(np.int32) for sign in (1, -1)]
        for round_ in range(rounds):
            is_due = (turns.courses_left > 0) & (self._all_turns - turns.courses_left <= round_)
            order = orders[round_ % 2][is_due[orders[round_ % 2]]]
            for start in range(0, len(order), BATCH):
                effort = 0 if work and budget.spent else work
                take_turns(problem, self._table, self._trail, turns, order[start : start + BATCH], effort)
            budget.report("search", (round_ + 1) / rounds)
