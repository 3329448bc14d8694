"""Seating under rules as one integer programme, with any choice of classes in it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcher.model import Class, simultaneous
from matcher.search.arrays import NONE, Flags, Ints, ints, offsets, spread
from matcher.search.budget import Budget
from matcher.search.integer import Model
from matcher.seating.exact import add_goals
from matcher.teaching.duties import duties_of
from matcher.teaching.integer_limits import teaching_rules
from matcher.ways.problem import uses_of
from matcher.ways.task import Task


class Outcome(NamedTuple):
    """`ceiling` is on requests served. `is_proven` says that the first goal is as good as it can be."""

    seating: Ints | None = None
    chosen: Flags | None = None
    ceiling: float = np.inf
    is_proven: bool = False


def exactly(
    task: Task, choices: Sequence[Class], budget: Budget, nodes: int | None, liking: Sequence[float] = ()
) -> Outcome:
    """The `choices` are among the task's classes, and run only if chosen. Each has a `liking` from 0 to 1."""
    model, problem = Model(), task.problem
    taken = _student_rules(model, task)
    opens = _thing_rules(model, task, taken, choices)
    add_goals(model, task.goals, taken)
    if choices:
        model.goal((opens, np.round(1100 * (np.array(liking) - 1)) - 1))
    found, ceilings = model.solve(budget, nodes) if len(taken) else (None, ())
    if found is None:
        return Outcome()
    seating, options = np.full(len(problem.student), NONE, np.int32), np.flatnonzero(found[taken])
    seating[problem.request[options]] = options
    ceiling = ceilings[0] if next(iter(task.goals.gains)) == "served" else np.inf
    return Outcome(seating, found[opens] > 0, ceiling, task.goals.score(seating)[0] >= ceilings[0])


def _student_rules(model: Model, task: Task) -> NDArray[Any]:
    """A variable for each option: once a course, no more courses or credits than allowed, and no overlap."""
    problem = task.problem
    taken, student = model.variables(len(problem.way)), problem.student[problem.request]
    model.rows(np.ones(len(problem.student)), (problem.request, taken, 1))
    model.rows(problem.wants, (student, taken, 1))
    asked = np.bincount(problem.student, problem.credits, len(problem.wants))
    model.rows(np.minimum(problem.most_credits, asked), (student, taken, problem.credits[problem.request]))
    groups = simultaneous(task.demand.times)
    members = np.zeros((len(groups), len(task.demand.slots)), bool)
    for n, group in enumerate(groups):
        members[n, list(group)] = True
    meets = np.zeros((len(problem.blocks), len(groups)), bool)  # by pattern and group
    np.logical_or.at(meets, np.repeat(np.arange(len(meets)), np.diff(problem.first_slot)), members.T[problem.slots])
    per_pattern, pattern = meets.sum(axis=1), problem.pattern[problem.way]
    moment = np.nonzero(meets)[1][spread(offsets(per_pattern)[pattern], per_pattern[pattern])]
    keys, row = np.unique(
        np.repeat(student, per_pattern[pattern]) * np.int64(len(groups)) + moment, return_inverse=True
    )
    model.rows(np.ones(len(keys)), (row, np.repeat(taken, per_pattern[pattern]), 1))
    return taken


def _thing_rules(model: Model, task: Task, taken: NDArray[Any], choices: Sequence[Class]) -> NDArray[Any]:
    """Each thing's capacity and least. Returns a variable for each choice, which brings its own."""
    problem, catalogue, courses = task.problem, task.catalogue, task.programme.courses
    things, option = uses_of(problem, np.arange(len(taken), dtype=np.int32))
    opens = _lecturer_rules(model, task, choices) if choices else np.zeros(0, np.int64)
    pool, size = ints(task.pool_of[c.id] for c in choices), ints(c.capacity or 0 for c in choices)
    capacity, least, asked = (
        problem.capacity.astype(float),
        problem.least.copy(),
        np.bincount(things, minlength=len(problem.least)),
    )
    capacity[pool], least[pool] = 0, 0
    supply = [(pool, opens, -np.minimum(size, asked[pool]))]
    for course in {class_.course for class_ in choices} & catalogue.unreserved.keys():
        # Until the classes that run cover what is reserved, nothing is unreserved.
        thing, own, covers = catalogue.unreserved[course], [c.course == course for c in choices], model.variables(1)
        capacity[thing] = catalogue.seats[course] - size[own].sum()
        reserved = sum(quota.reserved for quota in catalogue.quotas[course])
        supply += [(thing, opens[own], -size[own]), (thing, covers, reserved)]  # type: ignore[list-item]
        model.rows(0, (0, taken[option[things == thing]], 1), (0, covers, -asked[thing]))
    model.rows(capacity, (things, taken[option], 1), *supply)
    if problem.least.any():
        model.rows(
            -least, (things, taken[option], -1), (pool, opens, ints(courses[c.course].min_size or 0 for c in choices))
        )
    # A seat needs a class. Capacity implies that, but saying it outright makes the relaxation far tighter.
    for thing in np.unique(pool).tolist():
        own_options = taken[option[things == thing]]
        each = np.arange(len(own_options))
        model.rows(np.zeros(len(each)), (each, own_options, 1), (each[:, None], opens[pool == thing], -1))
    return opens


def _lecturer_rules(model: Model, task: Task, choices: Sequence[Class]) -> NDArray[Any]:
    programme, place = task.programme, {class_.id: n for n, class_ in enumerate(choices)}
    classes = sorted((class_ for class_ in task.classes if class_.lecturer), key=lambda class_: class_.lecturer)
    lecturers = {key: n for n, key in enumerate(dict.fromkeys(class_.lecturer for class_ in classes))}
    slots = {key: n for n, key in enumerate([*sorted({class_.timeslot for class_ in classes} - {""}), ""])}
    duties = duties_of(
        programme,
        [programme.lecturers[key] for key in lecturers],
        task.demand.courses,
        slots,
        lecturer=ints(lecturers[class_.lecturer] for class_ in classes),
        course=ints(task.demand.courses[class_.course] for class_ in classes),
        slot=ints(slots[class_.timeslot] for class_ in classes),
    )
    choice = ints(place.get(class_.id, NONE) for class_ in classes)
    given = teaching_rules(
        model, duties, [programme.times(key) for key in slots if key], np.flatnonzero(choice == NONE)
    )
    return given[np.argsort(choice, kind="stable")[-len(choices) :]]
