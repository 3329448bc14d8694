"""Closes the opened classes that nobody needs, the least liked first."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from matcher.model import Programme
from matcher.opening.offers import liking
from matcher.search.arrays import NONE, Ints
from matcher.seating.board import board_of
from matcher.seating.interchange import vacate
from matcher.seating.task import Task


def without_spare_classes(
    programme: Programme, task: Task, seating: Ints, chosen: Collection[str]
) -> tuple[Task, Ints]:
    """The task with no seats in the classes closed, and the seating with their students moved at no cost to any goal.

    An offer with no choice in it runs at all its times, unless a class would have one student, or a more competent
    colleague has room. A class whose earlier students have a claim is never closed here.
    """
    problem = task.problem._replace(capacity=task.problem.capacity.copy())
    values, held = task.goals.of_classes(seating, stays=False), task.history.class_number
    board, claimed = board_of(problem, values, seating), np.unique(held[held != NONE]).tolist() * task.goals.is_rerun
    staying = {task.classes[n].id for n in claimed} | set(programme.classes)
    ablest: dict[str, int] = defaultdict(int)
    for class_ in task.classes:
        ablest[class_.course] = max(ablest[class_.course], programme.score(class_.lecturer, class_.course))
    opened = [(n, c) for n, pool in enumerate(task.pools) for c in pool.classes if c.id not in staying]
    pools = list(task.pools)
    for n, class_ in sorted(opened, key=lambda pair: liking(programme, pair[1])):
        is_outshone = programme.score(class_.lecturer, class_.course) < ablest[class_.course]
        is_spare = class_.id in chosen or is_outshone or board.load[n] <= len(pools[n].classes)
        if is_spare and vacate(problem, values, board, n, class_.capacity or 0):
            pools[n] = pools[n]._replace(classes=tuple(c for c in pools[n].classes if c is not class_))
    fewer = replace(task, problem=problem, pools=pools)
    return fewer, seating if np.array_equal(seating, board.seating) else fewer.evened(board.seating)
