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
    """The task with no seats in the classes closed, and an even seating without them that costs no goal anything.

    An offer with no choice in it runs at all its times, unless a class would have one student, or a more competent
    colleague has room. A class whose earlier students have a claim is never closed here.
    """
    if chosen and "stays" in task.goals.gains:  # or people would be spread over classes that are about to close
        task, seating = _closing(programme, task, seating, chosen, is_even=False)
    even = task.evened(seating)
    fewer, seating = _closing(programme, task, even, chosen, is_even=True)
    return fewer, even if np.array_equal(even, seating) else fewer.evened(seating)


def _closing(
    programme: Programme, task: Task, seating: Ints, chosen: Collection[str], is_even: bool
) -> tuple[Task, Ints]:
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
        is_spare = class_.id in chosen or is_outshone or (is_even and board.load[n] <= len(pools[n].classes))
        if is_spare and vacate(problem, values, board, n, class_.capacity or 0):
            pools[n] = pools[n]._replace(classes=tuple(c for c in pools[n].classes if c is not class_))
    return replace(task, problem=problem, pools=pools), board.seating
