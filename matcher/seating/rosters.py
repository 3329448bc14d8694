"""Turns a seating back into seats in named classes, and a reason for every request that went without."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcher.model import Class
from matcher.result import Miss, Reason, Seat
from matcher.search.arrays import NONE, Ints, ints, offsets, spread
from matcher.seating.dealing import dealt
from matcher.seating.task import Task

_REASONS: Sequence[Reason] = "no_class", "no_common_time", "full", "clash"


@dataclass(frozen=True)
class Rosters:
    classes: tuple[Class, ...]
    seats: tuple[Seat, ...]
    misses: tuple[Miss, ...]
    empty_handed: int
    moved: int
    course_rank: int


def rosters(task: Task, seating: Ints, listed: Collection[str]) -> Rosters:
    """Seats and misses are in the order of student ids. A class that is not listed runs only if someone is in it."""
    demand, before = task.demand, task.history.class_number
    number = _split_pools(task, seating)
    seated = number != NONE
    enrolled = np.bincount(number[seated], minlength=len(task.classes)).tolist()
    free = {c.id: (c.capacity or 0) - n for c, n in zip(task.classes, enrolled, strict=True) if n or c.id in listed}
    held = np.bincount(demand.student[seated], minlength=len(demand.ids))
    missed = ~seated & (held < demand.wants)[demand.student]
    by_id = np.argsort(demand.draw)
    order = spread(demand.first_request[by_id], np.diff(demand.first_request)[by_id])
    ids, courses = demand.ids, _names(list(demand.courses))

    def rows(kind: Any, requests: NDArray[Any], last: NDArray[Any]) -> Any:
        columns = ids[demand.student[requests]], courses[demand.course[requests]], last[requests]
        return tuple(map(tuple.__new__, repeat(kind), zip(*(column.tolist() for column in columns), strict=True)))

    return Rosters(
        classes=tuple(class_ for class_ in task.classes if class_.id in free),
        seats=rows(Seat, order[seated[order]], _names([*(c.id for c in task.classes), ""])[number]),
        misses=rows(Miss, order[missed[order]], _names(_REASONS)[_reasons(task, free)]),
        empty_handed=int(np.count_nonzero((held == 0) & (demand.wants > 0))),
        moved=int(np.count_nonzero((before != NONE) & (before != number))),
        course_rank=int((np.flatnonzero(seated) - demand.first_request[demand.student[seated]] + 1).sum()),
    )


def _names(names: Sequence[str]) -> NDArray[Any]:
    return np.array(names, object)


def _split_pools(task: Task, seating: Ints) -> Ints:
    """Each request's class, by number."""
    number, seated = np.full_like(seating, NONE), np.flatnonzero(seating != NONE)
    earlier = _names([*(c.id for c in task.classes), ""])[task.history.class_number]
    numbers, pool = {class_.id: n for n, class_ in enumerate(task.classes)}, task.problem.pool[seating[seated]]
    seated, first = seated[np.argsort(pool, kind="stable")], offsets(np.bincount(pool)).tolist()
    for n in np.unique(pool).tolist():
        own, classes = seated[first[n] : first[n + 1]], task.pools[n].classes
        if len(classes) == 1:
            number[own] = numbers[classes[0].id]
        else:
            number[own] = [numbers[key] for key in dealt(classes, earlier[own].tolist(), task.goals.is_rerun)]
    return number


def _reasons(task: Task, free: dict[str, int]) -> NDArray[Any]:
    """By request, the place in `_REASONS` of what holds if it is unserved: each test passed moves one place on."""
    demand, problem = task.demand, task.problem
    runs = np.array([any(c.id in free for c in pool.classes) for pool in task.pools], bool)
    has_room = np.array([any(free.get(c.id) for c in pool.classes) for pool in task.pools], bool)
    taught = np.isin(demand.course, ints(demand.courses[pool.course] for pool in task.pools)[runs])
    reasons: NDArray[Any] = taught.astype(np.int8)
    for passes in (runs, has_room):
        reasons += np.bincount(problem.request[passes[problem.pool]], minlength=len(reasons)) > 0
    return reasons
