"""The choice of classes as arrays: a seating problem over every pool that might run, and the duties that fill them."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from matcher.arrays import Flags, Floats, Ints, ints, offsets
from matcher.model import Class, Lecturer, Programme
from matcher.opening.offers import Offers
from matcher.seating.problem import Demand, Pool, Problem
from matcher.teaching import Duties, duties_of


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
    """There is one duty for each of `classes`. The problem's capacities count the fixed ones only."""

    classes: list[Class]
    pools: list[Pool]
    problem: Problem
    duties: Duties
    supply: Supply

    @classmethod
    def of(cls, programme: Programme, demand: Demand, offers: Offers) -> "Menu":
        fixed = {class_.id for class_ in offers.fixed}
        classes = sorted((c for c in offers.fixed + offers.choices if c.lecturer), key=lambda c: c.lecturer)
        groups: dict[tuple[str, str], list[Class]] = defaultdict(list)
        for class_ in classes:
            groups[class_.course, class_.timeslot] += [class_] * (class_.id in fixed)
        pools = [Pool(*key, tuple(groups[key])) for key in sorted(groups)]
        numbers = {pool[:2]: n for n, pool in enumerate(pools)}
        pool = ints(numbers[class_.course, class_.timeslot] for class_ in classes)
        supply = Supply(
            pool=pool,
            fixed=np.array([class_.id in fixed for class_ in classes], bool),
            liking=np.array([0.0 if c.id in fixed else _liking(programme, c) for c in classes]),
            size=ints(programme.courses[pool.course].class_size for pool in pools),
            first=offsets(np.bincount(pool)),
            by_pool=np.argsort(pool, kind="stable").astype(np.int32),
        )
        duties = duties_of(programme, classes, demand.courses, demand.slots, demand.overlaps)
        return cls(classes, pools, demand.problem(pools), duties, supply)

    def capacity(self, chosen: Flags) -> Ints:
        """By pool, when these duties are given beside the fixed ones."""
        counts = np.bincount(self.supply.pool[chosen & ~self.supply.fixed], minlength=len(self.pools))
        capacity: Ints = (self.problem.capacity + counts * self.supply.size).clip(max=10**9).astype(np.int32)
        return capacity


def places(lecturer: Lecturer, class_: Class) -> int:
    """How far down the lecturer's two lists the class is, from 0."""
    time = 0 if lecturer.timeslots is None else lecturer.timeslots.index(class_.timeslot)
    return lecturer.courses.index(class_.course) + time


def _liking(programme: Programme, class_: Class) -> float:
    behind = places(programme.lecturers[class_.lecturer], class_)
    return (programme.score(class_.lecturer, class_.course) + 10 / (1 + behind / 4)) / 110
