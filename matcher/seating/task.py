"""A seating task: the classes pooled, the problem they give, and the goals. Every method solves one of these."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcher.model import Class
from matcher.result import Assignment, Start
from matcher.search.arrays import NONE, Flags, Floats, Ints, ints, spread
from matcher.seating.board import Board, board_of
from matcher.seating.goals import Goals
from matcher.seating.history import History
from matcher.seating.interchange import even_out, settle
from matcher.seating.problem import Demand, Pool, Problem, empty_seating


class Solution(NamedTuple):
    """What every method returns: a valid seating, and a proven ceiling on seats, and prices for a re-run to start from.

    `proving` are the prices behind the ceiling, unless integer programming has lowered it further.
    """

    seating: Ints
    ceiling: int
    prices: Floats
    proving: Floats


@dataclass(frozen=True)
class Task:
    """`start` holds the earlier seats that are still valid. It breaks a limit if one has been lowered since."""

    demand: Demand
    classes: Sequence[Class]
    history: History
    pools: list[Pool]
    problem: Problem
    goals: Goals
    start: Ints

    @classmethod
    def of(
        cls,
        demand: Demand,
        classes: Sequence[Class],
        previous: Assignment | None = None,
        guarantee: bool = False,
        optional: Collection[str] = (),
    ) -> "Task":
        history = History.of(demand, classes, previous)
        pools = _pools(demand, classes, history, optional)
        problem = demand.problem(pools)
        pool_of = {class_.id: n for n, pool in enumerate(pools) for class_ in pool.classes}
        old_pool = ints([*(pool_of.get(class_.id, NONE) for class_ in classes), NONE])[history.class_number]
        kept = old_pool[problem.request] == problem.pool
        start = empty_seating(problem)
        start[problem.request[kept]] = np.flatnonzero(kept)
        gains: dict[str, NDArray[Any]] = {"preferred": _preferred(demand, pools, problem)}
        gains["stays" if isinstance(previous, Start) else "kept"] = kept
        if demand.priority.any():
            gains["priority"] = demand.priority[demand.student[problem.request]]
        if guarantee:
            gains["promised"] = (start != NONE)[problem.request]
            gains["displaced"] = (history.had_course & (start == NONE))[problem.request]
        return cls(
            demand, classes, history, pools, problem, Goals.of(problem, demand.luck, demand.pinned, **gains), start
        )

    @cached_property
    def first_seating(self) -> Ints:
        """The start made valid and filled greedily: what a method returns if it has no time at all."""
        return self.settled(board_of(self.problem, self.goals.values, self.start))

    def settled(self, board: Board) -> Ints:
        """Makes the board valid, fills it up, and returns its seating."""
        settle(self.problem, self.goals.values, board, self.goals.order)
        return board.seating

    def evened(self, seating: Ints) -> Ints:
        """Class sizes as even as the goals allow."""
        board = board_of(self.problem, self.goals.values, seating)
        for values in self.goals.for_evening(seating):
            for _ in range(20):
                if not even_out(self.problem, values, board):
                    break
        return self.settled(board)


def _pools(demand: Demand, classes: Sequence[Class], history: History, optional: Collection[str]) -> list[Pool]:
    """A class is pooled with its like unless someone prefers its lecturer or is pinned out, or its roster may not fit.

    The last is so when it has shrunk, and when it is `optional` and may not run at all.
    """
    liked = {lecturer for lecturers in demand.liked.values() for lecturer in lecturers}
    holders = np.bincount(history.class_number[history.class_number != NONE], minlength=len(classes))
    groups = defaultdict(list)
    for class_, held in zip(classes, holders.tolist(), strict=True):
        if class_.lecturer:
            is_singled_out = class_.lecturer in liked or class_.id in demand.barred
            apart = is_singled_out or held > (0 if class_.id in optional else class_.capacity or 0)
            groups[class_.course, class_.timeslot, class_.id if apart else ""].append(class_)
    return [Pool(key[0], key[1], tuple(groups[key])) for key in sorted(groups)]


def _preferred(demand: Demand, pools: list[Pool], problem: Problem) -> Flags:
    preferred = np.zeros(len(problem.pool), bool)
    choosy = ints(demand.liked)
    starts, stops = (problem.first_option[problem.first_request[choosy + n]] for n in (0, 1))
    options = spread(starts, stops - starts)
    pairs = zip(np.repeat(choosy, stops - starts).tolist(), problem.pool[options].tolist(), strict=True)
    preferred[options] = [pools[pool].classes[0].lecturer in demand.liked[n] for n, pool in pairs]
    return preferred
