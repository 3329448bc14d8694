"""Turns a seating by ways back into seats in named classes."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from matcher.model import Class
from matcher.result import Seat
from matcher.search.arrays import NONE, Ints
from matcher.ways.task import Task


def seats_of(task: Task, seating: Ints, closed: Collection[str] = ()) -> tuple[tuple[Seat, ...], int]:
    """In the order of student ids, and how many of them are earlier ones. The rest go to the least full class."""
    demand, served = task.demand, np.flatnonzero(seating != NONE)
    ids, courses = demand.ids[demand.student].tolist(), list(demand.courses)
    seats, waiting = [], defaultdict(list)
    for request, way in zip(served.tolist(), task.problem.way[seating[served]].tolist(), strict=True):
        earlier = {task.pool_of[key]: key for key in task.earlier.get(request, ()) if key not in closed}
        for pool in task.ways[way].pools:
            if pool in earlier:
                seats.append((request, earlier[pool]))
            else:
                waiting[pool].append(request)
    kept, enrolled = len(seats), Counter(key for _request, key in seats)
    for pool, requests in waiting.items():
        classes = [class_ for class_ in task.catalogue.things[pool].classes if class_.id not in closed]
        seats += zip(requests, _dealt(classes, enrolled, len(requests)), strict=True)
    course = demand.course.tolist()
    return tuple(sorted(Seat(ids[request], courses[course[request]], key) for request, key in seats)), kept


def needed(task: Task, seats: Sequence[Seat]) -> tuple[Class, ...]:
    """A class that is not listed runs only if someone is in it, or if it holds seats that are reserved."""
    programme, used = task.programme, {seat.class_id for seat in seats}
    taken = {seat.course for seat in seats} & task.catalogue.unreserved.keys()
    return tuple(c for c in task.classes if c.id in used or c.id in programme.classes or c.course in taken)


def _dealt(classes: Sequence[Class], enrolled: Counter[str], count: int) -> list[str]:
    if len(classes) == 1:
        return [classes[0].id] * count
    heap, dealt = sorted((enrolled[c.id] / c.capacity, c.id, c.capacity) for c in classes if c.capacity), []
    for _seat in range(count):
        _share, key, size = heap[0]
        enrolled[key] += 1
        heapq.heapreplace(heap, (enrolled[key] / size, key, size))
        dealt.append(key)
    return dealt
