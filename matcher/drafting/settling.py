"""Once the courses are settled, the ordinary search picks the classes: it sees only the options of those courses."""

from collections.abc import Collection
from copy import copy
from dataclasses import replace

import numpy as np

from matcher.model import Programme
from matcher.opening.spare import without_spare_classes
from matcher.result import Assignment
from matcher.search.arrays import NONE, Flags, Ints, ints, offsets
from matcher.search.budget import Budget
from matcher.seating.csa import anneal
from matcher.seating.goals import Goals, Problem, served
from matcher.seating.history import History
from matcher.seating.problem import problem_of
from matcher.seating.task import Task
from matcher.ways.search import evened, search
from matcher.ways.task import Task as RuledTask

CLASS_GOALS = {"kept", "preferred", "stays"}  # those that depend on which class of a course someone has


def settled(
    programme: Programme,
    task: Task,
    drafted: Assignment,
    chosen: Collection[str],
    rng: np.random.Generator,
    budget: Budget,
) -> tuple[Task, Ints]:
    """The task without the opened classes that nobody needs, and a seating of the drafted courses."""
    whole, pool_of = task.problem, {c.id: n for n, pool in enumerate(task.pools) for c in pool.classes}
    number = History.of(task.demand, task.classes, drafted).class_number
    pool = ints([*(pool_of.get(class_.id, NONE) for class_ in task.classes), NONE])[number]
    options, seating = (pool != NONE)[whole.request], np.full_like(task.start, NONE)
    seating[pool != NONE] = np.flatnonzero(pool[whole.request] == whole.pool)
    wants, seating = _held(whole, seating), _narrowed(seating, options)
    problem = problem_of(
        wants, whole.student, whole.request[options], whole.pool[options], whole.slot, whole.capacity, whole.overlaps
    )
    narrow = replace(task, problem=problem, goals=_goals(task.goals, problem, options), start=seating)
    if CLASS_GOALS & narrow.goals.gains.keys():
        seating = anneal(narrow, np.zeros(len(task.pools)), rng, budget).seating
    narrow, seating = without_spare_classes(programme, narrow, seating, chosen)
    fewer = replace(task, problem=whole._replace(capacity=narrow.problem.capacity), pools=narrow.pools)
    return fewer, _widened(seating, options)


def settled_under_rules(task: RuledTask, drafted: Assignment, rng: np.random.Generator, budget: Budget) -> Ints:
    """A seating of the drafted courses, which may leave a class under its least size."""
    whole, narrow, first = task.problem, copy(task), _in_turn(task, task.seating_of(drafted.seats))
    options = (first != NONE)[whole.request]
    narrow.problem = whole._replace(
        wants=_held(whole, first),
        first_option=offsets(np.diff(whole.first_option) * (first != NONE)),
        request=whole.request[options],
        way=whole.way[options],
    )
    narrow.goals, narrow.start = _goals(task.goals, narrow.problem, options), _narrowed(task.start, options)
    if CLASS_GOALS & narrow.goals.gains.keys() or whole.least.any():
        seating = search(narrow, _narrowed(first, options), np.zeros(len(whole.capacity)), False, rng, budget).seating
    else:
        seating = evened(narrow, _narrowed(first, options), budget)
    return _widened(seating, options) if served(seating) == served(first) else first


def _in_turn(task: RuledTask, seating: Ints) -> Ints:
    """The same classes, but those who come after their group's reserved seats have gone take unreserved ones."""
    problem, room = task.problem, task.problem.capacity.tolist()
    has_quota = np.array([key in task.catalogue.unreserved for key in task.demand.courses], bool)[task.demand.course]
    for request in np.flatnonzero(has_quota & (seating != NONE)).tolist():
        pools = task.ways[problem.way[seating[request]]].pools
        options = range(seating[request], problem.first_option[request + 1])
        alike = (n for n in options if task.ways[problem.way[n]].pools == pools)
        seating[request] = next(n for n in alike if room[task.ways[problem.way[n]].uses[-1]] > 0)
        room[task.ways[problem.way[seating[request]]].uses[-1]] -= 1
    return seating


def _goals(goals: Goals, problem: Problem, options: Flags) -> Goals:
    gains = {name: None if gain is None else gain[options] for name, gain in goals.gains.items() if name != "priority"}
    return replace(goals, problem=problem, gains=gains)


def _held(problem: Problem, seating: Ints) -> Ints:
    return np.bincount(problem.student[seating != NONE], minlength=len(problem.first_request) - 1).astype(np.int32)


def _narrowed(seating: Ints, options: Flags) -> Ints:
    """The seating, numbered among these options only."""
    return np.append(np.where(options, np.cumsum(options) - 1, NONE), NONE).astype(np.int32)[seating]


def _widened(seating: Ints, options: Flags) -> Ints:
    return np.append(np.flatnonzero(options), NONE).astype(np.int32)[seating]
