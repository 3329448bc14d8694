"""The staffing job: listed classes in, their lecturers out. SciPy loads only if some class needs a lecturer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from matcher.model import Class, Programme
from matcher.search.arrays import NONE
from matcher.search.budget import Budget, Listener
from matcher.staffing.facts import figures, under_minimum, vacancies
from matcher.staffing.result import Staffing
from matcher.staffing.task import Task


class _Found(NamedTuple):
    classes: list[Class]
    bound: int
    goals: tuple[str, ...]
    proven: int


def staff_listed(
    programme: Programme,
    *,
    prefer: str,
    exchange: bool,
    rng: np.random.Generator,
    budget: Budget,
    locked: Sequence[Class] = (),
    earlier: Mapping[str, str] = MappingProxyType({}),
) -> list[Class]:
    """Every listed class in id order, with its capacity filled in and its lecturer given or blank.

    The lecturers of `locked` classes, listed or not, stand and count like named ones. `earlier` gives each class's
    previous lecturer, and keeping the most of those comes straight after staffing the most classes.
    """
    listed = _listed(programme, {class_.id: class_.lecturer for class_ in locked})
    if all(class_.lecturer for class_ in listed):
        return listed
    opened = [class_ for class_ in locked if class_.lecturer and class_.id not in programme.classes]
    return _solve(Task(programme, listed + opened, prefer, exchange, earlier, rng), listed, "auto", rng, budget).classes


def run(
    programme: Programme,
    prefer: str,
    exchange: bool,
    method: str,
    seed: int,
    seconds: float | None,
    progress: Listener | None,
) -> Staffing:
    import_module("matcher.staffing.search")  # before the clock starts
    budget, rng, listed = Budget.of(seconds, progress), np.random.default_rng(seed), _listed(programme, {})
    task = Task(programme, listed, prefer, exchange, {}, rng)
    found = _solve(task, listed, method, rng, budget.less(budget.elapsed))  # reporting takes about as long as that did
    return Staffing(
        classes=tuple(found.classes),
        vacancies=tuple(vacancies(programme, found.classes, exchange)),
        under_minimum=tuple(under_minimum(programme, found.classes)),
        figures=figures(programme, found.classes),
        bound=found.bound,
        goals=found.goals,
        proven=found.proven,
        exchange=exchange,
        method=method,
        seed=seed,
        seconds=budget.elapsed,
    )


def _listed(programme: Programme, locked: Mapping[str, str]) -> list[Class]:
    return [
        replace(class_, capacity=programme.capacity(class_), lecturer=class_.lecturer or locked.get(key, ""))
        for key, class_ in sorted(programme.classes.items())
    ]


def _solve(task: Task, listed: Sequence[Class], method: str, rng: np.random.Generator, budget: Budget) -> _Found:
    from matcher.staffing.search import Search

    search = Search(task, rng, budget)
    given = search.run(method)
    chosen = {
        class_.id: task.lecturers[task.lecturer[duty]].id
        for class_, duty in zip(task.classes, given.tolist(), strict=True)
        if duty != NONE
    }
    return _Found(
        [replace(class_, lecturer=chosen.get(class_.id, "")) for class_ in listed],
        sum(not class_.lecturer for class_ in listed) - search.ceiling,
        tuple(goal.name for goal in task.goals),
        search.proven,
    )
