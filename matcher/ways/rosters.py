"""Turns a seating by ways back into seats in named classes."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from matcher.model import Class
from matcher.result import Seat
from matcher.search.arrays import NONE, Ints
from matcher.seating.dealing import dealt
from matcher.ways.task import Task


def seats_of(task: Task, seating: Ints, closed: Collection[str] = ()) -> tuple[tuple[Seat, ...], int]:
    """In the order of student ids, and how many of them are earlier ones."""
    demand, served = task.demand, np.flatnonzero(seating != NONE)
    ids, courses = demand.ids[demand.student].tolist(), list(demand.courses)
    waiting: dict[int, dict[int, str]] = defaultdict(dict)  # by pool and request: the class that they had in it
    for request, way in zip(served.tolist(), task.problem.way[seating[served]].tolist(), strict=True):
        earlier = {task.pool_of[key]: key for key in task.earlier.get(request, ())}
        for pool in task.ways[way].pools:
            waiting[pool][request] = earlier.get(pool, "")
    seats, kept, course = [], 0, demand.course.tolist()
    for pool, had in waiting.items():
        classes = [class_ for class_ in task.catalogue.things[pool].classes if class_.id not in closed]
        for request, key in zip(had, dealt(classes, list(had.values()), task.goals.is_rerun), strict=True):
            seats.append(Seat(ids[request], courses[course[request]], key))
            kept += key == had[request]
    return tuple(sorted(seats)), kept


def needed(task: Task, seats: Sequence[Seat]) -> tuple[Class, ...]:
    """A class that is not listed runs only if someone is in it, or if it holds seats that are reserved."""
    programme, used = task.programme, {seat.class_id for seat in seats}
    taken = {seat.course for seat in seats} & task.catalogue.unreserved.keys()
    return tuple(c for c in task.classes if c.id in used or c.id in programme.classes or c.course in taken)
