"""The choice of classes as arrays: a seating problem over every pool that might run, and the duties that fill them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from matcher.model import Class, Programme
from matcher.opening.offers import Offers, liking
from matcher.result import Assignment
from matcher.search.arrays import Flags, Floats, Ints, ints, offsets
from matcher.seating.problem import Demand, Problem
from matcher.seating.task import Task
from matcher.teaching.duties import Duties, duties_of


class Supply(NamedTuple):
    """Pool p can be filled by the duties in `by_pool` from first[p] up to first[p + 1]."""

    pool: Ints  # by duty
    fixed: Flags
    liking: Floats  # from 0 to 1: competence first, then the lecturer's ranks
    size: Ints  # by pool: the seats of one opened class
    first: Ints
    by_pool: Ints


@dataclass(frozen=True)
class Menu:
    """There is one duty for each of `classes`. The task has them all running; `problem` has only the fixed ones."""

    programme: Programme
    classes: list[Class]
    task: Task
    problem: Problem
    duties: Duties
    supply: Supply

    @classmethod
    def of(
        cls, programme: Programme, demand: Demand, offers: Offers, previous: Assignment | None, guarantee: bool
    ) -> "Menu":
        optional = {class_.id for class_ in offers.choices}
        classes = sorted((c for c in offers.fixed + offers.choices if c.lecturer), key=lambda c: c.lecturer)
        task = Task.of(demand, classes, previous, guarantee, optional)
        numbers = {class_.id: n for n, pool in enumerate(task.pools) for class_ in pool.classes}
        pool = ints(numbers[class_.id] for class_ in classes)
        supply = Supply(
            pool=pool,
            fixed=np.array([class_.id not in optional for class_ in classes], bool),
            liking=np.array([liking(programme, c) if c.id in optional else 0.0 for c in classes]),
            size=ints(programme.courses[pool.course].class_size for pool in task.pools),
            first=offsets(np.bincount(pool)),
            by_pool=np.argsort(pool, kind="stable").astype(np.int32),
        )
        seats = np.bincount(pool, ints(class_.capacity or 0 for class_ in classes) * supply.fixed)
        problem = task.problem._replace(capacity=seats.clip(max=10**9).astype(np.int32))
        lecturers = {key: n for n, key in enumerate(dict.fromkeys(class_.lecturer for class_ in classes))}
        duties = duties_of(
            programme,
            [programme.lecturers[key] for key in lecturers],
            demand.courses,
            demand.slots,
            lecturer=ints(lecturers[class_.lecturer] for class_ in classes),
            course=ints(demand.courses[class_.course] for class_ in classes),
            slot=problem.slot[pool],
        )
        return cls(programme, classes, task, problem, duties, supply)

    def capacity(self, chosen: Flags) -> Ints:
        """By pool, when these duties are given beside the fixed ones."""
        counts = np.bincount(self.supply.pool[chosen & ~self.supply.fixed], minlength=len(self.supply.size))
        capacity: Ints = (self.problem.capacity + counts * self.supply.size).clip(max=10**9).astype(np.int32)
        return capacity
